//! Which pairs are worth a test.

mod features;
mod index;

use rayon::prelude::*;

use super::context::Context;
use crate::concept::{Concept, Lists, NameId, Pair, every_pair};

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
pub(super) fn gather(context: &Context<'_>, exhaustive: bool, wanted: &(dyn Fn(NameId) -> bool + Sync)) -> Candidates {
    let mut found = Candidates::default();
    equal_forms(context, exhaustive, wanted, &mut found);
    let named_alike = context.lexicon.candidates(context.terminology, !context.designated);
    if context.designated {
        index::gather(context, exhaustive, wanted, &mut found);
    }
    if !context.designated || !found.crowded.is_empty() {
        found.pairs.extend(context.slots.within_small_groups());
        found.pairs.extend(context.slots.with_related_fillers(
            &context.forms,
            &context.lexicon,
            &partners(&named_alike),
            true,
        ));
    }
    if !context.designated && context.is_small {
        found.pairs.extend(every_pair(&comparable_classes(context)));
        found.crowded.clear();
    }
    found.pairs.extend(named_alike);
    found.pairs.extend(context.facts.pairs(context.terminology, &context.caps));
    found.pairs = tidy(context, found.pairs, wanted);
    found.crowded = crate::concept::sorted(found.crowded);
    found
}

/// The pairs that differ by nothing but one of these renamings.
pub(super) fn explained_by(
    context: &Context<'_>,
    renamings: &[Pair],
    wanted: &(dyn Fn(NameId) -> bool + Sync),
) -> Vec<Pair> {
    if renamings.is_empty() {
        return Vec::new();
    }
    tidy(
        context,
        context.slots.with_related_fillers(&context.forms, &context.lexicon, &partners(renamings), false),
        wanted,
    )
}

fn partners(pairs: &[Pair]) -> Lists<NameId> {
    Lists::new(pairs.iter().map(|pair| (pair.0, pair.1)).collect())
}

fn tidy(context: &Context<'_>, mut pairs: Vec<Pair>, wanted: &(dyn Fn(NameId) -> bool + Sync)) -> Vec<Pair> {
    pairs.par_sort_unstable();
    pairs.dedup();
    pairs.retain(|pair| (wanted(pair.0) || wanted(pair.1)) && !context.told_equivalent(pair.0, pair.1));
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
