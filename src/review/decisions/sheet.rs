//! A reviewed file as a whole: text, or a workbook with any number of sheets.

use super::row::{self, Decision, is_decision_word};
use crate::error::{Error, Result};
use crate::review::spreadsheet::{self, Row, Table, Worksheet, is_id, is_other_report};
use crate::text_file;

/// How the columns begin in which a term may well be called "fix" or "reject".
const WORDING: [&str; 8] =
    ["label", "definition", "text_definition", "substitution", "replacement", "examples", "comment", "keep"];

#[derive(Default)]
pub(crate) struct Sheet {
    /// Those that hold a decision or a comment.
    pub rows: Vec<Decision>,
    /// For what looks like a decision and is not read as one.
    pub warnings: Vec<String>,
}

fn is_header(names: &[String]) -> bool {
    let has = |column: &str| names.iter().any(|name| name == column);
    has("decision") && ["id", "class_a", "name"].into_iter().any(has)
}

/// The rows of a text that hold a decision or a comment. `None` if it is no table for review.
#[cfg(any(test, fuzzing))]
pub(crate) fn parse(text: &str, file: &str) -> Result<Option<Vec<Decision>>> {
    Ok(Sheet::read(text.as_bytes(), file)?.map(|sheet| sheet.rows))
}

impl Sheet {
    /// `None` if the file is no table for review. One whose rows are there and whose header is not, is an error.
    pub fn read(bytes: &[u8], file: &str) -> Result<Option<Self>> {
        let sheet =
            if spreadsheet::is_workbook(bytes) { Self::of_workbook(bytes, file) } else { Self::of_text(bytes, file) };
        sheet.map_err(|error| error.in_file(file))
    }

    fn of_text(bytes: &[u8], file: &str) -> Result<Option<Self>> {
        let text = text_file::decode(bytes.into());
        if is_other_report(&text) {
            return Ok(None);
        }
        match Table::read(&text, is_header)? {
            Some(table) => Self::of_table(&table, file).map(Some),
            None if text.lines().any(|line| is_decided([line].into_iter())) => Err(no_header()),
            None => Ok(None),
        }
    }

    fn of_workbook(bytes: &[u8], file: &str) -> Result<Option<Self>> {
        let mut worksheets = spreadsheet::worksheets(bytes)?;
        worksheets.retain(|worksheet| !worksheet.lines.is_empty());
        let (is_alone, mut all) = (worksheets.len() == 1, None::<Self>);
        for Worksheet { name, lines } in worksheets {
            let file = if is_alone { file.into() } else { format!("{file} ({name})") };
            let has_decisions = lines.iter().any(|line| is_decided(line.texts()));
            match Table::of(lines, is_header) {
                Some(table) => {
                    let (own, all) = (Self::of_table(&table, &file)?, all.get_or_insert_default());
                    all.rows.extend(own.rows);
                    all.warnings.extend(own.warnings);
                }
                None if has_decisions => return Err(no_header().in_file(file)),
                None => {}
            }
        }
        Ok(all)
    }

    fn of_table(table: &Table, file: &str) -> Result<Self> {
        let mut sheet = Self::default();
        for row in table.rows() {
            let fault = |cause: &str| Error::new(format!("row {}: {cause}", row.number)).in_file(file);
            let has_decision = is_decision_word(row.get("decision"));
            if !has_decision && !row.is_about_terms() && is_decided(row.line.texts()) {
                return Err(fault("it has a decision, but its cells do not stand under the header's columns"));
            }
            if row.is_above_header && !has_decision && !row.is_about_terms() {
                continue;
            }
            sheet.rows.extend(row::decision(&row, file).map_err(|cause| fault(&cause))?);
            if let Some(word) = misplaced(&row).filter(|_| sheet.warnings.is_empty()) {
                let cause = format!("{word:?} does not stand under `decision`, so it is not read as one");
                sheet.warnings.push(fault(&cause).to_string());
            }
        }
        Ok(sheet)
    }
}

pub(super) fn no_header() -> Error {
    Error::new("no header row was found: it has no `decision` column beside `id`, `class_a` or `name`")
}

/// Whether a row has a decision and something to be about, whatever its columns and their delimiter.
fn is_decided<'c>(cells: impl Iterator<Item = &'c str>) -> bool {
    let pieces: Vec<&str> =
        cells.flat_map(|cell| cell.split([',', ';', '\t'])).map(|piece| piece.trim().trim_matches('"')).collect();
    let is_term = |piece: &&&str| ["http://", "https://", "urn:"].iter().any(|start| piece.starts_with(start));
    (pieces.iter().any(|piece| is_id(piece)) || pieces.iter().filter(is_term).count() >= 2)
        && pieces.iter().any(|piece| is_decision_word(piece))
}

/// A decision that was typed into another column of an undecided row.
fn misplaced<'t>(row: &Row<'t>) -> Option<&'t str> {
    let is_wording = |column: &str| WORDING.iter().any(|start| column.starts_with(start));
    let mut others = row.cells().filter(|(column, _)| row.get("decision").is_empty() && !is_wording(column));
    others.find(|(_, text)| is_decision_word(text)).map(|(_, text)| text)
}
