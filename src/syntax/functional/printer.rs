//! Writes statements in functional syntax.

use crate::concept::Map;
use crate::syntax::document::{Contents, abbreviated};
use crate::syntax::{Form, Head, Literal, Span, Term, grammar};
use crate::terminology::iri;

/// With full IRIs.
pub(crate) fn text(form: &Form) -> String {
    Printer::new("", &Contents::default()).form(form)
}

/// A literal as functional and Manchester syntax write it.
pub(in crate::syntax) fn literal(literal: &Literal, name: impl Fn(&str) -> String) -> String {
    let quoted = format!("\"{}\"", literal.text.replace('\\', "\\\\").replace('"', "\\\""));
    match (&literal.language, literal.written_datatype()) {
        (Some(language), _) => format!("{quoted}@{language}"),
        (None, Some(datatype)) => format!("{quoted}^^{}", name(datatype)),
        (None, None) => quoted,
    }
}

/// What the file has already is written as it is there, with its spaces and comments.
pub(super) struct Printer<'p> {
    text: &'p str,
    contents: &'p Contents,
    old_forms: Map<Span, &'p Form>,
    old_leaves: Map<Span, &'p Term>,
}

impl<'p> Printer<'p> {
    pub fn new(text: &'p str, contents: &'p Contents) -> Self {
        let mut printer = Self { text, contents, old_forms: Map::default(), old_leaves: Map::default() };
        contents.statements.iter().for_each(|statement| printer.remember(&statement.form));
        printer
    }

    fn remember(&mut self, form: &'p Form) {
        self.old_forms.insert(form.span, form);
        form.annotations.iter().for_each(|annotation| self.remember(annotation));
        for part in &form.parts {
            match part {
                Term::Form(inner) => self.remember(inner),
                leaf => _ = self.old_leaves.insert(leaf.span(), leaf),
            }
        }
    }

    pub fn name(&self, iri: &str) -> String {
        let known = self.contents.spelling(self.text, iri).map(String::from);
        known.or_else(|| abbreviated(&self.contents.prefixes, iri)).unwrap_or_else(|| iri::bracketed(iri))
    }

    fn term(&self, term: &Term) -> String {
        match term {
            Term::Form(form) => self.form(form),
            _ if self.old_leaves.get(&term.span()).is_some_and(|old| old.identity() == term.identity()) => {
                self.text[term.span().range()].into()
            }
            Term::Iri(name) => self.name(&name.text),
            Term::Anonymous(label) => format!("_:{}", label.text),
            Term::Literal(own) => literal(own, |datatype| self.name(datatype)),
            Term::Number(number, _) => number.to_string(),
        }
    }

    pub fn form(&self, form: &Form) -> String {
        let annotations = form.annotations.iter().map(|annotation| self.form(annotation));
        let children: Vec<String> = annotations.chain(form.parts.iter().map(|part| self.term(part))).collect();
        let old = self.old_forms.get(&form.span).filter(|old| old.head == form.head && !old.parts.is_empty());
        match (old, form.head) {
            (Some(old), _) => self.like(old, children),
            (None, Head::Declaration(kind)) => {
                format!("Declaration({}({}))", grammar::entity_word(kind), children.join(" "))
            }
            (None, _) => format!("{}({})", grammar::keyword(form), children.join(" ")),
        }
    }

    /// The children with what stands around and between those of the old form.
    fn like(&self, old: &Form, children: Vec<String>) -> String {
        let spans: Vec<Span> =
            old.annotations.iter().map(|own| own.span).chain(old.parts.iter().map(Term::span)).collect();
        let mut gaps = spans.windows(2).map(|two| &self.text[two[0].end()..two[1].start()]);
        let mut out = self.text[old.span.start()..spans[0].start()].to_owned();
        for (place, child) in children.iter().enumerate() {
            out.extend([if place == 0 { "" } else { gaps.next().unwrap_or(" ") }, child]);
        }
        out.extend(gaps.filter(|gap| gap.contains(['#', '(', ')'])));
        out + &self.text[spans[spans.len() - 1].end()..old.span.end()]
    }
}
