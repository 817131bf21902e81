//! Writes files so that each is always whole: the old one or the new.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use crate::error::{Error, Result};
use crate::in_place;

const PREFIX: &str = ".owltwin-";
const SUFFIX: &str = ".tmp";

/// Writes every file beside its place first, and only then moves them there, in the order given.
pub(crate) fn write_all(files: &[(PathBuf, impl AsRef<[u8]>)]) -> Result<()> {
    crate::concept::sorted(files.iter().map(|(path, _)| folder_of(&target_of(path)).to_owned()))
        .iter()
        .for_each(|folder| sweep(folder));
    let staged = files
        .iter()
        .map(|(path, text)| stage(path, text.as_ref()).map_err(|error| Error::io(path, &error)))
        .collect::<Result<Vec<_>>>()?;
    for ((path, text), staged) in files.iter().zip(staged) {
        let done = match staged {
            Some((temporary, target)) => temporary.persist(target).map(drop).map_err(|error| error.error),
            None => fs::write(path, text),
        };
        done.map_err(|error| Error::io(path, &error))?;
    }
    Ok(())
}

/// Nothing for a device or a pipe, which must be written to and not replaced.
fn stage(path: &Path, text: &[u8]) -> io::Result<Option<(NamedTempFile, PathBuf)>> {
    let existing = fs::metadata(path).ok();
    match &existing {
        Some(found) if found.is_dir() => return Err(io::Error::other("it is a folder")),
        Some(found) if !found.is_file() => return Ok(None),
        Some(_) => in_place::check_writable(path)?,
        None => {}
    }
    let target = target_of(path);
    let folder = folder_of(&target);
    if !folder.is_dir() {
        return Err(io::Error::other("its folder does not exist"));
    }
    let mut temporary = locked_file_in(folder)?;
    temporary.write_all(text)?;
    if let Some(existing) = existing {
        in_place::inherit(temporary.as_file(), &existing)?;
    }
    temporary.as_file().sync_all()?;
    Ok(Some((temporary, target)))
}

fn target_of(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.into())
}

fn folder_of(target: &Path) -> &Path {
    target.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// The lock ends with the process, and so tells a file that is being written from one that a killed run left.
fn locked_file_in(folder: &Path) -> io::Result<NamedTempFile> {
    loop {
        // The standard way to create a file gives it the user's usual permissions, where `tempfile` would make it private.
        let file = tempfile::Builder::new()
            .prefix(PREFIX)
            .suffix(SUFFIX)
            .make_in(folder, |path| fs::File::create_new(path))?;
        // Another run may have swept it away before it was locked. Without locks, no run sweeps.
        if file.as_file().lock().is_err() || file.path().exists() {
            return Ok(file);
        }
    }
}

/// The first release gave its files no suffix. A word in lower case is then more likely to be a user's file.
fn is_temporary(name: &str) -> bool {
    let Some(rest) = name.strip_prefix(PREFIX) else { return false };
    let is_random = |part: &str| part.len() == 6 && part.bytes().all(|byte| byte.is_ascii_alphanumeric());
    rest.strip_suffix(SUFFIX).is_some_and(is_random)
        || (is_random(rest) && !rest.bytes().all(|byte| byte.is_ascii_lowercase()))
}

/// Removes what killed runs have left. Whatever cannot be removed does no harm.
fn sweep(folder: &Path) {
    for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
        if entry.file_name().to_str().is_some_and(is_temporary)
            && entry.file_type().is_ok_and(|kind| kind.is_file())
            && let Ok(file) = fs::File::open(entry.path())
            && file.try_lock().is_ok()
        {
            let _ = fs::remove_file(entry.path());
        }
    }
}
