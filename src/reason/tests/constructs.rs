//! Single cases that random ontologies seldom or never have.

use super::load;
use crate::reason::{Background, Effort};

/// Whether the class `A` is unsatisfiable, and what reasoning left out.
fn judge(axioms: &str) -> (bool, Vec<&'static str>) {
    let prefixes =
        crate::terminology::iri::STANDARD_PREFIXES[..4].iter().map(|(name, iri)| format!("Prefix({name}:=<{iri}>)"));
    let terminology = load(&format!(
        "Prefix(:=<urn:test#>) {} Ontology(Declaration(Class(:A)) {axioms})",
        prefixes.collect::<String>()
    ));
    let background = Background::within(&terminology, Effort::default(), &());
    let is_empty = background.is_inconsistent() || background.is_empty(terminology.names.find("urn:test#A").unwrap());
    (is_empty, background.not_reasoned().keys().copied().collect())
}

#[test]
fn a_data_range_has_as_many_values_as_the_standard_gives_it() {
    let between = |datatype: &str, bounds: &str, low: &str, high: &str| {
        format!("DatatypeRestriction({datatype} xsd:min{bounds} {low} xsd:max{bounds} {high})")
    };
    let typed = |text: &str, datatype: &str| format!("\"{text}\"^^xsd:{datatype}");
    let one_of = |datatype: &str, texts: &[&str]| {
        format!("DataOneOf({})", texts.iter().map(|text| typed(text, datatype)).collect::<Vec<_>>().join(" "))
    };
    let noon = typed("2024-02-29T12:00:00", "dateTime");
    let cases = [
        ("xsd:boolean".into(), 2),
        ("DataIntersectionOf(xsd:byte xsd:unsignedInt)".into(), 128),
        ("DataIntersectionOf(xsd:float xsd:double)".into(), 0),
        ("DataIntersectionOf(xsd:string xsd:anyURI)".into(), 0),
        (between("xsd:integer", "Inclusive", &typed("-1.5", "decimal"), &typed("1.5", "decimal")), 3),
        (between("xsd:integer", "Exclusive", &typed("-2", "int"), &typed("2", "long")), 3),
        (between("owl:real", "Inclusive", &typed("0.10", "decimal"), &typed(".1", "decimal")), 1),
        (between("owl:real", "Inclusive", &typed("2", "integer"), &typed("2.0", "decimal")), 1),
        (between("xsd:float", "Inclusive", &typed("0", "float"), &typed("0", "float")), 2),
        (between("xsd:float", "Exclusive", &typed("1", "float"), &typed("1.0000002", "float")), 1),
        (between("xsd:double", "Inclusive", &typed("INF", "double"), &typed("INF", "double")), 1),
        (between("xsd:dateTime", "Inclusive", &noon, &noon), 1),
        ("DatatypeRestriction(xsd:string xsd:maxLength \"0\"^^xsd:integer)".into(), 1),
        (one_of("double", &["NaN", "1e0", "1.0", "-0", "0"]), 4),
        (one_of("dateTime", &["2023-12-31T23:00:00Z", "2023-12-31T23:00:00.0+00:00", "2024-01-01T00:00:00+01:00"]), 2),
        ("DataOneOf(\"a\" \"a\"^^xsd:string \"a\"@en \"a\"@EN \"\")".into(), 3),
        ("DataIntersectionOf(DataOneOf(\"a\\\"\" \"abc\") DatatypeRestriction(xsd:string xsd:length \"2\"^^xsd:int))".into(), 1),
    ];
    for (range, count) in cases {
        for asked in [count, count + 1] {
            let axioms =
                format!("SubClassOf(:A DataMinCardinality({asked} :d)) SubClassOf(:A DataAllValuesFrom(:d {range}))");
            assert_eq!(judge(&axioms), (asked > count, vec![]), "{asked} of {range}");
        }
    }
}

#[test]
fn what_is_not_covered_is_named_and_the_rest_still_follows() {
    let cases = [
        ("SubClassOf(:A DataSomeValuesFrom(:d xsd:date))", "datatypes"),
        ("SubClassOf(:A DataHasValue(:d \"many\"^^xsd:integer))", "datatypes"),
        ("SubClassOf(:A DataSomeValuesFrom(:d DatatypeRestriction(xsd:string xsd:pattern \"a+\")))", "datatypes"),
        ("TransitiveObjectProperty(:r) SubClassOf(:A ObjectMaxCardinality(1 :r))", "transitive"),
        ("SubClassOf(:A ObjectAllValuesFrom(owl:topObjectProperty :B))", "uses of the top"),
        (
            "SubClassOf(:A ObjectSomeValuesFrom(:r :A)) SubClassOf(:A ObjectAllValuesFrom(:r :A)) SubObjectPropertyOf(ObjectPropertyChain(:r :r :r) :r)",
            "properties whose chains",
        ),
    ];
    for (axioms, start) in cases {
        let (is_empty, left) = judge(axioms);
        assert!(!is_empty && left.len() == 1 && left[0].starts_with(start), "{axioms}: {left:?}");
        assert!(
            judge(&format!(
                "{axioms} SubClassOf(:A ObjectMinCardinality(3 :s)) SubClassOf(:A ObjectMaxCardinality(2 :s))"
            ))
            .0
        );
    }
}

#[test]
fn an_individual_bounds_how_many_can_link_to_it() {
    // Each A has a next one, which has no other before it. So there is no end to them, and each links to the hub.
    let endless = "SubClassOf(:A ObjectIntersectionOf(:B ObjectAllValuesFrom(ObjectInverseOf(:next) owl:Nothing)))
        SubClassOf(:B ObjectIntersectionOf(ObjectSomeValuesFrom(:next :B) ObjectHasValue(:r :hub)))
        SubClassOf(owl:Thing ObjectMaxCardinality(1 ObjectInverseOf(:next)))";
    assert_eq!(judge(endless), (false, vec![]));
    let bounded = format!("{endless} ClassAssertion(ObjectMaxCardinality(4 ObjectInverseOf(:r)) :hub)");
    assert_eq!(judge(&bounded), (true, vec![]));
}

#[test]
fn the_end_of_a_link_knows_that_it_is_one() {
    let axioms = "SubClassOf(:A ObjectSomeValuesFrom(:r :B)) DisjointClasses(:B ObjectSomeValuesFrom(ObjectInverseOf(:r) owl:Thing))";
    assert_eq!(judge(axioms), (true, vec![]));
}

#[test]
fn a_class_is_empty_below_one_whose_proof_went_through_it() {
    let axioms = "SubClassOf(:A :B) SubClassOf(:B ObjectSomeValuesFrom(:s :A))
        SubClassOf(ObjectSomeValuesFrom(:s :B) owl:Nothing) EquivalentClasses(:C ObjectSomeValuesFrom(:r :C))";
    assert_eq!(judge(axioms), (true, vec![]));
}

#[test]
fn large_numbers_and_large_groups_are_settled() {
    let numbers =
        "SubClassOf(:A ObjectMinCardinality(4000000000 :r)) SubClassOf(:A ObjectMaxCardinality(3000000000 :r))";
    assert_eq!(judge(numbers), (true, vec![]));
    let group: String = (0..20).map(|number| format!(":D{number} ")).collect();
    for (other, is_empty) in [(3, false), (4, true), (19, true)] {
        let only =
            format!("SubClassOf(:A ObjectSomeValuesFrom(:r :D3)) SubClassOf(:A ObjectAllValuesFrom(:r :D{other}))");
        assert_eq!(judge(&format!("DisjointClasses({group}) {only}")), (is_empty, vec![]));
    }
}
