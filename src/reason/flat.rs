//! The flat TBox that a terminology's axioms imply.

use crate::concept::{Concept, FlatAxiom, NameId, Node, Parts, RoleAxioms, Store, TBox};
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

/// Collects every `A and B and … SubClassOf C` over names that one axiom states.
pub(crate) fn flat_tbox(terminology: &Terminology, roles: &RoleAxioms, more: &[FlatAxiom]) -> TBox {
    let Terminology { store, equivalents, superclasses, general, .. } = terminology;
    let told = equivalents.iter().chain(superclasses.iter());
    let edges =
        told.flat_map(|(name, concept)| named_conjuncts(store, concept).map(move |upper| (name, upper))).collect();
    let mut axioms = more.to_vec();
    for (name, &definition) in equivalents.iter().filter(|entry| entry.1.is_complex()) {
        for body in flat_cases(store, definition) {
            // A name with this one definition is unfolded away, so only what else is said of it matters.
            let unfolded = store.node(definition) == Node::And && equivalents.get(name).len() == 1;
            let parents = superclasses.get(name).iter().flat_map(|parent| named_conjuncts(store, parent));
            let heads: Vec<NameId> =
                if unfolded { parents.filter(|parent| !body.contains(parent)).collect() } else { vec![name] };
            axioms.extend(heads.into_iter().map(|head| FlatAxiom { body: body.clone(), head }));
        }
    }
    for (lower, upper) in general {
        for body in flat_cases(store, *lower) {
            axioms.extend(named_conjuncts(store, upper).map(|head| FlatAxiom { body: body.clone(), head }));
        }
    }
    TBox::new(edges, &axioms, roles)
}

impl Terminology {
    /// How many axioms have a complex left side that the flat TBox cannot hold.
    pub fn unused_general_axioms(&self) -> usize {
        let is_flat = |concept: Concept| flat_cases(&self.store, concept).next().is_some();
        self.general.iter().filter(|(lower, upper)| !is_flat(*lower) || !is_flat(*upper)).count()
    }
}
