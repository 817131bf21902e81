//! The axioms that a proof needs, found by leaving axioms out and proving it again.

use crate::audit::evidence::breakage::substituting;
use crate::audit::pair::Proof;
use crate::concept::{Budget, Concept, Lists, Store, sorted};
use crate::reason::{Axiom, Background, Change, Claim, Entailment, Form, minimal};
use crate::solve::Substitution;
use crate::terminology::{Labels, Terminology};

/// The steps for one structural proof from a few axioms.
const STEPS: u64 = 20_000_000;

pub(super) fn lines(terminology: &Terminology, store: &Store<'_>, axioms: &[Axiom<'_>]) -> Vec<String> {
    let (concepts, roles): (Vec<_>, Vec<_>) = axioms.iter().map(|axiom| axiom.parts()).unzip();
    let labels = Labels::distinct(terminology, store, &concepts.concat(), &roles.concat());
    sorted(axioms.iter().map(|axiom| axiom.text(store, &labels)))
}

/// A set from which no axiom can be dropped, in Manchester syntax. `store` holds the proof's expressions.
pub(super) fn needed(
    entailment: &Entailment<'_>,
    terminology: &Terminology,
    store: &Store<'static>,
    proof: &Proof,
) -> Option<Vec<String>> {
    let mut store = store.clone();
    let change = substituting(&mut store, &proof.entries);
    let (claim, given) = (Claim::Equivalent(proof.written[0], proof.written[1]), change.axioms());
    // The pair test may prove what reasoning within its effort does not.
    let enough = entailment.proof(&store, claim, &given).unwrap_or_else(|| entailment.relevant(&store, claim, &given));
    let mut prover = Prover {
        small: Terminology { store, kinds: terminology.kinds.clone(), ..Terminology::default() },
        proof,
        change,
    };
    let needed = minimal(&enough, |axioms| {
        entailment.is_proved_by(&prover.small.store, claim, &[axioms, &given].concat()) || prover.proves(axioms)
    })?;
    Some(lines(terminology, &prover.small.store, &needed))
}

/// The pair test's own reasoning, over a terminology of a few axioms.
struct Prover<'p> {
    small: Terminology,
    proof: &'p Proof,
    change: Change,
}

impl Prover<'_> {
    fn proves(&mut self, axioms: &[Axiom<'_>]) -> bool {
        self.hold(axioms);
        let replaced = self.proof.entries.iter().map(|entry| entry.0).collect();
        let unfolding = Background::new(&self.small, &()).unfolding(&self.small, replaced);
        let (reasoner, meanings) = (&mut unfolding.reasoner(Budget::steps(STEPS)), &unfolding.meanings);
        let mut values = Substitution::default();
        for &[name, value] in &self.change.classes {
            let value = meanings.closed(reasoner, value);
            name.as_name().into_iter().for_each(|name| values.set(name, value));
        }
        values.roles.extend(
            self.change.properties.iter().map(|&[name, value]| (name.name(), reasoner.tbox.canonical_role(value))),
        );
        let [lefts, rights] = self.proof.written.map(|written| {
            let forms: Vec<Form> = Form::readings(reasoner, meanings, self.proof.basis, written).collect();
            let mut readings = Vec::new();
            for form in forms {
                let folded = meanings.opened_as_written(reasoner, written);
                readings.extend([values.apply(reasoner, form.open), values.apply(reasoner, folded)]);
            }
            readings
        });
        lefts.iter().any(|&left| rights.iter().any(|&right| reasoner.equivalent(left, right)))
    }

    /// Makes these the small terminology's axioms.
    fn hold(&mut self, axioms: &[Axiom<'_>]) {
        let (store, kinds) = (std::mem::take(&mut self.small.store), std::mem::take(&mut self.small.kinds));
        let mut small = Terminology { store, kinds, ..Terminology::default() };
        let (mut equivalents, mut superclasses) = (Vec::new(), Vec::new());
        for &axiom in axioms {
            match axiom {
                Axiom::Equivalent(name, other) => {
                    equivalents.push((name, other));
                    equivalents.extend(other.as_name().map(|other| (other, Concept::name(name))));
                }
                Axiom::Subclass(lower, upper) => match lower.as_name() {
                    Some(name) => superclasses.push((name, upper)),
                    None => small.general.push((lower, upper)),
                },
                Axiom::Disjoint(group) => small.disjoint_groups.push(group.to_vec()),
                Axiom::Subproperty(lower, upper) => small.roles.below.push((lower.name(), upper.name())),
                Axiom::Inverse(one, other) => small.roles.inverses.push((one, other)),
                Axiom::Transitive(name) => small.roles.transitive.push(name),
                Axiom::Reflexive(name) => small.reflexive.push(name),
                Axiom::Chain(chain) => small.chains.push(chain.clone()),
                Axiom::Domain(role, class) => small.domains.push((role, class)),
                Axiom::Range(role, class) => small.ranges.push((role, class)),
                Axiom::Assertion(individual, class) => small.assertions.push((individual, class)),
                Axiom::Different(group) => small.different.push(group.to_vec()),
                // The pair test uses no others.
                _ => {}
            }
        }
        self.small =
            Terminology { equivalents: Lists::new(equivalents), superclasses: Lists::new(superclasses), ..small };
    }
}
