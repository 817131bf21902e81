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

pub(crate) fn knob(name: &str, default: f64) -> f64 {
    static ALL: std::sync::LazyLock<Vec<(String, f64)>> = std::sync::LazyLock::new(|| {
        std::env::vars().filter_map(|(k, v)| Some((k.strip_prefix("K_")?.to_owned(), v.parse().ok()?))).collect()
    });
    ALL.iter().find(|k| k.0 == name).map_or(default, |k| k.1)
}
