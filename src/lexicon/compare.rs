//! How alike the texts of two names are, rare words counting more.

use smallvec::SmallVec;

use super::Lexicon;
use super::vocabulary::{Bag, Word};
use crate::concept::{Concept, NameId, Store};
use crate::terminology::TextKind;

/// No name spells out a larger expression.
const LARGEST_SPELLED: u32 = 12;

/// Takes sorted bags.
fn cosine(one: &[Word], other: &[Word], weights: &[f32]) -> f32 {
    let square = |word: Word| weights[word.index()] * weights[word.index()];
    let (mut both, mut length, mut next) = (0.0, 0.0, 0);
    for &word in one {
        while next < other.len() && other[next].0 < word.0 {
            next += 1;
        }
        length += square(word);
        if next < other.len() && other[next].0 == word.0 {
            both += square(word);
            next += 1;
        }
    }
    if both == 0.0 {
        return 0.0;
    }
    both / (length * other.iter().map(|&word| square(word)).sum::<f32>()).sqrt()
}

impl Lexicon {
    /// From 0 to 1, as are the others here.
    pub fn label_similarity(&self, one: NameId, other: NameId) -> f32 {
        cosine(self.label(one), self.label(other), &self.weights)
    }

    /// That of the label of one and the closest exact or related synonym of the other.
    pub fn synonym_similarity(&self, one: NameId, other: NameId) -> f32 {
        let against_label = |one, other| {
            let (synonyms, label) = (self.names(one, TextKind::RelatedSynonym).skip(1), self.label(other));
            synonyms.map(|synonym| cosine(synonym, label, &self.weights)).fold(0.0, f32::max)
        };
        against_label(one, other).max(against_label(other, one))
    }

    pub fn similarity(&self, one: NameId, other: NameId) -> f32 {
        self.label_similarity(one, other).max(self.synonym_similarity(one, other))
    }

    /// Nothing unless both have a text definition.
    pub fn definition_similarity(&self, one: NameId, other: NameId) -> Option<f32> {
        let [one, other] = [one, other].map(|name| self.definition(name));
        (!one.is_empty() && !other.is_empty()).then(|| cosine(one, other, &self.definition_weights))
    }

    /// The words of the labels of an expression's classes, each once.
    fn spelling(&self, store: &Store<'_>, expression: Concept) -> Bag {
        let mut bag = Bag::new();
        if store.size(expression) <= LARGEST_SPELLED {
            store.for_each_name(expression, &mut |name| bag.extend_from_slice(self.label(name)));
        }
        bag.sort_unstable();
        bag.dedup();
        bag
    }

    /// How far the words of a name are those of the classes in an expression.
    pub fn spells_out(&self, store: &Store<'_>, name: NameId, expression: Concept) -> f32 {
        let spelling = self.spelling(store, expression);
        self.names(name, TextKind::ExactSynonym).map(|name| cosine(name, &spelling, &self.weights)).fold(0.0, f32::max)
    }

    /// The names of the first sort whose label or exact synonym has just the words of the expression.
    pub fn spelled_by(&self, store: &Store<'_>, expression: Concept) -> SmallVec<[NameId; 2]> {
        let hash = self.vocabulary.hash(&self.spelling(store, expression));
        self.with_hash(hash).filter(|key| key.kind <= TextKind::ExactSynonym).map(|key| key.name).collect()
    }
}
