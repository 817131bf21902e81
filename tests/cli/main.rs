//! Tests of the built command, as a user runs it.

mod audit;
mod catalogs;
mod consent;
mod errors;
mod export;
mod gate;
mod history;
mod in_place;
mod nightly;
mod outputs;
mod queries;
mod reasoning;
mod renamings;
mod report;
mod review;
mod samples;
mod sandbox;
mod screen;
mod sheets;
mod since;
