//! Unification and matching in description logics: the engine of the `owltwin` duplicate finder.
//!
//! Two class expressions *unify* if some values for their variables make them equivalent.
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
//! | unify or match expressions in FL0, FLreg, ALN or EL | [`Problem`], which gives a [`Verdict`] |
//! | take names, definitions and a flat TBox from files | [`Ontology`] and [`Problem::parse_with`] |
//! | list the classes that fit a pattern | [`Pattern`], which gives [`Matches`] |
//! | bound time and memory | [`Limits`] |
//!
//! Programs run an audit through the command line, and read its JSON report.
#![cfg_attr(
    not(test),
    warn(clippy::unwrap_used, clippy::expect_used, clippy::panic, clippy::print_stdout, clippy::print_stderr)
)]

mod api;
mod audit;
mod cli;
mod concept;
mod error;
#[cfg(fuzzing)]
pub mod fuzzing;
mod lexicon;
mod load;
#[cfg(test)]
mod mutation_tests;
mod reason;
mod report;
mod review;
mod solve;
mod terminology;
mod text_file;

pub use api::{Limits, Match, Matches, Ontology, Pattern, Problem, Reason, Unifier, Verdict};
#[cfg(feature = "fit")]
#[doc(hidden)]
pub use audit::fit_weights;
#[doc(hidden)]
pub use cli::run_command_line;
pub use error::{Error, ErrorKind};
