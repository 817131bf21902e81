//! What RDF/XML, OWL/XML and catalogs share.

mod elements;
mod prolog;
mod writing;

pub(super) use self::elements::{Attribute, Element, Elements};
pub(crate) use self::prolog::{attribute, prepare};
pub(super) use self::prolog::{holds_markup_in_entities, root};
pub(super) use self::writing::{Escapes, References, indent_unit, written_value};
