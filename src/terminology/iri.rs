//! The text of a name: an IRI, a literal, or a datatype with facets.

pub(crate) const OWL: &str = "http://www.w3.org/2002/07/owl#";
pub(crate) const RDF: &str = "http://www.w3.org/1999/02/22-rdf-syntax-ns#";
pub(crate) const RDFS: &str = "http://www.w3.org/2000/01/rdf-schema#";
pub(crate) const XSD: &str = "http://www.w3.org/2001/XMLSchema#";
pub(crate) const SKOS: &str = "http://www.w3.org/2004/02/skos/core#";
pub(crate) const OBO: &str = "http://purl.obolibrary.org/obo/";
pub(crate) const OBO_IN_OWL: &str = "http://www.geneontology.org/formats/oboInOwl#";

pub(crate) const LABEL: &str = "http://www.w3.org/2000/01/rdf-schema#label";
pub(crate) const COMMENT: &str = "http://www.w3.org/2000/01/rdf-schema#comment";
pub(crate) const DEPRECATED: &str = "http://www.w3.org/2002/07/owl#deprecated";
pub(crate) const CONCEPT: &str = "http://www.w3.org/2004/02/skos/core#Concept";
pub(crate) const DEFINITION: &str = "http://purl.obolibrary.org/obo/IAO_0000115";
pub(crate) const REPLACED_BY: &str = "http://purl.obolibrary.org/obo/IAO_0100001";
pub(crate) const OBSOLESCENCE_REASON: &str = "http://purl.obolibrary.org/obo/IAO_0000231";
pub(crate) const TERMS_MERGED: &str = "http://purl.obolibrary.org/obo/IAO_0000227";
pub(crate) const OBSOLETE_CLASS: &str = "http://www.geneontology.org/formats/oboInOwl#ObsoleteClass";

/// The prefixes that need no declaration.
pub(crate) const STANDARD_PREFIXES: [(&str, &str); 10] = [
    ("owl", OWL),
    ("rdf", RDF),
    ("rdfs", RDFS),
    ("xsd", XSD),
    ("xml", "http://www.w3.org/XML/1998/namespace"),
    ("skos", SKOS),
    ("dc", "http://purl.org/dc/elements/1.1/"),
    ("dcterms", "http://purl.org/dc/terms/"),
    ("obo", OBO),
    ("oboInOwl", OBO_IN_OWL),
];

/// Starts a datatype with facets and separates its parts. No IRI holds it, and a literal escapes it.
const FACET_MARK: char = '\u{1}';

/// A literal as functional syntax writes it, the same for every way of writing a plain string.
pub(crate) fn literal(value: &str, language: Option<&str>, datatype: Option<&str>) -> String {
    let (value, language) = match (datatype.and_then(|datatype| datatype.strip_prefix(RDF)), value.rsplit_once('@')) {
        (Some("PlainLiteral"), Some((value, language))) => (value, Some(language)),
        _ => (value, language),
    };
    let value = value.replace('\\', "\\\\").replace('"', "\\\"").replace(FACET_MARK, "\\u0001");
    match (language.filter(|language| !language.is_empty()), datatype) {
        (Some(language), _) => format!("\"{value}\"@{}", language.to_ascii_lowercase()),
        (None, Some(datatype)) if datatype.strip_prefix(RDF) != Some("PlainLiteral") => {
            format!("\"{value}\"^^<{datatype}>")
        }
        (None, _) => format!("\"{value}\"^^<{XSD}string>"),
    }
}

/// Takes pairs of a facet's IRI and a [`literal`].
pub(crate) fn faceted(datatype: &str, mut facets: Vec<(String, String)>) -> String {
    facets.sort();
    let parts = facets.iter().flat_map(|(facet, value)| [facet.as_str(), value]);
    [datatype].into_iter().chain(parts).map(|part| format!("{FACET_MARK}{part}")).collect()
}

/// The datatype, then each facet followed by its value.
pub(crate) fn facet_parts(text: &str) -> Option<Vec<&str>> {
    Some(text.strip_prefix(FACET_MARK)?.split(FACET_MARK).collect())
}

pub(crate) fn is_literal(text: &str) -> bool {
    text.starts_with('"')
}

/// The name of an anonymous individual is its label and a number for its file.
pub(crate) fn is_anonymous(text: &str) -> bool {
    text.starts_with("_:")
}

/// Whether the text of a literal says "true".
pub(crate) fn is_true(text: &str) -> bool {
    text.trim().eq_ignore_ascii_case("true") || text.trim() == "1"
}

pub(crate) fn is_datatype(text: &str) -> bool {
    text.starts_with(FACET_MARK)
        || text.starts_with(XSD)
        || matches!(text.strip_prefix(RDF), Some("PlainLiteral" | "XMLLiteral" | "langString" | "HTML" | "JSON"))
        || matches!(text.strip_prefix(OWL), Some("real" | "rational"))
}

pub(crate) fn local_name(iri: &str) -> &str {
    let trimmed = iri.trim_end_matches(['/', '#']);
    let start = trimmed.rfind(['#', '/']).or_else(|| trimmed.rfind(':')).map_or(0, |mark| mark + 1);
    Some(&trimmed[start..]).filter(|local| !local.is_empty()).unwrap_or(iri)
}

/// `GO` and `0008150` for the IRI of `GO:0008150`.
pub(crate) fn obo_id(iri: &str) -> Option<(&str, &str)> {
    let (prefix, local) = iri.strip_prefix(OBO)?.rsplit_once('_')?;
    let plain = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
    (plain(prefix) && plain(local)).then_some((prefix, local))
}

/// What the IRIs of one vocabulary have in common.
pub(crate) fn namespace(iri: &str) -> &str {
    let last_mark = || iri.bytes().rposition(|byte| matches!(byte, b'#' | b'/' | b':')).map_or(0, |mark| mark + 1);
    &iri[..obo_id(iri).map_or_else(last_mark, |id| iri.len() - id.1.len())]
}

/// The IRI for `prefix:local`, by the first of these prefixes that fits, or by the standard ones.
pub(crate) fn expand(prefixes: &[(String, String)], curie: &str) -> Option<String> {
    let (prefix, local) = curie.split_once(':')?;
    let mut known =
        prefixes.iter().map(|(name, namespace)| (name.as_str(), namespace.as_str())).chain(STANDARD_PREFIXES);
    known.find(|known| known.0 == prefix).map(|known| format!("{}{local}", known.1))
}

/// An IRI in angle brackets, with the characters that would end it early escaped.
pub(crate) fn bracketed(iri: &str) -> String {
    const UNSAFE: &percent_encoding::AsciiSet = &percent_encoding::CONTROLS.add(b' ').add(b'<').add(b'>').add(b'"');
    let escape = |piece: &str| {
        if piece.is_ascii() { percent_encoding::utf8_percent_encode(piece, UNSAFE).to_string() } else { piece.into() }
    };
    if iri.bytes().any(|byte| byte <= b' ' || b"<>\"".contains(&byte)) {
        format!("<{}>", iri.split_inclusive(|_| true).map(escape).collect::<String>())
    } else {
        format!("<{iri}>")
    }
}
