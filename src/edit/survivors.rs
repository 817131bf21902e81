//! Which of the names that are merged with each other survives.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use petgraph::unionfind::UnionFind;

use crate::concept::{NameId, Set, sorted};
use crate::error::{Error, Result};
use crate::review::decisions::Decisions;
use crate::terminology::{Origin, Terminology};

/// Two names that the user has ordered to be merged.
#[derive(Clone, Copy, Debug)]
pub(crate) struct NamedPair {
    pub keep: NameId,
    pub retire: NameId,
}

pub(crate) struct Survivors {
    /// By retired name. A chain ends in one survivor.
    pub of: BTreeMap<NameId, NameId>,
    /// Why accepted merges are left out.
    pub warnings: Vec<String>,
}

/// Why a name should not survive, the weightiest reason first. The least of a group survives.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Handicap {
    is_named_to_retire: bool,
    is_not_named_to_keep: bool,
    is_given_up: bool,
    is_own: bool,
    is_not_chosen: bool,
    is_replaced: bool,
    has_no_label: bool,
    uses: Reverse<u32>,
    name: NameId,
}

/// The id and the label, as messages give a name.
pub(super) fn described(terminology: &Terminology, name: NameId) -> String {
    let id = terminology.short_name(terminology.iri(name));
    match terminology.texts.label(name) {
        Some(label) => format!("{id} ({label})"),
        None => id,
    }
}

impl Survivors {
    pub fn choose(terminology: &Terminology, decisions: &Decisions, pairs: &[NamedPair]) -> Result<Self> {
        let mut links: Vec<[NameId; 2]> = pairs.iter().map(|pair| [pair.retire, pair.keep]).collect();
        let mut replaced = Set::default();
        for (equivalence, decision) in decisions.accepted() {
            let Some((old, new)) = equivalence.renaming() else { continue };
            let Some((old, new)) = terminology.find_written(old).zip(terminology.find_written(new)) else { continue };
            links.push([old, new]);
            if !decision.is_pair || decision.subject.as_ref() != Some(equivalence) {
                replaced.insert(old);
            }
        }
        let (origins, uses) = (terminology.origins(), terminology.count_uses());
        let given_up: Set<NameId> = decisions.given_up().filter_map(|iri| terminology.find_written(iri)).collect();
        let chosen: Set<NameId> = decisions.kept().filter_map(|iri| terminology.find_written(iri)).collect();
        let to_keep: Set<NameId> = pairs.iter().map(|pair| pair.keep).collect();
        let to_retire: Set<NameId> = pairs.iter().map(|pair| pair.retire).collect();
        let handicap = |name: NameId| Handicap {
            is_named_to_retire: to_retire.contains(&name),
            is_not_named_to_keep: !to_keep.contains(&name),
            is_given_up: given_up.contains(&name),
            is_own: origins[name.index()] == Origin::Own,
            is_not_chosen: !chosen.contains(&name),
            is_replaced: replaced.contains(&name),
            has_no_label: terminology.texts.label(name).is_none(),
            uses: Reverse(uses[name.index()]),
            name,
        };
        let mut survivors = Self { of: BTreeMap::new(), warnings: Vec::new() };
        for group in groups(terminology, &links) {
            survivors.settle(terminology, &sorted(group.into_iter().map(handicap)))?;
        }
        Ok(survivors)
    }

    /// Retires all of a sorted group but its first member, as far as that is allowed.
    fn settle(&mut self, terminology: &Terminology, group: &[Handicap]) -> Result<()> {
        let Some((first, others)) = group.split_first() else { return Ok(()) };
        let survivor = described(terminology, first.name);
        if first.is_named_to_retire {
            return Err(Error::new(format!("the pairs go round in a circle: {survivor} is both kept and retired")));
        }
        for other in others {
            let name = described(terminology, other.name);
            if !other.is_not_named_to_keep && !other.is_named_to_retire {
                return Err(Error::new(format!(
                    "the pairs make {survivor} and {name} one, and keep both; add a pair that retires one of them"
                )));
            }
            if !other.is_own {
                let cause = format!("{name} is a term of another ontology, and such a term is never retired");
                if other.is_named_to_retire {
                    return Err(Error::new(cause));
                }
                let remedy = if first.is_own { ". To retire your own term, choose the other under `keep`" } else { "" };
                self.warnings.push(format!("{cause}, so it is not merged into {survivor}{remedy}"));
                continue;
            }
            if !other.is_not_chosen && !other.is_given_up {
                self.warnings.push(format!("a reviewer chose to keep {name}, but it becomes one with {survivor}"));
            }
            self.of.insert(other.name, first.name);
        }
        Ok(())
    }
}

fn groups(terminology: &Terminology, links: &[[NameId; 2]]) -> Vec<Vec<NameId>> {
    let mut joined = UnionFind::new(terminology.names.len());
    for [one, other] in links {
        joined.union(one.index(), other.index());
    }
    let mut groups: BTreeMap<usize, Vec<NameId>> = BTreeMap::new();
    for name in sorted(links.iter().flatten().copied()) {
        groups.entry(joined.find(name.index())).or_default().push(name);
    }
    sorted(groups.into_values())
}
