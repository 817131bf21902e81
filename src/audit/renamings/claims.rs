//! Gives a pair the substitution that the pool has found for it, with any number of entries.

use rayon::prelude::*;

use super::Pool;
use super::goal::Wish;
use crate::audit::context::Context;
use crate::audit::evidence::{Judge, Tallies};
use crate::audit::pair::alternatives::is_rejected;
use crate::audit::pair::renaming;
use crate::audit::pair::{Candidate, Entry, Tester};
use crate::audit::settings::Settings;
use crate::concept::Pair;

impl Pool {
    /// The replacements that would bring the axioms of the two together.
    fn wished_for(&self, context: &Context<'_>, pair: Pair) -> Vec<Entry> {
        let goal = self.goals.binary_search_by_key(&pair, |goal| goal.pair).map(|place| &self.goals[place]);
        let entry = |(wish, _): &(Wish, f32)| match wish {
            Wish::Renaming(names) => renaming(context, *names),
            Wish::Expansion(entry) => entry.clone(),
        };
        match (goal, self.supports.congruent.get(&pair)) {
            (_, Some(congruence)) => congruence.renamings.iter().map(|&names| renaming(context, names)).collect(),
            (Ok(goal), None) => goal.wishes.iter().map(entry).collect(),
            (Err(_), None) => Vec::new(),
        }
    }
}

/// A pair keeps the substitution of its own test where that is believable.
pub(in crate::audit) fn give_substitutions(
    context: &Context<'_>,
    settings: &Settings,
    pool: &Pool,
    tallies: &Tallies,
    candidates: &mut [Candidate],
) {
    candidates.par_chunks_mut(1024).for_each(|candidates| {
        let mut judge = Judge::new(context, tallies, &pool.supports, false);
        let mut tester = Tester::new(context, settings.pair_budget, false);
        for candidate in candidates {
            let mut offered = pool.wished_for(context, candidate.pair);
            let mut believes = |entry: &Entry| judge.believes(entry) && !is_rejected(context, settings, entry);
            if offered.is_empty()
                || candidate.proof.as_ref().is_some_and(|proof| proof.entries.iter().all(&mut believes))
            {
                continue;
            }
            offered.retain(believes);
            candidate.pooled = tester.test_under(candidate.pair, &offered).map(Box::new);
        }
    });
}
