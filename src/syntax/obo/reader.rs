//! Reads a file in pieces, each of which is a run of stanzas.

use std::collections::BTreeMap;

use rayon::prelude::*;

use super::ids::{Ids, ontology_iris};
use super::line::{Row, heading, rows, tag_and_value, unescaped};
use crate::concept::{Set, sorted, with_stack};
use crate::syntax::lines::Lines;
use crate::syntax::{Form, Head, Identity, Remark, Sink, Span, Statement, Term, functional, pieces};

/// A clause, or why it cannot be read.
pub(super) type Read<T> = Result<T, &'static str>;

/// The `intersection_of` or the `union_of` lines of a term.
pub(super) struct Definition {
    pub subject: Term,
    /// The intersection or union, with the annotations of all lines and the place of the first.
    pub value: Statement,
}

pub(super) struct Reader<'r, S> {
    text: &'r str,
    pub ids: &'r Ids,
    pub sink: S,
    /// The number and the place of the clause that is being read.
    pub line: u32,
    pub span: Span,
    /// By subject and connective. Several stanzas may add to one definition.
    pub definitions: BTreeMap<(Identity, Head), Definition>,
    /// The terms of whose definition a clause could not be read.
    pub broken: Vec<Identity>,
    /// The last line, if it seems to end inside an id.
    pub cut_line: Option<u32>,
    /// The line of the first id that has lost its heading.
    pub headless: Option<u32>,
    /// Most clauses are a text about their term. One statement serves for all of them, which saves allocations.
    pub annotation: Statement,
}

impl<'r, S: Sink> Reader<'r, S> {
    pub fn new(text: &'r str, ids: &'r Ids, sink: S) -> Self {
        let (line, span, definitions, broken, cut_line, headless) = Default::default();
        let annotation = Form::about("", "", Term::text("")).on_line(0);
        Self { text, ids, sink, line, span, definitions, broken, cut_line, headless, annotation }
    }

    pub fn enter(&mut self, row: Row<'_>) {
        (self.line, self.span) = (row.number, Span::of(row.text, self.text));
    }

    /// A part of a continued line is no slice of the text, and gets the empty place at the line's start.
    pub fn span_of(&self, part: &str) -> Span {
        let is_slice = self.text.as_bytes().as_ptr_range().contains(&part.as_ptr());
        if is_slice { Span::of(part, self.text) } else { Span::new(self.span.start(), self.span.start()) }
    }

    pub fn name(&self, id: &str) -> Term {
        Term::name(self.ids.iri(id)).at(self.span_of(id))
    }

    pub fn emit(&mut self, form: Form) {
        self.sink.statement(&form.at(self.span).on_line(self.line));
    }
}

/// The first of the sinks has the header, and the last ones its `owl-axioms`.
pub(in crate::syntax) fn read<S: Sink>(
    text: &str,
    base: &str,
    count: usize,
    new_sink: &(impl Fn() -> S + Sync),
) -> Vec<S> {
    let ids = Ids::new(text);
    let read = |count| -> Vec<Reader<'_, S>> {
        let piece = |cut: &[usize]| {
            let mut reader = Reader::new(text, &ids, new_sink());
            if cut[1] == text.len() && ends_inside_an_id(text) {
                reader.cut_line = Some(Lines::new(text).at(text.len()));
            }
            with_stack(|| reader.stanzas(&text[cut[0]..cut[1]], Lines::new(text).at(cut[0])));
            reader
        };
        pieces::cuts(text, 0, count, |line| line.starts_with("[Term]")).par_windows(2).map(piece).collect()
    };
    let mut readers = read(count);
    if share_a_definition(&readers) {
        readers = read(1);
    }
    let finish = |mut reader: Reader<'_, S>| {
        with_stack(|| reader.finish_definitions());
        reader.sink
    };
    let mut sinks: Vec<S> = readers.into_par_iter().map(finish).collect();
    for iri in ids.ontology.as_deref().map_or(Vec::new(), ontology_iris) {
        sinks[0].remark(Remark::OntologyIri(&iri));
    }
    ids.idspaces.iter().for_each(|(prefix, namespace)| sinks[0].remark(Remark::Prefix(prefix, namespace)));
    for (Row { number: line, .. }, axioms) in owl_axioms(text) {
        match functional::read(&axioms, base, 1, &|| OnOneLine { sink: new_sink(), line }) {
            Ok(parsed) => sinks.extend(parsed.sinks.into_iter().map(|embedded| embedded.sink)),
            Err(error) => {
                let cause = format!("the owl-axioms are malformed at {error}");
                sinks[0].remark(Remark::Unreadable { line, about: None, cause });
            }
        }
    }
    sinks
}

/// Whether two pieces have stanzas for one term, and each a part of its definition.
fn share_a_definition<S>(readers: &[Reader<'_, S>]) -> bool {
    let mut seen = Set::default();
    readers.iter().any(|reader| {
        let terms = sorted(reader.definitions.keys().map(|key| key.0).chain(reader.broken.iter().copied()));
        terms.into_iter().any(|term| !seen.insert(term))
    })
}

/// Whether the text ends in a logical clause whose last id occurs before only as the beginning of another.
fn ends_inside_an_id(text: &str) -> bool {
    let (before, line) = text.rsplit_once('\n').unwrap_or(("", text));
    let id = line.rsplit(' ').next().unwrap_or(line);
    let is_clause = ["is_a:", "relationship:", "intersection_of:", "union_of:"].iter().any(|tag| line.starts_with(tag));
    let mut earlier = before.split_ascii_whitespace().filter(|word| word.starts_with(id)).peekable();
    is_clause
        && !line.contains(['!', '{'])
        && !id.is_empty()
        && earlier.peek().is_some()
        && earlier.all(|word| word != id)
}

/// The header's `owl-axioms`, which hold in functional syntax all that the format cannot say.
pub(super) fn owl_axioms(text: &str) -> impl Iterator<Item = (Row<'_>, String)> {
    let header = rows(text, 1).take_while(|row| heading(row.text.trim_ascii()).is_none());
    header.filter_map(|row| {
        let (_, value) = tag_and_value(row.text.trim_ascii()).filter(|clause| clause.0 == "owl-axioms")?;
        Some((row, unescaped(&value.replace("\\\n", "")).into_owned()))
    })
}

/// Takes the statements of an ontology that stands in one line of another, and leaves its header out.
struct OnOneLine<S> {
    sink: S,
    line: u32,
}

impl<S: Sink> Sink for OnOneLine<S> {
    fn wants_details(&self) -> bool {
        self.sink.wants_details()
    }

    fn statement(&mut self, statement: &Statement) {
        self.sink.statement(&statement.form.clone().on_line(self.line));
    }

    fn remark(&mut self, _: Remark<'_>) {}
}
