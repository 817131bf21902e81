//! What a merge does with each annotation property.

use crate::terminology::{Terminology, TextKind, iri};

pub(super) const EXACT_SYNONYM: &str = "http://www.geneontology.org/formats/oboInOwl#hasExactSynonym";
pub(super) const IS_REPLACED_BY: &str = "http://purl.org/dc/terms/isReplacedBy";
pub(super) const CONSIDER: &str = "http://www.geneontology.org/formats/oboInOwl#consider";
pub(super) const ALTERNATIVE_LABEL: &str = "http://www.w3.org/2004/02/skos/core#altLabel";
pub(super) const SKOS_XL: &str = "http://www.w3.org/2008/05/skos-xl#";
const EDITOR_PREFERRED_TERM: &str = "http://purl.obolibrary.org/obo/IAO_0000111";

/// What stands before the label of a retired term in OBO ontologies.
pub(super) const OBSOLETE: &str = "obsolete ";

/// The local names of properties that speak of the entry and its history, and would be false of the survivor.
const OF_THE_ENTRY: [&str; 24] = [
    "id",
    "identifier",
    "notation",
    "shorthand",
    "hasOBONamespace",
    "isDefinedBy",
    "is_metadata_tag",
    "is_class_level",
    "is_anonymous",
    "builtin",
    "creator",
    "created_by",
    "created",
    "creation_date",
    "date",
    "issued",
    "modified",
    "deprecated",
    "term_status",
    "consider",
    // The curation status, the term's editor, and the reason for and the replacement of an obsolete term.
    "IAO_0000114",
    "IAO_0000117",
    "IAO_0000231",
    "IAO_0100001",
];

/// What becomes of an annotation of a retired term.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Fate {
    /// It stays, marked as obsolete, and the survivor takes it as a synonym.
    Label,
    /// It stays, marked as obsolete.
    EditorsLabel,
    /// It moves, unless the survivor has that name already.
    Synonym,
    /// It moves if the survivor has none in its language. So does the next.
    TextDefinition,
    Comment,
    /// It stays, and the survivor gets it too.
    Shared,
    Stays,
    Moves,
}

pub(super) fn fate(terminology: &Terminology, property: &str) -> Fate {
    match (terminology.text_kinds.get(property), skos_name(property)) {
        (Some(TextKind::Label), _) => Fate::Label,
        _ if property == EDITOR_PREFERRED_TERM => Fate::EditorsLabel,
        _ if property == iri::COMMENT => Fate::Comment,
        (Some(TextKind::Definition), _) => Fate::TextDefinition,
        (Some(TextKind::ExactSynonym | TextKind::RelatedSynonym | TextKind::ScopedSynonym), _)
        | (_, Some("altLabel" | "hiddenLabel")) => Fate::Synonym,
        (_, Some("inScheme")) => Fate::Shared,
        _ if property == EXACT_SYNONYM => Fate::Synonym,
        _ if is_of_the_entry(property) || is_replacement(terminology, property) => Fate::Stays,
        _ => Fate::Moves,
    }
}

pub(super) fn is_of_the_entry(property: &str) -> bool {
    // OBO files call a relation of Dublin Core `dc-creator` or `dcterms-date`.
    let local = iri::local_name(property);
    OF_THE_ENTRY
        .contains(&["dc-", "dcterms-", "dc_"].iter().find_map(|prefix| local.strip_prefix(prefix)).unwrap_or(local))
}

/// The local name of a property of SKOS or SKOS-XL.
pub(super) fn skos_name(property: &str) -> Option<&str> {
    property.strip_prefix(iri::SKOS).or_else(|| property.strip_prefix(SKOS_XL))
}

/// Whether the property leads from a deprecated term to the one to use instead.
pub(super) fn is_replacement(terminology: &Terminology, property: &str) -> bool {
    let name = terminology.names.find(property).map_or(iri::local_name(property), |name| terminology.label(name));
    let letters: String =
        name.chars().filter(char::is_ascii_alphabetic).map(|letter| letter.to_ascii_lowercase()).collect();
    property == iri::REPLACED_BY
        || ["replacedby", "supersededby", "useinstead"].iter().any(|ending| letters.ends_with(ending))
        || terminology
            .conventions
            .replaced_by_property
            .as_ref()
            .is_some_and(|given| expanded(terminology, given) == property)
}

/// The IRI that a CURIE, an OBO id or an IRI stands for.
pub(super) fn expanded(terminology: &Terminology, text: &str) -> String {
    let text = text.trim().trim_start_matches('<').trim_end_matches('>');
    match text.split_once(':') {
        Some((prefix, local)) if !local.starts_with("//") && prefix != "urn" => {
            iri::expand(&terminology.prefixes, text).unwrap_or_else(|| format!("{}{prefix}_{local}", iri::OBO))
        }
        _ => text.into(),
    }
}
