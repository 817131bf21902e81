//! The working state of one thread: its expressions, its caches and its budget.

use smallvec::SmallVec;

use super::{Budget, Concept, Limit, Map, NameId, Store, TBox};

pub(crate) struct Reasoner<'a> {
    pub store: Store<'a>,
    pub tbox: &'a TBox,
    pub budget: Budget,
    pub(super) subsumptions: Map<(Concept, Concept), bool>,
    pub(super) conjunctions: Map<Concept, Concept>,
    pub(super) reductions: Map<Concept, Concept>,
}

/// Empties a cache. A large table is given up, since clearing costs as much as its capacity.
fn forget<K, V>(cache: &mut Map<K, V>) {
    if cache.capacity() > 1024 {
        *cache = Map::default();
    }
    cache.clear();
}

impl<'a> Reasoner<'a> {
    pub fn new(store: Store<'a>, tbox: &'a TBox, budget: Budget) -> Self {
        let (subsumptions, conjunctions, reductions) = Default::default();
        Self { store, tbox, budget, subsumptions, conjunctions, reductions }
    }

    /// Starts afresh, so that a result never depends on what the thread did before.
    pub fn reset(&mut self, budget: Budget) {
        self.store.clear();
        forget(&mut self.subsumptions);
        forget(&mut self.conjunctions);
        forget(&mut self.reductions);
        self.budget = budget;
    }

    /// Gives a new budget and returns the old one. Expressions stay valid.
    pub fn renew(&mut self, budget: Budget) -> Budget {
        if self.subsumptions.len() > 1 << 12 {
            self.subsumptions.clear();
        }
        std::mem::replace(&mut self.budget, budget)
    }

    /// Spends steps, and says whether the work may go on.
    #[inline]
    pub fn spend(&mut self, steps: usize) -> bool {
        let Self { store, subsumptions, conjunctions, reductions, budget, .. } = self;
        let cached = || subsumptions.capacity() + conjunctions.capacity() + reductions.capacity();
        budget.spend(steps as u64, || store.bytes() + 13 * cached())
    }

    /// [`Self::spend`] for a recursion whose depth no limit on the input bounds.
    pub fn descend(&mut self) -> bool {
        self.make_room(0)
    }

    /// [`Self::descend`] before an expression is built that recursions must later walk to this depth.
    pub fn make_room(&mut self, depth: usize) -> bool {
        if stacker::remaining_stack().is_some_and(|bytes| bytes < (256 << 10) + depth * (8 << 10)) {
            self.budget.stop(Limit::Depth);
        }
        self.spend(1)
    }

    pub fn exhausted(&self) -> bool {
        self.budget.reached().is_some()
    }

    /// The names among the conjuncts, with what the conjunctive axioms add to them.
    pub fn saturated_names(&self, concept: Concept) -> SmallVec<[NameId; 8]> {
        let mut names = self.store.atoms(&concept).iter().map_while(|atom| atom.as_name()).collect();
        self.tbox.saturate(&mut names);
        names
    }
}
