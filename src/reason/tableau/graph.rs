//! The completion graph, with a trail that takes any change back.

use indexmap::IndexMap;
use indexmap::map::Entry;
use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;

use super::reasons::Why;
use super::rules::{Kind, Rules, Term};
use crate::concept::{Id, id, mix, sorted};
use crate::reason::roles::RoleId;

id! {
    /// A node, by the order of their making. A parent comes before its children.
    NodeId
}

id! {
    /// A set of nodes that are all different.
    GroupId
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Sort {
    /// One individual of the model, to which anything may link.
    Named,
    /// It lies in a tree, and the model may have many copies of it.
    Anonymous,
    Value,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Fate {
    Alive,
    Merged(NodeId, Why),
    /// An ancestor was merged.
    Pruned,
}

/// Both ends hold an edge, the one with the inverse role.
#[derive(Clone, Copy, Debug)]
pub(super) struct Edge {
    pub role: RoleId,
    pub to: NodeId,
    pub why: Why,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Fact {
    pub term: Term,
    pub why: Why,
}

/// The first so many of a node's `≥` and `⊔` are met. No rule undoes that, but for naming the node.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Met {
    pub demands: usize,
    pub cases: usize,
}

#[derive(Clone)]
pub(super) struct Node {
    pub sort: Sort,
    pub fate: Fate,
    /// `None` for a named node, and for the one that a question is about.
    pub parent: Option<NodeId>,
    /// By the place of the term, so that one look finds it or its complement.
    label: IndexMap<u32, Fact, FxBuildHasher>,
    /// Of the label, whatever its order.
    pub hash: u64,
    /// The facts of the label that are a `∀`, a `≥`, a `≤` and a `⊔`.
    pub universals: Vec<Fact>,
    pub demands: Vec<Fact>,
    pub limits: Vec<Fact>,
    pub cases: Vec<Fact>,
    /// A hash of the role and the filler that it was made for.
    pub purpose: u64,
    pub met: Met,
    /// Whether its label or its edges differ from what blocking has last seen.
    pub has_changed: bool,
    /// Some may lead to nodes that are no longer alive.
    pub edges: Vec<Edge>,
    pub groups: SmallVec<[(GroupId, Why); 1]>,
}

impl Node {
    pub fn is_alive(&self) -> bool {
        self.fate == Fate::Alive
    }

    /// Whether it may need children or a choice. Only then is it worth blocking.
    pub fn has_work(&self) -> bool {
        !self.demands.is_empty() || !self.cases.is_empty()
    }

    pub fn is_done(&self) -> bool {
        self.met == Met { demands: self.demands.len(), cases: self.cases.len() }
    }

    /// `None` if the label lacks the term.
    #[inline]
    pub fn why(&self, term: Term) -> Option<Why> {
        if term == Term::TOP {
            return Some(Why::none());
        }
        self.label.get(&(term.index() as u32)).filter(|fact| fact.term == term).map(|fact| fact.why)
    }

    #[inline]
    pub fn has(&self, term: Term) -> bool {
        self.why(term).is_some()
    }

    pub fn size(&self) -> usize {
        self.label.len()
    }

    pub fn fact(&self, place: usize) -> Fact {
        self.label[place]
    }

    pub fn facts(&self) -> impl Iterator<Item = Fact> {
        self.label.values().copied()
    }

    pub fn terms(&self) -> impl Iterator<Item = Term> {
        self.facts().map(|fact| fact.term)
    }

    fn list_for(&mut self, kind: &Kind) -> Option<&mut Vec<Fact>> {
        match kind {
            Kind::Along { .. } => Some(&mut self.universals),
            Kind::AtLeast(_) => Some(&mut self.demands),
            Kind::AtMost(_) => Some(&mut self.limits),
            Kind::Or(_) => Some(&mut self.cases),
            _ => None,
        }
    }
}

pub(super) enum Added {
    New,
    Known,
    /// The label has the complement, for this reason.
    Clash(Why),
}

#[derive(Clone, Copy)]
enum Change {
    Node,
    Fact(NodeId),
    Edge(NodeId),
    Group(NodeId),
    Fate(NodeId),
    /// With the counts of `≥` and `⊔` that it had before.
    Met(NodeId, u32, u32),
    /// It was anonymous, under this parent.
    Promotion(NodeId, Option<NodeId>),
}

#[derive(Clone)]
pub(super) struct Graph<'g> {
    rules: &'g Rules,
    nodes: Vec<Node>,
    trail: Vec<Change>,
    groups: usize,
    /// No node before this one has changed since blocking was last worked out.
    pub first_changed: usize,
}

impl std::ops::Index<NodeId> for Graph<'_> {
    type Output = Node;

    #[inline]
    fn index(&self, node: NodeId) -> &Node {
        &self.nodes[node.index()]
    }
}

impl<'g> Graph<'g> {
    pub fn new(rules: &'g Rules) -> Self {
        Self { rules, nodes: Vec::new(), trail: Vec::new(), groups: 0, first_changed: 0 }
    }

    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    pub fn ids(&self) -> impl Iterator<Item = NodeId> + use<> {
        (0..self.len()).map(NodeId::at)
    }

    /// How many changes it holds, which is a measure of its memory too.
    pub fn changes(&self) -> usize {
        self.trail.len()
    }

    #[inline]
    pub fn touch(&mut self, node: NodeId) {
        self.first_changed = self.first_changed.min(node.index());
        self.nodes[node.index()].has_changed = true;
    }

    /// Blocking has been worked out for the nodes from the `first` on, and so for all.
    pub fn forget_changes(&mut self, first: usize) {
        self.nodes[first..].iter_mut().for_each(|node| node.has_changed = false);
        self.first_changed = usize::MAX;
    }

    pub fn set_purpose(&mut self, new: NodeId, role: RoleId, filler: Term) {
        self.nodes[new.index()].purpose = mix(filler.bits(), role.index() as u64);
    }

    pub fn set_met(&mut self, node: NodeId, met: Met) {
        let before = std::mem::replace(&mut self.nodes[node.index()].met, met);
        if before != met {
            self.trail.push(Change::Met(node, before.demands as u32, before.cases as u32));
        }
    }

    pub fn add_node(&mut self, sort: Sort, parent: Option<NodeId>) -> NodeId {
        let (label, universals, demands, limits, cases, edges, groups) = Default::default();
        self.nodes.push(Node {
            sort,
            fate: Fate::Alive,
            parent,
            label,
            hash: 0,
            purpose: 0,
            met: Met::default(),
            has_changed: true,
            universals,
            demands,
            limits,
            cases,
            edges,
            groups,
        });
        self.trail.push(Change::Node);
        let node = NodeId::at(self.len() - 1);
        self.touch(node);
        node
    }

    #[inline]
    pub fn add_fact(&mut self, id: NodeId, fact: Fact) -> Added {
        let node = &mut self.nodes[id.index()];
        match node.label.entry(fact.term.index() as u32) {
            Entry::Occupied(known) if known.get().term == fact.term => return Added::Known,
            Entry::Occupied(known) => return Added::Clash(known.get().why),
            Entry::Vacant(free) => free.insert(fact),
        };
        node.hash ^= mix(0, fact.term.bits());
        if let Some(list) = node.list_for(self.rules.kind(fact.term)) {
            list.push(fact);
        }
        self.trail.push(Change::Fact(id));
        self.touch(id);
        Added::New
    }

    /// One half of an edge. It cannot take from a named node anything that blocking relies on.
    pub fn add_edge(&mut self, from: NodeId, edge: Edge) {
        self.nodes[from.index()].edges.push(edge);
        self.trail.push(Change::Edge(from));
        if self[from].sort != Sort::Named {
            self.touch(from);
        }
    }

    pub fn new_group(&mut self) -> GroupId {
        self.groups += 1;
        GroupId::at(self.groups)
    }

    pub fn add_to_group(&mut self, node: NodeId, group: GroupId, why: Why) {
        self.nodes[node.index()].groups.push((group, why));
        self.trail.push(Change::Group(node));
    }

    pub fn set_fate(&mut self, node: NodeId, fate: Fate) {
        self.nodes[node.index()].fate = fate;
        self.trail.push(Change::Fate(node));
        self.touch(node);
    }

    pub fn promote(&mut self, id: NodeId) {
        let node = &mut self.nodes[id.index()];
        node.sort = Sort::Named;
        self.trail.push(Change::Promotion(id, node.parent.take()));
        self.set_met(id, Met::default());
        self.touch(id);
    }

    /// The edges whose other end is alive.
    pub fn edges(&self, node: NodeId) -> impl Iterator<Item = Edge> {
        self[node].edges.iter().copied().filter(|edge| self[edge.to].is_alive())
    }

    /// The reasons for which two nodes are in one group, if they are.
    pub fn apart(&self, one: NodeId, other: NodeId) -> Option<[Why; 2]> {
        let shared =
            |&(group, why): &(GroupId, Why)| Some([why, self[other].groups.iter().find(|own| own.0 == group)?.1]);
        self[one].groups.iter().find_map(shared)
    }

    /// The nodes that have got a fact since the graph had so many changes, sorted.
    pub fn grown_since(&self, changes: usize) -> Vec<NodeId> {
        let grown = |change: &Change| if let Change::Fact(node) = change { Some(*node) } else { None };
        let mut nodes: Vec<NodeId> = self.trail[changes..].iter().filter_map(grown).collect();
        nodes.dedup();
        sorted(nodes)
    }

    /// Goes back to when it had so many [changes](Self::changes).
    pub fn undo(&mut self, changes: usize) {
        let made = self.trail[changes..].iter().filter(|change| matches!(change, Change::Node)).count();
        self.nodes.truncate(self.len() - made);
        self.first_changed = self.first_changed.min(self.len());
        for change in self.trail.drain(changes..).rev() {
            let (Change::Fact(id)
            | Change::Edge(id)
            | Change::Group(id)
            | Change::Fate(id)
            | Change::Met(id, ..)
            | Change::Promotion(id, _)) = change
            else {
                continue;
            };
            let Some(node) = self.nodes.get_mut(id.index()) else { continue };
            match change {
                Change::Fact(_) => {
                    if let Some((_, fact)) = node.label.pop() {
                        node.hash ^= mix(0, fact.term.bits());
                        node.list_for(self.rules.kind(fact.term)).map(Vec::pop);
                    }
                }
                Change::Edge(_) => {
                    node.edges.pop();
                    if node.sort == Sort::Named {
                        continue;
                    }
                }
                Change::Group(_) => _ = node.groups.pop(),
                Change::Fate(_) => node.fate = Fate::Alive,
                Change::Promotion(_, parent) => (node.sort, node.parent) = (Sort::Anonymous, parent),
                Change::Met(_, demands, cases) => node.met = Met { demands: demands as usize, cases: cases as usize },
                Change::Node => {}
            }
            node.has_changed = true;
            self.first_changed = self.first_changed.min(id.index());
        }
    }
}
