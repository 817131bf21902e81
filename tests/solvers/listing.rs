//! Lists of unifiers and negative goals, against trying every substitution up to a size.

use fastrand::Rng;
use owltwin::{Limits, Problem, Unifier, Verdict};

use crate::plain::{Atom, Axioms, Tree, parse, substitute, subsumed, text};
use crate::{ALN_LEAVES, Values, axiom_lines, both_verdicts_occur, seeds, tree};

type Restrict = fn(String, Tree) -> Atom;

const NAMES: [&str; 2] = ["A", "B"];
const ROLES: [&str; 2] = ["r", "s"];
const RELATIONS: [&str; 5] = ["SubClassOf", "EquivalentTo", "NotSubClassOf", "NotEquivalentTo", "StrictSubClassOf"];

struct Case {
    logic: &'static str,
    axioms: Axioms,
    goals: Vec<(Tree, &'static str, Tree)>,
    variables: Vec<&'static str>,
}

impl Case {
    /// The last goal only gives the problem all the names that the brute force uses.
    fn text(&self) -> String {
        let goal =
            |(left, relation, right): &(Tree, &str, Tree)| format!("goal: {} {relation} {}\n", text(left), text(right));
        let word = if self.logic == "el" { "some" } else { "only" };
        format!(
            "logic: {}\n{}{}goal: {} and (r {word} A) and (s {word} B) SubClassOf Thing",
            self.logic,
            axiom_lines(&self.axioms),
            self.goals.iter().map(goal).collect::<String>(),
            self.variables.join(" and ")
        )
    }

    fn is_solved_by(&self, values: &Values) -> bool {
        self.goals.iter().all(|(left, relation, right)| {
            let (left, right) = (substitute(left, values), substitute(right, values));
            let (below, above) = (subsumed(&left, &right, &self.axioms), || subsumed(&right, &left, &self.axioms));
            match *relation {
                "SubClassOf" => below,
                "EquivalentTo" => below && above(),
                "NotSubClassOf" => !below,
                "NotEquivalentTo" => !(below && above()),
                _ => below && !above(),
            }
        })
    }

    fn are_equivalent(&self, one: &Values, other: &Values) -> bool {
        let below =
            |low: &Values, up: &Values| low.iter().all(|(name, value)| subsumed(value, &up[name], &self.axioms));
        below(one, other) && below(other, one)
    }

    /// Every solution whose values come from the pool.
    fn solutions(&self, pool: &[Tree]) -> Vec<Values> {
        let mut all = vec![Values::new()];
        for &variable in &self.variables {
            let extended = |values: &Values, value: &Tree| {
                values.clone().into_iter().chain([(variable.into(), value.clone())]).collect()
            };
            all = all.iter().flat_map(|values| pool.iter().map(move |value| extended(values, value))).collect();
        }
        all.retain(|values| self.is_solved_by(values));
        all
    }
}

fn size(tree: &Tree) -> usize {
    let atom =
        |atom: &Atom| if let Atom::Only(_, filler) | Atom::Some(_, filler) = atom { 1 + size(filler) } else { 1 };
    tree.iter().map(atom).sum::<usize>().max(1)
}

/// Every conjunction up to a size.
pub fn trees(most: usize, leaves: &[&str], restrict: Restrict) -> Vec<Tree> {
    let mut atoms: Vec<Atom> = leaves.iter().flat_map(|leaf| parse(leaf)).collect();
    if most > 1 {
        for filler in trees(most - 1, leaves, restrict) {
            atoms.extend(ROLES.map(|role| restrict(role.into(), filler.clone())));
        }
    }
    let mut all = vec![Tree::new()];
    for atom in atoms {
        let longer = all.iter().map(|tree| [&tree[..], std::slice::from_ref(&atom)].concat());
        all.extend(longer.filter(|tree| size(tree) <= most).collect::<Vec<_>>());
    }
    all
}

fn values(unifier: &Unifier) -> Values {
    unifier.iter().map(|(variable, value)| (variable.into(), parse(value))).collect()
}

/// Positive goals that often have few solutions, and some negative ones.
fn random_case(random: &mut Rng, logic: &'static str, restrict: Restrict, negative: usize) -> Case {
    let variables = ["?X", "?Y"][..random.usize(1..3)].to_vec();
    let axioms = if random.u8(..4) == 0 { vec![(vec!["A"], "B")] } else { vec![] };
    let leaves = [&NAMES[..], &variables, &variables].concat();
    let pattern = tree(random, 1, &leaves, &ROLES, restrict);
    let planted: Values =
        variables.iter().map(|&name| (name.into(), tree(random, 1, &NAMES, &ROLES, restrict))).collect();
    let mut goals = vec![match random.u8(..3) {
        0 => (tree(random, 2, &leaves, &ROLES, restrict), RELATIONS[random.usize(..2)], pattern),
        _ => (substitute(&pattern, &planted), RELATIONS[random.usize(..2)], pattern),
    }];
    for (variable, value) in planted {
        if random.bool() {
            goals.push((value, "SubClassOf", parse(&variable)));
        }
    }
    for _ in 0..negative {
        let other: &[&str] = if random.u8(..4) == 0 { &leaves } else { &NAMES };
        let mut sides = [tree(random, 1, &variables, &ROLES, restrict), tree(random, 1, other, &ROLES, restrict)];
        sides.iter_mut().for_each(|side| side.truncate(random.usize(1..3)));
        random.shuffle(&mut sides);
        let [left, right] = sides;
        goals.push((left, RELATIONS[random.usize(2..5)], right));
    }
    Case { logic, axioms, goals, variables }
}

const LOGICS: [(&str, Restrict); 2] = [("el", Atom::Some), ("fl0", Atom::Only)];

/// Checks each claim of the list, and says whether it is complete.
fn list_holds(case: &Case, most: usize, pool: &[Tree]) -> bool {
    let problem = case.text();
    let unifiers = Problem::parse(&problem).unwrap().unifiers(most, Limits::default());
    let listed: Vec<Values> = unifiers.iter().map(values).collect();
    let total = |values: &Values| values.values().map(size).sum::<usize>();
    assert!(listed.len() <= most && (case.logic == "aln" || listed.is_sorted_by_key(total)), "{problem}\n{listed:?}");
    for (place, one) in listed.iter().enumerate() {
        assert!(case.is_solved_by(one), "{problem}\n{one:?}");
        assert!(!listed[..place].iter().any(|other| case.are_equivalent(one, other)), "{problem}\n{one:?}");
    }
    for solution in case.solutions(pool) {
        if !listed.iter().any(|known| case.are_equivalent(known, &solution)) {
            assert!(!unifiers.is_complete(), "{problem}\nmisses {solution:?}");
            let is_smaller = listed.last().is_none_or(|last| total(&solution) < total(last));
            assert!(!(unifiers.are_smallest() && is_smaller), "{problem}\npasses over {solution:?}");
        }
    }
    let is_positive = case.goals.iter().all(|goal| RELATIONS[..2].contains(&goal.1));
    assert!(case.logic == "aln" || !is_positive || listed.len() == most || unifiers.is_complete(), "{problem}");
    unifiers.is_complete() && !listed.is_empty()
}

#[test]
fn lists_agree_with_trying_every_small_substitution() {
    for (logic, restrict) in LOGICS {
        let pools = [trees(5, &NAMES, restrict), trees(3, &NAMES, restrict)];
        let mut complete = Vec::new();
        for random in &mut seeds(150) {
            let negative = random.usize(..2);
            let case = random_case(random, logic, restrict, negative);
            complete.push(list_holds(&case, random.usize(1..12), &pools[case.variables.len() - 1]));
        }
        both_verdicts_occur(&complete);
    }
}

#[test]
fn lists_hold_modulo_conjunctive_axioms() {
    for (logic, restrict) in LOGICS {
        let pool = trees(2, &["A", "B", "C"], restrict);
        for random in &mut seeds(60) {
            let mut case = random_case(random, logic, restrict, 0);
            case.axioms = vec![(vec!["A", "C"], "B"), (vec!["B", "C"], "A")][..random.usize(1..3)].to_vec();
            case.goals.extend(case.variables.iter().map(|name| (parse("A and C"), "SubClassOf", parse(name))));
            list_holds(&case, 100, &pool);
        }
    }
}

#[test]
fn aln_lists_agree_with_trying_every_small_substitution() {
    let pool = trees(2, &[&ALN_LEAVES[..], &["r max 2", "r min 3", "Nothing"]].concat(), Atom::Only);
    let mut complete = Vec::new();
    for random in &mut seeds(100) {
        let pattern = tree(random, 1, &["A", "not B", "r min 2", "?X", "?X"], &ROLES, Atom::Only);
        let planted = [("?X".into(), tree(random, 1, &ALN_LEAVES, &ROLES, Atom::Only))].into();
        let mut goals = vec![(substitute(&pattern, &planted), RELATIONS[random.usize(..2)], pattern)];
        if random.bool() {
            goals.push((parse("?X"), RELATIONS[random.usize(2..5)], parse(random.choice(ALN_LEAVES).unwrap())));
        }
        complete.push(list_holds(&Case { logic: "aln", axioms: vec![], goals, variables: vec!["?X"] }, 20, &pool));
    }
    both_verdicts_occur(&complete);
}

#[test]
fn negative_goals_agree_with_trying_every_small_substitution() {
    for (logic, restrict) in LOGICS {
        let pools = [trees(4, &["A", "B", "New"], restrict), trees(2, &["A", "B", "New", "Newer"], restrict)];
        let mut verdicts = Vec::new();
        for random in &mut seeds(300) {
            let negative = random.usize(1..4);
            let case = random_case(random, logic, restrict, negative);
            let problem = case.text();
            let verdict = Problem::parse(&problem).unwrap().solve(Limits::default());
            if let Verdict::Unifiable(unifier) = &verdict {
                assert!(case.is_solved_by(&values(unifier)), "{problem}\n{unifier:?}");
            } else {
                assert_eq!(case.solutions(&pools[case.variables.len() - 1]).first(), None, "{problem}\n{verdict:?}");
            }
            if matches!(verdict, Verdict::Unknown(_)) {
                let is_two_sided =
                    |goal: &(Tree, &str, Tree)| text(&goal.0).contains('?') && text(&goal.2).contains('?');
                let mut negative = case.goals.iter().filter(|goal| RELATIONS[2..].contains(&goal.1));
                assert!(logic != "el" || negative.any(is_two_sided), "dismatching is decided:\n{problem}");
            } else {
                verdicts.push(matches!(verdict, Verdict::Unifiable(_)));
            }
        }
        assert!(verdicts.len() > seeds(300).len() * 9 / 10, "{}", verdicts.len());
        both_verdicts_occur(&verdicts);
    }
}

#[test]
fn a_list_covers_the_assignments_of_role_variables() {
    let problem =
        Problem::parse("goal: (r some A) and (s some B) SubClassOf ?p some ?X\ngoal: ?X NotEquivalentTo Thing");
    let unifiers = problem.unwrap().unifiers(5, Limits::default());
    let listed: Vec<_> =
        unifiers.iter().map(|unifier| [unifier.get("?p").unwrap(), unifier.get("?X").unwrap()]).collect();
    assert_eq!(listed, [["r", "A"], ["s", "B"]]);
    assert!(unifiers.is_complete());
}

#[test]
fn a_solution_that_needs_a_new_name_is_listed_alone() {
    let unifiers = Problem::parse("goal: A NotSubClassOf ?X").unwrap().unifiers(5, Limits::default());
    assert_eq!(unifiers.iter().map(|unifier| unifier.get("?X")).collect::<Vec<_>>(), [Some("Fresh")]);
    assert!(!unifiers.is_complete());
}
