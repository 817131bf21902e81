//! Puts changed and new axioms where the OWL API would, and leaves the rest of the text alone.

use std::collections::BTreeMap;

use super::document::{Document, HEADINGS};
use super::order::{Key, form_key, owner};
use super::term::Form;
use crate::edit::annotations::{OBSOLETE, is_marked_obsolete};
use crate::edit::plan::{Plan, entity_word, sort_of};
use crate::edit::text::{Splice, spliced};

/// The axioms among which a new one is sorted.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Section {
    Declarations,
    Of(String),
    General,
}

struct Addition {
    key: Key,
    /// The axiom, and any comment after it.
    text: String,
}

pub(super) struct Layout<'l> {
    document: &'l Document<'l>,
    splices: Vec<Splice>,
    additions: BTreeMap<Section, Vec<Addition>>,
}

impl<'l> Layout<'l> {
    pub fn new(document: &'l Document<'l>) -> Self {
        Self { document, splices: Vec::new(), additions: BTreeMap::new() }
    }

    /// A comment after the axiom stays.
    pub fn remove(&mut self, slot: usize) {
        let span = self.document.slots[slot].span.clone();
        let range = match self.document.lines(slot) {
            Some(lines) if self.comment(slot).is_empty() => lines,
            Some(lines) => span.start..lines.end - 1 - self.comment(slot).trim_start().len(),
            None => span,
        };
        self.splices.push(Splice { range, text: String::new() });
    }

    /// The axiom stays in its place, unless that is out of order in a file that has one.
    pub fn replace(&mut self, slot: usize, axiom: &Form) {
        let document = self.document;
        let moves = owner(axiom).is_some_and(|owner| match document.owned.get(owner) {
            Some(slots) if slots.contains(&slot) => {
                slots.is_sorted_by_key(|&slot| form_key(&document.axiom(slot)))
                    && slots.iter().all(|&slot| document.lines(slot).is_some())
                    && slots.last().is_some_and(|last| last - slots[0] < slots.len())
            }
            Some(_) => true,
            None => !document.headings.is_empty(),
        });
        match document.lines(slot) {
            Some(lines) if moves => {
                self.splices.push(Splice { range: lines, text: String::new() });
                self.insert(axiom, self.comment(slot));
            }
            _ => self.splices.push(Splice { range: document.slots[slot].span.clone(), text: axiom.to_string() }),
        }
    }

    pub fn add(&mut self, axiom: &Form) {
        self.insert(axiom, "");
    }

    fn insert(&mut self, axiom: &Form, comment: &str) {
        let section = match owner(axiom) {
            Some(owner) => Section::Of(owner.into()),
            None if axiom.head == "Declaration" => Section::Declarations,
            None => Section::General,
        };
        let addition = Addition { key: form_key(axiom), text: format!("{axiom}{comment}") };
        self.additions.entry(section).or_default().push(addition);
    }

    /// What follows an axiom that has its lines to itself.
    fn comment(&self, slot: usize) -> &'l str {
        let document = self.document;
        let after =
            document.lines(slot).map_or("", |lines| &document.text[document.slots[slot].span.end..lines.end - 1]);
        if after.contains('#') { after } else { "" }
    }

    pub fn finish(mut self, plan: &Plan<'_>) -> String {
        let document = self.document;
        for heading in document.headings.iter().filter(|heading| plan.merge_of(&heading.iri).is_some()) {
            if let Some(at) = heading.label.filter(|&at| !is_marked_obsolete(&document.text[at..heading.span.end])) {
                self.splices.push(Splice { range: at..at, text: OBSOLETE.into() });
            }
        }
        let mut new_sections = Vec::new();
        for (section, mut additions) in std::mem::take(&mut self.additions) {
            additions.sort_by(|a, b| a.key.cmp(&b.key));
            let slots = match &section {
                Section::Declarations => &document.declarations[..],
                Section::Of(owner) => document.owned.get(owner).map_or(&[][..], Vec::as_slice),
                Section::General => &[],
            };
            if !self.sort_in(slots, &additions) {
                new_sections.push(self.new_section(plan, &section, &additions));
            }
        }
        self.splices.extend(new_sections);
        spliced(document.text, self.splices)
    }

    /// Puts each addition after the last of the slots that sorts before it. False if no slot has a line of its own.
    fn sort_in(&mut self, slots: &[usize], additions: &[Addition]) -> bool {
        let document = self.document;
        let neighbours: Vec<_> =
            slots.iter().filter_map(|&slot| Some((form_key(&document.axiom(slot)), document.lines(slot)?))).collect();
        let Some((_, first)) = neighbours.first() else { return false };
        for addition in additions {
            let before = neighbours.iter().rfind(|(key, _)| *key <= addition.key).map(|(_, lines)| lines);
            let at = before.map_or(first.start, |lines| lines.end);
            let model = &document.text[before.unwrap_or(first).clone()];
            let indent = &model[..model.len() - model.trim_start().len()];
            self.splices.push(Splice { range: at..at, text: format!("{indent}{}\n", addition.text) });
        }
        true
    }

    fn new_section(&self, plan: &Plan<'_>, section: &Section, additions: &[Addition]) -> Splice {
        let document = self.document;
        let mut text: String = additions.iter().map(|addition| format!("{}\n", addition.text)).collect();
        if let Section::Of(owner) = section
            && !document.headings.is_empty()
        {
            let kind = entity_word(plan.terminology.names.find(owner).and_then(|name| sort_of(plan.terminology, name)));
            let opening = HEADINGS.iter().find(|heading| heading.0 == kind).map_or("# ", |heading| heading.1);
            let written = document.spelling(owner);
            let label = plan.label(owner).map_or(written.clone(), |label| label.replace('\n', " "));
            let mark = if plan.merge_of(owner).is_some() && plan.label(owner).is_some() { OBSOLETE } else { "" };
            text = format!("{opening}{written} ({mark}{label})\n\n{text}\n");
            if let Some(next) = document.headings.iter().find(|heading| heading.kind == kind && heading.iri > *owner) {
                return Splice { range: next.span.start..next.span.start, text };
            }
        }
        if !document.text[..document.end].ends_with('\n') {
            text.insert(0, '\n');
        }
        Splice { range: document.end..document.end, text }
    }
}
