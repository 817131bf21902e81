//! Runs the pair tests in parallel.

use rayon::prelude::*;

use super::{Candidate, Tester, Verdict};
use crate::audit::candidates::entailed;
use crate::audit::candidates::{self, comparable_classes};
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
pub(in crate::audit) struct Search {
    /// Sorted by pair.
    pub candidates: Vec<Candidate>,
    pub undecided: Vec<Pair>,
    /// The pairs whose test used up its steps, with or without a result.
    cut_short: Vec<Pair>,
    pub tested: usize,
    pub crowded: usize,
}

impl Search {
    pub fn run(
        context: &Context<'_>,
        settings: &Settings,
        wanted: &(dyn Fn(NameId) -> bool + Sync),
        observer: &dyn Observer,
    ) -> Self {
        let mut search = Self::default();
        let gathered = if settings.all_pairs {
            candidates::Candidates { pairs: candidates::worded_alike(context, wanted), crowded: Vec::new() }
        } else {
            candidates::gather(context, settings.limit.is_none(), wanted)
        };
        let mut pairs = gathered.pairs;
        pairs.extend(entailed::pairs(context, settings.limit.is_none(), wanted));
        pairs.par_sort_unstable();
        pairs.dedup();
        search.crowded = gathered.crowded.len();
        let classes = if settings.all_pairs { comparable_classes(context) } else { Vec::new() };
        observer.stage("pair tests", Some((pairs.len() + classes.len() * classes.len().saturating_sub(1) / 2) as u64));
        search.test_listed(context, settings, &pairs, observer);
        let rows = classes.par_iter().enumerate().map(|(place, &one)| {
            let row = classes[place + 1..].iter().map(|&other| Pair(one, other));
            test(
                context,
                settings.pair_budget,
                row.filter(|pair| (wanted(pair.0) || wanted(pair.1)) && pairs.binary_search(pair).is_err()),
                false,
                observer,
            )
        });
        search.add(rows.collect());
        observer.stage("ranking", None);
        if !settings.all_pairs && (!context.designated || search.crowded > 0) {
            let agreeing =
                search.candidates.iter().filter(|one| context.lexicon.share_a_rare_text(one.pair.0, one.pair.1));
            let vouched = agreeing.filter_map(Candidate::renaming).collect();
            let accepted: Vec<Pair> = judged_pairs(context, settings).filter(|one| one.1).map(|one| one.0).collect();
            let mut more = candidates::explained_by(context, vouched, &accepted, wanted);
            more.retain(|pair| pairs.binary_search(pair).is_err());
            search.test_listed(context, settings, &more, &());
        }
        search.candidates.par_sort_unstable_by_key(|candidate| candidate.pair);
        search.undecided.sort_unstable();
        search
    }

    fn test_listed(&mut self, context: &Context<'_>, settings: &Settings, pairs: &[Pair], observer: &dyn Observer) {
        let round = |pairs: &[Pair], share: u64, batch: usize, observer: &dyn Observer| {
            let steps = settings.pair_budget / share;
            pairs.par_chunks(batch).map(|batch| test(context, steps, batch.iter().copied(), true, observer)).collect()
        };
        if settings.limit.is_none() || settings.all_pairs {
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
            self.tested -= again.len();
            self.add(round(&again, share, 1, &()));
        }
    }

    fn add(&mut self, parts: Vec<Self>) {
        self.candidates.reserve(parts.iter().map(|part| part.candidates.len()).sum());
        for part in parts {
            self.candidates.extend(part.candidates);
            self.undecided.extend(part.undecided);
            self.cut_short.extend(part.cut_short);
            self.tested += part.tested;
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
) -> Search {
    let mut tester = Tester::new(context, steps, context.is_small);
    let mut search = Search::default();
    for pair in pairs.filter(|&pair| context.may_be_paired(pair)) {
        if observer.is_cancelled() {
            break;
        }
        search.tested += 1;
        let proof = match tester.test(pair) {
            Verdict::Twins(proof) => Some(proof),
            Verdict::Distinct => None,
            Verdict::Undecided => {
                search.undecided.push(pair);
                None
            }
        };
        if tester.reasoner.exhausted() {
            search.cut_short.push(pair);
        }
        if proof.is_some() || listed {
            search.candidates.push(Candidate::new(context, pair, proof));
        }
    }
    observer.advance(search.tested as u64);
    search
}
