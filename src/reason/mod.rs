//! What follows from a terminology. Nothing here knows of labels or scores.
//!
//! A [`Background`] is all that is known of the classes: the result of one saturation, and of a tableau for what that
//! leaves. [`Entailment`] answers any further question by the same two. Structural reasoning, which the pair tests and
//! the solvers do, takes its [`Unfolding`] and its TBox from the saturation.

mod axiom;
mod background;
mod coverage;
mod datatypes;
mod effect;
mod effort;
mod entailment;
mod flat;
mod forms;
mod further;
mod module;
mod reach;
mod remainder;
mod retest;
mod roles;
mod roots;
mod saturation;
mod settle;
mod settled;
mod tableau;
#[cfg(test)]
mod tests;
mod unfolding;

pub(crate) use axiom::Axiom;
pub(crate) use background::Background;
pub(crate) use effect::{Change, Effect, Effects};
pub(crate) use effort::{Effort, Logic, NotReasoned, left_out};
pub(crate) use entailment::{Answer, Below, Claim, Entailment, minimal};
pub(crate) use flat::told_hierarchy;
pub(crate) use forms::{Basis, Form, Forms};
pub(crate) use unfolding::{Meanings, Unfolding};
