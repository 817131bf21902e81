//! Lists solutions by size, and meets negative goals, by moving from one candidate substitution to the next.
//!
//! In EL and FL0 the moves lead downwards from `Thing`, and keep this invariant: each solution that has not been seen
//! lies below a candidate in the queue. Only finitely many expressions lie above a given one, so each solution is
//! reached, and an empty queue proves that there is no other. `docs/solvers.md` has the argument.

mod el;
mod fl0;
mod found;
mod frontier;
mod upwards;

use self::frontier::{Candidate, Case, Frontier};
use super::{Goal, Logic, Obstacle, Outcome, Question, Substitution, roles};
use crate::concept::{Concept, Reasoner, Role, sorted};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Wanted {
    /// One solution, which may use spare names.
    Any,
    Smallest(usize),
}

#[derive(Default)]
pub(crate) struct Listing {
    /// Verified, sorted by size, and no two equivalent.
    pub unifiers: Vec<Substitution>,
    /// Whether there is no other solution.
    pub is_complete: bool,
    /// Whether no other solution is smaller than one of these.
    pub is_smallest: bool,
    /// A negative goal that some candidate violated.
    pub(super) obstacle: Obstacle,
}

impl Listing {
    /// Solutions that come with no claim about the others.
    pub fn partial(unifiers: Vec<Substitution>) -> Self {
        Self { unifiers, ..Self::default() }
    }
}

pub(super) fn list(reasoner: &mut Reasoner<'_>, question: &Question, wanted: Wanted) -> Listing {
    let cases = cases(reasoner, question, wanted);
    let mut frontier = Frontier::new(reasoner, question, &cases, wanted);
    for case in &cases {
        let top = Substitution {
            roles: case.assignment.clone(),
            ..Substitution::constant(&question.variables.classes, Concept::TOP)
        };
        if !frontier.goes_on(reasoner) {
            break;
        }
        match question.logic {
            Logic::El => el::start(reasoner, &mut frontier, case, &top),
            Logic::Fl0 => frontier.push(reasoner, Candidate::new(case, top)),
            Logic::Aln | Logic::FlReg | Logic::Mixed => upwards::start(reasoner, &mut frontier, case),
        }
    }
    while let Some(candidate) = frontier.pop(reasoner) {
        let case = &cases[candidate.case];
        match question.logic {
            Logic::El => el::expand(reasoner, &mut frontier, case, &candidate.values),
            Logic::Fl0 => fl0::expand(reasoner, &mut frontier, case, &candidate),
            Logic::Aln | Logic::FlReg | Logic::Mixed => {
                upwards::expand(reasoner, &mut frontier, case, &candidate.values)
            }
        }
    }
    let exhaustive = frontier.was_exhaustive(reasoner);
    let has_more = frontier.found.has_more();
    Listing {
        is_complete: exhaustive && !has_more,
        is_smallest: exhaustive && (!has_more || matches!(question.logic, Logic::El | Logic::Fl0)),
        obstacle: frontier.obstacle,
        unifiers: frontier.found.into_sorted(),
    }
}

/// The problem under each assignment of its role variables that may succeed.
fn cases(reasoner: &mut Reasoner<'_>, question: &Question, wanted: Wanted) -> Vec<Case> {
    let goals: Vec<Goal> = question.goals.iter().map(|goal| Goal { strict: false, ..*goal }).collect();
    let mut choices = question.roles.clone();
    if wanted == Wanted::Any {
        choices.extend(question.spare.roles.iter().map(|&name| Role::named(name)));
    }
    let mut cases = Vec::new();
    roles::assign(reasoner, &goals, &question.variables.roles, &choices, &mut |reasoner, goals, chosen| {
        let exclusions: Vec<_> =
            question.exclusions.iter().map(|exclusion| exclusion.under(reasoner, chosen)).collect();
        if !exclusions.iter().any(|exclusion| exclusion.contradicts(reasoner, goals)) {
            let roles = sorted(question.roles.iter().copied().chain(chosen.roles.iter().map(|entry| entry.1)));
            reasoner.budget.hold(size_of::<Case>() + size_of_val(goals) + size_of_val(&exclusions[..]));
            let assignment = chosen.roles.clone();
            cases.push(Case { number: cases.len(), assignment, goals: goals.to_vec(), exclusions, roles });
        }
        Outcome::Unsolvable(Obstacle::default())
    });
    cases
}
