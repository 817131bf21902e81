//! The constants that a solution may use, as bits, in groups that no axiom connects.

use petgraph::unionfind::UnionFind;
use smallvec::{SmallVec, smallvec};

use crate::concept::{NameId, Reasoner, sorted};

/// A set of the constants of one group.
pub(super) type Bits = SmallVec<[u64; 2]>;

pub(super) struct Constants {
    /// Sorted.
    pub names: Vec<NameId>,
    /// How many words a set takes.
    pub width: usize,
    /// Per constant, itself and all above it.
    above: Vec<Bits>,
    /// The conjunctive axioms: a body, and the number of its head.
    rules: Vec<(Bits, usize)>,
}

pub(super) fn has(set: &[u64], number: usize) -> bool {
    set[number / 64] >> (number % 64) & 1 != 0
}

pub(super) fn add_all(set: &mut [u64], more: &[u64]) {
    set.iter_mut().zip(more).for_each(|(word, more)| *word |= more);
}

/// Intersects, and says whether anything was lost.
pub(super) fn keep_only(set: &mut [u64], allowed: &[u64]) -> bool {
    set.iter_mut()
        .zip(allowed)
        .fold(false, |lost, (word, allowed)| std::mem::replace(word, *word & allowed) != *word || lost)
}

impl Constants {
    /// The saturation of the problem's own constants is all that a solution needs, however large the TBox (claim 2).
    pub fn components(reasoner: &mut Reasoner<'_>, own: &[NameId]) -> Vec<Self> {
        let tbox = reasoner.tbox;
        let mut saturated = own.iter().copied().collect();
        tbox.saturate(&mut saturated);
        let all = sorted(tbox.classes.ancestors(saturated.iter().copied()));
        let place = |name: &NameId| all.binary_search(name).ok();
        let mut axioms = tbox.waiting_above(&saturated);
        axioms.retain(|axiom| axiom.body.iter().all(|name| place(name).is_some()));
        let mut groups = UnionFind::new(all.len());
        let edges = all.iter().flat_map(|name| tbox.classes.parents(*name).iter().map(move |parent| (name, parent)));
        for (one, other) in
            edges.chain(axioms.iter().flat_map(|axiom| axiom.body.iter().map(|name| (name, &axiom.head))))
        {
            if let (Some(one), Some(other)) = (place(one), place(other)) {
                groups.union(one, other);
            }
        }
        let members = sorted(groups.into_labeling().into_iter().zip(all.iter().copied()));
        let mut components = Vec::new();
        for group in members.chunk_by(|a, b| a.0 == b.0) {
            let names: Vec<NameId> = group.iter().map(|member| member.1).collect();
            let mut constants = Self { width: names.len().div_ceil(64), names, above: Vec::new(), rules: Vec::new() };
            reasoner.budget.hold(8 * constants.width * constants.names.len());
            for &name in &constants.names {
                let alone = constants.names.len() == 1;
                let above = if alone { constants.bits([name]) } else { constants.bits(tbox.classes.ancestors([name])) };
                if !reasoner.spend(above.iter().map(|word| word.count_ones() as usize).sum()) {
                    return Vec::new();
                }
                constants.above.push(above);
            }
            for axiom in &axioms {
                let rule = constants.number(axiom.head).map(|head| (constants.bits(axiom.body.iter().copied()), head));
                constants.rules.extend(rule);
            }
            components.push(constants);
        }
        components
    }

    pub fn number(&self, name: NameId) -> Option<usize> {
        self.names.binary_search(&name).ok()
    }

    pub fn none(&self) -> Bits {
        smallvec![0; self.width]
    }

    fn bits(&self, names: impl IntoIterator<Item = NameId>) -> Bits {
        let mut set = self.none();
        names
            .into_iter()
            .filter_map(|name| self.number(name))
            .for_each(|number| set[number / 64] |= 1 << (number % 64));
        set
    }

    pub fn above(&self, number: usize) -> &[u64] {
        &self.above[number]
    }

    /// The names that are in this group, with all above them.
    pub fn closure(&self, names: &[NameId]) -> Bits {
        let mut set = self.none();
        names.iter().filter_map(|&name| self.number(name)).for_each(|number| add_all(&mut set, &self.above[number]));
        set
    }

    pub fn members<'s>(&self, set: &'s [u64]) -> impl Iterator<Item = usize> + use<'s> {
        (0..self.names.len()).filter(move |&number| has(set, number))
    }

    /// Applies the conjunctive axioms to a set that is closed upwards: the saturation of Morawska's Lemma 1.
    #[inline]
    pub fn saturate(&self, set: &mut [u64]) {
        let applies = |set: &[u64], (body, head): &(Bits, usize)| {
            !has(set, *head) && body.iter().zip(set).all(|(body, have)| body & !have == 0)
        };
        let mut changed = !self.rules.is_empty();
        while std::mem::take(&mut changed) {
            for rule in &self.rules {
                if applies(set, rule) {
                    add_all(set, &self.above[rule.1]);
                    changed = true;
                }
            }
        }
    }
}
