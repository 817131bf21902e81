//! What earlier questions have shown, and later ones may use.

use smallvec::SmallVec;

use super::blocking::View;
use super::rules::Term;
use crate::concept::{Map, Set, id};

id! {
    /// A question whose model was kept. Whoever asks gives the numbers.
    TestId
}

/// No more nodes are kept once their labels have this many terms in all. That costs time, and changes no answer.
const MOST_TERMS: usize = 50_000_000;

/// A node of a finished graph without individuals. All that hangs below it is known to have a model.
#[derive(Clone)]
pub(super) struct Finished {
    pub label: Box<[Term]>,
    pub hash: u64,
    pub view: View,
    pub test: TestId,
}

#[derive(Clone, Default)]
pub(in crate::reason) struct Lessons {
    finished: Vec<Finished>,
    terms: usize,
    /// The places of the finished nodes, by the hash of their label and by what they [began as](super::guess).
    by_key: Map<u64, SmallVec<[u32; 2]>>,
    /// The classes that are unsatisfiable.
    pub(super) empty: Set<Term>,
    /// Per disjunct, how often choosing it has led to a clash.
    pub(super) failures: Map<Term, u32>,
}

impl Lessons {
    pub(super) fn under(&self, key: u64) -> impl DoubleEndedIterator<Item = &Finished> {
        self.by_key.get(&key).into_iter().flatten().map(|&place| &self.finished[place as usize])
    }

    pub(super) fn keep(&mut self, node: Finished, seeds: impl IntoIterator<Item = u64>) {
        if self.terms > MOST_TERMS {
            return;
        }
        let is_same = |&place: &u32| {
            let known = &self.finished[place as usize];
            known.hash == node.hash && known.view == node.view
        };
        let same = self.by_key.get(&node.hash).and_then(|places| places.iter().copied().find(is_same));
        let place = same.unwrap_or(self.finished.len() as u32);
        for key in seeds.into_iter().chain([node.hash]) {
            let places = self.by_key.entry(key).or_default();
            if !places.contains(&place) {
                places.push(place);
            }
        }
        if same.is_none() {
            self.terms += node.label.len();
            self.finished.push(node);
        }
    }

    pub fn note_empty(&mut self, class: Term) {
        self.empty.insert(class);
    }

    /// Takes over what was learnt on top of these.
    pub fn absorb(&mut self, later: Self) {
        let mut keys = vec![Vec::new(); later.finished.len()];
        for (&key, places) in &later.by_key {
            places.iter().for_each(|&place| keys[place as usize].push(key));
        }
        later.finished.into_iter().zip(keys).for_each(|(node, keys)| self.keep(node, keys));
        self.empty.extend(later.empty);
        for (term, count) in later.failures {
            let sum = self.failures.entry(term).or_default();
            *sum = sum.saturating_add(count);
        }
    }
}

/// The lessons that many threads read, with those that one of them is adding.
pub(super) struct Memory<'m> {
    pub shared: &'m Lessons,
    /// The tests of `shared` whose models no longer count.
    pub outdated: Option<&'m Set<TestId>>,
    pub own: Lessons,
}

impl Memory<'_> {
    pub fn under(&self, key: u64) -> impl DoubleEndedIterator<Item = &Finished> {
        let counts = |node: &&Finished| self.outdated.is_none_or(|outdated| !outdated.contains(&node.test));
        self.shared.under(key).filter(counts).chain(self.own.under(key))
    }

    pub fn is_empty(&self, class: Term) -> bool {
        self.shared.empty.contains(&class) || self.own.empty.contains(&class)
    }

    pub fn failures(&self, disjunct: Term) -> u32 {
        let count = |lessons: &Lessons| lessons.failures.get(&disjunct).copied().unwrap_or(0);
        count(self.shared).saturating_add(count(&self.own))
    }
}
