//! The facts about a pair that need no judgement. Unlike the lexicon's likenesses, they are exact.

use std::hash::BuildHasher;

use rayon::prelude::*;
use rustc_hash::FxBuildHasher;

use super::entity::{Sort, sort_of};
use super::identifiers::Identifiers;
use crate::audit::outcome::finding::Check;
use crate::concept::{Caps, Lists, NameId, Pair, every_pair, mix};
use crate::lexicon::is_accession;
use crate::terminology::{Terminology, TextKind};

/// More names than this with one text are linked as a chain, and not pair by pair.
const LARGEST_WHOLE_GROUP: usize = 16;

/// A set of checks.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(in crate::audit) struct Checks(u8);

impl Checks {
    pub fn with(self, check: Check) -> Self {
        Self(self.0 | 1 << check as u8)
    }

    pub fn contains(self, check: Check) -> bool {
        self.0 & 1 << check as u8 != 0
    }

    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    pub fn iter(self) -> impl Iterator<Item = Check> {
        Check::ALL.into_iter().filter(move |&check| self.contains(check))
    }
}

/// What a text is to the name that has it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Use {
    Label,
    Synonym,
    Definition,
    Identifier,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Fact {
    /// Of the text, and of the sort of its name.
    hash: u64,
    used_as: Use,
    name: NameId,
}

/// A text that several names have.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Held {
    hash: u64,
    used_as: Use,
    holders: u32,
}

/// One check that a pair meets, through one text.
#[derive(Clone, Copy, Debug)]
pub(in crate::audit) struct Met {
    pub check: Check,
    /// The same for every pair that shares this text, in every run.
    pub group: u64,
    /// How many names have the text.
    pub holders: u32,
}

pub(in crate::audit) struct Facts {
    /// Sorted, and only those whose text several names have.
    shared: Vec<Fact>,
    by_name: Lists<Held>,
}

/// Writes the text in lower case and without spacing. A gap between two digits stays: `1 2` is not `12`.
fn fold(text: &str, folded: &mut Vec<u8>) {
    folded.clear();
    let lowered;
    let text = if text.is_ascii() {
        text
    } else {
        lowered = text.to_lowercase().replace(char::is_whitespace, " ");
        &lowered
    };
    // Each byte is written, and a gap is then written over. A branch on the gaps would often be mispredicted.
    folded.resize(text.len(), 0);
    let (mut length, mut after_gap) = (0usize, false);
    for byte in text.bytes() {
        if byte.is_ascii_digit() && after_gap && folded[..length].last().is_some_and(u8::is_ascii_digit) {
            folded[length] = b' ';
            length += 1;
        }
        folded[length] = byte.to_ascii_lowercase();
        after_gap = byte <= b' ' || byte == b'_';
        length += usize::from(!after_gap);
    }
    folded.truncate(length);
}

/// The facts of these names, but for their identifiers.
fn read(terminology: &Terminology, names: &[(NameId, Sort)]) -> Vec<Fact> {
    let (mut facts, mut folded) = (Vec::new(), Vec::new());
    for &(name, sort) in names {
        let mut add = |used_as: Use, text: &str| {
            fold(text, &mut folded);
            if !folded.is_empty() {
                let space = mix(sort as u64, u64::from(used_as == Use::Definition));
                facts.push(Fact { hash: mix(space, FxBuildHasher.hash_one(&folded)), used_as, name });
            }
        };
        let (label, is_stated) = (terminology.label(name), terminology.texts.label(name).is_some());
        if is_stated || !is_accession(label) {
            add(Use::Label, label);
        }
        for (kind, text) in terminology.texts.all(name).skip(usize::from(is_stated)) {
            match kind {
                TextKind::Label if text != label => add(Use::Synonym, text),
                TextKind::ExactSynonym => add(Use::Synonym, text),
                TextKind::Definition => add(Use::Definition, text),
                _ => {}
            }
        }
    }
    facts
}

impl Facts {
    pub fn new(terminology: &Terminology, identifiers: &Identifiers) -> Self {
        let names: Vec<(NameId, Sort)> =
            terminology.names.ids().filter_map(|name| Some((name, sort_of(terminology, name)?))).collect();
        let mut facts: Vec<Fact> = names.par_chunks(2048).flat_map_iter(|names| read(terminology, names)).collect();
        facts.extend(identifiers.shared_values().filter_map(|(name, value)| {
            Some(Fact { hash: mix(value, sort_of(terminology, name)? as u64), used_as: Use::Identifier, name })
        }));
        facts.par_sort_unstable();
        facts.dedup();
        let (mut shared, mut by_name) = (Vec::new(), Vec::new());
        for group in facts.chunk_by(|a, b| a.hash == b.hash).filter(|group| group.len() > 1) {
            let holders = crate::concept::sorted(group.iter().map(|fact| fact.name)).len() as u32;
            if holders > 1 {
                shared.extend_from_slice(group);
                by_name.extend(
                    group.iter().map(|fact| (fact.name, Held { hash: fact.hash, used_as: fact.used_as, holders })),
                );
            }
        }
        Self { shared, by_name: Lists::new(by_name) }
    }

    /// All but [`Check::Equivalent`], which the logic decides.
    pub fn met(&self, pair: Pair) -> impl Iterator<Item = Met> {
        let others = self.by_name.get(pair.1);
        self.by_name.get(pair.0).iter().flat_map(move |own| {
            let same = others[others.partition_point(|other| other.hash < own.hash)..].iter();
            same.take_while(|other| other.hash == own.hash).map(|other| {
                let check = match (own.used_as, other.used_as) {
                    (Use::Label, Use::Label) => Check::SameLabel,
                    (Use::Label, _) | (_, Use::Label) => Check::LabelIsSynonym,
                    (Use::Synonym, _) => Check::SharedSynonym,
                    (Use::Definition, _) => Check::SameTextDefinition,
                    (Use::Identifier, _) => Check::SameIdentifier,
                };
                Met { check, group: own.hash, holders: own.holders }
            })
        })
    }

    pub fn checks(&self, pair: Pair) -> Checks {
        self.met(pair).fold(Checks::default(), |checks, met| checks.with(met.check))
    }

    /// The pairs that meet a check. In a large group, each name is in some pair for each check that it meets there.
    pub fn pairs(&self, terminology: &Terminology, caps: &Caps) -> Vec<Pair> {
        let mut pairs = Vec::new();
        for group in self.shared.chunk_by(|a, b| a.hash == b.hash) {
            let mut parts: Vec<Vec<NameId>> = group
                .chunk_by(|a, b| a.used_as == b.used_as)
                .map(|part| part.iter().map(|fact| fact.name).collect())
                .collect();
            let names = crate::concept::sorted(parts.concat());
            if names.len() <= LARGEST_WHOLE_GROUP {
                pairs.extend(every_pair(&names));
                continue;
            }
            caps.add("chained-groups", 1);
            for part in &mut parts {
                part.sort_by_key(|&name| terminology.label(name));
                pairs.extend(part.windows(2).map(|link| Pair::new(link[0], link[1])));
            }
            if let [labelled, others] = &parts[..] {
                for (own, opposite) in [(labelled, others), (others, labelled)] {
                    let partner = |name: NameId| opposite.iter().find(|&&other| other != name);
                    pairs.extend(own.iter().filter_map(|&name| Some(Pair::new(name, *partner(name)?))));
                }
            }
        }
        pairs
    }
}
