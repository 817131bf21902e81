//! The OBO flat file format, as its editors save it.

mod annotations;
mod file;
mod ids;
mod layout;
mod line;
mod logic;
mod order;
mod printer;
mod reader;
mod stanza;
mod tags;

pub(super) use self::file::open;
pub(super) use self::ids::ontology_iris;
pub(super) use self::reader::read;
