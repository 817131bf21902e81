//! Tables as spreadsheets open them and save them.

mod delimited;
mod table;
mod workbook;

pub(crate) use self::table::{Row, Table};
pub(crate) use self::workbook::{Worksheet, is_workbook, worksheets};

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

/// A row that is not empty.
pub(crate) struct Line {
    /// As a spreadsheet shows it.
    number: usize,
    /// Those with something in them, each with its column.
    cells: Vec<(usize, String)>,
}

impl Line {
    pub fn texts(&self) -> impl Iterator<Item = &str> {
        self.cells.iter().map(|(_, text)| text.as_str())
    }
}

/// Whether the text is the id of a pair or a replacement.
pub(crate) fn is_id(text: &str) -> bool {
    text.strip_prefix(['p', 'r', 'P', 'R'])
        .is_some_and(|digits| digits.len() == 16 && digits.bytes().all(|byte| byte.is_ascii_hexdigit()))
}

pub(crate) fn is_iri(text: &str) -> bool {
    text.split_once(':').is_some_and(|(scheme, rest)| {
        scheme.starts_with(|first: char| first.is_ascii_alphabetic())
            && !scheme.contains(char::is_whitespace)
            && rest.starts_with(|first: char| !first.is_whitespace())
    })
}
