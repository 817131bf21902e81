//! What stands around the root of an XML document: its entities, expanded within limits, and its end.

use std::borrow::Cow;

use quick_xml::events::BytesStart;

use crate::concept::Map;
use crate::error::{Error, Result, excerpt};

const LONGEST_ENTITY: usize = 64 << 10;
/// Entities may add this much, and [`MOST_GROWTH`] times the size of the file.
const ALWAYS_ALLOWED: usize = 16 << 20;
const MOST_GROWTH: usize = 10;
const MOST_ENTITY_NESTING: usize = 40;

pub(crate) struct Root<'t> {
    pub name: &'t str,
    /// The whole start tag.
    pub tag: &'t str,
    pub start: usize,
}

pub(crate) fn attribute(element: &BytesStart<'_>, name: &str) -> Option<String> {
    Some(element.try_get_attribute(name).ok()??.unescape_value().ok()?.into_owned())
}

/// The length of the comment, instruction, tag or declaration that the text starts with.
///
/// The internal subset of a doctype counts as markup of its own, from its `[` on.
fn markup_length(text: &str) -> Option<usize> {
    for (open, close) in [("<!--", "-->"), ("<?", "?>"), ("<![CDATA[", "]]>")] {
        if let Some(rest) = text.strip_prefix(open) {
            return rest.find(close).map(|length| open.len() + length + close.len());
        }
    }
    let mut quote = None;
    let is_end = |byte: u8| {
        match quote {
            Some(open) if open == byte => quote = None,
            None if matches!(byte, b'"' | b'\'') => quote = Some(byte),
            _ => {}
        }
        quote.is_none() && matches!(byte, b'>' | b'[')
    };
    text.bytes().position(is_end).map(|end| end + 1)
}

/// Each piece of markup up to and with the root's start tag, and where it begins.
fn prolog(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let mut at = Some(0);
    std::iter::from_fn(move || {
        let start = at? + text[at?..].find('<')?;
        let markup = &text[start..start + markup_length(&text[start..])?];
        at = markup[1..].starts_with(['?', '!']).then_some(start + markup.len());
        Some((start, markup))
    })
}

pub(crate) fn root(text: &str) -> Option<Root<'_>> {
    let (start, tag) = prolog(text).last().filter(|markup| !markup.1[1..].starts_with(['?', '!']))?;
    Some(Root {
        name: tag[1..].split(|letter: char| letter.is_whitespace() || "/>[".contains(letter)).next()?,
        tag,
        start,
    })
}

pub(super) fn check_ending(text: &str, root: &Root<'_>) -> Result<()> {
    let mut end = text.trim_end();
    while let Some(start) =
        [("<!--", "-->"), ("<?", "?>")].iter().find_map(|(open, close)| end.strip_suffix(close)?.rfind(open))
    {
        end = end[..start].trim_end();
    }
    let closed = end
        .strip_suffix('>')
        .and_then(|end| end.trim_end().strip_suffix(root.name))
        .is_some_and(|end| end.ends_with("</"));
    if !closed && !root.tag.ends_with("/>") {
        return Err(
            Error::new(format!("the file does not end with </{}>; it may be cut off", root.name)).at(text, text.len())
        );
    }
    Ok(())
}

/// The document with its entities expanded, and all before the root blanked out. Each line keeps its number.
pub(crate) fn prepare(text: String) -> Result<String> {
    let root = root(&text).ok_or_else(|| Error::new("the XML has no root element"))?;
    check_ending(&text, &root)?;
    let mut entities = Entities::new(&text);
    let mut expanded: String = text[..root.start].bytes().map(|byte| if byte == b'\n' { '\n' } else { ' ' }).collect();
    let mut at = root.start;
    while let Some(length) = memchr::memchr2(b'&', b'<', &text.as_bytes()[at..]) {
        expanded.push_str(&text[at..at + length]);
        at += length;
        let rest = &text[at..];
        at += match entities.reference(rest, 0).map_err(|error| error.at(&text, at))? {
            Some((value, length)) => {
                entities.spend(value.len())?;
                expanded.push_str(&value);
                length
            }
            None => {
                let length = if rest.starts_with("<!") { markup_length(rest).unwrap_or(rest.len()) } else { 1 };
                expanded.push_str(&rest[..length]);
                length
            }
        };
    }
    Ok(expanded + &text[at..])
}

/// Whether an entity stands for elements, which only [`prepare`] can put in their places.
pub(in crate::syntax) fn holds_markup_in_entities(text: &str) -> bool {
    Entities::new(text).declared.values().flatten().any(|value| value.contains('<'))
}

pub(in crate::syntax) struct Entities<'t> {
    /// An external entity has no value.
    declared: Map<&'t str, Option<&'t str>>,
    expanded: Map<&'t str, String>,
    /// How many bytes the entities have added, and may add.
    added: usize,
    most: usize,
}

impl<'t> Entities<'t> {
    pub fn new(text: &'t str) -> Self {
        let mut declared = Map::default();
        for (_, markup) in prolog(text) {
            if let Some((name, rest)) =
                markup.strip_prefix("<!ENTITY").and_then(|rest| rest.trim_start().split_once(char::is_whitespace))
            {
                let rest = rest.trim_start();
                let quote = rest.chars().next().filter(|quote| "\"'".contains(*quote));
                declared.entry(name).or_insert(quote.and_then(|quote| rest[1..].split(quote).next()));
            }
        }
        Self { declared, expanded: Map::default(), added: 0, most: ALWAYS_ALLOWED + MOST_GROWTH * text.len() }
    }

    /// Each entity with the text that it stands for.
    pub fn values(&mut self) -> Vec<(String, String)> {
        let mut names: Vec<&str> = self.declared.keys().copied().collect();
        names.sort_unstable();
        let value = |name: &str| Some((name.into(), self.expand(&format!("&{name};")).ok()?.into()));
        names.into_iter().filter_map(value).collect()
    }

    /// What a text or the value of an attribute stands for.
    pub fn expand<'w>(&mut self, written: &'w str) -> Result<Cow<'w, str>> {
        if memchr::memchr(b'&', written.as_bytes()).is_none() {
            return Ok(written.into());
        }
        let (mut out, mut rest) = (String::new(), written);
        while let Some(start) = rest.find('&') {
            let (value, length) = self.reference(&rest[start..], 0)?.unwrap_or(("&".into(), 1));
            self.spend(value.len())?;
            out.extend([&rest[..start], &value]);
            rest = &rest[start + length..];
        }
        match quick_xml::escape::unescape(&(out + rest)) {
            Ok(text) => Ok(text.into_owned().into()),
            Err(error) => Err(Error::new(format!("malformed XML: {}", excerpt(&error.to_string())))),
        }
    }

    fn spend(&mut self, bytes: usize) -> Result<()> {
        self.added += bytes;
        if self.added > self.most {
            return Err(Error::new(format!("its entities expand it to more than the limit of {} MB", self.most >> 20)));
        }
        Ok(())
    }

    /// The value and the length of a reference to a declared entity at the start of the text.
    fn reference(&mut self, text: &str, depth: usize) -> Result<Option<(String, usize)>> {
        let name = text
            .strip_prefix('&')
            .and_then(|rest| Some(&rest[..rest.bytes().take(200).position(|byte| byte == b';')?]));
        let name = name.filter(|name| !matches!(*name, "amp" | "lt" | "gt" | "quot" | "apos"));
        let Some((&name, &value)) = name.and_then(|name| self.declared.get_key_value(name)) else { return Ok(None) };
        if !self.expanded.contains_key(name) {
            let refuse = |why: &str| Error::new(format!("the entity &{}; {why}", excerpt(name)));
            let mut rest = value.ok_or_else(|| refuse("is external, and external entities are never read"))?;
            if depth > MOST_ENTITY_NESTING {
                return Err(refuse("refers to itself, or is nested too deeply"));
            }
            let mut value = String::new();
            while let Some(start) = rest.find('&') {
                let (inner, length) = self.reference(&rest[start..], depth + 1)?.unwrap_or(("&".into(), 1));
                value.extend([&rest[..start], &inner]);
                rest = &rest[start + length..];
                if value.len() > LONGEST_ENTITY {
                    return Err(refuse("expands to more than the limit of 64 kB"));
                }
            }
            value.push_str(rest);
            // A plain value may stand in an attribute, where its quotes must not end it.
            let value = if value.contains('<') { value } else { value.replace('"', "&quot;").replace('\'', "&apos;") };
            self.expanded.insert(name, value.replace('\n', " "));
        }
        Ok(Some((self.expanded[name].clone(), name.len() + 2)))
    }
}
