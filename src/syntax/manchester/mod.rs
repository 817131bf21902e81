//! Manchester syntax.

mod expressions;
mod reader;

pub(super) use self::reader::read;
