//! Changed files as a unified diff, in the form of `git diff`.

use std::path::{Path, PathBuf};

use similar::{Algorithm, DiffTag, capture_diff_slices, group_diff_ops};

use super::files::Edited;

const CONTEXT_LINES: usize = 3;

pub(crate) fn diff(files: &[Edited]) -> Vec<u8> {
    let (base, mut out) = (base(files), Vec::new());
    for file in files {
        let relative = file.path.strip_prefix(&base).unwrap_or(&file.path);
        let parts: Vec<_> = relative.iter().map(|part| part.to_string_lossy()).collect();
        let [old, new] = ["a", "b"].map(|side| quoted(&format!("{side}/{}", parts.join("/"))));
        // A tab shows where a name with spaces ends.
        let tab = if old.contains(' ') { "\t" } else { "" };
        out.extend(format!("diff --git {old} {new}\n--- {old}{tab}\n+++ {new}{tab}\n").bytes());
        write_hunks(&file.old, &file.new, &mut out);
    }
    out
}

/// What the paths start from. `git apply` reads them from the repository's root, in whichever folder it runs. Outside
/// a repository it is the working folder, or else the one that holds the files.
fn base(files: &[Edited]) -> PathBuf {
    let holds_all = |folder: &&Path| files.iter().all(|file| file.path.starts_with(folder));
    let above = || files.iter().take(1).flat_map(|file| file.path.ancestors().skip(1)).filter(holds_all);
    let working = std::env::current_dir().and_then(|folder| folder.canonicalize()).ok();
    (above().find(|folder| folder.join(".git").exists()))
        .or(working.as_deref().filter(holds_all))
        .or_else(|| above().next())
        .map_or_else(PathBuf::new, Path::to_owned)
}

fn quoted(name: &str) -> String {
    let is_awkward = |letter: char| letter.is_ascii_control() || matches!(letter, '"' | '\\');
    if !name.contains(is_awkward) {
        return name.into();
    }
    let escape = |letter: char| if is_awkward(letter) { format!("\\{:03o}", u32::from(letter)) } else { letter.into() };
    format!("\"{}\"", name.chars().map(escape).collect::<String>())
}

fn write_hunks(old: &[u8], new: &[u8], out: &mut Vec<u8>) {
    let [old, new] = [old, new].map(|bytes| bytes.split_inclusive(|&byte| byte == b'\n').collect::<Vec<_>>());
    for hunk in group_diff_ops(capture_diff_slices(Algorithm::Patience, &old, &new), CONTEXT_LINES) {
        let Some(first) = hunk.first() else { continue };
        let extent = |start: usize, length: usize| format!("{},{length}", start + usize::from(length > 0));
        let before = extent(first.old_range().start, hunk.iter().map(|step| step.old_range().len()).sum());
        let after = extent(first.new_range().start, hunk.iter().map(|step| step.new_range().len()).sum());
        out.extend(format!("@@ -{before} +{after} @@").bytes());
        out.extend(subject(&old[..first.old_range().start]));
        out.push(b'\n');
        for step in hunk {
            if step.tag() == DiffTag::Equal {
                write_lines(b' ', &old[step.old_range()], out);
            } else {
                write_lines(b'-', &old[step.old_range()], out);
                write_lines(b'+', &new[step.new_range()], out);
            }
        }
    }
}

/// The `id:` line of the stanza in which a hunk starts, which git would give as the name of a function.
fn subject(before: &[&[u8]]) -> Vec<u8> {
    let mut stanza = before.iter().rev().take_while(|line| !line.trim_ascii().is_empty());
    stanza.find(|line| line.starts_with(b"id: ")).map_or(Vec::new(), |line| [b" ", line.trim_ascii()].concat())
}

fn write_lines(sign: u8, lines: &[&[u8]], out: &mut Vec<u8>) {
    for line in lines {
        out.push(sign);
        out.extend(*line);
        if !line.ends_with(b"\n") {
            out.extend(b"\n\\ No newline at end of file\n");
        }
    }
}
