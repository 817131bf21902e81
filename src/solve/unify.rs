//! Picks the procedure for a problem.

use super::least::{self, Failure};
use super::minimise::minimise;
use super::search::{self, Wishes};
use super::{
    Doubt, Exclusion, Goal, Logic, Obstacle, Outcome, Question, Substitution, Variables, matchers, roles, shortcuts,
};
use crate::concept::{Concept, NameId, Reasoner, Role, Uses};

/// Solves the positive and strict goals. A solution has a ground value for each of their variables.
pub(super) fn solve(reasoner: &mut Reasoner<'_>, question: &Question) -> Outcome {
    let Question { goals, logic, spare, .. } = question;
    let variables = Variables::of(&reasoner.store, Goal::sides(goals));
    let mut choices = question.roles.clone();
    let strict = goals.iter().any(|goal| goal.strict);
    if choices.is_empty() || strict {
        choices.extend(spare.roles.iter().map(|&name| Role::named(name)));
    }
    let outcome = roles::assign(reasoner, goals, &variables.roles, &choices, &mut |reasoner, goals, _| {
        let problem = Problem { goals, variables: &variables.classes, spare: spare.classes[0] };
        match logic {
            Logic::Fl0 => problem.fl0(reasoner),
            Logic::FlReg => problem.flreg(reasoner),
            Logic::Aln if least::applies(reasoner, goals) => problem.aln(reasoner),
            Logic::El => problem.search(reasoner, None),
            Logic::Aln | Logic::Mixed => problem.search(reasoner, Some(Doubt::MixedConstructors)),
        }
    });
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

    /// Matching needs no search (Baader and Narendran, Lemma 14). All else goes to the shortcuts.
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
            Outcome::TooLarge if self.goals.iter().any(|goal| goal.strict) => Outcome::Unknown(Doubt::NegativeGoals),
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
            for goal in self.goals.iter().cycle().take(self.goals.len() * unbounded.len()) {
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

    /// A solvable problem has a least unifier over its own names (Baader and Küsters, Theorem 11).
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
            Outcome::TooLarge if strict => Outcome::Unknown(Doubt::NegativeGoals),
            other => other,
        }
    }

    /// Raising ends for matching (Baader, Küsters, Borgida and McGuinness, Theorem 38), and may not end otherwise.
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
            None if failure.only_strictness && !self.variables.is_empty() => Outcome::Unknown(Doubt::NegativeGoals),
            None => Outcome::Unsolvable(failure.obstacle),
        }
    }

    /// A strict goal that no solution makes strict, given the least one.
    fn never_strict(&self, reasoner: &mut Reasoner<'_>, least: &Substitution) -> Option<Obstacle> {
        let failed = self.goals.iter().filter(|goal| goal.strict).find(|goal| {
            let converse = Exclusion { lower: goal.upper, upper: goal.lower, both_ways: false, source: goal.source };
            converse.fails_above(reasoner, least)
        });
        failed.map(|goal| Obstacle { source: goal.source, constant: None })
    }

    /// Verifies a solution of the goals without their strictness, and tries to make it strict where it is not.
    fn verified(&self, reasoner: &mut Reasoner<'_>, found: Substitution) -> Outcome {
        if found.solves(reasoner, self.goals) {
            return Outcome::Solved(found);
        }
        let weak: Vec<Goal> = self.goals.iter().map(|goal| Goal { strict: false, ..*goal }).collect();
        if !found.solves(reasoner, &weak) {
            return Outcome::Unknown(Doubt::Fault);
        }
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
        Outcome::Unknown(Doubt::NegativeGoals)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::concept::{Budget, Store, TBox};

    #[test]
    fn an_answer_that_fails_verification_is_our_fault() {
        let tbox = TBox::default();
        let reasoner = &mut Reasoner::new(Store::default(), &tbox, Budget::steps(u64::MAX));
        let (variable, needed) = (NameId(0), Concept::name(NameId(1)));
        let goals = [Goal::new(Concept::variable(variable), needed)];
        let problem = Problem { goals: &goals, variables: &[variable], spare: NameId(2) };
        let mut check = |value| problem.verified(reasoner, Substitution::constant(&[variable], value));
        assert!(matches!(check(needed), Outcome::Solved(_)));
        assert!(matches!(check(Concept::TOP), Outcome::Unknown(Doubt::Fault)));
    }
}
