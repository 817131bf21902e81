//! A baseline from the inputs as they were at a git revision.
//!
//! The old files are written to a temporary folder that mirrors the file system, so that imports and catalogs resolve
//! as they did. The working tree and the repository are not touched.

use std::collections::BTreeMap;
use std::ffi::OsStr;
use std::fs;
use std::path::{Component, Path, PathBuf};
use std::process::{Command, Stdio};

use rayon::prelude::*;

use super::decisions::Decisions;
use super::run::Request;
use crate::audit::{Baseline, Designation, Settings};
use crate::concept::Set;
use crate::error::{Error, Result};
use crate::terminology::Terminology;
use crate::{load, text_file};

const CATALOG: &str = "catalog-v001.xml";

/// The run that is to be compared with the revision.
pub(crate) struct Present<'p> {
    pub inputs: &'p [PathBuf],
    pub options: &'p load::Options,
    pub terminology: &'p Terminology,
    /// As they were read, before loading took any out.
    pub decisions: &'p Decisions,
    pub request: &'p Request,
}

/// Nothing where none of the inputs existed at the revision.
pub(crate) fn baseline(revision: &str, present: &Present<'_>) -> Result<Option<Baseline>> {
    let with_option = |error: Error| Error::new(format!("--since {revision}: {error}"));
    let tree = Tree::at(revision, present.inputs).map_err(with_option)?;
    let folder = tempfile::Builder::new()
        .prefix("owltwin-")
        .tempdir()
        .map_err(|error| Error::io(&std::env::temp_dir(), &error))?;
    let mirror = Mirror { tree: &tree, folder: folder.path() };
    let own_paths =
        |error: Error| Error::new(error.to_string().replace(&format!("{}/", mirror.of(&tree.root).display()), ""));
    audit_mirror(&mirror, present).map_err(own_paths).map_err(with_option)
}

fn audit_mirror(mirror: &Mirror<'_>, present: &Present<'_>) -> Result<Option<Baseline>> {
    let inputs = mirror.fill(present)?;
    if inputs.is_empty() {
        return Ok(None);
    }
    let existing =
        |paths: &[PathBuf]| paths.iter().map(|path| mirror.of(&full(path))).filter(|path| path.exists()).collect();
    let options = load::Options { catalogs: existing(&present.options.catalogs), ..present.options.clone() };
    let mut decisions = present.decisions.clone();
    let loaded = super::load(&inputs, &options, &mut decisions, true)?;
    let audit = |designation: Designation| {
        let settings = Settings { designation, focus: Vec::new(), ..present.request.settings.clone() };
        let request = Request { settings, fail_on: Vec::new(), baseline: None, ..present.request.clone() };
        super::audit(&loaded, &decisions, request, &())
    };
    let designation = &present.request.settings.designation;
    // A name or file that designates variables may be younger than the revision.
    let review = audit(Designation { files: existing(&designation.files), ..designation.clone() })
        .or_else(|_| audit(Designation::default()))?;
    Ok(Some(review.report.into_baseline()))
}

fn full(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.into())
}

fn git(folder: &Path, arguments: &[&OsStr]) -> Result<Vec<u8>> {
    let mut command = Command::new("git");
    // A partial clone would fetch what it lacks, and this program never uses the network.
    command.arg("-C").arg(folder).args(arguments).env("GIT_NO_LAZY_FETCH", "1").stdin(Stdio::null());
    // Inside a hook these are relative to another folder.
    command.env_remove("GIT_DIR").env_remove("GIT_WORK_TREE");
    let output = command.output().map_err(|error| Error::io(Path::new("git cannot be run"), &error))?;
    if output.status.success() {
        return Ok(output.stdout);
    }
    let message = String::from_utf8_lossy(&output.stderr);
    Err(Error::new(message.lines().next().unwrap_or("git failed").trim_start_matches("fatal: ")))
}

fn git_text(folder: &Path, arguments: &[&str]) -> Result<String> {
    let output = git(folder, &arguments.iter().map(OsStr::new).collect::<Vec<_>>())?;
    Ok(String::from_utf8_lossy(&output).trim_end_matches('\n').into())
}

/// The plain files of a revision.
struct Tree {
    root: PathBuf,
    /// By absolute path, the name of each file's content.
    blobs: BTreeMap<PathBuf, String>,
    /// The folders that are repositories of their own.
    submodules: Vec<PathBuf>,
}

impl Tree {
    /// The repository is that of the first input that lies in one.
    fn at(revision: &str, inputs: &[PathBuf]) -> Result<Self> {
        if inputs.iter().any(|input| text_file::is_standard_input(input)) {
            return Err(Error::new("standard input has no earlier version"));
        }
        let root_of = |input: &PathBuf| {
            let path = full(input);
            let folder = if path.is_dir() { &path } else { path.parent().unwrap_or(&path) };
            git_text(folder, &["rev-parse", "--show-toplevel"]).map_err(|error| error.in_file(input.display()))
        };
        let mut roots = inputs.iter().map(root_of);
        let first = roots.next().unwrap_or_else(|| Err(Error::new("no input")));
        let root = full(Path::new(&first.or_else(|error| roots.find(Result::is_ok).unwrap_or(Err(error)))?));
        let commit = git_text(&root, &["rev-parse", "--verify", "--quiet", "--end-of-options", revision])
            .map_err(|_| Error::new("git does not know this revision; in a shallow clone, fetch it first"))?;
        let listing = git_text(&root, &["ls-tree", "-r", "-z", "--full-tree", &commit])?;
        let mut tree = Self { root, blobs: BTreeMap::new(), submodules: Vec::new() };
        for (facts, name) in listing.split('\0').filter_map(|entry| entry.split_once('\t')) {
            if !Path::new(name).components().all(|part| matches!(part, Component::Normal(_))) {
                continue;
            }
            match facts.split(' ').collect::<Vec<_>>()[..] {
                [mode, "blob", blob] if mode.starts_with("100") => {
                    _ = tree.blobs.insert(tree.root.join(name), blob.into())
                }
                [_, "commit", _] => tree.submodules.push(tree.root.join(name)),
                _ => {}
            }
        }
        Ok(tree)
    }

    /// Whether the revision would have the file, had it existed.
    fn covers(&self, path: &Path) -> bool {
        path.starts_with(&self.root) && !self.submodules.iter().any(|folder| path.starts_with(folder))
    }
}

struct Mirror<'m> {
    tree: &'m Tree,
    folder: &'m Path,
}

impl Mirror<'_> {
    fn of(&self, path: &Path) -> PathBuf {
        self.folder.join(path.components().filter(|part| matches!(part, Component::Normal(_))).collect::<PathBuf>())
    }

    /// Writes the old files, and returns the inputs that existed.
    ///
    /// What git cannot know is taken as it is now: files outside the repository, and untracked imports and catalogs.
    fn fill(&self, present: &Present<'_>) -> Result<Vec<PathBuf>> {
        let (tree, sources) = (self.tree, &present.terminology.sources);
        let paths = |imported: bool| {
            sources.iter().filter(move |source| source.imported == imported).filter_map(|source| source.path.clone())
        };
        let folders: Vec<PathBuf> =
            present.inputs.iter().map(|input| full(input)).filter(|input| input.is_dir()).collect();
        let given: Vec<PathBuf> = paths(false).collect();
        let catalogs = paths(false).chain(paths(true)).map(|file| file.with_file_name(CATALOG));
        let catalogs: Set<PathBuf> =
            catalogs.chain(present.options.catalogs.iter().map(|catalog| full(catalog))).collect();

        let mut files: Vec<PathBuf> =
            tree.blobs.keys().filter(|file| folders.iter().any(|folder| file.starts_with(folder))).cloned().collect();
        files.extend(given.iter().filter(|file| tree.blobs.contains_key(*file) || !tree.covers(file)).cloned());
        files.extend(
            paths(true).chain(catalogs.iter().cloned()).filter(|file| tree.blobs.contains_key(file) || file.is_file()),
        );
        let skipped: Set<PathBuf> =
            present.terminology.gaps.skipped_files.iter().map(|file| full(Path::new(file))).collect();
        let files =
            crate::concept::sorted(files.into_iter().filter(|file| catalogs.contains(file) || !skipped.contains(file)));
        let is_read = |file: &PathBuf| sources.iter().any(|source| source.path.as_ref() == Some(file));
        let written: Vec<Result<()>> =
            files.par_iter().map(|file| self.write(file, catalogs.contains(file), is_read(file))).collect();
        written.into_iter().collect::<Result<()>>()?;

        let has_ontology = |folder: &&PathBuf| {
            let is_ontology =
                |file: &PathBuf| text_file::head(&self.of(file)).is_ok_and(|head| load::is_ontology(&head));
            files.iter().filter(|file| file.starts_with(folder)).any(is_ontology)
        };
        let inputs = folders.iter().filter(has_ontology).chain(&given);
        Ok(inputs.map(|input| self.of(input)).filter(|input| input.exists()).collect())
    }

    fn write(&self, file: &Path, is_catalog: bool, is_read: bool) -> Result<()> {
        let (tree, target) = (self.tree, self.of(file));
        let mut bytes = match tree.blobs.get(file) {
            Some(blob) => git(&tree.root, &["cat-file", "blob", blob].map(OsStr::new))
                .map_err(|error| error.in_file(file.display()))?,
            None => fs::read(file).map_err(|error| Error::io(file, &error))?,
        };
        if is_read && bytes.starts_with(b"version https://git-lfs") {
            let advice =
                "it is kept in Git LFS, which this option cannot read; check the revision out and use --baseline";
            return Err(Error::new(advice).in_file(file.display()));
        }
        // An absolute path would lead back to the working tree.
        if is_catalog && let Ok(text) = std::str::from_utf8(&bytes) {
            let [now, then] = [tree.root.clone(), self.of(&tree.root)].map(|root| format!("{}/", root.display()));
            let redirect = |text: String, start| text.replace(&format!("{start}{now}"), &format!("{start}{then}"));
            bytes = ["\"", "'", "file:", "file://"].into_iter().fold(text.into(), redirect).into_bytes();
        }
        let write =
            || fs::create_dir_all(target.parent().unwrap_or(self.folder)).and_then(|()| fs::write(&target, bytes));
        write().map_err(|error| Error::io(&target, &error))
    }
}
