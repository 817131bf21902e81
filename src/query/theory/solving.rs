//! Solves a problem under an ontology: many readings propose values, and the whole ontology judges them.

use super::definitions::Definitions;
use super::links::Links;
use super::proof::{Bound, Theory, relaxed};
use crate::concept::{Concept, NameId, Reasoner, Set, Uses, sorted};
use crate::reason::Axiom;
use crate::solve::{Doubt, Exclusion, Goal, Logic, Obstacle, Outcome, Question, Substitution, least_matchers};
use crate::terminology::{Kind, iri};

/// How many solutions a reading proposes where one is wanted, but the ontology may rule some out by a negative goal.
const PROPOSALS: usize = 16;

/// The outcome, and up to `most` solutions by size. With `logic`, the values keep to it.
pub(in crate::query) fn solve(
    reasoner: &mut Reasoner<'_>,
    theory: &Theory<'_>,
    question: &Question,
    logic: Option<Logic>,
    most: Option<usize>,
) -> (Outcome, Vec<Substitution>) {
    let mut solving = Solving { theory, question, logic, most, judged: Set::default(), solutions: Vec::new() };
    let outcome = solving.outcome(reasoner).unless_exhausted(reasoner);
    solving.solutions.sort_by_key(|solution| solution.size(&reasoner.store));
    solving.solutions.truncate(most.unwrap_or(0));
    (outcome, solving.solutions)
}

struct Solving<'s> {
    theory: &'s Theory<'s>,
    question: &'s Question,
    logic: Option<Logic>,
    most: Option<usize>,
    judged: Set<Substitution>,
    solutions: Vec<Substitution>,
}

impl Solving<'_> {
    fn outcome(&mut self, reasoner: &mut Reasoner<'_>) -> Outcome {
        if let Some(outcome) = self.whatever_the_values(reasoner) {
            return outcome;
        }
        let mut open = self.question.clone();
        open.goals.retain(|goal| !reasoner.store.is_ground(goal.lower) || !reasoner.store.is_ground(goal.upper));
        open.goals.iter_mut().for_each(|goal| goal.strict = false);
        self.try_least_matchers(reasoner, &open);
        let unfolded = self.try_readings(reasoner, &open);
        self.try_sufficient_conditions(reasoner, &open);
        match (self.solutions.first(), unfolded) {
            (Some(first), _) => Outcome::Solved(first.clone()),
            (None, Some(refuted @ Outcome::Unsolvable(_))) if self.is_unfoldable(reasoner) => refuted,
            (None, Some(Outcome::TooLarge)) if open.exclusions.is_empty() => Outcome::TooLarge,
            _ => Outcome::Unknown(Doubt::OtherAxioms),
        }
    }

    /// Tests each goal with its variables at their most favourable, which settles the ground ones.
    fn whatever_the_values(&self, reasoner: &mut Reasoner<'_>) -> Option<Outcome> {
        let refuted = |source| Some(Outcome::Unsolvable(Obstacle { source, constant: None }));
        let mut outcome = None;
        for goal in &self.question.goals {
            let easiest =
                Goal::new(relaxed(reasoner, goal.lower, Bound::Least), relaxed(reasoner, goal.upper, Bound::Greatest));
            if self.theory.follows(reasoner, easiest) {
                continue;
            }
            if self.theory.fails(reasoner, easiest) {
                return refuted(goal.source);
            }
            if reasoner.store.is_ground(goal.lower) && reasoner.store.is_ground(goal.upper) {
                outcome = Some(Outcome::Unknown(Doubt::OtherAxioms));
            }
        }
        for exclusion in &self.question.exclusions {
            let always_follows = |goal: Goal| {
                let hardest = Goal::new(
                    relaxed(reasoner, goal.lower, Bound::Greatest),
                    relaxed(reasoner, goal.upper, Bound::Least),
                );
                self.theory.follows(reasoner, hardest)
            };
            if exclusion.denied().into_iter().all(always_follows)
                || exclusion.contradicts(reasoner, &self.question.goals)
            {
                return refuted(exclusion.source);
            }
        }
        outcome
    }

    fn is_done(&self, reasoner: &Reasoner<'_>) -> bool {
        reasoner.exhausted() || (self.most.is_none() && !self.solutions.is_empty())
    }

    /// The goals with a ground left side give least values. If any matcher meets the upper bounds, a least one does.
    fn try_least_matchers(&mut self, reasoner: &mut Reasoner<'_>, open: &Question) {
        if open.logic == Logic::FlReg {
            return;
        }
        let mut links = Links::new(self.theory.terminology, reasoner.tbox);
        for unfold in [false, true] {
            let mut goals = open.goals.clone();
            goals.retain(|goal| reasoner.store.is_ground(goal.lower));
            for goal in &mut goals {
                if unfold {
                    goal.upper = self.theory.meanings.closed(reasoner, goal.upper);
                }
                let implied = links.restrictions(reasoner, goal.lower, goal.upper);
                goal.lower = reasoner.conjoin([goal.lower, implied]);
                goal.upper = self.still_open(reasoner, goal.upper);
            }
            if !self.is_done(reasoner) && (!goals.is_empty() || open.goals.is_empty()) {
                let (mut matchers, _) = least_matchers(reasoner, &goals);
                matchers.sort_by_key(|matcher| matcher.size(&reasoner.store));
                self.judge(reasoner, matchers);
            }
        }
    }

    /// The conjuncts with variables. The others may need the saturation, and are left to [`Self::judge`].
    fn still_open(&self, reasoner: &mut Reasoner<'_>, upper: Concept) -> Concept {
        let mut atoms = reasoner.store.conjuncts(upper);
        atoms.retain(|atom| !reasoner.store.is_ground(*atom));
        reasoner.store.and(atoms)
    }

    /// Solves the goals with more and more of the definitions in them. Gives the outcome with all names unfolded.
    fn try_readings(&mut self, reasoner: &mut Reasoner<'_>, open: &Question) -> Option<Outcome> {
        let meanings = self.theory.meanings;
        self.try_reading(reasoner, open);
        if self.is_done(reasoner) {
            return None;
        }
        let recognised = Definitions::recognised(self.theory.terminology, meanings, reasoner);
        let [mut left, mut right] =
            [true, false].map(|keep_names| Definitions::new(meanings, Some(open.logic), keep_names));
        let mut completed = open.clone();
        for goal in &mut completed.goals {
            (goal.lower, goal.upper) =
                (left.side(reasoner, goal.lower, &recognised), right.side(reasoner, goal.upper, &[]));
        }
        self.try_reading(reasoner, &completed);
        let mut unfolded = open.clone();
        for Goal { lower, upper, .. } in &mut unfolded.goals {
            (*lower, *upper) = (right.side(reasoner, *lower, &[]), right.side(reasoner, *upper, &[]));
        }
        for Exclusion { lower, upper, .. } in &mut unfolded.exclusions {
            (*lower, *upper) = (right.side(reasoner, *lower, &[]), right.side(reasoner, *upper, &[]));
        }
        let negative = unfolded.exclusions.iter().flat_map(|exclusion| [exclusion.lower, exclusion.upper]);
        let sides: Vec<Concept> = Goal::sides(&unfolded.goals).chain(negative).collect();
        unfolded.add_names(reasoner, &sides);
        self.try_reading(reasoner, &unfolded)
    }

    /// Puts in place of one name on a right side the left side of an axiom that leads to it, such as a second definition.
    fn try_sufficient_conditions(&mut self, reasoner: &mut Reasoner<'_>, open: &Question) {
        let uppers = reasoner.store.subconcepts(open.goals.iter().map(|goal| goal.upper));
        let names: Vec<NameId> = sorted(uppers.into_iter().filter_map(Concept::as_name));
        for axiom in Axiom::all(self.theory.terminology) {
            if !self.solutions.is_empty() || reasoner.exhausted() {
                return;
            }
            let (condition, gives) = match axiom {
                Axiom::Equivalent(name, definition) if definition.is_complex() => (definition, Concept::name(name)),
                Axiom::Subclass(lower, upper) if lower.is_complex() => (lower, upper),
                _ => continue,
            };
            let gives = reasoner.normal(gives);
            for &name in &names {
                if !reasoner.subsumed(gives, Concept::name(name)) {
                    continue;
                }
                let mut reading = open.clone();
                for goal in &mut reading.goals {
                    let upper = reasoner
                        .store
                        .replace(goal.upper, &mut |_, part| (part == Concept::name(name)).then_some(condition));
                    goal.upper = reasoner.normal(upper);
                }
                self.try_reading(reasoner, &reading);
            }
        }
    }

    fn try_reading(&mut self, reasoner: &mut Reasoner<'_>, reading: &Question) -> Option<Outcome> {
        if self.is_done(reasoner) {
            return None;
        }
        let uses = Goal::uses(reasoner, &reading.goals);
        let logic = if reading.logic.admits(uses) { reading.logic } else { Logic::smallest(uses)? };
        let reading = Question { logic, ..reading.clone() };
        let outcome = reading.decide(reasoner);
        if let Outcome::Solved(found) = &outcome {
            self.judge(reasoner, vec![found.clone()]);
            if !self.is_done(reasoner) && (self.most.is_some() || !reading.exclusions.is_empty()) {
                let listing = reading.list(reasoner, self.most.unwrap_or(PROPOSALS));
                self.judge(reasoner, listing.unifiers);
            }
        }
        Some(outcome)
    }

    /// Keeps the proposals that solve the goals as they were written.
    fn judge(&mut self, reasoner: &mut Reasoner<'_>, proposals: Vec<Substitution>) {
        for proposal in proposals {
            let proposal = self.question.completed(proposal);
            if self.is_done(reasoner) || !self.judged.insert(proposal.clone()) || !self.is_solution(reasoner, &proposal)
            {
                continue;
            }
            let twin = self.solutions.iter().position(|known| self.are_equivalent(reasoner, known, &proposal));
            match twin {
                Some(place) if proposal.size(&reasoner.store) < self.solutions[place].size(&reasoner.store) => {
                    self.solutions[place] = proposal;
                }
                None if self.solutions.is_empty() || !reasoner.exhausted() => self.solutions.push(proposal),
                _ => {}
            }
        }
    }

    fn is_solution(&self, reasoner: &mut Reasoner<'_>, values: &Substitution) -> bool {
        let uses = values.classes.iter().fold(Uses::NONE, |uses, entry| uses | reasoner.store.uses(entry.1));
        let has_nothing = values.classes.iter().any(|entry| entry.1 == Concept::BOTTOM);
        if self.logic.is_some_and(|logic| !logic.admits(uses))
            || (has_nothing && !self.question.logic.admits(Uses::NOTHING))
        {
            return false;
        }
        let under = |reasoner: &mut Reasoner<'_>, goal: &Goal| {
            Goal::new(values.apply(reasoner, goal.lower), values.apply(reasoner, goal.upper))
        };
        self.question.goals.iter().all(|goal| {
            let goal = under(reasoner, goal);
            self.theory.follows(reasoner, goal)
        }) && self.question.exclusions.iter().all(|exclusion| {
            exclusion.denied().iter().any(|goal| {
                let goal = under(reasoner, goal);
                !self.theory.follows(reasoner, goal) && self.theory.fails(reasoner, goal)
            })
        })
    }

    fn are_equivalent(&self, reasoner: &mut Reasoner<'_>, one: &Substitution, other: &Substitution) -> bool {
        let mut goals = one.classes.iter().zip(&other.classes).flat_map(|(one, other)| Goal::equation(one.1, other.1));
        one.roles == other.roles && goals.all(|goal| self.theory.follows(reasoner, goal))
    }

    /// Whether the ontology is a flat TBox over undefined names, and acyclic definitions in the problem's logic.
    ///
    /// Unfolding then leaves a problem that the solvers decide. It must hold of the whole ontology, since a value may
    /// bring in any name.
    fn is_unfoldable(&self, reasoner: &mut Reasoner<'_>) -> bool {
        let Theory { terminology, meanings, more, .. } = self.theory;
        let is_flat = |reasoner: &Reasoner<'_>, side: Concept| {
            reasoner
                .store
                .atoms(&side)
                .iter()
                .all(|atom| atom.as_name().is_some_and(|name| terminology.equivalents.get(name).is_empty()))
        };
        let has_fixed_meaning = |name: NameId| {
            terminology.is(name, Kind::DATA_PROPERTY | Kind::DATATYPE)
                || (terminology.is(name, Kind::OBJECT_PROPERTY) && terminology.iri(name).starts_with(iri::OWL))
        };
        let mut named = more.iter().flat_map(|axiom| axiom.body.iter().chain([&axiom.head]));
        // The moves for a negative goal would need each name of a conjunctive axiom.
        (self.question.exclusions.is_empty() || reasoner.tbox.conjunctive().is_empty())
            && self.theory.entailment.is_known_in_full()
            && named.all(|&name| is_flat(reasoner, Concept::name(name)))
            && !terminology.names.ids().any(has_fixed_meaning)
            && Axiom::all(terminology).into_iter().all(|axiom| match axiom {
                Axiom::Subclass(lower, upper) => {
                    lower != Concept::TOP && is_flat(reasoner, lower) && is_flat(reasoner, upper)
                }
                Axiom::Equivalent(name, definition) => {
                    let meaning = meanings.of(reasoner.tbox, name, false);
                    let parts = reasoner.store.subconcepts([meaning]);
                    terminology.equivalents.get(name).len() == 1
                        && self.question.logic.admits(reasoner.store.uses(definition))
                        && parts
                            .iter()
                            .all(|&part| reasoner.store.node(part).role().is_none_or(|role| !role.is_inverse()))
                        && parts.iter().all(|&part| part.as_name().is_none() || is_flat(reasoner, part))
                }
                _ => false,
            })
    }
}
