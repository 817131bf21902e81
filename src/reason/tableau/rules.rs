//! The terms that label a node, and what each of them brings about.

use std::ops::Not;

use super::automata::State;
use super::role_box::RoleBox;
use crate::concept::{Id, Lists, Map, NameId};
use crate::reason::datatypes::Values;
use crate::reason::roles::RoleId;

/// A [`Kind`], or with the lowest bit set its complement. A complement sets off no rule, and only clashes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(in crate::reason) struct Term(u32);

impl Term {
    pub(super) const TOP: Self = Self(0);
    pub(super) const BOTTOM: Self = Self(1);

    #[inline]
    pub(super) fn is_negated(self) -> bool {
        self.0 & 1 == 1
    }

    #[inline]
    pub(super) fn bits(self) -> u64 {
        self.0.into()
    }
}

/// A term and its complement have one place.
impl Id for Term {
    #[inline]
    fn at(index: usize) -> Self {
        Self(2 * index as u32)
    }

    #[inline]
    fn index(self) -> usize {
        (self.0 / 2) as usize
    }
}

impl Not for Term {
    type Output = Self;

    #[inline]
    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}

/// `≥ count role.filler` or `≤ count role.filler`
#[derive(Clone, Copy, Debug)]
pub(super) struct Bound {
    pub count: u64,
    pub role: RoleId,
    pub filler: Term,
}

#[derive(Clone, Debug)]
pub(super) enum Kind {
    /// A name that the rules bring in.
    Atom,
    Class(NameId),
    /// An individual, by its place among [`Rules::individuals`].
    Nominal(usize),
    Loop(RoleId),
    Values(Values),
    And(Box<[Term]>),
    Or(Box<[Term]>),
    AtLeast(Bound),
    AtMost(Bound),
    /// `∀` along the paths that one of [`Rules::states`] accepts. The terms of the same `∀` for each state of that
    /// automaton start at `row` in [`Rules::rows`].
    Along {
        state: u32,
        row: u32,
    },
}

/// With `partner`, a term gives `conclusion`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Join {
    pub partner: Term,
    pub conclusion: Term,
}

pub(in crate::reason) struct Rules {
    pub(super) kinds: Vec<Kind>,
    pub(super) implied: Lists<Term, Term>,
    /// Sorted.
    pub(super) joins: Lists<Join, Term>,
    /// Per term, whether it or its complement is the filler of a `≤`.
    pub(super) is_counted: Vec<bool>,
    /// What holds of every individual.
    pub(super) universal: Vec<Term>,
    /// Per role, what holds at the end of an edge that has it.
    pub(super) at_end: Lists<Term, RoleId>,
    pub(super) states: Vec<State>,
    pub(super) rows: Vec<Term>,
    pub(super) loops: Vec<(RoleId, Term)>,
    pub(super) individuals: Vec<Term>,
    /// Groups of places among the individuals.
    pub(super) different: Vec<Vec<usize>>,
    pub(super) roles: RoleBox,
    pub(super) classes: Map<NameId, Term>,
}

impl Rules {
    /// A complement is an atom.
    #[inline]
    pub(super) fn kind(&self, term: Term) -> &Kind {
        if term.is_negated() { &Kind::Atom } else { &self.kinds[term.index()] }
    }

    /// What an [`Kind::Along`] asks of the end of an edge.
    #[inline]
    pub(super) fn after(&self, term: Term, edge: RoleId) -> Option<Term> {
        let Kind::Along { state, row } = self.kinds[term.index()] else { return None };
        Some(self.rows[row as usize + self.states[state as usize].after(edge)?])
    }

    /// `None` for a class that neither the axioms nor the questions name.
    pub fn class(&self, name: NameId) -> Option<Term> {
        self.classes.get(&name).copied()
    }

    pub(super) fn class_of(&self, term: Term) -> Option<NameId> {
        if let Kind::Class(name) = self.kind(term) { Some(*name) } else { None }
    }

    pub fn len(&self) -> usize {
        self.kinds.len()
    }
}
