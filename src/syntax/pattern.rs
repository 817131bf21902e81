//! Regular expressions.

use regex::Regex;

/// For patterns that are written in the source, where a fault shows in every test.
pub(super) fn pattern(source: &str) -> Regex {
    Regex::new(source).unwrap_or_else(|error| unreachable!("{error}"))
}
