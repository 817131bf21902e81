//! The output of `unify` and `match`.

use std::collections::BTreeMap;
use std::fmt::Write;

use serde::Serialize;
use serde_json::json;

use super::json;
use super::overview::counted;
use super::text::{ACCENT, BOLD, safe};
use crate::query::{Matches, Unifier, Unifiers, Verdict};
use crate::review::spreadsheet;

const TOO_LARGE: &str = "the unifier is too large to print";
const ROUGH: &str = "a cap was reached, so the values may not be the shortest or the least";

pub(crate) fn verdict_text(problem: &str, verdict: &Verdict) -> String {
    let problem = safe(problem);
    match verdict {
        Verdict::Unifiable(unifier) if unifier.is_too_large() => {
            format!("{problem}: {BOLD}unifiable{BOLD:#}, but {TOO_LARGE}\n")
        }
        Verdict::Unifiable(unifier) if unifier.is_rough() => {
            format!("{problem}: {BOLD}unifiable{BOLD:#}\n{}  {ROUGH}\n", values_text(unifier, "  "))
        }
        Verdict::Unifiable(unifier) => format!("{problem}: {BOLD}unifiable{BOLD:#}\n{}", values_text(unifier, "  ")),
        Verdict::NotUnifiable(cause) => format!("{problem}: {BOLD}not unifiable{BOLD:#}\n  {}\n", safe(cause)),
        Verdict::Unknown(reason) => format!("{problem}: {BOLD}unknown{BOLD:#}\n  {reason}\n"),
    }
}

fn values_text(unifier: &Unifier, indent: &str) -> String {
    let line = |(variable, value)| format!("{indent}{} := {ACCENT}{}{ACCENT:#}\n", safe(variable), safe(value));
    unifier.iter().map(line).collect()
}

pub(crate) fn unifiers_text(problem: &str, unifiers: &Unifiers) -> String {
    if unifiers.iter().all(|unifier| unifier.iter().next().is_none()) {
        return verdict_text(problem, unifiers.verdict());
    }
    let mut out = format!("{}: {BOLD}unifiable{BOLD:#}\n", safe(problem));
    for (unifier, number) in unifiers.iter().zip(1..) {
        let _ = write!(out, "  unifier {number}\n{}", values_text(unifier, "    "));
    }
    out + if unifiers.is_complete() {
        "  The list is complete: there is no other unifier over the problem's names.\n"
    } else if unifiers.are_smallest() {
        "  The list is not complete, but no unifier that it leaves out is smaller.\n"
    } else {
        "  The list may not be complete, and smaller unifiers may be missing.\n"
    }
}

type Values<'v> = BTreeMap<&'v str, &'v str>;

#[derive(Serialize)]
struct Line<'l> {
    problem: &'l str,
    verdict: &'l str,
    #[serde(skip_serializing_if = "Option::is_none")]
    substitution: Option<Values<'l>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    reason: Option<String>,
    #[serde(flatten)]
    list: Option<List<'l>>,
}

#[derive(Serialize)]
struct List<'l> {
    unifiers: Vec<Values<'l>>,
    complete: bool,
    smallest: bool,
}

pub(crate) fn verdict_json(problem: &str, verdict: &Verdict) -> String {
    json::line(&verdict_line(problem, verdict)) + "\n"
}

pub(crate) fn unifiers_json(problem: &str, unifiers: &Unifiers) -> String {
    let list = List {
        unifiers: unifiers.iter().map(|unifier| unifier.iter().collect()).collect(),
        complete: unifiers.is_complete(),
        smallest: unifiers.are_smallest(),
    };
    json::line(&Line { list: Some(list), ..verdict_line(problem, unifiers.verdict()) }) + "\n"
}

fn verdict_line<'l>(problem: &'l str, verdict: &'l Verdict) -> Line<'l> {
    let (verdict, substitution, reason) = match verdict {
        Verdict::Unifiable(unifier) if unifier.is_too_large() => ("unifiable", None, Some(TOO_LARGE.into())),
        Verdict::Unifiable(unifier) => {
            ("unifiable", Some(unifier.iter().collect()), unifier.is_rough().then(|| ROUGH.into()))
        }
        Verdict::NotUnifiable(cause) => ("not-unifiable", None, Some(cause.clone())),
        Verdict::Unknown(reason) => ("unknown", None, Some(reason.to_string())),
    };
    Line { problem, verdict, substitution, reason, list: None }
}

pub(crate) fn matches_text(matches: &Matches) -> String {
    let (mut out, mut last, mut classes) = (String::new(), "", 0);
    for found in matches.iter() {
        if std::mem::replace(&mut last, found.class()) != found.class() {
            let _ = writeln!(out, "{BOLD}{}{BOLD:#} ({})", safe(found.label()), safe(found.curie()));
            classes += 1;
        }
        let bindings: Vec<String> = found
            .bindings
            .iter()
            .map(|binding| format!("{} := {ACCENT}{}{ACCENT:#}", binding.variable, safe(&binding.text)))
            .collect();
        if !bindings.is_empty() {
            let doubt = if found.is_least() { "" } else { " (may not be least)" };
            let _ = writeln!(out, "  {}{doubt}", bindings.join("; "));
        }
    }
    out + &format!("{} {} the pattern.\n", counted(classes, "class"), if classes == 1 { "fits" } else { "fit" })
}

pub(crate) fn matches_csv(matches: &Matches) -> String {
    let header = ["class", "label"].map(String::from).into_iter().chain(matches.variables.iter().cloned()).collect();
    let rows = matches.iter().map(|found| {
        [found.class(), found.label()]
            .map(String::from)
            .into_iter()
            .chain(found.bindings.iter().map(|binding| binding.text.clone()))
            .collect()
    });
    spreadsheet::write([header].into_iter().chain(rows))
}

pub(crate) fn matches_json(matches: &Matches) -> String {
    let rows = matches.iter().map(|found| {
        let bindings: BTreeMap<_, _> = found
            .bindings
            .iter()
            .map(|binding| (&binding.variable, json!({"text": binding.text, "value": binding.value})))
            .collect();
        json!({"class": found.class(), "curie": found.curie(), "label": found.label(), "bindings": bindings, "least": found.is_least()})
    });
    json::document(&json!({"matches": rows.collect::<Vec<_>>(), "undecided": matches.undecided()}))
}
