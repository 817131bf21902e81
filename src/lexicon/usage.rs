//! How an ontology uses a difference in words: between two names of one class, or to tell two classes apart.

use rayon::prelude::*;

use super::difference::Difference;
use super::{Lexicon, salt};
use crate::concept::{Lists, Map, NameId, Pair};
use crate::terminology::TextKind;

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
    /// Per word, the terms whose label has it, each with the key of that label.
    holders: Lists<(NameId, u64)>,
    /// By key, the terms with that label.
    labelled: Map<u64, smallvec::SmallVec<[NameId; 2]>>,
    /// By the key of a difference.
    interchanged: Map<u64, Interchange>,
}

struct Interchange {
    classes: u32,
    /// A class that has it, and the number of that synonym among its names.
    example: (NameId, usize),
}

impl Usages {
    pub fn new(lexicon: &Lexicon) -> Self {
        let labels = || {
            let (mut holders, mut labelled) = (Vec::new(), Map::<u64, smallvec::SmallVec<_>>::default());
            for term in &lexicon.terms {
                let Some(hash) = lexicon.label_hash(term.name) else { continue };
                let key = hash.wrapping_add(salt(term.sort));
                holders.extend(lexicon.label(term.name).iter().map(|&word| (word, (term.name, key))));
                labelled.entry(key).or_default().push(term.name);
            }
            (Lists::new(holders), labelled)
        };
        let interchanges = || {
            let mut interchanged = Map::<u64, Interchange>::default();
            for term in &lexicon.terms {
                let mut seen = Vec::new();
                for (number, synonym) in lexicon.names(term.name, TextKind::ExactSynonym).enumerate().skip(1) {
                    let key = lexicon.key(&Difference::between(lexicon.label(term.name), synonym));
                    if let Some(key) = key.filter(|key| !seen.contains(key)) {
                        seen.push(key);
                        let first = Interchange { classes: 0, example: (term.name, number) };
                        interchanged.entry(key).or_insert(first).classes += 1;
                    }
                }
            }
            interchanged
        };
        let ((holders, labelled), interchanged) = rayon::join(labels, interchanges);
        Self { holders, labelled, interchanged }
    }

    /// For each two labels with just this difference, the terms that have the one and the other.
    fn with(&self, lexicon: &Lexicon, difference: &Difference) -> impl Iterator<Item = (NameId, &[NameId])> {
        let [one, other] = &difference.sides;
        let has_rarest = other.is_empty() || one.first().is_some_and(|word| *word < other[0]);
        let (own, opposite) = if has_rarest { (one, other) } else { (other, one) };
        let shift = lexicon.vocabulary.hash(opposite).wrapping_sub(lexicon.vocabulary.hash(own));
        let holders = own.first().map_or(&[][..], |&word| self.holders.get(word));
        holders.iter().filter_map(move |&(name, key)| Some((name, &self.labelled.get(&key.wrapping_add(shift))?[..])))
    }

    /// The pairs of terms whose labels have just this difference.
    pub fn pairs(&self, lexicon: &Lexicon, difference: &Difference) -> Vec<Pair> {
        let partners = self.with(lexicon, difference);
        partners.flat_map(|(name, others)| others.iter().map(move |&other| Pair::new(name, other))).collect()
    }

    pub fn of(&self, lexicon: &Lexicon, difference: &Difference) -> Usage {
        let Some(key) = lexicon.key(difference) else { return Usage::default() };
        let interchanged = self.interchanged.get(&key).map_or(0, |interchange| interchange.classes);
        let mut usage = Usage { interchanged, ..Usage::default() };
        for (name, others) in self.with(lexicon, difference) {
            usage.pairs = usage.pairs.saturating_add(others.len() as u32);
            usage.agreeing += others.iter().filter(|&&other| lexicon.share_a_rare_text(name, other)).count() as u32;
        }
        usage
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
