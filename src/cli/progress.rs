//! The progress bar, and the time per stage.

use std::sync::Mutex;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};

use super::console;
use crate::audit::Observer;

pub(super) struct Progress {
    /// It draws only on a terminal.
    bar: ProgressBar,
    stages: Mutex<Vec<(&'static str, Instant)>>,
}

impl Progress {
    pub fn new(quiet: bool) -> Self {
        let bar = if quiet { ProgressBar::hidden() } else { ProgressBar::no_length() };
        if !bar.is_hidden() {
            bar.enable_steady_tick(Duration::from_millis(120));
        }
        Self { bar, stages: Mutex::default() }
    }

    /// Takes the bar away while something else is printed.
    pub fn aside<T>(&self, print: impl FnOnce() -> T) -> T {
        self.bar.suspend(print)
    }

    pub fn finish(&self, timings: bool) {
        self.bar.finish_and_clear();
        let Some(stages) = self.stages.lock().ok().filter(|_| timings) else { return };
        let ends = stages.iter().skip(1).map(|stage| stage.1).chain([Instant::now()]);
        let total = stages.first().map(|first| ("total", first.1.elapsed()));
        for (name, time) in stages.iter().zip(ends).map(|(stage, end)| (stage.0, end - stage.1)).chain(total) {
            console::note("time", &format!("{name:<12}{:>9.3} s", time.as_secs_f64()));
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.bar.finish_and_clear();
    }
}

impl Observer for Progress {
    fn stage(&self, name: &'static str, steps: Option<u64>) {
        self.stages.lock().iter_mut().for_each(|stages| stages.push((name, Instant::now())));
        let template =
            if steps.is_some() { "{msg} {bar:40} {human_pos}/{human_len}, {eta} left" } else { "{spinner} {msg}" };
        self.bar.set_style(ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_bar()));
        self.bar.set_length(steps.unwrap_or(0));
        self.bar.reset();
        self.bar.set_message(name);
    }

    fn advance(&self, steps: u64) {
        self.bar.inc(steps);
    }
}
