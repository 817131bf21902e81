//! Role variables, by trying the problem's properties for each in turn.
//!
//! For positive goals no other property is needed: mapping one onto a property of the problem keeps every subsumption.
//! Matching with role variables is NP-complete even in FL0, and this is the guess of that proof (Baader and Narendran,
//! Theorem 17).

use super::relaxed::Relaxed;
use super::{Doubt, Goal, Obstacle, Outcome, Substitution};
use crate::concept::{NameId, Reasoner, Role, Uses};

/// Takes the goals under an assignment, and the assignment.
type Solver<'t, 'a> = &'t mut dyn FnMut(&mut Reasoner<'a>, &[Goal], &Substitution) -> Outcome;

/// Calls `solver` under each assignment of `choices` to `variables` that may succeed, until it has a solution.
pub(super) fn assign<'a>(
    reasoner: &mut Reasoner<'a>,
    goals: &[Goal],
    variables: &[NameId],
    choices: &[Role],
    solver: Solver<'_, 'a>,
) -> Outcome {
    extend(reasoner, goals, variables, choices, &mut Substitution::default(), solver)
}

fn extend<'a>(
    reasoner: &mut Reasoner<'a>,
    goals: &[Goal],
    variables: &[NameId],
    choices: &[Role],
    chosen: &mut Substitution,
    solver: Solver<'_, 'a>,
) -> Outcome {
    let Some(&variable) = variables.get(chosen.roles.len()) else {
        return match solver(reasoner, goals, chosen) {
            Outcome::Solved(solution) => Outcome::Solved(Substitution { roles: chosen.roles.clone(), ..solution }),
            outcome => outcome,
        };
    };
    if let Some(goal) = hopeless(reasoner, goals) {
        return Outcome::Unsolvable(Obstacle { source: goal.source, constant: None });
    }
    let mut best = Outcome::Unsolvable(Obstacle::default());
    for &role in choices {
        if !reasoner.descend() {
            break;
        }
        chosen.roles.push((variable, role));
        let narrowed = chosen.apply_to_goals(reasoner, goals);
        let outcome = extend(reasoner, &narrowed, variables, choices, chosen, solver);
        chosen.roles.pop();
        match outcome {
            Outcome::Solved(_) | Outcome::TooLarge | Outcome::Unknown(Doubt::Fault) => return outcome,
            Outcome::Unsolvable(_) if matches!(best, Outcome::Unknown(_)) => {}
            // Each choice may fail on another constant.
            Outcome::Unsolvable(obstacle) => best = Outcome::Unsolvable(Obstacle { constant: None, ..obstacle }),
            Outcome::Unknown(_) => best = outcome,
        }
    }
    best
}

/// A goal that fails whatever the remaining variables stand for.
fn hopeless<'g>(reasoner: &mut Reasoner<'_>, goals: &'g [Goal]) -> Option<&'g Goal> {
    let uses = Goal::uses(reasoner, goals);
    let no_clashes = uses.within(Uses::FL0) || uses.within(Uses::EL);
    let mut relaxed = Relaxed::default();
    goals.iter().find(|goal| {
        (no_clashes || (uses.within(Uses::ALN) && reasoner.store.is_ground(goal.lower)))
            && !relaxed.below(reasoner, goal.lower, goal.upper)
    })
}
