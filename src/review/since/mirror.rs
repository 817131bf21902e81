//! A copy of the file system as it was at a revision, filled on demand.
//!
//! What git cannot know is taken as it is now: files outside the repository, in a submodule, or ignored.

use std::path::{Component, Path, PathBuf};
use std::{fs, io};

use super::git::{Move, Revision};
use crate::concept::{Map, Set};
use crate::error::{Error, Result};
use crate::{load, text_file};

const CATALOG: &str = "catalog-v001.xml";

/// What to make of a file that git does not track, and does not ignore either.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Untracked {
    /// An input: somebody has just written it.
    IsNew,
    /// An import or a catalog: it was downloaded or generated, and was as it is.
    IsOld,
}

enum Was {
    Absent,
    Folder,
    File(Vec<u8>),
    Link(PathBuf),
}

pub(super) struct Mirror<'m> {
    revision: Revision,
    folder: &'m Path,
    /// By each path that has been mirrored, where it leads once its links are followed. `None` in a circle of links.
    placed: Map<PathBuf, Option<PathBuf>>,
    folders: Vec<PathBuf>,
    /// The files that today's run has read, and those that it found to be no ontologies.
    read: Set<PathBuf>,
    skipped: Set<PathBuf>,
    has_old_input: bool,
    moves: Option<Vec<Move>>,
}

impl<'m> Mirror<'m> {
    pub fn new(revision: Revision, folder: &'m Path) -> Self {
        let (placed, read, skipped) = Default::default();
        Self { revision, folder, placed, folders: Vec::new(), read, skipped, has_old_input: false, moves: None }
    }

    /// The copy of the repository's root.
    pub fn root(&self) -> PathBuf {
        self.copy_of(&self.revision.root)
    }

    /// Whether any input has come from the revision.
    pub fn has_old_input(&self) -> bool {
        self.has_old_input
    }

    pub fn expect<'p>(&mut self, read: impl Iterator<Item = PathBuf>, skipped: impl Iterator<Item = &'p Path>) {
        self.read.extend(read);
        self.skipped.extend(skipped.filter_map(|file| file.canonicalize().ok()));
    }

    /// The copies of those files that existed.
    pub fn place_all(&mut self, files: &[PathBuf], untracked: Untracked) -> Result<Vec<PathBuf>> {
        let mut copies = Vec::new();
        for file in files {
            let file = std::path::absolute(file).map_err(|error| Error::io(file, &error))?;
            // The copy is named by its link, if it has one, since its imports are looked for beside that.
            if self.place(&file, untracked)?.is_some()
                && let Some((folder, name)) = file.parent().zip(file.file_name())
            {
                copies.extend(self.place(folder, untracked)?.map(|folder| self.copy_of(&folder).join(name)));
            }
        }
        Ok(copies)
    }

    /// The copy of a file, or of a folder with an ontology in it.
    pub fn place_input(&mut self, input: &Path) -> Result<Option<PathBuf>> {
        let input = std::path::absolute(input).map_err(|error| Error::io(input, &error))?;
        let Some(target) = self.place(&input, Untracked::IsNew)? else { return Ok(None) };
        if !self.copy_of(&target).is_dir() {
            self.has_old_input |= self.revision.blob(&target).is_some();
            return Ok(self.place_all(&[input], Untracked::IsNew)?.pop());
        }
        let adopted = |file: &PathBuf| file.starts_with(&target) && self.placed.contains_key(file);
        let mut has_ontology = self.read.iter().any(|file| adopted(file) && !self.revision.follows(file));
        let (mut open, mut seen) = (vec![target.clone()], Set::default());
        while let Some(folder) = open.pop() {
            let files = self.revision.files_below(&folder).filter(|file| !self.skipped.contains(*file));
            for file in files.cloned().collect::<Vec<_>>() {
                let Some(found) = self.place(&file, Untracked::IsNew)? else { continue };
                let copy = self.copy_of(&found);
                if copy.is_dir() {
                    open.extend(seen.insert(found.clone()).then_some(found));
                } else if !(has_ontology && self.has_old_input) && (self.read.contains(&found) || is_ontology(&copy)) {
                    (has_ontology, self.has_old_input) = (true, true);
                }
            }
        }
        Ok(has_ontology.then(|| self.copy_of(&target)))
    }

    /// Mirrors the given catalogs, those of all mirrored folders, and those that any of them names. Returns the given.
    pub fn place_catalogs(&mut self, given: &[PathBuf]) -> Result<Vec<PathBuf>> {
        let given = self.place_all(given, Untracked::IsOld)?;
        let beside: Vec<PathBuf> = self.folders.iter().map(|folder| folder.join(CATALOG)).collect();
        let (mut open, mut seen) =
            ([given.clone(), self.place_all(&beside, Untracked::IsOld)?].concat(), Set::default());
        while let Some(catalog) = open.pop() {
            if seen.insert(catalog.clone()) {
                let top = self.revision.root.ancestors().last().unwrap_or(Path::new("/"));
                let original = |copy: PathBuf| Some(top.join(copy.strip_prefix(self.folder).ok()?));
                let next: Vec<PathBuf> = load::next_catalogs(&catalog).into_iter().filter_map(original).collect();
                open.extend(self.place_all(&next, Untracked::IsOld)?);
            }
        }
        Ok(given)
    }

    pub fn place_everything(&mut self) -> Result<()> {
        let files: Vec<PathBuf> = self.revision.files_below(&self.revision.root).cloned().collect();
        self.place_all(&files, Untracked::IsNew).and_then(|_| self.place_catalogs(&[])).map(drop)
    }

    /// The moves that have brought this file, or the files of this folder, to where they are.
    pub fn former_paths(&mut self, input: &Path) -> Result<Vec<Move>> {
        if self.moves.is_none() {
            self.moves = Some(self.revision.moves()?);
        }
        let Ok(input) = input.canonicalize() else { return Ok(Vec::new()) };
        let moves = self.moves.iter().flatten();
        Ok(moves.filter(|moved| moved.now.starts_with(&input) && self.read.contains(&moved.now)).cloned().collect())
    }

    /// Takes a path without links or `..`.
    fn copy_of(&self, path: &Path) -> PathBuf {
        self.folder.join(path.components().filter(|part| matches!(part, Component::Normal(_))).collect::<PathBuf>())
    }

    /// Mirrors each step of an absolute path, and returns where it led at the revision.
    fn place(&mut self, path: &Path, untracked: Untracked) -> Result<Option<PathBuf>> {
        let mut at = PathBuf::new();
        for part in path.components() {
            match part {
                Component::ParentDir => _ = at.pop(),
                Component::Normal(name) => match self.step(at.join(name), untracked)? {
                    Some(next) => at = next,
                    None => return Ok(None),
                },
                _ => at.push(part),
            }
        }
        Ok(Some(at))
    }

    /// Takes a path whose folder has been mirrored and is no link.
    fn step(&mut self, path: PathBuf, untracked: Untracked) -> Result<Option<PathBuf>> {
        if let Some(target) = self.placed.get(&path) {
            return Ok(target.clone());
        }
        let (copy, mut target) = (self.copy_of(&path), path.clone());
        let written = match self.was(&path, untracked).map_err(|error| error.in_file(copy.display()))? {
            Was::Absent => return Ok(None),
            Was::Folder => {
                self.folders.push(path.clone());
                fs::create_dir_all(&copy)
            }
            Was::File(content) => fs::write(&copy, self.redirected(content)),
            Was::Link(to) => {
                self.placed.insert(path.clone(), None);
                let Some(end) = self.place(&path.with_file_name("").join(to), untracked)? else { return Ok(None) };
                target = end;
                link(&self.copy_of(&target), &copy)
            }
        };
        written.map_err(|error| Error::io(&copy, &error))?;
        self.placed.insert(path, Some(target.clone()));
        Ok(Some(target))
    }

    fn was(&mut self, path: &Path, untracked: Untracked) -> Result<Was> {
        if let Some(blob) = self.revision.blob(path) {
            let content = self.revision.content(&blob)?;
            if blob.is_link {
                return Ok(Was::Link(String::from_utf8_lossy(&content).as_ref().into()));
            }
            if self.read.contains(path) && content.starts_with(b"version https://git-lfs") {
                let advice = "check the revision out and use --baseline";
                return Err(Error::new(format!("it is kept in Git LFS, which this option cannot read; {advice}")));
            }
            return Ok(Was::File(content));
        }
        if self.revision.files_below(path).next().is_some() || (path.is_dir() && !path.is_symlink()) {
            return Ok(Was::Folder);
        }
        let is_unknown = !self.revision.follows(path);
        let is_tracked = self.revision.is_tracked_today(path);
        Ok(match fs::read_link(path) {
            Ok(target) if is_unknown || !is_tracked => Was::Link(target),
            Err(_) if path.is_file() && (is_unknown || (untracked == Untracked::IsOld && !is_tracked)) => {
                Was::File(fs::read(path).map_err(|error| Error::io(path, &error))?)
            }
            _ => Was::Absent,
        })
    }

    /// An absolute path in a catalog would lead back to the working tree.
    fn redirected(&self, content: Vec<u8>) -> Vec<u8> {
        let start = String::from_utf8_lossy(&content[..content.len().min(2000)]);
        let is_catalog = start.contains("<catalog") || start.contains("xml:catalog");
        let Some(text) = is_catalog.then(|| text_file::decode(content.clone())) else { return content };
        let [now, then] = [self.revision.root.clone(), self.root()].map(|root| format!("{}/", root.display()));
        let redirect = |text: String, start| text.replace(&format!("{start}{now}"), &format!("{start}{then}"));
        ["\"", "'", "file:", "file://", "file://localhost"].into_iter().fold(text, redirect).into_bytes()
    }
}

fn is_ontology(file: &Path) -> bool {
    text_file::head(file).is_ok_and(|head| load::is_ontology(&head))
}

#[cfg(unix)]
fn link(target: &Path, name: &Path) -> io::Result<()> {
    std::os::unix::fs::symlink(target, name)
}

/// Windows lets few users make links. A folder is mirrored under its target's name alone.
#[cfg(not(unix))]
fn link(target: &Path, name: &Path) -> io::Result<()> {
    if target.is_dir() { Ok(()) } else { fs::copy(target, name).map(drop) }
}
