//! How the texts of two names agree and differ.

use smallvec::SmallVec;

use super::contrast::{self, Variation};
use super::{Bag, Key, Lexicon, Word, words};
use crate::concept::{Concept, Map, NameId, Store, mix};
use crate::terminology::{Terminology, TextKind};

/// What a shared text is to the two names, strongest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Strength {
    Labels,
    LabelAndSynonym,
    Synonyms,
    /// A related synonym of one is a name of the other.
    Related,
    /// The labels are the same but for a qualifier in brackets.
    Qualified,
    /// One lists the other's name as broader or narrower.
    Scoped,
    Definition,
    CrossReference,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Agreement<'t> {
    pub strength: Strength,
    pub variation: Variation,
    /// How many names have the text.
    pub holders: u32,
    pub text: &'t str,
}

impl Agreement<'_> {
    /// Short capitals stand for many things.
    pub fn is_abbreviation(&self) -> bool {
        self.strength != Strength::Labels
            && self.text.len() <= 6
            && !self.text.contains(' ')
            && self.text.bytes().filter(u8::is_ascii_lowercase).count() * 2 <= self.text.len()
    }
}

/// The words that only one of two labels has.
#[derive(Clone, Debug, Default)]
pub(crate) struct Difference {
    sides: [Bag; 2],
    pub common: usize,
}

impl Difference {
    pub(super) fn between(one: &[Word], other: &[Word]) -> Self {
        let mut difference = Self { sides: [Bag::new(), Bag::from_slice(other)], common: 0 };
        for &word in one {
            match difference.sides[1].binary_search(&word) {
                Ok(place) => (_, difference.common) = (difference.sides[1].remove(place), difference.common + 1),
                Err(_) => difference.sides[0].push(word),
            }
        }
        difference
    }

    pub fn len(&self) -> usize {
        self.sides[0].len() + self.sides[1].len()
    }

    pub fn is_addition(&self) -> bool {
        self.common > 0 && self.sides.iter().any(Bag::is_empty)
    }

    /// The same for every pair of labels that differ in the same few words.
    pub fn key(&self) -> Option<u64> {
        let side = |words: &Bag| words.iter().fold(0, |hash, word| mix(hash, word.0.into()));
        ((1..=3).contains(&self.len()) && self.common > 0)
            .then(|| side(&self.sides[0]).wrapping_add(side(&self.sides[1])))
    }
}

fn strength(one: TextKind, other: TextKind) -> Option<Strength> {
    Some(match (one.min(other), one.max(other)) {
        (_, TextKind::Label) => Strength::Labels,
        (TextKind::Label, TextKind::ExactSynonym) => Strength::LabelAndSynonym,
        (_, TextKind::ExactSynonym) => Strength::Synonyms,
        (_, TextKind::RelatedSynonym) => Strength::Related,
        (TextKind::Label | TextKind::ExactSynonym, TextKind::Unqualified) => Strength::Qualified,
        (TextKind::Label | TextKind::ExactSynonym, TextKind::ScopedSynonym) => Strength::Scoped,
        (_, TextKind::Definition) => Strength::Definition,
        (_, TextKind::CrossReference) => Strength::CrossReference,
        _ => return None,
    })
}

impl Lexicon {
    fn common_keys(&self, one: NameId, other: NameId) -> impl Iterator<Item = (Key, Key, u32)> {
        let others = self.shared.get(other);
        self.shared.get(one).iter().filter_map(move |&(key, holders)| {
            others
                .binary_search_by_key(&key.hash, |entry| entry.0.hash)
                .ok()
                .map(|place| (key, others[place].0, holders))
        })
    }

    /// Whether a label or exact synonym of one has the stems of one of the other.
    pub fn share_a_name(&self, one: NameId, other: NameId) -> bool {
        self.common_keys(one, other).any(|(one, other, _)| one.kind.max(other.kind) <= TextKind::ExactSynonym)
    }

    /// The best shared name, the shared text definition and the rarest shared cross-reference, where there are any.
    pub fn agreements<'t>(
        &self,
        terminology: &'t Terminology,
        one: NameId,
        other: NameId,
    ) -> SmallVec<[Agreement<'t>; 3]> {
        let agreement = |(one, other, holders): (Key, Key, u32)| {
            let (strength, text) = (strength(one.kind, other.kind)?, Self::text(terminology, one));
            let variation = if strength < Strength::Definition && strength != Strength::Qualified {
                contrast::variation(text, Self::text(terminology, other))
            } else {
                Variation::Spelling
            };
            Some(Agreement { strength, variation, holders, text })
        };
        let mut all: SmallVec<[Agreement<'t>; 3]> =
            self.common_keys(one, other).take(16).filter_map(agreement).collect();
        let group = |agreement: &Agreement<'_>| agreement.strength.max(Strength::Scoped);
        all.sort_by_key(|one| {
            (
                group(one),
                one.variation == Variation::Reversal && one.strength != Strength::Labels,
                one.is_abbreviation(),
                one.strength,
                one.variation,
                one.holders,
            )
        });
        all.dedup_by_key(|agreement| group(agreement));
        all
    }

    /// The weight of the words in both bags, over that of the words in either.
    pub(super) fn overlap(&self, one: &[Word], other: &[Word]) -> f32 {
        let (mut left, mut right, mut both, mut either) = (0, 0, 0.0, 0.0);
        while left < one.len() || right < other.len() {
            let (a, b) =
                (one.get(left).map_or(u32::MAX, |word| word.0), other.get(right).map_or(u32::MAX, |word| word.0));
            let weight = self.weights[a.min(b) as usize];
            either += weight;
            both += if a == b { weight } else { 0.0 };
            left += usize::from(a <= b);
            right += usize::from(b <= a);
        }
        if either > 0.0 { both / either } else { 0.0 }
    }

    /// The best overlap of a label or exact synonym of one with one of the other, rare words counting more.
    pub fn similarity(&self, one: NameId, other: NameId) -> f32 {
        let against_label =
            |one, other| self.phrases(one).map(|phrase| self.overlap(phrase, self.label(other))).fold(0.0, f32::max);
        against_label(one, other).max(against_label(other, one))
    }

    /// How far the words of a name are those of the classes in an expression.
    pub fn spells_out(&self, store: &Store<'_>, name: NameId, expression: Concept) -> f32 {
        let spelling = self.spelling(store, expression);
        self.phrases(name).map(|phrase| self.overlap(phrase, &spelling)).fold(0.0, f32::max)
    }

    pub fn difference(&self, one: NameId, other: NameId) -> Difference {
        Difference::between(self.label(one), self.label(other))
    }

    pub(super) fn count_interchanges(&self, names: &[NameId]) -> Map<u64, u32> {
        let mut counts = Map::default();
        for &name in names {
            let keys =
                self.phrases(name).skip(1).filter_map(|synonym| Difference::between(self.label(name), synonym).key());
            keys.for_each(|key| *counts.entry(key).or_default() += 1);
        }
        counts
    }

    /// How many classes are named both ways, which shows that the ontology's authors mean the same by both.
    pub fn interchanges(&self, difference: &Difference) -> u32 {
        difference.key().and_then(|key| self.interchanged.get(&key)).copied().unwrap_or(0)
    }

    /// Whether the labels differ in two spellings or forms of one word, or in where they split it.
    pub fn is_respelling(&self, difference: &Difference) -> bool {
        let joined =
            |words: &mut dyn Iterator<Item = &Word>| words.map(|&word| self.stems.text(word)).collect::<String>();
        let [ones, others] = &difference.sides;
        match (ones.len(), others.len()) {
            (1, 1) => contrast::are_akin(self.stems.text(ones[0]), self.stems.text(others[0])),
            (1, 2) | (2, 1) => [joined(&mut ones.iter()), joined(&mut ones.iter().rev())]
                .iter()
                .any(|one| *one == joined(&mut others.iter()) || *one == joined(&mut others.iter().rev())),
            _ => false,
        }
    }

    /// Whether the labels are set apart by a numeral, a letter, a negation or a pair of opposites.
    pub fn is_contrast(&self, difference: &Difference) -> bool {
        let [ones, others] = [0, 1].map(|side| difference.sides[side].iter().map(|&word| self.stems.text(word)));
        let counted = [&ones, &others].map(|side| side.clone().any(contrast::is_counter));
        let all_counters = difference.len() > 0 && ones.clone().chain(others.clone()).all(contrast::is_counter);
        (difference.common > 0 && (all_counters || counted == [true, true]))
            || ones.clone().any(contrast::is_negation) != others.clone().any(contrast::is_negation)
            || ones.clone().any(|one| others.clone().any(|other| contrast::are_opposed(one, other)))
    }

    /// The differing words as each label writes them.
    pub fn differing_words(&self, difference: &Difference, labels: [&str; 2]) -> [String; 2] {
        [0, 1].map(|side| {
            let mut found = Vec::new();
            words::split(labels[side], |word| {
                found.extend(
                    self.stems
                        .find(&words::stem(word))
                        .filter(|stem| difference.sides[side].contains(stem) && !found.contains(&word))
                        .map(|_| word),
                );
            });
            found.join(" ")
        })
    }
}
