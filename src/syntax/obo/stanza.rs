//! Stanzas, and which of their clauses can be read.

use std::borrow::Cow;

use super::line::{Row, Value, free_text, heading, rows, tag_and_value, unescaped};
use super::reader::{Read, Reader};
use super::tags::NAMESPACE;
use crate::error::excerpt;
use crate::syntax::{Anchor, Form, Head, Link, Remark, Sink, Term};
use crate::terminology::Kind;

#[derive(Clone, Copy, PartialEq)]
enum Stanza {
    Header,
    Term,
    Typedef,
    Instance,
    Other,
}

/// A line that is no comment.
#[derive(Clone, Copy)]
struct Clause<'t> {
    row: Row<'t>,
    /// Empty where the line has none.
    tag: &'t str,
    value: &'t str,
}

/// The logical tag that an unknown one is a slip for. Ignoring it would leave a definition short of a part.
fn misspelt(tag: &str) -> Option<&'static str> {
    if matches!(tag, "" | "id" | "name" | "def" | "xref" | "synonym" | "is_obsolete" | "replaced_by") {
        return None;
    }
    let is_near = |known: &&str| {
        *known != tag
            && known.len().abs_diff(tag.len()) <= 2
            && known.as_bytes()[0].eq_ignore_ascii_case(&tag.as_bytes()[0])
            && strsim::osa_distance(known, &tag.to_lowercase()) <= 1 + known.len() / 10
    };
    ["is_a", "relationship", "intersection_of", "union_of", "equivalent_to"].into_iter().find(is_near)
}

fn is_misspelt_heading(name: &str) -> bool {
    ["term", "typedef", "instance"].iter().any(|known| strsim::osa_distance(known, &name.trim().to_lowercase()) <= 1)
}

/// Where a further id shows that the heading of the next stanza is missing. The header has no id of its own.
fn start_of_headless(stanza: Stanza, clauses: &[Clause<'_>]) -> Option<usize> {
    let id = |place: usize| clauses[place].value.split_ascii_whitespace().next();
    let mut places = (0..clauses.len()).filter(|&place| clauses[place].tag == "id");
    let first = places.next()?;
    if stanza == Stanza::Header { Some(first) } else { places.find(|&place| id(place) != id(first)) }
}

impl<S: Sink> Reader<'_, S> {
    /// Reads whole stanzas, or the header and the stanzas after it.
    pub(super) fn stanzas(&mut self, text: &str, first_line: u32) {
        let (mut stanza, mut start, mut clauses) = (Stanza::Header, first_line, Vec::new());
        for row in rows(text, first_line) {
            let line = row.text.trim_ascii();
            if line.is_empty() || line.starts_with(['!', '#']) {
                continue;
            }
            if let Some(name) = heading(line) {
                self.stanza(stanza, start, &clauses);
                clauses.clear();
                start = row.number;
                stanza = match name {
                    "Term" => Stanza::Term,
                    "Typedef" => Stanza::Typedef,
                    "Instance" => Stanza::Instance,
                    _ => Stanza::Other,
                };
                if stanza == Stanza::Other && is_misspelt_heading(name) {
                    let cause = format!("the stanza's heading is misspelt: {}", excerpt(line));
                    self.sink.remark(Remark::Unreadable { line: row.number, about: None, cause });
                }
            } else {
                let (tag, value) = tag_and_value(line).unwrap_or_default();
                clauses.push(Clause { row: Row { text: line, ..row }, tag, value });
            }
        }
        self.stanza(stanza, start, &clauses);
    }

    fn stanza(&mut self, stanza: Stanza, start: u32, mut clauses: &[Clause<'_>]) {
        if let Some(place) = start_of_headless(stanza, clauses) {
            self.unreadable(None, &clauses[place], "a heading such as [Term] is missing, so this stanza is not read");
            self.headless.get_or_insert(clauses[place].row.number);
            clauses = &clauses[..place];
        }
        match stanza {
            Stanza::Header => return self.header(clauses),
            Stanza::Other => return self.sink.remark(Remark::UnknownPart),
            _ => {}
        }
        let Some((subject, kind)) = self.subject_of(stanza, clauses) else {
            let line = clauses.last().map_or(start, |clause| clause.row.number);
            return self.sink.remark(Remark::Unreadable { line, about: None, cause: "the stanza has no id".into() });
        };
        for clause in clauses {
            self.enter(clause.row);
            let value =
                if clause.row.is_continued { clause.value.replace("\\\n", "").into() } else { Cow::from(clause.value) };
            if let Err(cause) = self.clause(&subject, kind, clause.tag, &value) {
                self.unreadable(Some(&subject).filter(|_| stanza == Stanza::Term), clause, cause);
                self.names_only(&subject, &value);
            }
        }
        // No line says this, so an edit has nothing to do with it.
        if let Some((iri, namespace)) = subject.iri().zip(self.ids.default_namespace.as_ref())
            && !self.sink.wants_details()
            && clauses.iter().all(|clause| clause.tag != "namespace")
        {
            self.annotate(iri, NAMESPACE, namespace, Vec::new());
        }
    }

    /// What the header says of ids and axioms is read before the stanzas. The rest annotates the ontology.
    fn header(&mut self, clauses: &[Clause<'_>]) {
        for clause in clauses {
            self.enter(clause.row);
            match clause.tag {
                "import" => self.emit(Form::new(Head::Import, vec![Term::name(unescaped(free_text(clause.value).0))])),
                "property_value" => {
                    if let Ok(annotation) = self.property_value(clause.value) {
                        self.emit(annotation);
                    }
                }
                "" => self.unreadable(None, clause, "the line has no tag"),
                _ => {}
            }
        }
    }

    /// The subject has no span, since the clauses that are about it do not hold it.
    fn subject_of(&mut self, stanza: Stanza, clauses: &[Clause<'_>]) -> Option<(Term, Kind)> {
        let clause = clauses.iter().find(|clause| clause.tag == "id")?;
        self.enter(clause.row);
        let id = Value::new(clause.value)?;
        let subject = self.class(id.main).ok()?;
        let kind = match stanza {
            Stanza::Typedef if self.ids.is_annotation(id.main) => Kind::ANNOTATION_PROPERTY,
            Stanza::Typedef => Kind::OBJECT_PROPERTY,
            Stanza::Instance => Kind::INDIVIDUAL,
            _ => Kind::CLASS,
        };
        let Some(iri) = subject.iri() else { return Some((subject, kind)) };
        self.sink.remark(Remark::Anchor { iri, anchor: Anchor::Frame, line: clause.row.number });
        if !id.comment.is_empty() {
            self.sink.remark(Remark::Hint { iri, text: id.comment, rank: 0, line: self.line });
        }
        self.emit(Form::new(Head::Declaration(kind), vec![subject.clone()]));
        Some((subject.at(Default::default()), kind))
    }

    fn clause(&mut self, subject: &Term, kind: Kind, tag: &str, value: &str) -> Read<()> {
        let parsed = || Value::new(value).ok_or("the qualifiers are not closed");
        match (kind, tag, subject.iri()) {
            (_, "", _) => Err("the line has no tag"),
            _ if self.cut_line == Some(self.line) => Err("the last id seems to be cut short"),
            (
                Kind::CLASS,
                "is_a" | "relationship" | "intersection_of" | "union_of" | "equivalent_to" | "disjoint_from",
                _,
            ) => self.class_clause(subject, tag, value, &parsed()?),
            (Kind::CLASS, ..) if misspelt(tag).is_some() => Err("the tag is misspelt"),
            (Kind::INDIVIDUAL, "instance_of" | "relationship", Some(_)) => {
                self.instance_clause(subject, tag, value, &parsed()?)
            }
            (Kind::OBJECT_PROPERTY | Kind::ANNOTATION_PROPERTY, _, Some(_))
                if self.property_clause(subject, kind, tag, value)? =>
            {
                Ok(())
            }
            (_, _, Some(iri)) => self.annotation(iri, kind, tag, value),
            (_, _, None) => Ok(()),
        }
    }

    fn unreadable(&mut self, term: Option<&Term>, clause: &Clause<'_>, cause: &str) {
        // A line without its colon may have been any clause.
        let tag = if clause.tag.is_empty() { clause.row.text } else { misspelt(clause.tag).unwrap_or(clause.tag) };
        let is = |tags: &[&str]| tags.iter().any(|known| tag.starts_with(known));
        let link = if is(&["is_a", "relationship"]) {
            Some(Link::SubClassOf)
        } else {
            is(&["intersection_of", "union_of", "equivalent_to"]).then_some(Link::EquivalentTo)
        };
        if link == Some(Link::EquivalentTo) {
            self.broken.extend(term.map(Term::identity));
        }
        let (about, cause) = (term.and_then(Term::iri).zip(link), format!("{cause}: {}", excerpt(clause.row.text)));
        self.sink.remark(Remark::Unreadable { line: clause.row.number, about, cause });
    }

    /// For an edit, the words of a clause that cannot be read, so that the ids among them are renamed all the same.
    fn names_only(&mut self, subject: &Term, value: &str) {
        if self.sink.wants_details() {
            let words = value.split(['!', '{', '"']).next().unwrap_or("").split_ascii_whitespace();
            let parts = [subject.clone()].into_iter().chain(words.map(|word| self.name(word))).collect();
            self.emit(Form::new(Head::Other, parts));
        }
    }
}
