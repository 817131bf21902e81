//! An OBO file: its stanzas, their lines, and how it writes ids.

use std::ops::Range;

use super::line::{Line, tag_of};
use crate::concept::{Map, Set};
use crate::load::OboIds;
use crate::terminology::iri;

/// A line, with those that continue it after a backslash.
pub(super) struct Row<'t> {
    pub number: usize,
    /// Without the line end.
    pub text: &'t str,
}

#[derive(Default)]
pub(super) struct Stanza<'t> {
    /// `Term`, `Typedef` or `Instance`, and empty for the header.
    pub kind: &'t str,
    pub id: &'t str,
    pub iri: String,
    /// From its first line to the end of its last line with a tag.
    pub span: Range<usize>,
    /// All the lines of the span.
    pub rows: Vec<Row<'t>>,
}

pub(super) struct Document<'t> {
    pub text: &'t str,
    ids: OboIds,
    /// The header is the first.
    pub stanzas: Vec<Stanza<'t>>,
    /// Per IRI, the stanza that takes new lines: the first that has a name, else the first.
    pub stanza_of: Map<String, usize>,
}

impl<'t> Stanza<'t> {
    pub fn lines(&self, tag: &str) -> impl Iterator<Item = Line<'t>> {
        self.rows.iter().filter(move |row| tag_of(row.text) == tag).map(|row| Line::new(row.text))
    }
}

fn rows(text: &str) -> impl Iterator<Item = (usize, Row<'_>)> {
    let (mut lines, mut end) = (text.split_inclusive('\n').zip(1..).peekable(), 0);
    std::iter::from_fn(move || {
        let (line, number) = lines.next()?;
        let start = end;
        end += line.len();
        let continues = |(next, _): &(&str, usize)| *next != "\n" && !next.starts_with('[') && tag_of(next).is_empty();
        while text[..end].ends_with("\\\n")
            && let Some((next, _)) = lines.next_if(continues)
        {
            end += next.len();
        }
        Some((start, Row { number, text: text[start..end].trim_end_matches('\n') }))
    })
}

impl<'t> Document<'t> {
    /// The text ends with a line end.
    pub fn read(text: &'t str) -> Self {
        let (mut stanzas, mut stanza, mut pending) = (Vec::new(), Stanza::default(), Vec::new());
        for (start, row) in rows(text) {
            if let Some((kind, _)) = row.text.trim_start().strip_prefix('[').and_then(|rest| rest.split_once(']')) {
                let next = Stanza { kind, span: start..start, ..Stanza::default() };
                stanzas.push(std::mem::replace(&mut stanza, next));
                pending.clear();
            } else if tag_of(row.text).is_empty() {
                pending.push(row);
                continue;
            }
            stanza.span.end = start + row.text.len() + 1;
            stanza.rows.append(&mut pending);
            stanza.rows.push(row);
        }
        stanzas.push(stanza);
        let (ids, mut stanza_of) = (OboIds::new(text), Map::default());
        for stanza in stanzas.iter_mut().skip(1) {
            let id = stanza.lines("id").next();
            if let Some(id) = id {
                stanza.id = id.value();
                stanza.iri = ids.iri(stanza.id);
            }
        }
        for must_be_named in [false, true] {
            for (place, stanza) in stanzas.iter().enumerate().skip(1).rev() {
                if !must_be_named || stanza.lines("name").next().is_some() {
                    stanza_of.insert(stanza.iri.clone(), place);
                }
            }
        }
        Self { text, ids, stanzas, stanza_of }
    }

    /// The line of an id that has lost its heading. An edit would take its stanza for a part of the one before.
    pub fn headless_line(&self) -> Option<usize> {
        self.stanzas.iter().find_map(|stanza| {
            let is_further_id = |row: &&Row<'_>| tag_of(row.text) == "id" && Line::new(row.text).value() != stanza.id;
            stanza.rows.iter().find(is_further_id).map(|row| row.number)
        })
    }

    pub fn iri(&self, id: &str) -> String {
        self.ids.iri(id)
    }

    /// The id by which this file means the IRI.
    pub fn id(&self, full: &str) -> String {
        if let Some(&stanza) = self.stanza_of.get(full) {
            return self.stanzas[stanza].id.into();
        }
        let declared = self.stanzas[0].lines("idspace").filter_map(|line| {
            let mut words = line.value().split_whitespace();
            let (prefix, namespace) = words.next().zip(words.next())?;
            Some(format!("{prefix}:{}", full.strip_prefix(namespace)?))
        });
        let obo = iri::obo_id(full).map(|(prefix, local)| format!("{prefix}:{local}"));
        let owl = full.strip_prefix(iri::OWL).map(|local| format!("owl:{local}"));
        let mut candidates = declared.chain(obo).chain(owl).chain([iri::local_name(full).into()]);
        candidates.find(|id| self.iri(id) == full).unwrap_or_else(|| full.into())
    }

    /// The ids that the file mentions, and the subsets and types of synonym that it declares.
    pub fn vocabulary(&self) -> Set<&'t str> {
        let mut all = Set::default();
        for stanza in &self.stanzas {
            all.insert(stanza.id);
            for line in stanza.rows.iter().map(|row| Line::new(row.text)) {
                all.extend(line.ids().into_iter().map(|id| &line.text[id]));
                if matches!(line.tag, "subsetdef" | "synonymtypedef") {
                    all.extend(line.value().split_whitespace().next());
                }
            }
        }
        all
    }
}
