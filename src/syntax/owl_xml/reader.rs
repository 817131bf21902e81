//! The axioms of OWL/XML.

use crate::concept::{MAX_NESTING, Map};
use crate::error::{Error, Result, excerpt};
use crate::syntax::grammar::{self, Slot};
use crate::syntax::scanner::is_absolute;
use crate::syntax::xml::{Element, Elements};
use crate::syntax::{Form, Head, Literal, Remark, Sink, Sort, Span, Term, too_deep};
use crate::terminology::iri;

pub(super) struct Reader<'t> {
    pub elements: Elements<'t>,
    pub base: String,
    pub prefixes: Map<String, String>,
}

pub(in crate::syntax) fn read(text: &str, base: &str, sink: &mut dyn Sink) -> Result<()> {
    Reader::new(text, base)?.read(sink)
}

impl<'t> Reader<'t> {
    pub fn new(text: &'t str, base: &str) -> Result<Self> {
        let elements = Elements::new(text)?;
        let given = elements.root.attribute("xml:base").or_else(|| elements.root.attribute("ontologyIRI"));
        let base = given.map_or(base, |attribute| &attribute.value).to_owned();
        Ok(Self { elements, base, prefixes: Map::default() })
    }

    pub fn read(&mut self, sink: &mut dyn Sink) -> Result<()> {
        for attribute in ["ontologyIRI", "versionIRI"].iter().filter_map(|name| self.elements.root.attribute(name)) {
            sink.remark(Remark::OntologyIri(&attribute.value));
        }
        while let Some(element) = self.elements.next()? {
            if element.local_name() == "Prefix" {
                let (prefix, namespace) = (self.value(&element, "name")?, self.value(&element, "IRI")?);
                let (prefix, namespace) = (prefix.trim_end_matches(':'), self.resolved(namespace));
                sink.remark(Remark::Prefix(prefix, &namespace));
                self.prefixes.insert(prefix.into(), namespace);
            } else {
                sink.statement(&self.form(&element, Slot::Statement, 0)?.on_line(element.line));
            }
        }
        Ok(())
    }

    fn malformed(&self, element: &Element<'_>, cause: &str) -> Error {
        let message = format!("malformed OWL/XML: <{}> {cause}", excerpt(element.name));
        Error::new(message).at(self.elements.text, element.span.start())
    }

    fn value<'e>(&self, element: &'e Element<'_>, name: &str) -> Result<&'e str> {
        let attribute = element.attribute(name).ok_or_else(|| self.malformed(element, &format!("has no {name}")))?;
        Ok(&attribute.value)
    }

    /// The base is put before a relative IRI, as the OWL API does it.
    pub fn resolved(&self, reference: &str) -> String {
        match reference {
            _ if is_absolute(reference) => reference.into(),
            _ if reference.starts_with('#') => [self.base.trim_end_matches('#'), reference].concat(),
            _ => [&self.base, reference].concat(),
        }
    }

    pub fn expanded(&self, curie: &str) -> Option<String> {
        let (prefix, local) = curie.split_once(':').unwrap_or(("", curie));
        let declared = self.prefixes.get(prefix).map(|namespace| [namespace, local].concat());
        declared.or_else(|| iri::expand(&[], curie))
    }

    /// Some writers put a CURIE where an IRI belongs.
    fn full(&self, reference: &str) -> String {
        let is_curie = reference.split_once(':').is_some_and(|(_, local)| !local.starts_with("//"));
        is_curie.then(|| self.expanded(reference)).flatten().unwrap_or_else(|| self.resolved(reference))
    }

    fn abbreviated(&self, element: &Element<'_>, curie: &str) -> Result<String> {
        self.expanded(curie).ok_or_else(|| self.malformed(element, "has a prefix that is not declared"))
    }

    fn leaf(&self, element: &Element<'_>) -> Result<Option<Term>> {
        Ok(Some(match element.local_name() {
            "IRI" => Term::name(self.full(element.text.trim())),
            "AbbreviatedIRI" => Term::name(self.abbreviated(element, element.text.trim())?),
            "AnonymousIndividual" => Term::anonymous(self.value(element, "nodeID")?.trim_start_matches("_:")),
            "Literal" => {
                let language = element.attribute("xml:lang").map(|attribute| &*attribute.value);
                let datatype = element.attribute("datatypeIRI").map(|attribute| self.full(&attribute.value));
                // The language has an attribute of its own here, so an `@` in a plain literal is part of its text.
                Term::Literal(Literal::new(&*element.text, language.or(Some("")), datatype.as_deref()))
            }
            word if word == "Variable" || grammar::entity_kind(word).is_some() => {
                Term::name(match element.attribute("abbreviatedIRI") {
                    Some(curie) => self.abbreviated(element, &curie.value)?,
                    None => self.full(self.value(element, "IRI")?),
                })
            }
            _ => return Ok(None),
        }))
    }

    fn form(&self, element: &Element<'_>, slot: Slot, depth: usize) -> Result<Form> {
        if depth > MAX_NESTING + 1 {
            return Err(too_deep().at(self.elements.text, element.span.start()));
        }
        // The atoms of rules have elements of their own.
        let other = (slot == Slot::Any).then_some((Head::Other, Sort::Unknown));
        let meaning =
            grammar::meaning(element.local_name()).or(other).filter(|&(head, sort)| slot.takes_form(head, sort));
        let misplaced = |element, slot: Slot| self.malformed(element, &format!("is not {}", slot.description()));
        let (head, sort) = meaning.ok_or_else(|| misplaced(element, slot))?;
        let mut form = Form::new(head, Vec::new()).with_sort(sort).at(element.span);
        match head {
            Head::Import => form.parts.push(Term::name(element.text.trim()).at(element.content)),
            Head::Min | Head::Max | Head::Exactly => {
                let number = self.value(element, "cardinality")?.trim().parse();
                let number = number.map_err(|_| self.malformed(element, "has no whole number below 2^32"))?;
                form.parts.push(Term::Number(number, Span::default()));
            }
            _ => {}
        }
        for mut child in &element.children {
            match (child.local_name(), head) {
                ("Annotation", _) if head >= Head::Import => {
                    form.annotations.push(self.form(child, Slot::Statement, depth + 1)?);
                    continue;
                }
                ("FacetRestriction", Head::Faceted) => {
                    form.parts.push(Term::name(self.full(self.value(child, "facet")?)));
                    child = child.children.first().ok_or_else(|| self.malformed(child, "has no literal"))?;
                }
                (word, Head::Declaration(_)) => {
                    let kind = grammar::entity_kind(word).ok_or_else(|| self.malformed(child, "is no entity"))?;
                    form.head = Head::Declaration(kind);
                }
                _ => {}
            }
            let (slot, _) = grammar::slot(head, sort, form.parts.len())
                .ok_or_else(|| self.malformed(element, "has too many parts"))?;
            form.parts.push(match self.leaf(child)? {
                Some(leaf) if slot.takes(&leaf) => leaf.at(child.span),
                Some(_) => return Err(misplaced(child, slot)),
                None => Term::Form(self.form(child, slot, depth + 1)?),
            });
        }
        match grammar::slot(head, sort, form.parts.len()) {
            Some((slot, false)) => Err(self.malformed(element, &format!("lacks {}", slot.description()))),
            _ => Ok(form),
        }
    }
}
