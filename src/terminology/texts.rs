//! Labels, synonyms, text definitions, cross-references and other annotations.

use crate::concept::{Lists, NameId};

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
    /// Lower for a more preferred language.
    pub language: u8,
    /// Lower for a more preferred property.
    pub rank: u8,
    pub len: u32,
    pub start: usize,
}

/// Each name's notes are sorted by kind, and the best label comes first.
#[derive(Debug, Default)]
pub(crate) struct Texts {
    pub buffer: String,
    pub notes: Lists<Note>,
}

/// A piece of [`Values::buffer`].
#[derive(Clone, Copy, Debug)]
pub(crate) struct Value {
    pub property: NameId,
    pub len: u32,
    pub start: usize,
}

#[derive(Debug, Default)]
pub(crate) struct Values {
    pub buffer: String,
    pub of: Lists<Value>,
}

impl Value {
    pub fn text<'t>(&self, buffer: &'t str) -> &'t str {
        &buffer[self.start..self.start + self.len as usize]
    }
}

impl Note {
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
}
