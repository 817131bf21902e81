//! The suggested renamings: each with a score and evidence of its own, best first.

use indexmap::IndexMap;
use rayon::prelude::*;
use rustc_hash::FxBuildHasher;

use super::ranking::{Ranked, Ranking};
use crate::audit::context::Context;
use crate::audit::context::entity::entity_of;
use crate::audit::evidence::breakage::{self, substituting};
use crate::audit::evidence::{About, FITTED, Signal, Supports, score, sentences_of_entry};
use crate::audit::outcome::describe;
use crate::audit::outcome::finding::{Check, Finding, FindingKind, Renaming};
use crate::audit::outcome::report::rounded;
use crate::audit::pair::{Entry, renaming};
use crate::audit::settings::Settings;
use crate::concept::{NameId, Pair, Store, sorted};
use crate::reason::{Effect, Effects};
use crate::terminology::Labels;

/// How many of the pairs that a renaming brings together it names.
const EXAMPLES: usize = 3;

/// A renaming is one row in either direction.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Key {
    Names(Pair),
    Expression(Entry),
}

struct Row {
    entry: Entry,
    /// Those whose axioms it brings together, the most telling first. Some stand twice.
    pairs: Vec<Pair>,
    /// The ids of the reported findings whose substitution has it.
    findings: Vec<String>,
    /// Whether a pair unifies through it under the designated variables.
    is_asked_for: bool,
    /// Whether it may be suggested: see [`Judge::allows`](crate::audit::evidence::Judge::allows).
    is_allowed: bool,
    score: f64,
}

#[derive(Default)]
struct Rows(IndexMap<Key, Row, FxBuildHasher>);

impl Rows {
    fn of(&mut self, entry: &Entry) -> &mut Row {
        let key = entry
            .1
            .as_name()
            .map_or_else(|| Key::Expression(entry.clone()), |value| Key::Names(Pair::new(entry.0, value)));
        let (pairs, findings) = Default::default();
        self.0.entry(key).or_insert_with(|| Row {
            entry: entry.clone(),
            pairs,
            findings,
            is_asked_for: false,
            is_allowed: false,
            score: 0.0,
        })
    }
}

pub(super) struct Sheet<'s> {
    pub context: &'s Context<'s>,
    pub settings: &'s Settings,
    pub ranking: &'s Ranking<'s>,
    pub supports: &'s Supports,
    pub wanted: &'s dyn Fn(NameId) -> bool,
}

impl Sheet<'_> {
    /// The rows of `renamings.csv`, and then the other entries of the reported substitutions.
    ///
    /// `findings` are the `chosen` ones in words, and `ranked` has those beyond the limit too.
    pub fn renamings(&self, findings: &[Finding], chosen: &[Ranked<'_>], ranked: &[Ranked<'_>]) -> Vec<Renaming> {
        let mut rows: Vec<Row> = self.gather(findings, chosen, ranked).0.into_values().collect();
        let ranking = self.ranking;
        rows.par_chunks_mut(256).for_each(|rows| {
            let mut judge = ranking.judge();
            for row in rows {
                let reasons = judge.of_entry(&row.entry);
                (row.score, row.is_allowed) = (score(FITTED.chance(&reasons), &reasons), judge.allows(&row.entry));
            }
        });
        rows.retain(|row| !row.findings.is_empty() || self.is_in_sheet(row));
        rows.sort_by(|a, b| b.score.total_cmp(&a.score).then(a.entry.0.cmp(&b.entry.0)).then(a.pairs.cmp(&b.pairs)));
        rows.sort_by_key(|row| !self.is_in_sheet(row));
        let store = &mut Store::over(self.context.store());
        let changes: Vec<_> = rows.iter().map(|row| substituting(store, std::slice::from_ref(&row.entry))).collect();
        // The rows of the sheet have an allowance of their own. The others share that of their findings.
        let (listed, others) = changes.split_at(rows.iter().filter(|row| self.is_in_sheet(row)).count());
        let mut effects = Vec::new();
        if !listed.is_empty() {
            effects = Effects::new(self.context.terminology, &self.context.background, false).of(store, listed);
        }
        effects.extend(self.ranking.breakage().effects_of(store, others));
        Effect::count_caps(&effects, &self.context.caps);
        let mut renamings: Vec<Renaming> =
            rows.into_iter().zip(&effects).map(|(row, effect)| self.worded(store, row, effect)).collect();
        renamings.retain(|renaming| renaming.in_sheet || !renaming.findings.is_empty());
        renamings.sort_by(|a, b| b.in_sheet.cmp(&a.in_sheet).then(b.score.total_cmp(&a.score)));
        renamings
    }

    fn gather(&self, findings: &[Finding], chosen: &[Ranked<'_>], ranked: &[Ranked<'_>]) -> Rows {
        let (context, mut rows) = (self.context, Rows::default());
        for (finding, reported) in findings.iter().zip(chosen) {
            for entry in reported.entries() {
                let row = rows.of(entry);
                row.findings.push(finding.id.clone());
                row.is_asked_for |= reported.checks.contains(Check::Unifies);
            }
        }
        if self.settings.selection.only.is_empty() {
            let renamings = self.supports.renamings.iter().map(|(&names, support)| (renaming(context, names), support));
            let expansions = self.supports.expansions.iter().map(|(entry, support)| (entry.clone(), support));
            for (entry, support) in renamings.chain(expansions).filter(|pooled| context.may_replace(pooled.0.0)) {
                let sides = support.goals.iter().flat_map(|goal| [goal.0, goal.1]);
                let is_taken = self.settings.selection.takes(entity_of(context.terminology, Pair(entry.0, entry.0)));
                if is_taken && sides.chain([entry.0]).chain(entry.1.as_name()).any(self.wanted) {
                    rows.of(&entry).pairs.extend(&support.goals);
                }
            }
        }
        let reported: Vec<Entry> = chosen.iter().flat_map(Ranked::entries).cloned().collect();
        let reported: crate::concept::Set<Entry> = reported.into_iter().collect();
        for finding in ranked {
            for entry in finding.entries().iter().filter(|&entry| reported.contains(entry)) {
                rows.of(entry).pairs.push(finding.candidate.pair);
            }
        }
        rows
    }

    fn is_in_sheet(&self, row: &Row) -> bool {
        row.is_asked_for || (row.is_allowed && rounded(row.score) >= self.settings.selection.renamings_from)
    }

    fn worded(&self, store: &mut Store<'_>, mut row: Row, effect: &Effect) -> Renaming {
        let (context, terminology, entry) = (self.context, self.context.terminology, &row.entry);
        let mut reasons = self.ranking.judge().of_entry(entry);
        if effect.breaks() && !reasons.has(Signal::Disjoint) {
            reasons.note(Signal::Breaks, About::Nothing);
            row.score = score(FITTED.chance(&reasons), &reasons);
        }
        let mut evidence = sentences_of_entry(context, entry, &reasons);
        if row.is_asked_for {
            evidence.insert(0, "It makes a pair equivalent under the designated variables".into());
        }
        evidence.extend(breakage::warning(context, effect, &[entry.0]));
        let change = substituting(store, std::slice::from_ref(entry));
        let labels =
            Labels::distinct(terminology, store, change.classes.as_flattened(), change.properties.as_flattened());
        let mut examples: Vec<String> = Vec::new();
        for pair in row.pairs.iter().take(2 * EXAMPLES) {
            let example = format!("{} / {}", terminology.label(pair.0), terminology.label(pair.1));
            if examples.len() < EXAMPLES && !examples.contains(&example) {
                examples.push(example);
            }
        }
        Renaming {
            replacement: describe::replacement(terminology, store, &labels, entry),
            value_iri: entry.1.as_name().map(|value| terminology.iri(value).into()),
            score: rounded(row.score),
            kind: if entry.1.as_name().is_some() { FindingKind::Renaming } else { FindingKind::Expansion },
            in_sheet: self.is_in_sheet(&row),
            pairs: sorted(&row.pairs).len(),
            findings: row.findings,
            examples,
            evidence,
            empties: effect.emptied.iter().map(|&class| terminology.iri(class).into()).collect(),
        }
    }
}
