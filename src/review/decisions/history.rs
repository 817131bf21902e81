//! Which of several rows about one thing replaces which.
//!
//! The review page lets a decision be changed after it was handed in, and a reviewer may edit a download by hand. So
//! each state of a row has a mark, `origin:decision:keep`, and the `history` cell lists the marks that the row replaces
//! and then its own. The origin is the act in the page that made the state, or else the name of the sheet.
//!
//! `rows.js` in the report's page has the same rules.

use std::path::Path;

#[derive(Clone, Debug)]
pub(crate) struct History {
    /// That of the cells as they are now. After an edit by hand, it is not the last of `written`.
    mark: String,
    written: Vec<String>,
}

fn origin_of(mark: &str) -> &str {
    mark.split(':').next().unwrap_or(mark)
}

/// It stays the same when a run moves `findings.csv` to `reviewed/0001-findings.csv`.
fn origin_in(file: &str) -> String {
    let stem = Path::new(file).file_stem().unwrap_or_default().to_string_lossy().to_lowercase();
    let name =
        stem.split_once('-').filter(|(number, _)| number.parse::<u32>().is_ok()).map_or(&*stem, |(_, name)| name);
    name.chars().filter(|letter| letter.is_alphanumeric()).collect()
}

fn mark(origin: &str, decision: &str, keep: &str) -> String {
    format!("{origin}:{decision}:{keep}")
}

impl History {
    /// `keep` is `a`, `b` or empty.
    pub(super) fn new(cell: &str, file: &str, decision: &str, keep: &str) -> Self {
        // A reviewer's own column of this name may hold anything.
        let marks = cell.split_whitespace().filter(|word| word.matches(':').count() == 2);
        let written: Vec<String> = marks.map(String::from).collect();
        let origin = written.last().map_or_else(|| origin_in(file), |last| origin_of(last).into());
        Self { mark: mark(&origin, decision, keep), written }
    }

    /// Whether the row has been through the page.
    pub(super) fn is_written(&self) -> bool {
        !self.written.is_empty()
    }

    pub(super) fn replaces(&self, other: &Self) -> bool {
        if self.mark == other.mark {
            return false;
        }
        match (self.written.contains(&other.mark), other.written.contains(&self.mark)) {
            // The later row has been edited back to an earlier state.
            (true, true) => self.written.len() > other.written.len(),
            (true, false) => true,
            (false, true) => false,
            // A sheet has been edited since the page copied its row.
            (false, false) => {
                !self.is_written() && other.is_written() && origin_of(&self.mark) == origin_of(&other.mark)
            }
        }
    }

    /// The `history` cell of a row that stands for this one and all the others.
    pub(super) fn cell_over<'h>(&self, others: impl Iterator<Item = &'h Self>, decision: &str, keep: &str) -> String {
        let (own, mut marks) = (mark(origin_of(&self.mark), decision, keep), Vec::new());
        for mark in others.flat_map(|history| history.written.iter().chain([&history.mark])) {
            if *mark != own && !marks.contains(&mark.as_str()) {
                marks.push(mark);
            }
        }
        marks.push(&own);
        marks.join(" ")
    }
}
