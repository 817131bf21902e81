//! The least matchers of a pattern. With `some` there may be several, none below another.

use std::ops::ControlFlow;

use super::least;
use super::search::{self, Wishes};
use super::{Goal, Substitution, Variables};
use crate::concept::{Concept, Reasoner, Uses};

/// The matchers that no other lies below, and whether the list is whole as far as the budget went.
pub(crate) fn least_matchers(reasoner: &mut Reasoner<'_>, goals: &[Goal]) -> (Vec<Substitution>, bool) {
    let variables = Variables::of(&reasoner.store, Goal::sides(goals)).classes;
    if least::applies(reasoner, goals)
        && let Ok(least) = least::above(reasoner, goals, Substitution::constant(&variables, Concept::BOTTOM), None)
        && least.solves(reasoner, goals)
    {
        return (vec![least], true);
    }
    let mut lowest: Vec<Substitution> = Vec::new();
    let failure =
        search::each(reasoner, goals, &variables, Wishes { least: true, proper: false }, &mut |reasoner, found| {
            if !lowest.iter().any(|known| is_below(reasoner, known, &found)) {
                lowest.retain(|known| !is_below(reasoner, &found, known));
                lowest.push(found);
            }
            ControlFlow::Continue(())
        });
    // A variable that must lie strictly above something may have a value between those that the search tries.
    let open_above = goals.iter().any(|goal| goal.strict && !reasoner.store.is_ground(goal.upper));
    (lowest, !(open_above && failure.only_strictness))
}

/// A matcher that lies below `found`, and below which a short search finds no other.
pub(super) fn lowest_from(reasoner: &mut Reasoner<'_>, goals: &[Goal], mut found: Substitution) -> Substitution {
    if Goal::uses(reasoner, goals).any(Uses::CLASS_VARIABLE) {
        let variables: Vec<_> = found.classes.iter().map(|entry| entry.0).collect();
        let mut tries = 0..1000;
        search::each(reasoner, goals, &variables, Wishes { least: true, proper: false }, &mut |reasoner, other| {
            if is_below(reasoner, &other, &found) {
                found = other;
            }
            tries.next().map_or(ControlFlow::Break(()), |_| ControlFlow::Continue(()))
        });
    }
    found
}

fn is_below(reasoner: &mut Reasoner<'_>, lower: &Substitution, upper: &Substitution) -> bool {
    reasoner.spend(1)
        && lower.roles == upper.roles
        && lower.classes.iter().zip(&upper.classes).all(|(low, up)| reasoner.subsumed(low.1, up.1))
}
