//! Text whose cells are set apart by commas, semicolons or tabs.

use super::Line;
use super::table::column_name;
use crate::error::{Error, Result};

/// The lines of the text, split as the first one is that `is_header` accepts. `None` if it accepts none.
pub(super) fn lines(text: &str, is_header: &dyn Fn(&[String]) -> bool) -> Result<Option<Vec<Line>>> {
    let mut start = 0;
    for line in text.split('\n') {
        let splits =
            |&delimiter: &u8| is_header(&line.split(char::from(delimiter)).map(column_name).collect::<Vec<_>>());
        if let Some(delimiter) = b",;\t".iter().copied().find(splits) {
            // Each part is read by itself, so that a stray quote in a title swallows nothing.
            let (above, below) = text.split_at(start);
            let mut reader = Reader { delimiter, lines: Vec::new(), rows: 0 };
            if reader.read(above).is_err() {
                reader = Reader { delimiter, lines: Vec::new(), rows: 0 };
                above.split_inclusive('\n').for_each(|line| _ = reader.read(line));
            }
            return reader.read(below).map(|()| Some(reader.lines));
        }
        start += line.len() + 1;
    }
    Ok(None)
}

struct Reader {
    delimiter: u8,
    lines: Vec<Line>,
    /// How many a spreadsheet would have shown so far, empty ones included.
    rows: usize,
}

impl Reader {
    fn read(&mut self, text: &str) -> Result<()> {
        let mut builder = csv::ReaderBuilder::new();
        let mut reader =
            builder.delimiter(self.delimiter).flexible(true).has_headers(false).from_reader(text.as_bytes());
        let (mut record, mut last) = (csv::StringRecord::new(), "");
        loop {
            let rest = &text[reader.position().byte() as usize..];
            // The reader skips empty lines.
            self.rows += rest.bytes().take_while(|&byte| byte == b'\n').count();
            if !reader.read_record(&mut record).map_err(Error::new)? {
                break;
            }
            (self.rows, last) = (self.rows + 1, rest);
            let cells = record.iter().map(str::trim).enumerate().filter(|(_, cell)| !cell.is_empty());
            let cells: Vec<(usize, String)> = cells.map(|(column, cell)| (column, cell.into())).collect();
            self.lines.extend((!cells.is_empty()).then_some(Line { number: self.rows, cells }));
        }
        if ends_inside_quotes(last, self.delimiter) {
            return Err(Error::new(format!("row {}: a quoted cell is not closed; the file may be cut off", self.rows)));
        }
        Ok(())
    }
}

/// An unclosed quote swallows every row after it. A quote opens a cell only at the cell's start.
fn ends_inside_quotes(row: &str, delimiter: u8) -> bool {
    let (mut is_inside, mut may_open) = (false, true);
    for byte in row.bytes() {
        if byte == b'"' && (is_inside || may_open) {
            is_inside = !is_inside;
            may_open = true;
        } else {
            may_open = byte == delimiter || byte == b'\n';
        }
    }
    is_inside
}
