//! The part of an ontology that the saturation does not settle.
//!
//! A class whose module has no axiom beyond the saturation is done already (Armas Romero, Cuenca Grau and Horrocks,
//! "MORe: Modular Combination of OWL Reasoners for Ontology Classification").

use super::axiom::Axiom;
use super::background::classes;
use super::coverage::beyond_saturation;
use super::effort::NotReasoned;
use super::module::Modules;
use super::reach::Reach;
use crate::concept::{Concept, NameId};
use crate::terminology::Terminology;

pub(super) struct Remainder<'r> {
    pub terminology: &'r Terminology,
    pub reach: Reach,
    /// The classes that may be unsatisfiable, or equivalent to another of them, without the saturation's knowing.
    pub classes: Vec<NameId>,
    /// Their module, with that of all individuals.
    pub axioms: Vec<Axiom<'r>>,
}

impl<'r> Remainder<'r> {
    /// `None` where the saturation does all the work.
    pub fn of(terminology: &'r Terminology) -> Option<Self> {
        let (store, all) = (&terminology.store, Axiom::all(terminology));
        let beyond = beyond_saturation(terminology, store, &all);
        if beyond.is_empty() {
            return None;
        }
        let reach = Reach::new(terminology, &all);
        let mut classes = classes(terminology);
        if let Some(open) = reach.leading_to(&[], beyond.iter().map(|beyond| beyond.axiom)) {
            classes.retain(|class| open.binary_search(class).is_ok());
        }
        let modules = Modules::new(terminology, all);
        let names: Vec<Concept> =
            classes.iter().copied().map(Concept::name).chain(modules.individuals().iter().copied()).collect();
        Some(Self { terminology, classes, axioms: modules.around(store, &names, &[]), reach })
    }

    /// How many of its axioms have each construct that the saturation does not cover.
    pub fn constructs(&self) -> NotReasoned {
        let mut counts = NotReasoned::new();
        for beyond in beyond_saturation(self.terminology, &self.terminology.store, &self.axioms) {
            *counts.entry(beyond.construct).or_default() += 1;
        }
        counts
    }
}
