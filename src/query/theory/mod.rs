//! Solving and matching under an ontology.
//!
//! The structural solvers propose values. A subsumption is then proved by structure or by reasoning, and refuted
//! only by a model of all the ontology's axioms.

mod definitions;
mod links;
mod proof;
mod solving;

pub(super) use definitions::Definitions;
pub(super) use links::Links;
pub(super) use proof::{Bound, Theory, relaxed};
pub(super) use solving::solve;
