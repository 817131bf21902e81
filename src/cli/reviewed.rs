//! Keeps a reviewed file from being replaced with its decisions lost.

use std::fs;
use std::path::{Path, PathBuf};

use crate::error::{Error, Result};
use crate::report::csv::has_added_notes;
use crate::review::decisions::files::{ARCHIVE, REVIEW_FILES, archive_number, entries};
use crate::review::decisions::{Decisions, Sheet};
use crate::review::spreadsheet::{is_id, is_other_report, is_workbook};
use crate::text_file;

/// A file that is about to be replaced.
struct Existing {
    bytes: Vec<u8>,
    /// `None` if it is no table for review.
    sheet: Option<Sheet>,
    /// Whether a reviewer has put anything into it besides decisions, comments and survivors.
    has_more: bool,
}

impl Existing {
    fn read(path: &Path) -> Result<Option<Self>> {
        if !path.is_file() {
            return Ok(None);
        }
        let bytes = fs::read(path).map_err(|error| Error::io(path, &error))?;
        let sheet = Sheet::read(&bytes, &path.display().to_string())?;
        let text = text_file::decode(bytes.clone());
        let has_more = is_workbook(&bytes)
            || has_added_notes(&text)
            || sheet.as_ref().map_or_else(|| has_lost_its_header(&text), |sheet| !sheet.warnings.is_empty());
        Ok(Some(Self { bytes, sheet, has_more }))
    }
}

/// Whether it has rows of a report, in which a reviewer may have written.
fn has_lost_its_header(text: &str) -> bool {
    !is_other_report(text) && text.split([',', ';', '\t', '\n']).any(|cell| is_id(cell.trim_matches('"')))
}

/// The copies to make before the output folder's files are replaced.
///
/// The files are read again here, because a reviewer may have saved one while the audit ran.
pub(super) fn copies(out_dir: &Path) -> Result<Vec<(PathBuf, Vec<u8>)>> {
    let (known, archive, mut copies) = (Decisions::archived(out_dir)?, out_dir.join(ARCHIVE), Vec::new());
    for name in REVIEW_FILES {
        let path = out_dir.join(name);
        let Some(Existing { bytes, sheet, has_more }) = Existing::read(&path)? else { continue };
        let Some(sheet) = sheet else {
            if bytes.trim_ascii().is_empty() {
                continue;
            }
            let cause = "it has been edited, and has no `decision` column; restore that, or move the file";
            return Err(Error::new(cause).in_file(path.display()));
        };
        if has_more || !sheet.rows.iter().all(|row| known.covers(row)) {
            fs::create_dir_all(&archive).map_err(|error| Error::io(&archive, &error))?;
            let last = entries(&archive)?.iter().filter_map(|file| archive_number(file)).max().unwrap_or(0);
            copies.push((archive.join(format!("{:04}-{name}", last.saturating_add(1))), bytes));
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
    let holds_review = |found: Existing| {
        found.has_more || found.sheet.is_some_and(|sheet| sheet.rows.iter().any(|row| !row.is_blank()))
    };
    if Existing::read(target).map_or(true, |found| found.is_some_and(holds_review)) {
        let advice = "it holds a review, which writing it would lose; write to another file, or use --out-dir, which keeps reviews";
        return Err(Error::new(advice).in_file(target.display()));
    }
    Ok(())
}
