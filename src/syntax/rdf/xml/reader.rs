//! The triples of RDF/XML.

use crate::error::{Error, Result, excerpt};
use crate::syntax::rdf::collector::{Collector, resource, unlabelled};
use crate::syntax::rdf::graph::{BlockId, Graph, Site};
use crate::syntax::rdf::statements::Origins;
use crate::syntax::scanner::resolved;
use crate::syntax::xml::{Attribute, Element, Elements};
use crate::syntax::{Literal, Remark, Sink, Span, Term};
use crate::terminology::iri;

/// The attributes that are syntax and no properties. Old files write them without a prefix.
const SYNTAX: [&str; 7] = ["about", "ID", "nodeID", "resource", "datatype", "parseType", "bagID"];

/// What an element takes over from those around it.
#[derive(Clone, Copy)]
struct Context<'c> {
    base: &'c str,
    language: Option<&'c str>,
    has_own_scope: bool,
}

struct Reader<'r> {
    text: &'r str,
    collector: Collector<'r>,
}

pub(in crate::syntax) fn read(
    elements: &mut Elements<'_>,
    base: &str,
    sink: &mut dyn Sink,
) -> Result<(Graph, Origins)> {
    elements.namespaces[1..].iter().for_each(|(prefix, namespace)| sink.remark(Remark::Prefix(prefix, namespace)));
    let mut reader = Reader { text: elements.text, collector: Collector::new(sink) };
    let base = own_base(&elements.root, base).unwrap_or_else(|| base.into());
    let language = elements.root.attribute("xml:lang").map(|attribute| attribute.value.to_string());
    let context = Context { base: &base, language: language.as_deref(), has_own_scope: false };
    // A document with one subject needs no `rdf:RDF` around it.
    let is_wrapped = elements.root.local_name() == "RDF";
    while let Some(element) = elements.next()? {
        if is_wrapped { _ = reader.node(&element, context)? } else { elements.root.children.push(element) }
    }
    if !is_wrapped {
        reader.node(&elements.root, context)?;
    }
    reader.collector.finish()
}

fn own_base(element: &Element<'_>, outer: &str) -> Option<String> {
    element.attribute("xml:base").map(|attribute| resolved(outer, &attribute.value).into_owned())
}

fn local_in_rdf<'a>(attribute: &'a Attribute<'_>) -> &'a str {
    attribute.iri.strip_prefix(iri::RDF).unwrap_or(&attribute.iri)
}

fn syntax<'e>(element: &'e Element<'_>, local: &str) -> Option<&'e Attribute<'e>> {
    element.attributes.iter().find(|attribute| local_in_rdf(attribute) == local)
}

fn is_property(attribute: &&Attribute<'_>) -> bool {
    attribute.name.contains(':') && !attribute.name.starts_with("xml:") && !SYNTAX.contains(&local_in_rdf(attribute))
}

impl<'c> Context<'c> {
    /// `base` is the element's own, if it has one.
    fn inside(self, element: &'c Element<'_>, base: Option<&'c str>) -> Self {
        let language = element.attribute("xml:lang").map(|attribute| &*attribute.value);
        Self {
            base: base.unwrap_or(self.base),
            language: language.or(self.language),
            has_own_scope: self.has_own_scope || element.declares_namespaces || base.or(language).is_some(),
        }
    }

    /// The resource that an attribute names. An `rdf:ID` need not be a name of XML, since OWL tools take any.
    fn named(self, attribute: &Attribute<'_>) -> Term {
        let term = match local_in_rdf(attribute) {
            "nodeID" => Term::anonymous(&*attribute.value),
            "ID" => resource(resolved(self.base, &format!("#{}", attribute.value)).into_owned()),
            _ => resource(resolved(self.base, &attribute.value).into_owned()),
        };
        term.at(attribute.span)
    }
}

impl Reader<'_> {
    fn malformed(&self, element: &Element<'_>, cause: &str) -> Error {
        Error::new(format!("malformed RDF/XML: <{}> {cause}", excerpt(element.name)))
            .at(self.text, element.span.start())
    }

    /// Reads an element that stands for a resource, and gives that.
    fn node(&mut self, element: &Element<'_>, outer: Context<'_>) -> Result<Term> {
        let base = own_base(element, outer.base);
        let context = outer.inside(element, base.as_deref());
        let named = ["about", "ID", "nodeID"].iter().find_map(|local| syntax(element, local));
        let subject = named.map_or_else(|| unlabelled(element.span.start()), |attribute| context.named(attribute));
        let is_typed = element.iri.strip_prefix(iri::RDF) != Some("Description");
        if is_typed || !element.children.is_empty() || element.attributes.iter().any(|own| is_property(&own)) {
            self.collector.anchor(&subject, element.line);
        }
        let block = self.open(&subject, element, context);
        if is_typed {
            let (key, class) = (Span::of(element.name, self.text), Term::name(&element.iri));
            let site = Site { block, key, value: key, object: key };
            self.collector.add(&subject, &[iri::RDF, "type"].concat(), class, element.line, site);
        }
        self.describe(&subject, element, block, context)?;
        Ok(subject)
    }

    fn open(&mut self, subject: &Term, element: &Element<'_>, context: Context<'_>) -> Option<BlockId> {
        self.collector.open_block(
            subject,
            Span::new(element.span.start(), element.content.start()),
            context.has_own_scope,
        )
    }

    /// Reads the element's attributes and children as properties of the subject, and closes the block.
    fn describe(
        &mut self,
        subject: &Term,
        element: &Element<'_>,
        block: Option<BlockId>,
        context: Context<'_>,
    ) -> Result<()> {
        if !element.text.trim().is_empty() {
            return Err(
                self.malformed(element, &format!("holds text in place of properties: {}", excerpt(&element.text)))
            );
        }
        for attribute in element.attributes.iter().filter(is_property) {
            let object = match local_in_rdf(attribute) {
                "type" => context.named(attribute),
                _ => Term::Literal(Literal::new(&*attribute.value, context.language, None)),
            };
            let site =
                Site { block, key: Span::of(attribute.name, self.text), value: attribute.span, object: attribute.span };
            self.collector.add(subject, &attribute.iri, object, element.line, site);
        }
        let mut members = 0;
        for child in &element.children {
            let base = own_base(child, context.base);
            let object = self.object(child, context.inside(child, base.as_deref()))?;
            let site = Site { block, key: Span::of(child.name, self.text), value: child.span, object: object.span() };
            if child.iri.strip_prefix(iri::RDF) == Some("li") {
                members += 1;
                self.collector.add(subject, &format!("{}_{members}", iri::RDF), object, child.line, site);
            } else {
                self.collector.add(subject, &child.iri, object, child.line, site);
            }
        }
        self.collector.close_block(block, element.span);
        Ok(())
    }

    /// Reads an element that stands for a property, and gives its value.
    fn object(&mut self, element: &Element<'_>, context: Context<'_>) -> Result<Term> {
        let named = ["resource", "nodeID"].iter().find_map(|local| syntax(element, local));
        let has_properties = element.attributes.iter().any(|own| is_property(&own));
        let parse_type = syntax(element, "parseType").map(|attribute| &*attribute.value);
        let literal =
            |text: &str, language, datatype| Term::Literal(Literal::new(text, language, datatype)).at(element.content);
        match (parse_type, &element.children[..]) {
            (Some("Collection"), children) => {
                let items = children.iter().map(|child| Ok((child.line, child.span, self.node(child, context)?)));
                items.collect::<Result<_>>().map(|items| self.collector.list(items))
            }
            (Some("Resource"), _) | (None, []) if parse_type.is_some() || has_properties => {
                let node = named.map_or_else(|| unlabelled(element.span.start()), |attribute| context.named(attribute));
                let block = self.open(&node, element, Context { has_own_scope: true, ..context });
                self.describe(&node, element, block, context).map(|()| node)
            }
            (Some(_), _) => {
                Ok(literal(&self.text[element.content.range()], None, Some(&[iri::RDF, "XMLLiteral"].concat())))
            }
            (None, []) => Ok(match (named, syntax(element, "datatype")) {
                (Some(attribute), _) => context.named(attribute),
                (None, Some(datatype)) => literal(&element.text, None, Some(&resolved(context.base, &datatype.value))),
                (None, None) => literal(&element.text, context.language, None),
            }),
            (None, [only]) if element.text.trim().is_empty() => self.node(only, context),
            (None, _) => Err(self.malformed(element, "has more than one value")),
        }
    }
}
