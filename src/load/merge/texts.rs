//! Joins the drafts' annotations into the table, and fills the indexes of labels, other texts and values from it.

use std::sync::Arc;

use rayon::prelude::*;
use smallvec::SmallVec;

use crate::concept::{Id, Lists, NameId, Names};
use crate::load::draft::{Draft, Property};
use crate::load::vocabulary::Meaning;
use crate::terminology::{Annotation, Note, Place, Statements, Tag, TextKind, Texts, Value, ValueKind, Values, iri};

/// What the annotations of all drafts make.
pub(super) struct Joined {
    /// Without axioms.
    pub statements: Statements,
    pub texts: Texts,
    pub values: Values,
}

/// The part of a draft that is about annotations.
pub(super) struct Share {
    source: usize,
    buffer: String,
    annotations: Vec<(NameId, Annotation)>,
    hints: Vec<(NameId, Note)>,
    properties: Vec<(String, Property)>,
}

impl Share {
    /// `names` has the terminology's name for each of the draft's.
    pub fn take(source: usize, draft: &mut Draft, names: &[NameId]) -> Self {
        let (mut annotations, mut hints) = (std::mem::take(&mut draft.annotations), std::mem::take(&mut draft.hints));
        annotations.iter_mut().for_each(|(subject, _)| *subject = names[subject.index()]);
        hints.iter_mut().for_each(|(subject, _)| *subject = names[subject.index()]);
        let renamed = |own: &Property| Property { name: own.name.map(|name| names[name.index()]), ..*own };
        let iris = draft.property_iris.ids().map(|property| draft.property_iris.text(property).to_owned());
        let properties = iris.zip(draft.properties.iter().map(renamed)).collect();
        Self { source, buffer: std::mem::take(&mut draft.buffer), annotations, hints, properties }
    }
}

struct Indexer<'i> {
    statements: &'i Statements,
    names: &'i Names,
    /// Per property of the table.
    properties: &'i [Property],
    hints: &'i Lists<Note>,
}

/// The entries of a run of names.
#[derive(Default)]
struct Run {
    notes: Vec<(NameId, Note)>,
    translations: Vec<(NameId, Note)>,
    values: Vec<(NameId, Value)>,
}

/// Takes the shares in the order of their sources.
pub(super) fn join(mut shares: Vec<Share>, names: &Names) -> Joined {
    const NAMES_PER_RUN: usize = 1024;
    let (mut statements, mut properties) = (Statements::default(), Vec::new());
    let mut text = String::with_capacity(shares.iter().map(|share| share.buffer.len()).sum());
    for share in &mut shares {
        statements.starts.resize(share.source + 1, text.len());
        let mut numbers = Vec::new();
        for (iri, property) in &share.properties {
            numbers.push(statements.properties.intern(iri));
            properties.resize(statements.properties.len(), *property);
        }
        let (source, offset) = (share.source as u32, (text.len() - statements.starts[share.source]) as u32);
        for (_, own) in &mut share.annotations {
            (own.property, own.start, own.place) =
                (numbers[own.property.index()], offset + own.start, Place { source, ..own.place });
        }
        share.hints.iter_mut().for_each(|(_, hint)| hint.start += text.len());
        text.push_str(&std::mem::take(&mut share.buffer));
    }
    statements.text = Arc::new(text);
    statements.annotations = Lists::grouped(shares.iter().flat_map(|share| &share.annotations).copied());
    let hints = &Lists::grouped(shares.iter().flat_map(|share| &share.hints).copied());
    drop(shares);
    let indexer = Indexer { statements: &statements, names, properties: &properties, hints };
    let run = |start: usize| {
        let mut run = Run::default();
        for name in (start..names.len().min(start + NAMES_PER_RUN)).map(NameId::at) {
            if !iri::is_anonymous(names.text(name)) {
                indexer.add_notes(name, &mut run);
                indexer.add_values(name, &mut run);
            }
        }
        run
    };
    let mut runs: Vec<Run> = (0..names.len()).into_par_iter().step_by(NAMES_PER_RUN).map(run).collect();
    let notes = Lists::from_sorted(runs.iter_mut().flat_map(|run| std::mem::take(&mut run.notes)));
    let translations = Lists::from_sorted(runs.iter_mut().flat_map(|run| std::mem::take(&mut run.translations)));
    let of = Lists::from_sorted(runs.into_iter().flat_map(|run| run.values));
    let buffer = || Arc::clone(&statements.text);
    Joined {
        texts: Texts { buffer: buffer(), notes, translations },
        values: Values { buffer: buffer(), of },
        statements,
    }
}

impl Indexer<'_> {
    fn annotations(&self, name: NameId) -> impl Iterator<Item = (Property, &Annotation)> {
        let all = self.statements.annotations.get(name).iter().filter(|annotation| annotation.len > 0);
        all.map(|annotation| (self.properties[annotation.property.index()], annotation))
    }

    /// A text may be given as a resource that has it for its label, as in SKOS-XL and the old mapping from OBO to OWL.
    fn labels_of_resource(&self, reference: &Annotation) -> impl Iterator<Item = &Annotation> {
        let all = self.names.find(self.statements.value(reference)).into_iter().flat_map(|name| self.annotations(name));
        let labels = all.filter(|(property, _)| matches!(property.meaning, Meaning::Text(TextKind::Label, _)));
        labels.map(|(_, label)| label).filter(|label| label.kind == ValueKind::Literal)
    }

    /// Keeps the name's texts in the language of its best label, and the untagged ones. Of the others, it keeps the names.
    fn add_notes(&self, name: NameId, run: &mut Run) {
        let mut notes: SmallVec<[Note; 16]> = self.hints.get(name).into();
        for (property, annotation) in self.annotations(name) {
            let note = |kind, rank, of: &Annotation| Note {
                kind,
                tag: of.tag,
                rank,
                len: of.len,
                start: self.statements.start(of),
            };
            match (property.meaning, annotation.kind) {
                (Meaning::Text(kind, rank), ValueKind::Literal)
                | (Meaning::Text(kind @ TextKind::CrossReference, rank), ValueKind::Iri) => {
                    notes.push(note(kind, rank, annotation))
                }
                (Meaning::Text(kind, rank), _) => {
                    notes.extend(self.labels_of_resource(annotation).map(|label| note(kind, rank, label)));
                }
                (Meaning::ExactMatch, ValueKind::Literal | ValueKind::Iri) => {
                    notes.push(Note { tag: Tag::NONE, ..note(TextKind::CrossReference, 0, annotation) });
                }
                _ => {}
            }
        }
        let text = |note: &Note| note.text(&self.statements.text);
        notes.sort_unstable_by_key(|note| (note.kind, note.tag.rank, note.rank, text(note), note.tag));
        notes.dedup_by_key(|note| (note.kind, text(note)));
        let Some(&first) = notes.first() else { return };
        for (place, note) in notes.into_iter().enumerate() {
            let is_spoken = first.kind != TextKind::Label || note.tag.goes_with(first.tag);
            match is_spoken {
                true if place == 0 || note.kind != TextKind::Hint => run.notes.push((name, note)),
                false if note.is_name() => run.translations.push((name, note)),
                _ => {}
            }
        }
    }

    fn add_values(&self, name: NameId, run: &mut Run) {
        let value = |(property, own): (Property, &Annotation)| {
            let property = property.name.filter(|_| own.kind != ValueKind::Anonymous)?;
            Some(Value { property, tag: own.tag, len: own.len, start: self.statements.start(own) })
        };
        let mut values: SmallVec<[Value; 8]> = self.annotations(name).filter_map(value).collect();
        let text = |value: &Value| value.text(&self.statements.text);
        values.sort_unstable_by_key(|value| (value.property, text(value), value.tag));
        values.dedup_by_key(|value| (value.property, text(value)));
        run.values.extend(values.into_iter().map(|value| (name, value)));
    }
}
