//! Random ontologies, in OBO and in functional syntax.

use fastrand::Rng;

use crate::concept::sorted;
use crate::edit::NamedPair;
use crate::terminology::{Terminology, iri};

/// Names below this are classes, and the others properties.
pub(super) const CLASSES: usize = 7;
pub(super) const NAMES: usize = 10;

/// A class, or `property some class`.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Part {
    property: Option<usize>,
    class: usize,
}

#[derive(Clone)]
pub(super) enum Says {
    Label,
    Synonym(usize),
    Reference(usize),
    TextDefinition(usize),
    Below(Part),
    /// Together with the first part, the subject lies below the second.
    BelowIf(Part, Part),
    Intersection(Vec<Part>),
    Union(Vec<usize>),
    Same(usize),
    Disjoint(usize),
    Domain(usize),
    Transitive,
}

#[derive(Clone)]
pub(super) struct Statement {
    subject: usize,
    says: Says,
    file: usize,
    /// The number of the source that annotates it.
    source: Option<u8>,
}

pub(super) fn random_statements(rng: &mut Rng, files: usize) -> Vec<Statement> {
    let part = |rng: &mut Rng, is_restriction: bool| Part {
        property: is_restriction.then(|| rng.usize(CLASSES..NAMES)),
        class: rng.usize(..CLASSES),
    };
    let mut all = Vec::new();
    for subject in 0..NAMES {
        let other = |rng: &mut Rng| (subject + rng.usize(1..CLASSES)) % CLASSES;
        let mut says = vec![Says::Synonym(rng.usize(..NAMES)), Says::TextDefinition(rng.usize(..2))];
        if subject < CLASSES {
            let genus = Part { property: None, class: other(rng) };
            let mut parts = vec![genus];
            for _ in 0..rng.usize(1..3) {
                let is_restriction = rng.u8(..4) > 0;
                parts
                    .extend(Some(part(rng, is_restriction)).filter(|new| !parts.contains(new) && new.class != subject));
            }
            let members = sorted([other(rng), other(rng)]);
            says.extend([Says::Reference(rng.usize(..3)), Says::Below(part(rng, true))]);
            says.extend([0, 1].map(|_| Says::Below(Part { property: None, class: other(rng) })));
            says.push(match rng.u8(..8) {
                0 if members.len() > 1 => Says::Union(members),
                1 => Says::Same(other(rng)),
                2 => Says::Disjoint(other(rng)),
                3.. if parts.len() > 1 => Says::Intersection(parts),
                _ => Says::BelowIf(part(rng, true), Part { property: None, class: other(rng) }),
            });
        } else {
            let upper = Part { property: None, class: rng.usize(CLASSES..NAMES) };
            says.extend([Says::Transitive, Says::Domain(rng.usize(..CLASSES))]);
            says.extend((upper.class != subject).then_some(Says::Below(upper)));
        }
        says.retain(|_| rng.u8(..5) < 2);
        let home = rng.usize(..files);
        all.push(Statement { subject, says: Says::Label, file: home, source: None });
        all.extend(says.into_iter().map(|says| Statement {
            subject,
            says,
            file: home,
            source: (rng.u8(..4) == 0).then(|| rng.u8(..2)),
        }));
    }
    all
}

pub(super) fn full(name: usize) -> String {
    format!("{}T_{name}", iri::OBO)
}

pub(super) fn in_obo(statement: &Statement) -> String {
    let part = |part: &Part| {
        part.property.map_or(String::new(), |property| format!("T:{property} ")) + &format!("T:{}", part.class)
    };
    let note = statement.source.map_or(String::new(), |number| format!(" {{source=\"(S:{number}\"}}"));
    let line = |tag: &str, value: String| format!("{tag}: {value}{note} ! why\n");
    match &statement.says {
        Says::Label => format!("name: name {}\n", statement.subject),
        Says::Synonym(name) => line("synonym", format!("\"name {name}\" EXACT []")),
        Says::Reference(number) => line("xref", format!("X:{number}")),
        Says::TextDefinition(number) => line("def", format!("\"Text {number}.\" []")),
        Says::Below(upper) => line(if upper.property.is_some() { "relationship" } else { "is_a" }, part(upper)),
        Says::BelowIf(context, upper) => format!(
            "is_a: {} {{gci_relation=\"T:{}\", gci_filler=\"T:{}\"}}\n",
            part(upper),
            context.property.unwrap(),
            context.class
        ),
        Says::Intersection(parts) => parts.iter().map(|own| line("intersection_of", part(own))).collect(),
        Says::Union(members) => members.iter().map(|member| line("union_of", format!("T:{member}"))).collect(),
        Says::Same(other) => line("equivalent_to", format!("T:{other}")),
        Says::Disjoint(other) => line("disjoint_from", format!("T:{other}")),
        Says::Domain(class) => line("domain", format!("T:{class}")),
        Says::Transitive => "is_transitive: true\n".into(),
    }
}

pub(super) fn in_functional(statement: &Statement, name: &dyn Fn(usize) -> String, space: &str) -> String {
    let part = |part: &Part| match part.property {
        Some(property) => format!("ObjectSomeValuesFrom({} {})", name(property), name(part.class)),
        None => name(part.class),
    };
    let subject = name(statement.subject);
    let text = |property: &str, text: String| ("AnnotationAssertion", format!("{property} {subject}{space}\"{text}\""));
    let about = |head, rest: String| (head, format!("{subject}{space}{rest}"));
    let list = |head: &str, parts: Vec<String>| about("EquivalentClasses", format!("{head}({})", parts.join(space)));
    let (head, arguments) = match &statement.says {
        Says::Label => text("rdfs:label", format!("name {}", statement.subject)),
        Says::Synonym(name) => text("oboInOwl:hasExactSynonym", format!("name {name}")),
        Says::Reference(number) => text("oboInOwl:hasDbXref", format!("X:{number}")),
        Says::TextDefinition(number) => text("obo:IAO_0000115", format!("Text {number}.")),
        Says::Below(upper) if statement.subject >= CLASSES => about("SubObjectPropertyOf", part(upper)),
        Says::Below(upper) => about("SubClassOf", part(upper)),
        Says::BelowIf(context, upper) => {
            ("SubClassOf", format!("ObjectIntersectionOf({subject} {}) {}", part(context), part(upper)))
        }
        Says::Intersection(parts) => list("ObjectIntersectionOf", parts.iter().map(part).collect()),
        Says::Union(members) => list("ObjectUnionOf", members.iter().map(|&member| name(member)).collect()),
        Says::Same(other) => about("EquivalentClasses", name(*other)),
        Says::Disjoint(other) => about("DisjointClasses", name(*other)),
        Says::Domain(class) => about("ObjectPropertyDomain", name(*class)),
        Says::Transitive => ("TransitiveObjectProperty", subject.clone()),
    };
    let note = statement.source.map_or(String::new(), |number| format!("Annotation(oboInOwl:source \"(S:{number}\") "));
    format!("{head}({note}{arguments})\n")
}

pub(super) fn opening() -> String {
    let prefixes = [("obo", iri::OBO), ("oboInOwl", iri::OBO_IN_OWL), ("rdfs", iri::RDFS)];
    prefixes.map(|(prefix, namespace)| format!("Prefix({prefix}:=<{namespace}>)\n")).concat()
        + "Ontology(<https://example.org/t>\n"
}

/// The text of one file. It notes the place of each of its statements, as messages give it.
pub(super) fn write(rng: &mut Rng, all: &[Statement], file: usize, name: &str, places: &mut [String]) -> String {
    let is_obo = name.ends_with(".obo");
    let mut text = if is_obo { "format-version: 1.2\nontology: t\n".into() } else { opening() };
    for (statement, place) in all.iter().zip(places).filter(|(statement, _)| statement.file == file) {
        let (subject, is_class) = (statement.subject, statement.subject < CLASSES);
        if matches!(statement.says, Says::Label) {
            text += &match is_obo {
                true => format!("\n[{}]\nid: T:{subject}\n", if is_class { "Term" } else { "Typedef" }),
                false => {
                    format!("\nDeclaration({}(obo:T_{subject}))\n", if is_class { "Class" } else { "ObjectProperty" })
                }
            };
        }
        *place = format!("{name}:{}: ", text.lines().count() + 1);
        let is_short = rng.bool();
        let spelt = |name| if is_short { format!("obo:T_{name}") } else { format!("<{}>", full(name)) };
        text += &if is_obo {
            in_obo(statement)
        } else {
            in_functional(statement, &spelt, [" ", " ", "\n  ", " # why\n"][rng.usize(..4)])
        };
    }
    // A file must have a term, which no merge touches.
    let last = "Declaration(Class(obo:T_99))\nAnnotationAssertion(oboInOwl:hasExactSynonym obo:T_99 \"last\")\n)\n";
    text + if is_obo { "\n[Term]\nid: T:99\nsynonym: \"last\" EXACT []\n" } else { last }
}

/// Per name, its survivor or itself. It may hold chains, and merges of both classes and properties.
pub(super) fn random_merges(rng: &mut Rng, terminology: &Terminology) -> (Vec<usize>, Vec<NamedPair>) {
    let (mut survivors, mut pairs): (Vec<usize>, _) = ((0..NAMES).collect(), Vec::new());
    while pairs.is_empty() || rng.bool() && pairs.len() < 3 {
        let range = if rng.u8(..4) == 0 { CLASSES..NAMES } else { 0..CLASSES };
        let [keep, retire] = [rng.usize(range.clone()), rng.usize(range)].map(|name| survivors[name]);
        if keep != retire {
            survivors.iter_mut().filter(|survivor| **survivor == retire).for_each(|survivor| *survivor = keep);
            let [keep, retire] = [keep, retire].map(|name| terminology.names.find(&full(name)).unwrap());
            pairs.push(NamedPair { keep, retire });
        }
    }
    (survivors, pairs)
}

/// `OWLTWIN_SEEDS` sets how many ontologies each test tries.
pub(super) fn seed_count(usual: u64) -> u64 {
    std::env::var("OWLTWIN_SEEDS").map_or(usual, |count| count.parse().unwrap())
}
