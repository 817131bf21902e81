//! Counts of the caps that took effect. `docs/limits.md` lists them by name.

use std::collections::BTreeMap;
use std::sync::{Mutex, PoisonError};

/// Any thread may add to it. Sums do not depend on the order of the additions.
#[derive(Debug, Default)]
pub(crate) struct Caps(Mutex<BTreeMap<&'static str, usize>>);

impl Caps {
    pub fn add(&self, cap: &'static str, times: usize) {
        if times > 0 {
            *self.0.lock().unwrap_or_else(PoisonError::into_inner).entry(cap).or_default() += times;
        }
    }

    pub fn counts(&self) -> BTreeMap<&'static str, usize> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }
}
