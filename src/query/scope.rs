//! The names of a problem or pattern: its own, after those of an ontology if it has one.

use std::borrow::Cow;
use std::sync::Arc;

use crate::concept::parse::{Position, Resolver};
use crate::concept::{NameId, Names, Naming, manchester};
use crate::terminology::{Iris, Kind, Labels, Terminology, iri};

#[derive(Clone, Debug, Default)]
pub(super) struct Scope {
    pub ontology: Option<Arc<Terminology>>,
    /// Each as it is written.
    own: Names,
    pub variables: Vec<(NameId, Position)>,
    /// Whether some name has a meaning that OWL fixes, as a datatype or `owl:topObjectProperty` has.
    pub has_built_in: bool,
}

impl Scope {
    pub fn new(ontology: Option<&Arc<Terminology>>) -> Self {
        Self { ontology: ontology.cloned(), ..Self::default() }
    }

    fn first_own(&self) -> u32 {
        self.ontology.as_ref().map_or(0, |ontology| ontology.names.len() as u32)
    }

    fn own_name(&mut self, written: &str) -> NameId {
        NameId(self.first_own() + self.own.intern(written).0)
    }

    /// A name that nothing else has.
    pub fn fresh(&mut self, stem: &str) -> NameId {
        let (mut text, mut number) = (stem.to_owned(), 1);
        while self.own.find(&text).is_some() {
            number += 1;
            text = format!("{stem}{number}");
        }
        self.own_name(&text)
    }
}

/// Takes an IRI or a CURIE.
pub(super) fn is_built_in(name: &str) -> bool {
    ["owl:", "rdf:", "rdfs:", "xsd:", iri::OWL, iri::RDF, iri::RDFS, iri::XSD]
        .iter()
        .any(|start| name.starts_with(start))
        || iri::is_datatype(name)
}

/// The canonical text of a literal as Manchester syntax writes it.
fn literal(written: &str) -> Option<String> {
    if let Some((value, rest)) = written.strip_prefix('"').and_then(|rest| rest.rsplit_once('"')) {
        let datatype = rest.strip_prefix("^^").and_then(|curie| iri::expand(&[], curie));
        return Some(iri::literal(
            &value.replace("\\\"", "\"").replace("\\\\", "\\"),
            rest.strip_prefix('@'),
            datatype.as_deref(),
        ));
    }
    let datatype = match written {
        "true" | "false" => "boolean",
        _ if written.parse::<i128>().is_ok() => "integer",
        _ => written.parse::<f64>().map(|_| "decimal").ok()?,
    };
    Some(iri::literal(written, None, Some(&format!("{}{datatype}", iri::XSD))))
}

impl Resolver for Scope {
    fn constant(&mut self, text: &str, position: Position) -> Result<NameId, String> {
        self.has_built_in |= is_built_in(text);
        let Some(terminology) = &self.ontology else { return Ok(self.own_name(&manchester::quoted(text))) };
        match (position, literal(text)) {
            (Position::Value, Some(literal)) => {
                Ok(terminology.names.find(&literal).unwrap_or_else(|| self.own_name(&literal)))
            }
            (Position::Value, None) => terminology.find_one(text, None),
            (Position::Property, _) => terminology.find_one(text, Some(Kind::PROPERTY)),
            (Position::Class, _) => terminology
                .find_one(text, Some(Kind::CLASS))
                .or_else(|error| terminology.find_one(text, Some(Kind::DATATYPE)).or(Err(error))),
        }
    }

    fn variable(&mut self, text: &str, position: Position) -> Result<NameId, String> {
        let name = self.own_name(text);
        match self.variables.iter().find(|known| known.0 == name) {
            Some(known) if known.1 != position => return Err(format!("{text} stands for both a class and a property")),
            Some(_) => {}
            None => self.variables.push((name, position)),
        }
        Ok(name)
    }
}

/// The same names as functional syntax writes them.
pub(super) struct FullNames<'s>(pub &'s Scope);

impl Naming for FullNames<'_> {
    fn written(&self, name: NameId) -> Cow<'_, str> {
        match &self.0.ontology {
            Some(ontology) if name.0 < self.0.first_own() => Iris(ontology).written(name).into_owned().into(),
            _ => self.0.written(name),
        }
    }

    fn is_data_property(&self, name: NameId) -> bool {
        self.0.is_data_property(name)
    }
}

impl Naming for Scope {
    fn written(&self, name: NameId) -> Cow<'_, str> {
        match &self.ontology {
            Some(ontology) if name.0 < self.first_own() => Labels::plain(ontology).written(name).into_owned().into(),
            _ => self.own.text(NameId(name.0 - self.first_own())).into(),
        }
    }

    fn is_data_property(&self, name: NameId) -> bool {
        self.ontology.as_ref().is_some_and(|ontology| ontology.is(name, Kind::DATA_PROPERTY))
    }
}
