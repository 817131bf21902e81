//! The output of `explain` for a terminal.

use std::fmt::Write;

use super::text::{self, ACCENT, BOLD, safe};
use crate::audit::Explanation;
use crate::concept::manchester::quoted;

/// `cards` is what the ontology says of the two, laid out already.
pub(crate) fn text(explanation: &Explanation, cards: &str) -> String {
    let finding = &explanation.finding;
    let verdict = match explanation.verdict {
        "twins" if finding.substitution.is_empty() => format!("Twins as they stand ({}).", finding.kind.word()),
        "twins" => format!("Twins under a substitution ({}).", finding.kind.word()),
        "told-equivalent" => "The ontology already says that they are equivalent.".into(),
        "undecided" => "Undecided: the test used up its budget. Try a larger --pair-budget.".into(),
        "not-compared" => "Not compared by logic.".into(),
        _ => "No substitution was found that makes them equivalent.".into(),
    };
    let mut out = format!("{}\n{verdict}\n", text::names(finding));
    explanation.notes.iter().for_each(|note| _ = writeln!(out, "{}.", safe(note)));
    let _ = writeln!(out, "\n{cards}\n{BOLD}Definitions{BOLD:#}");
    text::definitions(&mut out, finding, usize::MAX);
    let mut section = |title: String, lines: &[String]| {
        if !lines.is_empty() {
            let _ = writeln!(out, "\n{BOLD}{}{BOLD:#}", safe(&title));
            lines.iter().for_each(|line| _ = writeln!(out, "      {ACCENT}{}{ACCENT:#}", safe(line)));
        }
    };
    section(format!("Only {} has", quoted(&finding.label_a)), &explanation.only_a);
    section(format!("Only {} has", quoted(&finding.label_b)), &explanation.only_b);
    let entries: Vec<String> =
        finding.substitution.iter().map(|entry| format!("{} := {}", entry.written, entry.text)).collect();
    section("Substitution".into(), &entries);
    if explanation.verdict == "twins" {
        let none = ["none beyond the two definitions".to_owned()];
        section("Axioms used".into(), if explanation.axioms.is_empty() { &none } else { &explanation.axioms });
    }
    if !finding.evidence.is_empty() {
        let score = if explanation.reportable {
            format!("score {:.2}", finding.score)
        } else {
            "too weak for the report".into()
        };
        let _ = writeln!(out, "\n{BOLD}Evidence{BOLD:#} ({score})");
        text::evidence(&mut out, finding);
    }
    out
}
