//! The audit's report for a terminal: the best items, what fails the gate, a summary, and the next command.

use std::path::PathBuf;

use super::items::{Item, Urgency, items};
use super::layout::{ACCENT, ALARM, BOLD, DIM, PLAIN, Paragraph, Screen, WARNING, fitted, safe};
use super::overview::{self, counted};
use super::problems::{self, Problem};
use crate::audit::{Card, Check, Entity, FIRST_SCREEN, Finding, FindingKind, Report, Status};
use crate::review::Review;
use crate::review::gate::Condition;

/// Unless more is asked for: how many items, and the line after which none begins.
const ITEMS: usize = FIRST_SCREEN;
const LAST_LINE: usize = 200;
/// Likewise for the further pairs of a family, for the lines of evidence, and for the entries of a side list.
const MEMBERS: usize = 2;
const EVIDENCE: usize = 2;
const LISTED: usize = 5;
const INDENT: usize = 6;

/// How much to show, and what the suggested commands need.
#[derive(Clone, Debug, Default)]
pub(crate) struct View {
    /// At least 40.
    pub width: usize,
    /// Nothing for a short list of those that are worth a look.
    pub items: Option<usize>,
    /// Whether to list each pair of a family, and the whole of each side list.
    pub is_complete: bool,
    pub verbose: bool,
    /// The words that give another command the same inputs.
    pub inputs: Vec<String>,
    /// The words that give it the same decisions.
    pub decisions: Vec<String>,
    pub out_dir: Option<PathBuf>,
    /// Whether an input is in a form that `merge` does not edit.
    pub is_read_only: bool,
}

impl View {
    fn lines(&self, problems: Vec<&Problem<'_>>) -> Vec<String> {
        match self.is_complete || self.verbose {
            true => problems.into_iter().map(Problem::placed).collect(),
            false => problems::folded(problems, |problem| problem.placed()),
        }
    }

    fn most(&self, usual: usize) -> usize {
        if self.is_complete || self.verbose { usize::MAX } else { usual }
    }
}

pub(crate) fn report(review: &Review, view: &View) -> String {
    let (report, all, mut screen) = (&review.report, items(review), Screen::new(view.width));
    let (mut shown, mut heading) = (0, None);
    for item in &all {
        let is_past_the_end = match view.items {
            Some(most) => shown >= most,
            None => shown >= ITEMS || item.urgency == Urgency::Weak || (screen.lines > LAST_LINE && !view.verbose),
        };
        if is_past_the_end {
            break;
        }
        if heading.replace(section(item)) != Some(section(item)) {
            screen.gap();
            screen.wrapped(0, 2, &Paragraph::new(ACCENT, section(item)));
        }
        write_item(&mut screen, report, item, view);
        shown += 1;
    }
    let problems = problems::all(review);
    for (rule, heading) in
        [("unsatisfiable", "Unsatisfiable classes, root causes first"), ("pending", "Accepted, and still to be merged")]
    {
        let passing: Vec<&Problem<'_>> =
            problems.iter().filter(|problem| problem.rule == rule && problem.fails.is_empty()).collect();
        write_list(&mut screen, heading, view.lines(passing), view.most(LISTED));
    }
    let resolved = report.resolved.iter().map(|pair| format!("{} / {}", pair.label_a, pair.label_b));
    write_list(&mut screen, "Resolved since the baseline", resolved.collect(), view.most(LISTED));
    write_failures(&mut screen, review, &problems, view);
    write_summary(&mut screen, review, view);
    if shown < all.len() {
        let more = (shown / 50 + 1) * 50;
        let hint = match shown {
            0 => format!("--limit {ITEMS} shows the best of them."),
            _ => format!("Shown above: {}. --limit {more} shows more.", counted(shown, "item")),
        };
        screen.wrapped(0, 2, &Paragraph::new(PLAIN, &hint));
    }
    write_next(&mut screen, review, all[..shown].first(), view);
    screen.text
}

/// What a run prints that writes its report to a folder.
pub(crate) fn summary(review: &Review, view: &View) -> String {
    let mut screen = Screen::new(view.width);
    write_failures(&mut screen, review, &problems::all(review), view);
    write_summary(&mut screen, review, view);
    write_next(&mut screen, review, None, view);
    screen.text
}

/// Nothing for a run that passes.
pub(crate) fn failures(review: &Review, view: &View) -> String {
    let mut screen = Screen::new(view.width);
    if !review.failures.is_empty() {
        write_failures(&mut screen, review, &problems::all(review), view);
    }
    screen.text
}

fn section(item: &Item<'_>) -> &'static str {
    match item.urgency {
        Urgency::Fails => "What fails the gate",
        Urgency::New => "New since the baseline",
        Urgency::Likely if item.findings[0].checks.contains(&Check::Unifies) => "Twins under your variables",
        Urgency::Likely => overview::action_heading(item.family.action),
        Urgency::Weak => "Weak candidates",
    }
}

fn title(report: &Report, finding: &Finding) -> Paragraph {
    let [a, b] = report.cards(&finding.class_a, &finding.class_b);
    let name = |line: Paragraph, card: &Card| {
        line.and(BOLD, &fitted(&card.label, 120)).and(DIM, &format!(" ({})", card.curie))
    };
    let mut line = name(name(Paragraph::new(PLAIN, &format!("{:.2}  ", finding.score)), a).and(PLAIN, " / "), b);
    let entity = match finding.entity {
        Entity::Class => "",
        Entity::Property => "properties, ",
        Entity::Individual => "individuals, ",
    };
    line = line.and(ACCENT, &format!("  {entity}{}", overview::grounds(finding)));
    if report.has_baseline && finding.status == Status::New {
        line = line.and(WARNING, "  new");
    }
    line
}

fn write_item(screen: &mut Screen, report: &Report, item: &Item<'_>, view: &View) {
    let (finding, others) = (item.findings[0], &item.findings[1..]);
    screen.gap();
    screen.wrapped(0, INDENT, &title(report, finding));
    let cards = report.cards(&finding.class_a, &finding.class_b);
    let places = cards.map(|card| short_place(card, screen.width / 2));
    let column = places.iter().map(|place| place.chars().count()).max().unwrap_or(0);
    for (side, logic) in [&finding.definition_a, &finding.definition_b].into_iter().enumerate() {
        let relation = if finding.sides[side].is_defined { "EquivalentTo" } else { "SubClassOf" };
        let parents: Vec<&str> = cards[side].parents.iter().map(|parent| parent.label.as_str()).collect();
        let about = match &cards[side].text_definition {
            _ if finding.kind != FindingKind::Lexical && finding.entity == Entity::Class => {
                format!("{relation} {logic}")
            }
            Some(text) => format!("\"{text}\""),
            None if parents.is_empty() => "no text definition, and no parent".into(),
            None => format!("under {}", parents.join("; ")),
        };
        screen.cut(INDENT, &format!("{:column$}  ", places[side]), PLAIN, &about);
    }
    if !finding.substitution.is_empty() {
        screen.cut(INDENT, "twins if ", ACCENT, &overview::substitution(finding));
    }
    if let Some(warning) = overview::emptied(report, finding) {
        screen.cut(INDENT, "- ", WARNING, &warning);
    }
    let is_warning = |sentence: &str| sentence.starts_with("Warning");
    let mut evidence: Vec<&String> = finding.evidence.iter().collect();
    if let Some(rest) = evidence.get_mut(1..) {
        rest.sort_by_key(|sentence| !is_warning(sentence));
    }
    for sentence in evidence.into_iter().take(if view.verbose { usize::MAX } else { EVIDENCE }) {
        screen.cut(INDENT, "- ", if is_warning(sentence) { WARNING } else { DIM }, sentence);
    }
    if others.is_empty() {
        return;
    }
    let likely = others.iter().take_while(|other| report.deserves_a_look(other)).count();
    let listed = &others[..if view.is_complete || view.verbose { others.len() } else { likely.min(MEMBERS) }];
    let weak = match others.len() - likely {
        weak if weak == 0 || item.urgency == Urgency::Weak => String::new(),
        weak => format!(", {weak} of them weak"),
    };
    let lead = format!("family of {}{weak}: ", counted(item.findings.len(), "pair"));
    screen.cut(INDENT, &lead, PLAIN, &item.family.text);
    for other in listed {
        screen.wrapped(INDENT, INDENT, &title(report, other));
    }
}

/// A long path loses its start, since its end tells most.
fn short_place(card: &Card, width: usize) -> String {
    let place: Vec<char> = safe(&card.place()).chars().collect();
    if place.len() <= width {
        place.iter().collect()
    } else {
        ['…'].iter().chain(&place[place.len() + 1 - width..]).collect()
    }
}

fn write_entries(screen: &mut Screen, entries: &[String], most: usize) {
    entries.iter().take(most).for_each(|entry| screen.wrapped(2, 4, &Paragraph::new(PLAIN, entry)));
    if entries.len() > most {
        screen.wrapped(2, 4, &Paragraph::new(DIM, &format!("and {} more; --verbose lists all", entries.len() - most)));
    }
}

fn write_list(screen: &mut Screen, heading: &str, entries: Vec<String>, most: usize) {
    if !entries.is_empty() {
        screen.gap();
        screen.wrapped(0, 2, &Paragraph::new(BOLD, heading));
        write_entries(screen, &entries, most);
    }
}

/// Everything is named, but for the tail of a report that fails as a whole, and of classes that follow from a root cause.
fn write_failures(screen: &mut Screen, review: &Review, problems: &[Problem<'_>], view: &View) {
    for failure in &review.failures {
        let failing: Vec<&Problem<'_>> =
            problems.iter().filter(|problem| problem.fails.contains(&failure.fail_on)).collect();
        let most = match failure.fail_on {
            Condition::Any => view.most(ITEMS),
            Condition::New if !review.report.has_baseline => view.most(ITEMS),
            _ => failing.iter().filter(|problem| !problem.is_consequence).count().saturating_add(view.most(ITEMS)),
        };
        screen.gap();
        screen.wrapped(0, 2, &Paragraph::new(ALARM, &format!("Failed: --fail-on {}", failure.fail_on.word())));
        write_entries(screen, &view.lines(failing), most);
    }
}

fn write_summary(screen: &mut Screen, review: &Review, view: &View) {
    screen.gap();
    if view.verbose {
        overview::coverage(&review.report).iter().for_each(|line| screen.wrapped(0, 2, &Paragraph::new(DIM, line)));
    }
    for (place, sentence) in overview::summary(review).iter().enumerate() {
        screen.wrapped(0, 2, &Paragraph::new(if place == 0 { BOLD } else { PLAIN }, sentence));
    }
}

fn write_next(screen: &mut Screen, review: &Review, first: Option<&Item<'_>>, view: &View) {
    let report = &review.report;
    let command = |screen: &mut Screen, purpose: &str, name: &str, words: &[&[String]]| {
        screen.wrapped(0, 2, &Paragraph::new(BOLD, "Next").and(PLAIN, &format!(", {purpose}:")));
        write_command(screen, name, view.inputs.iter().chain(words.iter().copied().flatten()));
    };
    if report.summary.inconsistent {
        command(screen, "to see the contradiction", "explain", &[&view.decisions, &["--class".into(), "Thing".into()]]);
    } else if let Some(card) = report.unsatisfiable.first().and_then(|empty| report.entities.get(&empty.class)) {
        command(
            screen,
            "to see why the first class is unsatisfiable",
            "explain",
            &[&view.decisions, &["--class".into(), card.curie.clone()]],
        );
    } else if let Some(finding) = first.map(|item| item.findings[0]) {
        let [a, b] = report.cards(&finding.class_a, &finding.class_b).map(|card| card.curie.clone());
        let names = if a == b { [finding.class_a.clone(), finding.class_b.clone()] } else { [a, b] };
        command(
            screen,
            "to see the first pair side by side",
            "explain",
            &[&view.decisions, &["--pair".into()], &names],
        );
    }
    if !review.pending.is_empty() && view.is_read_only {
        let format = ["--format".into(), "sparql".into()];
        command(screen, "to get the accepted merges as an update", "export", &[&view.decisions, &format]);
    } else if !review.pending.is_empty() {
        command(screen, "to get the accepted merges as a diff", "merge", &[&view.decisions]);
    }
    match &view.out_dir {
        _ if report.findings.is_empty() => {}
        Some(folder) => {
            let [page, sheet] = ["report.html", "findings.csv"].map(|name| folder.join(name).display().to_string());
            let mut text = format!(", decide in {page} or {sheet}");
            if report.renamings.iter().any(|renaming| renaming.in_sheet) {
                text += &format!(", and in {}", folder.join("renamings.csv").display());
            }
            screen.wrapped(0, 2, &Paragraph::new(BOLD, "Next").and(PLAIN, &text));
        }
        None => command(
            screen,
            "to decide in a browser or a spreadsheet",
            "audit",
            &[&view.decisions, &["--out-dir".into(), "report".into()]],
        ),
    }
}

/// Quoted for a shell, and continued over lines so that it can be pasted.
fn write_command<'w>(screen: &mut Screen, name: &str, words: impl Iterator<Item = &'w String>) {
    let mut line = format!("owltwin {name}");
    for word in words {
        let is_plain = word.chars().all(|letter| letter.is_alphanumeric() || "-_./:=,+@%".contains(letter));
        let word = if is_plain { word.clone() } else { format!("'{}'", safe(word).replace('\'', "'\\''")) };
        if 2 + line.chars().count() + 1 + word.chars().count() + 2 > screen.width {
            screen.line(2, &format!("{ACCENT}{line} \\{ACCENT:#}"));
            line = " ".into();
        }
        line = format!("{line} {word}");
    }
    screen.line(2, &format!("{ACCENT}{line}{ACCENT:#}"));
}
