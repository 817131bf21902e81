//! What the page must know of the ontology besides the report: whose terms are whose, and what individuals say.

use std::collections::BTreeMap;

use serde::Serialize;

use crate::audit::{self, Card, Cards, Fingerprints, pair_id};
use crate::concept::{Map, NameId, Node, sorted};
use crate::review::Loaded;
use crate::terminology::{Kind, Source, Terminology, iri};

const MOST_VALUES: usize = 40;
const MOST_NAMESPACES: usize = 2_000;

#[derive(Serialize)]
pub(super) struct Term {
    #[serde(flatten)]
    card: Card,
    /// Each as `property: value`.
    values: Vec<String>,
    /// The key of the input that describes it. `None` for a term of an import.
    home: Option<String>,
}

/// The browser keeps a decision under the keys of the inputs that it is about.
pub(super) struct Keys(Vec<Option<String>>);

impl Keys {
    pub fn new(terminology: &Terminology) -> Self {
        let is_input = |source: &&Source| !source.imported && !source.assumed;
        Self(
            terminology
                .sources
                .iter()
                .map(|source| Some(source).filter(is_input).map(|own| key(terminology, own)))
                .collect(),
        )
    }

    pub fn all(&self) -> Vec<&String> {
        sorted(self.0.iter().flatten())
    }
}

/// A hash of the ontology's IRI. One without an IRI goes by its path and by the namespace that it has most names in.
fn key(terminology: &Terminology, source: &Source) -> String {
    let id = match source.ontology_iris.first() {
        Some(iri) => pair_id(iri, ""),
        None => {
            let path = source.path.as_ref().map_or_else(|| source.name.clone(), |path| path.display().to_string());
            pair_id(&path, namespaces(terminology, source.describes.iter().copied()).first().unwrap_or(&""))
        }
    };
    id[1..11].into()
}

/// The most frequent first.
pub(super) fn namespaces(terminology: &Terminology, names: impl Iterator<Item = NameId>) -> Vec<&str> {
    let mut counts: Map<&str, usize> = Map::default();
    for full in names.map(|name| terminology.iri(name)).filter(|full| !iri::is_literal(full)) {
        *counts.entry(iri::namespace(full.trim_end_matches(['/', '#']))).or_default() += 1;
    }
    let by_count = sorted(counts.into_iter().map(|(namespace, count)| (std::cmp::Reverse(count), namespace)));
    by_count.into_iter().take(MOST_NAMESPACES).map(|(_, namespace)| namespace).collect()
}

/// The report's cards, and those of further IRIs.
pub(super) fn terms(loaded: &Loaded, keys: &Keys, listed: &Cards, further: &[&str]) -> BTreeMap<String, Term> {
    let (terminology, mut cards) = (&loaded.terminology, listed.clone());
    if !further.is_empty() {
        let unlisted = further.iter().copied().filter(|iri| !listed.contains_key(*iri));
        cards.extend(audit::cards(terminology, &Fingerprints::new(terminology, &loaded.assumed), unlisted));
    }
    let mentions = mentions_as_value(terminology);
    let term = |(iri, mut card): (String, Card)| {
        let name = terminology.names.find(&iri)?;
        card.uses = card.uses.max(mentions.get(&name).copied().unwrap_or(0));
        let home = keys.0[terminology.homes[name.index()] as usize].clone();
        Some((iri, Term { card, values: values(terminology, name), home }))
    };
    cards.into_iter().filter_map(term).collect()
}

fn values(terminology: &Terminology, name: NameId) -> Vec<String> {
    let worded = |(property, value): (NameId, &str)| {
        let value = terminology.names.find(value).map_or(value, |other| terminology.label(other));
        format!("{}: {value}", terminology.label(property))
    };
    let mut all = sorted(terminology.values(name).map(worded));
    if all.len() > MOST_VALUES {
        let more = format!("and {} more", all.len() - MOST_VALUES);
        all.splice(MOST_VALUES.., [more]);
    }
    all
}

/// Per individual, how often it is another term's value or stands in a class axiom.
fn mentions_as_value(terminology: &Terminology) -> Map<NameId, usize> {
    let store = &terminology.store;
    let stated = terminology.names.ids().flat_map(|name| terminology.values(name));
    let mut named: Vec<NameId> = stated.filter_map(|(_, value)| terminology.names.find(value)).collect();
    named.extend(terminology.broader.iter().map(|(_, &above)| above));
    for (_, &concept) in terminology.equivalents.iter().chain(terminology.superclasses.iter()) {
        let value = |part| if let Node::Value(_, value) = store.node(part) { Some(value) } else { None };
        named.extend(store.atoms(&concept).iter().copied().filter_map(value));
    }
    let mut counts: Map<NameId, usize> = Map::default();
    named
        .into_iter()
        .filter(|&name| terminology.is(name, Kind::INDIVIDUAL))
        .for_each(|name| *counts.entry(name).or_default() += 1);
    counts
}
