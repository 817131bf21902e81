//! One `tag: value {qualifiers} ! comment` line.

use std::borrow::Cow;

use crate::load::scanner::closing_quote;

/// The value of a logical tag, in its three parts.
pub(super) struct Value<'l> {
    pub main: &'l str,
    qualifiers: &'l str,
    pub comment: &'l str,
}

pub(super) fn tag_and_value(line: &str) -> Option<(&str, &str)> {
    let colon = line.bytes().position(|byte| byte == b':')?;
    let tag = line[..colon].trim_ascii_end();
    (!tag.is_empty() && !tag.bytes().any(|byte| byte == b' ')).then(|| (tag, line[colon + 1..].trim_ascii_start()))
}

impl<'l> Value<'l> {
    /// Nothing where the qualifiers are not closed.
    pub fn new(text: &'l str) -> Option<Self> {
        let bytes = text.as_bytes();
        let (mut at, mut braces) = (0, None);
        while let Some(&byte) = bytes.get(at) {
            match (byte, braces) {
                (b'\\', _) => at += 1,
                (b'"', Some((_, None))) => at = closing_quote(bytes, at)?,
                (b'{', None) => braces = Some((at, None)),
                (b'}', Some((open, None))) => braces = Some((open, Some(at))),
                (b'!', None | Some((_, Some(_)))) => break,
                _ => {}
            }
            at += 1;
        }
        let (code, comment) = text.split_at(at.min(text.len()));
        let comment = comment.get(1..).unwrap_or("").trim();
        match braces {
            None => Some(Self { main: code.trim(), qualifiers: "", comment }),
            Some((open, close)) => {
                Some(Self { main: code[..open].trim(), qualifiers: &code[open + 1..close?], comment })
            }
        }
    }

    pub fn qualifier(&self, wanted: &str) -> Option<&'l str> {
        let mut rest = self.qualifiers;
        while let Some((key, after)) = rest.split_once('=') {
            let after = after.trim_start();
            let (value, length) = match after.starts_with('"').then(|| closing_quote(after.as_bytes(), 0)).flatten() {
                Some(close) => (&after[1..close], close + 1),
                None => after.split(',').next().map(|value| (value.trim(), value.len()))?,
            };
            if key.trim_matches([',', ' ', '\t']) == wanted {
                return Some(value);
            }
            rest = &after[length..];
        }
        None
    }
}

/// Free text, as after `name:`, without a trailing comment or qualifiers.
pub(super) fn free_text(value: &str) -> Cow<'_, str> {
    without_ending(value, |_| true)
}

/// The id of an `xref`, without its description. A `!` may be part of an address.
pub(super) fn reference(value: &str) -> Cow<'_, str> {
    let description = memchr::memchr_iter(b'"', value.as_bytes()).find(|&at| value[..at].ends_with(' '));
    let description = description.filter(|&at| !value[..at].contains('{'));
    without_ending(&value[..description.unwrap_or(value.len())], |before| {
        !before.contains("//") || before.ends_with(' ')
    })
}

fn without_ending(value: &str, comment_may_follow: impl Fn(&str) -> bool) -> Cow<'_, str> {
    let (bytes, mut at) = (value.as_bytes(), 0);
    while let Some(length) = bytes.get(at..).and_then(|rest| memchr::memchr3(b'!', b'{', b'\\', rest)) {
        at += length;
        match bytes[at] {
            b'\\' => at += 2,
            b'!' if comment_may_follow(&value[..at]) => return unescaped(value[..at].trim_ascii_end()),
            b'{' if are_last_qualifiers(&value[at + 1..]) => return unescaped(value[..at].trim_ascii_end()),
            _ => at += 1,
        }
    }
    if at == 0 { value.trim_ascii_end().into() } else { unescaped(value.trim_ascii_end()) }
}

/// Whether what follows a `{` is `key=value…}` and at most a comment. Chemical names hold braces of their own.
fn are_last_qualifiers(text: &str) -> bool {
    let text = text.trim_ascii_start();
    let is_key = |byte: &u8| byte.is_ascii_alphanumeric() || b"_-:./#".contains(byte);
    let (bytes, mut at) = (text.as_bytes(), text.bytes().take_while(is_key).count());
    if at == 0 || !text[at..].trim_ascii_start().starts_with('=') {
        return false;
    }
    loop {
        match bytes.get(at) {
            None | Some(b'{') => return false,
            Some(b'}') => return text[at + 1..].trim_ascii_start().bytes().next().is_none_or(|next| next == b'!'),
            Some(b'"') => at = closing_quote(bytes, at).unwrap_or(bytes.len()),
            Some(b'\\') => at += 1,
            Some(_) => {}
        }
        at += 1;
    }
}

/// The string that the value starts with, and what follows it.
pub(super) fn quoted(value: &str) -> Option<(Cow<'_, str>, &str)> {
    let close = value.starts_with('"').then(|| closing_quote(value.as_bytes(), 0))??;
    Some((unescaped(&value[1..close]), value[close + 1..].trim_ascii_start()))
}

pub(super) fn unescaped(text: &str) -> Cow<'_, str> {
    unescaped_with(text, ' ')
}

/// [`unescaped`] for a text whose lines matter.
pub(super) fn with_line_ends(text: &str) -> Cow<'_, str> {
    unescaped_with(text, '\n')
}

fn unescaped_with(text: &str, line_end: char) -> Cow<'_, str> {
    if memchr::memchr(b'\\', text.as_bytes()).is_none() {
        return text.into();
    }
    let (mut out, mut rest) = (String::with_capacity(text.len()), text);
    while let Some((before, after)) = rest.split_once('\\') {
        let mut letters = after.chars();
        out.push_str(before);
        out.extend(letters.next().map(|letter| match letter {
            'n' => line_end,
            't' | 'W' => ' ',
            _ => letter,
        }));
        rest = letters.as_str();
    }
    (out + rest).into()
}
