//! A short summary for a CI job or a pull request.

use std::fmt::Write;

use super::items::{Urgency, items};
use super::layout::steers;
use super::overview;
use super::problems::{self, Problem, named};
use crate::audit::Status;
use crate::review::Review;

const MOST_ROWS: usize = 15;
/// A job summary has room for a megabyte.
const MOST_FAILURES: usize = 500;
const LONGEST_TEXT: usize = 600;

/// Text that stays text: no markup, no link, no mention, no end of a table cell.
fn escaped(text: &str) -> String {
    let mut out = String::new();
    for letter in text[..text.floor_char_boundary(LONGEST_TEXT)].chars() {
        match letter {
            '<' => out.push_str("&lt;"),
            '>' => out.push_str("&gt;"),
            '&' => out.push_str("&amp;"),
            '@' => out.push_str("@&#8203;"),
            '\\' | '`' | '*' | '_' | '[' | ']' | '|' | '~' | '#' | '!' | '$' => out.extend(['\\', letter]),
            _ if steers(letter) => out.push(' '),
            _ => out.push(letter),
        }
    }
    out + if text.len() > LONGEST_TEXT { "…" } else { "" }
}

fn write_more(out: &mut String, count: usize, most: usize) {
    if count > most {
        let _ = writeln!(out, "\nAnd {} more.", count - most);
    }
}

fn write_list(out: &mut String, heading: &str, entries: &[String], most: usize) {
    if !entries.is_empty() {
        let _ = writeln!(out, "\n### {heading}\n");
        entries.iter().take(most).for_each(|entry| _ = writeln!(out, "- {}", escaped(entry)));
        write_more(out, entries.len(), most);
    }
}

/// The best item of each family. With a baseline, only what is new.
fn write_table(out: &mut String, review: &Review) {
    let report = &review.report;
    let mut shown = items(review);
    shown.retain(|item| item.urgency != Urgency::Weak && item.findings[0].status == Status::New);
    if !shown.is_empty() {
        *out += if report.has_baseline { "\n### New\n\n" } else { "\n" };
        *out += "| Score | To do | Term | Term | Why | Twins if | Like pairs |\n|---:|---|---|---|---|---|---:|\n";
    }
    for item in shown.iter().take(MOST_ROWS) {
        let finding = item.findings[0];
        let cards = report.cards(&finding.class_a, &finding.class_b);
        let [a, b] = cards.map(|card| format!("{}<br>{}", escaped(&named(card)), escaped(&card.place())));
        let mut why = overview::grounds(finding);
        if !finding.empties.is_empty() {
            why += &format!("; would make {} unsatisfiable", overview::counted(finding.empties.len(), "class"));
        }
        let others = item.findings[1..].iter().filter(|other| report.deserves_a_look(other)).count();
        let others = if others > 0 { others.to_string() } else { String::new() };
        let substitution = escaped(&overview::substitution(finding));
        let _ = writeln!(
            out,
            "| {:.2} | {} | {a} | {b} | {why} | {substitution} | {others} |",
            finding.score,
            finding.action.word()
        );
    }
    write_more(out, shown.len(), MOST_ROWS);
}

pub(crate) fn report(review: &Review) -> String {
    let (report, summary, problems) = (&review.report, overview::summary(review), problems::all(review));
    let mut out = format!("## Candidate duplicates in {}\n\n**{}**\n", escaped(&report.title), summary[0]);
    summary[1..].iter().for_each(|sentence| _ = writeln!(out, "\n{}", escaped(sentence)));
    let lines = |fits: &dyn Fn(&Problem<'_>) -> bool| {
        let place = |problem: &Problem<'_>| {
            problem.cards.first().map_or(String::new(), |card| format!("In {}: ", card.place()))
        };
        problems::folded(problems.iter().filter(|problem| fits(problem)), |problem| place(problem) + &problem.message)
    };
    for failure in &review.failures {
        let heading = format!("Failed: `--fail-on {}`", failure.fail_on.word());
        write_list(&mut out, &heading, &lines(&|problem| problem.fails.contains(&failure.fail_on)), MOST_FAILURES);
    }
    write_table(&mut out, review);
    for (rule, heading) in [("unsatisfiable", "Unsatisfiable"), ("pending", "Accepted, and still to be merged")] {
        write_list(&mut out, heading, &lines(&|problem| problem.rule == rule && problem.fails.is_empty()), MOST_ROWS);
    }
    let resolved: Vec<String> =
        report.resolved.iter().map(|pair| format!("Pair: {} / {}", pair.label_a, pair.label_b)).collect();
    write_list(&mut out, "Resolved", &resolved, MOST_ROWS);
    out += "\n<details><summary>Coverage</summary>\n\n";
    overview::coverage(report).iter().for_each(|line| _ = writeln!(out, "- {}", escaped(line)));
    out + "\n</details>\n"
}
