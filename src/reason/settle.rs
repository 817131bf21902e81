//! Finds the unsatisfiable and the equivalent classes that the saturation has left, with the tableau.
//!
//! One test for each class gives a model of it. Two classes can be equivalent only if every model agrees on them, so
//! only those that no model tells apart need a further test.
//!
//! Tests go in waves. A wave reads what earlier waves have learnt, and is cut into shares of a fixed size. So neither
//! an answer nor its cost depends on the threads.

use rayon::prelude::*;

use super::tableau::{Lessons, Model, Outcome, Prover, Rules, Start, Term, TestId};
use crate::concept::{Id, Map, NameId, Observer, mix, sorted, with_stack};

/// The fewest tests that one thread does in a row, and the most shares in a wave.
const SMALLEST_SHARE: usize = 32;
const MOST_SHARES: usize = 8;
/// Nearly every test needs far fewer steps, once the costly ones have been done.
const MOST_STEPS_AT_FIRST: u64 = 40_000;

pub(super) struct Settling<'s> {
    pub rules: &'s Rules,
    pub start: Option<&'s Start<'s>>,
    pub lessons: Lessons,
    pub steps_left: u64,
    pub observer: &'s dyn Observer,
}

/// Each share may need a copy of the individuals' graph, so there are not many in all.
fn share_of(questions: &[[Term; 2]]) -> usize {
    SMALLEST_SHARE.max(questions.len() / 64)
}

impl Settling<'_> {
    /// Per question, whether an individual can have both its terms. A test's number is the place of its question.
    ///
    /// Each test first gets an even share of the steps. One that needs more may be building what many others need too,
    /// so it is taken up again alone, with a large part of all steps. That part halves whenever it was not enough.
    pub fn test_each(&mut self, questions: &[[Term; 2]]) -> Vec<Outcome<Model>> {
        let mut outcomes: Vec<Outcome<Model>> = questions.iter().map(|_| Outcome::Undecided).collect();
        // What is left after the first round goes to the tests that are still open.
        for is_first_round in [true, false] {
            let is_open = |&place: &usize| matches!(outcomes[place], Outcome::Undecided);
            let open: Vec<usize> = (0..questions.len()).filter(is_open).collect();
            let (mut rest, mut shares, mut generous) = (&open[..], 1, self.steps_left / 2);
            while !rest.is_empty() && self.steps_left > 0 && !self.observer.is_cancelled() {
                let even = self.steps_left / rest.len() as u64;
                let modest = if is_first_round { even.min(MOST_STEPS_AT_FIRST) } else { even };
                let wave = rest.split_off(..rest.len().min(shares * share_of(questions))).unwrap_or_default();
                self.test_wave(questions, wave, modest, &mut outcomes);
                for &place in wave {
                    generous = generous.min(self.steps_left / 2);
                    if matches!(outcomes[place], Outcome::Undecided) && generous > 2 * modest {
                        self.test_wave(questions, &[place], generous, &mut outcomes);
                        generous >>= u32::from(matches!(outcomes[place], Outcome::Undecided));
                    }
                }
                self.observer.advance(if is_first_round { wave.len() as u64 } else { 0 });
                shares = MOST_SHARES.min(2 * shares);
            }
        }
        outcomes
    }

    /// Each test may take the `steps`.
    fn test_wave(&mut self, questions: &[[Term; 2]], wave: &[usize], steps: u64, outcomes: &mut [Outcome<Model>]) {
        let test_share = |share: &[usize]| {
            let mut prover = Prover::new(self.rules, self.start, &self.lessons);
            let test = |&place: &usize| (place, prover.ask(questions[place], Some(TestId::at(place)), steps));
            let found: Vec<_> = with_stack(|| share.iter().map(test).collect());
            (found, prover.steps, prover.into_lessons())
        };
        for (found, steps, lessons) in wave.par_chunks(share_of(questions)).map(test_share).collect::<Vec<_>>() {
            self.lessons.absorb(lessons);
            self.steps_left = self.steps_left.saturating_sub(steps);
            found.into_iter().for_each(|(place, outcome)| outcomes[place] = outcome);
        }
    }

    /// The groups of equivalent ones among satisfiable classes, and the classes of which that was not worked out.
    ///
    /// `known` gives each class the first of those that it is known to be equivalent to.
    pub fn equivalences(&mut self, satisfiable: &[(NameId, &Model)], known: &[NameId]) -> Equivalences {
        let mut hashes: Map<NameId, u64> = satisfiable.iter().map(|entry| (entry.0, 0)).collect();
        for (number, (_, model)) in satisfiable.iter().enumerate() {
            for class in &model.classes {
                hashes.entry(*class).and_modify(|hash| *hash = mix(*hash, number as u64));
            }
        }
        let mut alike = sorted(hashes.into_iter().map(|(class, hash)| (hash, known[class.index()], class)));
        alike.dedup_by_key(|entry| (entry.0, entry.1));
        let groups = alike.chunk_by(|a, b| a.0 == b.0).filter(|group| group.len() > 1);
        let groups: Vec<Vec<NameId>> = sorted(groups.map(|group| group.iter().map(|entry| entry.2).collect()));
        let mut all = Equivalences::default();
        let mut members: u64 = groups.iter().map(|group| group.len() as u64).sum();
        for wave in groups.chunks(MOST_SHARES) {
            let in_wave: u64 = wave.iter().map(|group| group.len() as u64).sum();
            let each = (self.steps_left / members).max(self.steps_left / 2 / in_wave);
            let split = |group: &Vec<NameId>| with_stack(|| self.split(group.clone(), each * group.len() as u64));
            for (found, steps) in wave.par_iter().map(split).collect::<Vec<_>>() {
                self.steps_left = self.steps_left.saturating_sub(steps);
                all.groups.extend(found.groups);
                all.undecided.extend(found.undecided);
            }
            members -= in_wave;
        }
        all
    }

    /// Asks for a member of one class that another lacks. Each that is found splits the rest too.
    fn split(&self, group: Vec<NameId>, steps: u64) -> (Equivalences, u64) {
        let mut prover = Prover::new(self.rules, self.start, &self.lessons);
        let (mut open, mut found) = (vec![group], Equivalences::default());
        while let Some(mut rest) = open.pop() {
            let Some(first) = rest.pop() else { continue };
            let (mut same, mut doubtful) = (vec![first], Vec::new());
            while let Some(&other) = rest.last() {
                let mut differ = |pair: [NameId; 2]| match pair.map(|class| self.rules.class(class)) {
                    [Some(one), Some(other)] => prover.ask([one, !other], None, steps.saturating_sub(prover.steps) / 2),
                    _ => Outcome::Undecided,
                };
                let outcome = match differ([first, other]) {
                    Outcome::Unsatisfiable => differ([other, first]),
                    outcome => outcome,
                };
                match outcome {
                    Outcome::Unsatisfiable => same.extend(rest.pop()),
                    Outcome::Undecided => doubtful.extend(rest.pop()),
                    Outcome::Satisfiable(model) => {
                        let has = |class: NameId| model.classes.binary_search(&class).is_ok();
                        open.push(rest.extract_if(.., |class| has(*class) != has(first)).collect());
                    }
                }
            }
            found.undecided.extend(doubtful.iter().copied().chain(doubtful.first().map(|_| first)));
            found.groups.extend(Some(same).filter(|same| same.len() > 1));
        }
        (found, prover.steps)
    }
}

#[derive(Default)]
pub(super) struct Equivalences {
    pub groups: Vec<Vec<NameId>>,
    pub undecided: Vec<NameId>,
}
