//! One `tag: value {qualifiers} ! comment` line.

use std::borrow::Cow;

use crate::syntax::scanner::closing_quote;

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

    /// Each key with its value, which is without its quotes and still escaped.
    pub fn qualifiers(&self) -> impl Iterator<Item = (&'l str, &'l str)> + use<'l> {
        let mut rest = self.qualifiers;
        std::iter::from_fn(move || {
            let (key, after) = rest.split_once('=')?;
            let after = after.trim_start();
            let (value, length) = match after.starts_with('"').then(|| closing_quote(after.as_bytes(), 0)).flatten() {
                Some(close) => (&after[1..close], close + 1),
                None => after.split(',').next().map(|value| (value.trim(), value.len()))?,
            };
            rest = &after[length..];
            Some((key.trim_matches([',', ' ', '\t']), value))
        })
    }

    pub fn qualifier(&self, wanted: &str) -> Option<&'l str> {
        self.qualifiers().find(|qualifier| qualifier.0 == wanted).map(|qualifier| qualifier.1)
    }
}

/// Free text, as after `name:`, and the qualifiers and comment that follow it. Like all here, it is still escaped.
pub(super) fn free_text(value: &str) -> (&str, &str) {
    split_ending(value, |_| true)
}

/// The id of an `xref`, and what follows it. A `!` may be part of an address.
pub(super) fn reference(value: &str) -> (&str, &str) {
    let description = memchr::memchr_iter(b'"', value.as_bytes()).find(|&at| value[..at].ends_with(' '));
    let description = description.filter(|&at| !value[..at].contains('{'));
    let (id, _) = split_ending(&value[..description.unwrap_or(value.len())], |before| {
        !before.contains("//") || before.ends_with(' ')
    });
    (id, value[id.len()..].trim_ascii_start())
}

fn split_ending(value: &str, comment_may_follow: impl Fn(&str) -> bool) -> (&str, &str) {
    let (bytes, mut at) = (value.as_bytes(), 0);
    while let Some(length) = bytes.get(at..).and_then(|rest| memchr::memchr3(b'!', b'{', b'\\', rest)) {
        at += length;
        match bytes[at] {
            b'\\' => at += 2,
            b'!' if comment_may_follow(&value[..at]) => return (value[..at].trim_ascii_end(), &value[at..]),
            b'{' if are_last_qualifiers(&value[at + 1..]) => return (value[..at].trim_ascii_end(), &value[at..]),
            _ => at += 1,
        }
    }
    (value.trim_ascii_end(), "")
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
///
/// Editors forget to escape a quote, as in `"3/4" bolt"`. So a quote closes the string only if the rest of a clause
/// follows it, or none of the next few is followed by that.
pub(super) fn quoted(value: &str) -> Option<(&str, &str)> {
    const MOST_QUOTES: usize = 64;
    let bytes = value.strip_prefix('"').map(|_| value.as_bytes())?;
    let mut close = closing_quote(bytes, 0)?;
    if memchr::memchr(b'"', &bytes[close + 1..]).is_some() {
        let mut quotes = std::iter::successors(Some(close), |&at| closing_quote(bytes, at)).take(MOST_QUOTES);
        close = quotes.find(|&at| can_follow_string(&value[at + 1..])).unwrap_or(close);
    }
    Some((&value[1..close], value[close + 1..].trim_ascii_start()))
}

/// Whether the text is a few words, a list of references, qualifiers and a comment, each of which may be missing.
fn can_follow_string(rest: &str) -> bool {
    let (words, ending) = rest.split_at(rest.find(['[', '{', '!', '"']).unwrap_or(rest.len()));
    let ending = references(ending).map_or(ending, |(_, after)| after);
    let is_apart = if words.is_empty() { !rest.starts_with('!') } else { words.starts_with([' ', '\t']) };
    is_apart && (ending.is_empty() || ending.starts_with(['{', '!']))
}

/// The entries of the list in square brackets that the text starts with, and what follows it.
pub(super) fn references(text: &str) -> Option<(Vec<&str>, &str)> {
    let (bytes, mut entries) = (text.strip_prefix('[').map(|_| text.as_bytes())?, Vec::new());
    let (mut start, mut at, mut depth) = (1, 1, 0);
    loop {
        match *bytes.get(at)? {
            b'\\' => at += 1,
            b'"' => at = closing_quote(bytes, at)?,
            b'[' | b'{' => depth += 1,
            b']' | b'}' if depth > 0 => depth -= 1,
            mark @ (b',' | b']') if depth == 0 => {
                entries.extend(Some(text[start..at].trim_ascii()).filter(|entry| !entry.is_empty()));
                if mark == b']' {
                    return Some((entries, text[at + 1..].trim_ascii_start()));
                }
                start = at + 1;
            }
            _ => {}
        }
        at += 1;
    }
}

pub(super) fn unescaped(text: &str) -> Cow<'_, str> {
    if memchr::memchr(b'\\', text.as_bytes()).is_none() {
        return text.into();
    }
    let (mut out, mut rest) = (String::with_capacity(text.len()), text);
    while let Some((before, after)) = rest.split_once('\\') {
        let mut letters = after.chars();
        out.push_str(before);
        out.extend(letters.next().map(|letter| match letter {
            'n' => '\n',
            't' => '\t',
            'W' => ' ',
            _ => letter,
        }));
        rest = letters.as_str();
    }
    (out + rest).into()
}

/// The text with a backslash before each of the `marks`, and before what no line can hold.
pub(super) fn escaped(text: &str, marks: &str) -> String {
    let mut out = String::with_capacity(text.len());
    for letter in text.chars() {
        match letter {
            '\n' => out.push_str("\\n"),
            _ if letter == '\\' || marks.contains(letter) => out.extend(['\\', letter]),
            _ => out.push(letter),
        }
    }
    out
}

/// A line, with those that continue it after a backslash.
#[derive(Clone, Copy)]
pub(super) struct Row<'t> {
    pub number: u32,
    /// Without the last line end.
    pub text: &'t str,
    pub is_continued: bool,
}

/// A line that ends in a backslash goes on in the next, unless that one has a tag of its own.
pub(super) fn rows(text: &str, first_line: u32) -> impl Iterator<Item = Row<'_>> {
    let mut ends = memchr::memchr_iter(b'\n', text.as_bytes()).chain([text.len()]).zip(first_line..);
    let continues = |rest: &str| {
        rest.lines()
            .next()
            .is_some_and(|line| !line.is_empty() && !line.starts_with('[') && tag_and_value(line).is_none())
    };
    let mut start = 0;
    std::iter::from_fn(move || {
        let ((mut end, number), mut is_continued) = (ends.next()?, false);
        while text[start..end].ends_with('\\') && text.get(end + 1..).is_some_and(continues) {
            (end, is_continued) = (ends.next()?.0, true);
        }
        Some(Row { number, text: &text[std::mem::replace(&mut start, end + 1)..end], is_continued })
    })
}

/// The name in the brackets of a stanza's heading.
pub(super) fn heading(line: &str) -> Option<&str> {
    Some(line.strip_prefix('[')?.split_once(']')?.0)
}
