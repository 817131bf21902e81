//! Replaces a user's files: all of them or none, whatever else runs and wherever the process is killed.
//!
//! A command takes a [`Lock`] before it reads, reads through [`Lock::read`], and ends with [`Lock::replace`]. Every
//! other reader calls [`check_settled`], so that nobody works on files that a killed command left half changed.

mod attributes;
mod journal;
mod lock;

use std::fs;
use std::path::{Path, PathBuf};

pub(crate) use self::attributes::{check_writable, inherit};
use self::journal::Journal;
pub(crate) use self::journal::check_settled;
use self::lock::Subtree;
use crate::concept::sorted;
use crate::error::{Error, Result};

/// A file and what is to become of it.
pub(crate) struct Change<'c> {
    /// As messages give it.
    pub name: &'c str,
    /// Absolute and without links.
    pub path: &'c Path,
    /// What the file held when it was read.
    pub old: &'c [u8],
    pub new: &'c [u8],
}

/// The sole right to change some files. It ends with the process.
pub(crate) struct Lock<'t> {
    subtree: Subtree,
    tell: &'t dyn Fn(&str),
}

impl<'t> Lock<'t> {
    /// Waits for any other command that changes these files and folders. `tell` gets what the user must know.
    pub fn take(inputs: &[PathBuf], tell: &'t dyn Fn(&str)) -> Self {
        let folders = inputs.iter().filter_map(|input| input.canonicalize().ok());
        let folders = folders.map(|path| if path.is_dir() { path } else { folder_of(&path).into() });
        Self { subtree: Subtree::lock(&folders.collect::<Vec<_>>(), tell), tell }
    }

    /// Where `read` meets the files of an interrupted change, that is finished or undone, and `read` starts again.
    pub fn read<T>(&self, mut read: impl FnMut() -> Result<T>) -> Result<T> {
        let mut settled = Vec::new();
        loop {
            let error = match read() {
                Ok(value) => return Ok(value),
                Err(error) => error,
            };
            match journal::folder_in(&error) {
                Some(folder) if !settled.contains(&folder) => {
                    self.settle(&folder)?;
                    settled.push(folder);
                }
                _ => return Err(error),
            }
        }
    }

    /// Replaces every file or none.
    pub fn replace(self, changes: &[Change<'_>]) -> Result<()> {
        let folders = sorted(changes.iter().map(|change| folder_of(change.path).to_owned()));
        // A link in an input folder may lead out of it.
        let lock = Self { subtree: self.subtree.widened(&folders, self.tell), tell: self.tell };
        folders.iter().try_for_each(|folder| lock.settle(folder))?;
        for change in changes {
            check_writable(change.path).map_err(|error| Error::io(Path::new(change.name), &error))?;
            if !fs::read(change.path).is_ok_and(|now| now == change.old) {
                return Err(Error::new("it was changed while this command ran; run it again").in_file(change.name));
            }
        }
        if changes.is_empty() {
            return Ok(());
        }
        let mut warnings: Vec<String> = changes.iter().filter_map(attributes::warning_of_links).collect();
        let journal = Journal::begin(changes)?;
        let carried_out = journal.carry_out(changes, &mut warnings);
        match (carried_out, journal.settle()) {
            (Ok(()), settled) => settled.map(|_| warnings.iter().for_each(|warning| (lock.tell)(warning))),
            (Err(error), Ok(_)) => Err(Error::new(format!("{error}; no file was changed")).of_kind(error.kind())),
            (Err(error), Err(second)) => Err(Error::new(format!("{error}; and undoing failed too: {second}"))),
        }
    }

    fn settle(&self, folder: &Path) -> Result<()> {
        if let Some(journal) = Journal::left_in(folder)? {
            (self.tell)(&journal.settle()?);
        }
        journal::remove_if_empty(folder);
        Ok(())
    }
}

fn folder_of(file: &Path) -> &Path {
    file.parent().unwrap_or(file)
}

/// The deepest folder that holds all of these.
fn common_folder<'p>(mut folders: impl Iterator<Item = &'p Path>) -> Option<&'p Path> {
    let first = folders.next()?;
    folders.try_fold(first, |common, folder| common.ancestors().find(|above| folder.starts_with(above)))
}
