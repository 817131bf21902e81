//! Shortens a solution by dropping each part that the goals do not need.

use super::{Goal, Substitution};
use crate::concept::{Concept, NameId, Node, Reasoner};

/// Each trial verifies the whole substitution, so large ones get fewer trials: this many parts in all.
const FUEL: usize = 60_000;

/// A value that is deeper or larger stays as it is. Nobody reads it, and each trial would rebuild much of it.
const DEEPEST: usize = 32;
const LARGEST: u32 = 1_000;

/// The cap that is noted where one of these ends the work. The solution is right, but may have parts to spare.
pub(crate) const SHORTENING: &str = "shortening";

type Accept<'t, 'a> = &'t mut dyn FnMut(&mut Reasoner<'a>, Concept) -> bool;

/// Shortens the values of `variables`. With `keep_one`, no value becomes `Thing`.
pub(super) fn minimise(
    reasoner: &mut Reasoner<'_>,
    goals: &[Goal],
    mut solution: Substitution,
    variables: &[NameId],
    keep_one: bool,
) -> Substitution {
    let cost = solution.size(&reasoner.store)
        + Goal::sides(goals).map(|side| reasoner.store.size(side) as usize).sum::<usize>();
    let mut trials = FUEL / cost.max(1);
    loop {
        let mut shortened = false;
        for &name in variables {
            let Some(old) = solution.value(name).filter(|_| trials > 0) else { continue };
            let mut trial = solution.clone();
            let new = weaken(reasoner, old, &mut |reasoner, value| {
                if trials == 0 || (keep_one && value == Concept::TOP) {
                    return false;
                }
                trials -= 1;
                trial.set(name, value);
                trial.solves(reasoner, goals)
            });
            solution.set(name, new);
            shortened |= new != old;
        }
        if !shortened || variables.len() == 1 {
            if trials == 0 && !variables.is_empty() {
                reasoner.budget.note(SHORTENING);
            }
            return solution;
        }
    }
}

fn weaken<'a>(reasoner: &mut Reasoner<'a>, concept: Concept, accept: Accept<'_, 'a>) -> Concept {
    if reasoner.store.depth(concept) > DEEPEST || reasoner.store.size(concept) > LARGEST || !reasoner.spend(1) {
        reasoner.budget.note(SHORTENING);
        return concept;
    }
    let mut atoms = reasoner.store.conjuncts(concept);
    for index in (0..atoms.len()).rev() {
        let atom = atoms.remove(index);
        let rest = reasoner.store.and(atoms.iter().copied());
        if accept(reasoner, rest) {
            continue;
        }
        let shorter = match reasoner.store.node(atom) {
            node @ (Node::Only(_, filler) | Node::Some(_, filler)) if filler.is_complex() => {
                let filler = weaken(reasoner, filler, &mut |reasoner, filler| {
                    let atom = reasoner.restrict(node.with_filler(filler));
                    let whole = reasoner.store.and([rest, atom]);
                    filler != Concept::TOP && accept(reasoner, whole)
                });
                reasoner.restrict(node.with_filler(filler))
            }
            _ => atom,
        };
        atoms.insert(index, shorter);
    }
    reasoner.store.and(atoms)
}
