//! An accepted expansion as triples, by the mapping of OWL 2 to RDF.

use super::functional::{Form, Term};
use crate::terminology::iri;

/// The triples of an equivalence axiom. Nothing for a constructor that has no mapping here.
pub(super) fn equivalence(axiom: &Form) -> Option<String> {
    let property = if axiom.head == "EquivalentClasses" { "owl:equivalentClass" } else { "owl:equivalentProperty" };
    match axiom.arguments() {
        [name @ Term::Name(_), value] | [value, name] => Some(format!("{} {property} {} .", node(name)?, node(value)?)),
        _ => Some(String::new()),
    }
}

fn node(term: &Term) -> Option<String> {
    match term {
        Term::Name(name) => Some(iri::bracketed(&name.iri)),
        Term::Literal(literal) => Some(literal.canonical().replace('\n', "\\n")),
        Term::Word(count) => Some(format!("\"{}\"^^xsd:nonNegativeInteger", count.parse::<u32>().ok()?)),
        Term::Form(form) => Some(format!("[ {} ]", description(form)?)),
    }
}

fn description(form: &Form) -> Option<String> {
    let parts = form.parts.iter().map(node).collect::<Option<Vec<_>>>()?;
    let (is_data, constructor) = match form.head.strip_prefix("Object") {
        Some(constructor) => (false, constructor),
        None => (true, form.head.strip_prefix("Data")?),
    };
    let kind = if is_data { "a rdfs:Datatype" } else { "a owl:Class" };
    let on = |property: &str| format!("a owl:Restriction ; owl:onProperty {property}");
    Some(match (constructor, &parts[..]) {
        ("IntersectionOf", _) => format!("{kind} ; owl:intersectionOf ( {} )", parts.join(" ")),
        ("UnionOf", _) => format!("{kind} ; owl:unionOf ( {} )", parts.join(" ")),
        ("OneOf", _) => format!("{kind} ; owl:oneOf ( {} )", parts.join(" ")),
        ("ComplementOf", [operand]) if is_data => format!("{kind} ; owl:datatypeComplementOf {operand}"),
        ("ComplementOf", [operand]) => format!("{kind} ; owl:complementOf {operand}"),
        ("InverseOf", [property]) => format!("owl:inverseOf {property}"),
        ("SomeValuesFrom", [property, filler]) => format!("{} ; owl:someValuesFrom {filler}", on(property)),
        ("AllValuesFrom", [property, filler]) => format!("{} ; owl:allValuesFrom {filler}", on(property)),
        ("HasValue", [property, value]) => format!("{} ; owl:hasValue {value}", on(property)),
        ("HasSelf", [property]) => format!("{} ; owl:hasSelf true", on(property)),
        ("typeRestriction", [datatype, facets @ ..]) => {
            let facets: Vec<String> = facets.chunks(2).map(|facet| format!("[ {} ]", facet.join(" "))).collect();
            format!("{kind} ; owl:onDatatype {datatype} ; owl:withRestrictions ( {} )", facets.join(" "))
        }
        (_, [count, property, filler @ ..]) => {
            let (plain, qualified) = match constructor {
                "MinCardinality" => ("minCardinality", "minQualifiedCardinality"),
                "MaxCardinality" => ("maxCardinality", "maxQualifiedCardinality"),
                "ExactCardinality" => ("cardinality", "qualifiedCardinality"),
                _ => return None,
            };
            let range = if is_data { "onDataRange" } else { "onClass" };
            match filler.first() {
                Some(filler) => format!("{} ; owl:{qualified} {count} ; owl:{range} {filler}", on(property)),
                None => format!("{} ; owl:{plain} {count}", on(property)),
            }
        }
        _ => return None,
    })
}
