//! Which tested pairs are reported, in what order, and in which families.

mod family;
mod novelty;
mod patterns;
mod priority;
pub(super) mod ranking;
pub(super) mod select;
mod sheet;
