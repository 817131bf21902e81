//! Merges as changes to a file's text.
//!
//! A [`Plan`] says which names are retired and what survives. The [`rules`] decide once which statements go, change and
//! come. Each file's syntax turns that into splices, or [`sparql`] prints it as an update. Nothing here writes a file.

mod annotations;
mod check;
mod customs;
mod diff;
mod encoding;
mod files;
#[cfg(any(test, fuzzing))]
mod in_memory;
mod pairs;
mod plan;
mod rename;
mod rules;
mod sparql;
mod survivors;
#[cfg(test)]
mod tests;
mod trial;

use std::path::PathBuf;

pub(crate) use self::check::Objection;
pub(crate) use self::diff::diff;
pub(crate) use self::files::{Edited, Edits, can_edit, edit_files};
#[cfg(any(test, fuzzing))]
pub(crate) use self::in_memory::merge_text;
pub(crate) use self::pairs::named_pairs;
pub(crate) use self::plan::Plan;
pub(crate) use self::sparql::sparql;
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
    Ok(check::objections(plan, &merged, effort))
}
