//! The search: which rule comes next, the choices, and the way back from a clash.
//!
//! Every choice has two branches, and the second is the complement of the first (*semantic branching*). A clash jumps
//! back to the latest choice that it depends on (*dependency-directed backjumping*).

use super::blocking::Blocking;
use super::graph::{Fact, Graph, NodeId, Sort};
use super::lessons::Memory;
use super::reasons::{Level, Reasons, Why};
use super::rules::{Rules, Term};
use crate::concept::{Id, Set};

/// A graph with more changes than this has used up its memory, which ends the search as its steps do.
const MOST_CHANGES: usize = 12_000_000;

/// Why a rule could not go on.
#[derive(Clone, Copy, Debug)]
pub(super) enum Stop {
    Clash(Why),
    /// A graph without the individuals has come to one.
    NeedsIndividuals,
    OutOfSteps,
}

pub(super) type Step<T = ()> = Result<T, Stop>;

#[derive(Clone, Copy)]
pub(super) enum Branch {
    /// The node has this disjunct, or else its complement.
    Disjunct(NodeId, Term),
    /// The two are the same, or else different.
    Same(NodeId, NodeId),
    /// Nodes that begin with this key end like an earlier one. Otherwise they are worked out, and nothing follows.
    Guess(u64),
}

/// A state to which the search can go back. No rule without a choice was waiting in it.
#[derive(Clone, Copy)]
pub(super) struct Mark {
    pub changes: usize,
    /// Each node before this one was blocked or done.
    first_unchecked: usize,
    reasons: usize,
    choices: usize,
    undecided: usize,
    first_undecided: usize,
}

/// A fact of a node.
#[derive(Clone, Copy)]
pub(super) struct Placed {
    pub node: NodeId,
    pub fact: Fact,
}

/// The work that leaves no choice.
#[derive(Clone, Default)]
pub(super) struct Queues {
    /// New facts, and those that a guess has brought, which need none of the rules within their node.
    pub new: Vec<Placed>,
    pub guessed: Vec<Placed>,
    /// The `≤` that may have too many neighbours.
    pub limits: Vec<Placed>,
    /// The nodes whose data values may not be enough to be different.
    pub owners: Vec<NodeId>,
}

#[derive(Clone)]
pub(super) struct Tableau<'t> {
    pub rules: &'t Rules,
    /// Inclusions that hold beside the rules.
    pub assumed: &'t [[Term; 2]],
    pub graph: Graph<'t>,
    pub reasons: Reasons,
    pub queues: Queues,
    /// The `≤` that may need a choice. Those before `first_undecided` are met.
    pub undecided: Vec<Placed>,
    first_undecided: usize,
    choices: Vec<(Mark, Branch)>,
    pub blocking: Blocking,
    /// The keys of the guesses that have failed in this question.
    pub refused: Set<u64>,
    /// Whether the first nodes are the individuals.
    pub has_individuals: bool,
    /// The fewest choices that the stack has had since this was last set.
    pub fewest_choices: usize,
    pub steps: u64,
    pub most_steps: u64,
}

impl<'t> Tableau<'t> {
    pub fn new(rules: &'t Rules, assumed: &'t [[Term; 2]]) -> Self {
        Self {
            rules,
            assumed,
            graph: Graph::new(rules),
            reasons: Reasons::new(),
            queues: Queues::default(),
            undecided: Vec::new(),
            first_undecided: 0,
            choices: Vec::new(),
            blocking: Blocking::default(),
            refused: Set::default(),
            has_individuals: false,
            fewest_choices: 0,
            steps: 0,
            most_steps: 0,
        }
    }

    /// Gives each individual a node, under its own number.
    pub fn add_individuals(&mut self) -> Step {
        self.has_individuals = true;
        for &individual in &self.rules.individuals {
            let node = self.new_node(Sort::Named, None, Why::none())?;
            self.add(node, individual, Why::none())?;
        }
        for members in &self.rules.different {
            let group = self.graph.new_group();
            members.iter().try_for_each(|&member| self.join_group(NodeId::at(member), group, Why::none()))?;
        }
        Ok(())
    }

    pub fn mark(&self) -> Mark {
        Mark {
            changes: self.graph.changes(),
            first_unchecked: self
                .blocking
                .agenda
                .last()
                .map_or(usize::MAX, |node| node.index())
                .min(self.graph.first_changed),
            reasons: self.reasons.len(),
            choices: self.choices.len(),
            undecided: self.undecided.len(),
            first_undecided: self.first_undecided,
        }
    }

    pub fn undo(&mut self, mark: Mark) {
        self.blocking.agenda.drain(..).for_each(|node| self.graph.touch(node));
        self.blocking.has_begun = false;
        self.graph.undo(mark.changes);
        self.graph.first_changed = self.graph.first_changed.min(mark.first_unchecked);
        self.reasons.truncate(mark.reasons);
        self.choices.truncate(mark.choices);
        self.undecided.truncate(mark.undecided);
        self.first_undecided = mark.first_undecided;
        self.fewest_choices = self.fewest_choices.min(mark.choices);
        let Queues { new, guessed, limits, owners } = &mut self.queues;
        [new, guessed, limits].into_iter().for_each(Vec::clear);
        owners.clear();
    }

    /// Whether the choices that were made before the mark all stand, if [`Self::fewest_choices`] was set then.
    pub fn still_has(&self, mark: Mark) -> bool {
        self.fewest_choices >= mark.choices
    }

    #[inline]
    pub fn check_budget(&self) -> Step {
        if self.steps > self.most_steps || self.graph.changes() > MOST_CHANGES { Err(Stop::OutOfSteps) } else { Ok(()) }
    }

    /// Builds a finished graph with a new node that has these terms, and gives that node. A clash depends on no choice.
    ///
    /// A jump may go back to a choice from before the question. The node is then made again.
    pub fn satisfy(&mut self, memory: &mut Memory<'_>, terms: &[Term]) -> Step<NodeId> {
        self.refused.clear();
        self.blocking.first_of_purpose.clear();
        self.blocking.worked_out = 0;
        self.fewest_choices = self.choices.len();
        let (mut root, mut second_branch): (Option<NodeId>, Step) = (None, Ok(()));
        loop {
            let outcome = second_branch.and_then(|()| {
                let node = match root {
                    Some(node) => node,
                    None => {
                        root = Some(NodeId::at(self.graph.len()));
                        let node = self.new_node(Sort::Anonymous, None, Why::none())?;
                        terms.iter().try_for_each(|&term| self.add(node, term, Why::none()))?;
                        node
                    }
                };
                self.complete(memory).map(|()| node)
            });
            let Err(Stop::Clash(why)) = outcome else { return outcome };
            let mut levels = self.reasons.levels(why, &mut self.steps);
            let Some(latest) = levels.pop() else { return outcome };
            second_branch = self.take_back(memory, latest, &levels);
            root = root.filter(|root| root.index() < self.graph.len());
        }
    }

    fn complete(&mut self, memory: &Memory<'_>) -> Step {
        loop {
            self.propagate(memory)?;
            if !self.decide_limits()? && !self.generate(memory)? {
                return Ok(());
            }
        }
    }

    /// Opens a choice, and gives the reason for its first branch.
    pub fn choose(&mut self, branch: Branch) -> Why {
        self.choices.push((self.mark(), branch));
        self.reasons.choice(self.choices.len() as Level)
    }

    /// Takes the second branch of a choice, which the `others` have forced.
    fn take_back(&mut self, memory: &mut Memory<'_>, level: Level, others: &[Level]) -> Step {
        let (mark, branch) = self.choices[level as usize - 1];
        self.undo(mark);
        let each: Vec<Why> = others.iter().map(|&other| self.reasons.choice(other)).collect();
        let why = self.reasons.all(each);
        match branch {
            Branch::Disjunct(node, term) => {
                *memory.own.failures.entry(term).or_default() += 1;
                self.add(node, !term, why)
            }
            Branch::Same(one, other) => {
                let group = self.graph.new_group();
                [one, other].into_iter().try_for_each(|node| self.join_group(node, group, why))
            }
            Branch::Guess(key) => {
                self.refused.insert(key);
                Ok(())
            }
        }
    }

    /// Takes one step for the first `≤` that is not met. False if all are.
    fn decide_limits(&mut self) -> Step<bool> {
        while let Some(&placed) = self.undecided.get(self.first_undecided) {
            if self.graph[placed.node].is_alive() && self.decide_limit(placed)? {
                return Ok(true);
            }
            self.first_undecided += 1;
        }
        Ok(false)
    }

    /// ```text
    ///   ⊔    x : C₁ ⊔ … ⊔ Cₙ, and no x : Cᵢ    ⟹    x : Cᵢ  |  x : ¬Cᵢ
    /// ```
    ///
    /// It takes the disjunct that has failed least.
    pub fn decide_or(&mut self, memory: &Memory<'_>, placed: Placed, disjuncts: &[Term]) -> Step {
        if self.narrow(placed, disjuncts)? {
            return Ok(());
        }
        let open = disjuncts.iter().copied().filter(|&disjunct| !self.graph[placed.node].has(!disjunct));
        let Some(disjunct) = open.min_by_key(|&disjunct| memory.failures(disjunct)) else { return Ok(()) };
        let why = self.choose(Branch::Disjunct(placed.node, disjunct));
        let why = self.reasons.both(why, placed.fact.why);
        self.add(placed.node, disjunct, why)
    }

    /// Meets a disjunction of which all but one disjunct are ruled out. Says whether it is met.
    pub fn narrow(&mut self, Placed { node, fact }: Placed, disjuncts: &[Term]) -> Step<bool> {
        self.steps += disjuncts.len() as u64;
        let label = &self.graph[node];
        if disjuncts.iter().any(|&disjunct| label.has(disjunct)) {
            return Ok(true);
        }
        let mut open = disjuncts.iter().copied().filter(|&disjunct| !label.has(!disjunct));
        let (last, None) = (open.next(), open.next()) else { return Ok(false) };
        let why = self.reasons.all(disjuncts.iter().filter_map(|&disjunct| label.why(!disjunct)).chain([fact.why]));
        self.add(node, last.unwrap_or(Term::BOTTOM), why).map(|()| true)
    }
}
