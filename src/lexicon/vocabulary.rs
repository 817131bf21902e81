//! Reads all names and text definitions into bags of numbered roots.

use std::ops::Range;

use rayon::prelude::*;
use smallvec::{SmallVec, smallvec};

use super::contrast::Traits;
use super::roots::root;
use super::words;
use crate::concept::{Map, NameId, Names, Numbered, mix};
use crate::terminology::{Terminology, TextKind};

/// A longer word in capitals is a word.
const LONGEST_ACRONYM: usize = 6;

/// A root, by its number. The rarer root has the lower one.
pub(super) type Word = NameId;
pub(super) type Bag = SmallVec<[Word; 12]>;

/// A name that the lexicon is to know.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Entry {
    pub name: NameId,
    /// Names of different sorts are never alike.
    pub sort: u8,
    /// Whether to look for names that are merely like it. Otherwise only a shared text counts.
    pub is_term: bool,
}

/// One text of one name.
#[derive(Clone, Debug)]
pub(super) struct Phrase {
    pub kind: TextKind,
    /// Its place among the name's texts, where the label has 0.
    pub place: u32,
    /// Where its words lie. They are sorted.
    pub words: Range<u32>,
}

pub(super) struct Vocabulary {
    pub roots: Names,
    /// Per word, a hash of its root.
    pub hashes: Vec<u64>,
    /// Per word, how many names have it in a label or synonym.
    pub counts: Vec<u32>,
    /// The two halves of each plain word that some name writes apart.
    compounds: Map<String, [String; 2]>,
    /// Per word, whether it is only ever written in capitals. `TFIIA` is no form or misspelling of `TFIIE`.
    pub is_acronym: Vec<bool>,
    pub traits: Vec<Traits>,
}

/// The phrases of some names. Their words are first numbered as they are written, and then by their roots.
#[derive(Default)]
pub(super) struct Reading {
    pub phrases: Vec<(NameId, Phrase)>,
    pub words: Vec<Word>,
}

/// A formula or a key, such as `InChI=1S/H2O`, has no words.
pub(crate) fn is_code(text: &str) -> bool {
    memchr::memchr2(b'=', b'@', text.as_bytes()).is_some() && !text.contains(' ')
}

/// Some ontologies keep the entry of another source as a synonym.
fn is_curie(text: &str) -> bool {
    let is_prefix = |prefix: &str| prefix.starts_with(|first: char| first.is_ascii_uppercase()) && prefix.len() > 2;
    !text.contains(' ') && text.split_once(':').is_some_and(|parts| is_prefix(parts.0) && !parts.0.contains(['(', '-']))
}

fn read_batch<'t>(terminology: &'t Terminology, entries: &[Entry]) -> (Reading, Numbered<&'t str>) {
    let (mut reading, mut written) = (Reading::default(), Numbered::default());
    for &Entry { name, .. } in entries {
        let mut add = |kind: TextKind, place: u32, text: &'t str| {
            let start = reading.words.len() as u32;
            words::split(text, |word| reading.words.push(NameId(written.insert_full(word).0 as u32)));
            reading.phrases.push((name, Phrase { kind, place, words: start..reading.words.len() as u32 }));
        };
        let (label, is_stated) = (terminology.label(name), terminology.texts.label(name).is_some());
        add(TextKind::Label, 0, if is_stated || !words::is_accession(label) { label } else { "" });
        if let Some((unqualified, _)) = label.strip_suffix(')').and_then(|rest| rest.rsplit_once(" (")) {
            add(TextKind::Unqualified, 0, unqualified);
        }
        let mut has_definition = false;
        for ((kind, text), place) in terminology.texts.all(name).skip(usize::from(is_stated)).zip(1..) {
            match kind {
                TextKind::CrossReference => {}
                TextKind::Definition if std::mem::replace(&mut has_definition, true) => {}
                _ if is_code(text) || is_curie(text) => {}
                _ => add(kind.max(TextKind::ExactSynonym), place, text),
            }
        }
    }
    (reading, written)
}

/// [`words::plain`] of each, where the other words settle what no rule can.
fn plain_forms(written: &Numbered<&str>) -> Vec<String> {
    let is_capitals = |word: &str| word.bytes().all(|byte| byte.is_ascii_uppercase());
    let long = written.iter().filter(|word| word.len() > LONGEST_ACRONYM && word.starts_with(char::is_alphabetic));
    let shouts = long.clone().filter(|word| is_capitals(word)).count() * 2 > long.count();
    let has = |word: &str| written.contains(word);
    let plain = |word: &str| {
        // HTTPS is not the plural of HTTP, but PUMPS is that of a pump.
        if is_capitals(word) && word.ends_with('S') && word.len() <= LONGEST_ACRONYM && !shouts {
            let lower = word.to_ascii_lowercase();
            if !has(&lower) && !has(&[&word[..1], &lower[1..]].concat()) && !has(&lower[..lower.len() - 1]) {
                return lower;
            }
        }
        // Lenses and menus.
        let singular = match (word.strip_suffix("es"), word.strip_suffix('s')) {
            (Some(short), Some(long)) if short.ends_with('s') && !has(long) => Some(short),
            (_, Some(short)) if short.len() > 3 && short.ends_with(['u', 'i']) => Some(short),
            _ => None,
        };
        words::plain(singular.filter(|singular| has(singular)).unwrap_or(word))
    };
    (0..written.len()).into_par_iter().map(|word| plain(written[word])).collect()
}

/// Of the plain words, those that stand as two neighbouring words in some name, with the first of the two.
fn compounds(plain: &Names, plain_of: &[NameId], readings: &[Reading]) -> Map<String, [String; 2]> {
    let is_part: Vec<bool> = (plain.ids().map(|word| plain.text(word)))
        .map(|text| text.len() > 1 && text.starts_with(char::is_alphabetic) && !words::is_function_word(text))
        .collect();
    let found_in = |reading: &Reading| {
        let (mut found, mut joined) = (Vec::new(), String::new());
        for (_, phrase) in reading.phrases.iter().filter(|phrase| phrase.1.kind <= TextKind::ExactSynonym) {
            for neighbours in reading.words[phrase.words.start as usize..phrase.words.end as usize].windows(2) {
                let [first, second] = [0, 1].map(|side| plain_of[neighbours[side].index()]);
                if is_part[first.index()] && is_part[second.index()] {
                    joined.clear();
                    joined.extend([plain.text(first), plain.text(second)]);
                    if joined.len() > 5 {
                        found.extend(plain.find(&joined).map(|whole| (whole, [first, second])));
                    }
                }
            }
        }
        found
    };
    let mut found: Vec<_> = readings.par_iter().flat_map_iter(found_in).collect();
    found.sort_unstable_by_key(|&(whole, [first, _])| (whole, plain.text(first).len()));
    found.dedup_by_key(|compound| compound.0);
    let owned = |word: NameId| plain.text(word).to_owned();
    found.into_iter().map(|(whole, parts)| (owned(whole), parts.map(owned))).collect()
}

fn roots_of(plain: &str, compounds: &Map<String, [String; 2]>) -> SmallVec<[String; 2]> {
    match compounds.get(plain) {
        _ if words::is_function_word(plain) => SmallVec::new(),
        Some(parts) => parts.iter().flat_map(|part| roots_of(part, compounds)).collect(),
        None => [root(plain)].into_iter().collect(),
    }
}

impl Reading {
    /// Puts in the place of each word the ones that it stands for.
    fn translate(&mut self, meanings: &[SmallVec<[Word; 2]>]) {
        let mut words = Vec::with_capacity(self.words.len());
        for (_, phrase) in &mut self.phrases {
            let start = words.len() as u32;
            for word in &self.words[phrase.words.start as usize..phrase.words.end as usize] {
                meanings[word.index()].iter().for_each(|&meant| words.push(meant));
            }
            phrase.words = start..words.len() as u32;
        }
        self.words = words;
    }

    fn renumber(&mut self, numbers: &[Word]) {
        self.words.iter_mut().for_each(|word| *word = numbers[word.index()]);
    }
}

impl Vocabulary {
    /// The entries are in the order of their names, and so are the readings.
    pub fn read(terminology: &Terminology, entries: &[Entry]) -> (Self, Vec<Reading>) {
        let size = entries.len().div_ceil(8).max(2048);
        let batches: Vec<_> = entries.par_chunks(size).map(|batch| read_batch(terminology, batch)).collect();
        let (mut written, mut readings) = (Numbered::default(), Vec::new());
        for (mut reading, own) in batches {
            let numbers: Vec<Word> = own.iter().map(|&word| NameId(written.insert_full(word).0 as u32)).collect();
            reading.renumber(&numbers);
            readings.push(reading);
        }
        let mut plain = Names::default();
        let texts = plain_forms(&written);
        let plain_of: Vec<NameId> = texts.iter().map(|text| plain.intern(text)).collect();
        let compounds = compounds(&plain, &plain_of, &readings);

        let mut in_capitals = vec![true; plain.len()];
        for (text, word) in written.iter().zip(&plain_of) {
            in_capitals[word.index()] &= !text.trim_end_matches('s').contains(char::is_lowercase);
        }
        let of_word = |word: NameId| match plain.text(word) {
            text if in_capitals[word.index()] && !words::is_function_word(text) => smallvec![text.to_owned()],
            text => roots_of(text, &compounds),
        };
        let rooted: Vec<_> = (0..plain.len() as u32).into_par_iter().map(NameId).map(of_word).collect();
        let mut found = Names::default();
        let rooted: Vec<SmallVec<[Word; 2]>> =
            rooted.iter().map(|roots| roots.iter().map(|root| found.intern(root)).collect()).collect();
        let mut is_acronym = vec![true; found.len()];
        for (roots, &in_capitals) in rooted.iter().zip(&in_capitals) {
            roots.iter().for_each(|root| is_acronym[root.index()] &= in_capitals);
        }
        let meanings: Vec<_> = plain_of.iter().map(|word| rooted[word.index()].clone()).collect();
        readings.par_iter_mut().for_each(|reading| reading.translate(&meanings));

        let counts = count_holders(&readings, found.len(), |kind| kind <= TextKind::RelatedSynonym);
        let mut by_rarity: Vec<Word> = found.ids().collect();
        by_rarity.par_sort_unstable_by_key(|&word| (counts[word.index()], found.text(word)));
        let (mut roots, mut numbers) = (Names::default(), vec![NameId(0); found.len()]);
        for &word in &by_rarity {
            numbers[word.index()] = roots.intern(found.text(word));
        }
        readings.par_iter_mut().for_each(|reading| {
            reading.renumber(&numbers);
            for (_, phrase) in &reading.phrases {
                reading.words[phrase.words.start as usize..phrase.words.end as usize].sort_unstable();
            }
        });
        let hash = |word| roots.text(word).bytes().fold(7, |hash, byte| mix(hash, byte.into()));
        let (hashes, counts) = (roots.ids().map(hash).collect(), by_rarity.iter().map(|word| counts[word.index()]));
        let traits = roots.ids().map(|word| Traits::of(roots.text(word))).collect();
        let is_acronym = by_rarity.iter().map(|word| is_acronym[word.index()]).collect();
        (Self { roots, hashes, counts: counts.collect(), compounds, is_acronym, traits }, readings)
    }

    /// The words that one written word stands for.
    pub fn find(&self, written: &str) -> Bag {
        let plain = words::plain(written);
        let acronym = |text: &str| self.roots.find(text).filter(|word| self.is_acronym[word.index()]);
        if let Some(acronym) = acronym(&written.to_ascii_lowercase()).or_else(|| acronym(&plain)) {
            return smallvec![acronym];
        }
        roots_of(&plain, &self.compounds).iter().filter_map(|root| self.roots.find(root)).collect()
    }

    /// The same for all bags with these words, in any ontology. The hash of two bags together is the sum of theirs.
    pub fn hash(&self, words: &[Word]) -> u64 {
        words.iter().fold(0, |sum: u64, word| sum.wrapping_add(self.hashes[word.index()]))
    }
}

/// Per word, how many names have it in a text of a wanted kind.
pub(super) fn count_holders(readings: &[Reading], words: usize, wanted: fn(TextKind) -> bool) -> Vec<u32> {
    let (mut counts, mut last_holder) = (vec![0; words], vec![None; words]);
    for reading in readings {
        for (name, phrase) in reading.phrases.iter().filter(|phrase| wanted(phrase.1.kind)) {
            for word in &reading.words[phrase.words.start as usize..phrase.words.end as usize] {
                counts[word.index()] += u32::from(last_holder[word.index()].replace(*name) != Some(*name));
            }
        }
    }
    counts
}
