//! What each signal is worth, in log-odds. `examples/fit.rs` writes `weights.txt`.

use std::sync::LazyLock;

use super::signal::{Reason, Reasons, SHAPES, Signal};
use crate::audit::outcome::finding::WORTH_A_LOOK;

/// The log-odds of a pair for which nothing speaks.
pub(in crate::audit) const PRIOR: f32 = -5.0;
/// Pairs of two imported classes score below this, and all others from it upwards.
const IMPORTED_CEILING: f64 = 0.01;

/// Per signal, its worth at each of its points.
pub(in crate::audit) struct Weights(pub Vec<Vec<f32>>);

pub(in crate::audit) static FITTED: LazyLock<Weights> = LazyLock::new(|| {
    // So that weights from which an ontology was left out can be tried on it through the command line.
    #[cfg(feature = "fit")]
    if let Some(text) = std::env::var_os("OWLTWIN_WEIGHTS").and_then(|path| std::fs::read_to_string(path).ok()) {
        return Weights::read(&text);
    }
    Weights::read(include_str!("weights.txt"))
});

impl Weights {
    /// Each line has the name of a signal and its worths. A signal that has no line is worth what is assumed.
    pub fn read(text: &str) -> Self {
        let worths = SHAPES.iter().map(|shape| {
            let line = text.lines().find_map(|line| line.strip_prefix(shape.name)?.strip_prefix(' '));
            let stated = line.and_then(|line| line.split(' ').map(|number| number.parse().ok()).collect());
            let assumed = || shape.points.iter().map(|point| point.1).collect();
            stated.filter(|stated: &Vec<f32>| stated.len() == shape.points.len()).unwrap_or_else(assumed)
        });
        Self(worths.collect())
    }

    pub fn worth(&self, signal: Signal, value: f32) -> f32 {
        let (points, worths) = (SHAPES[signal as usize].points, &self.0[signal as usize]);
        match points.iter().position(|point| value < point.0) {
            Some(0) => worths[0],
            Some(next) => {
                let share = (value - points[next - 1].0) / (points[next].0 - points[next - 1].0);
                worths[next - 1] + share * (worths[next] - worths[next - 1])
            }
            None => worths[points.len() - 1],
        }
    }

    /// What one of a pair's reasons adds to its log-odds.
    pub fn part(&self, fault: Option<&Reason<'_>>, reason: &Reason<'_>) -> f32 {
        let worth = self.worth(reason.signal, reason.value);
        match fault.map(|fault| fault.signal) {
            None => worth,
            Some(fault) if fault == reason.signal || reason.signal == Signal::OnlyMentioned => worth,
            // What else speaks for an equivalence only orders it among the others.
            Some(Signal::Equivalent) => 0.1 * worth.max(0.0),
            Some(_) => 0.0,
        }
    }

    /// From 0 to 1, whether or not the classes are imported.
    pub fn chance(&self, reasons: &Reasons<'_>) -> f64 {
        let fault = reasons.fault();
        let odds = PRIOR + reasons.0.iter().map(|reason| self.part(fault, reason)).sum::<f32>();
        1.0 / (1.0 + f64::from(-odds).exp())
    }
}

/// From 0 to 1.
pub(in crate::audit) fn score(chance: f64, reasons: &Reasons<'_>) -> f64 {
    if reasons.has(Signal::BothImported) {
        chance * 0.9 * IMPORTED_CEILING
    } else {
        IMPORTED_CEILING + chance * (1.0 - IMPORTED_CEILING)
    }
}

/// Whether a score is that of a pair that would be worth a look if a side were the user's own.
pub(in crate::audit) fn is_likely_but_imported(score: f64) -> bool {
    (WORTH_A_LOOK * 0.9 * IMPORTED_CEILING..IMPORTED_CEILING).contains(&score)
}

/// Of a score. A pair of two imported classes has less than any other.
pub(in crate::audit) fn odds(score: f64) -> f64 {
    (score - IMPORTED_CEILING) / (1.0001 - score)
}

#[cfg(test)]
mod tests {
    use super::super::signal::Trend;
    use super::*;

    #[test]
    fn the_weights_file_has_a_whole_line_for_each_fitted_signal() {
        let stated = include_str!("weights.txt").lines().map(|line| line.split(' ').collect::<Vec<_>>());
        let stated: Vec<_> = stated.map(|words| (words[0], words.len() - 1)).collect();
        let fitted = SHAPES.iter().filter(|shape| shape.trend != Trend::Set);
        assert_eq!(stated, fitted.map(|shape| (shape.name, shape.points.len())).collect::<Vec<_>>());
    }
}
