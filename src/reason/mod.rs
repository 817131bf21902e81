//! What follows from a terminology. Nothing here knows of labels or scores.
//!
//! A [`Background`] is the result of one saturation. Structural reasoning, which the pair tests and the solvers do,
//! takes its [`Unfolding`] and its TBox from there.

mod axiom;
mod background;
mod coverage;
mod effect;
mod effort;
mod entailment;
mod flat;
mod forms;
mod module;
mod reach;
mod remainder;
mod roles;
mod roots;
mod saturation;
#[cfg(test)]
mod tests;
mod unfolding;

pub(crate) use axiom::Axiom;
pub(crate) use background::Background;
pub(crate) use effect::{Change, Effect, Effects};
pub(crate) use effort::{Effort, Logic, NotReasoned, left_out};
pub(crate) use entailment::{Claim, Entailment, minimal};
pub(crate) use flat::told_hierarchy;
pub(crate) use forms::{Basis, Form, Forms};
pub(crate) use unfolding::{Meanings, Unfolding};
