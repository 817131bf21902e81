//! Writes statements as the elements of OWL/XML.

use crate::syntax::document::{Edit, abbreviated};
use crate::syntax::grammar::{self, Slot};
use crate::syntax::xml::{Escapes, References, indent_unit, written_value};
use crate::syntax::{Form, Head, Sort, Term};

pub(super) struct Printer<'p> {
    edit: &'p Edit<'p>,
    /// What the names of the elements start with.
    prefix: &'p str,
    escapes: Escapes,
    /// The namespaces that the file writes under `IRI`, and those under `abbreviatedIRI`.
    plain: References,
    abbreviated: References,
    /// `None` where an axiom stands on one line.
    unit: Option<&'p str>,
}

/// Whether an element that names something does so with a prefix, and how it writes the name.
fn reference_in(element: &str) -> Option<(bool, &str)> {
    let (tag, rest) = element.split_once('>')?;
    let written = tag.find("IRI").and_then(|at| written_value(&tag[at..])).or_else(|| rest.split('<').next())?;
    Some((tag.contains("bbreviatedIRI"), written.trim()))
}

impl<'p> Printer<'p> {
    pub fn new(edit: &'p Edit<'p>, prefix: &'p str) -> Self {
        let (text, contents) = (edit.text, edit.contents);
        let (mut plain, mut abbreviated) = (References::default(), References::default());
        for iri in contents.iris() {
            if let Some((is_abbreviated, written)) = contents.spelling(text, iri).and_then(reference_in) {
                if is_abbreviated { &mut abbreviated } else { &mut plain }.learn(iri, written);
            }
        }
        let sample = contents
            .statements
            .iter()
            .find_map(|own| Some((own.form.span, own.form.parts.first()?.span())).filter(|own| !own.1.is_empty()));
        let unit = sample.map_or(Some("    "), |(outer, inner)| indent_unit(text, outer.start(), inner.start()));
        Self { edit, prefix, escapes: Escapes::of(text), plain, abbreviated, unit }
    }

    /// Whether the name is written with a prefix, and how.
    fn reference(&self, iri: &str) -> (bool, String) {
        let known = self.edit.contents.spelling(self.edit.text, iri).and_then(reference_in);
        (known.map(|(is_abbreviated, written)| (is_abbreviated, written.replace('"', "&quot;"))))
            .or_else(|| Some((true, self.abbreviated.written(iri, self.escapes)?)))
            .or_else(|| Some((false, self.plain.written(iri, self.escapes)?)))
            .or_else(|| {
                Some((true, abbreviated(&self.edit.contents.prefixes, iri).filter(|short| !short.starts_with(':'))?))
            })
            .unwrap_or_else(|| (false, self.escapes.value(iri)))
    }

    /// `entity` is the element of an IRI, or `IRI` where it is to have none of an entity.
    fn leaf(&self, term: &Term, entity: &str) -> String {
        let prefix = self.prefix;
        match term {
            Term::Iri(name) => match (entity, self.reference(&name.text)) {
                ("IRI" | "AbbreviatedIRI", (true, short)) => {
                    format!("<{prefix}AbbreviatedIRI>{short}</{prefix}AbbreviatedIRI>")
                }
                ("IRI" | "AbbreviatedIRI", (false, full)) => format!("<{prefix}IRI>{full}</{prefix}IRI>"),
                (_, (true, short)) => format!("<{prefix}{entity} abbreviatedIRI=\"{short}\"/>"),
                (_, (false, full)) => format!("<{prefix}{entity} IRI=\"{full}\"/>"),
            },
            Term::Anonymous(label) => {
                format!("<{prefix}AnonymousIndividual nodeID=\"{}\"/>", self.escapes.value(&label.text))
            }
            Term::Literal(literal) => {
                let attributes =
                    [("xml:lang", &literal.language), ("datatypeIRI", &literal.datatype)].map(|(name, value)| {
                        value
                            .as_ref()
                            .map_or(String::new(), |value| format!(" {name}=\"{}\"", self.escapes.value(value)))
                    });
                format!(
                    "<{prefix}Literal{}>{}</{prefix}Literal>",
                    attributes.concat(),
                    self.escapes.text(&literal.text)
                )
            }
            Term::Number(..) | Term::Form(_) => String::new(),
        }
    }

    /// A name or a literal in place of another.
    pub fn leaf_for(&self, old: &Term, new: &Term) -> String {
        let tag = self.edit.text[old.span().range()].trim_start_matches('<').split([' ', '\t', '\n', '/', '>']).next();
        self.leaf(new, tag.and_then(|tag| tag.rsplit(':').next()).unwrap_or("IRI"))
    }

    /// `indent` is that of its first line.
    pub fn form(&self, form: &Form, indent: &str) -> String {
        let (inner, prefix) = (format!("{indent}{}", self.unit.unwrap_or("")), self.prefix);
        let mut children: Vec<String> =
            form.annotations.iter().map(|annotation| self.form(annotation, &inner)).collect();
        let (mut attribute, mut facet) = (String::new(), None);
        for (place, part) in form.parts.iter().enumerate() {
            match part {
                Term::Number(count, _) => attribute = format!(" cardinality=\"{count}\""),
                Term::Iri(name) if form.head == Head::Faceted && place > 0 => {
                    facet = Some(self.escapes.value(&name.text))
                }
                Term::Form(own) => children.push(self.form(own, &inner)),
                leaf => {
                    let leaf = self.leaf(leaf, self.entity_at(form, place));
                    let wrap = |facet| {
                        format!("<{prefix}FacetRestriction facet=\"{facet}\">{leaf}</{prefix}FacetRestriction>")
                    };
                    children.push(facet.take().map_or_else(|| leaf.clone(), wrap));
                }
            }
        }
        let (keyword, breaks) = (grammar::keyword(form), self.unit.is_some());
        let (before, last) = if breaks { (format!("\n{inner}"), format!("\n{indent}")) } else { Default::default() };
        format!("<{prefix}{keyword}{attribute}>{before}{}{last}</{prefix}{keyword}>", children.join(&before))
    }

    fn entity_at(&self, form: &Form, place: usize) -> &'static str {
        let sort = if form.head == Head::Annotation { Sort::Annotation } else { form.sort };
        match (form.head, grammar::slot(form.head, sort, place).map(|slot| slot.0), sort) {
            (Head::Declaration(kind), ..) => grammar::entity_word(kind),
            (Head::HasKey, Some(Slot::Property), _) => {
                grammar::entity_word(self.edit.entities.kind(form.parts[place].iri().unwrap_or("")))
            }
            (Head::Faceted, ..) | (_, Some(Slot::DataRange), _) => "Datatype",
            (_, Some(Slot::Class), _) => "Class",
            (_, Some(Slot::Individual), _) => "NamedIndividual",
            (_, Some(Slot::Property | Slot::PropertyOrChain), Sort::Annotation) => "AnnotationProperty",
            (_, Some(Slot::Property | Slot::PropertyOrChain), Sort::Data) => "DataProperty",
            (_, Some(Slot::Property | Slot::PropertyOrChain), _) => "ObjectProperty",
            _ => "IRI",
        }
    }
}
