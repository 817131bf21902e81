//! `report.html`: one page with its style, script and data inside.

mod terms;

use std::collections::BTreeMap;

use serde_json::{Value, json};

use self::terms::Keys;
use super::items::{Urgency, items};
use super::problems::{self, Problem};
use super::{csv, json, overview};
use crate::audit::{Action, Check, Finding, KnownPair, Renaming, Report};
use crate::concept::Map;
use crate::review::decisions::Decisions;
use crate::review::owed::Owed;
use crate::review::{Loaded, Review};
use crate::terminology::Kind;

const PAGE: &str = include_str!("page.html");
const STYLE: &str = include_str!("page.css");
/// They share one scope, in this order: the data, the model of decisions, the drawing, and what the reviewer does.
const SCRIPTS: [&str; 19] = [
    include_str!("dom.js"),
    include_str!("model.js"),
    include_str!("rows.js"),
    include_str!("sheets.js"),
    include_str!("log.js"),
    include_str!("network.js"),
    include_str!("decisions.js"),
    include_str!("acts.js"),
    include_str!("handover.js"),
    include_str!("news.js"),
    include_str!("families.js"),
    include_str!("filters.js"),
    include_str!("overview.js"),
    include_str!("sides.js"),
    include_str!("detail.js"),
    include_str!("list.js"),
    include_str!("narrow.js"),
    include_str!("commands.js"),
    include_str!("input.js"),
];

/// The data has the form of `ReportData` in `model.js`.
pub(crate) fn report(review: &Review, loaded: &Loaded, decisions: &Decisions) -> String {
    let (report, terminology) = (&review.report, &loaded.terminology);
    let findings: Vec<Value> = report.findings.iter().map(|own| finding(report, own)).collect();
    let renamings: Vec<Value> = report.renamings.iter().map(|own| renaming(report, own)).collect();
    let families = items(review).into_iter().map(|item| {
        let findings: Vec<&String> = item.findings.iter().map(|finding| &finding.id).collect();
        let is_unified = item.findings[0].checks.contains(&Check::Unifies);
        let section = if is_unified { Check::Unifies.word() } else { item.family.action.word() };
        let is_urgent = item.urgency <= Urgency::New;
        json!({"id": item.family.id, "text": item.family.text, "findings": findings, "urgent": is_urgent, "section": section})
    });
    let (handed_in, keys) = (decisions.handed_in(), Keys::new(terminology));
    let decided = handed_in.iter().flat_map(|row| &row.iris).map(String::as_str);
    let further: Vec<&str> = decided.clone().collect();

    let is_live =
        |iri: &&str| terminology.find_written(iri).is_some_and(|name| !terminology.is(name, Kind::DEPRECATED));
    let mut gone: BTreeMap<&str, Option<&str>> = decided.filter(|iri| !is_live(iri)).map(|iri| (iri, None)).collect();
    gone.extend(decisions.followed().map(|[old, new]| (old.as_str(), Some(new.as_str()))));
    let mut edits: Map<&str, Vec<&str>> = Map::default();
    loaded.changed.iter().for_each(|row| edits.entry(&row.id).or_default().push(&row.edit));
    let handed_in = handed_in.iter().map(|row| {
        json!({"row": row.cells, "place": row.place, "edits": edits.get(&*row.cells["id"]).unwrap_or(&Vec::new())})
    });

    let actions = [Action::Merge, Action::Mend, Action::Reuse].map(|own| [own.word(), overview::action_heading(own)]);
    let data = json!({
        "title": report.title, "keys": keys.all(), "namespaces": terms::namespaces(terminology, terminology.names.ids()),
        "hasBaseline": report.has_baseline, "mattersFrom": report.matters_from, "isPartial": !gaps(report).is_empty(),
        "lists": lists(review), "findings": findings, "families": families.collect::<Vec<_>>(), "renamings": renamings,
        "entities": terms::terms(loaded, &keys, &report.entities, &further),
        "checks": Check::ALL.map(|check| [check.word(), overview::check_phrase(check)]),
        "actions": actions, "handedIn": handed_in.collect::<Vec<_>>(), "gone": gone,
    });
    // The data goes in last and holds no `<`, so no label can end its element or pass for a placeholder.
    let page = PAGE.replace("/*STYLE*/", STYLE).replace("/*SCRIPT*/", &SCRIPTS.join("\n"));
    page.replace("/*DATA*/", &json::line(&data).replace('<', "\\u003c"))
}

fn finding(report: &Report, f: &Finding) -> Value {
    let side = |iri: &str, definition: &str, side: usize| json!({"iri": iri, "definition": definition, "defined": f.sides[side].is_defined});
    let evidence: Vec<String> = f.evidence.iter().cloned().chain(overview::emptied(report, f)).collect();
    json!({
        "id": f.id, "score": f.score, "kind": f.kind, "status": f.status, "evidence": evidence,
        "likely": report.deserves_a_look(f), "entity": f.entity, "checks": f.checks, "grounds": overview::grounds(f),
        "sides": [side(&f.class_a, &f.definition_a, 0), side(&f.class_b, &f.definition_b, 1)],
        "replacements": f.substitution.iter().map(|entry| &entry.id).collect::<Vec<_>>(),
        "substitution": overview::substitution(f), "axioms": csv::axioms(f),
    })
}

fn renaming(report: &Report, renaming: &Renaming) -> Value {
    let r = &renaming.replacement;
    json!({
        "id": r.id, "score": renaming.score, "kind": renaming.kind, "pairs": renaming.pairs, "findings": renaming.findings,
        "likely": renaming.score >= report.matters_from, "evidence": renaming.evidence, "examples": renaming.examples,
        "inSheet": renaming.in_sheet,
        "name": r.name, "written": r.written, "text": r.text, "axioms": r.axiom,
    })
}

/// All that may have kept a duplicate out of the report.
fn gaps(report: &Report) -> Vec<String> {
    let cut_short = report.summary.is_reasoning_cut_short().then(|| overview::REASONING_CUT_SHORT.to_owned());
    cut_short.into_iter().chain(overview::gaps(report)).collect()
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
    add("Coverage", false, [gaps(report), overview::coverage(report)].concat());
    lists
}
