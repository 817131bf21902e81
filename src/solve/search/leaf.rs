//! Turns a state of the search with no open task into a verified substitution.

use std::ops::ControlFlow;

use super::{Search, Visit, of};
use crate::concept::{Concept, NameId, Node, Reasoner, Role, Uses};
use crate::solve::lcs::Lcs;
use crate::solve::{Goal, Substitution, Variables};

impl Search<'_> {
    pub(super) fn finish<'a>(&mut self, reasoner: &mut Reasoner<'a>, visit: Visit<'_, 'a>) -> ControlFlow<()> {
        let mut local = Substitution::default();
        if Goal::uses(reasoner, self.goals).any(Uses::ROLE_VARIABLE) {
            for name in Variables::of(&reasoner.store, Goal::sides(self.goals)).roles {
                // A role variable that nothing binds keeps its own name.
                let role = self.resolve(Role::variable(name));
                local.roles.push((name, Role::named(role.name()).inverted_if(role.is_inverse())));
            }
        }
        self.variables.iter().for_each(|&name| self.evaluate(reasoner, name, &mut local));
        let least = self.wishes.least.then(|| self.lowered(reasoner, local.clone()));
        for candidate in least.into_iter().chain([local]) {
            let candidate = candidate.reduced(reasoner);
            let trivial = |entry: &(NameId, Concept)| matches!(entry.1, Concept::TOP | Concept::BOTTOM);
            if !(self.wishes.proper && candidate.classes.iter().any(trivial)) && candidate.solves(reasoner, self.goals)
            {
                return visit(reasoner, candidate);
            }
            self.failure.only_strictness |= self.goals.iter().any(|goal| goal.strict);
        }
        if let Some(goal) = self.goals.iter().find(|goal| goal.strict) {
            self.failure.obstacle.source = goal.source;
        }
        ControlFlow::Continue(())
    }

    /// Gives a variable the conjunction of its atoms, after the variables inside them.
    fn evaluate(&self, reasoner: &mut Reasoner<'_>, name: NameId, values: &mut Substitution) {
        if values.value(name).is_some() {
            return;
        }
        for inner in Variables::of(&reasoner.store, of(&self.atoms, name)).classes {
            self.evaluate(reasoner, inner, values);
        }
        let atoms: Vec<Concept> = of(&self.atoms, name).map(|atom| values.apply(reasoner, atom)).collect();
        values.set(name, reasoner.conjoin(atoms));
    }

    /// Gives each variable the least common subsumer of its lower bounds.
    fn lowered(&self, reasoner: &mut Reasoner<'_>, mut values: Substitution) -> Substitution {
        let mut lcs = Lcs::default();
        let mut unions = reasoner
            .store
            .subconcepts(Goal::sides(self.goals).filter(|&side| reasoner.store.uses(side).any(Uses::OPAQUE)));
        unions.retain(|&part| reasoner.store.node(part) == Node::Or);
        let chained = self.lower_bounds.iter().any(|bound| !reasoner.store.is_ground(bound.1));
        let rounds = if chained { self.variables.len() } else { 1 };
        for _ in 0..rounds {
            for &name in self.variables {
                let bounds: Vec<Concept> =
                    of(&self.lower_bounds, name).map(|bound| values.apply(reasoner, bound)).collect();
                // In a union, a variable may stand for several of its operands.
                let in_union =
                    unions.iter().any(|&union| reasoner.store.operands(union).contains(&Concept::variable(name)));
                let join = |one, other| {
                    if in_union { reasoner.store.list(Node::Or, [one, other]) } else { lcs.of(reasoner, one, other) }
                };
                if let Some(least) = bounds.into_iter().reduce(join) {
                    values.set(name, least);
                }
            }
        }
        values
    }
}
