//! Pairs of names that share a text, or whose labels are one word apart.

use rayon::prelude::*;

use super::{Bag, Difference, Lexicon, Word, contrast, stem_hash};
use crate::concept::{Lists, NameId, Pair, every_pair};
use crate::terminology::{Terminology, TextKind};

/// More names than this with one label are paired as a chain. With one text of another kind, it is boilerplate.
const LARGEST_GROUP: usize = 8;
/// Labels that differ in one word are all paired where at most this many share the other words.
const LARGEST_SWAP_GROUP: usize = 3;
/// A word is rare if it is among the rarest words of at most this many labels.
const LARGEST_RARE_GROUP: usize = 30;

impl Lexicon {
    /// With `near`, also labels with one word more or one word changed. Properties are paired too.
    pub fn candidates(&self, terminology: &Terminology, near: bool) -> Vec<Pair> {
        let mut pairs = Vec::new();
        for group in self.keys.chunk_by(|a, b| a.hash == b.hash).filter(|group| group.len() > 1) {
            if group.len() <= LARGEST_GROUP {
                for (place, one) in group.iter().enumerate() {
                    let firm = group[place + 1..].iter().filter(|other| {
                        !matches!(one.kind.min(other.kind), TextKind::ScopedSynonym | TextKind::Unqualified)
                    });
                    pairs.extend(firm.map(|other| Pair::new(one.name, other.name)));
                }
            } else {
                let labelled: Vec<NameId> =
                    group.iter().filter(|key| key.kind == TextKind::Label).map(|key| key.name).collect();
                pairs.extend(labelled.windows(2).map(|link| Pair::new(link[0], link[1])));
            }
        }
        if near {
            pairs.extend(self.one_word_apart(terminology));
            pairs.extend(self.with_rare_words(terminology));
        }
        pairs
    }

    /// Labels that have a rare word in common and are alike in the rest, or whose rare words are spellings of one.
    fn with_rare_words(&self, terminology: &Terminology) -> Vec<Pair> {
        let rarest = |name: NameId| {
            let mut words = Bag::from_slice(self.label(name));
            words.sort_by(|a, b| self.weights[b.index()].total_cmp(&self.weights[a.index()]));
            words.into_iter().take(3).map(move |word| (word, name))
        };
        let holders = Lists::new(terminology.live_classes().flat_map(rarest).collect());
        let mut rare: Vec<Word> =
            self.stems.ids().filter(|&word| (1..=LARGEST_RARE_GROUP).contains(&holders.get(word).len())).collect();
        let alike = |&word: &Word| {
            every_pair(holders.get(word)).filter(|pair| {
                let (share, difference) =
                    (self.overlap(self.label(pair.0), self.label(pair.1)), || self.difference(pair.0, pair.1));
                share >= 0.45 && difference().is_addition()
            })
        };
        let mut pairs: Vec<Pair> = rare.par_iter().flat_map_iter(alike).collect();
        let outline = |word: Word| {
            (self.stems.text(word).as_bytes().get(..2), self.stems.text(word).as_bytes().last_chunk::<3>())
        };
        rare.sort_by_key(|&word| outline(word));
        for words in rare.chunk_by(|&a, &b| outline(a) == outline(b)).filter(|words| words.len() <= LARGEST_GROUP) {
            let spellings = words.iter().flat_map(|&one| words.iter().map(move |&other| (one, other)));
            for (one, other) in spellings
                .filter(|&(one, other)| one < other && contrast::are_akin(self.stems.text(one), self.stems.text(other)))
            {
                let all =
                    holders.get(one).iter().flat_map(|&a| holders.get(other).iter().map(move |&b| Pair::new(a, b)));
                pairs.extend(all.filter(|pair| self.difference(pair.0, pair.1).len() == 2));
            }
        }
        pairs
    }

    fn one_word_apart(&self, terminology: &Terminology) -> Vec<Pair> {
        let hashes: Vec<u64> = self.stems.ids().map(|word| stem_hash(self.stems.text(word))).collect();
        let is_counter: Vec<bool> = self.stems.ids().map(|word| contrast::is_counter(self.stems.text(word))).collect();
        let classes: Vec<NameId> = terminology.live_classes().collect();
        let shortened = |&name: &NameId| {
            let (label, hashes, is_counter) = (self.label(name), &hashes, &is_counter);
            let whole = label.iter().fold(0u64, |sum, word| sum.wrapping_add(hashes[word.index()]));
            let total: f32 = label.iter().map(|word| self.weights[word.index()]).sum();
            // What is left must carry most of the label's meaning.
            let minor =
                label.iter().filter(move |word| !is_counter[word.index()] && self.weights[word.index()] < total * 0.55);
            minor.map(move |word| (whole.wrapping_sub(hashes[word.index()]), name, *word))
        };
        let mut keys: Vec<(u64, NameId, Word)> = classes.par_iter().flat_map_iter(shortened).collect();
        keys.par_sort_unstable();
        keys.dedup();
        let (mut pairs, mut whole) = (Vec::new(), &self.keys[..]);
        for group in keys.chunk_by(|a, b| a.0 == b.0) {
            whole = &whole[whole.iter().take_while(|key| key.hash < group[0].0).count()..];
            let is_small = group.len() <= LARGEST_SWAP_GROUP;
            let shorter = whole
                .iter()
                .take_while(|key| key.hash == group[0].0)
                .filter(|key| key.kind <= TextKind::ExactSynonym)
                .take(2);
            let is_optional =
                |word: Word| is_small || self.interchanges(&Difference::between(&[word, word], &[word])) > 0;
            for key in shorter {
                pairs.extend(
                    group.iter().filter(|longer| is_optional(longer.2)).map(|longer| Pair::new(key.name, longer.1)),
                );
            }
            let is_alike = |one: NameId, other: NameId| {
                let difference = self.difference(one, other);
                self.interchanges(&difference) > 0 || self.is_respelling(&difference)
            };
            for (place, one) in group.iter().enumerate().filter(|_| group.len() <= LARGEST_GROUP * 2) {
                pairs.extend(
                    group[place + 1..]
                        .iter()
                        .filter(|other| is_small || is_alike(one.1, other.1))
                        .map(|other| Pair::new(one.1, other.1)),
                );
            }
        }
        pairs
    }
}
