//! Whether a cross-reference to a loaded name says "the same as", or "about".

use super::kin::Kin;
use super::vocabularies::Vocabularies;
use crate::concept::{Map, NameId, Pair, sorted};
use crate::lexicon::Lexicon;

/// From this many cross-references between two vocabularies on, they show what the others mean.
const FEWEST: usize = 4;
/// They say "about" if this share of them plainly do,
const PLAINLY_ABOUT: f32 = 0.5;
/// or if no more than this share lead to a name that is like their own.
const ALIKE: f32 = 0.15;

/// A name with a cross-reference to another.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Pointer {
    pub from: NameId,
    pub to: NameId,
    /// Whether its property says that the two mean the same, as `skos:exactMatch` does.
    pub is_match: bool,
}

/// The pairs of which one is mapped to the other, sorted.
pub(super) fn mapped(pointers: &[Pointer], kin: &Kin, lexicon: &Lexicon, vocabularies: &Vocabularies) -> Vec<Pair> {
    let mut holders: Map<(NameId, u32), usize> = Map::default();
    let mut by_source: Map<[u32; 2], Vec<Pointer>> = Map::default();
    let mut mapped = Vec::new();
    for same in sorted(pointers.iter().copied()).chunk_by(|a, b| (a.from, a.to) == (b.from, b.to)) {
        let pointer = same[same.len() - 1];
        if pointer.is_match {
            mapped.push(pointer);
            continue;
        }
        *holders.entry((pointer.to, vocabularies.number(pointer.from))).or_default() += 1;
        by_source.entry([pointer.from, pointer.to].map(|name| vocabularies.number(name))).or_default().push(pointer);
    }
    let is_alike = |pointer: &&Pointer| lexicon.share_a_name(pointer.from, pointer.to);
    // A term is built on its parents and fillers, and several terms cannot be one.
    let is_about = |pointer: &&Pointer| {
        kin.relatives.get(pointer.from).contains(&pointer.to)
            || holders[&(pointer.to, vocabularies.number(pointer.from))] > 2
    };
    for pointers in by_source.values() {
        let share = |count: usize| count as f32 / pointers.len() as f32;
        let adds_words = |pointer: &&Pointer| lexicon.difference(pointer.from, pointer.to).is_addition();
        let (about, alike) = (pointers.iter().filter(is_about).count(), pointers.iter().filter(is_alike).count());
        let is_built_on = share(alike) <= ALIKE && share(pointers.iter().filter(adds_words).count()) >= PLAINLY_ABOUT;
        let are_about = pointers.len() >= FEWEST && (share(about) >= PLAINLY_ABOUT || is_built_on);
        let says_same = |pointer: &&Pointer| !is_about(pointer) && (!are_about || is_alike(pointer));
        mapped.extend(pointers.iter().filter(says_same));
    }
    sorted(mapped.into_iter().map(|pointer| Pair::new(pointer.from, pointer.to)))
}
