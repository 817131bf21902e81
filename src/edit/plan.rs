//! What a merge is to do, whatever the syntax of the files.

use std::collections::BTreeMap;

use super::annotations::{self, CONSIDER, Fate};
use super::survivors::{NamedPair, Survivors, described};
use crate::concept::{Concept, Map, NameId, Set};
use crate::error::Result;
use crate::review::decisions::{Decisions, Equivalence, Sort};
use crate::syntax::{Form, Head};
use crate::terminology::{Kind, Origin, Terminology, TextKind};

/// One name that is retired.
pub(crate) struct Merge<'t> {
    pub retired: &'t str,
    pub survivor: &'t str,
    /// Nothing for annotation properties.
    pub(super) sort: Option<Sort>,
    /// Whether the survivor is a term of another ontology, which is given nothing.
    pub(super) is_foreign: bool,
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
    /// Per survivor, the names that are merged into it and give it their axioms.
    survivors: Map<&'t str, Vec<NameId>>,
    /// The names that get a definition.
    defined: Set<&'t str>,
    origins: Vec<Origin>,
    /// The annotation properties whose values are terms, also where they are strings.
    links: Set<&'t str>,
    pub(super) expansions: Vec<Expansion<'t>>,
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
        // `A and X` no longer defines `B` once the two are one. It only says that they lie below `X`.
        let has_definition = |name: NameId| {
            let is_same = |part: &Concept| part.as_name().is_some_and(|part| survivor_of(part) == survivor_of(name));
            terminology.is(name, Kind::PARTLY_DEFINED)
                || terminology.definitions(name).any(|own| !terminology.store.atoms(&own).iter().any(is_same))
        };
        let origins = terminology.origins();
        let (mut merges, mut survivors, mut defined) =
            (BTreeMap::new(), Map::<&str, Vec<NameId>>::default(), Set::default());
        for (&retired, &survivor) in &of {
            let merge = Merge {
                retired: terminology.iri(retired),
                survivor: terminology.iri(survivor),
                sort: sort_of(terminology, retired),
                is_foreign: origins[survivor.index()] != Origin::Own,
                loses_definition: defined.contains(&survivor) || has_definition(survivor),
            };
            if merge.loses_definition || has_definition(retired) {
                defined.insert(survivor);
            }
            survivors.entry(merge.survivor).or_default().extend((!merge.is_foreign).then_some(retired));
            merges.insert(merge.retired, merge);
        }
        let mut expansions = Vec::new();
        for (axiom, decision) in decisions.accepted() {
            if let Some(name) = terminology.find_written(axiom.name()).filter(|_| axiom.renaming().is_none()) {
                let place = format!("{}: row {}", decision.file, decision.row);
                expansions.push(Expansion { defined: terminology.iri(survivor_of(name)), axiom: axiom.clone(), place });
            }
        }
        let defined = expansions.iter().map(|expansion| expansion.defined).collect();
        let properties = &terminology.statements.properties;
        let is_link = |property: &&str| *property == CONSIDER || annotations::is_replacement(terminology, property);
        let links = properties.ids().map(|property| properties.text(property)).filter(is_link).collect();
        Ok(Self { terminology, merges, survivors, defined, origins, links, expansions, warnings })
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
        self.merges.contains_key(iri) || self.survives(iri) || self.defined.contains(iri)
    }

    pub(super) fn survives(&self, iri: &str) -> bool {
        self.survivors.contains_key(iri)
    }

    pub(super) fn fate(&self, property: &str) -> Fate {
        annotations::fate(self.terminology, property)
    }

    pub(super) fn is_link(&self, property: &str) -> bool {
        self.links.contains(property)
    }

    pub(super) fn kind(&self, iri: &str) -> Kind {
        self.terminology.names.find(iri).map_or(Kind::NONE, |name| self.terminology.kinds[name.index()])
    }

    pub(super) fn is_object_property(&self, iri: &str) -> bool {
        self.kind(iri).is(Kind::OBJECT_PROPERTY)
    }

    pub(super) fn is_own(&self, iri: &str) -> bool {
        self.terminology.names.find(iri).is_some_and(|name| self.origins[name.index()] == Origin::Own)
    }

    /// The name, and those whose axioms it takes over.
    fn forebears(&self, iri: &str) -> impl Iterator<Item = NameId> {
        self.terminology.names.find(iri).into_iter().chain(self.survivors.get(iri).into_iter().flatten().copied())
    }

    /// The classes that a class is told to lie directly below after the merge.
    pub(super) fn parents(&self, iri: &str) -> impl Iterator<Item = &'t str> {
        let all = self.forebears(iri).flat_map(|name| self.terminology.superclasses.get(name));
        all.filter_map(|upper| upper.as_name()).map(|upper| self.renamed(self.terminology.iri(upper)))
    }

    /// Whether the axiom gives a class a parent that it has already.
    pub(super) fn is_told(&self, axiom: &Form) -> bool {
        match (axiom.head, &axiom.parts[..]) {
            (Head::SubClassOf, [lower, upper]) => {
                upper.is_thing()
                    || lower.iri().is_some_and(|lower| self.parents(lower).any(|own| Some(own) == upper.iri()))
            }
            _ => false,
        }
    }

    /// The concepts directly above a concept, before or after the merge.
    pub(super) fn broader(&self, iri: &str, is_merged: bool) -> Vec<&'t str> {
        let all = self.forebears(iri).take(if is_merged { usize::MAX } else { 1 });
        let above = all.flat_map(|name| self.terminology.broader.get(name)).map(|&upper| self.terminology.iri(upper));
        above
            .filter(|upper| self.renamed(upper) != self.renamed(iri))
            .map(|upper| if is_merged { self.renamed(upper) } else { upper })
            .collect()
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

    /// The name of the file that says most about an IRI.
    pub(super) fn home(&self, iri: &str) -> Option<&'t str> {
        Some(&self.terminology.home(self.terminology.names.find(iri)?).name)
    }
}
