//! The pairs that a user names, as names of the ontology.

use super::annotations::{IS_REPLACED_BY, OBSOLETE, REPLACED_BY};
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
        let pair = NamedPair { keep: kept, retire: find_retired(terminology, retire)? };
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

/// On a second run, a label still means the retired term, and not the survivor that now has it as a synonym.
fn find_retired(terminology: &Terminology, text: &str) -> Result<NameId> {
    let found = terminology.find_one(text, None).map_err(Error::new)?;
    if terminology.label(found) == text || !terminology.texts.all(found).any(|own| own.1 == text) {
        return Ok(found);
    }
    let former = terminology.find_all(&format!("{OBSOLETE}{text}"), None).unwrap_or_default();
    Ok(former.into_iter().find(|&name| successor(terminology, name) == found).unwrap_or(found))
}

/// The term that replaces an obsolete one, or else the term itself.
fn successor(terminology: &Terminology, name: NameId) -> NameId {
    let replaces = |property| [REPLACED_BY, IS_REPLACED_BY].contains(&terminology.iri(property));
    let mut named =
        terminology.values(name).filter(|value| terminology.is(name, Kind::DEPRECATED) && replaces(value.0));
    named.find_map(|(_, value)| terminology.find_one(value, None).ok()).unwrap_or(name)
}
