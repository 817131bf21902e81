//! Unifies what the labels already pair.
//!
//! Likely twins are *goals*, and names that are likely twins are taken as equal. What else must be equal for the axioms
//! of a goal to agree is a *wish*. The wishes of all goals are pooled, the best become twins too, and it goes round
//! again. This is unification with many goals, as in Baader and Narendran, "Unification of Concept Terms in Description
//! Logics", but no goal is trusted: each only votes.

mod claims;
mod congruence;
mod goal;
mod pool;
mod translation;

use rayon::prelude::*;

pub(super) use self::claims::give_substitutions;
use self::goal::{Goal, Solver};
use crate::audit::context::Context;
use crate::audit::context::entity::are_of_one_sort;
use crate::audit::evidence::{FITTED, Judge, Supports, Tallies};
use crate::audit::outcome::finding::{WORTH_A_LOOK, pair_id};
use crate::audit::pair::alternatives::is_rejected;
use crate::audit::pair::renaming;
use crate::audit::settings::Settings;
use crate::concept::{NameId, Pair, Set, sorted};

const MOST_ROUNDS: usize = 8;

/// What the rounds gave.
#[derive(Default)]
pub(super) struct Pool {
    pub supports: Supports,
    /// Sorted by pair.
    goals: Vec<Goal>,
}

impl Pool {
    /// `seeds` are the pairs that their texts suggest. No option chooses them, so none moves a score.
    pub fn new(context: &Context<'_>, settings: &Settings, tallies: &Tallies, seeds: &[Pair]) -> Self {
        let mut pool = Self::default();
        let stated = stated_twins(context);
        stated.iter().for_each(|&pair| pool.supports.twins.add(context, pair, 1.0));
        let mut found: Vec<(Pair, f32)> = stated.into_iter().map(|pair| (pair, 1.0)).collect();
        found.extend(pool.add_twins(context, settings, tallies, seeds));
        for _ in 0..MOST_ROUNDS {
            if found.is_empty() {
                return pool;
            }
            pool.solve(context, &found);
            pool::count_votes(context, &pool.goals, &mut pool.supports);
            pool.forget_rejected(context, settings);
            congruence::find(context, &mut pool.supports);
            // The twins bear on the domains of two properties, and on all that lies between parallel vocabularies.
            let may_rise =
                |pair: &Pair| context.kin.has_scope(pair.0) || pool.supports.twins.are_parallel(context, *pair);
            let pairs = sorted(seeds.iter().copied().filter(may_rise).chain(pool.pairs()));
            found = pool.add_twins(context, settings, tallies, &pairs);
        }
        context.caps.add("renaming-rounds", found.len());
        pool
    }

    /// The pairs that the axioms of likely twins speak for, sorted.
    pub fn pairs(&self) -> Vec<Pair> {
        sorted(self.supports.renamings.keys().chain(self.supports.congruent.keys()).copied())
    }

    /// The likely twins that some goal asks for.
    pub fn asked_twins(&self) -> impl Iterator<Item = Pair> {
        let Supports { twins, renamings, .. } = &self.supports;
        renamings.keys().copied().filter(|names| twins.chance(names.0, names.1).is_some())
    }

    /// Gives each name its likeliest partner from each vocabulary, and returns the new twins.
    fn add_twins(
        &mut self,
        context: &Context<'_>,
        settings: &Settings,
        tallies: &Tallies,
        pairs: &[Pair],
    ) -> Vec<(Pair, f32)> {
        let (terminology, supports) = (context.terminology, &self.supports);
        let is_open = |pair: &&Pair| {
            supports.twins.chance(pair.0, pair.1).is_none()
                && context.may_be_paired(**pair)
                && !settings.hidden.contains(&pair_id(terminology.iri(pair.0), terminology.iri(pair.1)))
                && !is_rejected(context, settings, &renaming(context, **pair))
        };
        let judged = pairs.par_chunks(256).flat_map_iter(|pairs| {
            let judge = Judge::new(context, tallies, supports, false);
            pairs.iter().filter(is_open).filter_map(move |&pair| {
                let reasons = judge.without_proof(pair);
                let chance = FITTED.chance(&reasons);
                (chance >= WORTH_A_LOOK && reasons.say_same()).then_some((pair, chance as f32))
            })
        });
        let mut likely: Vec<(Pair, f32)> = judged.collect();
        likely.sort_by(|a, b| b.1.total_cmp(&a.1).then(a.0.cmp(&b.0)));
        let twins = &mut self.supports.twins;
        likely.retain(|&(pair, chance)| {
            let is_free = twins.beside(context, pair.0, pair.1).or(twins.beside(context, pair.1, pair.0)).is_none();
            if is_free {
                twins.add(context, pair, chance);
            }
            is_free
        });
        likely
    }

    /// Makes goals of the new twins, and solves those and the older goals that mention one.
    fn solve(&mut self, context: &Context<'_>, found: &[(Pair, f32)]) {
        let changed: Set<NameId> = found.iter().flat_map(|(pair, _)| [pair.0, pair.1]).collect();
        self.goals.extend(found.iter().map(|&(pair, chance)| Goal::new(pair, chance)));
        self.goals.sort_by_key(|goal| goal.pair);
        let twins = &self.supports.twins;
        self.goals.par_chunks_mut(128).for_each(|goals| {
            let mut solver = Solver::new(context, twins);
            goals.iter_mut().filter(|goal| goal.depends_on(&changed)).for_each(|goal| solver.solve(goal));
        });
    }

    fn forget_rejected(&mut self, context: &Context<'_>, settings: &Settings) {
        let Supports { renamings, expansions, .. } = &mut self.supports;
        renamings.retain(|&names, _| !is_rejected(context, settings, &renaming(context, names)));
        expansions.retain(|entry, _| !is_rejected(context, settings, entry));
    }
}

/// The names that an axiom or an accepted decision makes one. Their other axioms should agree too.
fn stated_twins(context: &Context<'_>) -> Vec<Pair> {
    let terminology = context.terminology;
    let named = terminology.equivalents.iter().filter_map(|(one, other)| Some(Pair::new(one, other.as_name()?)));
    sorted(named.filter(|&pair| are_of_one_sort(terminology, pair) && context.may_be_paired(pair)))
}
