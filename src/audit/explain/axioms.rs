//! The axioms that a proof needs, found by leaving axioms out and proving it again.

use crate::audit::pair::{Proof, Value};
use crate::concept::{Budget, Concept, Lists, NameId, Naming, Numbered, Role, RoleAxioms, Store, manchester};
use crate::reason::{Form, Unfolding, flat_tbox};
use crate::solve::Substitution;
use crate::terminology::{Labels, Terminology};

#[derive(Clone, Copy)]
enum Axiom {
    Equivalent(NameId, Concept),
    Subclass(Concept, Concept),
    Subproperty(NameId, NameId),
    Inverse(NameId, NameId),
    Transitive(NameId),
}

/// A set from which no axiom can be dropped, in Manchester syntax. `store` holds the proof's expressions.
pub(super) fn needed(terminology: &Terminology, store: &Store<'static>, proof: &Proof) -> Vec<String> {
    let mut store = store.clone();
    let mut substitution = Substitution::default();
    for (name, value) in &proof.entries {
        match value {
            Value::Class(detached) => substitution.set(*name, store.attach(detached)),
            Value::Property(role) => substitution.roles.push((*name, *role)),
        }
    }
    let relevant = relevant(terminology, &store, proof, &substitution);
    let mut prover = Prover { small: Terminology { store, ..Terminology::default() }, proof, substitution };
    let needed = if prover.proves(&[]) { Vec::new() } else { prover.halve(&[], &relevant) };
    let (store, labels) = (&prover.small.store, Labels::plain(terminology));
    let text = |concept| manchester::text(store, &labels, concept);
    let line = |axiom: &Axiom| match *axiom {
        Axiom::Equivalent(name, definition) => format!("{} EquivalentTo {}", labels.written(name), text(definition)),
        Axiom::Subclass(lower, upper) => format!("{} SubClassOf {}", text(lower), text(upper)),
        Axiom::Subproperty(lower, upper) => {
            format!("{} SubPropertyOf {}", labels.written(lower), labels.written(upper))
        }
        Axiom::Inverse(one, other) => format!("{} InverseOf {}", labels.written(one), labels.written(other)),
        Axiom::Transitive(name) => format!("Transitive: {}", labels.written(name)),
    };
    crate::concept::sorted(needed.iter().map(line))
}

/// The axioms about the names that the proof mentions, and about the names that those mention in turn.
fn relevant(terminology: &Terminology, store: &Store<'_>, proof: &Proof, substitution: &Substitution) -> Vec<Axiom> {
    let mut names: Numbered<NameId> = Numbered::default();
    let mention =
        |names: &mut Numbered<NameId>, concept| store.for_each_name(concept, &mut |name| _ = names.insert(name));
    proof
        .written
        .iter()
        .chain(substitution.classes.iter().map(|entry| &entry.1))
        .for_each(|&concept| mention(&mut names, concept));
    // These can put a name above one that is mentioned, although their own subject is not.
    let flat = |concept: Concept| {
        store.depth(concept) <= 1 && store.subconcepts([concept]).iter().all(|&part| store.node(part).role().is_none())
    };
    let mut upwards: Vec<(Concept, Concept, Axiom)> =
        terminology.general.iter().map(|&(lower, upper)| (lower, upper, Axiom::Subclass(lower, upper))).collect();
    let definitions = terminology.equivalents.iter().filter(|entry| entry.1.is_complex());
    upwards.extend(
        definitions.map(|(name, &definition)| (definition, Concept::name(name), Axiom::Equivalent(name, definition))),
    );
    upwards.retain(|entry| flat(entry.0));
    let (mut axioms, mut next) = (Vec::new(), 0);
    while next < names.len() {
        while let Some(&name) = names.get_index(next) {
            for &other in terminology.equivalents.get(name) {
                axioms
                    .extend(other.as_name().is_none_or(|other| name < other).then_some(Axiom::Equivalent(name, other)));
                mention(&mut names, other);
            }
            for &upper in terminology.superclasses.get(name) {
                axioms.push(Axiom::Subclass(Concept::name(name), upper));
                mention(&mut names, upper);
            }
            next += 1;
        }
        let touched = |lower: Concept| {
            store.subconcepts([lower]).iter().any(|part| part.as_name().is_some_and(|name| names.contains(&name)))
        };
        for (_, upper, axiom) in upwards.extract_if(.., |entry| touched(entry.0)).collect::<Vec<_>>() {
            axioms.push(axiom);
            mention(&mut names, upper);
        }
    }
    let roles = &terminology.roles;
    axioms.extend(roles.below.iter().map(|&(lower, upper)| Axiom::Subproperty(lower, upper)));
    axioms.extend(roles.inverses.iter().map(|&(one, other)| Axiom::Inverse(one, other)));
    axioms.extend(roles.transitive.iter().map(|&name| Axiom::Transitive(name)));
    axioms
}

struct Prover<'p> {
    small: Terminology,
    proof: &'p Proof,
    substitution: Substitution,
}

impl Prover<'_> {
    /// The candidates that are needed beside `kept`, which alone is not enough (Junker's QuickXplain).
    fn halve(&mut self, kept: &[Axiom], candidates: &[Axiom]) -> Vec<Axiom> {
        if candidates.len() <= 1 {
            return candidates.to_vec();
        }
        let (near, far) = candidates.split_at(candidates.len() / 2);
        let with_near = [kept, near].concat();
        let from_far = if self.proves(&with_near) { Vec::new() } else { self.halve(&with_near, far) };
        let with_far = [kept, &from_far].concat();
        let from_near =
            if !from_far.is_empty() && self.proves(&with_far) { Vec::new() } else { self.halve(&with_far, near) };
        [from_near, from_far].concat()
    }

    fn proves(&mut self, axioms: &[Axiom]) -> bool {
        let (mut equivalents, mut superclasses, mut general, mut roles) =
            (Vec::new(), Vec::new(), Vec::new(), RoleAxioms::default());
        for &axiom in axioms {
            match axiom {
                Axiom::Equivalent(name, other) => equivalents.extend(
                    [(name, other)].into_iter().chain(other.as_name().map(|other| (other, Concept::name(name)))),
                ),
                Axiom::Subclass(lower, upper) => match lower.as_name() {
                    Some(name) => superclasses.push((name, upper)),
                    None => general.push((lower, upper)),
                },
                Axiom::Subproperty(lower, upper) => roles.below.push((lower, upper)),
                Axiom::Inverse(one, other) => roles.inverses.push((one, other)),
                Axiom::Transitive(name) => roles.transitive.push(name),
            }
        }
        (self.small.equivalents, self.small.superclasses, self.small.general) =
            (Lists::new(equivalents), Lists::new(superclasses), general);
        let replaced = self.proof.entries.iter().map(|entry| entry.0).collect();
        let unfolding = Unfolding::new(&self.small, flat_tbox(&self.small, &roles, &[]), replaced)
            .with_told_restrictions(&self.small);
        let (reasoner, meanings) = (&mut unfolding.reasoner(Budget::steps(20_000_000)), &unfolding.meanings);
        let mut values = self.substitution.clone();
        values.classes.iter_mut().for_each(|entry| entry.1 = meanings.closed(reasoner, entry.1));
        values.roles.iter_mut().for_each(|entry: &mut (NameId, Role)| entry.1 = reasoner.tbox.canonical_role(entry.1));
        let [lefts, rights] = self.proof.written.map(|written| {
            let forms: Vec<Form> = Form::readings(reasoner, meanings, self.proof.basis, written).collect();
            forms.iter().flat_map(|form| [values.apply(reasoner, form.open), form.folded]).collect::<Vec<Concept>>()
        });
        lefts.iter().any(|&left| rights.iter().any(|&right| reasoner.equivalent(left, right)))
    }
}
