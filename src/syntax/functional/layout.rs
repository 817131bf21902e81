//! Puts changed and new axioms where the OWL API would, and leaves the rest of the text alone.

use std::collections::BTreeMap;
use std::ops::Range;

use super::order::{Key, in_order_like};
use super::printer::Printer;
use super::reader::{self, Reader};
use crate::concept::{Lists, Map};
use crate::error::Result;
use crate::syntax::document::{Change, Contents, Edit, Gatherer, Layout, Wanted};
use crate::syntax::grammar::Slot;
use crate::syntax::scanner::Scope;
use crate::syntax::splice::{Positions, Splices, indent_at};
use crate::syntax::{Form, Head, Span};
use crate::terminology::Kind;

const HEADINGS: [(Kind, &str); 5] = [
    (Kind::CLASS, "# Class: "),
    (Kind::OBJECT_PROPERTY, "# Object Property: "),
    (Kind::DATA_PROPERTY, "# Data Property: "),
    (Kind::ANNOTATION_PROPERTY, "# Annotation Property: "),
    (Kind::INDIVIDUAL, "# Individual: "),
];

/// A comment with which the OWL API opens an entity's section: `# Class: obo:X_1 (label)`.
struct Heading {
    start: usize,
    opening: &'static str,
    iri: String,
    /// Where the label starts.
    label: Option<usize>,
}

pub(in crate::syntax) struct File {
    scope: Scope,
    /// The offset of the ontology's closing bracket.
    end: usize,
    headings: Vec<Heading>,
    /// Per entity, the places of its axioms among the outlines.
    owned: Lists<usize>,
}

pub(in crate::syntax) fn open(text: &str, base: &str, is_wanted: Wanted<'_>) -> Result<(Contents, File)> {
    let reader::Parsed { mut sinks, scope, end } = reader::read(text, base, 1, &|| Gatherer::new(is_wanted))?;
    let contents = sinks.swap_remove(0).contents;
    let outlines = contents.outlines.iter().enumerate().filter(|(_, own)| !matches!(own.head, Head::Declaration(_)));
    let owned = Lists::grouped(outlines.filter_map(|(place, own)| Some((own.subject?, place))));
    let gaps = contents.outlines.windows(2).map(|two| &text[two[0].span.end()..two[1].span.start()]);
    let headings = gaps.flat_map(str::lines).filter_map(|line| heading(text, line, &scope)).collect();
    Ok((contents, File { scope, end, headings, owned }))
}

fn heading(text: &str, line: &str, scope: &Scope) -> Option<Heading> {
    let &(_, opening) = HEADINGS.iter().find(|heading| line.starts_with(heading.1))?;
    let name = Reader::new(line, opening.len(), scope).term(Slot::Iri).ok()?;
    // An entity without a label has its name in the brackets.
    let label =
        line[name.span().end()..].strip_prefix(" (").filter(|label| !label.starts_with(&line[name.span().range()]));
    let (start, label) = (Span::of(line, text).start(), label.map(|label| Span::of(label, text).start()));
    Some(Heading { start, opening, iri: name.iri()?.into(), label })
}

/// The axioms among which a new one is sorted.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Section {
    Declarations,
    Of(String),
    General,
}

struct Editor<'e> {
    file: &'e File,
    edit: &'e Edit<'e>,
    printer: Printer<'e>,
    splices: Splices,
    /// Each axiom with any comment after it.
    additions: BTreeMap<Section, Vec<(Key, String)>>,
    /// Per entity, whether its axioms stand together and in order.
    is_tidy: Map<String, bool>,
}

impl Layout for File {
    fn splices(&self, edit: &Edit<'_>) -> Result<Splices> {
        let (printer, (splices, additions, is_tidy)) = (Printer::new(edit.text, edit.contents), Default::default());
        let mut editor = Editor { file: self, edit, printer, splices, additions, is_tidy };
        for change in edit.changes {
            match change {
                Change::Remove(old) => editor.remove(edit.contents.statements[*old].form.span),
                Change::Replace(old, new) => editor.replace(&edit.contents.statements[*old].form, new),
                Change::Add(statement) => editor.insert(&statement.form, ""),
            }
        }
        Ok(editor.finish())
    }
}

impl<'e> Editor<'e> {
    /// The whole lines of a statement, with the last one's end, if they hold nothing else but a comment after it.
    fn lines(&self, span: Span) -> Option<Range<usize>> {
        let text = self.edit.text;
        let start = text[..span.start()].trim_end_matches([' ', '\t']).len();
        let after = text[span.end()..].trim_start_matches([' ', '\t']);
        if !text[..start].ends_with('\n') || !after.starts_with(['#', '\n']) {
            return None;
        }
        Some(start..text.len() - after.len() + after.find('\n')? + 1)
    }

    /// What follows a statement that has its lines to itself.
    fn comment(&self, span: Span) -> &'e str {
        let after = self.lines(span).map_or("", |lines| &self.edit.text[span.end()..lines.end - 1]);
        if after.contains('#') { after } else { "" }
    }

    fn key_at(&self, span: Span) -> Option<Key> {
        Reader::new(self.edit.text, span.start(), &self.file.scope).statement().ok().as_ref().map(Key::of)
    }

    fn owned(&self, subject: &str) -> &'e [usize] {
        self.edit.contents.names.find(subject).map_or(&[], |name| self.file.owned.get(name))
    }

    /// A comment after the axiom stays.
    fn remove(&mut self, span: Span) {
        let range = match self.lines(span) {
            Some(lines) if self.comment(span).is_empty() => lines,
            Some(lines) => span.start()..lines.end - 1 - self.comment(span).trim_start().len(),
            None => span.range(),
        };
        self.splices.replace(range, "");
    }

    fn is_tidy(&mut self, subject: &str) -> bool {
        if !self.is_tidy.contains_key(subject) {
            let places = self.owned(subject);
            let spans = || places.iter().map(|&place| self.edit.contents.outlines[place].span);
            let is_tidy = places.last().is_some_and(|last| last - places[0] < places.len())
                && spans().all(|span| self.lines(span).is_some())
                && spans().map(|span| self.key_at(span)).is_sorted();
            self.is_tidy.insert(subject.into(), is_tidy);
        }
        self.is_tidy[subject]
    }

    /// The axiom stays in its place, unless that is out of order in a file that has one.
    fn replace(&mut self, old: &Form, new: &Form) {
        let new = in_order_like(new, old);
        let moves = new.subject().is_some_and(|subject| match self.owned(subject) {
            [] => !self.file.headings.is_empty(),
            _ => old.subject() != Some(subject) || self.is_tidy(subject),
        });
        match self.lines(old.span) {
            Some(lines) if moves => {
                self.splices.replace(lines, "");
                self.insert(&new, self.comment(old.span));
            }
            _ => self.splices.replace(old.span.range(), self.printer.form(&new)),
        }
    }

    fn insert(&mut self, form: &Form, comment: &str) {
        let section = match (form.head, form.subject()) {
            (Head::Declaration(_), _) => Section::Declarations,
            (_, Some(subject)) => Section::Of(subject.into()),
            (_, None) => Section::General,
        };
        self.additions.entry(section).or_default().push((Key::of(form), self.printer.form(form) + comment));
    }

    fn finish(mut self) -> Splices {
        let (outlines, mut new_sections) = (&self.edit.contents.outlines, Vec::new());
        for heading in &self.file.headings {
            heading
                .label
                .into_iter()
                .for_each(|at| self.splices.insert(at, self.edit.entities.label_prefix(&heading.iri)));
        }
        for (section, mut additions) in std::mem::take(&mut self.additions) {
            additions.sort();
            let spans: Vec<Span> = match &section {
                Section::Declarations => {
                    outlines.iter().filter(|own| matches!(own.head, Head::Declaration(_))).map(|own| own.span).collect()
                }
                Section::Of(subject) => self.owned(subject).iter().map(|&place| outlines[place].span).collect(),
                Section::General => Vec::new(),
            };
            if !self.sort_in(&spans, &additions) {
                new_sections.push((section, additions.into_iter().map(|(_, text)| text + "\n").collect()));
            }
        }
        new_sections.into_iter().for_each(|(section, text)| self.new_section(&section, text));
        self.splices
    }

    /// Puts each addition after the last of the statements that sorts before it. False if none has a line of its own.
    fn sort_in(&mut self, spans: &[Span], additions: &[(Key, String)]) -> bool {
        let neighbours = spans.iter().filter_map(|&span| Some((self.key_at(span)?, (span, self.lines(span)?))));
        let (keys, neighbours): (Vec<Key>, Vec<_>) = neighbours.unzip();
        let Some(first) = neighbours.first() else { return false };
        let positions = Positions::new(keys);
        for (key, text) in additions {
            let before = positions.last_up_to(key).map(|place| &neighbours[place]);
            let indent = indent_at(self.edit.text, before.unwrap_or(first).0.start());
            self.splices.insert(before.map_or(first.1.start, |before| before.1.end), &format!("{indent}{text}\n"));
        }
        true
    }

    fn new_section(&mut self, section: &Section, mut text: String) {
        let (entities, headings, end) = (self.edit.entities, &self.file.headings, self.file.end);
        if let Section::Of(subject) = section
            && !headings.is_empty()
        {
            let opening =
                HEADINGS.iter().find(|heading| entities.kind(subject).is(heading.0)).unwrap_or(&HEADINGS[0]).1;
            let written = self.printer.name(subject);
            let label = entities.label(subject).map(|label| format!("{}{label}", entities.label_prefix(subject)));
            text = format!("{opening}{written} ({})\n\n{text}\n", label.as_ref().unwrap_or(&written));
            if let Some(next) = headings.iter().find(|heading| heading.opening == opening && heading.iri > *subject) {
                return self.splices.insert(next.start, &text);
            }
        }
        if !self.edit.text[..end].ends_with('\n') {
            text.insert(0, '\n');
        }
        self.splices.insert(end, &text);
    }
}
