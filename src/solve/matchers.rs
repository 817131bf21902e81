//! The least matchers of a pattern. With `some` there may be several, none below another.

use std::ops::ControlFlow;

use super::least;
use super::search::{self, Wishes};
use super::{Goal, Substitution, Variables};
use crate::concept::{Concept, Reasoner, Uses};

/// The matchers that no other lies below. The list is whole unless the budget ran out.
pub(crate) fn least_matchers(reasoner: &mut Reasoner<'_>, goals: &[Goal]) -> Vec<Substitution> {
    let variables = Variables::of(&reasoner.store, Goal::sides(goals)).classes;
    if least::applies(reasoner, goals)
        && let Ok(least) = least::above(reasoner, goals, Substitution::constant(&variables, Concept::BOTTOM), None)
        && least.solves(reasoner, goals)
    {
        return vec![least];
    }
    let mut lowest: Vec<Substitution> = Vec::new();
    search::each(reasoner, goals, &variables, Wishes { least: true, proper: false }, &mut |reasoner, found| {
        if !lowest.iter().any(|known| is_below(reasoner, known, &found)) {
            lowest.retain(|known| !is_below(reasoner, &found, known));
            lowest.push(found);
        }
        ControlFlow::Continue(())
    });
    lowest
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
