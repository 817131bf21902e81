mod constructs;
mod elimination;
mod expressive;
mod finite;
mod hermit;
mod interface;
mod model;
pub(crate) mod random;
mod verdicts;

use std::collections::BTreeSet;

use fastrand::Rng;
use horned_owl::ontology::set::SetOntology;

use self::model::{Element, Model};
use self::random::{Fragment, Generator};
use super::background::classes;
use super::*;
use crate::concept::{Concept, NameId, Role, Set, Store};
use crate::terminology::Terminology;

fn seeds(count: u64) -> std::ops::Range<u64> {
    0..count * std::env::var("OWLTWIN_TEST_SCALE").map_or(1, |scale| scale.parse().unwrap())
}

fn load(text: &str) -> Terminology {
    crate::load::read_text("test", text.into()).unwrap().into_terminology()
}

fn small(seed: u64, fragment: Fragment) -> String {
    let mut generator = Generator { random: Rng::with_seed(seed), fragment, classes: 6 + seed as usize % 9 };
    let axioms = generator.axioms(6 + seed as usize % 17);
    generator.document(&axioms)
}

/// The unsatisfiable classes, and each other class with each class above it.
#[derive(Debug, Default, PartialEq)]
struct Classification {
    empty: BTreeSet<NameId>,
    below: BTreeSet<(NameId, NameId)>,
}

impl Classification {
    fn by(
        terminology: &Terminology,
        is_empty: impl Fn(NameId) -> bool,
        is_below: impl Fn(NameId, NameId) -> bool,
    ) -> Self {
        let all = classes(terminology);
        let satisfiable = all.iter().copied().filter(|&class| !is_empty(class));
        let pairs = satisfiable.flat_map(|lower| all.iter().map(move |&upper| (lower, upper)));
        Self {
            empty: all.iter().copied().filter(|&class| is_empty(class)).collect(),
            below: pairs.filter(|&(lower, upper)| lower != upper && is_below(lower, upper)).collect(),
        }
    }

    /// Through the hierarchy that the audit gets, so that the direct edges are tested too.
    fn ours(terminology: &Terminology, background: &Background) -> Self {
        let hierarchy = background.unfolding(terminology, Set::default()).tbox.classes;
        Self::by(
            terminology,
            |class| background.is_unsatisfiable(class),
            |lower, upper| hierarchy.is_below(lower, upper),
        )
    }

    /// Nothing for an inconsistent ontology.
    fn by_rustdl(terminology: &Terminology, text: &str) -> Option<Self> {
        let (ontology, _): (SetOntology<horned_owl::model::RcStr>, _) =
            horned_owl::io::ofn::reader::read(&mut text.as_bytes(), Default::default()).unwrap();
        let internal = owl_dl_core::convert::convert_ontology(&ontology).unwrap();
        let found = owl_dl_saturation::saturate(&internal);
        let id = |class: NameId| internal.vocabulary.class_id(terminology.iri(class)).unwrap();
        let all =
            Self::by(terminology, |class| found.is_unsatisfiable(id(class)), |low, up| found.contains(id(low), id(up)));
        (!found.globally_inconsistent()).then_some(all)
    }

    fn differences(&self, other: &Self, terminology: &Terminology) -> String {
        let label = |class: NameId| terminology.label(class);
        let only = |one: &Self, other: &Self| {
            let below = one.below.difference(&other.below).map(|&(low, up)| format!("{} < {}", label(low), label(up)));
            one.empty
                .difference(&other.empty)
                .map(|&class| format!("{} empty", label(class)))
                .chain(below)
                .take(5)
                .collect::<Vec<_>>()
        };
        format!("only ours: {:?}; only theirs: {:?}", only(self, other), only(other, self))
    }
}

#[test]
fn the_saturation_agrees_with_rustdl() {
    let (mut subsumptions, mut unsatisfiable) = (0, 0);
    for seed in seeds(400) {
        let text = small(seed, Fragment::Plain);
        let terminology = load(&text);
        let ours = Classification::ours(&terminology, &Background::new(&terminology, &()));
        let Some(theirs) = Classification::by_rustdl(&terminology, &text) else { continue };
        assert!(ours == theirs, "seed {seed}: {}\n{text}", ours.differences(&theirs, &terminology));
        subsumptions += ours.below.len();
        unsatisfiable += ours.empty.len();
    }
    assert!(subsumptions > 3_000 && unsatisfiable > 50, "{subsumptions} {unsatisfiable}");
}

#[test]
fn the_saturation_agrees_with_a_model_built_plainly() {
    let mut inconsistent = 0;
    for seed in seeds(600) {
        let text = small(seed, Fragment::Whole);
        let terminology = load(&text);
        let background = Background::new(&terminology, &());
        let model = Model::new(&terminology.store, &Axiom::all(&terminology), &classes(&terminology));
        let has = |class, concept| model.has(Element::Class(class), concept);
        let theirs = Classification::by(
            &terminology,
            |class| has(class, Concept::BOTTOM),
            |low, up| has(low, Concept::name(up)),
        );
        let ours = Classification::ours(&terminology, &background);
        assert!(ours == theirs, "seed {seed}: {}\n{text}", ours.differences(&theirs, &terminology));
        assert_eq!(background.is_inconsistent(), model.is_inconsistent(), "seed {seed}\n{text}");
        inconsistent += usize::from(model.is_inconsistent());
    }
    assert!(inconsistent > 0);
}

#[test]
fn threads_change_neither_the_result_nor_the_steps() {
    for seed in seeds(2) {
        let mut generator = Generator { random: Rng::with_seed(seed), fragment: Fragment::Plain, classes: 900 };
        let mut axioms = generator.axioms(1_100);
        // With dozens of these, everything would lie below everything.
        axioms.retain(|axiom| axiom.contains("Class") && !axiom.contains("Thing"));
        axioms.extend(
            ["TransitiveObjectProperty(:r1)", "SubObjectPropertyOf(ObjectPropertyChain(:r2 :r0) :r1)"]
                .map(String::from),
        );
        let terminology = load(&generator.document(&axioms));
        let [one, four] = [1, 4].map(|threads| {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            let background = pool.install(|| Background::new(&terminology, &()));
            (Classification::ours(&terminology, &background), background.saturation.steps)
        });
        assert!(one == four, "seed {seed}: {} {} {}", one.1, four.1, one.0.differences(&four.0, &terminology));
        assert!(one.0.below.len() > 500);
    }
}

#[test]
fn definitions_beside_a_deep_taxonomy_take_linear_work() {
    let level = |n: usize| {
        let next = n + 1;
        format!(
            "SubClassOf(:V{next} :V{n}) EquivalentClasses(:C{n} ObjectIntersectionOf(:V{n} ObjectSomeValuesFrom(:r :V{next})))
             SubClassOf(:P{n} ObjectSomeValuesFrom(:part :P{next}))"
        )
    };
    let steps = [150, 1_500].map(|depth| {
        let parts =
            format!("TransitiveObjectProperty(:part) EquivalentClasses(:Part ObjectSomeValuesFrom(:part :P{depth}))");
        let terminology =
            load(&format!("Prefix(:=<urn:test#>) Ontology({parts} {})", (0..depth).map(level).collect::<String>()));
        let background = Background::new(&terminology, &());
        let hierarchy = background.unfolding(&terminology, Set::default()).tbox.classes;
        let class = |name: &str| terminology.find_one(name, None).unwrap();
        let mut parents: Vec<&str> = hierarchy.parents(class("C100")).iter().map(|&up| terminology.label(up)).collect();
        parents.sort_unstable();
        assert_eq!(parents, ["C99", "V100"]);
        assert!(hierarchy.is_below(class("P0"), class("Part")) && !hierarchy.is_below(class("C99"), class("C100")));
        background.saturation.steps
    });
    assert!(steps[1] < 12 * steps[0], "{steps:?}");
}

#[test]
fn a_trial_empties_what_a_new_saturation_does() {
    let (mut emptied, mut with_camps) = (0, 0);
    for seed in seeds(300) {
        let fragment = if seed % 3 == 0 { Fragment::Whole } else { Fragment::Plain };
        let mut generator = Generator { random: Rng::with_seed(seed), fragment, classes: 14 };
        let mut axioms = generator.axioms(4 + seed as usize % 13);
        axioms.push("DisjointClasses(:C0 :C1 :C2)".into());
        let terminology = load(&generator.document(&axioms));
        let (background, all) = (Background::new(&terminology, &()), classes(&terminology));
        let mut values: Vec<Concept> = all.iter().map(|&class| Concept::name(class)).collect();
        values.extend(terminology.superclasses.iter().map(|entry| *entry.1).filter(|value| value.is_complex()));
        let role = |name| terminology.find_one(name, None).ok().map(Role::named);
        let merged = role("r1").zip(role("r2")).map(<[Role; 2]>::from);
        with_camps += usize::from(saturation::Camps::new(&background.saturation).is_some());
        let random = &mut generator.random;
        let mut equivalence = || [Concept::name(*random.choice(&all).unwrap()), *random.choice(&values).unwrap()];
        let change = |number: usize| Change {
            classes: (0..=number % 2).map(|_| equivalence()).collect(),
            properties: if number > 5 { merged.into_iter().collect() } else { Vec::new() },
        };
        let changes: Vec<Change> = (0..8).map(change).collect();
        let effects = Effects::new(&terminology, &background, true).of(&terminology.store, &changes);
        let entailment = Entailment::new(&terminology, &[], Effort::SATURATION);
        for (change, effect) in changes.iter().zip(effects) {
            let axioms = [Axiom::all(&terminology), change.axioms()].concat();
            let is_empty = |class| {
                entailment.is_proved_by(&terminology.store, Claim::Unsatisfiable(Concept::name(class)), &axioms)
            };
            let expected: Vec<NameId> =
                all.iter().copied().filter(|&class| is_empty(class) && !background.is_unsatisfiable(class)).collect();
            assert_eq!(effect.emptied, expected, "seed {seed}: {change:?}");
            emptied += expected.len();
        }
    }
    assert!(emptied > 500 && with_camps > 30, "{emptied} {with_camps}");
}

#[test]
fn a_proof_is_enough_and_has_no_axiom_to_spare() {
    let mut lengths = Vec::new();
    for seed in seeds(150) {
        let terminology = load(&small(seed, Fragment::Whole));
        let (background, store): (_, &Store<'_>) = (Background::new(&terminology, &()), &terminology.store);
        let groups = background.equivalences(&terminology).into_iter();
        let empty = background.unsatisfiable(&terminology).into_iter();
        let claims = groups.map(|group| Claim::Equivalent(Concept::name(group[0]), Concept::name(group[1])));
        for claim in claims.chain(empty.map(|empty| Claim::Unsatisfiable(Concept::name(empty.class)))) {
            let holds = |axioms: &[Axiom<'_>]| {
                let model = Model::new(store, axioms, &classes(&terminology));
                let has = |class: Concept, other| model.has(Element::Class(class.as_name().unwrap()), other);
                match claim {
                    Claim::Equivalent(one, other) => has(one, other) && has(other, one),
                    Claim::Unsatisfiable(class) => has(class, Concept::BOTTOM),
                    _ => unreachable!(),
                }
            };
            let proof = Entailment::new(&terminology, &[], Effort::SATURATION)
                .proof(store, claim, &[])
                .unwrap_or_else(|| panic!("seed {seed}"));
            assert!(holds(&proof), "seed {seed}");
            for spare in 0..proof.len() {
                assert!(!holds(&[&proof[..spare], &proof[spare + 1..]].concat()), "seed {seed}");
            }
            lengths.push(proof.len());
        }
    }
    assert!(lengths.len() > 50 && lengths.iter().any(|&length| length > 4), "{lengths:?}");
}

#[test]
fn root_causes_come_before_what_depends_on_them() {
    let terminology = load(
        "Prefix: : <urn:test#> Ontology:
         Class: Liquid DisjointWith: Solid
         Class: ASlushPump EquivalentTo: Pump and (moves some WetSlush)
         Class: WetSlush SubClassOf: ZSlush
         Class: ZSlush SubClassOf: Liquid, Solid
         Class: Gel SubClassOf: Liquid, Solid
         Class: Dry SubClassOf: moves only ZSlush",
    );
    let found = Background::new(&terminology, &()).unsatisfiable(&terminology);
    let label = |class: &NameId| terminology.label(*class);
    let listed: Vec<_> =
        found.iter().map(|empty| (label(&empty.class), empty.because_of.iter().map(label).collect())).collect();
    assert_eq!(
        listed,
        [("ZSlush", vec![]), ("Gel", vec![]), ("ASlushPump", vec!["ZSlush"]), ("WetSlush", vec!["ZSlush"])]
    );
}
