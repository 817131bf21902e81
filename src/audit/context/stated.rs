//! The properties and individuals that the ontology itself says are the same.

use petgraph::unionfind::UnionFind;

use crate::concept::{NameId, Node, Set};
use crate::terminology::Terminology;

/// Per name, a number that it has in common with those that are stated to be the same.
pub(super) fn groups(terminology: &Terminology) -> Vec<u32> {
    let (store, mut groups) = (&terminology.store, UnionFind::new(terminology.names.len()));
    let below: Set<(NameId, NameId)> =
        terminology.roles.below.iter().chain(&terminology.annotation_parents).copied().collect();
    for &(lower, upper) in below.iter().filter(|edge| below.contains(&(edge.1, edge.0))) {
        groups.union(lower.0, upper.0);
    }
    for &(individual, class) in terminology.assertions.iter().filter(|assertion| store.node(assertion.1) == Node::OneOf)
    {
        if let [only] = store.operands(class)
            && let Some(other) = only.as_name()
        {
            groups.union(individual.0, other.0);
        }
    }
    groups.into_labeling()
}
