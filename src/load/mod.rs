//! Files to terminology: which files make up the ontology, and the joining of their statements.
//!
//! Each file, or each piece of a large one, is read into a [`draft::Draft`] of its own, in parallel.

mod archive;
mod catalog;
mod documents;
mod draft;
mod folder;
mod imports;
mod merge;
mod obo;
mod paths;
#[cfg(test)]
mod tests;
mod vocabulary;

use std::path::PathBuf;

pub(crate) use crate::syntax::is_ontology;
pub(crate) use catalog::next_catalogs;
pub(crate) use documents::{Documents, Options, base_of, from_horned, read_text, text_of};
pub(crate) use draft::unused;
pub(crate) use vocabulary::Vocabulary;

use crate::error::Result;
use crate::syntax::{self, xml};

/// Reads files and folders with their imports.
pub(crate) fn read(inputs: &[PathBuf], options: &Options) -> Result<Documents> {
    let (vocabulary, conventions) = (options.vocabulary.clone(), options.conventions.clone());
    let mut all = Documents { vocabulary, conventions, ..Documents::default() };
    let files = folder::expand(inputs, &mut all.gaps)?;
    all.documents = documents::read_files(&files, options, &mut all.gaps)?;
    if !options.no_imports {
        imports::follow(&mut all, options)?;
    }
    Ok(all)
}
