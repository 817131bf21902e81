//! The decisions as they were read, for the review page to show and to write out again.

use std::collections::BTreeMap;

use super::{Decision, Decisions, joined};
use crate::terminology::iri;

/// All that the files say about one pair or replacement, as one row of the page's download.
pub(crate) struct HandedIn {
    pub cells: BTreeMap<&'static str, String>,
    /// The file and the row.
    pub place: String,
    /// The names that it is about, as an axiom has them.
    pub iris: Vec<String>,
}

fn history_cell(decision: &Decision, rows: &[Decision]) -> String {
    decision.history.cell_over(rows.iter().map(|row| &row.history), decision.word(), decision.kept_side())
}

fn handed_in(decision: &Decision, rows: &[Decision]) -> HandedIn {
    let mut cells = decision.seen.first().map(|seen| seen.cells().clone()).unwrap_or_default();
    let axioms: Vec<String> = match &decision.subject {
        Some(replacement) if !decision.is_pair => {
            cells.insert("name", replacement.name().into());
            if let Some(value) = cells.remove("replacement") {
                let label = cells.remove("label").unwrap_or_else(|| iri::local_name(replacement.name()).into());
                cells.insert("substitution", format!("{label} := {value}"));
            }
            vec![replacement.to_string()]
        }
        _ => crate::concept::sorted(decision.replacements.iter().map(ToString::to_string)),
    };
    cells.extend((!axioms.is_empty()).then(|| ("axioms", axioms.join(" "))));
    // A survivor means nothing in a rejected row, but counts again if the reviewer turns that into an accepted one.
    let idle = cells.remove("keep").filter(|keep| decision.keeps_apart() && ["a", "b"].contains(&keep.as_str()));
    let keep = idle.unwrap_or_else(|| decision.kept_side().into());
    cells.extend([
        ("id", decision.id.clone()),
        ("decision", if decision.ruling.is_some() { decision.word().into() } else { String::new() }),
        ("keep", keep),
        ("comment", decision.comment.clone()),
        ("fingerprint", decision.fingerprints.join(" ")),
        ("history", history_cell(decision, rows)),
    ]);
    let iris = decision.subject.iter().chain(&decision.replacements).flat_map(|axiom| axiom.iris()).collect();
    HandedIn { cells, place: format!("row {} of {}", decision.row, decision.file), iris }
}

impl Decisions {
    /// Those that are carried out, stale or lapsed too.
    pub fn handed_in(&self) -> Vec<HandedIn> {
        self.rows.values().filter_map(|rows| Some(handed_in(&joined(rows).0?, rows))).collect()
    }

    /// The `history` cell for an undecided row of a new sheet, so that what a reviewer types there replaces what the
    /// page has said. Empty if the page has said nothing.
    pub fn history(&self, id: &str) -> String {
        let rows = self.rows.get(id).filter(|rows| rows.iter().any(|row| row.history.is_written()));
        let open = self.by_id.get(id).filter(|decision| decision.ruling.is_none());
        open.zip(rows).map(|(decision, rows)| history_cell(decision, rows)).unwrap_or_default()
    }

    /// Each retired name of an accepted row, with the one that has taken its place.
    pub fn followed(&self) -> impl Iterator<Item = &[String; 2]> {
        self.by_id.values().flat_map(|decision| &decision.followed)
    }
}
