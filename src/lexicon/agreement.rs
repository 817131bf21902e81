//! The texts that two names share, but for spelling, word forms and word order.

use smallvec::SmallVec;

use super::contrast::{self, Variation};
use super::{Key, Lexicon, languages};
use crate::concept::{Caps, NameId, Pair, every_pair};
use crate::terminology::{Terminology, TextKind};

/// More names than this with one label are paired as a chain. With one text of another kind, it is boilerplate.
const LARGEST_GROUP: usize = 8;
/// A name that more than this many have is a category, and says little of any two.
const FEW: u32 = 3;

/// What a shared text is to the two names, strongest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Strength {
    Labels,
    /// The labels in a language in which one of the two is not shown.
    Translations,
    LabelAndSynonym,
    Synonyms,
    /// A related synonym of one is the label of the other.
    LabelAndRelated,
    /// A related synonym of one is a synonym of the other.
    Related,
    /// The labels are the same but for a qualifier in brackets.
    Qualified,
    /// One lists the other's name as broader or narrower.
    Scoped,
    Definition,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Agreement<'t> {
    pub strength: Strength,
    pub variation: Variation,
    /// How many names have the text.
    pub holders: u32,
    pub text: &'t str,
    /// The same for every pair that shares the text, in every run.
    pub group: u64,
}

impl Agreement<'_> {
    /// Short capitals stand for many things, and so does a chemical formula.
    pub fn is_abbreviation(&self) -> bool {
        self.strength != Strength::Labels
            && (self.text.len() <= 6 || self.strength > Strength::Synonyms)
            && !self.text.contains(' ')
            && self.text.bytes().filter(u8::is_ascii_lowercase).count() * 2 <= self.text.len()
    }

    /// Whether it is a name of both, of whatever scope, in words that mean the same.
    pub fn is_plain(&self) -> bool {
        self.variation <= Variation::Wording && !self.is_abbreviation() && self.strength != Strength::Related
    }

    /// Whether the shared text says that the two are the same, and does not merely link them.
    pub fn is_firm(&self) -> bool {
        match self.strength {
            _ if self.variation > Variation::Wording => false,
            Strength::Labels => true,
            Strength::Translations | Strength::LabelAndSynonym | Strength::Synonyms => {
                self.holders <= FEW && !self.is_abbreviation()
            }
            Strength::Definition => self.holders == 2,
            _ => false,
        }
    }
}

/// All that two names share.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Agreements<'t> {
    pub best_name: Option<Agreement<'t>>,
    /// How many labels and exact synonyms they share.
    pub names: u32,
    pub definition: Option<Agreement<'t>>,
}

impl Agreements<'_> {
    pub fn are_firm(&self) -> bool {
        self.best_name.iter().chain(&self.definition).any(Agreement::is_firm)
    }
}

fn strength(one: TextKind, other: TextKind) -> Option<Strength> {
    Some(match (one.min(other), one.max(other)) {
        (_, TextKind::Label) => Strength::Labels,
        (TextKind::Label, TextKind::ExactSynonym) => Strength::LabelAndSynonym,
        (_, TextKind::ExactSynonym) => Strength::Synonyms,
        (TextKind::Label, TextKind::RelatedSynonym) => Strength::LabelAndRelated,
        (_, TextKind::RelatedSynonym) => Strength::Related,
        (TextKind::Label | TextKind::ExactSynonym, TextKind::Unqualified) => Strength::Qualified,
        (TextKind::Label | TextKind::ExactSynonym, TextKind::ScopedSynonym) => Strength::Scoped,
        (_, TextKind::Definition) => Strength::Definition,
        _ => return None,
    })
}

fn agreement<'t>(terminology: &'t Terminology, one: Key, other: Key, holders: u32) -> Option<Agreement<'t>> {
    let mut strength = strength(one.kind, other.kind)?;
    let (texts, variation);
    if one.is_tagged {
        let [first, second] = [one, other].map(|key| terminology.texts.tagged(key.name).nth(key.place as usize));
        let (first, second) = first.zip(second)?;
        if strength != Strength::Labels && [first.1, second.1] == [TextKind::Label; 2] {
            strength = Strength::Translations;
        }
        texts = [first.2, second.2];
        variation = languages::variation(first.0, first.2, second.2);
    } else {
        texts = [one, other].map(|key| Lexicon::text(terminology, key));
        variation = match strength {
            Strength::Definition | Strength::Qualified => Variation::Spelling,
            _ => contrast::variation(texts[0], texts[1]),
        };
    }
    Some(Agreement { strength, variation, holders, text: texts[0].max(texts[1]), group: one.hash })
}

impl Lexicon {
    fn common_keys(&self, one: NameId, other: NameId) -> impl Iterator<Item = (Key, Key, u32)> {
        let others = self.shared.get(other);
        self.shared.get(one).iter().filter_map(move |&(key, holders)| {
            let place = others.binary_search_by_key(&key.hash, |entry| entry.0.hash).ok()?;
            Some((key, others[place].0, holders))
        })
    }

    /// Whether a label or exact synonym of one has the roots of one of the other.
    pub fn share_a_name(&self, one: NameId, other: NameId) -> bool {
        self.common_keys(one, other).any(|(one, other, _)| one.kind.max(other.kind) <= TextKind::ExactSynonym)
    }

    /// Whether the two share a label, exact synonym or text definition that few others have.
    pub fn share_a_rare_text(&self, one: NameId, other: NameId) -> bool {
        self.common_keys(one, other).any(|(one, other, holders)| match one.kind.max(other.kind) {
            TextKind::Label => true,
            TextKind::ExactSynonym => holders <= FEW,
            TextKind::Definition => holders == 2,
            _ => false,
        })
    }

    pub fn agreements<'t>(&self, terminology: &'t Terminology, one: NameId, other: NameId) -> Agreements<'t> {
        let mut found = Agreements::default();
        let mut names: SmallVec<[Agreement<'t>; 4]> = SmallVec::new();
        for (one, other, holders) in self.common_keys(one, other) {
            let Some(agreement) = agreement(terminology, one, other, holders) else { continue };
            let Agreement { strength, variation, text, .. } = agreement;
            if strength == Strength::Definition {
                found.definition = Some(agreement);
            } else {
                // A tagged text has several keys.
                let is_counted = |known: &Agreement<'_>| known.text == text && known.variation <= Variation::Wording;
                let is_new = !names.iter().any(is_counted);
                found.names += u32::from(is_new && strength <= Strength::Synonyms && variation <= Variation::Wording);
                names.push(agreement);
            }
        }
        // What sets two labels apart is never hidden behind a synonym of less weight.
        names.retain(|name| name.variation <= Variation::Wording || name.strength == Strength::Labels);
        found.best_name = names.into_iter().min_by_key(|name| {
            let is_weak = name.variation > Variation::Wording && found.names > 0;
            (is_weak, name.is_abbreviation(), name.strength, name.variation, name.holders)
        });
        found
    }

    /// The pairs that share a text.
    pub fn agreeing_pairs(&self, terminology: &Terminology, caps: &Caps) -> Vec<Pair> {
        let mut pairs = Vec::new();
        for group in self.keys.chunk_by(|a, b| a.hash == b.hash).filter(|group| group.len() > 1) {
            if group.len() <= LARGEST_GROUP {
                for (place, one) in group.iter().enumerate() {
                    let others = group[place + 1..].iter().filter(|other| strength(one.kind, other.kind).is_some());
                    pairs.extend(others.map(|other| Pair::new(one.name, other.name)));
                }
                continue;
            }
            caps.add("common-texts", 1);
            let mut labelled: Vec<NameId> =
                group.iter().filter(|key| key.kind == TextKind::Label).map(|key| key.name).collect();
            if labelled.len() <= LARGEST_GROUP {
                pairs.extend(every_pair(&labelled));
            } else {
                labelled.sort_by_key(|&name| terminology.label(name));
                pairs.extend(labelled.windows(2).map(|link| Pair::new(link[0], link[1])));
            }
        }
        pairs
    }
}
