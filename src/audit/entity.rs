//! Which names may be duplicates of each other.

use crate::concept::NameId;
use crate::terminology::{Kind, Terminology};

/// Only two names of one sort are paired, since no axiom could say that others are the same.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Sort {
    Class,
}

/// Nothing for a name that is deprecated or of no sort.
pub(super) fn sort_of(terminology: &Terminology, name: NameId) -> Option<Sort> {
    (terminology.is(name, Kind::CLASS) && !terminology.is(name, Kind::DEPRECATED)).then_some(Sort::Class)
}
