//! The edits that decisions call for and the ontology still lacks.

use serde::Serialize;

use super::decisions::{Decision, Decisions};
use crate::audit::KnownPair;
use crate::terminology::Terminology;

/// An accepted pair that nobody has merged, or a pair that waits for a fix.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct Owed {
    #[serde(flatten)]
    pub pair: KnownPair,
    /// The IRI that the reviewer wants to survive.
    pub keep: Option<String>,
    pub comment: String,
    /// The reviewed file, and the row in it.
    pub decided_in: String,
    pub row: usize,
}

fn owed(terminology: &Terminology, (one, other): (&str, &str), decision: &Decision) -> Option<Owed> {
    let pair = crate::concept::Pair::new(terminology.find_written(one)?, terminology.find_written(other)?);
    let pair = KnownPair::new(terminology, pair);
    Some(Owed {
        keep: decision.survivor.clone().filter(|_| decision.id == pair.id),
        pair,
        comment: decision.comment.clone(),
        decided_in: decision.file.clone(),
        row: decision.row,
    })
}

fn in_order(mut all: Vec<Owed>) -> Vec<Owed> {
    all.sort_by(|a, b| (&a.pair.class_a, &a.pair.class_b).cmp(&(&b.pair.class_a, &b.pair.class_b)));
    all.dedup_by(|a, b| a.pair.id == b.pair.id);
    all
}

/// An accepted renaming is a pair to merge like any other.
pub(super) fn pending(terminology: &Terminology, decisions: &Decisions) -> Vec<Owed> {
    let accepted = decisions.accepted().into_iter();
    let pairs = accepted.filter_map(|(equivalence, decision)| owed(terminology, equivalence.renaming()?, decision));
    in_order(pairs.filter(|owed| owed.pair.class_a != owed.pair.class_b).collect())
}

pub(super) fn to_fix(terminology: &Terminology, decisions: &Decisions) -> Vec<Owed> {
    in_order(decisions.to_fix().filter_map(|decision| owed(terminology, decision.iris()?, decision)).collect())
}
