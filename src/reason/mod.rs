//! What follows from a terminology. Nothing here knows of labels or scores.

mod flat;
mod forms;
mod unfolding;

pub(crate) use flat::flat_tbox;
pub(crate) use forms::{Basis, Form, Forms};
pub(crate) use unfolding::{Meanings, Unfolding};
