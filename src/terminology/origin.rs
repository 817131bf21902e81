//! Which names are the user's own, and which come from other ontologies.

use super::{Source, Terminology, iri};
use crate::concept::{NameId, Set};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Origin {
    Own,
    /// An imported file describes it, or it was copied into an OBO ontology from another id space.
    Imported,
    /// No file describes it, or any other name in its namespace.
    Mentioned,
}

/// `go` for an ontology whose IRI is `…/obo/go.owl` or `…/obo/go/go-base.owl`.
fn obo_ontology(source: &Source) -> Option<&str> {
    source.ontology_iris.first()?.strip_prefix(iri::OBO)?.split(['.', '/', '-']).next()
}

impl Terminology {
    pub fn origins(&self) -> Vec<Origin> {
        let id_space = |name: NameId| iri::obo_id(self.iri(name)).map(|id| id.0);
        let is_in =
            |name: NameId, ontology: &str| id_space(name).is_some_and(|space| space.eq_ignore_ascii_case(ontology));
        let own_spaces: Vec<Option<&str>> = (self.sources.iter())
            .map(|source| {
                obo_ontology(source).filter(|ontology| source.describes.iter().any(|&name| is_in(name, ontology)))
            })
            .collect();
        let mut described: Set<&str> = Set::default();
        for source in &self.sources {
            described.extend(source.describes.iter().map(|&name| iri::namespace(self.iri(name))));
            described.extend(source.ontology_iris.iter().map(String::as_str));
        }
        let origin = |name: NameId| {
            let namespace = iri::namespace(self.iri(name));
            let copied = own_spaces[self.homes[name.index()] as usize]
                .is_some_and(|own| id_space(name).is_some() && !is_in(name, own));
            match described.contains(namespace) || described.contains(namespace.trim_end_matches(['#', '/'])) {
                false if !described.is_empty() => Origin::Mentioned,
                _ if copied || self.home(name).imported => Origin::Imported,
                _ => Origin::Own,
            }
        };
        self.names.ids().map(origin).collect()
    }
}
