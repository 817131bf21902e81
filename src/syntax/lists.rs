//! Lists of values under keys, as a Turtle statement and a Manchester frame have them.

use super::Span;

/// The values after one key have the same span for it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Item {
    pub key: Span,
    pub value: Span,
}
