//! A statement as a tree, which is what every reader gives and every printer takes.
//!
//! The trees follow the structure of OWL 2. They differ in one way: what OWL says once for object properties and once
//! for data properties has one [`Head`] here, because RDF and Manchester syntax do not tell the two apart.

use std::ops::Range;

use crate::terminology::{Characteristic, Kind, iri};

/// Where something stands in its file. It is empty for what no file has, and is no part of what a statement says.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Span {
    start: u32,
    end: u32,
}

impl Span {
    /// No file is longer than 4 GB.
    pub fn new(start: usize, end: usize) -> Self {
        Self { start: start as u32, end: end as u32 }
    }

    /// The place of `part`, which is a slice of `text`.
    pub fn of(part: &str, text: &str) -> Self {
        let start = part.as_ptr().addr() - text.as_ptr().addr();
        Self::new(start, start + part.len())
    }

    pub fn start(self) -> usize {
        self.start as usize
    }

    pub fn end(self) -> usize {
        self.end as usize
    }

    pub fn range(self) -> Range<usize> {
        self.start()..self.end()
    }

    pub fn is_empty(self) -> bool {
        self.start == self.end
    }

    pub fn contains(self, other: Self) -> bool {
        self.start <= other.start && other.end <= self.end
    }
}

/// What a form is. Expressions and axioms are each in the order in which the OWL API writes them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Head {
    And,
    Or,
    Not,
    OneOf,
    Some,
    Only,
    Value,
    /// A number, a property, and perhaps a filler. So are the next two.
    Min,
    Exactly,
    Max,
    HasSelf,
    Inverse,
    Chain,
    /// A datatype, and then each facet followed by its value.
    Faceted,
    Import,
    /// A property and a value. As a statement, it annotates the ontology.
    Annotation,
    Declaration(Kind),
    /// A property, a subject and a value: an annotation of the subject, or a fact about it.
    Assertion,
    EquivalentClasses,
    SubClassOf,
    DisjointClasses,
    DisjointUnion,
    /// A class and an individual.
    ClassAssertion,
    SameIndividual,
    DifferentIndividuals,
    NegativeAssertion,
    EquivalentProperties,
    SubPropertyOf,
    InverseProperties,
    DisjointProperties,
    Characteristic(Characteristic),
    Domain,
    Range,
    /// A class, and then its properties.
    HasKey,
    DatatypeDefinition,
    Rule,
    /// What OBO says of a relation and OWL cannot: the relation, and then the others.
    BeyondOwl,
    /// A part of a rule, or a statement that could not be read, with its subject first. It only holds names.
    Other,
}

/// What kind of property a form is about, or for a list of operands whether they are classes or data ranges.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Sort {
    /// The syntax does not tell, or the head needs none.
    #[default]
    Unknown,
    Object,
    Data,
    Annotation,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Name {
    pub text: String,
    pub span: Span,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Literal {
    pub text: String,
    pub language: Option<Box<str>>,
    /// Only where the file gives one.
    pub datatype: Option<Box<str>>,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub(crate) enum Term {
    Iri(Name),
    /// By the label that it has in its file.
    Anonymous(Name),
    Literal(Literal),
    Number(u32, Span),
    Form(Form),
}

/// An axiom, an annotation or an expression.
#[derive(Clone, Debug)]
pub(crate) struct Form {
    pub head: Head,
    pub sort: Sort,
    /// Only for a reader's [sink](super::Sink) that wants details.
    pub annotations: Vec<Form>,
    pub parts: Vec<Term>,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub(crate) struct Statement {
    pub form: Form,
    /// Counted from 1, or 0 where the reader does not know.
    pub line: u32,
    /// The number of its named graph in its file, or 0.
    pub graph: u32,
}

impl Literal {
    /// An `rdf:PlainLiteral` has its language after the last `@`.
    pub fn new(text: impl Into<String>, language: Option<&str>, datatype: Option<&str>) -> Self {
        let (mut text, mut language) = (text.into(), language.map(Box::<str>::from));
        let is_tag = |tag: &str| tag.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'-');
        if language.is_none()
            && datatype.is_some_and(is_plain_literal)
            && let Some(at) = text.rfind('@').filter(|&at| is_tag(&text[at + 1..]))
        {
            language = Some(text[at + 1..].into());
            text.truncate(at);
        }
        let language = language.filter(|tag| !tag.is_empty());
        Self { text, language, datatype: datatype.map(Box::from), span: Span::default() }
    }

    /// With a datatype of XML Schema.
    pub fn typed(text: &str, local: &str) -> Self {
        Self::new(text, None, Some(&format!("{}{local}", iri::XSD)))
    }

    /// The datatype that a printer must write.
    pub fn written_datatype(&self) -> Option<&str> {
        self.datatype.as_deref().filter(|datatype| self.language.is_none() && !is_plain_literal(datatype))
    }

    /// The same for every way of writing it.
    pub fn canonical(&self) -> String {
        iri::literal(&self.text, self.language.as_deref(), self.written_datatype())
    }
}

fn is_plain_literal(datatype: &str) -> bool {
    datatype.strip_prefix(iri::RDF) == Some("PlainLiteral")
}

impl Term {
    pub fn name(iri: impl Into<String>) -> Self {
        Self::Iri(Name { text: iri.into(), span: Span::default() })
    }

    pub fn anonymous(label: impl Into<String>) -> Self {
        Self::Anonymous(Name { text: label.into(), span: Span::default() })
    }

    /// A plain string.
    pub fn text(text: impl Into<String>) -> Self {
        Self::Literal(Literal { text: text.into(), ..Literal::default() })
    }

    /// An expression whose sort is not known.
    pub fn of(head: Head, parts: Vec<Self>) -> Self {
        Self::Form(Form::new(head, parts))
    }

    pub fn at(mut self, span: Span) -> Self {
        match &mut self {
            Self::Iri(name) | Self::Anonymous(name) => name.span = span,
            Self::Literal(literal) => literal.span = span,
            Self::Number(_, own) => *own = span,
            Self::Form(form) => form.span = span,
        }
        self
    }

    pub fn span(&self) -> Span {
        match self {
            Self::Iri(name) | Self::Anonymous(name) => name.span,
            Self::Literal(literal) => literal.span,
            Self::Number(_, span) => *span,
            Self::Form(form) => form.span,
        }
    }

    pub fn iri(&self) -> Option<&str> {
        if let Self::Iri(name) = self { Some(&name.text) } else { None }
    }

    pub fn literal(&self) -> Option<&Literal> {
        if let Self::Literal(literal) = self { Some(literal) } else { None }
    }

    pub fn form(&self) -> Option<&Form> {
        if let Self::Form(form) = self { Some(form) } else { None }
    }

    /// The parts of a form with this head.
    pub fn parts_of(&self, head: Head) -> Option<&[Self]> {
        match self {
            Self::Form(form) if form.head == head => Some(&form.parts),
            _ => None,
        }
    }

    pub fn is_thing(&self) -> bool {
        self.iri().and_then(|name| name.strip_prefix(iri::OWL)) == Some("Thing")
    }
}

impl Form {
    pub fn new(head: Head, parts: Vec<Term>) -> Self {
        Self { head, sort: Sort::Unknown, annotations: Vec::new(), parts, span: Span::default() }
    }

    pub fn with_sort(self, sort: Sort) -> Self {
        Self { sort, ..self }
    }

    pub fn at(self, span: Span) -> Self {
        Self { span, ..self }
    }

    pub fn on_line(self, line: u32) -> Statement {
        Statement { form: self, line, graph: 0 }
    }

    /// An annotation of the entity `subject`.
    pub fn about(subject: &str, property: &str, value: Term) -> Self {
        Self::new(Head::Assertion, vec![Term::name(property), Term::name(subject), value]).with_sort(Sort::Annotation)
    }

    /// The property, the subject and the value of an annotation or a fact about a name.
    pub fn as_assertion(&self) -> Option<(&str, &str, &Term)> {
        match (self.head, &self.parts[..]) {
            (Head::Assertion, [property, subject, value]) => Some((property.iri()?, subject.iri()?, value)),
            _ => None,
        }
    }

    /// The place among the parts of what a frame, a stanza or a triple would have for its subject.
    pub fn subject_place(&self) -> usize {
        match self.head {
            Head::Assertion | Head::NegativeAssertion | Head::ClassAssertion => 1,
            Head::SubPropertyOf => {
                usize::from(self.parts.first().is_some_and(|one| one.parts_of(Head::Chain).is_some()))
            }
            _ => 0,
        }
    }

    /// The entity under which the statement is listed. General axioms and long lists have none.
    pub fn subject(&self) -> Option<&str> {
        match self.head {
            Head::Import | Head::Annotation | Head::Rule => None,
            Head::DisjointClasses | Head::DisjointProperties | Head::DifferentIndividuals if self.parts.len() > 2 => {
                None
            }
            Head::EquivalentClasses => self.parts.iter().find_map(Term::iri),
            _ => self.parts.get(self.subject_place())?.iri(),
        }
    }

    /// Visits all that is no form, in the annotations too.
    pub fn for_each_leaf<'f>(&'f self, visit: &mut impl FnMut(&'f Term)) {
        for annotation in &self.annotations {
            annotation.for_each_leaf(visit);
        }
        for part in &self.parts {
            match part {
                Term::Form(form) => form.for_each_leaf(visit),
                leaf => visit(leaf),
            }
        }
    }

    pub fn any_leaf(&self, mut fits: impl FnMut(&Term) -> bool) -> bool {
        let mut found = false;
        self.for_each_leaf(&mut |leaf| found = found || fits(leaf));
        found
    }

    pub fn any_name(&self, mut fits: impl FnMut(&str) -> bool) -> bool {
        self.any_leaf(|leaf| leaf.iri().is_some_and(&mut fits))
    }

    /// A copy for another file.
    pub fn without_spans(&self) -> Self {
        let part = |part: &Term| match part {
            Term::Form(form) => Term::Form(form.without_spans()),
            leaf => leaf.clone().at(Span::default()),
        };
        Self {
            annotations: self.annotations.iter().map(Self::without_spans).collect(),
            parts: self.parts.iter().map(part).collect(),
            ..Self::new(self.head, Vec::new()).with_sort(self.sort)
        }
    }
}
