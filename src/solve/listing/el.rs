//! The moves in EL. Each candidate solves the positive goals.
//!
//! Every unifier lies below one that the goal-directed search finds. A negative goal with a ground side is settled by
//! one move for good, which decides the *dismatching* problems of Baader, Borgwardt and Morawska, "Dismatching and
//! Local Disunification in EL".

use std::ops::ControlFlow;

use super::frontier::{Candidate, Case, Frontier};
use crate::concept::{Concept, NameId, Node, Numbered, Reasoner, Role};
use crate::solve::search::{self, Wishes};
use crate::solve::{Goal, Substitution};

const LOCAL: Wishes = Wishes { least: false, proper: false };

pub(super) fn start(reasoner: &mut Reasoner<'_>, frontier: &mut Frontier<'_>, case: &Case, top: &Substitution) {
    push_local_unifiers(reasoner, frontier, case, &[&case.goals[..], &top.as_bounds()].concat());
}

/// ```text
/// C ⋢ γ(D) is required, with a ground C
/// ─────────────────────────────────────
///   γ(D) ⊑ E for some E that escapes C
/// ```
pub(super) fn expand(reasoner: &mut Reasoner<'_>, frontier: &mut Frontier<'_>, case: &Case, values: &Substitution) {
    let bounded = [&case.goals[..], &values.as_bounds()].concat();
    let names = frontier.names(reasoner, values);
    for broken in frontier.must_break(reasoner, case, values) {
        let with = |atom| [&bounded[..], &[Goal::new(broken.upper, atom)]].concat();
        let atoms = escapes(reasoner, broken.lower, &names, &case.roles, &mut |reasoner, atom| {
            frontier.spend(reasoner, values)
                && search::first(reasoner, &with(atom), frontier.variables(), LOCAL).is_ok()
        });
        for atom in atoms {
            push_local_unifiers(reasoner, frontier, case, &with(atom));
        }
    }
}

fn push_local_unifiers(reasoner: &mut Reasoner<'_>, frontier: &mut Frontier<'_>, case: &Case, goals: &[Goal]) {
    if !frontier.goes_on(reasoner) {
        return;
    }
    search::each(reasoner, goals, frontier.variables(), LOCAL, &mut |reasoner, found| {
        let values = Substitution { roles: case.assignment.clone(), ..found };
        frontier.push(reasoner, Candidate::new(case, values.clone()));
        if frontier.spend(reasoner, &values) { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    });
}

/// Atoms that `concept` does not imply, such that whatever else it does not imply lies below one of them.
///
/// ```text
///    C ⋢ A          Eᵢ escapes Cᵢ, for each ∃r.Cᵢ in C
/// ───────────      ────────────────────────────────────
/// A escapes C          ∃r.(E₁ ⊓ … ⊓ Eₙ) escapes C
/// ```
///
/// Only atoms that are `possible` are given. What lies below an impossible one is impossible, which cuts the product.
fn escapes<'a>(
    reasoner: &mut Reasoner<'a>,
    concept: Concept,
    names: &[NameId],
    roles: &[Role],
    possible: &mut dyn FnMut(&mut Reasoner<'a>, Concept) -> bool,
) -> Vec<Concept> {
    let mut atoms: Vec<Concept> = names.iter().map(|&name| Concept::name(name)).collect();
    atoms.retain(|&name| !reasoner.subsumed(concept, name) && possible(reasoner, name));
    for &role in roles {
        let any_successor = reasoner.restrict(Node::Some(role, Concept::TOP));
        if !reasoner.descend() || !possible(reasoner, any_successor) {
            continue;
        }
        let mut fillers: Numbered<Concept> = [Concept::TOP].into_iter().collect();
        for atom in reasoner.store.conjuncts(concept) {
            let successor = match reasoner.store.node(atom) {
                Node::Some(own, successor) if own == role => successor,
                _ => continue,
            };
            for filler in std::mem::take(&mut fillers) {
                if !reasoner.subsumed(successor, filler) {
                    fillers.insert(filler);
                    continue;
                }
                let additions = escapes(reasoner, successor, names, roles, &mut |reasoner, addition| {
                    let longer = reasoner.conjoin([filler, addition]);
                    let atom = reasoner.restrict(Node::Some(role, longer));
                    possible(reasoner, atom)
                });
                fillers.extend(additions.into_iter().map(|addition| reasoner.conjoin([filler, addition])));
            }
        }
        atoms.extend(fillers.into_iter().map(|filler| reasoner.restrict(Node::Some(role, filler))));
    }
    atoms
}
