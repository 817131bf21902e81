//! An OBO file that is to be edited: its stanzas, their lines, and how it writes ids.

use std::ops::Range;

use super::ids::Ids;
use super::line::{Row, Value, heading, rows, tag_and_value};
use super::reader::{Reader, owl_axioms};
use crate::concept::Map;
use crate::error::{Error, Result};
use crate::syntax::document::{Contents, Gatherer, Wanted};
use crate::syntax::{Form, Span, Statement, functional};
use crate::terminology::iri;

#[derive(Default)]
pub(super) struct Stanza<'t> {
    /// `Term`, `Typedef` or `Instance`, and empty for the header.
    pub kind: &'t str,
    pub id: &'t str,
    /// From its first line to its last line with a tag, among the file's rows.
    pub rows: Range<usize>,
}

/// The ontology in an `owl-axioms` line. Its statements follow the file's own, in a graph that has its number from 1.
pub(super) struct Embedded {
    pub row: Span,
    pub text: String,
    pub contents: Contents,
    pub file: functional::File,
    /// The place of its first statement among the file's.
    pub first: usize,
}

pub(in crate::syntax) struct File<'t> {
    pub(super) text: &'t str,
    pub(super) ids: Ids,
    pub(super) rows: Vec<Row<'t>>,
    /// The header is the first.
    pub(super) stanzas: Vec<Stanza<'t>>,
    /// Per IRI, the stanza that takes new lines: the first that has a name, else the first.
    pub(super) stanza_of: Map<String, usize>,
    pub(super) embedded: Vec<Embedded>,
}

pub(super) fn tag_of(line: &str) -> &str {
    tag_and_value(line.trim_ascii()).map(|clause| clause.0).filter(|tag| !tag.starts_with(['!', '#'])).unwrap_or("")
}

pub(in crate::syntax) fn open<'t>(text: &'t str, base: &str, is_wanted: Wanted<'_>) -> Result<(Contents, File<'t>)> {
    let ids = Ids::new(text);
    let mut reader = Reader::new(text, &ids, Gatherer::new(is_wanted));
    reader.stanzas(text, 1);
    reader.finish_definitions();
    // An edit would take its stanza for a part of the one before.
    if let Some(line) = reader.headless {
        return Err(Error::new("a heading such as [Term] is missing before this id; add it, and merge again")
            .at_line(line as usize));
    }
    let (mut contents, mut embedded) = (reader.sink.contents, Vec::new());
    for (row, axioms) in owl_axioms(text) {
        let (own, file) = functional::open(&axioms, base, is_wanted).map_err(|error| {
            Error::new(format!("the owl-axioms are malformed at {error}")).at_line(row.number as usize)
        })?;
        let (first, graph) = (contents.statements.len(), embedded.len() as u32 + 1);
        contents.statements.extend(own.statements.iter().map(|own| Statement {
            line: row.number,
            graph,
            ..own.clone()
        }));
        embedded.push(Embedded { row: Span::of(row.text, text), text: axioms, contents: own, file, first });
    }
    let mut file = File {
        text,
        ids,
        rows: rows(text, 1).collect(),
        stanzas: vec![Stanza::default()],
        stanza_of: Map::default(),
        embedded,
    };
    file.find_stanzas();
    Ok((contents, file))
}

impl File<'_> {
    fn find_stanzas(&mut self) {
        let mut named = Vec::new();
        for (place, row) in self.rows.iter().enumerate() {
            let (line, last) = (row.text.trim_ascii(), self.stanzas.len() - 1);
            let stanza = &mut self.stanzas[last];
            match (heading(line), tag_of(line)) {
                (Some(kind), _) => self.stanzas.push(Stanza { kind, id: "", rows: place..place + 1 }),
                (None, "") => {}
                (None, tag) => {
                    stanza.rows.end = place + 1;
                    if tag == "id" && stanza.id.is_empty() {
                        stanza.id =
                            tag_and_value(line).and_then(|clause| Value::new(clause.1)).map_or("", |value| value.main);
                    }
                    named.extend((tag == "name").then_some(last));
                }
            }
        }
        for place in named.into_iter().chain(1..self.stanzas.len()).filter(|&place| place > 0) {
            self.stanza_of.entry(self.ids.iri(self.stanzas[place].id)).or_insert(place);
        }
    }

    pub(super) fn span(&self, row: usize) -> Span {
        Span::of(self.rows[row].text, self.text)
    }

    pub(super) fn row_at(&self, offset: usize) -> usize {
        self.rows.partition_point(|row| Span::of(row.text, self.text).start() <= offset).saturating_sub(1)
    }

    pub(super) fn stanza_with(&self, row: usize) -> usize {
        self.stanzas.partition_point(|stanza| stanza.rows.start <= row).saturating_sub(1)
    }

    /// The rows that say a statement, in their order. A definition has several.
    pub(super) fn rows_of(&self, form: &Form) -> Vec<usize> {
        let mut rows = vec![self.row_at(form.span.start())];
        form.for_each_leaf(&mut |leaf| {
            rows.extend((leaf.span() != Span::default()).then(|| self.row_at(leaf.span().start())))
        });
        rows.retain(|&row| tag_of(self.rows[row].text) != "id");
        crate::concept::sorted(rows)
    }

    /// The id by which this file means the IRI.
    pub(super) fn id(&self, full: &str) -> String {
        if let Some(&stanza) = self.stanza_of.get(full) {
            return self.stanzas[stanza].id.into();
        }
        let declared = self.ids.idspaces.iter().map(|(prefix, namespace)| (prefix.as_str(), namespace.as_str()));
        // The OWL API knows no other prefix without a declaration.
        let known = declared.chain(iri::STANDARD_PREFIXES.into_iter().take(4));
        let prefixed =
            known.filter_map(|(prefix, namespace)| Some(format!("{prefix}:{}", full.strip_prefix(namespace)?)));
        let obo = iri::obo_id(full).map(|(prefix, local)| format!("{prefix}:{local}"));
        let mut candidates = prefixed.chain(obo).chain([iri::local_name(full).into()]);
        candidates.find(|id| self.ids.iri(id) == full).unwrap_or_else(|| full.into())
    }
}
