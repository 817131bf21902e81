//! What a triple means in OWL, as far as its property and its type tell.

use crate::terminology::{Characteristic, Kind, iri};

const SWRL: &str = "http://www.w3.org/2003/11/swrl#";
/// Types in the vocabularies of RDF and OWL that add nothing to the triples around them.
const PLAIN_TYPES: [&str; 11] = [
    "Axiom",
    "Annotation",
    "List",
    "Statement",
    "Seq",
    "Bag",
    "Alt",
    "Resource",
    "Description",
    "Literal",
    "ContainerMembershipProperty",
];

/// The order matters: what starts a statement, the parts of one, and the constructors each stand together.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Predicate {
    SubClassOf,
    EquivalentClass,
    DisjointWith,
    DisjointUnionOf,
    Members,
    SubPropertyOf,
    EquivalentProperty,
    Characteristic(Characteristic),
    PropertyDisjointWith,
    Chain,
    Domain,
    Range,
    HasKey,
    Type,
    SameAs,
    DifferentFrom,
    NegativeAssertion,
    Rule,
    Imports,
    // Whether the next four start a statement depends on their subject.
    InverseOf,
    /// An annotation or a fact.
    Note,
    /// A type of RDF or OWL that makes no axiom.
    Declares(Kind),
    /// A slip for a predicate or a type of OWL.
    Unknown,
    Ontology,
    VersionIri,
    AllDisjointClasses,
    AllDisjointProperties,
    AllDifferent,
    AnnotatedSource,
    AnnotatedProperty,
    AnnotatedTarget,
    SourceIndividual,
    AssertionProperty,
    Target,
    PartOfRule,
    First,
    Rest,
    OnProperty,
    Qualifier,
    WithRestrictions,
    Facet,
    // Each of the rest makes its subject an expression.
    IntersectionOf,
    UnionOf,
    OneOf,
    ComplementOf,
    OnDatatype,
    Some,
    Only,
    Value,
    HasSelf,
    Min {
        qualified: bool,
    },
    Max {
        qualified: bool,
    },
    Exactly {
        qualified: bool,
    },
}

/// The predicates with a logical meaning, by their local names in OWL, RDF and RDFS.
pub(super) const PREDICATES: [(&str, Predicate); 45] = [
    ("subClassOf", Predicate::SubClassOf),
    ("onProperty", Predicate::OnProperty),
    ("someValuesFrom", Predicate::Some),
    ("first", Predicate::First),
    ("rest", Predicate::Rest),
    ("equivalentClass", Predicate::EquivalentClass),
    ("intersectionOf", Predicate::IntersectionOf),
    ("annotatedSource", Predicate::AnnotatedSource),
    ("annotatedProperty", Predicate::AnnotatedProperty),
    ("annotatedTarget", Predicate::AnnotatedTarget),
    ("sourceIndividual", Predicate::SourceIndividual),
    ("assertionProperty", Predicate::AssertionProperty),
    ("targetIndividual", Predicate::Target),
    ("targetValue", Predicate::Target),
    ("disjointWith", Predicate::DisjointWith),
    ("disjointUnionOf", Predicate::DisjointUnionOf),
    ("members", Predicate::Members),
    ("distinctMembers", Predicate::Members),
    ("subPropertyOf", Predicate::SubPropertyOf),
    ("equivalentProperty", Predicate::EquivalentProperty),
    ("inverseOf", Predicate::InverseOf),
    ("propertyDisjointWith", Predicate::PropertyDisjointWith),
    ("propertyChainAxiom", Predicate::Chain),
    ("domain", Predicate::Domain),
    ("range", Predicate::Range),
    ("hasKey", Predicate::HasKey),
    ("sameAs", Predicate::SameAs),
    ("differentFrom", Predicate::DifferentFrom),
    ("onClass", Predicate::Qualifier),
    ("onDataRange", Predicate::Qualifier),
    ("withRestrictions", Predicate::WithRestrictions),
    ("unionOf", Predicate::UnionOf),
    ("oneOf", Predicate::OneOf),
    ("complementOf", Predicate::ComplementOf),
    ("datatypeComplementOf", Predicate::ComplementOf),
    ("onDatatype", Predicate::OnDatatype),
    ("allValuesFrom", Predicate::Only),
    ("hasValue", Predicate::Value),
    ("hasSelf", Predicate::HasSelf),
    ("minCardinality", Predicate::Min { qualified: false }),
    ("maxCardinality", Predicate::Max { qualified: false }),
    ("cardinality", Predicate::Exactly { qualified: false }),
    ("minQualifiedCardinality", Predicate::Min { qualified: true }),
    ("maxQualifiedCardinality", Predicate::Max { qualified: true }),
    ("qualifiedCardinality", Predicate::Exactly { qualified: true }),
];

/// The local name of an IRI in OWL, RDF or RDFS. Files mix up the three.
pub(super) fn built_in(iri: &str) -> Option<&str> {
    let rest = iri.strip_prefix("http://www.w3.org/")?;
    ["2002/07/owl#", "2000/01/rdf-schema#", "1999/02/22-rdf-syntax-ns#"].iter().find_map(|name| rest.strip_prefix(name))
}

/// The logical predicate that an unknown one is a slip for.
pub(super) fn misspelt(local: &str) -> Option<Predicate> {
    let is_near = |known: &str| {
        known.len() > 6
            && known.len().abs_diff(local.len()) <= 2
            && strsim::osa_distance(&known.to_lowercase(), &local.to_lowercase()) <= 1 + known.len() / 12
    };
    PREDICATES.iter().find(|known| is_near(known.0)).map(|known| known.1)
}

impl Predicate {
    /// `object` is the triple's, where that is an IRI.
    pub fn of(property: &str, object: Option<&str>) -> Self {
        match built_in(property) {
            None if property.starts_with(iri::XSD) => Self::Facet,
            None if property.starts_with(SWRL) => Self::PartOfRule,
            None | Some("label" | "comment") => Self::Note,
            Some("type") => object.map_or(Self::Type, Self::of_type),
            Some("imports") => Self::Imports,
            Some("versionIRI") if object.is_some() => Self::VersionIri,
            Some("langRange") => Self::Facet,
            Some(local) => match PREDICATES.iter().find(|known| known.0 == local) {
                Some(known) => known.1,
                None if misspelt(local).is_some() => Self::Unknown,
                None => Self::Note,
            },
        }
    }

    fn of_type(class: &str) -> Self {
        if let Some(local) = class.strip_prefix(SWRL) {
            return if local == "Imp" { Self::Rule } else { Self::PartOfRule };
        }
        let Some(local) = built_in(class) else { return Self::Type };
        match local {
            "Thing" | "Nothing" => Self::Type,
            "Class" | "Restriction" => Self::Declares(Kind::CLASS),
            "DeprecatedClass" => Self::Declares(Kind::CLASS | Kind::DEPRECATED),
            "DeprecatedProperty" => Self::Declares(Kind::DEPRECATED),
            "ObjectProperty" => Self::Declares(Kind::OBJECT_PROPERTY),
            "DatatypeProperty" => Self::Declares(Kind::DATA_PROPERTY),
            "AnnotationProperty" | "OntologyProperty" => Self::Declares(Kind::ANNOTATION_PROPERTY),
            "Datatype" | "DataRange" => Self::Declares(Kind::DATATYPE),
            "Property" => Self::Declares(Kind::RDF_PROPERTY),
            "NamedIndividual" => Self::Declares(Kind::INDIVIDUAL),
            "AllDisjointClasses" => Self::AllDisjointClasses,
            "AllDisjointProperties" => Self::AllDisjointProperties,
            "AllDifferent" => Self::AllDifferent,
            "NegativePropertyAssertion" => Self::NegativeAssertion,
            "Ontology" => Self::Ontology,
            _ if PLAIN_TYPES.contains(&local) => Self::Declares(Kind::NONE),
            _ => local
                .strip_suffix("Property")
                .and_then(Characteristic::named)
                .map_or(Self::Unknown, Self::Characteristic),
        }
    }

    pub fn is_constructor(self) -> bool {
        self >= Self::IntersectionOf
    }
}
