//! RDF/XML and Turtle: one pass over the triples keeps the labels and the logical ones.

mod axioms;
mod expressions;

use std::borrow::Cow;
use std::sync::LazyLock;

use oxrdf::{NamedOrBlankNode, Term as RdfTerm, Triple};
use oxrdfxml::RdfXmlParser;
use oxttl::TurtleParser;
use regex::{Captures, Regex};

use super::draft::{Draft, unused};
use super::syntax::pattern;
use super::vocabulary::Vocabulary;
use crate::concept::{Lists, NameId, Names};
use crate::error::{Error, Result, line_at};
use crate::terminology::{Kind, iri};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Term {
    /// An IRI or a literal, among the draft's names.
    Named(NameId),
    Blank(NameId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Predicate {
    SubClassOf,
    EquivalentClass,
    DisjointWith,
    DisjointUnionOf,
    Members,
    AllDisjointClasses,
    SubPropertyOf,
    EquivalentProperty,
    InverseOf,
    Transitive,
    First,
    Rest,
    OnProperty,
    Qualifier,
    WithRestrictions,
    /// With the facet's IRI.
    Facet(NameId),
    // Each of the rest makes its subject an expression.
    IntersectionOf,
    UnionOf,
    OneOf,
    ComplementOf,
    OnDatatype,
    Some,
    Only,
    Value,
    HasSelf,
    Min {
        qualified: bool,
    },
    Max {
        qualified: bool,
    },
    Exactly {
        qualified: bool,
    },
}

/// The logical triples, by their subjects.
struct Graph {
    named: Lists<(Predicate, Term)>,
    blank: Lists<(Predicate, Term)>,
}

impl Graph {
    fn about(&self, subject: Term) -> &[(Predicate, Term)] {
        match subject {
            Term::Named(name) => self.named.get(name),
            Term::Blank(number) => self.blank.get(number),
        }
    }

    /// The object, where there is exactly one.
    fn single(&self, subject: Term, predicate: Predicate) -> Option<Term> {
        let mut objects = self.about(subject).iter().filter(|edge| edge.0 == predicate);
        objects.next().filter(|_| objects.next().is_none()).map(|edge| edge.1)
    }
}

struct Collector<'v> {
    vocabulary: &'v Vocabulary,
    draft: Draft,
    blanks: Names,
    named: Vec<(NameId, (Predicate, Term))>,
    blank: Vec<(NameId, (Predicate, Term))>,
    triples: usize,
}

fn xml_parser(base: &str) -> RdfXmlParser {
    RdfXmlParser::new().lenient().with_base_iri(base).unwrap_or_else(|_| RdfXmlParser::new().lenient())
}

fn turtle_parser(base: &str) -> TurtleParser {
    let based = TurtleParser::new().lenient().with_base_iri(base).unwrap_or_else(|_| TurtleParser::new().lenient());
    iri::STANDARD_PREFIXES
        .iter()
        .fold(based, |parser, &(prefix, namespace)| parser.clone().with_prefix(prefix, namespace).unwrap_or(parser))
}

/// `rdf:ID="1.0"` is no XML name, but OWL tools take it for `rdf:about="#1.0"`. The same goes for `rdf:nodeID`.
fn with_valid_ids(text: &str) -> Cow<'_, str> {
    static ID: LazyLock<Regex> =
        LazyLock::new(|| pattern(r#"rdf:(node)?ID=(["'])((?:[0-9.\-]|[\w.\-]*[^\w.\-"'])[^"']*)"#));
    ID.replace_all(text, |found: &Captures<'_>| match found.get(1) {
        None => format!("rdf:about={}#{}", &found[2], &found[3]),
        Some(_) => format!(
            "rdf:nodeID={}n{}",
            &found[2],
            found[3].bytes().map(|byte| format!("{byte:02x}")).collect::<String>()
        ),
    })
}

pub(super) fn read_xml(text: &str, base: &str, vocabulary: &Vocabulary) -> Result<Vec<Draft>> {
    let text = &*with_valid_ids(text);
    let (mut collector, mut parser) = (Collector::new(vocabulary), xml_parser(base).for_slice(text));
    while let Some(triple) = parser.next() {
        let line = || line_at(text, parser.buffer_position() as usize);
        collector.add(&triple.map_err(|error| Error::new(format!("malformed RDF/XML: {error}")).at_line(line()))?);
        // Namespaces are known only inside the root element.
        if collector.triples == 1 {
            collector
                .draft
                .prefixes
                .extend(parser.prefixes().map(|(prefix, namespace)| (prefix.into(), namespace.into())));
        }
    }
    collector.finish()
}

pub(super) fn read_turtle(text: &str, base: &str, vocabulary: &Vocabulary) -> Result<Vec<Draft>> {
    let (mut collector, mut parser) = (Collector::new(vocabulary), turtle_parser(base).for_slice(text));
    for triple in parser.by_ref() {
        collector.add(&triple.map_err(|error| {
            let hint = if error.location().end.offset as usize + 1 >= text.trim_end().len() {
                "; the file may be cut off"
            } else {
                ""
            };
            Error::new(format!("malformed Turtle: {}{hint}", crate::error::excerpt(error.message())))
                .at(text, error.location().start.offset as usize)
        })?);
    }
    collector.draft.prefixes.extend(parser.prefixes().map(|(prefix, namespace)| (prefix.into(), namespace.into())));
    collector.finish()
}

/// The ontology's IRIs, from the beginning of a file.
pub(super) fn ontology_iris(head: &str, is_xml: bool) -> Vec<String> {
    let vocabulary = Vocabulary::default();
    let mut collector = Collector::new(&vocabulary);
    if is_xml {
        xml_parser("file:///").for_slice(head).map_while(Result::ok).for_each(|triple| collector.add(&triple));
    } else {
        turtle_parser("file:///").for_slice(head).map_while(Result::ok).for_each(|triple| collector.add(&triple));
    }
    collector.draft.ontology_iris
}

impl<'v> Collector<'v> {
    fn new(vocabulary: &'v Vocabulary) -> Self {
        Self {
            vocabulary,
            draft: Draft::default(),
            blanks: Names::default(),
            named: Vec::new(),
            blank: Vec::new(),
            triples: 0,
        }
    }

    fn add(&mut self, triple: &Triple) {
        self.triples += 1;
        let property = triple.predicate.as_str();
        let object = if let RdfTerm::NamedNode(node) = &triple.object { node.as_str() } else { "" };
        let logical = match property.strip_prefix("http://www.w3.org/").and_then(|rest| rest.split_once('#')) {
            Some(("1999/02/22-rdf-syntax-ns", "type")) => self.typed(&triple.subject, object),
            Some(("2002/07/owl", "imports")) => return self.draft.imports.push(object.into()),
            Some(("2002/07/owl", "versionIRI")) => return self.draft.ontology_iris.push(object.into()),
            Some(("2001/XMLSchema", _) | ("1999/02/22-rdf-syntax-ns", "langRange")) => {
                Some(Predicate::Facet(self.draft.name(property)))
            }
            Some(("1999/02/22-rdf-syntax-ns" | "2000/01/rdf-schema" | "2002/07/owl", local)) => self.predicate(local),
            _ => None,
        };
        if let Some(predicate) = logical {
            let edge = (predicate, self.object(&triple.object));
            match &triple.subject {
                NamedOrBlankNode::NamedNode(node) => self.named.push((self.draft.name(node.as_str()), edge)),
                NamedOrBlankNode::BlankNode(node) => self.blank.push((self.blanks.intern(node.as_str()), edge)),
            }
        } else if let NamedOrBlankNode::NamedNode(subject) = &triple.subject
            && let Some(meaning) = self.vocabulary.meaning(property)
        {
            let (text, language) = if let RdfTerm::Literal(text) = &triple.object {
                (text.value(), text.language())
            } else {
                (object, None)
            };
            let subject = self.draft.name(subject.as_str());
            self.draft.annotate(self.vocabulary, subject, meaning, text, language);
        }
    }

    fn object(&mut self, object: &RdfTerm) -> Term {
        match object {
            RdfTerm::NamedNode(node) => Term::Named(self.draft.name(node.as_str())),
            RdfTerm::BlankNode(node) => Term::Blank(self.blanks.intern(node.as_str())),
            RdfTerm::Literal(text) => Term::Named(self.draft.name(&iri::literal(
                text.value(),
                text.language(),
                Some(text.datatype().as_str()),
            ))),
            #[allow(unreachable_patterns, reason = "another crate may turn on oxrdf's quoted triples")]
            _ => Term::Blank(self.blanks.intern("")),
        }
    }

    fn typed(&mut self, subject: &NamedOrBlankNode, class: &str) -> Option<Predicate> {
        let named = if let NamedOrBlankNode::NamedNode(node) = subject { Some(node.as_str()) } else { None };
        let Some(local) = class.strip_prefix(iri::OWL).or_else(|| class.strip_prefix(iri::RDFS)) else {
            if class == "http://www.w3.org/2003/11/swrl#Imp" {
                return self.skip(unused::KEYS_AND_RULES);
            }
            return if class.starts_with("http://www.w3.org/") { None } else { self.skip(unused::INDIVIDUALS) };
        };
        let kind = match local {
            "Class" | "Restriction" => Kind::CLASS,
            "DeprecatedClass" => Kind::CLASS | Kind::DEPRECATED,
            "DeprecatedProperty" => Kind::DEPRECATED,
            "ObjectProperty" => Kind::OBJECT_PROPERTY,
            "DatatypeProperty" => Kind::DATA_PROPERTY,
            "Datatype" | "DataRange" => Kind::DATATYPE,
            "TransitiveProperty" => return Some(Predicate::Transitive),
            "AllDisjointClasses" => return Some(Predicate::AllDisjointClasses),
            "AllDifferent" | "NegativePropertyAssertion" => return self.skip(unused::INDIVIDUALS),
            "Ontology" => {
                self.draft.ontology_iris.extend(named.map(String::from));
                return None;
            }
            "AnnotationProperty" | "OntologyProperty" => return None,
            _ if local.ends_with("Property") || local == "AllDisjointProperties" => {
                return self.skip(unused::OTHER_PROPERTY_AXIOMS);
            }
            _ => return None,
        };
        let name = self.draft.name(named?);
        self.draft.mark(name, kind);
        None
    }

    fn skip(&mut self, kind: &'static str) -> Option<Predicate> {
        self.draft.skip(kind);
        None
    }

    fn predicate(&mut self, local: &str) -> Option<Predicate> {
        let qualified = local.contains("ualified");
        Some(match local {
            "subClassOf" => Predicate::SubClassOf,
            "equivalentClass" => Predicate::EquivalentClass,
            "disjointWith" => Predicate::DisjointWith,
            "disjointUnionOf" => Predicate::DisjointUnionOf,
            "members" => Predicate::Members,
            "subPropertyOf" => Predicate::SubPropertyOf,
            "equivalentProperty" => Predicate::EquivalentProperty,
            "inverseOf" => Predicate::InverseOf,
            "first" => Predicate::First,
            "rest" => Predicate::Rest,
            "onProperty" => Predicate::OnProperty,
            "onClass" | "onDataRange" => Predicate::Qualifier,
            "withRestrictions" => Predicate::WithRestrictions,
            "intersectionOf" => Predicate::IntersectionOf,
            "unionOf" => Predicate::UnionOf,
            "oneOf" => Predicate::OneOf,
            "complementOf" | "datatypeComplementOf" => Predicate::ComplementOf,
            "onDatatype" => Predicate::OnDatatype,
            "someValuesFrom" => Predicate::Some,
            "allValuesFrom" => Predicate::Only,
            "hasValue" => Predicate::Value,
            "hasSelf" => Predicate::HasSelf,
            "minCardinality" | "minQualifiedCardinality" => Predicate::Min { qualified },
            "maxCardinality" | "maxQualifiedCardinality" => Predicate::Max { qualified },
            "cardinality" | "qualifiedCardinality" => Predicate::Exactly { qualified },
            "domain" | "range" => return self.skip(unused::DOMAINS_AND_RANGES),
            "propertyChainAxiom" => return self.skip(unused::CHAINS),
            "propertyDisjointWith" => return self.skip(unused::OTHER_PROPERTY_AXIOMS),
            "hasKey" => return self.skip(unused::KEYS_AND_RULES),
            "sameAs" | "differentFrom" => return self.skip(unused::INDIVIDUALS),
            _ => return None,
        })
    }

    fn finish(mut self) -> Result<Vec<Draft>> {
        if self.triples == 0 {
            return Err(Error::new("the file holds no statements"));
        }
        drop(self.blanks);
        axioms::read(&Graph { named: Lists::new(self.named), blank: Lists::new(self.blank) }, &mut self.draft)?;
        Ok(vec![self.draft])
    }
}
