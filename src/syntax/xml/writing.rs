//! Writes text and IRIs as an XML file has them.

use std::fmt::Write;

use crate::concept::Map;
use crate::syntax::splice::indent_at;
use crate::terminology::iri;

/// Which letters a file writes as references.
#[derive(Clone, Copy)]
pub(in crate::syntax) struct Escapes {
    quotes: bool,
    /// All beyond ASCII, since the file may declare an encoding that lacks them.
    foreign: bool,
}

impl Escapes {
    pub fn of(text: &str) -> Self {
        let declaration =
            text.trim_start().strip_prefix("<?xml").and_then(|rest| rest.split("?>").next()).unwrap_or("");
        let is_legacy = declaration.contains("encoding") && !declaration.to_ascii_lowercase().contains("utf");
        Self { quotes: text.contains("&apos;") || text.contains("&quot;"), foreign: is_legacy }
    }

    pub fn text(self, text: &str) -> String {
        let mut out = String::with_capacity(text.len());
        for letter in text.chars() {
            match letter {
                '&' => out.push_str("&amp;"),
                '<' => out.push_str("&lt;"),
                '>' => out.push_str("&gt;"),
                '"' if self.quotes => out.push_str("&quot;"),
                '\'' if self.quotes => out.push_str("&apos;"),
                _ if letter == '\r' || (self.foreign && !letter.is_ascii()) => {
                    _ = write!(out, "&#{};", u32::from(letter))
                }
                _ => out.push(letter),
            }
        }
        out
    }

    /// For a value in either kind of quotes.
    pub fn value(self, text: &str) -> String {
        Self { quotes: true, ..self }.text(text).replace('\n', "&#10;")
    }
}

/// What stands between the first pair of quotes.
pub(in crate::syntax) fn written_value(markup: &str) -> Option<&str> {
    let start = markup.find(['"', '\''])?;
    markup[start + 1..].split(&markup[start..=start]).next()
}

/// How a file writes the IRIs of each namespace: in full, relative to its base, or with an entity or a prefix.
#[derive(Default)]
pub(in crate::syntax) struct References(Map<String, String>);

impl References {
    /// The first way of writing a namespace holds.
    pub fn learn(&mut self, full: &str, written: &str) {
        let (namespace, local) = full.split_at(iri::namespace(full).len());
        if let Some(start) =
            written.strip_suffix(local).filter(|_| !local.is_empty() && !self.0.contains_key(namespace))
        {
            self.0.insert(namespace.into(), start.into());
        }
    }

    /// `None` for a namespace that the file has not.
    pub fn written(&self, full: &str, escapes: Escapes) -> Option<String> {
        let (namespace, local) = full.split_at(iri::namespace(full).len());
        Some(format!("{}{}", self.0.get(namespace)?, escapes.value(local)))
    }
}

/// The indent that one level of nesting adds, from an element and a child of it. `None` if they share a line.
pub(in crate::syntax) fn indent_unit(text: &str, parent: usize, child: usize) -> Option<&str> {
    text[parent..child].contains('\n').then(|| indent_at(text, child).strip_prefix(indent_at(text, parent)))?
}
