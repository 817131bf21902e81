//! Class expressions and data ranges from their triples. One that lacks a part is refused whole.

use super::graph::{Graph, Predicate, Term};
use crate::concept::{Concept, MAX_NESTING, Map, NameId, Node, Parts, Role};
use crate::load::draft::Draft;
use crate::terminology::iri;

/// Blank nodes may be shared, so a small graph can stand for an expression of any size.
const LARGEST_EXPRESSION: u32 = 1_000_000;

#[derive(Clone, Copy)]
pub(super) enum Fault {
    TooDeep,
    Anonymous,
    Malformed(&'static str),
}

use Fault::Malformed;

pub(super) struct Expressions<'g> {
    pub graph: &'g Graph,
    pub draft: &'g mut Draft,
    known: Map<NameId, Result<Concept, Fault>>,
    depth: usize,
}

impl<'g> Expressions<'g> {
    pub fn new(graph: &'g Graph, draft: &'g mut Draft) -> Self {
        Self { graph, draft, known: Map::default(), depth: 0 }
    }

    pub fn concept(&mut self, term: Term) -> Result<Concept, Fault> {
        let number = match term {
            Term::Named(name) if iri::is_literal(self.draft.names.text(name)) => {
                return Err(Malformed("a literal stands in place of a class"));
            }
            Term::Named(name) => return Ok(self.draft.concept(name)),
            Term::Blank(number) => number,
        };
        if let Some(&known) = self.known.get(&number) {
            return known;
        }
        if self.depth > 2 * MAX_NESTING {
            return Err(Fault::TooDeep);
        }
        self.known.insert(number, Err(Malformed("an expression contains itself")));
        self.depth += 1;
        let concept = self.constructed(term).and_then(|parts| {
            let concept = self.draft.store.and(parts);
            match (self.draft.store.depth(concept), self.draft.store.size(concept)) {
                (depth, _) if depth > MAX_NESTING => Err(Fault::TooDeep),
                (_, LARGEST_EXPRESSION..) => Err(Malformed("an expression has more than a million parts")),
                _ => Ok(concept),
            }
        });
        self.depth -= 1;
        self.known.insert(number, concept);
        concept
    }

    /// `None` where the expression holds an anonymous individual.
    pub fn concept_if_named(&mut self, term: Term) -> Result<Option<Concept>, Fault> {
        match self.concept(term) {
            Err(Fault::Anonymous) => Ok(None),
            other => other.map(Some),
        }
    }

    pub fn individual(&self, term: Term) -> Result<Option<NameId>, Fault> {
        match term {
            Term::Named(name) if iri::is_literal(self.draft.names.text(name)) => {
                Err(Malformed("a literal stands in place of an individual"))
            }
            Term::Named(name) => Ok(Some(name)),
            Term::Blank(_) => Ok(None),
        }
    }

    pub fn roles(&self, list: Term) -> Result<Vec<Role>, Fault> {
        self.items(list)?.into_iter().map(|item| self.role(item)).collect()
    }

    pub fn concepts(&mut self, list: Term) -> Result<Parts, Fault> {
        self.items(list)?.into_iter().map(|item| self.concept(item)).collect()
    }

    pub fn role(&self, term: Term) -> Result<Role, Fault> {
        match (term, self.graph.single(term, Predicate::InverseOf)) {
            (Term::Named(name), _) if !iri::is_literal(self.draft.names.text(name)) => Ok(Role::named(name)),
            (Term::Blank(_), Some(Term::Named(name))) => Ok(Role::named(name).inverted_if(true)),
            _ => Err(Malformed("a property has no name")),
        }
    }

    pub fn items(&self, mut list: Term) -> Result<Vec<Term>, Fault> {
        let (mut items, mut landmark) = (Vec::new(), None);
        while !matches!(list, Term::Named(name) if self.draft.names.text(name).strip_prefix(iri::RDF) == Some("nil")) {
            let cell = self.graph.single(list, Predicate::First).zip(self.graph.single(list, Predicate::Rest));
            let (first, rest) =
                cell.filter(|_| landmark != Some(list)).ok_or(Malformed("a list is broken or circular"))?;
            items.push(first);
            if items.len().is_power_of_two() {
                landmark = Some(list);
            }
            list = rest;
        }
        Ok(items)
    }

    /// One expression for each constructor on the node. Some editors put two bounds on one restriction.
    pub fn constructed(&mut self, node: Term) -> Result<Parts, Fault> {
        let constructors = self.graph.about(node).iter().filter(|edge| edge.0 >= Predicate::IntersectionOf);
        let parts: Parts = constructors
            .map(|&(predicate, object)| self.construct(node, predicate, object))
            .collect::<Result<_, _>>()?;
        if parts.is_empty() {
            Err(Malformed("an anonymous expression has no constructor, or a restriction no filler"))
        } else {
            Ok(parts)
        }
    }

    fn construct(&mut self, node: Term, predicate: Predicate, object: Term) -> Result<Concept, Fault> {
        let (list, operands) = match predicate {
            Predicate::IntersectionOf => (Node::And, self.concepts(object)?),
            Predicate::UnionOf => (Node::Or, self.concepts(object)?),
            Predicate::OneOf => (
                Node::OneOf,
                self.items(object)?.into_iter().map(|item| value(item).map(Concept::name)).collect::<Result<_, _>>()?,
            ),
            Predicate::OnDatatype => return self.faceted(node, object),
            Predicate::ComplementOf => {
                return self.concept(object).map(|inner| self.draft.store.make(Node::Not(inner)));
            }
            _ => {
                return self.restriction(node, predicate, object).map(|restriction| self.draft.store.make(restriction));
            }
        };
        Ok(self.draft.store.list(list, operands))
    }

    fn restriction(&mut self, node: Term, predicate: Predicate, object: Term) -> Result<Node, Fault> {
        let property = self.graph.single(node, Predicate::OnProperty);
        let role = self.role(property.ok_or(Malformed("a restriction has no property, or more than one"))?)?;
        Ok(match predicate {
            Predicate::Some => Node::Some(role, self.concept(object)?),
            Predicate::Only => Node::Only(role, self.concept(object)?),
            Predicate::Value => Node::Value(role, value(object)?),
            Predicate::Min { qualified } => Node::Min(self.count(object)?, role, self.qualifier(node, qualified)?),
            Predicate::Max { qualified } => Node::Max(self.count(object)?, role, self.qualifier(node, qualified)?),
            Predicate::Exactly { qualified } => {
                Node::Exactly(self.count(object)?, role, self.qualifier(node, qualified)?)
            }
            _ if matches!(self.lexical(object), Some("true" | "1")) => Node::HasSelf(role),
            _ => return Err(Malformed("owl:hasSelf is not true")),
        })
    }

    fn lexical(&self, literal: Term) -> Option<&str> {
        Some(self.draft.names.text(value(literal).ok()?).strip_prefix('"')?.split('"').next()?.trim())
    }

    fn count(&self, literal: Term) -> Result<u32, Fault> {
        self.lexical(literal)
            .and_then(|digits| digits.parse().ok())
            .ok_or(Malformed("a cardinality is no whole number below 2^32"))
    }

    fn qualifier(&mut self, node: Term, required: bool) -> Result<Concept, Fault> {
        let given = self.graph.about(node).iter().any(|edge| edge.0 == Predicate::Qualifier);
        match self.graph.single(node, Predicate::Qualifier) {
            Some(class) => self.concept(class),
            None if required || given => Err(Malformed("a qualified cardinality has no class, or more than one")),
            None => Ok(Concept::TOP),
        }
    }

    fn faceted(&mut self, node: Term, datatype: Term) -> Result<Concept, Fault> {
        let broken = Malformed("a datatype restriction lacks its facets");
        let text = |name: NameId| self.draft.names.text(name).to_owned();
        let mut facets = Vec::new();
        for item in self.items(self.graph.single(node, Predicate::WithRestrictions).ok_or(broken)?)? {
            let &[(Predicate::Facet(facet), Term::Named(bound))] = self.graph.about(item) else { return Err(broken) };
            facets.push((text(facet), text(bound)));
        }
        let text = iri::faceted(&text(value(datatype)?), facets);
        Ok(Concept::name(self.draft.name(&text)))
    }
}

fn value(term: Term) -> Result<NameId, Fault> {
    if let Term::Named(name) = term { Ok(name) } else { Err(Fault::Anonymous) }
}
