//! The summary in sentences, shared by the text, Markdown and HTML reports.

use std::collections::BTreeMap;

use crate::audit::{Finding, FindingKind, Report};

/// `1 pair`, `2 pairs`, `3 classes`.
pub(super) fn counted(number: usize, noun: &str) -> String {
    let digits = number.to_string();
    let groups: Vec<String> =
        digits.as_bytes().rchunks(3).rev().map(|group| String::from_utf8_lossy(group).into()).collect();
    let ending = match number {
        1 => "",
        _ if noun.ends_with('s') || noun.ends_with("ch") => "es",
        _ => "s",
    };
    format!("{} {noun}{ending}", groups.join(","))
}

fn listed(counts: &BTreeMap<&str, usize>) -> String {
    counts.iter().map(|(what, count)| format!("{what} {count}")).collect::<Vec<_>>().join(", ")
}

/// `Woman := Female and Human; has := owns`
pub(super) fn substitution(finding: &Finding) -> String {
    finding
        .substitution
        .iter()
        .map(|entry| format!("{} := {}", entry.written, entry.text))
        .collect::<Vec<_>>()
        .join("; ")
}

pub(super) fn headline(report: &Report) -> String {
    let summary = &report.summary;
    let kinds =
        FindingKind::ALL.map(|kind| (summary.findings_by_kind.get(kind.word()).copied().unwrap_or(0), kind.word()));
    let kinds: Vec<String> =
        kinds.iter().filter(|kind| kind.0 > 0).map(|(count, kind)| format!("{count} {kind}")).collect();
    let mut line = format!("{} in {}", counted(summary.findings, "finding"), counted(summary.classes, "class"));
    if !kinds.is_empty() {
        line += &format!(": {}", kinds.join(", "));
    }
    if report.has_baseline {
        line += &format!(". {} new, {} resolved", summary.new_findings, summary.resolved_findings);
    }
    line + "."
}

/// What was compared, and all that was not.
pub(super) fn coverage(report: &Report) -> Vec<String> {
    let summary = &report.summary;
    let fragments = [("fl0", "FL0"), ("aln", "ALN"), ("el", "EL"), ("mixed", "mixed"), ("opaque", "with opaque parts")];
    let fragments = fragments.map(|(key, name)| format!("{} {name}", summary.fragments.get(key).copied().unwrap_or(0)));
    let opaque =
        if summary.opaque_parts.is_empty() { String::new() } else { format!(" ({})", listed(&summary.opaque_parts)) };
    let variables = summary
        .designated_variables
        .map_or("Variables proposed pair by pair".into(), |count| counted(count, "designated variable"));
    let mut lines = vec![
        format!(
            "{} defined and {} described, from {}: {}{opaque}.",
            summary.defined_classes,
            summary.described_classes,
            counted(summary.files, "file"),
            fragments.join(", ")
        ),
        format!(
            "{variables}; {} tested, {} undecided.",
            counted(summary.tested_pairs, "pair"),
            summary.undecided_pairs
        ),
    ];
    let counts = [
        (summary.findings_beyond_limit, "finding", "below the limit"),
        (summary.hidden_by_decisions, "finding", "hidden by decisions"),
        (summary.stale_decisions, "stale decision", ""),
        (summary.crowded_classes, "class", "in crowds, paired in part (--limit 0 pairs all)"),
        (summary.deprecated_classes, "deprecated class", ""),
        (summary.described_by_metadata, "class", "described by metadata tags alone"),
        (summary.cyclic_definitions, "cyclic definition", "not unfolded"),
        (summary.oversized_definitions, "definition", "too large to unfold"),
        (summary.unread_statements, "unread statement", ""),
        (summary.partly_read_classes, "class", "read in part"),
        (summary.unused_axioms.values().sum(), "axiom", "that the comparison does not use"),
        (summary.skipped_files, "file", "with no ontology"),
    ];
    let aside: Vec<String> = counts
        .iter()
        .filter(|count| count.0 > 0)
        .map(|(count, noun, rest)| format!("{} {rest}", counted(*count, noun)).trim_end().into())
        .collect();
    lines.extend((!aside.is_empty()).then(|| format!("Left aside: {}.", aside.join("; "))));
    let missing = &summary.missing_imports;
    let more = if missing.len() > 3 { format!(" and {} more", missing.len() - 3) } else { String::new() };
    lines.extend((!missing.is_empty()).then(|| {
        format!("{} not found: {}{more}.", counted(missing.len(), "import"), missing[..missing.len().min(3)].join(", "))
    }));
    lines
}
