//! OWL functional syntax.

mod reader;

pub(super) use self::reader::read;
