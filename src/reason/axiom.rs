//! The logical axioms of a terminology as one list, from which a proof may take any part.

use super::further::further_axioms;
use crate::concept::{Concept, NameId, Naming, Role, Store};
use crate::terminology::{Axiom as Stated, Chain, Characteristic, Terminology};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Axiom<'t> {
    Subclass(Concept, Concept),
    Equivalent(NameId, Concept),
    Disjoint(&'t [Concept]),
    Subproperty(Role, Role),
    Inverse(NameId, NameId),
    Transitive(NameId),
    Reflexive(NameId),
    Chain(&'t Chain),
    Domain(Role, Concept),
    Range(Role, Concept),
    /// An individual and a class that it is in.
    Assertion(NameId, Concept),
    Different(&'t [NameId]),
    /// The saturation uses none from here on. An inverse-functional property has a functional inverse.
    Functional(Role),
    Irreflexive(NameId),
    Asymmetric(NameId),
    DisjointProperties(&'t [Role]),
    DataRange(Role, Concept),
    /// A datatype and its definition.
    Datatype(NameId, Concept),
    /// An individual and a literal, or two individuals of which one is anonymous.
    Related(Role, NameId, NameId),
    /// An individual, and another or a literal.
    Unrelated(Role, NameId, NameId),
}

impl<'t> Axiom<'t> {
    pub fn all(terminology: &'t Terminology) -> Vec<Self> {
        let Terminology { equivalents, superclasses, general, roles, .. } = terminology;
        // Two equivalent names each list the other.
        let once = equivalents.iter().filter(|(name, other)| other.as_name().is_none_or(|other| *name < other));
        let mut all: Vec<Self> = once.map(|(name, &other)| Self::Equivalent(name, other)).collect();
        all.extend(superclasses.iter().map(|(name, &upper)| Self::Subclass(Concept::name(name), upper)));
        all.extend(general.iter().map(|&(lower, upper)| Self::Subclass(lower, upper)));
        all.extend(terminology.disjoint_groups.iter().map(|group| Self::Disjoint(group)));
        all.extend(roles.below.iter().map(|&(lower, upper)| Self::Subproperty(Role::named(lower), Role::named(upper))));
        all.extend(roles.inverses.iter().map(|&(one, other)| Self::Inverse(one, other)));
        all.extend(roles.transitive.iter().map(|&name| Self::Transitive(name)));
        all.extend(terminology.reflexive.iter().map(|&name| Self::Reflexive(name)));
        all.extend(terminology.chains.iter().map(Self::Chain));
        all.extend(terminology.domains.iter().map(|&(role, class)| Self::Domain(role, class)));
        all.extend(terminology.ranges.iter().map(|&(role, class)| Self::Range(role, class)));
        all.extend(terminology.assertions.iter().map(|&(individual, class)| Self::Assertion(individual, class)));
        all.extend(terminology.different.iter().map(|group| Self::Different(group)));
        all.extend(further_axioms(terminology));
        all
    }

    /// Whether it is about individuals.
    pub fn is_assertion(self) -> bool {
        matches!(self, Self::Assertion(..) | Self::Different(_) | Self::Related(..) | Self::Unrelated(..))
    }

    /// Its expressions, with its names as expressions too, and the properties outside them.
    pub fn parts(self) -> (Vec<Concept>, Vec<Role>) {
        match self {
            Self::Subclass(lower, upper) => (vec![lower, upper], vec![]),
            Self::Equivalent(name, class) | Self::Assertion(name, class) | Self::Datatype(name, class) => {
                (vec![Concept::name(name), class], vec![])
            }
            Self::Disjoint(group) => (group.to_vec(), vec![]),
            Self::Subproperty(lower, upper) => (vec![], vec![lower, upper]),
            Self::Inverse(one, other) => (vec![], vec![Role::named(one), Role::named(other)]),
            Self::Transitive(name) | Self::Reflexive(name) | Self::Irreflexive(name) | Self::Asymmetric(name) => {
                (vec![], vec![Role::named(name)])
            }
            Self::Functional(role) => (vec![], vec![role]),
            Self::DisjointProperties(group) => (vec![], group.to_vec()),
            Self::Related(role, one, other) | Self::Unrelated(role, one, other) => {
                (vec![Concept::name(one), Concept::name(other)], vec![role])
            }
            Self::Chain(chain) => (vec![], [&chain.steps[..], &[chain.implies]].concat()),
            Self::Domain(role, class) | Self::Range(role, class) | Self::DataRange(role, class) => {
                (vec![class], vec![role])
            }
            Self::Different(group) => (group.iter().map(|&name| Concept::name(name)).collect(), vec![]),
        }
    }

    /// In Manchester syntax, on one line.
    pub fn text(self, store: &Store<'_>, naming: &dyn Naming) -> String {
        self.stated().text(store, naming)
    }

    /// As the table would hold it.
    fn stated(self) -> Stated {
        let having = |characteristic, name| Stated::Characteristic(characteristic, Role::named(name));
        match self {
            Self::Subclass(lower, upper) => Stated::SubClass(lower, upper),
            Self::Equivalent(name, definition) => Stated::EquivalentClasses([Concept::name(name), definition].into()),
            Self::Disjoint(group) => Stated::DisjointClasses(group.into()),
            Self::Subproperty(lower, upper) => Stated::SubProperty(lower, upper),
            Self::Inverse(one, other) if one == other => having(Characteristic::Symmetric, one),
            Self::Inverse(one, other) => Stated::InverseProperties(Role::named(one), Role::named(other)),
            Self::Transitive(name) => having(Characteristic::Transitive, name),
            Self::Reflexive(name) => having(Characteristic::Reflexive, name),
            Self::Irreflexive(name) => having(Characteristic::Irreflexive, name),
            Self::Asymmetric(name) => having(Characteristic::Asymmetric, name),
            Self::Functional(role) if role.is_inverse() => having(Characteristic::InverseFunctional, role.name()),
            Self::Functional(role) => having(Characteristic::Functional, role.name()),
            Self::Chain(chain) => Stated::Chain(chain.steps[..].into(), chain.implies),
            Self::DisjointProperties(group) => Stated::DisjointProperties(group.into()),
            Self::Domain(role, class) => Stated::Domain(role, class),
            Self::Range(role, range) | Self::DataRange(role, range) => Stated::Range(role, range),
            Self::Datatype(name, range) => Stated::DatatypeDefinition(name, range),
            Self::Assertion(individual, class) => Stated::ClassAssertion(individual, class),
            Self::Related(role, one, other) => Stated::Assertion(role, one, other),
            Self::Unrelated(role, one, other) => Stated::NegativeAssertion(role, one, other),
            Self::Different(group) => Stated::DifferentIndividuals(group.into()),
        }
    }
}
