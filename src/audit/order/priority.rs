//! The order of families: which make the first screen, and how they stand there.

use std::cmp::Ordering;

use crate::audit::context::checks::Checks;
use crate::audit::evidence::odds;
use crate::audit::outcome::finding::{Action, Check, FIRST_SCREEN, WORTH_A_LOOK};

/// A family's size counts up to this many findings.
const LARGE_FAMILY: usize = 60;
/// While other families wait, the first screen has no more than this many to mend, and to reuse.
const MOST_TO_MEND: usize = 10;
const MOST_TO_REUSE: usize = 5;

/// The later comes first.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
enum Tier {
    Weak,
    /// Individuals are many, and a duplicate among them does less harm.
    LikelyIndividuals,
    Likely,
    Equivalent,
    /// The answer to the user's choice of variables.
    Unifies,
}

/// How soon a family is worth asking about. The greater comes first.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub(super) struct Priority {
    tier: Tier,
    gain: f64,
}

impl Priority {
    /// All but `unasked` are of its best finding. That is its size, if none of its pairs has been decided.
    ///
    /// One "yes" pays for a whole family. So among the unlikely, where large families are few, size counts for much.
    pub fn new(score: f64, checks: Checks, is_individual: bool, unasked: Option<usize>) -> Self {
        let (tier, power_of_size) = match () {
            () if checks.contains(Check::Unifies) => (Tier::Unifies, 0.0),
            () if score < WORTH_A_LOOK => (Tier::Weak, 1.5),
            () if checks.contains(Check::Equivalent) => (Tier::Equivalent, 0.3),
            () if is_individual => (Tier::LikelyIndividuals, 0.3),
            () => (Tier::Likely, 0.3),
        };
        let size = unasked.unwrap_or(1).min(LARGE_FAMILY) as f64;
        Self { tier, gain: odds(score) * size.powf(power_of_size) }
    }

    pub fn descending(&self, other: &Self) -> Ordering {
        other.partial_cmp(self).unwrap_or(Ordering::Equal)
    }
}

/// Sorts families, of which `about` gives the priority and the action. Those of the first screen stand by action.
pub(super) fn sort<F>(families: &mut Vec<F>, about: impl Fn(&F) -> (Priority, Action)) {
    families.sort_by(|a, b| about(a).0.descending(&about(b).0));
    let mut room = [FIRST_SCREEN, MOST_TO_MEND, MOST_TO_REUSE];
    let (mut first, mut rest) = (Vec::new(), Vec::new());
    for family in families.drain(..) {
        let (priority, action) = about(&family);
        let has_room = room[action as usize] > 0 || priority.tier >= Tier::Equivalent;
        if first.len() < FIRST_SCREEN && priority.tier > Tier::Weak && has_room {
            room[action as usize] = room[action as usize].saturating_sub(1);
            first.push(family);
        } else {
            rest.push(family);
        }
    }
    let likely = rest.iter().take_while(|family| about(family).0.tier > Tier::Weak).count();
    first.extend(rest.drain(..likely.min(FIRST_SCREEN - first.len())));
    first.sort_by_key(|family| {
        let (priority, action) = about(family);
        (priority.tier != Tier::Unifies).then_some((action, priority.tier == Tier::LikelyIndividuals))
    });
    families.extend(first.into_iter().chain(rest));
}
