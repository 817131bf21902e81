//! Makes an XML document safe to hand to a parser: entities expanded within limits, and nothing cut off.

use std::borrow::Cow;
use std::sync::LazyLock;

use quick_xml::events::{BytesStart, Event};
use regex::Regex;

use super::pattern::pattern;
use crate::concept::Map;
use crate::error::{Error, Result, excerpt};

const LONGEST_ENTITY: usize = 64 << 10;
/// Entities may add this much, and [`MOST_GROWTH`] times the size of the file.
const ALWAYS_ALLOWED: usize = 16 << 20;
const MOST_GROWTH: usize = 10;
const MOST_ENTITY_NESTING: usize = 40;

pub(super) struct Root<'t> {
    pub name: &'t str,
    /// The whole start tag.
    pub tag: &'t str,
    pub start: usize,
}

impl Root<'_> {
    pub fn attribute(&self, name: &str) -> Option<String> {
        let inner = self.tag.trim_start_matches('<').trim_end_matches(['>', '/']);
        attribute(&BytesStart::from_content(inner, self.name.len()), name)
    }
}

pub(super) fn attribute(element: &BytesStart<'_>, name: &str) -> Option<String> {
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

pub(super) fn root(text: &str) -> Option<Root<'_>> {
    let (start, tag) = prolog(text).last().filter(|markup| !markup.1[1..].starts_with(['?', '!']))?;
    Some(Root {
        name: tag[1..].split(|letter: char| letter.is_whitespace() || "/>[".contains(letter)).next()?,
        tag,
        start,
    })
}

pub(super) fn prepare(text: String) -> Result<String> {
    let text = without_doctype(text)?;
    let root = root(&text).ok_or_else(|| Error::new("the XML has no root element"))?;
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
            Error::new(format!("the file does not end with </{}>; it may be cut off", root.name)).at(&text, text.len())
        );
    }
    let text = without_comments_in_text(text);
    match late_doctype(&text) {
        Some(end) => Err(Error::new("a doctype stands after the root's start; were two files joined?").at(&text, end)),
        None => Ok(text),
    }
}

/// The end of a doctype that a parser would still meet, and whose entities it would expand without limit.
fn late_doctype(text: &str) -> Option<usize> {
    memchr::memmem::find_iter(text.as_bytes(), "<!").find(|&at| text[at + 2..].starts_with(['D', 'd']))?;
    let mut reader = quick_xml::Reader::from_str(text);
    loop {
        match reader.read_event().ok()? {
            Event::DocType(_) => return Some(reader.buffer_position() as usize),
            Event::Eof => return None,
            _ => {}
        }
    }
}

/// Parsers take the text on the two sides of a comment or an instruction for two texts.
///
/// The comment's line ends move into the next end tag, so that the later lines keep their numbers.
fn without_comments_in_text(text: String) -> String {
    static OPENING: LazyLock<Regex> = LazyLock::new(|| pattern(r"<!--|<\?"));
    let (mut out, mut copied, mut at, mut owed) = (String::new(), 0, 0, 0);
    while let Some(start) = OPENING.find_at(&text, at).map(|found| found.start()) {
        let Some(length) = markup_length(&text[start..]) else { break };
        at = start + length;
        // The OWL API ends each file with a comment, which is not worth a copy of the file.
        let (before, after) = (text[..start].trim_ascii_end(), text[at..].trim_ascii_start());
        let between_tags = before.ends_with('>') && (after.is_empty() || after.starts_with('<'));
        if between_tags && copied < start && owed == 0 {
            continue;
        }
        out.push_str(&text[copied..start]);
        owed += text[start..at].matches('\n').count();
        copied = at;
        let next = text[at..].find('<').map(|length| at + length).filter(|&next| text[next..].starts_with("</"));
        if let Some(end) = next.and_then(|next| Some(next + text[next..].find('>')?)) {
            out.push_str(&text[at..end]);
            out.extend(std::iter::repeat_n('\n', std::mem::take(&mut owed)));
            (copied, at) = (end, end);
        }
    }
    if copied == 0 { text } else { out + &text[copied..] }
}

/// Blanks out all that stands before the root, keeping the lines, and expands the entities declared there.
pub(super) fn without_doctype(mut text: String) -> Result<String> {
    let Some(start) = root(&text).map(|root| root.start) else { return Ok(text) };
    let mut entities = Entities::default();
    for (_, markup) in prolog(&text) {
        if let Some((name, rest)) =
            markup.strip_prefix("<!ENTITY").and_then(|rest| rest.trim_start().split_once(char::is_whitespace))
        {
            let rest = rest.trim_start();
            let value = rest
                .chars()
                .next()
                .filter(|quote| "\"'".contains(*quote))
                .and_then(|quote| rest[1..].split(quote).next());
            entities.declared.entry(name).or_insert(value);
        }
    }
    let blank: String = text[..start].bytes().map(|byte| if byte == b'\n' { '\n' } else { ' ' }).collect();
    if entities.declared.is_empty() && memchr::memmem::find(text.as_bytes(), b"<![CDATA[").is_none() {
        text.replace_range(..start, &blank);
        return Ok(text);
    }
    let (mut expanded, most) = (blank, ALWAYS_ALLOWED + MOST_GROWTH * text.len());
    let mut at = start;
    while let Some(length) = memchr::memchr2(b'&', b'<', &text.as_bytes()[at..]) {
        expanded.push_str(&text[at..at + length]);
        at += length;
        let rest = &text[at..];
        let (piece, length) = match entities.reference(rest, 0).map_err(|error| error.at(&text, at))? {
            Some((value, length)) => (Cow::Owned(value), length),
            None => {
                let length = if rest.starts_with("<!") { markup_length(rest).unwrap_or(rest.len()) } else { 1 };
                // The RDF/XML parser does not know CDATA sections.
                let verbatim = rest[..length].strip_prefix("<![CDATA[").and_then(|inside| inside.strip_suffix("]]>"));
                (verbatim.map_or(Cow::Borrowed(&rest[..length]), quick_xml::escape::escape), length)
            }
        };
        expanded.push_str(&piece);
        if expanded.len() > most {
            return Err(Error::new(format!("its entities expand it to more than the limit of {} MB", most >> 20)));
        }
        at += length;
    }
    Ok(expanded + &text[at..])
}

#[derive(Default)]
struct Entities<'t> {
    /// An external entity has no value.
    declared: Map<&'t str, Option<&'t str>>,
    expanded: Map<&'t str, String>,
}

impl Entities<'_> {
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

#[cfg(test)]
mod tests {
    use super::without_comments_in_text;

    #[test]
    fn only_comments_in_text_are_taken_out() {
        let between_tags = "<a><!-- one --><b/></a>\n<!-- the last -->\n";
        assert_eq!(without_comments_in_text(between_tags.into()), between_tags);
        assert_eq!(without_comments_in_text("<a>x<!-- one -->y</a>".into()), "<a>xy</a>");
    }
}
