//! From horned-owl's model into a draft.

use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind};

use horned_owl::error::{HornedError, Location};
use horned_owl::model::{
    Annotation, AnnotationSubject, AnnotationValue, ClassExpression, Component, DataRange, ForIRI, IRI, Individual,
    Literal, ObjectPropertyExpression, SubObjectPropertyExpression,
};

use super::draft::{Draft, Link, Object, unused};
use super::vocabulary::Vocabulary;
use crate::concept::{Concept, NameId, Node, Parts, Role};
use crate::terminology::{Kind, iri};

/// The namespace in which the Manchester reader passes a draft's names by number.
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

impl Converter<'_> {
    pub fn add<A: ForIRI>(&mut self, component: &Component<A>) {
        use Component as C;
        match component {
            C::OntologyID(id) => {
                self.draft.ontology_iris.extend(id.iri.iter().chain(&id.viri).map(|iri| iri.to_string()))
            }
            C::Import(import) => self.draft.imports.push(import.0.trim().into()),
            C::DeclareClass(class) => self.declare(&class.0.0, Kind::CLASS),
            C::DeclareObjectProperty(property) => self.declare(&property.0.0, Kind::OBJECT_PROPERTY),
            C::DeclareDataProperty(property) => self.declare(&property.0.0, Kind::DATA_PROPERTY),
            C::DeclareAnnotationProperty(property) => self.declare(&property.0.0, Kind::ANNOTATION_PROPERTY),
            C::DeclareDatatype(datatype) => self.declare(&datatype.0.0, Kind::DATATYPE),
            C::DeclareNamedIndividual(individual) => self.declare(&individual.0.0, Kind::INDIVIDUAL),
            C::SubClassOf(axiom) => {
                let (lower, upper) = (self.concept(&axiom.sub), self.concept(&axiom.sup));
                self.draft.subclass_if_named(lower, upper);
            }
            C::EquivalentClasses(axiom) => {
                let operands: Vec<_> = axiom.0.iter().map(|operand| self.concept(operand)).collect();
                self.draft.equivalent_if_named(&operands);
            }
            C::DisjointClasses(axiom) => match self.concepts(&axiom.0) {
                Some(operands) => self.draft.disjoint(&operands),
                None => self.draft.skip(unused::ANONYMOUS_INDIVIDUALS),
            },
            C::DisjointUnion(axiom) => {
                let name = self.name(&axiom.0.0);
                match self.concepts(&axiom.1) {
                    Some(operands) => self.draft.disjoint_union(self.draft.concept(name), operands),
                    None => self.draft.names_an_anonymous(Some(Concept::name(name)), Link::EquivalentTo),
                }
            }
            C::AnnotationAssertion(axiom) => self.annotation(&axiom.subject, &axiom.ann),
            C::DatatypeDefinition(axiom) => {
                let name = self.marked(&axiom.kind.0, Kind::DATATYPE);
                self.draft.skip_once(unused::KEYS_AND_RULES, "DatatypeDefinition", &[name]);
            }
            C::HasKey(_) | C::Rule(_) => self.draft.skip(unused::KEYS_AND_RULES),
            C::DocIRI(_) | C::OntologyAnnotation(_) => {}
            C::SubAnnotationPropertyOf(axiom) => {
                let edge = (self.draft.name(&axiom.sub.0), self.draft.name(&axiom.sup.0));
                self.draft.annotation_parents.push(edge);
            }
            C::AnnotationPropertyDomain(_) | C::AnnotationPropertyRange(_) => {}
            other => self.assertion(other),
        }
    }

    fn annotation<A: ForIRI>(&mut self, subject: &AnnotationSubject<A>, annotation: &Annotation<A>) {
        let object = match &annotation.av {
            AnnotationValue::Literal(literal) => literal_object(literal),
            AnnotationValue::IRI(target) => Object::Iri(target),
            AnnotationValue::AnonymousIndividual(target) => Object::Anonymous(&target.0),
        };
        match subject {
            AnnotationSubject::IRI(subject) => {
                let subject = self.name(subject);
                self.draft.annotate(self.vocabulary, subject, &annotation.ap.0, object);
            }
            AnnotationSubject::AnonymousIndividual(subject) => {
                self.draft.annotate_anonymous(self.vocabulary, &subject.0, &annotation.ap.0, object);
            }
        }
    }

    fn assertion<A: ForIRI>(&mut self, component: &Component<A>) {
        use Component as C;
        match component {
            C::ClassAssertion(axiom) => {
                let (individual, class) = (self.individual(&axiom.i), self.concept(&axiom.ce));
                self.draft.instance(individual, class);
            }
            C::SameIndividual(axiom) => {
                let individuals: Vec<_> = axiom.0.iter().map(|one| self.individual(one)).collect();
                self.draft.same(&individuals);
            }
            C::DifferentIndividuals(axiom) => {
                let individuals: Vec<_> = axiom.0.iter().map(|one| self.individual(one)).collect();
                self.draft.different(&individuals);
            }
            C::ObjectPropertyAssertion(axiom) => {
                let (subject, role) = (self.individual(&axiom.from), self.role(&axiom.ope));
                let object = match &axiom.to {
                    Individual::Named(named) => Object::Iri(&named.0),
                    Individual::Anonymous(anonymous) => Object::Anonymous(&anonymous.0),
                };
                self.draft.fact(self.vocabulary, subject, role, object);
            }
            C::DataPropertyAssertion(axiom) => {
                let (subject, role) = (self.individual(&axiom.from), self.data_role(&axiom.dp.0));
                self.draft.fact(self.vocabulary, subject, role, literal_object(&axiom.to));
            }
            C::NegativeObjectPropertyAssertion(_) | C::NegativeDataPropertyAssertion(_) => {
                self.draft.skip(unused::INDIVIDUALS)
            }
            other => self.property_axiom(other),
        }
    }

    fn property_axiom<A: ForIRI>(&mut self, component: &Component<A>) {
        use Component as C;
        match component {
            C::SubObjectPropertyOf(axiom) => {
                let steps = match &axiom.sub {
                    SubObjectPropertyExpression::ObjectPropertyChain(steps) => self.roles(steps),
                    SubObjectPropertyExpression::ObjectPropertyExpression(lower) => vec![self.role(lower)],
                };
                let implies = self.role(&axiom.sup);
                self.draft.chain(steps, implies);
            }
            C::SubDataPropertyOf(axiom) => {
                let (lower, upper) = (self.data_role(&axiom.sub.0), self.data_role(&axiom.sup.0));
                self.draft.subproperty(lower, upper);
            }
            C::EquivalentObjectProperties(axiom) => {
                let roles = self.roles(&axiom.0);
                self.draft.all_equivalent_properties(roles);
            }
            C::EquivalentDataProperties(axiom) => {
                let roles = axiom.0.iter().map(|property| self.data_role(&property.0)).collect();
                self.draft.all_equivalent_properties(roles);
            }
            C::InverseObjectProperties(axiom) => {
                let [one, other] = [&axiom.0, &axiom.1].map(|property| Role::named(self.name(&property.0)));
                self.draft.equivalent_properties(one, other.inverted_if(true));
            }
            C::DisjointObjectProperties(axiom) => {
                let names: Vec<NameId> = self.roles(&axiom.0).into_iter().map(Role::name).collect();
                self.draft.disjoint_properties(&names);
            }
            C::DisjointDataProperties(axiom) => {
                let names: Vec<NameId> = axiom.0.iter().map(|property| self.data_role(&property.0).name()).collect();
                self.draft.disjoint_properties(&names);
            }
            C::ObjectPropertyDomain(axiom) => {
                let (role, class) = (self.role(&axiom.ope), self.concept(&axiom.ce));
                self.draft.domain(role, class);
            }
            C::DataPropertyDomain(axiom) => {
                let (role, class) = (self.data_role(&axiom.dp.0), self.concept(&axiom.ce));
                self.draft.domain(role, class);
            }
            C::ObjectPropertyRange(axiom) => {
                let (role, class) = (self.role(&axiom.ope), self.concept(&axiom.ce));
                self.draft.range(role, class);
            }
            C::DataPropertyRange(axiom) => {
                let role = self.data_role(&axiom.dp.0);
                self.draft.data_range(role);
            }
            C::FunctionalDataProperty(axiom) => {
                let role = self.data_role(&axiom.0.0);
                self.draft.characteristic("Functional", role);
            }
            C::TransitiveObjectProperty(axiom) => self.characteristic("Transitive", &axiom.0),
            C::SymmetricObjectProperty(axiom) => self.characteristic("Symmetric", &axiom.0),
            C::AsymmetricObjectProperty(axiom) => self.characteristic("Asymmetric", &axiom.0),
            C::ReflexiveObjectProperty(axiom) => self.characteristic("Reflexive", &axiom.0),
            C::IrreflexiveObjectProperty(axiom) => self.characteristic("Irreflexive", &axiom.0),
            C::FunctionalObjectProperty(axiom) => self.characteristic("Functional", &axiom.0),
            C::InverseFunctionalObjectProperty(axiom) => self.characteristic("InverseFunctional", &axiom.0),
            _ => self.draft.skip(unused::UNKNOWN_PARTS),
        }
    }

    fn characteristic<A: ForIRI>(&mut self, word: &str, property: &ObjectPropertyExpression<A>) {
        let role = self.role(property);
        self.draft.characteristic(word, role);
    }

    fn roles<A: ForIRI>(&mut self, properties: &[ObjectPropertyExpression<A>]) -> Vec<Role> {
        properties.iter().map(|property| self.role(property)).collect()
    }

    fn declare<A: ForIRI>(&mut self, name: &IRI<A>, kind: Kind) {
        let name = self.name(name);
        self.draft.declare(name, kind);
    }

    fn name<A: ForIRI>(&mut self, name: &IRI<A>) -> NameId {
        let number = read_numbered(name).filter(|_| self.numbered);
        number
            .map(NameId)
            .filter(|known| known.index() < self.draft.names.len())
            .unwrap_or_else(|| self.draft.name(name))
    }

    fn text<A: ForIRI>(&mut self, name: &IRI<A>) -> String {
        let name = self.name(name);
        self.draft.names.text(name).into()
    }

    fn marked<A: ForIRI>(&mut self, name: &IRI<A>, kind: Kind) -> NameId {
        let name = self.name(name);
        self.draft.mark(name, kind);
        name
    }

    fn role<A: ForIRI>(&mut self, property: &ObjectPropertyExpression<A>) -> Role {
        let (named, is_inverse) = match property {
            ObjectPropertyExpression::ObjectProperty(named) => (named, false),
            ObjectPropertyExpression::InverseObjectProperty(named) => (named, true),
        };
        // In Manchester syntax, horned-owl takes every property in an expression for an object property.
        let kind = if self.numbered { Kind::default() } else { Kind::OBJECT_PROPERTY };
        Role::named(self.marked(&named.0, kind)).inverted_if(is_inverse)
    }

    fn data_role<A: ForIRI>(&mut self, property: &IRI<A>) -> Role {
        Role::named(self.marked(property, Kind::DATA_PROPERTY))
    }

    fn individual<A: ForIRI>(&mut self, individual: &Individual<A>) -> Option<NameId> {
        if let Individual::Named(named) = individual { Some(self.name(&named.0)) } else { None }
    }

    fn literal_text<A: ForIRI>(&mut self, literal: &Literal<A>) -> String {
        match literal {
            Literal::Simple { literal } => iri::literal(literal, None, None),
            Literal::Language { literal, lang } => iri::literal(literal, Some(lang), None),
            Literal::Datatype { literal, datatype_iri } => iri::literal(literal, None, Some(&self.text(datatype_iri))),
        }
    }

    fn literal<A: ForIRI>(&mut self, literal: &Literal<A>) -> NameId {
        let text = self.literal_text(literal);
        self.draft.name(&text)
    }

    fn concepts<A: ForIRI>(&mut self, expressions: &[ClassExpression<A>]) -> Option<Parts> {
        expressions.iter().map(|expression| self.concept(expression)).collect()
    }

    /// Nothing where the expression holds an anonymous individual, which no other file or report can name.
    fn concept<A: ForIRI>(&mut self, expression: &ClassExpression<A>) -> Option<Concept> {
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

    fn restriction<A: ForIRI>(&mut self, expression: &ClassExpression<A>) -> Option<Node> {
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

    fn range<A: ForIRI>(&mut self, range: &DataRange<A>) -> Concept {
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
                let name = self.marked(&datatype.0, Kind::DATATYPE);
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

fn literal_object<A: ForIRI>(literal: &Literal<A>) -> Object<'_> {
    match literal {
        Literal::Simple { literal } => Object::Literal(literal, None),
        Literal::Language { literal, lang } => Object::Literal(literal, Some(lang)),
        Literal::Datatype { literal, datatype_iri } => Object::typed(literal, datatype_iri),
    }
}
