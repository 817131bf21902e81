//! The moves in FL0, each of which adds one particle.
//!
//! A solution may need ever longer words, so a candidate is followed only if the shortcuts find a unifier below it.

use super::frontier::{Candidate, Case, Demand, Frontier};
use crate::concept::{Concept, NameId, Node, Numbered, Reasoner, Role};
use crate::solve::lcs::quotient;
use crate::solve::{Goal, Outcome, Substitution, shortcuts};

pub(super) fn expand(reasoner: &mut Reasoner<'_>, frontier: &mut Frontier<'_>, case: &Case, candidate: &Candidate) {
    let values = &candidate.values;
    let names = frontier.names(reasoner, values);
    if !has_unifier_below(reasoner, frontier, case, candidate, &names) {
        return;
    }
    let mut moves = Moves { frontier, case, values, names };
    let mut goals = case.goals.clone();
    match &candidate.demand {
        Some(Demand::Beyond { side, word }) => return moves.escape(reasoner, *side, Concept::TOP, &mut word.clone()),
        Some(Demand::Particle { side, particle }) => goals.insert(0, Goal::new(*side, *particle)),
        None => {}
    }
    for goal in goals {
        let (have, need) = (values.apply(reasoner, goal.lower), values.apply(reasoner, goal.upper));
        if let Some(missing) = missing_particle(reasoner, have, need) {
            return moves.supply(reasoner, goal.lower, &missing, candidate.demand.as_ref());
        }
    }
    for broken in moves.frontier.must_break(reasoner, case, values) {
        moves.escape(reasoner, broken.upper, broken.lower, &mut Vec::new());
    }
}

/// Asks the shortcuts, and offers the unifier that they find.
fn has_unifier_below(
    reasoner: &mut Reasoner<'_>,
    frontier: &mut Frontier<'_>,
    case: &Case,
    candidate: &Candidate,
    names: &[NameId],
) -> bool {
    let mut goals = [&case.goals[..], &candidate.values.as_bounds()].concat();
    let mut variables = frontier.variables().to_vec();
    let own = variables.len();
    match &candidate.demand {
        Some(Demand::Particle { side, particle }) => goals.push(Goal::new(*side, *particle)),
        Some(Demand::Beyond { side, word }) => {
            let rest = NameId(variables.last().map_or(0, |last| last.0 + 1));
            variables.push(rest);
            goals.push(Goal::new(*side, under(reasoner, word, Concept::variable(rest))));
            // The shortcuts know only the names of their goals.
            let all = reasoner.store.and(names.iter().map(|&name| Concept::name(name)));
            goals.push(Goal::new(all, Concept::TOP));
        }
        None => {}
    }
    match shortcuts::finite(reasoner, &goals, &variables, Some(&variables[own..])) {
        Outcome::Solved(mut found) => {
            found.classes.truncate(own);
            found.roles.clone_from(&case.assignment);
            frontier.offer(reasoner, &found, case.number);
            true
        }
        Outcome::TooLarge => true,
        Outcome::Unsolvable(_) | Outcome::Unknown(_) => false,
    }
}

/// `∀word.name`
struct Particle {
    word: Vec<Role>,
    name: NameId,
}

fn under(reasoner: &mut Reasoner<'_>, word: &[Role], filler: Concept) -> Concept {
    word.iter().rev().fold(filler, |filler, &role| reasoner.only(role, filler))
}

/// A particle of `need` that is not in the saturation of `have` (Morawska, Lemma 1).
fn missing_particle(reasoner: &mut Reasoner<'_>, mut have: Concept, mut need: Concept) -> Option<Particle> {
    let mut word = Vec::new();
    loop {
        let atom = reasoner.store.conjuncts(need).into_iter().find(|&atom| !reasoner.subsumed(have, atom))?;
        let Node::Only(role, filler) = reasoner.store.node(atom) else {
            return atom.as_name().map(|name| Particle { word, name });
        };
        word.push(role);
        (have, need) = (quotient(reasoner, have, role), filler);
    }
}

struct Moves<'m, 'q> {
    frontier: &'m mut Frontier<'q>,
    case: &'m Case,
    values: &'m Substitution,
    names: Vec<NameId>,
}

impl Moves<'_, '_> {
    /// ```text
    /// C ⊑ ∀uv.A is not met yet    ∀u.X is in C    B is A, or helps to derive it
    /// ─────────────────────────────────────────────────────────────────────────
    ///                               add ∀v.B to X
    /// ```
    fn supply(&mut self, reasoner: &mut Reasoner<'_>, side: Concept, missing: &Particle, demand: Option<&Demand>) {
        let tbox = reasoner.tbox;
        let mut helpful: Numbered<NameId> = [missing.name].into_iter().collect();
        let mut next = 0;
        while let Some(&name) = helpful.get_index(next) {
            let deriving = tbox.conjunctive().iter().filter(|axiom| tbox.classes.is_below(axiom.head, name));
            helpful.extend(deriving.flat_map(|axiom| &axiom.body));
            next += 1;
        }
        let mut here = side;
        for depth in 0..=missing.word.len() {
            for variable in reasoner.store.conjuncts(here).into_iter().filter_map(Concept::as_variable) {
                for &name in &helpful {
                    let particle = under(reasoner, &missing.word[depth..], Concept::name(name));
                    self.add(reasoner, variable, particle, demand.cloned());
                }
            }
            if let Some(&role) = missing.word.get(depth) {
                here = quotient(reasoner, here, role);
            }
        }
    }

    /// Asks of `side` one particle at or beyond `word` that is not in `known`, which is what stands at that word.
    fn escape(&mut self, reasoner: &mut Reasoner<'_>, side: Concept, known: Concept, word: &mut Vec<Role>) {
        for name in self.names.clone().into_iter().map(Concept::name) {
            if reasoner.subsumed(known, name) {
                continue;
            }
            let particle = under(reasoner, word, name);
            match side.as_variable() {
                Some(variable) => self.add(reasoner, variable, particle, None),
                None => self.demand(reasoner, Demand::Particle { side, particle }),
            }
        }
        for &role in &self.case.roles {
            word.push(role);
            match quotient(reasoner, known, role) {
                Concept::TOP => self.demand(reasoner, Demand::Beyond { side, word: word.clone() }),
                further if reasoner.descend() => self.escape(reasoner, side, further, word),
                _ => {}
            }
            word.pop();
        }
    }

    fn demand(&mut self, reasoner: &mut Reasoner<'_>, demand: Demand) {
        let candidate = Candidate { demand: Some(demand), ..Candidate::new(self.case, self.values.clone()) };
        self.frontier.push(reasoner, candidate);
    }

    fn add(&mut self, reasoner: &mut Reasoner<'_>, variable: NameId, particle: Concept, demand: Option<Demand>) {
        let mut values = self.values.clone();
        let value = reasoner.conjoin(values.value(variable).into_iter().chain([particle]));
        values.set(variable, reasoner.reduce(value));
        self.frontier.push(reasoner, Candidate { demand, ..Candidate::new(self.case, values) });
    }
}
