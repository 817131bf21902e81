//! Two authors describe one random field. What the audit suggests is held against how the second was made from the first.

use std::collections::BTreeSet;

use fastrand::Rng;

use crate::audit::*;
use crate::concept::with_stack;
use crate::terminology::iri::local_name;

/// The restrictions of FL0, EL and ALN, with `{}` for the filler.
const LOGICS: [&[&str]; 3] = [&["only {}"], &["some {}"], &["only {}", "only (not {})"]];
const HIDDEN: usize = 6;
const GOALS: usize = 60;

fn word(seed: u64, number: usize) -> String {
    let mut random = Rng::with_seed(seed << 32 | number as u64);
    (0..9).map(|_| random.lowercase()).collect()
}

struct Field {
    text: String,
    /// Each pair of local names for one thing, sorted.
    same: BTreeSet<[String; 2]>,
    /// Those of them with unlike words.
    hidden: BTreeSet<[String; 2]>,
    /// The second author's name for an expression, and the names in that expression.
    expansion: (String, [String; 2]),
}

fn in_order(mut names: [String; 2]) -> [String; 2] {
    names.sort();
    names
}

/// Each goal has one label for both authors, and is defined through three names that have none in common.
fn field(seed: u64) -> Field {
    let (mut random, restrictions) = (Rng::with_seed(seed), LOGICS[seed as usize % LOGICS.len()]);
    let name = |author: usize, number: usize| word(seed, 2 * number + author);
    let roles = |author: usize| [0, 1, 2].map(|role| name(author, 100 + role));
    let expansion = (name(1, 200), [name(0, 201), name(0, 202)]);
    let mut text = "Prefix: a: <urn:one#> Prefix: b: <urn:other#> Ontology: ".to_owned();
    let mut same: BTreeSet<[String; 2]> =
        (0..HIDDEN).chain(100..103).map(|n| in_order([name(0, n), name(1, n)])).collect();
    let hidden = same.iter().filter(|names| !roles(0).iter().any(|role| names.contains(role))).cloned().collect();
    for goal in 0..GOALS {
        let mut fillers: Vec<usize> = (0..HIDDEN).collect();
        random.shuffle(&mut fillers);
        let (restriction, label) = (random.choice(restrictions).unwrap(), name(0, 1000 + goal));
        for (author, prefix) in ["a", "b"].into_iter().enumerate() {
            let class = |number: usize| format!("{prefix}:{}", name(author, number));
            let last = match author {
                0 => format!("(a:{} and a:{})", expansion.1[0], expansion.1[1]),
                _ => format!("b:{}", expansion.0),
            };
            let [first, second, third] = roles(author).map(|role| format!("{prefix}:{role}"));
            let rest = match goal % 4 {
                0 => format!("{second} {}", restrictions[0].replace("{}", &last)),
                _ => format!("{third} {}", restrictions[0].replace("{}", &class(fillers[2]))),
            };
            let middle = restriction.replace("{}", &class(fillers[1]));
            let own = format!("{prefix}:{}", name(0, 2000 + goal));
            text += &format!(
                "Class: {own} Class: {prefix}:{label} EquivalentTo: {own} and {} and ({first} {middle}) and ({rest}) ",
                class(fillers[0])
            );
        }
        same.extend([label, name(0, 2000 + goal)].map(|name| [name.clone(), name]));
    }
    for (role, (one, other)) in roles(0).into_iter().zip(roles(1)).enumerate() {
        let label = format!("Annotations: rdfs:label \"{}\"", name(0, 300 + role));
        text += &format!("ObjectProperty: a:{one} {label} ObjectProperty: b:{other} {label} ");
    }
    Field { text, same, hidden, expansion }
}

#[test]
fn the_renamings_between_two_authors_are_found_and_no_others() {
    for seed in 0..9 * std::env::var("OWLTWIN_TEST_SCALE").map_or(1, |scale| scale.parse().unwrap()) {
        let Field { text, same, hidden, expansion } = field(seed);
        let terminology = crate::load::read_text("test", text.clone()).unwrap().into_terminology();
        let selection = Selection { renamings_from: WORTH_A_LOOK, ..Selection::default() };
        let settings = Settings { pair_budget: DEFAULT_PAIR_BUDGET, selection, ..Settings::default() };
        let report = with_stack(|| audit(&terminology, &settings, &())).unwrap();
        let names = |entry: &Replacement| {
            in_order([&*entry.name, entry.value.trim_matches(['<', '>'])].map(|iri| local_name(iri).into()))
        };
        let is_the_expansion = |entry: &Replacement| {
            local_name(&entry.name) == expansion.0 && in_order(expansion.1.clone()).join(" and ") == entry.text
        };
        let rows: Vec<&Replacement> =
            report.renamings.iter().filter(|row| row.in_sheet).map(|row| &row.replacement).collect();
        for row in &rows {
            assert!(same.contains(&names(row)) || is_the_expansion(row), "seed {seed}: {row:?}\n{text}");
        }
        assert!(hidden.is_subset(&rows.iter().map(|row| names(row)).collect()), "seed {seed}: {rows:#?}");
        assert!(rows.iter().any(|row| is_the_expansion(row)), "seed {seed}: {rows:#?}");
        // Each goal needs every name of its definition replaced, and has nothing to spare.
        let goals = report
            .findings
            .iter()
            .filter(|finding| finding.label_a == finding.label_b && finding.substitution.len() > 2);
        assert_eq!(goals.clone().count(), GOALS, "seed {seed}");
        for goal in goals {
            assert_eq!(goal.substitution.len(), 6, "seed {seed}: {goal:?}");
            assert!(
                goal.substitution.iter().all(|entry| same.contains(&names(entry)) || is_the_expansion(entry)),
                "{goal:?}"
            );
        }
    }
}
