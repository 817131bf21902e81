//! Damages good inputs at random. Each parser must answer with a result or an error, and what follows must not panic.
//!
//! `OWLTWIN_TEST_SCALE=1000` makes it a long fuzzing run.

use std::fs;
use std::panic::{RefUnwindSafe, catch_unwind};
use std::time::Duration;

use fastrand::Rng;

use crate::concept::with_stack;
use crate::review::baseline;
use crate::review::decisions;
use crate::{Limits, Ontology, Pattern, Problem, audit, load, text_file};

const SPLINTERS: [&str; 28] = [
    "(",
    ")",
    "\"",
    "'",
    "<",
    ">",
    "\\",
    "\n",
    "{",
    "}",
    "[",
    "]",
    "^",
    "!",
    "#",
    ":",
    "&",
    ";",
    ",",
    "é",
    "\u{1F989}",
    " and ",
    "?X",
    "*",
    "\0",
    "99999999999",
    "<!--",
    "_:",
];

fn mutated(random: &mut Rng, original: &[u8]) -> String {
    let mut bytes = original.to_vec();
    for _ in 0..random.usize(1..4) {
        let [here, there] = [0; 2].map(|_| random.usize(..=bytes.len()));
        let (here, there) =
            (here..(here + random.usize(..12)).min(bytes.len()), there..(there + random.usize(..80)).min(bytes.len()));
        match random.u8(..6) {
            0 => bytes.truncate(here.start),
            1 => drop(bytes.drain(here)),
            2 => drop(bytes.splice(here, bytes[there].to_vec())),
            3 => bytes.insert(here.start, random.u8(..)),
            _ => drop(bytes.splice(here.start..here.start, random.choice(SPLINTERS).unwrap().bytes())),
        }
    }
    text_file::decode(bytes)
}

/// `read` says whether it accepted the text.
fn survives(samples: &[Vec<u8>], rounds: u64, read: impl Fn(&str) -> bool + RefUnwindSafe) {
    let rounds = rounds * std::env::var("OWLTWIN_TEST_SCALE").map_or(1, |scale| scale.parse().unwrap());
    let accepted = |&seed: &u64| {
        let text = mutated(&mut Rng::with_seed(seed), &samples[seed as usize % samples.len()]);
        catch_unwind(|| read(&text)).unwrap_or_else(|_| panic!("seed {seed} panics:\n{text}"))
    };
    let accepted = with_stack(|| (0..rounds).filter(accepted).count() as u64);
    assert!(accepted > rounds / 50 && accepted < rounds, "{accepted} of {rounds} were accepted");
}

fn files_in(folders: &[&str]) -> Vec<Vec<u8>> {
    let paths = folders.iter().flat_map(|folder| fs::read_dir(folder).unwrap()).map(|entry| entry.unwrap().path());
    crate::concept::sorted(paths)
        .iter()
        .filter(|path| path.extension().is_some_and(|ending| ending != "expected"))
        .map(|path| fs::read(path).unwrap())
        .collect()
}

#[test]
fn damaged_ontologies() {
    survives(&files_in(&["tests/loading", "tests/syntaxes", "ontologies/plant"]), 3000, |text| {
        let settings = audit::Settings { pair_budget: 10_000, ..Default::default() };
        load::read_text("sample", text.into())
            .map(|read| audit::audit(&read.into_terminology(), &settings, &()).unwrap())
            .is_ok()
    });
}

#[test]
fn damaged_problems() {
    let samples = [
        "logic: fl0\naxiom: A and C SubClassOf B # why\ngoal: (r only ?X) and A EquivalentTo ?Y and (?p only (s only 'an A'))\n",
        "goal: ((r/s*|())+ only ?X) and (owl:bottomObjectProperty only B) SubClassOf r? only (A and ?Y)\n",
        "logic: aln\ngoal: (not A) and (r min 2) and (s only Nothing) EquivalentTo ?X and (s max 1)\ngoal: ?X StrictSubClassOf Thing\n",
        "goal: r some (?X or {a, b}) and inverse s value \"1\"^^xsd:int EquivalentTo r exactly 1 <urn:A> and s Self\n",
    ];
    let limits = Limits::default().with_timeout(Duration::from_millis(200));
    survives(&samples.map(Vec::from), 10_000, |text| Problem::parse(text).map(|problem| problem.solve(limits)).is_ok());
}

#[test]
fn damaged_patterns() {
    let plant = std::panic::AssertUnwindSafe(Ontology::load(["ontologies/plant"]).unwrap());
    let samples = ["vessel and (?p some (?X or glass))", "(holds only ?X) and ('has outlet' max 1) and ?Y"];
    survives(&samples.map(Vec::from), 1000, |text| Pattern::new(text).find_in(&plant, Limits::default()).is_ok());
}

#[test]
fn damaged_reviews_and_baselines() {
    survives(&files_in(&["tests/stored/1"]), 3000, |text| {
        let mut all = decisions::Decisions::default();
        let reviewed =
            decisions::parse(text, "sample").is_ok_and(|rows| rows.is_some_and(|rows| all.add(rows).is_ok()));
        all.accepted().iter().for_each(|accepted| _ = load::read_text("sample", format!("Ontology({})", accepted.0)));
        reviewed | baseline::parse(text).is_ok()
    });
}
