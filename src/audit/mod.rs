//! The audit: variables, candidate pairs, parallel pair tests, evidence and ranking.

mod candidates;
mod context;
mod describe;
mod explain;
mod finding;
mod pair;
mod rank;
mod search;
mod select;
mod summary;
#[cfg(test)]
mod tests;
mod variables;

use std::path::PathBuf;

use self::context::Context;
pub(crate) use self::explain::{Explanation, explain};
pub(crate) use self::finding::{
    Finding, FindingKind, KnownPair, Renaming, Report, Side, Summary, pair_id, replacement_id,
};
use self::search::Search;
pub(crate) use self::variables::Designation;
use crate::concept::{NameId, Set};
use crate::error::Result;
use crate::terminology::Terminology;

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
    pub baseline: Option<Vec<KnownPair>>,
}

/// Hears how far an audit has come.
pub(crate) trait Observer: Sync {
    /// A stage begins, with the number of its steps where that is known.
    fn stage(&self, _name: &'static str, _steps: Option<u64>) {}

    fn advance(&self, _steps: u64) {}
}

impl Observer for () {}

pub(crate) fn audit(terminology: &Terminology, settings: &Settings, observer: &dyn Observer) -> Result<Report> {
    let mut focus = Set::default();
    for path in &settings.focus {
        let sources = variables::sources_at(terminology, path)?;
        focus.extend(sources.iter().flat_map(|source| &source.describes).copied());
        focus.extend(terminology.live_classes().filter(|&class| variables::introduces(terminology, &sources, class)));
    }
    let wanted = |class: NameId| settings.focus.is_empty() || focus.contains(&class);
    let context = Context::new(terminology, &settings.designation, observer)?;
    let search = Search::run(&context, settings, &wanted, observer);
    let mut report = Report {
        summary: Summary {
            designated_variables: context.designated.then_some(context.forms.unfolding.meanings.variables.len()),
            tested_pairs: search.tested,
            undecided_pairs: search.undecided.len(),
            crowded_classes: search.crowded,
            ..summary::coverage(terminology, &context.forms)
        },
        undecided: search.undecided.iter().take(1000).map(|&pair| describe::known_pair(terminology, pair)).collect(),
        unread: terminology.gaps.unread.clone(),
        ..Report::default()
    };
    select::fill(&mut report, &context, settings, &search, &wanted);
    Ok(report)
}
