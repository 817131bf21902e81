//! Findings, unsatisfiable classes and pending pairs as a linter gives them: a place, a rule and a message.

use super::overview;
use crate::audit::{Card, Finding, Report, Status, Unsatisfiable};
use crate::concept::Map;
use crate::review::Review;
use crate::review::gate::Condition;
use crate::review::owed::Owed;

/// More unsatisfiable classes that follow from root causes are not listed one by one.
const MOST_CONSEQUENCES: usize = 20;

pub(super) struct Problem<'r> {
    /// A finding's first check or else its kind, or `unsatisfiable`, `inconsistent`, `incomplete` or `pending`.
    pub rule: &'static str,
    /// It stays the same from run to run.
    pub id: &'r str,
    pub message: String,
    /// The names that it is about. The one to look at comes first, and the message has the place of the other.
    pub cards: Vec<&'r Card>,
    /// The conditions of the gate that it fails.
    pub fails: Vec<Condition>,
    pub finding: Option<&'r Finding>,
    /// Whether it follows from another problem.
    pub is_consequence: bool,
}

pub(super) fn named(card: &Card) -> String {
    format!("{} ({})", card.label, card.curie)
}

/// The one to edit first: changed since the baseline, the user's own, further down its file.
fn pair<'r>(report: &'r Report, one: &str, other: &str) -> (String, Vec<&'r Card>) {
    let mut cards = report.cards(one, other);
    cards.sort_by_key(|card| std::cmp::Reverse((card.changed, !card.imported, card.line)));
    (format!("{} / {} ({}, {})", named(cards[0]), cards[1].label, cards[1].curie, cards[1].place()), cards.into())
}

impl<'r> Problem<'r> {
    fn new(rule: &'static str, id: &'r str, message: String, cards: Vec<&'r Card>) -> Self {
        Self { rule, id, message, cards, fails: Vec::new(), finding: None, is_consequence: false }
    }

    /// The message after its place, in the form that editors and terminals link to a line.
    pub fn placed(&self) -> String {
        self.cards.first().map_or_else(|| self.message.clone(), |card| format!("{}: {}", card.place(), self.message))
    }

    fn of_finding(report: &'r Report, finding: &'r Finding) -> Self {
        let (names, cards) = pair(report, &finding.class_a, &finding.class_b);
        let mut message = format!("{names}: {}", overview::grounds(finding));
        if !finding.substitution.is_empty() {
            message += &format!(", twins if {}", overview::substitution(finding));
        }
        message += &format!(", score {:.2}", finding.score);
        if report.has_baseline && finding.status == Status::New {
            message += ", new";
        }
        let rule = finding.checks.first().map_or(finding.kind.word(), |check| check.word());
        Self { finding: Some(finding), ..Self::new(rule, &finding.id, message, cards) }
    }

    fn of_unsatisfiable(report: &'r Report, empty: &'r Unsatisfiable) -> Self {
        let card = &report.entities[&empty.class];
        let causes: Vec<String> =
            empty.because_of.iter().filter_map(|iri| report.entities.get(iri)).map(named).collect();
        let message = match &causes[..] {
            [] => format!("{} is unsatisfiable: its axioms contradict each other", named(card)),
            causes => format!("{} is unsatisfiable because of {}", named(card), overview::some_of(causes)),
        };
        Self { is_consequence: !causes.is_empty(), ..Self::new("unsatisfiable", &empty.class, message, vec![card]) }
    }

    fn of_pending(report: &'r Report, owed: &'r Owed) -> Self {
        let (names, cards) = pair(report, &owed.pair.class_a, &owed.pair.class_b);
        let message = format!("{names}: accepted in row {} of {}, and not merged yet", owed.row, owed.decided_in);
        Self::new("pending", &owed.pair.id, message, cards)
    }
}

/// One line for each problem, but one for all that follow from others, where those are many.
pub(super) fn folded<'p, 'r: 'p>(
    problems: impl IntoIterator<Item = &'p Problem<'r>>,
    line: impl Fn(&Problem<'_>) -> String,
) -> Vec<String> {
    let all: Vec<&Problem<'_>> = problems.into_iter().collect();
    let (consequences, causes): (Vec<&Problem<'_>>, Vec<_>) = all.iter().partition(|problem| problem.is_consequence);
    if consequences.len() <= MOST_CONSEQUENCES {
        return all.into_iter().map(line).collect();
    }
    let labels: Vec<String> =
        consequences.iter().flat_map(|problem| &problem.cards).map(|card| card.label.clone()).collect();
    let count = overview::counted(consequences.len(), "class");
    let rest = format!("{count} are unsatisfiable because of root causes: {}", overview::some_of(&labels));
    causes.into_iter().map(line).chain([rest]).collect()
}

/// The gravest first.
pub(super) fn all(review: &Review) -> Vec<Problem<'_>> {
    let report = &review.report;
    let mut problems = Vec::new();
    let of_the_whole = |rule: &'static str, message: &str| {
        let failed = review.failures.iter().map(|failure| failure.fail_on);
        let fails = failed.filter(|condition| condition.is_about_logic()).collect();
        Problem { fails, ..Problem::new(rule, rule, message.into(), Vec::new()) }
    };
    let fails_as_incomplete = review.failures.iter().any(|failure| failure.fail_on == Condition::Incomplete);
    if report.summary.inconsistent {
        problems.push(of_the_whole("inconsistent", overview::INCONSISTENT));
    } else if report.summary.is_reasoning_cut_short() {
        let mut problem = of_the_whole("incomplete", overview::REASONING_CUT_SHORT);
        problem.fails.extend(fails_as_incomplete.then_some(Condition::Incomplete));
        problems.push(problem);
    } else if fails_as_incomplete {
        let counts: Vec<String> =
            report.summary.not_reasoned.iter().map(|(what, count)| format!("{what} ({count})")).collect();
        let message =
            format!("Equivalences and unsatisfiable classes may be missing. Reasoning left out: {}", counts.join("; "));
        problems.push(Problem {
            fails: vec![Condition::Incomplete],
            ..Problem::new("incomplete", "incomplete", message, Vec::new())
        });
    }
    problems.extend(report.unsatisfiable.iter().map(|empty| Problem::of_unsatisfiable(report, empty)));
    problems.extend(report.findings.iter().map(|finding| Problem::of_finding(report, finding)));
    problems.extend(review.pending.iter().map(|owed| Problem::of_pending(report, owed)));
    let mut fails: Map<&str, Vec<Condition>> = Map::default();
    for failure in &review.failures {
        failure.ids.iter().for_each(|id| fails.entry(id).or_default().push(failure.fail_on));
    }
    for problem in &mut problems {
        let is_its_own = |condition: &&Condition| (**condition == Condition::Pending) == (problem.rule == "pending");
        let conditions: Vec<Condition> =
            fails.get(problem.id).into_iter().flatten().filter(is_its_own).copied().collect();
        problem.fails.extend(conditions);
    }
    problems
}
