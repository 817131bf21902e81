//! Which unsatisfiable classes are the cause of the others.

use super::background::Background;
use crate::concept::{Components, Concept, Lists, NameId, Node, Store, sorted};
use crate::terminology::Terminology;

pub(crate) struct Emptiness {
    pub class: NameId,
    /// A root cause for each unsatisfiable class that its axioms require. It is a root cause itself if there is none.
    pub because_of: Vec<NameId>,
}

/// The classes that must have a member if the expression has one.
pub(super) fn required(store: &Store<'_>, concept: Concept, found: &mut Vec<NameId>) {
    match store.node(concept) {
        Node::Name(name) => found.push(name),
        Node::And => store.operands(concept).iter().for_each(|&part| required(store, part, found)),
        Node::Some(_, filler) | Node::Min(1.., _, filler) | Node::Exactly(1.., _, filler) => {
            required(store, filler, found)
        }
        _ => {}
    }
}

impl Background {
    /// The unsatisfiable live classes. Root causes come first, and of those the ones that most others depend on.
    ///
    /// A deprecated class is listed only as the cause of a live one.
    pub fn unsatisfiable(&self, terminology: &Terminology) -> Vec<Emptiness> {
        let empty = &self.all_empty();
        let Some(last) = empty.last() else { return Vec::new() };
        let mut edges = Vec::new();
        for &class in empty {
            let mut needs = Vec::new();
            for &axiom in terminology.equivalents.get(class).iter().chain(terminology.superclasses.get(class)) {
                required(&terminology.store, axiom, &mut needs);
            }
            edges.extend(needs.into_iter().filter(|&other| self.is_empty(other)).map(|other| (class, other)));
        }
        let components = Components::new(last.index() + 1, &edges);
        let needs = Lists::new(edges);
        // Per class, one root cause that it leads to, and what it is listed with.
        let mut root: Vec<Option<NameId>> = vec![None; last.index() + 1];
        let mut all = Vec::new();
        for cycle in components.groups().filter(|cycle| empty.binary_search(&cycle[0]).is_ok()) {
            let because_of =
                sorted(cycle.iter().flat_map(|&class| needs.get(class)).filter_map(|other| root[other.index()]));
            for &class in cycle {
                root[class.index()] = Some(because_of.first().copied().unwrap_or(cycle[0]));
                all.push(Emptiness { class, because_of: because_of.clone() });
            }
        }
        let mut dependents = vec![0usize; root.len()];
        for entry in all.iter().filter(|entry| terminology.is_live_class(entry.class)) {
            entry.because_of.iter().for_each(|cause| dependents[cause.index()] += 1);
        }
        all.retain(|entry| terminology.is_live_class(entry.class) || dependents[entry.class.index()] > 0);
        all.sort_by_key(|entry| {
            (!entry.because_of.is_empty(), std::cmp::Reverse(dependents[entry.class.index()]), entry.class)
        });
        all
    }
}
