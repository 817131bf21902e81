//! Tries further equivalences in a scratch layer over a finished saturation.

use super::Saturation;
use super::facts::Fact;
use super::forest::ContextId;
use super::known::Known;
use super::rounds::{Allowance, Rounds};
use crate::concept::{Concept, NameId, sorted};

/// One thread's scratch layer.
pub(in crate::reason) struct Trial<'t> {
    saturation: &'t Saturation,
    rounds: Rounds<'t, 't>,
}

impl<'t> Trial<'t> {
    pub fn new(saturation: &'t Saturation) -> Self {
        let rounds = Rounds::new(&saturation.rules, &saturation.forest, Known::over(&saturation.known), 1);
        Self { saturation, rounds }
    }

    /// Makes each two of the questions' classes or expressions equivalent, in place of the last trial's.
    ///
    /// Says whether the steps were enough.
    pub fn assume(&mut self, equivalences: &[[Concept; 2]], steps: u64) -> bool {
        self.rounds.start_again();
        let mut assumed = Vec::new();
        for sides in equivalences {
            let [Some(one), Some(other)] = sides.map(|side| self.saturation.fact(side)) else { return false };
            assumed.extend([(one, other), (other, one)]);
        }
        for &(lower, upper) in &assumed {
            if lower == Fact::TOP {
                self.rounds.make_stale(ContextId::ROOT);
            }
            // Where the one is known to lie below the other, saying so again changes nothing.
            if !self.saturation.holds(self.saturation.forest.of(lower), upper) {
                self.saturation.holders().get(lower).iter().for_each(|&id| self.rounds.make_stale(id));
            }
        }
        self.rounds.run(&assumed, Allowance { steps, bytes: super::MOST_BYTES }, &())
    }

    pub fn steps(&self) -> u64 {
        self.rounds.steps
    }

    /// The classes that have become unsatisfiable.
    pub fn emptied(&self) -> Vec<NameId> {
        let empty = self.rounds.changed.iter().filter(|&&id| self.rounds.known.state(id).totals.is_empty);
        sorted(empty.flat_map(|&id| self.saturation.classes_of(id)).copied())
    }

    pub fn is_inconsistent(&self) -> bool {
        let mut needed = self.saturation.individuals.iter().chain([&Fact::TOP]);
        needed.any(|&fact| self.rounds.known.state(self.saturation.forest.of(fact)).totals.is_empty)
    }
}
