//! The audit's reasoning, single questions, proofs and trials never disagree.

use super::expressive::{Expressive, Level};
use super::random::{Fragment, Generator};
use super::verdicts::Verdicts;
use super::{load, seeds};
use crate::concept::{Concept, NameId, Role, every_pair};
use crate::reason::background::classes;
use crate::reason::{Answer, Axiom, Background, Change, Claim, Effects, Effort, Entailment};
use crate::terminology::{Kind, Terminology};

fn ontology(seed: u64) -> (Expressive, Terminology) {
    let mut generator = Expressive::new(seed, Level::ALL[seed as usize % Level::ALL.len()]);
    let axioms = generator.axioms(4 + seed as usize % 9);
    let terminology = load(&generator.document(&axioms));
    (generator, terminology)
}

#[test]
fn a_question_has_the_audits_answer_and_a_proof_with_no_axiom_to_spare() {
    let mut lengths = Vec::new();
    for seed in seeds(150) {
        let terminology = ontology(seed).1;
        let background = Background::within(&terminology, Effort::default(), &());
        let (entailment, store) = (Entailment::new(&terminology, &[], Effort::default()), &terminology.store);
        let (mut claims, all) = (vec![(Claim::Inconsistent, background.is_inconsistent())], classes(&terminology));
        if !background.is_inconsistent() {
            claims.extend(
                all.iter().map(|&class| (Claim::Unsatisfiable(Concept::name(class)), background.is_empty(class))),
            );
            let pairs = every_pair(&all).filter(|pair| !background.is_empty(pair.0));
            claims.extend(pairs.map(|pair| {
                (
                    Claim::Equivalent(Concept::name(pair.0), Concept::name(pair.1)),
                    background.are_equivalent(pair.0, pair.1),
                )
            }));
        }
        for (claim, holds) in claims {
            assert_eq!(
                entailment.holds(store, claim),
                if holds { Answer::Yes } else { Answer::No },
                "seed {seed}: {claim:?}"
            );
            let Some(proof) = holds.then(|| entailment.proof(store, claim, &[]).unwrap()) else { continue };
            assert!(entailment.is_proved_by(store, claim, &proof), "seed {seed}");
            for spare in 0..proof.len() {
                assert!(
                    !entailment.is_proved_by(store, claim, &[&proof[..spare], &proof[spare + 1..]].concat()),
                    "seed {seed}"
                );
            }
            lengths.push(proof.len());
        }
    }
    assert!(lengths.len() > 100 && lengths.iter().any(|&length| length > 4), "{lengths:?}");
}

#[test]
fn a_trial_empties_what_reasoning_from_the_start_does() {
    let mut emptied = 0;
    for seed in seeds(200) {
        let (Expressive { mut random, .. }, terminology) = ontology(seed);
        let (background, all) = (Background::within(&terminology, Effort::default(), &()), classes(&terminology));
        if background.is_inconsistent() {
            continue;
        }
        let mut values: Vec<Concept> = all.iter().map(|&class| Concept::name(class)).collect();
        values.extend(terminology.superclasses.iter().map(|entry| *entry.1));
        let simple =
            |name: &NameId| terminology.is(*name, Kind::OBJECT_PROPERTY) && terminology.label(*name).starts_with('s');
        let roles: Vec<Role> = terminology.names.ids().filter(simple).map(Role::named).collect();
        let change = |number: usize| Change {
            classes: (0..number % 3)
                .map(|_| [Concept::name(*random.choice(&all).unwrap()), *random.choice(&values).unwrap()])
                .collect(),
            properties: roles.first_chunk().filter(|_| number.is_multiple_of(3)).copied().into_iter().collect(),
        };
        let changes: Vec<Change> = (0..6).map(change).collect();
        let (entailment, store) = (Entailment::new(&terminology, &[], Effort::default()), &terminology.store);
        for (change, effect) in changes.iter().zip(Effects::new(&terminology, &background, true).of(store, &changes)) {
            let axioms = [Axiom::all(&terminology), change.axioms()].concat();
            let follows = |claim| entailment.is_proved_by(store, claim, &axioms);
            assert_eq!(
                (effect.makes_inconsistent, effect.is_cut_short_beyond_el),
                (follows(Claim::Inconsistent), false),
                "seed {seed}: {change:?}"
            );
            if !effect.makes_inconsistent {
                let is_emptied = |&class: &NameId| {
                    !background.is_empty(class) && follows(Claim::Unsatisfiable(Concept::name(class)))
                };
                assert_eq!(
                    effect.emptied,
                    all.iter().copied().filter(is_emptied).collect::<Vec<_>>(),
                    "seed {seed}: {change:?}"
                );
                emptied += effect.emptied.len();
            }
        }
    }
    assert!(emptied > 100, "{emptied}");
}

/// Many in one file, since the order of the saturation's work depends on all else that it has.
#[test]
fn the_tableau_finds_nothing_more_than_the_saturation_in_el() {
    let mut empty = 0;
    for seed in seeds(4) {
        let mut generator = Generator { random: fastrand::Rng::with_seed(seed), fragment: Fragment::Plain, classes: 5 };
        let mut axioms = Vec::new();
        for copy in 0..200 {
            let mut own = generator.axioms(3 + copy % 6);
            own.push(format!("SubClassOf(ObjectSomeValuesFrom(:r1 {}) owl:Nothing)", generator.class()));
            axioms.extend(
                own.iter().map(|axiom| axiom.replace(":C", &format!(":C{copy}_")).replace(":r", &format!(":r{copy}_"))),
            );
        }
        let (quick, _) = Verdicts::ours(&load(&generator.document(&axioms)), Effort::SATURATION);
        axioms.push("SubClassOf(owl:Thing ObjectMaxCardinality(1 :unused))".into());
        assert!(quick == Verdicts::ours(&load(&generator.document(&axioms)), Effort::default()).0, "seed {seed}");
        empty += quick.empty.len();
    }
    assert!(empty > 200, "{empty}");
}

#[test]
fn a_trial_may_lead_beyond_a_saturation_that_was_enough() {
    let terminology = load(
        "Prefix: : <urn:test#> Ontology: ObjectProperty: r ObjectProperty: s
        Class: A SubClassOf: r some B  Class: B DisjointWith: C  Class: C EquivalentTo: inverse s some A",
    );
    let background = Background::within(&terminology, Effort::default(), &());
    let [a, c, r, s] = ["A", "C", "r", "s"].map(|name| terminology.find_one(name, None).unwrap());
    let change = Change { classes: Vec::new(), properties: vec![[r, s].map(Role::named)] };
    assert_eq!(Effects::new(&terminology, &background, false).of(&terminology.store, &[change])[0].emptied, [a, c]);
}

#[test]
fn a_small_budget_leaves_the_same_on_any_number_of_threads_and_says_so() {
    let mut cut_short = 0;
    for seed in seeds(12) {
        let mut generator =
            Expressive { classes: 120, simple_properties: 12, ..Expressive::new(seed, Level::Inverses) };
        let define = |number| {
            format!("EquivalentClasses(:C{number} ObjectIntersectionOf(:C{} {}))", number / 3, generator.expression(1))
        };
        let axioms: Vec<String> = (3..120).map(define).collect();
        let terminology = load(&generator.document(&axioms));
        let (whole, is_complete) = Verdicts::ours(&terminology, Effort::default());
        assert!(is_complete, "seed {seed}");
        let effort = Effort { steps: 150 << (seed % 6), ..Effort::default() };
        let [one, several] = [1, 3].map(|threads| {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            pool.install(|| {
                (
                    Verdicts::ours(&terminology, effort),
                    Background::within(&terminology, effort, &()).not_reasoned().clone(),
                )
            })
        });
        assert_eq!(one, several, "seed {seed}");
        let (found, is_complete) = one.0;
        assert!(found.follow_from(&whole) && (found == whole || !is_complete), "seed {seed}");
        cut_short += usize::from(!is_complete);
    }
    assert!(cut_short > 2, "{cut_short}");
}
