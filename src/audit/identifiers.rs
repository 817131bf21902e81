//! Values that identify what a name stands for, such as registry numbers, and mappings between two names.
//!
//! No property is known in advance. A source is an identifier where its values are nearly unique in this ontology.

use std::hash::BuildHasher;

use rayon::prelude::*;
use rustc_hash::FxBuildHasher;

use super::entity::sort_of;
use crate::concept::{NameId, mix, sorted};
use crate::terminology::{Terminology, TextKind, iri};

/// With fewer holders, unique values may be chance.
const LEAST_HOLDERS: usize = 8;
/// The share of an identifier's values that one name alone has.
const LEAST_UNIQUE: f64 = 0.85;
/// A name has about one value of an identifier.
const MOST_VALUES_EACH: f64 = 1.25;

/// One value of one name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Code {
    source: u64,
    value: u64,
    name: NameId,
}

#[derive(Default)]
pub(super) struct Identifiers {
    /// The values of identifiers that several names have.
    shared: Vec<Code>,
}

fn hash(text: &str) -> u64 {
    FxBuildHasher.hash_one(text)
}

impl Identifiers {
    pub fn new(terminology: &Terminology) -> Self {
        let names: Vec<NameId> = terminology.names.ids().filter(|&name| sort_of(terminology, name).is_some()).collect();
        let codes_of = |&name: &NameId| {
            terminology.texts.all(name).filter(|text| text.0 == TextKind::CrossReference).filter_map(
                move |(_, text)| {
                    let source = if text.contains("://") { iri::namespace(text) } else { text.split_once(':')?.0 };
                    Some(Code { source: hash(source), value: hash(text), name })
                },
            )
        };
        let mut all: Vec<Code> = names.par_iter().flat_map_iter(codes_of).collect();
        all.par_sort_unstable();
        all.dedup();
        let mut shared = Vec::new();
        for source in all.chunk_by(|a, b| a.source == b.source).filter(|source| is_identifier(source)) {
            shared.extend(source.chunk_by(|a, b| a.value == b.value).filter(|same| same.len() > 1).flatten());
        }
        Self { shared }
    }

    /// Each name that has an identifier's value in common with another, and a hash of the two.
    pub fn shared_values(&self) -> impl Iterator<Item = (NameId, u64)> {
        self.shared.iter().map(|code| (code.name, mix(code.source, code.value)))
    }
}

fn is_identifier(source: &[Code]) -> bool {
    let holders = sorted(source.iter().map(|code| code.name)).len();
    let values = source.chunk_by(|a, b| a.value == b.value).count();
    holders >= LEAST_HOLDERS
        && values as f64 >= LEAST_UNIQUE * source.len() as f64
        && source.len() as f64 <= MOST_VALUES_EACH * holders as f64
}
