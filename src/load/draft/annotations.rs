//! The labels, other annotations and property values of a draft.

use super::{Draft, Place, unused};
use crate::concept::{NameId, Role};
use crate::load::vocabulary::{Meaning, Vocabulary};
use crate::terminology::{Kind, Note, Tag, TextKind, Value, iri};

#[derive(Clone, Copy, Debug)]
pub(in crate::load) enum Object<'t> {
    /// With its language.
    Literal(&'t str, Option<&'t str>),
    Iri(&'t str),
    /// By the label that it has in its file.
    Anonymous(&'t str),
}

impl<'t> Object<'t> {
    pub fn typed(text: &'t str, datatype: &str) -> Self {
        if datatype.strip_prefix(iri::RDF) == Some("PlainLiteral") {
            Self::plain_literal(text)
        } else {
            Self::Literal(text, None)
        }
    }

    /// An `rdf:PlainLiteral` has its language after the last `@`.
    pub fn plain_literal(text: &'t str) -> Self {
        let is_tag = |tag: &str| tag.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'-');
        match text.rsplit_once('@').filter(|(_, language)| is_tag(language)) {
            Some((text, language)) => Self::Literal(text, Some(language)),
            None => Self::Literal(text, None),
        }
    }
}

/// RDF writes an assertion as it writes an annotation. The property's kind tells, and any file may declare that.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::load) enum Form {
    Annotation,
    MaybeObjectAssertion,
    MaybeDataAssertion,
}

#[derive(Clone, Copy, Debug)]
pub(in crate::load) struct Stated {
    pub subject: NameId,
    pub form: Form,
    pub value: Value,
}

/// A label, synonym or text definition that is given as a resource, whose own label is the text.
pub(in crate::load) struct Reference {
    pub subject: NameId,
    pub kind: TextKind,
    pub rank: u8,
    pub resource: String,
    pub is_anonymous: bool,
}

impl Draft {
    pub fn annotate(&mut self, vocabulary: &Vocabulary, subject: NameId, property: &str, object: Object<'_>) {
        self.add(vocabulary, subject, property, object, Form::Annotation);
    }

    /// An assertion if the property turns out to be an object or data property, and an annotation in any case.
    pub fn triple(&mut self, vocabulary: &Vocabulary, subject: NameId, property: &str, object: Object<'_>) {
        let form = match object {
            _ if property.starts_with(iri::RDFS) => Form::Annotation,
            Object::Literal(..) => Form::MaybeDataAssertion,
            _ => Form::MaybeObjectAssertion,
        };
        self.add(vocabulary, subject, property, object, form);
    }

    /// A property assertion. `None` is an anonymous individual.
    pub fn fact(&mut self, vocabulary: &Vocabulary, subject: Option<NameId>, role: Role, object: Object<'_>) {
        let is_data = matches!(object, Object::Literal(..));
        self.mark(role.name(), if is_data { Kind::DATA_PROPERTY } else { Kind::OBJECT_PROPERTY });
        let property = self.names.text(role.name()).to_owned();
        match (subject, object) {
            (Some(subject), Object::Iri(other)) if role.is_inverse() => {
                let (other, subject) = (self.name(other), self.names.text(subject).to_owned());
                self.fact(vocabulary, Some(other), Role::named(role.name()), Object::Iri(&subject));
            }
            (Some(subject), _) => {
                self.mark(subject, Kind::INDIVIDUAL);
                self.triple(vocabulary, subject, &property, object);
            }
            (None, _) => self.skip(unused::ANONYMOUS_INDIVIDUALS),
        }
    }

    /// Of an anonymous individual only the label is kept, since it may stand for a synonym.
    pub fn annotate_anonymous(&mut self, vocabulary: &Vocabulary, subject: &str, property: &str, object: Object<'_>) {
        if let (Meaning::Text(TextKind::Label, _), Object::Literal(text, language)) =
            (vocabulary.meaning(property), object)
        {
            let label = (text.to_owned(), vocabulary.tag(language));
            self.anonymous_labels.entry(subject.into()).or_default().push(label);
        }
    }

    /// Counts a triple with a blank node, which may turn out to be an assertion.
    fn anonymous_triple(&mut self, property: &str) {
        let property = self.name(property);
        *self.anonymous_triples.entry(property).or_default() += 1;
    }

    fn add(&mut self, vocabulary: &Vocabulary, subject: NameId, property: &str, object: Object<'_>, form: Form) {
        self.place(subject, Place::Statement);
        let meaning = vocabulary.meaning(property);
        let (text, language) = match (meaning, object) {
            (Meaning::Text(TextKind::CrossReference, _), Object::Iri(text)) => (text, None),
            (Meaning::Text(kind, rank), Object::Iri(resource) | Object::Anonymous(resource)) => {
                let is_anonymous = matches!(object, Object::Anonymous(_));
                return self.references.push(Reference {
                    subject,
                    kind,
                    rank,
                    resource: resource.into(),
                    is_anonymous,
                });
            }
            (_, Object::Anonymous(_)) if form == Form::Annotation => return,
            (_, Object::Anonymous(_)) => return self.anonymous_triple(property),
            (_, Object::Literal(text, language)) => (text, language),
            (_, Object::Iri(text)) => (text, None),
        };
        match meaning {
            Meaning::Text(kind, rank) => {
                return self.note_in(subject, kind, text, rank, vocabulary.tag(language));
            }
            Meaning::Deprecated => return self.deprecate_if(subject, text),
            Meaning::OwnId => return,
            Meaning::Replacement => return self.replacement(subject, property, text),
            Meaning::Superseded => self.mark(subject, Kind::DEPRECATED),
            Meaning::ExactMatch => self.note(subject, TextKind::CrossReference, text, 0),
            Meaning::Other if matches!(object, Object::Iri(_)) => self.mention(subject, property, text),
            Meaning::Other => {}
        }
        let property = self.name(property);
        self.add_value(subject, property, text, vocabulary.tag(language), form);
    }

    /// Makes a name of a value in the subject's own namespace, so that a misspelt one can be reported.
    fn mention(&mut self, subject: NameId, property: &str, value: &str) {
        // A name under one of these would become a concept.
        if !property.starts_with(iri::SKOS) && iri::namespace(value) == iri::namespace(self.names.text(subject)) {
            self.name(value);
        }
    }

    pub fn deprecate_if(&mut self, subject: NameId, value: &str) {
        if value.trim().eq_ignore_ascii_case("true") || value.trim() == "1" {
            self.mark(subject, Kind::DEPRECATED);
        }
    }

    /// Converters write the replacement of an OBO term as its id or as its IRI.
    fn replacement(&mut self, subject: NameId, property: &str, text: &str) {
        let id = text.trim().split_once(':');
        let id = id.filter(|(_, local)| !local.is_empty() && local.bytes().all(|byte| byte.is_ascii_digit()));
        let full = id.map(|(prefix, local)| format!("{}{prefix}_{local}", iri::OBO));
        let property = self.name(property);
        self.add_value(subject, property, full.as_deref().unwrap_or(text), Tag::NONE, Form::Annotation);
    }

    fn add_value(&mut self, subject: NameId, property: NameId, text: &str, tag: Tag, form: Form) {
        let start = self.buffer.len();
        let len = self.write(text);
        self.values.push(Stated { subject, form, value: Value { property, tag, len, start } });
    }

    pub fn note(&mut self, subject: NameId, kind: TextKind, text: &str, rank: u8) {
        self.note_in(subject, kind, text, rank, Tag::NONE);
    }

    pub fn note_in(&mut self, subject: NameId, kind: TextKind, text: &str, rank: u8, tag: Tag) {
        let start = self.buffer.len();
        let len = self.write(text);
        if len > 0 {
            self.notes.push((subject, Note { kind, tag, rank, len, start }));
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
