//! Which files a merge changes, and their new bytes.

use std::path::PathBuf;

use super::encoding::encoded_like;
use super::plan::Plan;
use super::text::Text;
use super::{functional, obo};
use crate::error::{Error, Result};
use crate::terminology::{Source, Syntax};
use crate::{load, text_file};

const BY_SPARQL: &str =
    "for the other syntaxes, `owltwin export --format sparql` gives the same merge for `robot query --update`";

/// A file that the merge changes.
pub(crate) struct Edited {
    /// As the user would write it.
    pub name: String,
    /// Absolute and without links.
    pub path: PathBuf,
    pub old: Vec<u8>,
    pub new: Vec<u8>,
    /// What `new` decodes to.
    pub text: String,
}

#[derive(Default)]
pub(crate) struct Edits {
    pub files: Vec<Edited>,
    /// What the survivors do not take over, each with its place.
    pub losses: Vec<String>,
    /// The imported files that still use a retired name.
    pub warnings: Vec<String>,
}

/// An input in a syntax that can be edited.
struct Input<'s> {
    source: &'s Source,
    path: PathBuf,
    bytes: Vec<u8>,
    text: String,
}

/// Whether the bytes start as those of gzip, xz or zip do.
fn is_packed(bytes: &[u8]) -> bool {
    matches!(bytes, [0x1F, 0x8B, ..] | [0xFD, b'7', b'z', b'X', b'Z', ..] | [b'P', b'K', 3, 4, ..])
}

/// Why a file's text cannot be edited, if it cannot.
fn obstacle(source: &Source, bytes: &[u8]) -> Option<String> {
    match source.syntax {
        Syntax::Obo | Syntax::Functional if source.imported => Some("it is only imported; give it as an input".into()),
        Syntax::Obo | Syntax::Functional if is_packed(bytes) => Some("it is compressed; unpack it first".into()),
        Syntax::Obo | Syntax::Functional => None,
        _ => Some(format!("merge edits only OBO and functional syntax; {BY_SPARQL}")),
    }
}

/// Edits the inputs in memory.
pub(crate) fn edit_files(plan: &Plan<'_>) -> Result<Edits> {
    let (mut edits, mut inputs, mut obstacles) = (Edits::default(), Vec::new(), Vec::new());
    for source in plan.terminology.sources.iter().filter(|source| !source.assumed) {
        let Some(path) = source.path.clone().filter(|path| path.is_file()) else {
            return Err(Error::new("only a file can be edited; save it, and give its name").in_file(&source.name));
        };
        let bytes = std::fs::read(&path).map_err(|error| Error::io(&path, &error))?;
        match obstacle(source, &bytes) {
            None => inputs.push(Input { source, path, text: text_file::decode(bytes.clone()), bytes }),
            Some(cause) => {
                edits.warnings.extend(check_unedited(plan, source, &cause)?);
                obstacles.push(Error::new(cause).in_file(&source.name));
            }
        }
    }
    if let Some(error) = obstacles.into_iter().next().filter(|_| inputs.is_empty()) {
        return Err(error);
    }
    let named: Vec<(&Source, &str)> = inputs.iter().map(|input| (input.source, &*input.text)).collect();
    let texts = edit_texts(plan, &named, &mut edits.losses)?;
    for (input, text) in inputs.into_iter().zip(texts).filter(|(input, text)| input.text != *text) {
        let name = input.source.name.clone();
        let new = encoded_like(&input.bytes, &input.text, &text).map_err(|error| error.in_file(&name))?;
        edits.files.push(Edited { name, path: input.path, old: input.bytes, new, text });
    }
    Ok(edits)
}

/// Fails if the merge needs to change a file that it cannot. An import that merely uses a retired name gets a warning,
/// since it is made elsewhere.
fn check_unedited(plan: &Plan<'_>, source: &Source, cause: &str) -> Result<Option<String>> {
    let options = load::Options { no_imports: true, ..load::Options::default() };
    let alone = load::read(source.path.as_slice(), &options)?.into_terminology();
    let mentioned: Vec<&str> =
        plan.merges().map(|merge| merge.retired).filter(|iri| alone.names.find(iri).is_some()).collect();
    let at_home = mentioned.iter().find(|iri| plan.home(iri) == Some(&source.name));
    let Some(first) = at_home.or(mentioned.first()) else { return Ok(None) };
    if at_home.is_some() || !source.imported {
        return Err(Error::new(format!("it has {}, but {cause}", plan.described(first))).in_file(&source.name));
    }
    let names: Vec<String> = mentioned.iter().map(|iri| plan.described(iri)).collect();
    Ok(Some(format!("{}: this import is not edited, and still mentions {}", source.name, names.join(", "))))
}

/// The new text of each file, which must be in OBO or functional syntax.
pub(super) fn edit_texts(plan: &Plan<'_>, files: &[(&Source, &str)], losses: &mut Vec<String>) -> Result<Vec<String>> {
    let file_for = |iri: &str| files.iter().position(|(source, _)| plan.home(iri) == Some(&source.name)).unwrap_or(0);
    let mut edited = vec![String::new(); files.len()];
    for syntax in [Syntax::Obo, Syntax::Functional] {
        let places: Vec<usize> = (0..files.len()).filter(|&place| files[place].0.syntax == syntax).collect();
        let text = |&place: &usize| Text {
            file: &files[place].0.name,
            text: files[place].1,
            expansions: (0..plan.expansions.len())
                .filter(|&own| file_for(plan.expansions[own].defined) == place)
                .collect(),
        };
        let texts: Vec<Text<'_>> = places.iter().map(text).collect();
        let edit = if syntax == Syntax::Obo { obo::edit } else { functional::edit };
        for (place, new) in places.into_iter().zip(edit(plan, &texts, losses)?) {
            edited[place] = new;
        }
    }
    Ok(edited)
}
