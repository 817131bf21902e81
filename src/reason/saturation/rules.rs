//! What to do when a fact is found, per fact.
//!
//! The rules are those of Kazakov, Krötzsch and Simančík, "The Incredible ELK". As there, an expression is put together
//! only if it stands on a left side, and one that was put together is not taken apart again.

use super::chains::Chains;
use super::facts::Fact;
use crate::concept::{Lists, id};
use crate::reason::roles::{RoleId, Roles};

id! {
    /// A rule that needs several facts at once.
    JoinId
}

/// Applies to a fact however it was found.
#[derive(Clone, Copy, Debug)]
pub(super) enum Rule {
    /// ```text
    /// X ⊑ C    C ⊑ D is an axiom
    /// ──────────────────────────
    ///           X ⊑ D
    /// ```
    Implies(Fact),
    /// The fact is the rarest premise of the join, and `next` the next rarest.
    ///
    /// ```text
    /// X ⊑ C    X ⊑ D      X ⊑ C    X ⊑ ¬C      X ⊑ C    X ⊑ r Self
    /// ──────────────      ───────────────      ───────────────────
    ///   X ⊑ C ⊓ D              X ⊑ ⊥                X ⊑ ∃r.C
    /// ```
    Joins { next: Fact, join: JoinId },
    /// ```text
    /// X →r Y    Y ⊑ C    r ⊑ s       X →r Y    Y ⊑ ∃t.C    r ⊑ t ⊑ s    t is transitive
    /// ────────────────────────       ──────────────────────────────────────────────────
    ///        X ⊑ ∃s.C                                    X ⊑ ∃s.C
    /// ```
    Offers(Offer),
    /// The fact is one of a group of disjoint ones. The first to be found takes the group's own fact, and a second
    /// one gives `⊥`.
    Claims(Fact),
    /// The fact is one of those that the result lists.
    Listed,
}

/// A fact that holds of whatever has a link here, of this role or one below it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Offer {
    pub role: RoleId,
    pub fact: Fact,
}

/// Applies to a fact that an axiom gave.
#[derive(Clone, Copy, Debug)]
pub(super) enum Part {
    /// ```text
    /// X ⊑ C ⊓ D       X ⊑ ≥n r.C
    /// ─────────       ──────────
    ///   X ⊑ C          X ⊑ ∃r.C
    /// ```
    Fact(Fact),
    /// ```text
    /// X ⊑ ∃r.C    R is the range of r
    /// ───────────────────────────────
    ///          X →r C ⊓ R
    /// ```
    Link(RoleId, Fact),
    /// A link from an individual to itself.
    Loop(RoleId),
}

pub(super) struct Rules {
    pub facts: usize,
    pub on_found: Lists<Rule, Fact>,
    pub on_told: Lists<Part, Fact>,
    /// Per fact, whether its parts are all that it says.
    pub is_conjunction: Vec<bool>,
    /// Per fact, whether it is a member of a disjointness axiom. Those are listed.
    pub is_disjoint: Vec<bool>,
    pub join_count: usize,
    /// Per join, its premises from the rarest on, and last its conclusion.
    pub joins: Lists<Fact, JoinId>,
    pub roles: Roles,
    pub chains: Chains,
    /// Per role, what follows from any link of it: each `∃s.⊤` above it.
    pub domains: Lists<Fact, RoleId>,
    /// Per role, whether a link of it can bring anything else but `⊥`.
    pub reads: Vec<bool>,
    /// Per role that may link an individual to itself, the fact that says so.
    pub loops: Vec<Option<Fact>>,
    pub has_loops: bool,
    /// Whether any rule leads to `⊥`.
    pub can_clash: bool,
}
