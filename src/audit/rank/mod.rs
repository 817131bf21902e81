//! The score of a pair. Unifiability alone is no evidence, so it is a sum of what else speaks for the pair.

mod candidate;
mod evidence;
#[cfg(feature = "fit")]
pub(super) mod fit;
mod judge;
mod logic;
mod places;
mod signal;
mod tallies;
mod weights;
mod wording;

pub(super) use self::candidate::Candidate;
pub(super) use self::evidence::sentences;
pub(super) use self::judge::Judge;
pub(super) use self::signal::{About, Reasons, Signal};
pub(super) use self::tallies::Tallies;
pub(super) use self::weights::{FITTED, odds, score};
