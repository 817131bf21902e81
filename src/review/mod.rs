//! Decisions, baselines, and what fails the gate. Nothing here knows of terminals.
//!
//! A run is [`load`], then a baseline from [`baseline::read`] or [`since::baseline`] if any, then [`audit`].

pub(crate) mod baseline;
pub(crate) mod decisions;
pub(crate) mod gate;
mod job;
mod loading;
pub(crate) mod owed;
mod run;
pub(crate) mod since;
pub(crate) mod spreadsheet;

pub(crate) use self::loading::{Loaded, load, with_decisions};
pub(crate) use self::run::{DEFAULT_LIMIT, Request, Review, audit};
pub(crate) use job::{Done, Job};
