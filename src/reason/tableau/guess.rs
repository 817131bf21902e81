//! The guesses that spare most nodes their work.
//!
//! Children add to their parent's label, so a new node seldom has the label of one that is worked out, and is not
//! blocked by it. But where the two *began* alike, the new one is guessed to end alike too, and gets the other's label.
//!
//! A guess is a choice like any other, so no clash that depends on it refutes anything. It only adds facts, and the
//! rules check them like all others, so a graph that is finished after guesses is a model too.

use super::graph::{Fact, NodeId, Sort};
use super::lessons::Memory;
use super::rules::Term;
use super::search::{Branch, Placed, Step, Tableau};
use crate::concept::{Id, mix};

/// A question that has worked out more nodes begins to [widen](Tableau::widen) them.
const MOST_BEFORE_WIDENING: usize = 150;
/// How many of the finished nodes with one purpose are looked at.
const MOST_OF_A_PURPOSE: usize = 6;

impl Tableau<'_> {
    /// A hash of the node's label and of the role that leads to it.
    pub fn seed(&self, node: NodeId) -> u64 {
        mix(self.graph[node].hash, self.graph[node].edges.first().map_or(0, |edge| edge.role.index() as u64))
    }

    pub fn is_crowded(&self) -> bool {
        self.blocking.worked_out > MOST_BEFORE_WIDENING
    }

    /// The hinted node, if it is earlier and can still block.
    fn usable(&self, hint: Option<&NodeId>, node: NodeId) -> Option<NodeId> {
        hint.copied()
            .filter(|&other| other < node && self.graph[other].is_alive() && self.graph[other].sort == Sort::Anonymous)
    }

    /// Gives the node the larger label of one that began like it, or that was widened for the same purpose.
    pub fn guess(&mut self, memory: &Memory<'_>, id: NodeId) -> Step<bool> {
        let (key, node) = (self.seed(id), &self.graph[id]);
        let mut label: Option<Vec<Term>> = None;
        if !self.refused.contains(&key) {
            let earlier =
                self.usable(self.blocking.seeds.get(&key), id).map(|other| self.graph[other].terms().collect());
            let widened = memory.under(node.purpose).rev().take(MOST_OF_A_PURPOSE);
            let finished = memory.under(key).chain(widened).filter(|finished| finished.label.len() > node.size());
            // Only a label that has all of this one is still closed under the rules once the two are joined.
            label = finished.map(|finished| finished.label.to_vec()).chain(earlier).find_map(|mut terms: Vec<Term>| {
                let size = terms.len();
                self.steps += size as u64;
                terms.retain(|&term| !node.has(term));
                (!terms.is_empty() && size - terms.len() == node.size()).then_some(terms)
            });
        }
        let Some(label) = label else {
            self.blocking.seeds.insert(key, id);
            return Ok(false);
        };
        let why = self.choose(Branch::Guess(key));
        for term in label {
            let fact = Fact { term, why };
            if self.insert(id, fact)? {
                self.queues.guessed.push(Placed { node: id, fact });
            }
        }
        Ok(true)
    }

    /// Gives the node and the first one with its purpose each other's labels.
    ///
    /// With inverse properties a part knows all the wholes that it lies in, so its label differs on each path to it.
    /// Mostly it can as well lie in all of them at once, and then one node is enough, as in a model of EL.
    pub fn widen(&mut self, id: NodeId) -> Step<bool> {
        let (key, purpose) = (self.seed(id), self.graph[id].purpose);
        let first = self.usable(self.blocking.first_of_purpose.get(&purpose), id);
        self.blocking.first_of_purpose.insert(purpose, first.unwrap_or(id));
        let may_widen = self.is_crowded() && !self.refused.contains(&purpose) && !self.refused.contains(&key);
        let Some(first) = first.filter(|&first| may_widen && self.graph[first].hash != self.graph[id].hash) else {
            self.blocking.worked_out += 1;
            return Ok(false);
        };
        let why = self.choose(Branch::Guess(purpose));
        for (from, to) in [(id, first), (first, id)] {
            (0..self.graph[from].size()).try_for_each(|place| self.add(to, self.graph[from].fact(place).term, why))?;
        }
        self.blocking.seeds.insert(self.seed(id), first);
        Ok(true)
    }
}
