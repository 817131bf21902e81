//! What a report keeps of the whole ontology and of all its findings, so that it can serve as a baseline.

use std::collections::BTreeMap;

use petgraph::unionfind::UnionFind;
use rayon::prelude::*;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::finding::Check;
use super::fingerprint::Fingerprints;
use crate::audit::context::checks::Checks;
use crate::concept::{Map, NameId, Pair, mix, sorted};
use crate::terminology::{Kind, Terminology};

const DIGITS: &[u8; 64] = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
/// A hash is kept to 48 bits, which are this many digits.
const DIGITS_PER_HASH: usize = 8;
/// In `pairs`, the last digit is the score.
const TOP_SCORE: u64 = 63;

/// A sorted set of short hashes. It is stored as one string in Base64.
#[derive(Clone, Debug, Default)]
struct Hashes(Vec<u64>);

fn short(hash: u64) -> u64 {
    hash >> 16
}

impl Hashes {
    fn of_short(mut hashes: Vec<u64>) -> Self {
        hashes.par_sort_unstable();
        Self(hashes)
    }

    fn new(hashes: impl Iterator<Item = u64>) -> Self {
        Self::of_short(hashes.map(short).collect())
    }

    fn contains(&self, hash: u64) -> bool {
        self.0.binary_search(&short(hash)).is_ok()
    }
}

impl Serialize for Hashes {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let digits = |&hash: &u64| {
            (0..DIGITS_PER_HASH).rev().map(move |place| char::from(DIGITS[(hash >> (6 * place)) as usize % 64]))
        };
        serializer.serialize_str(&self.0.iter().flat_map(digits).collect::<String>())
    }
}

impl<'de> Deserialize<'de> for Hashes {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let text = String::deserialize(deserializer)?;
        let hash = |digits: &[u8]| {
            let digits = Some(digits).filter(|digits| digits.len() == DIGITS_PER_HASH)?;
            digits.iter().try_fold(0, |hash, &digit| Some(hash << 6 | memchr::memchr(digit, DIGITS)? as u64))
        };
        let hashes: Option<Vec<u64>> = text.as_bytes().chunks(DIGITS_PER_HASH).map(hash).collect();
        hashes.map(Self::of_short).ok_or_else(|| serde::de::Error::custom("its snapshot is damaged"))
    }
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Snapshot {
    /// One hash, of all axioms.
    logic: Hashes,
    /// Per live class, property and individual, a hash of all that is said about it.
    entities: Hashes,
    /// The same for its further texts, if it has any. `None` in a snapshot of a release that did not read them.
    #[serde(default)]
    texts: Option<Hashes>,
    /// The same for its axioms alone.
    axioms: Hashes,
    /// Every finding at any rank, hidden or not, with its score.
    pairs: Hashes,
    /// The pairs that meet each check but `equivalent` and `unifies`.
    checks: BTreeMap<String, Hashes>,
    /// The groups of equivalent names. Which pairs stand for a group may differ from run to run.
    equivalent: Vec<Hashes>,
}

/// A finding, before it is put into words.
pub(in crate::audit) struct Standing {
    pub pair: Pair,
    pub score: f64,
    pub checks: Checks,
}

pub(in crate::audit) fn is_live(terminology: &Terminology, name: NameId) -> bool {
    terminology
        .is(name, Kind::CLASS | Kind::PROPERTY | Kind::ANNOTATION_PROPERTY | Kind::RDF_PROPERTY | Kind::INDIVIDUAL)
        && !terminology.is(name, Kind::DEPRECATED)
}

fn pair_hash(prints: &Fingerprints, pair: Pair) -> u64 {
    let [one, other] = [pair.0, pair.1].map(|name| prints.iri(name));
    mix(one.min(other), one.max(other))
}

impl Snapshot {
    pub(in crate::audit) fn new(terminology: &Terminology, prints: &Fingerprints, ranked: &[Standing]) -> Self {
        let live = || terminology.names.ids().filter(|&name| is_live(terminology, name));
        let meeting = |check| ranked.iter().filter(move |entry| entry.checks.contains(check)).map(|entry| entry.pair);
        let scored = |entry: &Standing| {
            short(pair_hash(prints, entry.pair)) & !TOP_SCORE | (entry.score * TOP_SCORE as f64).round() as u64
        };
        let others = Check::ALL.into_iter().filter(|&check| !check.is_always_shown());
        Self {
            logic: Hashes::new([prints.all_logic].into_iter()),
            entities: Hashes::new(live().map(|name| prints.whole(name))),
            texts: Some(Hashes::new(live().filter_map(|name| prints.further_texts(name)))),
            axioms: Hashes::new(live().map(|name| prints.logic(name))),
            pairs: Hashes::of_short(ranked.iter().map(scored).collect()),
            checks: others
                .map(|check| (check.word().into(), Hashes::new(meeting(check).map(|pair| pair_hash(prints, pair)))))
                .collect(),
            equivalent: groups(terminology, prints, &meeting(Check::Equivalent).collect::<Vec<_>>()),
        }
    }

    /// Whether the name was there, with all that is said about it now.
    pub(in crate::audit) fn has_entity(&self, prints: &Fingerprints, name: NameId) -> bool {
        let further = self.texts.as_ref().zip(prints.further_texts(name));
        self.entities.contains(prints.whole(name)) && further.is_none_or(|(texts, hash)| texts.contains(hash))
    }

    pub(in crate::audit) fn has_axioms_of(&self, prints: &Fingerprints, name: NameId) -> bool {
        self.axioms.contains(prints.logic(name))
    }

    pub(in crate::audit) fn has_all_axioms(&self, prints: &Fingerprints) -> bool {
        self.logic.contains(prints.all_logic)
    }

    /// Nothing where the pair was no finding.
    pub(in crate::audit) fn score(&self, prints: &Fingerprints, pair: Pair) -> Option<f64> {
        let key = short(pair_hash(prints, pair)) & !TOP_SCORE;
        let found = self.pairs.0.get(self.pairs.0.partition_point(|&stored| stored < key))?;
        (found & !TOP_SCORE == key).then(|| (found & TOP_SCORE) as f64 / TOP_SCORE as f64)
    }

    /// Whether the pair did not meet the check. A check that the snapshot's release did not have says nothing.
    pub(in crate::audit) fn lacked(&self, prints: &Fingerprints, pair: Pair, check: Check) -> bool {
        self.checks.get(check.word()).is_some_and(|pairs| !pairs.contains(pair_hash(prints, pair)))
    }

    pub(in crate::audit) fn groups(&self) -> Groups {
        let numbered = self.equivalent.iter().enumerate();
        Groups(numbered.flat_map(|(number, group)| group.0.iter().map(move |&member| (member, number))).collect())
    }
}

/// The number of each name's group of equivalent names.
#[derive(Default)]
pub(in crate::audit) struct Groups(Map<u64, usize>);

impl Groups {
    pub fn of(&self, prints: &Fingerprints, name: NameId) -> Option<usize> {
        self.0.get(&short(prints.iri(name))).copied()
    }
}

fn groups(terminology: &Terminology, prints: &Fingerprints, pairs: &[Pair]) -> Vec<Hashes> {
    let mut joined = UnionFind::<u32>::new(terminology.names.len());
    for pair in pairs {
        joined.union(pair.0.0, pair.1.0);
    }
    let members = sorted(pairs.iter().flat_map(|pair| [pair.0, pair.1]).map(|name| (joined.find(name.0), name)));
    let group = |members: &[(u32, NameId)]| Hashes::new(members.iter().map(|&(_, name)| prints.iri(name)));
    let mut groups: Vec<Hashes> = members.chunk_by(|a, b| a.0 == b.0).map(group).collect();
    groups.sort_by(|a, b| a.0.cmp(&b.0));
    groups
}
