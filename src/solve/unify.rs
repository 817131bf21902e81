//! Picks the procedure for a problem.

use super::least::{self, Failure};
use super::minimise::minimise;
use super::search::{self, Wishes};
use super::substitution::constant_roles;
use super::{Doubt, Goal, Logic, Obstacle, Outcome, Substitution, Variables, matchers, roles, shortcuts};
use crate::concept::{Concept, NameId, Reasoner, Role, Uses, sorted};

/// Names that occur nowhere in the problem, for the rare solution that needs one.
#[derive(Clone, Copy)]
pub(crate) struct SpareNames {
    pub class: NameId,
    pub role: NameId,
}

/// Solves goals in normal form. A solution has a ground value for each of their variables.
pub(crate) fn solve(reasoner: &mut Reasoner<'_>, goals: &[Goal], logic: Logic, spare: SpareNames) -> Outcome {
    let variables = Variables::of(&reasoner.store, Goal::sides(goals));
    let mut choices = Vec::new();
    let strict = goals.iter().any(|goal| goal.strict);
    if !variables.roles.is_empty() {
        choices = constant_roles(&reasoner.store, Goal::sides(goals));
        let parts = reasoner.store.subconcepts(Goal::sides(goals));
        if parts.iter().any(|&part| reasoner.store.node(part).role().is_some_and(Role::is_inverse)) {
            choices = sorted(choices.iter().flat_map(|&role| [role, role.inverted_if(true)]));
        }
        choices.extend((choices.is_empty() || strict).then_some(Role::named(spare.role)));
    }
    let outcome = roles::assign(reasoner, goals, &variables.roles, &choices, &mut |reasoner, goals| {
        let problem = Problem { goals, variables: &variables.classes, spare: spare.class };
        match logic {
            Logic::Fl0 => problem.fl0(reasoner),
            Logic::FlReg => problem.flreg(reasoner),
            Logic::Aln if least::applies(reasoner, goals) => problem.aln(reasoner),
            Logic::El => problem.search(reasoner, None),
            Logic::Aln | Logic::Mixed => problem.search(reasoner, Some(Doubt::MixedConstructors)),
        }
    });
    let outcome = match outcome {
        // Only a strict goal can need two new properties to differ.
        Outcome::Unsolvable(_) if strict && variables.roles.len() > 1 => {
            let weak: Vec<Goal> = goals.iter().map(|goal| Goal { strict: false, ..*goal }).collect();
            match solve(reasoner, &weak, logic, spare) {
                refuted @ Outcome::Unsolvable(_) => refuted,
                _ => Outcome::Unknown(Doubt::StrictWithVariables),
            }
        }
        outcome => outcome,
    };
    outcome.unless_exhausted(reasoner)
}

/// Goals without role variables.
struct Problem<'p> {
    goals: &'p [Goal],
    variables: &'p [NameId],
    spare: NameId,
}

impl Problem<'_> {
    fn bottom(&self) -> Substitution {
        Substitution::constant(self.variables, Concept::BOTTOM)
    }

    /// Whether each goal has a ground side or is a side condition.
    fn is_matching(&self, reasoner: &Reasoner<'_>) -> bool {
        let ground = |side| reasoner.store.is_ground(side);
        self.goals.iter().all(|goal| ground(goal.lower) || ground(goal.upper) || goal.lower.as_variable().is_some())
    }

    fn fl0(&self, reasoner: &mut Reasoner<'_>) -> Outcome {
        if self.is_matching(reasoner) || self.goals.iter().any(|goal| goal.strict) {
            match least::above(reasoner, self.goals, self.bottom(), None) {
                Err(Failure::Refuted(obstacle)) => return Outcome::Unsolvable(obstacle),
                Err(Failure::Diverged) => {}
                Ok(least) => {
                    if let Some(obstacle) = self.never_strict(reasoner, &least) {
                        return Outcome::Unsolvable(obstacle);
                    }
                    if let Some(solution) = self.without_bottom(reasoner, least) {
                        return Outcome::Solved(solution);
                    }
                }
            }
        }
        match shortcuts::finite(reasoner, self.goals, self.variables, None) {
            Outcome::Solved(found) => match self.verified(reasoner, found) {
                Outcome::Solved(found) => Outcome::Solved(minimise(reasoner, self.goals, found, self.variables, false)),
                other => other,
            },
            Outcome::TooLarge if self.goals.iter().any(|goal| goal.strict) => {
                Outcome::Unknown(Doubt::StrictWithVariables)
            }
            other => other,
        }
    }

    /// FL0 has no `Nothing`. A variable that nothing bounds starts with all that the goals could ask of it instead.
    fn without_bottom(&self, reasoner: &mut Reasoner<'_>, mut least: Substitution) -> Option<Substitution> {
        let unbounded = least.classes.iter().filter(|entry| reasoner.store.uses(entry.1).any(Uses::NOTHING));
        let unbounded: Vec<NameId> = unbounded.map(|entry| entry.0).collect();
        if !unbounded.is_empty() {
            unbounded.iter().for_each(|&name| least.set(name, Concept::TOP));
            let uppers: Vec<Concept> = self.goals.iter().map(|goal| least.apply(reasoner, goal.upper)).collect();
            let mut parts = reasoner.store.subconcepts(uppers);
            parts.extend(self.goals.iter().any(|goal| goal.strict).then_some(Concept::name(self.spare)));
            let all = reasoner.conjoin(parts);
            unbounded.iter().for_each(|&name| least.set(name, all));
            for goal in self.goals.iter().cycle().take(self.goals.len() * unbounded.len().min(16)) {
                if let Some(name) = goal
                    .lower
                    .as_variable()
                    .filter(|name| unbounded.contains(name) && !reasoner.store.is_ground(goal.upper))
                {
                    let parts = [least.value(name)?, least.apply(reasoner, goal.upper)];
                    least.set(name, reasoner.conjoin(parts));
                }
            }
            least = least::above(reasoner, self.goals, least, None).ok()?;
        }
        let Outcome::Solved(solution) = self.verified(reasoner, least) else { return None };
        Some(minimise(reasoner, self.goals, solution, &unbounded, false))
    }

    fn flreg(&self, reasoner: &mut Reasoner<'_>) -> Outcome {
        let strict = self.goals.iter().any(|goal| goal.strict);
        let mut outcome = shortcuts::regular(reasoner, self.goals, self.variables, None);
        if matches!(&outcome, Outcome::Solved(least) if strict && !least.solves(reasoner, self.goals)) {
            outcome = shortcuts::regular(reasoner, self.goals, self.variables, Some(self.spare));
        }
        match outcome {
            Outcome::Solved(least) => match self.never_strict(reasoner, &least) {
                Some(obstacle) => Outcome::Unsolvable(obstacle),
                None => self.verified(reasoner, least),
            },
            Outcome::TooLarge if strict => Outcome::Unknown(Doubt::StrictWithVariables),
            other => other,
        }
    }

    fn aln(&self, reasoner: &mut Reasoner<'_>) -> Outcome {
        match least::above(reasoner, self.goals, self.bottom(), None) {
            Err(Failure::Refuted(obstacle)) => Outcome::Unsolvable(obstacle),
            Ok(least) => match self.never_strict(reasoner, &least) {
                Some(obstacle) => Outcome::Unsolvable(obstacle),
                None => self.verified(reasoner, least),
            },
            Err(Failure::Diverged) => {
                for depth in 0..=2 * least::depth(reasoner, self.goals) {
                    if let Ok(found) = least::above(reasoner, self.goals, self.bottom(), Some(depth))
                        && found.solves(reasoner, self.goals)
                    {
                        return Outcome::Solved(found);
                    }
                }
                self.search(reasoner, Some(Doubt::AlnUnification))
            }
        }
    }

    /// `doubt` is why a failed search proves nothing, if it does not.
    fn search(&self, reasoner: &mut Reasoner<'_>, doubt: Option<Doubt>) -> Outcome {
        let ground = |goal: &Goal| reasoner.store.is_ground(goal.lower) || reasoner.store.is_ground(goal.upper);
        let wishes = Wishes { least: self.goals.iter().all(ground), proper: false };
        let failure = match search::first(reasoner, self.goals, self.variables, wishes) {
            Ok(found) if wishes.least => return Outcome::Solved(matchers::lowest_from(reasoner, self.goals, found)),
            Ok(found) => return Outcome::Solved(minimise(reasoner, self.goals, found, self.variables, false)),
            Err(failure) => failure,
        };
        match doubt {
            Some(doubt) => Outcome::Unknown(doubt),
            None if failure.only_strictness && !self.variables.is_empty() => {
                Outcome::Unknown(Doubt::StrictWithVariables)
            }
            None => Outcome::Unsolvable(failure.obstacle),
        }
    }

    /// A goal whose left side, at its least, is no lower than its right side at its greatest (Theorem 43).
    fn never_strict(&self, reasoner: &mut Reasoner<'_>, least: &Substitution) -> Option<Obstacle> {
        let top = Substitution::constant(self.variables, Concept::TOP);
        let failed = self.goals.iter().filter(|goal| goal.strict).find(|goal| {
            let (lower, upper) = (least.apply(reasoner, goal.lower), top.apply(reasoner, goal.upper));
            reasoner.subsumed(upper, lower) || reasoner.subsumed(goal.upper, goal.lower)
        });
        failed.map(|goal| Obstacle { source: goal.source, constant: None })
    }

    /// Verifies a solution of the goals without their strictness, and tries to make it strict where it is not.
    fn verified(&self, reasoner: &mut Reasoner<'_>, found: Substitution) -> Outcome {
        if found.solves(reasoner, self.goals) {
            return Outcome::Solved(found);
        }
        let weak: Vec<Goal> = self.goals.iter().map(|goal| Goal { strict: false, ..*goal }).collect();
        debug_assert!(found.solves(reasoner, &weak) || reasoner.exhausted(), "a solver gave a wrong answer");
        let uppers = self.goals.iter().filter(|goal| goal.strict).map(|goal| goal.upper);
        let mut all_raised = found.clone();
        for name in Variables::of(&reasoner.store, uppers).classes {
            let mut one_raised = minimise(reasoner, &weak, found.clone(), &[name], false);
            if !one_raised.solves(reasoner, self.goals) {
                all_raised = minimise(reasoner, &weak, all_raised, &[name], false);
                one_raised = all_raised.clone();
            }
            if one_raised.solves(reasoner, self.goals) {
                return Outcome::Solved(one_raised);
            }
        }
        Outcome::Unknown(Doubt::StrictWithVariables)
    }
}
