//! From horned-owl's model into a draft.

use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind};

use horned_owl::error::{HornedError, Location};
use horned_owl::model::{
    AnnotationSubject, AnnotationValue, ClassExpression, Component, DataRange, IRI, Individual, Literal,
    ObjectPropertyExpression, RcStr, SubObjectPropertyExpression,
};

use super::draft::{Draft, Link, unused};
use super::vocabulary::Vocabulary;
use crate::concept::{Concept, NameId, Node, Parts, Role};
use crate::terminology::{Kind, iri};

/// The namespace in which the functional and Manchester readers pass a draft's names by number.
pub(super) const NUMBERED: &str = "n:n";

/// Writes a name as `N:` and its number in base 26. Capitals are what horned-owl's grammar matches soonest.
pub(super) fn write_numbered(out: &mut String, name: NameId) {
    out.push_str("N:");
    let digits = std::iter::successors(Some(name.0), |rest| Some(rest / 26).filter(|&rest| rest > 0));
    out.extend(digits.map(|rest| char::from(b'A' + (rest % 26) as u8)));
}

fn read_numbered(iri: &str) -> Option<u32> {
    iri.strip_prefix(NUMBERED)?
        .bytes()
        .rev()
        .try_fold(0u32, |number, digit| number.checked_mul(26)?.checked_add(digit.checked_sub(b'A')?.into()))
}

thread_local! {
    static GUARDED: Cell<bool> = const { Cell::new(false) };
}

/// Whether a panic on this thread will be reported as a fault of the input.
pub(crate) fn is_guarded() -> bool {
    GUARDED.get()
}

/// Runs one of horned-owl's readers, which panic on some malformed input. The error has a byte offset where known.
pub(super) fn guarded<T>(read: impl FnOnce() -> Result<T, HornedError>) -> Result<T, (Option<usize>, String)> {
    GUARDED.set(true);
    let result = catch_unwind(AssertUnwindSafe(read));
    GUARDED.set(false);
    let offset = |location: &Location| match location {
        Location::BytePosition(start) | Location::ByteSpan(std::ops::Range { start, .. }) => Some(*start as usize),
        Location::Unknown => None,
    };
    result.map_err(|_| (None, "a part is missing or out of range".to_owned()))?.map_err(|error| match &error {
        HornedError::ParserError(cause, location) => (offset(location), cause.to_string()),
        HornedError::ValidityError(cause, location) => (offset(location), cause.clone()),
        other => (None, other.to_string()),
    })
}

pub(super) struct Converter<'c> {
    pub draft: &'c mut Draft,
    pub vocabulary: &'c Vocabulary,
    /// Whether names come in the [`NUMBERED`] namespace.
    pub numbered: bool,
}

type Expression = ClassExpression<RcStr>;

impl Converter<'_> {
    pub fn add(&mut self, component: &Component<RcStr>) {
        use Component as C;
        match component {
            C::OntologyID(id) => {
                self.draft.ontology_iris.extend(id.iri.iter().chain(&id.viri).map(|iri| iri.to_string()))
            }
            C::Import(import) => self.draft.imports.push(import.0.trim().into()),
            C::DeclareClass(class) => _ = self.declare(&class.0.0, Kind::CLASS),
            C::DeclareObjectProperty(property) => _ = self.declare(&property.0.0, Kind::OBJECT_PROPERTY),
            C::DeclareDataProperty(property) => _ = self.declare(&property.0.0, Kind::DATA_PROPERTY),
            C::DeclareDatatype(datatype) => _ = self.declare(&datatype.0.0, Kind::DATATYPE),
            C::SubClassOf(axiom) => match (self.concept(&axiom.sub), self.concept(&axiom.sup)) {
                (Some(lower), Some(upper)) => self.draft.subclass(lower, upper),
                (lower, _) => self.anonymous(lower, Link::SubClassOf),
            },
            C::EquivalentClasses(axiom) => {
                let operands: Parts = axiom.0.iter().filter_map(|operand| self.concept(operand)).collect();
                self.draft.equivalent(&operands);
                if operands.len() < axiom.0.len() {
                    self.anonymous(operands.iter().copied().min(), Link::EquivalentTo);
                }
            }
            C::DisjointClasses(axiom) => {
                let operands: Parts =
                    axiom.0.iter().map(|operand| self.concept(operand).unwrap_or(Concept::BOTTOM)).collect();
                self.draft.disjoint(&operands);
            }
            C::DisjointUnion(axiom) => {
                let name = self.name(&axiom.0.0);
                let Some(operands) = self.concepts(&axiom.1) else {
                    return self.anonymous(Some(Concept::name(name)), Link::EquivalentTo);
                };
                self.draft.disjoint(&operands);
                let union = self.draft.store.list(Node::Or, operands);
                self.draft.equivalent(&[self.draft.concept(name), union]);
            }
            C::AnnotationAssertion(axiom) => {
                if let (AnnotationSubject::IRI(subject), Some(meaning)) =
                    (&axiom.subject, self.vocabulary.meaning(&axiom.ann.ap.0))
                {
                    let (text, language) = match &axiom.ann.av {
                        AnnotationValue::Literal(Literal::Language { literal, lang }) => {
                            (literal.as_str(), Some(lang.as_str()))
                        }
                        AnnotationValue::Literal(literal) => (literal.literal().as_str(), None),
                        AnnotationValue::IRI(target) => (&**target, None),
                        AnnotationValue::AnonymousIndividual(_) => return,
                    };
                    let subject = self.name(subject);
                    self.draft.annotate(self.vocabulary, subject, meaning, text, language);
                }
            }
            other => self.property_axiom(other),
        }
    }

    fn property_axiom(&mut self, component: &Component<RcStr>) {
        use Component as C;
        match component {
            C::SubObjectPropertyOf(axiom) => match &axiom.sub {
                SubObjectPropertyExpression::ObjectPropertyChain(_) => self.draft.skip(unused::CHAINS),
                SubObjectPropertyExpression::ObjectPropertyExpression(lower) => {
                    let (lower, upper) = (self.role(lower), self.role(&axiom.sup));
                    self.draft.subproperty(lower, upper);
                }
            },
            C::SubDataPropertyOf(axiom) => {
                let (lower, upper) = (self.data_role(&axiom.sub.0), self.data_role(&axiom.sup.0));
                self.draft.subproperty(lower, upper);
            }
            C::EquivalentObjectProperties(axiom) => {
                let roles: Vec<Role> = axiom.0.iter().map(|property| self.role(property)).collect();
                roles.windows(2).for_each(|pair| self.draft.equivalent_properties(pair[0], pair[1]));
            }
            C::EquivalentDataProperties(axiom) => {
                let roles: Vec<Role> = axiom.0.iter().map(|property| self.data_role(&property.0)).collect();
                roles.windows(2).for_each(|pair| self.draft.equivalent_properties(pair[0], pair[1]));
            }
            C::InverseObjectProperties(axiom) => {
                let pair = (self.name(&axiom.0.0), self.name(&axiom.1.0));
                self.draft.roles.inverses.push(pair);
            }
            C::TransitiveObjectProperty(axiom) => {
                let name = self.role(&axiom.0).name();
                self.draft.roles.transitive.push(name);
            }
            C::ObjectPropertyDomain(_)
            | C::ObjectPropertyRange(_)
            | C::DataPropertyDomain(_)
            | C::DataPropertyRange(_) => {
                self.draft.skip(unused::DOMAINS_AND_RANGES);
            }
            C::HasKey(_) | C::Rule(_) | C::DatatypeDefinition(_) => self.draft.skip(unused::KEYS_AND_RULES),
            C::SameIndividual(_) | C::DifferentIndividuals(_) | C::ClassAssertion(_) => {
                self.draft.skip(unused::INDIVIDUALS)
            }
            C::ObjectPropertyAssertion(_) | C::NegativeObjectPropertyAssertion(_) => {
                self.draft.skip(unused::INDIVIDUALS)
            }
            C::DataPropertyAssertion(_) | C::NegativeDataPropertyAssertion(_) => self.draft.skip(unused::INDIVIDUALS),
            C::DocIRI(_)
            | C::OntologyAnnotation(_)
            | C::DeclareAnnotationProperty(_)
            | C::DeclareNamedIndividual(_) => {}
            C::SubAnnotationPropertyOf(_) | C::AnnotationPropertyDomain(_) | C::AnnotationPropertyRange(_) => {}
            _ => self.draft.skip(unused::OTHER_PROPERTY_AXIOMS),
        }
    }

    fn anonymous(&mut self, subject: Option<Concept>, link: Link) {
        let about = subject.and_then(Concept::as_name).map(|name| (name, link));
        self.draft.cannot_read(None, about, "the expression names an anonymous individual".into());
    }

    fn name(&mut self, name: &IRI<RcStr>) -> NameId {
        let number = read_numbered(name).filter(|_| self.numbered);
        number
            .map(NameId)
            .filter(|known| known.index() < self.draft.names.len())
            .unwrap_or_else(|| self.draft.name(name))
    }

    fn text(&mut self, name: &IRI<RcStr>) -> String {
        let name = self.name(name);
        self.draft.names.text(name).into()
    }

    fn declare(&mut self, name: &IRI<RcStr>, kind: Kind) -> NameId {
        let name = self.name(name);
        self.draft.mark(name, kind);
        name
    }

    fn role(&mut self, property: &ObjectPropertyExpression<RcStr>) -> Role {
        match property {
            ObjectPropertyExpression::ObjectProperty(named) => Role::named(self.name(&named.0)),
            ObjectPropertyExpression::InverseObjectProperty(named) => {
                Role::named(self.name(&named.0)).inverted_if(true)
            }
        }
    }

    fn data_role(&mut self, property: &IRI<RcStr>) -> Role {
        Role::named(self.declare(property, Kind::DATA_PROPERTY))
    }

    fn individual(&mut self, individual: &Individual<RcStr>) -> Option<NameId> {
        if let Individual::Named(named) = individual { Some(self.name(&named.0)) } else { None }
    }

    fn literal_text(&mut self, literal: &Literal<RcStr>) -> String {
        match literal {
            Literal::Simple { literal } => iri::literal(literal, None, None),
            Literal::Language { literal, lang } => iri::literal(literal, Some(lang), None),
            Literal::Datatype { literal, datatype_iri } => iri::literal(literal, None, Some(&self.text(datatype_iri))),
        }
    }

    fn literal(&mut self, literal: &Literal<RcStr>) -> NameId {
        let text = self.literal_text(literal);
        self.draft.name(&text)
    }

    fn concepts(&mut self, expressions: &[Expression]) -> Option<Parts> {
        expressions.iter().map(|expression| self.concept(expression)).collect()
    }

    /// Nothing where the expression holds an anonymous individual, which no other file or report can name.
    fn concept(&mut self, expression: &Expression) -> Option<Concept> {
        use ClassExpression as E;
        let (list, operands) = match expression {
            E::ObjectIntersectionOf(operands) => (Node::And, self.concepts(operands)?),
            E::ObjectUnionOf(operands) => (Node::Or, self.concepts(operands)?),
            E::ObjectOneOf(members) => {
                (Node::OneOf, members.iter().map(|one| self.individual(one).map(Concept::name)).collect::<Option<_>>()?)
            }
            E::Class(class) => {
                let name = self.name(&class.0);
                return Some(self.draft.concept(name));
            }
            restriction => return self.restriction(restriction).map(|node| self.draft.store.make(node)),
        };
        Some(self.draft.store.list(list, operands))
    }

    fn restriction(&mut self, expression: &Expression) -> Option<Node> {
        use ClassExpression as E;
        Some(match expression {
            E::ObjectComplementOf(inner) => Node::Not(self.concept(inner)?),
            E::ObjectSomeValuesFrom { ope, bce } => Node::Some(self.role(ope), self.concept(bce)?),
            E::ObjectAllValuesFrom { ope, bce } => Node::Only(self.role(ope), self.concept(bce)?),
            E::ObjectHasValue { ope, i } => Node::Value(self.role(ope), self.individual(i)?),
            E::ObjectHasSelf(ope) => Node::HasSelf(self.role(ope)),
            E::ObjectMinCardinality { n, ope, bce } => Node::Min(*n, self.role(ope), self.concept(bce)?),
            E::ObjectMaxCardinality { n, ope, bce } => Node::Max(*n, self.role(ope), self.concept(bce)?),
            E::ObjectExactCardinality { n, ope, bce } => Node::Exactly(*n, self.role(ope), self.concept(bce)?),
            E::DataSomeValuesFrom { dp, dr } => Node::Some(self.data_role(&dp.0), self.range(dr)),
            E::DataAllValuesFrom { dp, dr } => Node::Only(self.data_role(&dp.0), self.range(dr)),
            E::DataHasValue { dp, l } => Node::Value(self.data_role(&dp.0), self.literal(l)),
            E::DataMinCardinality { n, dp, dr } => Node::Min(*n, self.data_role(&dp.0), self.range(dr)),
            E::DataMaxCardinality { n, dp, dr } => Node::Max(*n, self.data_role(&dp.0), self.range(dr)),
            E::DataExactCardinality { n, dp, dr } => Node::Exactly(*n, self.data_role(&dp.0), self.range(dr)),
            E::Class(_) | E::ObjectIntersectionOf(_) | E::ObjectUnionOf(_) | E::ObjectOneOf(_) => return None,
        })
    }

    fn range(&mut self, range: &DataRange<RcStr>) -> Concept {
        let (list, operands): (Node, Parts) = match range {
            DataRange::DataIntersectionOf(operands) => {
                (Node::And, operands.iter().map(|operand| self.range(operand)).collect())
            }
            DataRange::DataUnionOf(operands) => {
                (Node::Or, operands.iter().map(|operand| self.range(operand)).collect())
            }
            DataRange::DataOneOf(members) => {
                (Node::OneOf, members.iter().map(|member| Concept::name(self.literal(member))).collect())
            }
            DataRange::Datatype(datatype) => {
                let name = self.declare(&datatype.0, Kind::DATATYPE);
                return self.draft.concept(name);
            }
            DataRange::DataComplementOf(inner) => {
                let inner = self.range(inner);
                return self.draft.store.make(Node::Not(inner));
            }
            DataRange::DatatypeRestriction(datatype, facets) => {
                let facets =
                    facets.iter().map(|facet| (facet.f.as_ref().to_owned(), self.literal_text(&facet.l))).collect();
                let text = iri::faceted(&self.text(&datatype.0), facets);
                return Concept::name(self.draft.name(&text));
            }
        };
        self.draft.store.list(list, operands)
    }
}
