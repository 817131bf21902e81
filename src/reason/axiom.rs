//! The logical axioms of a terminology as one list, from which a proof may take any part.

use crate::concept::{Concept, NameId, Naming, Role, Store, manchester};
use crate::terminology::{Chain, Terminology};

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
        all
    }

    /// Its expressions, with its names as expressions too, and the properties outside them.
    pub fn parts(self) -> (Vec<Concept>, Vec<Role>) {
        match self {
            Self::Subclass(lower, upper) => (vec![lower, upper], vec![]),
            Self::Equivalent(name, class) | Self::Assertion(name, class) => (vec![Concept::name(name), class], vec![]),
            Self::Disjoint(group) => (group.to_vec(), vec![]),
            Self::Subproperty(lower, upper) => (vec![], vec![lower, upper]),
            Self::Inverse(one, other) => (vec![], vec![Role::named(one), Role::named(other)]),
            Self::Transitive(name) | Self::Reflexive(name) => (vec![], vec![Role::named(name)]),
            Self::Chain(chain) => (vec![], [&chain.steps[..], &[chain.implies]].concat()),
            Self::Domain(role, class) | Self::Range(role, class) => (vec![class], vec![role]),
            Self::Different(group) => (group.iter().map(|&name| Concept::name(name)).collect(), vec![]),
        }
    }

    /// In Manchester syntax, on one line.
    pub fn text(self, store: &Store<'_>, naming: &dyn Naming) -> String {
        let class = |concept| manchester::text(store, naming, concept);
        let role = |role| manchester::role_text(naming, role).into_owned();
        let name = |name| naming.written(name).into_owned();
        match self {
            Self::Subclass(lower, upper) => format!("{} SubClassOf {}", class(lower), class(upper)),
            Self::Equivalent(defined, definition) => format!("{} EquivalentTo {}", name(defined), class(definition)),
            Self::Disjoint(&[one, other]) => format!("{} DisjointWith {}", class(one), class(other)),
            Self::Disjoint(group) => format!("DisjointClasses: {}", joined(group, class, ", ")),
            Self::Subproperty(lower, upper) => format!("{} SubPropertyOf {}", role(lower), role(upper)),
            Self::Inverse(one, other) if one == other => format!("Symmetric: {}", name(one)),
            Self::Inverse(one, other) => format!("{} InverseOf {}", name(one), name(other)),
            Self::Transitive(property) => format!("Transitive: {}", name(property)),
            Self::Reflexive(property) => format!("Reflexive: {}", name(property)),
            Self::Chain(chain) => {
                format!("{} SubPropertyOf {}", joined(&chain.steps, role, " o "), role(chain.implies))
            }
            Self::Domain(property, domain) => format!("{} Domain {}", role(property), class(domain)),
            Self::Range(property, range) => format!("{} Range {}", role(property), class(range)),
            Self::Assertion(individual, kind) => format!("{} Type {}", name(individual), class(kind)),
            Self::Different(group) => format!("DifferentIndividuals: {}", joined(group, name, ", ")),
        }
    }
}

fn joined<T: Copy>(items: &[T], text: impl Fn(T) -> String, separator: &str) -> String {
    items.iter().map(|&item| text(item)).collect::<Vec<_>>().join(separator)
}
