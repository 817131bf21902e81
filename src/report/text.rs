//! The report for a terminal. Its colours are stripped wherever they are not wanted.

use std::fmt::Write;

use anstyle::{AnsiColor, Style};

use super::overview;
use crate::audit::{Finding, FindingKind, Report, Status};
use crate::concept::Map;
use crate::terminology::iri;

pub(super) const BOLD: Style = Style::new().bold();
pub(super) const DIM: Style = Style::new().dimmed();
pub(super) const ACCENT: Style = AnsiColor::Cyan.on_default();
const WARNING: Style = AnsiColor::Yellow.on_default();

/// A line of a definition is cut off here. The other formats and `explain` have it whole.
const LONGEST_DEFINITION: usize = 400;

/// Text from a file, which must not steer the terminal.
pub(crate) fn safe(text: &str) -> String {
    text.chars().map(|letter| if letter.is_control() { ' ' } else { letter }).collect()
}

pub(crate) fn summary(report: &Report) -> String {
    let lines = overview::coverage(report).into_iter().map(|line| format!("{DIM}{}{DIM:#}\n", safe(&line)));
    format!("{BOLD}{}{BOLD:#}\n", overview::headline(report)) + &lines.collect::<String>()
}

pub(crate) fn report(report: &Report) -> String {
    let mut out = summary(report);
    let mut groups: Vec<Vec<&Finding>> = Vec::new();
    let mut open: Map<String, usize> = Map::default();
    for finding in &report.findings {
        let key = overview::substitution(finding);
        // A much weaker pair is not pulled up to its group, or a crowd would follow one good finding to the top.
        match open.get(&key).filter(|&&group| !key.is_empty() && finding.score >= groups[group][0].score / 2.0) {
            Some(&group) => groups[group].push(finding),
            None => {
                open.insert(key, groups.len());
                groups.push(vec![finding]);
            }
        }
    }
    for group in groups {
        let _ = writeln!(out, "\n{}", title(report, group[0]));
        details(&mut out, group[0], LONGEST_DEFINITION);
        if group.len() > 1 {
            out.push_str("      with the same substitution:\n");
            group[1..].iter().for_each(|other| _ = writeln!(out, "      {}", title(report, other)));
        }
    }
    if !report.resolved.is_empty() {
        let _ = writeln!(out, "\n{BOLD}Resolved since the baseline{BOLD:#}");
        report
            .resolved
            .iter()
            .for_each(|pair| _ = writeln!(out, "      {} / {}", safe(&pair.label_a), safe(&pair.label_b)));
    }
    out
}

pub(super) fn names(finding: &Finding) -> String {
    let same_namespace = iri::namespace(&finding.class_a) == iri::namespace(&finding.class_b);
    let name = |label: &str, curie: &str| {
        let plain = same_namespace && finding.label_a != finding.label_b && curie.rsplit(':').next() == Some(label);
        format!("{BOLD}{}{BOLD:#}", safe(label))
            + &if plain { String::new() } else { format!(" {DIM}({}){DIM:#}", safe(curie)) }
    };
    format!("{} / {}", name(&finding.label_a, &finding.sides[0].curie), name(&finding.label_b, &finding.sides[1].curie))
}

fn title(report: &Report, finding: &Finding) -> String {
    let new = if report.has_baseline && finding.status == Status::New {
        format!("  {WARNING}new{WARNING:#}")
    } else {
        String::new()
    };
    format!("{:.2}  {}  {ACCENT}{}{ACCENT:#}{new}", finding.score, names(finding), finding.kind.word())
}

pub(super) fn definitions(out: &mut String, finding: &Finding, longest: usize) {
    for (label, definition, side) in
        [(&finding.label_a, &finding.definition_a, 0), (&finding.label_b, &finding.definition_b, 1)]
    {
        let (relation, end) = (
            if finding.sides[side].is_defined { "EquivalentTo" } else { "SubClassOf" },
            definition.floor_char_boundary(longest),
        );
        let more = if end < definition.len() { "…" } else { "" };
        let _ = writeln!(
            out,
            "      {} {DIM}{relation}{DIM:#} {}{more}",
            safe(&crate::concept::manchester::quoted(label)),
            safe(&definition[..end])
        );
    }
}

pub(super) fn evidence(out: &mut String, finding: &Finding) {
    for sentence in &finding.evidence {
        let style = if sentence.starts_with("Warning") { WARNING } else { DIM };
        let _ = writeln!(out, "      {style}- {}{style:#}", safe(sentence));
    }
}

fn details(out: &mut String, finding: &Finding, longest: usize) {
    if finding.kind != FindingKind::Lexical {
        definitions(out, finding, longest);
    }
    if !finding.substitution.is_empty() {
        let _ = writeln!(out, "      twins if {ACCENT}{}{ACCENT:#}", safe(&overview::substitution(finding)));
    }
    evidence(out, finding);
}
