//! Functional syntax, cut between axioms and read in parallel.

use rayon::prelude::*;

use crate::concept::{MAX_NESTING, with_stack};
use crate::error::Result;
use crate::syntax::grammar::{self, Slot};
use crate::syntax::lines::Lines;
use crate::syntax::scanner::{Scanner, Scope, Token};
use crate::syntax::{Form, Head, Remark, Sink, Sort, Span, Term, pieces, too_deep};

/// What was read, and what an edit needs to know of the text.
pub(in crate::syntax) struct Parsed<S> {
    pub sinks: Vec<S>,
    pub scope: Scope,
    /// The offset of the ontology's closing bracket.
    pub end: usize,
}

pub(in crate::syntax) fn read<S: Sink>(
    text: &str,
    base: &str,
    count: usize,
    new_sink: &(impl Fn() -> S + Sync),
) -> Result<Parsed<S>> {
    let (mut scanner, mut scope, mut first) = (Scanner::new(text, 0), Scope::new(base), new_sink());
    header(&mut scanner, &mut scope, &mut first)?;
    let cuts = pieces::cuts(text, scanner.at, count, |line| line.starts_with(|first: char| first.is_ascii_uppercase()));
    let read = |start: usize, limit: usize, mut sink: S| {
        with_stack(|| Reader::new(text, start, &scope).statements_before(limit, &mut sink)).map(|end| (sink, end))
    };
    // A cut is a guess, and may lie inside a string or an axiom. The piece before it tells, and it is then read again.
    let (first, guessed): (_, Vec<Result<(S, usize)>>) = rayon::join(
        || read(cuts[0], cuts[1], first),
        || cuts[1..].par_windows(2).map(|cut| read(cut[0], cut[1], new_sink())).collect(),
    );
    let mut sinks = Vec::new();
    for (cut, guess) in cuts.windows(2).zip([first].into_iter().chain(guessed)) {
        let (sink, end) = if cut[0] == scanner.at { guess } else { read(scanner.at, cut[1], new_sink()) }?;
        scanner.at = end;
        sinks.push(sink);
    }
    if scanner.next()? == Token::End {
        return Err(scanner.error("a closing bracket is missing; the file may be cut off"));
    }
    let end = scanner.start;
    if scanner.next()? != Token::End {
        return Err(scanner.expected("nothing after the ontology's closing bracket"));
    }
    Ok(Parsed { sinks, scope, end })
}

/// One axiom with full IRIs.
pub(crate) fn axiom(text: &str) -> Result<Form> {
    let scope = Scope::new("");
    Reader::new(text, 0, &scope).statement()
}

/// The prefixes, and the ontology's opening with its IRIs.
fn header(scanner: &mut Scanner<'_>, scope: &mut Scope, sink: &mut dyn Sink) -> Result<()> {
    while scanner.accept(Token::Word("Prefix"))? {
        scanner.expect("(")?;
        scope.declare(scanner, sink)?;
        scanner.expect(")")?;
    }
    if scanner.next()? != Token::Word("Ontology") {
        return Err(scanner.expected("`Ontology(`"));
    }
    scanner.expect("(")?;
    let mut iris = Vec::new();
    while is_name(scanner.peek()?) {
        let token = scanner.next()?;
        iris.push(scope.iri(scanner, token)?);
    }
    iris.iter().for_each(|iri| sink.remark(Remark::OntologyIri(iri)));
    if let Some(iri) = iris.first() {
        scope.base.clone_from(iri);
    }
    Ok(())
}

fn is_name(token: Token<'_>) -> bool {
    match token {
        Token::Iri(_) => true,
        Token::Word(word) => word.bytes().any(|byte| byte == b':') && !word.starts_with("_:"),
        _ => false,
    }
}

pub(super) struct Reader<'r> {
    pub scanner: Scanner<'r>,
    scope: &'r Scope,
    /// How many brackets are open.
    depth: usize,
}

impl<'r> Reader<'r> {
    pub fn new(text: &'r str, at: usize, scope: &'r Scope) -> Self {
        Self { scanner: Scanner::new(text, at), scope, depth: 0 }
    }

    /// Reads each statement that starts before the limit. Gives the start of the next, or of the closing bracket.
    fn statements_before(&mut self, limit: usize, sink: &mut dyn Sink) -> Result<usize> {
        let mut lines = Lines::new(self.scanner.text);
        while self.scanner.next_byte().is_some_and(|byte| byte != b')') && self.scanner.at < limit {
            let line = lines.at(self.scanner.at);
            sink.statement(&self.statement()?.on_line(line));
        }
        Ok(self.scanner.at)
    }

    pub fn statement(&mut self) -> Result<Form> {
        match self.scanner.next()? {
            Token::Word(keyword) => self.form(keyword, Slot::Statement),
            _ => Err(self.scanner.expected("an axiom")),
        }
    }

    pub fn term(&mut self, slot: Slot) -> Result<Term> {
        let (token, start) = (self.scanner.next()?, self.scanner.start);
        let term = match token {
            _ if is_name(token) => Some(Term::name(self.scope.iri(&self.scanner, token)?)),
            Token::Text(text, language) => {
                Some(Term::Literal(self.scope.literal(&mut self.scanner, text, language)?))
            }
            Token::Word(word) if word.starts_with("_:") => Some(Term::anonymous(&word[2..])),
            Token::Word(word) if self.scanner.clone().next_byte() == Some(b'(') => {
                return self.form(word, slot).map(Term::Form);
            }
            Token::Word(word) => word.parse().ok().map(|number| Term::Number(number, Span::default())),
            _ => None,
        };
        let term = term.filter(|term| slot.takes(term)).ok_or_else(|| self.scanner.expected(slot.description()))?;
        Ok(term.at(Span::new(start, self.scanner.at)))
    }

    /// Reads from the bracket after the keyword on.
    fn form(&mut self, keyword: &str, slot: Slot) -> Result<Form> {
        let start = self.scanner.start;
        if self.depth > MAX_NESTING + 1 {
            return Err(too_deep().at(self.scanner.text, start));
        }
        self.scanner.expect("(")?;
        // The atoms of rules have keywords of their own.
        let meaning = grammar::meaning(keyword).or((slot == Slot::Any).then_some((Head::Other, Sort::Unknown)));
        let Some((head, sort)) = meaning.filter(|&(head, sort)| slot.takes_form(head, sort)) else {
            let what = slot.description().split_once(' ').map_or("", |(_, noun)| noun);
            return Err(self.scanner.unknown(keyword, start, what));
        };
        let mut form = Form::new(head, Vec::with_capacity(3)).with_sort(sort);
        self.depth += 1;
        while head >= Head::Import
            && self.scanner.next_byte() == Some(b'A')
            && self.scanner.accept(Token::Word("Annotation"))?
        {
            form.annotations.push(self.form("Annotation", Slot::Statement)?);
        }
        match head {
            Head::Declaration(_) => self.entity(&mut form)?,
            Head::HasKey => self.key(&mut form)?,
            _ => self.parts(&mut form)?,
        }
        self.depth -= 1;
        self.scanner.expect(")")?;
        Ok(form.at(Span::new(start, self.scanner.at)))
    }

    fn parts(&mut self, form: &mut Form) -> Result<()> {
        while let Some((slot, may_end)) = grammar::slot(form.head, form.sort, form.parts.len()) {
            if may_end && self.scanner.next_byte() == Some(b')') {
                break;
            }
            form.parts.push(self.term(slot)?);
        }
        Ok(())
    }

    fn entity(&mut self, form: &mut Form) -> Result<()> {
        let kind = if let Token::Word(word) = self.scanner.next()? { grammar::entity_kind(word) } else { None };
        form.head = Head::Declaration(kind.ok_or_else(|| self.scanner.expected("the kind of an entity"))?);
        self.scanner.expect("(")?;
        self.parts(form)?;
        self.scanner.expect(")")
    }

    /// The object properties and the data properties each stand in brackets.
    fn key(&mut self, form: &mut Form) -> Result<()> {
        form.parts.push(self.term(Slot::Class)?);
        while self.scanner.accept(Token::Mark("("))? {
            self.parts(form)?;
            self.scanner.expect(")")?;
        }
        self.parts(form)
    }
}
