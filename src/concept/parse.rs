//! Reads Manchester expressions with variables and property paths.

use super::lexer::{RESTRICTIONS, Token, is_keyword, tokens};
use super::{Concept, MAX_NESTING, NameId, Node, Parts, Path, PathNode, Role, Store};

/// What is wrong, and at which byte of the text.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct SyntaxError {
    pub offset: usize,
    pub message: String,
}

impl SyntaxError {
    pub fn new(offset: usize, message: impl Into<String>) -> Self {
        Self { offset, message: message.into() }
    }
}

/// The place in an expression where a name stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Position {
    Class,
    Property,
    Value,
}

/// Gives written names their meaning.
pub(crate) trait Resolver {
    fn constant(&mut self, text: &str, position: Position) -> Result<NameId, String>;
    fn variable(&mut self, text: &str, position: Position) -> Result<NameId, String>;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Relation {
    EquivalentTo,
    SubClassOf,
    StrictSubClassOf,
    NotEquivalentTo,
    NotSubClassOf,
}

pub(crate) fn expression(text: &str, store: &mut Store<'_>, names: &mut dyn Resolver) -> Result<Concept, SyntaxError> {
    let mut parser = Parser::new(text, store, names)?;
    let concept = parser.union()?;
    parser.end().map(|()| concept)
}

/// Two expressions with a relation between them.
pub(crate) fn statement(
    text: &str,
    store: &mut Store<'_>,
    names: &mut dyn Resolver,
) -> Result<(Concept, Relation, Concept), SyntaxError> {
    let mut parser = Parser::new(text, store, names)?;
    let left = parser.union()?;
    let relation = match parser.peek() {
        Token::Word("EquivalentTo") => Relation::EquivalentTo,
        Token::Word("SubClassOf") => Relation::SubClassOf,
        Token::Word("StrictSubClassOf") => Relation::StrictSubClassOf,
        Token::Word("NotEquivalentTo") => Relation::NotEquivalentTo,
        Token::Word("NotSubClassOf") => Relation::NotSubClassOf,
        _ => {
            let words = "`and`, `EquivalentTo`, `SubClassOf`, `StrictSubClassOf`, `NotEquivalentTo` or `NotSubClassOf`";
            return Err(parser.expected(words));
        }
    };
    parser.at += 1;
    let right = parser.union()?;
    parser.end().map(|()| (left, relation, right))
}

/// `p+` copies `p`, so nested repetition could double a path at every level.
const MAX_PATH_STEPS: usize = 10_000;

struct Parser<'t, 'p, 's> {
    tokens: Vec<(usize, Token<'t>)>,
    /// Per token, whether a restriction starts there.
    restriction_starts: Vec<bool>,
    at: usize,
    depth: usize,
    store: &'p mut Store<'s>,
    names: &'p mut dyn Resolver,
}

/// A property or path is told from a class by the keyword that follows it, maybe after many brackets.
fn restriction_starts(tokens: &[(usize, Token<'_>)]) -> Vec<bool> {
    let mut starts = vec![false; tokens.len()];
    let (mut follows, mut outside) = (false, Vec::new());
    for (index, (_, token)) in tokens.iter().enumerate().rev() {
        match token {
            Token::Word(word) if is_keyword(word) && *word != "inverse" => follows = RESTRICTIONS.contains(word),
            Token::Mark(')') => outside.push(std::mem::take(&mut follows)),
            Token::Mark('(') => follows = outside.pop().unwrap_or(false),
            _ => {}
        }
        starts[index] = follows;
    }
    starts
}

impl<'t, 'p, 's> Parser<'t, 'p, 's> {
    fn new(text: &'t str, store: &'p mut Store<'s>, names: &'p mut dyn Resolver) -> Result<Self, SyntaxError> {
        let tokens = tokens(text)?;
        Ok(Self { restriction_starts: restriction_starts(&tokens), tokens, at: 0, depth: 0, store, names })
    }

    fn peek(&self) -> &Token<'t> {
        &self.tokens[self.at].1
    }

    fn accept(&mut self, token: &Token<'_>) -> bool {
        let found = self.peek() == token;
        self.at += usize::from(found);
        found
    }

    fn error(&self, message: impl Into<String>) -> SyntaxError {
        SyntaxError::new(self.tokens[self.at].0, message)
    }

    fn expected(&self, what: &str) -> SyntaxError {
        self.error(match self.peek() {
            Token::Word(text) | Token::Variable(text) | Token::Literal(text) => {
                format!("expected {what}, found `{text}`")
            }
            Token::Quoted(text) => format!("expected {what}, found '{text}'"),
            Token::Mark(mark) => format!("expected {what}, found `{mark}`"),
            Token::End => format!("expected {what}, but the line ends"),
        })
    }

    fn expect(&mut self, mark: char) -> Result<(), SyntaxError> {
        if self.accept(&Token::Mark(mark)) { Ok(()) } else { Err(self.expected(&format!("`{mark}`"))) }
    }

    fn end(&self) -> Result<(), SyntaxError> {
        if *self.peek() == Token::End { Ok(()) } else { Err(self.expected("`and` or the end of the line")) }
    }

    fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Result<T, SyntaxError>) -> Result<T, SyntaxError> {
        // A restriction and the bracket around its filler each count once.
        if self.depth > 2 * MAX_NESTING {
            return Err(self.error(format!("the expression is nested more than {MAX_NESTING} deep")));
        }
        self.depth += 1;
        let read = read(self);
        self.depth -= 1;
        read
    }

    fn union(&mut self) -> Result<Concept, SyntaxError> {
        let mut operands = Parts::new();
        loop {
            let mut conjuncts = Parts::from_slice(&[self.nested(Self::primary)?]);
            while self.accept(&Token::Word("and")) || self.accept(&Token::Word("that")) {
                conjuncts.push(self.nested(Self::primary)?);
            }
            operands.push(self.store.and(conjuncts));
            if !self.accept(&Token::Word("or")) {
                return Ok(self.store.list(Node::Or, operands));
            }
        }
    }

    fn primary(&mut self) -> Result<Concept, SyntaxError> {
        if self.accept(&Token::Word("not")) {
            let inner = self.nested(Self::primary)?;
            return Ok(self.store.make(Node::Not(inner)));
        }
        if self.restriction_starts[self.at] {
            return self.restriction();
        }
        let simple = match *self.peek() {
            Token::Word("Thing" | "owl:Thing" | "rdfs:Literal") => Concept::TOP,
            Token::Word("Nothing" | "owl:Nothing") => Concept::BOTTOM,
            Token::Quoted(ref iri) if iri == "http://www.w3.org/2002/07/owl#Thing" => Concept::TOP,
            Token::Quoted(ref iri) if iri == "http://www.w3.org/2002/07/owl#Nothing" => Concept::BOTTOM,
            Token::Mark('(') => {
                self.at += 1;
                let inner = self.union()?;
                return self.expect(')').map(|()| inner);
            }
            Token::Mark('{') => return self.enumeration(),
            Token::Variable(_) => return self.name(Position::Class).map(Concept::variable),
            _ => return self.name(Position::Class).map(Concept::name),
        };
        self.at += 1;
        Ok(simple)
    }

    fn enumeration(&mut self) -> Result<Concept, SyntaxError> {
        let mut members = Parts::new();
        while self.accept(&Token::Mark(if members.is_empty() { '{' } else { ',' })) {
            members.push(Concept::name(self.name(Position::Value)?));
        }
        self.expect('}').map(|()| self.store.list(Node::OneOf, members))
    }

    fn name(&mut self, position: Position) -> Result<NameId, SyntaxError> {
        let resolved = match &self.tokens[self.at].1 {
            Token::Word(word) if !is_keyword(word) => self.names.constant(word, position),
            Token::Quoted(text) => self.names.constant(text, position),
            Token::Literal(text) if position == Position::Value => self.names.constant(text, position),
            Token::Variable(text) if position != Position::Value => self.names.variable(text, position),
            _ => {
                return Err(self.expected(match position {
                    Position::Class => "a class expression",
                    Position::Property => "a property",
                    Position::Value => "an individual or a literal",
                }));
            }
        };
        let name = resolved.map_err(|message| self.error(message))?;
        self.at += 1;
        Ok(name)
    }

    fn restriction(&mut self) -> Result<Concept, SyntaxError> {
        let start = self.tokens[self.at].0;
        let path = self.path()?;
        let word = match *self.peek() {
            Token::Word(word) if RESTRICTIONS.contains(&word) => word,
            _ => return Err(self.expected("`only`, `some`, `min`, `max` or `exactly`")),
        };
        self.at += 1;
        let PathNode::Step(role) = self.store.path_node(path) else {
            if word != "only" || self.store.path_roles(path).iter().any(|role| role.is_variable()) {
                return Err(SyntaxError::new(start, "a property path stands before `only` and holds no variable"));
            }
            return self.nested(Self::primary).map(|filler| self.store.along(path, filler));
        };
        let node = match word {
            "only" => Node::Only(role, self.nested(Self::primary)?),
            "some" => Node::Some(role, self.nested(Self::primary)?),
            "value" => Node::Value(role, self.name(Position::Value)?),
            "Self" => Node::HasSelf(role),
            "min" => Node::Min(self.count()?, role, self.qualifier()?),
            "max" => Node::Max(self.count()?, role, self.qualifier()?),
            _ => Node::Exactly(self.count()?, role, self.qualifier()?),
        };
        Ok(self.store.make(node))
    }

    fn count(&mut self) -> Result<u32, SyntaxError> {
        let count = if let Token::Word(word) = self.peek() { word.parse().ok() } else { None };
        let count = count.ok_or_else(|| self.expected("a whole number below 2^32"))?;
        self.at += 1;
        Ok(count)
    }

    fn qualifier(&mut self) -> Result<Concept, SyntaxError> {
        match self.peek() {
            Token::Word(word) if is_keyword(word) && !matches!(*word, "not" | "inverse") => Ok(Concept::TOP),
            Token::End | Token::Mark(')') => Ok(Concept::TOP),
            _ => self.nested(Self::primary),
        }
    }

    fn path(&mut self) -> Result<Path, SyntaxError> {
        let mut options = Vec::new();
        loop {
            let mut steps = vec![self.step()?];
            while self.accept(&Token::Mark('/')) {
                steps.push(self.step()?);
            }
            options.push(self.store.sequence(&steps));
            if !self.accept(&Token::Mark('|')) {
                return Ok(self.store.choice(&options));
            }
        }
    }

    fn step(&mut self) -> Result<Path, SyntaxError> {
        let mut path = if self.accept(&Token::Word("owl:bottomObjectProperty")) {
            self.store.path(PathNode::Never)
        } else if self.accept(&Token::Mark('(')) {
            let empty = *self.peek() == Token::Mark(')');
            let inner = if empty { self.store.path(PathNode::Identity) } else { self.nested(Self::path)? };
            self.expect(')').map(|()| inner)?
        } else {
            let role = self.role()?;
            self.store.path(PathNode::Step(role))
        };
        for repeats in 0.. {
            let Token::Mark(mark @ ('*' | '+' | '?')) = *self.peek() else { break };
            if repeats > 8 || self.store.steps(path).len() > MAX_PATH_STEPS {
                return Err(self.error("the property path is repeated too often"));
            }
            self.at += 1;
            let (star, identity) = (self.store.star(path), self.store.path(PathNode::Identity));
            path = match mark {
                '*' => star,
                '+' => self.store.sequence(&[path, star]),
                _ => self.store.choice(&[identity, path]),
            };
        }
        Ok(path)
    }

    fn role(&mut self) -> Result<Role, SyntaxError> {
        let inverse = self.accept(&Token::Word("inverse"));
        let bracketed = inverse && self.accept(&Token::Mark('('));
        let make = if matches!(self.peek(), Token::Variable(_)) { Role::variable } else { Role::named };
        let role = make(self.name(Position::Property)?);
        if bracketed {
            self.expect(')')?;
        }
        Ok(role.inverted_if(inverse))
    }
}
