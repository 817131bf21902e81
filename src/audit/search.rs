//! The stages from candidates to tested pairs, with the renamings that likely twins ask for.

use rayon::prelude::*;

use super::candidates::{self, Candidates, Worded, entailed};
use super::context::Context;
use super::evidence::Tallies;
use super::pair::Candidate;
use super::pair::batch::{Tested, judged_pairs};
use super::renamings::{Pool, give_substitutions};
use super::settings::{Observer, Settings};
use crate::concept::{NameId, Pair, sorted};

pub(super) struct Search {
    /// Sorted by pair.
    pub candidates: Vec<Candidate>,
    pub undecided: Vec<Pair>,
    pub tested: usize,
    pub crowded: usize,
    pub tallies: Tallies,
    pub pool: Pool,
}

impl Search {
    pub fn run(
        context: &Context<'_>,
        settings: &Settings,
        wanted: &(dyn Fn(NameId) -> bool + Sync),
        observer: &dyn Observer,
    ) -> Self {
        let (worded, mut tested) = (Worded::new(context), Tested::default());
        let Candidates { pairs, crowded } = gather(context, settings, &worded, wanted);
        let classes = if settings.all_pairs { candidates::comparable_classes(context) } else { Vec::new() };
        observer.stage("pair tests", Some((pairs.len() + classes.len() * classes.len().saturating_sub(1) / 2) as u64));
        tested.test_listed(context, settings, &pairs, observer);
        let is_left = |pair: Pair| (wanted(pair.0) || wanted(pair.1)) && pairs.binary_search(&pair).is_err();
        tested.test_all(context, settings, &classes, &is_left, observer);

        observer.stage("renamings", None);
        let mut tallies = Tallies::default();
        tallies.count(context, &tested.candidates);
        let pool = Pool::new(context, settings, &tallies, &worded.seeds(context));
        let mut more = if context.designated { Vec::new() } else { candidates::tidy(context, pool.pairs(), wanted) };
        if !settings.all_pairs && (!context.designated || !crowded.is_empty()) {
            let agreeing =
                tested.candidates.iter().filter(|one| context.lexicon.share_a_rare_text(one.pair.0, one.pair.1));
            let vouched = agreeing.filter_map(Candidate::renaming).chain(pool.asked_twins()).collect();
            let accepted: Vec<Pair> = judged_pairs(context, settings).filter(|one| one.1).map(|one| one.0).collect();
            more.extend(candidates::explained_by(context, vouched, &accepted, wanted));
        }
        let more = sorted(more.into_iter().filter(|pair| pairs.binary_search(pair).is_err()));
        if settings.all_pairs {
            // They were tested, and kept only if they had a proof.
            tested.candidates.retain(|candidate| more.binary_search(&candidate.pair).is_err());
        }
        tested.test_listed(context, settings, &more, &());
        let Tested { mut candidates, undecided, count, .. } = tested;
        if !context.designated {
            give_substitutions(context, settings, &pool, &tallies, &mut candidates);
        }

        observer.stage("ranking", None);
        tallies.count(context, &candidates);
        candidates.par_sort_unstable_by_key(|candidate| candidate.pair);
        Self { candidates, undecided: sorted(undecided), tested: count, crowded: crowded.len(), tallies, pool }
    }
}

fn gather(
    context: &Context<'_>,
    settings: &Settings,
    worded: &Worded,
    wanted: &(dyn Fn(NameId) -> bool + Sync),
) -> Candidates {
    let mut found = if settings.all_pairs {
        Candidates { pairs: candidates::tidy(context, worded.pairs(context), wanted), crowded: Vec::new() }
    } else {
        candidates::gather(context, worded, settings.is_exhaustive(), wanted)
    };
    found.pairs.extend(entailed::pairs(context, settings.limit.is_none(), wanted));
    found.pairs.par_sort_unstable();
    found.pairs.dedup();
    found
}
