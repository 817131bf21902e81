//! Joins the drafts' labels, other texts and values.

use rayon::prelude::*;
use smallvec::SmallVec;

use super::piece::Piece;
use crate::concept::{Id, Lists, NameId};
use crate::load::draft::Stated;
use crate::terminology::{Note, Tag, TextKind, Texts, Value, Values};

/// A note by the number of its draft and its place there.
type Place = (u32, u32);

/// The notes of a run of names, with their texts in a buffer of its own.
#[derive(Default)]
struct Run {
    buffer: String,
    notes: Vec<(NameId, Note)>,
    translations: Vec<(NameId, Note)>,
}

pub(super) fn texts(pieces: &[Piece<'_>]) -> Texts {
    const NAMES_PER_RUN: usize = 1024;
    const NAMES_AT_ONCE: usize = 16 * NAMES_PER_RUN;
    let places = pieces.iter().zip(0..).flat_map(|(Piece { draft, names, .. }, piece)| {
        draft.notes.iter().zip(0..).map(move |(note, number)| (names[note.0.index()], (piece, number)))
    });
    let places: Lists<Place> = Lists::grouped(places);
    let run = |start: usize| {
        let mut run = Run::default();
        (start..start + NAMES_PER_RUN).map(NameId::at).for_each(|name| run.add(name, places.get(name), pieces));
        run
    };
    let names = pieces.iter().flat_map(|piece| &piece.names).max().map_or(0, |last| last.index() + 1);
    let runs = (0..names).step_by(NAMES_AT_ONCE).flat_map(|start| {
        let starts = (start..names.min(start + NAMES_AT_ONCE)).into_par_iter().step_by(NAMES_PER_RUN);
        starts.map(run).collect::<Vec<Run>>()
    });
    let mut buffer = String::with_capacity(pieces.iter().map(|piece| piece.draft.buffer.len()).sum());
    let mut translations = Vec::new();
    let notes = Lists::from_sorted(runs.flat_map(|run| {
        let offset = buffer.len();
        buffer.push_str(&run.buffer);
        let moved = move |(name, note): (NameId, Note)| (name, Note { start: offset + note.start, ..note });
        translations.extend(run.translations.into_iter().map(moved));
        run.notes.into_iter().map(moved)
    }));
    Texts { buffer, notes, translations: Lists::from_sorted(translations) }
}

impl Run {
    /// Keeps the name's texts in the language of its best label, and the untagged ones. Of the others, it keeps the names.
    fn add(&mut self, name: NameId, places: &[Place], pieces: &[Piece<'_>]) {
        let resolve = |&(piece, number): &Place| {
            let draft = pieces[piece as usize].draft;
            let note = draft.notes[number as usize].1;
            (note, note.text(&draft.buffer))
        };
        let mut notes: SmallVec<[(Note, &str); 16]> = places.iter().map(resolve).collect();
        notes.sort_unstable_by_key(|(note, text)| (note.kind, note.tag.rank, note.rank, *text, note.tag));
        notes.dedup_by_key(|(note, text)| (note.kind, *text));
        let Some(&(first, _)) = notes.first() else { return };
        for (place, (note, text)) in notes.into_iter().enumerate() {
            let is_spoken = first.kind != TextKind::Label || note.tag.goes_with(first.tag);
            let list = match is_spoken {
                true if place == 0 || note.kind != TextKind::Hint => &mut self.notes,
                false if note.is_name() => &mut self.translations,
                _ => continue,
            };
            list.push((name, Note { start: self.buffer.len(), ..note }));
            self.buffer.push_str(text);
        }
    }
}

pub(super) fn values(pieces: &[Piece<'_>]) -> Values {
    let mut all: Vec<(NameId, NameId, &str, Tag)> = Vec::new();
    for Piece { draft, names, .. } in pieces {
        all.extend(draft.values.iter().filter(|stated| stated.value.len > 0).map(
            |Stated { subject, value, .. }| {
                (names[subject.index()], names[value.property.index()], value.text(&draft.buffer), value.tag)
            },
        ));
    }
    all.sort_unstable();
    all.dedup_by_key(|&mut (subject, property, text, _)| (subject, property, text));
    let mut buffer = String::with_capacity(all.iter().map(|value| value.2.len()).sum());
    let of = Lists::from_sorted(all.into_iter().map(|(subject, property, text, tag)| {
        let value = Value { property, tag, len: text.len() as u32, start: buffer.len() };
        buffer.push_str(text);
        (subject, value)
    }));
    Values { buffer, of }
}
