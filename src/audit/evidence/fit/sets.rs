//! An ontology's candidates with their signals, and which of them are known to be duplicates.

use std::path::{Path, PathBuf};

use crate::audit::context::Context;
use crate::audit::evidence::Judge;
use crate::audit::evidence::signal::{About, Reason, Reasons, Signal};
use crate::audit::evidence::weights::{Weights, score};
use crate::audit::search::Search;
use crate::audit::settings::{DEFAULT_PAIR_BUDGET, Settings};
use crate::concept::{NameId, Pair};
use crate::error::{Error, Result};
use crate::load;

pub(super) struct Set {
    pub name: String,
    /// Whether every known pair has its two classes in different files. Pairs within one file are then left out.
    pub is_alignment: bool,
    /// How many pairs are known, candidates or not.
    pub duplicates: usize,
    pub rows: Vec<Row>,
}

pub(super) struct Row {
    pub pair: Pair,
    pub is_duplicate: bool,
    pub signals: Vec<(Signal, f32)>,
}

impl Row {
    pub fn reasons(&self) -> Reasons<'static> {
        Reasons(self.signals.iter().map(|&(signal, value)| Reason { signal, value, about: About::Nothing }).collect())
    }
}

fn entries(folder: &Path) -> Result<Vec<PathBuf>> {
    let paths = std::fs::read_dir(folder).and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect());
    paths.map(|paths: Vec<PathBuf>| crate::concept::sorted(paths)).map_err(|error| Error::io(folder, &error))
}

pub(super) fn read_all(folders: &[PathBuf], ontology: Option<&Path>) -> Result<Vec<Set>> {
    let mut sets = Vec::new();
    for folder in folders {
        for set in entries(folder)?.iter().filter(|set| set.is_dir()) {
            sets.push(Set::read(set, ontology)?);
        }
    }
    Ok(sets)
}

impl Set {
    fn read(folder: &Path, ontology: Option<&Path>) -> Result<Self> {
        let mut files = entries(folder)?;
        files.retain(|file| file.extension().is_some_and(|ending| ending != "txt" && ending != "tsv"));
        if files.is_empty() {
            let missing = || Error::new("it holds no ontology; give one with --ontology").in_file(folder.display());
            files.push(ontology.ok_or_else(missing)?.to_owned());
        }
        let terminology = load::read(&files, &load::Options::default())?.into_terminology();
        let table = folder.join("pairs.tsv");
        let table = std::fs::read_to_string(&table).map_err(|error| Error::io(&table, &error))?;
        let pair_in = |line: &str| {
            let mut names = line.split('\t').map(|iri| terminology.names.find(iri));
            Some(Pair::new(names.next()??, names.next()??))
        };
        let known: crate::concept::Set<Pair> = table.lines().skip(1).filter_map(pair_in).collect();
        let crosses = |pair: &Pair| terminology.homes[pair.0.index()] != terminology.homes[pair.1.index()];
        let is_alignment = known.iter().all(crosses);

        let settings = Settings { limit: Some(1), pair_budget: DEFAULT_PAIR_BUDGET, ..Settings::default() };
        let context = Context::new(&terminology, &settings, &())?;
        let Search { candidates, tallies, pool, .. } = Search::run(&context, &settings, &|_| true, &());
        let mut judge = Judge::new(&context, &tallies, &pool.supports, true);
        let rows =
            candidates.iter().filter(|candidate| !is_alignment || crosses(&candidate.pair)).map(|candidate| Row {
                pair: candidate.pair,
                is_duplicate: known.contains(&candidate.pair),
                signals: judge.reasons(candidate).0.iter().map(|reason| (reason.signal, reason.value)).collect(),
            });
        let name = folder.file_name().unwrap_or_default().to_string_lossy().into_owned();
        Ok(Self { name, is_alignment, duplicates: table.lines().skip(1).count(), rows: rows.collect() })
    }

    /// Two versions of one ontology are left out together.
    pub fn ontology(&self) -> &str {
        self.name.split('-').next().unwrap_or_default()
    }

    pub fn ranked(&self, weights: &Weights) -> Vec<&Row> {
        let scored = self.rows.iter().map(|row| {
            let reasons = row.reasons();
            (score(weights.chance(&reasons), &reasons), row)
        });
        let mut scored: Vec<(f64, &Row)> = scored.collect();
        scored.sort_by(|a, b| b.0.total_cmp(&a.0));
        scored.into_iter().map(|entry| entry.1).collect()
    }

    /// With one partner for each class, at the best cut.
    pub fn best_f1(&self, ranked: &[&Row]) -> f64 {
        let (mut taken, mut hits, mut best) = (crate::concept::Set::<NameId>::default(), 0, 0.0);
        for row in ranked {
            if !taken.contains(&row.pair.0) && !taken.contains(&row.pair.1) {
                taken.extend([row.pair.0, row.pair.1]);
                hits += usize::from(row.is_duplicate);
                best = f64::max(best, 2.0 * hits as f64 / (taken.len() / 2 + self.duplicates) as f64);
            }
        }
        best
    }
}
