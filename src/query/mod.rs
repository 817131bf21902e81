//! Questions that a user writes down: goals to unify, and patterns to match against an ontology.

mod limits;
mod matcher;
mod pattern;
mod problem;
mod problem_file;
mod scope;
mod theory;
mod verdict;

pub use limits::Limits;
pub(crate) use pattern::Pattern;
pub use pattern::{Match, Matches};
pub(crate) use problem::Problem;
pub use verdict::{Reason, Unifier, Unifiers, Verdict};
