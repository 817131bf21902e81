use std::collections::BTreeSet;

use fastrand::Rng;
use regex::Regex;

use crate::audit::*;
use crate::concept::with_stack;

/// Which constructors a random terminology uses, as a range of [`expression`]'s choices.
const MIXTURES: [std::ops::Range<u8>; 4] = [0..2, 2..4, 0..4, 0..10];

fn expression(random: &mut Rng, depth: usize, defined: usize, mixture: usize) -> String {
    let mut atom = |_| {
        let role = random.choice([":r", ":r", ":s", ":t", ":Vp"]).unwrap();
        let choice = if depth > 0 && random.u8(..5) < 3 { random.u8(MIXTURES[mixture].clone()) } else { u8::MAX };
        let mut filler = || expression(random, depth - 1, defined, mixture);
        match choice {
            0 | 1 => format!("ObjectSomeValuesFrom({role} {})", filler()),
            2 | 3 => format!("ObjectAllValuesFrom({role} {})", filler()),
            4 => format!("ObjectMinCardinality(2 :s {})", filler()),
            5 => format!("ObjectMaxCardinality(1 :s {})", filler()),
            6 => format!("ObjectUnionOf({} :A)", filler()),
            7 => format!("ObjectHasValue({role} :i)"),
            8 => format!("ObjectComplementOf({})", filler()),
            9 => format!("ObjectAllValuesFrom({role} owl:Nothing)"),
            _ if defined > 0 && random.u8(..8) == 0 => format!(":D{}", random.usize(..defined)),
            _ => random.choice([":A", ":A", ":B", ":B", ":C", ":E", ":V1", ":V2"]).unwrap().into(),
        }
    };
    let atoms: BTreeSet<String> = (0..1 + (depth + defined) % 2 + usize::from(depth == 2)).map(&mut atom).collect();
    let joined = atoms.iter().cloned().collect::<Vec<_>>().join(" ");
    if atoms.len() == 1 { joined } else { format!("ObjectIntersectionOf({joined})") }
}

fn random_terminology(seed: u64) -> String {
    let (random, mixture) = (&mut Rng::with_seed(seed), seed as usize % MIXTURES.len());
    let background = [
        "SubClassOf(:B :A)",
        "SubClassOf(:C :B)",
        "SubClassOf(:V1 :A)",
        "SubClassOf(ObjectIntersectionOf(:B :E) :C)",
        "SubObjectPropertyOf(:s :r)",
        "TransitiveObjectProperty(:t)",
        "SubObjectPropertyOf(:Vp :r)",
        "SubClassOf(:B ObjectSomeValuesFrom(:r :E))",
        "SubClassOf(:E ObjectAllValuesFrom(:t :A))",
        "EquivalentClasses(:V2 ObjectIntersectionOf(:A ObjectSomeValuesFrom(:r :V1)))",
    ];
    let mut axioms: Vec<String> =
        background.iter().filter(|_| random.u8(..3) == 0).map(|&axiom| axiom.into()).collect();
    for class in 0..40 {
        let (link, depth) = (if random.u8(..5) == 0 { "SubClassOf" } else { "EquivalentClasses" }, random.usize(1..3));
        axioms.push(format!(
            "{link}(:D{class} {})",
            expression(random, depth, class + usize::from(seed.is_multiple_of(5)), mixture)
        ));
    }
    format!("Prefix(:=<urn:test#>) Ontology(Declaration(Class(:V1))\n{}\n)", axioms.join("\n"))
}

fn run(text: &str, variables: &str, all_pairs: bool) -> Report {
    let terminology = crate::load::read_text("test", text.into()).unwrap().into_terminology();
    let patterns = Some(variables).filter(|pattern| !pattern.is_empty()).map(|pattern| Regex::new(pattern).unwrap());
    let designation = Designation { patterns: patterns.into_iter().collect(), ..Designation::default() };
    let settings = Settings { designation, all_pairs, pair_budget: DEFAULT_PAIR_BUDGET, ..Settings::default() };
    with_stack(|| audit(&terminology, &settings, &())).unwrap()
}

#[test]
fn the_index_loses_no_pair() {
    let mut with_substitution = 0;
    for seed in 0..80 * std::env::var("OWLTWIN_TEST_SCALE").map_or(1, |scale| scale.parse().unwrap()) {
        let text = random_terminology(seed);
        let variables = if seed % 3 == 0 { "#V" } else { "#V[0-9]" };
        let [indexed, all] = [false, true].map(|all_pairs| run(&text, variables, all_pairs).findings);
        let claim = |finding: &Finding| format!("{} {} {:?}", finding.label_a, finding.label_b, finding.substitution);
        let [found, expected] = [&indexed, &all].map(|findings| findings.iter().map(claim).collect::<BTreeSet<_>>());
        assert!(
            found == expected,
            "seed {seed}: {:?}\n{text}",
            found.symmetric_difference(&expected).collect::<Vec<_>>()
        );
        for finding in &all {
            for entry in &finding.substitution {
                assert!(entry.name.contains("#V") && !["Thing", "Nothing"].contains(&&*entry.text), "{finding:?}");
                assert!(
                    finding.substitution.iter().all(|other| !other.value.contains(&format!("<{}>", entry.name))),
                    "{finding:?}"
                );
                with_substitution += 1;
            }
        }
    }
    assert!(with_substitution > 1000, "{with_substitution}");
}

/// The kind and substitution with which the classes `A` and `B` of a Manchester text are paired.
fn paired(frames: &str, variables: &str) -> Option<String> {
    let report = run(&format!("Prefix: : <urn:test#> Ontology: {frames}"), variables, false);
    let finding = report.findings.iter().find(|finding| finding.label_a == "A" && finding.label_b == "B")?;
    Some(
        finding.kind.word().to_owned()
            + &finding
                .substitution
                .iter()
                .map(|entry| format!(" {} := {}", entry.label, entry.text))
                .collect::<String>(),
    )
}

fn defined(a: &str, b: &str, more: &str) -> String {
    format!("Class: A EquivalentTo: {a} Class: B EquivalentTo: {b} {more}")
}

#[test]
fn rewording_hides_no_equivalence() {
    let cases = [
        ("G and r some C", "P and G and r some C", "Class: G SubClassOf: P"),
        ("M and s some D", "G and r some C and s some D", "Class: M EquivalentTo: G and r some C"),
        ("M and s some D", "M and P and s some D", "Class: M EquivalentTo: G and r some C SubClassOf: P"),
        ("r only (C and D)", "r only C and r only D", ""),
        ("G and r exactly 1", "G and r min 1 and r max 1", ""),
        ("G and r some C", "G and r some C and s some C", "ObjectProperty: r SubPropertyOf: s"),
        ("G and t only C", "G and t only (C and t only C)", "ObjectProperty: t Characteristics: Transitive"),
        ("G and r some C", "G and r some C and s some D", "Class: G SubClassOf: s some D"),
        (
            "G and t some (t some C)",
            "G and t some (t some C) and t some C",
            "ObjectProperty: t Characteristics: Transitive",
        ),
        (
            "G and t some F",
            "G and t some F and t some H",
            "ObjectProperty: t Characteristics: Transitive Class: F SubClassOf: t some H",
        ),
        (
            "G and s some M",
            "G and s some (P and H and r some C)",
            "Class: M EquivalentTo: H and r some C SubClassOf: P",
        ),
        ("G and r max 0 C", "G and not (r some C)", ""),
        ("G and r value i", "G and r some {i}", ""),
        ("G and not (C or D)", "G and not C and not D", ""),
        ("d some integer and r some Thing", "d some xsd:integer and r min 1", ""),
        ("N and r max 0", "(A or L) and r max 0", "Class: N EquivalentTo: A or L"),
    ];
    for (a, b, more) in cases {
        assert_eq!(paired(&defined(a, b, more), "").as_deref(), Some("equivalent"), "{a} / {b}");
    }
}

#[test]
fn variables_are_replaced_under_every_constructor() {
    let cases = [
        ("G and r some (X or C)", "G and r some (D or C)", "renaming X := D"),
        ("G and X value i", "G and r value i", "renaming X := r"),
        ("G and r max 2 X", "G and r max 2 (C and D)", "expansion X := C and D"),
        ("G and not X", "G and not C", "renaming X := C"),
        ("G and inverse X some C", "G and inverse r some C", "renaming X := r"),
        ("X and r only X and s max 1", "C and D and r only (C and D) and s max 1", "expansion X := C and D"),
    ];
    for (a, b, expected) in cases {
        assert_eq!(paired(&defined(a, b, ""), "#X").as_deref(), Some(expected), "{a} / {b}");
        assert!(paired(&defined(a, b, ""), "").is_some(), "{a} / {b}");
    }
}

#[test]
fn only_over_a_transitive_property_reaches_every_depth() {
    let frames = |more| defined("X and t only C", "G and t only (C and t only (t only C))", more);
    assert_eq!(
        paired(&frames("ObjectProperty: t Characteristics: Transitive"), "#X").as_deref(),
        Some("renaming X := G")
    );
    assert_eq!(paired(&frames(""), "#X").as_deref(), Some("expansion X := G and (t only (t only (t only C)))"));
}

#[test]
fn what_cannot_be_equal_is_not_paired() {
    let cases = [
        ("G and r some X", "G and r some C and r some D"),
        ("G and r only X", "G"),
        ("G and r some X", "G and r only C"),
        ("G and r some X and s value i", "G and r some C and s value j"),
        ("G and r some X", "G and r some (X and s some X)"),
    ];
    for (a, b) in cases {
        assert_eq!(paired(&defined(a, b, ""), "#X"), None, "{a} / {b}");
    }
    assert_eq!(paired(&defined("G and r some C", "G and r some C, A", ""), ""), None);
}

#[test]
fn a_pair_that_uses_up_its_budget_is_undecided() {
    let wide =
        |name: &str, count| (0..count).map(|number| format!("r some {name}{number}")).collect::<Vec<_>>().join(" and ");
    let report =
        run(&format!("Prefix: : <urn:test#> Ontology: {}", defined(&wide("X", 12), &wide("C", 13), "")), "#X", false);
    assert_eq!((report.summary.undecided_pairs, report.findings.len()), (1, 0));
}

#[test]
fn ids_never_change() {
    assert_eq!(
        pair_id("https://example.org/family#MotherOfDaughters", "https://example.org/family#DaughtersOnly"),
        "p117e1f9c1cb360d7"
    );
}
