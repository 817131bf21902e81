//! The names, literals and expressions of functional syntax.
//!
//! Each function reads one thing, from the next token on. An expression is `None` where it holds an anonymous
//! individual.

use std::borrow::Cow;

use crate::concept::{Concept, MAX_NESTING, NameId, Node, Parts, Role};
use crate::error::Result;
use crate::load::draft::{Draft, Object, too_deep};
use crate::load::scanner::{Scanner, Scope, Token, unescaped};
use crate::load::vocabulary::Vocabulary;
use crate::terminology::{Kind, iri};

pub(super) struct Reader<'r> {
    pub scanner: Scanner<'r>,
    pub scope: &'r Scope,
    pub vocabulary: &'r Vocabulary,
    pub draft: Draft,
    scratch: String,
    /// How many expressions are open.
    depth: usize,
}

/// What follows the subject of an annotation or an assertion.
pub(super) enum Target<'t> {
    Literal { text: Cow<'t, str>, language: Option<&'t str>, is_plain_literal: bool },
    Iri(String),
    Anonymous(&'t str),
}

impl Target<'_> {
    pub fn object(&self) -> Object<'_> {
        match self {
            Self::Literal { text, is_plain_literal: true, .. } => Object::plain_literal(text),
            Self::Literal { text, language, .. } => Object::Literal(text, *language),
            Self::Iri(iri) => Object::Iri(iri),
            Self::Anonymous(label) => Object::Anonymous(label),
        }
    }
}

pub(super) fn is_name(token: Token<'_>) -> bool {
    match token {
        Token::Iri(_) => true,
        Token::Word(word) => word.bytes().any(|byte| byte == b':') && !word.starts_with("_:"),
        _ => false,
    }
}

impl<'r> Reader<'r> {
    pub fn new(scanner: Scanner<'r>, scope: &'r Scope, vocabulary: &'r Vocabulary) -> Self {
        Self { scanner, scope, vocabulary, draft: Draft::default(), scratch: String::new(), depth: 0 }
    }

    pub fn iri_of(&mut self, token: Token<'r>) -> Result<Cow<'_, str>> {
        if !is_name(token) {
            return Err(self.scanner.expected("a name"));
        }
        self.scope.iri(&self.scanner, token, &mut self.scratch)
    }

    pub fn name_of(&mut self, token: Token<'r>) -> Result<NameId> {
        if !is_name(token) {
            return Err(self.scanner.expected("a name"));
        }
        Ok(self.draft.name(&self.scope.iri(&self.scanner, token, &mut self.scratch)?))
    }

    pub fn name(&mut self, kind: Kind) -> Result<NameId> {
        let token = self.scanner.next()?;
        let name = self.name_of(token)?;
        self.draft.mark(name, kind);
        Ok(name)
    }

    /// Reads up to the closing bracket, and not that.
    pub fn list<T, L: Default + Extend<T>>(&mut self, mut item: impl FnMut(&mut Self) -> Result<T>) -> Result<L> {
        let mut items = L::default();
        while self.scanner.next_byte() != Some(b')') {
            items.extend([item(self)?]);
        }
        Ok(items)
    }

    pub fn role(&mut self) -> Result<Role> {
        let token = self.scanner.next()?;
        self.role_of(token)
    }

    pub fn role_of(&mut self, token: Token<'r>) -> Result<Role> {
        if token != Token::Word("ObjectInverseOf") {
            let name = self.name_of(token)?;
            self.draft.mark(name, Kind::OBJECT_PROPERTY);
            return Ok(Role::named(name));
        }
        self.nested(|reader| Ok(reader.role()?.inverted_if(true)))
    }

    pub fn data_role(&mut self) -> Result<Role> {
        self.name(Kind::DATA_PROPERTY).map(Role::named)
    }

    pub fn individual(&mut self) -> Result<Option<NameId>> {
        match self.scanner.next()? {
            Token::Word(word) if word.starts_with("_:") => Ok(None),
            token => self.name_of(token).map(Some),
        }
    }

    pub fn target(&mut self) -> Result<Target<'r>> {
        match self.scanner.next()? {
            Token::Text(text, language) => {
                let datatype = self.datatype_of_literal()?;
                let is_plain_literal = datatype.is_some_and(|iri| iri.strip_prefix(iri::RDF) == Some("PlainLiteral"));
                Ok(Target::Literal { text: unescaped(text), language, is_plain_literal })
            }
            Token::Word(word) if word.starts_with("_:") => Ok(Target::Anonymous(word)),
            token if is_name(token) => Ok(Target::Iri(self.iri_of(token)?.into_owned())),
            _ => Err(self.scanner.expected("a value")),
        }
    }

    fn datatype_of_literal(&mut self) -> Result<Option<Cow<'_, str>>> {
        if self.scanner.next_byte() != Some(b'^') {
            return Ok(None);
        }
        self.scanner.expect("^^")?;
        let token = self.scanner.next()?;
        self.iri_of(token).map(Some)
    }

    fn literal_text(&mut self) -> Result<String> {
        let Token::Text(text, language) = self.scanner.next()? else { return Err(self.scanner.expected("a literal")) };
        Ok(iri::literal(&unescaped(text), language, self.datatype_of_literal()?.as_deref()))
    }

    fn literal(&mut self) -> Result<NameId> {
        let text = self.literal_text()?;
        Ok(self.draft.name(&text))
    }

    /// Reads what stands between two brackets.
    fn nested<T>(&mut self, inside: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        if self.depth > MAX_NESTING {
            return Err(too_deep().at(self.scanner.text, self.scanner.start));
        }
        self.depth += 1;
        self.scanner.expect("(")?;
        let found = inside(self)?;
        self.scanner.expect(")")?;
        self.depth -= 1;
        Ok(found)
    }

    pub fn class(&mut self) -> Result<Option<Concept>> {
        match self.scanner.next()? {
            token if is_name(token) => {
                let name = self.name_of(token)?;
                Ok(Some(self.draft.concept(name)))
            }
            Token::Word(keyword) if self.scanner.next_byte() == Some(b'(') => {
                let start = self.scanner.start;
                self.nested(|reader| reader.constructed(keyword, start))
            }
            _ => Err(self.scanner.expected("a class expression")),
        }
    }

    /// One or more.
    pub fn classes(&mut self) -> Result<Option<Parts>> {
        let (mut operands, mut whole) = (Parts::new(), true);
        loop {
            match self.class()? {
                Some(operand) => operands.push(operand),
                None => whole = false,
            }
            if self.scanner.next_byte() == Some(b')') {
                return Ok(whole.then_some(operands));
            }
        }
    }

    fn constructed(&mut self, keyword: &str, start: usize) -> Result<Option<Concept>> {
        let (list, operands) = match keyword {
            "ObjectIntersectionOf" => (Node::And, self.classes()?),
            "ObjectUnionOf" => (Node::Or, self.classes()?),
            "ObjectOneOf" => {
                let members: Vec<_> = self.list(Self::individual)?;
                (Node::OneOf, members.into_iter().map(|member| member.map(Concept::name)).collect())
            }
            _ => return Ok(self.restriction(keyword, start)?.map(|node| self.draft.store.make(node))),
        };
        Ok(operands.map(|operands| self.draft.store.list(list, operands)))
    }

    fn restriction(&mut self, keyword: &str, start: usize) -> Result<Option<Node>> {
        Ok(match keyword {
            "ObjectSomeValuesFrom" => self.quantified(Node::Some)?,
            "ObjectAllValuesFrom" => self.quantified(Node::Only)?,
            "ObjectComplementOf" => self.class()?.map(Node::Not),
            "ObjectHasValue" => {
                let role = self.role()?;
                self.individual()?.map(|individual| Node::Value(role, individual))
            }
            "ObjectHasSelf" => Some(Node::HasSelf(self.role()?)),
            "ObjectMinCardinality" => self.counted(Node::Min)?,
            "ObjectMaxCardinality" => self.counted(Node::Max)?,
            "ObjectExactCardinality" => self.counted(Node::Exactly)?,
            "DataSomeValuesFrom" => Some(Node::Some(self.data_role()?, self.data_range()?)),
            "DataAllValuesFrom" => Some(Node::Only(self.data_role()?, self.data_range()?)),
            "DataHasValue" => Some(Node::Value(self.data_role()?, self.literal()?)),
            "DataMinCardinality" => Some(self.counted_data(Node::Min)?),
            "DataMaxCardinality" => Some(self.counted_data(Node::Max)?),
            "DataExactCardinality" => Some(self.counted_data(Node::Exactly)?),
            _ => return Err(self.scanner.unknown(keyword, start, "class expression")),
        })
    }

    fn quantified(&mut self, node: fn(Role, Concept) -> Node) -> Result<Option<Node>> {
        let role = self.role()?;
        Ok(self.class()?.map(|filler| node(role, filler)))
    }

    fn cardinality(&mut self) -> Result<u32> {
        let number = if let Token::Word(digits) = self.scanner.next()? { digits.parse().ok() } else { None };
        number.ok_or_else(|| self.scanner.expected("a whole number below 2^32"))
    }

    fn counted(&mut self, node: fn(u32, Role, Concept) -> Node) -> Result<Option<Node>> {
        let (count, role) = (self.cardinality()?, self.role()?);
        let filler = if self.scanner.next_byte() == Some(b')') { Some(Concept::TOP) } else { self.class()? };
        Ok(filler.map(|filler| node(count, role, filler)))
    }

    fn counted_data(&mut self, node: fn(u32, Role, Concept) -> Node) -> Result<Node> {
        let (count, role) = (self.cardinality()?, self.data_role()?);
        let filler = if self.scanner.next_byte() == Some(b')') { Concept::TOP } else { self.data_range()? };
        Ok(node(count, role, filler))
    }

    pub fn data_range(&mut self) -> Result<Concept> {
        match self.scanner.next()? {
            token if is_name(token) => {
                let name = self.name_of(token)?;
                self.draft.mark(name, Kind::DATATYPE);
                Ok(self.draft.concept(name))
            }
            Token::Word(keyword) => {
                let start = self.scanner.start;
                self.nested(|reader| reader.constructed_range(keyword, start))
            }
            _ => Err(self.scanner.expected("a data range")),
        }
    }

    fn constructed_range(&mut self, keyword: &str, start: usize) -> Result<Concept> {
        let (list, operands): (Node, Parts) = match keyword {
            "DataIntersectionOf" => (Node::And, self.list(Self::data_range)?),
            "DataUnionOf" => (Node::Or, self.list(Self::data_range)?),
            "DataOneOf" => (Node::OneOf, self.list(|reader| reader.literal().map(Concept::name))?),
            "DataComplementOf" => {
                let inner = self.data_range()?;
                return Ok(self.draft.store.make(Node::Not(inner)));
            }
            "DatatypeRestriction" => {
                let datatype = self.iri()?;
                let facets = self.list(|reader| Ok((reader.iri()?, reader.literal_text()?)))?;
                return Ok(Concept::name(self.draft.name(&iri::faceted(&datatype, facets))));
            }
            _ => return Err(self.scanner.unknown(keyword, start, "data range")),
        };
        Ok(self.draft.store.list(list, operands))
    }

    pub fn iri(&mut self) -> Result<String> {
        let token = self.scanner.next()?;
        self.iri_of(token).map(Cow::into_owned)
    }

    /// Passes all up to the bracket that closes the one last read, and not that.
    pub fn pass(&mut self) -> Result<()> {
        let mut depth = 0usize;
        while depth > 0 || self.scanner.next_byte() != Some(b')') {
            match self.scanner.next()? {
                Token::Mark("(") => depth += 1,
                Token::Mark(")") => depth -= 1,
                Token::End => return Err(self.scanner.expected("`)`")),
                _ => {}
            }
        }
        Ok(())
    }
}
