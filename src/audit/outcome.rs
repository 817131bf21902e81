//! The result of an audit as a whole. Its fields are those of the JSON report.

use std::collections::BTreeMap;

use serde::Serialize;

use super::finding::{Family, Finding, Renaming, Unsatisfiable};
use crate::terminology::Unread;

/// A pair from an earlier report.
#[derive(Clone, Debug, Serialize, serde::Deserialize)]
pub(crate) struct KnownPair {
    #[serde(default)]
    pub id: String,
    pub class_a: String,
    pub class_b: String,
    #[serde(default)]
    pub label_a: String,
    #[serde(default)]
    pub label_b: String,
}

#[derive(Clone, Debug, Default, Serialize)]
pub(crate) struct Summary {
    pub classes: usize,
    pub defined_classes: usize,
    pub described_classes: usize,
    pub findings: usize,
    pub undecided_pairs: usize,
    pub new_findings: usize,
    pub resolved_findings: usize,
    pub findings_beyond_limit: usize,
    pub hidden_by_decisions: usize,
    pub stale_decisions: usize,
    pub findings_by_kind: BTreeMap<&'static str, usize>,
    pub files: usize,
    /// The described classes whose only OBO relationships are metadata tags, and which are not compared.
    pub described_by_metadata: usize,
    pub deprecated_classes: usize,
    /// Nothing where the audit proposed them.
    pub designated_variables: Option<usize>,
    pub tested_pairs: usize,
    pub crowded_classes: usize,
    pub fragments: BTreeMap<&'static str, usize>,
    pub opaque_parts: BTreeMap<&'static str, usize>,
    pub cyclic_definitions: usize,
    pub oversized_definitions: usize,
    pub partly_read_classes: usize,
    pub unread_statements: usize,
    pub unused_axioms: BTreeMap<&'static str, usize>,
    pub missing_imports: Vec<String>,
    pub skipped_files: usize,
    pub unsatisfiable_classes: usize,
    /// Whether the ontology has no model. Nothing is then compared by logic.
    pub inconsistent: bool,
    /// How often each cap took effect, by its name in the manual's table of limits.
    pub capped: BTreeMap<&'static str, usize>,
}

#[derive(Clone, Debug, Default, Serialize)]
pub(crate) struct Report {
    pub summary: Summary,
    pub findings: Vec<Finding>,
    /// In the order in which to review them. Each finding is in exactly one.
    pub families: Vec<Family>,
    /// Root causes first.
    pub unsatisfiable: Vec<Unsatisfiable>,
    pub renamings: Vec<Renaming>,
    pub resolved: Vec<KnownPair>,
    /// The first of the undecided pairs.
    pub undecided: Vec<KnownPair>,
    pub unread: Vec<Unread>,
    /// The inputs' file names.
    #[serde(skip)]
    pub title: String,
    #[serde(skip)]
    pub has_baseline: bool,
}
