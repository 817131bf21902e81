//! The least solution of goals whose variables stand under `only` alone.
//!
//! ```text
//!  σ(C) ⊑ ∀w.X is required
//! ──────────────────────────
//! σ(X) := lcs(σ(X), w⁻¹σ(C))
//! ```
//!
//! From `σ = ⊥` the rule keeps `σ` below every solution. So a ground part that `σ(C)` misses refutes the goals,
//! and a fixpoint is their least solution. With a ground `C` one round gives the least matcher: the
//! intersection of quotient languages in Baader and Narendran (Lemma 14) for FL0, and in Baader, Küsters, Borgida and
//! McGuinness (Lemmas 37 and 39) for ALN. Acyclic side conditions take one round per variable, in place of the
//! reduction in their Proposition 45.

use super::lcs::{Lcs, quotient};
use super::{Goal, Obstacle, Substitution};
use crate::concept::{Concept, Map, Node, Parts, Reasoner, Set};

pub(super) enum Failure {
    Refuted(Obstacle),
    /// The values grow deeper than any acyclic problem makes them.
    Diverged,
}

/// Whether each variable of the goals stands under nothing but `and` and `only`.
pub(super) fn applies(reasoner: &Reasoner<'_>, goals: &[Goal]) -> bool {
    let store = &reasoner.store;
    store.subconcepts(Goal::sides(goals)).into_iter().all(|part| match store.node(part) {
        Node::Only(role, _) => !role.is_variable(),
        Node::And | Node::Variable(_) => true,
        _ => store.is_ground(part),
    })
}

/// Raises `start` until it solves the goals, whose strictness is ignored.
///
/// With `cut_at`, values are cut off at that depth. That ends every iteration, but a refutation then proves nothing.
pub(super) fn above(
    reasoner: &mut Reasoner<'_>,
    goals: &[Goal],
    start: Substitution,
    cut_at: Option<usize>,
) -> Result<Substitution, Failure> {
    let deepest = (depth(reasoner, goals) + 1) * (start.classes.len() + 2);
    let mut raising = Raising { values: start, lcs: Lcs::default(), seen: Set::default(), changed: true, cut_at };
    while std::mem::take(&mut raising.changed) {
        for goal in goals {
            let lower = raising.values.apply(reasoner, goal.lower);
            raising
                .raise(reasoner, lower, goal.upper)
                .map_err(|missed| Failure::Refuted(Obstacle { source: goal.source, constant: missed.as_name() }))?;
        }
        if raising.values.classes.iter().any(|entry| reasoner.store.depth(entry.1) > deepest) || !reasoner.spend(1) {
            return Err(Failure::Diverged);
        }
    }
    Ok(raising.values.reduced(reasoner))
}

pub(super) fn depth(reasoner: &Reasoner<'_>, goals: &[Goal]) -> usize {
    Goal::sides(goals).map(|side| reasoner.store.depth(side)).max().unwrap_or(0)
}

struct Raising {
    values: Substitution,
    lcs: Lcs,
    /// Values only rise, so what was raised once stays satisfied.
    seen: Set<(Concept, Concept)>,
    changed: bool,
    cut_at: Option<usize>,
}

impl Raising {
    /// Fails with the ground atom that `have` does not imply.
    fn raise(&mut self, reasoner: &mut Reasoner<'_>, have: Concept, pattern: Concept) -> Result<(), Concept> {
        if have == Concept::BOTTOM || !self.seen.insert((have, pattern)) {
            return Ok(());
        }
        for atom in reasoner.store.conjuncts(pattern) {
            match reasoner.store.node(atom) {
                Node::Variable(name) => {
                    let old = self.values.value(name).unwrap_or(Concept::BOTTOM);
                    if !reasoner.subsumed(have, old) {
                        let new = self.lcs.of(reasoner, have, old);
                        let new = self.cut_at.map_or(new, |depth| cut(reasoner, new, depth, &mut Map::default()));
                        self.values.set(name, new);
                        self.changed = true;
                    }
                }
                _ if reasoner.store.is_ground(atom) && reasoner.subsumed(have, atom) => {}
                Node::Only(role, filler) if reasoner.descend() => {
                    let below = quotient(reasoner, have, role);
                    self.raise(reasoner, below, filler)?;
                }
                _ => return Err(atom),
            }
        }
        Ok(())
    }
}

/// The expression without the `only` restrictions that lie deeper than `depth`.
fn cut(
    reasoner: &mut Reasoner<'_>,
    concept: Concept,
    depth: usize,
    done: &mut Map<(Concept, usize), Concept>,
) -> Concept {
    if reasoner.store.depth(concept) <= depth {
        return concept;
    }
    if let Some(&known) = done.get(&(concept, depth)) {
        return known;
    }
    let mut atoms: Parts = reasoner.store.conjuncts(concept);
    for atom in &mut atoms {
        if let Node::Only(role, filler) = reasoner.store.node(*atom) {
            let filler = if depth == 0 { Concept::TOP } else { cut(reasoner, filler, depth - 1, done) };
            *atom = reasoner.only(role, filler);
        }
    }
    let shallow = reasoner.store.and(atoms);
    done.insert((concept, depth), shallow);
    shallow
}
