//! The summary in sentences, shared by the text, Markdown and HTML reports.

use std::collections::BTreeMap;

use crate::audit::{Action, Check, Finding, FindingKind, Report, Status};
use crate::review::Review;

pub(super) const INCONSISTENT: &str = "The ontology is inconsistent: its axioms contradict each other, so every logical claim is true of it and says little.";
pub(crate) const REASONING_CUT_SHORT: &str =
    "Reasoning stopped at its limit, so equivalences and unsatisfiable classes may be missing.";

/// `12,345`
fn grouped(number: usize) -> String {
    let digits = number.to_string();
    let groups: Vec<String> =
        digits.as_bytes().rchunks(3).rev().map(|group| String::from_utf8_lossy(group).into()).collect();
    groups.join(",")
}

/// `1 pair`, `2 pairs`, `3 classes`.
pub(super) fn counted(number: usize, noun: &str) -> String {
    let noun = match noun {
        _ if number == 1 => noun.into(),
        "child" => "children".into(),
        "property" => "properties".into(),
        _ if noun.ends_with('s') || noun.ends_with("ch") => format!("{noun}es"),
        _ => format!("{noun}s"),
    };
    format!("{} {noun}", grouped(number))
}

/// `a, b, c and 2 more`
pub(super) fn some_of(all: &[String]) -> String {
    let more = if all.len() > 3 { format!(" and {} more", all.len() - 3) } else { String::new() };
    all[..all.len().min(3)].join(", ") + &more
}

/// The parts that count something, each as its number, its noun and what follows.
fn tally(parts: &[(usize, &str, &str)]) -> Vec<String> {
    let present = parts.iter().filter(|(count, ..)| *count > 0);
    present.map(|(count, noun, rest)| format!("{} {rest}", counted(*count, noun)).trim_end().into()).collect()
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

/// What the findings with this action have in common.
pub(super) fn action_heading(action: Action) -> &'static str {
    match action {
        Action::Merge => "To merge: two terms that may mean the same",
        Action::Mend => "To mend: a text, synonym or definition that may be wrong",
        Action::Reuse => "To reuse: another ontology may have your term",
    }
}

pub(super) fn check_phrase(check: Check) -> &'static str {
    match check {
        Check::Equivalent => "equivalent",
        Check::SameLabel => "same label",
        Check::LabelIsSynonym => "label is synonym",
        Check::SharedSynonym => "shared synonym",
        Check::SameTextDefinition => "same text definition",
        Check::SameIdentifier => "same identifier",
        Check::Unifies => "unifies",
    }
}

/// What the two have in common, in a few words.
pub(super) fn grounds(finding: &Finding) -> String {
    let mut grounds: Vec<&str> = finding.checks.iter().map(|&check| check_phrase(check)).collect();
    match finding.kind {
        FindingKind::SameDescription => grounds.push("same description"),
        FindingKind::Renaming => grounds.push("alike but for a name"),
        FindingKind::Expansion => grounds.push("alike once a name is spelt out"),
        FindingKind::Lexical if grounds.is_empty() => grounds.push("similar wording"),
        FindingKind::Lexical | FindingKind::Equivalent => {}
    }
    grounds.join(", ")
}

/// A warning, if accepting the finding would make classes unsatisfiable and its evidence does not say so.
pub(super) fn emptied(report: &Report, finding: &Finding) -> Option<String> {
    if finding.empties.is_empty() || finding.evidence.iter().any(|sentence| sentence.contains("unsatisfiable")) {
        return None;
    }
    let label = |iri: &String| report.entities.get(iri).map_or(iri, |card| &card.label).clone();
    let labels: Vec<String> = finding.empties.iter().map(label).collect();
    Some(format!("Warning: accepting it would make {} unsatisfiable", some_of(&labels)))
}

/// A headline, and a sentence for each further thing that a curator must know of the run.
pub(super) fn summary(review: &Review) -> Vec<String> {
    let (report, summary) = (&review.report, &review.report.summary);
    let mut lines = vec![headline(report)];
    if summary.inconsistent {
        lines.push(INCONSISTENT.into());
    } else if !report.unsatisfiable.is_empty() {
        let roots = report.unsatisfiable.iter().filter(|empty| empty.because_of.is_empty()).count();
        lines.push(format!(
            "Unsatisfiable: {}, from {}.",
            counted(report.unsatisfiable.len(), "class"),
            counted(roots, "root cause")
        ));
    }
    let renamings = report.renamings.iter().filter(|renaming| renaming.in_sheet).count();
    if renamings > 0 {
        lines.push(format!("{}, for renamings.csv in --out-dir.", counted(renamings, "suggested renaming")));
    }
    let met = Check::ALL.into_iter().filter_map(|check| {
        let count = *summary.findings_by_check.get(check.word()).filter(|&&count| count > 0)?;
        Some(format!("{} {}", check.word(), grouped(count)))
    });
    let met: Vec<String> = met.collect();
    if !met.is_empty() && report.selected.is_empty() {
        lines.push(format!("Pairs by check, which --select lists in full: {}.", met.join(", ")));
    }
    if report.has_baseline {
        let is_weak_news = |finding: &&Finding| finding.status == Status::New && !report.matters(finding);
        let weak = match report.findings.iter().filter(is_weak_news).count() {
            0 => String::new(),
            all if all == summary.new_findings => " (weak)".into(),
            some => format!(" ({} of them weak)", grouped(some)),
        };
        let emptied = match report.unsatisfiable.iter().filter(|empty| empty.is_new).count() {
            0 => String::new(),
            some => format!(", {} made unsatisfiable", counted(some, "class")),
        };
        lines.push(format!(
            "Since the baseline: {} new{weak}, {} resolved{emptied}.",
            grouped(summary.new_findings),
            grouped(summary.resolved_findings)
        ));
    }
    let decided = tally(&[
        (summary.pending_pairs, "accepted pair", "still to be merged"),
        (summary.merged_pairs, "pair", "merged"),
        (review.needs_fix.len(), "pair", "waiting for a fix"),
        (summary.hidden_by_decisions, "finding", "hidden"),
        (summary.stale_decisions, "stale decision", ""),
    ]);
    if !decided.is_empty() {
        lines.push(format!("Decisions: {}.", decided.join(", ")));
    }
    if summary.imported_findings > 0 && report.selected.is_empty() {
        let pairs = counted(summary.imported_findings, "pair");
        lines.push(format!(
            "Ranked down because both sides are imported: {pairs}. --rank-imported ranks them like your own."
        ));
        lines.extend(likely_imported(report));
    }
    if summary.is_reasoning_cut_short() {
        lines.push(REASONING_CUT_SHORT.into());
    }
    lines.extend(gaps(report));
    lines
}

/// An ontology that has changed its prefix would otherwise seem to have no duplicates.
fn likely_imported(report: &Report) -> Option<String> {
    let counts = &report.summary.likely_imported_findings;
    let (prefix, most) = counts.iter().max_by_key(|count| count.1)?;
    let (all, most) = (counts.values().sum::<usize>(), *most);
    let share = if most == all { "all".into() } else { grouped(most) };
    Some(format!(
        "Of those, {} would be worth a look, {share} in {prefix}. If those terms are yours, give --own {prefix}.",
        grouped(all)
    ))
}

fn headline(report: &Report) -> String {
    let summary = &report.summary;
    let mut looked_at = tally(&[
        (summary.classes, "class", ""),
        (summary.properties, "property", ""),
        (summary.individuals, "individual", ""),
    ]);
    let last = looked_at.pop().unwrap_or_else(|| "0 classes".into());
    let looked_at = if looked_at.is_empty() { last } else { format!("{} and {last}", looked_at.join(", ")) };
    if !report.selected.is_empty() {
        let checks: Vec<&str> = report.selected.iter().map(|check| check.word()).collect();
        let pairs = counted(summary.findings + summary.findings_beyond_limit, "pair");
        return format!("{pairs} with {}, among {looked_at}.", checks.join(" or "));
    }
    let weak = (summary.findings + summary.findings_beyond_limit).saturating_sub(summary.likely_findings);
    let weak = if weak > 0 { format!(", and {}", counted(weak, "weak candidate")) } else { String::new() };
    let likely = if summary.likely_findings > 0 { counted(summary.likely_findings, "pair") } else { "No pair".into() };
    format!("{likely} worth a look{weak}, among {looked_at}.")
}

/// All that may have kept a duplicate out of the report, in one sentence.
pub(super) fn gaps(report: &Report) -> Option<String> {
    let summary = &report.summary;
    let mut gaps = tally(&[
        (summary.undecided_pairs, "pair", "undecided"),
        (summary.crowded_classes, "class", "compared with only some of many look-alikes"),
        (summary.oversized_definitions, "definition", "too large to compare in full"),
        (summary.unpaired_classes, "unsatisfiable class", "left out of the search for twins"),
        (summary.missing_imports.len(), "import", "not found"),
        (summary.unread_statements, "statement", "not read"),
    ]);
    gaps.extend(crate::reason::left_out(&summary.not_reasoned));
    if !summary.capped.is_empty() {
        gaps.push(format!("{} on work took effect (see --verbose)", counted(summary.capped.len(), "cap")));
    }
    (!gaps.is_empty()).then(|| format!("Not checked in full: {}.", gaps.join(", ")))
}

/// The counts of work: what was compared, and all that was not.
pub(super) fn coverage(report: &Report) -> Vec<String> {
    let summary = &report.summary;
    let fragments = [("fl0", "FL0"), ("aln", "ALN"), ("el", "EL"), ("mixed", "mixed"), ("opaque", "with opaque parts")];
    let fragments = fragments.map(|(key, name)| format!("{} {name}", summary.fragments.get(key).copied().unwrap_or(0)));
    let opaque =
        if summary.opaque_parts.is_empty() { String::new() } else { format!(" ({})", listed(&summary.opaque_parts)) };
    let variables = summary
        .designated_variables
        .map_or("Variables proposed pair by pair".into(), |count| counted(count, "designated variable"));
    let kinds = FindingKind::ALL
        .map(|kind| format!("{} {}", summary.findings_by_kind.get(kind.word()).unwrap_or(&0), kind.word()));
    let mut lines = vec![
        format!("{} reported: {}.", counted(summary.findings, "finding"), kinds.join(", ")),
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
    let aside = tally(&counts);
    if !aside.is_empty() {
        lines.push(format!("Left aside: {}.", aside.join("; ")));
    }
    if !summary.capped.is_empty() {
        lines.push(format!("Caps that took effect, and how often: {}.", listed(&summary.capped)));
    }
    let missing = &summary.missing_imports;
    if !missing.is_empty() {
        lines.push(format!("{} not found: {}.", counted(missing.len(), "import"), some_of(missing)));
    }
    lines
}
