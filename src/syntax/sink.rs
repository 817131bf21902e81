//! Where a reader puts what it finds.

use super::Statement;
use crate::concept::MAX_NESTING;
use crate::error::Error;
use crate::terminology::Kind;

pub(crate) trait Sink: Send {
    /// Whether to read what only an edit needs: the annotations of axioms, and the names in unreadable statements.
    fn wants_details(&self) -> bool;

    fn statement(&mut self, statement: &Statement);

    fn remark(&mut self, remark: Remark<'_>);
}

/// What a reader finds beside statements.
pub(crate) enum Remark<'r> {
    /// Without its colon, and its namespace.
    Prefix(&'r str, &'r str),
    /// The ontology's IRI or that of its version.
    OntologyIri(&'r str),
    /// A line at which a curator might edit the name.
    Anchor { iri: &'r str, anchor: Anchor, line: u32 },
    /// What the way of writing shows of a name.
    Kind(&'r str, Kind),
    /// A name from an OBO `!` comment. A lower rank is more reliable.
    Hint { iri: &'r str, text: &'r str, rank: u8, line: u32 },
    /// An OBO `alt_id`.
    AlternativeId { iri: &'r str, owner: &'r str, line: u32 },
    /// `about` is the class that would have had an axiom of this kind.
    Unreadable { line: u32, about: Option<(&'r str, Link)>, cause: String },
    /// A part of the file of a kind that the format does not have.
    UnknownPart,
    /// An RDF expression that is part of no axiom.
    LooseExpression,
}

/// How good a line is as the place to edit a name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Anchor {
    Mention,
    Declaration,
    Statement,
    /// A Manchester frame, an OBO stanza or a node of OBO Graphs.
    Frame,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Link {
    SubClassOf,
    EquivalentTo,
}

/// Keeps the statements, with their details.
impl Sink for Vec<Statement> {
    fn wants_details(&self) -> bool {
        true
    }

    fn statement(&mut self, statement: &Statement) {
        self.push(statement.clone());
    }

    fn remark(&mut self, _: Remark<'_>) {}
}

pub(crate) fn too_deep() -> Error {
    Error::new(format!("an expression is nested more than {MAX_NESTING} deep, which is the limit"))
}
