//! Limits on one piece of work.

use std::fmt;
use std::time::Instant;

/// The limit that ended a computation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Limit {
    Steps,
    Time,
    Memory,
    Depth,
}

impl fmt::Display for Limit {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(match self {
            Self::Steps => "the step limit was reached",
            Self::Time => "the time limit was reached",
            Self::Memory => "the memory limit was reached",
            Self::Depth => "the limit on the depth of a search was reached",
        })
    }
}

/// What a computation may still spend.
///
/// A spent budget stays spent. From then on subsumption tests fail and rewriting stops, so a positive result
/// is still true, and whoever would conclude "no" must first ask [`Budget::reached`].
#[derive(Clone, Debug)]
pub(crate) struct Budget {
    max_steps: u64,
    deadline: Option<Instant>,
    max_bytes: usize,
    steps: u64,
    next_check: u64,
    held_bytes: usize,
    reached: Option<Limit>,
    noted: Vec<&'static str>,
}

/// The clock and the memory are looked at once in this many steps.
const CHECK_EVERY: u64 = 512;

impl Budget {
    /// A limit on steps alone, which ends at the same point in every run.
    pub fn steps(max_steps: u64) -> Self {
        Self { max_steps, ..Self::new(None, usize::MAX) }
    }

    pub fn new(deadline: Option<Instant>, max_bytes: usize) -> Self {
        let next_check = CHECK_EVERY;
        Self {
            max_steps: u64::MAX,
            deadline,
            max_bytes,
            steps: 0,
            next_check,
            held_bytes: 0,
            reached: None,
            noted: Vec::new(),
        }
    }

    pub fn reached(&self) -> Option<Limit> {
        self.reached
    }

    pub fn spent(&self) -> u64 {
        self.steps
    }

    pub fn stop(&mut self, limit: Limit) {
        self.reached.get_or_insert(limit);
    }

    /// Records that a cap took effect. The work goes on.
    pub fn note(&mut self, cap: &'static str) {
        if !self.noted.contains(&cap) {
            self.noted.push(cap);
        }
    }

    pub fn noted(&self) -> &[&'static str] {
        &self.noted
    }

    /// Counts memory that a solver keeps outside the reasoner's own tables.
    pub fn hold(&mut self, bytes: usize) {
        self.held_bytes = self.held_bytes.saturating_add(bytes);
    }

    /// Spends steps, and says whether the work may go on.
    #[inline]
    pub(super) fn spend(&mut self, steps: u64, bytes_in_tables: impl FnOnce() -> usize) -> bool {
        self.steps += steps;
        if self.steps >= self.next_check {
            self.next_check = self.steps + CHECK_EVERY;
            if self.steps > self.max_steps {
                self.stop(Limit::Steps);
            } else if self.deadline.is_some_and(|deadline| Instant::now() > deadline) {
                self.stop(Limit::Time);
            } else if self.held_bytes.saturating_add(bytes_in_tables()) > self.max_bytes {
                self.stop(Limit::Memory);
            }
        }
        self.reached.is_none()
    }
}
