//! Adds up the wishes of all goals.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;
use smallvec::{SmallVec, smallvec};

use super::goal::{Goal, Wish};
use crate::audit::context::Context;
use crate::audit::evidence::{Support, Supports};
use crate::concept::{Map, NameId, Pair};

/// The goals that ask for one wish, each with its votes.
type Voters = Vec<(Pair, f32)>;

/// A name, and the vocabulary in which a partner for it is sought.
type Contest = (NameId, u32);

/// The contests that a wish takes part in. `goal` is one that has it.
fn contests(context: &Context<'_>, wish: &Wish, goal: Pair) -> SmallVec<[Contest; 2]> {
    match wish {
        Wish::Renaming(names) => smallvec![contest(context, names.0, goal), contest(context, names.1, goal)],
        Wish::Expansion((name, _)) => smallvec![contest(context, *name, goal)],
    }
}

/// With three vocabularies, a goal between two of them is no vote against a partner in the third.
fn contest(context: &Context<'_>, name: NameId, goal: Pair) -> Contest {
    let vocabularies = &context.vocabularies;
    (name, vocabularies.number(if vocabularies.are_one(name, goal.0) { goal.1 } else { goal.0 }))
}

/// The votes of two names that have become twins stay as they were then. Taken as equal, they would vote for themselves.
pub(super) fn count_votes(context: &Context<'_>, goals: &[Goal], supports: &mut Supports) {
    let mut wishes: IndexMap<&Wish, Voters, FxBuildHasher> = IndexMap::default();
    let mut possible: Map<Contest, f32> = Map::default();
    for goal in goals {
        for &name in goal.lone.iter().flatten() {
            *possible.entry(contest(context, name, goal.pair)).or_default() += goal.chance;
        }
        for (wish, weight) in &goal.wishes {
            wishes.entry(wish).or_default().push((goal.pair, goal.chance * weight));
        }
    }
    let total = |voters: &Voters| voters.iter().map(|voter| voter.1).sum::<f32>();
    let mut bids: Map<Contest, [f32; 2]> = Map::default();
    for (wish, voters) in &wishes {
        for contest in contests(context, wish, voters[0].0) {
            let (votes, [best, second]) = (total(voters), bids.entry(contest).or_default());
            (*best, *second) = (best.max(votes), second.max(best.min(votes)));
        }
    }
    let Supports { twins, renamings, expansions, .. } = supports;
    renamings.retain(|names, _| twins.chance(names.0, names.1).is_some());
    expansions.clear();
    for (wish, mut voters) in wishes {
        let (votes, contests) = (total(&voters), contests(context, wish, voters[0].0));
        let shares = contests.iter().map(|contest| votes / possible.get(contest).map_or(votes, |all| all.max(votes)));
        let rivals = contests.iter().map(|contest| match bids[contest] {
            [best, second] if best == votes => (second, contest.0),
            [best, _] => (best, contest.0),
        });
        voters.sort_by(|a, b| b.1.total_cmp(&a.1));
        let support = Support {
            goals: voters.into_iter().map(|voter| voter.0).collect(),
            votes,
            share: shares.fold(1.0, f32::min),
            rival: rivals.max_by(|a, b| a.0.total_cmp(&b.0)),
        };
        match wish {
            Wish::Renaming(names) => _ = renamings.entry(*names).or_insert(support),
            Wish::Expansion(entry) => _ = expansions.insert(entry.clone(), support),
        }
    }
}
