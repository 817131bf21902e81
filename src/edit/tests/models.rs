//! Random merges in random ontologies, held against the old ontology written anew with the merged names made one.
//!
//! The two are compared by their models, so the test shares nothing with the editors but the loader.

use std::path::PathBuf;

use fastrand::Rng;

use super::random::*;
use crate::concept::{Concept, NameId, Node, Set, sorted};
use crate::edit::{Plan, edit_files};
use crate::load;
use crate::reason::Axiom;
use crate::review::decisions::Decisions;
use crate::terminology::{Kind, Labels, Terminology, TextKind};

/// Sets over 64 elements, by the number in a name's IRI.
struct Interpretation {
    classes: Vec<u64>,
    successors: Vec<Vec<u64>>,
}

impl Interpretation {
    fn random(rng: &mut Rng) -> Self {
        let mut set = |thinning: usize| (0..thinning).fold(rng.u64(..), |set, _| set & rng.u64(..));
        let classes = (0..NAMES).map(|_| set(0)).collect();
        Self { classes, successors: (0..NAMES).map(|_| (0..64).map(|_| set(4)).collect()).collect() }
    }

    fn extension(&self, terminology: &Terminology, concept: Concept) -> u64 {
        let number = |name: NameId| terminology.iri(name).rsplit('_').next().unwrap().parse::<usize>().unwrap();
        let operands = terminology.store.operands(concept).iter().map(|&part| self.extension(terminology, part));
        match terminology.store.node(concept) {
            _ if concept == Concept::TOP => !0,
            Node::Name(name) => self.classes[number(name)],
            Node::And => operands.fold(!0, |all, one| all & one),
            Node::Or => operands.fold(0, |all, one| all | one),
            Node::Some(role, filler) => {
                let (filler, successors) = (self.extension(terminology, filler), &self.successors[number(role.name())]);
                (0..64).filter(|&element| successors[element] & filler != 0).map(|element| 1 << element).sum()
            }
            other => panic!("{other:?} is not generated"),
        }
    }

    /// The elements at which some class axiom fails.
    fn violations(&self, terminology: &Terminology) -> u64 {
        let of = |concept| self.extension(terminology, concept);
        let violations = |axiom| match axiom {
            Axiom::Subclass(lower, upper) => of(lower) & !of(upper),
            Axiom::Equivalent(name, value) => of(Concept::name(name)) ^ of(value),
            Axiom::Disjoint(operands) => operands.iter().fold(!0, |all, &one| all & of(one)),
            _ => 0,
        };
        Axiom::all(terminology).into_iter().map(violations).fold(0, |all, one| all | one)
    }
}

fn property_axioms(terminology: &Terminology) -> Vec<String> {
    let id = |name: NameId| terminology.iri(name);
    let text = |axiom| match axiom {
        Axiom::Subproperty(lower, upper) if lower != upper => {
            Some(format!("{} < {}", id(lower.name()), id(upper.name())))
        }
        Axiom::Transitive(name) => Some(format!("transitive {}", id(name))),
        Axiom::Domain(role, class) => Some(format!("domain {} {}", id(role.name()), id(class.as_name()?))),
        _ => None,
    };
    sorted(Axiom::all(terminology).into_iter().filter_map(text))
}

fn texts(terminology: &Terminology, name: usize, kinds: &[TextKind]) -> Set<String> {
    let all = terminology.texts.all(terminology.names.find(&full(name)).unwrap());
    all.filter(|text| kinds.contains(&text.0)).map(|text| text.1.to_owned()).collect()
}

/// Says whether anything was reported as dropped.
fn check_random_merge(seed: u64, endings: &[&str]) -> bool {
    let (rng, folder) = (&mut Rng::with_seed(seed), tempfile::tempdir().unwrap());
    let statements = random_statements(rng, endings.len());
    let (mut places, mut inputs) = (vec![String::new(); statements.len()], Vec::<PathBuf>::new());
    let mut story = format!("seed {seed}\n");
    for (file, ending) in endings.iter().enumerate() {
        inputs.push(folder.path().join(format!("{file}.{ending}")));
        let text = write(rng, &statements, file, &inputs[file].display().to_string(), &mut places);
        std::fs::write(&inputs[file], if rng.bool() { text.replace('\n', "\r\n") } else { text.clone() }).unwrap();
        story += &text;
    }
    let read = || load::read(&inputs, &load::Options::default()).unwrap().into_terminology();
    let old = read();
    let (survivors, pairs) = random_merges(rng, &old);
    let edits = edit_files(&Plan::new(&old, &Decisions::default(), &pairs).unwrap()).unwrap();
    for file in &edits.files {
        std::fs::write(&file.path, &file.new).unwrap();
        story += &format!("---- {survivors:?}\n{}", file.text);
    }
    story += &edits.losses.join("\n");
    let merged = read();
    assert!(merged.gaps.unread.is_empty(), "{story}");

    let is_reported = |place: &String| edits.losses.iter().any(|loss| loss.starts_with(place));
    let standing =
        statements.iter().zip(&places).filter(|(_, place)| !is_reported(place)).map(|(statement, _)| statement);
    let as_one = |name: usize| format!("obo:T_{}", survivors[name]);
    let axioms: String = standing.map(|statement| in_functional(statement, &as_one, " ")).collect();
    let expected = load::read_text("expected", format!("{}{axioms})", opening())).unwrap().into_terminology();
    for interpretation in (0..60).map(|_| Interpretation::random(rng)) {
        assert_eq!(interpretation.violations(&merged), interpretation.violations(&expected), "{story}");
    }
    assert_eq!(property_axioms(&merged), property_axioms(&expected), "{story}");

    let logic: Vec<String> =
        Axiom::all(&merged).iter().map(|axiom| axiom.text(&merged.store, &Labels::plain(&merged))).collect();
    assert!(logic.iter().all(|axiom| !axiom.contains("obsolete")), "{story}");
    for (name, &survivor) in survivors.iter().enumerate() {
        assert_eq!(merged.is(merged.names.find(&full(name)).unwrap(), Kind::DEPRECATED), name != survivor, "{story}");
        let label = format!("{}name {name}", if name == survivor { "" } else { "obsolete " });
        assert_eq!(texts(&merged, name, &[TextKind::Label]), Set::from_iter([label]), "{story}");
        assert!(texts(&merged, name, &[TextKind::Definition]).len() <= 1, "{story}");
        for kinds in
            [&[TextKind::Label, TextKind::ExactSynonym][..], &[TextKind::CrossReference], &[TextKind::Definition]]
        {
            assert_eq!(texts(&merged, survivor, kinds), texts(&expected, survivor, kinds), "{story}");
        }
    }
    !edits.losses.is_empty()
}

fn check_random_merges(endings: &[&str]) {
    let seeds = seed_count(150);
    let lossy = (0..seeds).filter(|&seed| check_random_merge(seed, endings)).count() as u64;
    assert!(lossy > 0 && lossy < seeds * 2 / 3, "{lossy} of {seeds} merges left something out");
}

#[test]
fn a_merged_obo_file_means_the_old_one_with_the_names_made_one() {
    check_random_merges(&["obo"]);
}

#[test]
fn a_merged_functional_file_means_the_old_one_with_the_names_made_one() {
    check_random_merges(&["ofn"]);
}

#[test]
fn merged_modules_mean_the_old_ones_with_the_names_made_one() {
    check_random_merges(&["obo", "obo"]);
    check_random_merges(&["ofn", "ofn", "obo"]);
}
