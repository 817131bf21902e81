//! The pairs of an earlier report.

use std::path::Path;

use serde::Deserialize;

use super::spreadsheet::Table;
use crate::audit::{KnownPair, pair_id};
use crate::concept::Set;
use crate::error::{Error, Result};
use crate::text_file;

/// The version of the JSON that reports are written in, and the newest that is read as a baseline.
pub(crate) const FORMAT_VERSION: u64 = 1;

/// Reads a `findings.json`, or a `findings.csv` as any spreadsheet may have saved it.
pub(crate) fn read(path: &Path) -> Result<Vec<KnownPair>> {
    parse(&text_file::read(path)?).map_err(|error| error.in_file(path.display()))
}

pub(crate) fn parse(text: &str) -> Result<Vec<KnownPair>> {
    let mut pairs = if text.trim_start().starts_with('{') { from_json(text) } else { from_csv(text) }?;
    let mut seen = Set::default();
    pairs.iter_mut().for_each(|pair| pair.id = pair_id(&pair.class_a, &pair.class_b));
    pairs.retain(|pair| seen.insert(pair.id.clone()));
    Ok(pairs)
}

fn from_json(text: &str) -> Result<Vec<KnownPair>> {
    #[derive(Deserialize)]
    struct Version {
        format_version: u64,
    }
    #[derive(Deserialize)]
    struct Stored {
        findings: Vec<KnownPair>,
    }
    let malformed = |error| Error::new(format!("this is not a findings.json: {error}"));
    match serde_json::from_str::<Version>(text).map_err(malformed)?.format_version {
        ..=FORMAT_VERSION => Ok(serde_json::from_str::<Stored>(text).map_err(malformed)?.findings),
        version => Err(Error::new(format!("it has format version {version}, which needs a newer owltwin"))),
    }
}

fn from_csv(text: &str) -> Result<Vec<KnownPair>> {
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
    Ok(pairs.filter(|pair| !pair.class_a.is_empty() && !pair.class_b.is_empty()).collect())
}
