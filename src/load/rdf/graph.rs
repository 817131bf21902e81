//! The logical triples of a file.

use crate::concept::{Lists, NameId};

pub(super) const CHARACTERISTICS: [&str; 7] =
    ["Transitive", "Symmetric", "Asymmetric", "Reflexive", "Irreflexive", "Functional", "InverseFunctional"];

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Term {
    /// An IRI or a literal, among the draft's names.
    Named(NameId),
    Blank(NameId),
}

impl Term {
    pub fn name(self) -> Option<NameId> {
        if let Self::Named(name) = self { Some(name) } else { None }
    }
}

/// The order matters: property axioms, parts of expressions and constructors each stand together.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Predicate {
    SubClassOf,
    EquivalentClass,
    DisjointWith,
    DisjointUnionOf,
    Members,
    AllDisjointClasses,
    AllDisjointProperties,
    AllDifferent,
    SubPropertyOf,
    EquivalentProperty,
    InverseOf,
    /// By its place in [`CHARACTERISTICS`].
    Characteristic(u8),
    PropertyDisjointWith,
    Chain,
    Domain,
    Range,
    HasKey,
    Type,
    SameAs,
    DifferentFrom,
    /// Any other use of a blank node, which is then no loose end.
    Mentioned,
    First,
    Rest,
    OnProperty,
    Qualifier,
    WithRestrictions,
    /// With the facet's IRI.
    Facet(NameId),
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

/// The logical triples, by their subjects.
pub(super) struct Graph {
    pub named: Lists<(Predicate, Term)>,
    pub blank: Lists<(Predicate, Term)>,
}

impl Graph {
    pub fn about(&self, subject: Term) -> &[(Predicate, Term)] {
        match subject {
            Term::Named(name) => self.named.get(name),
            Term::Blank(number) => self.blank.get(number),
        }
    }

    /// The object, where there is exactly one.
    pub fn single(&self, subject: Term, predicate: Predicate) -> Option<Term> {
        let mut objects = self.about(subject).iter().filter(|edge| edge.0 == predicate);
        objects.next().filter(|_| objects.next().is_none()).map(|edge| edge.1)
    }
}

/// The predicates with a logical meaning, by their local names in OWL, RDF and RDFS.
pub(super) const PREDICATES: [(&str, Predicate); 38] = [
    ("subClassOf", Predicate::SubClassOf),
    ("onProperty", Predicate::OnProperty),
    ("someValuesFrom", Predicate::Some),
    ("first", Predicate::First),
    ("rest", Predicate::Rest),
    ("equivalentClass", Predicate::EquivalentClass),
    ("intersectionOf", Predicate::IntersectionOf),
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
