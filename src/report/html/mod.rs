//! `report.html`: one page with its style, script and data inside.

use serde_json::{Value, json};

use super::items::{Urgency, items};
use super::problems::{self, Problem};
use super::{csv, json, overview};
use crate::audit::{Check, KnownPair};
use crate::review::Review;
use crate::review::decisions::Decisions;
use crate::review::owed::Owed;

const PAGE: &str = include_str!("page.html");
const STYLE: &str = include_str!("page.css");
/// They share one scope, in this order.
const SCRIPTS: [&str; 7] = [
    include_str!("model.js"),
    include_str!("decisions.js"),
    include_str!("families.js"),
    include_str!("overview.js"),
    include_str!("sides.js"),
    include_str!("detail.js"),
    include_str!("list.js"),
];

pub(crate) fn report(review: &Review, decisions: &Decisions) -> String {
    let report = &review.report;
    let findings = report.findings.iter().map(|f| {
        let side = |iri: &str, definition: &str, side: usize| json!({"iri": iri, "definition": definition, "defined": f.sides[side].is_defined});
        let evidence: Vec<String> = f.evidence.iter().cloned().chain(overview::emptied(report, f)).collect();
        json!({
            "id": f.id, "score": f.score, "kind": f.kind, "basis": f.basis, "status": f.status, "evidence": evidence,
            "entity": f.entity, "checks": f.checks, "grounds": overview::grounds(f), "fingerprint": csv::fingerprint(report, f),
            "sides": [side(&f.class_a, &f.definition_a, 0), side(&f.class_b, &f.definition_b, 1)],
            "replacements": f.substitution.iter().map(|entry| &entry.id).collect::<Vec<_>>(),
            "substitution": overview::substitution(f), "axioms": csv::axioms(f),
            "comment": decisions.comment(&f.id), "keep": csv::kept_side(f, decisions),
        })
    });
    let families = items(review).into_iter().map(|item| {
        let findings: Vec<&String> = item.findings.iter().map(|finding| &finding.id).collect();
        json!({"id": item.family.id, "text": item.family.text, "findings": findings, "urgent": item.urgency <= Urgency::New})
    });
    let renamings = report.renamings.iter().map(|renaming| {
        let r = &renaming.replacement;
        json!({
            "id": r.id, "score": renaming.score, "kind": renaming.kind, "pairs": renaming.pairs, "findings": renaming.findings,
            "name": r.name, "written": r.written, "text": r.text, "axioms": r.axiom, "comment": decisions.comment(&r.id),
        })
    });
    let data = json!({
        "title": report.title, "summary": report.summary, "sentences": overview::summary(review), "lists": lists(review),
        "hasBaseline": report.has_baseline, "findings": findings.collect::<Vec<_>>(), "families": families.collect::<Vec<_>>(),
        "renamings": renamings.collect::<Vec<_>>(), "entities": report.entities,
        "checks": Check::ALL.map(|check| [check.word(), overview::check_phrase(check)]),
    });
    // The data goes in last and holds no `<`, so no label can end its element or pass for a placeholder.
    let page = PAGE.replace("/*STYLE*/", STYLE).replace("/*SCRIPT*/", &SCRIPTS.join("\n"));
    page.replace("/*DATA*/", &json::line(&data).replace('<', "\\u003c"))
}

/// What is no finding to decide, as lists that the page folds away.
fn lists(review: &Review) -> Vec<Value> {
    let (report, problems, mut lists) = (&review.report, problems::all(review), Vec::new());
    let mut add = |title: &str, is_grave: bool, lines: Vec<String>| {
        if !lines.is_empty() {
            lists.push(json!({"title": title, "grave": is_grave, "lines": lines}));
        }
    };
    let lines = |fits: &dyn Fn(&Problem<'_>) -> bool| {
        problems.iter().filter(|problem| fits(problem)).map(Problem::placed).collect()
    };
    for failure in &review.failures {
        add(
            &format!("Failed: --fail-on {}", failure.fail_on.word()),
            true,
            lines(&|problem| problem.fails.contains(&failure.fail_on)),
        );
    }
    add("Unsatisfiable", true, lines(&|problem| ["inconsistent", "unsatisfiable"].contains(&problem.rule)));
    add("To be merged", false, lines(&|problem| problem.rule == "pending"));
    let names = |pair: &KnownPair| format!("{} / {}", pair.label_a, pair.label_b);
    let commented = |owed: &Owed| {
        if owed.comment.is_empty() { names(&owed.pair) } else { format!("{}: {}", names(&owed.pair), owed.comment) }
    };
    add("Waiting for a fix", false, review.needs_fix.iter().map(commented).collect());
    add("Resolved", false, report.resolved.iter().map(names).collect());
    add("Coverage", false, overview::coverage(report));
    lists
}
