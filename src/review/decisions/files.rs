//! Which files hold the decisions: those that are given, those in a given folder, and those in the output folder.

use std::fs;
use std::path::{Path, PathBuf};

use super::Decisions;
use super::sheet::{Sheet, no_header};
use crate::error::{Error, Result};
use crate::review::spreadsheet::is_other_report;
use crate::text_file;

/// The folder inside `--out-dir` that keeps reviewed files. Every run reads it.
pub(crate) const ARCHIVE: &str = "reviewed";
/// The files of `--out-dir` that reviewers fill in.
pub(crate) const REVIEW_FILES: [&str; 2] = ["findings.csv", "renamings.csv"];

const DELIMITED: [&str; 2] = ["csv", "tsv"];
/// What else a spreadsheet saves. Excel calls its Unicode text `.txt`.
const SAVED_AS: [&str; 7] = ["xlsx", "xlsm", "xlsb", "xls", "ods", "txt", "tab"];

fn has_ending(file: &Path, endings: &[&str]) -> bool {
    file.extension().is_some_and(|own| endings.iter().any(|ending| own.eq_ignore_ascii_case(ending)))
}

/// The number in front of a file that a run has put into the archive.
pub(crate) fn archive_number(file: &Path) -> Option<u32> {
    let (number, name) = file.file_name()?.to_str()?.split_once('-')?;
    number.parse().ok().filter(|_| REVIEW_FILES.contains(&name))
}

/// In the order of their names, and the archived sheets last, since their comments are the latest.
pub(crate) fn entries(folder: &Path) -> Result<Vec<PathBuf>> {
    let entries = fs::read_dir(folder).and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect());
    let mut files: Vec<PathBuf> = entries.map_err(|error| Error::io(folder, &error))?;
    // Spreadsheets keep lock files beside what they have open.
    files.retain(|file| !file.file_name().is_some_and(|name| name.to_string_lossy().starts_with(['.', '~'])));
    files.sort_by_cached_key(|file| (archive_number(file), file.clone()));
    Ok(files)
}

/// `None` if the file is no table for review.
pub(crate) fn read_sheet(path: &Path) -> Result<Option<Sheet>> {
    Sheet::read(&text_file::read_bytes(path)?, &text_file::display_name(path))
}

#[derive(Default)]
struct Gatherer {
    decisions: Decisions,
    /// The files that have been read, or will be at the end.
    seen: Vec<PathBuf>,
}

impl Decisions {
    /// Reads the given files and folders, and what reviewers have left in the output folder.
    pub fn gather(given: &[PathBuf], out_dir: Option<&Path>) -> Result<Self> {
        let own = out_dir.iter().flat_map(|folder| REVIEW_FILES.map(|name| folder.join(name)));
        let own: Vec<PathBuf> = own.filter(|file| file.is_file()).collect();
        let mut gatherer = Gatherer::default();
        own.iter().for_each(|file| _ = gatherer.is_fresh(file));
        out_dir.into_iter().try_for_each(|folder| gatherer.archive(folder))?;
        for path in given {
            if path.is_dir() {
                gatherer.archive(path)?;
                gatherer.folder(path)?;
            } else {
                gatherer.file(path)?;
            }
        }
        out_dir.filter(|folder| folder.is_dir()).into_iter().try_for_each(|folder| gatherer.beside_reports(folder))?;
        // They come last, since their comments are the latest.
        for file in &own {
            read_sheet(file)?.into_iter().for_each(|sheet| gatherer.add(sheet));
        }
        gatherer.decisions.check_rows().map(|()| gatherer.decisions)
    }

    /// Reads only what earlier runs have kept, and what was handed in beside that.
    pub fn archived(out_dir: &Path) -> Result<Self> {
        let mut gatherer = Gatherer::default();
        gatherer.archive(out_dir).map(|()| gatherer.decisions)
    }
}

impl Gatherer {
    fn is_fresh(&mut self, path: &Path) -> bool {
        let full = path.canonicalize().unwrap_or_else(|_| path.into());
        let is_fresh = !self.seen.contains(&full);
        self.seen.push(full);
        is_fresh
    }

    fn add(&mut self, sheet: Sheet) {
        self.decisions.insert(sheet.rows);
        self.decisions.warnings.extend(sheet.warnings);
    }

    fn warn(&mut self, file: &Path, text: &str) {
        self.decisions.warnings.push(format!("{}: {text}", file.display()));
    }

    fn file(&mut self, path: &Path) -> Result<()> {
        if self.is_fresh(path) {
            self.add(read_sheet(path)?.ok_or_else(|| no_header().in_file(text_file::display_name(path)))?);
        }
        Ok(())
    }

    fn archive(&mut self, folder: &Path) -> Result<()> {
        let archive = folder.join(ARCHIVE);
        if archive.is_dir() && self.is_fresh(&archive) { self.folder(&archive) } else { Ok(()) }
    }

    fn folder(&mut self, folder: &Path) -> Result<()> {
        for path in entries(folder)? {
            if path.is_dir() {
                if !path.ends_with(ARCHIVE) && self.is_fresh(&path) {
                    self.warn(&path, "a folder inside a folder of decisions is not read; give it with --decisions");
                }
            } else if has_ending(&path, &DELIMITED) {
                self.file(&path)?;
            } else if self.is_fresh(&path) && !(path.is_file() && is_other_report(&text_file::head(&path)?)) {
                match if has_ending(&path, &SAVED_AS) { read_sheet(&path)? } else { None } {
                    Some(sheet) => self.add(sheet),
                    None => self.warn(&path, "it is not read, being no CSV file or workbook with a `decision` column"),
                }
            }
        }
        Ok(())
    }

    /// "Save as" puts a workbook beside the CSV file. Any other reviewed file there may be an old copy.
    fn beside_reports(&mut self, out_dir: &Path) -> Result<()> {
        for path in entries(out_dir)? {
            let is_sheet = has_ending(&path, &SAVED_AS) || has_ending(&path, &DELIMITED);
            if !path.is_file() || !is_sheet || !self.is_fresh(&path) {
                continue;
            }
            if REVIEW_FILES.iter().any(|name| path.with_extension("csv").ends_with(name)) {
                read_sheet(&path)?.into_iter().for_each(|sheet| self.add(sheet));
            } else if let Ok(Some(sheet)) = read_sheet(&path)
                && sheet.rows.iter().any(|row| row.ruling.is_some() && !self.decisions.covers(row))
            {
                self.warn(&path, &format!("its decisions are not read; move it into {ARCHIVE}/"));
            }
        }
        Ok(())
    }
}
