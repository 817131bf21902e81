//! Seeded property tests of the solvers against slow, independent procedures.
//!
//! `OWLTWIN_TEST_SCALE=50` runs fifty times as many cases.

mod automaton;
mod listing;
mod models;
mod ontologies;
mod plain;

use std::collections::BTreeMap;
use std::time::Duration;

use automaton::Automaton;
use fastrand::Rng;
use models::entailed;
use owltwin::{Limits, Problem, Verdict};
use plain::{Atom, Axioms, Tree, parse, substitute, subsumed, subsumed_on_short_words, text};

type Values = BTreeMap<String, Tree>;

fn seeds(count: u64) -> Vec<Rng> {
    (0..count * std::env::var("OWLTWIN_TEST_SCALE").map_or(1, |scale| scale.parse().unwrap()))
        .map(Rng::with_seed)
        .collect()
}

fn tree(random: &mut Rng, depth: usize, leaves: &[&str], roles: &[&str], restrict: fn(String, Tree) -> Atom) -> Tree {
    let atom = |random: &mut Rng| match random.bool() && depth > 0 {
        true => {
            vec![restrict(random.choice(roles).unwrap().to_string(), tree(random, depth - 1, leaves, roles, restrict))]
        }
        false => parse(random.choice(leaves).unwrap()),
    };
    (0..random.usize(1..4)).flat_map(|_| atom(random)).collect()
}

fn axioms(random: &mut Rng) -> Axioms {
    let all = [(vec!["A"], "B"), (vec!["A", "B"], "C"), (vec!["C"], "A"), (vec!["B", "C"], "A"), (vec!["B"], "C")];
    all.into_iter().filter(|_| random.u8(..4) == 0).collect()
}

fn axiom_lines(axioms: &Axioms) -> String {
    axioms.iter().map(|(body, head)| format!("axiom: {} SubClassOf {head}\n", body.join(" and "))).collect()
}

fn equation(left: Tree, right: Tree) -> Vec<(Tree, Tree)> {
    vec![(left.clone(), right.clone()), (right, left)]
}

/// The problem's text, and the solution if there is one. A solution has passed the independent test.
fn solve(logic: &str, goals: &[(Tree, Tree)], axioms: &Axioms) -> (String, Option<Values>) {
    let (problem, verdict) = attempt(logic, goals, axioms);
    (problem.clone(), verdict.unwrap_or_else(|| panic!("unknown:\n{problem}")))
}

fn attempt(logic: &str, goals: &[(Tree, Tree)], axioms: &Axioms) -> (String, Option<Option<Values>>) {
    let goal_lines = goals.iter().map(|(lower, upper)| format!("goal: {} SubClassOf {}\n", text(lower), text(upper)));
    let problem = format!("logic: {logic}\n{}{}", axiom_lines(axioms), goal_lines.collect::<String>());
    let values: Values = match Problem::parse(&problem).unwrap().solve(Limits::default()) {
        Verdict::Unifiable(unifier) => {
            unifier.iter().map(|(variable, value)| (variable.into(), parse(value))).collect()
        }
        Verdict::NotUnifiable(_) => return (problem, Some(None)),
        Verdict::Unknown(_) => return (problem, None),
    };
    assert!(
        solves(&values, goals, axioms, if logic == "flreg" { subsumed_on_short_words } else { subsumed }),
        "{problem}{values:?}"
    );
    (problem, Some(Some(values)))
}

fn solves(
    values: &Values,
    goals: &[(Tree, Tree)],
    axioms: &Axioms,
    subsumed: fn(&Tree, &Tree, &Axioms) -> bool,
) -> bool {
    goals.iter().all(|(lower, upper)| subsumed(&substitute(lower, values), &substitute(upper, values), axioms))
}

fn both_verdicts_occur(verdicts: &[bool]) {
    let solvable = verdicts.iter().filter(|&&solvable| solvable).count();
    assert!(solvable > verdicts.len() / 10 && solvable < verdicts.len() * 9 / 10, "{solvable} of {}", verdicts.len());
}

#[test]
fn shortcuts_agree_with_the_finite_and_the_looping_automaton() {
    let (mut verdicts, mut only_infinite) = (Vec::new(), 0);
    for random in &mut seeds(250) {
        let (constants, variables, axioms): (&[&str], &[&str], _) = match random.u8(..3) {
            0 => (&["A", "B", "C"], &["?X"], axioms(random)),
            1 => (&["A", "B"], &["?X", "?Y"], vec![(vec!["A"], "B")]),
            _ => (&["A"], &["?X", "?Y", "?Z"], vec![]),
        };
        let mut side =
            |depth| tree(random, depth, &[constants, variables, variables].concat(), &["r", "s"], Atom::Only);
        let goals = [(side(2), side(1)), (side(1), side(2))];
        let (finite, looping) = Automaton::new(&goals, &axioms, constants, variables).accepts();
        for (logic, expected) in [("fl0", finite), ("flreg", looping)] {
            let (problem, solution) = solve(logic, &goals, &axioms);
            assert_eq!(solution.is_some(), expected, "{problem}");
        }
        verdicts.push(finite);
        only_infinite += usize::from(looping && !finite);
    }
    both_verdicts_occur(&verdicts);
    assert!(only_infinite > 0);
}

/// A pattern, some values, and the pattern under them. The answer must lie below those values.
fn least_matcher_lies_below_a_planted_one(logic: &str, leaves: &[&str], roles: &[&str], cases: u64) {
    for random in &mut seeds(cases) {
        let axioms = axioms(random);
        let pattern = tree(random, 2, &[leaves, &["?X", "?Y", "?X"]].concat(), roles, Atom::Only);
        let planted: Values =
            ["?X", "?Y"].map(|variable| (variable.into(), tree(random, 2, leaves, roles, Atom::Only))).into();
        let mut goals = equation(substitute(&pattern, &planted), pattern);
        goals.truncate(random.usize(1..3));
        let (problem, least) = solve(logic, &goals, &axioms);
        for (variable, value) in least.unwrap_or_else(|| panic!("no matcher:\n{problem}")) {
            let subsumed = if logic == "flreg" { subsumed_on_short_words } else { subsumed };
            assert!(subsumed(&value, &planted[&variable], &axioms), "{problem}{variable} := {}", text(&value));
        }
    }
}

const ALN_LEAVES: [&str; 10] = ["A", "B", "C", "not A", "not C", "r min 1", "r min 2", "r max 1", "s max 0", "s min 1"];

#[test]
fn matchers_are_least() {
    least_matcher_lies_below_a_planted_one("fl0", &["A", "B", "C"], &["r", "s"], 400);
    least_matcher_lies_below_a_planted_one("aln", &ALN_LEAVES, &["r", "s"], 1500);
    least_matcher_lies_below_a_planted_one("flreg", &["A", "B", "C"], &["r", "s", "r*", "(r/s)+", "(r|s)", "s?"], 100);
}

#[test]
fn aln_with_side_conditions_never_refutes_a_solvable_problem() {
    let mut solved = 0;
    for random in &mut seeds(1500) {
        let (axioms, leaves) = (axioms(random), [&ALN_LEAVES[..], &["?X", "?Y"].repeat(4)].concat());
        let planted: Values = ["?X", "?Y"]
            .map(|variable| (variable.into(), tree(random, 1, &ALN_LEAVES, &["r", "s"], Atom::Only)))
            .into();
        let mut side = |depth| tree(random, depth, &leaves, &["r", "s"], Atom::Only);
        let mut goals: Vec<_> = (0..30).map(|_| (side(2), side(1))).collect();
        goals.retain(|goal| solves(&planted, std::slice::from_ref(goal), &axioms, subsumed));
        goals.push((planted["?X"].clone(), parse("?X")));
        let (problem, verdict) = attempt("aln", &goals, &axioms);
        assert_ne!(verdict, Some(None), "{problem}");
        solved += usize::from(verdict.is_some());
    }
    assert!(solved > 1400, "{solved}");
}

#[test]
fn ground_aln_goals_agree_with_the_tableau() {
    let mut verdicts = Vec::new();
    for random in &mut seeds(2000) {
        let axioms = axioms(random);
        let mut side = |depth| tree(random, depth, &ALN_LEAVES, &["r", "s"], Atom::Only);
        let (left, right) = ([side(2), side(2)].concat(), side(2));
        let expected = entailed(&left, &right, &axioms);
        let (problem, solution) = solve("aln", &[(left, right)], &axioms);
        assert_eq!(solution.is_some(), expected, "{problem}");
        verdicts.push(expected);
    }
    both_verdicts_occur(&verdicts);
}

#[test]
fn no_small_value_solves_what_aln_refutes() {
    let pool = listing::trees(3, &[&ALN_LEAVES[..], &["not B", "Nothing"]].concat(), Atom::Only);
    let mut verdicts = Vec::new();
    for random in &mut seeds(200) {
        let (axioms, leaves) = (axioms(random), [&ALN_LEAVES[..], &["?X"; 8]].concat());
        let pattern = tree(random, 2, &leaves, &["r", "s"], Atom::Only);
        // Each place gets a value of its own, so the sides are alike and yet often have no matcher.
        let vary = |atom: &Atom| {
            substitute(&vec![atom.clone()], &[("?X".into(), random.choice(&pool).unwrap().clone())].into())
        };
        let mut goals = equation(pattern.iter().flat_map(vary).collect(), pattern.clone());
        if random.bool() {
            goals.push((parse("?X"), tree(random, 1, &leaves, &["r", "s"], Atom::Only)));
        }
        let (problem, Some(solution)) = attempt("aln", &goals, &axioms) else { continue };
        if let Some(values) = &solution {
            assert!(solves(values, &goals, &axioms, entailed), "{problem}");
        } else {
            let solution =
                pool.iter().find(|&value| solves(&[("?X".into(), value.clone())].into(), &goals, &axioms, entailed));
            assert_eq!(solution, None, "{problem}");
        }
        verdicts.push(solution.is_some());
    }
    both_verdicts_occur(&verdicts);
}

fn atoms_within(tree: &Tree, found: &mut Vec<Atom>) {
    for atom in tree {
        if let Atom::Some(_, filler) = atom {
            atoms_within(filler, found);
        }
        if !found.contains(atom) && !matches!(atom, Atom::Name(name) if name.starts_with('?')) {
            found.push(atom.clone());
        }
    }
}

#[test]
fn el_agrees_with_trying_every_local_substitution() {
    let mut verdicts = Vec::new();
    for random in &mut seeds(500) {
        let axioms = axioms(random);
        let [left, right] =
            [2, 1].map(|depth| tree(random, depth, &["A", "B", "C", "?X", "?Y", "?X"], &["r", "s"], Atom::Some));
        let mut atoms = parse("A and B and C");
        atoms_within(&[left.clone(), right.clone()].concat(), &mut atoms);
        if atoms.len() > 6 {
            continue;
        }
        let goals = equation(left, right);
        let subset = |bits: usize| -> Tree {
            (0..atoms.len()).filter(|place| bits >> place & 1 == 1).map(|place| atoms[place].clone()).collect()
        };
        let exists = (0..1 << (2 * atoms.len())).any(|bits| {
            let local: Values = [("?X".into(), subset(bits)), ("?Y".into(), subset(bits >> atoms.len()))].into();
            let values: Values =
                local.iter().map(|(variable, value)| (variable.clone(), substitute(value, &local))).collect();
            values.values().all(|value| !text(value).contains('?')) && solves(&values, &goals, &axioms, subsumed)
        });
        let (problem, solution) = solve("el", &goals, &axioms);
        assert_eq!(solution.is_some(), exists, "{problem}");
        verdicts.push(exists);
    }
    both_verdicts_occur(&verdicts);
}

/// `?X` stands on the right alone, so `Thing` is as good a value as any, and the tableau decides each assignment.
#[test]
fn role_variables_agree_with_trying_every_property() {
    let mut verdicts = Vec::new();
    for random in &mut seeds(900) {
        let (logic, restrict, leaves): (_, fn(_, _) -> _, &[&str]) = match random.u8(..3) {
            0 => ("fl0", Atom::Only, &["A", "B"]),
            1 => ("aln", Atom::Only, &["A", "not A", "B", "r min 2", "s max 1", "?p max 2", "?q min 1"]),
            _ => ("el", Atom::Some, &["A", "B"]),
        };
        let (axioms, roles) = (axioms(random), ["r", "s", "r", "?p"]);
        let left = [tree(random, 2, leaves, &roles, restrict), tree(random, 2, leaves, &roles, restrict)].concat();
        let goals = [(left, tree(random, 2, &[leaves, &["?X"]].concat(), &["r", "?p", "?q"], restrict))];
        let exists = ["r", "s", "t"].iter().any(|p| {
            ["r", "s", "t"].iter().any(|q| {
                let values = [("?p".into(), parse(p)), ("?q".into(), parse(q)), ("?X".into(), Tree::new())].into();
                solves(&values, &goals, &axioms, entailed)
            })
        });
        let (problem, solution) = solve(logic, &goals, &axioms);
        assert_eq!(solution.is_some(), exists, "{problem}");
        verdicts.push(exists);
    }
    both_verdicts_occur(&verdicts);
}

#[test]
fn role_variables_in_fl0_unification_agree_with_the_automaton() {
    let mut verdicts = Vec::new();
    for random in &mut seeds(60) {
        let mut side = |depth| tree(random, depth, &["A", "?X", "?Y"], &["r", "s", "?p"], Atom::Only);
        let goals = [(side(2), side(1)), (side(1), side(2))];
        let exists = ["r", "s"].iter().any(|role| {
            let values = [("?p".into(), parse(role))].into();
            let goals = goals.clone().map(|(lower, upper)| (substitute(&lower, &values), substitute(&upper, &values)));
            Automaton::new(&goals, &vec![], &["A"], &["?X", "?Y"]).accepts().0
        });
        let (problem, solution) = solve("fl0", &goals, &vec![]);
        assert_eq!(solution.is_some(), exists, "{problem}");
        verdicts.push(exists);
    }
    both_verdicts_occur(&verdicts);
}

fn verdict(problem: &str) -> Verdict {
    Problem::parse(problem).unwrap().solve(Limits::default())
}

#[test]
fn strict_conditions_are_decided_against_a_ground_side() {
    for logic in ["fl0", "aln", "flreg", "el"] {
        let with = |bound: &str| {
            verdict(&format!("logic: {logic}\ngoal: A and B SubClassOf ?X\ngoal: ?X StrictSubClassOf {bound}"))
        };
        assert!(matches!(with("A"), Verdict::Unifiable(found) if found.get("?X") == Some("A and B")), "{logic}");
        assert!(matches!(with("A and B"), Verdict::NotUnifiable(_)), "{logic}");
    }
    assert!(
        matches!(verdict("goal: ?X StrictSubClassOf A"), Verdict::Unifiable(found) if found.get("?X") == Some("A and Fresh"))
    );
    assert!(matches!(verdict("goal: ?X StrictSubClassOf A\ngoal: ?Y SubClassOf r only ?X"), Verdict::Unifiable(_)));
    assert!(matches!(
        verdict("logic: aln\ngoal: A SubClassOf ?X\ngoal: ?X StrictSubClassOf ?Y"),
        Verdict::Unifiable(_)
    ));
    assert!(matches!(verdict("goal: ?X StrictSubClassOf ?Y\ngoal: ?Y SubClassOf ?X"), Verdict::NotUnifiable(_)));
}

#[test]
fn a_search_that_would_not_end_gives_unknown_before_any_limit() {
    for (logic, word) in [("el", "some"), ("fl0", "only")] {
        let chain = "goal: ?X SubClassOf ?Y\ngoal: ?Y SubClassOf ?Z\ngoal: ?X NotSubClassOf ?Z";
        let answer = verdict(&format!("logic: {logic}\n{chain}\ngoal: ?X SubClassOf r {word} Thing"));
        assert!(matches!(answer, Verdict::Unknown(reason) if !reason.is_limit() && !reason.is_fault()), "{logic}");
    }
}

/// Each of these holds in OWL, by a constructor or a name that the solvers do not reason about.
#[test]
fn true_goals_beyond_the_solvers_are_never_refuted_nor_their_negations_solved() {
    let subsumptions = [
        ("A and (r some Thing)", "r some (inverse r some A)"),
        ("(r min 1) and (r only (inverse r only A))", "A"),
        ("r only (inverse r only (r only A))", "r only A"),
        ("(r/inverse r/r) only A", "r only A"),
        ("A", "A or B"),
        ("A and (B or C)", "(A and B) or (A and C)"),
        ("(r some A) and (r only B)", "r some (A and B)"),
        ("(r some A) and (r some (not A))", "r min 2"),
        ("(r some A) and (r some B) and (r max 1)", "r some (A and B)"),
        ("r max 1", "r max 1 A"),
        ("not (r only A)", "r some (not A)"),
        ("A and (r Self)", "r some A"),
        ("r only {a}", "r max 1"),
        ("r value a", "r some {a, b}"),
        ("owl:topObjectProperty only A", "A"),
        ("<http://www.w3.org/2002/07/owl#bottomObjectProperty> some A", "B"),
        ("A", "<http://www.w3.org/2002/07/owl#Thing>"),
        ("p some xsd:int", "p some xsd:integer"),
    ];
    for (lower, upper) in subsumptions {
        let with = |relation: &str| verdict(&format!("goal: {lower} {relation} {upper}"));
        assert!(!matches!(with("SubClassOf"), Verdict::NotUnifiable(_)), "{lower}");
        assert!(!matches!(with("NotSubClassOf"), Verdict::Unifiable(_)), "{lower}");
        let strict = verdict(&format!("goal: ({lower}) and ({upper}) StrictSubClassOf {lower}"));
        assert!(!matches!(strict, Verdict::Unifiable(_)), "{lower}");
    }
    // Here it is a value that brings in the inverse: `?X := r only A`, and `?p := inverse r`.
    for goal in [
        "(inverse r min 1) and (inverse r only ?X) SubClassOf A",
        "A and (r some Thing) SubClassOf r some (inverse ?p some A)",
    ] {
        assert!(
            !matches!(verdict(&format!("goal: {goal}\ngoal: r only A SubClassOf ?X")), Verdict::NotUnifiable(_)),
            "{goal}"
        );
    }
    assert!(matches!(verdict("goal: inverse r some A SubClassOf inverse r some B"), Verdict::NotUnifiable(_)));
}

#[test]
fn other_axioms_of_an_owl_problem_leave_a_failure_open() {
    let with = |axiom: &str| {
        let goal = "SubClassOf(ObjectSomeValuesFrom(:r :A) ObjectSomeValuesFrom(:s :X_var))";
        verdict(&format!("Prefix(:=<urn:p#>) Ontology({goal} {axiom})"))
    };
    assert!(matches!(with(""), Verdict::NotUnifiable(_)));
    for axiom in ["SubObjectPropertyOf(:r :s)", "ReflexiveObjectProperty(:s)", "ObjectPropertyRange(:r owl:Nothing)"] {
        assert!(matches!(with(axiom), Verdict::Unknown(_)), "{axiom}");
    }
}

#[test]
fn an_inverted_role_variable_takes_a_property_in_either_direction() {
    assert!(
        matches!(verdict("goal: inverse r some A EquivalentTo inverse ?p some A"), Verdict::Unifiable(found) if found.get("?p") == Some("r"))
    );
}

/// Each variable is twice the one before, so the only solution has `2^levels` particles.
fn doubling(logic: &str, levels: usize) -> String {
    let goal = |level| format!("goal: ?X{} EquivalentTo (r only ?X{level}) and (s only ?X{level})\n", level + 1);
    format!("logic: {logic}\ngoal: ?X0 EquivalentTo A\n{}", (0..levels).map(goal).collect::<String>())
}

#[test]
fn an_exponential_unifier_is_said_to_be_too_large() {
    assert!(matches!(verdict(&doubling("aln", 60)), Verdict::Unifiable(found) if found.is_too_large()));
    assert!(matches!(verdict(&doubling("fl0", 30)), Verdict::Unifiable(found) if found.is_too_large()));
}

#[test]
fn a_limit_gives_unknown_and_never_no() {
    for logic in ["fl0", "flreg", "aln"] {
        let problem = Problem::parse(&doubling(logic, 200)).unwrap();
        for limits in [Limits::default().with_timeout(Duration::ZERO), Limits::default().with_memory(1000)] {
            assert!(matches!(problem.solve(limits), Verdict::Unknown(reason) if reason.is_limit()), "{logic}");
        }
    }
}
