//! The syntaxes of RDF, through Oxigraph's parsers. All graphs of a file are read as one.

mod axioms;
mod collector;
mod expressions;
mod graph;
pub(super) mod json_ld;
pub(super) mod turtle;
pub(super) mod xml;
