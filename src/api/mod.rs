//! The library's public types. They speak in text, so that nothing inside is promised.

mod definitions;
mod limits;
mod ontology;
mod pattern;
mod problem;
mod problem_file;
mod scope;
mod verdict;

pub use limits::Limits;
pub use ontology::Ontology;
pub use pattern::{Match, Matches, Pattern};
pub use problem::Problem;
pub use verdict::{Reason, Unifier, Verdict};
