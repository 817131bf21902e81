//! Rows whose cells are found by the names of their columns.

use super::{Line, delimited, is_formula, is_id, is_iri};
use crate::error::Result;

/// The rows under a header, and those that sorting has put above it.
///
/// Files that were joined end to end have several headers. Each holds until the next.
pub(crate) struct Table {
    headers: Vec<Vec<String>>,
    /// Each with the number of headers above it.
    rows: Vec<(usize, Line)>,
}

pub(crate) struct Row<'t> {
    header: &'t [String],
    pub line: &'t Line,
    pub number: usize,
    pub is_above_header: bool,
}

pub(super) fn column_name(cell: &str) -> String {
    // A reviewer may add a remark, as in `Decision (accept or reject)`.
    let name = cell.split('(').next().unwrap_or(cell);
    name.trim_matches(|letter: char| letter.is_whitespace() || "\"\u{FEFF}".contains(letter))
        .to_lowercase()
        .replace([' ', '-'], "_")
}

fn as_header(line: &Line) -> Vec<String> {
    let mut names = vec![String::new(); line.cells.last().map_or(0, |(column, _)| column + 1)];
    line.cells.iter().for_each(|(column, cell)| names[*column] = column_name(cell));
    names
}

impl Table {
    /// A header is a line that `is_header` accepts, split at commas, semicolons or tabs.
    pub fn read(text: &str, is_header: impl Fn(&[String]) -> bool) -> Result<Option<Self>> {
        Ok(delimited::lines(text, &is_header)?.and_then(|lines| Self::of(lines, is_header)))
    }

    pub fn of(lines: Vec<Line>, is_header: impl Fn(&[String]) -> bool) -> Option<Self> {
        let mut table = Self { headers: Vec::new(), rows: Vec::new() };
        for line in lines {
            let names = as_header(&line);
            // Excel takes this line for the delimiter, and does not show it.
            let is_hint = line.number == 1 && line.texts().all(|text| text.starts_with("sep="));
            if is_header(&names) && !line.texts().any(|text| is_id(text) || text.starts_with("http")) {
                table.headers.push(names);
            } else if !is_hint {
                table.rows.push((table.headers.len(), line));
            }
        }
        (!table.headers.is_empty()).then_some(table)
    }

    /// Whether there is something in a cell outside these columns, or in a row that is about no term.
    pub fn has_content_outside(&self, columns: &[&str]) -> bool {
        self.rows().any(|row| !row.is_about_terms() || row.cells().any(|(name, _)| !columns.contains(&name)))
    }

    /// Titles are among them.
    pub fn rows(&self) -> impl Iterator<Item = Row<'_>> {
        self.rows.iter().map(|(headers, line)| Row {
            header: &self.headers[headers.saturating_sub(1)],
            line,
            number: line.number,
            is_above_header: *headers == 0,
        })
    }
}

impl<'t> Row<'t> {
    pub fn has_column(&self, column: &str) -> bool {
        self.header.iter().any(|name| name == column)
    }

    /// The cells that are not empty, each with the name of its column and without a guard.
    pub fn cells(&self) -> impl Iterator<Item = (&'t str, &'t str)> + use<'t> {
        let header = self.header;
        self.line.cells.iter().map(move |(column, cell)| {
            let text = cell.strip_prefix('\'').filter(|rest| is_formula(rest)).unwrap_or(cell);
            (header.get(*column).map_or("", String::as_str), text)
        })
    }

    /// The first cell under this name that is not empty.
    pub fn get(&self, column: &str) -> &'t str {
        self.cells().find(|(name, _)| *name == column).map_or("", |(_, text)| text)
    }

    /// Whether it has an id or an IRI where one belongs, as no title or note has.
    pub fn is_about_terms(&self) -> bool {
        is_id(self.get("id"))
            || is_iri(self.get("name"))
            || ["class_a", "class_b"].iter().all(|side| is_iri(self.get(side)))
    }
}
