//! The nearest bags of words by cosine, in near linear time.
//!
//! Each bag is listed under a few of its rarest words. A word's list is sorted by the commoner words that follow it,
//! so bags that agree in those stand together, and each is compared with a window of its list.

use std::ops::Range;

use rayon::prelude::*;

use super::vocabulary::Word;
use crate::concept::{NameId, mix};

pub(super) const NEAREST: usize = 5;
/// Where the bags are few, the window widens until it makes about this many comparisons on each side.
const COMPARISONS_IN_ANY_CASE: usize = 200_000;

/// The most similar names so far, best first. Unused places have a similarity of 0.
#[derive(Clone, Copy)]
pub(super) struct Nearest(pub [Near; NEAREST]);

#[derive(Clone, Copy)]
pub(super) struct Near {
    pub name: NameId,
    pub similarity: f32,
}

impl Nearest {
    pub const NONE: Self = Self([Near { name: NameId(u32::MAX), similarity: 0.0 }; NEAREST]);

    /// Of two that are as near, the one offered first stays ahead.
    pub fn offer(&mut self, near: Near) {
        if near.similarity <= self.0[NEAREST - 1].similarity {
            return;
        }
        let leaving = self.0.iter().position(|known| known.name == near.name).unwrap_or(NEAREST - 1);
        if let Some(place) = self.0[..=leaving].iter().position(|known| known.similarity < near.similarity) {
            self.0.copy_within(place..leaving, place + 1);
            self.0[place] = near;
        }
    }
}

/// The bags to search, each of a name and with its words from the rarest to the commonest.
#[derive(Default)]
pub(super) struct Bags {
    bags: Vec<Item>,
    words: Vec<Word>,
}

struct Item {
    name: NameId,
    words: Range<u32>,
    /// One over its length as a vector.
    scale: f32,
    hash: u32,
}

/// One bag in the list of one word.
#[derive(Clone, Copy)]
struct Posting {
    /// The word, and the two that follow it.
    words: [u32; 3],
    /// The bag's length and a hash of it, so that the order of names decides only between equal bags.
    content: u32,
    bag: u32,
}

impl Posting {
    fn order(&self) -> u128 {
        let [first, second, third] = self.words.map(u128::from);
        first << 96 | second << 64 | third << 32 | u128::from(self.content)
    }
}

pub(super) struct Search<'s> {
    pub weights: &'s [f32],
    /// Per word, how many names have it.
    pub counts: &'s [u32],
    /// Under how many of its rarest words a bag is listed.
    pub listings: usize,
    /// How many bags before it, and how many after it, a bag is compared with in each list.
    pub window: usize,
}

pub(super) struct Found {
    /// By name.
    pub nearest: Vec<Nearest>,
    /// How many lists were longer than the window.
    pub long_lists: usize,
}

impl Bags {
    pub fn push(&mut self, name: NameId, words: &[Word], weights: &[f32]) {
        if words.is_empty() {
            return;
        }
        let start = self.words.len();
        self.words.extend(words.chunk_by(|a, b| a == b).map(|same| same[0]));
        let own = &self.words[start..];
        let length = own.iter().map(|word| weights[word.index()].powi(2)).sum::<f32>().sqrt();
        let hash = own.iter().fold(0, |hash, word| mix(hash, word.0.into())) as u32;
        self.bags.push(Item { name, words: start as u32..self.words.len() as u32, scale: 1.0 / length, hash });
    }

    fn words(&self, bag: &Item) -> &[Word] {
        &self.words[bag.words.start as usize..bag.words.end as usize]
    }

    fn postings(&self, search: &Search<'_>) -> Vec<Posting> {
        let of_bag = |(number, bag): (usize, &Item)| {
            let words = self.words(bag);
            let content = (words.len().min(255) as u32) << 24 | bag.hash >> 8;
            let places = (0..words.len()).filter(|&place| search.counts[words[place].index()] > 1);
            let after = |place: usize| words.get(place).map_or(0, |word| word.0 + 1);
            let posting = |place: usize| Posting {
                words: [words[place].0, after(place + 1), after(place + 2)],
                content,
                bag: number as u32,
            };
            places.take(search.listings).map(posting).collect::<smallvec::SmallVec<[Posting; 4]>>()
        };
        let mut postings: Vec<Posting> = self.bags.par_iter().enumerate().flat_map_iter(of_bag).collect();
        postings.par_sort_unstable_by_key(|posting| (posting.order(), posting.bag));
        postings
    }

    /// The similarity of each of these postings to each of the `window` that follow it, or 0 in another list.
    fn similarities(&self, search: &Search<'_>, postings: &[Posting], places: Range<usize>) -> Vec<f32> {
        let end = postings.len().min(places.end + search.window);
        // The bags lie all over the memory. Fetched in one pass, their waiting times overlap.
        let bags: Vec<(&Item, &[Word])> = (postings[places.start..end].iter())
            .map(|posting| &self.bags[posting.bag as usize])
            .map(|bag| (bag, self.words(bag)))
            .collect();
        let (postings, mut squares) = (&postings[places.start..end], vec![0.0; search.weights.len()]);
        let mut found = vec![0.0; places.len() * search.window];
        for (place, row) in found.chunks_mut(search.window).enumerate() {
            let (own, words) = bags[place];
            words.iter().for_each(|word| squares[word.index()] = search.weights[word.index()].powi(2));
            let in_list =
                (place + 1..postings.len()).take_while(|&next| postings[next].words[0] == postings[place].words[0]);
            for (similarity, next) in row.iter_mut().zip(in_list) {
                let (other, others) = bags[next];
                if other.name != own.name {
                    let both: f32 = others.iter().map(|word| squares[word.index()]).sum();
                    *similarity = both * (own.scale * other.scale);
                }
            }
            words.iter().for_each(|word| squares[word.index()] = 0.0);
        }
        found
    }

    /// For each of these postings, its name and the nearest of the bags around it.
    fn around(&self, search: &Search<'_>, postings: &[Posting], places: Range<usize>) -> Vec<(NameId, Nearest)> {
        let (window, first) = (search.window, places.start.saturating_sub(search.window));
        let similarities = self.similarities(search, postings, first..places.end);
        let reached = &postings[first..postings.len().min(places.end + window)];
        let names: Vec<NameId> = reached.iter().map(|posting| self.bags[posting.bag as usize].name).collect();
        let nearest_to = |place: usize| {
            let mut nearest = Nearest::NONE;
            for distance in 1..=window.min(place) {
                let similarity = similarities[(place - distance) * window + distance - 1];
                nearest.offer(Near { name: names[place - distance], similarity });
            }
            for (&name, &similarity) in names[place + 1..].iter().zip(&similarities[place * window..][..window]) {
                nearest.offer(Near { name, similarity });
            }
            (names[place], nearest)
        };
        (places.start - first..places.end - first).map(nearest_to).collect()
    }

    pub fn search(&self, search: &Search<'_>) -> Found {
        const PIECE: usize = 1 << 12;
        const BATCH: usize = 8 * PIECE;
        let postings = self.postings(search);
        let widened = (COMPARISONS_IN_ANY_CASE / postings.len().max(1)).min(postings.len());
        let search = &Search { window: search.window.max(widened), ..*search };
        let mut nearest = vec![Nearest::NONE; self.bags.iter().map(|bag| bag.name.index() + 1).max().unwrap_or(0)];
        for start in (0..postings.len()).step_by(BATCH) {
            let end = postings.len().min(start + BATCH);
            let pieces = (start..end).into_par_iter().step_by(PIECE);
            let found: Vec<_> =
                pieces.map(|from| self.around(search, &postings, from..end.min(from + PIECE))).collect();
            for (name, found) in found.into_iter().flatten() {
                found.0.into_iter().for_each(|near| nearest[name.index()].offer(near));
            }
        }
        let lists = postings.chunk_by(|a, b| a.words[0] == b.words[0]);
        Found { nearest, long_lists: lists.filter(|list| list.len() > search.window + 1).count() }
    }
}
