//! A merge as changes to OBO files.

mod changes;
mod clause;
mod definitions;
mod document;
mod editor;
mod expansion;
mod layout;
mod line;

pub(super) use self::editor::edit;
