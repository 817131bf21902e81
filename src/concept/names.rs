//! Interned strings.

use std::borrow::Cow;
use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use super::spread;

/// A class, property, individual, datatype or literal, by its place in a [`Names`] table.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct NameId(pub u32);

impl NameId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// Two names, in the order of their IRIs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Pair(pub NameId, pub NameId);

impl Pair {
    pub fn new(one: NameId, other: NameId) -> Self {
        Self(one.min(other), one.max(other))
    }

    /// The one of the two that is not `name`.
    pub fn other(self, name: NameId) -> NameId {
        if self.0 == name { self.1 } else { self.0 }
    }

    pub fn has(self, name: NameId) -> bool {
        self.0 == name || self.1 == name
    }
}

pub(crate) fn every_pair(names: &[NameId]) -> impl Iterator<Item = Pair> {
    names
        .iter()
        .enumerate()
        .flat_map(|(place, &one)| names[place + 1..].iter().map(move |&other| Pair::new(one, other)))
}

/// Strings numbered in the order of their first appearance, in one allocation.
#[derive(Clone, Debug, Default)]
pub(crate) struct Names {
    text: String,
    ends: Vec<usize>,
    table: HashTable<Entry>,
}

#[derive(Clone, Copy, Debug)]
struct Entry {
    name: NameId,
    /// Kept so that growing the table does not touch the text.
    hash: u32,
    /// Kept so that a search fetches the text and its end from memory at once, and not in turn.
    start: usize,
}

fn short_hash(text: &str) -> u32 {
    (FxBuildHasher.hash_one(text) >> 16) as u32
}

impl Names {
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    pub fn ids(&self) -> impl Iterator<Item = NameId> + use<> {
        (0..self.ends.len() as u32).map(NameId)
    }

    #[inline]
    pub fn text(&self, name: NameId) -> &str {
        let start = name.index().checked_sub(1).map_or(0, |before| self.ends[before]);
        &self.text[start..self.ends[name.index()]]
    }

    /// Makes room for so many more names.
    pub fn reserve(&mut self, count: usize) {
        self.ends.reserve(count);
        self.table.reserve(count, |entry| spread(entry.hash));
    }

    pub fn find(&self, text: &str) -> Option<NameId> {
        self.find_hashed(text, short_hash(text))
    }

    fn find_hashed(&self, text: &str, hash: u32) -> Option<NameId> {
        let same = |entry: &Entry| {
            let end = entry.start + text.len();
            entry.hash == hash
                && self.ends[entry.name.index()] == end
                && self.text.as_bytes()[entry.start..end] == *text.as_bytes()
        };
        self.table.find(spread(hash), same).map(|entry| entry.name)
    }

    pub fn intern(&mut self, text: &str) -> NameId {
        let hash = short_hash(text);
        self.find_hashed(text, hash).unwrap_or_else(|| {
            let (name, start) = (NameId(self.ends.len() as u32), self.text.len());
            self.text.push_str(text);
            self.ends.push(self.text.len());
            self.table.insert_unique(spread(hash), Entry { name, hash, start }, |entry| spread(entry.hash));
            name
        })
    }
}

/// How a name is written in Manchester syntax, with any quotes that it needs.
pub(crate) trait Naming {
    fn written(&self, name: NameId) -> Cow<'_, str>;

    fn is_data_property(&self, _name: NameId) -> bool {
        false
    }
}

impl Naming for Names {
    fn written(&self, name: NameId) -> Cow<'_, str> {
        self.text(name).into()
    }
}
