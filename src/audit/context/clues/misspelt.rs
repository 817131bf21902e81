//! A name that is used and never described, and whose IRI is almost that of one that is.

use super::{Clue, squeezed};
use crate::audit::context::entity::sort_of;
use crate::concept::{Map, NameId, Pair, Set};
use crate::lexicon::is_accession;
use crate::terminology::{Kind, Terminology, iri};

/// In a shorter local name, one letter more or less makes another word.
const SHORTEST_MISSPELT: usize = 7;

/// The namespace without its scheme and punctuation, and the local name. `None` for a name that is a number or no IRI.
fn spelling(full: &str) -> Option<(String, String)> {
    let (namespace, local) = full.split_at(iri::namespace(full).len());
    let namespace = namespace.split_once("://").map_or(namespace, |parts| parts.1);
    let is_word = local.contains(char::is_alphabetic) && !is_accession(local) && !iri::is_literal(full);
    is_word.then(|| (squeezed(namespace), squeezed(local)))
}

/// Those that lack one letter, and those with two neighbours exchanged. Digits are meant as they stand.
fn slips_of(full: &str, local: &str) -> Vec<String> {
    // In a code, too, one letter makes another.
    if local.chars().count() <= SHORTEST_MISSPELT || !iri::local_name(full).contains(char::is_lowercase) {
        return Vec::new();
    }
    let letters: Vec<char> = local.chars().collect();
    let mut found = Vec::new();
    // A first or last letter more is often another word, or a member of a series.
    for place in (1..letters.len() - 1).filter(|&place| letters[place].is_alphabetic()) {
        found.push([&letters[..place], &letters[place + 1..]].concat().into_iter().collect());
        let mut exchanged = letters.clone();
        exchanged.swap(place, place + 1);
        found.push(exchanged.into_iter().collect());
    }
    found
}

pub(super) fn find(terminology: &Terminology) -> Vec<(Pair, Clue)> {
    let mut is_described = vec![false; terminology.names.len()];
    for name in terminology.sources.iter().flat_map(|source| &source.describes) {
        is_described[name.index()] = true;
    }
    let is_bare = |name: NameId| {
        !is_described[name.index()]
            && terminology.texts.all(name).next().is_none()
            && terminology.values(name).next().is_none()
            && !terminology.is(name, Kind::DEPRECATED | Kind::DATATYPE | Kind::TEXT)
    };
    let mut bare: Map<(String, String), Vec<NameId>> = Map::default();
    let mut shortened: Map<(String, String), Vec<NameId>> = Map::default();
    for name in terminology.names.ids().filter(|&name| is_bare(name)) {
        let Some((namespace, local)) = spelling(terminology.iri(name)) else { continue };
        for slip in slips_of(terminology.iri(name), &local) {
            shortened.entry((namespace.clone(), slip)).or_default().push(name);
        }
        bare.entry((namespace, local)).or_default().push(name);
    }
    let namespaces: Set<&String> = bare.keys().map(|key| &key.0).collect();
    let mut found = Vec::new();
    let mut last = ("", false);
    for name in terminology.names.ids().filter(|&name| !is_bare(name) && sort_of(terminology, name).is_some()) {
        let full = terminology.iri(name);
        if last == (iri::namespace(full), false) {
            continue;
        }
        let Some(key) = spelling(full) else { continue };
        last = (iri::namespace(full), namespaces.contains(&key.0));
        let own_slips = slips_of(full, &key.1);
        let lists = own_slips.into_iter().filter_map(|slip| bare.get(&(key.0.clone(), slip)));
        for &other in lists.chain(bare.get(&key)).chain(shortened.get(&key)).flatten() {
            // `hasPart` and `HasPart` may well be a property and a class.
            let fits = sort_of(terminology, other).is_none_or(|sort| Some(sort) == sort_of(terminology, name));
            found.extend(fits.then(|| (Pair::new(name, other), Clue::NeverDescribed(other))));
        }
    }
    found
}
