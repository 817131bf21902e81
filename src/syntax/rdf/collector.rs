//! One pass over the triples, which hands on the annotations and keeps the others for later.

use super::graph::{Block, BlockId, Graph, Node, Site, Triple};
use super::predicates::{Predicate, built_in, misspelt};
use super::statements::{self, Origins};
use crate::concept::{Id, Lists, NameId, Numbered};
use crate::error::{Error, Result, excerpt};
use crate::syntax::{Anchor, Form, Head, Link, Remark, Sink, Span, Term};
use crate::terminology::iri;

pub(super) struct Collector<'s> {
    pub sink: &'s mut dyn Sink,
    /// The number of the graph that the reader is in.
    pub current_graph: u32,
    /// The named graphs, as they are written.
    pub graph_names: Numbered<String>,
    pub count: usize,
    wants_details: bool,
    graph: Graph,
    outermost: Option<BlockId>,
    /// The last node that was seen to annotate an axiom.
    reifier: String,
    scratch: String,
}

/// An IRI as a term. One that a store made up for a blank node is a blank node.
pub(super) fn resource(iri: String) -> Term {
    let is_skolem = memchr::memchr_iter(b'-', iri.as_bytes())
        .any(|dash| iri[..dash].ends_with("/.well") && iri[dash..].starts_with("-known/genid/"));
    if is_skolem { Term::anonymous(iri) } else { Term::name(iri) }
}

/// A blank node that the file gives no label, by where it starts. No label that a file can give starts like this.
pub(super) fn unlabelled(offset: usize) -> Term {
    Term::anonymous(format!("-{offset}"))
}

impl<'s> Collector<'s> {
    pub fn new(sink: &'s mut dyn Sink) -> Self {
        let wants_details = sink.wants_details();
        let (graph_names, graph, reifier, scratch) = Default::default();
        Self { sink, current_graph: 0, graph_names, count: 0, wants_details, graph, outermost: None, reifier, scratch }
    }

    pub fn enter_graph(&mut self, written: &str) {
        let known = self.graph_names.get_index_of(written);
        self.current_graph = 1 + known.unwrap_or_else(|| self.graph_names.insert_full(written.into()).0) as u32;
    }

    pub fn anchor(&mut self, subject: &Term, line: u32) {
        if let Some(iri) = subject.iri() {
            self.sink.remark(Remark::Anchor { iri, anchor: Anchor::Statement, line });
        }
    }

    /// Each block that is opened must be closed.
    pub fn open_block(&mut self, subject: &Term, head: Span, has_own_scope: bool) -> Option<BlockId> {
        if !self.wants_details {
            return None;
        }
        let (id, subject) = (BlockId::at(self.graph.blocks.len()), self.intern(subject, 0)?);
        let outermost = *self.outermost.get_or_insert(id);
        self.graph.blocks.push(Block { subject, head, span: head, outermost, graph: 0, has_own_scope });
        Some(id)
    }

    pub fn close_block(&mut self, block: Option<BlockId>, span: Span) {
        if let Some(id) = block {
            let block = &mut self.graph.blocks[id.index()];
            (block.span, block.graph) = (span, self.current_graph);
            self.outermost.take_if(|outermost| *outermost == id);
        }
    }

    /// `None` for a literal.
    fn intern(&mut self, term: &Term, line: u32) -> Option<NameId> {
        match term {
            Term::Iri(name) => {
                let (known, id) = (self.graph.resources.len(), self.graph.resources.intern(&name.text));
                if id.index() == known && line > 0 {
                    self.sink.remark(Remark::Anchor { iri: &name.text, anchor: Anchor::Mention, line });
                }
                Some(id)
            }
            Term::Anonymous(label) => {
                self.scratch.clear();
                self.scratch.extend(["_:", &label.text]);
                Some(self.graph.resources.intern(&self.scratch))
            }
            _ => None,
        }
    }

    pub fn add(&mut self, subject: &Term, property: &str, object: Term, line: u32, site: Site) {
        self.count += 1;
        let predicate = Predicate::of(property, object.iri());
        match (predicate, subject) {
            (Predicate::Ontology, Term::Iri(name)) => self.sink.remark(Remark::OntologyIri(&name.text)),
            (Predicate::VersionIri, _) => self.sink.remark(Remark::OntologyIri(object.iri().unwrap_or(""))),
            (Predicate::Unknown, _) => self.unknown(subject, property, &object, line),
            _ if self.wants_details => {}
            (Predicate::Note, Term::Iri(_)) if !matches!(object, Term::Anonymous(_)) => {
                let parts = vec![Term::name(property), subject.clone(), object];
                return self.sink.statement(&Form::new(Head::Assertion, parts).on_line(line));
            }
            (Predicate::Declares(kind), Term::Iri(_)) => {
                return self.sink.statement(&Form::new(Head::Declaration(kind), vec![subject.clone()]).on_line(line));
            }
            (Predicate::Declares(_), _) => return,
            (Predicate::AnnotatedSource, Term::Anonymous(label)) => self.reifier.clone_from(&label.text),
            (Predicate::Note, Term::Anonymous(label)) if label.text == self.reifier && object.literal().is_some() => {
                return;
            }
            _ => {}
        }
        let Some(subject) = self.intern(subject, line) else { return };
        let is_class =
            !matches!(predicate, Predicate::Note | Predicate::AnnotatedProperty | Predicate::AnnotatedTarget);
        let object = match (self.intern(&object, if is_class { line } else { 0 }), object) {
            (None, Term::Literal(literal)) => {
                self.graph.literals.push(literal);
                Node::Literal(self.graph.literals.len() as u32 - 1)
            }
            (Some(name), _) => Node::Resource(name),
            (None, _) => return,
        };
        let property = self.graph.resources.intern(property);
        self.graph.triples.push(Triple { subject, property, predicate, object, line, graph: self.current_graph });
        self.graph.sites.extend(self.wants_details.then_some(site));
    }

    /// Adds the cells of a list in short form, whose items each come with their line and whole text, and gives the first cell.
    pub fn list(&mut self, items: Vec<(u32, Span, Term)>) -> Term {
        let [first, rest, nil] = ["first", "rest", "nil"].map(|local| [iri::RDF, local].concat());
        let mut list = Term::name(nil);
        for (line, value, item) in items.into_iter().rev() {
            let (cell, object) = (Term::anonymous(format!("-cell{}", self.count)), item.span());
            self.add(&cell, &first, item, line, Site { value, object, ..Site::default() });
            self.add(&cell, &rest, list, line, Site::default());
            list = cell;
        }
        list
    }

    fn unknown(&mut self, subject: &Term, property: &str, object: &Term, line: u32) {
        let local = built_in(property).unwrap_or(property);
        let link = match misspelt(local) {
            Some(Predicate::SubClassOf) => Some(Link::SubClassOf),
            Some(Predicate::EquivalentClass) => Some(Link::EquivalentTo),
            _ => None,
        };
        let cause = match object.iri().and_then(built_in).filter(|_| local == "type") {
            Some(class) => format!("OWL has no such type: {}", excerpt(class)),
            None => format!("the predicate is misspelt: {}", excerpt(local)),
        };
        self.sink.remark(Remark::Unreadable { line, about: subject.iri().zip(link), cause });
    }

    pub fn finish(self) -> Result<(Graph, Origins)> {
        if self.count == 0 {
            return Err(Error::new("the file holds no statements"));
        }
        let mut graph = self.graph;
        graph.by_subject = Lists::grouped(graph.ids().map(|id| (graph.triple(id).subject, id)));
        let origins = statements::read(&graph, self.sink)?;
        Ok((graph, origins))
    }
}
