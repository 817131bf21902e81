//! A merge as changes to OBO files.

mod clause;
mod document;
mod editor;
mod expansion;
mod layout;
mod line;

pub(super) use self::editor::edit;
