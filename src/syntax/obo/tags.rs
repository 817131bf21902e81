//! What the tags of the format stand for in OWL.

use crate::terminology::{Characteristic, iri};

pub(super) const NAMESPACE: &str = "http://www.geneontology.org/formats/oboInOwl#hasOBONamespace";
pub(super) const REFERENCE: &str = "http://www.geneontology.org/formats/oboInOwl#hasDbXref";
pub(super) const SYNONYM_TYPE: &str = "http://www.geneontology.org/formats/oboInOwl#hasSynonymType";

/// A tag or qualifier that is not here is a property in `oboInOwl` of the same name.
pub(super) const PROPERTIES: [(&str, &str); 10] = [
    ("name", iri::LABEL),
    ("namespace", NAMESPACE),
    ("def", iri::DEFINITION),
    ("xref", REFERENCE),
    ("comment", iri::COMMENT),
    ("is_obsolete", iri::DEPRECATED),
    ("alt_id", "http://www.geneontology.org/formats/oboInOwl#hasAlternativeId"),
    ("subset", "http://www.geneontology.org/formats/oboInOwl#inSubset"),
    ("replaced_by", iri::REPLACED_BY),
    ("has_synonym_type", SYNONYM_TYPE),
];

/// The first is that of a synonym without a scope.
pub(super) const SCOPES: [(&str, &str); 4] = [
    ("RELATED", "http://www.geneontology.org/formats/oboInOwl#hasRelatedSynonym"),
    ("EXACT", "http://www.geneontology.org/formats/oboInOwl#hasExactSynonym"),
    ("BROAD", "http://www.geneontology.org/formats/oboInOwl#hasBroadSynonym"),
    ("NARROW", "http://www.geneontology.org/formats/oboInOwl#hasNarrowSynonym"),
];

pub(super) const CHARACTERISTICS: [(&str, Characteristic); 6] = [
    ("is_transitive", Characteristic::Transitive),
    ("is_symmetric", Characteristic::Symmetric),
    ("is_asymmetric", Characteristic::Asymmetric),
    ("is_reflexive", Characteristic::Reflexive),
    ("is_functional", Characteristic::Functional),
    ("is_inverse_functional", Characteristic::InverseFunctional),
];

/// The qualifiers that change what a line means. The others annotate it.
pub(super) const LOGICAL_QUALIFIERS: [&str; 7] =
    ["gci_relation", "gci_filler", "cardinality", "minCardinality", "maxCardinality", "all_only", "all_some"];

pub(super) fn property_of(tag: &str) -> std::borrow::Cow<'static, str> {
    let known = PROPERTIES.iter().find(|known| known.0 == tag);
    known.map_or_else(|| [iri::OBO_IN_OWL, tag].concat().into(), |known| known.1.into())
}
