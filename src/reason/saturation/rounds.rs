//! Works out the stale contexts in parallel, level by level, until none is left.
//!
//! During a round the workers read only what earlier rounds found. So they share nothing that changes, and each round
//! has the same result on any number of threads.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering::Relaxed};

use rayon::prelude::*;

use super::facts::Fact;
use super::forest::{ContextId, Forest};
use super::known::{Known, State};
use super::rules::Rules;
use super::worker::{Round, Worker};
use crate::concept::{Id, Observer};

/// A worker takes at least this many contexts at a time.
const SMALLEST_SHARE: usize = 24;
const LARGEST_SHARE: usize = 2_048;

/// What a saturation may spend.
#[derive(Clone, Copy, Debug)]
pub(super) struct Allowance {
    pub steps: u64,
    pub bytes: usize,
}

pub(super) struct Rounds<'r, 'k> {
    rules: &'r Rules,
    forest: &'r Forest,
    pub known: Known<'k>,
    workers: Vec<Worker>,
    is_stale: Vec<bool>,
    /// By level. A context that is no longer stale is passed over.
    waiting: BTreeMap<u32, Vec<ContextId>>,
    /// Per context, the last round that stored a state for it.
    stored_in: Vec<u32>,
    number: u32,
    /// Every context that got a state, some more than once.
    pub changed: Vec<ContextId>,
    pub steps: u64,
    bytes: usize,
}

impl<'r, 'k> Rounds<'r, 'k> {
    pub fn new(rules: &'r Rules, forest: &'r Forest, known: Known<'k>, workers: usize) -> Self {
        Self {
            rules,
            forest,
            known,
            workers: (0..workers).map(|_| Worker::new(rules.facts)).collect(),
            is_stale: vec![false; forest.len()],
            waiting: BTreeMap::new(),
            stored_in: vec![0; forest.len()],
            number: 0,
            changed: Vec::new(),
            steps: 0,
            bytes: 0,
        }
    }

    pub fn make_stale(&mut self, id: ContextId) {
        if !self.is_stale[id.index()] && !self.known.state(id).totals.is_empty {
            self.is_stale[id.index()] = true;
            self.waiting.entry(self.forest.get(id).level).or_default().push(id);
            self.workers.iter_mut().for_each(|worker| worker.forget(self.forest, id));
        }
    }

    /// Takes a layer back to the saturation below it.
    pub fn start_again(&mut self) {
        for id in std::mem::take(&mut self.waiting).into_values().flatten() {
            self.is_stale[id.index()] = false;
        }
        self.workers.iter_mut().for_each(|worker| worker.forget(self.forest, ContextId::ROOT));
        self.known.forget(&self.changed);
        self.changed.clear();
        (self.steps, self.bytes) = (0, 0);
    }

    /// Says whether the saturation is whole. If not, all that it holds is true nevertheless.
    pub fn run(&mut self, assumed: &[(Fact, Fact)], allowance: Allowance, observer: &dyn Observer) -> bool {
        let mut level = 0;
        // A level is done before the next, and what has gone stale below waits for the next sweep.
        while let Some((&next, _)) = self.waiting.range(level..).next().or(self.waiting.first_key_value()) {
            level = next;
            let mut stale = self.waiting.remove(&level).unwrap_or_default();
            stale.retain(|id| self.is_stale[id.index()]);
            stale.sort_unstable();
            stale.dedup();
            self.number += 1;
            let Some(states) = self.work_out(&stale, assumed, allowance, observer) else {
                self.waiting.insert(level, stale);
                return false;
            };
            self.store(states);
        }
        true
    }

    /// Nothing if the round does not fit the allowance. A part of a round would depend on the threads.
    fn work_out(
        &mut self,
        stale: &[ContextId],
        assumed: &[(Fact, Fact)],
        allowance: Allowance,
        observer: &dyn Observer,
    ) -> Option<Vec<Vec<(ContextId, State)>>> {
        let Self { rules, forest, known, is_stale, .. } = self;
        let round = Round { rules, forest, known, assumed, is_stale, number: self.number };
        let share = (stale.len() / (8 * self.workers.len())).clamp(SMALLEST_SHARE, LARGEST_SHARE);
        let (next, steps, bytes) = (AtomicUsize::new(0), AtomicU64::new(self.steps), AtomicUsize::new(self.bytes));
        let fits = |more_steps: u64, more_bytes: usize| {
            steps.load(Relaxed) + more_steps <= allowance.steps && bytes.load(Relaxed) + more_bytes <= allowance.bytes
        };
        let work = |worker: &mut Worker| {
            let mut states = Vec::new();
            while let Some(contexts) = stale.chunks(share).nth(next.fetch_add(1, Relaxed)) {
                let (mut own_steps, mut own_bytes, mut first_times) = (0, 0, 0);
                for &id in contexts {
                    let old = round.known.state(id);
                    own_steps += worker.work_out(round, id, &mut states);
                    own_bytes += states.last().map_or(0, |new| new.1.bytes().saturating_sub(old.bytes()));
                    first_times += u64::from(old.totals.all == 0);
                    if !fits(own_steps, own_bytes) {
                        break;
                    }
                }
                steps.fetch_add(own_steps, Relaxed);
                bytes.fetch_add(own_bytes, Relaxed);
                observer.advance(first_times);
                if !fits(0, 0) || observer.is_cancelled() {
                    return None;
                }
            }
            Some(states)
        };
        let busy = stale.len().div_ceil(share).clamp(1, self.workers.len());
        let states = match &mut self.workers[..busy] {
            [alone] => work(alone).map(|states| vec![states]),
            several => several.par_iter_mut().map(work).collect(),
        };
        (self.steps, self.bytes) = (steps.into_inner(), bytes.into_inner());
        states
    }

    fn store(&mut self, states: Vec<Vec<(ContextId, State)>>) {
        let (mut grown, mut offering_more, mut news) = (Vec::new(), Vec::new(), Vec::new());
        for (id, state) in states.into_iter().flatten() {
            if std::mem::replace(&mut self.stored_in[id.index()], self.number) == self.number {
                continue;
            }
            let (old, new) = (self.known.state(id).totals, state.totals);
            // Nothing under a context is worked out before it, so the first time all of that is stale still.
            let is_first_time = old.all == 0;
            if !is_first_time && old != new {
                grown.push(id);
            }
            if new.is_empty || (is_first_time && new.offered > 0) {
                news.push(id);
            } else if old.offered != new.offered {
                offering_more.push(id);
            }
            self.is_stale[id.index()] = false;
            self.known.set(id, state, &self.rules.reads);
            self.changed.push(id);
        }
        let mut stale: Vec<ContextId> = self.forest.subtrees(grown).collect();
        stale.retain(|id| self.stored_in[id.index()] != self.number);
        // A link to a context reads its bases too.
        for id in news.into_iter().chain(self.forest.subtrees(offering_more)) {
            stale.extend(self.known.readers(id));
        }
        stale.into_iter().for_each(|id| self.make_stale(id));
    }
}
