//! Turtle, TriG, N-Triples and N-Quads.

mod layout;
mod printer;
mod reader;
mod style;
mod tokens;

pub(in crate::syntax) use self::layout::open;
pub(crate) use self::printer::{bracketed, literal};
pub(in crate::syntax) use self::reader::read;
