//! The candidate index for designated variables. It loses no pair that the pair test would accept.
//!
//! Each form with a variable looks up one of its names, its *anchor*: a partner has that name at the same position,
//! or is wild there. Where the form itself is wild at all its names, a partner has the anchor or a name below it.

use rayon::prelude::*;

use super::Candidates;
use super::features::{Features, Way, Wild, covers};
use crate::audit::context::Context;
use crate::concept::{Budget, Concept, NameId, Numbered, Pair, Reasoner};
use crate::solve::may_be_equivalent;

/// Under a limit, the forms with variables share this many pair tests, and each gets at least [`LEAST_QUOTA`].
const SHARED_QUOTA: usize = 60_000;
const LEAST_QUOTA: usize = 3;
/// How many candidates a form may look at for each test in its quota.
const LOOKS_PER_TEST: usize = 16;
const STEPS_PER_LOOK: u64 = 1_000;

struct Index<'c> {
    context: &'c Context<'c>,
    forms: Vec<(NameId, Concept)>,
    /// Of two forms with variables, the less tame one finds the pair. A ground form finds none.
    tameness: Vec<Option<usize>>,
    /// `(position, name, form)`, sorted.
    names: Vec<(u64, NameId, u32)>,
    /// Sorted.
    wild: Vec<WildEntry>,
}

/// A position, the cause of its wildness, the form, and how it is wild.
type WildEntry = (u64, u8, u32, Wild);

const BY_VARIABLE: u8 = 0;
const BY_NOTHING: u8 = 1;
const BY_INHERITANCE: u8 = 2;

pub(super) fn gather(
    context: &Context<'_>,
    exhaustive: bool,
    wanted: &(dyn Fn(NameId) -> bool + Sync),
    found: &mut Candidates,
) {
    let index = Index::new(context);
    let open: Vec<u32> =
        (0..index.forms.len() as u32).filter(|&form| index.tameness[form as usize].is_some()).collect();
    let quota = if exhaustive { usize::MAX } else { (SHARED_QUOTA / open.len().max(1)).max(LEAST_QUOTA) };
    let reasoner = || context.forms.unfolding.reasoner(Budget::steps(0));
    let results: Vec<_> =
        open.par_iter().map_init(reasoner, |reasoner, &form| index.partners(reasoner, form, quota, wanted)).collect();
    for (pairs, crowded) in results {
        found.pairs.extend(pairs);
        found.crowded.extend(crowded);
    }
}

impl<'c> Index<'c> {
    fn new(context: &'c Context<'c>) -> Self {
        let mut forms: Vec<(NameId, Concept)> =
            context.forms.of.iter().map(|(class, form)| (class, form.open)).collect();
        forms.dedup();
        let reasoner = context.forms.unfolding.reasoner(Budget::steps(0));
        let batch = |(batch, forms): (usize, &[(NameId, Concept)])| {
            let (mut tameness, mut names, mut wild) = (Vec::new(), Vec::new(), Vec::new());
            for (&(_, form), number) in forms.iter().zip((batch << 12) as u32..) {
                let (features, ground) = (Features::of(&reasoner, form), context.store().is_ground(form));
                tameness.push((!ground).then_some(features.tameness));
                names.extend(features.names.iter().map(|(way, name)| (way[way.len() - 1].0, *name, number)));
                let cause = |wild| {
                    if matches!(wild, Wild::Inherited(_)) {
                        BY_INHERITANCE
                    } else if ground {
                        BY_NOTHING
                    } else {
                        BY_VARIABLE
                    }
                };
                wild.extend(features.wild.iter().map(|&(position, how)| (position, cause(how), number, how)));
            }
            (tameness, names, wild)
        };
        let mut index = Self { context, forms: Vec::new(), tameness: Vec::new(), names: Vec::new(), wild: Vec::new() };
        for (tameness, names, wild) in forms.par_chunks(1 << 12).enumerate().map(batch).collect::<Vec<_>>() {
            index.tameness.extend(tameness);
            index.names.extend(names);
            index.wild.extend(wild);
        }
        index.names.par_sort_unstable();
        index.names.dedup();
        index.wild.par_sort_unstable();
        Self { forms, ..index }
    }

    fn holders(&self, way: &Way, name: NameId) -> &[(u64, NameId, u32)] {
        equal_range(&self.names, |entry| (entry.0, entry.1), (way[way.len() - 1].0, name))
    }

    /// The lists of forms that may be wild at the end of the way, each with its depth.
    fn wild_lists(&self, way: &Way, tameness: usize, inheritance: bool) -> Vec<(usize, &[WildEntry])> {
        let mut lists = Vec::new();
        for (depth, step) in way.iter().enumerate() {
            let causes = [
                (BY_VARIABLE, 2 * depth + 1 >= tameness),
                (BY_NOTHING, true),
                (BY_INHERITANCE, inheritance && depth + 1 < way.len()),
            ];
            let wanted = causes.into_iter().filter(|cause| cause.1);
            lists.extend(
                wanted.map(|cause| (depth, equal_range(&self.wild, |entry| (entry.0, entry.1), (step.0, cause.0)))),
            );
        }
        lists
    }

    /// Every form that may be equivalent to one with these features, the likeliest first and some more than once.
    fn lookup<'s>(&'s self, features: &'s Features) -> Box<dyn Iterator<Item = Option<u32>> + 's> {
        let classes = &self.context.tbox().classes;
        let is_exact = |(way, name): &(Way, NameId)| {
            let lower = |other: &(Way, NameId)| other.0 == *way && other.1 != *name && classes.is_below(other.1, *name);
            !features.is_wild_along(way) && !features.names.iter().any(lower)
        };
        let cost = |feature: &&(Way, NameId)| {
            let exact = is_exact(feature);
            let wild: usize =
                self.wild_lists(&feature.0, features.tameness, !exact).iter().map(|list| list.1.len()).sum();
            let spread = if exact { 1 } else { 2 + 8 * classes.children(feature.1).len() };
            self.holders(&feature.0, feature.1).len() * spread + wild
        };
        let Some(anchor @ (way, name)) = features.names.iter().min_by_key(cost) else {
            return Box::new((0..self.forms.len() as u32).map(Some));
        };
        let exact = is_exact(anchor);
        let (mut below, mut next) = ([*name].into_iter().collect::<Numbered<NameId>>(), 0);
        let names = std::iter::from_fn(move || {
            let name = *below.get_index(next)?;
            next += 1;
            below.extend(classes.children(name).iter().filter(|_| !exact));
            Some(name)
        });
        // A `None` is a step that found nothing, which counts against the quota too.
        let holders = names.flat_map(|name| self.holders(way, name).iter().map(|entry| Some(entry.2)).chain([None]));
        let wild = self.wild_lists(way, features.tameness, !exact).into_iter();
        Box::new(holders.chain(wild.flat_map(move |(depth, list)| {
            list.iter().map(move |entry| covers(entry.3, way, depth).then_some(entry.2))
        })))
    }

    /// The pairs that pass the quick test, and the form's class if the quota cut them short.
    fn partners(
        &self,
        reasoner: &mut Reasoner<'_>,
        number: u32,
        quota: usize,
        wanted: &dyn Fn(NameId) -> bool,
    ) -> (Vec<Pair>, Option<NameId>) {
        let ((class, form), tameness) = (self.forms[number as usize], self.tameness[number as usize]);
        // The tests of a large form cost more.
        let quota = if quota == usize::MAX {
            quota
        } else {
            quota.div_ceil(1 + (reasoner.store.size(form) as usize / 32).min(8))
        };
        let (features, mut pairs) = (Features::of(reasoner, form), Vec::new());
        for (looks, other) in self.lookup(&features).enumerate() {
            if pairs.len() >= quota || looks / LOOKS_PER_TEST >= quota {
                return (pairs, Some(class));
            }
            let Some(other) = other.filter(|&other| {
                self.tameness[other as usize].is_none_or(|own| (Some(own), other) > (tameness, number))
            }) else {
                continue;
            };
            let (partner, partner_form) = self.forms[other as usize];
            if partner != class && (wanted(class) || wanted(partner)) {
                reasoner.reset(Budget::steps(STEPS_PER_LOOK));
                pairs.extend(
                    (may_be_equivalent(reasoner, form, partner_form) || reasoner.exhausted())
                        .then(|| Pair::new(class, partner)),
                );
            }
        }
        (pairs, None)
    }
}

fn equal_range<T, K: Ord>(sorted: &[T], key: impl Fn(&T) -> K, wanted: K) -> &[T] {
    let rest = &sorted[sorted.partition_point(|entry| key(entry) < wanted)..];
    &rest[..rest.partition_point(|entry| key(entry) == wanted)]
}
