//! Finds the ontologies in a folder, by their content.

use std::path::{Path, PathBuf};

use super::archive;
use super::paths::{has_ontology_ending, is_hidden, is_wanted, lowercase_name};
use crate::concept::Set;
use crate::error::{Error, Result};
use crate::terminology::Gaps;
use crate::{in_place, text_file};

/// The files that the inputs stand for, each once.
pub(super) fn expand(inputs: &[PathBuf], gaps: &mut Gaps) -> Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    for input in inputs {
        if !input.is_dir() {
            files.push(input.clone());
            continue;
        }
        let before = files.len();
        for file in files_below(input, usize::MAX, usize::MAX).map_err(|(path, error)| Error::io(&path, &error))? {
            if is_wanted(&file, || text_file::head(&file))? || is_archive(&file, &mut gaps.warnings) {
                files.push(file);
            } else {
                gaps.skipped_files.push(text_file::display_name(&file));
            }
        }
        if files.len() == before {
            return Err(Error::new("the folder holds no ontology").in_file(input.display()));
        }
    }
    let mut seen = Set::default();
    files.retain(|file| seen.insert(file.canonicalize().unwrap_or_else(|_| file.clone())));
    in_place::check_settled(&files)?;
    Ok(files)
}

/// Warns of a packed file that may hold an ontology and cannot be looked into.
fn is_archive(file: &Path, warnings: &mut Vec<String>) -> bool {
    let answer = match file.extension().unwrap_or_default().to_string_lossy().to_lowercase().as_str() {
        "zip" => archive::holds_an_ontology(file).map_err(|error| format!("cannot unzip it: {error}")),
        "gz" | "xz" if text_file::head(file).is_ok_and(|head| head.is_empty()) => Err("cannot unzip it".into()),
        "bz2" | "zst" | "7z" | "rar" | "lz4" if has_ontology_ending(&file.with_extension("")) => {
            Err("only gzip, xz and zip are unpacked".into())
        }
        _ => Ok(false),
    };
    answer.unwrap_or_else(|cause| {
        warnings.push(format!("{}: {cause}; any ontology in it is left out", file.display()));
        false
    })
}

/// The files in and below a folder, nearest first and sorted by name. Hidden files and editors' backups are left out.
pub(super) fn files_below(
    folder: &Path,
    deepest: usize,
    most: usize,
) -> Result<Vec<PathBuf>, (PathBuf, std::io::Error)> {
    let (mut files, mut folders, mut seen) = (Vec::new(), vec![(folder.to_owned(), 0)], Set::default());
    let mut next = 0;
    while let Some((folder, depth)) = folders.get(next).filter(|_| files.len() + next < most).cloned() {
        next += 1;
        let listing = folder.read_dir().and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect());
        let mut entries: Vec<PathBuf> = match listing {
            Ok(entries) if seen.insert(folder.canonicalize().ok()) => entries,
            Err(error) if most == usize::MAX => return Err((folder, error)),
            _ => continue,
        };
        entries.sort();
        entries.retain(|entry| !is_hidden(&lowercase_name(entry)));
        for entry in entries {
            if entry.is_dir() {
                folders.extend((depth < deepest).then_some((entry, depth + 1)));
            } else if entry.is_file() || has_ontology_ending(&entry) {
                files.push(entry);
            }
        }
    }
    files.truncate(most);
    Ok(files)
}
