//! Proofs and refutations of ground subsumptions.

use std::sync::OnceLock;

use crate::concept::{Concept, FlatAxiom, Node, Parts, Reasoner};
use crate::reason::{Answer, Claim, Effort, Entailment, Meanings};
use crate::solve::Goal;
use crate::terminology::Terminology;

/// A saturation costs about this many of the reasoner's steps. It is enough to make the budget look at the clock.
const STEPS_PER_SATURATION: usize = 1_000;

pub(in crate::query) struct Theory<'t> {
    pub terminology: &'t Terminology,
    pub meanings: &'t Meanings,
    pub entailment: Entailment<'t>,
    /// What holds beside the ontology's axioms.
    pub more: &'t [FlatAxiom],
    is_consistent: OnceLock<bool>,
}

impl<'t> Theory<'t> {
    pub fn new(terminology: &'t Terminology, meanings: &'t Meanings, more: &'t [FlatAxiom], effort: Effort) -> Self {
        Self {
            terminology,
            meanings,
            entailment: Entailment::new(terminology, more, effort),
            more,
            is_consistent: OnceLock::new(),
        }
    }

    /// The test of the audit's pairs: structural subsumption, with and without the definitions unfolded.
    pub fn is_evident(&self, reasoner: &mut Reasoner<'_>, goal: Goal) -> bool {
        reasoner.subsumed(goal.lower, goal.upper) || {
            let [lower, upper] = [goal.lower, goal.upper].map(|side| self.meanings.closed(reasoner, side));
            reasoner.subsumed(goal.lower, upper) || reasoner.subsumed(lower, upper)
        }
    }

    /// Whether the goal is proved.
    pub fn follows(&self, reasoner: &mut Reasoner<'_>, goal: Goal) -> bool {
        self.is_evident(reasoner, goal) || self.ask(reasoner, goal) == Answer::Yes
    }

    /// Whether some model of the whole ontology refutes it.
    pub fn fails(&self, reasoner: &mut Reasoner<'_>, goal: Goal) -> bool {
        self.ask(reasoner, goal) == Answer::No
            && *self
                .is_consistent
                .get_or_init(|| self.entailment.holds(&reasoner.store, Claim::Inconsistent) == Answer::No)
    }

    fn ask(&self, reasoner: &mut Reasoner<'_>, goal: Goal) -> Answer {
        if !reasoner.spend(STEPS_PER_SATURATION) {
            return Answer::Undecided;
        }
        self.entailment.holds(&reasoner.store, Claim::Subsumed(goal.lower, goal.upper))
    }
}

#[derive(Clone, Copy)]
pub(in crate::query) enum Bound {
    Least,
    Greatest,
}

/// A ground expression below or above each instance of a normal form.
pub(in crate::query) fn relaxed(reasoner: &mut Reasoner<'_>, concept: Concept, bound: Bound) -> Concept {
    if reasoner.store.is_ground(concept) {
        return concept;
    }
    let node = reasoner.store.node(concept);
    let is_monotonic = matches!(node, Node::And | Node::Or | Node::Some(..) | Node::Only(..) | Node::Min(..));
    if !is_monotonic || node.role().is_some_and(|role| role.is_variable()) {
        return match bound {
            Bound::Least => Concept::BOTTOM,
            Bound::Greatest => Concept::TOP,
        };
    }
    let children: Parts =
        reasoner.store.children(concept).iter().map(|&child| relaxed(reasoner, child, bound)).collect();
    let rebuilt = reasoner.store.rebuild(concept, node, &children);
    reasoner.normal(rebuilt)
}
