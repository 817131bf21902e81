//! Which candidates are findings, and in what order they stand.

use rayon::prelude::*;

use super::checks::Checks;
use super::context::Context;
use super::describe;
use super::finding::{Family, Finding};
use super::rank::{Candidate, Groups, Judge, Signal, chance, score};
use super::settings::Settings;
use crate::concept::Store;
use crate::lexicon::{Strength, Variation};

/// Without a shared text or a proof, a pair is reported from this score on.
const LEAST_SCORE_FOR_SIMILAR_LABELS: f64 = 0.025;

/// Whether a candidate is a finding. With designated variables, every proof is one.
fn is_finding(context: &Context<'_>, candidate: &Candidate, signals: &[Signal<'_>]) -> bool {
    let shares_text = signals.iter().any(|signal| match signal {
        Signal::Shared(shared) if matches!(shared.strength, Strength::Related | Strength::Qualified) => {
            !context.designated && shared.holders <= 3 && !shared.is_abbreviation()
        }
        Signal::Shared(shared) => {
            shared.variation != Variation::Reversal
                && !matches!(shared.strength, Strength::Scoped | Strength::CrossReference)
        }
        _ => false,
    });
    let supported = || shares_text || (!context.designated && chance(signals) >= LEAST_SCORE_FOR_SIMILAR_LABELS);
    match &candidate.proof {
        _ if !candidate.checks().is_empty() => true,
        Some(proof) if context.designated || proof.entries.is_empty() => true,
        Some(proof) => (proof.entries.len() == 1 && proof.shared > 0) || supported(),
        None => supported(),
    }
}

#[derive(Clone, Copy)]
pub(super) struct Ranked<'c> {
    pub score: f64,
    pub checks: Checks,
    pub candidate: &'c Candidate,
}

/// All candidates of a run. The evidence for one depends on the others.
pub(super) struct Ranking<'r> {
    context: &'r Context<'r>,
    settings: &'r Settings,
    candidates: &'r [Candidate],
    groups: Groups<'r>,
}

impl<'r> Ranking<'r> {
    pub fn new(context: &'r Context<'r>, settings: &'r Settings, candidates: &'r [Candidate]) -> Self {
        Self { context, settings, candidates, groups: Groups::new(candidates) }
    }

    fn judge(&self) -> Judge<'_> {
        Judge { context: self.context, groups: &self.groups, imports_last: self.settings.imports_last }
    }

    /// The candidates that are findings.
    pub fn best_first(&self) -> Vec<Ranked<'r>> {
        let scratch = || Store::over(self.context.store());
        let scored = self.candidates.par_iter().map_init(scratch, |store, candidate| {
            store.clear();
            let signals = self.judge().signals(store, candidate);
            is_finding(self.context, candidate, &signals).then(|| Ranked {
                score: score(&signals),
                checks: candidate.checks(),
                candidate,
            })
        });
        let mut ranked: Vec<Ranked<'r>> = scored.flatten().collect();
        ranked.par_sort_by(|a, b| b.score.total_cmp(&a.score));
        ranked
    }

    pub fn is_finding(&self, candidate: &Candidate) -> bool {
        is_finding(self.context, candidate, &self.judge().signals(&mut Store::over(self.context.store()), candidate))
    }

    pub fn finding(&self, candidate: &Candidate) -> Finding {
        let signals = self.judge().signals(&mut Store::over(self.context.store()), candidate);
        describe::finding(self.context, candidate, &signals, score(&signals))
    }

    /// A finding for each of these, in their order, and their families.
    pub fn describe(&self, chosen: &[Ranked<'_>]) -> (Vec<Finding>, Vec<Family>) {
        let findings: Vec<Finding> = chosen.par_iter().map(|entry| self.finding(entry.candidate)).collect();
        let alone = |finding: &Finding| Family {
            id: finding.id.clone(),
            text: format!("{} / {}", finding.label_a, finding.label_b),
            findings: vec![finding.id.clone()],
        };
        let families = findings.iter().map(alone).collect();
        (findings, families)
    }
}
