//! The syntaxes of RDF. All graphs of a file are read as one.

mod changes;
mod collector;
mod expressions;
mod graph;
pub(super) mod json_ld;
mod predicates;
pub(crate) mod printer;
mod statements;
pub(crate) mod turtle;
pub(super) mod xml;
