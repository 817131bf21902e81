//! The table from bounds to greatest shortcuts, for one group of constants.

use std::collections::VecDeque;
use std::ops::Range;

use super::constants::{Bits, Constants, add_all, has, keep_only};
use super::flatten::{Flat, Names};
use crate::concept::{NameId, Numbered, Reasoner, Role};
use crate::solve::Obstacle;

/// One set of constants per variable, end to end.
pub(super) type Shortcut = Box<[u64]>;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Fixpoint {
    /// Entries start empty and grow, which admits finite substitutions only: FL0.
    Least,
    /// Entries start at their bounds and shrink: FLreg.
    Greatest,
}

/// A shortcut with its justification: a child per role, or, with no role, the parts whose union it is.
pub(super) struct Record {
    pub value: Shortcut,
    pub parts: Vec<(Option<usize>, usize)>,
}

struct Entry {
    record: usize,
    readers: Vec<usize>,
    queued: bool,
}

/// A variable that must not be empty at the end of these roles, counted from the root.
pub(super) struct Seed {
    pub roles: Vec<usize>,
    pub variable: usize,
}

const ROOT: usize = 0;
const EMPTY: usize = 0;

pub(super) struct Table<'f> {
    pub flat: &'f Flat,
    pub constants: &'f Constants,
    pub records: Vec<Record>,
    fixpoint: Fixpoint,
    /// The greatest shortcuts that the clauses allow, at the root and elsewhere.
    ceilings: [Shortcut; 2],
    /// For the root and elsewhere, the clauses that the ceiling does not settle, each with its constants.
    live: [Vec<(usize, Bits)>; 2],
    /// The root has the empty bound.
    bounds: Numbered<Shortcut>,
    entries: Vec<Entry>,
    queue: VecDeque<usize>,
}

impl<'f> Table<'f> {
    pub fn new(flat: &'f Flat, constants: &'f Constants, fixpoint: Fixpoint) -> Self {
        let everything: Shortcut = constants.closure(&constants.names).repeat(flat.variable_count()).into();
        let clauses = || flat.clauses.iter().enumerate();
        let mut table = Self {
            flat,
            constants,
            records: vec![Record { value: vec![0; everything.len()].into(), parts: Vec::new() }],
            fixpoint,
            ceilings: Default::default(),
            live: [
                clauses().map(|(number, clause)| (number, constants.closure(&clause.left.constants))).collect(),
                clauses().filter(|clause| !clause.1.root_only).map(|(number, _)| (number, constants.none())).collect(),
            ],
            bounds: [Shortcut::default()].into_iter().collect(),
            entries: vec![Entry { record: EMPTY, readers: Vec::new(), queued: true }],
            queue: VecDeque::from([ROOT]),
        };
        for level in 0..2 {
            let mut ceiling = everything.clone();
            table.close(&mut ceiling, level);
            let is_live = |(number, _): &(usize, Bits)| {
                let clause = &flat.clauses[*number];
                !clause.left.variables.is_empty() && !is_empty(&ceiling[span(constants, clause.right)])
            };
            table.live[level].retain(is_live);
            table.ceilings[level] = ceiling;
        }
        table
    }

    pub fn span(&self, variable: usize) -> Range<usize> {
        span(self.constants, variable)
    }

    pub fn root_record(&self) -> usize {
        self.entries[ROOT].record
    }

    fn value(&self, entry: usize) -> &Shortcut {
        &self.records[self.entries[entry].record].value
    }

    pub fn names_at(&self, entry: usize, variable: usize) -> impl Iterator<Item = NameId> {
        self.constants.members(&self.value(entry)[self.span(variable)]).map(|number| self.constants.names[number])
    }

    /// The saturated union of `constants` and of what the variables of `left` hold.
    #[inline]
    pub fn supply(&self, shortcut: &[u64], left: &Names, mut constants: Bits) -> Bits {
        left.variables.iter().for_each(|&variable| add_all(&mut constants, &shortcut[self.span(variable)]));
        self.constants.saturate(&mut constants);
        constants
    }

    /// The greatest assignment within the given one that meets the clauses (claim 4).
    ///
    /// ```text
    ///     X₁ ⊓ … ⊓ Xₙ ⊑ Y is a clause
    /// ───────────────────────────────────
    /// S[Y] ∩= saturate(S[X₁] ∪ … ∪ S[Xₙ])
    /// ```
    fn close(&self, shortcut: &mut [u64], level: usize) {
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for (number, constants) in &self.live[level] {
                let clause = &self.flat.clauses[*number];
                if !is_empty(&shortcut[self.span(clause.right)]) {
                    let supply = self.supply(shortcut, &clause.left, Bits::from_slice(constants));
                    changed |= keep_only(&mut shortcut[self.span(clause.right)], &supply);
                }
            }
        }
    }

    /// The entry for the child along a role, whose bound has `X ↦ S[X^r]` and everything elsewhere.
    ///
    /// The bound is the paper's decreasing rule: what the child gives `X`, the parent must give `X^r`.
    fn child(&mut self, reasoner: &mut Reasoner<'_>, shortcut: &[u64], role: usize) -> usize {
        let mut bound = self.ceilings[1].clone();
        for &(variable, decomposition) in &self.flat.decompositions[role] {
            keep_only(&mut bound[self.span(variable)], &shortcut[self.span(decomposition)]);
        }
        self.close(&mut bound, 1);
        reasoner.spend(1 + (bound.len() + self.live[1].len()) / 16);
        let (entry, new) = self.bounds.insert_full(bound);
        if new {
            let record = match self.fixpoint {
                Fixpoint::Least => EMPTY,
                Fixpoint::Greatest => self.record(reasoner, self.bounds[entry].clone(), Vec::new()),
            };
            reasoner.budget.hold(8 * shortcut.len() + 96);
            self.entries.push(Entry { record, readers: Vec::new(), queued: true });
            self.queue.push_back(entry);
        }
        entry
    }

    fn record(&mut self, reasoner: &mut Reasoner<'_>, value: Shortcut, parts: Vec<(Option<usize>, usize)>) -> usize {
        reasoner.budget.hold(8 * value.len() + 24 * parts.len() + 64);
        self.records.push(Record { value, parts });
        self.records.len() - 1
    }

    /// The greatest shortcut within an entry's bound that the table's children support (claim 4).
    ///
    /// ```text
    /// T is the table's entry for the child along r
    /// ──────────────────────────────────────────── the increasing subsumption X ⊑ ∀r.X^r
    ///               S[X^r] ∩= T[X]
    /// ```
    fn shrink(&mut self, reasoner: &mut Reasoner<'_>, entry: usize) -> Record {
        let (flat, level) = (self.flat, usize::from(entry != ROOT));
        let mut value = if entry == ROOT { self.ceilings[0].clone() } else { self.bounds[entry].clone() };
        loop {
            let (mut parts, mut changed) = (Vec::new(), false);
            for (role, decompositions) in flat.decompositions.iter().enumerate() {
                if decompositions.iter().all(|pair| is_empty(&value[self.span(pair.1)])) {
                    continue;
                }
                let child = self.child(reasoner, &value, role);
                if self.entries[child].readers.last() != Some(&entry) {
                    self.entries[child].readers.push(entry);
                }
                for &(variable, decomposition) in decompositions {
                    changed |= keep_only(&mut value[self.span(decomposition)], &self.value(child)[self.span(variable)]);
                }
                parts.push((Some(role), self.entries[child].record));
            }
            if !changed || !reasoner.spend(1 + value.len() / 16) {
                return Record { value, parts };
            }
            self.close(&mut value, level);
        }
    }

    /// Works until the fixpoint, or with `stop_early` until the root meets the start clauses.
    ///
    /// ```text
    /// table[B] ∪= shrink(B), from nothing (claim 5)        table[B] ∩= shrink(B), from B (claim 6)
    /// ```
    pub fn settle(&mut self, reasoner: &mut Reasoner<'_>, stop_early: bool) {
        while let Some(entry) = self.queue.pop_front() {
            self.entries[entry].queued = false;
            let Record { mut value, parts } = self.shrink(reasoner, entry);
            if reasoner.exhausted() {
                return;
            }
            let old = self.entries[entry].record;
            let record = match self.fixpoint {
                Fixpoint::Greatest => {
                    if entry != ROOT {
                        keep_only(&mut value, self.value(entry));
                    }
                    (value != *self.value(entry)).then(|| self.record(reasoner, value, Vec::new()))
                }
                Fixpoint::Least if is_within(&value, self.value(entry)) => None,
                Fixpoint::Least if is_within(self.value(entry), &value) => Some(self.record(reasoner, value, parts)),
                Fixpoint::Least => {
                    let new = self.record(reasoner, value, parts);
                    Some(self.record(reasoner, self.union(&[old, new]), vec![(None, old), (None, new)]))
                }
            };
            if let Some(record) = record {
                self.entries[entry].record = record;
                for reader in std::mem::take(&mut self.entries[entry].readers) {
                    if !std::mem::replace(&mut self.entries[reader].queued, true) {
                        self.queue.push_back(reader);
                    }
                }
            }
            // A growing root stays met, and a shrinking one stays unmet.
            let is_decided = || match self.fixpoint {
                Fixpoint::Least => stop_early && self.unmet_start().is_none(),
                Fixpoint::Greatest => self.unmet_start().is_some(),
            };
            if entry == ROOT && is_decided() {
                return;
            }
        }
    }

    /// The saturated union of shortcuts is a shortcut (claim 3).
    pub fn union(&self, records: &[usize]) -> Shortcut {
        let mut union = self.records[EMPTY].value.clone();
        records.iter().for_each(|&record| add_all(&mut union, &self.records[record].value));
        union.chunks_mut(self.constants.width).for_each(|set| self.constants.saturate(set));
        union
    }

    /// A start clause that the root misses. With none, its shortcut is *complete* in the paper's sense.
    pub fn unmet_start(&self) -> Option<Obstacle> {
        let unmet = self.flat.starts.iter().find(|start| {
            self.constants.number(start.constant).is_some_and(|number| {
                !has(&self.supply(self.value(ROOT), &start.left, self.constants.closure(&start.left.constants)), number)
            })
        });
        unmet.map(|start| Obstacle { source: start.source, constant: Some(start.constant) })
    }

    fn settled_child(&mut self, reasoner: &mut Reasoner<'_>, entry: usize, role: usize) -> usize {
        let child = self.child(reasoner, &self.value(entry).clone(), role);
        self.settle(reasoner, false);
        child
    }

    /// The entries that words reach from the root, and the edges between their places in that list.
    pub fn graph(&mut self, reasoner: &mut Reasoner<'_>) -> (Vec<usize>, Vec<(usize, Role, usize)>) {
        let mut entries: Numbered<usize> = [ROOT].into_iter().collect();
        let (mut edges, mut next) = (Vec::new(), 0);
        while let Some(&entry) = entries.get_index(next).filter(|_| !reasoner.exhausted()) {
            for (number, &role) in self.flat.roles.iter().enumerate() {
                let child = self.settled_child(reasoner, entry, number);
                edges.push((next, role, entries.insert_full(child).0));
            }
            next += 1;
        }
        (entries.into_iter().collect(), edges)
    }

    /// Finds for each of the `empty` variables a word at which it can hold a constant, and takes it off the list.
    ///
    /// The root's record is widened to cover those words.
    pub fn reach(&mut self, reasoner: &mut Reasoner<'_>, empty: &mut Vec<usize>) -> Vec<Seed> {
        let mut reached: Vec<(usize, Option<(usize, usize)>)> = vec![(ROOT, None)];
        let (mut seeds, mut widened) = (Vec::new(), vec![(None, self.root_record())]);
        let mut next = 0;
        while let Some(&(entry, _)) =
            reached.get(next).filter(|_| !empty.is_empty() && reasoner.spend(reached.len() / 8))
        {
            for variable in
                empty.extract_if(.., |variable| !is_empty(&self.value(entry)[self.span(*variable)])).collect::<Vec<_>>()
            {
                let (mut roles, mut record, mut place) = (Vec::new(), self.entries[entry].record, next);
                while let Some((parent, role)) = reached[place].1 {
                    let own = self.entries[reached[parent].0].record;
                    record =
                        self.record(reasoner, self.records[own].value.clone(), vec![(None, own), (Some(role), record)]);
                    roles.insert(0, role);
                    place = parent;
                }
                widened.push((None, record));
                seeds.push(Seed { roles, variable });
            }
            if empty.is_empty() {
                break;
            }
            for role in 0..self.flat.roles.len() {
                let child = self.settled_child(reasoner, entry, role);
                if reached.iter().all(|known| known.0 != child) {
                    reached.push((child, Some((next, role))));
                }
            }
            next += 1;
        }
        if !seeds.is_empty() {
            self.entries[ROOT].record = self.record(reasoner, self.value(ROOT).clone(), widened);
        }
        seeds
    }
}

#[inline]
fn span(constants: &Constants, variable: usize) -> Range<usize> {
    variable * constants.width..(variable + 1) * constants.width
}

#[inline]
fn is_empty(set: &[u64]) -> bool {
    set.iter().all(|&word| word == 0)
}

fn is_within(inner: &[u64], outer: &[u64]) -> bool {
    inner.iter().zip(outer).all(|(inner, outer)| inner & !outer == 0)
}
