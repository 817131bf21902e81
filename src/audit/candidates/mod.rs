//! Which pairs are worth a test.

pub(super) mod entailed;
mod features;
mod index;
mod worded;

use rayon::prelude::*;

pub(super) use self::worded::Worded;
use crate::audit::context::Context;
use crate::audit::context::entity::{are_of_one_sort, is_audited};
use crate::concept::{Concept, NameId, Pair, Set, every_pair, sorted};

/// Under a limit, a larger group of classes with one form is reported as a chain, not pair by pair.
const LARGEST_WHOLE_GROUP: usize = 12;

#[derive(Default)]
pub(super) struct Candidates {
    /// Sorted, and each once.
    pub pairs: Vec<Pair>,
    /// The classes that were not compared with all of their candidates.
    pub crowded: Vec<NameId>,
}

pub(super) fn comparable_classes(context: &Context<'_>) -> Vec<NameId> {
    let mut classes: Vec<NameId> = context.forms.of.iter().map(|form| form.0).collect();
    classes.dedup();
    classes
}

/// `exhaustive` asks for every pair of equal forms and, with designated variables, every pair that may unify.
///
/// `wanted` says which classes a pair must have one of.
pub(super) fn gather(
    context: &Context<'_>,
    worded: &Worded,
    exhaustive: bool,
    wanted: &(dyn Fn(NameId) -> bool + Sync),
) -> Candidates {
    let mut found = Candidates::default();
    equal_forms(context, exhaustive, wanted, &mut found);
    if context.designated {
        index::gather(context, exhaustive, wanted, &mut found);
    }
    let takes_all = !context.designated && context.is_small;
    if !takes_all && (!context.designated || !found.crowded.is_empty()) {
        found.pairs.extend(context.slots.within_small_groups(&context.caps));
        found.pairs.extend(context.slots.with_related_fillers(&context.forms, &context.lexicon, &context.caps));
    }
    if takes_all {
        found.pairs.extend(every_pair(&comparable_classes(context)));
        found.crowded.clear();
    }
    if !context.designated || !found.crowded.is_empty() {
        found.pairs.extend(differing_by(context, &context.agreeing));
    }
    found.pairs.extend(worded.pairs(context));
    found.pairs = tidy(context, found.pairs, wanted);
    found.crowded = sorted(found.crowded);
    found
}

/// The pairs that differ by nothing but one of these renamings.
fn differing_by(context: &Context<'_>, renamings: &[Pair]) -> Vec<Pair> {
    renamings.par_iter().flat_map_iter(|&names| context.slots.differing_by(names, &context.caps)).collect()
}

/// The pairs that differ by one of these renamings, or as one of the accepted pairs does.
pub(super) fn explained_by(
    context: &Context<'_>,
    mut renamings: Vec<Pair>,
    accepted: &[Pair],
    wanted: &(dyn Fn(NameId) -> bool + Sync),
) -> Vec<Pair> {
    let (lexicon, mut seen, mut pairs) = (&context.lexicon, Set::default(), Vec::new());
    renamings.extend(accepted.iter().filter_map(|&pair| context.slots.renaming(pair)));
    for pair in accepted {
        let difference = lexicon.difference(pair.0, pair.1);
        if lexicon.key(&difference).is_some_and(|key| seen.insert(key)) {
            pairs.extend(context.usages.pairs(lexicon, &difference));
        }
    }
    pairs.extend(differing_by(context, &sorted(renamings)));
    tidy(context, pairs, wanted)
}

/// Each once, and only those of one sort that have a wanted side and are not stated to be the same.
pub(super) fn tidy(context: &Context<'_>, mut pairs: Vec<Pair>, wanted: &(dyn Fn(NameId) -> bool + Sync)) -> Vec<Pair> {
    pairs.par_sort_unstable();
    pairs.dedup();
    pairs.retain(|pair| {
        (are_of_one_sort(context.terminology, *pair) || context.clues.of(*pair).is_some())
            && [pair.0, pair.1].iter().all(|&name| is_audited(context.terminology, &context.origins, name))
            && (wanted(pair.0) || wanted(pair.1))
            && !context.told_equivalent(pair.0, pair.1)
    });
    pairs
}

fn equal_forms(
    context: &Context<'_>,
    exhaustive: bool,
    wanted: &(dyn Fn(NameId) -> bool + Sync),
    found: &mut Candidates,
) {
    let keys = context
        .forms
        .of
        .iter()
        .flat_map(|(class, form)| [form.closed, form.folded].map(|key| (key, form.basis, class)));
    let mut keys: Vec<(Concept, _, NameId)> = keys.collect();
    keys.par_sort_unstable();
    keys.dedup();
    for group in keys.chunk_by(|a, b| a.0 == b.0).filter(|group| group.len() > 1) {
        let classes: Vec<NameId> = group.iter().map(|key| key.2).collect();
        if exhaustive || classes.len() <= LARGEST_WHOLE_GROUP {
            found.pairs.extend(every_pair(&classes));
        } else {
            // Defined classes come first, so the chain links all of them to each other.
            found.pairs.extend(classes.windows(2).map(|link| Pair::new(link[0], link[1])));
            found.crowded.extend(classes.into_iter().filter(|&class| wanted(class)));
        }
    }
}
