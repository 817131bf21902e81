//! Asks a tableau one question after another.
//!
//! A question starts from an empty graph. If it meets no individual, its model lies beside any model of the
//! individuals, so it holds if the ontology is consistent. Otherwise it is asked again, on the individuals' own graph.

use super::blocking::Status;
use super::graph::{NodeId, Sort};
use super::lessons::{Finished, Lessons, Memory, TestId};
use super::reasons::Why;
use super::rules::{Rules, Term};
use super::search::{Step, Stop, Tableau};
use crate::concept::{Id, Map, NameId, Set, sorted};

pub(in crate::reason) enum Outcome<T> {
    Satisfiable(T),
    Unsatisfiable,
    Undecided,
}

/// What is worth knowing of a model.
#[derive(Default)]
pub(in crate::reason) struct Model {
    /// The classes of the individual that was asked for, sorted. It is in no other.
    pub classes: Vec<NameId>,
    /// The classes that have a member, sorted, apart from those in the models that it leans on.
    pub inhabited: Vec<NameId>,
    pub leans_on: Vec<TestId>,
    /// Whether it leans on the [`Start`].
    pub has_individuals: bool,
}

/// A finished graph of the individuals, which shows that the ontology is consistent.
pub(in crate::reason) struct Start<'s>(Tableau<'s>);

pub(in crate::reason) struct Prover<'p> {
    memory: Memory<'p>,
    plain: Tableau<'p>,
    start: Option<&'p Start<'p>>,
    /// A copy of the start, once one is needed.
    with_individuals: Option<Tableau<'p>>,
    /// What all questions have taken.
    pub steps: u64,
}

impl<'s> Start<'s> {
    /// The steps that a copy of it takes.
    pub fn size(&self) -> u64 {
        self.0.graph.changes() as u64 / 4
    }

    /// The rules hold with the `assumed` inclusions between classes. It adds its work to `spent`.
    pub fn new(
        rules: &'s Rules,
        assumed: &'s [[Term; 2]],
        lessons: &Lessons,
        steps: u64,
        spent: &mut u64,
    ) -> Outcome<(Self, Model)> {
        let mut tableau = Tableau::new(rules, assumed);
        tableau.most_steps = steps;
        // The classes that are known to be empty help. Earlier models may not fit what is assumed.
        let mut memory = Memory { shared: &Lessons::default(), outdated: None, own: Lessons::default() };
        memory.own.empty.clone_from(&lessons.empty);
        let found = tableau.add_individuals().and_then(|()| tableau.satisfy(&mut memory, &[]));
        *spent += tableau.steps;
        outcome(found.map(|root| {
            let model = tableau.whole_model(root);
            (Self(tableau), model)
        }))
    }
}

fn outcome<T>(found: Step<T>) -> Outcome<T> {
    match found {
        Ok(found) => Outcome::Satisfiable(found),
        Err(Stop::Clash(_)) => Outcome::Unsatisfiable,
        Err(Stop::NeedsIndividuals | Stop::OutOfSteps) => Outcome::Undecided,
    }
}

impl<'p> Prover<'p> {
    /// Without a start, a question that needs the individuals stays undecided.
    pub fn new(rules: &'p Rules, start: Option<&'p Start<'p>>, lessons: &'p Lessons) -> Self {
        let memory = Memory { shared: lessons, outdated: None, own: Lessons::default() };
        Self { memory, plain: Tableau::new(rules, &[]), start, with_individuals: None, steps: 0 }
    }

    /// Adds inclusions between classes, which hold in the start and in all models but the `outdated` ones.
    pub fn assuming(mut self, assumed: &'p [[Term; 2]], outdated: &'p Set<TestId>) -> Self {
        (self.plain.assumed, self.memory.outdated) = (assumed, Some(outdated));
        self
    }

    /// Whether an individual can have both terms, which may be the same. With a number, its model is kept for later questions.
    pub fn ask(&mut self, terms: [Term; 2], number: Option<TestId>, steps: u64) -> Outcome<Model> {
        let (mark, mut limit) = (self.plain.mark(), self.steps.saturating_add(steps));
        (self.plain.steps, self.plain.most_steps) = (self.steps, limit);
        let mut found = self.plain.satisfy(&mut self.memory, &terms).map(|root| self.plain.whole_model(root));
        if let (Ok(_), Some(number)) = (&found, number) {
            self.plain.keep(&mut self.memory.own, number);
        }
        self.plain.undo(mark);
        self.plain.blocking.seeds.clear();
        self.steps = self.plain.steps;

        if let (Err(Stop::NeedsIndividuals), Some(start)) = (&found, self.start) {
            let mut tableau = self.with_individuals.take().unwrap_or_else(|| {
                (self.steps, limit) = (self.steps + start.size(), limit.saturating_add(start.size()));
                start.0.clone()
            });
            (tableau.assumed, tableau.steps, tableau.most_steps) = (self.plain.assumed, self.steps, limit);
            let mark = tableau.mark();
            found = tableau.satisfy(&mut self.memory, &terms).map(|root| {
                let grown = if tableau.still_has(mark) {
                    tableau.graph.grown_since(mark.changes)
                } else {
                    tableau.graph.ids().collect()
                };
                Model { has_individuals: true, ..tableau.model(root, &grown) }
            });
            self.steps = tableau.steps;
            if tableau.still_has(mark) {
                tableau.undo(mark);
                self.with_individuals = Some(tableau);
            }
        }
        if matches!(found, Err(Stop::Clash(_))) && terms[0] == terms[1] {
            self.memory.own.note_empty(terms[0]);
        }
        outcome(found)
    }

    pub fn into_lessons(self) -> Lessons {
        self.memory.own
    }
}

impl Tableau<'_> {
    fn whole_model(&mut self, root: NodeId) -> Model {
        self.model(root, &self.graph.ids().collect::<Vec<_>>())
    }

    /// Only the nodes that have `grown`, which are sorted, differ from a model that is known.
    fn model(&mut self, root: NodeId, grown: &[NodeId]) -> Model {
        let (root, rules) = (self.survivor(root, Why::none()).0, self.rules);
        let classes = |node: NodeId| self.graph[node].terms().filter_map(|term| rules.class_of(term));
        let inhabited: Set<NameId> =
            grown.iter().filter(|&&node| self.graph[node].is_alive()).flat_map(|&node| classes(node)).collect();
        let statuses = grown.first().map_or(&[][..], |first| &self.blocking.statuses[first.index()..]);
        let leans_on = statuses
            .iter()
            .filter_map(|status| if let Status::BlockedByEarlier(test) = status { Some(*test) } else { None });
        Model {
            classes: sorted(classes(root)),
            inhabited: sorted(inhabited),
            leans_on: sorted(leans_on),
            has_individuals: false,
        }
    }

    /// Keeps the nodes of a finished graph that could block others.
    fn keep(&self, lessons: &mut Lessons, test: TestId) {
        let mut seeds: Map<NodeId, Vec<u64>> = Map::default();
        for (&key, &node) in &self.blocking.seeds {
            // A node that has come to be blocked has ended like its blocker.
            match self.blocking.statuses.get(node.index()) {
                Some(&Status::BlockedBy(blocker)) => seeds.entry(blocker).or_default().push(key),
                Some(&Status::BlockedByEarlier(test)) => {
                    let node = (node, &self.graph[node]);
                    let finished =
                        Finished { label: node.1.terms().collect(), hash: node.1.hash, view: self.view(node.0), test };
                    lessons.keep(finished, [key]);
                }
                _ => seeds.entry(node).or_default().push(key),
            }
        }
        for id in self.graph.ids().filter(|id| self.blocking.statuses[id.index()] == Status::Open) {
            let node = &self.graph[id];
            if node.sort == Sort::Anonymous && node.parent.is_some() && node.has_work() {
                let finished = Finished { label: node.terms().collect(), hash: node.hash, view: self.view(id), test };
                let purpose = (self.is_crowded() && self.blocking.first_of_purpose.get(&node.purpose) == Some(&id))
                    .then_some(node.purpose);
                lessons.keep(finished, seeds.remove(&id).into_iter().flatten().chain(purpose));
            }
        }
    }
}
