//! From the terms of a statement to names and expressions. Each function gives `None` for a term of another kind.

use super::Draft;
use crate::concept::{Concept, NameId, Node, Parts, Role};
use crate::syntax::{Form, Head, Sort, Term};
use crate::terminology::{Kind, iri};

impl Draft {
    pub(super) fn individual(&mut self, term: &Term) -> Option<NameId> {
        term.literal().is_none().then(|| self.value(term))?
    }

    /// An individual or a literal.
    pub(super) fn value(&mut self, term: &Term) -> Option<NameId> {
        match term {
            Term::Iri(name) => Some(self.name(&name.text)),
            Term::Anonymous(label) => Some(self.name(&self.anonymous(&label.text))),
            Term::Literal(literal) => Some(self.name(&literal.canonical())),
            Term::Number(..) | Term::Form(_) => None,
        }
    }

    pub(super) fn role(&mut self, term: &Term, sort: Sort) -> Option<Role> {
        if let Some([inner]) = term.parts_of(Head::Inverse) {
            return Some(self.role(inner, sort)?.inverted_if(true));
        }
        let name = self.name(term.iri()?);
        match sort {
            Sort::Object => self.mark(name, Kind::OBJECT_PROPERTY),
            Sort::Data => self.mark(name, Kind::DATA_PROPERTY),
            Sort::Annotation | Sort::Unknown => {}
        }
        Some(Role::named(name))
    }

    pub(super) fn class(&mut self, term: &Term) -> Option<Concept> {
        self.filler(term, Sort::Unknown)
    }

    /// A data range if the sort says so, and else a class or what may be one.
    pub(super) fn filler(&mut self, term: &Term, sort: Sort) -> Option<Concept> {
        let Term::Form(form) = term else {
            let name = self.name(term.iri()?);
            if sort == Sort::Data {
                self.mark(name, Kind::DATATYPE);
            }
            return Some(self.concept(name));
        };
        let (list, operands): (Node, Option<Parts>) = match form.head {
            Head::And => (Node::And, form.parts.iter().map(|part| self.filler(part, sort)).collect()),
            Head::Or => (Node::Or, form.parts.iter().map(|part| self.filler(part, sort)).collect()),
            Head::OneOf => (Node::OneOf, form.parts.iter().map(|part| self.value(part).map(Concept::name)).collect()),
            Head::Faceted => return self.faceted(&form.parts),
            _ => return self.node(form, sort).map(|node| self.store.make(node)),
        };
        Some(self.store.list(list, operands?))
    }

    fn node(&mut self, form: &Form, outer: Sort) -> Option<Node> {
        let sort = form.sort;
        Some(match (form.head, &form.parts[..]) {
            (Head::Not, [inner]) => Node::Not(self.filler(inner, outer)?),
            (Head::Some, [role, filler]) => Node::Some(self.role(role, sort)?, self.filler(filler, sort)?),
            (Head::Only, [role, filler]) => Node::Only(self.role(role, sort)?, self.filler(filler, sort)?),
            (Head::Value, [role, value]) => Node::Value(self.role(role, sort)?, self.value(value)?),
            (Head::HasSelf, [role]) => Node::HasSelf(self.role(role, sort)?),
            (head, [Term::Number(count, _), role, filler @ ..]) => {
                let role = self.role(role, sort)?;
                let filler = filler.first().map_or(Some(Concept::TOP), |filler| self.filler(filler, sort))?;
                match head {
                    Head::Min => Node::Min(*count, role, filler),
                    Head::Max => Node::Max(*count, role, filler),
                    _ => Node::Exactly(*count, role, filler),
                }
            }
            _ => return None,
        })
    }

    fn faceted(&mut self, parts: &[Term]) -> Option<Concept> {
        let (datatype, facets) = parts.split_first()?;
        let facet = |[facet, bound]: &[Term; 2]| Some((facet.iri()?.to_owned(), bound.literal()?.canonical()));
        let facets = facets.as_chunks::<2>().0.iter().map(facet).collect::<Option<_>>()?;
        Some(Concept::name(self.name(&iri::faceted(datatype.iri()?, facets))))
    }
}
