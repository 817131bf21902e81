//! Ordinary terminologies whose shapes would make a careless audit quadratic or worse.

use std::fmt::Write;

/// A name, the full size, and what writes the shape at a size.
type Shape = (&'static str, usize, fn(usize) -> String);

pub const SHAPES: [Shape; 10] = [
    ("classes of one pattern", 50_000, one_pattern),
    ("siblings with one description", 20_000, siblings),
    ("levels of taxonomy", 10_000, deep_taxonomy),
    ("levels of definitions", 10_000, deep_definitions),
    ("doublings of an unfolding", 60, doubling),
    ("conjuncts in one class", 5_000, wide),
    ("links of a transitive `part_of`", 10_000, part_chain),
    ("links, each with a class of its parts", 10_000, parts_of_each),
    ("mutually disjoint siblings", 5_000, disjoint_siblings),
    ("classes that collapse into one", 20_000, collapse),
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

fn part_chain(count: usize) -> String {
    let whole =
        format!("TransitiveObjectProperty(:part_of) EquivalentClasses(:Part ObjectSomeValuesFrom(:part_of :V{count}))");
    ontology(count, |n| {
        let start = if n == 0 { whole.as_str() } else { "" };
        format!("{start} SubClassOf(:V{n} ObjectSomeValuesFrom(:part_of :V{}))", n + 1)
    })
}

/// Each `Cn` lies below all the later ones, and no axiom says so. That result is quadratic.
fn parts_of_each(count: usize) -> String {
    ontology(count, |n| {
        let start = if n == 0 { "TransitiveObjectProperty(:part_of)" } else { "" };
        let next = n + 1;
        format!(
            "{start} SubClassOf(:V{n} ObjectSomeValuesFrom(:part_of :V{next})) EquivalentClasses(:C{n} ObjectSomeValuesFrom(:part_of :V{n}))"
        )
    })
}

fn disjoint_siblings(count: usize) -> String {
    let all: String = (0..count).map(|n| format!(" :V{n}")).collect();
    ontology(count, |n| {
        let start = if n == 0 { format!("DisjointClasses({all})") } else { String::new() };
        format!(
            "{start} SubClassOf(:V{n} :Filler) EquivalentClasses(:C{n} ObjectIntersectionOf(:G ObjectSomeValuesFrom(:r :V{n})))"
        )
    })
}

/// Half of them lie on a cycle of `SubClassOf`, and the others are defined by those.
fn collapse(count: usize) -> String {
    ontology(count / 2, |n| {
        let next = (n + 1) % (count / 2);
        format!(
            "SubClassOf(:V{n} :V{next}) SubClassOf(:V{n} ObjectSomeValuesFrom(:r :V{next})) EquivalentClasses(:C{n} ObjectIntersectionOf(:V{n} ObjectSomeValuesFrom(:r :V{n})))"
        )
    })
}
