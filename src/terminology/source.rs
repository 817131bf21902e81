//! The files that a terminology was read from.

use std::path::PathBuf;

use crate::concept::NameId;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Syntax {
    RdfXml,
    /// N-Triples too.
    Turtle,
    TriG,
    NQuads,
    JsonLd,
    OwlXml,
    Functional,
    Manchester,
    Obo,
    OboGraphs,
    /// No text: the axioms came from a program.
    #[default]
    InMemory,
}

/// One file that was read.
#[derive(Clone, Debug, Default)]
pub(crate) struct Source {
    /// As the user would write it.
    pub name: String,
    /// Absolute and without links, where there is a file.
    pub path: Option<PathBuf>,
    pub syntax: Syntax,
    /// Whether only an import led to it.
    pub imported: bool,
    /// Whether it holds reviewers' decisions, and so is the home of no name.
    pub assumed: bool,
    pub ontology_iris: Vec<String>,
    /// The IRIs that it imports, as it writes them.
    pub imports: Vec<String>,
    /// The names that it labels or gives axioms, sorted.
    pub describes: Vec<NameId>,
}
