//! A file that is read again to be edited, and the check that an edit has made it say what was meant.

use super::splice::Splices;
use super::{
    Form, Head, Identity, Remark, Sink, Span, Statement, Term, functional, manchester, obo, owl_xml, rdf, xml,
};
use crate::concept::{Map, NameId, Names, Set, mix};
use crate::error::{Error, Result, excerpt};
use crate::terminology::{Kind, Syntax};

/// Numbers are places in [`Contents::statements`].
pub(crate) enum Change {
    Remove(usize),
    /// Whatever the new form has from the old one keeps its span. If it is about another subject, it moves there.
    Replace(usize, Form),
    Add(Statement),
}

impl Change {
    /// The same change to a part of the file, whose statements start at `first`.
    pub(super) fn renumbered(&self, first: usize) -> Self {
        match self {
            Self::Remove(old) => Self::Remove(old - first),
            Self::Replace(old, new) => Self::Replace(old - first, new.clone()),
            Self::Add(statement) => Self::Add(statement.clone()),
        }
    }
}

/// What a printer needs to know of names.
pub(crate) trait Entities {
    fn kind(&self, iri: &str) -> Kind;

    /// As it was before the changes.
    fn label(&self, iri: &str) -> Option<&str>;

    /// What the changes put before the label.
    fn label_prefix(&self, iri: &str) -> &str;

    /// The name that the changes put in its place, or itself.
    fn renamed<'i>(&'i self, iri: &'i str) -> &'i str;
}

/// What is known of a statement whether or not it is wanted.
#[derive(Clone, Copy)]
pub(super) struct Outline {
    pub span: Span,
    pub head: Head,
    pub subject: Option<NameId>,
}

#[derive(Default)]
pub(crate) struct Contents {
    /// Those that were wanted.
    pub statements: Vec<Statement>,
    /// Every IRI in a statement.
    pub(super) names: Names,
    /// Per name, where it is first written, and what it is declared to be.
    pub(super) first_spans: Vec<Span>,
    declared: Vec<Kind>,
    /// Of all statements, in the order in which they were read.
    pub(super) outlines: Vec<Outline>,
    pub(super) prefixes: Vec<(String, String)>,
}

pub(super) type Wanted<'w> = &'w (dyn Fn(&Form) -> bool + Sync);

/// The sink that makes [`Contents`].
pub(super) struct Gatherer<'w> {
    pub contents: Contents,
    pub is_wanted: Wanted<'w>,
}

impl<'w> Gatherer<'w> {
    pub fn new(is_wanted: Wanted<'w>) -> Self {
        Self { contents: Contents::default(), is_wanted }
    }
}

impl Sink for Gatherer<'_> {
    fn wants_details(&self) -> bool {
        true
    }

    fn statement(&mut self, statement: &Statement) {
        let (Contents { statements, names, first_spans, declared, outlines, .. }, form) =
            (&mut self.contents, &statement.form);
        form.for_each_leaf(&mut |leaf| {
            if let Term::Iri(name) = leaf
                && names.intern(&name.text).index() == first_spans.len()
            {
                first_spans.push(name.span);
                declared.push(Kind::NONE);
            }
        });
        let subject = form.subject().and_then(|subject| names.find(subject));
        if let (Head::Declaration(kind), Some(name)) = (form.head, subject) {
            declared[name.index()] = declared[name.index()] | kind;
        }
        outlines.push(Outline { span: form.span, head: form.head, subject });
        if (self.is_wanted)(form) {
            statements.push(statement.clone());
        }
    }

    fn remark(&mut self, remark: Remark<'_>) {
        if let Remark::Prefix(prefix, namespace) = remark {
            self.contents.prefixes.retain(|known| known.0 != prefix);
            self.contents.prefixes.push((prefix.into(), namespace.into()));
        }
    }
}

impl Contents {
    pub fn mentions(&self, iri: &str) -> bool {
        self.names.find(iri).is_some()
    }

    pub fn iris(&self) -> impl Iterator<Item = &str> {
        self.names.ids().map(|name| self.names.text(name))
    }

    pub fn declared(&self, iri: &str) -> Kind {
        self.names.find(iri).map_or(Kind::NONE, |name| self.declared[name.index()])
    }

    /// Whether anything is declared to be of one of these kinds.
    pub fn declares(&self, any_of: Kind) -> bool {
        self.declared.iter().any(|kind| kind.is(any_of))
    }

    /// The IRI as the file first writes it.
    pub(super) fn spelling<'t>(&self, text: &'t str, iri: &str) -> Option<&'t str> {
        Some(&text[self.first_spans[self.names.find(iri)?.index()].range()]).filter(|written| !written.is_empty())
    }
}

/// The IRI with the longest of these prefixes that leaves a plain local name.
pub(super) fn abbreviated(prefixes: &[(String, String)], iri: &str) -> Option<String> {
    let is_plain = |local: &&str| {
        local.starts_with(|letter: char| letter.is_ascii_alphabetic())
            && local.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"_-".contains(&byte))
    };
    let fitting =
        prefixes.iter().filter_map(|(prefix, namespace)| Some((iri.strip_prefix(namespace).filter(is_plain)?, prefix)));
    fitting.min_by_key(|&(local, prefix)| (local.len(), prefix)).map(|(local, prefix)| format!("{prefix}:{local}"))
}

/// What a syntax is asked to lay out.
pub(super) struct Edit<'e> {
    pub text: &'e str,
    pub contents: &'e Contents,
    pub changes: &'e [Change],
    pub entities: &'e dyn Entities,
}

/// What a syntax knows of how one file is written.
pub(super) trait Layout {
    fn splices(&self, edit: &Edit<'_>) -> Result<Splices>;

    /// The statement as the file has it, for a message.
    fn quote(&self, text: &str, statement: &Statement) -> String {
        text[statement.form.span.range()].into()
    }

    fn can_say(&self, _form: &Form) -> bool {
        true
    }

    /// Whether the statement helps to decide what the file's names stand for, and so must stay as it is.
    fn is_fixed(&self, _form: &Form) -> bool {
        false
    }
}

pub(super) fn cannot_write(form: &Form) -> Error {
    Error::new(format!("its syntax has no way to write {}", excerpt(&functional::text(form))))
}

pub(crate) struct Document<'t> {
    pub text: &'t str,
    pub contents: Contents,
    base: String,
    /// `None` for a file that is only read.
    layout: Option<Box<dyn Layout + 't>>,
}

impl<'t> Document<'t> {
    pub fn can_edit(syntax: Syntax) -> bool {
        !matches!(syntax, Syntax::JsonLd | Syntax::OboGraphs | Syntax::InMemory)
    }

    /// Keeps the statements that are wanted.
    pub fn open(text: &'t str, syntax: Syntax, base: &str, is_wanted: Wanted<'_>) -> Result<Self> {
        fn boxed<'t>((contents, layout): (Contents, impl Layout + 't)) -> (Contents, Option<Box<dyn Layout + 't>>) {
            (contents, Some(Box::new(layout)))
        }
        let (contents, layout) = match syntax {
            Syntax::Obo => boxed(obo::open(text, base, is_wanted)?),
            Syntax::Functional => boxed(functional::open(text, base, is_wanted)?),
            Syntax::Manchester => boxed(manchester::open(text, base, is_wanted)?),
            Syntax::Turtle | Syntax::TriG | Syntax::NQuads => boxed(rdf::turtle::open(text, base, is_wanted)?),
            Syntax::OwlXml if !xml::holds_markup_in_entities(text) => boxed(owl_xml::open(text, base, is_wanted)?),
            Syntax::RdfXml if !xml::holds_markup_in_entities(text) => boxed(rdf::xml::open(text, base, is_wanted)?),
            _ => (super::read_in_pieces(text, base, 1, &|| Gatherer::new(is_wanted))?.1.swap_remove(0).contents, None),
        };
        Ok(Self { text, contents, base: base.into(), layout })
    }

    pub fn quote(&self, statement: usize) -> String {
        let statement = &self.contents.statements[statement];
        self.layout
            .as_ref()
            .map_or_else(|| functional::text(&statement.form), |layout| layout.quote(self.text, statement))
    }

    pub fn can_say(&self, form: &Form) -> bool {
        self.layout.as_ref().is_none_or(|layout| layout.can_say(form))
    }

    pub fn is_fixed(&self, form: &Form) -> bool {
        self.layout.as_ref().is_some_and(|layout| layout.is_fixed(form))
    }

    /// The text with the changes made. It is read again, and must then say just what the changes leave.
    pub fn edited(&self, changes: &[Change], entities: &dyn Entities) -> Result<String> {
        if changes.is_empty() {
            return Ok(self.text.into());
        }
        let layout = self
            .layout
            .as_ref()
            .ok_or_else(|| Error::new("its XML entities stand for elements, so it cannot be edited"))?;
        let edit = Edit { text: self.text, contents: &self.contents, changes, entities };
        let new = layout.splices(&edit)?.apply(self.text, 0..self.text.len());
        self.check(changes, &new).map(|()| new)
    }

    fn check(&self, changes: &[Change], new: &str) -> Result<()> {
        let unfit = |what: String| {
            Error::new(format!("it is written in a way that cannot be edited: {what}; nothing was changed"))
        };
        let (text, base) = (self.text, &self.base);
        let (old, found) = rayon::join(|| Census::of(text, base), || Census::of(new, base));
        let (mut expected, found) =
            (old?, found.map_err(|error| unfit(format!("the result would not load ({error})")))?);
        for change in changes {
            if let Change::Remove(old) | Change::Replace(old, _) = change {
                expected.count(&self.contents.statements[*old], -1);
            }
            match change {
                Change::Replace(old, form) => {
                    expected.count(&form.clone().on_line(self.contents.statements[*old].line), 1)
                }
                Change::Add(statement) => expected.count(statement, 1),
                Change::Remove(_) => {}
            }
        }
        match (expected.first_beyond(&found), found.first_beyond(&expected)) {
            (None, None) => Ok(()),
            (Some(0), _) => Err(unfit("a new statement would be lost".into())),
            (Some(line), _) => Err(unfit("this statement would be lost".into()).at_line(line as usize)),
            (_, Some(line)) => {
                let text = excerpt(new.lines().nth((line as usize).saturating_sub(1)).unwrap_or(""));
                Err(unfit(format!("the result would have a wrong statement at `{text}`")))
            }
        }
    }
}

/// Per statement, and per annotation of one, how often a file has it and its first line.
///
/// Declarations do not count, since most syntaxes imply some.
#[derive(Default)]
struct Census(Map<Identity, (i32, u32)>);

impl Census {
    fn of(text: &str, base: &str) -> Result<Self> {
        let mut pieces = super::read(text, base, &Self::default)?.1.into_iter();
        let mut all = pieces.next().unwrap_or_default();
        for (identity, (count, line)) in pieces.flat_map(|piece| piece.0) {
            all.0.entry(identity).or_insert((0, line)).0 += count;
        }
        Ok(all)
    }

    fn count(&mut self, Statement { form, line, .. }: &Statement, step: i32) {
        if matches!(form.head, Head::Declaration(_)) {
            return;
        }
        let unlabelled = form.any_leaf(|leaf| matches!(leaf, Term::Anonymous(_))).then(|| form.without_labels());
        let form = unlabelled.as_ref().unwrap_or(form);
        let own = form.identity();
        let notes: Set<Identity> =
            form.annotations.iter().map(|note| Identity(mix(own.0, note.identity().0))).collect();
        for identity in notes.into_iter().chain([own]) {
            self.0.entry(identity).or_insert((0, *line)).0 += step;
        }
    }

    /// The first line with something that the other lacks.
    fn first_beyond(&self, other: &Self) -> Option<u32> {
        let is_lacking = |identity| other.0.get(identity).is_none_or(|entry| entry.0 <= 0);
        self.0.iter().filter(|(identity, entry)| entry.0 > 0 && is_lacking(*identity)).map(|(_, entry)| entry.1).min()
    }
}

impl Sink for Census {
    fn wants_details(&self) -> bool {
        true
    }

    fn statement(&mut self, statement: &Statement) {
        self.count(statement, 1);
    }

    fn remark(&mut self, _: Remark<'_>) {}
}
