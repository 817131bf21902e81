//! The syntaxes of RDF. All graphs of a file are read as one.

mod collector;
mod expressions;
mod graph;
pub(super) mod json_ld;
mod predicates;
mod statements;
pub(super) mod turtle;
pub(super) mod xml;
