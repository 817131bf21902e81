//! The workbooks of Excel and LibreOffice.

use std::collections::BTreeMap;
use std::io::Cursor;
use std::panic::catch_unwind;

use calamine::{Data, Reader, Sheets};

use super::Line;
use crate::error::{Error, Result};

pub(crate) struct Worksheet {
    pub name: String,
    pub lines: Vec<Line>,
}

/// `.xlsx` and `.ods` are zip archives, and `.xls` is a compound file. The name may say anything.
pub(crate) fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"\xD0\xCF\x11\xE0")
}

/// A formula gives the value that it last had.
pub(crate) fn worksheets(bytes: &[u8]) -> Result<Vec<Worksheet>> {
    let advice = "it may be damaged or have a password; save it again as .xlsx, .ods or CSV";
    match catch_unwind(|| read(bytes)) {
        Ok(Ok(sheets)) => Ok(sheets),
        Ok(Err(error)) => Err(Error::new(format!("the workbook cannot be read ({error}); {advice}"))),
        Err(_) => Err(Error::new(format!("the workbook cannot be read; {advice}"))),
    }
}

fn read(bytes: &[u8]) -> Result<Vec<Worksheet>, calamine::Error> {
    let mut workbook = calamine::open_workbook_auto_from_rs(Cursor::new(bytes))?;
    let tables = workbook.sheets_metadata().iter().filter(|sheet| sheet.typ == calamine::SheetType::WorkSheet);
    let names: Vec<String> = tables.map(|sheet| sheet.name.clone()).collect();
    let mut sheets = Vec::new();
    for name in names {
        let mut rows: BTreeMap<usize, BTreeMap<usize, String>> = BTreeMap::new();
        let mut add = |row: usize, column: usize, value: &Data| {
            let text = value.to_string().replace("\r\n", "\n");
            if !text.trim().is_empty() {
                rows.entry(row + 1).or_default().insert(column, text.trim().into());
            }
        };
        if let Sheets::Xlsx(workbook) = &mut workbook {
            // Cell by cell, since one stray cell in the far corner would make a range of billions.
            let mut cells = workbook.worksheet_cells_reader(&name)?;
            while let Some(cell) = cells.next_cell()? {
                let (row, column) = cell.get_position();
                add(row as usize, column as usize, &cell.get_value().clone().into());
            }
        } else {
            let range = workbook.worksheet_range(&name)?;
            let (top, left) = range.start().unwrap_or_default();
            range.used_cells().for_each(|(row, column, value)| add(top as usize + row, left as usize + column, value));
        }
        let lines = rows.into_iter().map(|(number, cells)| Line { number, cells: cells.into_iter().collect() });
        sheets.push(Worksheet { name, lines: lines.collect() });
    }
    Ok(sheets)
}
