//! CSV as spreadsheets open it and save it.

use crate::error::{Error, Result};

/// Excel takes a file for UTF-8 only with this at its start.
pub(crate) const BYTE_ORDER_MARK: &str = "\u{FEFF}";

fn is_formula(cell: &str) -> bool {
    cell.starts_with(['\t', '\r']) || cell.trim_start().starts_with(['=', '+', '-', '@'])
}

/// A cell that a spreadsheet would run as a formula gets an apostrophe in front.
pub(crate) fn guarded(cell: String) -> String {
    if is_formula(&cell) { format!("'{cell}") } else { cell }
}

pub(crate) fn write(rows: impl IntoIterator<Item = Vec<String>>) -> String {
    // Cells are quoted here, because LibreOffice may also split at a semicolon or tab that stands outside quotes.
    let mut writer =
        csv::WriterBuilder::new().quote_style(csv::QuoteStyle::Never).flexible(true).from_writer(Vec::new());
    let quoted = |cell: String| {
        if cell.contains([',', ';', '\t', '"', '\n', '\r']) {
            format!("\"{}\"", cell.replace('"', "\"\""))
        } else {
            cell
        }
    };
    for row in rows {
        // Writing to memory cannot fail.
        let _ = writer.write_record(row.into_iter().map(guarded).map(quoted));
    }
    String::from_utf8(writer.into_inner().unwrap_or_default()).unwrap_or_default()
}

/// The HTML and JSON reports name the columns too, and must not be taken for tables.
pub(crate) fn is_other_report(text: &str) -> bool {
    text.starts_with("<!doctype") || text.starts_with("{\n")
}

/// A table under its header, wherever in the file that stands.
pub(crate) struct Table {
    header: Vec<String>,
    /// Each with the number that a spreadsheet shows for it.
    rows: Vec<(usize, csv::StringRecord)>,
}

pub(crate) struct Row<'t> {
    header: &'t [String],
    record: &'t csv::StringRecord,
    pub number: usize,
}

fn column_name(cell: &str) -> String {
    // A reviewer may add a remark, as in `Decision (accept or reject)`.
    let name = cell.split('(').next().unwrap_or(cell);
    name.trim_matches(|letter: char| letter.is_whitespace() || "\"\u{FEFF}".contains(letter))
        .to_lowercase()
        .replace([' ', '-'], "_")
}

impl Table {
    /// The header is the first line that `is_header` accepts, split at commas, semicolons or tabs.
    pub fn read(text: &str, is_header: impl Fn(&[String]) -> bool) -> Result<Option<Self>> {
        let mut start = 0;
        for (line, number) in text.split('\n').zip(1..).take(1000) {
            let splits =
                |&delimiter: &u8| is_header(&line.split(char::from(delimiter)).map(column_name).collect::<Vec<_>>());
            if let Some(delimiter) = b",;\t".iter().copied().find(splits) {
                return Self::from_header(&text[start..], delimiter, number).map(Some);
            }
            start += line.len() + 1;
        }
        Ok(None)
    }

    fn from_header(text: &str, delimiter: u8, mut number: usize) -> Result<Self> {
        let mut reader = csv::ReaderBuilder::new().delimiter(delimiter).flexible(true).from_reader(text.as_bytes());
        let header: Vec<String> = reader.headers().map_err(Error::new)?.iter().map(column_name).collect();
        let mut rows = Vec::new();
        for record in reader.records() {
            let record = record.map_err(Error::new)?;
            // The reader skips empty lines, which a spreadsheet counts as rows.
            let start = record.position().map_or(0, |position| position.byte() as usize);
            number += 1 + text.as_bytes()[start..].iter().take_while(|&&byte| byte == b'\n').count();
            rows.push((number, record));
        }
        // An unclosed quote swallows every row after it.
        let last = rows.last().and_then(|row| Some((row.0, &text[row.1.position()?.byte() as usize..])));
        if let Some((number, _)) = last.filter(|last| {
            last.1.matches('"').count() % 2 == 1
                && rows.last().is_some_and(|row| {
                    row.1.iter().next_back().is_some_and(|cell| cell.contains('\n')) || row.1.len() < header.len()
                })
        }) {
            return Err(Error::new(format!("row {number}: a quoted cell is not closed; the file may be cut off")));
        }
        Ok(Self { header, rows })
    }

    /// Whether a cell outside these columns has something in it.
    pub fn has_content_outside(&self, columns: &[&str]) -> bool {
        let is_known = |place: usize| self.header.get(place).is_some_and(|name| columns.contains(&name.as_str()));
        self.rows
            .iter()
            .any(|row| row.1.iter().enumerate().any(|(place, cell)| !cell.trim().is_empty() && !is_known(place)))
    }

    pub fn rows(&self) -> impl Iterator<Item = Row<'_>> {
        self.rows.iter().map(|(number, record)| Row { header: &self.header, record, number: *number })
    }
}

impl<'t> Row<'t> {
    pub fn has_column(&self, column: &str) -> bool {
        self.header.iter().any(|name| name == column)
    }

    /// The first cell under this name that is not empty, trimmed and without a guard.
    pub fn get(&self, column: &str) -> &'t str {
        let mut cells = self.header.iter().zip(self.record).filter(|cell| cell.0 == column).map(|cell| cell.1.trim());
        let cell = cells.find(|cell| !cell.is_empty()).unwrap_or("");
        cell.strip_prefix('\'').filter(|rest| is_formula(rest)).unwrap_or(cell)
    }
}
