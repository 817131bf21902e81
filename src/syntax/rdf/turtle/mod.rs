//! Turtle, TriG, N-Triples and N-Quads.

mod reader;
mod tokens;

pub(in crate::syntax) use self::reader::read;
