//! The work on a node that is not blocked: its children and its choices.

use super::graph::{Fact, NodeId, Sort};
use super::lessons::Memory;
use super::rules::{Bound, Kind, Term};
use super::search::{Placed, Step, Stop, Tableau};

impl Tableau<'_> {
    /// Takes one step for the next node that lacks children or a choice. False if none does.
    pub fn generate(&mut self, memory: &Memory<'_>) -> Step<bool> {
        loop {
            while let Some(&node) = self.blocking.agenda.last() {
                if self.graph[node].is_alive() && self.expand(memory, node)? {
                    return Ok(true);
                }
                self.blocking.agenda.pop();
                self.blocking.has_begun = false;
            }
            self.check_budget()?;
            if self.graph.first_changed == usize::MAX {
                return Ok(false);
            }
            self.update_blocking(memory);
        }
    }

    /// Children come before choices, so that a wrong choice meets them at once, and little work is lost with it.
    fn expand(&mut self, memory: &Memory<'_>, node: NodeId) -> Step<bool> {
        let (mut met, mut has_new_children) = (self.graph[node].met, false);
        while let Some(&fact) = self.graph[node].demands.get(met.demands) {
            if let Kind::AtLeast(bound) = *self.rules.kind(fact.term)
                && !self.is_met(node, bound)
            {
                if self.begin(memory, node)? {
                    return Ok(true);
                }
                self.add_children(node, bound, fact)?;
                has_new_children = true;
            }
            met.demands += 1;
        }
        self.graph.set_met(node, met);
        while let Some(&fact) = self.graph[node].cases.get(met.cases).filter(|_| !has_new_children) {
            self.steps += 2;
            if let Kind::Or(disjuncts) = self.rules.kind(fact.term)
                && !disjuncts.iter().any(|&disjunct| self.graph[node].has(disjunct))
            {
                self.graph.set_met(node, met);
                if !self.begin(memory, node)? {
                    self.decide_or(memory, Placed { node, fact }, disjuncts)?;
                }
                return Ok(true);
            }
            met.cases += 1;
        }
        self.graph.set_met(node, met);
        Ok(has_new_children)
    }

    /// Comes before any step on a node. Says whether a guess has taken the place of its work.
    fn begin(&mut self, memory: &Memory<'_>, node: NodeId) -> Step<bool> {
        if std::mem::replace(&mut self.blocking.has_begun, true) {
            return Ok(false);
        }
        self.graph.touch(node);
        let has_guessed = self.graph[node].sort == Sort::Anonymous
            && self.graph[node].parent.is_some()
            && (self.guess(memory, node)? || self.widen(node)?);
        if has_guessed {
            self.blocking.agenda.pop();
            self.blocking.has_begun = false;
        }
        Ok(has_guessed)
    }

    /// Only *safe* neighbours count: a stray one may be hidden, and then is not in the model.
    fn is_met(&mut self, node: NodeId, bound: Bound) -> bool {
        let mut neighbours = self.counted(node, bound);
        neighbours.retain(|counted| !self.is_stray(node, counted.node));
        if bound.count == 1 || (neighbours.len() as u64) < bound.count {
            return neighbours.len() as u64 >= bound.count;
        }
        let groups = neighbours.iter().flat_map(|counted| &self.graph[counted.node].groups);
        let mut groups: Vec<_> = groups.map(|own| own.0).collect();
        groups.sort_unstable();
        groups.chunk_by(|a, b| a == b).any(|members| members.len() as u64 >= bound.count)
    }

    /// ```text
    ///   ≥    x : ≥n R.C,  x is not blocked,  no n safe R-neighbours in C are in one group
    ///            ⟹    new nodes y₁ … yₙ  with  x ─R→ yᵢ,  yᵢ : C,  yᵢ ≠ yⱼ
    /// ```
    fn add_children(&mut self, node: NodeId, bound: Bound, fact: Fact) -> Step {
        let (rules, Bound { count, role, filler }) = (self.rules, bound);
        // With large numbers, the nodes would use up the steps before they are counted.
        let is_too_tight = |limit: &&Fact| {
            matches!(*rules.kind(limit.term), Kind::AtMost(most)
                if most.count < count && rules.roles.is_below(role, most.role) && [Term::TOP, filler].contains(&most.filler))
        };
        if let Some(limit) = self.graph[node].limits.iter().find(is_too_tight) {
            return Err(Stop::Clash(self.reasons.both(fact.why, limit.why)));
        }
        let sort = if rules.roles.is_data(role) { Sort::Value } else { Sort::Anonymous };
        let group = (count > 1).then(|| self.graph.new_group());
        for _ in 0..count {
            self.check_budget()?;
            let child = self.new_node(sort, Some(node), fact.why)?;
            self.graph.set_purpose(child, role, filler);
            self.add(child, filler, fact.why)?;
            self.link(node, role, child, fact.why)?;
            if let Some(group) = group {
                self.join_group(child, group, fact.why)?;
            }
        }
        Ok(())
    }
}
