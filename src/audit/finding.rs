//! The result of an audit, in plain strings. Its fields are those of the JSON report.

use std::collections::BTreeMap;

use serde::Serialize;

use crate::concept::mix;
use crate::terminology::Unread;

/// Strongest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum FindingKind {
    Equivalent,
    SameDescription,
    Renaming,
    Expansion,
    Lexical,
}

impl FindingKind {
    pub const ALL: [Self; 5] =
        [Self::Equivalent, Self::SameDescription, Self::Renaming, Self::Expansion, Self::Lexical];

    pub fn word(self) -> &'static str {
        ["equivalent", "same-description", "renaming", "expansion", "lexical"][self as usize]
    }
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct Replacement {
    pub id: String,
    pub name: String,
    pub label: String,
    pub entity: &'static str,
    pub value: String,
    pub text: String,
    /// The replaced name as Manchester syntax writes it.
    #[serde(skip)]
    pub written: String,
    /// The equivalence that accepting it asserts, in functional syntax.
    #[serde(skip)]
    pub axiom: String,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct Finding {
    pub id: String,
    pub score: f64,
    pub kind: FindingKind,
    pub basis: &'static str,
    pub status: &'static str,
    pub class_a: String,
    pub class_b: String,
    pub label_a: String,
    pub label_b: String,
    pub expression_a: String,
    pub expression_b: String,
    pub definition_a: String,
    pub definition_b: String,
    pub substitution: Vec<Replacement>,
    pub evidence: Vec<String>,
    #[serde(skip)]
    pub sides: [Side; 2],
}

/// What the reports for people say of one class besides.
#[derive(Clone, Debug)]
pub(crate) struct Side {
    pub curie: String,
    pub is_defined: bool,
    pub text_definition: String,
}

/// One replacement with the findings that it explains.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct Renaming {
    #[serde(flatten)]
    pub replacement: Replacement,
    /// That of its best finding.
    pub score: f64,
    pub kind: FindingKind,
    /// It counts pairs beyond the limit too.
    pub pairs: usize,
    /// The ids of its reported findings.
    pub findings: Vec<String>,
    #[serde(skip)]
    pub examples: Vec<String>,
}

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
}

#[derive(Clone, Debug, Default, Serialize)]
pub(crate) struct Report {
    pub summary: Summary,
    pub findings: Vec<Finding>,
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

/// A letter and 16 hexadecimal digits, for two texts in either order.
///
/// Stored decisions and baselines hold these, so the function must never change. The letter keeps a spreadsheet
/// from reading an id as a number.
pub(crate) fn stable_id(letter: char, one: &str, other: &str) -> String {
    let absorb =
        |hash: u64, text: &str| text.bytes().fold(mix(hash, text.len() as u64), |hash, byte| mix(hash, byte.into()));
    format!("{letter}{:016x}", absorb(absorb(0, one.min(other)), one.max(other)))
}

pub(crate) fn pair_id(class_a: &str, class_b: &str) -> String {
    stable_id('p', class_a, class_b)
}

/// Takes both sides in functional syntax. A renaming has the same id in either direction.
pub(crate) fn replacement_id(name: &str, value: &str) -> String {
    stable_id('r', name, value)
}
