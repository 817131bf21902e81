//! What further equivalences would do beyond the saturation.
//!
//! A class keeps its model unless that has a member of one of the two sides, so only the others are tested again.

use std::sync::OnceLock;

use rayon::prelude::*;

use super::axiom::Axiom;
use super::background::{Background, classes};
use super::coverage::beyond_saturation;
use super::effect::{Change, Effect};
use super::module::{Modules, each_name};
use super::roots::required;
use super::settled::Settled;
use super::tableau::{Lessons, Outcome, Prover, Rules, Start, Term, TestId, compile};
use crate::concept::{Concept, Id, Lists, NameId, Set, Store, sorted, with_stack};
use crate::terminology::{Kind, Terminology};

/// How many changes are tried at once. It is fixed, so that no result depends on the threads.
const AT_ONCE: usize = 8;
/// Making rules takes about as long as this many steps for each axiom, and for each term.
const STEPS_PER_AXIOM: u64 = 100;
const STEPS_PER_TERM: u64 = 30;

pub(super) struct Retests<'r> {
    terminology: &'r Terminology,
    background: &'r Background,
    settled: &'r Settled,
    /// With the classes that have a member in it, or in the one that the tests leaned on.
    start: Option<(Start<'r>, Vec<NameId>)>,
    /// Per class, the tests whose own graph has a member of it.
    holders: Lists<TestId>,
    /// Per test, those whose models lean on it.
    users: Lists<TestId, TestId>,
    modules: OnceLock<Modules<'r>>,
    steps_left: u64,
}

/// One change while it is tried.
struct Attempt {
    effect: Effect,
    steps: u64,
    most_steps: u64,
}

impl Attempt {
    fn steps_left(&self) -> u64 {
        self.most_steps.saturating_sub(self.steps)
    }

    /// `None` if the rules are not known to have a model.
    fn start<'s>(&mut self, rules: &'s Rules, assumed: &'s [[Term; 2]], lessons: &Lessons) -> Option<Start<'s>> {
        match Start::new(rules, assumed, lessons, self.steps_left() / 2, &mut self.steps) {
            Outcome::Satisfiable((start, _)) => return Some(start),
            Outcome::Unsatisfiable => self.effect.makes_inconsistent = true,
            Outcome::Undecided => self.effect.is_cut_short = true,
        }
        None
    }

    fn test(&mut self, mut prover: Prover<'_>, classes: impl Iterator<Item = (NameId, Option<Term>)>) {
        for (class, term) in classes {
            let steps = self.steps_left().saturating_sub(prover.steps);
            match term.map(|term| prover.ask([term; 2], Some(TestId::default()), steps)) {
                Some(Outcome::Satisfiable(_)) => {}
                Some(Outcome::Unsatisfiable) => self.effect.emptied.push(class),
                Some(Outcome::Undecided) | None => {
                    self.effect.is_cut_short = true;
                    break;
                }
            }
        }
        self.steps += prover.steps;
    }
}

impl<'r> Retests<'r> {
    /// All changes share the `steps`.
    pub fn new(terminology: &'r Terminology, background: &'r Background, settled: &'r Settled, steps: u64) -> Self {
        let models =
            settled.models.iter().enumerate().filter_map(|(place, model)| Some((TestId::at(place), model.as_ref()?)));
        let holders = Lists::grouped(
            models.clone().flat_map(|(test, model)| model.inhabited.iter().map(move |&class| (class, test))),
        );
        let users =
            Lists::grouped(models.flat_map(|(test, model)| model.leans_on.iter().map(move |&used| (used, test))));
        let start = match with_stack(|| Start::new(&settled.rules, &[], &settled.lessons, steps, &mut 0)) {
            Outcome::Satisfiable((start, model)) => {
                Some((start, sorted(model.inhabited.iter().chain(&settled.of_individuals).copied())))
            }
            Outcome::Unsatisfiable | Outcome::Undecided => None,
        };
        Self { terminology, background, settled, start, holders, users, modules: OnceLock::new(), steps_left: steps }
    }

    /// The effect of each change on its own. Each gets an even part of half the steps, and then the first ones the rest.
    pub fn of(&mut self, store: &Store<'_>, changes: &[&Change]) -> Vec<Effect> {
        let even = self.steps_left / if changes.len() > 1 { 2 * changes.len() as u64 } else { 1 };
        let mut effects = self.try_each(store, changes, even);
        let costly: Vec<usize> = (0..changes.len()).filter(|&place| effects[place].is_cut_short).collect();
        for places in costly.chunks(AT_ONCE) {
            let steps = self.steps_left / (2 * AT_ONCE as u64);
            if steps <= 2 * even {
                break;
            }
            let batch: Vec<&Change> = places.iter().map(|&place| changes[place]).collect();
            places.iter().zip(self.try_each(store, &batch, steps)).for_each(|(&place, effect)| effects[place] = effect);
        }
        effects
    }

    fn try_each(&mut self, store: &Store<'_>, changes: &[&Change], most_steps: u64) -> Vec<Effect> {
        let attempt = |change: &&Change| {
            let mut attempt = Attempt { effect: Effect::default(), steps: 0, most_steps };
            with_stack(|| self.try_change(store, change, &mut attempt));
            attempt
        };
        let attempts: Vec<Attempt> = changes.par_iter().map(attempt).collect();
        self.steps_left = self.steps_left.saturating_sub(attempts.iter().map(|attempt| attempt.steps).sum());
        attempts.into_iter().map(|attempt| attempt.effect).collect()
    }

    fn try_change(&self, store: &Store<'_>, change: &Change, attempt: &mut Attempt) {
        let Some((start, of_individuals)) = &self.start else { return attempt.effect.is_cut_short = true };
        let witnesses = self.witnesses(store, change);
        let has_witness =
            |witnesses: &Vec<NameId>| witnesses.iter().any(|class| of_individuals.binary_search(class).is_ok());
        let needs_new_start = witnesses.as_ref().is_none_or(has_witness);
        let outdated = witnesses.map(|witnesses| self.outdated(&witnesses, needs_new_start));
        attempt.steps += outdated.as_ref().map_or(0, |outdated| outdated.len() as u64);
        // Classes that the saturation settles alone stay so when they are merged with each other.
        let is_untested =
            |side: &Concept| side.as_name().is_some_and(|class| self.settled.classes.binary_search(&class).is_err());
        if !needs_new_start
            && outdated.as_ref().is_some_and(Set::is_empty)
            && change.classes.as_flattened().iter().all(is_untested)
        {
            return;
        }
        let (Some(assumed), Some(outdated)) = (self.as_terms(change), &outdated) else {
            return self.with_new_rules(store, change, outdated.as_ref(), attempt);
        };

        let Settled { rules, lessons, classes, .. } = self.settled;
        let new_start;
        let start = if needs_new_start {
            new_start = attempt.start(rules, &assumed, lessons);
            new_start.as_ref()
        } else {
            Some(start)
        };
        if !attempt.effect.makes_inconsistent {
            // If the steps run out, the merged classes themselves were the likeliest to be empty.
            let mut doubtful = sorted(outdated.iter().map(|test| classes[test.index()]));
            doubtful.sort_by_key(|&class| !change.classes.as_flattened().contains(&Concept::name(class)));
            // Copying the start would take all the steps of a short attempt.
            let start = start.filter(|start| start.size() <= attempt.steps_left());
            let prover = Prover::new(rules, start, lessons).assuming(&assumed, outdated);
            attempt.test(prover, doubtful.into_iter().map(|class| (class, rules.class(class))));
        }
    }

    /// Classes such that the change holds in every model in which they are all empty. `None` if there are none such.
    fn witnesses(&self, store: &Store<'_>, change: &Change) -> Option<Vec<NameId>> {
        let witness = |&side: &Concept| {
            let mut needed = Vec::new();
            required(store, side, &mut needed);
            needed
                .into_iter()
                .filter(|&class| self.terminology.is(class, Kind::CLASS))
                .min_by_key(|&class| self.holders.get(class).len())
        };
        change
            .classes
            .as_flattened()
            .iter()
            .map(witness)
            .collect::<Option<_>>()
            .filter(|_| change.properties.is_empty())
    }

    /// The tests whose models have a member of one of the classes, or with `individuals` have those.
    fn outdated(&self, witnesses: &[NameId], individuals: bool) -> Set<TestId> {
        let mut open: Vec<TestId> = witnesses.iter().flat_map(|&class| self.holders.get(class)).copied().collect();
        if individuals {
            let models = self.settled.models.iter().enumerate();
            let leaning = models.filter(|(_, model)| model.as_ref().is_some_and(|model| model.has_individuals));
            open.extend(leaning.map(|(place, _)| TestId::at(place)));
        }
        let mut outdated = Set::default();
        while let Some(test) = open.pop() {
            if outdated.insert(test) {
                open.extend(self.users.get(test));
            }
        }
        outdated
    }

    /// A change between classes that were all tested needs no new rules: it brings in no further axiom.
    fn as_terms(&self, change: &Change) -> Option<Vec<[Term; 2]>> {
        let Settled { rules, classes, .. } = self.settled;
        let term = |side: Concept| rules.class(side.as_name().filter(|class| classes.binary_search(class).is_ok())?);
        let pairs: Option<Vec<_>> =
            change.classes.iter().map(|&[one, other]| Some([term(one)?, term(other)?])).collect();
        Some(pairs?.into_iter().flat_map(|[one, other]| [[one, other], [other, one]]).collect())
    }

    fn with_new_rules(
        &self,
        store: &Store<'_>,
        change: &Change,
        outdated: Option<&Set<TestId>>,
        attempt: &mut Attempt,
    ) {
        let (terminology, settled) = (self.terminology, self.settled);
        if attempt.steps_left() < terminology.kinds.len() as u64 + STEPS_PER_TERM * settled.rules.len() as u64 / 4 {
            return attempt.effect.is_cut_short = true;
        }
        let mut names: Vec<NameId> = change.properties.as_flattened().iter().map(|role| role.name()).collect();
        change.classes.as_flattened().iter().for_each(|&side| each_name(store, side, &mut |name| names.push(name)));
        // Without a class or a property that it needs, a side may have members in any module.
        let reached = settled
            .reach
            .leading_to(&names, std::iter::empty())
            .filter(|_| outdated.is_some() || change.classes.is_empty());
        let mut doubtful = classes(terminology);
        doubtful.retain(|&class| {
            !self.background.is_empty(class)
                && match (settled.classes.binary_search(&class), outdated) {
                    (Ok(place), Some(outdated)) => outdated.contains(&TestId::at(place)),
                    _ => reached.as_ref().is_none_or(|reached| reached.binary_search(&class).is_ok()),
                }
        });

        let modules = self.modules.get_or_init(|| Modules::new(terminology, Axiom::all(terminology)));
        let (asked, mut axioms): (Vec<Concept>, _) =
            (doubtful.iter().copied().map(Concept::name).collect(), change.axioms());
        axioms.extend(modules.around(store, &[&asked[..], modules.individuals()].concat(), &axioms));
        attempt.steps += terminology.kinds.len() as u64 + STEPS_PER_AXIOM * axioms.len() as u64;
        if beyond_saturation(terminology, store, &axioms).is_empty() {
            return;
        }
        let (rules, lessons) = (compile(terminology, store, &axioms, &asked).rules, Lessons::default());
        attempt.steps += STEPS_PER_TERM * rules.len() as u64;
        if let Some(start) = attempt.start(&rules, &[], &lessons) {
            let prover = Prover::new(&rules, Some(&start), &lessons);
            attempt.test(prover, doubtful.into_iter().map(|class| (class, rules.class(class))));
        }
    }
}
