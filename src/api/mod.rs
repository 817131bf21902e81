//! The library's public types. They speak in text, so that nothing inside is promised.

mod audit;
mod ontology;
mod pattern;
mod problem;

pub use audit::{Audit, Family, Finding, Progress, Replacement, Report, Summary, Term, Unsatisfiable};
pub use ontology::Ontology;
pub use pattern::Pattern;
pub use problem::Problem;

pub use crate::query::{Limits, Match, Matches, Reason, Unifier, Unifiers, Verdict};
