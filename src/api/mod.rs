//! The library's public types. They speak in text, so that nothing inside is promised.

mod audit;
mod limits;
mod matcher;
mod ontology;
mod pattern;
mod problem;
mod problem_file;
mod scope;
mod theory;
mod verdict;

pub use audit::{Audit, Family, Finding, Progress, Replacement, Report, Summary, Term, Unsatisfiable};
pub(crate) use audit::{Done, Job};
pub use limits::Limits;
pub use ontology::Ontology;
pub use pattern::{Match, Matches, Pattern};
pub use problem::Problem;
pub use verdict::{Reason, Unifier, Unifiers, Verdict};
