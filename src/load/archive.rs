//! A zip archive, which stands for the ontologies in it as a folder does.

use std::fs::File;
use std::io::{self, BufReader, Cursor, Read, Seek};
use std::path::Path;

use zip::ZipArchive;

use super::paths::{is_hidden, is_wanted};
use crate::error::{Error, Result};
use crate::text_file::{self, plain_path};

pub(super) struct Member {
    pub name: String,
    pub bytes: Vec<u8>,
}

#[derive(Default)]
pub(super) struct Contents {
    pub ontologies: Vec<Member>,
    pub skipped: Vec<String>,
}

pub(super) fn is_zip(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"PK\x05\x06")
}

fn open(path: &Path) -> io::Result<ZipArchive<BufReader<File>>> {
    Ok(ZipArchive::new(BufReader::new(File::open(path)?))?)
}

/// Whether a file in a folder is an archive of ontologies. It fails if a damaged part may be one.
pub(super) fn holds_an_ontology(path: &Path) -> io::Result<bool> {
    let mut archive = open(path)?;
    let answers: Vec<io::Result<bool>> =
        names(&mut archive)?.iter().map(|(name, place)| is_ontology(&mut archive, name, *place)).collect();
    if answers.iter().any(|answer| matches!(answer, Ok(true))) {
        return Ok(true);
    }
    answers.into_iter().try_fold(false, |_, answer| answer)
}

/// The text of a member, by a path such as `release.zip/catalog-v001.xml`. `None` if there is no such member.
pub(super) fn read_inside(path: &Path) -> Option<Result<String>> {
    let path = plain_path(path);
    let file = path.ancestors().skip(1).find(|above| above.is_file())?;
    let (mut archive, wanted) = (open(file).ok()?, path.strip_prefix(file).ok()?);
    let (_, place) = names(&mut archive).ok()?.into_iter().find(|(name, _)| plain_path(Path::new(name)) == wanted)?;
    let mut read = || text_file::unpack(archive.by_index(place)?, text_file::most_unpacked(0));
    Some(read().map(text_file::decode).map_err(|error| Error::io(&path, &error)))
}

/// All ontologies together may grow as much as one gzipped file may.
pub(super) fn unpack(bytes: &[u8]) -> io::Result<Contents> {
    let mut archive = ZipArchive::new(Cursor::new(bytes))?;
    let (mut contents, most) = (Contents::default(), text_file::most_unpacked(bytes.len()));
    let mut used = 0;
    for (name, place) in names(&mut archive)? {
        if !is_ontology(&mut archive, &name, place)? {
            contents.skipped.push(name);
            continue;
        }
        let bytes = text_file::unpack(archive.by_index(place)?, most - used).map_err(|error| match error.kind() {
            io::ErrorKind::FileTooLarge => text_file::too_large(most),
            _ => io::Error::other(format!("{name}: {error}")),
        })?;
        used += bytes.len() as u64;
        contents.ontologies.push(Member { name, bytes });
    }
    Ok(contents)
}

/// The files that are not hidden, sorted, each with its place in the archive.
fn names<R: Read + Seek>(archive: &mut ZipArchive<R>) -> io::Result<Vec<(String, usize)>> {
    let mut names = Vec::new();
    for place in 0..archive.len() {
        let member = archive.by_index_raw(place)?;
        let name = String::from_utf8_lossy(member.name_raw()).replace('\\', "/");
        if !member.is_dir() && !name.split('/').any(|part| part == "__MACOSX" || (part != "." && is_hidden(part))) {
            names.push((name, place));
        }
    }
    names.sort();
    Ok(names)
}

fn is_ontology<R: Read + Seek>(archive: &mut ZipArchive<R>, name: &str, place: usize) -> io::Result<bool> {
    is_wanted(Path::new(name), || text_file::head_of(archive.by_index(place)?))
}
