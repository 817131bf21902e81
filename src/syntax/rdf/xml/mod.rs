//! RDF/XML.

mod layout;
mod printer;
mod reader;

pub(in crate::syntax) use self::layout::open;
pub(in crate::syntax) use self::reader::read;
