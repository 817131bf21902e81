//! Tests of the built command, as a user runs it.

mod audit;
mod errors;
mod export;
mod nightly;
mod queries;
mod review;
mod samples;
mod sandbox;
