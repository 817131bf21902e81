//! Which nodes need no children of their own, because those of another node will do.
//!
//! An anonymous node `x` is *blocked* by a node `y` that is earlier, or that lies in an earlier finished graph, if
//!
//! 1. the two have the same label,
//! 2. each `≥` of it that counts the parent of `y` counts that of `x`,
//! 3. each `≤` of it that counts the parent of `x` counts that of `y`, and
//! 4. `y` has no edge to the parent of `x`, if that is named.
//!
//! In the model, `x` keeps the edges to its parent and gets copies of all other edges of `y`. Each `∀` holds by 1, and
//! each bound by 2 and 3. By 4, no copy runs beside an edge to the parent. This is anywhere pairwise blocking, with
//! the parents compared only where a bound looks at them (Horrocks and Sattler, "Optimised Reasoning for SHIQ").

use smallvec::SmallVec;

use super::graph::{Fact, NodeId, Sort};
use super::lessons::{Finished, Memory, TestId};
use super::rules::{Kind, Term};
use super::search::Tableau;
use crate::concept::{Id, Map, sorted};

/// The bounds of a node that count its parent, sorted.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct View {
    demands: Vec<Term>,
    limits: Vec<Term>,
}

impl View {
    fn suits(&self, blocker: &Self) -> bool {
        let is_within = |some: &[Term], all: &[Term]| some.iter().all(|term| all.binary_search(term).is_ok());
        is_within(&blocker.demands, &self.demands) && is_within(&self.limits, &blocker.limits)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Status {
    /// It has its own children.
    Open,
    BlockedBy(NodeId),
    BlockedByEarlier(TestId),
    /// It is no part of the model: it is not alive, or an ancestor is blocked.
    Hidden,
}

#[derive(Clone, Default)]
pub(super) struct Blocking {
    pub statuses: Vec<Status>,
    /// The open nodes that may block others, by the hash of their label, and in their order.
    blockers: Map<u64, SmallVec<[NodeId; 1]>>,
    hashes: Vec<(NodeId, u64)>,
    /// The open nodes that may lack children or a choice, last first.
    pub agenda: Vec<NodeId>,
    /// Whether work on the last of those has begun.
    pub has_begun: bool,
    /// Per [key](Tableau::seed), a node that had it when it got children. It is a hint, and may be out of date.
    pub seeds: Map<u64, NodeId>,
    /// The same per [purpose](super::graph::Node::purpose), for this question alone.
    pub first_of_purpose: Map<u64, NodeId>,
    /// How many nodes this question has had to work out.
    pub worked_out: usize,
}

impl Tableau<'_> {
    pub fn view(&self, node: NodeId) -> View {
        let Some(parent) = self.graph[node].parent else { return View::default() };
        let (rules, node) = (self.rules, &self.graph[node]);
        let up: SmallVec<[_; 2]> = node.edges.iter().filter(|edge| edge.to == parent).map(|edge| edge.role).collect();
        let counts = |term: &Term| match *rules.kind(*term) {
            Kind::AtLeast(bound) | Kind::AtMost(bound) => {
                up.iter().any(|&role| rules.roles.is_below(role, bound.role)) && self.graph[parent].has(bound.filler)
            }
            _ => false,
        };
        let those = |facts: &[Fact]| sorted(facts.iter().map(|fact| fact.term).filter(counts));
        View { demands: those(&node.demands), limits: those(&node.limits) }
    }

    /// Works out the status of each node that may have changed, and fills the agenda.
    pub fn update_blocking(&mut self, memory: &Memory<'_>) {
        let first = self.graph.first_changed.min(self.blocking.statuses.len());
        let Blocking { statuses, blockers, hashes, .. } = &mut self.blocking;
        let former: Vec<Status> = statuses.drain(first..).collect();
        while let Some((_, hash)) = hashes.pop_if(|last| last.0.index() >= first) {
            if blockers.get_mut(&hash).is_some_and(|nodes| nodes.pop().is_some() && nodes.is_empty()) {
                blockers.remove(&hash);
            }
        }
        for node in (first..self.graph.len()).map(NodeId::at) {
            let former = former.get(node.index() - first).copied();
            let status = self.status(memory, node, former);
            self.blocking.statuses.push(status);
            if status != Status::Open || !self.graph[node].has_work() {
                continue;
            }
            self.blocking.agenda.extend((!self.graph[node].is_done()).then_some(node));
            if self.graph[node].sort == Sort::Anonymous {
                let hash = self.graph[node].hash;
                self.blocking.blockers.entry(hash).or_default().push(node);
                self.blocking.hashes.push((node, hash));
                // A node that has lost its blocker is likely to be like it still.
                if let Some(Status::BlockedBy(blocker)) = former {
                    self.blocking.seeds.insert(self.seed(node), blocker);
                }
            }
        }
        self.blocking.agenda.reverse();
        self.graph.forget_changes(first);
    }

    fn status(&mut self, memory: &Memory<'_>, id: NodeId, former: Option<Status>) -> Status {
        self.steps += 1;
        let (graph, node) = (&self.graph, &self.graph[id]);
        if !node.is_alive() || node.parent.is_some_and(|parent| self.blocking.statuses[parent.index()] != Status::Open)
        {
            return Status::Hidden;
        }
        let Some(parent) = node.parent.filter(|_| node.sort == Sort::Anonymous && node.has_work()) else {
            return Status::Open;
        };
        let is_as_before = |node: NodeId| {
            !graph[node].has_changed && graph[node].parent.is_none_or(|parent| !graph[parent].has_changed)
        };
        match former.filter(|_| is_as_before(id)) {
            Some(status @ Status::BlockedByEarlier(_)) => return status,
            Some(status @ Status::BlockedBy(blocker))
                if is_as_before(blocker) && self.blocking.statuses[blocker.index()] == Status::Open =>
            {
                return status;
            }
            _ => {}
        }
        let is_same_size = |earlier: &&Finished| earlier.hash == node.hash && earlier.label.len() == node.size();
        let mut finished = memory.under(node.hash).filter(is_same_size).peekable();
        let blockers = self.blocking.blockers.get(&node.hash).map_or(&[][..], |blockers| blockers);
        if finished.peek().is_none() && blockers.is_empty() {
            return Status::Open;
        }
        self.steps += node.size() as u64 / 2;
        let view = self.view(id);
        if let Some(earlier) =
            finished.find(|earlier| view.suits(&earlier.view) && earlier.label.iter().all(|&term| node.has(term)))
        {
            return Status::BlockedByEarlier(earlier.test);
        }
        let blocks = |&&other: &&NodeId| {
            let blocker = &graph[other];
            let runs_beside = graph[parent].sort == Sort::Named
                && blocker.parent != Some(parent)
                && blocker.edges.iter().any(|edge| edge.to == parent);
            blocker.size() == node.size()
                && !runs_beside
                && view.suits(&self.view(other))
                && blocker.terms().all(|term| node.has(term))
        };
        blockers.iter().find(blocks).map_or(Status::Open, |&blocker| Status::BlockedBy(blocker))
    }
}
