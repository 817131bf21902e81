//! The names and literals of Turtle.

use std::borrow::Cow;

use crate::concept::Map;
use crate::error::{Error, Result, excerpt};
use crate::syntax::scanner::resolved;
use crate::syntax::{Literal, Term};
use crate::terminology::iri;

pub(super) struct Tokens<'t> {
    pub text: &'t str,
    pub at: usize,
    pub base: String,
    /// Those that the file declares, without their colon.
    pub prefixes: Map<String, String>,
}

fn is_in_name(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || !byte.is_ascii() || matches!(byte, b'_' | b'-' | b'.' | b':' | b'%')
}

impl<'t> Tokens<'t> {
    pub fn error(&self, cause: impl std::fmt::Display) -> Error {
        Error::new(format!("malformed Turtle: {cause}")).at(self.text, self.at)
    }

    pub fn expected(&self, what: &str) -> Error {
        match self.rest().split_whitespace().next() {
            Some(found) if found.len() < self.rest().trim().len() => {
                self.error(format!("expected {what}, found `{}`", excerpt(found)))
            }
            _ => self.error(format!("expected {what}; the file may be cut off")),
        }
    }

    pub fn rest(&self) -> &'t str {
        &self.text[self.at..]
    }

    /// Passes white space and comments, and gives the byte that the next token starts with.
    pub fn next_byte(&mut self) -> Option<u8> {
        let bytes = self.text.as_bytes();
        loop {
            match *bytes.get(self.at)? {
                b'#' => self.at = memchr::memchr(b'\n', &bytes[self.at..]).map_or(bytes.len(), |end| self.at + end),
                byte if byte.is_ascii_whitespace() => self.at += 1,
                byte => return Some(byte),
            }
        }
    }

    pub fn accept(&mut self, mark: u8) -> bool {
        let is_next = self.next_byte() == Some(mark);
        self.at += usize::from(is_next);
        is_next
    }

    pub fn expect(&mut self, mark: u8) -> Result<()> {
        if self.accept(mark) { Ok(()) } else { Err(self.expected(&format!("`{}`", char::from(mark)))) }
    }

    /// The keyword, prefixed name or label that comes next, without passing it. A dot at its end is no part of it.
    pub fn word(&mut self) -> &'t str {
        self.next_byte();
        let (bytes, mut at, mut end) = (self.text.as_bytes(), self.at, self.at);
        loop {
            match bytes[at..] {
                [b'\\', next, ..] if next.is_ascii_punctuation() => (at, end) = (at + 2, at + 2),
                [b'.', ..] => at += 1,
                [byte, ..] if is_in_name(byte) => (at, end) = (at + 1, at + 1),
                _ => return &self.text[self.at..end],
            }
        }
    }

    pub fn accept_keyword(&mut self, keyword: &str) -> bool {
        let is_next = self.word().eq_ignore_ascii_case(keyword);
        self.at += if is_next { keyword.len() } else { 0 };
        is_next
    }

    /// An IRI in angle brackets, or a prefixed name.
    pub fn iri(&mut self, what: &str) -> Result<String> {
        if self.next_byte() == Some(b'<') {
            let inside = &self.rest()[1..];
            let end =
                memchr::memchr3(b'>', b'\n', b'<', inside.as_bytes()).filter(|&end| inside[end..].starts_with('>'));
            let end = end.ok_or_else(|| self.expected("an IRI that is closed"))?;
            let iri = resolved(&self.base, &self.unescaped(&inside[..end])?).into_owned();
            self.at += end + 2;
            return Ok(iri);
        }
        let word = self.word();
        let (prefix, local) = word.split_once(':').ok_or_else(|| self.expected(what))?;
        let standard = || iri::STANDARD_PREFIXES.iter().find(|known| known.0 == prefix).map(|known| known.1);
        let namespace = self.prefixes.get(prefix).map(String::as_str).or_else(standard);
        let namespace =
            namespace.ok_or_else(|| self.error(format!("the prefix `{}:` is not declared", excerpt(prefix))))?;
        let iri = if local.contains('\\') {
            [namespace, &local.replace('\\', "")].concat()
        } else {
            [namespace, local].concat()
        };
        self.at += word.len();
        Ok(iri)
    }

    /// A literal of any form, if one comes next.
    pub fn literal(&mut self) -> Result<Option<Term>> {
        let literal = match self.next_byte() {
            Some(quote @ (b'"' | b'\'')) => self.quoted(quote)?,
            Some(b'0'..=b'9' | b'+' | b'-' | b'.') => self.number()?,
            Some(b't' | b'f') if matches!(self.word(), "true" | "false") => {
                let word = self.word();
                self.at += word.len();
                Literal::typed(word, "boolean")
            }
            _ => return Ok(None),
        };
        Ok(Some(Term::Literal(literal)))
    }

    fn number(&mut self) -> Result<Literal> {
        let bytes = self.rest().as_bytes();
        let digits = |from: usize| from + bytes[from..].iter().take_while(|byte| byte.is_ascii_digit()).count();
        let signed = |from: usize| from + usize::from(matches!(bytes.get(from), Some(b'+' | b'-')));
        let exponent = |from: usize| {
            let start = matches!(bytes.get(from), Some(b'e' | b'E')).then(|| signed(from + 1))?;
            Some(digits(start)).filter(|&end| end > start)
        };
        let whole = digits(signed(0));
        let fraction = (bytes.get(whole) == Some(&b'.')).then(|| digits(whole + 1));
        let (end, datatype) = match (exponent(fraction.unwrap_or(whole)), fraction) {
            (Some(end), _) => (end, "double"),
            (None, Some(end)) if end > whole + 1 => (end, "decimal"),
            _ => (whole, "integer"),
        };
        if !bytes[..end].iter().any(u8::is_ascii_digit) {
            return Err(self.expected("an object"));
        }
        let literal = Literal::typed(&self.rest()[..end], datatype);
        self.at += end;
        Ok(literal)
    }

    fn quoted(&mut self, quote: u8) -> Result<Literal> {
        let (rest, three) = (self.rest(), [quote; 3]);
        let marks = if rest.as_bytes().starts_with(&three) { &three[..] } else { &three[..1] };
        let mut end = marks.len();
        loop {
            let next = rest.as_bytes().get(end..).and_then(|bytes| memchr::memchr2(quote, b'\\', bytes));
            end += next.ok_or_else(|| self.error("the string is not closed; the file may be cut off"))?;
            match &rest.as_bytes()[end..] {
                [b'\\', ..] => end += 2,
                bytes if bytes.starts_with(marks) => break,
                _ => end += 1,
            }
        }
        let text = self.unescaped(&rest[marks.len()..end])?;
        self.at += end + marks.len();
        let closed = self.at;
        if self.accept(b'@') {
            let length = self.rest().bytes().take_while(|byte| byte.is_ascii_alphanumeric() || *byte == b'-').count();
            self.at += length;
            return Ok(Literal::new(text, Some(&self.text[self.at - length..self.at]), None));
        }
        if self.rest().starts_with("^^") {
            self.at += 2;
            return Ok(Literal::new(text, None, Some(&self.iri("a datatype")?)));
        }
        self.at = closed;
        Ok(Literal::new(text, None, None))
    }

    fn unescaped<'w>(&self, written: &'w str) -> Result<Cow<'w, str>> {
        if !written.contains('\\') {
            return Ok(written.into());
        }
        let (mut out, mut rest) = (String::new(), written);
        while let Some((before, after)) = rest.split_once('\\') {
            let (letter, length) =
                escape(after).ok_or_else(|| self.error(format!("there is no such escape: \\{}", excerpt(after))))?;
            out.push_str(before);
            out.push(letter);
            rest = &after[length..];
        }
        Ok((out + rest).into())
    }
}

/// The letter that the text after a backslash stands for, and the length of that text.
fn escape(text: &str) -> Option<(char, usize)> {
    let code = |from: usize, digits: usize| u32::from_str_radix(text.get(from..from + digits)?, 16).ok();
    let letter = match text.bytes().next()? {
        b'U' => return Some((char::from_u32(code(1, 8)?)?, 9)),
        b'u' => {
            // Java writes a letter beyond the first 65,536 as two escapes.
            let first = code(1, 4)?;
            if let Some(letter) = char::from_u32(first) {
                return Some((letter, 5));
            }
            let second = code(7, 4).filter(|_| text.get(5..7) == Some("\\u"))?;
            return Some((char::decode_utf16([first as u16, second as u16]).next()?.ok()?, 11));
        }
        b't' => '\t',
        b'b' => '\u{8}',
        b'n' => '\n',
        b'r' => '\r',
        b'f' => '\u{C}',
        byte @ (b'"' | b'\'' | b'\\') => byte.into(),
        _ => return None,
    };
    Some((letter, 1))
}
