//! Merges as changes to a file's text.
//!
//! A [`Plan`] says which names are retired and what survives. The editors for OBO and functional syntax carry it out on
//! decoded text, and [`sparql`] writes it for the other syntaxes. Nothing here writes a file.

mod annotations;
mod check;
mod diff;
mod encoding;
mod files;
mod functional;
#[cfg(any(test, fuzzing))]
mod in_memory;
mod obo;
mod pairs;
mod plan;
mod sparql;
mod survivors;
#[cfg(test)]
mod tests;
mod text;
mod trial;
mod turtle;

use std::path::PathBuf;

pub(crate) use self::check::Objection;
pub(crate) use self::diff::diff;
pub(crate) use self::files::{Edited, Edits, edit_files};
#[cfg(any(test, fuzzing))]
pub(crate) use self::in_memory::merge_text;
pub(crate) use self::pairs::named_pairs;
pub(crate) use self::plan::Plan;
pub(crate) use self::sparql::{sparql, sparql_losses};
pub(crate) use self::survivors::NamedPair;
pub(crate) use self::trial::{Subject, Trial};
use crate::error::Result;
use crate::load;
use crate::reason::Effort;

/// Loads the inputs as the edits leave them, and gives the reasons against the merge.
pub(crate) fn examine(
    plan: &Plan<'_>,
    edits: &Edits,
    inputs: &[PathBuf],
    options: &load::Options,
    effort: Effort,
) -> Result<Vec<Objection>> {
    let replaced = edits.files.iter().map(|file| (file.path.clone(), file.text.clone())).collect();
    let merged = load::read(inputs, &load::Options { replaced, ..options.clone() })?.into_terminology();
    check::check_edit(plan, &merged, !edits.warnings.is_empty())?;
    Ok(check::objections(plan, &merged, effort))
}
