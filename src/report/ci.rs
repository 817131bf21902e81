//! Annotations for GitHub Actions, and SARIF 2.1.0 for code scanning.

use std::fmt::Write;
use std::path::{Component, Path, PathBuf};

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use serde_json::{Value, json};

use super::layout::safe;
use super::overview;
use super::problems::{self, Problem};
use crate::audit::{Card, Report, Status};
use crate::review::Review;

/// GitHub shows few annotations of a step, so only this many that do not fail it are given.
const MOST_WARNINGS: usize = 20;

const RULES: [(&str, &str); 14] = [
    ("inconsistent", "The ontology's axioms contradict each other."),
    ("incomplete", "Reasoning stopped at a limit."),
    ("unsatisfiable", "A class can have no member."),
    ("equivalent", "The ontology entails that two classes are the same, and does not say so."),
    ("same-label", "Two terms have the same label, but for case and spacing."),
    ("label-is-synonym", "The label of one term is an exact synonym of another."),
    ("shared-synonym", "Two terms share an exact synonym."),
    ("same-text-definition", "Two terms have the same text definition."),
    ("same-identifier", "Two terms share a value that otherwise identifies one term."),
    ("same-description", "Two classes have the same parents and relationships."),
    ("renaming", "Two classes are alike but for a name."),
    ("expansion", "Two classes are alike but for a name that one of them spells out."),
    ("lexical", "Two terms are worded alike."),
    ("pending", "A pair was accepted as a duplicate, and neither side is obsolete yet."),
];

/// The folders by which a file's name becomes its path in the repository.
pub(crate) struct Checkout {
    pub working: PathBuf,
    pub root: PathBuf,
}

impl Checkout {
    /// Absolute for a file outside the checkout. Nothing for standard input.
    fn path(&self, card: &Card) -> Option<String> {
        let full = self.working.join(&card.file).canonicalize().ok()?;
        let parts = |path: &Path| {
            let named = path.components().filter(|part| matches!(part, Component::Normal(_)));
            named.map(|part| part.as_os_str().to_string_lossy().into_owned()).collect::<Vec<_>>().join("/")
        };
        Some(full.strip_prefix(&self.root).map_or_else(|_| format!("/{}", parts(&full)), parts))
    }
}

fn deserves_a_look(report: &Report, problem: &Problem<'_>) -> bool {
    problem.finding.is_none_or(|finding| report.deserves_a_look(finding))
}

fn escaped(text: &str) -> String {
    safe(text).replace('%', "%25")
}

fn property(text: &str) -> String {
    escaped(text).replace(':', "%3A").replace(',', "%2C")
}

/// An error for all that fails the gate, and warnings for the best of the rest: with a baseline, for what is new.
pub(crate) fn github(review: &Review, checkout: &Checkout) -> String {
    let report = &review.report;
    let (failing, others): (Vec<Problem<'_>>, _) =
        problems::all(review).into_iter().partition(|problem| !problem.fails.is_empty());
    let is_news = |problem: &Problem<'_>| problem.finding.is_none_or(|finding| finding.status == Status::New);
    let warned: Vec<&Problem<'_>> =
        others.iter().filter(|problem| is_news(problem) && deserves_a_look(report, problem)).collect();
    let mut out = String::new();
    for problem in failing.iter().chain(warned.iter().copied().take(MOST_WARNINGS)) {
        let mut properties = Vec::new();
        if let Some((card, path)) = problem.cards.first().and_then(|card| Some((card, checkout.path(card)?))) {
            properties.push(format!("file={}", property(&path)));
            properties.extend(card.line.map(|line| format!("line={line}")));
        }
        properties.push(format!("title=owltwin ({})", problem.rule));
        let level = if problem.fails.is_empty() { "warning" } else { "error" };
        // The log shows the message without the properties, so it repeats the place.
        let _ = writeln!(out, "::{level} {}::{}", properties.join(","), escaped(&problem.placed()));
    }
    let mut summary = overview::summary(review).join(" ");
    if warned.len() > MOST_WARNINGS {
        summary += &format!(" {} more are not annotated.", warned.len() - MOST_WARNINGS);
    }
    out + &format!("::notice title=owltwin::{}\n", escaped(&summary))
}

fn location(card: &Card, checkout: &Checkout) -> Value {
    const NOT_IN_PATH: &AsciiSet = &NON_ALPHANUMERIC.remove(b'/').remove(b'-').remove(b'.').remove(b'_').remove(b'~');
    let mut location = json!({"logicalLocations": [{"name": card.label, "fullyQualifiedName": card.curie}]});
    if let Some(path) = checkout.path(card) {
        let scheme = if path.starts_with('/') { "file://" } else { "" };
        location["physicalLocation"] =
            json!({"artifactLocation": {"uri": format!("{scheme}{}", utf8_percent_encode(&path, NOT_IN_PATH))}});
        if let Some(line) = card.line {
            location["physicalLocation"]["region"] = json!({"startLine": line});
        }
    }
    location
}

/// In a SARIF message, square brackets make a link and braces a placeholder.
fn message(text: &str) -> Value {
    json!({"text": text.replace('[', "\\[").replace(']', "\\]").replace('{', "{{").replace('}', "}}")})
}

pub(crate) fn sarif(review: &Review, checkout: &Checkout) -> String {
    let report = &review.report;
    let result = |problem: &Problem<'_>| {
        let level = match problem {
            _ if !problem.fails.is_empty() => "error",
            _ if deserves_a_look(report, problem) => "warning",
            _ => "note",
        };
        let locations: Vec<Value> = problem.cards.iter().map(|card| location(card, checkout)).collect();
        let (own, related) = locations.split_at(locations.len().min(1));
        let mut result = json!({
            "ruleId": problem.rule, "level": level, "message": message(&problem.message), "locations": own,
            "relatedLocations": related, "partialFingerprints": {"owltwinId/v1": problem.id},
        });
        if let Some(finding) = problem.finding {
            result["rank"] = json!((finding.score * 1e4).round() / 100.0);
            result["properties"] =
                json!({"kind": finding.kind, "checks": finding.checks, "evidence": finding.evidence});
        }
        if report.has_baseline {
            let is_new = problem.finding.is_some_and(|finding| finding.status == Status::New);
            result["baselineState"] = json!(if is_new { "new" } else { "unchanged" });
        }
        result
    };
    let rules = RULES.map(|(id, text)| json!({"id": id, "shortDescription": {"text": text}}));
    let notices: Vec<Value> =
        overview::gaps(report).iter().map(|gaps| json!({"level": "warning", "message": message(gaps)})).collect();
    let log = json!({
        "$schema": "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json",
        "version": "2.1.0",
        "runs": [{
            "tool": {"driver": {"name": "owltwin", "version": env!("CARGO_PKG_VERSION"), "rules": rules}},
            "invocations": [{"executionSuccessful": true, "toolExecutionNotifications": notices}],
            "results": problems::all(review).iter().map(result).collect::<Vec<_>>(),
        }],
    });
    format!("{log:#}\n")
}
