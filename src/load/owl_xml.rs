//! OWL/XML, streamed through horned-owl.

use std::borrow::Cow;
use std::cell::Cell;
use std::io::{self, BufRead, Read};
use std::sync::LazyLock;

use horned_owl::io::stream::StreamComponent;
use horned_owl::io::{ParserConfiguration, owx};
use horned_owl::model::Build;
use quick_xml::events::Event;
use regex::{Captures, Regex};

use super::draft::{Draft, too_deep};
use super::horned::{Converter, guarded};
use super::lines::Lines;
use super::pattern::pattern;
use super::vocabulary::Vocabulary;
use super::xml;
use crate::concept::MAX_NESTING;
use crate::error::{Error, Result, line_at};
use crate::terminology::iri;

pub(super) fn read(text: &str, base: &str, vocabulary: &Vocabulary) -> Result<Vec<Draft>> {
    check_structure(text)?;
    let text = with_full_iris(text, base);
    let text = with_named_inverses(&text);
    let (mut draft, mut lines, consumed) = (Draft::default(), Lines::new(&text), Cell::new(0));
    let streamed = guarded(|| {
        let build = Build::new_rc();
        let mut converter = Converter { draft: &mut draft, vocabulary, numbered: false };
        let (source, mut start) = (Counted { text: text.as_bytes(), consumed: &consumed }, 0);
        for item in owx::reader::read_to_stream(source, ParserConfiguration::new(&build)) {
            converter.draft.line = lines.at(next_element(&text, start));
            start = consumed.get();
            match item? {
                StreamComponent::Component(axiom) => converter.add(&axiom.component),
                StreamComponent::Prefix(prefix, namespace) => converter.draft.prefixes.push((prefix, namespace)),
            }
        }
        Ok(())
    });
    streamed.map(|()| vec![draft]).map_err(|(offset, cause)| {
        let error = Error::new(format!("malformed OWL/XML: {cause}"));
        offset.map_or(error.clone(), |offset| error.at_line(line_at(&text, offset)))
    })
}

/// A text that tells how much of it has been read, since horned-owl does not say where an axiom stands.
struct Counted<'t> {
    text: &'t [u8],
    consumed: &'t Cell<usize>,
}

impl Read for Counted<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.fill_buf()?.read(buffer)?;
        self.consume(length);
        Ok(length)
    }
}

impl BufRead for Counted<'_> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        Ok(&self.text[self.consumed.get()..])
    }

    fn consume(&mut self, length: usize) {
        self.consumed.set(self.consumed.get() + length);
    }
}

fn next_element(text: &str, from: usize) -> usize {
    let bytes = &text.as_bytes()[from..];
    let is_start = |&at: &usize| bytes.get(at + 1).is_some_and(u8::is_ascii_alphabetic);
    from + memchr::memchr_iter(b'<', bytes).find(is_start).unwrap_or(0)
}

/// horned-owl's model takes only names in `InverseObjectProperties`. With one inverse, it is an equivalence.
fn with_named_inverses(text: &str) -> Cow<'_, str> {
    static AXIOM: LazyLock<Regex> =
        LazyLock::new(|| pattern(r"(?s)InverseObjectProperties>.*?InverseObjectProperties>"));
    static INVERSE: LazyLock<Regex> = LazyLock::new(|| pattern(r"</?(?:[a-z]+:)?ObjectInverseOf>"));
    AXIOM.replace_all(text, |found: &Captures<'_>| {
        let bare = INVERSE.replace_all(&found[0], "");
        if INVERSE.find_iter(&found[0]).count() % 4 == 2 {
            bare.replace("InverseObjectProperties>", "EquivalentObjectProperties>")
        } else {
            bare.into_owned()
        }
    })
}

fn check_structure(text: &str) -> Result<()> {
    let (mut reader, mut depth) = (quick_xml::Reader::from_str(text), 0);
    loop {
        match reader.read_event() {
            Ok(Event::Start(_)) if depth > MAX_NESTING + 2 => {
                return Err(too_deep().at(text, reader.buffer_position() as usize));
            }
            Ok(Event::Start(_)) => depth += 1,
            Ok(Event::End(_)) => depth -= 1,
            Ok(Event::Eof) => return Ok(()),
            Ok(_) => {}
            Err(error) => {
                return Err(Error::new(format!("malformed XML: {error}")).at(text, reader.error_position() as usize));
            }
        }
    }
}

/// Puts `xml:base` before each relative IRI, as the OWL API does, and declares the standard prefixes.
fn with_full_iris<'t>(text: &'t str, base: &str) -> Cow<'t, str> {
    // The second group is the start of an IRI that has no scheme.
    static REFERENCE: LazyLock<Regex> =
        LazyLock::new(|| pattern(r#"([ \t\n]IRI[ ]*=[ ]*["']|<(?:[a-z]+:)?IRI>[ \t\n]*)([^"'<:/\#]*["'</\#])"#));
    let Some(root) = xml::root(text).filter(|root| !root.tag.ends_with("/>")) else { return text.into() };
    let base = root.attribute("xml:base").or_else(|| root.attribute("ontologyIRI")).unwrap_or_else(|| base.into());
    let base = quick_xml::escape::escape(&base);
    let (start, body) = text.split_at(root.start + root.tag.len());
    let body = REFERENCE.replace_all(body, |found: &Captures<'_>| {
        let base = if found[2].starts_with('#') { base.trim_end_matches('#') } else { &base };
        format!("{}{base}{}", &found[1], &found[2])
    });
    let element = root.name.replace("Ontology", "Prefix");
    let prefixes: String = iri::STANDARD_PREFIXES
        .iter()
        .map(|(name, iri)| format!("<{element} name=\"{name}\" IRI=\"{iri}\"/>"))
        .collect();
    format!("{start}{prefixes}{body}").into()
}
