//! What an audit is asked for, and who hears of its progress.

use std::path::PathBuf;

use crate::audit::context::variables::Designation;
use crate::audit::outcome::finding::{Check, Entity};
use crate::audit::outcome::fingerprint::Assumed;
use crate::audit::outcome::report::Baseline;
pub(crate) use crate::concept::Observer;
use crate::concept::Set;
use crate::error::{Error, Result};
use crate::reason::Effort;

/// Enough for every pair of the real ontologies tried, and spent in some milliseconds.
pub(crate) const DEFAULT_PAIR_BUDGET: u64 = 200_000;

#[derive(Clone, Debug, Default)]
pub(crate) struct Settings {
    pub designation: Designation,
    pub focus: Vec<PathBuf>,
    pub limit: Option<usize>,
    pub min_score: f64,
    pub selection: Selection,
    pub all_pairs: bool,
    pub imports_last: bool,
    /// In steps, so that a pair is undecided in every run or in none.
    pub pair_budget: u64,
    pub effort: Effort,
    /// The ids of decided pairs and of rejected replacements.
    pub hidden: Set<String>,
    /// The pairs that reviewers have decided, which the ranking learns from.
    pub judged: Vec<Judged>,
    pub assumed: Assumed,
    pub baseline: Option<Baseline>,
}

impl Settings {
    /// A gate on `unifies` without a variable could never fail.
    pub(super) fn check(&self) -> Result<()> {
        let Designation { names, patterns, files, ancestors, .. } = &self.designation;
        if self.asks_what_unifies() && names.len() + patterns.len() + files.len() + ancestors.len() == 0 {
            return Err(Error::option("the check `unifies` needs designated variables, such as --variable NAME"));
        }
        Ok(())
    }

    fn asks_what_unifies(&self) -> bool {
        self.selection.only.contains(&Check::Unifies) || self.selection.always.contains(&Check::Unifies)
    }

    /// Whether no pair may go untested for being in a crowd, or stay undecided before its whole budget is spent.
    pub(super) fn is_exhaustive(&self) -> bool {
        self.limit.is_none() || self.asks_what_unifies()
    }
}

/// The exceptions to the limit and the least score.
#[derive(Clone, Debug, Default)]
pub(crate) struct Selection {
    /// If any, only the findings that meet one of these, whatever their score.
    pub only: Vec<Check>,
    /// If any, only the findings about these.
    pub entities: Vec<Entity>,
    /// The findings that meet one of these are reported in any case.
    pub always: Vec<Check>,
    /// Whether the new findings that matter are reported beyond the limit.
    pub always_new: bool,
    /// Whether equivalences, pairs that unify under designated variables, new findings that matter, and all that `only` asks for are.
    pub limit_gives_way: bool,
    /// The score from which a finding that meets no check matters.
    pub matters_from: f64,
    /// The score from which a renaming is a row of the sheet.
    pub renamings_from: f64,
}

impl Selection {
    pub(super) fn takes(&self, entity: Entity) -> bool {
        self.entities.is_empty() || self.entities.contains(&entity)
    }
}

/// A reviewer's decision about a pair, by its IRIs.
#[derive(Clone, Debug)]
pub(crate) struct Judged {
    pub iris: [String; 2],
    pub accepted: bool,
}
