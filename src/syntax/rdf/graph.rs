//! The triples of a file that cannot be understood one by one, and for an edit all of them, with their places.

use super::predicates::Predicate;
use crate::concept::{Id, Lists, NameId, Names, Set, id};
use crate::syntax::{Literal, Span, Term};

id!(TripleId);
id!(BlockId);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Node {
    /// An IRI, or a blank node by its label after `_:`.
    Resource(NameId),
    /// By its place in [`Graph::literals`].
    Literal(u32),
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Triple {
    pub subject: NameId,
    pub property: NameId,
    pub predicate: Predicate,
    pub object: Node,
    pub line: u32,
    pub graph: u32,
}

/// Where a triple is written.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Site {
    /// The cells of a list in short form are in none.
    pub block: Option<BlockId>,
    /// The property. In XML, the name of the element or attribute.
    pub key: Span,
    /// The object with all that is nested in it. In XML, the whole element or attribute.
    pub value: Span,
    /// What names the object. In XML, an attribute or a text.
    pub object: Span,
}

/// Triples with one subject that are written together: a Turtle statement or bracket, or a node element of XML.
#[derive(Clone, Debug)]
pub(super) struct Block {
    pub subject: NameId,
    /// The subject or the opening bracket. In XML, the first tag.
    pub head: Span,
    pub span: Span,
    /// The block in which it is nested, or else itself.
    pub outermost: BlockId,
    pub graph: u32,
    /// Whether it has namespaces, a base or a language that the root element has not.
    pub has_own_scope: bool,
}

#[derive(Default)]
pub(in crate::syntax) struct Graph {
    pub resources: Names,
    pub literals: Vec<Literal>,
    pub(super) triples: Vec<Triple>,
    pub by_subject: Lists<TripleId>,
    /// Per triple. This and the blocks are kept only for a sink that wants details.
    pub(super) sites: Vec<Site>,
    pub(super) blocks: Vec<Block>,
}

impl Node {
    pub fn resource(self) -> Option<NameId> {
        if let Self::Resource(name) = self { Some(name) } else { None }
    }
}

impl Graph {
    pub(super) fn triple(&self, id: TripleId) -> &Triple {
        &self.triples[id.index()]
    }

    pub(super) fn ids(&self) -> impl Iterator<Item = TripleId> + Clone + use<> {
        (0..self.triples.len()).map(TripleId::at)
    }

    pub(super) fn site(&self, id: TripleId) -> Site {
        self.sites.get(id.index()).copied().unwrap_or_default()
    }

    pub(super) fn block(&self, id: BlockId) -> &Block {
        &self.blocks[id.index()]
    }

    pub(super) fn is_blank(&self, name: NameId) -> bool {
        self.resources.text(name).starts_with("_:")
    }

    pub(super) fn blank(&self, node: Node) -> Option<NameId> {
        node.resource().filter(|&name| self.is_blank(name))
    }

    pub(super) fn iri(&self, node: Node) -> Option<&str> {
        node.resource().filter(|&name| !self.is_blank(name)).map(|name| self.resources.text(name))
    }

    /// A blank node is an anonymous individual.
    pub(super) fn term(&self, node: Node) -> Term {
        match node {
            Node::Literal(place) => Term::Literal(self.literals[place as usize].clone()),
            Node::Resource(name) => {
                let text = self.resources.text(name);
                text.strip_prefix("_:").map_or_else(|| Term::name(text), Term::anonymous)
            }
        }
    }

    pub(super) fn about(&self, subject: NameId) -> impl Iterator<Item = &Triple> + Clone {
        self.by_subject.get(subject).iter().map(|&id| self.triple(id))
    }

    pub(super) fn has(&self, subject: NameId, fits: impl Fn(Predicate) -> bool) -> bool {
        self.about(subject).any(|triple| fits(triple.predicate))
    }

    /// The object, where there is exactly one. A file may state it twice.
    pub(super) fn single(&self, subject: NameId, predicate: Predicate) -> Option<Node> {
        let mut objects =
            self.about(subject).filter(|triple| triple.predicate == predicate).map(|triple| triple.object);
        let first = objects.next()?;
        objects
            .all(|other| other == first || self.term(other).identity() == self.term(first).identity())
            .then_some(first)
    }

    /// Whether the node is a blank one that is part of a statement, and no individual.
    pub(super) fn is_structure(&self, node: NameId) -> bool {
        let shows_it = |predicate| predicate == Predicate::InverseOf || predicate >= Predicate::AllDisjointClasses;
        self.is_blank(node) && self.has(node, shows_it)
    }

    /// The triples of these nodes and of all that they lead to, as far as those are [structure](Self::is_structure).
    pub(super) fn structure(&self, nodes: impl IntoIterator<Item = NameId>) -> Vec<TripleId> {
        let (mut open, mut seen, mut found) = (Vec::from_iter(nodes), Set::default(), Vec::new());
        while let Some(node) = open.pop() {
            if seen.insert(node) && self.is_structure(node) {
                let parts =
                    self.by_subject.get(node).iter().filter(|&&id| self.triple(id).predicate >= Predicate::InverseOf);
                found.extend(parts.clone());
                open.extend(parts.filter_map(|&id| self.triple(id).object.resource()));
            }
        }
        found
    }
}
