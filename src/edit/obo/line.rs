//! Where the parts of a `tag: value {qualifiers} ! comment` line lie in its text.

use std::ops::Range;

/// The tags of which every word is an id.
const OF_IDS: [&str; 16] = [
    "is_a",
    "relationship",
    "intersection_of",
    "union_of",
    "equivalent_to",
    "disjoint_from",
    "replaced_by",
    "consider",
    "domain",
    "range",
    "inverse_of",
    "transitive_over",
    "holds_over_chain",
    "equivalent_to_chain",
    "disjoint_over",
    "instance_of",
];

/// The qualifiers that change what a line means. The others annotate it.
const LOGICAL: [&str; 7] =
    ["gci_relation", "gci_filler", "cardinality", "minCardinality", "maxCardinality", "all_only", "all_some"];

pub(super) struct Line<'l> {
    pub text: &'l str,
    pub tag: &'l str,
    pub value: Range<usize>,
    pub qualifiers: Vec<Qualifier<'l>>,
    /// From after the `!` and its spaces to the end.
    pub comment: Option<Range<usize>>,
}

pub(super) struct Qualifier<'l> {
    pub key: &'l str,
    /// Without its quotes.
    pub value: Range<usize>,
}

impl Qualifier<'_> {
    pub fn is_logical(&self) -> bool {
        LOGICAL.contains(&self.key)
    }
}

pub(super) fn tag_of(text: &str) -> &str {
    text.split_once(':').map(|(tag, _)| tag.trim()).filter(|tag| !tag.contains([' ', '!', '#'])).unwrap_or("")
}

/// The offset of the first of these bytes from `at` on that is neither escaped nor, if they count, in quotes.
fn find(text: &str, mut at: usize, wanted: &[u8], quotes_count: bool) -> Option<usize> {
    while let Some(&byte) = text.as_bytes().get(at) {
        match byte {
            _ if wanted.contains(&byte) => return Some(at),
            b'\\' => at += 1,
            b'"' if quotes_count => at = find(text, at + 1, b"\"", false).unwrap_or(at),
            _ => {}
        }
        at += 1;
    }
    None
}

fn trimmed(text: &str, range: Range<usize>) -> Range<usize> {
    let start = range.end - text[range.clone()].trim_start().len();
    start..start + text[range].trim().len()
}

/// The qualifiers that open at this brace and end the line but for a comment, with the offset after them.
fn qualifiers_at(text: &str, open: usize) -> Option<(Vec<Qualifier<'_>>, usize)> {
    let close = find(text, open + 1, b"{}", true)?;
    let after = text[close..].strip_prefix('}')?.trim_start();
    if !after.is_empty() && !after.starts_with('!') {
        return None;
    }
    let (mut all, mut start) = (Vec::new(), open + 1);
    while start < close {
        let end = find(&text[..close], start, b",", true).unwrap_or(close);
        let (key, _) = text[start..end].split_once('=')?;
        let mut value = trimmed(text, start + key.len() + 1..end);
        if value.len() > 1 && text[value.clone()].starts_with('"') && text[value.clone()].ends_with('"') {
            value = value.start + 1..value.end - 1;
        }
        all.push(Qualifier { key: key.trim(), value });
        start = end + 1;
    }
    Some((all, close + 1))
}

impl<'l> Line<'l> {
    pub fn new(text: &'l str) -> Self {
        let tag = tag_of(text);
        let start = text.find(':').map_or(text.len(), |colon| colon + 1);
        let quotes_count = !matches!(tag, "name" | "comment");
        let (mut at, mut end, mut qualifiers) = (start, text.len(), Vec::new());
        let mut mark = None;
        while let Some(found) = find(text, at, b"!{", quotes_count) {
            if text[found..].starts_with('!') {
                (end, mark) = (found, Some(found));
                break;
            }
            if let Some((all, after)) = qualifiers_at(text, found) {
                (end, qualifiers, mark) = (found, all, find(text, after, b"!", false));
                break;
            }
            at = found + 1;
        }
        let comment = mark.map(|mark| trimmed(text, mark + 1..text.len()));
        Self { text, tag, value: trimmed(text, start..end), qualifiers, comment }
    }

    pub fn value(&self) -> &'l str {
        &self.text[self.value.clone()]
    }

    /// The string that the value starts with, as it is written, and the rest.
    pub fn quoted(&self) -> Option<(&'l str, &'l str)> {
        let value = self.value();
        let close = find(value.strip_prefix('"')?, 0, b"\"", false)? + 1;
        Some((&value[1..close], value[close + 1..].trim_start()))
    }

    /// Whether the line speaks of its term only in some context.
    pub fn is_general(&self) -> bool {
        self.qualifiers.iter().any(|qualifier| qualifier.key.starts_with("gci_"))
    }

    /// The ids in the value, the parts of post-composed ones included.
    pub fn ids(&self) -> Vec<Range<usize>> {
        let value = self.value();
        let is_composed = value.contains('^');
        let mut start = self.value.start;
        let mut words = Vec::new();
        if OF_IDS.contains(&self.tag) || self.tag == "property_value" {
            for word in
                value.split(|letter: char| letter.is_ascii_whitespace() || is_composed && "^()".contains(letter))
            {
                if !word.is_empty() {
                    words.push(start..start + word.len());
                }
                start += word.len() + 1;
            }
        }
        // A value with a datatype or in quotes is a literal.
        if self.tag == "property_value" && (words.len() > 2 || value.contains('"')) {
            words.truncate(1);
        }
        words
    }

    pub fn ids_in_qualifiers(&self) -> impl Iterator<Item = Range<usize>> {
        self.qualifiers.iter().filter(|own| own.key.starts_with("gci_")).map(|own| own.value.clone())
    }
}

pub(super) fn unescaped(text: &str) -> String {
    let mut letters = text.chars();
    let meant = |letter| match letter {
        'n' => '\n',
        't' => '\t',
        'W' => ' ',
        other => other,
    };
    std::iter::from_fn(|| match letters.next()? {
        '\\' => letters.next().map(meant),
        letter => Some(letter),
    })
    .collect()
}

/// As the OWL API writes a string between quotes.
pub(super) fn escaped(text: &str) -> String {
    text.replace('\\', "\\\\").replace('"', "\\\"").replace('\n', "\\n")
}
