//! The output of `unify` and `match`.

use std::collections::BTreeMap;
use std::fmt::Write;

use serde::Serialize;
use serde_json::json;

use super::json;
use super::overview::counted;
use super::text::{ACCENT, BOLD, safe};
use crate::api::{Matches, Verdict};
use crate::review::spreadsheet;

const TOO_LARGE: &str = "the unifier is too large to print";

pub(crate) fn verdict_text(problem: &str, verdict: &Verdict) -> String {
    let problem = safe(problem);
    match verdict {
        Verdict::Unifiable(unifier) if unifier.is_too_large() => {
            format!("{problem}: {BOLD}unifiable{BOLD:#}, but {TOO_LARGE}\n")
        }
        Verdict::Unifiable(unifier) => {
            let lines = unifier
                .iter()
                .map(|(variable, value)| format!("  {} := {ACCENT}{}{ACCENT:#}\n", safe(variable), safe(value)));
            format!("{problem}: {BOLD}unifiable{BOLD:#}\n") + &lines.collect::<String>()
        }
        Verdict::NotUnifiable(cause) => format!("{problem}: {BOLD}not unifiable{BOLD:#}\n  {}\n", safe(cause)),
        Verdict::Unknown(reason) => format!("{problem}: {BOLD}unknown{BOLD:#}\n  {reason}\n"),
    }
}

pub(crate) fn verdict_json(problem: &str, verdict: &Verdict) -> String {
    #[derive(Serialize)]
    struct Line<'l> {
        problem: &'l str,
        verdict: &'l str,
        #[serde(skip_serializing_if = "Option::is_none")]
        substitution: Option<BTreeMap<&'l str, &'l str>>,
        #[serde(skip_serializing_if = "Option::is_none")]
        reason: Option<String>,
    }
    let (verdict, substitution, reason) = match verdict {
        Verdict::Unifiable(unifier) if unifier.is_too_large() => ("unifiable", None, Some(TOO_LARGE.into())),
        Verdict::Unifiable(unifier) => ("unifiable", Some(unifier.iter().collect()), None),
        Verdict::NotUnifiable(cause) => ("not-unifiable", None, Some(cause.clone())),
        Verdict::Unknown(reason) => ("unknown", None, Some(reason.to_string())),
    };
    json::line(&Line { problem, verdict, substitution, reason }) + "\n"
}

pub(crate) fn matches_text(matches: &Matches) -> String {
    let (mut out, mut last, mut classes) = (String::new(), "", 0);
    for found in matches.iter() {
        if std::mem::replace(&mut last, found.class()) != found.class() {
            let _ = writeln!(out, "{BOLD}{}{BOLD:#}", safe(found.label()));
            classes += 1;
        }
        let bindings: Vec<String> = found
            .bindings
            .iter()
            .map(|[variable, text, _]| format!("{variable} := {ACCENT}{}{ACCENT:#}", safe(text)))
            .collect();
        if !bindings.is_empty() {
            let _ = writeln!(out, "  {}", bindings.join("; "));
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
            .chain(found.bindings.iter().map(|binding| binding[1].clone()))
            .collect()
    });
    spreadsheet::write([header].into_iter().chain(rows))
}

pub(crate) fn matches_json(matches: &Matches) -> String {
    let rows = matches.iter().map(|found| {
        let bindings: BTreeMap<_, _> = found
            .bindings
            .iter()
            .map(|[variable, text, value]| (variable, json!({"text": text, "value": value})))
            .collect();
        json!({"class": found.class(), "label": found.label(), "bindings": bindings})
    });
    json::document(&json!({"matches": rows.collect::<Vec<_>>(), "undecided": matches.undecided()}))
}
