//! Tokens and names of the functional and Manchester syntaxes.

use std::borrow::Cow;

use super::{Literal, Remark, Sink, Span};
use crate::concept::Map;
use crate::error::{Error, Result, excerpt};
use crate::terminology::iri;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Token<'t> {
    /// A keyword, number or abbreviated IRI.
    Word(&'t str),
    /// Without its brackets.
    Iri(&'t str),
    /// The text between the quotes, still escaped, and the language.
    Text(&'t str, Option<&'t str>),
    /// `^^`, a bracket, a comma, `=`, or a facet's comparison.
    Mark(&'t str),
    End,
}

#[derive(Clone)]
pub(super) struct Scanner<'t> {
    pub text: &'t str,
    pub at: usize,
    /// Where the last token began.
    pub start: usize,
}

const ENDS_WORD: [bool; 256] = {
    let (mut table, enders, mut index) = ([false; 256], b" \t\n\r\x0C()[]{},=<>\"^", 0);
    while index < enders.len() {
        table[enders[index] as usize] = true;
        index += 1;
    }
    table
};

impl<'t> Scanner<'t> {
    pub fn new(text: &'t str, at: usize) -> Self {
        Self { text, at, start: at }
    }

    /// Of the last token.
    pub fn span(&self) -> Span {
        Span::new(self.start, self.at)
    }

    pub fn error(&self, message: impl std::fmt::Display) -> Error {
        Error::new(message).at(self.text, self.start)
    }

    pub fn expected(&self, what: &str) -> Error {
        match &self.text[self.start..self.at] {
            "" => self.error(format!("expected {what}, but the file ends; it may be cut off")),
            found => self.error(format!("expected {what}, found `{}`", excerpt(found))),
        }
    }

    pub fn unknown(&self, keyword: &str, start: usize, what: &str) -> Error {
        Error::new(format!("`{}` starts no {what}", excerpt(keyword))).at(self.text, start)
    }

    pub fn peek(&self) -> Result<Token<'t>> {
        self.clone().next()
    }

    pub fn accept(&mut self, token: Token<'_>) -> Result<bool> {
        let mut ahead = self.clone();
        let found = ahead.next()? == token;
        if found {
            *self = ahead;
        }
        Ok(found)
    }

    #[inline]
    pub fn expect(&mut self, mark: &str) -> Result<()> {
        self.next_byte();
        if self.text.as_bytes()[self.at..].starts_with(mark.as_bytes()) {
            (self.start, self.at) = (self.at, self.at + mark.len());
            return Ok(());
        }
        self.next()?;
        Err(self.expected(&format!("`{mark}`")))
    }

    /// Passes white space and comments, and gives the byte that the next token starts with.
    #[inline]
    pub fn next_byte(&mut self) -> Option<u8> {
        let bytes = self.text.as_bytes();
        loop {
            match *bytes.get(self.at)? {
                b'#' => {
                    self.at = memchr::memchr(b'\n', &bytes[self.at..]).map_or(bytes.len(), |length| self.at + length)
                }
                byte if byte.is_ascii_whitespace() => self.at += 1,
                byte => return Some(byte),
            }
        }
    }

    pub fn next(&mut self) -> Result<Token<'t>> {
        let (text, bytes) = (self.text, self.text.as_bytes());
        self.next_byte();
        let start = self.at;
        self.start = start;
        let (token, end) = match &bytes[start..] {
            [] => (Token::End, start),
            [b'"', ..] => {
                let close = closing_quote(bytes, start)
                    .ok_or_else(|| self.error("the string is not closed; the file may be cut off"))?;
                let end = if bytes.get(close + 1) == Some(&b'@') { self.word_end(close + 1) } else { close + 1 };
                (Token::Text(&text[start + 1..close], text[close + 1..end].strip_prefix('@')), end)
            }
            [b'^', b'^', ..] | [b'<' | b'>', b'=', ..] => (Token::Mark(&text[start..start + 2]), start + 2),
            [b'<', next, ..] if !matches!(next, b' ' | b'"' | b'-' | b'0'..=b'9') => {
                match memchr::memchr2(b'>', b'\n', &bytes[start..]) {
                    Some(length) if bytes[start + length] == b'>' => {
                        (Token::Iri(&text[start + 1..start + length]), start + length + 1)
                    }
                    _ => return Err(self.error("the IRI is not closed; the file may be cut off")),
                }
            }
            [byte, ..] if ENDS_WORD[*byte as usize] => (Token::Mark(&text[start..=start]), start + 1),
            _ => {
                let end = self.word_end(start);
                (Token::Word(&text[start..end]), end)
            }
        };
        self.at = end;
        Ok(token)
    }

    fn word_end(&self, mut at: usize) -> usize {
        let bytes = self.text.as_bytes();
        while let Some(&byte) = bytes.get(at).filter(|&&byte| !ENDS_WORD[byte as usize]) {
            at += if byte == b'\\' && bytes.get(at + 1).is_some_and(u8::is_ascii_punctuation) { 2 } else { 1 };
        }
        at
    }
}

pub(super) fn closing_quote(bytes: &[u8], open: usize) -> Option<usize> {
    let mut at = open + 1;
    loop {
        at += memchr::memchr2(b'"', b'\\', bytes.get(at..)?)?;
        if bytes[at] == b'"' {
            return Some(at);
        }
        at += 2;
    }
}

pub(super) fn unescaped(text: &str) -> Cow<'_, str> {
    if !text.contains('\\') {
        return text.into();
    }
    text.split("\\\\").map(|piece| piece.replace("\\\"", "\"")).collect::<Vec<_>>().join("\\").into()
}

/// The prefixes and the base of one document.
#[derive(Clone)]
pub(super) struct Scope {
    /// Each with its colon, because comparing empty strings is slow on some processors.
    prefixes: Map<String, String>,
    pub base: String,
}

impl Scope {
    pub fn new(base: &str) -> Self {
        let prefixes = iri::STANDARD_PREFIXES
            .iter()
            .map(|&(prefix, namespace)| (format!("{prefix}:"), namespace.into()))
            .collect();
        Self { prefixes, base: base.into() }
    }

    /// Reads the rest of a prefix declaration.
    pub fn declare(&mut self, scanner: &mut Scanner<'_>, sink: &mut dyn Sink) -> Result<()> {
        let Token::Word(prefix) = scanner.next()? else { return Err(scanner.expected("a prefix")) };
        scanner.accept(Token::Word(":"))?;
        scanner.accept(Token::Mark("="))?;
        let Token::Iri(namespace) = scanner.next()? else { return Err(scanner.expected("an IRI in angle brackets")) };
        let (prefix, namespace) = (prefix.trim_end_matches(':'), resolved(&self.base, namespace).into_owned());
        sink.remark(Remark::Prefix(prefix, &namespace));
        self.prefixes.insert(format!("{prefix}:"), namespace);
        Ok(())
    }

    /// The full IRI for the token that the scanner has just read.
    pub fn iri(&self, scanner: &Scanner<'_>, token: Token<'_>) -> Result<String> {
        let word = match token {
            Token::Iri(iri) => return Ok(resolved(&self.base, iri).into()),
            Token::Word(word) => word,
            _ => return Err(scanner.expected("a name")),
        };
        let (prefix, local) =
            word.bytes().position(|byte| byte == b':').map_or((":", word), |colon| word.split_at(colon + 1));
        let local =
            if local.bytes().any(|byte| byte == b'\\') { local.replace('\\', "").into() } else { Cow::from(local) };
        match self.prefixes.get(prefix) {
            Some(namespace) => Ok([namespace, &*local].concat()),
            None if prefix == ":" => Ok([resolved(&self.base, "#"), local].concat()),
            None => Err(scanner.error(format!("the prefix `{}` is not declared", excerpt(prefix)))),
        }
    }

    /// The literal whose text the scanner has just read, with the datatype that may follow.
    pub fn literal(&self, scanner: &mut Scanner<'_>, text: &str, language: Option<&str>) -> Result<Literal> {
        let mut ahead = scanner.clone();
        if ahead.next_byte() != Some(b'^') {
            return Ok(Literal::new(unescaped(text), language, None));
        }
        scanner.expect("^^")?;
        let token = scanner.next()?;
        Ok(Literal::new(unescaped(text), language, Some(&self.iri(scanner, token)?)))
    }
}

pub(super) fn is_absolute(iri: &str) -> bool {
    iri.bytes().find(|byte| matches!(byte, b':' | b'/' | b'#')) == Some(b':')
}

pub(super) fn resolved<'i>(base: &str, iri: &'i str) -> Cow<'i, str> {
    if is_absolute(iri) {
        iri.into()
    } else {
        oxiri::Iri::parse_unchecked(base).resolve_unchecked(iri).into_inner().into()
    }
}
