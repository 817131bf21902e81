//! The clauses that are annotations in OWL, and the annotations of a clause.

use super::line::{Value, free_text, quoted, reference, references, unescaped};
use super::reader::{Read, Reader};
use super::tags::{LOGICAL_QUALIFIERS, REFERENCE, SCOPES, SYNONYM_TYPE, property_of};
use crate::syntax::{Form, Head, Literal, Remark, Sink, Sort, Term};
use crate::terminology::{Kind, iri};

fn note(property: &str, value: Term) -> Form {
    Form::new(Head::Annotation, vec![Term::name(property), value])
}

fn text_and_rest(value: &str) -> Read<(&str, &str)> {
    if value.starts_with('"') { quoted(value).ok_or("the text is not closed") } else { Ok(free_text(value)) }
}

impl<S: Sink> Reader<'_, S> {
    pub(super) fn annotation(&mut self, subject: &str, kind: Kind, tag: &str, value: &str) -> Read<()> {
        match tag {
            "id" => {}
            "xref" | "xref_analog" | "xref_unk" => {
                let (id, rest) = reference(value);
                self.text(subject, REFERENCE, id, self.details(|| self.description_and_qualifiers(rest)));
            }
            "def" => {
                let (text, rest) = text_and_rest(value)?;
                self.text(subject, iri::DEFINITION, text, self.details(|| self.sources(rest)));
            }
            "synonym" | "exact_synonym" | "related_synonym" | "broad_synonym" | "narrow_synonym" => {
                self.synonym(subject, tag, value)?;
            }
            "replaced_by" | "consider" | "subset" | "is_obsolete" => {
                let (word, rest) = free_text(value);
                let value = match tag {
                    "is_obsolete" => Term::Literal(Literal::typed(word, "boolean")).at(self.span_of(word)),
                    _ => self.name(word),
                };
                self.emit(Form {
                    annotations: self.qualifiers(rest),
                    ..Form::about(subject, &property_of(tag), value)
                });
            }
            "property_value" | "relationship" => self.value_of(subject, kind, value)?,
            _ => {
                let (text, rest) = free_text(value);
                self.text(subject, &property_of(tag), text, self.qualifiers(rest));
                if tag == "alt_id" && !text.is_empty() {
                    self.sink.remark(Remark::AlternativeId {
                        iri: &self.ids.iri(text),
                        owner: subject,
                        line: self.line,
                    });
                }
            }
        }
        Ok(())
    }

    /// The older tags have the scope in their name.
    fn synonym(&mut self, subject: &str, tag: &str, value: &str) -> Read<()> {
        let (text, rest) = text_and_rest(value)?;
        let (words, ending) = rest.split_at(rest.find(['[', '{', '!']).unwrap_or(rest.len()));
        let mut words = words.split_ascii_whitespace();
        let property = match tag.strip_suffix("_synonym") {
            Some(scope) => SCOPES.iter().find(|known| known.0.eq_ignore_ascii_case(scope)),
            None => words.next().and_then(|scope| SCOPES.iter().find(|known| known.0 == scope)),
        };
        let annotations = self.details(|| {
            let kind = words.next().map(|kind| note(SYNONYM_TYPE, self.name(kind)));
            kind.into_iter().chain(self.sources(ending)).collect()
        });
        self.text(subject, property.unwrap_or(&SCOPES[0]).1, text, annotations);
        Ok(())
    }

    fn text(&mut self, subject: &str, property: &str, written: &str, annotations: Vec<Form>) {
        let span = self.span_of(written);
        if let Some(Term::Literal(literal)) = self.annotation.form.parts.last_mut() {
            literal.span = span;
        }
        self.annotate(subject, property, &unescaped(written), annotations);
    }

    pub(super) fn annotate(&mut self, subject: &str, property: &str, text: &str, annotations: Vec<Form>) {
        let form = &mut self.annotation.form;
        if let [Term::Iri(own_property), Term::Iri(own_subject), Term::Literal(literal)] = &mut form.parts[..] {
            property.clone_into(&mut own_property.text);
            subject.clone_into(&mut own_subject.text);
            text.clone_into(&mut literal.text);
        }
        (form.annotations, form.span, self.annotation.line) = (annotations, self.span, self.line);
        self.sink.statement(&self.annotation);
    }

    /// Of an instance, a `property_value` may be a fact.
    pub(super) fn value_of(&mut self, subject: &str, kind: Kind, value: &str) -> Read<()> {
        let mut form = self.property_value(value)?;
        form.parts.insert(1, Term::name(subject));
        let sort = if kind == Kind::INDIVIDUAL { Sort::Unknown } else { Sort::Annotation };
        self.emit(Form { head: Head::Assertion, sort, ..form });
        Ok(())
    }

    /// `property "text" datatype`, `property text datatype` or `property id`.
    pub(super) fn property_value(&self, value: &str) -> Read<Form> {
        let (property, rest) = value.split_once([' ', '\t']).ok_or("the clause has no value")?;
        let rest = rest.trim_ascii_start();
        let (text, after) = text_and_rest(rest)?;
        let literal = |text: &str, datatype: &str| {
            let datatype = (!datatype.is_empty()).then(|| self.ids.iri(datatype));
            Term::Literal(Literal::new(unescaped(text), None, datatype.as_deref())).at(self.span_of(text))
        };
        let value = match text.rfind(" xsd:") {
            _ if rest.starts_with('"') => literal(text, free_text(after).0),
            Some(space) => literal(&text[..space], &text[space + 1..]),
            None => self.name(Value::new(rest).map_or(rest, |value| value.main)),
        };
        Ok(Form {
            annotations: self.qualifiers(after),
            ..Form::new(Head::Annotation, vec![self.name(property), value])
        })
    }

    fn details(&self, read: impl FnOnce() -> Vec<Form>) -> Vec<Form> {
        if self.sink.wants_details() { read() } else { Vec::new() }
    }

    fn literal(&self, written: &str) -> Term {
        Term::text(unescaped(written)).at(self.span_of(written))
    }

    /// The annotations in the braces of a clause, or of its ending.
    pub(super) fn qualifiers(&self, text: &str) -> Vec<Form> {
        let annotation = |(key, value): (&str, &str)| match key {
            "has_synonym_type" => note(SYNONYM_TYPE, self.name(value)),
            _ if key.contains(':') => note(&self.ids.iri(key), self.literal(value)),
            _ => note(&property_of(key), self.literal(value)),
        };
        self.details(|| {
            let all = Value::new(text).into_iter().flat_map(|value| value.qualifiers());
            all.filter(|qualifier| !LOGICAL_QUALIFIERS.contains(&qualifier.0)).map(annotation).collect()
        })
    }

    /// What follows the id of a cross-reference.
    fn description_and_qualifiers(&self, rest: &str) -> Vec<Form> {
        let (description, rest) = quoted(rest).map_or((None, rest), |(text, rest)| (Some(text), rest));
        description.map(|text| note(iri::LABEL, self.literal(text))).into_iter().chain(self.qualifiers(rest)).collect()
    }

    /// The references in square brackets, and the qualifiers after them.
    fn sources(&self, ending: &str) -> Vec<Form> {
        let (entries, rest) = references(ending).unwrap_or((Vec::new(), ending));
        let source = |entry: &str| {
            let (id, rest) = reference(entry);
            Form { annotations: self.description_and_qualifiers(rest), ..note(REFERENCE, self.literal(id)) }
                .at(self.span_of(entry))
        };
        entries.into_iter().map(source).chain(self.qualifiers(rest)).collect()
    }
}
