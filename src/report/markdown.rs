//! A short summary for a CI job or a pull request.

use std::fmt::Write;

use super::overview;
use crate::audit::{Finding, Report, Status};

const MOST_ROWS: usize = 15;

/// Text that stays text: no markup, no link, no mention, no end of a table cell.
fn escaped(text: &str) -> String {
    let mut out = String::new();
    for letter in text[..text.floor_char_boundary(300)].chars() {
        match letter {
            '<' => out.push_str("&lt;"),
            '>' => out.push_str("&gt;"),
            '&' => out.push_str("&amp;"),
            '@' => out.push_str("@&#8203;"),
            '\\' | '`' | '*' | '_' | '[' | ']' | '|' | '~' | '#' | '!' | '$' => out.extend(['\\', letter]),
            _ if letter.is_control() => out.push(' '),
            _ => out.push(letter),
        }
    }
    out + if text.len() > 300 { "…" } else { "" }
}

pub(crate) fn report(report: &Report) -> String {
    let mut out =
        format!("## Candidate duplicates in {}\n\n**{}**\n", escaped(&report.title), overview::headline(report));
    let shown: Vec<&Finding> = report.findings.iter().filter(|finding| finding.status == Status::New).collect();
    if !shown.is_empty() {
        out += if report.has_baseline { "\n### New\n\n" } else { "\n" };
        out += "| Score | Kind | Class | Class | Twins if |\n|---:|---|---|---|---|\n";
    }
    for finding in shown.iter().take(MOST_ROWS) {
        let [a, b] = [(&finding.label_a, 0), (&finding.label_b, 1)]
            .map(|(label, side)| escaped(&format!("{label} ({})", finding.sides[side].curie)));
        let _ = writeln!(
            out,
            "| {:.2} | {} | {a} | {b} | {} |",
            finding.score,
            finding.kind.word(),
            escaped(&overview::substitution(finding))
        );
    }
    let more = |out: &mut String, count: usize| {
        out.extend((count > MOST_ROWS).then(|| format!("\nAnd {} more.\n", count - MOST_ROWS)))
    };
    more(&mut out, shown.len());
    if !report.resolved.is_empty() {
        out += "\n### Resolved\n\n";
        report
            .resolved
            .iter()
            .take(MOST_ROWS)
            .for_each(|pair| _ = writeln!(out, "- Pair: {} / {}", escaped(&pair.label_a), escaped(&pair.label_b)));
        more(&mut out, report.resolved.len());
    }
    out += "\n### Coverage\n\n";
    overview::coverage(report).iter().for_each(|line| _ = writeln!(out, "- {}", escaped(line)));
    out
}
