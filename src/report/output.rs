//! Writes files so that each is always whole: the old one or the new.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use crate::error::{Error, Result};

/// Writes every file beside its place first, and only then moves them there, in the order given.
pub(crate) fn write_all(files: &[(PathBuf, String)]) -> Result<()> {
    let staged = files
        .iter()
        .map(|(path, text)| stage(path, text).map_err(|error| Error::io(path, &error)))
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
fn stage(path: &Path, text: &str) -> io::Result<Option<(NamedTempFile, PathBuf)>> {
    let existing = fs::metadata(path).ok();
    match &existing {
        Some(found) if found.is_dir() => return Err(io::Error::other("it is a folder")),
        Some(found) if !found.is_file() => return Ok(None),
        _ => {}
    }
    let target = path.canonicalize().unwrap_or_else(|_| path.into());
    let folder = target.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."));
    if !folder.is_dir() {
        return Err(io::Error::other("its folder does not exist"));
    }
    // The standard way to create a file gives it the user's usual permissions, where `tempfile` would make it private.
    let mut temporary =
        tempfile::Builder::new().prefix(".owltwin-").make_in(folder, |path| fs::File::create_new(path))?;
    temporary.write_all(text.as_bytes())?;
    if let Some(existing) = existing {
        temporary.as_file().set_permissions(existing.permissions())?;
    }
    temporary.as_file().sync_all()?;
    Ok(Some((temporary, target)))
}
