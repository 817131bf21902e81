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
mod obo;
mod pairs;
mod plan;
mod sparql;
mod survivors;
mod text;
mod turtle;

use std::path::PathBuf;

pub(crate) use self::check::Objection;
pub(crate) use self::diff::diff;
pub(crate) use self::files::{Edited, Edits, edit_files};
pub(crate) use self::pairs::named_pairs;
pub(crate) use self::plan::Plan;
pub(crate) use self::sparql::{sparql, sparql_losses};
pub(crate) use self::survivors::NamedPair;
use crate::concept::{NameId, with_stack};
use crate::error::Result;
use crate::load;
use crate::review::decisions::Decisions;
use crate::terminology::{Kind, Syntax};

/// Loads the inputs as the edits leave them, and gives the reasons against the merge.
pub(crate) fn examine(
    plan: &Plan<'_>,
    edits: &Edits,
    inputs: &[PathBuf],
    options: &load::Options,
) -> Result<Vec<Objection>> {
    let replaced = edits.files.iter().map(|file| (file.path.clone(), file.text.clone())).collect();
    let merged = load::read(inputs, &load::Options { replaced, ..options.clone() })?.into_terminology();
    check::check_retired(plan, &merged)?;
    Ok(check::objections(plan, &merged))
}

/// Merges within one text, for fuzzing. Each pair of numbers picks the class or property to keep and the one to retire,
/// modulo their count. Text in a syntax that is not edited comes back as it is.
pub(crate) fn merge_text(text: &str, pairs: &[(usize, usize)]) -> Result<String> {
    let terminology = load::read_text("text", text.into())?.into_terminology();
    let is_live =
        |&name: &NameId| terminology.is(name, Kind::CLASS | Kind::PROPERTY) && !terminology.is(name, Kind::DEPRECATED);
    let names: Vec<NameId> = terminology.names.ids().filter(is_live).collect();
    let editable = terminology.sources.iter().find(|source| matches!(source.syntax, Syntax::Obo | Syntax::Functional));
    let Some(source) = editable.filter(|_| !names.is_empty()) else { return Ok(text.into()) };
    let pair = |&(keep, retire): &(usize, usize)| NamedPair {
        keep: names[keep % names.len()],
        retire: names[retire % names.len()],
    };
    let plan = Plan::new(&terminology, &Decisions::default(), &pairs.iter().map(pair).collect::<Vec<_>>())?;
    with_stack(|| Ok(files::edit_texts(&plan, &[(source, text)], &mut Vec::new())?.concat()))
}
