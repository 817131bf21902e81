//! What makes a run fail.

use serde::{Serialize, Serializer};

use super::owed::Owed;
use crate::audit::{Check, Finding, Report, Status};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Condition {
    /// An unsatisfiable class, or an inconsistent ontology.
    Unsatisfiable,
    Check(Check),
    /// Reasoning that left something out.
    Incomplete,
    /// A reported finding that is new, or a class that has become unsatisfiable and so is in no pair.
    New,
    /// An accepted pair of which neither side is obsolete.
    Pending,
    /// Any reported finding.
    Any,
}

impl Condition {
    /// An inconsistent ontology meets these: every class is then unsatisfiable, and equivalent to every other.
    /// Nor can they be ruled out where reasoning stopped early.
    pub fn is_about_logic(self) -> bool {
        matches!(self, Self::Unsatisfiable | Self::Check(Check::Equivalent))
    }

    /// As `--fail-on` takes it.
    pub fn word(self) -> &'static str {
        match self {
            Self::Unsatisfiable => "unsatisfiable",
            Self::Check(check) => check.word(),
            Self::Incomplete => "incomplete",
            Self::New => "new",
            Self::Pending => "pending",
            Self::Any => "any",
        }
    }
}

impl Serialize for Condition {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.word())
    }
}

/// A condition that holds.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct Failure {
    pub fail_on: Condition,
    /// The ids of findings or of pending pairs, or the IRIs of unsatisfiable classes.
    pub ids: Vec<String>,
}

/// The conditions that hold, gravest first.
pub(super) fn judge(report: &Report, pending: &[Owed], conditions: &[Condition]) -> Vec<Failure> {
    let findings = |fits: &dyn Fn(&Finding) -> bool| -> Vec<String> {
        report.findings.iter().filter(|finding| fits(finding)).map(|finding| finding.id.clone()).collect()
    };
    let is_logic_in_doubt = report.summary.inconsistent || report.summary.is_reasoning_cut_short();
    let failure = |fail_on: Condition| {
        let ids: Vec<String> = match fail_on {
            Condition::Unsatisfiable => report.unsatisfiable.iter().map(|empty| empty.class.clone()).collect(),
            Condition::Check(check) => findings(&|finding| finding.checks.contains(&check)),
            Condition::New => {
                let emptied = report.unsatisfiable.iter().filter(|empty| empty.is_new).map(|empty| empty.class.clone());
                [emptied.collect(), findings(&|finding| finding.status == Status::New)].concat()
            }
            Condition::Incomplete => Vec::new(),
            Condition::Any => findings(&|_| true),
            Condition::Pending => pending.iter().map(|owed| owed.pair.id.clone()).collect(),
        };
        let is_incomplete = fail_on == Condition::Incomplete && !report.summary.complete;
        (!ids.is_empty() || is_incomplete || (fail_on.is_about_logic() && is_logic_in_doubt))
            .then_some(Failure { fail_on, ids })
    };
    crate::concept::sorted(conditions.iter().copied()).into_iter().filter_map(failure).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reasoning_that_stopped_early_passes_no_condition_about_logic() {
        let conditions = [Condition::Any, Condition::Check(Check::Equivalent), Condition::Unsatisfiable];
        let mut report = Report::default();
        assert!(judge(&report, &[], &conditions).is_empty());
        report.summary.capped.insert("saturation", 1);
        let failed: Vec<Condition> = judge(&report, &[], &conditions).iter().map(|failure| failure.fail_on).collect();
        assert_eq!(failed, [Condition::Unsatisfiable, Condition::Check(Check::Equivalent)]);
    }
}
