//! Statements as triples, by the mapping from OWL 2 to RDF.

use crate::syntax::{Form, Head, Literal, Sort, Term};
use crate::terminology::{Kind, iri};

/// The object of a triple, with all the triples that only it leads to.
#[derive(Clone, Debug)]
pub(crate) enum Object {
    Leaf(Term),
    /// A blank node.
    Node(Properties),
    List(Vec<Self>),
}

pub(crate) type Properties = Vec<(String, Object)>;

#[derive(Clone, Debug)]
pub(crate) enum Triples {
    /// A subject, a property and an object.
    One(Object, String, Object),
    /// An axiom that has a blank node of its own.
    Node(Properties),
}

pub(crate) const TYPE: &str = "http://www.w3.org/1999/02/22-rdf-syntax-ns#type";

fn owl(local: &str) -> String {
    [iri::OWL, local].concat()
}

fn rdfs(local: &str) -> String {
    [iri::RDFS, local].concat()
}

fn typed(class: String) -> (String, Object) {
    (TYPE.into(), Object::Leaf(Term::name(class)))
}

/// The type that declares an entity of this kind.
pub(super) fn class_of(kind: Kind) -> String {
    match kind {
        _ if kind.is(Kind::DEPRECATED) => {
            owl(if kind.is(Kind::CLASS) { "DeprecatedClass" } else { "DeprecatedProperty" })
        }
        _ if kind.is(Kind::CLASS) => owl("Class"),
        _ if kind.is(Kind::OBJECT_PROPERTY) => owl("ObjectProperty"),
        _ if kind.is(Kind::DATA_PROPERTY) => owl("DatatypeProperty"),
        _ if kind.is(Kind::ANNOTATION_PROPERTY) => owl("AnnotationProperty"),
        _ if kind.is(Kind::DATATYPE) => rdfs("Datatype"),
        _ if kind.is(Kind::RDF_PROPERTY) => [iri::RDF, "Property"].concat(),
        _ => owl("NamedIndividual"),
    }
}

fn is_data_range(term: &Term) -> bool {
    match term {
        Term::Iri(name) => iri::is_datatype(&name.text) || name.text == rdfs("Literal"),
        Term::Form(form) if form.head <= Head::OneOf => form.sort == Sort::Data || form.parts.iter().any(is_data_range),
        Term::Form(form) => form.head == Head::Faceted,
        other => other.literal().is_some(),
    }
}

fn list(terms: &[Term]) -> Option<Object> {
    terms.iter().map(object).collect::<Option<_>>().map(Object::List)
}

fn object(term: &Term) -> Option<Object> {
    let Term::Form(form) = term else { return Some(Object::Leaf(term.clone())) };
    let class = || typed(if is_data_range(term) { rdfs("Datatype") } else { owl("Class") });
    let restriction = |property: &Term, rest: Properties| {
        Some([vec![typed(owl("Restriction")), (owl("onProperty"), object(property)?)], rest].concat())
    };
    Some(Object::Node(match (form.head, &form.parts[..]) {
        (Head::And, all) => vec![class(), (owl("intersectionOf"), list(all)?)],
        (Head::Or, all) => vec![class(), (owl("unionOf"), list(all)?)],
        (Head::OneOf, all) => vec![class(), (owl("oneOf"), list(all)?)],
        (Head::Not, [inner]) => vec![
            class(),
            (owl(if is_data_range(term) { "datatypeComplementOf" } else { "complementOf" }), object(inner)?),
        ],
        (Head::Inverse, [property]) => vec![(owl("inverseOf"), object(property)?)],
        (Head::Some, [property, filler]) => restriction(property, vec![(owl("someValuesFrom"), object(filler)?)])?,
        (Head::Only, [property, filler]) => restriction(property, vec![(owl("allValuesFrom"), object(filler)?)])?,
        (Head::Value, [property, value]) => restriction(property, vec![(owl("hasValue"), object(value)?)])?,
        (Head::HasSelf, [property]) => restriction(
            property,
            vec![(owl("hasSelf"), Object::Leaf(Term::Literal(Literal::typed("true", "boolean"))))],
        )?,
        (Head::Faceted, [datatype, facets @ ..]) => {
            let facet = |[facet, bound]: &[Term; 2]| Some(Object::Node(vec![(facet.iri()?.into(), object(bound)?)]));
            let facets = facets.as_chunks::<2>().0.iter().map(facet).collect::<Option<_>>()?;
            vec![class(), (owl("onDatatype"), object(datatype)?), (owl("withRestrictions"), Object::List(facets))]
        }
        (head, [Term::Number(count, _), property, filler @ ..]) => {
            let filler = filler.first().filter(|filler| !filler.is_thing());
            let local = match (head, filler.is_some()) {
                (Head::Min, false) => "minCardinality",
                (Head::Min, true) => "minQualifiedCardinality",
                (Head::Max, false) => "maxCardinality",
                (Head::Max, true) => "maxQualifiedCardinality",
                (_, false) => "cardinality",
                (_, true) => "qualifiedCardinality",
            };
            let mut rest = vec![(
                owl(local),
                Object::Leaf(Term::Literal(Literal::typed(&count.to_string(), "nonNegativeInteger"))),
            )];
            if let Some(filler) = filler {
                rest.push((
                    owl(if form.sort == Sort::Data || is_data_range(filler) { "onDataRange" } else { "onClass" }),
                    object(filler)?,
                ));
            }
            restriction(property, rest)?
        }
        _ => return None,
    }))
}

fn annotations(form: &Form) -> Option<Properties> {
    form.annotations.iter().map(|own| Some((own.parts.first()?.iri()?.into(), object(own.parts.get(1)?)?))).collect()
}

/// `None` for a rule, and for what RDF says with several statements.
pub(crate) fn triples(form: &Form) -> Option<Triples> {
    let members = |class: &str| {
        Some(Triples::Node(
            [vec![typed(owl(class)), (owl("members"), list(&form.parts)?)], annotations(form)?].concat(),
        ))
    };
    let (subject, property, value) = match (form.head, &form.parts[..]) {
        (Head::Assertion, [property, subject, value]) => (subject, property.iri()?.into(), object(value)?),
        (Head::Declaration(kind), [entity]) => (entity, TYPE.into(), typed(class_of(kind)).1),
        (Head::ClassAssertion, [class, member]) => (member, TYPE.into(), object(class)?),
        (Head::Characteristic(which), [property]) => {
            (property, TYPE.into(), typed(owl(&format!("{}Property", which.word()))).1)
        }
        (Head::SubPropertyOf, [Term::Form(chain), upper]) if chain.head == Head::Chain => {
            (upper, owl("propertyChainAxiom"), list(&chain.parts)?)
        }
        (Head::DisjointUnion, [class, all @ ..]) => (class, owl("disjointUnionOf"), list(all)?),
        (Head::HasKey, [class, all @ ..]) => (class, owl("hasKey"), list(all)?),
        (Head::NegativeAssertion, [property, subject, value]) => {
            let target = if value.literal().is_some() { "targetValue" } else { "targetIndividual" };
            let parts = [("sourceIndividual", subject), ("assertionProperty", property), (target, value)];
            let parts: Properties =
                parts.into_iter().map(|(local, part)| Some((owl(local), object(part)?))).collect::<Option<_>>()?;
            return Some(Triples::Node(
                [vec![typed(owl("NegativePropertyAssertion"))], parts, annotations(form)?].concat(),
            ));
        }
        (head, [subject, value]) => (subject, property_of_pair(head)?, object(value)?),
        (Head::DisjointClasses, _) => return members("AllDisjointClasses"),
        (Head::DisjointProperties, _) => return members("AllDisjointProperties"),
        (Head::DifferentIndividuals, _) => return members("AllDifferent"),
        _ => return None,
    };
    Some(Triples::One(object(subject)?, property, value))
}

fn property_of_pair(head: Head) -> Option<String> {
    Some(match head {
        Head::SubClassOf => rdfs("subClassOf"),
        Head::SubPropertyOf => rdfs("subPropertyOf"),
        Head::Domain => rdfs("domain"),
        Head::Range => rdfs("range"),
        Head::EquivalentClasses | Head::DatatypeDefinition => owl("equivalentClass"),
        Head::DisjointClasses => owl("disjointWith"),
        Head::EquivalentProperties => owl("equivalentProperty"),
        Head::DisjointProperties => owl("propertyDisjointWith"),
        Head::InverseProperties => owl("inverseOf"),
        Head::SameIndividual => owl("sameAs"),
        Head::DifferentIndividuals => owl("differentFrom"),
        _ => return None,
    })
}

/// The `owl:Axiom` that has the annotations of a statement, if it has any and no node of its own.
pub(crate) fn reifier(form: &Form) -> Option<Properties> {
    let Triples::One(subject, property, value) = triples(form).filter(|_| !form.annotations.is_empty())? else {
        return None;
    };
    let parts = [
        ("annotatedSource", subject),
        ("annotatedProperty", Object::Leaf(Term::name(property))),
        ("annotatedTarget", value),
    ];
    Some([vec![typed(owl("Axiom"))], parts.map(|(local, part)| (owl(local), part)).into(), annotations(form)?].concat())
}
