//! JSON-LD with its context in the file.

use std::sync::LazyLock;

use oxjsonld::{JsonLdErrorCode, JsonLdParser, JsonLdSyntaxError};
use regex::Regex;

use super::collector::{Collector, resource};
use super::graph::Site;
use crate::concept::Set;
use crate::error::{Error, Result, excerpt};
use crate::syntax::lines::Lines;
use crate::syntax::pattern::pattern;
use crate::syntax::scanner::closing_quote;
use crate::syntax::{Anchor, Literal, Remark, Sink, Term};
use crate::terminology::iri;

/// The parser copies each object once for every one around it, and keeps the copies.
const DEEPEST: usize = 200;

pub(in crate::syntax) fn read(text: &str, base: &str, sink: &mut dyn Sink) -> Result<()> {
    check_depth(text)?;
    let lenient = || JsonLdParser::new().lenient();
    let mut parser = lenient().with_base_iri(base).unwrap_or_else(|_| lenient()).for_slice(text);
    let (mut collector, mut prefixes, mut subjects) = (Collector::new(sink), Vec::new(), Set::default());
    while let Some(quad) = parser.next() {
        let quad = quad.map_err(|error| malformed(text, &error))?;
        if collector.count == 0 {
            prefixes = parser.prefixes().map(|(prefix, namespace)| (prefix.into(), namespace.into())).collect();
        }
        let property = with_standard_prefix(quad.predicate.into_string());
        if !property.contains(':') {
            let cause = format!("the context does not define the key \"{}\"", excerpt(&property));
            collector.sink.remark(Remark::Unreadable { line: 0, about: None, cause });
            continue;
        }
        let object = match quad.object {
            oxrdf::Term::NamedNode(node) => resource(with_standard_prefix(node.into_string())),
            other => term(other),
        };
        let subject = term(quad.subject.into());
        subjects.extend(subject.iri().filter(|iri| !subjects.contains(*iri)).map(String::from));
        collector.add(&subject, &property, object, 0, Site::default());
    }
    prefixes
        .iter()
        .for_each(|(prefix, namespace): &(String, String)| collector.sink.remark(Remark::Prefix(prefix, namespace)));
    collector.finish()?;
    place_nodes(text, &prefixes, &subjects, sink);
    Ok(())
}

fn term(term: oxrdf::Term) -> Term {
    match term {
        oxrdf::Term::NamedNode(node) => resource(node.into_string()),
        oxrdf::Term::Literal(own) => {
            let datatype =
                Some(own.datatype().as_str()).filter(|datatype| datatype.strip_prefix(iri::XSD) != Some("string"));
            Term::Literal(Literal::new(own.value(), own.language(), datatype))
        }
        blank => Term::anonymous(blank.to_string().trim_start_matches("_:")),
    }
}

fn with_standard_prefix(name: String) -> String {
    iri::expand(&[], &name).unwrap_or(name)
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

fn check_depth(text: &str) -> Result<()> {
    let (bytes, mut at, mut depth) = (text.as_bytes(), 0, 0usize);
    while let Some(byte) = bytes.get(at) {
        match byte {
            b'"' => at = closing_quote(bytes, at).unwrap_or(bytes.len()),
            b'{' | b'[' if depth == DEEPEST => {
                let cause = format!("the JSON is nested more than {DEEPEST} deep, which is the limit; flatten it");
                return Err(Error::new(cause).at(text, at));
            }
            b'{' | b'[' => depth += 1,
            b'}' | b']' => depth = depth.saturating_sub(1),
            _ => {}
        }
        at += 1;
    }
    Ok(())
}

/// The parser gives no positions. A name is edited at the first `@id` that has other keys beside it.
fn place_nodes(text: &str, prefixes: &[(String, String)], subjects: &Set<String>, sink: &mut dyn Sink) {
    static ID: LazyLock<Regex> = LazyLock::new(|| pattern(r#"(?-u:"@?id"\s*:\s*)"([^"]*)""#));
    let mut lines = Lines::new(text);
    for found in ID.captures_iter(text) {
        let (whole, id) = (found.get_match(), &found[1]);
        let is_alone = text[..whole.start()].trim_ascii_end().ends_with('{')
            && text[whole.end()..].trim_ascii_start().starts_with('}');
        let expanded = iri::expand(prefixes, id).filter(|_| !subjects.contains(id));
        let iri = expanded.as_deref().unwrap_or(id);
        let anchor = if is_alone { Anchor::Declaration } else { Anchor::Frame };
        if subjects.contains(iri) || (is_alone && iri.contains("://")) {
            sink.remark(Remark::Anchor { iri, anchor, line: lines.at(whole.start()) });
        }
    }
}
