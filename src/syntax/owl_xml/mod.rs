//! OWL/XML.

mod reader;

pub(super) use self::reader::read;
