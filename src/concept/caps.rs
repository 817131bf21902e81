//! Counts of the caps that took effect. `docs/limits.md` lists them by name.

use std::collections::BTreeMap;
use std::sync::{Mutex, PoisonError};

use super::Budget;

/// Any thread may add to it. Sums do not depend on the order of the additions.
#[derive(Debug, Default)]
pub(crate) struct Caps(Mutex<BTreeMap<&'static str, usize>>);

impl Caps {
    pub fn add(&self, cap: &'static str, times: usize) {
        if times > 0 {
            *self.0.lock().unwrap_or_else(PoisonError::into_inner).entry(cap).or_default() += times;
        }
    }

    /// Counts each cap once that took effect in one piece of work.
    pub fn add_noted(&self, budget: &Budget) {
        budget.noted().iter().for_each(|cap| self.add(cap, 1));
    }

    pub fn counts(&self) -> BTreeMap<&'static str, usize> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }
}
