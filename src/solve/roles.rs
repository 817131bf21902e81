//! Role variables, by trying the problem's properties for each in turn.
//!
//! No other property is needed: mapping one onto a property of the problem keeps every subsumption. Matching with
//! role variables is NP-complete (Baader and Narendran), so there is no way around a search.

use super::relaxed::Relaxed;
use super::{Goal, Obstacle, Outcome, Substitution};
use crate::concept::{NameId, Reasoner, Role, Uses};

type Solver<'t, 'a> = &'t mut dyn FnMut(&mut Reasoner<'a>, &[Goal]) -> Outcome;

/// Calls `solver` on the goals under each assignment of `choices` to `variables` that may succeed.
pub(super) fn assign<'a>(
    reasoner: &mut Reasoner<'a>,
    goals: &[Goal],
    variables: &[NameId],
    choices: &[Role],
    solver: Solver<'_, 'a>,
) -> Outcome {
    let Some((&variable, others)) = variables.split_first() else { return solver(reasoner, goals) };
    if let Some(goal) = hopeless(reasoner, goals) {
        return Outcome::Unsolvable(Obstacle { source: goal.source, constant: None });
    }
    let mut best = Outcome::Unsolvable(Obstacle::default());
    for &role in choices {
        if !reasoner.descend() {
            break;
        }
        let step = Substitution { classes: Vec::new(), roles: vec![(variable, role)] };
        let narrowed = step.apply_to_goals(reasoner, goals);
        match assign(reasoner, &narrowed, others, choices, solver) {
            Outcome::Solved(mut solution) => {
                solution.roles.insert(0, (variable, role));
                return Outcome::Solved(solution);
            }
            Outcome::TooLarge => return Outcome::TooLarge,
            Outcome::Unsolvable(_) if matches!(best, Outcome::Unknown(_)) => {}
            // Each choice may fail on another constant.
            Outcome::Unsolvable(obstacle) => best = Outcome::Unsolvable(Obstacle { constant: None, ..obstacle }),
            unknown @ Outcome::Unknown(_) => best = unknown,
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
