//! The properties in which this ontology keeps text definitions and synonyms, beside the standard ones.

use super::{Kind, Note, Terminology, TextKind, iri};
use crate::concept::{Lists, Map, NameId, Set};

/// A text with fewer words is no sentence.
const FEWEST_WORDS: usize = 4;
/// Unread prose is pointed out where this many classes have it, and this share of all.
const UNREAD_HOLDERS: (usize, f32) = (5, 0.3);

/// The last word of a property's name that says what it holds.
const DEFINING: [&str; 3] = ["definition", "elucidation", "description"];
/// With one of these in its name, a property holds formulas.
const FORMAL: [&str; 5] = ["logic", "logical", "formal", "latex", "mathematical"];
const NAMING: [&str; 3] = ["synonym", "acronym", "abbreviation"];
/// Followed by one of these, "alternative" or "alternate" says the same as "synonym".
const NAME_WORDS: [&str; 3] = ["label", "name", "term"];

/// What the user says about the ontology's conventions.
#[derive(Clone, Debug, Default)]
pub(crate) struct Conventions {
    /// Further properties with text definitions, each by label, CURIE or IRI.
    pub definition_properties: Vec<String>,
    /// Further OBO id spaces, prefixes or namespaces whose terms are the user's own.
    pub own: Vec<String>,
    /// The property with which a merged term points to its survivor.
    pub replaced_by_property: Option<String>,
    /// The property under which a survivor gets a merged term's label.
    pub merged_label_property: Option<String>,
    /// What a merged term's label gets before it.
    pub obsolete_prefix: Option<String>,
}

/// Why a property counts, the best reason first. A name gets the definitions of its best property alone.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Ground {
    Given,
    Subproperty,
    Name,
    /// It is called a description, which need not define.
    Description,
}

fn is_prose(text: &str) -> bool {
    text.split(' ').nth(FEWEST_WORDS - 1).is_some()
}

/// The words of a label or local name, in lower case.
fn words(name: &str) -> Vec<String> {
    let mut spaced = String::new();
    for (letter, before) in name.chars().zip([' '].into_iter().chain(name.chars())) {
        if letter.is_uppercase() && before.is_lowercase() {
            spaced.push(' ');
        }
        spaced.extend(letter.to_lowercase());
    }
    spaced.split(|letter: char| !letter.is_alphanumeric()).filter(|word| !word.is_empty()).map(String::from).collect()
}

fn by_name(name: &str) -> Option<(TextKind, Ground)> {
    let words = words(name);
    let words: Vec<&str> = words.iter().map(String::as_str).collect();
    match words[..] {
        _ if words.iter().any(|word| FORMAL.contains(word)) => None,
        ["alternative"] => Some((TextKind::ExactSynonym, Ground::Name)),
        [.., "description"] => Some((TextKind::Definition, Ground::Description)),
        [.., last] if DEFINING.contains(&last) => Some((TextKind::Definition, Ground::Name)),
        [.., "related", "synonym"] => Some((TextKind::RelatedSynonym, Ground::Name)),
        [.., "broad" | "narrow", "synonym"] => Some((TextKind::ScopedSynonym, Ground::Name)),
        [.., last] if NAMING.contains(&last) => Some((TextKind::ExactSynonym, Ground::Name)),
        [.., "alternative" | "alternate" | "alt", last] if NAME_WORDS.contains(&last) => {
            Some((TextKind::ExactSynonym, Ground::Name))
        }
        _ => None,
    }
}

impl Terminology {
    /// The last word of a property's label, in lower case. It says what the property holds.
    pub fn last_word(&self, property: NameId) -> Option<String> {
        words(self.label(property)).pop()
    }

    /// Adds the texts that stand under such properties. `standard` says which kind of text a standard property holds.
    ///
    /// They stay values too, and fingerprints count them as that alone. So a stored fingerprint holds whatever is learnt.
    pub fn learn_texts(&mut self, conventions: &Conventions, standard: &dyn Fn(&str) -> Option<TextKind>) {
        let properties = self.text_properties(conventions, standard);
        let stated = self.statements.properties.ids().map(|property| self.statements.properties.text(property));
        let learnt = |property: &str| Some(properties.get(&self.names.find(property)?)?.0);
        self.text_kinds =
            stated.filter_map(|own| Some((own.to_owned(), standard(own).or_else(|| learnt(own))?))).collect();
        let mut learnt: Vec<(NameId, Note)> = Vec::new();
        for name in self.names.ids().filter(|_| !properties.is_empty()) {
            let stated = self.texts.notes.get(name);
            let label = stated.first().filter(|note| note.kind == TextKind::Label).map(|note| note.tag);
            let values =
                self.values.of.get(name).iter().filter(|value| label.is_none_or(|tag| value.tag.goes_with(tag)));
            let mut found: Vec<_> = values
                .filter_map(|value| {
                    Some((*properties.get(&value.property)?, value.tag, value.text(&self.values.buffer), value.start))
                })
                .filter(|&((kind, _), _, text, _)| match kind {
                    TextKind::Definition => is_prose(text),
                    _ => !text.contains("://"),
                })
                .collect();
            found.sort_unstable();
            let is_defined = stated.iter().any(|note| note.kind == TextKind::Definition);
            let best = found.iter().find(|text| text.0.0 == TextKind::Definition).map(|text| text.0.1);
            for ((kind, ground), tag, text, start) in found {
                let is_wanted = kind != TextKind::Definition || (Some(ground) == best && !is_defined);
                if is_wanted && !self.texts.all(name).any(|own| own.1 == text) {
                    learnt.push((name, Note { kind, tag, rank: Note::LEARNT, len: text.len() as u32, start }));
                }
            }
        }
        if !learnt.is_empty() {
            let mut all: Vec<(NameId, Note)> = self.texts.notes.iter().map(|(name, &note)| (name, note)).collect();
            all.extend(learnt);
            all.sort_by_key(|(name, note)| (*name, note.kind));
            self.texts.notes = Lists::from_sorted(all);
        }
        let unread = self.unread_definitions();
        self.gaps.notes.extend(unread);
    }

    fn text_properties(
        &mut self,
        conventions: &Conventions,
        standard: &dyn Fn(&str) -> Option<TextKind>,
    ) -> Map<NameId, (TextKind, Ground)> {
        let used: Set<NameId> = self.values.of.iter().map(|(_, value)| value.property).collect();
        let parents = Lists::new([&self.annotation_parents[..], &self.roles.below].concat());
        let inherited = |property: NameId| {
            let (mut above, mut next) = (vec![property], 0);
            while let Some(&name) = above.get(next) {
                match standard(self.iri(name)) {
                    // A symbol or a hidden label lies below `rdfs:label` too.
                    Some(TextKind::Label) => return Some((TextKind::RelatedSynonym, Ground::Subproperty)),
                    Some(TextKind::CrossReference) => return None,
                    Some(kind) => return Some((kind, Ground::Subproperty)),
                    None => {}
                }
                let further: Vec<NameId> = parents.get(name).iter().copied().filter(|p| !above.contains(p)).collect();
                above.extend(further);
                next += 1;
            }
            None
        };
        let meaning = |property: NameId| {
            let names = [self.label(property), iri::local_name(self.iri(property))];
            inherited(property).or_else(|| names.into_iter().find_map(by_name))
        };
        let mut properties: Map<NameId, (TextKind, Ground)> =
            used.iter().filter_map(|&property| Some((property, meaning(property)?))).collect();
        for given in &conventions.definition_properties {
            let mut found = self.find_all(given, None).unwrap_or_default();
            found.retain(|property| used.contains(property));
            let full = iri::expand(&self.prefixes, given).unwrap_or_else(|| given.clone());
            if found.is_empty() && standard(&full) != Some(TextKind::Definition) {
                self.gaps.warnings.push(format!("--definition-property: no term has a text under {given:?}"));
            }
            properties.extend(found.into_iter().map(|property| (property, (TextKind::Definition, Ground::Given))));
        }
        properties
    }

    /// A note, where many classes have no text definition and have prose under one other property.
    fn unread_definitions(&self) -> Option<String> {
        let is_term = |name: &NameId| {
            self.is(*name, Kind::CLASS | Kind::SKOS_CONCEPT)
                && !self.is(*name, Kind::DEPRECATED)
                && self.sources.get(self.homes[name.index()] as usize).is_some_and(|home| !home.imported)
        };
        let (mut terms, mut holders) = (0, Map::<NameId, usize>::default());
        for name in self.names.ids().filter(is_term) {
            terms += 1;
            if self.texts.all(name).any(|text| text.0 == TextKind::Definition) {
                continue;
            }
            for values in self.values.of.get(name).chunk_by(|a, b| a.property == b.property) {
                if values.iter().any(|value| is_prose(value.text(&self.values.buffer))) {
                    *holders.entry(values[0].property).or_default() += 1;
                }
            }
        }
        let (property, count) = holders.into_iter().max_by_key(|&(property, count)| (count, property))?;
        let property = self.short_name(self.iri(property));
        (count >= UNREAD_HOLDERS.0 && count as f32 >= UNREAD_HOLDERS.1 * terms as f32).then(|| {
            format!(
                "{count} of {terms} terms have no text definition, but have prose under {property}; \
                 if that defines them, give --definition-property {property}"
            )
        })
    }
}
