//! Times the library on families of problems, and prints a Markdown table. See `docs/performance.md`.
//!
//! Each argument is a JSON Lines file whose records have a `problem`. With none, seeded problems are generated.

use std::hint::black_box;
use std::time::Instant;

use fastrand::Rng;
use owltwin::{Limits, Problem, Verdict};

fn expression(random: &mut Rng, depth: usize, quantifier: &str, leaves: &[&str]) -> String {
    let mut conjunct = |_| match random.u8(..2) {
        0 if depth > 0 => format!(
            "({} {quantifier} ({}))",
            ["r", "s"][random.usize(..2)],
            expression(random, depth - 1, quantifier, leaves)
        ),
        _ => leaves[random.usize(..leaves.len())].to_owned(),
    };
    (0..2).map(&mut conjunct).collect::<Vec<_>>().join(" and ")
}

fn generated(logic: &str, quantifier: &str, left_leaves: &[&str]) -> Vec<String> {
    let problem = |seed| {
        let random = &mut Rng::with_seed(seed);
        let [left, right] =
            [left_leaves, &["A", "B", "?X", "?Y"]].map(|leaves| expression(random, 3, quantifier, leaves));
        format!("logic: {logic}\ngoal: {left} EquivalentTo {right}")
    };
    (0..200).map(problem).collect()
}

/// The least of a few runs, in microseconds, from the text to the verdict with its unifier written out.
fn time(text: &str) -> (f64, bool) {
    let once = |_| {
        let start = Instant::now();
        let verdict = black_box(Problem::parse(text).unwrap().solve(Limits::default()));
        (start.elapsed().as_secs_f64() * 1e6, matches!(verdict, Verdict::Unknown(_)))
    };
    (0..5).map(once).min_by(|a, b| a.0.total_cmp(&b.0)).unwrap()
}

fn main() {
    let read = |path: String| {
        let record = |line: &str| {
            serde_json::from_str::<serde_json::Value>(line).unwrap()["problem"].as_str().unwrap().to_owned()
        };
        let problems = std::fs::read_to_string(&path).unwrap().lines().map(record).collect();
        (path.rsplit('/').next().unwrap().trim_end_matches(".jsonl").to_owned(), problems)
    };
    let mut families: Vec<(String, Vec<String>)> =
        std::env::args().skip(1).filter(|argument| argument != "--bench").map(read).collect();
    if families.is_empty() {
        let (open, ground) = (["A", "B", "?X", "?Z"], ["A", "B", "(not C)", "(r max 2)"]);
        let logics = [("fl0", "only", open), ("flreg", "only", open), ("aln", "only", ground), ("el", "some", open)];
        families.extend(
            logics.map(|(logic, quantifier, leaves)| (logic.to_owned(), generated(logic, quantifier, &leaves))),
        );
    }
    println!("| Family | Problems | Median | Slowest | Unknown |\n|---|---:|---:|---:|---:|");
    for (name, problems) in families {
        let mut times: Vec<(f64, bool)> = problems.iter().map(|text| time(text)).collect();
        times.sort_by(|a, b| a.0.total_cmp(&b.0));
        let unknown = times.iter().filter(|time| time.1).count();
        println!(
            "| {name} | {} | {:.0} µs | {:.0} µs | {unknown} |",
            times.len(),
            times[times.len() / 2].0,
            times[times.len() - 1].0
        );
    }
}
