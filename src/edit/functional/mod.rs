//! A merge as changes to files in functional syntax.

mod document;
mod editor;
mod layout;
mod order;
mod parser;
mod rename;
mod term;

pub(super) use self::editor::{edit, edit_embedded};
pub(super) use self::parser::axiom;
pub(super) use self::rename::{definition, rename};
pub(super) use self::term::{Form, Term};
