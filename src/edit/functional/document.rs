//! A file in functional syntax: where its axioms stand, and how it spells names.

use std::ops::Range;

use super::order::owner;
use super::parser::Parser;
use super::term::{Form, Term};
use crate::concept::{Map, Set};
use crate::error::Result;
use crate::terminology::iri;

/// The place of an axiom, an import or an annotation of the ontology.
pub(super) struct Slot {
    pub span: Range<usize>,
    pub line: usize,
}

/// A comment with which the OWL API opens an entity's section: `# Class: obo:X_1 (label)`.
pub(super) struct Heading {
    /// The whole line, without its end.
    pub span: Range<usize>,
    pub kind: &'static str,
    pub iri: String,
    /// Where the label starts.
    pub label: Option<usize>,
}

pub(super) const HEADINGS: [(&str, &str); 5] = [
    ("Class", "# Class: "),
    ("ObjectProperty", "# Object Property: "),
    ("DataProperty", "# Data Property: "),
    ("AnnotationProperty", "# Annotation Property: "),
    ("NamedIndividual", "# Individual: "),
];

#[derive(Default)]
pub(super) struct Document<'t> {
    pub text: &'t str,
    prefixes: Vec<(String, String)>,
    pub slots: Vec<Slot>,
    /// Per entity, the slots of its axioms.
    pub owned: Map<String, Vec<usize>>,
    pub declarations: Vec<usize>,
    pub declared: Set<String>,
    pub headings: Vec<Heading>,
    /// The slots that mention a name of interest.
    pub of_interest: Vec<usize>,
    /// Every IRI, as it is first written.
    spellings: Map<String, String>,
    /// The offset of the ontology's closing bracket.
    pub end: usize,
}

impl<'t> Document<'t> {
    pub fn read(text: &'t str, is_of_interest: impl Fn(&str) -> bool) -> Result<Self> {
        let mut parser = Parser { text, at: 0, prefixes: &[] };
        let prefixes = read_prefixes(&mut parser)?;
        let mut parser = Parser { prefixes: &prefixes, ..parser };
        let mut document = Self { text, ..Self::default() };
        let (mut line, mut counted) = (1, 0);
        loop {
            let gap = parser.at;
            parser.skip();
            document.read_headings(gap..parser.at, &prefixes);
            if parser.rest().starts_with(')') {
                break;
            }
            let start = parser.at;
            let Term::Form(axiom) = parser.term()? else { continue };
            line += memchr::memchr_iter(b'\n', &text.as_bytes()[counted..start]).count();
            counted = start;
            if axiom.any_name(&is_of_interest) {
                document.of_interest.push(document.slots.len());
            }
            document.add(&axiom, Slot { span: start..parser.at, line });
        }
        document.end = parser.at;
        parser.at += 1;
        parser.skip();
        if !parser.rest().is_empty() {
            return Err(parser.error("there is text after the ontology's closing bracket"));
        }
        Ok(Self { prefixes, ..document })
    }

    fn add(&mut self, axiom: &Form, slot: Slot) {
        if let Some(owner) = owner(axiom) {
            self.owned.entry(owner.into()).or_default().push(self.slots.len());
        }
        if let ("Declaration", [Term::Form(entity)]) = (axiom.head.as_str(), axiom.arguments()) {
            self.declarations.push(self.slots.len());
            self.declared.extend(entity.parts.first().and_then(Term::iri).map(String::from));
        }
        axiom.for_each_name(&mut |name| {
            if !self.spellings.contains_key(&name.iri) {
                self.spellings.insert(name.iri.clone(), name.written.clone());
            }
        });
        self.slots.push(slot);
    }

    fn read_headings(&mut self, gap: Range<usize>, prefixes: &[(String, String)]) {
        let mut end = gap.start;
        for line in self.text[gap].split_inclusive('\n') {
            let start = end;
            end += line.len();
            let Some(&(kind, opening)) = HEADINGS.iter().find(|heading| line.starts_with(heading.1)) else { continue };
            let span = start..start + line.trim_end_matches('\n').len();
            let mut parser = Parser { text: &self.text[..span.end], at: start + opening.len(), prefixes };
            if let Ok(Term::Name(name)) = parser.term() {
                // An entity without a label has its name in the brackets.
                let label = parser.rest().strip_prefix(" (").filter(|label| !label.starts_with(&name.written));
                self.headings.push(Heading { label: label.map(|_| parser.at + 2), span, kind, iri: name.iri });
            }
        }
    }

    pub fn axiom(&self, slot: usize) -> Form {
        match (Parser { text: self.text, at: self.slots[slot].span.start, prefixes: &self.prefixes }).term() {
            Ok(Term::Form(form)) => form,
            _ => unreachable!("a slot is made only for a form that was read"),
        }
    }

    pub fn written(&self, slot: usize) -> &'t str {
        &self.text[self.slots[slot].span.clone()]
    }

    pub fn mentions(&self, iri: &str) -> bool {
        self.spellings.contains_key(iri)
    }

    /// As the file has it already, else with its longest prefix that fits, else in full.
    pub fn spelling(&self, full: &str) -> String {
        if let Some(written) = self.spellings.get(full) {
            return written.clone();
        }
        let is_plain = |local: &str| {
            local.starts_with(|letter: char| letter.is_ascii_alphabetic())
                && local.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"_-".contains(&byte))
        };
        let fitting = self.prefixes.iter().filter_map(|(prefix, namespace)| {
            full.strip_prefix(namespace).filter(|local| is_plain(local)).map(|local| (prefix, local))
        });
        match fitting.min_by_key(|(_, local)| local.len()) {
            Some((prefix, local)) => format!("{prefix}:{local}"),
            None => iri::bracketed(full),
        }
    }

    /// The whole lines of a slot, with the last one's end, if they hold nothing else but a comment after it.
    pub fn lines(&self, slot: usize) -> Option<Range<usize>> {
        let span = &self.slots[slot].span;
        let start = self.text[..span.start].trim_end_matches([' ', '\t']).len();
        let after = self.text[span.end..].trim_start_matches([' ', '\t']);
        if !self.text[..start].ends_with('\n') || !after.starts_with(['#', '\n']) {
            return None;
        }
        Some(start..self.text.len() - after.len() + after.find('\n')? + 1)
    }
}

/// Reads up to the opening bracket of the ontology.
fn read_prefixes(parser: &mut Parser<'_>) -> Result<Vec<(String, String)>> {
    let mut prefixes = Vec::new();
    loop {
        parser.skip();
        let start = parser.at;
        if parser.word() == "Ontology" {
            parser.skip();
            if parser.rest().starts_with('(') {
                parser.at += 1;
                // Of two declarations of one prefix, the later holds.
                prefixes.reverse();
                return Ok(prefixes);
            }
        }
        parser.at = start;
        let term = parser.term()?;
        let Some([prefix, .., Term::Name(namespace)]) = term.form("Prefix").map(|form| &form.parts[..]) else {
            parser.at = start;
            return Err(parser.error("this is neither a prefix nor the ontology"));
        };
        prefixes.push((prefix.to_string().split(':').next().unwrap_or("").into(), namespace.iri.clone()));
    }
}
