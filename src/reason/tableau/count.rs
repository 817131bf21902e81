//! The rules for `≤`.

use smallvec::SmallVec;

use super::graph::{NodeId, Sort};
use super::reasons::Why;
use super::rules::{Bound, Kind};
use super::search::{Branch, Placed, Step, Stop, Tableau};

/// A neighbour that a bound counts.
#[derive(Clone, Copy)]
pub(super) struct Counted {
    pub node: NodeId,
    /// For the edge, and for the filler.
    pub whys: [Why; 2],
}

pub(super) type Neighbours = SmallVec<[Counted; 4]>;

impl Tableau<'_> {
    /// Each once, by age.
    pub fn counted(&mut self, node: NodeId, bound: Bound) -> Neighbours {
        self.steps += 1 + self.graph[node].edges.len() as u64 / 2;
        let (graph, roles) = (&self.graph, &self.rules.roles);
        let edges =
            graph[node].edges.iter().filter(|edge| roles.is_below(edge.role, bound.role) && graph[edge.to].is_alive());
        let mut found: Neighbours = edges
            .filter_map(|edge| Some(Counted { node: edge.to, whys: [edge.why, graph[edge.to].why(bound.filler)?] }))
            .collect();
        found.sort_by_key(|counted| counted.node);
        found.dedup_by_key(|counted| counted.node);
        found
    }

    /// Whether the second is anonymous and links to the named first from elsewhere, so that it may have many copies.
    pub fn is_stray(&self, node: NodeId, neighbour: NodeId) -> bool {
        let neighbour = &self.graph[neighbour];
        self.graph[node].sort == Sort::Named && neighbour.sort == Sort::Anonymous && neighbour.parent != Some(node)
    }

    /// What a `≤` counts: the named neighbours, then the stray ones, then the rest. With the place of the first stray one.
    fn under_limit(&mut self, Placed { node, fact }: Placed) -> Option<(Bound, Neighbours, Option<usize>)> {
        let Kind::AtMost(bound) = *self.rules.kind(fact.term) else { return None };
        let mut all = self.counted(node, bound);
        all.sort_by_key(|counted| (self.graph[counted.node].sort != Sort::Named, !self.is_stray(node, counted.node)));
        let stray = all.iter().position(|counted| self.is_stray(node, counted.node));
        (stray.is_some() || all.len() as u64 > bound.count).then_some((bound, all, stray))
    }

    /// Naming a node asserts nothing. It keeps the model from making copies of it.
    fn give_a_name(&mut self, node: NodeId) {
        self.graph.promote(node);
        self.recount(node, |_| true);
    }

    /// ```text
    ///   ≤    x : ≤1 R.C,  x ─R→ y,  x ─R→ z,  y : C,  z : C    ⟹    merge y and z
    /// ```
    ///
    /// A larger bound needs a choice, and waits for [`Self::decide_limit`]. That also explains the stray neighbour.
    pub fn check_limit(&mut self, placed: Placed) -> Step {
        if !self.graph[placed.node].is_alive() {
            return Ok(());
        }
        let Some((bound, all, stray)) = self.under_limit(placed) else { return Ok(()) };
        if bound.count > 1 {
            self.undecided.push(placed);
            return Ok(());
        }
        if stray == Some(0) {
            self.give_a_name(all[0].node);
        }
        let [one, other, rest @ ..] = &all[..] else { return Ok(()) };
        if !rest.is_empty() {
            self.queues.limits.push(placed);
        }
        let why = self.reasons.all([one.whys, other.whys].into_iter().flatten().chain([placed.fact.why]));
        self.merge(one.node, other.node, why)
    }

    fn try_merging(&mut self, one: Counted, other: Counted) -> Step<bool> {
        let choice = self.choose(Branch::Same(one.node, other.node));
        let why = self.reasons.all([one.whys, other.whys].into_iter().flatten().chain([choice]));
        self.merge(one.node, other.node, why).map(|()| true)
    }

    /// False if the bound is met.
    ///
    /// ```text
    ///   NI       a : ≤n R.C,  y a stray R-neighbour in C,  b a named one         ⟹    merge y and b  |  y ≠ b
    ///            the same,  y ≠ b for each b,  and there are fewer than n        ⟹    y is named
    ///   ≤        x : ≤n R.C,  y and z among more than n R-neighbours in C        ⟹    merge y and z  |  y ≠ z
    ///   clash    x : ≤n R.C,  more than n R-neighbours in C that are all different
    /// ```
    ///
    /// The nodes that one bound has named are all different, so it names at most `n`. NI comes first, so that no two
    /// anonymous nodes from different trees are merged.
    pub fn decide_limit(&mut self, placed: Placed) -> Step<bool> {
        let Some((bound, all, stray)) = self.under_limit(placed) else { return Ok(false) };
        if let Some((named, &[stray, ..])) = stray.map(|place| all.split_at(place)) {
            if let Some(&same) = named.iter().find(|named| self.graph.apart(named.node, stray.node).is_none()) {
                return self.try_merging(same, stray);
            }
            if (named.len() as u64) < bound.count {
                self.give_a_name(stray.node);
                return Ok(true);
            }
        }
        // The group of one `≥` alone may be too large, whatever stands before it.
        let mut members: Vec<_> = all
            .iter()
            .flat_map(|counted| {
                self.graph[counted.node].groups.iter().map(move |&(group, why)| (group, counted.whys, why))
            })
            .collect();
        members.sort_by_key(|member| member.0);
        self.steps += members.len() as u64;
        if let Some(group) = members.chunk_by(|a, b| a.0 == b.0).find(|group| group.len() as u64 > bound.count) {
            let whys = group[..=bound.count as usize].iter().flat_map(|&(_, [edge, filler], why)| [edge, filler, why]);
            return Err(Stop::Clash(self.reasons.all(whys.chain([placed.fact.why]))));
        }

        let (mut different, mut whys, mut pair) = (Neighbours::new(), vec![placed.fact.why], None);
        for next in all {
            self.steps += different.len() as u64;
            let apart = |other: &Counted| self.graph.apart(other.node, next.node).ok_or(*other);
            match different.iter().map(apart).collect::<Result<Vec<_>, _>>() {
                Ok(reasons) => {
                    whys.extend(reasons.into_iter().flatten().chain(next.whys));
                    different.push(next);
                }
                Err(other) => pair = pair.or(Some([other, next])),
            }
        }
        match pair.filter(|_| different.len() as u64 <= bound.count) {
            Some([one, other]) => self.try_merging(one, other),
            None => Err(Stop::Clash(self.reasons.all(whys))),
        }
    }
}
