//! OWL functional syntax, cut between axioms and read in parallel.

use horned_owl::io::{ParserConfiguration, ofn};
use horned_owl::model::{Build, RcStr};
use horned_owl::ontology::set::SetOntology;
use rayon::prelude::*;

use super::draft::{Draft, too_deep, unused};
use super::horned::{Converter, guarded};
use super::scanner::{Batch, Scanner, Scope, Token, closing_quote, unescaped};
use super::vocabulary::Vocabulary;
use crate::concept::{MAX_NESTING, NameId, with_stack};
use crate::error::Result;
use crate::terminology::Kind;

const PIECE_BYTES: usize = 4 << 20;

pub(super) fn read(text: &str, base: &str, vocabulary: &Vocabulary) -> Result<Vec<Draft>> {
    let (mut scanner, mut scope, mut header) = (Scanner::new(text, 0), Scope::new(base), Draft::default());
    while scanner.accept(Token::Word("Prefix"))? {
        scanner.expect("(")?;
        scope.declare(&mut scanner, &mut header)?;
        scanner.expect(")")?;
    }
    if scanner.next()? != Token::Word("Ontology") {
        return Err(scanner.expected("`Ontology(`"));
    }
    scanner.expect("(")?;
    while matches!(scanner.peek()?, Token::Iri(_)) || matches!(scanner.peek()?, Token::Word(word) if word.contains(':'))
    {
        let token = scanner.next()?;
        header.ontology_iris.push(scope.iri(&scanner, token, &mut String::new())?.into());
    }
    scope.base = header.ontology_iris.first().map_or(base, String::as_str).into();
    let cuts = cuts(&mut scanner)?;
    let piece = |cut: &[usize]| {
        let (scanner, scope) = (Scanner::new(&text[..cut[1]], cut[0]), &scope);
        with_stack(|| {
            Reader {
                scanner,
                scope,
                vocabulary,
                draft: Draft::default(),
                batch: Batch::default(),
                scratch: String::new(),
            }
            .run()
        })
    };
    [Ok(header)].into_iter().chain(cuts.par_windows(2).map(piece).collect::<Vec<_>>()).collect()
}

/// The offsets at which the axioms can be cut into pieces, from the first axiom to the closing bracket.
fn cuts(scanner: &mut Scanner<'_>) -> Result<Vec<usize>> {
    let bytes = scanner.text.as_bytes();
    let (mut cuts, mut last, mut at, mut depth) = (vec![scanner.at], scanner.at, scanner.at, 0);
    let skip_to = |end: u8, at: usize| memchr::memchr(end, &bytes[at..]).map_or(bytes.len(), |length| at + length);
    while let Some(&byte) = bytes.get(at) {
        match byte {
            b'"' => at = closing_quote(bytes, at).unwrap_or(bytes.len()),
            b'<' => at = skip_to(b'>', at),
            b'#' if bytes[at - 1].is_ascii_whitespace() || b"()>\"".contains(&bytes[at - 1]) => at = skip_to(b'\n', at),
            b'\\' => at += 1,
            b'(' if depth > MAX_NESTING + 1 => return Err(too_deep().at(scanner.text, at)),
            b'(' => depth += 1,
            b')' if depth == 0 => {
                cuts.push(at);
                scanner.at = at + 1;
                return if scanner.next()? == Token::End {
                    Ok(cuts)
                } else {
                    Err(scanner.expected("nothing after the ontology's closing bracket"))
                };
            }
            b')' => {
                depth -= 1;
                if depth == 0 && at - last > PIECE_BYTES {
                    last = at + 1;
                    cuts.push(last);
                }
            }
            _ => {}
        }
        at += 1;
    }
    scanner.start = bytes.len();
    Err(scanner.error("a closing bracket is missing; the file may be cut off"))
}

struct Reader<'r> {
    scanner: Scanner<'r>,
    scope: &'r Scope,
    vocabulary: &'r Vocabulary,
    draft: Draft,
    batch: Batch,
    scratch: String,
}

fn is_name(token: Token<'_>) -> bool {
    matches!(token, Token::Iri(_))
        || matches!(token, Token::Word(word) if word.contains(':') && !word.starts_with("_:"))
}

impl<'r> Reader<'r> {
    fn run(mut self) -> Result<Draft> {
        loop {
            let keyword = match self.scanner.next()? {
                Token::End => return self.flush().map(|()| self.draft),
                Token::Word(keyword) => keyword,
                _ => return Err(self.scanner.expected("an axiom")),
            };
            let origin = self.scanner.start;
            self.scanner.expect("(")?;
            let mut first = self.scanner.next()?;
            while first == Token::Word("Annotation") {
                self.scanner.expect("(")?;
                let inside = self.scanner.next()?;
                self.close(inside)?;
                first = self.scanner.next()?;
            }
            self.axiom(keyword, first, origin)?;
        }
    }

    /// Takes an axiom from its first token after any annotations.
    fn axiom(&mut self, keyword: &str, first: Token<'r>, origin: usize) -> Result<()> {
        match keyword {
            "Declaration" => self.declaration(first),
            "AnnotationAssertion" => self.annotation(first),
            "Annotation" => self.close(first),
            "Import" => {
                self.draft.imports.push(self.scope.iri(&self.scanner, first, &mut self.scratch)?.into());
                self.scanner.expect(")")
            }
            "DLSafeRule" | "DescriptionGraphRule" | "HasKey" => {
                self.draft.skip(unused::KEYS_AND_RULES);
                self.close(first)
            }
            "SubClassOf" if is_name(first) && is_name(self.scanner.peek()?) => {
                let lower = self.name(first)?;
                let second = self.scanner.next()?;
                let upper = self.name(second)?;
                self.draft.subclass(self.draft.concept(lower), self.draft.concept(upper));
                self.scanner.expect(")")
            }
            _ => self.hand_over(keyword, first, origin),
        }
    }

    fn name(&mut self, token: Token<'r>) -> Result<NameId> {
        Ok(self.draft.name(&self.scope.iri(&self.scanner, token, &mut self.scratch)?))
    }

    /// Skips from this token to the bracket that closes the one before it.
    fn close(&mut self, mut token: Token<'r>) -> Result<()> {
        let mut depth = 0;
        loop {
            match token {
                Token::Mark("(") => depth += 1,
                Token::Mark(")") if depth == 0 => return Ok(()),
                Token::Mark(")") => depth -= 1,
                Token::End => return Err(self.scanner.expected("`)`")),
                _ => {}
            }
            token = self.scanner.next()?;
        }
    }

    fn declaration(&mut self, entity: Token<'r>) -> Result<()> {
        let kind = match entity {
            Token::Word("Class") => Kind::CLASS,
            Token::Word("ObjectProperty") => Kind::OBJECT_PROPERTY,
            Token::Word("DataProperty") => Kind::DATA_PROPERTY,
            Token::Word("Datatype") => Kind::DATATYPE,
            Token::Word("NamedIndividual" | "AnnotationProperty") => Kind::default(),
            _ => return Err(self.scanner.expected("the kind of an entity")),
        };
        self.scanner.expect("(")?;
        let token = self.scanner.next()?;
        let name = self.name(token)?;
        self.draft.mark(name, kind);
        self.scanner.expect(")").and_then(|()| self.scanner.expect(")"))
    }

    fn annotation(&mut self, property: Token<'r>) -> Result<()> {
        let meaning = self.vocabulary.meaning(&self.scope.iri(&self.scanner, property, &mut self.scratch)?);
        let subject = self.scanner.next()?;
        let Some(meaning) = meaning.filter(|_| is_name(subject)) else { return self.close(subject) };
        let subject = self.name(subject)?;
        let value = self.scanner.next()?;
        match value {
            Token::Text(text, language) => {
                self.draft.annotate(self.vocabulary, subject, meaning, &unescaped(text), language)
            }
            _ if is_name(value) => {
                let target = self.scope.iri(&self.scanner, value, &mut self.scratch)?;
                self.draft.annotate(self.vocabulary, subject, meaning, &target, None);
            }
            Token::Word(_) => {}
            _ => return Err(self.scanner.expected("the value of the annotation")),
        }
        if self.scanner.accept(Token::Mark("^^"))? {
            self.scanner.next()?;
        }
        self.scanner.expect(")")
    }

    fn hand_over(&mut self, keyword: &str, mut token: Token<'r>, origin: usize) -> Result<()> {
        self.batch.begin_statement(origin);
        self.batch.text.extend([keyword, "("]);
        let mut depth = 1;
        loop {
            match token {
                Token::End => return Err(self.scanner.expected("`)`")),
                _ if is_name(token) => {
                    let name = self.name(token)?;
                    self.batch.name(&self.draft, name);
                }
                _ => self.batch.token(token),
            }
            depth += i32::from(token == Token::Mark("(")) - i32::from(token == Token::Mark(")"));
            if depth == 0 {
                return if self.batch.is_full() { self.flush() } else { Ok(()) };
            }
            token = self.scanner.next()?;
        }
    }

    fn flush(&mut self) -> Result<()> {
        let read = |text: &str| {
            guarded(|| ofn::reader::read(&mut text.as_bytes(), ParserConfiguration::new(&Build::new_rc())))
        };
        let (ontology, _): (SetOntology<RcStr>, _) =
            self.batch.parse(self.scanner.text, ["Prefix(N:=<", ">) Ontology(", ")"], read)?;
        let mut converter = Converter { draft: &mut self.draft, vocabulary: self.vocabulary, numbered: true };
        ontology.into_iter().for_each(|axiom| converter.add(&axiom.component));
        Ok(())
    }
}
