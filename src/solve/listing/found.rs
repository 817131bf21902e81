//! The smallest solutions so far.

use std::collections::BTreeMap;

use crate::concept::Reasoner;
use crate::solve::Substitution;

/// Of two solutions of one size, the one that was found first comes first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Place {
    size: usize,
    arrival: usize,
}

pub(super) struct Found {
    most: usize,
    /// Whether equivalent solutions are equal, so that the caller's test for repeats is enough.
    is_canonical: bool,
    kept: BTreeMap<Place, Substitution>,
    /// How many solutions have been added.
    count: usize,
}

impl Found {
    pub fn new(most: usize, is_canonical: bool) -> Self {
        Self { most, is_canonical, kept: BTreeMap::new(), count: 0 }
    }

    pub fn count(&self) -> usize {
        self.count
    }

    pub fn has_more(&self) -> bool {
        self.count > self.most
    }

    /// The size from which on a solution would change nothing.
    pub fn cutoff(&self) -> usize {
        if self.has_more() { self.kept.last_key_value().map_or(0, |entry| entry.0.size) } else { usize::MAX }
    }

    pub fn add(&mut self, reasoner: &mut Reasoner<'_>, solution: Substitution) {
        if !self.is_canonical
            && (self.kept.values().any(|known| known.is_equivalent(reasoner, &solution)) || reasoner.exhausted())
        {
            return;
        }
        self.kept.insert(Place { size: solution.size(&reasoner.store), arrival: self.count }, solution);
        self.count += 1;
        if self.has_more() {
            self.kept.pop_last();
        }
    }

    pub fn into_sorted(self) -> Vec<Substitution> {
        self.kept.into_values().collect()
    }
}
