//! Which files a merge changes, and their new bytes.

use std::io::Read;
use std::path::{Path, PathBuf};

use super::encoding::encoded_like;
use super::plan::Plan;
use super::rules::{self, Names};
use crate::error::{Error, Result};
use crate::syntax::Document;
use crate::terminology::{Source, Syntax};
use crate::{load, text_file};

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

/// The command that unpacks a file with this beginning, if it is packed.
fn unpacker(bytes: &[u8]) -> Option<&'static str> {
    match bytes {
        [0x1F, 0x8B, ..] => Some("gunzip --keep"),
        [0xFD, b'7', b'z', b'X', b'Z', ..] => Some("xz --decompress --keep"),
        [b'P', b'K', 3, 4, ..] => Some("unzip"),
        _ => None,
    }
}

/// Whether the source is a file whose text `merge` can change.
pub(crate) fn can_edit(source: &Source) -> bool {
    let mut start = Vec::new();
    let file = source.path.as_ref().filter(|path| path.is_file()).and_then(|path| std::fs::File::open(path).ok());
    Document::can_edit(source.syntax)
        && file.is_some_and(|file| file.take(8).read_to_end(&mut start).is_ok())
        && unpacker(&start).is_none()
}

/// A word as a shell takes it.
fn quoted(word: &str) -> String {
    let is_plain = word.chars().all(|letter| letter.is_alphanumeric() || "_-./:".contains(letter));
    if is_plain { word.into() } else { format!("'{}'", word.replace('\'', "'\\''")) }
}

/// Why a file's text cannot be edited, if it cannot, and what to do instead.
fn obstacle(plan: &Plan<'_>, source: &Source, path: &Path, bytes: &[u8]) -> Option<String> {
    /// A command with more pairs is too long to read.
    const MOST_PAIRS: usize = 5;
    let name = match source.syntax {
        Syntax::JsonLd => "JSON-LD",
        Syntax::OboGraphs => "OBO Graphs",
        _ if source.imported => return Some("it is only imported; give it as an input".into()),
        _ => {
            let command = format!("{} {}", unpacker(bytes)?, quoted(&path.to_string_lossy()));
            return Some(format!("it is compressed; unpack it with `{command}`, and merge in what comes out"));
        }
    };
    let pairs = plan.merges().map(|merge| format!(" --pair {} {}", quoted(merge.survivor), quoted(merge.retired)));
    let (pairs, others) = match plan.merges().nth(MOST_PAIRS) {
        None if plan.expansions.is_empty() => (pairs.collect(), ""),
        _ => (String::new(), ", given the same --pair or --decisions,"),
    };
    Some(format!(
        "merge does not edit {name}. Merge in the file that it is made from, or let `owltwin export {}{pairs} --format sparql`{others} \
         write the merge as an update for `robot query --update`",
        quoted(&source.name)
    ))
}

/// Edits the inputs in memory.
pub(crate) fn edit_files(plan: &Plan<'_>) -> Result<Edits> {
    let (mut edits, mut inputs, mut obstacles) = (Edits::default(), Vec::new(), Vec::new());
    for source in plan.terminology.sources.iter().filter(|source| !source.assumed) {
        let Some(path) = source.path.clone().filter(|path| path.is_file()) else {
            return Err(Error::new("only a file can be edited; save it, and give its name").in_file(&source.name));
        };
        let bytes = std::fs::read(&path).map_err(|error| Error::io(&path, &error))?;
        match obstacle(plan, source, &path, &bytes) {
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
    let texts;
    (texts, edits.losses) = edit_texts(plan, &named)?;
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

/// The new text of each file, and what the survivors do not take over.
pub(super) fn edit_texts(plan: &Plan<'_>, texts: &[(&Source, &str)]) -> Result<(Vec<String>, Vec<String>)> {
    let files = rules::open(plan, texts)?;
    let decided = rules::decide(plan, &files)?;
    let edited = files.iter().zip(&decided.changes).map(|(file, changes)| {
        file.document.edited(changes, &Names(plan, file)).map_err(|error| error.in_file(&file.source.name))
    });
    Ok((edited.collect::<Result<_>>()?, decided.losses))
}
