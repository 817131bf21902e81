//! The names, literals, annotations and expressions of Manchester syntax.
//!
//! A data range is read as a class is, since only declarations tell the two apart, and any file may hold those.

use std::sync::LazyLock;

use regex::Regex;

use crate::concept::{MAX_NESTING, sorted};
use crate::error::Result;
use crate::syntax::pattern::pattern;
use crate::syntax::scanner::{Scanner, Scope, Token, unescaped};
use crate::syntax::{Form, Head, Literal, Sort, Span, Term, too_deep};
use crate::terminology::iri;

const BUILT_IN: [&str; 6] = ["xsd:integer", "xsd:decimal", "xsd:float", "xsd:string", "owl:Thing", "owl:Nothing"];
pub(super) const CONNECTIVES: [&str; 3] = ["and", "or", "that"];
pub(super) const RESTRICTIONS: [(&str, Head); 7] = [
    ("some", Head::Some),
    ("only", Head::Only),
    ("value", Head::Value),
    ("min", Head::Min),
    ("max", Head::Max),
    ("exactly", Head::Exactly),
    ("Self", Head::HasSelf),
];
pub(super) const COMPARISONS: [(&str, &str); 4] =
    [(">=", "minInclusive"), (">", "minExclusive"), ("<=", "maxInclusive"), ("<", "maxExclusive")];

pub(super) struct Parser<'p> {
    pub scanner: Scanner<'p>,
    pub scope: Scope,
    /// The words that have a meaning where a name may stand, and to which this file gives a frame.
    own_words: Vec<&'p str>,
    /// How many restrictions, and how many brackets, are open.
    depth: usize,
    brackets: usize,
}

pub(super) fn ends_clause(token: Token<'_>) -> bool {
    token == Token::End
        || matches!(token, Token::Word(word) if word.len() > 2 && word.ends_with(':') && word.starts_with(char::is_uppercase))
}

pub(super) fn is_number(word: &str) -> bool {
    word.starts_with(|first: char| first.is_ascii_digit() || "+-.".contains(first))
        && word.trim_end_matches(['f', 'F']).parse::<f64>().is_ok()
}

fn restriction_of(token: Token<'_>) -> Option<Head> {
    RESTRICTIONS.iter().find(|known| token == Token::Word(known.0)).map(|known| known.1)
}

/// Whether an operand can start with the token, where one may also be missing.
fn starts_operand(token: Token<'_>) -> bool {
    match token {
        _ if ends_clause(token) => false,
        Token::Mark(mark) => matches!(mark, "(" | "{"),
        Token::Word(word) => !CONNECTIVES.contains(&word),
        _ => true,
    }
}

impl<'p> Parser<'p> {
    pub fn new(text: &'p str, base: &str) -> Self {
        static OWN: LazyLock<Regex> = LazyLock::new(|| {
            let words = "integer|decimal|float|string|Thing|Nothing|not|inverse|Self|true|false";
            pattern(&format!(r"(?-u)(?:Class|Property|Individual):\s+({words})(?:\s|$)"))
        });
        let own_words = sorted(OWN.captures_iter(text).filter_map(|found| Some(found.get(1)?.as_str())));
        Self { scanner: Scanner::new(text, 0), scope: Scope::new(base), own_words, depth: 0, brackets: 0 }
    }

    /// One or more items, with a separator between them.
    pub fn list(&mut self, separator: Token<'_>, item: fn(&mut Self) -> Result<Term>) -> Result<Vec<Term>> {
        let mut items = vec![item(self)?];
        while self.scanner.accept(separator)? {
            items.push(item(self)?);
        }
        Ok(items)
    }

    fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        if self.depth > MAX_NESTING {
            return Err(too_deep().at(self.scanner.text, self.scanner.start));
        }
        self.depth += 1;
        let found = read(self);
        self.depth -= 1;
        found
    }

    fn bracketed(&mut self, read: fn(&mut Self) -> Result<Term>) -> Result<Term> {
        if self.brackets > 2 * MAX_NESTING {
            return Err(too_deep().at(self.scanner.text, self.scanner.start));
        }
        self.brackets += 1;
        let inner = read(self)?;
        self.brackets -= 1;
        self.scanner.expect(")").map(|()| inner)
    }

    /// Passes `not` or `inverse`. The OWL API writes a name as it is even where it is spelt like one of them.
    pub fn accept_operator(&mut self, word: &str) -> Result<bool> {
        let mut ahead = self.scanner.clone();
        let is_operator = ahead.next()? == Token::Word(word)
            && (!self.own_words.contains(&word)
                || ahead.peek().map(|next| starts_operand(next) && restriction_of(next).is_none())?);
        if is_operator {
            self.scanner = ahead;
        }
        Ok(is_operator)
    }

    /// Manchester syntax has bare words for a few standard names. A file may still use one for a name of its own.
    fn iri_of(&self, token: Token<'_>) -> Result<String> {
        if ends_clause(token) {
            return Err(self.scanner.expected("a name"));
        }
        let is_it = |curie: &&str| token == Token::Word(&curie[4..]) && !self.own_words.contains(&&curie[4..]);
        self.scope.iri(&self.scanner, BUILT_IN.into_iter().find(is_it).map_or(token, Token::Word))
    }

    pub fn name(&mut self) -> Result<Term> {
        let token = self.scanner.next()?;
        Ok(Term::name(self.iri_of(token)?).at(self.scanner.span()))
    }

    pub fn individual(&mut self) -> Result<Term> {
        match self.scanner.peek()? {
            Token::Word(word) if word.starts_with("_:") => {
                self.scanner.next().map(|_| Term::anonymous(&word[2..]).at(self.scanner.span()))
            }
            _ => self.name(),
        }
    }

    /// An individual or a literal.
    pub fn value(&mut self) -> Result<Term> {
        self.literal()?.map_or_else(|| self.individual(), Ok)
    }

    fn literal(&mut self) -> Result<Option<Term>> {
        let before = self.scanner.clone();
        let (token, start) = (self.scanner.next()?, self.scanner.start);
        let literal = match token {
            Token::Text(text, language) => {
                let datatype = if self.scanner.accept(Token::Mark("^^"))? { Some(self.name()?) } else { None };
                Literal::new(unescaped(text), language, datatype.as_ref().and_then(Term::iri))
            }
            Token::Word(word @ ("true" | "false")) if !self.own_words.contains(&word) => {
                Literal::typed(word, "boolean")
            }
            Token::Word(word) if is_number(word) => match word.strip_suffix(['f', 'F']) {
                Some(digits) => Literal::typed(digits, "float"),
                None => Literal::typed(word, if word.contains(['.', 'e', 'E']) { "decimal" } else { "integer" }),
            },
            _ => {
                self.scanner = before;
                return Ok(None);
            }
        };
        Ok(Some(Term::Literal(literal).at(Span::new(start, self.scanner.at))))
    }

    /// The annotations that may stand before an item.
    pub fn annotations(&mut self) -> Result<Vec<Form>> {
        let mut all = Vec::new();
        while self.scanner.accept(Token::Word("Annotations:"))? {
            loop {
                let annotations = self.nested(Self::annotations)?;
                all.push(Form { annotations, ..self.annotation()? });
                if !self.scanner.accept(Token::Mark(","))? {
                    break;
                }
            }
        }
        Ok(all)
    }

    pub fn annotation(&mut self) -> Result<Form> {
        Ok(Form::new(Head::Annotation, vec![self.name()?, self.value()?]).with_sort(Sort::Annotation))
    }

    pub fn property(&mut self) -> Result<Term> {
        if !self.accept_operator("inverse")? {
            return self.name();
        }
        let is_bracketed = self.scanner.accept(Token::Mark("("))?;
        let inner =
            self.nested(|parser| if is_bracketed { parser.bracketed(Self::property) } else { parser.name() })?;
        Ok(Term::of(Head::Inverse, vec![inner]))
    }

    pub fn class(&mut self) -> Result<Term> {
        let operands = self.list(Token::Word("or"), |parser| {
            let mut operands = vec![parser.primary()?];
            while parser.scanner.accept(Token::Word("and"))? || parser.scanner.accept(Token::Word("that"))? {
                operands.push(parser.primary()?);
            }
            Ok(joined(Head::And, operands))
        })?;
        Ok(joined(Head::Or, operands))
    }

    fn primary(&mut self) -> Result<Term> {
        if self.accept_operator("not")? {
            return Ok(Term::of(Head::Not, vec![self.nested(Self::primary)?]));
        }
        if self.scanner.accept(Token::Mark("{"))? {
            let members = self.list(Token::Mark(","), Self::value)?;
            return self.scanner.expect("}").map(|()| Term::of(Head::OneOf, members));
        }
        let first = if self.scanner.accept(Token::Mark("("))? { self.bracketed(Self::class) } else { self.property() }?;
        let is_property = first.iri().is_some() || first.parts_of(Head::Inverse).is_some();
        match self.scanner.peek()? {
            Token::Mark("[") if first.iri().is_some() => self.faceted(first),
            next => match restriction_of(next).filter(|_| is_property) {
                Some(head) => self.nested(|parser| parser.restriction(head, first)),
                None => Ok(first),
            },
        }
    }

    fn restriction(&mut self, head: Head, property: Term) -> Result<Term> {
        self.scanner.next()?;
        let parts = match head {
            Head::Some if !self.own_words.contains(&"Self") && self.scanner.accept(Token::Word("Self"))? => {
                return Ok(Term::of(Head::HasSelf, vec![property]));
            }
            Head::Some | Head::Only => vec![property, self.primary()?],
            Head::Value => vec![property, self.value()?],
            Head::HasSelf => vec![property],
            _ => {
                let number = if let Token::Word(digits) = self.scanner.next()? { digits.parse().ok() } else { None };
                let number = number.ok_or_else(|| self.scanner.expected("a whole number below 2^32"))?;
                let mut parts = vec![Term::Number(number, self.scanner.span()), property];
                if starts_operand(self.scanner.peek()?) {
                    parts.push(self.primary()?);
                }
                parts
            }
        };
        Ok(Term::of(head, parts))
    }

    fn faceted(&mut self, datatype: Term) -> Result<Term> {
        let mut parts = vec![datatype];
        while self.scanner.accept(Token::Mark(if parts.len() == 1 { "[" } else { "," }))? {
            let facet = match self.scanner.next()? {
                Token::Word(word) => Some(word),
                token => COMPARISONS.iter().find(|known| token == Token::Mark(known.0)).map(|known| known.1),
            };
            let facet = facet.ok_or_else(|| self.scanner.expected("a facet"))?;
            parts.push(Term::name(format!("{}{facet}", if facet == "langRange" { iri::RDF } else { iri::XSD })));
            match self.literal()? {
                Some(bound) => parts.push(bound),
                None => return self.scanner.next().and_then(|_| Err(self.scanner.expected("a literal"))),
            }
        }
        self.scanner.expect("]").map(|()| Term::Form(Form::new(Head::Faceted, parts).with_sort(Sort::Data)))
    }

    /// Passes a rule, and gives what looks like a name or a value in it.
    pub fn names_of_rule(&mut self) -> Result<Vec<Term>> {
        let mut names = Vec::new();
        while !ends_clause(self.scanner.peek()?) {
            match self.scanner.peek()? {
                Token::Mark(_) => _ = self.scanner.next()?,
                Token::Word(word) if word.starts_with(['?', '-']) => _ = self.scanner.next()?,
                _ => names.push(self.value()?),
            }
        }
        if names.is_empty() {
            return self.scanner.next().and_then(|_| Err(self.scanner.expected("the rest of the rule")));
        }
        Ok(names)
    }
}

fn joined(head: Head, mut operands: Vec<Term>) -> Term {
    if operands.len() == 1 { operands.remove(0) } else { Term::of(head, operands) }
}
