//! The flat TBox that a terminology's axioms imply.

use crate::concept::{Concept, FlatAxiom, Hierarchy, NameId, Node, Parts, Set, Store};
use crate::terminology::Terminology;

fn named_conjuncts<'s>(store: &'s Store<'_>, concept: &'s Concept) -> impl Iterator<Item = NameId> {
    store.atoms(concept).iter().map_while(|atom| atom.as_name())
}

/// The conjunctions of names that imply the expression: itself if it is one, or such operands of a union.
fn flat_cases(store: &Store<'_>, concept: Concept) -> impl Iterator<Item = Vec<NameId>> {
    let cases = if store.node(concept) == Node::Or { store.children(concept) } else { Parts::from_slice(&[concept]) };
    let names = move |case: Concept| store.atoms(&case).iter().map(|atom| atom.as_name()).collect::<Option<Vec<_>>>();
    cases.into_iter().filter_map(names).filter(|body| !body.is_empty())
}

/// Each class with each name that one of its axioms puts above it.
pub(super) fn told_edges(terminology: &Terminology) -> impl Iterator<Item = (NameId, NameId)> {
    let told = terminology.equivalents.iter().chain(terminology.superclasses.iter());
    told.flat_map(|(name, concept)| named_conjuncts(&terminology.store, concept).map(move |upper| (name, upper)))
}

/// The order of classes that single axioms state.
pub(crate) fn told_hierarchy(terminology: &Terminology) -> Hierarchy {
    let flat = flat_axioms(terminology).into_iter().filter(|axiom| axiom.body.len() == 1);
    Hierarchy::new(&told_edges(terminology).chain(flat.map(|axiom| (axiom.body[0], axiom.head))).collect::<Vec<_>>())
}

/// Every `A and B and … SubClassOf C` over names that a definition or a general axiom states.
pub(super) fn flat_axioms(terminology: &Terminology) -> Vec<FlatAxiom> {
    let Terminology { store, equivalents, superclasses, general, .. } = terminology;
    // A name with this one definition is unfolded away, so only what else is said of it matters.
    let is_unfolded = |name: NameId| matches!(equivalents.get(name), &[only] if store.node(only) == Node::And);
    let mut axioms = Vec::new();
    for (name, &definition) in equivalents.iter().filter(|entry| entry.1.is_complex()) {
        for body in flat_cases(store, definition) {
            let parents = superclasses.get(name).iter().flat_map(|parent| named_conjuncts(store, parent));
            let heads: Vec<NameId> =
                if is_unfolded(name) { parents.filter(|parent| !body.contains(parent)).collect() } else { vec![name] };
            axioms.extend(heads.into_iter().map(|head| FlatAxiom { body: body.clone(), head }));
        }
    }
    for (lower, upper) in general {
        for body in flat_cases(store, *lower) {
            axioms.extend(named_conjuncts(store, upper).map(|head| FlatAxiom { body: body.clone(), head }));
        }
    }
    // Such a name must be recognised after all where another axiom waits for it.
    let (mut awaited, mut next) = (Set::default(), 0);
    while let Some(body) = axioms.get(next).map(|axiom| axiom.body.clone()) {
        for head in body.iter().copied().filter(|&name| body.len() > 1 && is_unfolded(name) && awaited.insert(name)) {
            axioms.extend(flat_cases(store, equivalents.get(head)[0]).map(|body| FlatAxiom { body, head }));
        }
        next += 1;
    }
    axioms
}
