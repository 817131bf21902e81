//! JSON output.

use serde::Serialize;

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

pub(super) fn line(content: &impl Serialize) -> String {
    serde_json::to_string(content).unwrap_or_else(|error| unreachable!("every key is a string: {error}"))
}
