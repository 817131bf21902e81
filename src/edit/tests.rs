//! Random merges in random ontologies, held against the old ontology written anew with the merged names made one.
//!
//! The two are compared by their models, so the test shares nothing with the editors but the loader.

use std::path::PathBuf;

use fastrand::Rng;

use super::{NamedPair, Plan, edit_files, merge_text};
use crate::concept::{Concept, NameId, Node, Set, sorted};
use crate::load;
use crate::reason::Axiom;
use crate::review::decisions::Decisions;
use crate::terminology::{Kind, Labels, Terminology, TextKind, iri};

/// Names below this are classes, and the others properties.
const CLASSES: usize = 7;
const NAMES: usize = 10;

/// A class, or `property some class`.
#[derive(Clone, Copy, PartialEq)]
struct Part {
    property: Option<usize>,
    class: usize,
}

#[derive(Clone)]
enum Says {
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
struct Statement {
    subject: usize,
    says: Says,
    file: usize,
    is_annotated: bool,
}

fn random_statements(rng: &mut Rng, files: usize) -> Vec<Statement> {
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
        all.push(Statement { subject, says: Says::Label, file: home, is_annotated: false });
        all.extend(says.into_iter().map(|says| Statement {
            subject,
            says,
            file: home,
            is_annotated: rng.u8(..5) == 0,
        }));
    }
    all
}

fn full(name: usize) -> String {
    format!("{}T_{name}", iri::OBO)
}

fn in_obo(statement: &Statement) -> String {
    let part = |part: &Part| {
        part.property.map_or(String::new(), |property| format!("T:{property} ")) + &format!("T:{}", part.class)
    };
    let note = if statement.is_annotated { " {source=\"S:1\"}" } else { "" };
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

fn in_functional(statement: &Statement, name: &dyn Fn(usize) -> String, space: &str) -> String {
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
    let note = if statement.is_annotated { "Annotation(rdfs:comment \"(sic\") " } else { "" };
    format!("{head}({note}{arguments})\n")
}

fn opening() -> String {
    format!("Prefix(obo:=<{}>)\nPrefix(oboInOwl:=<{}>)\nOntology(\n", iri::OBO, iri::OBO_IN_OWL)
}

/// The text of one file. It notes the place of each of its statements, as messages give it.
fn write(rng: &mut Rng, all: &[Statement], file: usize, name: &str, places: &mut [String]) -> String {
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
    text + if is_obo { "\n[Term]\nid: T:99\n" } else { ")\n" }
}

/// Sets over 64 elements, by the number in a name's IRI.
struct Interpretation {
    classes: Vec<u64>,
    successors: Vec<Vec<u64>>,
}

impl Interpretation {
    fn random(rng: &mut Rng) -> Self {
        let mut set = |thinning: usize| (0..thinning).fold(rng.u64(..), |set, _| set & rng.u64(..));
        let classes = (0..NAMES).map(|_| set(0)).collect();
        Self { classes, successors: (0..NAMES).map(|_| (0..64).map(|_| set(4)).collect()).collect() }
    }

    fn extension(&self, terminology: &Terminology, concept: Concept) -> u64 {
        let number = |name: NameId| terminology.iri(name).rsplit('_').next().unwrap().parse::<usize>().unwrap();
        let operands = terminology.store.operands(concept).iter().map(|&part| self.extension(terminology, part));
        match terminology.store.node(concept) {
            _ if concept == Concept::TOP => !0,
            Node::Name(name) => self.classes[number(name)],
            Node::And => operands.fold(!0, |all, one| all & one),
            Node::Or => operands.fold(0, |all, one| all | one),
            Node::Some(role, filler) => {
                let (filler, successors) = (self.extension(terminology, filler), &self.successors[number(role.name())]);
                (0..64).filter(|&element| successors[element] & filler != 0).map(|element| 1 << element).sum()
            }
            other => panic!("{other:?} is not generated"),
        }
    }

    /// The elements at which some class axiom fails.
    fn violations(&self, terminology: &Terminology) -> u64 {
        let of = |concept| self.extension(terminology, concept);
        let violations = |axiom| match axiom {
            Axiom::Subclass(lower, upper) => of(lower) & !of(upper),
            Axiom::Equivalent(name, value) => of(Concept::name(name)) ^ of(value),
            Axiom::Disjoint(operands) => operands.iter().fold(!0, |all, &one| all & of(one)),
            _ => 0,
        };
        Axiom::all(terminology).into_iter().map(violations).fold(0, |all, one| all | one)
    }
}

fn property_axioms(terminology: &Terminology) -> Vec<String> {
    let id = |name: NameId| terminology.iri(name);
    let text = |axiom| match axiom {
        Axiom::Subproperty(lower, upper) if lower != upper => {
            Some(format!("{} < {}", id(lower.name()), id(upper.name())))
        }
        Axiom::Transitive(name) => Some(format!("transitive {}", id(name))),
        Axiom::Domain(role, class) => Some(format!("domain {} {}", id(role.name()), id(class.as_name()?))),
        _ => None,
    };
    sorted(Axiom::all(terminology).into_iter().filter_map(text))
}

fn texts(terminology: &Terminology, name: usize, kinds: &[TextKind]) -> Set<String> {
    let all = terminology.texts.all(terminology.names.find(&full(name)).unwrap());
    all.filter(|text| kinds.contains(&text.0)).map(|text| text.1.to_owned()).collect()
}

/// Per name, its survivor or itself. It may hold chains, and merges of both classes and properties.
fn random_merges(rng: &mut Rng, terminology: &Terminology) -> (Vec<usize>, Vec<NamedPair>) {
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

/// Says whether anything was reported as dropped.
fn check_random_merge(seed: u64, endings: &[&str]) -> bool {
    let (rng, folder) = (&mut Rng::with_seed(seed), tempfile::tempdir().unwrap());
    let statements = random_statements(rng, endings.len());
    let (mut places, mut inputs) = (vec![String::new(); statements.len()], Vec::<PathBuf>::new());
    let mut story = format!("seed {seed}\n");
    for (file, ending) in endings.iter().enumerate() {
        inputs.push(folder.path().join(format!("{file}.{ending}")));
        let text = write(rng, &statements, file, &inputs[file].display().to_string(), &mut places);
        std::fs::write(&inputs[file], if rng.bool() { text.replace('\n', "\r\n") } else { text.clone() }).unwrap();
        story += &text;
    }
    let read = || load::read(&inputs, &load::Options::default()).unwrap().into_terminology();
    let old = read();
    let (survivors, pairs) = random_merges(rng, &old);
    let edits = edit_files(&Plan::new(&old, &Decisions::default(), &pairs).unwrap()).unwrap();
    for file in &edits.files {
        std::fs::write(&file.path, &file.new).unwrap();
        story += &format!("---- {survivors:?}\n{}", file.text);
    }
    story += &edits.losses.join("\n");
    let merged = read();
    assert!(merged.gaps.unread.is_empty(), "{story}");

    let is_reported = |place: &String| edits.losses.iter().any(|loss| loss.starts_with(place));
    let standing =
        statements.iter().zip(&places).filter(|(_, place)| !is_reported(place)).map(|(statement, _)| statement);
    let as_one = |name: usize| format!("obo:T_{}", survivors[name]);
    let axioms: String = standing.map(|statement| in_functional(statement, &as_one, " ")).collect();
    let expected = load::read_text("expected", format!("{}{axioms})", opening())).unwrap().into_terminology();
    for interpretation in (0..60).map(|_| Interpretation::random(rng)) {
        assert_eq!(interpretation.violations(&merged), interpretation.violations(&expected), "{story}");
    }
    assert_eq!(property_axioms(&merged), property_axioms(&expected), "{story}");

    let logic: Vec<String> =
        Axiom::all(&merged).iter().map(|axiom| axiom.text(&merged.store, &Labels::plain(&merged))).collect();
    assert!(logic.iter().all(|axiom| !axiom.contains("obsolete")), "{story}");
    for (name, &survivor) in survivors.iter().enumerate() {
        assert_eq!(merged.is(merged.names.find(&full(name)).unwrap(), Kind::DEPRECATED), name != survivor, "{story}");
        let label = format!("{}name {name}", if name == survivor { "" } else { "obsolete " });
        assert_eq!(texts(&merged, name, &[TextKind::Label]), Set::from_iter([label]), "{story}");
        assert!(texts(&merged, name, &[TextKind::Definition]).len() <= 1, "{story}");
        for kinds in
            [&[TextKind::Label, TextKind::ExactSynonym][..], &[TextKind::CrossReference], &[TextKind::Definition]]
        {
            assert_eq!(texts(&merged, survivor, kinds), texts(&expected, survivor, kinds), "{story}");
        }
    }
    !edits.losses.is_empty()
}

/// `OWLTWIN_SEEDS` sets how many ontologies each test tries.
fn check_random_merges(endings: &[&str]) {
    let seeds = std::env::var("OWLTWIN_SEEDS").map_or(150, |count| count.parse().unwrap());
    let lossy = (0..seeds).filter(|&seed| check_random_merge(seed, endings)).count() as u64;
    assert!(lossy > 0 && lossy < seeds / 2, "{lossy} of {seeds} merges left something out");
}

#[test]
fn a_merged_obo_file_means_the_old_one_with_the_names_made_one() {
    check_random_merges(&["obo"]);
}

#[test]
fn a_merged_functional_file_means_the_old_one_with_the_names_made_one() {
    check_random_merges(&["ofn"]);
}

#[test]
fn merged_modules_mean_the_old_ones_with_the_names_made_one() {
    check_random_merges(&["obo", "obo"]);
    check_random_merges(&["ofn", "ofn", "obo"]);
}

#[test]
fn damaged_text_is_merged_or_refused_without_a_panic() {
    let mut merged = 0;
    for seed in 0..1500 {
        let rng = &mut Rng::with_seed(seed);
        let statements = random_statements(rng, 1);
        let name = if rng.bool() { "t.obo" } else { "t.ofn" };
        let mut text = write(rng, &statements, 0, name, &mut vec![String::new(); statements.len()]);
        for _ in 0..rng.usize(1..4) {
            let at = text.floor_char_boundary(rng.usize(..text.len()));
            let end = text.floor_char_boundary(at + rng.usize(..3));
            text.replace_range(
                at..end,
                rng.choice(["", "\n", "\\\n", "\\", "\"", "{", "}", "!", "#", "(", ")", "é", " ", "^", ":"]).unwrap(),
            );
        }
        merged += usize::from(merge_text(&text, &[(rng.usize(..99), rng.usize(..99))]).is_ok_and(|new| new != text));
    }
    assert!(merged > 300, "only {merged} were merged");
}
