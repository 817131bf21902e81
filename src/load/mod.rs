//! Bytes to terminology: syntax, imports, and the merging of files.
//!
//! Each file, or each piece of a large one, is read into a [`draft::Draft`] of its own, in parallel.

mod archive;
mod catalog;
mod documents;
mod draft;
mod folder;
mod functional;
mod horned;
mod imports;
mod lines;
mod manchester;
mod merge;
mod obo;
mod obographs;
mod owl_xml;
mod paths;
mod pattern;
mod pieces;
mod rdf;
mod resources;
mod scanner;
mod syntax;
#[cfg(test)]
mod tests;
mod vocabulary;
mod xml;

use std::path::PathBuf;

pub(crate) use catalog::next_catalogs;
pub(crate) use documents::{Documents, Options, from_horned, read_text};
pub(crate) use draft::unused;
pub(crate) use horned::is_guarded;
pub(crate) use obo::Ids as OboIds;
#[cfg(fuzzing)]
pub(crate) use syntax::detect;
pub(crate) use syntax::is_ontology;
pub(crate) use vocabulary::Vocabulary;

use crate::error::Result;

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
