//! The rules that leave no choice and make no node.

use super::graph::{Added, Edge, Fact, NodeId, Sort};
use super::lessons::Memory;
use super::reasons::Why;
use super::rules::{Bound, Kind, Term};
use super::search::{Placed, Step, Stop, Tableau};
use crate::concept::Id;
use crate::reason::roles::RoleId;

impl Tableau<'_> {
    /// ```text
    ///   clash    x : ⊥,   or   x : C  and  x : ¬C
    /// ```
    #[inline]
    pub fn add(&mut self, node: NodeId, term: Term, why: Why) -> Step {
        let fact = Fact { term, why };
        if self.insert(node, fact)? {
            self.queues.new.push(Placed { node, fact });
        }
        Ok(())
    }

    /// Says whether the fact is new. It sets off no rule.
    #[inline]
    pub fn insert(&mut self, node: NodeId, fact: Fact) -> Step<bool> {
        self.steps += 1;
        match fact.term {
            Term::TOP => Ok(false),
            Term::BOTTOM => Err(Stop::Clash(fact.why)),
            _ => match self.graph.add_fact(node, fact) {
                Added::New => Ok(true),
                Added::Known => Ok(false),
                Added::Clash(other) => Err(Stop::Clash(self.reasons.both(fact.why, other))),
            },
        }
    }

    pub fn new_node(&mut self, sort: Sort, parent: Option<NodeId>, why: Why) -> Step<NodeId> {
        // A node costs about as much as this many facts.
        self.steps += 8;
        let node = self.graph.add_node(sort, parent);
        if sort != Sort::Value {
            self.rules.universal.iter().try_for_each(|&term| self.add(node, term, why))?;
        }
        Ok(node)
    }

    pub fn propagate(&mut self, memory: &Memory<'_>) -> Step {
        loop {
            self.check_budget()?;
            if let Some(placed) = self.queues.new.pop() {
                if self.graph[placed.node].is_alive() {
                    self.within_node(memory, placed)?;
                    self.beyond_node(placed)?;
                }
            } else if let Some(placed) = self.queues.guessed.pop() {
                if self.graph[placed.node].is_alive() {
                    self.beyond_node(placed)?;
                }
            } else if let Some(placed) = self.queues.limits.pop() {
                self.check_limit(placed)?;
            } else if let Some(owner) = self.queues.owners.pop() {
                self.check_different_values(owner)?;
            } else {
                return Ok(());
            }
        }
    }

    /// ```text
    ///   ⊓         x : C ⊓ D                    ⟹    x : C,  x : D
    ///   unfold    x : A,  A → C                ⟹    x : C
    ///   join      x : A,  x : B,  A ⊓ B → C    ⟹    x : C
    /// ```
    fn within_node(&mut self, memory: &Memory<'_>, placed: Placed) -> Step {
        let (rules, Placed { node, fact: Fact { term, why } }) = (self.rules, placed);
        if term.is_negated() {
            return Ok(());
        }
        match rules.kind(term) {
            Kind::Class(_) if memory.is_empty(term) => return Err(Stop::Clash(why)),
            Kind::And(parts) => parts.iter().try_for_each(|&part| self.add(node, part, why))?,
            Kind::Or(disjuncts) => _ = self.narrow(placed, disjuncts)?,
            Kind::Values(_) => self.check_values(node)?,
            _ => {}
        }
        rules.implied.get(term).iter().try_for_each(|&implied| self.add(node, implied, why))?;
        self.assumed.iter().filter(|rule| rule[0] == term).try_for_each(|rule| self.add(node, rule[1], why))?;

        let (joins, size) = (rules.joins.get(term), self.graph[node].size());
        self.steps += joins.len().min(4 * size) as u64 / 2;
        if joins.len() <= 4 * size {
            for join in joins {
                if let Some(other) = self.graph[node].why(join.partner) {
                    let why = self.reasons.both(why, other);
                    self.add(node, join.conclusion, why)?;
                }
            }
            return Ok(());
        }
        // A genus may have thousands of differentiae, of which a label has few.
        for place in 0..size {
            let other = self.graph[node].fact(place);
            let first = joins.partition_point(|join| join.partner < other.term);
            for join in joins[first..].iter().take_while(|join| join.partner == other.term) {
                let why = self.reasons.both(why, other.why);
                self.add(node, join.conclusion, why)?;
            }
        }
        Ok(())
    }

    /// ```text
    ///   ∀       x : ∀q.C,  x ─R→ y,  q ─R→ p in the automaton    ⟹    y : ∀p.C
    ///   Self    x : ∃R.Self                                       ⟹    x ─R→ x
    ///   o       x : {a}                                           ⟹    merge x and the node of a
    ///   ∃       x : ∃R.{a}                                        ⟹    x ─R→ the node of a
    /// ```
    ///
    /// Where `p` accepts, `∀p.C` unfolds to `C`.
    fn beyond_node(&mut self, placed: Placed) -> Step {
        let (rules, Placed { node, fact: Fact { term, why } }) = (self.rules, placed);
        if rules.is_counted[term.index()] {
            self.steps += self.graph[node].edges.len() as u64;
            for place in 0..self.graph[node].edges.len() {
                let edge = self.graph[node].edges[place];
                self.recount(edge.to, |bound| {
                    bound.filler == term && rules.roles.is_below(rules.roles.inverse(edge.role), bound.role)
                });
            }
        }
        match *rules.kind(term) {
            Kind::Along { .. } => {
                self.steps += self.graph[node].edges.len() as u64 / 2;
                (0..self.graph[node].edges.len())
                    .try_for_each(|place| self.pass_on(placed.fact, self.graph[node].edges[place]))
            }
            Kind::AtMost(_) if !self.graph[node].edges.is_empty() => {
                self.queues.limits.push(placed);
                Ok(())
            }
            Kind::Loop(role) => self.link(node, role, node, why),
            Kind::Nominal(individual) => {
                let (home, why) = self.home(individual, why)?;
                self.merge(node, home, why)
            }
            Kind::AtLeast(Bound { count: 1, role, filler }) => match *rules.kind(filler) {
                Kind::Nominal(individual) => {
                    let (home, why) = self.home(individual, why)?;
                    self.link(node, role, home, why)
                }
                _ => Ok(()),
            },
            _ => Ok(()),
        }
    }

    fn home(&mut self, individual: usize, why: Why) -> Step<(NodeId, Why)> {
        if self.has_individuals { Ok(self.survivor(NodeId::at(individual), why)) } else { Err(Stop::NeedsIndividuals) }
    }

    #[inline]
    fn pass_on(&mut self, universal: Fact, edge: Edge) -> Step {
        match self.rules.after(universal.term, edge.role) {
            Some(term) if self.graph[edge.to].is_alive() => {
                let why = self.reasons.both(universal.why, edge.why);
                self.add(edge.to, term, why)
            }
            _ => Ok(()),
        }
    }

    /// Has some of the node's `≤` looked at again.
    pub fn recount(&mut self, node: NodeId, concerns: impl Fn(Bound) -> bool) {
        self.steps += self.graph[node].limits.len() as u64 / 2;
        for &fact in &self.graph[node].limits {
            if matches!(*self.rules.kind(fact.term), Kind::AtMost(bound) if concerns(bound)) {
                self.queues.limits.push(Placed { node, fact });
            }
        }
    }

    /// Adds an edge.
    ///
    /// ```text
    ///   clash    x ─R→ y,  x ─S→ y,  R and S disjoint
    ///   loop     x ─R→ x,  R ⊑ S or R ⊑ S⁻    ⟹    x : ∃S.Self
    ///   range    x ─R→ y,  ⊤ ⊑ ∀R.C           ⟹    y : C
    /// ```
    pub fn link(&mut self, from: NodeId, role: RoleId, to: NodeId, why: Why) -> Step {
        let (rules, roles) = (self.rules, &self.rules.roles);
        let mut halves = [(from, Edge { role, to, why }), (to, Edge { role: roles.inverse(role), to: from, why })];
        // An individual may have very many edges, so the search for parallel ones starts at the other end.
        halves.sort_by_key(|half| self.graph[half.0].edges.len());
        let (near, new) = halves[0];
        self.steps += 2 + self.graph[near].edges.len() as u64 / 4;
        if self.graph[near].edges.iter().any(|edge| edge.to == new.to && edge.role == new.role) {
            return Ok(());
        }
        halves.iter().for_each(|&(node, edge)| self.graph.add_edge(node, edge));
        if roles.has_exclusions(new.role)
            && let Some(other) =
                self.graph[near].edges.iter().find(|edge| edge.to == new.to && roles.are_disjoint(new.role, edge.role))
        {
            return Err(Stop::Clash(self.reasons.both(why, other.why)));
        }
        for (node, edge) in halves {
            rules.at_end.get(edge.role).iter().try_for_each(|&term| self.add(edge.to, term, why))?;
            self.steps += self.graph[node].universals.len() as u64 / 2;
            for place in 0..self.graph[node].universals.len() {
                self.pass_on(self.graph[node].universals[place], edge)?;
            }
            self.recount(node, |bound| roles.is_below(edge.role, bound.role));
            if from == to {
                let mut loops = rules.loops.iter().filter(|other| roles.is_below(edge.role, other.0));
                loops.try_for_each(|other| self.add(node, other.1, why))?;
            }
            if roles.is_data(edge.role) && roles.has_exclusions(edge.role) {
                self.queues.owners.push(node);
            }
        }
        Ok(())
    }
}
