//! Whether this ontology gives different terms one label, or tells terms apart by case, punctuation or a plural.

use super::entity::{Sort, sort_of};
use super::identifiers::Identifiers;
use super::kin::Kin;
use super::vocabularies::Vocabularies;
use crate::concept::{Map, Pair, Set};
use crate::lexicon::{Lexicon, Strength, Variation};
use crate::terminology::Terminology;

/// A habit shows in at least this many pairs that are plainly two things,
const FEWEST_PAIRS: usize = 5;
/// and in this share of the pairs whose labels differ in that way.
const LEAST_SHARE: f32 = 0.6;
/// Text definitions that are less alike than this tell two names apart.
const UNLIKE: f32 = 0.35;

/// All that two labels differ in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(in crate::audit) enum Nuance {
    Nothing,
    Case,
    Punctuation,
    /// A plural, or a spelling.
    Number,
}

impl Nuance {
    fn between(one: &str, other: &str) -> Self {
        let letters =
            |text: &str| -> String { text.to_lowercase().chars().filter(|one| one.is_alphanumeric()).collect() };
        match () {
            () if one == other => Self::Nothing,
            () if one.to_lowercase() == other.to_lowercase() => Self::Case,
            () if letters(one) == letters(other) => Self::Punctuation,
            () => Self::Number,
        }
    }
}

/// What [`Habits`] reads.
pub(super) struct Texts<'a, 't> {
    pub terminology: &'t Terminology,
    pub lexicon: &'a Lexicon,
    pub kin: &'a Kin,
    pub identifiers: &'a Identifiers<'t>,
    pub vocabularies: &'a Vocabularies,
}

/// The pairs whose like labels are a habit, each with how many pairs show that habit.
pub(in crate::audit) struct Habits(Map<Pair, (Nuance, u32)>);

impl Texts<'_, '_> {
    /// `None` unless the labels are the same but for a nuance, and one team wrote both.
    fn nuance(&self, Pair(one, other): Pair) -> Option<Nuance> {
        let shared =
            self.vocabularies.are_one(one, other).then(|| self.lexicon.agreements(self.terminology, one, other))?;
        let is_label = shared
            .best_name
            .is_some_and(|name| (name.strength, name.variation) == (Strength::Labels, Variation::Spelling));
        (is_label && (shared.definition.is_none() || self.identifiers.compare(Pair(one, other)).tells_apart()))
            .then(|| Nuance::between(self.terminology.label(one), self.terminology.label(other)))
    }

    fn are_in_two_branches(&self, pair: Pair) -> bool {
        self.kin.likeness_above(pair) == Some(0.0)
    }

    fn tell_apart(&self, pair: Pair, nuance: Nuance) -> bool {
        // A code list has nothing but its labels, and lists "lane" beside "lanes" on purpose.
        (nuance != Nuance::Nothing && sort_of(self.terminology, pair.0) == Some(Sort::Individual))
            || self.identifiers.compare(pair).tells_apart()
            || (self.are_in_two_branches(pair)
                && self.lexicon.definition_similarity(pair.0, pair.1).is_some_and(|similarity| similarity < UNLIKE))
    }
}

impl Habits {
    /// `agreeing` are the pairs that share a text.
    pub(super) fn new(texts: &Texts<'_, '_>, agreeing: &[Pair]) -> Self {
        let mut kinds: Map<(Option<Sort>, u32, Nuance), Set<Pair>> = Map::default();
        for &pair in agreeing {
            if let Some(nuance) = texts.nuance(pair) {
                let kind = (sort_of(texts.terminology, pair.0), texts.vocabularies.number(pair.0), nuance);
                kinds.entry(kind).or_default().insert(pair);
            }
        }
        let mut habitual = Map::default();
        for ((sort, vocabulary, nuance), pairs) in &kinds {
            let is_habit = |nuance: Nuance| {
                let pairs = kinds.get(&(*sort, *vocabulary, nuance))?;
                let apart = pairs.iter().filter(|&&pair| texts.tell_apart(pair, nuance)).count();
                (apart >= FEWEST_PAIRS && apart as f32 >= LEAST_SHARE * pairs.len() as f32).then_some(apart as u32)
            };
            // Where even one label may name two things, two that are only alike may too.
            if let Some(count) = is_habit(*nuance).or_else(|| is_habit(Nuance::Nothing)) {
                let shown = pairs.iter().filter(|&&pair| texts.tell_apart(pair, *nuance));
                habitual.extend(shown.map(|&pair| (pair, (*nuance, count))));
            }
        }
        Self(habitual)
    }

    pub fn of(&self, pair: Pair) -> Option<(Nuance, u32)> {
        self.0.get(&pair).copied()
    }
}
