//! The value spaces of OWL 2's datatypes.

mod meaning;
mod values;

pub(super) use self::meaning::{Datatypes, Meaning};
pub(super) use self::values::{Value, Values};
