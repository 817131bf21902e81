//! Runs the pair tests in parallel.

use rayon::prelude::*;

use super::{Candidate, Tester, Verdict};
use crate::audit::context::Context;
use crate::audit::context::entity::are_of_one_sort;
use crate::audit::settings::{Observer, Settings};
use crate::concept::{NameId, Pair};

const BATCH: usize = 256;
/// Under a limit, a pair first gets one in this many of its steps, so that thousands of hard ones hold up nothing.
const FIRST_SHARE: u64 = 100;
/// The later rounds: the share of the steps, and how many pairs get it, with as many again per 100,000 tested.
const RETRIES: [(u64, usize); 2] = [(10, 2_000), (1, 200)];

#[derive(Default)]
pub(in crate::audit) struct Tested {
    pub candidates: Vec<Candidate>,
    pub undecided: Vec<Pair>,
    /// The pairs whose test used up its steps, with or without a result.
    cut_short: Vec<Pair>,
    pub count: usize,
}

impl Tested {
    /// Tests each pair of comparable classes that is left.
    pub fn test_all(
        &mut self,
        context: &Context<'_>,
        settings: &Settings,
        classes: &[NameId],
        is_left: &(dyn Fn(Pair) -> bool + Sync),
        observer: &dyn Observer,
    ) {
        let rows = classes.par_iter().enumerate().map(|(place, &one)| {
            let row = classes[place + 1..].iter().map(|&other| Pair(one, other));
            test(context, settings.pair_budget, row.filter(|&pair| is_left(pair)), false, observer)
        });
        self.add(rows.collect());
    }

    pub fn test_listed(&mut self, context: &Context<'_>, settings: &Settings, pairs: &[Pair], observer: &dyn Observer) {
        let round = |pairs: &[Pair], share: u64, batch: usize, observer: &dyn Observer| {
            let steps = settings.pair_budget / share;
            pairs.par_chunks(batch).map(|batch| test(context, steps, batch.iter().copied(), true, observer)).collect()
        };
        if settings.is_exhaustive() || settings.all_pairs {
            return self.add(round(pairs, 1, BATCH, observer));
        }
        self.cut_short.clear();
        self.add(round(pairs, FIRST_SHARE, BATCH, observer));
        for (share, most) in RETRIES {
            let mut again = std::mem::take(&mut self.cut_short);
            again.sort_by_key(|pair| !context.lexicon.share_a_name(pair.0, pair.1));
            let retried = again.len().min(most + pairs.len() * most / 100_000);
            context.caps.add("hard-pairs", again.len() - retried);
            again.truncate(retried);
            again.sort_unstable();
            self.candidates.retain(|candidate| again.binary_search(&candidate.pair).is_err());
            self.undecided.retain(|pair| again.binary_search(pair).is_err());
            self.count -= again.len();
            self.add(round(&again, share, 1, &()));
        }
    }

    fn add(&mut self, parts: Vec<Self>) {
        self.candidates.reserve(parts.iter().map(|part| part.candidates.len()).sum());
        for part in parts {
            self.candidates.extend(part.candidates);
            self.undecided.extend(part.undecided);
            self.cut_short.extend(part.cut_short);
            self.count += part.count;
        }
    }
}

/// The decided pairs that the ontology still has, each with whether it was accepted.
pub(in crate::audit) fn judged_pairs(context: &Context<'_>, settings: &Settings) -> impl Iterator<Item = (Pair, bool)> {
    settings.judged.iter().filter_map(|judged| {
        let [one, other] = judged.iris.each_ref().map(|iri| context.terminology.names.find(iri));
        let pair = Pair::new(one?, other?);
        are_of_one_sort(context.terminology, pair).then_some((pair, judged.accepted))
    })
}

/// `listed` says that the pairs were picked for a reason, so that their wording counts even without a proof.
pub(in crate::audit) fn test(
    context: &Context<'_>,
    steps: u64,
    pairs: impl Iterator<Item = Pair>,
    listed: bool,
    observer: &dyn Observer,
) -> Tested {
    let mut tester = Tester::new(context, steps, context.is_small);
    let mut tested = Tested::default();
    for pair in pairs.filter(|&pair| context.may_be_paired(pair)) {
        if observer.is_cancelled() {
            break;
        }
        tested.count += 1;
        let proof = match tester.test(pair) {
            Verdict::Twins(proof) => Some(proof),
            Verdict::Distinct => None,
            Verdict::Undecided => {
                tested.undecided.push(pair);
                None
            }
        };
        if tester.reasoner.exhausted() {
            tested.cut_short.push(pair);
        }
        if proof.is_some() || listed {
            tested.candidates.push(Candidate::new(context, pair, proof));
        }
    }
    observer.advance(tested.count as u64);
    tested
}
