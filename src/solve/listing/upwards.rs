//! The moves in ALN, FLreg and mixtures: from the least unifier and the local ones, one weakening at a time.
//!
//! They reach every solution only in ALN matching. There, whatever lies between the least matcher and another one is
//! a matcher too, since the constructors are monotonic (Baader, Küsters, Borgida and McGuinness, proof of Lemma 10).

use std::ops::ControlFlow;

use super::Wanted;
use super::frontier::{Candidate, Case, Frontier};
use crate::concept::{Concept, Node, Reasoner, Uses};
use crate::solve::least::{self, Failure};
use crate::solve::search::{self, Wishes};
use crate::solve::{Goal, Logic, Outcome, Substitution, shortcuts};

pub(super) fn start(reasoner: &mut Reasoner<'_>, frontier: &mut Frontier<'_>, case: &Case) {
    let (question, variables) = (frontier.question, frontier.variables());
    let mut reaches_all = false;
    match least_unifier(reasoner, frontier, case) {
        Some(Outcome::Unsolvable(_)) => return,
        Some(Outcome::Solved(least)) => {
            let least = Substitution { roles: case.assignment.clone(), ..least };
            let is_lowest = question.logic == Logic::Aln || frontier.wanted == Wanted::Any;
            if is_lowest && case.exclusions.iter().any(|exclusion| exclusion.fails_above(reasoner, &least)) {
                return;
            }
            reaches_all =
                variables.is_empty() || (question.logic == Logic::Aln && is_plain_matching(reasoner, case, &least));
            frontier.push(reasoner, Candidate::new(case, least));
        }
        _ => {}
    }
    if reaches_all {
        return;
    }
    frontier.has_gaps = true;
    for least in [false, true] {
        search::each(reasoner, &case.goals, variables, Wishes { least, proper: false }, &mut |reasoner, found| {
            let values = Substitution { roles: case.assignment.clone(), ..found };
            frontier.push(reasoner, Candidate::new(case, values.clone()));
            if frontier.spend(reasoner, &values) { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        });
    }
}

fn least_unifier(reasoner: &mut Reasoner<'_>, frontier: &Frontier<'_>, case: &Case) -> Option<Outcome> {
    let (question, variables) = (frontier.question, frontier.variables());
    match question.logic {
        Logic::Aln => {
            match least::above(reasoner, &case.goals, Substitution::constant(variables, Concept::BOTTOM), None) {
                Ok(least) => Some(Outcome::Solved(least)),
                Err(Failure::Refuted(obstacle)) => Some(Outcome::Unsolvable(obstacle)),
                Err(Failure::Diverged) => None,
            }
        }
        Logic::FlReg => {
            let spare = (frontier.wanted == Wanted::Any).then_some(question.spare.classes[0]);
            Some(shortcuts::regular(reasoner, &case.goals, variables, spare))
        }
        Logic::Fl0 | Logic::El | Logic::Mixed => None,
    }
}

/// Whether [`weakenings`] gives all that lies directly above each matcher. Above `Nothing` lie infinitely many.
fn is_plain_matching(reasoner: &Reasoner<'_>, case: &Case, least: &Substitution) -> bool {
    let (store, tbox) = (&reasoner.store, reasoner.tbox);
    case.goals.iter().all(|goal| store.is_ground(goal.lower) || store.is_ground(goal.upper))
        && least.classes.iter().all(|entry| !store.uses(entry.1).any(Uses::NOTHING))
        && tbox.conjunctive().is_empty()
        && tbox.classes.downwards().is_empty()
}

pub(super) fn expand(reasoner: &mut Reasoner<'_>, frontier: &mut Frontier<'_>, case: &Case, values: &Substitution) {
    let mut parts = reasoner.store.subconcepts(Goal::sides(&case.goals));
    parts.extend(frontier.names(reasoner, values).into_iter().map(Concept::name));
    parts.retain(|&part| reasoner.store.is_ground(part));
    for &(name, value) in &values.classes {
        for weaker in weakenings(reasoner, value, &parts) {
            let mut next = values.clone();
            next.set(name, reasoner.reduce(weaker));
            if !frontier.spend(reasoner, &next) {
                return;
            }
            if next.solves(reasoner, &case.goals) {
                frontier.push(reasoner, Candidate::new(case, next));
            }
        }
    }
}

/// The expression with one atom dropped or weakened. In place of `Nothing`, each of `parts` is tried.
fn weakenings(reasoner: &mut Reasoner<'_>, concept: Concept, parts: &[Concept]) -> Vec<Concept> {
    let atoms = reasoner.store.conjuncts(concept);
    let mut all = Vec::new();
    for &atom in &atoms {
        let mut weaker = vec![Concept::TOP];
        match reasoner.store.node(atom) {
            _ if !reasoner.descend() => break,
            Node::Bottom => weaker.extend(parts),
            Node::Name(name) => {
                let parents = reasoner.tbox.classes.parents(name).iter().map(|&parent| Concept::name(parent));
                weaker.push(reasoner.store.and(parents));
            }
            Node::Min(count, role, filler) => weaker.push(reasoner.restrict(Node::Min(count - 1, role, filler))),
            Node::Max(count, role, filler) => {
                weaker.push(reasoner.restrict(Node::Max(count.saturating_add(1), role, filler)));
            }
            node @ (Node::Only(_, filler) | Node::Some(_, filler) | Node::Along(_, filler)) => {
                for filler in weakenings(reasoner, filler, parts) {
                    weaker.push(reasoner.restrict(node.with_filler(filler)));
                }
            }
            _ => {}
        }
        for replacement in weaker {
            all.push(reasoner.conjoin(atoms.iter().map(|&other| if other == atom { replacement } else { other })));
        }
    }
    all
}
