//! All that a curator needs to know of one class, property or individual to decide without opening the ontology.

use std::collections::BTreeMap;

use serde::Serialize;

use super::fingerprint::Fingerprints;
use crate::concept::{Map, NameId, sorted};
use crate::terminology::{Origin, Terminology, TextKind};

/// Its fields are those of `entities` in the JSON report.
#[derive(Clone, Debug, Default, Serialize)]
pub(crate) struct Card {
    pub label: String,
    pub curie: String,
    pub file: String,
    pub line: Option<usize>,
    /// The IRI, if a browser can open it.
    pub link: Option<String>,
    pub text_definition: Option<String>,
    /// The exact ones, and any further labels.
    pub synonyms: Vec<String>,
    /// Related, broad and narrow ones.
    pub other_synonyms: Vec<String>,
    pub cross_references: Vec<String>,
    pub parents: Vec<Parent>,
    pub children: usize,
    /// How often axioms mention it, those of its children included.
    pub uses: usize,
    /// Whether it belongs to another ontology.
    pub imported: bool,
    /// Whether it was added or edited since the baseline. Nothing where no baseline can tell.
    pub changed: Option<bool>,
    pub fingerprint: String,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct Parent {
    pub iri: String,
    pub label: String,
}

/// By IRI.
pub(crate) type Cards = BTreeMap<String, Card>;

impl Card {
    /// `file:line`, or the file alone.
    pub fn place(&self) -> String {
        self.line.map_or_else(|| self.file.clone(), |line| format!("{}:{line}", self.file))
    }
}

/// The cards for the IRIs that the terminology has.
pub(crate) fn cards<'i>(
    terminology: &Terminology,
    prints: &Fingerprints,
    iris: impl Iterator<Item = &'i str>,
) -> Cards {
    let names = sorted(iris.filter_map(|iri| terminology.names.find(iri)));
    if names.is_empty() {
        return Cards::new();
    }
    let ((uses, origins), links) =
        rayon::join(|| (terminology.count_uses(), terminology.origins()), || links(terminology, &names));
    let card = |name: NameId| {
        let (iri, label) = (terminology.iri(name), terminology.label(name));
        let texts = |kinds: &[TextKind]| -> Vec<String> {
            let all = terminology
                .texts
                .all(name)
                .filter(|(kind, text)| kinds.contains(kind) && (*kind, *text) != (TextKind::Label, label));
            all.map(|(_, text)| text.into()).collect()
        };
        let parent =
            |&above: &NameId| Parent { iri: terminology.iri(above).into(), label: terminology.label(above).into() };
        Card {
            label: label.into(),
            curie: terminology.short_name(iri),
            file: terminology.home(name).name.clone(),
            line: terminology.line(name),
            link: (iri.starts_with("http://") || iri.starts_with("https://")).then(|| iri.into()),
            text_definition: texts(&[TextKind::Definition]).into_iter().next(),
            synonyms: texts(&[TextKind::Label, TextKind::ExactSynonym]),
            other_synonyms: texts(&[TextKind::RelatedSynonym, TextKind::ScopedSynonym]),
            cross_references: texts(&[TextKind::CrossReference]),
            parents: sorted(&links[&name].parents).into_iter().map(parent).collect(),
            children: sorted(&links[&name].children).len(),
            uses: uses[name.index()] as usize,
            imported: origins[name.index()] != Origin::Own,
            changed: None,
            fingerprint: prints.text(name),
        }
    };
    names.iter().map(|&name| (terminology.iri(name).into(), card(name))).collect()
}

#[derive(Default)]
struct Links {
    parents: Vec<NameId>,
    children: Vec<NameId>,
}

/// A parent is a named superclass or conjunct of a definition, a superproperty, a type, or a broader concept.
fn links(terminology: &Terminology, names: &[NameId]) -> Map<NameId, Links> {
    let mut links: Map<NameId, Links> = names.iter().map(|&name| (name, Links::default())).collect();
    let mut link = |lower: NameId, upper: NameId| {
        if let Some(links) = links.get_mut(&lower) {
            links.parents.push(upper);
        }
        if let Some(links) = links.get_mut(&upper) {
            links.children.push(lower);
        }
    };
    let definitions = terminology.equivalents.iter().filter(|(_, definition)| definition.is_complex());
    let types = terminology.assertions.iter().map(|(member, class)| (*member, class));
    for (lower, expression) in terminology.superclasses.iter().chain(definitions).chain(types) {
        terminology
            .store
            .atoms(expression)
            .iter()
            .filter_map(|atom| atom.as_name())
            .for_each(|upper| link(lower, upper));
    }
    terminology.roles.below.iter().for_each(|&(lower, upper)| link(lower, upper));
    terminology.broader.iter().for_each(|(lower, &upper)| link(lower, upper));
    links
}
