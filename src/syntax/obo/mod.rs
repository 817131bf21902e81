//! The OBO flat file format, as its editors save it.

mod annotations;
mod ids;
mod line;
mod logic;
mod reader;
mod stanza;
mod tags;

pub(crate) use self::ids::Ids;
pub(super) use self::ids::ontology_iris;
pub(super) use self::reader::read;
