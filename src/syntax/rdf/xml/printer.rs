//! Writes triples as the elements of RDF/XML.

use std::cell::RefCell;

use super::layout::File;
use crate::concept::Id;
use crate::syntax::Term;
use crate::syntax::rdf::graph::{BlockId, Node};
use crate::syntax::rdf::printer::{Object, Properties, TYPE};
use crate::syntax::xml::{Escapes, References, indent_unit, written_value};
use crate::terminology::iri;

pub(super) struct Printer<'p> {
    file: &'p File,
    text: &'p str,
    pub escapes: Escapes,
    references: References,
    /// `None` where the children of an element stand on its line.
    pub unit: Option<&'p str>,
    /// The namespaces that have been used, and that the root must be given, each with its prefix.
    pub new_namespaces: RefCell<Vec<(String, String)>>,
}

fn is_xml_name(local: &str) -> bool {
    local.starts_with(|first: char| first.is_alphabetic() || first == '_')
        && local.chars().all(|letter| letter.is_alphanumeric() || "_-.".contains(letter))
}

impl<'p> Printer<'p> {
    pub fn new(text: &'p str, file: &'p File) -> Self {
        let (written, graph, mut references) = (&file.written, &file.written.graph, References::default());
        for id in graph.ids().filter(|&id| graph.site(id).block.is_some_and(|block| !graph.block(block).has_own_scope))
        {
            let attribute = Some(&text[graph.site(id).object.range()])
                .filter(|own| own.split('=').next().is_some_and(|name| name.ends_with("resource")));
            if let Some((full, written)) = graph.iri(graph.triple(id).object).zip(attribute.and_then(written_value)) {
                references.learn(full, written);
            }
        }
        for block in graph.blocks.iter().filter(|block| !block.has_own_scope) {
            let (full, tag) = (graph.iri(Node::Resource(block.subject)).unwrap_or(""), &text[block.head.range()]);
            match (tag.split_once("about="), tag.split_once(":ID=")) {
                (Some((_, rest)), _) => references.learn(full, written_value(rest).unwrap_or("")),
                (_, Some((_, rest))) => references.learn(full, &format!("#{}", written_value(rest).unwrap_or(""))),
                _ => {}
            }
        }
        file.entities.iter().for_each(|(name, value)| references.learn(&format!("{value}x"), &format!("&{name};x")));
        let nested = (0..graph.blocks.len()).map(BlockId::at).find_map(|block| {
            let (start, head) = (graph.block(block).span.start(), graph.block(block).head);
            let child = written
                .in_block
                .get(block)
                .iter()
                .map(|&id| graph.site(id).value)
                .find(|child| !head.contains(*child))?;
            Some(indent_unit(text, start, child.start()))
        });
        Self {
            file,
            text,
            escapes: Escapes::of(text),
            references,
            unit: nested.unwrap_or(Some("    ")),
            new_namespaces: RefCell::default(),
        }
    }

    /// The name of an element or attribute. `None` for an IRI that does not end in a name of XML.
    pub fn name(&self, full: &str, may_be_bare: bool) -> Option<String> {
        let mut new = self.new_namespaces.borrow_mut();
        let known = self.file.namespaces.iter().chain(new.iter()).filter(|known| may_be_bare || !known.0.is_empty());
        let fitting = known.filter_map(|(prefix, namespace)| {
            Some((full.strip_prefix(namespace).filter(|local| is_xml_name(local))?, prefix))
        });
        if let Some((local, prefix)) = fitting.min_by_key(|&(local, prefix)| {
            (local.len(), !prefix.is_empty() && !self.text.contains(&format!("<{prefix}:")), prefix.is_empty())
        }) {
            return Some(if prefix.is_empty() { local.into() } else { format!("{prefix}:{local}") });
        }
        let (namespace, local) =
            full.split_at(full.char_indices().map(|(at, _)| at).find(|&at| is_xml_name(&full[at..]))?);
        let usual = iri::STANDARD_PREFIXES.iter().find(|known| known.1 == namespace).map(|known| known.0.to_owned());
        let is_free = |prefix: &String| {
            !self.text.contains(&format!("xmlns:{prefix}=")) && new.iter().all(|own| own.0 != *prefix)
        };
        let prefix = usual.into_iter().chain((1..).map(|number| format!("ns{number}"))).find(is_free)?;
        new.push((prefix.clone(), namespace.into()));
        Some(format!("{prefix}:{local}"))
    }

    pub fn rdf(&self, local: &str) -> String {
        self.name(&[iri::RDF, local].concat(), false).unwrap_or_default()
    }

    fn reference(&self, full: &str) -> String {
        self.references.written(full, self.escapes).unwrap_or_else(|| self.escapes.value(full))
    }

    /// The attribute that names a resource. `local` is `about` or `resource`.
    pub fn attribute(&self, local: &str, term: &Term) -> String {
        match term {
            Term::Anonymous(label) if !label.text.contains("/.well-known/") => {
                format!("{}=\"{}\"", self.rdf("nodeID"), self.escapes.value(&label.text))
            }
            Term::Iri(name) | Term::Anonymous(name) => {
                format!("{}=\"{}\"", self.rdf(local), self.reference(&name.text))
            }
            _ => String::new(),
        }
    }

    /// What stands before a child of an element with this indent, and before that element's last tag.
    pub fn gaps(&self, indent: &str) -> (String, String) {
        self.unit.map_or(Default::default(), |unit| (format!("\n{indent}{unit}"), format!("\n{indent}")))
    }

    /// An element from its name, its attributes with a space before them, and its children.
    pub fn element(&self, name: &str, attributes: &str, children: &[String], indent: &str) -> String {
        let (before, last) = self.gaps(indent);
        match children {
            [] => format!("<{name}{attributes}/>"),
            _ => format!("<{name}{attributes}>{before}{}{last}</{name}>", children.join(&before)),
        }
    }

    pub fn property(&self, property: &str, object: &Object, indent: &str) -> Option<String> {
        let (name, inner) = (self.name(property, true)?, format!("{indent}{}", self.unit.unwrap_or("")));
        Some(match object {
            Object::Leaf(Term::Literal(literal)) => {
                let attribute = match (&literal.language, literal.written_datatype()) {
                    (Some(language), _) => format!(" xml:lang=\"{}\"", self.escapes.value(language)),
                    (None, Some(datatype)) => format!(" {}=\"{}\"", self.rdf("datatype"), self.reference(datatype)),
                    (None, None) if self.file.has_language => " xml:lang=\"\"".into(),
                    (None, None) => String::new(),
                };
                format!("<{name}{attribute}>{}</{name}>", self.escapes.text(&literal.text))
            }
            Object::Leaf(term) => format!("<{name} {}/>", self.attribute("resource", term)),
            Object::Node(properties) => self.element(&name, "", &[self.node(properties, &inner)?], indent),
            Object::List(items) => match items.iter().map(|item| self.item(item, &inner)).collect::<Option<Vec<_>>>() {
                Some(items) => {
                    self.element(&name, &format!(" {}=\"Collection\"", self.rdf("parseType")), &items, indent)
                }
                // A collection cannot hold a literal.
                None => {
                    let nil = Object::Leaf(Term::name([iri::RDF, "nil"].concat()));
                    let cell = |rest, item: &Object| {
                        Object::Node(vec![
                            ([iri::RDF, "first"].concat(), item.clone()),
                            ([iri::RDF, "rest"].concat(), rest),
                        ])
                    };
                    self.property(property, &items.iter().rev().fold(nil, cell), indent)?
                }
            },
        })
    }

    pub fn item(&self, item: &Object, indent: &str) -> Option<String> {
        match item {
            Object::Node(properties) => self.node(properties, indent),
            Object::Leaf(term) if term.literal().is_none() => {
                Some(format!("<{} {}/>", self.rdf("Description"), self.attribute("about", term)))
            }
            _ => None,
        }
    }

    /// A blank node. Its first type is the element's name.
    pub fn node(&self, properties: &Properties, indent: &str) -> Option<String> {
        let (name, rest) = match &properties[..] {
            [(property, Object::Leaf(Term::Iri(class))), rest @ ..] if property == TYPE => {
                (self.name(&class.text, true)?, rest)
            }
            all => (self.rdf("Description"), all),
        };
        let inner = format!("{indent}{}", self.unit.unwrap_or(""));
        let children: Vec<String> =
            rest.iter().map(|(property, object)| self.property(property, object, &inner)).collect::<Option<_>>()?;
        Some(self.element(&name, "", &children, indent))
    }
}
