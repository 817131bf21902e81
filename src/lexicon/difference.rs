//! The words that only one of two labels has.

use super::vocabulary::{Bag, Word};
use super::{Lexicon, contrast, words};
use crate::concept::{NameId, mix};
use crate::terminology::TextKind;

#[derive(Clone, Debug, Default)]
pub(crate) struct Difference {
    /// Sorted.
    pub(super) sides: [Bag; 2],
    /// How many words both have.
    pub common: usize,
}

/// What sets two labels apart on purpose.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Contrast {
    /// A negation or a pair of opposites.
    Opposites,
    /// Each has a numeral, letter or sign of its own.
    Series,
    /// One has a numeral or sign, and they differ in nothing else.
    Mark,
    /// The same with a letter, as in `L-fucose` and `fucose`.
    Letter,
}

impl Difference {
    pub(super) fn between(one: &[Word], other: &[Word]) -> Self {
        let (mut difference, mut left, mut right) = (Self::default(), 0, 0);
        while let (Some(&a), Some(&b)) = (one.get(left), other.get(right)) {
            match a.cmp(&b) {
                std::cmp::Ordering::Less => difference.sides[0].push(a),
                std::cmp::Ordering::Greater => difference.sides[1].push(b),
                std::cmp::Ordering::Equal => difference.common += 1,
            }
            left += usize::from(a <= b);
            right += usize::from(b <= a);
        }
        // The rests are so short that a call to copy them costs more.
        one[left..].iter().for_each(|&word| difference.sides[0].push(word));
        other[right..].iter().for_each(|&word| difference.sides[1].push(word));
        difference
    }

    pub fn len(&self) -> usize {
        self.sides[0].len() + self.sides[1].len()
    }

    /// Whether one label has all the words of the other, and more.
    pub fn is_addition(&self) -> bool {
        self.common > 0 && self.sides[0].is_empty() != self.sides[1].is_empty()
    }

    /// Whether it is one that other labels may well have too.
    fn is_small(&self) -> bool {
        let has_two_labels = self.common > 0 || self.sides.iter().all(|side| !side.is_empty());
        has_two_labels && (1..=3.max(self.common + 2)).contains(&self.len())
    }
}

impl Lexicon {
    pub fn difference(&self, one: NameId, other: NameId) -> Difference {
        Difference::between(self.label(one), self.label(other))
    }

    /// The same for every pair of labels that differ in the same few words, in every run.
    pub fn key(&self, difference: &Difference) -> Option<u64> {
        let [one, other] = difference.sides.each_ref().map(|side| mix(3, self.vocabulary.hash(side)));
        difference.is_small().then(|| one.wrapping_add(other))
    }

    /// How rare the words of each side are together, the lesser first. A word that one name alone has counts 1.
    pub fn rarities(&self, difference: &Difference) -> [f32; 2] {
        let rarest = self.weights.first().copied().unwrap_or(1.0);
        let weight = |side: &Bag| side.iter().map(|word| self.weights[word.index()]).sum::<f32>() / rarest;
        let [one, other] = difference.sides.each_ref().map(weight);
        [one.min(other), one.max(other)]
    }

    /// Of the words that only one label has, the weighted share that is said of the other name anyway: first in the
    /// labels of its relatives, and then in its own synonyms and text definition.
    pub fn implied(&self, difference: &Difference, names: [NameId; 2], relatives: [&[NameId]; 2]) -> [f32; 2] {
        let (mut found, mut total) = ([0.0; 2], 0.0);
        for (side, opposite) in [(0, 1), (1, 0)] {
            for word in &difference.sides[side] {
                let (weight, has) = (self.weights[word.index()], |bag: &[Word]| bag.contains(word));
                total += weight;
                if has(self.label(names[opposite])) {
                    continue;
                }
                if relatives[opposite].iter().any(|&relative| has(self.label(relative))) {
                    found[0] += weight;
                }
                if self.names(names[opposite], TextKind::Definition).any(has) {
                    found[1] += weight;
                }
            }
        }
        found.map(|found| if found > 0.0 { found / total } else { 0.0 })
    }

    /// Whether the labels differ in two spellings of one word.
    pub fn is_respelling(&self, difference: &Difference) -> bool {
        let roots = &self.vocabulary.roots;
        match difference.sides.each_ref().map(|side| &side[..]) {
            [&[one], &[other]] if [one, other].iter().any(|word| self.vocabulary.is_acronym[word.index()]) => false,
            [&[one], &[other]] => contrast::are_akin(roots.text(one), roots.text(other)),
            _ => false,
        }
    }

    pub fn contrast(&self, difference: &Difference) -> Option<Contrast> {
        let (roots, [ones, others]) = (&self.vocabulary.roots, &difference.sides);
        let traits = |word: &Word| self.vocabulary.traits[word.index()];
        let negated = [ones, others].map(|side| side.iter().any(|word| traits(word).is_negation));
        let are_opposed = |one: &Word, other: &Word| {
            traits(one).oppose(traits(other))
                || (traits(one).end_alike(traits(other))
                    && contrast::are_opposed_by_prefix(roots.text(*one), roots.text(*other)))
        };
        if negated[0] != negated[1] || ones.iter().any(|one| others.iter().any(|other| are_opposed(one, other))) {
            return Some(Contrast::Opposites);
        }
        let mut all = ones.iter().chain(others);
        if difference.common == 0 || difference.len() == 0 {
            None
        } else if [ones, others].iter().all(|side| side.iter().any(|word| traits(word).is_counter)) {
            Some(Contrast::Series)
        } else if !all.clone().all(|word| traits(word).is_counter) {
            None
        } else if all.all(|&word| roots.text(word).starts_with(char::is_alphabetic)) {
            Some(Contrast::Letter)
        } else {
            Some(Contrast::Mark)
        }
    }

    /// The differing words as each label writes them.
    pub fn differing_words(&self, difference: &Difference, labels: [&str; 2]) -> [String; 2] {
        [0, 1].map(|side| {
            let mut found = Vec::new();
            words::split(labels[side], |written| {
                let differs = self.vocabulary.find(written).iter().any(|word| difference.sides[side].contains(word));
                if differs && !found.contains(&written) {
                    found.push(written);
                }
            });
            found.join(" ")
        })
    }
}
