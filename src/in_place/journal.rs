//! The record by which an interrupted change is finished or undone.
//!
//! 1. The journal is written in the first file's folder, and a pointer to it in each other folder.
//! 2. Beside each file, its new content is put in `.owltwin-N.new`, and then its old content in `.owltwin-N.old`.
//! 3. Each `.new` is renamed to its file.
//! 4. The journal gets the line `done`.
//! 5. The copies are removed, then the pointers, then the journal.
//!
//! Undoing renames each `.old` back, and goes on with step 5. Any step may be repeated. Paths are relative, so that a
//! copy of the tree mends itself and not the original. Whoever works on a journal holds a lock on it.

use std::fs::{self, File};
use std::io::{self, Read, Seek, Write};
use std::path::{Component, Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::{Change, attributes, common_folder, folder_of};
use crate::concept::{Set, mix, sorted};
use crate::error::{Error, ErrorKind, Result};
use crate::text_file;

const NAME: &str = ".owltwin-journal";
const DONE: &str = "done\n";

/// The first line of a file called [`NAME`].
#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
enum Record {
    Files(Vec<Listed>),
    /// The folder that has the journal.
    See(PathBuf),
}

#[derive(Clone, Serialize, Deserialize)]
struct Listed {
    path: PathBuf,
    /// Checksums of the content.
    old: u64,
    new: u64,
}

pub(super) struct Journal {
    folder: PathBuf,
    handle: File,
    /// With absolute paths.
    files: Vec<Listed>,
}

fn checksum(bytes: &[u8]) -> u64 {
    let word = |chunk: &[u8]| chunk.iter().fold(0, |word, &byte| word << 8 | u64::from(byte));
    bytes.chunks(8).fold(bytes.len() as u64, |sum, chunk| mix(sum, word(chunk)))
}

fn relative(folder: &Path, target: &Path) -> PathBuf {
    let Some(common) = common_folder([folder, target].into_iter()) else { return target.into() };
    let depth = common.components().count();
    let up = folder.components().skip(depth).map(|_| Component::ParentDir);
    up.chain(target.components().skip(depth)).collect()
}

/// The inverse of [`relative`].
fn absolute(folder: &Path, path: &Path) -> PathBuf {
    text_file::plain_path(&folder.join(path))
}

fn remove(path: &Path) -> Result<()> {
    match fs::remove_file(path) {
        Err(error) if error.kind() != io::ErrorKind::NotFound => Err(Error::io(path, &error)),
        _ => Ok(()),
    }
}

fn unusable(folder: &Path, cause: &str) -> Error {
    let advice = "compare the files with their copies called .owltwin-*.old, then delete the .owltwin-* files";
    Error::new(format!("a change in place was interrupted, and {cause}; {advice}")).in_file(folder.join(NAME).display())
}

/// Writes a record, and keeps it locked. It fails if the folder has one.
fn create(folder: &Path, record: &Record) -> Result<File> {
    let path = folder.join(NAME);
    let failed = |error: io::Error| match error.kind() {
        io::ErrorKind::AlreadyExists => Error::new("another command is changing files here").in_file(folder.display()),
        _ => Error::io(folder, &error),
    };
    let line = serde_json::to_string(record).map_err(|error| failed(error.into()))? + "\n";
    let mut handle = File::options().read(true).append(true).create_new(true).open(&path).map_err(failed)?;
    let _ = handle.lock();
    if let Err(error) = handle.write_all(line.as_bytes()).and_then(|()| handle.sync_all()) {
        remove(&path)?;
        return Err(failed(error));
    }
    Ok(handle)
}

/// Waits for whoever works on the folder's record. `None` if it has none, or a killed command had not yet written it.
fn open(folder: &Path) -> Result<Option<(File, Record)>> {
    let path = folder.join(NAME);
    loop {
        let mut handle = match File::open(&path) {
            Ok(handle) => handle,
            Err(_) if !path.exists() => return Ok(None),
            Err(error) => return Err(Error::io(&path, &error)),
        };
        let _ = handle.lock();
        let mut text = Vec::new();
        handle.read_to_end(&mut text).map_err(|error| Error::io(&path, &error))?;
        if fs::read(&path).map_or_else(|_| !path.exists(), |now| now != text) {
            continue;
        }
        let Some(line) = text.split(|&byte| byte == b'\n').next().filter(|_| !text.is_empty()) else { return Ok(None) };
        let record = serde_json::from_slice(line).map_err(|_| unusable(folder, "its journal is damaged"))?;
        return Ok(Some((handle, record)));
    }
}

/// An empty record is all that a command leaves which is killed while it makes one.
pub(super) fn remove_if_empty(folder: &Path) {
    let path = folder.join(NAME);
    if fs::metadata(&path).is_ok_and(|record| record.len() == 0) {
        let _ = fs::remove_file(path);
    }
}

/// Fails if one of the files is part of a change that was interrupted, and waits for one that is under way.
pub(crate) fn check_settled(files: &[PathBuf]) -> Result<()> {
    let files: Set<PathBuf> = files.iter().filter_map(|file| file.canonicalize().ok()).collect();
    for folder in sorted(files.iter().map(|file| folder_of(file))) {
        let Some(journal) = Journal::left_in(folder)? else { continue };
        if journal.files.iter().any(|listed| files.contains(&listed.path)) {
            let cause = format!(
                "a merge or other change in place of {} was interrupted, so this command refuses to go on; \
                 run that one again with --in-place, which first finishes or undoes it",
                journal.names()
            );
            return Err(Error::new(cause).of_kind(ErrorKind::Io).in_file(folder.join(NAME).display()));
        }
    }
    Ok(())
}

/// The folder whose journal an error is about.
pub(super) fn folder_in(error: &Error) -> Option<PathBuf> {
    error.file().map(Path::new).filter(|file| file.ends_with(NAME)).map(|file| folder_of(file).into())
}

impl Journal {
    /// Takes at least one change.
    pub fn begin(changes: &[Change<'_>]) -> Result<Self> {
        let listed = |change: &Change<'_>| Listed {
            path: change.path.into(),
            old: checksum(change.old),
            new: checksum(change.new),
        };
        let files: Vec<Listed> = changes.iter().map(listed).collect();
        let folder = folder_of(changes[0].path).to_owned();
        let written = files.iter().map(|file| Listed { path: relative(&folder, &file.path), ..*file });
        Ok(Self { handle: create(&folder, &Record::Files(written.collect()))?, folder, files })
    }

    /// The journal of an interrupted change to a file in this folder.
    pub fn left_in(folder: &Path) -> Result<Option<Self>> {
        let home = match open(folder)? {
            None => return Ok(None),
            Some((_, Record::Files(_))) => folder.to_owned(),
            Some((_, Record::See(home))) => absolute(folder, &home),
        };
        match open(&home)? {
            Some((handle, Record::Files(files))) => {
                let files = files.into_iter().map(|file| Listed { path: absolute(&home, &file.path), ..file });
                Ok(Some(Self { files: files.collect(), folder: home, handle }))
            }
            // It was under way, and has ended.
            _ if !folder.join(NAME).exists() => Ok(None),
            _ => Err(unusable(folder, &format!("its journal in {} is gone", home.display()))),
        }
    }

    /// Steps 1 to 4. Whether they succeed or not, [`Self::settle`] must follow.
    pub fn carry_out(&self, changes: &[Change<'_>], warnings: &mut Vec<String>) -> Result<()> {
        for folder in self.other_folders() {
            create(folder, &Record::See(relative(folder, &self.folder)))?;
        }
        let failed = |change: &Change<'_>, error: io::Error| Error::io(Path::new(change.name), &error);
        for (place, change) in changes.iter().enumerate() {
            if !self.stage(place, change).map_err(|error| failed(change, error))? {
                warnings
                    .push(format!("{}: it now belongs to you, since you may not give it its old owner", change.name));
            }
        }
        self.sync_folders();
        for (place, change) in changes.iter().enumerate() {
            fs::rename(self.copy(place, "new"), change.path).map_err(|error| failed(change, error))?;
        }
        self.sync_folders();
        // Without this line, a change whose files are all replaced still counts as done.
        let _ = (&self.handle).write_all(DONE.as_bytes()).and_then(|()| self.handle.sync_all());
        Ok(())
    }

    /// Undoes the change unless every file has been replaced, clears up, and says which it was.
    pub fn settle(self) -> Result<String> {
        let text = (&self.handle).rewind().and_then(|()| io::read_to_string(&self.handle));
        let is_marked = text.is_ok_and(|text| text.ends_with(DONE));
        // A folder without the pointer was never reached, and what lies there is another change's.
        let reached: Vec<&Path> = self.other_folders().into_iter().filter(|folder| self.has_pointer(folder)).collect();
        let is_reached = |folder: &Path| folder == self.folder || reached.binary_search(&folder).is_ok();
        let places = (0..self.files.len()).filter(|&place| is_reached(folder_of(&self.files[place].path)));
        let replaced: Vec<usize> = places.clone().filter(|&place| self.is_replaced(place)).collect();
        let is_done = is_marked || replaced.len() == self.files.len();
        if !is_done {
            self.undo(&replaced)?;
        }
        for ending in ["old", "new"] {
            places.clone().try_for_each(|place| remove(&self.copy(place, ending)))?;
        }
        reached.iter().try_for_each(|folder| remove(&folder.join(NAME)))?;
        remove(&self.folder.join(NAME))?;
        let outcome = if is_done { "finished: every file has the change" } else { "undone: no file has the change" };
        Ok(format!("a merge or other change in place of {} was interrupted, and is now {outcome}", self.names()))
    }

    fn has_pointer(&self, folder: &Path) -> bool {
        let record = fs::read(folder.join(NAME)).ok().and_then(|text| serde_json::from_slice(&text).ok());
        matches!(record, Some(Record::See(home)) if absolute(folder, &home) == self.folder)
    }

    /// Says whether the new file has the old one's owner.
    fn stage(&self, place: usize, change: &Change<'_>) -> io::Result<bool> {
        let metadata = fs::metadata(change.path)?;
        let write = |path: &Path, bytes: &[u8]| {
            let mut file = File::create_new(path)?;
            let has_owner = attributes::inherit(&file, &metadata)?;
            file.write_all(bytes).and_then(|()| file.sync_all()).map(|()| has_owner)
        };
        let [staged, backup] = ["new", "old"].map(|ending| self.copy(place, ending));
        // They are left if somebody has deleted an earlier journal alone.
        let _ = (fs::remove_file(&backup), fs::remove_file(&staged));
        let has_owner = write(&staged, change.new)?;
        fs::hard_link(change.path, &backup).or_else(|_| write(&backup, change.old).map(drop))?;
        Ok(has_owner)
    }

    /// Somebody may have edited the file since, or had git restore it.
    fn is_replaced(&self, place: usize) -> bool {
        let file = &self.files[place];
        match checksum_of(&file.path) {
            Some(now) if now == file.new => true,
            Some(now) if now == file.old => false,
            _ => self.copy(place, "old").exists() && !self.copy(place, "new").exists(),
        }
    }

    fn undo(&self, replaced: &[usize]) -> Result<()> {
        for &place in replaced {
            let (file, backup) = (&self.files[place], self.copy(place, "old"));
            if checksum_of(&file.path) != Some(file.new) {
                let [file, backup] = [&file.path, &backup].map(|path| path.display());
                let cause = format!("cannot be undone, since {file} was edited afterwards (before, it was {backup})");
                return Err(unusable(&self.folder, &cause));
            }
            if checksum_of(&backup) != Some(file.old) {
                return Err(unusable(&self.folder, &format!("the old content of {} is gone", file.path.display())));
            }
        }
        for &place in replaced {
            let path = &self.files[place].path;
            fs::rename(self.copy(place, "old"), path).map_err(|error| Error::io(path, &error))?;
        }
        self.sync_folders();
        Ok(())
    }

    fn copy(&self, place: usize, ending: &str) -> PathBuf {
        self.files[place].path.with_file_name(format!(".owltwin-{place}.{ending}"))
    }

    fn other_folders(&self) -> Vec<&Path> {
        sorted(self.files.iter().map(|file| folder_of(&file.path)).filter(|folder| *folder != self.folder))
    }

    /// Keeps the steps in their order through a power failure, on the systems that can.
    fn sync_folders(&self) {
        for folder in self.other_folders().into_iter().chain([&*self.folder]) {
            let _ = File::open(folder).and_then(|folder| folder.sync_all());
        }
    }

    fn names(&self) -> String {
        let name = |file: &Listed| relative(&self.folder, &file.path).display().to_string();
        let more = if self.files.len() > 3 { format!(" and {} more", self.files.len() - 3) } else { String::new() };
        self.files.iter().take(3).map(name).collect::<Vec<_>>().join(", ") + &more
    }
}

fn checksum_of(path: &Path) -> Option<u64> {
    fs::read(path).ok().map(|bytes| checksum(&bytes))
}
