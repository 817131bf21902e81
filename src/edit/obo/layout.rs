//! Puts changed and new lines where the OWL API would, and leaves the rest of the text alone.

use std::collections::BTreeMap;

use super::clause::of_names;
use super::document::Document;
use super::line::{Line, tag_of};
use crate::edit::plan::{Plan, sort_of};
use crate::edit::text::{Splice, spliced};
use crate::review::decisions::Sort;

const TERM_TAGS: &str = "id is_anonymous name namespace alt_id def comment subset synonym xref builtin instance_of \
    is_a intersection_of union_of equivalent_to disjoint_from relationship property_value is_obsolete replaced_by \
    consider created_by creation_date";
const TYPEDEF_TAGS: &str = "id is_anonymous name namespace alt_id def comment subset synonym xref property_value \
    domain range builtin holds_over_chain is_anti_symmetric is_cyclic is_reflexive is_symmetric is_transitive \
    is_functional is_inverse_functional is_a intersection_of union_of equivalent_to disjoint_from inverse_of \
    transitive_over equivalent_to_chain disjoint_over relationship is_obsolete replaced_by consider created_by \
    creation_date expand_assertion_to expand_expression_to is_metadata_tag is_class_level";

/// Where a line sorts in its stanza.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Key {
    tag: usize,
    /// The genus of a definition comes first.
    is_differentia: bool,
    folded: String,
    text: String,
}

/// Nothing for a line without a tag, or with one that has no fixed place.
fn key(kind: &str, text: &str) -> Option<Key> {
    let line = Line::new(text);
    let tag = if line.tag.ends_with("_synonym") { "synonym" } else { line.tag };
    let order = if kind == "Typedef" { TYPEDEF_TAGS } else { TERM_TAGS };
    let value = line.quoted().map_or(line.value(), |(text, _)| text);
    Some(Key {
        tag: order.split(' ').position(|known| known == tag)?,
        is_differentia: tag == "intersection_of" && value.contains(' '),
        folded: value.to_lowercase(),
        text: line.value().into(),
    })
}

#[derive(Default)]
struct StanzaChanges {
    /// By row: its new text, or nothing to remove it.
    rows: BTreeMap<usize, Option<String>>,
    added: Vec<String>,
}

pub(super) struct Layout<'l> {
    document: &'l Document<'l>,
    stanzas: BTreeMap<usize, StanzaChanges>,
    /// The lines of terms that have no stanza in this file, by IRI.
    new_stanzas: BTreeMap<String, Vec<String>>,
}

impl<'l> Layout<'l> {
    pub fn new(document: &'l Document<'l>) -> Self {
        Self { document, stanzas: BTreeMap::new(), new_stanzas: BTreeMap::new() }
    }

    /// With no text, the row is removed.
    pub fn replace(&mut self, stanza: usize, row: usize, text: Option<String>) {
        self.stanzas.entry(stanza).or_default().rows.insert(row, text);
    }

    pub fn add(&mut self, subject: &str, text: String) {
        match self.document.stanza_of.get(subject) {
            Some(&stanza) => self.stanzas.entry(stanza).or_default().added.push(text),
            None => self.new_stanzas.entry(subject.into()).or_default().push(text),
        }
    }

    pub fn finish(self, plan: &Plan<'_>) -> String {
        let (document, mut splices) = (self.document, Vec::new());
        for (place, changes) in self.stanzas {
            let stanza = &document.stanzas[place];
            let (mut lines, mut changed) = (Vec::new(), Vec::new());
            for (place, row) in stanza.rows.iter().enumerate() {
                match changes.rows.get(&place) {
                    None => lines.push(row.text.to_owned()),
                    Some(None) => {}
                    Some(Some(text)) => {
                        lines.push(text.clone());
                        changed.push(text);
                    }
                }
            }
            for text in changed.iter().filter(|_| place > 0) {
                sort_among_neighbours(stanza.kind, &mut lines, text, &changed);
            }
            splices.push(Splice { range: stanza.span.clone(), text: with_added(stanza.kind, lines, changes.added) });
        }
        for (subject, added) in self.new_stanzas {
            let kind = match plan.terminology.names.find(&subject).and_then(|name| sort_of(plan.terminology, name)) {
                Some(Sort::Class) => "Term",
                Some(Sort::Individual | Sort::Concept) => "Instance",
                _ => "Typedef",
            };
            let (id, opening) =
                (document.id(&subject), vec![format!("[{kind}]"), of_names(plan, document, "id", &[&subject])]);
            let text = with_added(kind, opening, added);
            let like = || document.stanzas.iter().filter(|stanza| stanza.kind == kind);
            splices.push(match like().find(|stanza| *stanza.id > *id) {
                Some(next) => Splice { range: next.span.start..next.span.start, text: text + "\n" },
                None => {
                    let end = like().next_back().or(document.stanzas.last()).map_or(0, |last| last.span.end);
                    Splice { range: end..end, text: format!("\n{text}") }
                }
            });
        }
        spliced(document.text, splices)
    }
}

/// Moves a changed line within its run of lines of one tag, if the unchanged ones are in order.
fn sort_among_neighbours(kind: &str, lines: &mut [String], text: &str, changed: &[&String]) {
    let mut runs = lines.chunk_by_mut(|a, b| tag_of(a) == tag_of(b));
    let Some(run) = runs.find(|run| run.iter().any(|line| line == text)) else { return };
    if run.iter().filter(|line| !changed.contains(line)).is_sorted_by_key(|line| key(kind, line)) {
        run.sort_by_cached_key(|line| key(kind, line));
    }
}

fn with_added(kind: &str, mut lines: Vec<String>, added: Vec<String>) -> String {
    for text in added {
        let at = key(kind, &text).map_or(lines.len(), |new| {
            let keys: Vec<Option<Key>> = lines.iter().map(|line| key(kind, line)).collect();
            let after_last = |fits: &dyn Fn(&Key) -> bool| {
                keys.iter().rposition(|key| key.as_ref().is_some_and(fits)).map(|place| place + 1)
            };
            after_last(&|key| key.tag == new.tag && *key <= new)
                .or_else(|| keys.iter().position(|key| key.as_ref().is_some_and(|key| key.tag == new.tag)))
                .or_else(|| after_last(&|key| key.tag < new.tag))
                .unwrap_or(lines.len())
        });
        lines.insert(at, text);
    }
    lines.iter().flat_map(|line| [line.as_str(), "\n"]).collect()
}
