//! The axioms that can bear on a few names.
//!
//! An axiom is left out if it says nothing once every other name is taken to be empty. What remains has every proof of
//! a subsumption between expressions over those names.

use super::axiom::Axiom;
use crate::concept::{Concept, Lists, NameId, Node, Numbered, Role, Store};

pub(super) struct Modules<'m> {
    pub axioms: Vec<Axiom<'m>>,
    /// Per name, the axioms that it may bring in.
    waiting: Lists<u32>,
    /// Those that say something with no name at all.
    always: Vec<u32>,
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
        Axiom::Transitive(name) | Axiom::Reflexive(name) => visit(name),
        Axiom::Chain(chain) => {
            chain.steps.iter().for_each(|step| visit(step.name()));
            right = Some(Concept::name(chain.implies.name()));
        }
        Axiom::Domain(role, class) | Axiom::Range(role, class) => {
            visit(role.name());
            right = Some(class);
        }
        Axiom::Assertion(individual, class) => {
            visit(individual);
            right = Some(class);
        }
    }
    if let Some(right) = right.filter(|_| !left_only) {
        each_name(store, right, visit);
    }
}

fn may_have_members(store: &Store<'_>, concept: Concept, names: &Numbered<NameId>) -> bool {
    let has = |role: Role| names.contains(&role.name());
    let inside = |part: &Concept| may_have_members(store, *part, names);
    match store.node(concept) {
        Node::Bottom => false,
        Node::Name(name) => names.contains(&name),
        Node::And => store.operands(concept).iter().all(inside),
        Node::Or | Node::OneOf => store.operands(concept).iter().any(inside),
        Node::Some(role, filler) | Node::Min(1.., role, filler) | Node::Exactly(1.., role, filler) => {
            has(role) && inside(&filler)
        }
        Node::Value(role, _) | Node::HasSelf(role) => has(role),
        _ => true,
    }
}

fn says_something(store: &Store<'_>, axiom: Axiom<'_>, names: &Numbered<NameId>) -> bool {
    let inhabited = |concept: Concept| may_have_members(store, concept, names);
    match axiom {
        Axiom::Subclass(lower, _) => inhabited(lower),
        Axiom::Equivalent(name, definition) => names.contains(&name) || inhabited(definition),
        Axiom::Disjoint(group) => group.iter().filter(|&&member| inhabited(member)).nth(1).is_some(),
        Axiom::Different(group) => group.iter().filter(|&member| names.contains(member)).nth(1).is_some(),
        Axiom::Inverse(one, other) => names.contains(&one) || names.contains(&other),
        Axiom::Transitive(name) | Axiom::Assertion(name, _) => names.contains(&name),
        Axiom::Reflexive(_) => true,
        Axiom::Chain(chain) => chain.steps.iter().all(|step| names.contains(&step.name())),
        Axiom::Subproperty(role, _) | Axiom::Domain(role, _) | Axiom::Range(role, _) => names.contains(&role.name()),
    }
}

impl<'m> Modules<'m> {
    pub fn new(store: &Store<'_>, axioms: Vec<Axiom<'m>>) -> Self {
        let (mut waiting, mut always, none) = (Vec::new(), Vec::new(), Numbered::default());
        for (&axiom, number) in axioms.iter().zip(0u32..) {
            if says_something(store, axiom, &none) {
                always.push(number);
            } else {
                each_name_of(store, axiom, true, &mut |name| waiting.push((name, number)));
            }
        }
        Self { axioms, waiting: Lists::grouped(waiting.iter().copied()), always }
    }

    /// The axioms that can bear on the expressions, beside those `given`. The nearest come first.
    pub fn around(&self, store: &Store<'_>, concepts: &[Concept], given: &[Axiom<'_>]) -> Vec<Axiom<'m>> {
        let (mut names, mut taken) = (Numbered::<NameId>::default(), Numbered::<u32>::default());
        concepts.iter().for_each(|&concept| each_name(store, concept, &mut |name| _ = names.insert(name)));
        taken.extend(&self.always);
        for &axiom in given.iter().chain(self.always.iter().map(|&number| &self.axioms[number as usize])) {
            each_name_of(store, axiom, false, &mut |name| _ = names.insert(name));
        }
        let mut next = 0;
        while let Some(&name) = names.get_index(next) {
            for &number in self.waiting.get(name) {
                let axiom = self.axioms[number as usize];
                if !taken.contains(&number) && says_something(store, axiom, &names) {
                    taken.insert(number);
                    each_name_of(store, axiom, false, &mut |name| _ = names.insert(name));
                }
            }
            next += 1;
        }
        let in_order = taken.iter().skip(self.always.len()).chain(&self.always);
        in_order.map(|&number| self.axioms[number as usize]).collect()
    }
}
