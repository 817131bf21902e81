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

/// Free text, as after `name:`, without a trailing comment or qualifiers. Chemical names hold braces of their own.
pub(super) fn free_text(value: &str) -> Cow<'_, str> {
    let mut text = memchr::memchr_iter(b'!', value.as_bytes())
        .find(|&at| value[..at].ends_with([' ', '\t']))
        .map_or(value, |at| &value[..at])
        .trim_end();
    if let Some(open) =
        text.strip_suffix('}').and_then(|inner| inner.rfind(" {")).filter(|&open| text[open..].contains('='))
    {
        text = &text[..open];
    }
    unescaped(text)
}

/// The string that the value starts with, and what follows it.
pub(super) fn quoted(value: &str) -> Option<(Cow<'_, str>, &str)> {
    let close = value.starts_with('"').then(|| closing_quote(value.as_bytes(), 0))??;
    Some((unescaped(&value[1..close]), value[close + 1..].trim_ascii_start()))
}

pub(super) fn unescaped(text: &str) -> Cow<'_, str> {
    if memchr::memchr(b'\\', text.as_bytes()).is_none() {
        return text.into();
    }
    let mut letters = text.chars();
    let escaped = |letter: char| if matches!(letter, 'n' | 't' | 'W') { ' ' } else { letter };
    std::iter::from_fn(|| {
        letters.next().and_then(|letter| if letter == '\\' { letters.next().map(escaped) } else { Some(letter) })
    })
    .collect()
}
