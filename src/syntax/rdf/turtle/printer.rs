//! Writes triples as a Turtle file has them.

use std::cell::{Cell, RefCell};
use std::collections::BTreeSet;
use std::fmt::Write;

use super::style::{Brackets, Style};
use crate::syntax::document::abbreviated;
use crate::syntax::rdf::printer::{Object, Properties, TYPE};
use crate::syntax::{Literal, Term};
use crate::terminology::iri;

pub(super) struct Printer<'p> {
    pub style: &'p Style<'p>,
    /// The standard prefixes that have been used, and that the file must be given.
    pub new_prefixes: RefCell<BTreeSet<(&'static str, &'static str)>>,
    labels: Cell<usize>,
}

/// Where a value is written.
#[derive(Clone, Copy)]
pub(super) struct Spot<'s> {
    /// Of its first line.
    pub indent: &'s str,
    pub column: usize,
}

/// An IRI in full, as Turtle and SPARQL take it.
pub(crate) fn bracketed(full: &str) -> String {
    let escape = |letter: char| {
        if letter <= ' ' || "<>\"{}|^`\\".contains(letter) {
            format!("\\u{:04X}", u32::from(letter))
        } else {
            letter.into()
        }
    };
    format!("<{}>", full.chars().map(escape).collect::<String>())
}

/// A literal on one line, as Turtle and SPARQL take it.
pub(crate) fn literal(literal: &Literal, only_ascii: bool, name: impl Fn(&str) -> String) -> String {
    let mut out = String::from('"');
    for letter in literal.text.chars() {
        match (letter, u32::from(letter)) {
            ('\n', _) => out.push_str("\\n"),
            ('\r', _) => out.push_str("\\r"),
            ('"' | '\\', _) => out.extend(['\\', letter]),
            (_, code @ 0x80..=0xFFFF) if only_ascii => _ = write!(out, "\\u{code:04X}"),
            (_, code @ 0x10000..) if only_ascii => _ = write!(out, "\\U{code:08X}"),
            _ => out.push(letter),
        }
    }
    match (&literal.language, literal.written_datatype()) {
        (Some(language), _) => format!("{out}\"@{language}"),
        (None, Some(datatype)) => format!("{out}\"^^{}", name(datatype)),
        (None, None) => out + "\"",
    }
}

impl<'p> Printer<'p> {
    pub fn new(style: &'p Style<'p>) -> Self {
        Self { style, new_prefixes: RefCell::default(), labels: Cell::new(0) }
    }

    pub fn name(&self, full: &str) -> String {
        let style = self.style;
        let standard = || {
            let (prefix, namespace) =
                iri::STANDARD_PREFIXES.into_iter().find(|known| known.1 == iri::namespace(full))?;
            let short =
                abbreviated(&[(prefix.into(), namespace.into())], full).filter(|_| style.may_declare(prefix))?;
            self.new_prefixes.borrow_mut().insert((prefix, namespace));
            Some(short)
        };
        let known = style.spelling(full).map(String::from).or_else(|| abbreviated(style.prefixes, full));
        known.or_else(standard).unwrap_or_else(|| bracketed(full))
    }

    pub fn key(&self, property: &str) -> String {
        if property == TYPE { self.style.type_key.into() } else { self.name(property) }
    }

    pub fn leaf(&self, term: &Term) -> String {
        match term {
            Term::Iri(name) => self.name(&name.text),
            Term::Anonymous(label) if label.text.contains("/.well-known/") => bracketed(&label.text),
            Term::Anonymous(label) => format!("_:{}", label.text),
            Term::Literal(own)
                if self.style.has_bare_booleans && own.canonical() == Literal::typed("true", "boolean").canonical() =>
            {
                "true".into()
            }
            Term::Literal(own) => literal(own, self.style.only_ascii, |datatype| self.name(datatype)),
            Term::Number(..) | Term::Form(_) => String::new(),
        }
    }

    pub fn object(&self, object: &Object, spot: Spot<'_>) -> String {
        let (marks, parts): (_, Vec<(String, &Object)>) = match object {
            Object::Leaf(term) => return self.leaf(term),
            Object::Node(properties) => {
                (["[", " ;", "]"], properties.iter().map(|(property, own)| (self.key(property) + " ", own)).collect())
            }
            Object::List(items) => (["(", "", ")"], items.iter().map(|item| (String::new(), item)).collect()),
        };
        let [open, separator, close] = marks;
        let (outer, inner) = match self.style.brackets {
            Brackets::Aligned => (" ".repeat(spot.column), " ".repeat(spot.column + 2)),
            _ => (spot.indent.to_owned(), format!("{}{}", spot.indent, self.style.unit)),
        };
        let part = |(key, own): (String, &Object)| {
            let value = self.object(own, Spot { indent: &inner, column: inner.len() + key.chars().count() });
            key + &value
        };
        let body = parts.into_iter().map(part).collect::<Vec<_>>().join(&format!("{separator}\n{inner}"));
        match self.style.brackets {
            Brackets::Aligned => format!("{open} {body}\n{outer}{close}"),
            Brackets::OnOwnLines => format!(
                "{open}\n{inner}{body}{}\n{outer}{close}",
                if self.style.tail.contains(';') { separator } else { "" }
            ),
            Brackets::Tight => format!("{open} {body} {close}"),
        }
    }

    /// For a file with one triple on each line: the object's name, after the triples of its blank nodes are added.
    pub fn flat(&self, object: &Object, triples: &mut Vec<String>) -> String {
        match object {
            Object::Leaf(term) => self.leaf(term),
            Object::Node(properties) => self.flat_node(properties, triples),
            Object::List(items) => items.iter().rev().fold(self.name(&[iri::RDF, "nil"].concat()), |rest, item| {
                let (cell, first) = (self.new_label(), self.flat(item, triples));
                let [first_key, rest_key] = ["first", "rest"].map(|local| self.key(&[iri::RDF, local].concat()));
                triples.extend([format!("{cell} {first_key} {first}"), format!("{cell} {rest_key} {rest}")]);
                cell
            }),
        }
    }

    pub fn flat_node(&self, properties: &Properties, triples: &mut Vec<String>) -> String {
        let node = self.new_label();
        for (property, object) in properties {
            let object = self.flat(object, triples);
            triples.push(format!("{node} {} {object}", self.key(property)));
        }
        node
    }

    fn new_label(&self) -> String {
        format!("{}{}", self.style.free_label, self.labels.replace(self.labels.get() + 1))
    }
}
