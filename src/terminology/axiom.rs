//! The axioms of OWL 2, over interned names and expressions.

use crate::concept::{Concept, NameId, Naming, Role, Store, manchester, sorted};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Characteristic {
    Functional,
    InverseFunctional,
    Symmetric,
    Asymmetric,
    Transitive,
    Reflexive,
    Irreflexive,
}

impl Characteristic {
    const WORDS: [(Self, &str); 7] = [
        (Self::Functional, "Functional"),
        (Self::InverseFunctional, "InverseFunctional"),
        (Self::Symmetric, "Symmetric"),
        (Self::Asymmetric, "Asymmetric"),
        (Self::Transitive, "Transitive"),
        (Self::Reflexive, "Reflexive"),
        (Self::Irreflexive, "Irreflexive"),
    ];

    pub fn named(word: &str) -> Option<Self> {
        Self::WORDS.iter().find(|known| known.1 == word).map(|known| known.0)
    }

    pub fn word(self) -> &'static str {
        Self::WORDS[self as usize].1
    }
}

/// Object and data properties share their axioms, and [their kind](super::Kind) tells them apart.
///
/// A data range is an expression too, in which `Thing` is `rdfs:Literal`. Datatypes, [those with
/// facets](super::iri::faceted), [literals](super::iri::literal) and [anonymous individuals](super::iri::is_anonymous)
/// are names.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Axiom {
    SubClass(Concept, Concept),
    EquivalentClasses(Box<[Concept]>),
    DisjointClasses(Box<[Concept]>),
    DisjointUnion(Concept, Box<[Concept]>),
    SubProperty(Role, Role),
    /// Two steps or more, and what they imply.
    Chain(Box<[Role]>, Role),
    EquivalentProperties(Box<[Role]>),
    DisjointProperties(Box<[Role]>),
    InverseProperties(Role, Role),
    Domain(Role, Concept),
    Range(Role, Concept),
    Characteristic(Characteristic, Role),
    DatatypeDefinition(NameId, Concept),
    HasKey(Concept, Box<[Role]>),
    ClassAssertion(NameId, Concept),
    /// A property that is no inverse, a subject, and an individual or a literal.
    Assertion(Role, NameId, NameId),
    NegativeAssertion(Role, NameId, NameId),
    SameIndividuals(Box<[NameId]>),
    DifferentIndividuals(Box<[NameId]>),
    /// A SWRL rule, by a hash of what it says.
    Rule(u64),
    /// OBO's `intersection_of`, `union_of` or `disjoint_over` of a relation.
    BeyondOwl(Box<[Role]>),
}

/// Turns the parts of an axiom into others.
pub(crate) trait Translation {
    fn concept(&mut self, concept: Concept) -> Concept;

    fn name(&mut self, name: NameId) -> NameId;

    fn role(&mut self, role: Role) -> Role {
        Role::named(self.name(role.name())).inverted_if(role.is_inverse())
    }
}

/// Sorted and without repeats, as in the OWL API. But a pair stays a pair: what is disjoint with itself is empty.
fn set<T: Copy + Ord>(items: &[T], mut translate: impl FnMut(T) -> T) -> Box<[T]> {
    match sorted(items.iter().map(|&item| translate(item)))[..] {
        [only] if items.len() == 2 => [only, only].into(),
        ref all => all.into(),
    }
}

impl Axiom {
    /// The axiom with its parts translated, and with those whose order means nothing sorted.
    pub fn translated(&self, into: &mut impl Translation) -> Self {
        match self {
            &Self::SubClass(lower, upper) => Self::SubClass(into.concept(lower), into.concept(upper)),
            Self::EquivalentClasses(all) => Self::EquivalentClasses(set(all, |one| into.concept(one))),
            Self::DisjointClasses(all) => Self::DisjointClasses(set(all, |one| into.concept(one))),
            Self::DisjointUnion(class, all) => {
                Self::DisjointUnion(into.concept(*class), set(all, |one| into.concept(one)))
            }
            &Self::SubProperty(lower, upper) => Self::SubProperty(into.role(lower), into.role(upper)),
            Self::Chain(steps, implied) => {
                Self::Chain(steps.iter().map(|&step| into.role(step)).collect(), into.role(*implied))
            }
            Self::EquivalentProperties(all) => Self::EquivalentProperties(set(all, |one| into.role(one))),
            Self::DisjointProperties(all) => Self::DisjointProperties(set(all, |one| into.role(one))),
            &Self::InverseProperties(one, other) => {
                let (one, other) = (into.role(one), into.role(other));
                Self::InverseProperties(one.min(other), one.max(other))
            }
            &Self::Domain(role, class) => Self::Domain(into.role(role), into.concept(class)),
            &Self::Range(role, class) => Self::Range(into.role(role), into.concept(class)),
            &Self::Characteristic(which, role) => Self::Characteristic(which, into.role(role)),
            &Self::DatatypeDefinition(name, range) => Self::DatatypeDefinition(into.name(name), into.concept(range)),
            Self::HasKey(class, all) => Self::HasKey(into.concept(*class), set(all, |one| into.role(one))),
            &Self::ClassAssertion(name, class) => Self::ClassAssertion(into.name(name), into.concept(class)),
            &Self::Assertion(role, from, to) => Self::Assertion(into.role(role), into.name(from), into.name(to)),
            &Self::NegativeAssertion(role, from, to) => {
                Self::NegativeAssertion(into.role(role), into.name(from), into.name(to))
            }
            Self::SameIndividuals(all) => Self::SameIndividuals(set(all, |one| into.name(one))),
            Self::DifferentIndividuals(all) => Self::DifferentIndividuals(set(all, |one| into.name(one))),
            &Self::Rule(hash) => Self::Rule(hash),
            Self::BeyondOwl(all) => Self::BeyondOwl(set(all, |one| into.role(one))),
        }
    }

    /// Its expressions, with its other names as expressions too, and the properties outside them.
    pub fn parts(&self) -> (Vec<Concept>, Vec<Role>) {
        match self {
            &Self::SubClass(lower, upper) => (vec![lower, upper], vec![]),
            Self::EquivalentClasses(all) | Self::DisjointClasses(all) => (all.to_vec(), vec![]),
            Self::DisjointUnion(class, all) => ([&[*class], &all[..]].concat(), vec![]),
            &Self::SubProperty(one, other) | &Self::InverseProperties(one, other) => (vec![], vec![one, other]),
            Self::Chain(steps, implied) => (vec![], [&steps[..], &[*implied]].concat()),
            Self::EquivalentProperties(all) | Self::DisjointProperties(all) | Self::BeyondOwl(all) => {
                (vec![], all.to_vec())
            }
            &Self::Domain(role, class) | &Self::Range(role, class) => (vec![class], vec![role]),
            &Self::Characteristic(_, role) => (vec![], vec![role]),
            &Self::DatatypeDefinition(name, class) | &Self::ClassAssertion(name, class) => {
                (vec![Concept::name(name), class], vec![])
            }
            Self::HasKey(class, all) => (vec![*class], all.to_vec()),
            &Self::Assertion(role, from, to) | &Self::NegativeAssertion(role, from, to) => {
                (vec![Concept::name(from), Concept::name(to)], vec![role])
            }
            Self::SameIndividuals(all) | Self::DifferentIndividuals(all) => {
                (all.iter().map(|&name| Concept::name(name)).collect(), vec![])
            }
            Self::Rule(_) => (vec![], vec![]),
        }
    }

    /// In Manchester syntax, on one line.
    pub fn text(&self, store: &Store<'_>, naming: &dyn Naming) -> String {
        let (concepts, roles) = self.parts();
        let classes: Vec<String> = concepts.iter().map(|&class| manchester::text(store, naming, class)).collect();
        let properties: Vec<String> = roles.iter().map(|&role| manchester::role_text(naming, role).into()).collect();
        let between = |word: &str, list: &str, texts: &[String]| match texts {
            [one, other] => format!("{one} {word} {other}"),
            _ => format!("{list}: {}", texts.join(", ")),
        };
        match self {
            Self::SubClass(..) => classes.join(" SubClassOf "),
            Self::EquivalentClasses(_) | Self::DatatypeDefinition(..) => {
                between("EquivalentTo", "EquivalentClasses", &classes)
            }
            Self::DisjointClasses(_) => between("DisjointWith", "DisjointClasses", &classes),
            Self::DisjointUnion(..) => format!("{} DisjointUnionOf {}", classes[0], classes[1..].join(", ")),
            Self::SubProperty(..) => properties.join(" SubPropertyOf "),
            Self::Chain(steps, _) => {
                format!("{} SubPropertyOf {}", properties[..steps.len()].join(" o "), properties[steps.len()])
            }
            Self::EquivalentProperties(_) => between("EquivalentTo", "EquivalentProperties", &properties),
            Self::DisjointProperties(_) => between("DisjointWith", "DisjointProperties", &properties),
            Self::InverseProperties(..) => properties.join(" InverseOf "),
            Self::Domain(..) => format!("{} Domain {}", properties[0], classes[0]),
            &Self::Range(role, range) => {
                format!("{} Range {}", properties[0], manchester::range_text(store, naming, role, range))
            }
            Self::Characteristic(which, _) => format!("{}: {}", which.word(), properties[0]),
            Self::HasKey(..) => format!("{} HasKey {}", classes[0], properties.join(", ")),
            Self::ClassAssertion(..) => classes.join(" Type "),
            Self::Assertion(..) => classes.join(&format!(" {} ", properties[0])),
            Self::NegativeAssertion(..) => format!("not ({})", classes.join(&format!(" {} ", properties[0]))),
            Self::SameIndividuals(_) => between("SameAs", "SameIndividual", &classes),
            Self::DifferentIndividuals(_) => format!("DifferentIndividuals: {}", classes.join(", ")),
            Self::Rule(_) => "a rule".into(),
            Self::BeyondOwl(_) => format!("an axiom beyond OWL about {}", properties.join(", ")),
        }
    }
}
