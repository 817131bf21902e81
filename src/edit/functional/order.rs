//! The order in which the OWL API writes axioms and operands, and under which entity.

use super::term::{Form, Term};

/// Entities, expressions and axioms, each in the OWL API's order. An entity's annotations come before its axioms.
const HEADS: [&str; 47] = [
    "Class",
    "ObjectProperty",
    "DataProperty",
    "NamedIndividual",
    "AnnotationProperty",
    "Datatype",
    "ObjectIntersectionOf",
    "ObjectUnionOf",
    "ObjectComplementOf",
    "ObjectOneOf",
    "ObjectSomeValuesFrom",
    "ObjectAllValuesFrom",
    "ObjectHasValue",
    "ObjectMinCardinality",
    "ObjectExactCardinality",
    "ObjectMaxCardinality",
    "ObjectHasSelf",
    "DataSomeValuesFrom",
    "DataAllValuesFrom",
    "DataHasValue",
    "AnnotationAssertion",
    "EquivalentClasses",
    "SubClassOf",
    "DisjointClasses",
    "DisjointUnion",
    "ClassAssertion",
    "SameIndividual",
    "DifferentIndividuals",
    "ObjectPropertyAssertion",
    "DataPropertyAssertion",
    "EquivalentObjectProperties",
    "SubObjectPropertyOf",
    "InverseObjectProperties",
    "FunctionalObjectProperty",
    "InverseFunctionalObjectProperty",
    "SymmetricObjectProperty",
    "AsymmetricObjectProperty",
    "TransitiveObjectProperty",
    "ReflexiveObjectProperty",
    "IrreflexiveObjectProperty",
    "ObjectPropertyDomain",
    "ObjectPropertyRange",
    "EquivalentDataProperties",
    "SubDataPropertyOf",
    "FunctionalDataProperty",
    "DataPropertyDomain",
    "DataPropertyRange",
];

/// What a term says without its annotations, whatever its spelling and the order of its operands.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Key {
    Name(String),
    Word(String),
    Form { rank: usize, head: String, arguments: Vec<Key> },
}

pub(super) fn key(term: &Term) -> Key {
    match term {
        Term::Name(name) => Key::Name(name.iri.clone()),
        Term::Literal(literal) => Key::Word(literal.canonical()),
        Term::Word(word) => Key::Word(word.clone()),
        Term::Form(form) => form_key(form),
    }
}

pub(super) fn form_key(form: &Form) -> Key {
    let mut arguments: Vec<Key> = form.arguments().iter().map(key).collect();
    if form.head == "InverseObjectProperties" {
        arguments.sort();
    } else if let Some(start) = set_start(form) {
        arguments[start - form.first_argument()..].sort();
    }
    let rank = HEADS.iter().position(|head| *head == form.head).unwrap_or(HEADS.len());
    Key::Form { rank, head: form.head.clone(), arguments }
}

/// The place from which the parts of a form are a set, if they are.
pub(super) fn set_start(form: &Form) -> Option<usize> {
    let head = form.head.as_str();
    let start = match head {
        "DisjointUnion" => form.first_argument() + 1,
        "ObjectIntersectionOf" | "ObjectUnionOf" | "ObjectOneOf" | "SameIndividual" => form.first_argument(),
        _ if head.starts_with("Equivalent") || says_different(head) => form.first_argument(),
        _ => return None,
    };
    (start < form.parts.len()).then_some(start)
}

pub(super) fn says_different(head: &str) -> bool {
    head.starts_with("Disjoint") || head == "DifferentIndividuals"
}

/// The entity under which the axiom is listed. General axioms have none.
pub(super) fn owner(axiom: &Form) -> Option<&str> {
    let arguments = axiom.arguments();
    match axiom.head.as_str() {
        "Declaration" | "Import" | "Annotation" | "DifferentIndividuals" => None,
        "DisjointClasses" if arguments.len() > 2 => None,
        "EquivalentClasses" => arguments.iter().find_map(Term::iri),
        head if head.ends_with("Assertion") => arguments.get(1)?.iri(),
        _ => arguments.first()?.iri(),
    }
}
