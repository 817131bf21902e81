//! Progress and cancellation.

/// Hears how far a long piece of work has come.
pub(crate) trait Observer: Sync {
    /// A stage begins, with the number of its steps where that is known.
    fn stage(&self, _name: &'static str, _steps: Option<u64>) {}

    fn advance(&self, _steps: u64) {}

    /// Once this is true, the stages end early, and their results are to be thrown away.
    fn is_cancelled(&self) -> bool {
        false
    }
}

impl Observer for () {}
