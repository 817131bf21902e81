//! Unifiers that can stand as definitions: no variable becomes `Thing` or `Nothing`.

use std::ops::ControlFlow;

use super::minimise::minimise;
use super::search::{self, Wishes};
use super::substitution::constant_roles;
use super::{Doubt, Goal, Obstacle, Outcome, Substitution, Variables, least, shortcuts};
use crate::concept::{Concept, NameId, Node, Parts, Reasoner, Role, Uses};

/// A proper unifier of two normal forms.
///
/// `Unsolvable` is a proof for FL0, for EL and for ALN matching. Elsewhere it says that the search found nothing.
pub(crate) fn proper_unifier(reasoner: &mut Reasoner<'_>, left: Concept, right: Concept) -> Outcome {
    let goals = Goal::equation(left, right);
    let variables = Variables::of(&reasoner.store, [left, right]).classes;
    let outcome = match find(reasoner, &goals, &variables) {
        Outcome::Solved(found) => Outcome::Solved(minimise(reasoner, &goals, found, &variables, true)),
        other => other,
    };
    outcome.unless_exhausted(reasoner)
}

/// Visits proper unifiers of two normal forms, smallest first and no two equivalent. They include [`proper_unifier`]'s.
///
/// They are those that offer a choice: each local unifier, its shortest form, and its form with the least values.
/// All are collected before the first visit, and some may be missing if the budget is spent by then.
pub(crate) fn each_proper_unifier<'a>(
    reasoner: &mut Reasoner<'a>,
    left: Concept,
    right: Concept,
    visit: &mut dyn FnMut(&mut Reasoner<'a>, Substitution) -> ControlFlow<()>,
) {
    let Outcome::Solved(first) = proper_unifier(reasoner, left, right) else { return };
    let goals = Goal::equation(left, right);
    let variables = Variables::of(&reasoner.store, [left, right]).classes;
    let mut all = vec![first];
    for least in [false, true] {
        search::each(reasoner, &goals, &variables, Wishes { least, proper: true }, &mut |reasoner, found| {
            let shortest = minimise(reasoner, &goals, found.clone(), &variables, true);
            for unifier in [shortest, found] {
                let is_known = all.iter().any(|known| known.is_equivalent(reasoner, &unifier));
                if !is_known && !reasoner.exhausted() {
                    all.push(unifier);
                }
            }
            ControlFlow::Continue(())
        });
    }
    all.sort_by_key(|unifier| unifier.size(&reasoner.store));
    let _ = all.into_iter().try_for_each(|unifier| visit(reasoner, unifier));
}

/// Whether any substitution may unify the two. It answers no only where that is proved.
pub(crate) fn unifiable_at_all(reasoner: &mut Reasoner<'_>, left: Concept, right: Concept) -> bool {
    let goals = Goal::equation(left, right);
    let (uses, variables) = (Goal::uses(reasoner, &goals), Variables::of(&reasoner.store, [left, right]).classes);
    if is_plain_fl0(reasoner, &goals) {
        !matches!(shortcuts::finite(reasoner, &goals, &variables, None), Outcome::Unsolvable(_))
    } else {
        let decided = uses.within(Uses::EL) && !uses.any(Uses::ROLE_VARIABLE);
        !decided || search::first(reasoner, &goals, &variables, Wishes { least: false, proper: false }).is_ok()
    }
}

fn find(reasoner: &mut Reasoner<'_>, goals: &[Goal; 2], variables: &[NameId]) -> Outcome {
    let uses = Goal::uses(reasoner, goals);
    let accept = |reasoner: &mut Reasoner<'_>, found: &Substitution| {
        found.classes.iter().all(|entry| !matches!(entry.1, Concept::TOP | Concept::BOTTOM))
            && found.solves(reasoner, goals)
    };
    let matching = goals.iter().any(|goal| reasoner.store.is_ground(goal.lower));
    if matching && uses.any(Uses::ONLY) && least::applies(reasoner, goals) {
        let bottom = Substitution::constant(variables, Concept::BOTTOM);
        if let Ok(least) = least::above(reasoner, goals, bottom, None)
            && accept(reasoner, &least)
        {
            return Outcome::Solved(least);
        }
    }
    if uses.any(Uses::ONLY) && uses.within(Uses::FL0) && !uses.any(Uses::ROLE_VARIABLE) {
        match shortcuts::finite(reasoner, goals, variables, Some(variables)) {
            Outcome::Solved(found) if accept(reasoner, &found) => return Outcome::Solved(found),
            Outcome::TooLarge => return Outcome::TooLarge,
            refuted @ Outcome::Unsolvable(_) if is_plain_fl0(reasoner, goals) => return refuted,
            _ => {}
        }
        if let Some(found) = along_transitive_paths(reasoner, goals, variables).filter(|found| accept(reasoner, found))
        {
            return Outcome::Solved(found);
        }
    }
    match search::first(reasoner, goals, variables, Wishes { least: false, proper: true }) {
        Ok(found) => Outcome::Solved(found),
        Err(_) => reasoner
            .budget
            .reached()
            .map_or(Outcome::Unsolvable(Obstacle::default()), |l| Outcome::Unknown(Doubt::Limit(l))),
    }
}

/// Whether the goals are FL0 and the flat TBox is all that bears on them.
fn is_plain_fl0(reasoner: &mut Reasoner<'_>, goals: &[Goal]) -> bool {
    let (tbox, uses) = (reasoner.tbox, Goal::uses(reasoner, goals));
    if !uses.any(Uses::ONLY) || !uses.within(Uses::FL0) || uses.any(Uses::ROLE_VARIABLE) {
        return false;
    }
    let roles = constant_roles(&reasoner.store, Goal::sides(goals));
    let names = reasoner.store.subconcepts(Goal::sides(goals)).into_iter().filter(|part| part.as_name().is_some());
    let names = reasoner.store.and(names);
    roles.iter().all(|&role| {
        !tbox.family_has_transitive(role)
            && roles.iter().all(|&other| other == role || !tbox.is_subrole(role, other))
            && reasoner.fillers_for(names, role).is_empty()
    })
}

/// Reads `t only C` with a transitive `t` as `t+ only C`, and takes the least FLreg unifier back to plain `only`.
fn along_transitive_paths(
    reasoner: &mut Reasoner<'_>,
    goals: &[Goal; 2],
    variables: &[NameId],
) -> Option<Substitution> {
    let [left, right] = [goals[0].lower, goals[0].upper].map(|side| with_paths(reasoner, side));
    if !(reasoner.store.uses(left) | reasoner.store.uses(right)).any(Uses::PATH) {
        return None;
    }
    let Outcome::Solved(least) = shortcuts::regular(reasoner, &Goal::equation(left, right), variables, None) else {
        return None;
    };
    // Transitivity supplies the longer words, so a shallow part of the unifier is enough.
    (0..=least::depth(reasoner, goals) + 1).find_map(|depth| {
        let classes = least.classes.iter().map(|&(name, value)| (name, unrolled(reasoner, value, depth))).collect();
        let found = Substitution { classes, roles: Vec::new() }.reduced(reasoner);
        (found.classes.iter().all(|entry| entry.1 != Concept::TOP) && found.solves(reasoner, goals)).then_some(found)
    })
}

fn with_paths(reasoner: &mut Reasoner<'_>, concept: Concept) -> Concept {
    if !reasoner.spend(1) {
        return concept;
    }
    let mut atoms = reasoner.store.conjuncts(concept);
    for atom in &mut atoms {
        if let Node::Only(role, filler) = reasoner.store.node(*atom) {
            let filler = with_paths(reasoner, filler);
            let path =
                if is_transitive(reasoner, role) { reasoner.store.repeated(role) } else { reasoner.store.step(role) };
            *atom = reasoner.store.along(path, filler);
        }
    }
    reasoner.store.and(atoms)
}

fn is_transitive(reasoner: &Reasoner<'_>, role: Role) -> bool {
    reasoner.tbox.transitive_between(role, role).next().is_some()
}

/// What an FLreg expression says of the words up to a length.
fn unrolled(reasoner: &mut Reasoner<'_>, concept: Concept, depth: usize) -> Concept {
    let (mut atoms, below): (Parts, _) = reasoner.store.expand(concept);
    for (role, fillers) in below {
        if depth > 0 && reasoner.spend(1) {
            let filler = reasoner.store.and(fillers);
            let filler = unrolled(reasoner, filler, depth - 1);
            atoms.push(reasoner.only(role, filler));
        }
    }
    reasoner.store.and(atoms)
}
