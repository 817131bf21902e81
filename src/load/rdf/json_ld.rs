//! JSON-LD with its context in the file.

use std::sync::LazyLock;

use oxjsonld::{JsonLdErrorCode, JsonLdParser, JsonLdSyntaxError};
use oxrdf::{NamedNode, Term};
use regex::Regex;

use super::collector::Collector;
use crate::concept::MAX_NESTING;
use crate::error::{Error, Result, excerpt};
use crate::load::draft::{Draft, Place, too_deep};
use crate::load::lines::Lines;
use crate::load::pattern::pattern;
use crate::load::scanner::closing_quote;
use crate::load::vocabulary::Vocabulary;
use crate::terminology::iri;

pub(in crate::load) fn read(text: &str, base: &str, vocabulary: &Vocabulary) -> Result<Vec<Draft>> {
    check_depth(text)?;
    let lenient = || JsonLdParser::new().lenient();
    let mut parser = lenient().with_base_iri(base).unwrap_or_else(|_| lenient()).for_slice(text);
    let (mut collector, mut prefixes) = (Collector::new(vocabulary), Vec::new());
    while let Some(quad) = parser.next() {
        let quad = quad.map_err(|error| malformed(text, &error))?;
        if collector.triples == 0 {
            prefixes = parser.prefixes().map(|(prefix, namespace)| (prefix.into(), namespace.into())).collect();
        }
        let (property, object) = match quad.object {
            Term::NamedNode(node) => (with_standard_prefix(quad.predicate), with_standard_prefix(node).into()),
            other => (with_standard_prefix(quad.predicate), other),
        };
        if property.as_str().contains(':') {
            collector.add(quad.subject.as_ref(), property.as_str(), object.as_ref());
        } else {
            let cause = format!("the context does not define the key \"{}\"", excerpt(property.as_str()));
            collector.draft.cannot_read(None, None, cause);
        }
    }
    collector.draft.prefixes = prefixes;
    place_nodes(text, &mut collector.draft);
    collector.finish()
}

fn with_standard_prefix(node: NamedNode) -> NamedNode {
    iri::expand(&[], node.as_str()).map_or(node, NamedNode::new_unchecked)
}

fn malformed(text: &str, error: &JsonLdSyntaxError) -> Error {
    let message = match error.code() {
        Some(JsonLdErrorCode::LoadingRemoteContextFailed) => {
            "its JSON-LD context is in another document, and owltwin uses no network; copy the context into the file"
                .into()
        }
        _ => format!("malformed JSON-LD: {}", excerpt(&error.to_string())),
    };
    match error.location() {
        Some(location) => Error::new(message).at(text, location.start.offset as usize),
        None => Error::new(message),
    }
}

/// An object, a list and its array may each add a level for one level of an expression.
fn check_depth(text: &str) -> Result<()> {
    let (bytes, mut at, mut depth) = (text.as_bytes(), 0, 0usize);
    while let Some(byte) = bytes.get(at) {
        match byte {
            b'"' => at = closing_quote(bytes, at).unwrap_or(bytes.len()),
            b'{' | b'[' if depth > 5 * MAX_NESTING => return Err(too_deep().at(text, at)),
            b'{' | b'[' => depth += 1,
            b'}' | b']' => depth = depth.saturating_sub(1),
            _ => {}
        }
        at += 1;
    }
    Ok(())
}

/// The parser gives no positions. A name is edited at the first `@id` that has other keys beside it.
fn place_nodes(text: &str, draft: &mut Draft) {
    static ID: LazyLock<Regex> = LazyLock::new(|| pattern(r#"(?-u:"@?id"\s*:\s*)"([^"]*)""#));
    let mut lines = Lines::new(text);
    for found in ID.captures_iter(text) {
        let (whole, id) = (found.get_match(), &found[1]);
        let is_alone = text[..whole.start()].trim_ascii_end().ends_with('{')
            && text[whole.end()..].trim_ascii_start().starts_with('}');
        let name = draft.names.find(id).or_else(|| draft.names.find(&iri::expand(&draft.prefixes, id)?));
        if let Some(name) = name {
            draft.line = lines.at(whole.start());
            draft.place(name, if is_alone { Place::Declaration } else { Place::Frame });
        }
    }
}
