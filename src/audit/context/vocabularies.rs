//! Which names one team made, as far as their namespaces tell.

use super::entity::{Sort, sort_of};
use crate::concept::{NameId, Numbered};
use crate::terminology::{Terminology, iri};

pub(in crate::audit) struct Vocabularies {
    /// Per name, the number of its namespace.
    numbers: Vec<u32>,
    /// Per namespace, how many live names it has.
    sizes: Vec<u32>,
}

impl Vocabularies {
    pub fn new(terminology: &Terminology) -> Self {
        let (mut namespaces, mut sizes) = (Numbered::default(), Vec::new());
        let number = |name: NameId| {
            let number = namespaces.insert_full(iri::namespace(terminology.iri(name))).0;
            sizes.resize(namespaces.len(), 0);
            sizes[number] += u32::from(sort_of(terminology, name).is_some_and(|sort| sort != Sort::AnnotationProperty));
            number as u32
        };
        Self { numbers: terminology.names.ids().map(number).collect(), sizes }
    }

    pub fn number(&self, name: NameId) -> u32 {
        self.numbers[name.index()]
    }

    pub fn are_one(&self, one: NameId, other: NameId) -> bool {
        self.number(one) == self.number(other)
    }

    /// How many names the vocabulary of this one has.
    pub fn size(&self, name: NameId) -> u32 {
        self.sizes[self.number(name) as usize]
    }
}
