//! Beside HermiT, which needs Java and `ROBOT_JAR`.

use std::io::{BufRead, BufReader, Write};
use std::path::Path;
use std::process::{Command, Stdio};

use super::expressive::{Expressive, Level};
use super::verdicts::Verdicts;
use super::{load, seeds};
use crate::reason::Effort;
use crate::terminology::Terminology;

/// `None` where HermiT failed.
fn read(terminology: &Terminology, line: &str) -> Option<Verdicts> {
    let groups: Vec<Vec<&str>> = line.split('|').map(|group| group.split(' ').collect()).collect();
    let has = |group: &Vec<&str>, class| group.contains(&terminology.iri(class));
    let are_equivalent = |one, other| groups.iter().any(|group| has(group, one) && has(group, other));
    (line != "failed")
        .then(|| Verdicts::by(terminology, line == "inconsistent", |class| has(&groups[0], class), are_equivalent))
}

#[test]
#[ignore = "needs Java and ROBOT_JAR"]
fn hermit_agrees_on_every_verdict() {
    let mut java = Command::new("java");
    java.arg("-cp").arg(std::env::var("ROBOT_JAR").expect("ROBOT_JAR names robot.jar"));
    java.arg(Path::new(env!("CARGO_MANIFEST_DIR")).join("benches/peers/Hermit.java")).arg("1000");
    let mut java = java.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let (mut paths, mut answers) = (java.stdin.take().unwrap(), BufReader::new(java.stdout.take().unwrap()).lines());
    let file = tempfile::Builder::new().suffix(".ofn").tempfile().unwrap();
    let mut ask = |terminology: &Terminology, text: &str| {
        std::fs::write(file.path(), text).unwrap();
        writeln!(paths, "{}", file.path().display()).unwrap();
        read(terminology, &answers.next().unwrap().unwrap())
    };

    let (mut compared, mut beyond_el, mut undecided, mut differences) = (0, 0, Vec::new(), Vec::new());
    for seed in seeds(600) {
        let mut generator = Expressive::new(seed, Level::ALL[seed as usize % Level::ALL.len()]);
        let mut axioms = generator.axioms(4 + seed as usize % 13);
        // Whether we are complete, whether we are right, and whether the saturation was not enough.
        let mut judge = |axioms: &[String]| {
            let text = generator.document(axioms);
            let terminology = load(&text);
            let truth = ask(&terminology, &text)?;
            let [(ours, is_complete), (quick, is_quick_complete)] =
                [Effort::default(), Effort::SATURATION].map(|effort| Verdicts::ours(&terminology, effort));
            let is_right =
                |ours: &Verdicts, is_complete| if is_complete { *ours == truth } else { ours.follow_from(&truth) };
            let difference = (!is_right(&ours, is_complete) || !is_right(&quick, is_quick_complete))
                .then(|| format!("seed {seed}\n{}\nHermiT: {truth:?}\ndl: {ours:?}\nel: {quick:?}", axioms.join("\n")));
            Some((is_complete, difference, quick != truth))
        };
        let Some((is_complete, difference, is_beyond_el)) = judge(&axioms) else { continue };
        (compared, beyond_el) = (compared + 1, beyond_el + usize::from(is_beyond_el));
        undecided.extend((!is_complete).then_some(seed));
        if let Some(mut difference) = difference {
            for place in (0..axioms.len()).rev() {
                let fewer = [&axioms[..place], &axioms[place + 1..]].concat();
                if let Some((_, Some(smaller), _)) = judge(&fewer) {
                    (axioms, difference) = (fewer, smaller);
                }
            }
            differences.push(difference);
        }
    }
    drop(paths);
    java.wait().unwrap();
    println!(
        "{compared} ontologies compared, {beyond_el} with a verdict beyond the saturation; undecided: {undecided:?}"
    );
    assert!(differences.is_empty(), "{} differ:\n{}", differences.len(), differences.join("\n\n"));
    assert!(beyond_el > compared / 10 && undecided.len() <= compared / 100);
}
