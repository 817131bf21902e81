//! What an audit is asked for, and who hears of its progress.

use std::path::PathBuf;

use super::outcome::KnownPair;
use super::variables::Designation;
pub(crate) use crate::concept::Observer;
use crate::concept::Set;

/// Enough for every pair of the real ontologies tried, and spent in some milliseconds.
pub(crate) const DEFAULT_PAIR_BUDGET: u64 = 200_000;

#[derive(Clone, Debug, Default)]
pub(crate) struct Settings {
    pub designation: Designation,
    pub focus: Vec<PathBuf>,
    pub limit: Option<usize>,
    pub min_score: f64,
    pub all_pairs: bool,
    pub imports_last: bool,
    /// In steps, so that a pair is undecided in every run or in none.
    pub pair_budget: u64,
    /// The ids of decided pairs and of rejected replacements.
    pub hidden: Set<String>,
    /// The pairs that reviewers have decided, which the ranking learns from.
    pub judged: Vec<Judged>,
    pub baseline: Option<Vec<KnownPair>>,
}

/// A reviewer's decision about a pair, by its IRIs.
#[derive(Clone, Debug)]
pub(crate) struct Judged {
    pub iris: [String; 2],
    pub accepted: bool,
}
