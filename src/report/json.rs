//! JSON output.

use serde::Serialize;

use crate::audit::Cards;
use crate::review::baseline::FORMAT_VERSION;

/// An object's fields after a `format_version`.
pub(crate) fn document(content: &impl Serialize) -> String {
    #[derive(Serialize)]
    struct Versioned<'c, T> {
        format_version: u64,
        #[serde(flatten)]
        content: &'c T,
    }
    let text = serde_json::to_string_pretty(&Versioned { format_version: FORMAT_VERSION, content });
    text.unwrap_or_else(|error| unreachable!("every key is a string: {error}")) + "\n"
}

/// [`document`], with `entities` after the fields.
pub(crate) fn with_entities(content: &impl Serialize, entities: &Cards) -> String {
    #[derive(Serialize)]
    struct Joined<'c, T> {
        #[serde(flatten)]
        content: &'c T,
        entities: &'c Cards,
    }
    document(&Joined { content, entities })
}

pub(super) fn line(content: &impl Serialize) -> String {
    serde_json::to_string(content).unwrap_or_else(|error| unreachable!("every key is a string: {error}"))
}
