//! Finds the classes that an OWL or OBO ontology defines twice.
//!
//! ```
//! let report = owltwin::Audit::new().run_files(["ontologies/plant"])?;
//! for finding in report.findings.iter().take(5) {
//!     println!("{:.2} {} / {}: {}", finding.score, finding.a.label, finding.b.label, finding.evidence[0]);
//! }
//! assert!(report.findings.iter().any(|finding| finding.kind == owltwin::FindingKind::Equivalent));
//! # Ok::<(), owltwin::Error>(())
//! ```
//!
//! The solvers are public too. Two class expressions *unify* if some values for their variables make them equivalent.
//!
//! ```
//! use owltwin::{Limits, Problem, Verdict};
//!
//! let problem = Problem::parse(
//!     "goal: ?Woman and (child only ?Woman) EquivalentTo Female and Human and (child only (Female and Human))",
//! )?;
//! let Verdict::Unifiable(unifier) = problem.solve(Limits::default()) else { panic!("it has a unifier") };
//! assert_eq!(unifier.get("?Woman"), Some("Female and Human"));
//! # Ok::<(), owltwin::Error>(())
//! ```
//!
//! | To | Use |
//! |---|---|
//! | audit files, or an ontology that horned-owl holds | [`Audit`], which gives a [`Report`] |
//! | follow or cancel an audit | [`Progress`] |
//! | unify or match expressions in FL0, FLreg, ALN or EL | [`Problem`], which gives a [`Verdict`] |
//! | take names, definitions and a flat TBox from files | [`Ontology`] and [`Problem::parse_with`] |
//! | list the classes that fit a pattern | [`Pattern`], which gives [`Matches`] |
//! | bound time and memory | [`Limits`] |
#![cfg_attr(
    not(test),
    warn(clippy::unwrap_used, clippy::expect_used, clippy::panic, clippy::print_stdout, clippy::print_stderr)
)]

mod api;
mod audit;
mod cli;
mod concept;
mod edit;
mod error;
#[cfg(fuzzing)]
pub mod fuzzing;
mod in_place;
mod lexicon;
mod load;
#[cfg(test)]
mod mutation_tests;
mod query;
mod reason;
mod report;
mod review;
mod solve;
mod syntax;
mod terminology;
mod text_file;

pub use api::{Audit, Family, Finding, Progress, Replacement, Report, Summary, Term, Unsatisfiable};
pub use api::{Limits, Match, Matches, Ontology, Pattern, Problem, Reason, Unifier, Unifiers, Verdict};
#[cfg(feature = "fit")]
#[doc(hidden)]
pub use audit::fit_weights;
pub use audit::{Action, Check, Entity, FindingBasis, FindingKind, Status};
#[doc(hidden)]
pub use cli::run_command_line;
pub use error::{Error, ErrorKind};
/// The release of horned-owl whose ontologies [`Audit::run_horned`] takes.
pub use horned_owl;
