//! The order in which the OWL API writes the lines of a stanza.

use std::collections::BTreeMap;

use super::file::tag_of;
use super::line::{free_text, quoted, tag_and_value};
use crate::concept::Map;
use crate::syntax::splice::Positions;

const TERM_TAGS: &str = "id is_anonymous name namespace alt_id def comment subset synonym xref builtin instance_of \
    is_a intersection_of union_of equivalent_to disjoint_from relationship property_value is_obsolete replaced_by \
    consider created_by creation_date";
const TYPEDEF_TAGS: &str = "id is_anonymous name namespace alt_id def comment subset synonym xref property_value \
    domain range builtin holds_over_chain is_anti_symmetric is_cyclic is_reflexive is_symmetric is_transitive \
    is_functional is_inverse_functional is_a intersection_of union_of equivalent_to disjoint_from inverse_of \
    transitive_over equivalent_to_chain disjoint_over relationship is_obsolete replaced_by consider created_by \
    creation_date expand_assertion_to expand_expression_to is_metadata_tag is_class_level";

/// Where a line sorts in its stanza.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Key {
    tag: usize,
    /// The genus of a definition comes first.
    is_differentia: bool,
    folded: String,
    text: String,
}

/// `None` for a line without a tag, or with one that has no fixed place.
fn key(kind: &str, line: &str) -> Option<Key> {
    let (tag, value) = tag_and_value(line.trim_ascii())?;
    let (tag, text) = (if tag.ends_with("_synonym") { "synonym" } else { tag }, free_text(value).0);
    let order = if kind == "Typedef" { TYPEDEF_TAGS } else { TERM_TAGS };
    Some(Key {
        tag: order.split(' ').position(|known| known == tag)?,
        is_differentia: tag == "intersection_of" && text.contains(' '),
        folded: quoted(value).map_or(text, |(text, _)| text).to_lowercase(),
        text: text.into(),
    })
}

/// A line of a stanza as an edit leaves it.
pub(super) struct Kept {
    pub text: String,
    pub is_changed: bool,
}

/// The lines with the added ones among them. A changed line moves within its run of one tag, if the others are in order.
pub(super) fn arranged(kind: &str, mut kept: Vec<Kept>, mut added: Vec<String>) -> Vec<String> {
    for run in kept.chunk_by_mut(|a, b| tag_of(&a.text) == tag_of(&b.text)) {
        let unchanged = run.iter().filter(|line| !line.is_changed).map(|line| key(kind, &line.text));
        if !kind.is_empty() && run.iter().any(|line| line.is_changed) && unchanged.is_sorted() {
            run.sort_by_cached_key(|line| key(kind, &line.text));
        }
    }
    let mut by_tag: BTreeMap<usize, (Vec<usize>, Vec<Key>)> = BTreeMap::new();
    for (place, key) in kept.iter().enumerate().filter_map(|(place, line)| Some((place, key(kind, &line.text)?))) {
        let (places, keys) = by_tag.entry(key.tag).or_default();
        places.push(place);
        keys.push(key);
    }
    let by_tag: BTreeMap<usize, _> =
        by_tag.into_iter().map(|(tag, (places, keys))| (tag, (places, Positions::new(keys)))).collect();
    let place_of = |key: Key| match by_tag.get(&key.tag) {
        Some((places, positions)) => Some(positions.last_up_to(&key).map_or(places[0], |last| places[last] + 1)),
        None => by_tag.range(..key.tag).filter_map(|(_, (places, _))| places.last()).max().map(|last| last + 1),
    };
    added.sort_by_cached_key(|line| key(kind, line).ok_or(()));
    let mut before: Map<usize, Vec<String>> = Map::default();
    for line in added {
        before.entry(key(kind, &line).and_then(place_of).unwrap_or(kept.len())).or_default().push(line);
    }
    let lines = kept.into_iter().map(|line| Some(line.text)).chain([None]).enumerate();
    lines.flat_map(|(place, line)| before.remove(&place).into_iter().flatten().chain(line)).collect()
}
