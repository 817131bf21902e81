//! Other substitutions for a pair, for `explain` and for when a reviewer has rejected the first.

use rayon::prelude::*;

use super::{Candidate, Entry, Proof, Tester};
use crate::audit::context::Context;
use crate::audit::outcome::describe;
use crate::audit::settings::Settings;
use crate::concept::{Map, Pair, Set, Store, sorted};
use crate::terminology::Labels;

fn id(context: &Context<'_>, entry: &Entry) -> String {
    let terminology = context.terminology;
    describe::replacement(terminology, &mut Store::over(context.store()), &Labels::plain(terminology), entry).id
}

/// Whether a reviewer has rejected the replacement.
pub(in crate::audit) fn is_rejected(context: &Context<'_>, settings: &Settings, entry: &Entry) -> bool {
    !settings.hidden.is_empty() && settings.hidden.contains(&id(context, entry))
}

/// The proofs of a pair, the plainest first, and whether the steps were enough. A renaming counts in one direction.
pub(in crate::audit) fn all(context: &Context<'_>, pair: Pair, steps: u64) -> (Vec<Proof>, bool) {
    let mut tester = Tester::new(context, steps, true);
    let (mut proofs, mut seen) = (tester.every_proof(pair), Set::default());
    proofs.retain(|proof| seen.insert(ids(context, proof)));
    (proofs, !tester.reasoner.exhausted())
}

pub(in crate::audit) fn ids(context: &Context<'_>, proof: &Proof) -> Vec<String> {
    sorted(proof.entries.iter().map(|entry| id(context, entry)))
}

/// Gives each pair whose substitution was rejected another, if it has one. The rest stay as they are, and are hidden.
pub(in crate::audit) fn replace_rejected(context: &Context<'_>, settings: &Settings, candidates: &mut [Candidate]) {
    if !settings.hidden.iter().any(|id| id.starts_with('r')) {
        return;
    }
    let is_rejected = |entry: &Entry| is_rejected(context, settings, entry);
    let replace = |known: &mut Map<Entry, bool>, candidate: &mut Candidate| {
        let mut entries = candidate.entries().iter();
        if !entries.any(|entry| *known.entry(entry.clone()).or_insert_with(|| is_rejected(entry))) {
            return;
        }
        let (proofs, is_whole) = all(context, candidate.pair, settings.pair_budget);
        let mut others = proofs.into_iter().filter(|proof| !proof.entries.iter().any(is_rejected));
        match others.next() {
            Some(other) => *candidate = Candidate::new(context, candidate.pair, Some(other)),
            None => context.caps.add("alternatives", usize::from(!is_whole)),
        }
    };
    candidates.par_iter_mut().for_each_init(Map::default, replace);
}
