//! Which names may be duplicates of each other.

use crate::audit::outcome::finding::Entity;
use crate::concept::{NameId, Pair};
use crate::lexicon::Entry;
use crate::terminology::{Kind, Origin, Terminology, iri};

/// Only two names of one sort are paired, since no axiom could say that others are the same.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(in crate::audit) enum Sort {
    Class,
    ObjectProperty,
    DataProperty,
    SkosConcept,
    Individual,
    /// An `rdf:Property` of no other sort.
    PlainProperty,
    AnnotationProperty,
}

impl Sort {
    pub fn entity(self) -> Entity {
        match self {
            Self::Class => Entity::Class,
            Self::ObjectProperty | Self::DataProperty | Self::PlainProperty | Self::AnnotationProperty => {
                Entity::Property
            }
            Self::SkosConcept | Self::Individual => Entity::Individual,
        }
    }
}

/// Nothing for a name that is deprecated or of no sort. A punned name has the first of its sorts.
pub(in crate::audit) fn sort_of(terminology: &Terminology, name: NameId) -> Option<Sort> {
    const SORTS: [(Kind, Sort); 7] = [
        (Kind::CLASS, Sort::Class),
        (Kind::OBJECT_PROPERTY, Sort::ObjectProperty),
        (Kind::DATA_PROPERTY, Sort::DataProperty),
        (Kind::SKOS_CONCEPT, Sort::SkosConcept),
        (Kind::INDIVIDUAL, Sort::Individual),
        (Kind::ANNOTATION_PROPERTY, Sort::AnnotationProperty),
        (Kind::RDF_PROPERTY, Sort::PlainProperty),
    ];
    let &(_, sort) = SORTS.iter().find(|sort| terminology.is(name, sort.0))?;
    let is_text = sort == Sort::Individual && terminology.is(name, Kind::TEXT);
    (!is_text && !terminology.is(name, Kind::DEPRECATED)).then_some(sort)
}

/// One side may be of no sort, if it is used and never described.
pub(in crate::audit) fn entity_of(terminology: &Terminology, pair: Pair) -> Entity {
    sort_of(terminology, pair.0).or(sort_of(terminology, pair.1)).map_or(Entity::Class, Sort::entity)
}

pub(in crate::audit) fn are_of_one_sort(terminology: &Terminology, pair: Pair) -> bool {
    let sort = sort_of(terminology, pair.0);
    pair.0 != pair.1 && sort.is_some() && sort == sort_of(terminology, pair.1)
}

/// Files repeat the annotation properties of several standards, and converters from OBO declare more. Only those that
/// the user has named count, so that neither shows in any result.
pub(in crate::audit) fn is_audited(terminology: &Terminology, origins: &[Origin], name: NameId) -> bool {
    let is_built_in =
        |&(lower, upper): &(NameId, NameId)| lower == name && terminology.iri(upper).starts_with(iri::OBO_IN_OWL);
    sort_of(terminology, name) != Some(Sort::AnnotationProperty)
        || (origins[name.index()] == Origin::Own
            && terminology.texts.all(name).next().is_some()
            && !terminology.annotation_parents.iter().any(is_built_in))
}

/// Properties and individuals are often named alike on purpose, so only a shared text pairs them.
pub(in crate::audit) fn entries(terminology: &Terminology, origins: &[Origin]) -> Vec<Entry> {
    let entry = |name| {
        let sort = sort_of(terminology, name).filter(|_| is_audited(terminology, origins, name))?;
        Some(Entry { name, sort: sort as u8, is_term: matches!(sort, Sort::Class | Sort::SkosConcept) })
    };
    terminology.names.ids().filter_map(entry).collect()
}
