//! The pairs that a user names, as names of the ontology.

use super::annotations::is_replacement;
use super::plan::{entity_word, sort_of};
use super::survivors::{NamedPair, described};
use crate::concept::NameId;
use crate::error::{Error, Result};
use crate::terminology::{Kind, Terminology};

/// Takes the name to keep and the name to retire, in turns. A pair that is merged already is left out.
pub(crate) fn named_pairs(terminology: &Terminology, words: &[String]) -> Result<Vec<NamedPair>> {
    let mut pairs = Vec::new();
    for [keep, retire] in words.as_chunks::<2>().0 {
        let kept = terminology.find_one(keep, None).map_err(Error::new)?;
        let pair = NamedPair { keep: kept, retire: find_retired(terminology, retire, kept)? };
        let fault = |cause: String| Err(Error::new(format!("--pair {keep} {retire}: {cause}")));
        let [kept, retired] = [pair.keep, pair.retire].map(|name| described(terminology, name));
        if pair.keep == pair.retire {
            return fault(format!("both are {kept}"));
        }
        if terminology.is(pair.retire, Kind::DEPRECATED) {
            if successor(terminology, pair.retire) == successor(terminology, pair.keep) {
                continue;
            }
            return fault(format!("{retired} is obsolete already, and is not replaced by {kept}"));
        }
        if terminology.is(pair.keep, Kind::DEPRECATED) {
            return fault(format!("{kept} is obsolete, and cannot be the survivor"));
        }
        let [one, other] = [pair.keep, pair.retire].map(|name| entity_word(sort_of(terminology, name)));
        if one != other {
            return fault(format!(
                "they are of different kinds: {kept} is declared as {one}, and {retired} as {other}"
            ));
        }
        pairs.push(pair);
    }
    Ok(pairs)
}

/// On a second run, a label still means the retired term, which has it after a mark, and not the survivor.
fn find_retired(terminology: &Terminology, text: &str, kept: NameId) -> Result<NameId> {
    let found = terminology.find_one(text, None);
    let is_synonym = |name| terminology.label(name) != text && terminology.texts.all(name).any(|own| own.1 == text);
    if found.as_ref().map_or(true, |&name| is_synonym(name)) {
        let is_former = |&name: &NameId| {
            terminology.is(name, Kind::DEPRECATED)
                && is_marked(terminology.label(name), text)
                && successor(terminology, name) == successor(terminology, kept)
        };
        if let Some(former) = terminology.names.ids().find(is_former) {
            return Ok(former);
        }
    }
    found.map_err(Error::new)
}

/// Whether the label is the text after one word.
fn is_marked(label: &str, text: &str) -> bool {
    label
        .strip_suffix(text)
        .is_some_and(|mark| mark.split_whitespace().count() == 1 && !mark.ends_with(char::is_alphanumeric))
}

/// The term that replaces an obsolete one, or else the term itself.
fn successor(terminology: &Terminology, name: NameId) -> NameId {
    let replaces = |property| is_replacement(terminology, terminology.iri(property));
    let mut named =
        terminology.values(name).filter(|value| terminology.is(name, Kind::DEPRECATED) && replaces(value.0));
    named.find_map(|(_, value)| terminology.find_one(value, None).ok()).unwrap_or(name)
}
