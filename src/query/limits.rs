use std::time::{Duration, Instant};

use crate::concept::Budget;

/// What a solver may spend on one problem, or a pattern on one class. The default is 60 seconds and 2 GiB.
///
/// ```
/// # use std::time::Duration;
/// let limits = owltwin::Limits::default().with_timeout(Duration::from_secs(5)).with_memory(256 << 20);
/// assert_ne!(limits, owltwin::Limits::default());
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limits {
    timeout: Duration,
    bytes: usize,
}

impl Default for Limits {
    fn default() -> Self {
        Self { timeout: Duration::from_secs(60), bytes: 2 << 30 }
    }
}

impl Limits {
    /// Sets the time after which the answer is "unknown".
    #[must_use]
    pub fn with_timeout(self, timeout: Duration) -> Self {
        Self { timeout, ..self }
    }

    /// Sets the size in bytes, as the solver estimates it, of the tables beyond which the answer is "unknown".
    #[must_use]
    pub fn with_memory(self, bytes: usize) -> Self {
        Self { bytes, ..self }
    }

    pub(super) fn bytes(self) -> usize {
        self.bytes
    }

    pub(super) fn start(self) -> Budget {
        Budget::new(Instant::now().checked_add(self.timeout), self.bytes)
    }
}
