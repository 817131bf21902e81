//! Ordinary terminologies whose shapes would make a careless audit quadratic or worse.

use std::fmt::Write;

/// A name, the full size, and what writes the shape at a size.
type Shape = (&'static str, usize, fn(usize) -> String);

pub const SHAPES: [Shape; 6] = [
    ("classes of one pattern", 50_000, one_pattern),
    ("siblings with one description", 20_000, siblings),
    ("levels of taxonomy", 10_000, deep_taxonomy),
    ("levels of definitions", 10_000, deep_definitions),
    ("doublings of an unfolding", 60, doubling),
    ("conjuncts in one class", 5_000, wide),
];

fn ontology(count: usize, axioms: impl Fn(usize) -> String) -> String {
    let mut text = String::from("Prefix(:=<https://example.org/shape#>)\nOntology(\n");
    (0..count).for_each(|number| writeln!(text, "{}", axioms(number)).unwrap());
    text + ")\n"
}

fn one_pattern(count: usize) -> String {
    ontology(count, |n| {
        format!(
            "EquivalentClasses(:C{n} ObjectIntersectionOf(:G ObjectSomeValuesFrom(:r :V{n}))) SubClassOf(:V{n} :Filler)"
        )
    })
}

fn siblings(count: usize) -> String {
    ontology(count, |n| format!("SubClassOf(:C{n} :G) SubClassOf(:C{n} ObjectSomeValuesFrom(:r :V0))"))
}

fn deep_taxonomy(count: usize) -> String {
    ontology(count, |n| {
        let next = n + 1;
        format!(
            "SubClassOf(:V{next} :V{n}) SubClassOf(:V{next} ObjectSomeValuesFrom(:s :F{n})) EquivalentClasses(:C{n} ObjectIntersectionOf(:V{n} ObjectSomeValuesFrom(:r :V{next})))"
        )
    })
}

fn deep_definitions(count: usize) -> String {
    ontology(count, |n| {
        format!("EquivalentClasses(:C{} ObjectIntersectionOf(:C{n} ObjectSomeValuesFrom(:r :V{n})))", n + 1)
    })
}

/// Two chains, which are twins at every level if their first names are.
fn doubling(count: usize) -> String {
    let level = |name: &str, n: usize| {
        let below = if n == 0 { format!(":V{name}") } else { format!(":{name}{}", n - 1) };
        format!(
            "EquivalentClasses(:{name}{n} ObjectIntersectionOf(ObjectSomeValuesFrom(:r {below}) ObjectAllValuesFrom(:s {below})))"
        )
    };
    ontology(count, |n| level("A", n) + &level("B", n))
}

/// Two such classes, which differ in one name.
fn wide(count: usize) -> String {
    let conjuncts: String = (1..count).map(|n| format!(" ObjectSomeValuesFrom(:r :F{n})")).collect();
    ontology(2, |n| format!("EquivalentClasses(:C{n} ObjectIntersectionOf(ObjectSomeValuesFrom(:r :V{n}){conjuncts}))"))
}
