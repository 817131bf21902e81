//! A lock on a folder and all below it.
//!
//! The folder is locked exclusively, and each one above it shared. Of two commands that have a file in common, one's
//! folder is the other's or lies above it, so they exclude each other. This needs a handle for each level and none for
//! each file, and leaves nothing behind. Locks are taken from the top down, so two commands never wait for each other.

use std::fs::{File, TryLockError};
use std::path::{Path, PathBuf};

use super::common_folder;

pub(super) struct Subtree {
    top: Option<PathBuf>,
    /// Closing them ends the lock.
    handles: Vec<File>,
}

impl Subtree {
    /// Takes absolute folders without links. On a file system without locks, the journal alone keeps two commands apart.
    pub fn lock(folders: &[PathBuf], tell: &dyn Fn(&str)) -> Self {
        let top = common_folder(folders.iter().map(PathBuf::as_path));
        let mut levels: Vec<&Path> = top.iter().flat_map(|top| top.ancestors()).collect();
        levels.reverse();
        let locked = |folder: &Path| {
            let is_top = Some(folder) == top;
            let handle = open(folder, is_top)?;
            if let Err(TryLockError::WouldBlock) = if is_top { handle.try_lock() } else { handle.try_lock_shared() } {
                tell(&format!("waiting for another command that has locked {}", folder.display()));
                if is_top { handle.lock() } else { handle.lock_shared() }.ok()?;
            }
            Some(handle)
        };
        Self { handles: levels.into_iter().filter_map(locked).collect(), top: top.map(Path::to_owned) }
    }

    /// Another command may come in between, if the lock has to grow.
    pub fn widened(self, folders: &[PathBuf], tell: &dyn Fn(&str)) -> Self {
        if folders.iter().all(|folder| self.top.as_ref().is_some_and(|top| folder.starts_with(top))) {
            return self;
        }
        drop(self.handles);
        Self::lock(&[folders, self.top.as_slice()].concat(), tell)
    }
}

#[cfg(unix)]
fn open(folder: &Path, _is_top: bool) -> Option<File> {
    File::open(folder).ok()
}

/// Windows cannot lock a folder, so all of a user's commands share one file.
#[cfg(not(unix))]
fn open(_folder: &Path, is_top: bool) -> Option<File> {
    is_top
        .then(|| File::options().append(true).read(true).create(true).open(std::env::temp_dir().join("owltwin.lock")))?
        .ok()
}
