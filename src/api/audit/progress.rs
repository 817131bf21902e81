use crate::concept::Observer;

/// Hears how far an [`Audit`](crate::Audit) has come, and may end it. Any of its threads may call these.
///
/// ```
/// use std::sync::atomic::{AtomicBool, Ordering};
///
/// use owltwin::{Audit, ErrorKind, Progress};
///
/// struct StopAtPairTests(AtomicBool);
///
/// impl Progress for StopAtPairTests {
///     fn stage(&self, name: &str, _steps: Option<u64>) {
///         self.0.fetch_or(name == "pair tests", Ordering::Relaxed);
///     }
///
///     fn is_cancelled(&self) -> bool {
///         self.0.load(Ordering::Relaxed)
///     }
/// }
///
/// let progress = StopAtPairTests(AtomicBool::new(false));
/// let error = Audit::new().with_progress(&progress).run_files(["ontologies/plant"]).unwrap_err();
/// assert_eq!(error.kind(), ErrorKind::Cancelled);
/// ```
pub trait Progress: Sync {
    /// A stage begins, with the number of its steps where that is known. The names are for people, and may change.
    fn stage(&self, _name: &str, _steps: Option<u64>) {}

    /// More steps of the stage are done.
    fn advance(&self, _steps: u64) {}

    /// Once this is true, the audit ends with [`ErrorKind::Cancelled`](crate::ErrorKind::Cancelled).
    ///
    /// It is asked between stages, and all the time during the saturation and the pair tests, so it must be quick.
    fn is_cancelled(&self) -> bool {
        false
    }
}

pub(super) struct Listener<'l>(pub Option<&'l dyn Progress>);

impl Observer for Listener<'_> {
    fn stage(&self, name: &'static str, steps: Option<u64>) {
        if let Some(progress) = self.0 {
            progress.stage(name, steps);
        }
    }

    fn advance(&self, steps: u64) {
        if let Some(progress) = self.0 {
            progress.advance(steps);
        }
    }

    fn is_cancelled(&self) -> bool {
        self.0.is_some_and(Progress::is_cancelled)
    }
}
