//! Names, class expressions, and reasoning about ground subsumption.
//!
//! Nothing here knows of files or of OWL libraries.

mod budget;
mod caps;
mod components;
mod expression;
pub(crate) mod functional;
mod hierarchy;
mod lexer;
mod lists;
pub(crate) mod manchester;
mod names;
mod normal;
mod observer;
pub(crate) mod parse;
mod path;
mod reasoner;
mod reduce;
mod store;
mod subsume;
mod tbox;
#[cfg(test)]
mod tests;

pub(crate) use budget::{Budget, Limit};
pub(crate) use caps::Caps;
pub(crate) use components::Components;
pub(crate) use expression::{Concept, Node, Role, Uses};
pub(crate) use hierarchy::Hierarchy;
pub(crate) use lists::{Id, Lists, id};
pub(crate) use names::{NameId, Names, Naming, Pair, every_pair};
pub(crate) use normal::Rewrite;
pub(crate) use observer::Observer;
pub(crate) use path::{Path, PathNode};
pub(crate) use reasoner::Reasoner;
pub(crate) use store::{Detached, Parts, Store};
pub(crate) use subsume::Premise;
pub(crate) use tbox::{FlatAxiom, RoleAxioms, TBox};

pub(crate) type Map<K, V> = rustc_hash::FxHashMap<K, V>;
pub(crate) type Set<K> = rustc_hash::FxHashSet<K>;
/// A set that remembers the order of insertion, and so gives each member a number.
pub(crate) type Numbered<K> = indexmap::IndexSet<K, rustc_hash::FxBuildHasher>;

/// How deeply an input may nest its expressions. Recursion over inputs relies on it.
pub(crate) const MAX_NESTING: usize = 500;

/// The stack of every thread that walks expressions. Only the pages in use cost memory.
pub(crate) const STACK_BYTES: usize = 64 << 20;

/// Runs `work` on a stack that holds the deepest expression allowed, whatever the caller's thread has.
pub(crate) fn with_stack<T>(work: impl FnOnce() -> T) -> T {
    with_stack_unless(false, work)
}

/// [`with_stack`] for work that is `small`: mapping a new stack would cost more than all of it.
pub(crate) fn with_stack_unless<T>(small: bool, work: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(if small { 6 << 20 } else { STACK_BYTES / 2 }, STACK_BYTES, work)
}

/// Mixes a value into a hash. The result is the same on every platform and in every run.
pub(crate) fn mix(hash: u64, value: u64) -> u64 {
    let mut mixed = (hash.rotate_left(23) ^ value).wrapping_add(0x9E37_79B9_7F4A_7C15);
    mixed = (mixed ^ (mixed >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
    mixed ^ (mixed >> 31)
}

/// A hash that is the same on every platform.
pub(crate) fn text_hash(text: &str) -> u64 {
    let (words, rest) = text.as_bytes().as_chunks::<8>();
    let whole = words.iter().fold(0, |hash, &word| mix(hash, u64::from_be_bytes(word)));
    if rest.is_empty() { whole } else { mix(whole, rest.iter().fold(0, |word, &byte| word << 8 | u64::from(byte))) }
}

/// Widens the short hash that a table keeps per entry to the one that it probes with.
fn spread(hash: u32) -> u64 {
    u64::from(hash).wrapping_mul(0x9E37_79B9_7F4A_7C15).rotate_left(26)
}

/// Sorts a list and drops its repeats.
pub(crate) fn sorted<T: Ord>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut items: Vec<T> = items.into_iter().collect();
    items.sort_unstable();
    items.dedup();
    items
}
