//! The annotation properties that a merge treats specially, for every syntax alike.

pub(super) const LABEL: &str = "http://www.w3.org/2000/01/rdf-schema#label";
pub(super) const COMMENT: &str = "http://www.w3.org/2000/01/rdf-schema#comment";
pub(super) const DEPRECATED: &str = "http://www.w3.org/2002/07/owl#deprecated";
pub(super) const EXACT_SYNONYM: &str = "http://www.geneontology.org/formats/oboInOwl#hasExactSynonym";
pub(super) const REPLACED_BY: &str = "http://purl.obolibrary.org/obo/IAO_0100001";
pub(super) const OBSOLESCENCE_REASON: &str = "http://purl.obolibrary.org/obo/IAO_0000231";
pub(super) const TERMS_MERGED: &str = "http://purl.obolibrary.org/obo/IAO_0000227";
pub(super) const IS_REPLACED_BY: &str = "http://purl.org/dc/terms/isReplacedBy";
pub(super) const SKOS: &str = "http://www.w3.org/2004/02/skos/core#";
pub(super) const CONCEPT: &str = "http://www.w3.org/2004/02/skos/core#Concept";
pub(super) const PREFERRED_LABEL: &str = "http://www.w3.org/2004/02/skos/core#prefLabel";
pub(super) const ALTERNATIVE_LABEL: &str = "http://www.w3.org/2004/02/skos/core#altLabel";

/// What stands before the label of a retired term.
pub(super) const OBSOLETE: &str = "obsolete ";

pub(super) const TEXT_DEFINITIONS: [&str; 3] = [
    "http://purl.obolibrary.org/obo/IAO_0000115",
    "http://www.w3.org/2004/02/skos/core#definition",
    "http://www.geneontology.org/formats/oboInOwl#hasDefinition",
];

pub(super) const SYNONYMS: [&str; 5] = [
    EXACT_SYNONYM,
    "http://www.geneontology.org/formats/oboInOwl#hasRelatedSynonym",
    "http://www.geneontology.org/formats/oboInOwl#hasBroadSynonym",
    "http://www.geneontology.org/formats/oboInOwl#hasNarrowSynonym",
    ALTERNATIVE_LABEL,
];

/// They speak of the entry and its history, not of what it means, and would be false of the survivor.
pub(super) const OF_THE_ENTRY: [&str; 20] = [
    "http://www.geneontology.org/formats/oboInOwl#id",
    "http://www.geneontology.org/formats/oboInOwl#shorthand",
    "http://www.geneontology.org/formats/oboInOwl#hasOBONamespace",
    "http://www.geneontology.org/formats/oboInOwl#created_by",
    "http://www.geneontology.org/formats/oboInOwl#creation_date",
    "http://www.geneontology.org/formats/oboInOwl#is_metadata_tag",
    "http://www.geneontology.org/formats/oboInOwl#is_class_level",
    "http://purl.org/dc/elements/1.1/creator",
    "http://purl.org/dc/elements/1.1/date",
    "http://purl.org/dc/terms/creator",
    "http://purl.org/dc/terms/created",
    "http://purl.org/dc/terms/date",
    "http://purl.org/dc/terms/modified",
    // The editor's preferred term, and the curation status.
    "http://purl.obolibrary.org/obo/IAO_0000111",
    "http://purl.obolibrary.org/obo/IAO_0000114",
    "http://www.geneontology.org/formats/oboInOwl#consider",
    REPLACED_BY,
    IS_REPLACED_BY,
    OBSOLESCENCE_REASON,
    DEPRECATED,
];

/// What becomes of an annotation of a retired term.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Fate {
    /// It is marked as obsolete, and the survivor takes it as a synonym.
    Label,
    /// It moves if the survivor has none.
    TextDefinition,
    /// It moves if the survivor has none, since OBO allows only one.
    Comment,
    Stays,
    Moves,
}

pub(super) fn is_marked_obsolete(label: &str) -> bool {
    label.get(..OBSOLETE.len()).is_some_and(|start| start.eq_ignore_ascii_case(OBSOLETE))
}
