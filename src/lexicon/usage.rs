//! How an ontology uses a difference in words: between two names of one class, or to tell two classes apart.

use rayon::prelude::*;
use smallvec::SmallVec;

use super::difference::Difference;
use super::{Lexicon, salt};
use crate::concept::{Caps, Lists, Map, NameId, Pair, Set};
use crate::terminology::TextKind;

/// A difference is looked for in at most this many of the labels that have its rarest word.
const MOST_LABELS: usize = 4096;
/// Of more terms than this with one label, none is counted.
const MOST_NAMESAKES: usize = 16;

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Usage {
    /// How many pairs of labels have the difference.
    pub pairs: u32,
    /// How many of those pairs share a name or a text definition.
    pub agreeing: u32,
    /// How many classes have it between their own label and an exact synonym.
    pub interchanged: u32,
}

impl Usage {
    /// Whether it tells so many classes apart that the few exceptions are more likely slips.
    pub fn is_deliberate(&self) -> bool {
        self.pairs >= 5 && self.pairs >= 4 * self.agreeing.max(self.interchanged)
    }
}

pub(crate) struct Usages {
    /// Per word, the keys of the labels that have it.
    holders: Lists<u64>,
    /// Two bits for the key of each label, since most that are asked for do not exist.
    filter: Vec<u64>,
    /// By key, the terms with that label.
    labelled: Map<u64, SmallVec<[NameId; 2]>>,
    /// By the key of a difference.
    interchanged: Map<u64, Interchange>,
}

struct Interchange {
    classes: u32,
    /// A class that has it, and the number of that synonym among its names.
    example: (NameId, usize),
}

/// Where a key stands in a filter of this length, which is a power of two.
fn filter_bits(key: u64, length: usize) -> (usize, u64) {
    ((key >> 12) as usize & (length - 1), 1 << (key % 64) | 1 << (key >> 6 & 63))
}

impl Usages {
    pub fn new(lexicon: &Lexicon, caps: &Caps) -> Self {
        let labels = || {
            let (mut holders, mut labelled) = (Vec::new(), Map::<u64, SmallVec<_>>::default());
            for term in &lexicon.terms {
                let Some(hash) = lexicon.label_hash(term.name) else { continue };
                let key = hash.wrapping_add(salt(term.sort));
                holders.extend(lexicon.label(term.name).iter().map(|&word| (word, key)));
                labelled.entry(key).or_default().push(term.name);
            }
            labelled.retain(|_, namesakes| namesakes.len() <= MOST_NAMESAKES);
            (Lists::new(holders), labelled)
        };
        let interchanges = || {
            let (mut interchanged, mut seen) = (Map::<u64, Interchange>::default(), Set::default());
            for term in &lexicon.terms {
                seen.clear();
                for (number, synonym) in lexicon.names(term.name, TextKind::ExactSynonym).enumerate().skip(1) {
                    let key = lexicon.key(&Difference::between(lexicon.label(term.name), synonym));
                    if let Some(key) = key.filter(|key| seen.insert(*key)) {
                        let first = Interchange { classes: 0, example: (term.name, number) };
                        interchanged.entry(key).or_insert(first).classes += 1;
                    }
                }
            }
            interchanged
        };
        let ((holders, labelled), interchanged) = rayon::join(labels, interchanges);
        let words = lexicon.vocabulary.roots.ids();
        caps.add("common-words", words.filter(|&word| holders.get(word).len() > MOST_LABELS).count());
        let mut filter = vec![0; (labelled.len() / 4).next_power_of_two()];
        for &key in labelled.keys() {
            let (place, bits) = filter_bits(key, filter.len());
            filter[place] |= bits;
        }
        Self { holders, filter, labelled, interchanged }
    }

    #[inline]
    fn labelled(&self, key: u64) -> Option<&[NameId]> {
        let (place, bits) = filter_bits(key, self.filter.len());
        (self.filter[place] & bits == bits).then(|| self.labelled.get(&key))?.map(SmallVec::as_slice)
    }

    /// The pairs of terms whose labels have just this difference.
    pub fn pairs(&self, lexicon: &Lexicon, difference: &Difference) -> Vec<Pair> {
        let [one, other] = &difference.sides;
        let has_rarest = other.is_empty() || one.first().is_some_and(|word| *word < other[0]);
        let (own, opposite) = if has_rarest { (one, other) } else { (other, one) };
        let shift = lexicon.vocabulary.hash(opposite).wrapping_sub(lexicon.vocabulary.hash(own));
        let holders = own.first().map_or(&[][..], |&word| self.holders.get(word));
        let mut pairs = Vec::new();
        for &key in holders.iter().take(MOST_LABELS) {
            if let Some(others) = self.labelled(key.wrapping_add(shift)) {
                for &one in self.labelled(key).unwrap_or_default() {
                    pairs.extend(others.iter().map(|&other| Pair::new(one, other)));
                }
            }
        }
        pairs
    }

    pub fn of(&self, lexicon: &Lexicon, difference: &Difference) -> Usage {
        let Some(key) = lexicon.key(difference) else { return Usage::default() };
        let interchanged = self.interchanged.get(&key).map_or(0, |interchange| interchange.classes);
        let pairs = self.pairs(lexicon, difference);
        let agreeing = pairs.iter().filter(|pair| lexicon.share_a_rare_text(pair.0, pair.1)).count();
        Usage { pairs: pairs.len() as u32, agreeing: agreeing as u32, interchanged }
    }

    /// The pairs with a difference that is known to mean little: some class has it among its own names, or one of the
    /// `agreeing` pairs has it.
    pub fn vouched_pairs(&self, lexicon: &Lexicon, agreeing: &[Pair]) -> Vec<Pair> {
        let mut differences: Map<u64, Difference> = Map::default();
        for pair in agreeing.iter().filter(|pair| lexicon.share_a_rare_text(pair.0, pair.1)) {
            let difference = lexicon.difference(pair.0, pair.1);
            if let Some(key) = lexicon.key(&difference).filter(|key| !self.interchanged.contains_key(key)) {
                differences.insert(key, difference);
            }
        }
        let pairs_with = |difference: &Difference| {
            let usage = self.of(lexicon, difference);
            if usage.pairs == 0 || usage.is_deliberate() { Vec::new() } else { self.pairs(lexicon, difference) }
        };
        let interchanged = self.interchanged.par_iter().flat_map_iter(|(_, Interchange { example, .. })| {
            let synonym = lexicon.names(example.0, TextKind::ExactSynonym).nth(example.1).unwrap_or(&[]);
            pairs_with(&Difference::between(lexicon.label(example.0), synonym))
        });
        interchanged.chain(differences.par_iter().flat_map_iter(|entry| pairs_with(entry.1))).collect()
    }
}
