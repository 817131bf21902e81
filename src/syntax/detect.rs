//! Tells the syntax of a file from its content.

use std::sync::LazyLock;

use regex::Regex;

use super::pattern::pattern;
use super::{Remark, Sink, Statement, obo, rdf, xml};
use crate::concept::with_stack;
use crate::terminology::{Syntax, iri};

const MANCHESTER_STARTS: [&str; 9] = [
    "Prefix",
    "Ontology",
    "Import",
    "Class",
    "ObjectProperty",
    "DataProperty",
    "AnnotationProperty",
    "Individual",
    "Datatype",
];
const OBO_STARTS: [&str; 4] = ["format-version", "data-version", "ontology", "default-namespace"];

/// Whether a file that nobody called an ontology looks like one. Most JSON-LD is data, or a context alone.
pub(crate) fn is_ontology(text: &str) -> bool {
    static TYPED: LazyLock<Regex> = LazyLock::new(|| {
        pattern(r#"(?-u:"@?type"\s*:[\s\[]*)"[^"]*(Class|Ontology|Concept|ConceptScheme|[a-z:\#]Property)""#)
    });
    detect(text).is_ok_and(|syntax| syntax != Syntax::JsonLd || TYPED.is_match(text))
}

/// The syntax, or what the file is instead.
pub(crate) fn detect(text: &str) -> Result<Syntax, String> {
    let mut rest = text.trim_start();
    while rest.starts_with(['#', '!']) || rest.starts_with("//") {
        rest = rest.split_once('\n').map_or("", |(_, rest)| rest.trim_start());
    }
    let word = &rest
        [..rest.find(|letter: char| !letter.is_ascii_alphanumeric() && !"@_-".contains(letter)).unwrap_or(rest.len())];
    let after = rest[word.len()..].trim_start();
    let is_stanza =
        |line: &str| matches!(line.split('!').next().map(str::trim), Some("[Term]" | "[Typedef]" | "[Instance]"));
    match word {
        _ if rest.is_empty() => Err("the file is empty, or holds nothing but comments".into()),
        "" if rest.starts_with('<') && !starts_with_iri(rest) => detect_xml(rest),
        "" if rest.starts_with('<') => Ok(Syntax::Turtle),
        "Prefix" | "Ontology" if after.starts_with('(') => Ok(Syntax::Functional),
        "@prefix" | "@base" => Ok(Syntax::Turtle),
        "_" if after.starts_with(':') => Ok(Syntax::Turtle),
        _ if MANCHESTER_STARTS.contains(&word) && rest[word.len()..].starts_with(':') => Ok(Syntax::Manchester),
        _ if ["prefix", "base"].contains(&&*word.to_ascii_lowercase())
            && after.lines().next().is_some_and(|line| line.contains('<')) =>
        {
            Ok(Syntax::Turtle)
        }
        _ if after.starts_with(':') && (OBO_STARTS.contains(&word) || rest.lines().take(5_000).any(is_stanza)) => {
            Ok(Syntax::Obo)
        }
        "" if rest.lines().next().is_some_and(is_stanza) => Ok(Syntax::Obo),
        _ if starts_with_triples(rest) => Ok(Syntax::Turtle),
        "" if rest.starts_with(['{', '[']) => detect_json(rest),
        "version" if after.starts_with("https://git-lfs") => {
            Err("this is a Git LFS pointer, not the ontology; run `git lfs pull`".into())
        }
        _ => Err("this is not an ontology in any syntax of OWL, RDF or OBO".into()),
    }
}

/// Whether the text starts as Turtle or TriG may where it has no prefixes first: with a graph, a blank node or a list,
/// or with a name in a prefix that needs no declaration. JSON has a quote, a number or a bracket in those places.
fn starts_with_triples(text: &str) -> bool {
    static START: LazyLock<Regex> = LazyLock::new(|| {
        let standard = iri::STANDARD_PREFIXES.map(|known| known.0).join("|");
        let opening = r"(?:(?i-u:graph)[ \t\n]|[\[\](){}])(?:[ \t\n]|#.*\n)*";
        let name = format!(r"<[^<> \n]*>|_:|(?:{standard}):[A-Za-z]");
        pattern(&format!(r"\A(?:(?:{opening})+(?:{name}|a[ \t\n<]|@prefix|(?i-u:prefix) )|{name})"))
    });
    START.is_match(text)
}

fn detect_json(text: &str) -> Result<Syntax, String> {
    static GRAPHS: LazyLock<Regex> = LazyLock::new(|| {
        pattern(r#"(?-u)"graphs"\s*:\s*\[\s*\{\s*"(id|lbl|meta|nodes|edges|[a-zA-Z]*Axioms|equivalentNodesSets)""#)
    });
    static LINKED: LazyLock<Regex> = LazyLock::new(|| pattern(r#"(?-u)"@(context|id|graph)"\s*:"#));
    if GRAPHS.is_match(text) {
        Ok(Syntax::OboGraphs)
    } else if LINKED.is_match(text) {
        Ok(Syntax::JsonLd)
    } else {
        Err("this JSON is neither JSON-LD nor OBO Graphs".into())
    }
}

/// `<http://…> <…` or `<#A> a …`, which no XML document starts with.
fn starts_with_iri(text: &str) -> bool {
    let Some((inside, after)) = text[1..].split_once('>') else { return false };
    !inside.starts_with(['?', '!'])
        && !inside.contains(char::is_whitespace)
        && (inside.is_empty()
            || inside.contains(['/', '#'])
            || inside.starts_with("urn:")
            // The root of XML declares its prefix, so a name with a colon and nothing beside it is an IRI.
            || (inside.contains(':') && !inside.ends_with(":RDF") && !inside.ends_with(":Ontology"))
            || after.trim_start().starts_with("a "))
}

fn detect_xml(text: &str) -> Result<Syntax, String> {
    let Some(root) = xml::root(text) else { return Err("the XML has no root element; the file may be cut off".into()) };
    match root.name.rsplit(':').next().unwrap_or(root.name) {
        "RDF" => Ok(Syntax::RdfXml),
        name if name.eq_ignore_ascii_case("html")
            || text.get(..14).is_some_and(|start| start.eq_ignore_ascii_case("<!doctype html")) =>
        {
            Err("this is an HTML page, not an ontology; a download may have failed".into())
        }
        _ if root.tag.contains(":about=") && root.tag.contains(iri::RDF) => Ok(Syntax::RdfXml),
        "Ontology" => Ok(Syntax::OwlXml),
        _ => Err(format!("this is XML with the root element <{}>, not an ontology", root.name)),
    }
}

/// The IRIs that the beginning of a file gives its ontology.
pub(crate) fn ontology_iris(head: String) -> Vec<String> {
    static HEADER: LazyLock<Regex> =
        LazyLock::new(|| pattern(r"(?m)^[ \t]*Ontology\s*[(:]\s*<([^>]*)>(?:\s*<([^>]*)>)?"));
    static GRAPH: LazyLock<Regex> = LazyLock::new(|| pattern(r#""graphs"[\s:\[{]*"id"[\s:]*"([^"]*)""#));
    static NODE: LazyLock<Regex> =
        LazyLock::new(|| pattern(r#""@id"[\s:]*"([^"]*)"[\s,]*"@type"[\s:\[]*"[^"]*Ontology""#));
    match detect(&head) {
        Ok(syntax @ (Syntax::RdfXml | Syntax::OwlXml | Syntax::Turtle)) => with_stack(|| read_head(syntax, &head)).0,
        Ok(Syntax::Obo) => head
            .lines()
            .find_map(|line| line.strip_prefix("ontology:"))
            .map_or(Vec::new(), |id| obo::ontology_iris(id.trim())),
        Ok(Syntax::Functional | Syntax::Manchester) => HEADER
            .captures(&head)
            .iter()
            .flat_map(|header| header.iter().skip(1).flatten())
            .map(|iri| iri.as_str().into())
            .collect(),
        Ok(Syntax::OboGraphs) => GRAPH.captures(&head).iter().map(|found| found[1].into()).collect(),
        Ok(Syntax::JsonLd) => NODE.captures(&head).iter().map(|found| found[1].into()).collect(),
        _ => Vec::new(),
    }
}

#[derive(Default)]
struct OntologyIris(Vec<String>);

impl Sink for OntologyIris {
    fn wants_details(&self) -> bool {
        false
    }

    fn statement(&mut self, _: &Statement) {}

    fn remark(&mut self, remark: Remark<'_>) {
        if let Remark::OntologyIri(iri) = remark {
            self.0.push(iri.into());
        }
    }
}

/// The reading fails where the text is cut off, and what came before is all that is wanted.
fn read_head(syntax: Syntax, head: &str) -> OntologyIris {
    let mut found = OntologyIris::default();
    let elements = || xml::Elements::of_head(head, &xml::root(head)?).ok();
    match (syntax, (syntax != Syntax::Turtle).then(elements).flatten()) {
        (Syntax::RdfXml, Some(mut elements)) => _ = rdf::xml::read(&mut elements, "file:///", &mut found),
        (_, Some(elements)) => {
            let named = ["ontologyIRI", "versionIRI"].into_iter().filter_map(|name| elements.root.attribute(name));
            found.0.extend(named.map(|attribute| attribute.value.to_string()));
        }
        (_, None) => _ = rdf::turtle::read(head, "file:///", &mut found),
    }
    found
}
