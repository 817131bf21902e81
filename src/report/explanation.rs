//! The output of `explain` for a terminal.

use std::fmt::Write;

use super::text::{self, ACCENT, BOLD, safe};
use crate::audit::{ClassExplanation, Explanation, PairVerdict, Replacement, Standing};
use crate::concept::manchester::quoted;

/// `cards` is what the ontology says of the two, laid out already.
pub(crate) fn text(explanation: &Explanation, cards: &str) -> String {
    let finding = &explanation.finding;
    let verdict = match explanation.verdict {
        PairVerdict::Twins if finding.substitution.is_empty() => {
            format!("Twins as they stand ({}).", finding.kind.word())
        }
        PairVerdict::Twins => format!("Twins under a substitution ({}).", finding.kind.word()),
        PairVerdict::ToldEquivalent => "The ontology already says that they are equivalent.".into(),
        PairVerdict::Undecided => "Undecided: the test used up its budget. Try a larger --pair-budget.".into(),
        PairVerdict::NotCompared => "Not compared by logic.".into(),
        PairVerdict::Distinct => "No substitution was found that makes them equivalent.".into(),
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
    if explanation.verdict == PairVerdict::Twins {
        let none = ["none beyond the two definitions".to_owned()];
        section("Axioms used".into(), if explanation.axioms.is_empty() { &none } else { &explanation.axioms });
    }
    let written = |entries: &Vec<Replacement>| {
        entries.iter().map(|entry| format!("{} := {}", entry.written, entry.text)).collect::<Vec<_>>().join("; ")
    };
    section("Other substitutions".into(), &explanation.alternatives.iter().map(written).collect::<Vec<_>>());
    for empty in &explanation.unsatisfiable {
        section(format!("Why {} is unsatisfiable", quoted(&empty.label)), &empty.axioms);
    }
    match &explanation.breaks {
        Some(broken) if broken.verdict == Standing::Inconsistent => {
            section("Why accepting it would make the ontology inconsistent".into(), &broken.axioms)
        }
        Some(broken) => {
            let count = finding.empties.len();
            let others = if count > 1 { format!(" (one of {count} classes)") } else { String::new() };
            section(
                format!("Why accepting it would make {} unsatisfiable{others}", quoted(&broken.label)),
                &broken.axioms,
            )
        }
        None => {}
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

pub(crate) fn class_text(explanation: &ClassExplanation) -> String {
    let class = safe(&quoted(&explanation.label));
    let mut out = match explanation.verdict {
        Standing::Unsatisfiable => format!("{BOLD}{class}{BOLD:#} is unsatisfiable: nothing can be a member of it.\n"),
        Standing::Inconsistent => "The ontology is inconsistent: its axioms cannot all be true.\n".into(),
        Standing::NoContradiction if explanation.complete => {
            format!("No contradiction was found in {BOLD}{class}{BOLD:#}, and there is none: it can have members.\n")
        }
        Standing::NoContradiction => format!(
            "No contradiction was found in {BOLD}{class}{BOLD:#}. One may remain in what the reasoning left out, which an audit lists.\n"
        ),
        Standing::Undecided => "Undecided: the reasoning reached its limit. Try a larger --logic-budget.\n".into(),
    };
    for cause in &explanation.because_of {
        let _ = writeln!(out, "Mend {BOLD}{}{BOLD:#} first, which is unsatisfiable in itself.", safe(&quoted(cause)));
    }
    if !explanation.axioms.is_empty() {
        let _ = writeln!(out, "\n{BOLD}Axioms used{BOLD:#}");
        explanation.axioms.iter().for_each(|line| _ = writeln!(out, "      {ACCENT}{}{ACCENT:#}", safe(line)));
    }
    out
}
