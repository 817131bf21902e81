//! Picks the findings to report, and sets them against decisions and the baseline.

use rayon::prelude::*;

use super::context::Context;
use super::rank::{Candidate, Groups, Judge, Signal, chance, score};
use super::search::{self, Search};
use super::{FindingKind, KnownPair, Renaming, Report, Settings, describe, pair_id};
use crate::concept::{Map, NameId, Pair, Set, Store};
use crate::lexicon::{Strength, Variation};
use crate::terminology::Labels;

/// Without a shared text or a proof, a pair is reported from this score on.
const LEAST_SCORE_FOR_SIMILAR_LABELS: f64 = 0.025;

/// Whether a candidate is a finding. With designated variables, every proof is one.
pub(super) fn is_finding(context: &Context<'_>, candidate: &Candidate, signals: &[Signal<'_>]) -> bool {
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
        Some(proof) if context.designated || proof.entries.is_empty() => true,
        Some(proof) => (proof.entries.len() == 1 && proof.shared > 0) || supported(),
        None => supported(),
    }
}

pub(super) fn fill(
    report: &mut Report,
    context: &Context<'_>,
    settings: &Settings,
    search: &Search,
    wanted: &dyn Fn(NameId) -> bool,
) {
    let groups = Groups::new(&search.candidates);
    let judge = Judge { context, groups: &groups, imports_last: settings.imports_last };
    let scratch = || Store::over(context.store());
    let scored = search.candidates.par_iter().map_init(scratch, |store, candidate| {
        store.clear();
        let signals = judge.signals(store, candidate);
        is_finding(context, candidate, &signals).then(|| (score(&signals), candidate))
    });
    let mut ranked: Vec<(f64, &Candidate)> = scored.flatten().collect();
    let standing: Vec<Pair> = ranked.iter().map(|entry| entry.1.pair).collect();
    ranked.retain(|entry| entry.0 >= settings.min_score);
    ranked.par_sort_by(|a, b| b.0.total_cmp(&a.0));

    let mut chosen = Vec::new();
    let (mut store, mut seen) = (scratch(), 0);
    for &(score, candidate) in &ranked {
        if settings.limit.is_some_and(|limit| chosen.len() >= limit) {
            break;
        }
        seen += 1;
        if !is_hidden(context, settings, &mut store, candidate) {
            chosen.push((score, candidate));
        }
    }
    let worded = chosen.par_iter().map_init(scratch, |store, &(score, candidate)| {
        describe::finding(context, candidate, &judge.signals(store, candidate), score)
    });
    report.findings = worded.collect();
    report.renamings = renamings(report, &chosen, &ranked);
    if let Some(baseline) = &settings.baseline {
        let known: Set<&str> = baseline.iter().map(|pair| pair.id.as_str()).collect();
        report
            .findings
            .iter_mut()
            .filter(|finding| known.contains(finding.id.as_str()))
            .for_each(|finding| finding.status = "known");
        report.resolved =
            baseline.iter().filter(|pair| is_resolved(&judge, settings, &standing, pair, wanted)).cloned().collect();
        report.has_baseline = true;
    }
    let (summary, findings) = (&mut report.summary, &report.findings);
    summary.findings = findings.len();
    summary.new_findings = findings.iter().filter(|finding| finding.status == "new").count();
    summary.resolved_findings = report.resolved.len();
    summary.hidden_by_decisions = seen - findings.len();
    summary.findings_beyond_limit = standing.len() - seen;
    summary.findings_by_kind = FindingKind::ALL
        .map(|kind| (kind.word(), findings.iter().filter(|finding| finding.kind == kind).count()))
        .into();
}

fn is_hidden(context: &Context<'_>, settings: &Settings, store: &mut Store<'_>, candidate: &Candidate) -> bool {
    let (terminology, hidden) = (context.terminology, &settings.hidden);
    let rejected =
        |entry| hidden.contains(&describe::replacement(terminology, store, &Labels::plain(terminology), entry).id);
    !hidden.is_empty()
        && (hidden.contains(&pair_id(terminology.iri(candidate.pair.0), terminology.iri(candidate.pair.1)))
            || candidate.entries().iter().any(rejected))
}

/// A pair is resolved when the ontology no longer gives it. One that was only not looked at is tested now.
fn is_resolved(
    judge: &Judge<'_>,
    settings: &Settings,
    standing: &[Pair],
    known: &KnownPair,
    wanted: &dyn Fn(NameId) -> bool,
) -> bool {
    let (context, terminology) = (judge.context, judge.context.terminology);
    let live = |iri: &str| terminology.names.find(iri).filter(|&class| terminology.is_live_class(class));
    let Some(pair) = live(&known.class_a).zip(live(&known.class_b)).map(|(one, other)| Pair::new(one, other)) else {
        return true;
    };
    if settings.hidden.contains(&known.id)
        || !(wanted(pair.0) || wanted(pair.1))
        || standing.binary_search(&pair).is_ok()
    {
        return false;
    }
    if context.told_equivalent(pair.0, pair.1) {
        return true;
    }
    let retest = search::test(context, settings.pair_budget, [pair].into_iter(), true, &());
    let holds = |candidate: &Candidate| {
        is_finding(context, candidate, &judge.signals(&mut Store::over(context.store()), candidate))
    };
    retest.undecided.is_empty() && !retest.candidates.iter().any(holds)
}

fn renamings(report: &Report, chosen: &[(f64, &Candidate)], ranked: &[(f64, &Candidate)]) -> Vec<Renaming> {
    let (mut renamings, mut by_id, mut by_entry) = (Vec::<Renaming>::new(), Map::default(), Map::default());
    for (finding, (_, candidate)) in report.findings.iter().zip(chosen) {
        for (replacement, entry) in finding.substitution.iter().zip(candidate.entries()) {
            let place = *by_id.entry(&replacement.id).or_insert_with(|| {
                let kind = if entry.1.as_name().is_some() { FindingKind::Renaming } else { FindingKind::Expansion };
                renamings.push(Renaming {
                    replacement: replacement.clone(),
                    score: finding.score,
                    kind,
                    pairs: 0,
                    findings: Vec::new(),
                    examples: Vec::new(),
                });
                renamings.len() - 1
            });
            by_entry.insert(entry, place);
            let renaming = &mut renamings[place];
            renaming.findings.push(finding.id.clone());
            renaming
                .examples
                .extend((renaming.examples.len() < 3).then(|| format!("{} / {}", finding.label_a, finding.label_b)));
        }
    }
    ranked
        .iter()
        .flat_map(|entry| entry.1.entries())
        .filter_map(|entry| by_entry.get(entry))
        .for_each(|&place| renamings[place].pairs += 1);
    renamings
}
