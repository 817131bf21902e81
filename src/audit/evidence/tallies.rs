//! How often each difference in words, and each renaming, recurs in the ontology.
//!
//! They are counted over the whole ontology and not over the candidates, which depend on the options.

use rayon::prelude::*;

use crate::audit::context::Context;
use crate::audit::pair::Candidate;
use crate::concept::{Map, Pair};
use crate::lexicon::{Difference, Usage};

/// Those that the candidates have are counted once, and any other when it is asked for.
#[derive(Default)]
pub(in crate::audit) struct Tallies {
    by_difference: Map<u64, Usage>,
    by_renaming: Map<Pair, Usage>,
}

fn count_renaming(context: &Context<'_>, names: Pair) -> Usage {
    let mut usage = Usage::default();
    for pair in context.slots.differing_by(names, &context.caps) {
        usage.pairs += 1;
        usage.agreeing += u32::from(context.lexicon.share_a_rare_text(pair.0, pair.1));
    }
    usage
}

impl Tallies {
    /// Adds those of these candidates that are not counted yet.
    pub fn count(&mut self, context: &Context<'_>, candidates: &[Candidate]) {
        let lexicon = &context.lexicon;
        let examples = candidates.iter().filter_map(|candidate| Some((candidate.difference?, candidate.pair)));
        let examples: Map<u64, Pair> =
            examples.filter(|example| !self.by_difference.contains_key(&example.0)).collect();
        let usage = |pair: Pair| context.usages.of(lexicon, &lexicon.difference(pair.0, pair.1));
        let renamings = candidates.iter().filter_map(Candidate::renaming);
        let renamings = crate::concept::sorted(renamings.filter(|names| !self.by_renaming.contains_key(names)));
        self.by_difference.par_extend(examples.into_par_iter().map(|(key, pair)| (key, usage(pair))));
        self.by_renaming.par_extend(renamings.into_par_iter().map(|names| (names, count_renaming(context, names))));
    }

    pub fn of_difference(&self, context: &Context<'_>, difference: &Difference) -> Usage {
        let known = context.lexicon.key(difference).and_then(|key| self.by_difference.get(&key));
        known.copied().unwrap_or_else(|| context.usages.of(&context.lexicon, difference))
    }

    /// How many pairs of labels have the difference that this pair has, and whose key this is.
    pub fn pairs_with(&self, context: &Context<'_>, key: u64, pair: Pair) -> usize {
        let counted = || context.usages.of(&context.lexicon, &context.lexicon.difference(pair.0, pair.1));
        self.by_difference.get(&key).copied().unwrap_or_else(counted).pairs as usize
    }

    pub fn of_renaming(&self, context: &Context<'_>, names: Pair) -> Usage {
        self.by_renaming.get(&names).copied().unwrap_or_else(|| count_renaming(context, names))
    }
}
