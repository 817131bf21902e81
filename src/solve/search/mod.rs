//! The goal-directed search of Baader and Morawska, "Unification in the Description Logic EL".
//!
//! Each variable collects a set of atoms, without cycles. The search is complete for EL modulo a flat TBox. It
//! applies the other structural rules too, where it is sound because each result is verified.
//!
//! For each EL unifier `γ`, some branch keeps `γ(X) ⊑ γ(D)` for each atom `D` that it gives to `X`. So each unifier lies
//! below one that the search visits.

mod leaf;
mod steps;

use std::ops::ControlFlow;

use super::relaxed::Relaxed;
use super::substitution::constant_roles;
use super::{Goal, Obstacle, Substitution};
use crate::concept::{Concept, NameId, Node, Numbered, Premise, Reasoner, Role, Uses};

#[derive(Clone, Copy)]
pub(super) struct Wishes {
    /// Give each variable the least value that its lower bounds allow.
    pub least: bool,
    /// Give no variable `Thing`, and a role variable only a property of its own kind.
    pub proper: bool,
}

pub(super) struct Failure {
    pub obstacle: Obstacle,
    /// Whether some result failed only by a goal that was not strict.
    pub only_strictness: bool,
}

type Visit<'t, 'a> = &'t mut dyn FnMut(&mut Reasoner<'a>, Substitution) -> ControlFlow<()>;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Task {
    /// The right side is one atom.
    Below(Concept, Concept),
    /// The right side is a union, of which one operand must do.
    BelowAnOperand(Concept, Concept),
    NotTop(NameId),
}

#[derive(Clone, Copy)]
enum Step {
    Decompose(Premise),
    Extend(NameId, Concept),
    /// Derives the name by the conjunctive axiom with this number.
    Backchain(Concept, usize),
    /// Leaves the task open.
    Bind(NameId, Role),
}

struct Search<'g> {
    goals: &'g [Goal],
    variables: &'g [NameId],
    wishes: Wishes,
    relaxed: Relaxed,
    /// The properties that a role variable may take besides the one that it meets.
    known_roles: Vec<Role>,
    // The lists from here on only grow, so backtracking cuts them back.
    tasks: Numbered<Task>,
    sources: Vec<usize>,
    atoms: Vec<(NameId, Concept)>,
    lower_bounds: Vec<(NameId, Concept)>,
    bindings: Vec<(NameId, Role)>,
    failure: Failure,
}

/// Visits verified solutions until the visitor has enough.
pub(super) fn each<'a>(
    reasoner: &mut Reasoner<'a>,
    goals: &[Goal],
    variables: &[NameId],
    wishes: Wishes,
    visit: Visit<'_, 'a>,
) -> Failure {
    let with_roles = Goal::uses(reasoner, goals).any(Uses::ROLE_VARIABLE);
    let mut search = Search {
        goals,
        variables,
        wishes,
        relaxed: Relaxed::default(),
        known_roles: if with_roles { constant_roles(&reasoner.store, Goal::sides(goals)) } else { Vec::new() },
        tasks: Numbered::default(),
        sources: Vec::new(),
        atoms: Vec::new(),
        lower_bounds: Vec::new(),
        bindings: Vec::new(),
        failure: Failure { obstacle: Obstacle::default(), only_strictness: false },
    };
    let mut open = Vec::new();
    for goal in goals {
        search.require(reasoner, goal.lower, goal.upper, goal.source, &mut open);
    }
    if wishes.proper {
        variables.iter().for_each(|&name| open.extend(search.add(Task::NotTop(name), 0)));
    }
    let _ = search.explore(reasoner, open, visit);
    search.failure
}

pub(super) fn first(
    reasoner: &mut Reasoner<'_>,
    goals: &[Goal],
    variables: &[NameId],
    wishes: Wishes,
) -> Result<Substitution, Failure> {
    let mut first = None;
    let failure = each(reasoner, goals, variables, wishes, &mut |_, found| {
        first = Some(found);
        ControlFlow::Break(())
    });
    first.ok_or(failure)
}

impl Search<'_> {
    /// The number of the task, if it is new.
    fn add(&mut self, task: Task, source: usize) -> Option<usize> {
        let (number, new) = self.tasks.insert_full(task);
        new.then(|| self.sources.push(source)).map(|()| number)
    }

    /// Splits `lower ⊑ upper` into tasks. A variable on the right gets a lower bound, which must imply its atoms.
    ///
    /// ```text
    ///   C ⊑ D₁ ⊓ … ⊓ Dₙ                C ⊑ X    D is an atom of X
    /// ─────────────────── split      ──────────────────────────── expand
    /// C ⊑ D₁  …  C ⊑ Dₙ                         C ⊑ D
    /// ```
    fn require(
        &mut self,
        reasoner: &mut Reasoner<'_>,
        lower: Concept,
        upper: Concept,
        source: usize,
        open: &mut Vec<usize>,
    ) {
        let has_variable = reasoner.store.atoms(&lower).iter().any(|atom| atom.as_variable().is_some());
        for atom in reasoner.store.conjuncts(upper) {
            match reasoner.store.node(atom) {
                _ if reasoner.store.atoms(&lower).binary_search(&atom).is_ok() => {}
                Node::Variable(name) => {
                    if self.add(Task::Below(lower, atom), source).is_some() {
                        self.lower_bounds.push((name, lower));
                        for held in of(&self.atoms, name).collect::<Vec<_>>() {
                            self.require(reasoner, lower, held, source, open);
                        }
                    }
                }
                // A variable on the left may supply a part of the filler.
                Node::Only(role, filler) if has_variable && reasoner.store.node(filler) == Node::And => {
                    for part in reasoner.store.conjuncts(filler) {
                        let particle = reasoner.only(role, part);
                        open.extend(self.add(Task::Below(lower, particle), source));
                    }
                }
                _ => open.extend(self.add(Task::Below(lower, atom), source)),
            }
        }
    }

    fn explore<'a>(
        &mut self,
        reasoner: &mut Reasoner<'a>,
        mut open: Vec<usize>,
        visit: Visit<'_, 'a>,
    ) -> ControlFlow<()> {
        loop {
            if !reasoner.descend() {
                return ControlFlow::Break(());
            }
            let Some((place, steps)) = self.most_constrained(reasoner, &open) else {
                return self.finish(reasoner, visit);
            };
            let task = open.swap_remove(place);
            if let [only] = steps[..] {
                self.take(reasoner, task, only, &mut open);
                continue;
            }
            if steps.is_empty() {
                let constant = if let Task::Below(_, need) = self.tasks[task] { need.as_name() } else { None };
                self.failure.obstacle = Obstacle { source: self.sources[task], constant };
            }
            let sizes = (self.tasks.len(), self.atoms.len(), self.lower_bounds.len(), self.bindings.len());
            for step in steps {
                let mut branch = open.clone();
                reasoner.spend(branch.len() / 8);
                self.take(reasoner, task, step, &mut branch);
                self.explore(reasoner, branch, visit)?;
                self.tasks.truncate(sizes.0);
                self.sources.truncate(sizes.0);
                self.atoms.truncate(sizes.1);
                self.lower_bounds.truncate(sizes.2);
                self.bindings.truncate(sizes.3);
            }
            return ControlFlow::Continue(());
        }
    }

    /// The place of the open task with the fewest ways forward. Only when all else is done is `Thing` avoided.
    fn most_constrained(&mut self, reasoner: &mut Reasoner<'_>, open: &[usize]) -> Option<(usize, Vec<Step>)> {
        let mut best: Option<(usize, Vec<Step>)> = None;
        for (place, &number) in open.iter().enumerate().rev() {
            let task = self.tasks[number];
            if matches!(task, Task::NotTop(_)) {
                continue;
            }
            let steps = self.steps(reasoner, task);
            if steps.len() <= 1 || !reasoner.spend(1) {
                return Some((place, steps));
            }
            if best.as_ref().is_none_or(|best| steps.len() < best.1.len()) {
                best = Some((place, steps));
            }
        }
        best.or_else(|| open.first().map(|&number| (0, self.steps(reasoner, self.tasks[number]))))
    }

    fn take(&mut self, reasoner: &mut Reasoner<'_>, task: usize, step: Step, open: &mut Vec<usize>) {
        let source = self.sources[task];
        match step {
            Step::Decompose(Premise::None) => {}
            Step::Decompose(Premise::Below(lower, upper)) => self.require(reasoner, lower, upper, source, open),
            Step::Decompose(Premise::Disjuncts(lower, upper)) => {
                for operand in reasoner.store.children(lower) {
                    open.extend(self.add(Task::BelowAnOperand(operand, upper), source));
                }
            }
            Step::Extend(name, atom) => {
                self.atoms.push((name, atom));
                for lower in of(&self.lower_bounds, name).collect::<Vec<_>>() {
                    self.require(reasoner, lower, atom, source, open);
                }
            }
            Step::Backchain(lower, axiom) => {
                for &name in &reasoner.tbox.conjunctive()[axiom].body {
                    self.require(reasoner, lower, Concept::name(name), source, open);
                }
            }
            Step::Bind(name, role) => {
                self.bindings.push((name, role));
                open.push(task);
            }
        }
    }

    /// The property that a role stands for by now, or the unbound variable at the end of its bindings.
    fn resolve(&self, mut role: Role) -> Role {
        while let Some(binding) = self.bindings.iter().find(|binding| role.is_variable() && binding.0 == role.name()) {
            role = binding.1.inverted_if(role.is_inverse());
        }
        role
    }
}

fn of(entries: &[(NameId, Concept)], name: NameId) -> impl Iterator<Item = Concept> {
    entries.iter().filter(move |entry| entry.0 == name).map(|entry| entry.1)
}
