//! Logistic regression by coordinate descent, drawn towards the assumed weights and kept to each signal's trend.
//!
//! A signal's curve is its worth at the first point plus one step per further point. Each set has an intercept of its
//! own, since curators differ in how much they merge.

use super::sets::Set;
use crate::audit::evidence::signal::{SHAPES, Shape, Signal, Trend};
use crate::audit::evidence::weights::{PRIOR, Weights};
use crate::concept::mix;

const SWEEPS: usize = 40;
/// How strongly each step is drawn towards what is assumed: about as much as by this many known duplicates.
const PULL: f32 = 8.0;
/// Pairs that are no duplicates and have less than this assumed chance are sampled.
const SAMPLED_BELOW: f64 = 0.1;
const LEAST_SAMPLED: f64 = 0.03;

struct Example {
    is_duplicate: bool,
    weight: f32,
    odds: f32,
}

struct Parameter {
    value: f32,
    assumed: f32,
    /// How strongly it is drawn towards the assumed value.
    pull: f32,
    range: [f32; 2],
    /// The examples that it bears on, and how much.
    column: Vec<(u32, f32)>,
}

fn parameters_of_signals() -> Vec<Vec<Parameter>> {
    let of_shape = |shape: &Shape| {
        let parameter = |place: usize| {
            let assumed = shape.points[place].1 - place.checked_sub(1).map_or(0.0, |before| shape.points[before].1);
            // A curve that starts at nothing does so that a signal may be left out there.
            let is_anchor = place == 0 && assumed == 0.0 && shape.points.len() > 1;
            let range = match (shape.trend, place) {
                _ if is_anchor => [0.0; 2],
                (Trend::Set, _) => [assumed; 2],
                (Trend::Rising | Trend::Falling, 0) => [f32::MIN, f32::MAX],
                (Trend::For | Trend::Rising, _) => [0.0, f32::MAX],
                (Trend::Against | Trend::Falling, _) => [f32::MIN, 0.0],
            };
            Parameter { value: assumed, assumed, pull: PULL, range, column: Vec::new() }
        };
        (0..shape.points.len()).map(parameter).collect()
    };
    SHAPES.iter().map(of_shape).collect()
}

pub(super) fn fit(sets: &[&Set]) -> Weights {
    let (assumed, mut signals) = (Weights::read(""), parameters_of_signals());
    let (mut examples, mut intercepts) = (Vec::new(), Vec::new());
    for set in sets {
        // A set with many times the duplicates of another does not count as many times more.
        let found = set.rows.iter().filter(|row| row.is_duplicate).count();
        let set_weight = (50.0 / found.max(50) as f64).sqrt();
        let mut intercept =
            Parameter { value: 0.0, assumed: 0.0, pull: 0.01, range: [f32::MIN, f32::MAX], column: Vec::new() };
        for row in &set.rows {
            let reasons = row.reasons();
            let kept = if row.is_duplicate {
                1.0
            } else {
                (assumed.chance(&reasons) / SAMPLED_BELOW).clamp(LEAST_SAMPLED, 1.0)
            };
            let lot = mix(row.pair.0.0.into(), row.pair.1.0.into()) as f64 / u64::MAX as f64;
            if lot > kept || reasons.fault().is_some() || reasons.has(Signal::BothImported) {
                continue;
            }
            let number = examples.len() as u32;
            let odds = PRIOR + row.signals.iter().map(|&(signal, value)| assumed.worth(signal, value)).sum::<f32>();
            examples.push(Example { is_duplicate: row.is_duplicate, weight: (set_weight / kept) as f32, odds });
            intercept.column.push((number, 1.0));
            for &(signal, value) in &row.signals {
                let parameters = &mut signals[signal as usize];
                parameters[0].column.push((number, 1.0));
                for (step, parameter) in SHAPES[signal as usize].points.windows(2).zip(&mut parameters[1..]) {
                    if value > step[0].0 {
                        parameter.column.push((number, ((value - step[0].0) / (step[1].0 - step[0].0)).min(1.0)));
                    }
                }
            }
        }
        intercepts.push(intercept);
    }
    for _ in 0..SWEEPS {
        for _ in 0..3 {
            intercepts.iter_mut().for_each(|intercept| intercept.improve(&mut examples));
        }
        signals.iter_mut().flatten().for_each(|parameter| parameter.improve(&mut examples));
    }
    let curve = |parameters: &Vec<Parameter>| {
        let sums = parameters.iter().scan(0.0, |sum, parameter| {
            *sum += parameter.value;
            Some(*sum)
        });
        sums.collect()
    };
    Weights(signals.iter().map(curve).collect())
}

impl Parameter {
    /// One step of Newton's method.
    fn improve(&mut self, examples: &mut [Example]) {
        if self.range[0] == self.range[1] {
            return;
        }
        let (mut slope, mut curvature) = (self.pull * (self.value - self.assumed), self.pull);
        for &(number, share) in &self.column {
            let example = &examples[number as usize];
            let chance = 1.0 / (1.0 + (-example.odds).exp());
            slope += example.weight * share * (chance - f32::from(example.is_duplicate));
            curvature += example.weight * share * share * chance * (1.0 - chance);
        }
        let value = (self.value - (slope / curvature).clamp(-1.0, 1.0)).clamp(self.range[0], self.range[1]);
        for &(number, share) in &self.column {
            examples[number as usize].odds += (value - self.value) * share;
        }
        self.value = value;
    }
}
