//! OWL functional syntax.

mod layout;
mod order;
mod printer;
mod reader;

pub(super) use self::layout::{File, open};
pub(super) use self::printer::literal;
pub(crate) use self::printer::text;
pub(crate) use self::reader::axiom;
pub(super) use self::reader::read;
