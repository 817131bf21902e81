//! Each term's nearest neighbours by label, by all its names, and by text definition.

use rayon::prelude::*;

use super::nearest::{Bags, NEAREST, Near, Nearest, Search};
use super::vocabulary::Word;
use super::{Contrast, Entry, Lexicon, contrast};
use crate::concept::{Caps, Map, NameId, Pair, sorted};
use crate::terminology::TextKind;

/// How many neighbours of each kind are candidates, and how similar they must be.
const BY_LABEL: (usize, f32) = (4, 0.5);
const BY_NAMES: (usize, f32) = (2, 0.6);
const BY_DEFINITION: (usize, f32) = (2, 0.6);
/// Of all those, this many are kept and one more for every eight terms. A pair counts once for each way it was found.
const PAIRS_IN_ANY_CASE: usize = 120_000;

pub(crate) struct Neighbours {
    /// Each by name.
    by_label: Vec<Nearest>,
    by_names: Vec<Nearest>,
    by_definition: Vec<Nearest>,
}

fn near(all: &[Nearest], name: NameId) -> &[Near] {
    &all.get(name.index()).unwrap_or(&Nearest::NONE).0
}

fn mean(nearest: &[Near]) -> f32 {
    nearest.iter().map(|near| near.similarity).sum::<f32>() / NEAREST as f32
}

impl Neighbours {
    pub fn new(lexicon: &Lexicon, caps: &Caps) -> Self {
        let run = |bags: Bags, search: Search<'_>| {
            let found = bags.search(&search);
            caps.add("neighbour-windows", found.long_lists);
            found.nearest
        };
        let by_names_up_to = |weakest: TextKind, listings: usize, window: usize| {
            let mut bags = Bags::default();
            for term in &lexicon.terms {
                lexicon.names(term.name, weakest).for_each(|words| bags.push(term.name, words, &lexicon.weights));
            }
            run(bags, Search { weights: &lexicon.weights, counts: &lexicon.vocabulary.counts, listings, window })
        };
        let by_definition = || {
            let (mut bags, counts, weights) =
                (Bags::default(), &lexicon.definition_counts, &lexicon.definition_weights);
            let mut words: Vec<Word> = Vec::new();
            for term in &lexicon.terms {
                words.clear();
                words.extend(lexicon.definition(term.name));
                words.sort_unstable_by_key(|&word| (counts[word.index()], word));
                bags.push(term.name, &words, weights);
            }
            run(bags, Search { weights, counts, listings: 3, window: 3 })
        };
        let has_synonyms =
            lexicon.terms.iter().any(|term| lexicon.names(term.name, TextKind::RelatedSynonym).count() > 1);
        let by_names = || if has_synonyms { by_names_up_to(TextKind::RelatedSynonym, 2, 4) } else { Vec::new() };
        let ((by_label, by_names), by_definition) =
            rayon::join(|| rayon::join(|| by_names_up_to(TextKind::Label, 3, 10), by_names), by_definition);
        Self { by_label, by_names, by_definition }
    }

    /// The mean similarity of a label to its nearest. It is high in a systematic series.
    pub fn density(&self, name: NameId) -> f32 {
        mean(near(&self.by_label, name))
    }

    /// The same for a text definition.
    pub fn definition_density(&self, name: NameId) -> f32 {
        mean(near(&self.by_definition, name))
    }

    /// How near the names of a term come to those of any but its partner.
    pub fn rival(&self, name: NameId, partner: NameId) -> f32 {
        let all = near(&self.by_label, name).iter().chain(near(&self.by_names, name));
        all.filter(|near| near.name != partner).map(|near| near.similarity).fold(0.0, f32::max)
    }

    /// The pairs that stand out most. Labels in plain contrast are left out.
    pub fn pairs(&self, lexicon: &Lexicon, caps: &Caps) -> Vec<Pair> {
        let of_term = |term: &Entry| {
            let name = term.name;
            let taken = move |all, (most, least): (usize, f32)| {
                // Of several that are as near, all are taken or none.
                let (nearest, density) = (near(all, name), mean(near(all, name)));
                let taken = nearest
                    .iter()
                    .filter(move |near| near.similarity >= least && near.similarity > nearest[most].similarity);
                taken.map(move |near| (2.0 * near.similarity - density, Pair::new(name, near.name)))
            };
            let by_names = taken(&self.by_label, BY_LABEL).chain(taken(&self.by_names, BY_NAMES));
            by_names.chain(taken(&self.by_definition, BY_DEFINITION))
        };
        let nearest = || {
            let mut all: Vec<(f32, Pair)> = lexicon.terms.par_iter().flat_map_iter(of_term).collect();
            let most = PAIRS_IN_ANY_CASE + lexicon.terms.len() / 8;
            if all.len() > most {
                let (before, bar) = (all.len(), all.select_nth_unstable_by(most, |a, b| b.0.total_cmp(&a.0)).1.0);
                all.retain(|entry| entry.0 > bar);
                caps.add("neighbour-pairs", before - all.len());
            }
            let is_no_contrast = |pair: &Pair| {
                !matches!(
                    lexicon.contrast(&lexicon.difference(pair.0, pair.1)),
                    Some(Contrast::Opposites | Contrast::Series)
                )
            };
            sorted(all.into_iter().map(|entry| entry.1)).into_par_iter().filter(is_no_contrast).collect()
        };
        let (mut pairs, respelled): (Vec<Pair>, _) = rayon::join(nearest, || respelled(lexicon));
        pairs.extend(respelled);
        pairs
    }
}

/// The terms whose labels differ in a slip of the pen.
fn respelled(lexicon: &Lexicon) -> Vec<Pair> {
    let (roots, hashes) = (&lexicon.vocabulary.roots, &lexicon.vocabulary.hashes);
    let (mut akin, mut variant) = (Map::<Word, Vec<Word>>::default(), String::new());
    let in_names = roots
        .ids()
        .filter(|word| lexicon.vocabulary.counts[word.index()] > 0 && !lexicon.vocabulary.is_acronym[word.index()]);
    for word in in_names.filter(|&word| roots.text(word).is_ascii() && (5..=24).contains(&roots.text(word).len())) {
        let text = roots.text(word);
        for place in 2..text.len() {
            let (start, letter, rest) = (&text[..place], &text[place..=place], &text[place + 1..]);
            let (next, end) = rest.split_at(rest.len().min(1));
            for parts in [[start, "", "", rest], [start, next, letter, end]] {
                variant.clear();
                variant.extend(parts);
                let other = roots.find(&variant).filter(|&other| other != word && contrast::are_akin(text, &variant));
                if let Some(other) = other {
                    akin.entry(word.min(other)).or_default().push(word.max(other));
                }
            }
        }
    }
    let of_term = |term: &Entry| {
        let (label, mut pairs) = (lexicon.label(term.name), Vec::new());
        for word in label {
            for other in akin.get(word).into_iter().flatten() {
                let rest = lexicon.vocabulary.hash(label).wrapping_sub(hashes[word.index()]);
                let hash = rest.wrapping_add(hashes[other.index()]).wrapping_add(super::salt(term.sort));
                let labelled = lexicon.with_hash(hash).filter(|key| key.kind == TextKind::Label);
                pairs.extend(labelled.map(|key| Pair::new(term.name, key.name)));
            }
        }
        pairs
    };
    lexicon.terms.par_iter().flat_map_iter(of_term).collect()
}
