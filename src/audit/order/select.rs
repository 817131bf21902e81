//! Picks the findings to report, and sets them against decisions and the baseline.

use super::novelty::Novelty;
use super::ranking::{Ranked, Ranking};
use super::sheet::Sheet;
use crate::audit::context::Context;
use crate::audit::context::entity::{entity_of, sort_of};
use crate::audit::evidence::is_likely_but_imported;
use crate::audit::outcome::card;
use crate::audit::outcome::finding::{Check, FindingKind, Status, WORTH_A_LOOK, pair_id};
use crate::audit::outcome::fingerprint::Fingerprints;
use crate::audit::outcome::report::{KnownPair, Report, Summary, matters, rounded};
use crate::audit::outcome::snapshot::{Snapshot, Standing};
use crate::audit::pair::Candidate;
use crate::audit::pair::alternatives::is_rejected;
use crate::audit::pair::batch;
use crate::audit::search::Search;
use crate::audit::settings::Settings;
use crate::concept::{NameId, Pair, Set, sorted};
use crate::terminology::Origin;

/// Of the classes that a finding would empty, the reports name this many.
const EMPTIED_WITH_CARDS: usize = 3;

pub(in crate::audit) fn fill(
    report: &mut Report,
    context: &Context<'_>,
    settings: &Settings,
    search: &Search,
    wanted: &dyn Fn(NameId) -> bool,
) {
    let terminology = context.terminology;
    let ranking = Ranking::new(context, settings, search);
    let (ranked, prints) = rayon::join(|| ranking.best_first(), || Fingerprints::new(terminology, &settings.assumed));
    let novelty =
        settings.baseline.as_ref().map(|baseline| Novelty::new(terminology, &prints, baseline, settings.limit));
    let chosen = choose(context, settings, novelty.as_ref(), &ranked, &mut report.summary);
    let standing =
        |entry: &Ranked<'_>| Standing { pair: entry.candidate.pair, score: entry.score, checks: entry.checks };
    let standing: Vec<Standing> = ranked.iter().map(standing).collect();
    ((report.findings, report.families), report.snapshot) =
        rayon::join(|| ranking.describe(&chosen), || Snapshot::new(terminology, &prints, &standing));
    let sheet = Sheet { context, settings, ranking: &ranking, supports: &search.pool.supports, wanted };
    report.renamings = sheet.renamings(&report.findings, &chosen, &ranked);
    report.selected.clone_from(&settings.selection.only);
    report.matters_from = settings.selection.matters_from;

    let sides = report.findings.iter().flat_map(|finding| {
        [&finding.class_a, &finding.class_b].into_iter().chain(finding.empties.iter().take(EMPTIED_WITH_CARDS))
    });
    let renamed = report.renamings.iter().flat_map(|renaming| {
        let names = [&renaming.replacement.name].into_iter().chain(&renaming.value_iri);
        names.chain(renaming.empties.iter().take(EMPTIED_WITH_CARDS))
    });
    let names = sides
        .chain(renamed)
        .chain(report.unsatisfiable.iter().flat_map(|empty| empty.because_of.iter().chain([&empty.class])));
    report.entities = card::cards(terminology, &prints, names.map(String::as_str));
    if let Some((novelty, baseline)) = novelty.zip(settings.baseline.as_ref()) {
        let id = |entry: &Ranked<'_>| KnownPair::new(terminology, entry.candidate.pair).id;
        let known: Set<String> = chosen.iter().filter(|entry| !novelty.is_new(entry)).map(id).collect();
        for finding in report.findings.iter_mut().filter(|finding| known.contains(&finding.id)) {
            finding.status = Status::Known;
        }
        for empty in &mut report.unsatisfiable {
            empty.is_new = novelty.is_newly_unsatisfiable(&empty.class);
        }
        for (iri, card) in &mut report.entities {
            card.changed = terminology.names.find(iri).and_then(|name| novelty.has_changed(name));
        }
        let standing = sorted(standing.iter().map(|entry| entry.pair));
        let is_in_question = |pair: Pair| {
            (wanted(pair.0) || wanted(pair.1))
                && (novelty.may_be_resolved(pair) || context.told_equivalent(pair.0, pair.1))
        };
        let resolved = |pair: &&KnownPair| is_resolved(context, &ranking, settings, &standing, pair, &is_in_question);
        report.resolved = baseline.pairs.iter().filter(resolved).cloned().collect();
        report.has_baseline = true;
    }
    let (summary, findings) = (&mut report.summary, &report.findings);
    summary.findings = findings.len();
    summary.new_findings = findings.iter().filter(|finding| finding.status == Status::New).count();
    summary.resolved_findings = report.resolved.len();
    summary.findings_by_kind = FindingKind::ALL
        .map(|kind| (kind.word(), findings.iter().filter(|finding| finding.kind == kind).count()))
        .into();
}

/// The findings to report, best first. The summary gets the counts that cover the others too.
fn choose<'c>(
    context: &Context<'_>,
    settings: &Settings,
    novelty: Option<&Novelty<'_>>,
    ranked: &[Ranked<'c>],
    summary: &mut Summary,
) -> Vec<Ranked<'c>> {
    let (selection, mut chosen) = (&settings.selection, Vec::new());
    summary.findings_by_check = Check::ALL.map(|check| (check.word(), 0)).into();
    for entry in ranked {
        let meets = |checks: &[Check]| checks.iter().any(|&check| entry.checks.contains(check));
        let (is_selected, is_required) = (meets(&selection.only), meets(&selection.always));
        let is_other_entity = !selection.takes(entity_of(context.terminology, entry.candidate.pair));
        if is_other_entity || (!selection.only.is_empty() && !is_selected && !is_required) {
            continue;
        }
        let (pair, is_always_shown) = (entry.candidate.pair, entry.checks.iter().any(Check::is_always_shown));
        let is_imported = [pair.0, pair.1].iter().all(|name| context.origins[name.index()] != Origin::Own);
        let is_telling_news = || {
            matters(entry.score, selection.matters_from, entry.checks.iter(), is_imported)
                && novelty.is_some_and(|novelty| novelty.is_new(entry))
        };
        let has_room = || {
            settings.limit.is_none_or(|limit| chosen.len() < limit)
                || (selection.limit_gives_way && (is_selected || is_always_shown))
                || ((selection.limit_gives_way || selection.always_new) && is_telling_news())
        };
        let is_listed = is_required || ((is_selected || rounded(entry.score) >= settings.min_score) && has_room());
        let is_likely = is_always_shown || rounded(entry.score) >= WORTH_A_LOOK;
        // Most findings are weak, far beyond the limit, and not worth the lookup.
        let is_counted = is_listed || is_likely || !entry.checks.is_empty();
        if is_counted && is_hidden(context, settings, entry.candidate) {
            summary.hidden_by_decisions += 1;
            continue;
        }
        if is_listed {
            chosen.push(*entry);
        } else {
            summary.findings_beyond_limit += 1;
        }
        summary.likely_findings += usize::from(is_likely);
        summary.imported_findings += usize::from(is_imported && settings.imports_last);
        if is_likely_but_imported(entry.score) {
            let prefix = context.terminology.short_name(context.terminology.iri(pair.0));
            *summary
                .likely_imported_findings
                .entry(prefix.split(':').next().unwrap_or_default().into())
                .or_default() += 1;
        }
        for check in entry.checks.iter() {
            *summary.findings_by_check.entry(check.word()).or_default() += 1;
        }
    }
    chosen
}

/// A rejected replacement hides the pairs whose axioms need it, whether or not their findings would have it.
fn is_hidden(context: &Context<'_>, settings: &Settings, candidate: &Candidate) -> bool {
    let (terminology, hidden) = (context.terminology, &settings.hidden);
    !hidden.is_empty()
        && (hidden.contains(&pair_id(terminology.iri(candidate.pair.0), terminology.iri(candidate.pair.1)))
            || candidate.entries().iter().any(|entry| is_rejected(context, settings, entry)))
}

/// A pair is resolved when the ontology no longer gives it. One that was only not looked at is tested now.
fn is_resolved(
    context: &Context<'_>,
    ranking: &Ranking<'_>,
    settings: &Settings,
    standing: &[Pair],
    known: &KnownPair,
    is_in_question: &dyn Fn(Pair) -> bool,
) -> bool {
    let terminology = context.terminology;
    let find = |iri: &str| terminology.names.find(iri);
    let is_live = |pair: &Pair| {
        [pair.0, pair.1].iter().all(|&name| sort_of(terminology, name).is_some()) || context.clues.of(*pair).is_some()
    };
    let Some(pair) =
        find(&known.class_a).zip(find(&known.class_b)).map(|(one, other)| Pair::new(one, other)).filter(is_live)
    else {
        return true;
    };
    if settings.hidden.contains(&known.id) || standing.binary_search(&pair).is_ok() || !is_in_question(pair) {
        return false;
    }
    if context.told_equivalent(pair.0, pair.1) {
        return true;
    }
    let retest = batch::test(context, settings.pair_budget, [pair].into_iter(), true, &());
    retest.undecided.is_empty() && !retest.candidates.iter().any(|candidate| ranking.is_finding(candidate))
}
