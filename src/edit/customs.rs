//! The vocabulary in which each file marks deprecated terms and gives synonyms.

use super::annotations::{
    ALTERNATIVE_LABEL, EXACT_SYNONYM, IS_REPLACED_BY, OBSOLETE, SKOS_XL, expanded, is_replacement,
};
use crate::concept::{Map, NameId};
use crate::syntax::Document;
use crate::terminology::{Kind, Syntax, Terminology, TextKind, iri};

pub(super) struct Customs {
    pub replaced_by: String,
    /// The property under which a survivor takes a label.
    pub synonym: String,
    /// What goes before the label of a retired term.
    pub prefix: String,
    /// Whether retired terms are given the reason "terms merged".
    pub gives_reason: bool,
    /// Whether they are of the type `owl:DeprecatedClass`, in place of having `owl:deprecated`.
    pub deprecates_by_type: bool,
}

/// What the annotations of one file show.
#[derive(Default)]
pub(super) struct Usage<'t> {
    /// Per property, how often it is used, and how often on a deprecated term.
    properties: Map<NameId, (usize, usize)>,
    /// Per word that may mark a label, and for none, how many labels of deprecated terms start with it.
    prefixes: Map<&'t str, usize>,
    gives_reason: bool,
}

/// The word with which a label says that its term is retired, with the marks after it.
fn prefix_of(label: &str) -> &str {
    let word = label.trim_start_matches(['[', '(']);
    let rest = ["obsolete", "deprecated"].iter().find_map(|known| {
        word.get(..known.len()).filter(|start| start.eq_ignore_ascii_case(known)).map(|_| &word[known.len()..])
    });
    let rest = rest
        .filter(|rest| rest.starts_with([' ', '_', ':', '-', ']', ')']))
        .map(|rest| rest.trim_start_matches([' ', '_', ':', '-', ']', ')']));
    rest.map_or("", |rest| &label[..label.len() - rest.len()])
}

impl<'t> Usage<'t> {
    /// Per source.
    pub fn of_all(terminology: &'t Terminology) -> Vec<Self> {
        let (statements, mut all) =
            (&terminology.statements, Vec::from_iter(terminology.sources.iter().map(|_| Self::default())));
        for name in terminology.names.ids() {
            let annotations = statements.annotations.get(name);
            let is_label =
                |property| terminology.text_kinds.get(statements.properties.text(property)) == Some(&TextKind::Label);
            let is_deprecated = terminology.is(name, Kind::DEPRECATED);
            // The loader makes a deprecated term of each OBO `alt_id`, which no stanza describes.
            let has_label = is_deprecated && annotations.iter().any(|own| is_label(own.property));
            for annotation in annotations {
                let (usage, source) = (
                    &mut all[annotation.place.source as usize],
                    &terminology.sources[annotation.place.source as usize],
                );
                let counts = usage.properties.entry(annotation.property).or_default();
                *counts = (counts.0 + 1, counts.1 + usize::from(is_deprecated));
                if has_label && is_label(annotation.property) {
                    *usage.prefixes.entry(prefix_of(statements.value(annotation))).or_default() += 1;
                }
                usage.gives_reason |= is_deprecated
                    && (has_label || source.syntax != Syntax::Obo)
                    && statements.value(annotation) == iri::TERMS_MERGED;
            }
        }
        all
    }

    /// The property that fits and is used most, by one of the two counts.
    fn commonest(
        &self,
        terminology: &'t Terminology,
        count: fn((usize, usize)) -> usize,
        fits: impl Fn(&str) -> bool,
    ) -> Option<&'t str> {
        let used = self
            .properties
            .iter()
            .map(|(&property, &counts)| (count(counts), terminology.statements.properties.text(property)));
        used.filter(|&(count, property)| count > 0 && fits(property)).max().map(|(_, property)| property)
    }
}

fn is_of_obo(property: &str) -> bool {
    property.starts_with(iri::OBO_IN_OWL)
        || property.strip_prefix(iri::OBO).is_some_and(|local| local.starts_with("IAO_"))
}

impl Customs {
    /// The user's word comes first, then the file's own usage, then that of the other inputs, then the usual one.
    ///
    /// `usages` starts with the file's own.
    pub fn of(terminology: &Terminology, syntax: Syntax, document: &Document<'_>, usages: &[&Usage<'_>]) -> Self {
        let (contents, given) = (&document.contents, &terminology.conventions);
        let is_obo = syntax == Syntax::Obo || contents.iris().any(is_of_obo);
        let commonest = |count, fits: &dyn Fn(&str) -> bool| {
            let fits = |property: &str| fits(property) && (is_obo || !is_of_obo(property));
            usages.iter().find_map(|usage| usage.commonest(terminology, count, fits))
        };
        let declared = |fits: &dyn Fn(&str) -> bool| {
            contents.iris().filter(|own| contents.declared(own).is(Kind::ANNOTATION_PROPERTY) && fits(own)).min()
        };
        let is_link = |property: &str| is_replacement(terminology, property);
        let is_synonym = |property: &str| {
            let label =
                terminology.names.find(property).map_or(property, |name| terminology.label(name)).to_lowercase();
            terminology.text_kinds.get(property) == Some(&TextKind::ExactSynonym)
                && !property.starts_with(SKOS_XL)
                && !terminology.names.find(property).is_some_and(|name| terminology.is(name, Kind::PROPERTY))
                && !["acronym", "abbreviation"].iter().any(|word| label.contains(word))
        };
        let (replaced_by, synonym) = match syntax {
            Syntax::Obo => (iri::REPLACED_BY, EXACT_SYNONYM),
            _ => (
                (commonest(|counts| counts.1, &is_link).or_else(|| declared(&is_link))).unwrap_or(if is_obo {
                    iri::REPLACED_BY
                } else {
                    IS_REPLACED_BY
                }),
                (commonest(|counts| counts.0, &|own| own == EXACT_SYNONYM)
                    .or_else(|| commonest(|counts| counts.0, &is_synonym)))
                .unwrap_or(if is_obo { EXACT_SYNONYM } else { ALTERNATIVE_LABEL }),
            ),
        };
        let prefix =
            usages.iter().find_map(|usage| usage.prefixes.iter().max_by_key(|&(prefix, count)| (count, prefix)));
        let prefix = prefix.map(|(&prefix, _)| prefix).filter(|prefix| !prefix.is_empty());
        let property =
            |given: &Option<String>, own: &str| given.as_ref().map_or(own.into(), |given| expanded(terminology, given));
        Self {
            replaced_by: property(&given.replaced_by_property, replaced_by),
            synonym: property(&given.merged_label_property, synonym),
            prefix: given.obsolete_prefix.as_deref().or(prefix).unwrap_or(if is_obo { OBSOLETE } else { "" }).into(),
            gives_reason: usages.first().is_some_and(|own| own.gives_reason),
            deprecates_by_type: contents.declares(Kind::DEPRECATED) && !contents.mentions(iri::DEPRECATED),
        }
    }

    /// What to put before this label. One that starts with the word already gets nothing.
    pub fn prefix_for(&self, label: &str) -> &str {
        if label.get(..self.prefix.len()).is_some_and(|start| start.eq_ignore_ascii_case(&self.prefix)) {
            ""
        } else {
            &self.prefix
        }
    }
}
