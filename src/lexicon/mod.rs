//! The names of classes as bags of stems, and the texts that two classes share.

mod compare;
mod contrast;
mod neighbours;
mod words;

use std::hash::BuildHasher;

use rayon::prelude::*;
use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;

pub(crate) use self::compare::{Agreement, Difference, Strength};
pub(crate) use self::contrast::{Variation, is_aspect_of};
pub(crate) use self::words::is_accession;
use crate::concept::{Concept, Lists, Map, NameId, Names, Store, mix};
use crate::terminology::{Kind, Terminology, TextKind};

/// A stem, by its number in [`Lexicon::stems`].
type Word = NameId;
type Bag = SmallVec<[Word; 12]>;

/// Names are compared word by word through their label and this many exact synonyms.
const MOST_PHRASES: usize = 5;
const BATCH: usize = 4096;

/// A label, synonym, text definition or cross-reference, reduced to a hash.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Key {
    hash: u64,
    name: NameId,
    kind: TextKind,
    /// Its place among the name's texts.
    text: u16,
}

pub(crate) struct Lexicon {
    stems: Names,
    /// Per stem, its inverse document frequency.
    weights: Vec<f32>,
    /// Per name, where its phrases lie in `words`. The label comes first, and each phrase is sorted.
    phrases: Lists<(u32, u32)>,
    words: Vec<Word>,
    /// Sorted by hash.
    keys: Vec<Key>,
    /// Per name, the keys that others have too, each with the number of names that have it.
    shared: Lists<(Key, u32)>,
    /// Per difference in words, how many classes have it between their label and an exact synonym.
    interchanged: Map<u64, u32>,
}

/// What one thread found in its batch of names, with stems numbered as they came.
#[derive(Default)]
struct Batch<'t> {
    stems: Names,
    hashes: Vec<u64>,
    known: Map<&'t str, Option<Word>>,
    phrases: Vec<(NameId, (u32, u32))>,
    words: Vec<Word>,
    keys: Vec<Key>,
}

fn stem_hash(stem: &str) -> u64 {
    stem.bytes().fold(7, |hash, byte| mix(hash, byte.into()))
}

impl<'t> Batch<'t> {
    fn add(&mut self, name: NameId, kind: TextKind, place: usize, text: &'t str, as_phrase: bool) {
        let key = |hash| Key { hash, name, kind, text: place as u16 };
        match kind {
            TextKind::CrossReference => return self.keys.push(key(FxBuildHasher.hash_one(text))),
            TextKind::Definition => return self.keys.extend(definition_hash(text).map(key)),
            _ => {}
        }
        let (start, mut hash, mut last) = (self.words.len(), 0u64, "");
        words::split(text, |word| {
            let number = *self.known.entry(word).or_insert_with(|| {
                let stem = (!words::is_function_word(word)).then(|| words::stem(word))?;
                let number = self.stems.intern(&stem);
                self.hashes.extend((number.index() == self.hashes.len()).then(|| stem_hash(&stem)));
                Some(number)
            });
            if let Some(number) = number {
                self.words.push(number);
                last = word;
                hash = hash.wrapping_add(self.hashes[number.index()]);
            }
        });
        // Alone, a word's ending carries its meaning: an organ is no organism, and heating is not heat.
        if self.words.len() == start + 1 {
            hash = stem_hash(&words::plain(last));
        }
        self.keys.extend((self.words.len() > start).then(|| key(hash)));
        if as_phrase {
            self.phrases.push((name, (start as u32, self.words.len() as u32)));
        } else {
            self.words.truncate(start);
        }
    }
}

/// Ignores case, spacing and the closing full stop. A short text is a placeholder, not a definition.
fn definition_hash(text: &str) -> Option<u64> {
    let text = text.trim_end_matches(['.', ' ']);
    let eight = |bytes: &[u8]| bytes.iter().fold(0, |word, &byte| word << 8 | u64::from(byte | 0x20));
    (text.len() >= 20).then(|| text.as_bytes().chunks(8).fold(11, |hash, bytes| mix(hash, eight(bytes))))
}

impl Lexicon {
    pub fn new(terminology: &Terminology) -> Self {
        let named = |&name: &NameId| {
            terminology.is(name, Kind::CLASS | Kind::PROPERTY) && !terminology.is(name, Kind::DEPRECATED)
        };
        let names: Vec<NameId> = terminology.names.ids().filter(named).collect();
        let read = |names: &[NameId]| {
            let mut batch = Batch::default();
            for &name in names {
                let label = terminology.label(name);
                let is_number = terminology.texts.label(name).is_none() && is_accession(label);
                batch.add(name, TextKind::Label, 0, if is_number { "" } else { label }, true);
                if let Some((plain, _)) = label.strip_suffix(')').and_then(|rest| rest.rsplit_once(" (")) {
                    batch.add(name, TextKind::Unqualified, 0, plain, false);
                }
                let skipped = usize::from(terminology.texts.label(name).is_some());
                for ((kind, text), place) in terminology.texts.all(name).skip(skipped).zip(1..u16::MAX.into()) {
                    let kind = kind.max(TextKind::ExactSynonym);
                    batch.add(name, kind, place, text, kind == TextKind::ExactSynonym && place <= MOST_PHRASES);
                }
            }
            batch
        };
        let (mut stems, mut phrases, mut words, mut keys) = (Names::default(), Vec::new(), Vec::new(), Vec::new());
        for batch in names.par_chunks(BATCH.max(names.len() / 16)).map(read).collect::<Vec<_>>() {
            let numbers: Vec<Word> = batch.stems.ids().map(|own| stems.intern(batch.stems.text(own))).collect();
            let offset = words.len() as u32;
            words.extend(batch.words.iter().map(|own| numbers[own.index()]));
            phrases.extend(batch.phrases.iter().map(|&(name, (start, end))| (name, (start + offset, end + offset))));
            keys.extend(batch.keys);
        }
        let (mut counts, mut last_user) = (vec![0u32; stems.len()], vec![None; stems.len()]);
        for &(name, (start, end)) in &phrases {
            let phrase = &mut words[start as usize..end as usize];
            phrase.sort_unstable();
            phrase.iter().for_each(|word| {
                counts[word.index()] += u32::from(last_user[word.index()].replace(name) != Some(name))
            });
        }
        let weights = counts.iter().map(|&count| ((names.len() + 20) as f32 / count.max(1) as f32).ln()).collect();
        keys.par_sort_unstable();
        keys.dedup_by_key(|key| (key.hash, key.name));
        let groups = keys.chunk_by(|a, b| a.hash == b.hash).filter(|group| group.len() > 1);
        let shared = Lists::new(
            groups.flat_map(|group| group.iter().map(|&key| (key.name, (key, group.len() as u32)))).collect(),
        );
        let phrases = Lists::from_sorted(phrases);
        let lexicon = Self { stems, weights, phrases, words, keys, shared, interchanged: Map::default() };
        Self { interchanged: lexicon.count_interchanges(&names), ..lexicon }
    }

    fn phrases(&self, name: NameId) -> impl Iterator<Item = &[Word]> {
        self.phrases.get(name).iter().map(|&(start, end)| &self.words[start as usize..end as usize])
    }

    fn label(&self, name: NameId) -> &[Word] {
        self.phrases(name).next().unwrap_or(&[])
    }

    fn text(terminology: &Terminology, key: Key) -> &str {
        let skipped = usize::from(terminology.texts.label(key.name).is_some());
        let other =
            usize::from(key.text).checked_sub(1).and_then(|place| terminology.texts.all(key.name).nth(place + skipped));
        other.map_or(terminology.label(key.name), |text| text.1)
    }

    fn with_hash(&self, hash: u64) -> impl Iterator<Item = &Key> {
        self.keys[self.keys.partition_point(|key| key.hash < hash)..].iter().take_while(move |key| key.hash == hash)
    }

    /// The words of the labels of an expression's classes, each once.
    fn spelling(&self, store: &Store<'_>, expression: Concept) -> Bag {
        let mut bag = Bag::new();
        if store.size(expression) <= 12 {
            store.for_each_name(expression, &mut |name| bag.extend_from_slice(self.label(name)));
        }
        bag.sort_unstable();
        bag.dedup();
        bag
    }

    /// The names whose label or exact synonym has just the words of the expression.
    pub fn spelled_by(&self, store: &Store<'_>, expression: Concept) -> SmallVec<[NameId; 2]> {
        let hash = self
            .spelling(store, expression)
            .iter()
            .fold(0u64, |sum, &word| sum.wrapping_add(stem_hash(self.stems.text(word))));
        self.with_hash(hash).filter(|key| key.kind <= TextKind::ExactSynonym).map(|key| key.name).take(4).collect()
    }
}
