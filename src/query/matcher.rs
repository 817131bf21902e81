//! Matches a pattern against the classes of an ontology.

use rayon::prelude::*;

use super::Limits;
use super::theory::{Bound, Links, Theory, relaxed};
use crate::concept::{Budget, Concept, Detached, NameId, Node, Reasoner, Role, Set, Store, Uses, sorted, with_stack};
use crate::reason::{Answer, Below, Effort, Unfolding};
use crate::solve::{Exclusion, Goal, NESTED_INHERITANCE, Substitution, Variables, least_matchers};
use crate::terminology::{Kind, Terminology};

/// A binding with more names and restrictions than this leaves its class undecided.
const LARGEST_BINDING: usize = 20_000;
/// The classes of a batch share a reasoner. The size is fixed, so results do not depend on the number of threads.
const BATCH: usize = 256;

/// A pattern with its conditions, as they were written.
pub(super) struct Query {
    pub pattern: Concept,
    pub conditions: Vec<Goal>,
    /// The negative conditions, and the negative parts of the strict ones.
    pub exclusions: Vec<Exclusion>,
    pub is_equivalence: bool,
    pub effort: Effort,
}

/// Bindings that fit a class if the saturation agrees.
struct Proposal<T> {
    row: T,
    must_follow: Vec<[Detached; 2]>,
    /// Of each group, not all may follow.
    must_fail: Vec<Vec<[Detached; 2]>>,
}

pub(super) struct Fit<T> {
    pub class: NameId,
    pub rows: Vec<T>,
    /// Whether the class has no other least bindings.
    pub is_whole: bool,
}

/// Makes a row of a class, its bindings, and whether they are known to be least.
pub(super) type Describe<'d, T> = &'d (dyn Fn(&mut Reasoner<'_>, NameId, &Substitution, bool) -> T + Sync);

struct Matcher<'m, T> {
    theory: Theory<'m>,
    unfolding: &'m Unfolding,
    query: &'m Query,
    limits: Limits,
    describe: Describe<'m, T>,
    /// The classes below the pattern at its greatest.
    below: Below,
}

/// The work on one class.
struct Attempt<T> {
    class: NameId,
    proposals: Vec<Proposal<T>>,
    is_whole: bool,
}

pub(super) fn fits<T: Send>(
    terminology: &Terminology,
    unfolding: &Unfolding,
    query: &Query,
    limits: Limits,
    describe: Describe<'_, T>,
) -> Vec<Fit<T>> {
    let theory = Theory::new(terminology, &unfolding.meanings, &[], query.effort);
    let reasoner = &mut unfolding.reasoner(Budget::steps(u64::MAX));
    let pattern = reasoner.normal(query.pattern);
    let greatest = relaxed(reasoner, pattern, Bound::Greatest);
    let below = if greatest == Concept::TOP {
        Below { classes: terminology.live_classes().collect(), undecided: Vec::new() }
    } else {
        theory.entailment.classes_below(&reasoner.store, greatest)
    };
    let matcher = Matcher { theory, unfolding, query, limits, describe, below };
    let classes: Vec<NameId> = terminology.live_classes().collect();
    let attempts: Vec<Attempt<T>> =
        classes.par_chunks(BATCH).flat_map_iter(|batch| with_stack(|| matcher.batch(batch))).collect();
    matcher.judged(attempts)
}

impl<T> Matcher<'_, T> {
    fn batch(&self, classes: &[NameId]) -> Vec<Attempt<T>> {
        let fresh =
            || (self.unfolding.reasoner(Budget::steps(0)), Links::new(self.theory.terminology, &self.unfolding.tbox));
        let (mut reasoner, mut links) = fresh();
        let mut attempts = Vec::new();
        for &class in classes {
            reasoner.renew(self.limits.start());
            let mut attempt =
                Attempt { class, proposals: Vec::new(), is_whole: self.below.undecided.binary_search(&class).is_err() };
            self.try_class(&mut reasoner, &mut links, &mut attempt);
            attempt.is_whole &= !reasoner.exhausted();
            // The next class must not pay for this one's memory.
            if reasoner.exhausted() || reasoner.store.bytes() > self.limits.bytes() / 16 {
                (reasoner, links) = fresh();
            }
            attempts.push(attempt);
        }
        attempts
    }

    /// What a class is matched by. Its own name is left out, or that would be every least binding.
    fn subjects(&self, reasoner: &mut Reasoner<'_>, class: NameId) -> Vec<Concept> {
        let terminology = self.theory.terminology;
        let superclasses = terminology.superclasses.get(class).iter().copied();
        if self.query.is_equivalence {
            return if terminology.is_defined(class) {
                terminology.definitions(class).collect()
            } else if terminology.is(class, Kind::PARTLY_DEFINED | Kind::PARTLY_DESCRIBED) {
                Vec::new()
            } else {
                vec![reasoner.store.and(superclasses)]
            };
        }
        let parents = reasoner.tbox.classes.parents(class).iter().map(|&parent| Concept::name(parent));
        let stated =
            reasoner.store.and(superclasses.chain(terminology.equivalents.get(class).iter().copied()).chain(parents));
        let mut atoms = vec![reasoner.normal(stated)];
        if !terminology.general.is_empty() {
            let any = Node::HasSelf(Role::variable(class));
            let mut known: Set<Concept> = reasoner.own_and_inherited(atoms[0], any).into_iter().collect();
            atoms.extend(reasoner.inherited(Concept::name(class), any).into_iter().filter(|&atom| known.insert(atom)));
        }
        vec![reasoner.store.and(atoms)]
    }

    /// Bindings read best as they were written, so definitions are unfolded only where that is needed.
    fn try_class(&self, reasoner: &mut Reasoner<'_>, links: &mut Links<'_>, attempt: &mut Attempt<T>) {
        let Query { pattern, conditions, is_equivalence, .. } = self.query;
        let is_below = self.below.classes.binary_search(&attempt.class).is_ok();
        let subjects = self.subjects(reasoner, attempt.class);
        let (mut tried, mut readings) = (Vec::new(), Vec::new());
        for (unfold_pattern, unfold_class) in [(false, false), (true, false), (true, true)] {
            for &subject in subjects.iter().filter(|_| *is_equivalence || !unfold_class) {
                let (subject, pattern) =
                    (self.read(reasoner, subject, unfold_class), self.read(reasoner, *pattern, unfold_pattern));
                let subject = reasoner.reduce(subject);
                let mut goals = vec![Goal::new(subject, pattern)];
                if *is_equivalence {
                    goals.push(Goal::new(pattern, subject));
                } else if is_below || !reasoner.store.uses(pattern).within(Uses::EL) {
                    goals[0] = self.with_links(reasoner, links, goals[0], is_below);
                }
                for goal in conditions {
                    let (lower, upper) = (
                        self.read(reasoner, goal.lower, unfold_class),
                        self.read(reasoner, goal.upper, unfold_pattern),
                    );
                    goals.push(Goal { lower, upper, ..*goal });
                }
                let sides: Vec<_> = goals.iter().map(|goal| (goal.lower, goal.upper)).collect();
                if tried.contains(&sides) {
                    continue;
                }
                tried.push(sides);
                self.propose(reasoner, attempt, &goals, &[]);
                if !attempt.proposals.is_empty() && (*is_equivalence || conditions.is_empty()) {
                    return;
                }
                if !unfold_class {
                    readings.push(goals);
                }
            }
            if !attempt.proposals.is_empty() {
                break;
            }
        }
        if is_below {
            self.try_with_saturation(reasoner, attempt, &readings);
        }
    }

    fn read(&self, reasoner: &mut Reasoner<'_>, side: Concept, unfold: bool) -> Concept {
        if unfold { self.theory.meanings.closed(reasoner, side) } else { reasoner.normal(side) }
    }

    /// The goal with what property axioms add to its left side, and without the ground conjuncts that are known to hold.
    fn with_links(&self, reasoner: &mut Reasoner<'_>, links: &mut Links<'_>, goal: Goal, is_below: bool) -> Goal {
        let mut open = reasoner.store.conjuncts(goal.upper);
        open.retain(|atom| !is_below || !reasoner.store.is_ground(*atom));
        let upper = reasoner.store.and(open);
        let implied = links.restrictions(reasoner, goal.lower, upper);
        Goal::new(reasoner.conjoin([goal.lower, implied]), upper)
    }

    /// Leaves the upper bounds to the saturation. If any bindings meet them, then least ones do.
    fn try_with_saturation(&self, reasoner: &mut Reasoner<'_>, attempt: &mut Attempt<T>, readings: &[Vec<Goal>]) {
        for goals in readings {
            let (mut later, mut now): (Vec<Goal>, Vec<Goal>) =
                goals[1..].iter().partition(|goal| reasoner.store.is_ground(goal.upper));
            now.insert(0, goals[0]);
            if self.query.is_equivalence && reasoner.store.is_ground(goals[0].upper) {
                now.remove(0);
                later.push(goals[0]);
            }
            if !later.is_empty() && self.propose(reasoner, attempt, &now, &later) {
                return;
            }
        }
        let is_explained = |goals: &Vec<Goal>| !least_matchers(reasoner, &goals[..1]).0.is_empty();
        if !self.query.is_equivalence && attempt.proposals.is_empty() && !readings.iter().any(is_explained) {
            self.propose_greatest(reasoner, attempt);
        }
    }

    /// For a class that fits by axioms in which the matcher cannot find the bindings, `Thing` is one that is true.
    fn propose_greatest(&self, reasoner: &mut Reasoner<'_>, attempt: &mut Attempt<T>) {
        let pattern = reasoner.normal(self.query.pattern);
        let top = Substitution::constant(&Variables::of(&reasoner.store, [pattern]).classes, Concept::TOP);
        let greatest = top.apply(reasoner, pattern);
        if greatest == Concept::TOP || greatest != relaxed(reasoner, pattern, Bound::Greatest) {
            return;
        }
        if self.query.conditions.is_empty() && self.query.exclusions.is_empty() {
            let row = (self.describe)(reasoner, attempt.class, &top, false);
            attempt.proposals.push(Proposal { row, must_follow: Vec::new(), must_fail: Vec::new() });
        } else {
            attempt.is_whole = false;
        }
    }

    /// Proposes each least matcher of `goals`, provided that `later` follows. Says whether there were any.
    fn propose(&self, reasoner: &mut Reasoner<'_>, attempt: &mut Attempt<T>, goals: &[Goal], later: &[Goal]) -> bool {
        let (found, is_whole) = least_matchers(reasoner, goals);
        attempt.is_whole &= is_whole;
        let is_least = !reasoner.budget.noted().contains(&NESTED_INHERITANCE);
        let pattern = reasoner.normal(self.query.pattern);
        for matcher in &found {
            // A role variable that met no property stands in a part that says nothing.
            let is_bound = |entry: &(NameId, Role)| self.theory.terminology.is(entry.1.name(), Kind::PROPERTY);
            if !matcher.roles.iter().all(is_bound) || matcher.apply(reasoner, pattern) == Concept::TOP {
                continue;
            }
            if matcher.size(&reasoner.store) > LARGEST_BINDING {
                attempt.is_whole = false;
                continue;
            }
            let Some(must_follow) = self.not_evident(reasoner, matcher, later) else { continue };
            let mut must_fail = Vec::new();
            for exclusion in &self.query.exclusions {
                must_fail.push(self.not_evident(reasoner, matcher, &exclusion.denied()).unwrap_or_default());
            }
            if must_fail.iter().any(Vec::is_empty) {
                // Greater bindings may meet a condition with a variable on its left.
                attempt.is_whole &=
                    self.query.exclusions.iter().all(|one| !one.both_ways && reasoner.store.is_ground(one.lower));
            } else if must_fail.is_empty() || !reasoner.exhausted() {
                let row = (self.describe)(reasoner, attempt.class, matcher, is_least);
                attempt.proposals.push(Proposal { row, must_follow, must_fail });
            }
        }
        !found.is_empty()
    }

    /// The goals under the matcher that structure does not prove. Nothing if one has a variable that is not bound.
    fn not_evident(
        &self,
        reasoner: &mut Reasoner<'_>,
        matcher: &Substitution,
        goals: &[Goal],
    ) -> Option<Vec<[Detached; 2]>> {
        let mut open = Vec::new();
        for goal in goals {
            let sides = [goal.lower, goal.upper].map(|side| {
                let normal = reasoner.normal(side);
                matcher.apply(reasoner, normal)
            });
            if !sides.iter().all(|&side| reasoner.store.is_ground(side)) {
                return None;
            }
            if !self.theory.is_evident(reasoner, Goal::new(sides[0], sides[1])) {
                open.push(sides.map(|side| reasoner.store.detach(side)));
            }
        }
        Some(open)
    }

    /// Puts what all the proposals depend on to one saturation.
    fn judged(&self, attempts: Vec<Attempt<T>>) -> Vec<Fit<T>> {
        let mut store = Store::over(&self.unfolding.store);
        let proposals = attempts.iter().flat_map(|attempt| &attempt.proposals);
        let claims =
            proposals.flat_map(|proposal| proposal.must_follow.iter().chain(proposal.must_fail.iter().flatten()));
        let mut attached = |claim: &[Detached; 2]| claim.each_ref().map(|side| store.attach(side));
        let claims: Vec<[Concept; 2]> = sorted(claims.map(&mut attached));
        let answers = if claims.is_empty() { Vec::new() } else { self.theory.entailment.which_hold(&store, &claims) };
        let mut follows = |claim: &[Detached; 2]| {
            let place = claims.binary_search(&claim.each_ref().map(|side| store.attach(side))).ok()?;
            Some(answers[place]).filter(|&answer| answer != Answer::Undecided).map(|answer| answer == Answer::Yes)
        };
        let mut fits = Vec::new();
        for Attempt { class, proposals, mut is_whole } in attempts {
            let mut rows = Vec::new();
            for Proposal { row, must_follow, must_fail } in proposals {
                is_whole &= must_follow.iter().chain(must_fail.iter().flatten()).all(|claim| follows(claim).is_some());
                if must_follow.iter().all(|claim| follows(claim) == Some(true))
                    && must_fail.iter().all(|group| group.iter().any(|claim| follows(claim) == Some(false)))
                {
                    rows.push(row);
                }
            }
            fits.push(Fit { class, rows, is_whole });
        }
        fits
    }
}
