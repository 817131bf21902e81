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

/// The tests that one thread does in a row, and the most shares in a wave.
const SHARE: usize = 32;
const MOST_SHARES: usize = 16;

pub(super) struct Settling<'s> {
    pub rules: &'s Rules,
    pub start: Option<&'s Start<'s>>,
    pub lessons: Lessons,
    pub steps_left: u64,
    pub observer: &'s dyn Observer,
}

/// The steps for the next test: a large part of all, until tests fail to finish, and never less than an even share.
#[derive(Clone, Copy)]
struct Allowance {
    generous: u64,
    even: u64,
}

impl Settling<'_> {
    /// Per question, whether an individual can have both its terms. A test's number is the place of its question.
    pub fn test_each(&mut self, questions: &[[Term; 2]]) -> Vec<Outcome<Model>> {
        let mut outcomes: Vec<Outcome<Model>> = questions.iter().map(|_| Outcome::Undecided).collect();
        // Those that ran out of steps get what the others have left, and what those have learnt.
        for is_first_round in [true, false] {
            let open: Vec<usize> =
                (0..questions.len()).filter(|&place| matches!(outcomes[place], Outcome::Undecided)).collect();
            let (mut rest, mut shares, mut generous) = (&open[..], 1, self.steps_left / 4);
            while !rest.is_empty() && self.steps_left > 0 && !self.observer.is_cancelled() {
                let allowance =
                    Allowance { generous: generous / shares as u64, even: self.steps_left / rest.len() as u64 };
                let wave = rest.split_off(..rest.len().min(shares * SHARE)).unwrap_or_default();
                let for_share = self.steps_left / wave.len().div_ceil(SHARE) as u64;
                let done: Vec<_> = wave
                    .par_chunks(SHARE)
                    .map(|share| self.test_share(questions, share, allowance, for_share))
                    .collect();
                let mut places = wave.iter();
                for (found, lessons, steps) in done {
                    self.lessons.absorb(lessons);
                    self.steps_left = self.steps_left.saturating_sub(steps);
                    for (outcome, &place) in found.into_iter().zip(places.by_ref()) {
                        generous >>= u32::from(matches!(outcome, Outcome::Undecided));
                        outcomes[place] = outcome;
                    }
                }
                self.observer.advance(if is_first_round { wave.len() as u64 } else { 0 });
                shares = MOST_SHARES.min(2 * shares);
            }
        }
        outcomes
    }

    fn test_share(
        &self,
        questions: &[[Term; 2]],
        share: &[usize],
        mut allowance: Allowance,
        steps: u64,
    ) -> (Vec<Outcome<Model>>, Lessons, u64) {
        let mut prover = Prover::new(self.rules, self.start, &self.lessons);
        let test = |&place: &usize| {
            let limit = allowance.generous.max(allowance.even).min(steps.saturating_sub(prover.steps));
            let outcome = prover.ask(questions[place], Some(TestId::at(place)), limit);
            allowance.generous >>= u32::from(matches!(outcome, Outcome::Undecided));
            outcome
        };
        let found = with_stack(|| share.iter().map(test).collect());
        let steps = prover.steps;
        (found, prover.into_lessons(), steps)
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
