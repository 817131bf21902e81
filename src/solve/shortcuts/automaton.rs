//! Finite automata over role words.

use std::collections::BTreeMap;

use crate::concept::{Numbered, Reasoner, Role, sorted};

#[derive(Clone)]
pub(super) struct Automaton {
    pub states: usize,
    pub edges: Vec<(usize, Role, usize)>,
    pub starts: Vec<usize>,
    pub accepting: Vec<usize>,
}

impl Automaton {
    pub fn reversed(&self) -> Self {
        let edges = self.edges.iter().map(|&(from, role, to)| (to, role, from)).collect();
        Self { states: self.states, edges, starts: self.accepting.clone(), accepting: self.starts.clone() }
    }

    /// The subset construction, unless it takes more than `most` states.
    ///
    /// On the reverse of a deterministic automaton it gives the minimal one (Brzozowski).
    pub fn determinised(&self, reasoner: &mut Reasoner<'_>, most: usize) -> Option<Self> {
        let leaving = sorted(self.edges.iter().copied());
        let mut subsets: Numbered<Vec<usize>> = [sorted(self.starts.iter().copied())].into_iter().collect();
        let (mut edges, mut accepting, mut next) = (Vec::new(), Vec::new(), 0);
        while let Some(subset) = subsets.get_index(next) {
            if next > most || !reasoner.spend(subset.len()) {
                return None;
            }
            accepting.extend(self.accepting.iter().any(|state| subset.binary_search(state).is_ok()).then_some(next));
            let mut targets: BTreeMap<Role, Vec<usize>> = BTreeMap::new();
            for &state in subset {
                let own = leaving[leaving.partition_point(|edge| edge.0 < state)..].iter();
                own.take_while(|edge| edge.0 == state).for_each(|edge| targets.entry(edge.1).or_default().push(edge.2));
            }
            for (role, states) in targets {
                edges.push((next, role, subsets.insert_full(sorted(states)).0));
            }
            next += 1;
        }
        Some(Self { states: subsets.len(), edges, starts: vec![0], accepting })
    }
}
