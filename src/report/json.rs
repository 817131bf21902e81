//! JSON output.

use serde::Serialize;

use super::layout::steers;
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
    pretty(&Versioned { format_version: FORMAT_VERSION, content })
}

pub(super) fn pretty(content: &impl Serialize) -> String {
    escaped(serde_json::to_string_pretty(content)) + "\n"
}

/// JSON asks for an escape only below U+0020. The other characters that steer a terminal get one too.
fn escaped(json: serde_json::Result<String>) -> String {
    let text = json.unwrap_or_else(|error| unreachable!("every key is a string: {error}"));
    let is_bare = |letter: char| letter > '~' && steers(letter);
    if !text.contains(is_bare) {
        return text;
    }
    let escape = |letter: char| if is_bare(letter) { format!("\\u{:04x}", u32::from(letter)) } else { letter.into() };
    text.chars().map(escape).collect()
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
    escaped(serde_json::to_string(content))
}
