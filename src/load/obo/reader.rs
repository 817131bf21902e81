//! What is kept while the stanzas of one piece of a file are read.

use std::collections::BTreeMap;

use super::ids::Ids;
use crate::concept::{Concept, NameId, Parts, Set};
use crate::load::draft::Draft;
use crate::load::vocabulary::Vocabulary;

/// A clause, or why it cannot be read.
pub(super) type Read<T> = Result<T, &'static str>;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Connective {
    Intersection,
    Union,
}

pub(super) struct Operands {
    pub first_line: u32,
    pub parts: Parts,
}

/// An `alt_id` clause.
pub(super) struct Alternative {
    pub id: NameId,
    pub owner: NameId,
    pub line: u32,
}

pub(super) struct Reader<'r> {
    pub ids: &'r Ids,
    pub vocabulary: &'r Vocabulary,
    pub draft: Draft,
    pub scratch: String,
    /// Several stanzas may add to one definition.
    pub operands: BTreeMap<(Concept, Connective), Operands>,
    /// The terms of whose definition a clause could not be read.
    pub broken: Vec<Concept>,
    /// The terms that need no name from a comment.
    pub named: Set<NameId>,
    pub alternatives: Vec<Alternative>,
    /// The last line, if it seems to end inside an id.
    pub cut_line: Option<u32>,
}

impl<'r> Reader<'r> {
    pub fn new(ids: &'r Ids, vocabulary: &'r Vocabulary) -> Self {
        let (draft, scratch, operands, broken, named, alternatives) = Default::default();
        Self { ids, vocabulary, draft, scratch, operands, broken, named, alternatives, cut_line: None }
    }

    pub fn name(&mut self, id: &str) -> NameId {
        self.ids.write_iri(id, &mut self.scratch);
        self.draft.name(&self.scratch)
    }
}
