//! Which tested pairs are reported, in what order, and in which families.

pub(super) mod describe;
mod family;
mod novelty;
pub(super) mod ranking;
pub(super) mod select;
