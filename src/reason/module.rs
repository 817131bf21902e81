//! The axioms that can bear on a few names.
//!
//! An axiom is left out if it says nothing once every other name is taken to be empty. What remains has every proof of
//! a subsumption between expressions over those names, if the ontology is consistent. These are the ⊥-locality modules
//! of Cuenca Grau, Horrocks, Kazakov and Sattler, "Modular Reuse of Ontologies".

use std::sync::OnceLock;

use super::axiom::Axiom;
use super::coverage::built_in_properties;
use crate::concept::{Concept, Lists, NameId, Node, Numbered, Role, Store, Uses, sorted};
use crate::terminology::{Kind, Terminology};

pub(super) struct Modules<'m> {
    terminology: &'m Terminology,
    pub axioms: Vec<Axiom<'m>>,
    /// Per name, the axioms that it may bring in.
    waiting: Lists<u32>,
    /// Those that say something with no name at all.
    always: Vec<u32>,
    individuals: OnceLock<Vec<Concept>>,
}

/// Visits the classes, properties and individuals of an expression.
pub(super) fn each_name(store: &Store<'_>, concept: Concept, visit: &mut impl FnMut(NameId)) {
    let node = store.node(concept);
    if let Node::Name(name) | Node::Value(_, name) = node {
        visit(name);
    }
    node.role().into_iter().for_each(|role| visit(role.name()));
    for &part in node.filler().iter().chain(store.operands(concept)) {
        each_name(store, part, visit);
    }
}

/// With `left_only`, just the names that may make the axiom say something.
pub(super) fn each_name_of(store: &Store<'_>, axiom: Axiom<'_>, left_only: bool, visit: &mut impl FnMut(NameId)) {
    let mut right = None;
    match axiom {
        Axiom::Subclass(lower, upper) => {
            each_name(store, lower, visit);
            right = Some(upper);
        }
        Axiom::Equivalent(name, definition) => {
            visit(name);
            each_name(store, definition, visit);
        }
        Axiom::Disjoint(group) if left_only => group.iter().for_each(|&member| each_name(store, member, visit)),
        Axiom::Different(group) if left_only => group.iter().copied().for_each(&mut *visit),
        // A name that is empty is disjoint from all else, so it need not come in. Its complement would grow.
        Axiom::Disjoint(group) => {
            group.iter().filter(|member| member.is_complex()).for_each(|&member| each_name(store, member, visit));
        }
        Axiom::Different(_) => {}
        Axiom::Subproperty(lower, upper) => {
            visit(lower.name());
            right = Some(Concept::name(upper.name()));
        }
        Axiom::Inverse(one, other) => [one, other].into_iter().for_each(&mut *visit),
        Axiom::Transitive(name) | Axiom::Reflexive(name) | Axiom::Irreflexive(name) | Axiom::Asymmetric(name) => {
            visit(name)
        }
        Axiom::Functional(role) => visit(role.name()),
        Axiom::DisjointProperties(group) => group.iter().filter(|_| left_only).for_each(|role| visit(role.name())),
        Axiom::Related(_, individual, _) | Axiom::Unrelated(_, individual, _) if left_only => visit(individual),
        Axiom::Related(role, one, other) | Axiom::Unrelated(role, one, other) => {
            [role.name(), one, other].into_iter().for_each(&mut *visit)
        }
        Axiom::Chain(chain) => {
            chain.steps.iter().for_each(|step| visit(step.name()));
            right = Some(Concept::name(chain.implies.name()));
        }
        Axiom::Domain(role, class) | Axiom::Range(role, class) | Axiom::DataRange(role, class) => {
            visit(role.name());
            right = Some(class);
        }
        Axiom::Assertion(name, class) | Axiom::Datatype(name, class) => {
            visit(name);
            right = Some(class);
        }
    }
    if let Some(right) = right.filter(|_| !left_only) {
        each_name(store, right, visit);
    }
}

/// A datatype keeps its values, whatever else is taken to be empty.
fn may_have_members(terminology: &Terminology, store: &Store<'_>, concept: Concept, names: &Numbered<NameId>) -> bool {
    let has = |role: Role| names.contains(&role.name());
    let inside = |part: &Concept| may_have_members(terminology, store, *part, names);
    match store.node(concept) {
        Node::Bottom => false,
        Node::Name(name) => names.contains(&name),
        Node::And => store.operands(concept).iter().all(inside),
        Node::Or | Node::OneOf => store.operands(concept).iter().any(inside),
        Node::Some(role, filler) | Node::Min(1.., role, filler) | Node::Exactly(1.., role, filler) => {
            has(role) && (terminology.is(role.name(), Kind::DATA_PROPERTY) || inside(&filler))
        }
        Node::Value(role, _) | Node::HasSelf(role) => has(role),
        _ => true,
    }
}

fn says_something(terminology: &Terminology, store: &Store<'_>, axiom: Axiom<'_>, names: &Numbered<NameId>) -> bool {
    let inhabited = |concept: Concept| may_have_members(terminology, store, concept, names);
    match axiom {
        Axiom::Subclass(lower, _) => inhabited(lower),
        Axiom::Equivalent(name, definition) => names.contains(&name) || inhabited(definition),
        Axiom::Disjoint(group) => group.iter().filter(|&&member| inhabited(member)).nth(1).is_some(),
        Axiom::Different(group) => group.iter().filter(|&member| names.contains(member)).nth(1).is_some(),
        Axiom::Inverse(one, other) => names.contains(&one) || names.contains(&other),
        Axiom::Transitive(name)
        | Axiom::Irreflexive(name)
        | Axiom::Asymmetric(name)
        | Axiom::Assertion(name, _)
        | Axiom::Datatype(name, _)
        | Axiom::Related(_, name, _)
        | Axiom::Unrelated(_, name, _) => names.contains(&name),
        Axiom::DisjointProperties(group) => group.iter().filter(|role| names.contains(&role.name())).nth(1).is_some(),
        Axiom::Reflexive(_) => true,
        Axiom::Chain(chain) => chain.steps.iter().all(|step| names.contains(&step.name())),
        Axiom::Subproperty(role, _)
        | Axiom::Domain(role, _)
        | Axiom::Range(role, _)
        | Axiom::DataRange(role, _)
        | Axiom::Functional(role) => names.contains(&role.name()),
    }
}

/// Whether an expression has an individual, through which any assertion may come to bear on it.
pub(super) fn names_an_individual(terminology: &Terminology, store: &Store<'_>, concept: Concept) -> bool {
    let node = store.node(concept);
    if !store.uses(concept).any(Uses::OPAQUE)
        || node.role().is_some_and(|role| terminology.is(role.name(), Kind::DATA_PROPERTY))
    {
        return false;
    }
    matches!(node, Node::OneOf | Node::Value(..))
        || store.children(concept).iter().any(|&part| names_an_individual(terminology, store, part))
}

/// A module while it grows.
#[derive(Default)]
struct Growing {
    names: Numbered<NameId>,
    taken: Numbered<u32>,
    /// The names before this one have brought in their axioms.
    next: usize,
}

impl<'m> Modules<'m> {
    pub fn new(terminology: &'m Terminology, axioms: Vec<Axiom<'m>>) -> Self {
        let (mut waiting, mut always, none) = (Vec::new(), Vec::new(), Numbered::default());
        for (&axiom, number) in axioms.iter().zip(0u32..) {
            if says_something(terminology, &terminology.store, axiom, &none) {
                always.push(number);
            } else {
                each_name_of(&terminology.store, axiom, true, &mut |name| waiting.push((name, number)));
            }
        }
        Self {
            terminology,
            axioms,
            waiting: Lists::grouped(waiting.iter().copied()),
            always,
            individuals: OnceLock::new(),
        }
    }

    /// Those that an axiom may say something of. Some literals are among them.
    pub fn individuals(&self) -> &[Concept] {
        self.individuals.get_or_init(|| {
            let (store, mut found) = (&self.terminology.store, Vec::new());
            for axiom in &self.axioms {
                match *axiom {
                    Axiom::Assertion(name, _) | Axiom::Related(_, name, _) | Axiom::Unrelated(_, name, _) => {
                        found.push(Concept::name(name))
                    }
                    Axiom::Different(group) => found.extend(group.iter().map(|&name| Concept::name(name))),
                    _ => {}
                }
            }
            let enumerations = store.stored().filter(|&concept| store.node(concept) == Node::OneOf);
            sorted(found.into_iter().chain(enumerations.flat_map(|concept| store.operands(concept)).copied()))
        })
    }

    /// The axioms that can bear on the expressions, beside those `given`. The nearest come first.
    pub fn around(&self, store: &Store<'_>, concepts: &[Concept], given: &[Axiom<'_>]) -> Vec<Axiom<'m>> {
        let mut module = Growing::default();
        let mut bring_in = |name| _ = module.names.insert(name);
        concepts.iter().for_each(|&concept| each_name(store, concept, &mut bring_in));
        for &axiom in given.iter().chain(self.always.iter().map(|&number| &self.axioms[number as usize])) {
            each_name_of(store, axiom, false, &mut bring_in);
        }
        // The top property links all things, so it cannot be taken to be empty.
        let top = built_in_properties(self.terminology, "top");
        module.names.extend(&top);
        module.taken.extend(&self.always);
        self.grow(store, &mut module);

        let taken = module.taken.iter().map(|&number| &self.axioms[number as usize]).chain(given);
        let of_classes = taken.filter(|axiom| !matches!(axiom, Axiom::DataRange(..) | Axiom::Datatype(..)));
        let mut expressions = of_classes.flat_map(|axiom| axiom.parts().0).chain(concepts.iter().copied());
        if !top.is_empty() || expressions.any(|concept| names_an_individual(self.terminology, store, concept)) {
            module.names.extend(self.individuals().iter().filter_map(|individual| individual.as_name()));
            self.grow(store, &mut module);
        }
        let in_order = module.taken.iter().skip(self.always.len()).chain(&self.always);
        in_order.map(|&number| self.axioms[number as usize]).collect()
    }

    fn grow(&self, store: &Store<'_>, Growing { names, taken, next }: &mut Growing) {
        while let Some(&name) = names.get_index(*next) {
            for &number in self.waiting.get(name) {
                let axiom = self.axioms[number as usize];
                if !taken.contains(&number) && says_something(self.terminology, store, axiom, names) {
                    taken.insert(number);
                    each_name_of(store, axiom, false, &mut |name| _ = names.insert(name));
                }
            }
            *next += 1;
        }
    }
}
