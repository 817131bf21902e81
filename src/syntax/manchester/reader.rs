//! The frames and clauses of Manchester syntax.

use super::expressions::{Parser, ends_clause};
use crate::error::Result;
use crate::syntax::lines::Lines;
use crate::syntax::lists::Item;
use crate::syntax::scanner::Token;
use crate::syntax::{Anchor, Form, Head, Remark, Sink, Sort, Span, Term};
use crate::terminology::{Characteristic, Kind};

pub(super) const FRAMES: [(&str, Kind); 6] = [
    ("Class:", Kind::CLASS),
    ("ObjectProperty:", Kind::OBJECT_PROPERTY),
    ("DataProperty:", Kind::DATA_PROPERTY),
    ("AnnotationProperty:", Kind::ANNOTATION_PROPERTY),
    ("Individual:", Kind::INDIVIDUAL),
    ("Datatype:", Kind::DATATYPE),
];

/// The statements that stand outside the frames of entities.
pub(super) const LISTS: [(&str, Head); 6] = [
    ("EquivalentClasses:", Head::EquivalentClasses),
    ("DisjointClasses:", Head::DisjointClasses),
    ("EquivalentProperties:", Head::EquivalentProperties),
    ("DisjointProperties:", Head::DisjointProperties),
    ("SameIndividual:", Head::SameIndividual),
    ("DifferentIndividuals:", Head::DifferentIndividuals),
];

/// The frame of an entity or of the ontology. The value of each item is the span of a statement.
#[derive(Default)]
pub(super) struct Frame {
    pub kind: Kind,
    pub subject: Option<Term>,
    /// The keyword and the subject.
    pub head: Span,
    pub items: Vec<Item>,
}

struct Reader<'r> {
    parser: Parser<'r>,
    lines: Lines<'r>,
    sink: &'r mut dyn Sink,
    frame: Frame,
    /// Only for a sink that wants details.
    frames: Vec<Frame>,
}

pub(in crate::syntax) fn read(text: &str, base: &str, sink: &mut dyn Sink) -> Result<()> {
    read_frames(text, base, sink).map(drop)
}

pub(super) fn read_frames(text: &str, base: &str, sink: &mut dyn Sink) -> Result<Vec<Frame>> {
    let (parser, lines) = (Parser::new(text, base), Lines::new(text));
    let mut reader = Reader { parser, lines, sink, frame: Frame::default(), frames: Vec::new() };
    loop {
        match reader.parser.scanner.next()? {
            Token::End => break,
            Token::Word(keyword) => reader.section(keyword)?,
            _ => return Err(reader.parser.scanner.expected("a frame or a clause")),
        }
    }
    reader.open(Frame::default());
    Ok(reader.frames)
}

impl Reader<'_> {
    fn open(&mut self, frame: Frame) {
        let closed = std::mem::replace(&mut self.frame, frame);
        if self.sink.wants_details() {
            self.frames.push(closed);
        }
    }

    /// Gives the sink a statement that began at `start`, and ends with the last token.
    fn emit(&mut self, form: Form, start: usize) {
        let line = self.lines.at(start);
        self.sink.statement(&form.at(Span::new(start, self.parser.scanner.at)).on_line(line));
    }

    /// Reads what a keyword starts.
    fn section(&mut self, keyword: &str) -> Result<()> {
        let key = Span::new(self.parser.scanner.start, self.parser.scanner.at);
        if let Some(&(_, kind)) = FRAMES.iter().find(|frame| frame.0 == keyword) {
            return self.entity(kind, key.start());
        }
        let form = match (keyword, LISTS.iter().find(|list| list.0 == keyword)) {
            ("Prefix:", _) => return self.parser.scope.declare(&mut self.parser.scanner, self.sink),
            ("Ontology:", _) => return self.ontology(key.start()),
            ("Import:", _) => Form::new(Head::Import, vec![self.parser.name()?]),
            ("Rule:", _) => {
                let annotations = self.parser.annotations()?;
                Form { annotations, ..Form::new(Head::Rule, self.parser.names_of_rule()?) }
            }
            (_, Some(&(_, head))) => {
                let annotations = self.parser.annotations()?;
                let operand = match head {
                    Head::EquivalentClasses | Head::DisjointClasses => Parser::class,
                    Head::EquivalentProperties | Head::DisjointProperties => Parser::property,
                    _ => Parser::individual,
                };
                Form { annotations, ..Form::new(head, self.parser.list(Token::Mark(","), operand)?) }
            }
            _ => return self.clause(keyword, key),
        };
        self.open(Frame::default());
        self.emit(form, key.start());
        Ok(())
    }

    fn ontology(&mut self, start: usize) -> Result<()> {
        let mut iris = Vec::new();
        while !ends_clause(self.parser.scanner.peek()?) {
            iris.push(self.parser.name()?);
        }
        iris.iter().filter_map(Term::iri).for_each(|iri| self.sink.remark(Remark::OntologyIri(iri)));
        if let Some(iri) = iris.first().and_then(Term::iri) {
            self.parser.scope.base = iri.into();
        }
        self.open(Frame { head: Span::new(start, self.parser.scanner.at), ..Frame::default() });
        Ok(())
    }

    /// The OWL API gives a general axiom a frame whose subject is an expression.
    fn entity(&mut self, kind: Kind, start: usize) -> Result<()> {
        let annotations = self.parser.annotations()?;
        let subject = match kind {
            Kind::CLASS => self.parser.class(),
            Kind::OBJECT_PROPERTY => self.parser.property(),
            Kind::INDIVIDUAL => self.parser.individual(),
            _ => self.parser.name(),
        }?;
        if let Some(iri) = subject.iri() {
            self.sink.remark(Remark::Anchor { iri, anchor: Anchor::Frame, line: self.lines.at(start) });
            self.emit(Form { annotations, ..Form::new(Head::Declaration(kind), vec![subject.clone()]) }, start);
        }
        let head = Span::new(start, self.parser.scanner.at);
        self.open(Frame { kind, subject: Some(subject), head, items: Vec::new() });
        Ok(())
    }

    fn clause(&mut self, keyword: &str, key: Span) -> Result<()> {
        let head = self.head_of(keyword).ok_or_else(|| self.parser.scanner.expected("a frame or a clause"))?;
        loop {
            self.parser.scanner.next_byte();
            let (start, annotations) = (self.parser.scanner.at, self.parser.annotations()?);
            let form = match self.frame.subject.clone() {
                Some(subject) => self.item(keyword, head, subject)?,
                None => self.parser.annotation()?,
            };
            self.emit(Form { annotations, ..form }, start);
            self.frame.items.push(Item { key, value: Span::new(start, self.parser.scanner.at) });
            if !self.parser.scanner.accept(Token::Mark(","))? {
                return Ok(());
            }
        }
    }

    fn head_of(&self, keyword: &str) -> Option<Head> {
        let is_property = self.frame.kind.is(Kind::PROPERTY | Kind::ANNOTATION_PROPERTY);
        Some(match (keyword, self.frame.kind) {
            ("Annotations:", _) | ("Facts:", Kind::INDIVIDUAL) => Head::Assertion,
            ("SubClassOf:", Kind::CLASS) => Head::SubClassOf,
            ("EquivalentTo:", Kind::CLASS) => Head::EquivalentClasses,
            ("DisjointWith:", Kind::CLASS) => Head::DisjointClasses,
            ("DisjointUnionOf:", Kind::CLASS) => Head::DisjointUnion,
            ("HasKey:", Kind::CLASS) => Head::HasKey,
            ("EquivalentTo:", Kind::DATATYPE) => Head::DatatypeDefinition,
            ("Types:", Kind::INDIVIDUAL) => Head::ClassAssertion,
            ("SameAs:", Kind::INDIVIDUAL) => Head::SameIndividual,
            ("DifferentFrom:", Kind::INDIVIDUAL) => Head::DifferentIndividuals,
            _ if !is_property => return None,
            ("SubPropertyOf:" | "SubPropertyChain:", _) => Head::SubPropertyOf,
            ("EquivalentTo:", _) => Head::EquivalentProperties,
            ("DisjointWith:", _) => Head::DisjointProperties,
            ("InverseOf:", _) => Head::InverseProperties,
            ("Domain:", _) => Head::Domain,
            ("Range:", _) => Head::Range,
            ("Characteristics:", _) => Head::Characteristic(Characteristic::Functional),
            _ => return None,
        })
    }

    /// One item of a clause, after its annotations.
    fn item(&mut self, keyword: &str, mut head: Head, subject: Term) -> Result<Form> {
        let parser = &mut self.parser;
        let mut sort = match self.frame.kind {
            Kind::DATA_PROPERTY | Kind::DATATYPE => Sort::Data,
            Kind::ANNOTATION_PROPERTY => Sort::Annotation,
            _ => Sort::Object,
        };
        let parts = match head {
            Head::Assertion if keyword == "Facts:" => {
                if parser.accept_operator("not")? {
                    head = Head::NegativeAssertion;
                }
                let (property, value) = (parser.property()?, parser.value()?);
                sort = if value.literal().is_some() { Sort::Data } else { Sort::Object };
                vec![property, subject, value]
            }
            Head::Assertion => {
                sort = Sort::Annotation;
                vec![parser.name()?, subject, parser.value()?]
            }
            Head::SubPropertyOf if keyword == "SubPropertyChain:" => {
                vec![Term::of(Head::Chain, parser.list(Token::Word("o"), Parser::property)?), subject]
            }
            Head::Characteristic(_) => {
                let word = if let Token::Word(word) = parser.scanner.next()? { word } else { "" };
                let known = Characteristic::named(word).ok_or_else(|| parser.scanner.expected("a characteristic"))?;
                head = Head::Characteristic(known);
                vec![subject]
            }
            Head::DisjointUnion => [vec![subject], parser.list(Token::Mark(","), Parser::class)?].concat(),
            Head::HasKey => {
                sort = Sort::Unknown;
                let mut parts = vec![subject];
                while parts.len() == 1 || !ends_clause(parser.scanner.peek()?) {
                    parts.extend(parser.list(Token::Mark(","), Parser::property)?);
                }
                parts
            }
            Head::ClassAssertion => vec![parser.class()?, subject],
            Head::SameIndividual | Head::DifferentIndividuals => vec![subject, parser.individual()?],
            Head::SubPropertyOf | Head::EquivalentProperties | Head::DisjointProperties | Head::InverseProperties => {
                vec![subject, parser.property()?]
            }
            _ => vec![subject, parser.class()?],
        };
        Ok(Form::new(head, parts).with_sort(sort))
    }
}
