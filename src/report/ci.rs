//! Annotations for GitHub Actions, and SARIF 2.1.0 for code scanning.

use std::fmt::Write;
use std::path::{Component, Path, PathBuf};

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use serde_json::{Value, json};

use super::layout::safe;
use super::problems::{self, Problem};
use super::{json, overview};
use crate::audit::{Card, Report, Status, pair_id};
use crate::review::Review;

/// GitHub shows this many errors of a step, and as many warnings.
const MOST_ANNOTATIONS: usize = 10;
/// GitHub refuses a SARIF run with more.
const MOST_RESULTS: usize = 25_000;

const EXPLAIN: &str = "Run `owltwin explain` on the inputs to see the axioms behind it, and mend one of them.";
const DECIDE: &str = "If the two mean the same, accept the pair in findings.csv or report.html and run `owltwin merge`. \
                      If they do not, reject it, and it stays hidden.";
const DECIDE_OR_MEND: &str = "If the two mean the same, accept the pair in findings.csv or report.html and run \
                              `owltwin merge`. If they do not, correct the term that has what belongs to the other.";

/// Each with its id, what it means, and what to do about it.
const RULES: &[[&str; 3]] = &[
    ["inconsistent", "The ontology's axioms contradict each other.", EXPLAIN],
    [
        "incomplete",
        "Reasoning did not cover the whole ontology.",
        "Run `owltwin audit --verbose` to see what was left out.",
    ],
    ["unsatisfiable", "A class can have no member.", EXPLAIN],
    ["equivalent", "The ontology entails that two classes are the same, and does not say so.", DECIDE_OR_MEND],
    ["unifies", "Two classes are the same once the designated variables are replaced.", DECIDE],
    ["same-label", "Two terms have the same label, but for case and spacing.", DECIDE_OR_MEND],
    ["label-is-synonym", "The label of one term is an exact synonym of another.", DECIDE_OR_MEND],
    ["shared-synonym", "Two terms share an exact synonym.", DECIDE_OR_MEND],
    ["same-text-definition", "Two terms have the same text definition.", DECIDE_OR_MEND],
    ["same-identifier", "Two terms share a value that otherwise identifies one term.", DECIDE_OR_MEND],
    ["same-description", "Two classes have the same parents and relationships.", DECIDE],
    ["renaming", "Two classes are alike but for a name.", DECIDE],
    ["expansion", "Two classes are alike but for a name that one of them spells out.", DECIDE],
    ["lexical", "Two terms are worded alike.", DECIDE],
    [
        "pending",
        "A pair was accepted as a duplicate, and neither side is obsolete yet.",
        "Run `owltwin merge` with the decisions.",
    ],
];

/// The folders by which a file's name becomes its path in the repository.
pub(crate) struct Checkout {
    pub working: PathBuf,
    pub root: PathBuf,
    /// It stands for the whole ontology, where a problem is about no one term.
    pub first_file: String,
}

impl Checkout {
    /// Absolute for a file outside the checkout. An archive stands for its members. `None` for standard input.
    fn path(&self, file: &str) -> Option<String> {
        let full = self.working.join(file).ancestors().find(|above| above.is_file())?.canonicalize().ok()?;
        let parts = |path: &Path| {
            let named = path.components().filter(|part| matches!(part, Component::Normal(_)));
            named.map(|part| part.as_os_str().to_string_lossy().into_owned()).collect::<Vec<_>>().join("/")
        };
        Some(full.strip_prefix(&self.root).map_or_else(|_| format!("/{}", parts(&full)), parts))
    }

    /// The path and line of a term. A line inside an archive is none of the archive's.
    fn place(&self, card: &Card) -> Option<(String, Option<usize>)> {
        Some((self.path(&card.file)?, card.line.filter(|_| self.working.join(&card.file).is_file())))
    }
}

fn deserves_a_look(report: &Report, problem: &Problem<'_>) -> bool {
    problem.finding.is_none_or(|finding| report.deserves_a_look(finding))
}

fn escaped(text: &str) -> String {
    logged(text).replace('%', "%25")
}

fn property(text: &str) -> String {
    escaped(text).replace(':', "%3A").replace(',', "%2C")
}

/// The runner would take `##[` for a command anywhere in a line.
fn logged(text: &str) -> String {
    safe(text).replace("##[", "## [")
}

/// Errors for what fails the gate, and warnings for the best of the rest: with a baseline, for what is new.
pub(crate) fn github(review: &Review, checkout: &Checkout) -> String {
    let report = &review.report;
    let (failing, others): (Vec<Problem<'_>>, _) =
        problems::all(review).into_iter().partition(|problem| !problem.fails.is_empty());
    let is_news = |problem: &Problem<'_>| problem.finding.is_none_or(|finding| finding.status == Status::New);
    let warned: Vec<&Problem<'_>> =
        others.iter().filter(|problem| is_news(problem) && deserves_a_look(report, problem)).collect();
    let mut out = String::new();
    for problem in failing.iter().take(MOST_ANNOTATIONS).chain(warned.iter().copied().take(MOST_ANNOTATIONS)) {
        let mut properties = Vec::new();
        if let Some((path, line)) = problem.cards.first().and_then(|card| checkout.place(card)) {
            properties.push(format!("file={}", property(&path)));
            properties.extend(line.map(|line| format!("line={line}")));
        }
        properties.push(format!("title=owltwin ({})", problem.rule));
        let level = if problem.fails.is_empty() { "warning" } else { "error" };
        // The log shows the message without the properties, so it repeats the place.
        let _ = writeln!(out, "::{level} {}::{}", properties.join(","), escaped(&problem.placed()));
    }
    for problem in failing.iter().skip(MOST_ANNOTATIONS) {
        let _ = writeln!(out, "Also failed: {}", logged(&problem.placed()));
    }
    let mut summary = overview::summary(review).join(" ");
    if failing.len() > MOST_ANNOTATIONS {
        summary += &format!(" {} more failures are only in the log.", failing.len() - MOST_ANNOTATIONS);
    }
    if warned.len() > MOST_ANNOTATIONS {
        summary += &format!(" {} more are not annotated.", warned.len() - MOST_ANNOTATIONS);
    }
    out + &format!("::notice title=owltwin::{}\n", escaped(&summary))
}

/// GitHub refuses a result without a file, and one without a line cannot be shown.
fn location(card: Option<&Card>, checkout: &Checkout) -> Value {
    const NOT_IN_PATH: &AsciiSet = &NON_ALPHANUMERIC.remove(b'/').remove(b'-').remove(b'.').remove(b'_').remove(b'~');
    let (path, line) = card.and_then(|card| checkout.place(card)).unwrap_or_else(|| {
        (
            checkout.path(&checkout.first_file).unwrap_or_else(|| checkout.first_file.clone()),
            card.and_then(|card| card.line),
        )
    });
    let scheme = if path.starts_with('/') { "file://" } else { "" };
    let uri = format!("{scheme}{}", utf8_percent_encode(&path, NOT_IN_PATH));
    let mut location =
        json!({"physicalLocation": {"artifactLocation": {"uri": uri}, "region": {"startLine": line.unwrap_or(1)}}});
    if let Some(card) = card {
        location["logicalLocations"] = json!([{"name": card.label, "fullyQualifiedName": card.curie}]);
    }
    location
}

fn rule([id, meaning, advice]: &[&str; 3]) -> Value {
    json!({
        "id": id, "shortDescription": {"text": meaning}, "fullDescription": {"text": format!("{meaning} {advice}")},
        "help": {"text": advice, "markdown": advice},
    })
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
        let related: Vec<Value> = problem.cards.iter().skip(1).map(|card| location(Some(card), checkout)).collect();
        // GitHub tells alerts apart by this. A hash of the line would be the same for every pair of one term.
        let identity = format!("{}:1", &pair_id(problem.rule, problem.id)[1..]);
        let mut result = json!({
            "ruleId": problem.rule, "level": level, "message": message(&problem.message),
            "locations": [location(problem.cards.first().copied(), checkout)], "relatedLocations": related,
            "partialFingerprints": {"owltwinId/v1": problem.id, "primaryLocationLineHash": identity},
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
    let rules: Vec<Value> = RULES.iter().map(rule).collect();
    let (mut problems, mut notices) = (problems::all(review), Vec::from_iter(overview::gaps(report)));
    if problems.len() > MOST_RESULTS {
        notices
            .push(format!("{} more results are left out, since GitHub takes no more.", problems.len() - MOST_RESULTS));
        problems.sort_by_key(|problem| problem.fails.is_empty());
        problems.truncate(MOST_RESULTS);
    }
    let notices: Vec<Value> =
        notices.iter().map(|text| json!({"level": "warning", "message": message(text)})).collect();
    let log = json!({
        "$schema": "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json",
        "version": "2.1.0",
        "runs": [{
            "tool": {"driver": {"name": "owltwin", "version": env!("CARGO_PKG_VERSION"), "rules": rules}},
            "invocations": [{"executionSuccessful": true, "toolExecutionNotifications": notices}],
            "results": problems.iter().map(result).collect::<Vec<_>>(),
        }],
    });
    json::pretty(&log)
}
