//! Picks the findings to report, and sets them against decisions and the baseline.

use super::context::Context;
use super::describe;
use super::finding::{FindingKind, Renaming, Status, pair_id};
use super::order::{Ranked, Ranking};
use super::outcome::{KnownPair, Report};
use super::rank::Candidate;
use super::search::{self, Search};
use super::settings::Settings;
use crate::concept::{Map, NameId, Pair, Set, Store, sorted};
use crate::terminology::Labels;

pub(super) fn fill(
    report: &mut Report,
    context: &Context<'_>,
    settings: &Settings,
    search: &Search,
    wanted: &dyn Fn(NameId) -> bool,
) {
    let ranking = Ranking::new(context, settings, &search.candidates);
    let mut ranked = ranking.best_first();
    let standing = sorted(ranked.iter().map(|entry| entry.candidate.pair));
    ranked.retain(|entry| entry.score >= settings.min_score);

    let mut chosen = Vec::new();
    let (mut store, mut seen) = (Store::over(context.store()), 0);
    for &entry in &ranked {
        if settings.limit.is_some_and(|limit| chosen.len() >= limit) {
            break;
        }
        seen += 1;
        if !is_hidden(context, settings, &mut store, entry.candidate) {
            chosen.push(entry);
        }
    }
    (report.findings, report.families) = ranking.describe(&chosen);
    report.renamings = renamings(report, &chosen, &ranked);
    if let Some(baseline) = &settings.baseline {
        let known: Set<&str> = baseline.iter().map(|pair| pair.id.as_str()).collect();
        report
            .findings
            .iter_mut()
            .filter(|finding| known.contains(finding.id.as_str()))
            .for_each(|finding| finding.status = Status::Known);
        report.resolved = baseline
            .iter()
            .filter(|pair| is_resolved(context, &ranking, settings, &standing, pair, wanted))
            .cloned()
            .collect();
        report.has_baseline = true;
    }
    let (summary, findings) = (&mut report.summary, &report.findings);
    summary.findings = findings.len();
    summary.new_findings = findings.iter().filter(|finding| finding.status == Status::New).count();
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
    context: &Context<'_>,
    ranking: &Ranking<'_>,
    settings: &Settings,
    standing: &[Pair],
    known: &KnownPair,
    wanted: &dyn Fn(NameId) -> bool,
) -> bool {
    let terminology = context.terminology;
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
    retest.undecided.is_empty() && !retest.candidates.iter().any(|candidate| ranking.is_finding(candidate))
}

fn renamings(report: &Report, chosen: &[Ranked<'_>], ranked: &[Ranked<'_>]) -> Vec<Renaming> {
    let (mut renamings, mut by_id, mut by_entry) = (Vec::<Renaming>::new(), Map::default(), Map::default());
    for (finding, Ranked { candidate, .. }) in report.findings.iter().zip(chosen) {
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
        .flat_map(|entry| entry.candidate.entries())
        .filter_map(|entry| by_entry.get(entry))
        .for_each(|&place| renamings[place].pairs += 1);
    renamings
}
