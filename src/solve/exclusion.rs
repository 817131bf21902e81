//! Negative goals.

use super::substitution::constant_roles;
use super::{Goal, Logic, Substitution};
use crate::concept::parse::Relation;
use crate::concept::{Concept, Reasoner, Store};

/// `lower ⋢ upper`, or with `both_ways` `lower ≢ upper`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Exclusion {
    pub lower: Concept,
    pub upper: Concept,
    pub both_ways: bool,
    /// The number of the statement that it comes from.
    pub source: usize,
}

impl Exclusion {
    /// The negative part of a statement. That of `C ⊏ D` is `D ⋢ C`.
    pub fn from_statement((left, relation, right): (Concept, Relation, Concept), source: usize) -> Option<Self> {
        match relation {
            Relation::SubClassOf | Relation::EquivalentTo => None,
            Relation::StrictSubClassOf => Some(Self { lower: right, upper: left, both_ways: false, source }),
            Relation::NotSubClassOf => Some(Self { lower: left, upper: right, both_ways: false, source }),
            Relation::NotEquivalentTo => Some(Self { lower: left, upper: right, both_ways: true, source }),
        }
    }

    /// The subsumptions of which at least one must fail.
    pub fn denied(self) -> Vec<Goal> {
        let mut denied = vec![Goal::new(self.lower, self.upper)];
        if self.both_ways {
            denied.push(Goal::new(self.upper, self.lower));
        }
        denied
    }

    pub fn under(self, reasoner: &mut Reasoner<'_>, values: &Substitution) -> Self {
        Self { lower: values.apply(reasoner, self.lower), upper: values.apply(reasoner, self.upper), ..self }
    }

    pub(super) fn has_ground_side(self, store: &Store<'_>) -> bool {
        store.is_ground(self.lower) || store.is_ground(self.upper)
    }

    pub(super) fn is_violated(self, reasoner: &mut Reasoner<'_>, values: &Substitution) -> bool {
        values.solves(reasoner, &self.denied())
    }

    /// Whether the values provably meet it. A failed subsumption test is a proof only where that test is complete.
    pub(super) fn is_met(self, reasoner: &mut Reasoner<'_>, values: &Substitution) -> bool {
        let Self { lower, upper, .. } = self.under(reasoner, values);
        let logic = Logic::smallest(reasoner.store.uses(lower) | reasoner.store.uses(upper));
        logic.is_some_and(|logic| logic != Logic::Mixed)
            && !inverses_matter(&reasoner.store, &[lower, upper])
            && !self.is_violated(reasoner, values)
            && !reasoner.exhausted()
    }

    /// Whether it fails for all values above `least`: the left side at its greatest is below the right at its least.
    ///
    /// With a ground left side, this is the test behind Theorem 42 of Baader, Küsters, Borgida and McGuinness.
    pub(super) fn fails_above(self, reasoner: &mut Reasoner<'_>, least: &Substitution) -> bool {
        let variables: Vec<_> = least.classes.iter().map(|entry| entry.0).collect();
        let top = Substitution::constant(&variables, Concept::TOP);
        self.denied().iter().all(|goal| {
            let (lower, upper) = (top.apply(reasoner, goal.lower), least.apply(reasoner, goal.upper));
            reasoner.subsumed(lower, upper)
        })
    }

    /// Whether what it denies holds whatever the variables stand for, outright or by one of the goals.
    ///
    /// ```text
    /// C ⊑ E    E ⊑ F is a goal    F ⊑ D
    /// ─────────────────────────────────
    ///               C ⊑ D
    /// ```
    pub fn contradicts(self, reasoner: &mut Reasoner<'_>, goals: &[Goal]) -> bool {
        self.denied().iter().all(|denied| {
            let mut implied = vec![denied.lower];
            implied
                .extend(goals.iter().filter(|goal| reasoner.subsumed(denied.lower, goal.lower)).map(|goal| goal.upper));
            let implied = reasoner.conjoin(implied);
            reasoner.subsumed(implied, denied.upper)
        })
    }
}

/// Whether a property may meet its own inverse, as in `A ⊓ ∃r.⊤ ⊑ ∃r.∃r⁻.A`.
///
/// The solvers take the two for unrelated properties, which is sound and incomplete. A variable may bring in either.
pub(super) fn inverses_matter(store: &Store<'_>, sides: &[Concept]) -> bool {
    let roles = constant_roles(store, sides.iter().copied());
    if sides.iter().all(|&side| store.is_ground(side)) {
        return roles.iter().any(|role| roles.contains(&role.inverted_if(true)));
    }
    let of_restrictions =
        store.subconcepts(sides.iter().copied()).into_iter().filter_map(|part| store.node(part).role());
    of_restrictions.chain(roles).any(|role| role.is_inverse())
}
