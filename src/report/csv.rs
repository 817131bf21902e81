//! `findings.csv` and `renamings.csv`.

use super::overview;
use crate::audit::{Finding, Renaming, Report};
use crate::review::decisions::Decisions;
use crate::review::spreadsheet;
pub(crate) use crate::review::spreadsheet::BYTE_ORDER_MARK;
use crate::review::spreadsheet::Table;

const FINDING_COLUMNS: &str = "id,score,kind,basis,status,class_a,label_a,class_b,label_b,substitution,evidence,\
                               definition_a,definition_b,axioms,decision,comment";
const RENAMING_COLUMNS: &str =
    "id,score,kind,entity,name,label,replacement,pairs,examples,value,axioms,decision,comment";

/// Excel spills a cell of more than 32,767 characters into the next row.
const LONGEST_CELL: usize = 32_000;

fn cell(text: &str) -> String {
    let end = text.floor_char_boundary(LONGEST_CELL);
    text[..end].to_owned() + if end < text.len() { "…" } else { "" }
}

fn header(columns: &str) -> Vec<String> {
    columns.split(',').map(String::from).collect()
}

/// The substitution as the axioms that accepting the finding asserts, besides that of the pair.
pub(super) fn axioms(finding: &Finding) -> String {
    finding.substitution.iter().map(|entry| entry.axiom.as_str()).collect::<Vec<_>>().join(" ")
}

/// Whether the text is one of these two files, with something typed into a column that was added or renamed.
pub(crate) fn has_added_notes(text: &str) -> bool {
    let columns: Vec<&str> = FINDING_COLUMNS.split(',').chain(RENAMING_COLUMNS.split(',')).collect();
    let is_ours = |header: &[String]| header.iter().filter(|name| columns.contains(&name.as_str())).count() >= 6;
    !spreadsheet::is_other_report(text)
        && Table::read(text, is_ours).is_ok_and(|table| table.is_some_and(|table| table.has_content_outside(&columns)))
}

/// Comments on undecided rows are carried over from `decisions`.
pub(crate) fn findings(report: &Report, decisions: &Decisions) -> String {
    let row = |f: &Finding| {
        let (score, substitution, evidence) = (f.score.to_string(), overview::substitution(f), f.evidence.join("; "));
        let pair = [
            &f.id,
            &score,
            f.kind.word(),
            f.basis.word(),
            f.status.word(),
            &f.class_a,
            &f.label_a,
            &f.class_b,
            &f.label_b,
        ];
        let rest = [&*substitution, &evidence, &f.definition_a, &f.definition_b];
        pair.into_iter()
            .chain(rest)
            .map(cell)
            .chain([axioms(f), String::new(), decisions.comment(&f.id).into()])
            .collect()
    };
    spreadsheet::write([header(FINDING_COLUMNS)].into_iter().chain(report.findings.iter().map(row)))
}

pub(crate) fn renamings(report: &Report, decisions: &Decisions) -> String {
    let row = |renaming: &Renaming| {
        let (r, score, pairs, examples) = (
            &renaming.replacement,
            renaming.score.to_string(),
            renaming.pairs.to_string(),
            renaming.examples.join("; "),
        );
        let shown = [&r.id, &score, renaming.kind.word(), r.entity, &r.name, &r.label, &r.text, &pairs, &examples];
        shown
            .into_iter()
            .map(cell)
            .chain([r.value.clone(), r.axiom.clone(), String::new(), decisions.comment(&r.id).into()])
            .collect()
    };
    spreadsheet::write([header(RENAMING_COLUMNS)].into_iter().chain(report.renamings.iter().map(row)))
}
