//! Reads brackets, names and literals. Whether they make sense as OWL is for the loader to say.

use super::term::{Form, Literal, Name, Term};
use crate::concept::MAX_NESTING;
use crate::error::{Error, Result};
use crate::terminology::iri;

pub(super) struct Parser<'p> {
    pub text: &'p str,
    pub at: usize,
    /// Without their colon, with their namespaces.
    pub prefixes: &'p [(String, String)],
}

/// One axiom with full IRIs.
pub(in crate::edit) fn axiom(text: &str) -> Result<Form> {
    let mut parser = Parser { text, at: 0, prefixes: &[] };
    match parser.term()? {
        Term::Form(form) => Ok(form),
        _ => Err(parser.error("this is no axiom")),
    }
}

impl<'p> Parser<'p> {
    pub fn error(&self, cause: &str) -> Error {
        Error::new(format!("{cause}, so the file cannot be edited")).at(self.text, self.at)
    }

    pub fn rest(&self) -> &'p str {
        &self.text[self.at..]
    }

    /// Passes over spaces and comments.
    pub fn skip(&mut self) {
        loop {
            self.at = self.text.len() - self.rest().trim_start().len();
            if !self.rest().starts_with('#') {
                return;
            }
            self.at += self.rest().find('\n').unwrap_or(self.rest().len());
        }
    }

    pub fn word(&mut self) -> &'p str {
        let rest = self.rest();
        let length = rest.find(|letter: char| letter.is_whitespace() || "()<\"".contains(letter)).unwrap_or(rest.len());
        self.at += length;
        &rest[..length]
    }

    pub fn term(&mut self) -> Result<Term> {
        self.nested(0)
    }

    fn nested(&mut self, depth: usize) -> Result<Term> {
        let rest = self.rest();
        match rest.bytes().next() {
            None => Err(self.error("a bracket is not closed")),
            Some(b')') => Err(self.error("a bracket closes that was not opened")),
            Some(b'"') => self.literal().map(Term::Literal),
            Some(b'<') => {
                let end = rest.find('>').ok_or_else(|| self.error("an IRI is not closed"))?;
                self.at += end + 1;
                Ok(Term::Name(Name { iri: rest[1..end].into(), written: rest[..=end].into() }))
            }
            Some(_) => {
                let word = self.word();
                if word.contains(':') {
                    return Ok(match iri::expand(self.prefixes, word) {
                        Some(iri) => Term::Name(Name { iri, written: word.into() }),
                        None => Term::Word(word.into()),
                    });
                }
                let end = self.at;
                self.skip();
                if self.rest().starts_with('(') {
                    return self.form(word, end, depth).map(Term::Form);
                }
                self.at = end;
                Ok(Term::Word(word.into()))
            }
        }
    }

    /// From the opening bracket on. `done` is the end of the head.
    fn form(&mut self, head: &str, mut done: usize, depth: usize) -> Result<Form> {
        if depth > MAX_NESTING {
            return Err(self.error("the brackets are nested too deeply"));
        }
        let mut form = Form { head: head.into(), parts: Vec::new(), gaps: Vec::new() };
        self.at += 1;
        loop {
            self.skip();
            if self.rest().starts_with(')') {
                self.at += 1;
                form.gaps.push(self.text[done..self.at].into());
                return Ok(form);
            }
            form.gaps.push(self.text[done..self.at].into());
            form.parts.push(self.nested(depth + 1)?);
            done = self.at;
        }
    }

    fn literal(&mut self) -> Result<Literal> {
        let (rest, mut end) = (self.rest(), 1);
        loop {
            match rest.as_bytes().get(end) {
                None => return Err(self.error("a string is not closed")),
                Some(b'"') => break,
                Some(b'\\') => end += 2,
                Some(_) => end += 1,
            }
        }
        let mut literal = Literal { written: rest[1..end].into(), language: None, datatype: None };
        self.at += end + 1;
        if self.rest().starts_with('@') {
            literal.language = Some(self.word()[1..].into());
        } else if self.rest().starts_with("^^") && !self.rest()[2..].starts_with('"') {
            let before = self.at;
            self.at += 2;
            match self.nested(MAX_NESTING + 1) {
                Ok(Term::Name(name)) => literal.datatype = Some(name),
                _ => self.at = before,
            }
        }
        Ok(literal)
    }
}
