//! The result of an audit as a whole. Its fields are those of the JSON report.

use std::collections::BTreeMap;

use serde::Serialize;

use super::card::{Card, Cards};
use super::finding::{Check, Family, Finding, Renaming, Status, Unsatisfiable, pair_id};
use super::snapshot::Snapshot;
use crate::concept::{Pair, Set};
use crate::terminology::{Terminology, Unread};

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

impl KnownPair {
    pub fn new(terminology: &Terminology, pair: Pair) -> Self {
        let [class_a, class_b] = [pair.0, pair.1].map(|name| terminology.iri(name).to_owned());
        let [label_a, label_b] = [pair.0, pair.1].map(|name| terminology.label(name).to_owned());
        Self { id: pair_id(&class_a, &class_b), class_a, class_b, label_a, label_b }
    }
}

/// An earlier report.
#[derive(Clone, Debug, Default)]
pub(crate) struct Baseline {
    /// The findings that it lists.
    pub pairs: Vec<KnownPair>,
    /// A CSV file has none, nor has the JSON of the first release. The other fields then stand in for it.
    pub snapshot: Option<Snapshot>,
    /// The IRIs of its unsatisfiable classes. It lists them if it has a snapshot.
    pub unsatisfiable: Set<String>,
    pub last_score: Option<f64>,
    /// Whether it left weaker findings out. A CSV file does not say.
    pub is_cut: Option<bool>,
    /// How many classes it counted.
    pub classes: Option<usize>,
}

#[derive(Clone, Debug, Default, Serialize)]
pub(crate) struct Summary {
    pub classes: usize,
    pub properties: usize,
    /// SKOS concepts among them.
    pub individuals: usize,
    pub defined_classes: usize,
    pub described_classes: usize,
    pub findings: usize,
    pub undecided_pairs: usize,
    pub new_findings: usize,
    pub resolved_findings: usize,
    pub findings_beyond_limit: usize,
    pub hidden_by_decisions: usize,
    pub stale_decisions: usize,
    pub pending_pairs: usize,
    /// The accepted pairs of which a side is obsolete.
    pub merged_pairs: usize,
    /// The findings that are worth a look, by their score or as equivalences, whether within the limit or not.
    pub likely_findings: usize,
    /// The findings that are ranked down because neither side is the user's own, whether within the limit or not.
    pub imported_findings: usize,
    /// Those of them that would be worth a look otherwise, by the prefix of their first side.
    pub likely_imported_findings: BTreeMap<String, usize>,
    /// Whether within the limit or not.
    pub findings_by_check: BTreeMap<&'static str, usize>,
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
    /// Whether the ontology has no model. Every logical claim is then true, and says nothing.
    pub inconsistent: bool,
    /// The unsatisfiable classes that are kept out of pairs: those that the saturation finds.
    #[serde(skip)]
    pub unpaired_classes: usize,
    /// Whether every equivalence and every unsatisfiable class of OWL 2 DL was found.
    pub complete: bool,
    /// Why not.
    pub not_reasoned: crate::reason::NotReasoned,
    /// How often each cap took effect, by its name in the manual's table of limits.
    pub capped: BTreeMap<&'static str, usize>,
}

impl Summary {
    /// Whether reasoning stopped at a limit, so that equivalences and unsatisfiable classes may be missing.
    pub fn is_reasoning_cut_short(&self) -> bool {
        self.capped.contains_key("saturation")
    }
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
    /// For each name that the report lists.
    pub entities: Cards,
    pub snapshot: Snapshot,
    /// The inputs' file names.
    #[serde(skip)]
    pub title: String,
    #[serde(skip)]
    pub has_baseline: bool,
    /// The score from which a finding that meets no check matters.
    #[serde(skip)]
    pub matters_from: f64,
    /// The checks to which the report is confined, if any.
    #[serde(skip)]
    pub selected: Vec<Check>,
}

impl Report {
    /// The cards of two listed names.
    pub fn cards(&self, one: &str, other: &str) -> [&Card; 2] {
        [&self.entities[one], &self.entities[other]]
    }

    /// Whether the finding, when it is new, is shown first and reported even beyond the limit.
    pub fn matters(&self, finding: &Finding) -> bool {
        let is_imported = self.cards(&finding.class_a, &finding.class_b).iter().all(|card| card.imported);
        matters(finding.score, self.matters_from, finding.checks.iter().copied(), is_imported)
    }

    /// Whether it is new since a baseline, and matters.
    pub fn is_news(&self, finding: &Finding) -> bool {
        self.has_baseline && finding.status == Status::New && self.matters(finding)
    }

    /// Whether a short report has a place for it.
    pub fn deserves_a_look(&self, finding: &Finding) -> bool {
        finding.score >= self.matters_from
            || finding.checks.iter().any(|check| check.is_always_shown())
            || self.is_news(finding)
    }

    pub fn into_baseline(self) -> Baseline {
        let known = |Finding { id, class_a, class_b, label_a, label_b, .. }| KnownPair {
            id,
            class_a,
            class_b,
            label_a,
            label_b,
        };
        Baseline {
            pairs: self.findings.into_iter().map(known).collect(),
            snapshot: Some(self.snapshot),
            unsatisfiable: self.unsatisfiable.into_iter().map(|empty| empty.class).collect(),
            ..Baseline::default()
        }
    }
}

/// A text that two imported names share is for their own curators to mend.
pub(in crate::audit) fn matters(
    score: f64,
    from: f64,
    mut checks: impl Iterator<Item = Check>,
    is_imported: bool,
) -> bool {
    rounded(score) >= from || checks.any(|check| check.is_always_shown() || !is_imported)
}

/// A score as reports give it.
pub(in crate::audit) fn rounded(score: f64) -> f64 {
    (score * 1e4).round() / 1e4
}
