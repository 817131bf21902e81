//! `report.html`: one page with its style, script and data inside.

use serde_json::json;

use super::{csv, json, overview};
use crate::audit::{Report, Side};
use crate::review::decisions::Decisions;

const PAGE: &str = include_str!("page.html");
const STYLE: &str = include_str!("page.css");
/// They share one scope, in this order.
const SCRIPTS: [&str; 5] = [
    include_str!("model.js"),
    include_str!("decisions.js"),
    include_str!("overview.js"),
    include_str!("detail.js"),
    include_str!("list.js"),
];

pub(crate) fn report(report: &Report, decisions: &Decisions) -> String {
    let findings = report.findings.iter().map(|f| {
        let side = |iri: &str, label: &str, definition: &str, side: &Side| {
            json!({"iri": iri, "label": label, "definition": definition, "curie": side.curie, "defined": side.is_defined, "text": side.text_definition})
        };
        json!({
            "id": f.id, "score": f.score, "kind": f.kind, "basis": f.basis, "status": f.status, "evidence": f.evidence,
            "sides": [side(&f.class_a, &f.label_a, &f.definition_a, &f.sides[0]), side(&f.class_b, &f.label_b, &f.definition_b, &f.sides[1])],
            "replacements": f.substitution.iter().map(|entry| &entry.id).collect::<Vec<_>>(),
            "substitution": overview::substitution(f), "axioms": csv::axioms(f), "comment": decisions.comment(&f.id),
        })
    });
    let renamings = report.renamings.iter().map(|renaming| {
        let r = &renaming.replacement;
        json!({
            "id": r.id, "score": renaming.score, "kind": renaming.kind, "pairs": renaming.pairs, "findings": renaming.findings,
            "name": r.name, "written": r.written, "text": r.text, "axioms": r.axiom, "comment": decisions.comment(&r.id),
        })
    });
    let data = json!({
        "title": report.title, "summary": report.summary, "coverage": overview::coverage(report), "hasBaseline": report.has_baseline,
        "findings": findings.collect::<Vec<_>>(), "renamings": renamings.collect::<Vec<_>>(), "resolved": report.resolved,
    });
    // The data goes in last and holds no `<`, so no label can end its element or pass for a placeholder.
    let page = PAGE.replace("/*STYLE*/", STYLE).replace("/*SCRIPT*/", &SCRIPTS.join("\n"));
    page.replace("/*DATA*/", &json::line(&data).replace('<', "\\u003c"))
}
