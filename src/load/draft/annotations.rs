//! The labels, other annotations and facts of a draft.

use super::Draft;
use crate::concept::{NameId, Role};
use crate::load::vocabulary::Meaning;
use crate::syntax::{Anchor, Head, Sort, Term};
use crate::terminology::{Annotation, Axiom, Kind, Note, Stated, Tag, TextKind, ValueKind, iri};

/// A property of annotations.
#[derive(Clone, Copy)]
pub(in crate::load) struct Property {
    pub meaning: Meaning,
    /// Only one whose values are kept as such is a name too.
    pub name: Option<NameId>,
}

/// What is an assertion if its property turns out to be an object or data property, which any file may declare.
#[derive(Clone, Copy)]
pub(in crate::load) struct Fact {
    pub subject: NameId,
    pub property: NameId,
    /// Among [`Draft::objects`].
    pub object: NameId,
    pub line: u32,
}

impl Draft {
    /// An annotation in any case, and perhaps a fact.
    pub(super) fn assertion(&mut self, sort: Sort, property: &Term, subject: &Term, value: &Term) {
        if let Some([inverse]) = property.parts_of(Head::Inverse) {
            return self.assertion(sort, inverse, value, subject);
        }
        let (Some(property), Term::Iri(_) | Term::Anonymous(_)) = (property.iri(), subject) else {
            return self.cannot_read(None, "a part of the assertion is of the wrong kind".into());
        };
        let name = match subject {
            Term::Anonymous(label) => self.name(&self.anonymous(&label.text)),
            _ => self.subject(subject.iri().unwrap_or("")),
        };
        if matches!(sort, Sort::Object | Sort::Data) {
            let role = self.name(property);
            self.mark(role, if sort == Sort::Data { Kind::DATA_PROPERTY } else { Kind::OBJECT_PROPERTY });
            self.mark(name, if subject.iri().is_some() { Kind::INDIVIDUAL } else { Kind::NONE });
        }
        let Property { meaning, name: role } = self.annotate(name, property, value);
        if let Some(role) = role.filter(|_| meaning != Meaning::Replacement)
            && sort != Sort::Annotation
            && !property.starts_with(iri::RDFS)
        {
            let object = match value {
                Term::Anonymous(label) => self.objects.intern(&self.anonymous(&label.text)),
                Term::Literal(literal) => self.objects.intern(&literal.canonical()),
                other => self.objects.intern(other.iri().unwrap_or("")),
            };
            self.facts.push(Fact { subject: name, property: role, object, line: self.line });
        }
    }

    /// Makes an axiom of a fact.
    pub fn assert(&mut self, fact: Fact) {
        let object = self.objects.text(fact.object).to_owned();
        self.line = 0;
        let axiom = Axiom::Assertion(Role::named(fact.property), fact.subject, self.name(&object));
        if !iri::is_anonymous(self.names.text(fact.subject)) && !iri::is_anonymous(&object) {
            self.mark(fact.subject, Kind::INDIVIDUAL);
        }
        self.line = fact.line;
        self.axioms.push(Stated { is_about_annotations: false, axiom, place: self.place() });
    }

    fn property(&mut self, iri: &str) -> NameId {
        let property = self.property_iris.intern(iri);
        if property.index() == self.properties.len() {
            let meaning = self.vocabulary.meaning(iri);
            self.properties.push(Property { meaning, name: None });
            self.properties[property.index()].name = meaning.is_value().then(|| self.name(iri));
        }
        property
    }

    fn annotate(&mut self, subject: NameId, iri: &str, value: &Term) -> Property {
        self.anchor(subject, Anchor::Statement);
        let (property, anonymous) = (
            self.property(iri),
            if let Term::Anonymous(label) = value { self.anonymous(&label.text) } else { String::new() },
        );
        let (kind, text, language) = match value {
            Term::Literal(literal) => (ValueKind::Literal, literal.text.as_str(), literal.language.as_deref()),
            Term::Iri(name) => (ValueKind::Iri, name.text.as_str(), None),
            _ => (ValueKind::Anonymous, anonymous.as_str(), None),
        };
        let mut replacement = None;
        match (self.properties[property.index()].meaning, kind) {
            _ if iri::is_anonymous(self.names.text(subject)) => {}
            (Meaning::Text(TextKind::Label, _), ValueKind::Literal) => self.entries[subject.index()].has_label = true,
            (Meaning::Text(text_kind, _), ValueKind::Iri) if text_kind != TextKind::CrossReference => {
                let resource = self.name(text);
                self.mark(resource, Kind::TEXT);
            }
            (Meaning::Deprecated, _) if iri::is_true(text) => self.mark(subject, Kind::DEPRECATED),
            (Meaning::Superseded, ValueKind::Literal | ValueKind::Iri) => self.mark(subject, Kind::DEPRECATED),
            (Meaning::Replacement, _) => replacement = iri_of_id(text),
            (Meaning::Other, ValueKind::Iri) => self.mention(subject, iri, text),
            _ => {}
        }
        let start = self.buffer.len() as u32;
        let (len, tag) = (self.write(replacement.as_deref().unwrap_or(text)), self.vocabulary.tag(language));
        self.annotations.push((subject, Annotation { property, kind, tag, start, len, place: self.place() }));
        self.properties[property.index()]
    }

    /// Makes a name of a value in the subject's own namespace, so that a misspelt one can be reported.
    fn mention(&mut self, subject: NameId, property: &str, value: &str) {
        // A name under one of these would become a concept.
        if !property.starts_with(iri::SKOS) && iri::namespace(value) == iri::namespace(self.names.text(subject)) {
            self.name(value);
        }
    }

    pub(super) fn hint(&mut self, iri: &str, text: &str, rank: u8) {
        let (name, start) = (self.name(iri), self.buffer.len());
        if !self.entries[name.index()].has_label {
            let len = self.write(text);
            self.hints.push((name, Note { kind: TextKind::Hint, tag: Tag::NONE, rank, len, start }));
        }
    }

    /// Adds to the buffer and gives the length. Runs of white space become one space, so that the layout of a file
    /// does not show in a label.
    fn write(&mut self, text: &str) -> u32 {
        let (start, text) = (self.buffer.len(), text.trim());
        let bytes = text.as_bytes();
        let odd = bytes
            .iter()
            .zip(bytes.iter().skip(1))
            .fold(false, |odd, (&a, &b)| odd | (a < b' ') | ((a == b' ') & (b == b' ')));
        if odd {
            let words: Vec<&str> = text.split(|letter: char| letter <= ' ').filter(|word| !word.is_empty()).collect();
            self.buffer.push_str(&words.join(" "));
        } else {
            self.buffer.push_str(text);
        }
        (self.buffer.len() - start) as u32
    }
}

/// Converters write the replacement of an OBO term as its id or as its IRI.
fn iri_of_id(text: &str) -> Option<String> {
    let (prefix, local) = text.trim().split_once(':')?;
    (!local.is_empty() && local.bytes().all(|byte| byte.is_ascii_digit()))
        .then(|| format!("{}{prefix}_{local}", iri::OBO))
}
