//! Writes statements as the lines of a stanza, as the OWL API does.

use super::file::File;
use super::line::escaped;
use super::tags::{CHARACTERISTICS, PROPERTIES, REFERENCE, SCOPES, SYNONYM_TYPE};
use crate::concept::Set;
use crate::syntax::{Form, Head, Sort, Term};
use crate::terminology::iri;

/// A line in its parts.
#[derive(Default)]
pub(super) struct Line<'f> {
    pub tag: &'f str,
    pub value: String,
    /// Each as `key="value"`.
    pub qualifiers: Vec<String>,
    /// The names whose labels its comment is to have.
    pub names: Vec<&'f str>,
}

impl Line<'_> {
    /// Without a comment.
    pub fn text(&self) -> String {
        match &self.qualifiers[..] {
            [] => format!("{}: {}", self.tag, self.value),
            all => format!("{}: {} {{{}}}", self.tag, self.value, all.join(", ")),
        }
    }
}

fn quoted(text: &str) -> String {
    format!("\"{}\"", escaped(text, "\""))
}

fn tag_of_property(property: &str) -> Option<&str> {
    let is_word = |local: &&str| {
        !local.is_empty() && local.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"_-".contains(&byte))
    };
    let known = PROPERTIES.iter().find(|known| known.1 == property).map(|known| known.0);
    known.or_else(|| property.strip_prefix(iri::OBO_IN_OWL).filter(is_word))
}

fn take_annotation<'f>(all: &mut Vec<&'f Form>, property: &str) -> Option<&'f Term> {
    let place = all.iter().position(|own| own.parts[0].iri() == Some(property))?;
    all.remove(place).parts.get(1)
}

impl File<'_> {
    /// The subject whose stanza is to have the statement, and its lines. `None` where the format cannot say it.
    pub(super) fn lines<'f>(&self, form: &'f Form) -> Option<(&'f str, Vec<Line<'f>>)> {
        let subject = form.parts.get(form.subject_place())?;
        let (subject, context) = match subject.parts_of(Head::And) {
            Some([term, context]) => (term.iri()?, Some(context.parts_of(Head::Some)?)),
            _ => (subject.iri()?, None),
        };
        let mut annotations: Vec<&Form> = form.annotations.iter().collect();
        let mut lines = match (form.head, &form.parts[..]) {
            (Head::Assertion, [property, _, value]) if form.sort == Sort::Object => {
                vec![self.names("relationship", [property, value])?]
            }
            (Head::Assertion, [property, _, value]) => {
                vec![self.annotation(property.iri()?, value, &mut annotations)?]
            }
            (Head::SubClassOf, [_, upper]) => {
                vec![self.operand(if upper.iri().is_some() { "is_a" } else { "relationship" }, upper)?]
            }
            (Head::EquivalentClasses, [_, Term::Form(definition)]) => self.definition(definition)?,
            (Head::ClassAssertion, [class, _]) => vec![self.names("instance_of", [class])?],
            _ => vec![self.axiom(form, subject)?],
        };
        for line in &mut lines {
            if let Some([relation, filler]) = context {
                let [filler, relation] = [filler.iri()?, relation.iri()?].map(|name| quoted(&self.id(name)));
                line.qualifiers.extend([format!("gci_filler={filler}"), format!("gci_relation={relation}")]);
            }
            line.qualifiers.extend(self.qualifiers(&annotations)?);
        }
        Some((subject, lines))
    }

    fn axiom<'f>(&self, form: &'f Form, subject: &str) -> Option<Line<'f>> {
        match (form.head, &form.parts[..]) {
            (Head::Characteristic(which), _) => {
                let tag = CHARACTERISTICS.iter().find(|known| known.1 == which)?.0;
                Some(Line { tag, value: "true".into(), ..Line::default() })
            }
            (Head::SubPropertyOf, [Term::Form(chain), _]) => match &chain.parts[..] {
                [first, second] if first.iri() == Some(subject) => self.names("transitive_over", [second]),
                steps => Some(Line { names: Vec::new(), ..self.names("holds_over_chain", steps)? }),
            },
            (Head::SubPropertyOf, [_, other]) => self.names("is_a", [other]),
            (Head::EquivalentClasses | Head::EquivalentProperties, [_, other]) => self.names("equivalent_to", [other]),
            (Head::DisjointClasses | Head::DisjointProperties, [_, other]) => self.names("disjoint_from", [other]),
            (Head::InverseProperties, [_, other]) => self.names("inverse_of", [other]),
            (Head::Domain, [_, class]) => self.names("domain", [class]),
            (Head::Range, [_, class]) => self.names("range", [class]),
            _ => None,
        }
    }

    /// A line whose value is ids. Its comment names the last one, and the others unless they are words already.
    pub(super) fn names<'f>(&self, tag: &'f str, terms: impl IntoIterator<Item = &'f Term>) -> Option<Line<'f>> {
        let iris: Vec<&str> = terms.into_iter().map(Term::iri).collect::<Option<_>>()?;
        let ids: Vec<String> = iris.iter().map(|name| self.id(name)).collect();
        let is_opaque = |place: &usize| place + 1 == ids.len() || ids[*place].contains(':');
        let names = (0..ids.len()).filter(is_opaque).map(|place| iris[place]).collect();
        Some(Line { tag, value: ids.join(" "), qualifiers: Vec::new(), names })
    }

    fn definition<'f>(&self, mut definition: &'f Form) -> Option<Vec<Line<'f>>> {
        if self.ids.view_relation.is_some() {
            definition = definition.parts.get(1)?.form()?;
        }
        match definition.head {
            Head::And => definition.parts.iter().map(|part| self.operand("intersection_of", part)).collect(),
            Head::Or => definition
                .parts
                .iter()
                .map(|part| self.operand("union_of", Some(part).filter(|part| part.iri().is_some())?))
                .collect(),
            // The format wants two lines or more.
            _ => {
                let thing = Line { tag: "intersection_of", value: "owl:Thing".into(), ..Line::default() };
                Some(vec![thing, self.restriction("intersection_of", definition)?])
            }
        }
    }

    fn operand<'f>(&self, tag: &'f str, term: &'f Term) -> Option<Line<'f>> {
        term.form().map_or_else(|| self.names(tag, [term]), |form| self.restriction(tag, form))
    }

    fn restriction<'f>(&self, tag: &'f str, form: &'f Form) -> Option<Line<'f>> {
        let (qualifier, property, filler) = match (form.head, &form.parts[..]) {
            (Head::Some | Head::Value, [property, filler]) => (None, property, filler),
            (Head::Only, [property, filler]) => match filler.parts_of(Head::Not) {
                Some([excluded]) => (Some("cardinality=\"0\"".into()), property, excluded),
                _ => (Some("all_only=\"true\"".into()), property, filler),
            },
            (Head::Exactly, [Term::Number(count, _), property, filler]) => {
                (Some(format!("cardinality=\"{count}\"")), property, filler)
            }
            (Head::Min, [Term::Number(count, _), property, filler]) => {
                (Some(format!("minCardinality=\"{count}\"")), property, filler)
            }
            (Head::Max, [Term::Number(count, _), property, filler]) => {
                (Some(format!("maxCardinality=\"{count}\"")), property, filler)
            }
            // One line with several qualifiers.
            (Head::And, all) => {
                let lines: Vec<Line<'f>> =
                    all.iter().map(|one| self.restriction(tag, one.form()?)).collect::<Option<_>>()?;
                let qualifiers = lines
                    .iter()
                    .map(|line| line.qualifiers.first().cloned().unwrap_or("all_some=\"true\"".into()))
                    .collect();
                let is_one = lines.windows(2).all(|two| two[0].value == two[1].value);
                return lines.into_iter().next().filter(|_| is_one).map(|line| Line { qualifiers, ..line });
            }
            _ => return None,
        };
        Some(Line { qualifiers: Vec::from_iter(qualifier), ..self.names(tag, [property, filler])? })
    }

    /// Takes out of `annotations` those that the line has a place for.
    fn annotation<'f>(&self, property: &'f str, value: &Term, annotations: &mut Vec<&Form>) -> Option<Line<'f>> {
        let scope = SCOPES.iter().find(|known| known.1 == property).map(|known| known.0);
        let (tag, value) = match (value, scope, tag_of_property(property)) {
            (Term::Literal(text), Some(scope), _) => {
                let kind =
                    take_annotation(annotations, SYNONYM_TYPE).and_then(Term::iri).map(|kind| self.id(kind) + " ");
                (
                    "synonym",
                    format!(
                        "{} {scope} {}{}",
                        quoted(&text.text),
                        kind.unwrap_or_default(),
                        self.sources(annotations)?
                    ),
                )
            }
            (Term::Literal(text), _, Some("def")) => {
                ("def", format!("{} {}", quoted(&text.text), self.sources(annotations)?))
            }
            (Term::Literal(text), _, Some("xref")) => ("xref", self.reference(&text.text, "\"{", annotations)),
            (Term::Iri(name), _, Some(tag @ ("subset" | "replaced_by" | "consider"))) => (tag, self.id(&name.text)),
            (Term::Literal(text), _, Some(tag))
                if !matches!(tag, "subset" | "replaced_by" | "consider")
                    && (tag == "is_obsolete"
                        || text.written_datatype().is_none_or(|own| iri::local_name(own) == "string")) =>
            {
                (tag, escaped(&text.text, "!{"))
            }
            (Term::Literal(text), ..) => {
                let datatype = text.written_datatype().map_or("xsd:string".into(), |datatype| self.id(datatype));
                ("property_value", format!("{} {} {datatype}", self.id(property), quoted(&text.text)))
            }
            (other, ..) => ("property_value", format!("{} {}", self.id(property), self.id(other.iri()?))),
        };
        Some(Line { tag, value, ..Line::default() })
    }

    fn reference(&self, id: &str, marks: &str, annotations: &mut Vec<&Form>) -> String {
        let description = take_annotation(annotations, iri::LABEL).and_then(Term::literal);
        escaped(id, marks) + &description.map_or(String::new(), |text| format!(" {}", quoted(&text.text)))
    }

    /// The references among the annotations, in square brackets.
    fn sources(&self, annotations: &mut Vec<&Form>) -> Option<String> {
        let mut entries = Vec::new();
        for source in
            annotations.extract_if(.., |own| own.parts[0].iri() == Some(REFERENCE) && own.parts[1].literal().is_some())
        {
            let mut notes = source.annotations.iter().collect();
            let entry = self.reference(&source.parts[1].literal()?.text, "\"{},[]!", &mut notes);
            let qualifiers = self.qualifiers(&notes)?;
            entries.push(if qualifiers.is_empty() { entry } else { format!("{entry} {{{}}}", qualifiers.join(", ")) });
        }
        entries.sort_by_key(|entry| entry.to_lowercase());
        Some(format!("[{}]", entries.join(", ")))
    }

    fn qualifiers(&self, annotations: &[&Form]) -> Option<Vec<String>> {
        let qualifier = |annotation: &&Form| {
            let [property, value] = &annotation.parts[..] else { return None };
            let key =
                tag_of_property(property.iri()?).map_or_else(|| self.id(property.iri().unwrap_or("")), String::from);
            let value =
                value.literal().map_or_else(|| value.iri().map(|name| self.id(name)), |own| Some(own.text.clone()))?;
            Some(format!("{key}={}", quoted(&value)))
        };
        // Each line of a definition repeats its annotations.
        let mut seen = Set::default();
        annotations.iter().filter(|own| seen.insert(own.identity())).map(qualifier).collect()
    }
}
