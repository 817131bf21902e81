//! The least matchers of a pattern. With `some` there may be several, none below another.

use std::ops::ControlFlow;

use super::least;
use super::search::{self, Wishes};
use super::{Goal, Substitution, Variables};
use crate::concept::{Concept, Reasoner};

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
            if !lowest.iter().any(|known| known.is_below(reasoner, &found)) {
                lowest.retain(|known| !found.is_below(reasoner, known));
                lowest.push(found);
            }
            ControlFlow::Continue(())
        });
    // A variable that must lie strictly above something may have a value between those that the search tries.
    let open_above = goals.iter().any(|goal| goal.strict && !reasoner.store.is_ground(goal.upper));
    (lowest, !(open_above && failure.only_strictness))
}

/// A matcher that lies below `found`, and below which there is no other, unless the budget is spent first.
pub(super) fn lowest_from(reasoner: &mut Reasoner<'_>, goals: &[Goal], mut found: Substitution) -> Substitution {
    let variables: Vec<_> = found.classes.iter().map(|entry| entry.0).collect();
    loop {
        let mut lower = None;
        let bounded = [goals, &found.as_bounds()].concat();
        search::each(reasoner, &bounded, &variables, Wishes { least: true, proper: false }, &mut |reasoner, other| {
            if found.is_below(reasoner, &other) {
                return ControlFlow::Continue(());
            }
            lower = Some(other);
            ControlFlow::Break(())
        });
        match lower {
            Some(lower) if !reasoner.exhausted() => found = lower,
            _ => return found,
        }
    }
}
