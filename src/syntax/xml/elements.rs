//! The elements of an XML document, one child of the root at a time, with the places of their parts.

use std::borrow::Cow;

use quick_xml::events::{BytesStart, Event};

use super::prolog::{Entities, Root, check_ending, root};
use crate::error::{Error, Result, excerpt};
use crate::syntax::lines::Lines;
use crate::syntax::{Span, too_deep};

/// Some writers nest each cell of a list in the one before, so this is far above the limit for expressions.
const DEEPEST: usize = 10_000;
pub(in crate::syntax) const XML: &str = "http://www.w3.org/XML/1998/namespace";

pub(in crate::syntax) struct Attribute<'t> {
    /// As it is written, with its prefix.
    pub name: &'t str,
    /// Its namespace and local name. Without a prefix it has no namespace.
    pub iri: Cow<'t, str>,
    pub value: Cow<'t, str>,
    /// From its name to its closing quote.
    pub span: Span,
}

#[derive(Default)]
pub(in crate::syntax) struct Element<'t> {
    /// As it is written, with its prefix.
    pub name: &'t str,
    /// Its namespace and local name.
    pub iri: String,
    /// Without the declarations of namespaces.
    pub attributes: Vec<Attribute<'t>>,
    pub declares_namespaces: bool,
    pub children: Vec<Self>,
    /// All the text directly in it, unless it has children and that is white space.
    pub text: Cow<'t, str>,
    pub span: Span,
    /// What lies between its tags. Of an element that is one tag, this is the empty place at its end.
    pub content: Span,
    pub line: u32,
}

impl<'t> Element<'t> {
    pub fn local_name(&self) -> &'t str {
        self.name.rsplit(':').next().unwrap_or(self.name)
    }

    /// By its name as it is written.
    pub fn attribute(&self, name: &str) -> Option<&Attribute<'t>> {
        self.attributes.iter().find(|attribute| attribute.name == name)
    }
}

pub(in crate::syntax) struct Elements<'t> {
    pub text: &'t str,
    /// Without its children.
    pub root: Element<'t>,
    /// The prefixes in scope with their namespaces, the innermost last. Between children, those of the root.
    pub namespaces: Vec<(&'t str, String)>,
    pub entities: Entities<'t>,
    reader: quick_xml::Reader<&'t [u8]>,
    /// Where the reader began.
    offset: usize,
    lines: Lines<'t>,
    is_open: bool,
}

impl<'t> Elements<'t> {
    pub fn new(text: &'t str) -> Result<Self> {
        let found = root(text).ok_or_else(|| Error::new("the XML has no root element"))?;
        check_ending(text, &found)?;
        Self::of_head(text, &found)
    }

    /// For a text that may be cut off.
    pub fn of_head(text: &'t str, root: &Root<'_>) -> Result<Self> {
        let mut elements = Self {
            text,
            root: Element::default(),
            namespaces: vec![("xml", XML.into())],
            entities: Entities::new(text),
            reader: quick_xml::Reader::from_str(&text[root.start..]),
            offset: root.start,
            lines: Lines::new(text),
            is_open: false,
        };
        let (event, span) = elements.event()?;
        let (Event::Start(tag) | Event::Empty(tag)) = &event else { return Err(elements.malformed("no root", span)) };
        elements.root = elements.opening(tag, span)?;
        elements.is_open = matches!(event, Event::Start(_));
        Ok(elements)
    }

    /// The next child of the root.
    pub fn next(&mut self) -> Result<Option<Element<'t>>> {
        while self.is_open {
            match self.event()? {
                (Event::Start(tag), span) => return self.element(&tag, span, Some(0)).map(Some),
                (Event::Empty(tag), span) => return self.element(&tag, span, None).map(Some),
                (Event::End(_), span) => {
                    self.root.content = Span::new(self.root.content.start(), span.start());
                    self.root.span = Span::new(self.root.span.start(), span.end());
                    self.is_open = false;
                    self.check_rest()?;
                }
                (Event::Eof, span) => return Err(self.cut_off(span)),
                (Event::Text(_), span) if !self.text[span.range()].trim().is_empty() => {
                    let stray = excerpt(&self.text[span.range()]);
                    return Err(self.malformed(format!("text stands between the elements: {stray}"), span));
                }
                _ => {}
            }
        }
        Ok(None)
    }

    fn check_rest(&mut self) -> Result<()> {
        loop {
            match self.event()? {
                (Event::Eof, _) => return Ok(()),
                (Event::Start(_) | Event::Empty(_), span) => {
                    return Err(self.malformed("an element stands after the root; were two files joined?", span));
                }
                _ => {}
            }
        }
    }

    fn malformed(&self, cause: impl std::fmt::Display, span: Span) -> Error {
        Error::new(format!("malformed XML: {cause}")).at(self.text, span.start())
    }

    fn cut_off(&self, span: Span) -> Error {
        self.malformed("an element is not closed; the file may be cut off", span)
    }

    fn event(&mut self) -> Result<(Event<'t>, Span)> {
        let start = self.offset + self.reader.buffer_position() as usize;
        let event = self.reader.read_event();
        let span = Span::new(start, self.offset + self.reader.buffer_position() as usize);
        match event {
            Ok(Event::DocType(_)) => {
                Err(Error::new("a doctype stands after the root's start; were two files joined?")
                    .at(self.text, span.end()))
            }
            Ok(event) => Ok((event, span)),
            Err(error) => Err(self.malformed(error, span)),
        }
    }

    /// Reads from after the first tag on. `depth` is `None` for an element that is one tag.
    fn element(&mut self, tag: &BytesStart<'_>, span: Span, depth: Option<usize>) -> Result<Element<'t>> {
        let outer = self.namespaces.len();
        let mut element = self.opening(tag, span)?;
        if depth > Some(DEEPEST) {
            return Err(too_deep().at(self.text, span.start()));
        }
        while let Some(depth) = depth {
            let (event, inner) = self.event()?;
            let written = &self.text[inner.range()];
            let piece = match event {
                Event::Start(ref tag) | Event::Empty(ref tag) => {
                    if element.text.trim_ascii().is_empty() {
                        element.text = "".into();
                    }
                    let depth = matches!(event, Event::Start(_)).then_some(depth + 1);
                    element.children.push(self.element(tag, inner, depth)?);
                    continue;
                }
                Event::End(_) => {
                    element.content = Span::new(span.end(), inner.start());
                    element.span = Span::new(span.start(), inner.end());
                    break;
                }
                Event::Eof => return Err(self.cut_off(inner)),
                Event::Text(_) if !element.children.is_empty() && written.trim_ascii().is_empty() => continue,
                Event::Text(_) => self.entities.expand(written).map_err(|error| error.at(self.text, inner.start()))?,
                Event::CData(_) => written["<![CDATA[".len()..written.len() - "]]>".len()].into(),
                _ => continue,
            };
            if element.text.is_empty() { element.text = piece } else { element.text.to_mut().push_str(&piece) }
        }
        self.namespaces.truncate(outer);
        Ok(element)
    }

    /// An element as far as its first tag shows it. The namespaces that it declares come into scope.
    fn opening(&mut self, tag: &BytesStart<'_>, span: Span) -> Result<Element<'t>> {
        let text = self.text;
        // The parser gives slices of its input, but only as bytes and with the tag's lifetime.
        let slice = |bytes: &[u8]| {
            let start = span.start() + 1 + (bytes.as_ptr().addr() - tag.as_ptr().addr());
            &text[start..start + bytes.len()]
        };
        let (content, line) = (Span::new(span.end(), span.end()), self.lines.at(span.start()));
        let mut element = Element { name: slice(tag.name().0), span, content, line, ..Element::default() };
        for attribute in tag.attributes().with_checks(false) {
            let attribute = attribute.map_err(|error| self.malformed(error, span))?;
            let (name, written) = (slice(attribute.key.0), slice(&attribute.value));
            let place = Span::new(Span::of(name, text).start(), Span::of(written, text).end() + 1);
            let value = self.entities.expand(written).map_err(|error| error.at(text, place.start()))?;
            match name.strip_prefix("xmlns:").or((name == "xmlns").then_some("")) {
                Some(prefix) => {
                    self.namespaces.push((prefix, value.into()));
                    element.declares_namespaces = true;
                }
                None => element.attributes.push(Attribute { name, iri: name.into(), value, span: place }),
            }
        }
        for attribute in element.attributes.iter_mut().filter(|attribute| attribute.name.contains(':')) {
            attribute.iri = self.resolve(attribute.name, span)?.into();
        }
        element.iri = self.resolve(element.name, span)?;
        Ok(element)
    }

    fn resolve(&self, name: &str, span: Span) -> Result<String> {
        let (prefix, local) = name.split_once(':').unwrap_or(("", name));
        match self.namespaces.iter().rfind(|known| known.0 == prefix) {
            Some((_, namespace)) => Ok([namespace, local].concat()),
            None if prefix.is_empty() => Ok(local.into()),
            None => Err(self.malformed(format!("the prefix `{}` is not declared", excerpt(prefix)), span)),
        }
    }
}
