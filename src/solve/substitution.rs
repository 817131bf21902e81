//! Substitutions, and their verification.

use super::Goal;
use crate::concept::{Concept, NameId, Node, Reasoner, Rewrite, Role, Store, Uses, sorted};

/// The variables of some expressions, each list sorted.
#[derive(Clone, Debug, Default)]
pub(crate) struct Variables {
    pub classes: Vec<NameId>,
    pub roles: Vec<NameId>,
}

impl Variables {
    pub fn of(store: &Store<'_>, concepts: impl IntoIterator<Item = Concept>) -> Self {
        let parts = store.subconcepts(concepts.into_iter().filter(|&concept| !store.is_ground(concept)));
        let roles = parts.iter().filter_map(|&part| store.node(part).role()).filter(|role| role.is_variable());
        Self {
            classes: sorted(parts.iter().filter_map(|part| part.as_variable())),
            roles: sorted(roles.map(Role::name)),
        }
    }
}

/// The constant properties of some expressions, sorted.
pub(super) fn constant_roles(store: &Store<'_>, concepts: impl IntoIterator<Item = Concept>) -> Vec<Role> {
    let mut roles = Vec::new();
    for part in store.subconcepts(concepts) {
        match store.node(part) {
            Node::Along(path, _) => roles.extend(store.path_roles(path)),
            node => roles.extend(node.role().filter(|role| !role.is_variable())),
        }
    }
    sorted(roles)
}

/// Values for variables, in normal form and sorted by name. A variable without an entry stays.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Substitution {
    pub classes: Vec<(NameId, Concept)>,
    pub roles: Vec<(NameId, Role)>,
}

impl Rewrite for &Substitution {
    fn leaf(&mut self, _: &mut Reasoner<'_>, leaf: Concept) -> Concept {
        leaf.as_variable().and_then(|name| self.value(name)).unwrap_or(leaf)
    }

    fn role(&self, role: Role) -> Role {
        let entry = self.roles.iter().find(|entry| role.is_variable() && entry.0 == role.name());
        entry.map_or(role, |entry| entry.1.inverted_if(role.is_inverse()))
    }

    fn keeps(&self, store: &Store<'_>, concept: Concept) -> bool {
        !store.uses(concept).any(if self.roles.is_empty() { Uses::CLASS_VARIABLE } else { Uses::VARIABLES })
    }
}

impl Substitution {
    pub fn constant(variables: &[NameId], value: Concept) -> Self {
        Self { classes: variables.iter().map(|&name| (name, value)).collect(), roles: Vec::new() }
    }

    pub fn value(&self, name: NameId) -> Option<Concept> {
        self.classes.binary_search_by_key(&name, |entry| entry.0).ok().map(|index| self.classes[index].1)
    }

    pub fn set(&mut self, name: NameId, value: Concept) {
        match self.classes.binary_search_by_key(&name, |entry| entry.0) {
            Ok(index) => self.classes[index].1 = value,
            Err(index) => self.classes.insert(index, (name, value)),
        }
    }

    pub fn apply(&self, reasoner: &mut Reasoner<'_>, concept: Concept) -> Concept {
        reasoner.rewrite(concept, &mut &*self)
    }

    pub(super) fn apply_to_goals(&self, reasoner: &mut Reasoner<'_>, goals: &[Goal]) -> Vec<Goal> {
        let apply = |goal: &Goal| Goal {
            lower: self.apply(reasoner, goal.lower),
            upper: self.apply(reasoner, goal.upper),
            ..*goal
        };
        goals.iter().map(apply).collect()
    }

    /// The goals `X ⊑ σ(X)`, whose solutions are the substitutions below this one.
    pub(super) fn as_bounds(&self) -> Vec<Goal> {
        self.classes.iter().map(|&(name, value)| Goal::new(Concept::variable(name), value)).collect()
    }

    /// Substitutes, and tests each goal by ground subsumption. Every answer passes through here.
    pub fn solves(&self, reasoner: &mut Reasoner<'_>, goals: &[Goal]) -> bool {
        goals.iter().all(|goal| {
            let (lower, upper) = (self.apply(reasoner, goal.lower), self.apply(reasoner, goal.upper));
            reasoner.subsumed(lower, upper)
                && !(goal.strict && (reasoner.subsumed(upper, lower) || reasoner.exhausted()))
        })
    }

    /// Whether each value lies below that of `upper`, which must have the same variables.
    pub fn is_below(&self, reasoner: &mut Reasoner<'_>, upper: &Self) -> bool {
        reasoner.spend(1)
            && self.roles == upper.roles
            && self.classes.iter().zip(&upper.classes).all(|(low, up)| reasoner.subsumed(low.1, up.1))
    }

    pub fn is_equivalent(&self, reasoner: &mut Reasoner<'_>, other: &Self) -> bool {
        self == other || (self.is_below(reasoner, other) && other.is_below(reasoner, self))
    }

    pub fn size(&self, store: &Store<'_>) -> usize {
        self.classes.iter().map(|entry| store.size(entry.1) as usize).sum::<usize>() + self.roles.len()
    }

    pub(super) fn reduced(mut self, reasoner: &mut Reasoner<'_>) -> Self {
        self.classes.iter_mut().for_each(|entry| entry.1 = reasoner.reduce(entry.1));
        self
    }
}
