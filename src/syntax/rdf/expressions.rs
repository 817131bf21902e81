//! Class expressions and data ranges from their triples. One that lacks a part is refused whole.

use super::graph::{Graph, Node, Triple};
use super::predicates::Predicate;
use crate::concept::{MAX_NESTING, NameId, Set};
use crate::syntax::{Form, Head, Sort, Span, Term};
use crate::terminology::iri;

/// Blank nodes may be shared, so a small graph can stand for an expression of any size.
const LARGEST_EXPRESSION: usize = 1_000_000;
/// All statements together may have so many parts for each triple, beyond a few of the largest.
const MOST_PARTS_PER_TRIPLE: usize = 50;

#[derive(Clone, Copy)]
pub(super) enum Fault {
    TooDeep,
    Malformed(&'static str),
}

use Fault::Malformed;

pub(super) struct Expressions<'g> {
    graph: &'g Graph,
    /// The nodes whose expressions are being read.
    open: Set<NameId>,
    /// How many of those are no intersections.
    depth: usize,
    /// The parts of the present statement, and how many the others have left.
    parts: usize,
    allowance: usize,
}

impl<'g> Expressions<'g> {
    pub fn new(graph: &'g Graph) -> Self {
        let allowance = 4 * LARGEST_EXPRESSION + MOST_PARTS_PER_TRIPLE * graph.triples.len();
        Self { graph, open: Set::default(), depth: 0, parts: 0, allowance }
    }

    pub fn begin_statement(&mut self) {
        self.allowance = self.allowance.saturating_sub(std::mem::take(&mut self.parts));
    }

    fn count_part(&mut self) -> Result<(), Fault> {
        self.parts += 1;
        match self.parts {
            LARGEST_EXPRESSION.. => Err(Malformed("an expression has more than a million parts")),
            // A small statement is always read, so that one huge expression does not take the rest with it.
            parts if parts > self.allowance.max(MOST_PARTS_PER_TRIPLE) => {
                Err(Malformed("shared blank nodes make the file's expressions too large"))
            }
            _ => Ok(()),
        }
    }

    /// A class or a data range.
    pub fn class(&mut self, node: Node) -> Result<Term, Fault> {
        self.count_part()?;
        let name = node.resource().ok_or(Malformed("a literal stands in place of a class"))?;
        if !self.graph.is_blank(name) {
            return Ok(self.graph.term(node));
        }
        if self.open.len() > 2 * MAX_NESTING || self.depth > MAX_NESTING {
            return Err(Fault::TooDeep);
        }
        if !self.open.insert(name) {
            return Err(Malformed("an expression contains itself"));
        }
        let level = usize::from(!self.graph.has(name, |predicate| predicate == Predicate::IntersectionOf));
        self.depth += level;
        let parts = self.constructed(name);
        self.depth -= level;
        self.open.remove(&name);
        parts.map(|mut parts| if parts.len() == 1 { parts.remove(0) } else { Term::of(Head::And, parts) })
    }

    pub fn individual(&mut self, node: Node) -> Result<Term, Fault> {
        node.resource().map(|_| self.graph.term(node)).ok_or(Malformed("a literal stands in place of an individual"))
    }

    pub fn property(&mut self, node: Node) -> Result<Term, Fault> {
        let inverse = |blank| self.graph.iri(self.graph.single(blank, Predicate::InverseOf)?);
        match (self.graph.iri(node), self.graph.blank(node).and_then(inverse)) {
            (Some(iri), _) => Ok(Term::name(iri)),
            (_, Some(iri)) => Ok(Term::Form(Form::new(Head::Inverse, vec![Term::name(iri)]).with_sort(Sort::Object))),
            _ => Err(Malformed("a property has no name")),
        }
    }

    pub fn list(&mut self, list: Node, item: fn(&mut Self, Node) -> Result<Term, Fault>) -> Result<Vec<Term>, Fault> {
        self.items(list)?.into_iter().map(|node| item(self, node)).collect()
    }

    fn items(&mut self, mut list: Node) -> Result<Vec<Node>, Fault> {
        let (graph, mut items, mut landmark) = (self.graph, Vec::new(), None);
        while graph.iri(list).and_then(|name| name.strip_prefix(iri::RDF)) != Some("nil") {
            let cell = list.resource().filter(|_| landmark != Some(list));
            let cell =
                cell.and_then(|cell| graph.single(cell, Predicate::First).zip(graph.single(cell, Predicate::Rest)));
            let (first, rest) = cell.ok_or(Malformed("a list is broken or circular"))?;
            self.count_part()?;
            items.push(first);
            if items.len().is_power_of_two() {
                landmark = Some(list);
            }
            list = rest;
        }
        Ok(items)
    }

    /// One expression for each constructor on the node. Some editors put two bounds on one restriction.
    fn constructed(&mut self, node: NameId) -> Result<Vec<Term>, Fault> {
        let constructors = self.graph.about(node).filter(|triple| triple.predicate.is_constructor());
        let parts: Vec<Term> = constructors.map(|triple| self.construct(triple)).collect::<Result<_, _>>()?;
        if parts.is_empty() {
            Err(Malformed("an anonymous expression has no constructor, or a restriction no filler"))
        } else {
            Ok(parts)
        }
    }

    /// The expression that a constructor makes of its subject.
    pub fn construct(&mut self, triple: &Triple) -> Result<Term, Fault> {
        let (head, parts) = match triple.predicate {
            Predicate::IntersectionOf => (Head::And, self.list(triple.object, Self::class)?),
            Predicate::UnionOf => (Head::Or, self.list(triple.object, Self::class)?),
            Predicate::OneOf => (Head::OneOf, self.list(triple.object, |own, member| Ok(own.graph.term(member)))?),
            Predicate::ComplementOf => (Head::Not, vec![self.class(triple.object)?]),
            Predicate::OnDatatype => (Head::Faceted, self.facets(triple)?),
            _ => self.restriction(triple)?,
        };
        Ok(Term::of(head, parts))
    }

    fn restriction(&mut self, triple: &Triple) -> Result<(Head, Vec<Term>), Fault> {
        let property = self.graph.single(triple.subject, Predicate::OnProperty);
        let property = self.property(property.ok_or(Malformed("a restriction has no property, or more than one"))?)?;
        let (head, is_qualified) = match triple.predicate {
            Predicate::Some => return Ok((Head::Some, vec![property, self.class(triple.object)?])),
            Predicate::Only => return Ok((Head::Only, vec![property, self.class(triple.object)?])),
            Predicate::Value => return Ok((Head::Value, vec![property, self.graph.term(triple.object)])),
            Predicate::Min { qualified } => (Head::Min, qualified),
            Predicate::Max { qualified } => (Head::Max, qualified),
            Predicate::Exactly { qualified } => (Head::Exactly, qualified),
            _ if matches!(self.lexical(triple.object), Some("true" | "1")) => {
                return Ok((Head::HasSelf, vec![property]));
            }
            _ => return Err(Malformed("owl:hasSelf is not true")),
        };
        let count = self.lexical(triple.object).and_then(|digits| digits.parse().ok());
        let count = count.ok_or(Malformed("a cardinality is no whole number below 2^32"))?;
        let mut parts = vec![Term::Number(count, Span::default()), property];
        match self.graph.single(triple.subject, Predicate::Qualifier) {
            Some(class) => parts.push(self.class(class)?),
            None if is_qualified || self.graph.has(triple.subject, |predicate| predicate == Predicate::Qualifier) => {
                return Err(Malformed("a qualified cardinality has no class, or more than one"));
            }
            None => {}
        }
        Ok((head, parts))
    }

    fn lexical(&self, node: Node) -> Option<&str> {
        if let Node::Literal(place) = node { Some(self.graph.literals[place as usize].text.trim()) } else { None }
    }

    fn facets(&mut self, triple: &Triple) -> Result<Vec<Term>, Fault> {
        let (graph, broken) = (self.graph, Malformed("a datatype restriction lacks its facets"));
        let mut parts = vec![Term::name(graph.iri(triple.object).ok_or(broken)?)];
        for item in self.items(graph.single(triple.subject, Predicate::WithRestrictions).ok_or(broken)?)? {
            let item = item.resource().ok_or(broken)?;
            let facet = graph.about(item).find(|triple| triple.predicate == Predicate::Facet).ok_or(broken)?;
            let bound =
                graph.single(item, Predicate::Facet).filter(|bound| bound.resource().is_none()).ok_or(broken)?;
            parts.extend([Term::name(graph.resources.text(facet.property)), graph.term(bound)]);
        }
        Ok(parts)
    }
}
