//! Names and text definitions as bags of word roots: which are alike, and what they differ in.

mod agreement;
mod compare;
mod contrast;
mod difference;
mod languages;
mod nearest;
mod neighbours;
mod roots;
mod spelling;
mod usage;
mod vocabulary;
mod words;

use rayon::prelude::*;

pub(crate) use self::agreement::{Agreement, Agreements, Strength};
pub(crate) use self::contrast::{Variation, are_opposites, is_aspect_of, words_of_each_alone};
pub(crate) use self::difference::{Contrast, Difference};
pub(crate) use self::neighbours::Neighbours;
pub(crate) use self::usage::{Usage, Usages};
pub(crate) use self::vocabulary::{Entry, is_code};
use self::vocabulary::{Phrase, Vocabulary, Word, count_holders};
pub(crate) use self::words::is_accession;
use crate::concept::{Lists, NameId, mix};
use crate::terminology::{Language, Terminology, TextKind};

/// A text definition with fewer words is a placeholder.
const SHORTEST_DEFINITION: usize = 3;

/// A label, synonym or text definition, reduced to a hash of its words and of the sort of its name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Key {
    hash: u64,
    name: NameId,
    kind: TextKind,
    /// See [`Phrase::place`]. For a tagged key, its place among the name's tagged texts.
    place: u32,
    /// Whether the text was read by the rules of the language that it is tagged with, and not as English.
    is_tagged: bool,
}

pub(crate) struct Lexicon {
    vocabulary: Vocabulary,
    /// The entries for which names that are merely alike are looked for.
    terms: Vec<Entry>,
    /// Per word, its inverse document frequency among names.
    weights: Vec<f32>,
    /// The same among text definitions.
    definition_weights: Vec<f32>,
    /// Per word, how many text definitions have it.
    definition_counts: Vec<u32>,
    /// Per name. The label comes first.
    phrases: Lists<Phrase>,
    words: Vec<Word>,
    /// Sorted. Of a name's texts with one hash, only the strongest is here.
    keys: Vec<Key>,
    /// Per name, the keys that others have too, each with the number of names that have it.
    shared: Lists<(Key, u32)>,
}

/// What is added to the hash of a bag of words to make a key.
fn salt(sort: u8) -> u64 {
    u64::from(sort).wrapping_mul(mix(1, 1))
}

/// The keys of a name's texts in other languages than English, and in English where its label is in another.
fn tagged_keys(terminology: &Terminology, Entry { name, sort, .. }: Entry) -> impl Iterator<Item = Key> {
    let is_read = move |text: &str| terminology.texts.all(name).any(|own| own.1 == text);
    let is_translated = !terminology.texts.translations.is_empty();
    terminology.texts.tagged(name).zip(0..).flat_map(move |((language, _, text), place)| {
        let is_wanted = language != Language::ENGLISH || (is_translated && !is_read(text));
        let kind = if text == terminology.label(name) { TextKind::Label } else { TextKind::ExactSynonym };
        let hashes = is_wanted.then(|| languages::hashes(language, text)).flatten().into_iter().flatten();
        hashes.map(move |hash| Key { hash: hash.wrapping_add(salt(sort)), name, kind, place, is_tagged: true })
    })
}

impl Lexicon {
    /// The entries are in the order of their names.
    pub fn new(terminology: &Terminology, entries: &[Entry]) -> Self {
        let (vocabulary, readings) = Vocabulary::read(terminology, entries);
        let definition_counts = count_holders(&readings, vocabulary.roots.len(), |kind| kind == TextKind::Definition);
        // The constant keeps words apart in a small ontology.
        let weight = |&count: &u32| ((entries.len() + 20) as f32 / count.max(1) as f32).ln();
        let (mut phrases, mut words) = (Vec::new(), Vec::new());
        for reading in readings {
            let offset = words.len() as u32;
            words.extend(reading.words);
            phrases.extend(reading.phrases.into_iter().map(|(name, phrase)| {
                (name, Phrase { words: phrase.words.start + offset..phrase.words.end + offset, ..phrase })
            }));
        }
        let mut lexicon = Self {
            terms: entries.iter().copied().filter(|entry| entry.is_term).collect(),
            weights: vocabulary.counts.iter().map(weight).collect(),
            definition_weights: definition_counts.iter().map(weight).collect(),
            definition_counts,
            vocabulary,
            phrases: Lists::from_sorted(phrases),
            words,
            keys: Vec::new(),
            shared: Lists::default(),
        };
        let keys_of = |&entry: &Entry| lexicon.keys_of(terminology, entry).chain(tagged_keys(terminology, entry));
        let mut keys: Vec<Key> = entries.par_iter().flat_map_iter(keys_of).collect();
        keys.par_sort_unstable();
        keys.dedup_by_key(|key| (key.hash, key.name));
        let groups = keys.chunk_by(|a, b| a.hash == b.hash).filter(|group| group.len() > 1);
        lexicon.shared = Lists::new(
            groups.flat_map(|group| group.iter().map(|&key| (key.name, (key, group.len() as u32)))).collect(),
        );
        lexicon.keys = keys;
        lexicon
    }

    fn keys_of(&self, terminology: &Terminology, entry: Entry) -> impl Iterator<Item = Key> {
        self.phrases.get(entry.name).iter().filter_map(move |phrase| {
            let (key, words) = (
                Key { hash: 0, name: entry.name, kind: phrase.kind, place: phrase.place, is_tagged: false },
                self.bag(phrase),
            );
            let mut hash = self.vocabulary.hash(words).wrapping_add(salt(entry.sort));
            if phrase.kind == TextKind::Definition {
                if words.len() < SHORTEST_DEFINITION {
                    return None;
                }
                // In a sentence, the order of the words counts.
                let letters = Self::text(terminology, key).bytes().filter(u8::is_ascii_alphanumeric);
                hash = letters.fold(hash, |hash, byte| hash.wrapping_mul(0x0100_0000_01b3) ^ u64::from(byte | 0x20));
            }
            (!words.is_empty()).then_some(Key { hash, ..key })
        })
    }

    fn bag(&self, phrase: &Phrase) -> &[Word] {
        &self.words[phrase.words.start as usize..phrase.words.end as usize]
    }

    fn label(&self, name: NameId) -> &[Word] {
        self.phrases.get(name).first().map_or(&[], |phrase| self.bag(phrase))
    }

    /// The label and the synonyms of at most this kind.
    fn names(&self, name: NameId, weakest: TextKind) -> impl Iterator<Item = &[Word]> {
        self.phrases.get(name).iter().filter(move |phrase| phrase.kind <= weakest).map(|phrase| self.bag(phrase))
    }

    fn definition(&self, name: NameId) -> &[Word] {
        let last = self.phrases.get(name).last().filter(|phrase| phrase.kind == TextKind::Definition);
        last.map_or(&[], |phrase| self.bag(phrase))
    }

    fn text(terminology: &Terminology, key: Key) -> &str {
        let skipped = usize::from(terminology.texts.label(key.name).is_some());
        let other =
            (key.place as usize).checked_sub(1).and_then(|place| terminology.texts.all(key.name).nth(place + skipped));
        other.map_or(terminology.label(key.name), |text| text.1)
    }

    fn with_hash(&self, hash: u64) -> impl Iterator<Item = &Key> {
        self.keys[self.keys.partition_point(|key| key.hash < hash)..].iter().take_while(move |key| key.hash == hash)
    }

    /// The same for two labels with the same words. Nothing for a label with none.
    pub fn label_hash(&self, name: NameId) -> Option<u64> {
        Some(self.label(name)).filter(|words| !words.is_empty()).map(|words| self.vocabulary.hash(words))
    }
}
