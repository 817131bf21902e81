//! The families of a report in the order of a curator's attention: what fails the gate, what is new, then the rest.

use crate::audit::{Family, Finding};
use crate::concept::{Map, Set};
use crate::review::Review;
use crate::review::gate::Condition;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Urgency {
    Fails,
    /// New since the baseline, and not too weak to matter.
    New,
    Likely,
    Weak,
}

pub(super) struct Item<'r> {
    pub family: &'r Family,
    /// The most urgent first.
    pub findings: Vec<&'r Finding>,
    /// That of its first finding.
    pub urgency: Urgency,
}

pub(super) fn items(review: &Review) -> Vec<Item<'_>> {
    let report = &review.report;
    let picks_some = |condition| condition != Condition::Any && (condition != Condition::New || report.has_baseline);
    let failures = review.failures.iter().filter(|failure| picks_some(failure.fail_on));
    let failing: Set<&String> = failures.flat_map(|failure| &failure.ids).collect();
    let urgency = |finding: &Finding| match finding {
        _ if failing.contains(&finding.id) => Urgency::Fails,
        _ if report.is_news(finding) => Urgency::New,
        _ if report.deserves_a_look(finding) => Urgency::Likely,
        _ => Urgency::Weak,
    };
    let by_id: Map<&String, &Finding> = report.findings.iter().map(|finding| (&finding.id, finding)).collect();
    let mut items = Vec::new();
    for family in &report.families {
        let mut findings: Vec<&Finding> = family.findings.iter().filter_map(|id| by_id.get(id).copied()).collect();
        findings.sort_by_cached_key(|finding| urgency(finding));
        if let Some(first) = findings.first() {
            items.push(Item { family, urgency: urgency(first), findings });
        }
    }
    items.sort_by_key(|item| item.urgency);
    items
}
