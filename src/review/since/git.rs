//! What git knows of one revision. Every command here only reads.

use std::collections::BTreeMap;
use std::io::{self, BufRead, BufReader, Read, Write};
use std::ops::Bound;
use std::path::{Component, Path, PathBuf};
use std::process::{Child, Command, Stdio};

use crate::concept::Set;
use crate::error::{Error, Result};
use crate::text_file;

const FETCH: &str = "in a shallow clone, fetch it first (with actions/checkout, set `fetch-depth: 0`)";

/// A file of the revision, by the name of its content.
#[derive(Clone)]
pub(super) struct Blob {
    id: String,
    /// The content is then the path that it points at.
    pub is_link: bool,
}

/// A file that has been moved since the revision.
#[derive(Clone)]
pub(super) struct Move {
    pub then: PathBuf,
    pub now: PathBuf,
}

/// All paths are absolute.
pub(super) struct Revision {
    pub root: PathBuf,
    tree: String,
    blobs: BTreeMap<PathBuf, Blob>,
    /// The folders that are repositories of their own.
    submodules: Vec<PathBuf>,
    /// The files that git tracks today.
    tracked: Set<PathBuf>,
    /// Files and folders.
    ignored: Set<PathBuf>,
    /// One process serves all contents.
    reader: Child,
}

fn command(folder: &Path, arguments: &[&str]) -> Command {
    let mut command = Command::new("git");
    // A partial clone would fetch what it lacks, and this program never uses the network.
    command.arg("-C").arg(folder).args(arguments).env("GIT_NO_LAZY_FETCH", "1").stdin(Stdio::null());
    // Inside a hook these are relative to another folder.
    command.env_remove("GIT_DIR").env_remove("GIT_WORK_TREE");
    command
}

fn cannot_run(error: io::Error) -> Error {
    Error::io(Path::new("git cannot be run"), &error)
}

fn git(folder: &Path, arguments: &[&str]) -> Result<String> {
    let output = command(folder, arguments).output().map_err(cannot_run)?;
    if output.status.success() {
        return Ok(String::from_utf8_lossy(&output.stdout).trim_end_matches('\n').into());
    }
    let message = String::from_utf8_lossy(&output.stderr);
    Err(Error::new(message.lines().next().unwrap_or("git failed").trim_start_matches("fatal: ")))
}

/// The repository of the first input that lies in one, or is a link that does.
fn root_of(inputs: &[PathBuf]) -> Result<PathBuf> {
    let folder_of = |path: PathBuf| path.parent().map_or_else(|| path.clone(), Path::to_owned);
    let targets = inputs.iter().filter_map(|input| Some((input, input.canonicalize().ok()?)));
    let targets = targets.map(|(input, path)| (input, if path.is_dir() { path } else { folder_of(path) }));
    let links = inputs.iter().filter(|input| input.is_symlink());
    let links = links.filter_map(|input| Some((input, folder_of(std::path::absolute(input).ok()?))));
    let mut roots = targets.chain(links).map(|(input, folder)| {
        git(&folder, &["rev-parse", "--show-toplevel"]).map_err(|error| error.in_file(input.display()))
    });
    let first = roots.next().unwrap_or_else(|| Err(Error::new("no input")));
    let root = PathBuf::from(first.or_else(|error| roots.find(Result::is_ok).unwrap_or(Err(error)))?);
    Ok(root.canonicalize().unwrap_or(root))
}

/// As `git diff` reads them, `A...B` starts where the two forked, and `A..B` at `A`.
fn tree_of(root: &Path, revision: &str) -> Result<String> {
    let peeled = |name: &str, kind: &str| {
        let verified = |name: &str| git(root, &["rev-parse", "--verify", "--quiet", "--end-of-options", name]);
        // A full hash passes the first step even if the clone lacks its object.
        verified(if name.is_empty() { "HEAD" } else { name })
            .and_then(|id| verified(&format!("{id}^{{{kind}}}")))
            .map_err(|_| Error::new(format!("git does not know this revision; {FETCH}")))
    };
    if let Some((one, other)) = revision.split_once("...") {
        let fork = git(root, &["merge-base", &peeled(one, "commit")?, &peeled(other, "commit")?])
            .map_err(|_| Error::new(format!("git finds no commit that the two have in common; {FETCH}")))?;
        return peeled(&fork, "tree");
    }
    if let Some((start, end)) = revision.split_once("..") {
        return peeled(end, "commit").and_then(|_| peeled(start, "tree"));
    }
    if revision.is_empty() { Err(Error::new("the revision is empty")) } else { peeled(revision, "tree") }
}

impl Revision {
    pub fn open(revision: &str, inputs: &[PathBuf]) -> Result<Self> {
        if inputs.iter().any(|input| text_file::is_standard_input(input)) {
            return Err(Error::new("standard input has no earlier version"));
        }
        let root = root_of(inputs)?;
        let tree = tree_of(&root, revision)?;
        let (mut blobs, mut submodules) = (BTreeMap::new(), Vec::new());
        let listing = git(&root, &["ls-tree", "-r", "-z", "--full-tree", &tree])?;
        for (facts, name) in listing.split('\0').filter_map(|entry| entry.split_once('\t')) {
            if !Path::new(name).components().all(|part| matches!(part, Component::Normal(_))) {
                continue;
            }
            match facts.split(' ').collect::<Vec<_>>()[..] {
                [mode, "blob", id] => {
                    _ = blobs.insert(root.join(name), Blob { id: id.into(), is_link: mode == "120000" })
                }
                [_, "commit", _] => submodules.push(root.join(name)),
                _ => {}
            }
        }
        let listed = |options: &[&str]| -> Result<Set<PathBuf>> {
            let names = git(&root, &[&["ls-files", "-z"], options].concat())?;
            Ok(names.split_terminator('\0').map(|name| root.join(name)).collect())
        };
        let (tracked, ignored) =
            (listed(&[])?, listed(&["--others", "--ignored", "--exclude-standard", "--directory"])?);
        let mut reader = command(&root, &["cat-file", "--batch"]);
        let reader = reader.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null()).spawn();
        Ok(Self { reader: reader.map_err(cannot_run)?, root, tree, blobs, submodules, tracked, ignored })
    }

    /// Whether the revision would have the file, had it existed.
    pub fn follows(&self, path: &Path) -> bool {
        self.blobs.contains_key(path)
            || (path.starts_with(&self.root)
                && !path.ancestors().any(|above| self.ignored.contains(above))
                && !self.submodules.iter().any(|folder| path.starts_with(folder)))
    }

    pub fn is_tracked_today(&self, path: &Path) -> bool {
        self.tracked.contains(path)
    }

    pub fn blob(&self, path: &Path) -> Option<Blob> {
        self.blobs.get(path).cloned()
    }

    pub fn files_below<'r>(&'r self, folder: &'r Path) -> impl Iterator<Item = &'r PathBuf> {
        let after = self.blobs.range::<Path, _>((Bound::Excluded(folder), Bound::Unbounded));
        after.map(|(path, _)| path).take_while(move |path| path.starts_with(folder))
    }

    pub fn content(&mut self, blob: &Blob) -> Result<Vec<u8>> {
        let mut ask = || -> io::Result<Option<Vec<u8>>> {
            let (Some(input), Some(output)) = (&mut self.reader.stdin, &mut self.reader.stdout) else {
                return Ok(None);
            };
            input.write_all(format!("{}\n", blob.id).as_bytes())?;
            // Git sends nothing beyond this answer, so the buffer loses nothing.
            let (mut output, mut heading) = (BufReader::new(output), String::new());
            output.read_line(&mut heading)?;
            let Some(Ok(length)) = heading.split_whitespace().nth(2).map(str::parse::<usize>) else { return Ok(None) };
            let mut content = vec![0; length + 1];
            output.read_exact(&mut content)?;
            content.pop();
            Ok(Some(content))
        };
        ask().ok().flatten().ok_or_else(|| Error::new("git lacks its content; in a partial clone, fetch that first"))
    }

    /// Of the files that git tracks. One that was edited as well counts if it has kept about a third.
    pub fn moves(&self) -> Result<Vec<Move>> {
        let options = ["diff-index", "-z", "--name-status", "--find-renames=30%", "-l0", "--diff-filter=R", &self.tree];
        let listing = git(&self.root, &options)?;
        let fields: Vec<&str> = listing.split_terminator('\0').collect();
        let moved = |[_, then, now]: &[&str; 3]| Move { then: self.root.join(then), now: self.root.join(now) };
        Ok(fields.as_chunks().0.iter().map(moved).collect())
    }
}

impl Drop for Revision {
    /// Waiting closes the reader's input, at which it ends.
    fn drop(&mut self) {
        let _ = self.reader.wait();
    }
}
