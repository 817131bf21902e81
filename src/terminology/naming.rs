//! How names are written: with labels for people, and with IRIs for programs.

use std::borrow::Cow;

use super::{Kind, Terminology, iri};
use crate::concept::{Concept, NameId, Naming, Node, Role, Store, manchester, sorted};

/// Labels, as Protégé shows them.
pub(crate) struct Labels<'t> {
    terminology: &'t Terminology,
    /// The names whose label alone would be mistaken for another's.
    ambiguous: Vec<NameId>,
}

/// Full IRIs, as functional syntax has them.
pub(crate) struct Iris<'t>(pub &'t Terminology);

impl<'t> Labels<'t> {
    pub fn plain(terminology: &'t Terminology) -> Self {
        Self { terminology, ambiguous: Vec::new() }
    }

    /// Labels that tell apart all the names of these expressions and properties.
    pub fn distinct(terminology: &'t Terminology, store: &Store<'_>, concepts: &[Concept], roles: &[Role]) -> Self {
        let names = store.subconcepts(concepts.iter().copied()).into_iter().filter_map(|part| match store.node(part) {
            Node::Name(name) | Node::Variable(name) => Some(name),
            node => node.role().map(Role::name),
        });
        let labelled =
            sorted(names.chain(roles.iter().map(|role| role.name())).map(|name| (terminology.label(name), name)));
        let shared = labelled.chunk_by(|a, b| a.0 == b.0).filter(|same| same.len() > 1);
        Self { terminology, ambiguous: sorted(shared.flatten().map(|entry| entry.1)) }
    }

    fn literal(&self, text: &str) -> String {
        let Some((value, datatype)) = text.strip_suffix('>').and_then(|text| text.rsplit_once("^^<")) else {
            return text.into();
        };
        match datatype.strip_prefix(iri::XSD) {
            Some("string") => value.into(),
            Some("integer" | "decimal" | "boolean") => value.trim_matches('"').into(),
            _ => format!("{value}^^{}", self.terminology.short_name(datatype)),
        }
    }

    fn faceted(&self, parts: &[&str]) -> String {
        let facet = |pair: &[&str]| {
            let symbol = match iri::local_name(pair[0]) {
                "minInclusive" => ">=",
                "minExclusive" => ">",
                "maxInclusive" => "<=",
                "maxExclusive" => "<",
                other => other,
            };
            format!("{symbol} {}", self.literal(pair[1]))
        };
        let facets: Vec<String> = parts[1..].chunks_exact(2).map(facet).collect();
        format!("{}[{}]", self.terminology.short_name(parts[0]), facets.join(", "))
    }
}

impl Naming for Labels<'_> {
    fn written(&self, name: NameId) -> Cow<'_, str> {
        let (terminology, text) = (self.terminology, self.terminology.iri(name));
        if iri::is_literal(text) {
            self.literal(text).into()
        } else if let Some(parts) = iri::facet_parts(text) {
            self.faceted(&parts).into()
        } else if iri::is_anonymous(text) {
            text.into()
        } else if iri::is_datatype(text) {
            terminology.short_name(text).into()
        } else if self.ambiguous.binary_search(&name).is_err() {
            manchester::quoted(terminology.label(name))
        } else if terminology.label(name) == iri::local_name(text) {
            manchester::quoted(&terminology.short_name(text)).into_owned().into()
        } else {
            manchester::quoted(&format!("{} ({})", terminology.label(name), terminology.short_name(text)))
                .into_owned()
                .into()
        }
    }

    fn is_data_property(&self, name: NameId) -> bool {
        self.terminology.is(name, Kind::DATA_PROPERTY)
    }
}

impl Naming for Iris<'_> {
    fn written(&self, name: NameId) -> Cow<'_, str> {
        let text = self.0.iri(name);
        match iri::facet_parts(text) {
            None if iri::is_literal(text) || iri::is_anonymous(text) => text.into(),
            None => iri::bracketed(text).into(),
            Some(parts) => {
                let parts =
                    parts.iter().map(|&part| if iri::is_literal(part) { part.into() } else { iri::bracketed(part) });
                format!("DatatypeRestriction({})", parts.collect::<Vec<_>>().join(" ")).into()
            }
        }
    }

    fn is_data_property(&self, name: NameId) -> bool {
        self.0.is(name, Kind::DATA_PROPERTY)
    }
}

impl Terminology {
    /// A CURIE where a prefix is known for the IRI, and else its last two parts.
    pub fn short_name(&self, full: &str) -> String {
        if let Some((prefix, local)) = iri::obo_id(full) {
            return format!("{prefix}:{local}");
        }
        let (namespace, local) = full.split_at(iri::namespace(full).len());
        let declared = self.prefixes.iter().map(|(prefix, namespace)| (prefix.as_str(), namespace.as_str()));
        let known = iri::STANDARD_PREFIXES
            .into_iter()
            .chain(declared)
            .find(|known| known.1 == namespace && !known.0.is_empty());
        match known {
            Some((prefix, _)) => format!("{prefix}:{local}"),
            None if namespace.is_empty() || local.is_empty() => full.into(),
            None => format!("{}:{local}", iri::local_name(namespace).trim_end_matches(".owl").trim_end_matches(':')),
        }
    }
}
