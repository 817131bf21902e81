//! From horned-owl's model to statements.

use horned_owl::model::{
    Annotation, AnnotationSubject, AnnotationValue, ClassExpression, Component, DataRange, ForIRI, IRI, Individual,
    ObjectPropertyExpression, PropertyExpression, SubObjectPropertyExpression,
};

use super::{Form, Head, Literal, Remark, Sink, Sort, Span, Term};
use crate::terminology::{Characteristic, Kind};

use Sort::{Data, Object};

pub(crate) fn read<A: ForIRI>(component: &Component<A>, sink: &mut dyn Sink) {
    if let Component::OntologyID(id) = component {
        id.iri.iter().chain(&id.viri).for_each(|iri| sink.remark(Remark::OntologyIri(iri)));
    } else if let Some((head, sort, parts)) = statement(component) {
        sink.statement(&Form::new(head, parts).with_sort(sort).on_line(0));
    }
}

type Shape = (Head, Sort, Vec<Term>);

fn statement<A: ForIRI>(component: &Component<A>) -> Option<Shape> {
    use Component as C;
    let declaration = |kind, iri: &IRI<A>| (Head::Declaration(kind), Sort::Unknown, vec![name(iri)]);
    let characteristic = |which, of| (Head::Characteristic(which), Object, vec![property(of)]);
    let all = |properties: &[ObjectPropertyExpression<A>]| properties.iter().map(property).collect();
    Some(match component {
        C::OntologyID(_) | C::DocIRI(_) => return None,
        C::Import(import) => (Head::Import, Sort::Unknown, vec![name(&import.0)]),
        C::OntologyAnnotation(own) => (Head::Annotation, Sort::Annotation, vec![name(&own.0.ap.0), value(&own.0)]),
        C::DeclareClass(class) => declaration(Kind::CLASS, &class.0.0),
        C::DeclareObjectProperty(own) => declaration(Kind::OBJECT_PROPERTY, &own.0.0),
        C::DeclareDataProperty(own) => declaration(Kind::DATA_PROPERTY, &own.0.0),
        C::DeclareAnnotationProperty(own) => declaration(Kind::ANNOTATION_PROPERTY, &own.0.0),
        C::DeclareDatatype(datatype) => declaration(Kind::DATATYPE, &datatype.0.0),
        C::DeclareNamedIndividual(own) => declaration(Kind::INDIVIDUAL, &own.0.0),

        C::SubClassOf(axiom) => (Head::SubClassOf, Object, vec![class(&axiom.sub), class(&axiom.sup)]),
        C::EquivalentClasses(axiom) => (Head::EquivalentClasses, Object, axiom.0.iter().map(class).collect()),
        C::DisjointClasses(axiom) => (Head::DisjointClasses, Object, axiom.0.iter().map(class).collect()),
        C::DisjointUnion(axiom) => {
            (Head::DisjointUnion, Object, [name(&axiom.0.0)].into_iter().chain(axiom.1.iter().map(class)).collect())
        }
        C::HasKey(axiom) => {
            let key = |key: &PropertyExpression<A>| match key {
                PropertyExpression::ObjectPropertyExpression(own) => property(own),
                PropertyExpression::DataProperty(own) => name(&own.0),
                PropertyExpression::AnnotationProperty(own) => name(&own.0),
            };
            (Head::HasKey, Sort::Unknown, [class(&axiom.ce)].into_iter().chain(axiom.vpe.iter().map(key)).collect())
        }
        C::DatatypeDefinition(axiom) => {
            (Head::DatatypeDefinition, Data, vec![name(&axiom.kind.0), range(&axiom.range)])
        }
        // Only the identity of a rule is kept.
        C::Rule(rule) => (Head::Rule, Sort::Unknown, vec![Term::text(format!("{rule:?}"))]),

        C::SubObjectPropertyOf(axiom) => {
            let lower = match &axiom.sub {
                SubObjectPropertyExpression::ObjectPropertyChain(steps) => Term::of(Head::Chain, all(steps)),
                SubObjectPropertyExpression::ObjectPropertyExpression(lower) => property(lower),
            };
            (Head::SubPropertyOf, Object, vec![lower, property(&axiom.sup)])
        }
        C::SubDataPropertyOf(axiom) => (Head::SubPropertyOf, Data, vec![name(&axiom.sub.0), name(&axiom.sup.0)]),
        C::SubAnnotationPropertyOf(axiom) => {
            (Head::SubPropertyOf, Sort::Annotation, vec![name(&axiom.sub.0), name(&axiom.sup.0)])
        }
        C::EquivalentObjectProperties(axiom) => (Head::EquivalentProperties, Object, all(&axiom.0)),
        C::DisjointObjectProperties(axiom) => (Head::DisjointProperties, Object, all(&axiom.0)),
        C::EquivalentDataProperties(own) => {
            (Head::EquivalentProperties, Data, own.0.iter().map(|one| name(&one.0)).collect())
        }
        C::DisjointDataProperties(own) => {
            (Head::DisjointProperties, Data, own.0.iter().map(|one| name(&one.0)).collect())
        }
        C::InverseObjectProperties(axiom) => {
            (Head::InverseProperties, Object, vec![name(&axiom.0.0), name(&axiom.1.0)])
        }
        C::ObjectPropertyDomain(axiom) => (Head::Domain, Object, vec![property(&axiom.ope), class(&axiom.ce)]),
        C::ObjectPropertyRange(axiom) => (Head::Range, Object, vec![property(&axiom.ope), class(&axiom.ce)]),
        C::DataPropertyDomain(axiom) => (Head::Domain, Data, vec![name(&axiom.dp.0), class(&axiom.ce)]),
        C::DataPropertyRange(axiom) => (Head::Range, Data, vec![name(&axiom.dp.0), range(&axiom.dr)]),
        C::AnnotationPropertyDomain(axiom) => {
            (Head::Domain, Sort::Annotation, vec![name(&axiom.ap.0), name(&axiom.iri)])
        }
        C::AnnotationPropertyRange(axiom) => (Head::Range, Sort::Annotation, vec![name(&axiom.ap.0), name(&axiom.iri)]),
        C::FunctionalDataProperty(own) => {
            (Head::Characteristic(Characteristic::Functional), Data, vec![name(&own.0.0)])
        }
        C::FunctionalObjectProperty(axiom) => characteristic(Characteristic::Functional, &axiom.0),
        C::InverseFunctionalObjectProperty(axiom) => characteristic(Characteristic::InverseFunctional, &axiom.0),
        C::TransitiveObjectProperty(axiom) => characteristic(Characteristic::Transitive, &axiom.0),
        C::SymmetricObjectProperty(axiom) => characteristic(Characteristic::Symmetric, &axiom.0),
        C::AsymmetricObjectProperty(axiom) => characteristic(Characteristic::Asymmetric, &axiom.0),
        C::ReflexiveObjectProperty(axiom) => characteristic(Characteristic::Reflexive, &axiom.0),
        C::IrreflexiveObjectProperty(axiom) => characteristic(Characteristic::Irreflexive, &axiom.0),

        C::ClassAssertion(axiom) => (Head::ClassAssertion, Object, vec![class(&axiom.ce), individual(&axiom.i)]),
        C::SameIndividual(axiom) => (Head::SameIndividual, Object, axiom.0.iter().map(individual).collect()),
        C::DifferentIndividuals(axiom) => {
            (Head::DifferentIndividuals, Object, axiom.0.iter().map(individual).collect())
        }
        C::ObjectPropertyAssertion(fact) => {
            (Head::Assertion, Object, vec![property(&fact.ope), individual(&fact.from), individual(&fact.to)])
        }
        C::NegativeObjectPropertyAssertion(fact) => {
            (Head::NegativeAssertion, Object, vec![property(&fact.ope), individual(&fact.from), individual(&fact.to)])
        }
        C::DataPropertyAssertion(fact) => {
            (Head::Assertion, Data, vec![name(&fact.dp.0), individual(&fact.from), literal(&fact.to)])
        }
        C::NegativeDataPropertyAssertion(fact) => {
            (Head::NegativeAssertion, Data, vec![name(&fact.dp.0), individual(&fact.from), literal(&fact.to)])
        }
        C::AnnotationAssertion(axiom) => {
            let subject = match &axiom.subject {
                AnnotationSubject::IRI(iri) => name(iri),
                AnnotationSubject::AnonymousIndividual(own) => anonymous(&own.0),
            };
            (Head::Assertion, Sort::Annotation, vec![name(&axiom.ann.ap.0), subject, value(&axiom.ann)])
        }
    })
}

fn name<A: ForIRI>(iri: &IRI<A>) -> Term {
    Term::name(&**iri)
}

fn anonymous<A: ForIRI>(label: &A) -> Term {
    Term::anonymous(label.as_ref().trim_start_matches("_:"))
}

fn form(head: Head, sort: Sort, parts: Vec<Term>) -> Term {
    Term::Form(Form::new(head, parts).with_sort(sort))
}

fn value<A: ForIRI>(annotation: &Annotation<A>) -> Term {
    match &annotation.av {
        AnnotationValue::Literal(own) => literal(own),
        AnnotationValue::IRI(iri) => name(iri),
        AnnotationValue::AnonymousIndividual(own) => anonymous(&own.0),
    }
}

fn literal<A: ForIRI>(literal: &horned_owl::model::Literal<A>) -> Term {
    use horned_owl::model::Literal as L;
    Term::Literal(match literal {
        L::Simple { literal } => Literal::new(literal, None, None),
        L::Language { literal, lang } => Literal::new(literal, Some(lang), None),
        L::Datatype { literal, datatype_iri } => Literal::new(literal, None, Some(datatype_iri)),
    })
}

fn individual<A: ForIRI>(individual: &Individual<A>) -> Term {
    match individual {
        Individual::Named(named) => name(&named.0),
        Individual::Anonymous(own) => anonymous(&own.0),
    }
}

fn property<A: ForIRI>(property: &ObjectPropertyExpression<A>) -> Term {
    match property {
        ObjectPropertyExpression::ObjectProperty(named) => name(&named.0),
        ObjectPropertyExpression::InverseObjectProperty(named) => form(Head::Inverse, Object, vec![name(&named.0)]),
    }
}

fn class<A: ForIRI>(expression: &ClassExpression<A>) -> Term {
    use ClassExpression as E;
    let count = |count: &u32| Term::Number(*count, Span::default());
    match expression {
        E::Class(named) => name(&named.0),
        E::ObjectIntersectionOf(operands) => form(Head::And, Object, operands.iter().map(class).collect()),
        E::ObjectUnionOf(operands) => form(Head::Or, Object, operands.iter().map(class).collect()),
        E::ObjectOneOf(members) => form(Head::OneOf, Object, members.iter().map(individual).collect()),
        E::ObjectComplementOf(inner) => form(Head::Not, Object, vec![class(inner)]),
        E::ObjectSomeValuesFrom { ope, bce } => form(Head::Some, Object, vec![property(ope), class(bce)]),
        E::ObjectAllValuesFrom { ope, bce } => form(Head::Only, Object, vec![property(ope), class(bce)]),
        E::ObjectHasValue { ope, i } => form(Head::Value, Object, vec![property(ope), individual(i)]),
        E::ObjectHasSelf(ope) => form(Head::HasSelf, Object, vec![property(ope)]),
        E::ObjectMinCardinality { n, ope, bce } => form(Head::Min, Object, vec![count(n), property(ope), class(bce)]),
        E::ObjectMaxCardinality { n, ope, bce } => form(Head::Max, Object, vec![count(n), property(ope), class(bce)]),
        E::ObjectExactCardinality { n, ope, bce } => {
            form(Head::Exactly, Object, vec![count(n), property(ope), class(bce)])
        }
        E::DataSomeValuesFrom { dp, dr } => form(Head::Some, Data, vec![name(&dp.0), range(dr)]),
        E::DataAllValuesFrom { dp, dr } => form(Head::Only, Data, vec![name(&dp.0), range(dr)]),
        E::DataHasValue { dp, l } => form(Head::Value, Data, vec![name(&dp.0), literal(l)]),
        E::DataMinCardinality { n, dp, dr } => form(Head::Min, Data, vec![count(n), name(&dp.0), range(dr)]),
        E::DataMaxCardinality { n, dp, dr } => form(Head::Max, Data, vec![count(n), name(&dp.0), range(dr)]),
        E::DataExactCardinality { n, dp, dr } => form(Head::Exactly, Data, vec![count(n), name(&dp.0), range(dr)]),
    }
}

fn range<A: ForIRI>(own: &DataRange<A>) -> Term {
    match own {
        DataRange::Datatype(datatype) => name(&datatype.0),
        DataRange::DataIntersectionOf(operands) => form(Head::And, Data, operands.iter().map(range).collect()),
        DataRange::DataUnionOf(operands) => form(Head::Or, Data, operands.iter().map(range).collect()),
        DataRange::DataOneOf(members) => form(Head::OneOf, Data, members.iter().map(literal).collect()),
        DataRange::DataComplementOf(inner) => form(Head::Not, Data, vec![range(inner)]),
        DataRange::DatatypeRestriction(datatype, facets) => {
            let facets = facets.iter().flat_map(|facet| [Term::name(facet.f.as_ref()), literal(&facet.l)]);
            form(Head::Faceted, Data, [name(&datatype.0)].into_iter().chain(facets).collect())
        }
    }
}
