//! The names, literals and annotations of Manchester syntax.

use std::sync::LazyLock;

use regex::Regex;

use super::batch::Batch;
use crate::concept::{MAX_NESTING, NameId, sorted};
use crate::error::Result;
use crate::load::draft::{Draft, Object, too_deep};
use crate::load::lines::Lines;
use crate::load::pattern::pattern;
use crate::load::scanner::{Scanner, Scope, Token, unescaped};
use crate::load::vocabulary::Vocabulary;
use crate::terminology::iri;

const BUILT_IN: [&str; 6] = ["xsd:integer", "xsd:decimal", "xsd:float", "xsd:string", "owl:Thing", "owl:Nothing"];

pub(super) struct Reader<'r> {
    pub scanner: Scanner<'r>,
    pub scope: Scope,
    pub vocabulary: &'r Vocabulary,
    pub draft: Draft,
    pub batch: Batch,
    pub lines: Lines<'r>,
    scratch: String,
    /// The words that have a meaning where a name may stand, and to which this file gives a frame.
    pub own_words: Vec<&'r str>,
}

/// What a list of annotations or facts is about.
#[derive(Clone, Copy)]
pub(super) enum Subject<'t> {
    None,
    Named(NameId),
    Anonymous(&'t str),
}

/// The value of an annotation or a fact.
pub(super) enum Target<'t> {
    Literal { text: String, language: Option<&'t str>, datatype: String },
    Iri(String),
    Anonymous(&'t str),
}

impl Target<'_> {
    pub fn object(&self) -> Object<'_> {
        match self {
            Self::Literal { text, language: None, datatype } => Object::typed(text, datatype),
            Self::Literal { text, language, .. } => Object::Literal(text, *language),
            Self::Iri(iri) => Object::Iri(iri),
            Self::Anonymous(label) => Object::Anonymous(label),
        }
    }
}

pub(super) fn ends_clause(token: Token<'_>) -> bool {
    token == Token::End
        || matches!(token, Token::Word(word) if word.len() > 2 && word.ends_with(':') && word.starts_with(char::is_uppercase))
}

pub(super) fn is_number(word: &str) -> bool {
    word.starts_with(|first: char| first.is_ascii_digit() || "+-.".contains(first))
        && word.trim_end_matches(['f', 'F']).parse::<f64>().is_ok()
}

impl<'r> Reader<'r> {
    pub fn new(text: &'r str, base: &str, vocabulary: &'r Vocabulary) -> Self {
        static OWN: LazyLock<Regex> = LazyLock::new(|| {
            let words = "integer|decimal|float|string|Thing|Nothing|not|inverse|Self|true|false";
            pattern(&format!(r"(?-u)(?:Class|Property|Individual):\s+({words})(?:\s|$)"))
        });
        Self {
            scanner: Scanner::new(text, 0),
            scope: Scope::new(base),
            vocabulary,
            draft: Draft::default(),
            batch: Batch::default(),
            lines: Lines::new(text),
            scratch: String::new(),
            own_words: sorted(OWN.captures_iter(text).filter_map(|found| Some(found.get(1)?.as_str()))),
        }
    }

    pub fn iri(&mut self) -> Result<String> {
        let token = self.scanner.next()?;
        if ends_clause(token) {
            return Err(self.scanner.expected("a name"));
        }
        Ok(self.scope.iri(&self.scanner, token, &mut self.scratch)?.into())
    }

    pub fn target(&mut self) -> Result<Target<'r>> {
        let literal = |text: &str| Target::Literal { text: text.into(), language: None, datatype: String::new() };
        Ok(match self.scanner.peek()? {
            Token::Text(text, language) => {
                self.scanner.next()?;
                let datatype = if self.scanner.accept(Token::Mark("^^"))? { self.iri()? } else { String::new() };
                Target::Literal { text: unescaped(text).into(), language, datatype }
            }
            Token::Word(word) if word.starts_with("_:") => self.scanner.next().map(|_| Target::Anonymous(word))?,
            Token::Word(word @ ("true" | "false")) if !self.own_words.contains(&word) => {
                self.scanner.next().map(|_| literal(word))?
            }
            Token::Word(word) if is_number(word) => {
                self.scanner.next().map(|_| literal(word.trim_end_matches(['f', 'F'])))?
            }
            _ => Target::Iri(self.iri()?),
        })
    }

    /// Passes the annotations that may stand before an item of a list.
    pub fn pass_annotations(&mut self, depth: usize) -> Result<()> {
        while self.scanner.accept(Token::Word("Annotations:"))? {
            self.annotations(Subject::None, depth)?;
        }
        Ok(())
    }

    pub fn annotations(&mut self, subject: Subject<'_>, depth: usize) -> Result<()> {
        if depth > MAX_NESTING {
            return Err(too_deep().at(self.scanner.text, self.scanner.start));
        }
        loop {
            self.pass_annotations(depth + 1)?;
            let (property, target) = (self.iri()?, self.target()?);
            match subject {
                Subject::None => {}
                Subject::Named(name) => self.draft.annotate(self.vocabulary, name, &property, target.object()),
                Subject::Anonymous(label) => {
                    self.draft.annotate_anonymous(self.vocabulary, label, &property, target.object());
                }
            }
            if !self.scanner.accept(Token::Mark(","))? {
                return Ok(());
            }
        }
    }

    pub fn pass_clause(&mut self) -> Result<()> {
        let mut item_starts = true;
        loop {
            if item_starts {
                self.pass_annotations(0)?;
            }
            if item_starts && self.scanner.peek()? == Token::End {
                self.scanner.next()?;
                return Err(self.scanner.expected("the rest of the clause"));
            }
            if ends_clause(self.scanner.peek()?) {
                return Ok(());
            }
            item_starts = self.scanner.next()? == Token::Mark(",");
        }
    }

    /// Literals and datatypes with facets are passed as names too. Given a data range, horned-owl would take the
    /// class in `age some integer and Person` for a part of it.
    pub fn name(&mut self, token: Token<'r>) -> Result<NameId> {
        if let Some(literal) = self.literal(token)? {
            return Ok(self.draft.name(&literal));
        }
        let named =
            self.scope.iri(&self.scanner, self.built_in(token).unwrap_or(token), &mut self.scratch)?.into_owned();
        let mut facets = Vec::new();
        while self.scanner.accept(Token::Mark(if facets.is_empty() { "[" } else { "," }))? {
            let facet = match self.scanner.next()? {
                Token::Mark(">=") => "minInclusive",
                Token::Mark(">") => "minExclusive",
                Token::Mark("<=") => "maxInclusive",
                Token::Mark("<") => "maxExclusive",
                Token::Word(word) => word,
                _ => return Err(self.scanner.expected("a facet")),
            };
            let bound = self.scanner.next()?;
            let bound = self.literal(bound)?.ok_or_else(|| self.scanner.expected("a literal"))?;
            facets.push((format!("{}{facet}", if facet == "langRange" { iri::RDF } else { iri::XSD }), bound));
        }
        if facets.is_empty() {
            return Ok(self.draft.name(&named));
        }
        self.scanner.expect("]").map(|()| self.draft.name(&iri::faceted(&named, facets)))
    }

    fn literal(&mut self, token: Token<'r>) -> Result<Option<String>> {
        let (value, datatype) = match token {
            Token::Text(text, language) => {
                let mut datatype = None;
                if self.scanner.accept(Token::Mark("^^"))? {
                    let token = self.scanner.next()?;
                    datatype = Some(self.scope.iri(
                        &self.scanner,
                        self.built_in(token).unwrap_or(token),
                        &mut self.scratch,
                    )?);
                }
                return Ok(Some(iri::literal(&unescaped(text), language, datatype.as_deref())));
            }
            Token::Word(word @ ("true" | "false")) if !self.own_words.contains(&word) => (word, "boolean"),
            Token::Word(word) if is_number(word) && word.ends_with(['f', 'F']) => (&word[..word.len() - 1], "float"),
            Token::Word(word) if is_number(word) => {
                (word, if word.contains(['.', 'e', 'E']) { "decimal" } else { "integer" })
            }
            _ => return Ok(None),
        };
        Ok(Some(iri::literal(value, None, Some(&format!("{}{datatype}", iri::XSD)))))
    }

    /// Manchester syntax has bare words for a few standard names. A file may still use one for a name of its own.
    fn built_in(&self, token: Token<'_>) -> Option<Token<'static>> {
        let Token::Word(word) = token else { return None };
        BUILT_IN.into_iter().find(|curie| &curie[4..] == word && !self.own_words.contains(&word)).map(Token::Word)
    }
}
