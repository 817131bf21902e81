//! Gathers decisions, and keeps a reviewed file from being replaced with its decisions lost.

use std::fs;
use std::path::{Path, PathBuf};

use crate::error::{Error, Result};
use crate::report::csv::{BYTE_ORDER_MARK, has_added_notes};
use crate::review::decisions::{self, Decision, Decisions};
use crate::text_file;

/// The folder inside `--out-dir` that keeps reviewed files. Every run reads it.
const ARCHIVE: &str = "reviewed";
pub(super) const REVIEW_FILES: [&str; 2] = ["findings.csv", "renamings.csv"];

fn sheets_in(folder: &Path) -> Result<Vec<PathBuf>> {
    let entries = fs::read_dir(folder).and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect());
    let mut files: Vec<PathBuf> = entries.map_err(|error| Error::io(folder, &error))?;
    // Spreadsheets keep lock files beside what they have open.
    let is_lock = |file: &PathBuf| file.file_name().is_some_and(|name| name.to_string_lossy().starts_with(['.', '~']));
    files.retain(|file| ["csv", "tsv"].contains(&super::inputs::ending(Some(file)).as_str()) && !is_lock(file));
    files.sort();
    Ok(files)
}

/// The text of a file and its rows with a decision or comment, if it is a file for review.
fn reviewed_rows(path: &Path) -> Result<Option<(String, Vec<Decision>)>> {
    if !path.is_file() {
        return Ok(None);
    }
    let text = text_file::read(path)?;
    match decisions::parse(&text, &path.display().to_string())? {
        None if has_added_notes(&text) => {
            Err(Error::new("it has been edited, and has no `decision` column; restore that, or move the file")
                .in_file(path.display()))
        }
        rows => Ok(rows.map(|rows| (text, rows))),
    }
}

/// Reads the given files and folders, and what reviewers have left in the output folder.
pub(super) fn gather(given: &[PathBuf], out_dir: Option<&Path>) -> Result<Decisions> {
    let mut decisions = out_dir.map(archived).transpose()?.unwrap_or_default();
    let own: Vec<PathBuf> = out_dir.iter().flat_map(|folder| REVIEW_FILES.map(|name| folder.join(name))).collect();
    for path in given {
        if path.is_dir() {
            decisions.add(archived(path)?.into_rows())?;
            sheets_in(path)?.iter().try_for_each(|file| decisions.read(file))?;
        } else if !own.iter().any(|own| super::inputs::same_file(own, path)) {
            decisions.read(path)?;
        }
    }
    for path in own {
        decisions.add(reviewed_rows(&path)?.map_or(Vec::new(), |found| found.1))?;
    }
    Ok(decisions)
}

fn archived(out_dir: &Path) -> Result<Decisions> {
    let (mut decisions, archive) = (Decisions::default(), out_dir.join(ARCHIVE));
    if archive.is_dir() {
        sheets_in(&archive)?.iter().try_for_each(|file| decisions.read(file))?;
    }
    Ok(decisions)
}

/// The copies to make before the output folder's files are replaced.
///
/// The files are read again here, because a reviewer may have saved one while the audit ran.
pub(super) fn copies(out_dir: &Path) -> Result<Vec<(PathBuf, String)>> {
    let (known, archive, mut copies) = (archived(out_dir)?, out_dir.join(ARCHIVE), Vec::new());
    for name in REVIEW_FILES {
        if let Some((text, _)) = reviewed_rows(&out_dir.join(name))?
            .filter(|found| has_added_notes(&found.0) || !found.1.iter().all(|row| known.covers(row)))
        {
            fs::create_dir_all(&archive).map_err(|error| Error::io(&archive, &error))?;
            let number = |file: &PathBuf| file.file_name()?.to_str()?.split('-').next()?.parse::<u32>().ok();
            let last = sheets_in(&archive)?.iter().filter_map(number).max().unwrap_or(0);
            copies.push((
                archive.join(format!("{:04}-{name}", last.saturating_add(1))),
                format!("{BYTE_ORDER_MARK}{text}"),
            ));
        }
    }
    Ok(copies)
}

/// Refuses to write over a file that holds decisions or comments, or text under a name that promises something else.
pub(super) fn protect(target: &Path) -> Result<()> {
    let ending = super::inputs::ending(Some(&target.into()));
    let advice = match ending.as_str() {
        "xlsx" | "xlsm" | "xls" | "ods" | "numbers" => Some("write a .csv file, which every spreadsheet opens"),
        "pdf" | "docx" | "doc" | "odt" => Some("write a .html, .md or .txt file"),
        "gz" | "zip" | "bz2" | "xz" | "zst" => Some("write a plain file and compress that"),
        _ => None,
    };
    if let Some(advice) = advice {
        return Err(Error::new(format!("owltwin cannot write .{ending} files; {advice}")).in_file(target.display()));
    }
    if target.is_file()
        && !reviewed_rows(target)
            .is_ok_and(|found| found.is_none_or(|found| found.1.is_empty() && !has_added_notes(&found.0)))
    {
        let advice = "it holds a review, which writing it would lose; write to another file, or use --out-dir, which keeps reviews";
        return Err(Error::new(advice).in_file(target.display()));
    }
    Ok(())
}
