//! OWL/XML.

mod layout;
mod printer;
mod reader;

pub(super) use self::layout::open;
pub(super) use self::reader::read;
