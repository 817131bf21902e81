//! Times whole processes, and reads their peak memory from GNU time.

use std::process::{Command, Stdio};
use std::time::Instant;

pub struct Run {
    pub seconds: f64,
    pub megabytes: f64,
    pub stderr: String,
}

/// The run with the median time.
pub fn median(command: &[&str], runs: usize) -> Run {
    let once = |_| {
        let start = Instant::now();
        let output = Command::new("/usr/bin/time").args(["-f", "%M"]).args(command).stdout(Stdio::null()).output();
        let (output, seconds) = (output.expect("GNU time is needed at /usr/bin/time"), start.elapsed().as_secs_f64());
        let stderr = String::from_utf8_lossy(&output.stderr).into_owned();
        assert!(output.status.success(), "{command:?} failed: {stderr}");
        let kilobytes: f64 = stderr.lines().last().and_then(|line| line.parse().ok()).expect("a peak memory");
        Run { seconds, megabytes: kilobytes / 1024.0, stderr }
    };
    let mut all: Vec<Run> = (0..runs).map(once).collect();
    all.sort_by(|a, b| a.seconds.total_cmp(&b.seconds));
    all.swap_remove(runs / 2)
}

impl Run {
    /// One stage's seconds, from the output of `--timings`.
    pub fn stage(&self, name: &str) -> f64 {
        let time = self.stderr.lines().find_map(|line| line.strip_prefix("time: ")?.strip_prefix(name));
        time.and_then(|time| time.trim_end_matches('s').trim().parse().ok()).expect("the stage's time")
    }
}

impl std::fmt::Display for Run {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(out, "{:.2} s, {:.0} MB", self.seconds, self.megabytes)
    }
}
