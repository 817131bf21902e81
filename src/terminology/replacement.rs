//! What stands in the place of a retired term.

use super::{Kind, Terminology, iri};
use crate::concept::NameId;

pub(crate) const REPLACED_BY: [&str; 4] = [
    "http://purl.obolibrary.org/obo/IAO_0100001",
    "http://purl.org/dc/terms/isReplacedBy",
    "http://schema.org/supersededBy",
    "https://schema.org/supersededBy",
];

impl Terminology {
    /// The name that a value stands for, as an IRI, a CURIE or an OBO id.
    pub fn resolve(&self, value: &str) -> Option<NameId> {
        match value.split_once(':')? {
            (scheme, rest) if scheme == "urn" || rest.starts_with("//") => self.names.find(value),
            (prefix, local) => (self.names.find(&[iri::OBO, prefix, "_", local].concat()))
                .or_else(|| self.names.find(&iri::expand(&self.prefixes, value)?)),
        }
    }

    /// The live term at the end of a retired term's chain of replacements.
    pub fn live_replacement(&self, retired: NameId) -> Option<NameId> {
        let mut chain = vec![retired];
        loop {
            let last = chain[chain.len() - 1];
            let mut links = self.values(last).filter(|value| REPLACED_BY.contains(&self.iri(value.0)));
            let next = links.find_map(|value| self.resolve(value.1)).filter(|next| !chain.contains(next))?;
            if !self.is(next, Kind::DEPRECATED) {
                return Some(next);
            }
            chain.push(next);
        }
    }
}
