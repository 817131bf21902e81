//! What the editors of both syntaxes take, give and share.

use std::ops::Range;

use super::plan::{Merge, Plan};
use crate::concept::Map;

/// A file to edit, decoded and with `\n` line ends.
pub(super) struct Text<'t> {
    pub file: &'t str,
    pub text: &'t str,
    /// The expansions to add to it, as places in the plan's list.
    pub expansions: Vec<usize>,
}

/// Why the survivor does not take something over.
#[derive(Clone, Copy)]
pub(super) enum Loss {
    TextDefinition,
    Comment,
    Definition,
    Disjointness,
    LinkToItself,
    /// OBO allows one such line per stanza.
    SecondValue,
}

impl Loss {
    /// The message for a statement, which is quoted whole, on one line.
    pub fn message(self, plan: &Plan<'_>, place: &str, survivor: &str, statement: &str) -> String {
        let survivor = plan.described(survivor);
        let why = match self {
            Self::TextDefinition => {
                format!("{survivor} keeps its text definition, and this one stays with the obsolete term")
            }
            Self::Comment => format!("{survivor} keeps its comment, and this one stays with the obsolete term"),
            Self::Definition => format!("{survivor} keeps its logical definition, and this one is dropped"),
            Self::Disjointness => format!("{survivor} cannot differ from itself, so that is dropped from this"),
            Self::LinkToItself => format!("this would link {survivor} to itself, and is dropped"),
            Self::SecondValue => format!("{survivor} keeps its own value, and this one is dropped"),
        };
        format!("{place}: {why}: {}", statement.split_whitespace().collect::<Vec<_>>().join(" "))
    }
}

/// Per survivor, the one term whose comments it ends with, and their texts.
#[derive(Default)]
pub(super) struct Comments(Map<String, Donor>);

struct Donor {
    name: String,
    texts: Vec<String>,
}

impl Comments {
    /// Takes the subject and the text of each comment on a merged name.
    pub fn new(plan: &Plan<'_>, mut all: Vec<(&str, String)>) -> Self {
        all.sort_by_key(|&(subject, _)| (plan.merge_of(subject).is_some(), subject));
        let mut donors = Map::default();
        for (subject, text) in all {
            let donor = Donor { name: subject.into(), texts: Vec::new() };
            let donor = donors.entry(plan.renamed(subject).to_owned()).or_insert(donor);
            if donor.name == subject {
                donor.texts.push(text);
            }
        }
        Self(donors)
    }

    /// Whether the retired term keeps its comments.
    pub fn stay(&self, merge: &Merge<'_>) -> bool {
        self.0.get(merge.survivor).is_some_and(|donor| donor.name != merge.retired)
    }

    pub fn has(&self, survivor: &str, text: &str) -> bool {
        self.0.get(survivor).is_some_and(|donor| donor.texts.iter().any(|own| own == text))
    }
}

/// A statement, as far as it decides whether another repeats it.
pub(super) struct Said<Core> {
    pub core: Core,
    /// Its own annotations, sorted.
    pub notes: Vec<String>,
    /// Whether the merge made or changed it.
    pub is_new: bool,
}

/// Per statement, whether the merge has made it redundant: another says the same, with the same annotations or where
/// this one has none. That is what happens in RDF, where both are one triple. Duplicates of old are left alone.
pub(super) fn redundant<Core: Ord>(all: &[Said<Core>]) -> Vec<bool> {
    let mut order: Vec<usize> = (0..all.len()).collect();
    order.sort_by_key(|&place| (&all[place].core, all[place].is_new));
    let mut redundant = vec![false; all.len()];
    for group in order.chunk_by(|&a, &b| all[a].core == all[b].core) {
        for (rank, &place) in group.iter().enumerate() {
            let own = &all[place];
            let repeats = own.is_new && group[..rank].iter().any(|&other| all[other].notes == own.notes);
            let says_more = |&other: &usize| !all[other].notes.is_empty() && (own.is_new || all[other].is_new);
            redundant[place] = repeats || (own.notes.is_empty() && group.iter().any(says_more));
        }
    }
    redundant
}

/// Text to put in place of a range.
pub(super) struct Splice {
    pub range: Range<usize>,
    pub text: String,
}

/// Insertions at one offset keep their order, and come before a replacement that starts there.
pub(super) fn spliced(text: &str, mut splices: Vec<Splice>) -> String {
    splices.sort_by_key(|splice| (splice.range.start, splice.range.end));
    let (mut out, mut done) = (String::with_capacity(text.len()), 0);
    for splice in splices {
        out.push_str(&text[done..splice.range.start.max(done)]);
        out.push_str(&splice.text);
        done = splice.range.end.max(done);
    }
    out + &text[done..]
}
