//! Better bases for definitions that run beside a very deep taxonomy.
//!
//! With `Cₙ ≡ ∃r.Vₙ` for each level `Vₙ` of a taxonomy, each `Cₙ` lies below all the earlier ones, and no axiom says so.
//! Each would find them all for itself, which is quadratic. Under `Cₙ₋₁` as its base, it has only itself to add.

use smallvec::SmallVec;

use super::facts::Fact;
use super::forest::{ContextId, Forest};
use super::rules::{Part, Rules};
use crate::concept::Id;
use crate::reason::roles::RoleId;

/// Only a definition with a filler this deep is worth the trouble.
const DEEP: u32 = 64;

/// A definition that is a conjunction of classes and existentials. A class has no role.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Outline {
    roles: SmallVec<[Option<RoleId>; 4]>,
    contexts: SmallVec<[ContextId; 4]>,
    fact: Fact,
}

/// `classes` must be facts with a context. Returns some of them, each with another that it plainly lies below.
pub(super) fn refinements(rules: &Rules, forest: &Forest, classes: &[Fact]) -> Vec<(Fact, Fact)> {
    if forest.contexts.iter().all(|context| context.depth < DEEP) {
        return Vec::new();
    }
    let mut outlines: Vec<Outline> = classes.iter().filter_map(|&fact| outline(rules, forest, fact)).collect();
    outlines.sort_unstable();
    outlines.dedup();
    let mut found = Vec::new();
    for alike in outlines.chunk_by(|a, b| a.roles == b.roles) {
        // In this order a definition follows those above it, so these are the ones that may still have more below.
        let mut open: Vec<&Outline> = Vec::new();
        for lower in alike {
            let is_above = |upper: &&Outline| {
                lower.contexts.iter().zip(&upper.contexts).all(|(&low, &up)| forest.is_at_or_under(low, up))
            };
            open.truncate(open.iter().rposition(is_above).map_or(0, |place| place + 1));
            found.extend(open.last().map(|upper| (lower.fact, upper.fact)));
            open.push(lower);
        }
    }
    found
}

fn outline(rules: &Rules, forest: &Forest, fact: Fact) -> Option<Outline> {
    let link = |part: Fact| match *rules.on_told.get(part) {
        [Part::Link(role, filler)] => Some((Some(role), forest.of(filler))),
        _ => None,
    };
    let mut entries: SmallVec<[(Option<RoleId>, ContextId); 4]> = link(fact).into_iter().collect();
    if entries.is_empty() && rules.is_conjunction[fact.index()] {
        for part in rules.on_told.get(fact) {
            let &Part::Fact(part) = part else { return None };
            let class = Some(forest.of(part)).filter(|&context| context != ContextId::ROOT);
            entries.push(link(part).or(class.map(|context| (None, context)))?);
        }
    }
    entries.sort_unstable();
    let is_deep = entries.iter().any(|&(role, context)| role.is_some() && forest.get(context).depth >= DEEP);
    let (roles, contexts) = entries.into_iter().unzip();
    is_deep.then_some(Outline { roles, contexts, fact })
}
