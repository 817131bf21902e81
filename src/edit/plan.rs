//! What a merge is to do, whatever the syntax of the files.

use std::collections::BTreeMap;

use super::annotations::{self, Fate};
use super::survivors::{NamedPair, Survivors, described};
use crate::concept::{Concept, Map, NameId, Set};
use crate::error::Result;
use crate::review::decisions::{Decisions, Equivalence, Sort};
use crate::terminology::{Kind, Origin, Terminology, TextKind, iri};

/// One name that is retired.
pub(crate) struct Merge<'t> {
    pub retired: &'t str,
    pub survivor: &'t str,
    /// Nothing for annotation properties.
    pub(super) sort: Option<Sort>,
    /// Whether the survivor has its text definition from elsewhere, so that this one stays behind.
    pub(super) keeps_text_definition: bool,
    /// Whether the survivor has its logical definition from elsewhere, so that this one is dropped.
    pub(super) loses_definition: bool,
}

/// An accepted replacement of a name by an expression.
pub(super) struct Expansion<'t> {
    /// The name, or its survivor.
    pub defined: &'t str,
    pub axiom: Equivalence,
    /// The file and row that accept it.
    pub place: String,
}

pub(crate) struct Plan<'t> {
    pub(super) terminology: &'t Terminology,
    /// By retired IRI.
    merges: BTreeMap<&'t str, Merge<'t>>,
    /// Per survivor, the name whose text definition it has after the merge.
    text_donors: Map<&'t str, NameId>,
    survivors: Set<&'t str>,
    pub(super) expansions: Vec<Expansion<'t>>,
    pub(super) label_properties: Vec<String>,
    /// Why accepted merges are left out.
    pub warnings: Vec<String>,
}

pub(super) fn sort_of(terminology: &Terminology, name: NameId) -> Option<Sort> {
    let sorts = [
        (Kind::CLASS, Sort::Class),
        (Kind::OBJECT_PROPERTY, Sort::ObjectProperty),
        (Kind::DATA_PROPERTY, Sort::DataProperty),
        (Kind::SKOS_CONCEPT, Sort::Concept),
        (Kind::INDIVIDUAL, Sort::Individual),
    ];
    match sorts.into_iter().find(|&(kind, _)| terminology.is(name, kind)) {
        Some((_, sort)) => Some(sort),
        None if terminology.is(name, Kind::ANNOTATION_PROPERTY) => None,
        None => Some(Sort::Class),
    }
}

/// The word of functional syntax for an entity of this sort.
pub(super) fn entity_word(sort: Option<Sort>) -> &'static str {
    match sort {
        Some(Sort::Class) => "Class",
        Some(Sort::ObjectProperty) => "ObjectProperty",
        Some(Sort::DataProperty) => "DataProperty",
        Some(Sort::Individual | Sort::Concept) => "NamedIndividual",
        None => "AnnotationProperty",
    }
}

impl<'t> Plan<'t> {
    pub fn new(terminology: &'t Terminology, decisions: &Decisions, pairs: &[NamedPair]) -> Result<Self> {
        let Survivors { of, warnings } = Survivors::choose(terminology, decisions, pairs)?;
        let survivor_of = |name: NameId| of.get(&name).copied().unwrap_or(name);
        let has_text = |name: NameId| terminology.texts.all(name).any(|text| text.0 == TextKind::Definition);
        // `A and X` no longer defines `B` once the two are one. It only says that they lie below `X`.
        let has_definition = |name: NameId| {
            let is_same = |part: &Concept| part.as_name().is_some_and(|part| survivor_of(part) == survivor_of(name));
            terminology.is(name, Kind::PARTLY_DEFINED)
                || terminology.definitions(name).any(|own| !terminology.store.atoms(&own).iter().any(is_same))
        };
        let origins = terminology.origins();
        let (mut merges, mut text_donors, mut defined) = (BTreeMap::new(), Map::default(), Set::default());
        for (&retired, &survivor) in &of {
            // Another ontology's term has its text definition there, whether or not that was loaded.
            if has_text(survivor) || origins[survivor.index()] != Origin::Own {
                text_donors.insert(terminology.iri(survivor), survivor);
            }
            let merge = Merge {
                retired: terminology.iri(retired),
                survivor: terminology.iri(survivor),
                sort: sort_of(terminology, retired),
                keeps_text_definition: text_donors.contains_key(terminology.iri(survivor)),
                loses_definition: has_definition(survivor) || defined.contains(&survivor),
            };
            if has_text(retired) {
                text_donors.entry(merge.survivor).or_insert(retired);
            }
            if has_definition(retired) {
                defined.insert(survivor);
            }
            merges.insert(merge.retired, merge);
        }
        let mut expansions = Vec::new();
        for (axiom, decision) in decisions.accepted() {
            if let Some(name) = terminology.find_written(axiom.name()).filter(|_| axiom.renaming().is_none()) {
                let place = format!("{}: row {}", decision.file, decision.row);
                expansions.push(Expansion { defined: terminology.iri(survivor_of(name)), axiom: axiom.clone(), place });
            }
        }
        let survivors = merges.values().map(|merge| merge.survivor).collect();
        let label_properties = [annotations::LABEL, annotations::PREFERRED_LABEL].map(String::from).into();
        Ok(Self { terminology, merges, text_donors, survivors, expansions, label_properties, warnings })
    }

    /// Takes the values of these properties for labels too. Each is an IRI or a CURIE.
    pub fn with_label_properties(mut self, properties: &[String]) -> Self {
        for property in properties {
            let property = property.trim_start_matches('<').trim_end_matches('>');
            let obo = property.split_once(':').filter(|(_, local)| local.bytes().all(|byte| byte.is_ascii_digit()));
            let full = match obo {
                Some((prefix, local)) => format!("{}{prefix}_{local}", iri::OBO),
                None => iri::expand(&[], property).unwrap_or_else(|| property.into()),
            };
            self.label_properties.push(full);
        }
        self
    }

    /// In the order of the retired IRIs.
    pub fn merges(&self) -> impl Iterator<Item = &Merge<'t>> {
        self.merges.values()
    }

    pub fn is_empty(&self) -> bool {
        self.merges.is_empty() && self.expansions.is_empty()
    }

    /// A line for each merge.
    pub fn summary(&self) -> Vec<String> {
        let line =
            |merge: &Merge<'_>| format!("{} into {}", self.described(merge.retired), self.described(merge.survivor));
        self.merges().map(line).collect()
    }

    pub(super) fn merge_of(&self, retired: &str) -> Option<&Merge<'t>> {
        self.merges.get(retired)
    }

    /// The IRI that stands for this one after the merge.
    pub(super) fn renamed<'i>(&self, iri: &'i str) -> &'i str
    where
        't: 'i,
    {
        self.merge_of(iri).map_or(iri, |merge| merge.survivor)
    }

    /// Whether the name is retired, survives or gets a definition.
    pub(super) fn concerns(&self, iri: &str) -> bool {
        self.merges.contains_key(iri)
            || self.survivors.contains(iri)
            || self.expansions.iter().any(|expansion| expansion.defined == iri)
    }

    pub(super) fn fate(&self, property: &str) -> Fate {
        match property {
            _ if self.label_properties.iter().any(|label| label == property) => Fate::Label,
            _ if annotations::TEXT_DEFINITIONS.contains(&property) => Fate::TextDefinition,
            _ if annotations::OF_THE_ENTRY.contains(&property) => Fate::Stays,
            annotations::COMMENT => Fate::Comment,
            _ => Fate::Moves,
        }
    }

    pub(super) fn described(&self, iri: &str) -> String {
        self.terminology.names.find(iri).map_or_else(|| iri.into(), |name| described(self.terminology, name))
    }

    pub(super) fn label(&self, iri: &str) -> Option<&'t str> {
        self.terminology.texts.label(self.terminology.names.find(iri)?)
    }

    pub(super) fn texts(&self, iri: &str, kind: TextKind) -> impl Iterator<Item = &'t str> + use<'t> {
        let terminology = self.terminology;
        let all = terminology.names.find(iri).into_iter().flat_map(|name| terminology.texts.all(name));
        all.filter(move |text| text.0 == kind).map(|text| text.1)
    }

    pub(super) fn has_label(&self, iri: &str, text: &str) -> bool {
        self.texts(iri, TextKind::Label).any(|label| label == text)
    }

    /// Whether the survivor ends with this text definition, but for spacing.
    pub(super) fn ends_with_text_definition(&self, survivor: &str, text: &str) -> bool {
        let Some(&donor) = self.text_donors.get(survivor) else { return false };
        self.texts(self.terminology.iri(donor), TextKind::Definition)
            .any(|own| own.split_whitespace().eq(text.split_whitespace()))
    }

    /// The name of the file that says most about an IRI.
    pub(super) fn home(&self, iri: &str) -> Option<&'t str> {
        Some(&self.terminology.home(self.terminology.names.find(iri)?).name)
    }
}

impl Merge<'_> {
    /// The property by which the survivor takes a label of the retired term.
    pub(super) fn synonym_property(&self, label_property: &str) -> &'static str {
        if label_property == annotations::PREFERRED_LABEL || self.sort == Some(Sort::Concept) {
            annotations::ALTERNATIVE_LABEL
        } else {
            annotations::EXACT_SYNONYM
        }
    }

    /// The properties and IRIs that say, beside `owl:deprecated`, what became of the retired term.
    pub(super) fn marks(&self) -> Vec<(&'static str, &str)> {
        if self.sort == Some(Sort::Concept) {
            vec![(annotations::IS_REPLACED_BY, self.survivor)]
        } else {
            vec![
                (annotations::REPLACED_BY, self.survivor),
                (annotations::OBSOLESCENCE_REASON, annotations::TERMS_MERGED),
            ]
        }
    }
}
