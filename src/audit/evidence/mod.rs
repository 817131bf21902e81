//! The score of a pair. Unifiability alone is no evidence, so it is a sum of what else speaks for the pair.

mod action;
pub(super) mod breakage;
#[cfg(feature = "fit")]
pub(super) mod fit;
mod judge;
mod logic;
mod parallel;
mod places;
mod sentences;
mod signal;
mod support;
mod tallies;
mod weights;
mod wording;

pub(super) use self::action::action;
pub(super) use self::judge::Judge;
pub(super) use self::sentences::{sentences, sentences_of_entry};
pub(super) use self::signal::{About, Reasons, Signal};
pub(super) use self::support::{Congruence, Support, Supports, Twins};
pub(super) use self::tallies::Tallies;
pub(super) use self::weights::{FITTED, is_likely_but_imported, odds, score};
