//! Joins the drafts' labels, other texts and values.

use smallvec::SmallVec;

use crate::concept::{Lists, NameId};
use crate::load::draft::{Draft, LONGEST_VALUE};
use crate::load::vocabulary::UNTAGGED;
use crate::terminology::{Note, TextKind, Texts, Value, Values};

/// Keeps each name's texts in the language of its best label, and the untagged ones.
pub(super) fn texts(pieces: &[(&Draft, Vec<NameId>)]) -> Texts {
    let mut all: Vec<(NameId, u32, u32)> = Vec::with_capacity(pieces.iter().map(|piece| piece.0.notes.len()).sum());
    for ((draft, names), piece) in pieces.iter().zip(0..) {
        all.extend(draft.notes.iter().zip(0..).map(|(note, number)| (names[note.0.index()], piece, number)));
    }
    all.sort_unstable();
    let mut buffer = String::with_capacity(pieces.iter().map(|piece| piece.0.buffer.len()).sum());
    let mut kept = Vec::with_capacity(all.len());
    for same in all.chunk_by(|a, b| a.0 == b.0) {
        let resolve = |&(_, piece, number): &(NameId, u32, u32)| {
            let draft = pieces[piece as usize].0;
            let note = draft.notes[number as usize].1;
            (note, note.text(&draft.buffer))
        };
        let mut notes: SmallVec<[(Note, &str); 16]> = same.iter().map(resolve).collect();
        notes.sort_unstable_by_key(|(note, text)| (note.kind, note.language, note.rank, *text));
        notes.dedup_by_key(|(note, text)| (note.kind, *text));
        let first = notes[0].0;
        let spoken = |note: &Note| {
            first.kind != TextKind::Label
                || note.language == UNTAGGED
                || note.language / 2 == first.language / 2
                || note.language < 2 && first.language == UNTAGGED
        };
        for (place, (note, text)) in notes.into_iter().enumerate() {
            if spoken(&note) && (place == 0 || note.kind != TextKind::Hint) {
                kept.push((same[0].0, Note { start: buffer.len(), ..note }));
                buffer.push_str(text);
            }
        }
    }
    Texts { buffer, notes: Lists::from_sorted(kept) }
}

pub(super) fn values(pieces: &[(&Draft, Vec<NameId>)]) -> Values {
    let mut all: Vec<(NameId, NameId, &str)> = Vec::new();
    for (draft, names) in pieces {
        let short = draft.values.iter().filter(|stated| (1..=LONGEST_VALUE).contains(&(stated.value.len as usize)));
        all.extend(short.map(|stated| {
            (names[stated.subject.index()], names[stated.value.property.index()], stated.value.text(&draft.buffer))
        }));
    }
    all.sort_unstable();
    all.dedup();
    let mut buffer = String::with_capacity(all.iter().map(|value| value.2.len()).sum());
    let of = Lists::from_sorted(all.into_iter().map(|(subject, property, text)| {
        let value = Value { property, len: text.len() as u32, start: buffer.len() };
        buffer.push_str(text);
        (subject, value)
    }));
    Values { buffer, of }
}
