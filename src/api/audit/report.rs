use std::collections::BTreeMap;
use std::fmt;
use std::sync::Arc;

use crate::audit::{self, Action, Check, Entity, FindingBasis, FindingKind, Status};
use crate::report::json;
use crate::review::{Done, Review};

/// What an [`Audit`](crate::Audit) found.
#[derive(Clone)]
#[non_exhaustive]
pub struct Report {
    /// What was looked at, and what was left open.
    pub summary: Summary,
    /// Best first.
    pub findings: Vec<Finding>,
    /// In the order in which to review them. Each finding is in exactly one.
    pub families: Vec<Family>,
    /// Root causes first.
    pub unsatisfiable: Vec<Unsatisfiable>,
    /// The imports that were not found, the statements that could not be read, and the decisions without effect.
    pub warnings: Vec<String>,
    review: Arc<Review>,
}

/// The counts of a [`Report`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Summary {
    /// The classes that are not deprecated.
    pub classes: usize,
    /// The findings that the limit or the least score left out.
    pub findings_beyond_limit: usize,
    /// The findings that decisions hide.
    pub hidden_by_decisions: usize,
    /// The accepted pairs of which neither side is obsolete yet.
    pub pending_pairs: usize,
    /// The pairs whose test used up its budget. They may be duplicates.
    pub undecided_pairs: usize,
    /// Whether the ontology has no model.
    pub inconsistent: bool,
    /// How often each cap took effect, by its name in the manual's table of limits.
    pub capped: BTreeMap<String, usize>,
}

/// Two names that may mean the same.
///
/// Unless it is [`FindingKind::Lexical`], the two are equivalent once the ontology has one equivalence axiom per entry
/// of the substitution. With [`FindingBasis::Description`], that is said of their descriptions.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Finding {
    /// The same for this pair in every run and release.
    pub id: String,
    /// From 0 to 1. Its scale may change between releases.
    pub score: f64,
    /// What a curator would do about it.
    pub action: Action,
    /// What is claimed.
    pub kind: FindingKind,
    /// What the claim is about.
    pub basis: FindingBasis,
    /// How it stands to the baseline. Without one, every finding is new.
    pub status: Status,
    /// What the two are.
    pub entity: Entity,
    /// The checks that the pair meets.
    pub checks: Vec<Check>,
    /// One side.
    pub a: Term,
    /// The other side.
    pub b: Term,
    /// It is empty where the two are equivalent as they stand.
    pub substitution: Vec<Replacement>,
    /// The reasons for the score, as sentences for people.
    pub evidence: Vec<String>,
    /// The IRIs of the classes that accepting the finding would make unsatisfiable.
    pub empties: Vec<String>,
}

/// A class, property or individual, and where it stands.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Term {
    /// Its full IRI.
    pub iri: String,
    /// Such as `GO:0008150`.
    pub curie: String,
    /// Its label, or its local name.
    pub label: String,
    /// The file that says most about it.
    pub file: String,
    /// Its line in that file, counted from 1.
    pub line: Option<usize>,
}

/// One entry of a substitution.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Replacement {
    /// The IRI of the class or property that is replaced.
    pub name: String,
    /// Its label, or its local name.
    pub label: String,
    /// What replaces it, in functional syntax with full IRIs.
    pub value: String,
    /// The same in Manchester syntax with labels.
    pub text: String,
}

/// Findings that turn on one question, and can be decided at once.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Family {
    /// The same from run to run.
    pub id: String,
    /// The question, for people.
    pub text: String,
    /// Places in [`Report::findings`], best first.
    pub findings: Vec<usize>,
}

/// A class that can have no member.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Unsatisfiable {
    /// The class.
    pub class: Term,
    /// The IRIs of the root causes that it depends on. A root cause has none.
    pub because_of: Vec<String>,
}

impl Report {
    pub(super) fn new(Done { loaded, review, .. }: Done) -> Self {
        let (report, summary) = (&review.report, &review.report.summary);
        let places: BTreeMap<&str, usize> =
            report.findings.iter().map(|finding| finding.id.as_str()).zip(0..).collect();
        let family = |family: &audit::Family| Family {
            id: family.id.clone(),
            text: family.text.clone(),
            findings: family.findings.iter().filter_map(|id| places.get(id.as_str()).copied()).collect(),
        };
        let unsatisfiable = |empty: &audit::Unsatisfiable| Unsatisfiable {
            class: Term::new(report, &empty.class),
            because_of: empty.because_of.clone(),
        };
        Self {
            summary: Summary {
                classes: summary.classes,
                findings_beyond_limit: summary.findings_beyond_limit,
                hidden_by_decisions: summary.hidden_by_decisions,
                pending_pairs: summary.pending_pairs,
                undecided_pairs: summary.undecided_pairs,
                inconsistent: summary.inconsistent,
                capped: summary.capped.iter().map(|(&cap, &times)| (cap.into(), times)).collect(),
            },
            findings: report.findings.iter().map(|finding| Finding::new(report, finding)).collect(),
            families: report.families.iter().map(family).collect(),
            unsatisfiable: report.unsatisfiable.iter().map(unsatisfiable).collect(),
            warnings: [loaded.terminology.gaps.messages(usize::MAX), loaded.warnings].concat(),
            review: Arc::new(review),
        }
    }

    /// The report as `owltwin audit --format json` prints it. It has every count, and serves as a later baseline.
    pub fn to_json(&self) -> String {
        json::document(&*self.review)
    }
}

impl fmt::Debug for Report {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Report")
            .field("summary", &self.summary)
            .field("findings", &self.findings)
            .finish_non_exhaustive()
    }
}

impl Finding {
    fn new(report: &audit::Report, finding: &audit::Finding) -> Self {
        let replacement = |entry: &audit::Replacement| Replacement {
            name: entry.name.clone(),
            label: entry.label.clone(),
            value: entry.value.clone(),
            text: entry.text.clone(),
        };
        Self {
            id: finding.id.clone(),
            score: finding.score,
            action: finding.action,
            kind: finding.kind,
            basis: finding.basis,
            status: finding.status,
            entity: finding.entity,
            checks: finding.checks.clone(),
            a: Term::new(report, &finding.class_a),
            b: Term::new(report, &finding.class_b),
            substitution: finding.substitution.iter().map(replacement).collect(),
            evidence: finding.evidence.clone(),
            empties: finding.empties.clone(),
        }
    }
}

impl Term {
    fn new(report: &audit::Report, iri: &str) -> Self {
        let card = &report.entities[iri];
        Self {
            iri: iri.into(),
            curie: card.curie.clone(),
            label: card.label.clone(),
            file: card.file.clone(),
            line: card.line,
        }
    }
}
