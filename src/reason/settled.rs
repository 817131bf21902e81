//! What the tableau finds of the [remainder](super::remainder) of an ontology.

use super::axiom::Axiom;
use super::background::Background;
use super::effort::{NotReasoned, UNDECIDED};
use super::reach::Reach;
use super::remainder::Remainder;
use super::settle::Settling;
use super::tableau::{Compiled, Lessons, Model, Outcome, Rules, Start, compile};
use crate::concept::{Concept, NameId, Observer, sorted, with_stack};
use crate::terminology::Terminology;

const CONSISTENCY: &str = "undecided tests of consistency";

pub(super) struct Settled {
    pub is_inconsistent: bool,
    /// The unsatisfiable classes that the saturation has missed, sorted.
    pub empty: Vec<NameId>,
    /// Groups of equivalent classes. Of those that the saturation has joined, a group has one.
    pub equivalent: Vec<Vec<NameId>>,
    pub not_reasoned: NotReasoned,
    /// The rest serves to try changes with.
    pub reach: Reach,
    pub rules: Rules,
    pub lessons: Lessons,
    /// The classes that were tested, sorted, and the model of each that has one.
    pub classes: Vec<NameId>,
    pub models: Vec<Option<Model>>,
    /// The classes that have a member in the individuals' graph, on which some of those models lean.
    pub of_individuals: Vec<NameId>,
}

/// All that one set of rules gives.
#[derive(Default)]
struct Findings {
    empty: Vec<NameId>,
    equivalent: Vec<Vec<NameId>>,
    not_reasoned: NotReasoned,
    lessons: Lessons,
    models: Vec<Option<Model>>,
    of_individuals: Vec<NameId>,
}

struct Job<'j> {
    terminology: &'j Terminology,
    background: &'j Background,
    classes: &'j [NameId],
    observer: &'j dyn Observer,
    steps_left: u64,
}

impl Settled {
    /// For an ontology that the saturation settles alone. No class is tested.
    pub fn blank(terminology: &Terminology) -> Self {
        let (reach, rules) = (
            Reach::new(terminology, &Axiom::all(terminology)),
            compile(terminology, &terminology.store, &[], &[]).rules,
        );
        let Findings { empty, equivalent, not_reasoned, lessons, models, of_individuals } = Findings::default();
        Self {
            is_inconsistent: false,
            empty,
            equivalent,
            not_reasoned,
            reach,
            rules,
            lessons,
            classes: Vec::new(),
            models,
            of_individuals,
        }
    }

    /// An inconsistent ontology has its classes judged without the assertions, which is what shows where to mend it.
    pub fn new(remainder: Remainder<'_>, background: &Background, observer: &dyn Observer) -> Self {
        let Remainder { terminology, reach, mut classes, mut axioms } = remainder;
        classes.retain(|&class| !background.is_unsatisfiable(class));
        observer.stage("tableau", Some(classes.len() as u64));
        let steps = background.effort.steps_for(axioms.len());
        let mut job = Job { terminology, background, classes: &classes, observer, steps_left: steps };
        let (mut rules, mut findings) = with_stack(|| job.run(&axioms));
        let is_inconsistent = findings.is_none();
        if is_inconsistent && axioms.extract_if(.., |axiom| axiom.is_assertion()).count() > 0 {
            (rules, findings) = with_stack(|| job.run(&axioms));
        }
        let Findings { empty, equivalent, not_reasoned, lessons, models, of_individuals } =
            findings.unwrap_or_default();
        Self {
            is_inconsistent,
            empty,
            equivalent,
            not_reasoned,
            reach,
            rules,
            lessons,
            classes,
            models,
            of_individuals,
        }
    }
}

impl Job<'_> {
    /// There are no findings if the axioms have no model.
    fn run(&mut self, axioms: &[Axiom<'_>]) -> (Rules, Option<Findings>) {
        let names: Vec<Concept> = self.classes.iter().map(|&class| Concept::name(class)).collect();
        let compiled = compile(self.terminology, &self.terminology.store, axioms, &names);
        let findings = self.findings(&compiled);
        (compiled.rules, findings)
    }

    fn findings(&mut self, Compiled { rules, asked, not_reasoned }: &Compiled) -> Option<Findings> {
        let (mut lessons, mut not_reasoned, mut spent) = (Lessons::default(), not_reasoned.clone(), 0);
        self.background
            .all_empty()
            .iter()
            .filter_map(|&class| rules.class(class))
            .for_each(|class| lessons.note_empty(class));
        let start = Start::new(rules, &[], &lessons, self.steps_left / 2, &mut spent);
        self.steps_left = self.steps_left.saturating_sub(spent);
        let (start, of_individuals) = match start {
            Outcome::Satisfiable((start, model)) => (Some(start), model.inhabited),
            Outcome::Unsatisfiable => return None,
            Outcome::Undecided => (None, Vec::new()),
        };

        let (steps_left, observer) = (self.steps_left, self.observer);
        let mut settling = Settling { rules, start: start.as_ref(), lessons, steps_left, observer };
        let outcomes = settling.test_each(&asked.iter().map(|terms| [terms[0]; 2]).collect::<Vec<_>>());
        let (mut empty, mut undecided, mut models) = (Vec::new(), Vec::new(), Vec::new());
        for (&class, outcome) in self.classes.iter().zip(outcomes) {
            empty.extend(matches!(outcome, Outcome::Unsatisfiable).then_some(class));
            undecided.extend(matches!(outcome, Outcome::Undecided).then_some(class));
            models.push(if let Outcome::Satisfiable(model) = outcome { Some(model) } else { None });
        }
        let satisfiable = self.classes.iter().zip(&models).filter_map(|(&class, model)| Some((class, model.as_ref()?)));
        let found = settling.equivalences(&satisfiable.collect::<Vec<_>>(), &self.background.equivalent);
        self.steps_left = settling.steps_left;

        let undecided = sorted(undecided.into_iter().chain(found.undecided));
        let counts = [(UNDECIDED, undecided.len()), (CONSISTENCY, usize::from(start.is_none()))];
        not_reasoned.extend(counts.into_iter().filter(|count| count.1 > 0));
        Some(Findings {
            empty,
            equivalent: found.groups,
            not_reasoned,
            lessons: settling.lessons,
            models,
            of_individuals,
        })
    }
}
