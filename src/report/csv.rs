//! `findings.csv` and `renamings.csv`.

use super::overview;
use crate::audit::{Card, Finding, Renaming, Report, pair_fingerprint};
use crate::concept::Map;
use crate::review::decisions::Decisions;
use crate::review::spreadsheet;
pub(crate) use crate::review::spreadsheet::BYTE_ORDER_MARK;
use crate::review::spreadsheet::Table;

/// New columns go at the end, since some readers go by position.
const FINDING_COLUMNS: &str = "id,score,kind,basis,status,class_a,label_a,class_b,label_b,substitution,evidence,\
                               definition_a,definition_b,axioms,decision,comment,keep,curie_a,curie_b,\
                               text_definition_a,text_definition_b,place_a,place_b,entity,checks,family,empties,\
                               fingerprint,action,history";
const RENAMING_COLUMNS: &str = "id,score,kind,entity,name,label,replacement,pairs,examples,value,axioms,decision,\
                                comment,evidence,curie_name,curie_value,text_definition_name,text_definition_value,\
                                place_name,place_value,empties,history";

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
    let mut columns: Vec<&str> = FINDING_COLUMNS.split(',').chain(RENAMING_COLUMNS.split(',')).collect();
    // In a sheet of the first release, a column with one of the later names is a reviewer's own.
    if !text.contains("fingerprint") {
        columns =
            FINDING_COLUMNS.split(',').take_while(|&name| name != "keep").chain(RENAMING_COLUMNS.split(',')).collect();
    }
    let is_ours = |header: &[String]| header.iter().filter(|name| columns.contains(&name.as_str())).count() >= 6;
    !spreadsheet::is_other_report(text)
        && Table::read(text, is_ours).is_ok_and(|table| table.is_some_and(|table| table.has_content_outside(&columns)))
}

/// The state of the two sides, by which a `fix` lapses.
fn fingerprint(report: &Report, finding: &Finding) -> String {
    let [a, b] = report.cards(&finding.class_a, &finding.class_b);
    pair_fingerprint(&a.fingerprint, &b.fingerprint)
}

/// The `keep` cell for a survivor that a reviewer has chosen already.
fn kept_side(finding: &Finding, decisions: &Decisions) -> &'static str {
    match decisions.survivor(&finding.id) {
        Some(iri) if iri == finding.class_a => "a",
        Some(_) => "b",
        None => "",
    }
}

/// What reviewers wrote on undecided rows is carried over from `decisions`.
pub(crate) fn findings(report: &Report, decisions: &Decisions) -> String {
    let families: Map<&str, &str> = report
        .families
        .iter()
        .flat_map(|family| family.findings.iter().map(|id| (id.as_str(), family.id.as_str())))
        .collect();
    let row = |f: &Finding| {
        let [a, b] = report.cards(&f.class_a, &f.class_b);
        let evidence: Vec<String> = f.evidence.iter().cloned().chain(overview::emptied(report, f)).collect();
        let checks: Vec<&str> = f.checks.iter().map(|check| check.word()).collect();
        let mut cells = vec![f.id.clone(), f.score.to_string()];
        cells.extend(
            [f.kind.word(), f.basis.word(), f.status.word(), &f.class_a, &f.label_a, &f.class_b, &f.label_b].map(cell),
        );
        cells.extend(
            [&overview::substitution(f), &evidence.join("; "), &f.definition_a, &f.definition_b].map(|text| cell(text)),
        );
        cells.extend([axioms(f), String::new(), decisions.comment(&f.id).into(), kept_side(f, decisions).into()]);
        cells.extend([a, b].map(|card| cell(&card.curie)));
        cells.extend([a, b].map(|card| cell(card.text_definition.as_deref().unwrap_or(""))));
        cells.extend([a, b].map(|card| card.place()));
        cells.extend(
            [f.entity.word(), &checks.join(" "), families.get(&*f.id).unwrap_or(&""), &f.empties.join(" ")].map(cell),
        );
        cells.extend([fingerprint(report, f), f.action.word().into(), decisions.history(&f.id)]);
        cells
    };
    spreadsheet::write([header(FINDING_COLUMNS)].into_iter().chain(report.findings.iter().map(row)))
}

pub(crate) fn renamings(report: &Report, decisions: &Decisions) -> String {
    let row = |renaming: &Renaming| {
        let (r, score, pairs) = (&renaming.replacement, renaming.score.to_string(), renaming.pairs.to_string());
        let [examples, evidence] = [&renaming.examples, &renaming.evidence].map(|texts| texts.join("; "));
        let shown = [&r.id, &score, renaming.kind.word(), r.entity, &r.name, &r.label, &r.text, &pairs, &examples];
        let mut cells = Vec::from(shown.map(cell));
        cells.extend([r.value.clone(), r.axiom.clone(), String::new(), decisions.comment(&r.id).into()]);
        cells.push(cell(&evidence));
        // An expression has no card.
        let cards = [Some(&r.name), renaming.value_iri.as_ref()].map(|iri| report.entities.get(iri?));
        cells.extend(cards.map(|card| cell(card.map_or("", |card| &card.curie))));
        cells.extend(cards.map(|card| cell(card.and_then(|card| card.text_definition.as_deref()).unwrap_or(""))));
        cells.extend(cards.map(|card| card.map(Card::place).unwrap_or_default()));
        cells.extend([cell(&renaming.empties.join(" ")), decisions.history(&r.id)]);
        cells
    };
    let rows = report.renamings.iter().filter(|renaming| renaming.in_sheet);
    spreadsheet::write([header(RENAMING_COLUMNS)].into_iter().chain(rows.map(row)))
}
