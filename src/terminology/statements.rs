//! The table of all that the files state, each statement with its place.
//!
//! Declarations are in [`super::Terminology::kinds`]. What only an edit needs is read again for it: the annotations of
//! axioms, the datatypes of annotations, and the spans in the text.

use std::sync::Arc;

use super::{Axiom, Tag};
use crate::concept::{Id, Lists, NameId, Names, id};

id!(
    /// An axiom, however often and wherever it is stated.
    AxiomId
);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Place {
    /// The number of the file among [`super::Terminology::sources`].
    pub source: u32,
    /// 0 where the reader does not know.
    pub line: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ValueKind {
    Literal,
    Iri,
    /// The text is the individual's name.
    Anonymous,
}

/// An annotation of a name. A fact about an individual is one too, since RDF does not tell the two apart.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Annotation {
    /// Among [`Statements::properties`].
    pub property: NameId,
    pub kind: ValueKind,
    pub tag: Tag,
    /// Where the value lies in the part of [`Statements::text`] that its source has.
    pub start: u32,
    pub len: u32,
    pub place: Place,
}

#[derive(Debug, Default)]
pub(crate) struct Statements {
    /// The logical axioms, sorted, and then those about annotation properties.
    axioms: Vec<Axiom>,
    logical_count: usize,
    places: Lists<Place, AxiomId>,
    /// By subject.
    pub annotations: Lists<Annotation>,
    /// The IRIs of the annotations' properties. They are numbered apart, since most are no entities of the ontology.
    pub properties: Names,
    /// The values of all annotations, with each run of white space as one space. The indexes of texts share it.
    pub text: Arc<String>,
    /// Per source, where its part of the text starts.
    pub starts: Vec<usize>,
}

/// One occurrence of an axiom.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Stated {
    /// Then it has no logical meaning.
    pub is_about_annotations: bool,
    pub axiom: Axiom,
    pub place: Place,
}

impl Statements {
    /// Takes the occurrences sorted.
    pub fn set_axioms(&mut self, all: Vec<Stated>) {
        let (mut axioms, mut logical_count, mut last_was_logical) = (Vec::with_capacity(all.len()), 0, true);
        self.places = Lists::from_sorted(all.into_iter().map(|Stated { is_about_annotations, axiom, place }| {
            if axioms.last() != Some(&axiom) || last_was_logical == is_about_annotations {
                last_was_logical = !is_about_annotations;
                logical_count += usize::from(last_was_logical);
                axioms.push(axiom);
            }
            (AxiomId::at(axioms.len() - 1), place)
        }));
        (self.axioms, self.logical_count) = (axioms, logical_count);
    }

    /// The logical axioms, each once, in an order that their content fixes.
    pub fn axioms(&self) -> impl Iterator<Item = (AxiomId, &Axiom)> + Clone {
        self.axioms[..self.logical_count].iter().enumerate().map(|(place, axiom)| (AxiomId::at(place), axiom))
    }

    pub fn axioms_about_annotations(&self) -> &[Axiom] {
        &self.axioms[self.logical_count..]
    }

    pub fn places(&self, id: AxiomId) -> &[Place] {
        self.places.get(id)
    }

    /// Where the value starts in [`Self::text`].
    pub fn start(&self, annotation: &Annotation) -> usize {
        self.starts[annotation.place.source as usize] + annotation.start as usize
    }

    pub fn value(&self, annotation: &Annotation) -> &str {
        &self.text[self.start(annotation)..][..annotation.len as usize]
    }
}
