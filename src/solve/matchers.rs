//! The least matchers of a pattern. With `some` there may be several, none below another.

use std::ops::ControlFlow;

use super::least;
use super::search::{self, Wishes};
use super::{Goal, Substitution, Variables};
use crate::concept::{Concept, NameId, Reasoner, Set, Uses};

/// The matchers that no other lies below, and whether the list is whole as far as the budget went.
pub(crate) fn least_matchers(reasoner: &mut Reasoner<'_>, goals: &[Goal]) -> (Vec<Substitution>, bool) {
    let variables = Variables::of(&reasoner.store, Goal::sides(goals)).classes;
    if least::applies(reasoner, goals)
        && let Ok(least) = least::above(reasoner, goals, Substitution::constant(&variables, Concept::BOTTOM), None)
        && least.solves(reasoner, goals)
    {
        return (vec![least], true);
    }
    let mut lowest = Lowest::default();
    let failure =
        search::each(reasoner, goals, &variables, Wishes { least: true, proper: false }, &mut |reasoner, found| {
            lowest.offer(reasoner, found);
            ControlFlow::Continue(())
        });
    // A variable that must lie strictly above something may have a value between those that the search tries.
    let open_above = goals.iter().any(|goal| goal.strict && !reasoner.store.is_ground(goal.upper));
    (lowest.matchers, !(open_above && failure.only_strictness))
}

/// Matchers of which none lies below another.
///
/// A value lies below another only if it implies each of that one's names. This spares most comparisons where a class
/// has thousands of unrelated matchers, as it has on a transitive property.
#[derive(Default)]
struct Lowest {
    matchers: Vec<Substitution>,
    /// Each variable with each name that its value implies in any of them.
    implied: Set<(NameId, NameId)>,
    /// For each of them, a name that a variable's value has.
    keys: Set<(NameId, NameId)>,
    /// Whether names say too little of one of them.
    has_unnamed: bool,
}

impl Lowest {
    fn offer(&mut self, reasoner: &mut Reasoner<'_>, found: Substitution) {
        let (classes, mut own) = (&reasoner.tbox.classes, Vec::new());
        for &(variable, value) in &found.classes {
            let names = reasoner.store.atoms(&value).iter().filter_map(|atom| atom.as_name());
            own.extend(names.map(|name| (variable, classes.representative(name))));
            self.has_unnamed |= value == Concept::BOTTOM || reasoner.store.uses(value).any(Uses::PATH);
        }
        self.has_unnamed |= own.is_empty();
        let fresh = own.iter().find(|name| !self.implied.contains(name));
        if (self.has_unnamed || fresh.is_none()) && self.matchers.iter().any(|known| known.is_below(reasoner, &found)) {
            return;
        }
        let mut implied = Vec::new();
        for &(variable, value) in &found.classes {
            let above = classes.ancestors(reasoner.saturated_names(value));
            implied.extend(above.into_iter().map(|name| (variable, name)));
        }
        if self.has_unnamed || implied.iter().any(|name| self.keys.contains(name)) {
            self.matchers.retain(|known| !found.is_below(reasoner, known));
        }
        self.keys.extend(fresh.or(own.first()));
        self.implied.extend(implied);
        self.matchers.push(found);
    }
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
