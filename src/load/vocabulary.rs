//! Which annotation properties hold labels, synonyms and definitions, and which language is preferred.

use crate::concept::Map;
use crate::terminology::{Language, Tag, TextKind, iri};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Meaning {
    /// With the rank of the property among those of its kind.
    Text(TextKind, u8),
    Deprecated,
    /// A value that also deprecates its subject.
    Superseded,
    /// A value that names the term to use instead.
    Replacement,
    /// A value that is a cross-reference too.
    ExactMatch,
    /// The subject's own id, which converters from OBO add. It says nothing.
    OwnId,
    Other,
}

impl Meaning {
    /// Whether its annotations are among a name's values.
    pub fn is_value(self) -> bool {
        !matches!(self, Self::Text(..) | Self::Deprecated | Self::OwnId)
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Vocabulary {
    languages: Vec<String>,
    meanings: Map<String, Meaning>,
}

const LABELS: [&str; 4] = [
    "rdfs:label",
    "skos:prefLabel",
    "http://www.w3.org/2008/05/skos-xl#prefLabel",
    "http://www.w3.org/2008/05/skos-xl#literalForm",
];
const SYNONYMS: [&str; 4] =
    ["oboInOwl:hasExactSynonym", "skos:altLabel", "http://www.w3.org/2008/05/skos-xl#altLabel", "obo:IAO_0000118"];
const OTHERS: [(&str, TextKind); 8] = [
    ("oboInOwl:hasRelatedSynonym", TextKind::RelatedSynonym),
    ("oboInOwl:hasSynonym", TextKind::RelatedSynonym),
    ("oboInOwl:hasBroadSynonym", TextKind::ScopedSynonym),
    ("oboInOwl:hasNarrowSynonym", TextKind::ScopedSynonym),
    ("obo:IAO_0000115", TextKind::Definition),
    ("skos:definition", TextKind::Definition),
    ("oboInOwl:hasDefinition", TextKind::Definition),
    ("oboInOwl:hasDbXref", TextKind::CrossReference),
];
const NO_TEXTS: [(&str, Meaning); 7] = [
    ("owl:deprecated", Meaning::Deprecated),
    ("http://schema.org/supersededBy", Meaning::Superseded),
    ("https://schema.org/supersededBy", Meaning::Superseded),
    ("obo:IAO_0100001", Meaning::Replacement),
    ("skos:exactMatch", Meaning::ExactMatch),
    ("oboInOwl:id", Meaning::OwnId),
    ("oboInOwl:shorthand", Meaning::OwnId),
];
/// The ranks of so many preferred languages, and of their regional forms, fit before [`Tag::NONE`].
const MOST_LANGUAGES: usize = 40;

impl Default for Vocabulary {
    fn default() -> Self {
        Self::new(&[], &[], &[]).unwrap_or_else(|_| unreachable!("the default properties have standard prefixes"))
    }
}

/// An IRI, a CURIE with a standard prefix, or an OBO id.
fn property(text: &str) -> Result<String, String> {
    let text = text.trim_start_matches('<').trim_end_matches('>');
    match text.split_once(':') {
        Some((scheme, rest)) if rest.starts_with("//") || scheme == "urn" => Ok(text.into()),
        Some((prefix, local)) if !local.is_empty() && local.bytes().all(|byte| byte.is_ascii_digit()) => {
            Ok(format!("{}{prefix}_{local}", iri::OBO))
        }
        _ => iri::expand(&[], text).ok_or_else(|| format!("give the annotation property {text:?} as a full IRI")),
    }
}

impl Vocabulary {
    /// The given label properties are preferred to the usual ones, and the given synonym properties are added.
    pub fn new(languages: &[String], labels: &[String], synonyms: &[String]) -> Result<Self, String> {
        let labels = labels.iter().map(String::as_str).chain(LABELS).zip((0..).map(|rank: usize| rank.min(254) as u8));
        let labels = labels.map(|(text, rank)| (text, Meaning::Text(TextKind::Label, rank)));
        let synonyms = synonyms.iter().map(String::as_str).chain(SYNONYMS).map(|text| (text, TextKind::ExactSynonym));
        let others = synonyms.chain(OTHERS).map(|(text, kind)| (text, Meaning::Text(kind, 0)));
        let mut meanings = Map::default();
        for (text, meaning) in labels.chain(others).chain(NO_TEXTS) {
            meanings.entry(property(text)?).or_insert(meaning);
        }
        if languages.len() > MOST_LANGUAGES {
            return Err(format!("give no more than {MOST_LANGUAGES} languages"));
        }
        let mut languages: Vec<String> = languages.iter().map(|tag| tag.trim().to_ascii_lowercase()).collect();
        languages.extend(languages.is_empty().then(|| "en".into()));
        Ok(Self { languages, meanings })
    }

    pub(super) fn meaning(&self, property: &str) -> Meaning {
        self.meanings.get(property).copied().unwrap_or(Meaning::Other)
    }

    pub(super) fn text_kind(&self, property: &str) -> Option<TextKind> {
        if let Meaning::Text(kind, _) = self.meaning(property) { Some(kind) } else { None }
    }

    /// Preferred languages in their order, each before its regional forms; then untagged, English, and the rest.
    pub(super) fn tag(&self, tag: Option<&str>) -> Tag {
        let Some(tag) = tag.filter(|tag| !tag.is_empty()) else { return Tag::NONE };
        let main = |tag: &str| tag.split('-').next().unwrap_or(tag).to_ascii_lowercase();
        let fit = |(wanted, place): (&String, u8)| {
            if tag.eq_ignore_ascii_case(wanted) {
                Some(2 * place)
            } else {
                (main(tag) == main(wanted)).then_some(2 * place + 1)
            }
        };
        let language = Language::of(tag);
        let unwanted = Tag::NONE.rank + if language == Language::ENGLISH { 1 } else { 2 };
        Tag { rank: self.languages.iter().zip(0..).find_map(fit).unwrap_or(unwanted), language }
    }
}
