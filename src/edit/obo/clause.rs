//! What a line says, and the line with the merged names made one.

use super::document::Document;
use super::line::{Line, unescaped};
use crate::concept::sorted;
use crate::edit::plan::Plan;
use crate::edit::text::{Splice, spliced};

/// A `synonym` line, or one of the older tags that have the scope in their name.
pub(super) struct Synonym<'l> {
    pub text: String,
    scope: String,
    pub kind: Option<&'l str>,
    references: Vec<&'l str>,
}

impl<'l> Synonym<'l> {
    pub fn of(line: &Line<'l>) -> Option<Self> {
        let old_scope = line.tag.strip_suffix("synonym")?.strip_suffix('_');
        let (text, rest) = line.quoted()?;
        let (words, references) = rest.split_once('[').unwrap_or((rest, ""));
        let mut words = words.split_whitespace();
        let scope = old_scope.or_else(|| words.next()).unwrap_or("related").to_ascii_uppercase();
        let references = references.trim_end_matches(']').split(',').map(str::trim).filter(|one| !one.is_empty());
        Some(Self { text: unescaped(text), scope, kind: words.next(), references: references.collect() })
    }
}

/// What a line says of its term, whatever its spelling.
pub(super) struct Meaning {
    pub tag: String,
    pub words: Vec<String>,
    /// What only annotates it, sorted.
    pub notes: Vec<String>,
}

pub(super) fn meaning(document: &Document<'_>, line: &Line<'_>) -> Meaning {
    let (mut tag, mut notes) = (line.tag, Vec::new());
    let ids = line.ids();
    let mut words: Vec<String> = ids.iter().map(|id| document.iri(&line.text[id.clone()])).collect();
    let rest = line.text[ids.last().map_or(line.value.start, |id| id.end)..line.value.end].trim();
    if let Some(synonym) = Synonym::of(line) {
        tag = "synonym";
        words = vec![synonym.text, synonym.scope];
        notes.extend(synonym.kind.into_iter().chain(synonym.references).map(String::from));
    } else if let Some((reference, description)) = rest.split_once(" \"").filter(|_| tag == "xref") {
        words.push(unescaped(reference.trim()));
        notes.push(description.into());
    } else if !rest.is_empty() {
        words.push(unescaped(rest));
    }
    let mut logical = Vec::new();
    for qualifier in &line.qualifiers {
        let text = format!("{}={}", qualifier.key, &line.text[qualifier.value.clone()]);
        if qualifier.is_logical() { logical.push(text) } else { notes.push(text) }
    }
    words.extend(sorted(logical));
    Meaning { tag: tag.into(), words, notes: sorted(notes) }
}

/// Nothing if the line names no retired term.
pub(super) fn renamed(plan: &Plan<'_>, document: &Document<'_>, line: &Line<'_>) -> Option<String> {
    let ids = line.ids();
    let mut comment = line.comment.clone().map(|range| line.text[range].to_owned());
    let mut splices = Vec::new();
    for (place, range) in ids.iter().cloned().chain(line.ids_in_qualifiers()).enumerate() {
        let Some(merge) = plan.merge_of(&document.iri(&line.text[range.clone()])) else { continue };
        splices.push(Splice { range, text: document.id(merge.survivor) });
        if let Some(comment) = comment.as_mut().filter(|_| place < ids.len()) {
            let last = ids.last().and_then(|id| plan.label(&document.iri(&line.text[id.clone()])));
            let new = plan.label(merge.survivor).map_or_else(|| document.id(merge.survivor), one_line);
            match (plan.label(merge.retired), place + 1 == ids.len()) {
                (Some(old), true) if comment.contains(old) => {
                    let at = comment.rfind(old).unwrap_or(0);
                    comment.replace_range(at..at + old.len(), &new);
                }
                // It holds a label that the term once had.
                (_, true) => *comment = new,
                (Some(old), false) if comment.starts_with(old) && last != Some(comment) => {
                    comment.replace_range(..old.len(), &new);
                }
                (_, false) => {}
            }
        }
    }
    if splices.is_empty() {
        return None;
    }
    splices.extend(line.comment.clone().zip(comment).map(|(range, text)| Splice { range, text }));
    Some(spliced(line.text, splices))
}

pub(super) fn one_line(label: &str) -> String {
    label.replace('\n', " ")
}

pub(super) fn retagged(text: &str, tag: &str) -> String {
    format!("{tag}:{}", text.split_once(':').map_or("", |(_, rest)| rest))
}

/// A new line with ids for its value, and their labels for a comment as the OWL API gives them.
pub(super) fn of_names(plan: &Plan<'_>, document: &Document<'_>, tag: &str, iris: &[&str]) -> String {
    let ids: Vec<String> = iris.iter().map(|iri| document.id(iri)).collect();
    let opaque =
        iris.iter().zip(&ids).enumerate().filter(|(place, (_, id))| place + 1 == ids.len() || id.contains(':'));
    let labels: Vec<&str> = opaque.filter_map(|(_, (iri, _))| plan.label(iri)).collect();
    let mark = if labels.is_empty() { "" } else { " ! " };
    format!("{tag}: {}{mark}{}", ids.join(" "), one_line(&labels.join(" ")))
}
