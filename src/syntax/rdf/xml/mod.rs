//! RDF/XML.

mod reader;

pub(in crate::syntax) use self::reader::read;
