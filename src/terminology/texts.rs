//! Labels, synonyms, text definitions, cross-references and other annotations.

use std::sync::Arc;

use super::{Language, Tag};
use crate::concept::{Lists, NameId};

/// A literal of more bytes is prose, and no identifier.
pub(crate) const LONGEST_VALUE: usize = 400;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum TextKind {
    Label,
    /// A name from an OBO `!` comment, which stands in for a missing label.
    Hint,
    ExactSynonym,
    RelatedSynonym,
    /// A label without the qualifier in brackets at its end. No file states it.
    Unqualified,
    /// A broad or narrow synonym.
    ScopedSynonym,
    Definition,
    CrossReference,
}

/// A piece of [`Texts::buffer`].
#[derive(Clone, Copy, Debug)]
pub(crate) struct Note {
    pub kind: TextKind,
    pub tag: Tag,
    /// Lower for a more preferred property.
    pub rank: u8,
    pub len: u32,
    pub start: usize,
}

/// Each name's notes are sorted by kind, and the best label comes first.
#[derive(Debug, Default)]
pub(crate) struct Texts {
    /// That of the table of statements.
    pub buffer: Arc<String>,
    pub notes: Lists<Note>,
    /// Per name, its labels and exact synonyms in other languages than that of its best label.
    pub translations: Lists<Note>,
}

/// A piece of [`Values::buffer`].
#[derive(Clone, Copy, Debug)]
pub(crate) struct Value {
    pub property: NameId,
    pub tag: Tag,
    pub len: u32,
    pub start: usize,
}

#[derive(Debug, Default)]
pub(crate) struct Values {
    /// That of the table of statements.
    pub buffer: Arc<String>,
    pub of: Lists<Value>,
}

impl Value {
    pub fn text<'t>(&self, buffer: &'t str) -> &'t str {
        &buffer[self.start..self.start + self.len as usize]
    }
}

impl Note {
    /// The rank of a text whose property is no standard one, and was [learnt](super::Terminology::learn_texts).
    pub const LEARNT: u8 = u8::MAX;

    pub fn is_name(&self) -> bool {
        matches!(self.kind, TextKind::Label | TextKind::ExactSynonym)
    }

    pub fn text<'t>(&self, buffer: &'t str) -> &'t str {
        &buffer[self.start..self.start + self.len as usize]
    }
}

impl Texts {
    pub fn label(&self, name: NameId) -> Option<&str> {
        self.notes.get(name).first().filter(|note| note.kind <= TextKind::Hint).map(|note| note.text(&self.buffer))
    }

    pub fn all(&self, name: NameId) -> impl Iterator<Item = (TextKind, &str)> {
        self.notes.get(name).iter().map(|note| (note.kind, note.text(&self.buffer)))
    }

    /// Those of [`Self::all`] that are learnt, or those that are not.
    pub fn learnt(&self, name: NameId, learnt: bool) -> impl Iterator<Item = (TextKind, &str)> {
        let notes = self.notes.get(name).iter().filter(move |note| (note.rank == Note::LEARNT) == learnt);
        notes.map(|note| (note.kind, note.text(&self.buffer)))
    }

    /// The labels and exact synonyms that have a language tag, in every language.
    pub fn tagged(&self, name: NameId) -> impl Iterator<Item = (Language, TextKind, &str)> {
        let notes = self.notes.get(name).iter().chain(self.translations.get(name));
        let names = notes.filter(|note| note.is_name() && note.tag != Tag::NONE);
        names.map(|note| (note.tag.language, note.kind, note.text(&self.buffer)))
    }
}
