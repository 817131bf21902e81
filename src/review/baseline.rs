//! Reads an earlier report.

use std::path::Path;

use serde::Deserialize;

use super::spreadsheet::Table;
use crate::audit::{Baseline, KnownPair, Snapshot, pair_id};
use crate::concept::Set;
use crate::error::{Error, Result};
use crate::text_file;

/// The version of the JSON that reports are written in, and the newest that is read as a baseline.
pub(crate) const FORMAT_VERSION: u64 = 1;

/// Reads a `findings.json`, or a `findings.csv` as any spreadsheet may have saved it.
pub(crate) fn read(path: &Path) -> Result<Baseline> {
    parse(&text_file::read(path)?).map_err(|error| error.in_file(path.display()))
}

pub(crate) fn parse(text: &str) -> Result<Baseline> {
    let mut baseline = if text.trim_start().starts_with('{') { from_json(text) } else { from_csv(text) }?;
    let mut seen = Set::default();
    baseline.pairs.iter_mut().for_each(|pair| pair.id = pair_id(&pair.class_a, &pair.class_b));
    baseline.pairs.retain(|pair| seen.insert(pair.id.clone()));
    Ok(baseline)
}

fn from_json(text: &str) -> Result<Baseline> {
    #[derive(Deserialize)]
    struct Version {
        format_version: u64,
    }
    #[derive(Deserialize)]
    struct Listed {
        #[serde(flatten)]
        pair: KnownPair,
        score: Option<f64>,
    }
    #[derive(Default, Deserialize)]
    #[serde(default)]
    struct Counts {
        classes: Option<usize>,
        findings: usize,
        findings_beyond_limit: usize,
    }
    #[derive(Deserialize)]
    struct Empty {
        class: String,
    }
    #[derive(Deserialize)]
    struct Stored {
        findings: Vec<Listed>,
        #[serde(default)]
        summary: Counts,
        snapshot: Option<Snapshot>,
        #[serde(default)]
        unsatisfiable: Vec<Empty>,
    }
    let malformed = |error| Error::new(format!("this is not a findings.json: {error}"));
    let version = serde_json::from_str::<Version>(text).map_err(malformed)?.format_version;
    if version > FORMAT_VERSION {
        return Err(Error::new(format!("it has format version {version}, which needs a newer owltwin")));
    }
    let Stored { findings, summary, snapshot, unsatisfiable } = serde_json::from_str(text).map_err(malformed)?;
    let last = findings.iter().filter_map(|finding| finding.score).reduce(f64::min);
    Ok(Baseline {
        snapshot,
        unsatisfiable: unsatisfiable.into_iter().map(|empty| empty.class).collect(),
        last_score: last,
        is_cut: Some(summary.findings_beyond_limit > 0),
        // Where findings were taken out by hand, the counts describe another list.
        classes: summary.classes.filter(|_| summary.findings == findings.len()),
        pairs: findings.into_iter().map(|finding| finding.pair).collect(),
    })
}

fn from_csv(text: &str) -> Result<Baseline> {
    let table = Table::read(text, |header| {
        ["class_a", "class_b"].iter().all(|column| header.iter().any(|name| name == column))
    })?;
    let table = table.ok_or_else(|| {
        Error::new("this is neither a findings.json nor a findings.csv with the columns class_a and class_b")
    })?;
    let pairs = table.rows().map(|row| {
        let [id, class_a, class_b, label_a, label_b] =
            ["id", "class_a", "class_b", "label_a", "label_b"].map(|column| row.get(column).to_owned());
        KnownPair { id, class_a, class_b, label_a, label_b }
    });
    let pairs: Vec<KnownPair> = pairs.filter(|pair| !pair.class_a.is_empty() && !pair.class_b.is_empty()).collect();
    let last = table.rows().filter_map(|row| row.get("score").replace(',', ".").parse().ok()).reduce(f64::min);
    Ok(Baseline { pairs, last_score: last, ..Baseline::default() })
}
