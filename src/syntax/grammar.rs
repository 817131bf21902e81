//! The keywords of OWL 2 and what follows each, which functional syntax and OWL/XML share.

use std::sync::LazyLock;

use super::{Form, Head, Sort, Term};
use crate::concept::Map;
use crate::terminology::{Characteristic, Kind};

use Sort::{Annotation, Data, Object, Unknown};

const KEYWORDS: [(&str, Head, Sort); 67] = [
    ("ObjectIntersectionOf", Head::And, Object),
    ("DataIntersectionOf", Head::And, Data),
    ("ObjectUnionOf", Head::Or, Object),
    ("DataUnionOf", Head::Or, Data),
    ("ObjectComplementOf", Head::Not, Object),
    ("DataComplementOf", Head::Not, Data),
    ("ObjectOneOf", Head::OneOf, Object),
    ("DataOneOf", Head::OneOf, Data),
    ("ObjectSomeValuesFrom", Head::Some, Object),
    ("DataSomeValuesFrom", Head::Some, Data),
    ("ObjectAllValuesFrom", Head::Only, Object),
    ("DataAllValuesFrom", Head::Only, Data),
    ("ObjectHasValue", Head::Value, Object),
    ("DataHasValue", Head::Value, Data),
    ("ObjectMinCardinality", Head::Min, Object),
    ("DataMinCardinality", Head::Min, Data),
    ("ObjectExactCardinality", Head::Exactly, Object),
    ("DataExactCardinality", Head::Exactly, Data),
    ("ObjectMaxCardinality", Head::Max, Object),
    ("DataMaxCardinality", Head::Max, Data),
    ("ObjectHasSelf", Head::HasSelf, Object),
    ("ObjectInverseOf", Head::Inverse, Object),
    ("ObjectPropertyChain", Head::Chain, Object),
    ("DatatypeRestriction", Head::Faceted, Data),
    ("Import", Head::Import, Unknown),
    ("Annotation", Head::Annotation, Annotation),
    ("Declaration", Head::Declaration(Kind::NONE), Unknown),
    ("AnnotationAssertion", Head::Assertion, Annotation),
    ("ObjectPropertyAssertion", Head::Assertion, Object),
    ("DataPropertyAssertion", Head::Assertion, Data),
    ("EquivalentClasses", Head::EquivalentClasses, Object),
    ("SubClassOf", Head::SubClassOf, Object),
    ("DisjointClasses", Head::DisjointClasses, Object),
    ("DisjointUnion", Head::DisjointUnion, Object),
    ("ClassAssertion", Head::ClassAssertion, Object),
    ("SameIndividual", Head::SameIndividual, Object),
    ("DifferentIndividuals", Head::DifferentIndividuals, Object),
    ("NegativeObjectPropertyAssertion", Head::NegativeAssertion, Object),
    ("NegativeDataPropertyAssertion", Head::NegativeAssertion, Data),
    ("EquivalentObjectProperties", Head::EquivalentProperties, Object),
    ("EquivalentDataProperties", Head::EquivalentProperties, Data),
    ("SubObjectPropertyOf", Head::SubPropertyOf, Object),
    ("SubDataPropertyOf", Head::SubPropertyOf, Data),
    ("SubAnnotationPropertyOf", Head::SubPropertyOf, Annotation),
    ("InverseObjectProperties", Head::InverseProperties, Object),
    ("DisjointObjectProperties", Head::DisjointProperties, Object),
    ("DisjointDataProperties", Head::DisjointProperties, Data),
    ("FunctionalObjectProperty", Head::Characteristic(Characteristic::Functional), Object),
    ("FunctionalDataProperty", Head::Characteristic(Characteristic::Functional), Data),
    ("InverseFunctionalObjectProperty", Head::Characteristic(Characteristic::InverseFunctional), Object),
    ("SymmetricObjectProperty", Head::Characteristic(Characteristic::Symmetric), Object),
    ("AsymmetricObjectProperty", Head::Characteristic(Characteristic::Asymmetric), Object),
    ("TransitiveObjectProperty", Head::Characteristic(Characteristic::Transitive), Object),
    ("ReflexiveObjectProperty", Head::Characteristic(Characteristic::Reflexive), Object),
    ("IrreflexiveObjectProperty", Head::Characteristic(Characteristic::Irreflexive), Object),
    ("ObjectPropertyDomain", Head::Domain, Object),
    ("DataPropertyDomain", Head::Domain, Data),
    ("AnnotationPropertyDomain", Head::Domain, Annotation),
    ("ObjectPropertyRange", Head::Range, Object),
    ("DataPropertyRange", Head::Range, Data),
    ("AnnotationPropertyRange", Head::Range, Annotation),
    ("HasKey", Head::HasKey, Unknown),
    ("DatatypeDefinition", Head::DatatypeDefinition, Data),
    ("DLSafeRule", Head::Rule, Unknown),
    ("DescriptionGraphRule", Head::Rule, Unknown),
    ("Body", Head::Other, Unknown),
    ("Head", Head::Other, Unknown),
];

pub(super) const ENTITIES: [(&str, Kind); 6] = [
    ("Class", Kind::CLASS),
    ("ObjectProperty", Kind::OBJECT_PROPERTY),
    ("DataProperty", Kind::DATA_PROPERTY),
    ("NamedIndividual", Kind::INDIVIDUAL),
    ("AnnotationProperty", Kind::ANNOTATION_PROPERTY),
    ("Datatype", Kind::DATATYPE),
];

pub(super) fn meaning(keyword: &str) -> Option<(Head, Sort)> {
    static MEANINGS: LazyLock<Map<&str, (Head, Sort)>> =
        LazyLock::new(|| KEYWORDS.into_iter().map(|(keyword, head, sort)| (keyword, (head, sort))).collect());
    MEANINGS.get(keyword).copied()
}

/// A form of unknown sort is taken to be about objects.
pub(super) fn keyword(form: &Form) -> &'static str {
    let with_head = || KEYWORDS.iter().filter(|known| known.1 == form.head);
    let found = with_head().find(|known| known.2 == form.sort).or_else(|| with_head().next());
    found.map_or("Declaration", |known| known.0)
}

pub(super) fn entity_kind(word: &str) -> Option<Kind> {
    ENTITIES.iter().find(|entity| entity.0 == word).map(|entity| entity.1)
}

pub(super) fn entity_word(kind: Kind) -> &'static str {
    ENTITIES.iter().find(|entity| kind.is(entity.1)).map_or("Class", |entity| entity.0)
}

/// What may stand at a place in a form.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Slot {
    Statement,
    Class,
    DataRange,
    Property,
    PropertyOrChain,
    Individual,
    /// An IRI or an anonymous individual.
    Subject,
    Literal,
    /// A subject or a literal.
    Value,
    Iri,
    Number,
    Any,
}

impl Slot {
    /// For a message.
    pub fn description(self) -> &'static str {
        match self {
            Self::Statement => "an axiom",
            Self::Class => "a class expression",
            Self::DataRange => "a data range",
            Self::Literal => "a literal",
            Self::Value | Self::Any => "a value",
            Self::Number => "a whole number below 2^32",
            Self::Property | Self::PropertyOrChain | Self::Individual | Self::Subject | Self::Iri => "a name",
        }
    }

    pub fn takes(self, term: &Term) -> bool {
        match (self, term) {
            (Self::Any, _) => true,
            (_, Term::Form(form)) => self.takes_form(form.head, form.sort),
            (Self::Statement | Self::Number | Self::Literal, Term::Iri(_)) => false,
            (_, Term::Iri(_)) => true,
            (_, Term::Anonymous(_)) => matches!(self, Self::Individual | Self::Subject | Self::Value),
            (_, Term::Literal(_)) => matches!(self, Self::Literal | Self::Value),
            (_, Term::Number(..)) => self == Self::Number,
        }
    }

    pub fn takes_form(self, head: Head, sort: Sort) -> bool {
        let is_data_range = head == Head::Faceted || (head <= Head::OneOf && sort == Data);
        match self {
            Self::Any => true,
            Self::Statement => head >= Head::Import && head != Head::Other,
            Self::Class => head <= Head::HasSelf && !is_data_range,
            Self::DataRange => is_data_range,
            Self::Property => head == Head::Inverse,
            Self::PropertyOrChain => matches!(head, Head::Inverse | Head::Chain),
            _ => false,
        }
    }
}

/// What stands at this place of a form, and whether the form may end before it. `None` is past its last part.
pub(super) fn slot(head: Head, sort: Sort, place: usize) -> Option<(Slot, bool)> {
    let (filler, value, subject) = match sort {
        Data => (Slot::DataRange, Slot::Literal, Slot::Individual),
        Annotation => (Slot::Iri, Slot::Value, Slot::Subject),
        Object | Unknown => (Slot::Class, Slot::Individual, Slot::Individual),
    };
    let fixed = |slots: &[Slot]| slots.get(place).map(|&slot| (slot, false));
    let then = |slots: &[Slot], rest: Slot| fixed(slots).or(Some((rest, true)));
    match head {
        Head::And | Head::Or => then(&[filler], filler),
        Head::Not => fixed(&[filler]),
        Head::OneOf => then(&[], value),
        Head::Some | Head::Only | Head::Range => fixed(&[Slot::Property, filler]),
        Head::Value | Head::Annotation => fixed(&[Slot::Property, value]),
        Head::Min | Head::Exactly | Head::Max => then(&[Slot::Number, Slot::Property], filler).filter(|_| place < 3),
        Head::HasSelf | Head::Inverse | Head::Characteristic(_) => fixed(&[Slot::Property]),
        Head::Chain => then(&[Slot::Property], Slot::Property),
        Head::Faceted if place > 0 => Some(if place % 2 == 1 { (Slot::Iri, true) } else { (Slot::Literal, false) }),
        Head::Faceted | Head::Import | Head::Declaration(_) => fixed(&[Slot::Iri]),
        Head::Assertion | Head::NegativeAssertion => fixed(&[Slot::Property, subject, value]),
        Head::EquivalentClasses => then(&[], Slot::Class),
        Head::SubClassOf => fixed(&[Slot::Class, Slot::Class]),
        Head::DisjointClasses => then(&[Slot::Class], Slot::Class),
        Head::DisjointUnion => then(&[Slot::Class, Slot::Class], Slot::Class),
        Head::ClassAssertion => fixed(&[Slot::Class, Slot::Individual]),
        Head::SameIndividual | Head::DifferentIndividuals => then(&[], Slot::Individual),
        Head::EquivalentProperties | Head::DisjointProperties | Head::BeyondOwl => then(&[], Slot::Property),
        Head::SubPropertyOf => fixed(&[Slot::PropertyOrChain, Slot::Property]),
        Head::InverseProperties => fixed(&[Slot::Property, Slot::Property]),
        Head::Domain => fixed(&[Slot::Property, if sort == Annotation { Slot::Iri } else { Slot::Class }]),
        Head::HasKey => then(&[Slot::Class], Slot::Property),
        Head::DatatypeDefinition => fixed(&[Slot::DataRange, Slot::DataRange]),
        Head::Rule | Head::Other => then(&[], Slot::Any),
    }
}
