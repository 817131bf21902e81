//! RDF/XML.

use std::borrow::Cow;
use std::sync::LazyLock;

use oxrdfxml::RdfXmlParser;
use regex::{Captures, Regex};

use super::collector::Collector;
use crate::error::{Error, Result};
use crate::load::draft::Draft;
use crate::load::lines::Lines;
use crate::load::pattern::pattern;
use crate::load::vocabulary::Vocabulary;
use crate::terminology::iri;

fn parser(base: &str) -> RdfXmlParser {
    RdfXmlParser::new().lenient().with_base_iri(base).unwrap_or_else(|_| RdfXmlParser::new().lenient())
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

/// The parser refuses an empty XML literal, but not an empty literal with that datatype.
fn with_typed_empty_literals(text: &str) -> Cow<'_, str> {
    static EMPTY: LazyLock<Regex> = LazyLock::new(|| pattern(r#"parseType *= *["']Literal["']([^<>]*(?:/>|></))"#));
    EMPTY.replace_all(text, format!("datatype=\"{}XMLLiteral\"$1", iri::RDF))
}

pub(in crate::load) fn read(text: &str, base: &str, vocabulary: &Vocabulary) -> Result<Vec<Draft>> {
    let text = with_valid_ids(text);
    let text = &*with_typed_empty_literals(&text);
    let (mut collector, mut lines) = (Collector::new(vocabulary), Lines::new(text));
    let mut parser = parser(base).for_slice(text);
    while let Some(triple) = parser.next() {
        let end = (parser.buffer_position() as usize).min(text.len());
        let line = lines.at(memchr::memrchr(b'<', &text.as_bytes()[..end]).unwrap_or(0));
        let triple =
            triple.map_err(|error| Error::new(format!("malformed RDF/XML: {error}")).at_line(line as usize))?;
        collector.draft.line = line;
        collector.add(triple.subject.as_ref(), triple.predicate.as_str(), triple.object.as_ref());
        // Namespaces are known only inside the root element.
        if collector.triples == 1 {
            let prefixes = parser.prefixes().map(|(prefix, namespace)| (prefix.into(), namespace.into()));
            collector.draft.prefixes.extend(prefixes);
        }
    }
    collector.finish()
}

/// The ontology's IRIs, from the beginning of a file.
pub(in crate::load) fn ontology_iris(head: &str) -> Vec<String> {
    let vocabulary = Vocabulary::default();
    let mut collector = Collector::new(&vocabulary);
    for triple in parser("file:///").for_slice(head).map_while(Result::ok) {
        collector.add(triple.subject.as_ref(), triple.predicate.as_str(), triple.object.as_ref());
    }
    collector.draft.ontology_iris
}
