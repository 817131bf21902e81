//! What a file has besides its content, and what of that a replacement keeps.

use std::fs::{self, File, Metadata};
use std::io;
use std::path::Path;

use super::Change;

/// Replacing a file needs only the right to its folder, so its own protection has to be asked for.
pub(crate) fn check_writable(path: &Path) -> io::Result<()> {
    let is_denied = |error: io::Error| error.kind() == io::ErrorKind::PermissionDenied;
    if fs::metadata(path)?.permissions().readonly() || File::options().write(true).open(path).is_err_and(is_denied) {
        return Err(io::Error::new(io::ErrorKind::PermissionDenied, "it is read-only, and is not replaced"));
    }
    Ok(())
}

/// Gives a file the owner, group and mode of the one that it replaces. Says whether the system allowed all of that.
pub(crate) fn inherit(file: &File, old: &Metadata) -> io::Result<bool> {
    // A change of owner clears some bits of the mode, so it comes first.
    let has_owner = inherit_owner(file, old)?;
    file.set_permissions(old.permissions())?;
    Ok(has_owner)
}

#[cfg(unix)]
fn inherit_owner(file: &File, old: &Metadata) -> io::Result<bool> {
    use std::os::unix::fs::{MetadataExt, fchown};

    // A member of the group may set that, although only root may give a file away.
    let _ = fchown(file, None, Some(old.gid()));
    let _ = fchown(file, Some(old.uid()), None);
    let new = file.metadata()?;
    Ok((new.uid(), new.gid()) == (old.uid(), old.gid()))
}

#[cfg(not(unix))]
fn inherit_owner(_file: &File, _old: &Metadata) -> io::Result<bool> {
    Ok(true)
}

pub(super) fn warning_of_links(change: &Change<'_>) -> Option<String> {
    let is_linked = fs::metadata(change.path).is_ok_and(|old| has_other_names(&old));
    is_linked.then(|| format!("{}: it had a hard link, and its other name keeps the old content", change.name))
}

#[cfg(unix)]
fn has_other_names(file: &Metadata) -> bool {
    std::os::unix::fs::MetadataExt::nlink(file) > 1
}

#[cfg(not(unix))]
fn has_other_names(_file: &Metadata) -> bool {
    false
}
