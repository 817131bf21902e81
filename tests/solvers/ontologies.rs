//! `unify` and `match` under an ontology, against the textbook completion of EL with chains, domains and ranges.

use std::collections::BTreeSet;

use fastrand::Rng;
use owltwin::{Limits, Ontology, Pattern, Problem, Verdict};

use crate::plain::{Atom, Tree, parse, substitute, text};
use crate::{both_verdicts_occur, seeds, tree};

const NAMES: [&str; 5] = ["A", "B", "C", "D", "E"];
const ROLES: [&str; 2] = ["r", "s"];

#[derive(Default)]
struct Axioms {
    inclusions: Vec<(Tree, Tree)>,
    /// Each with the property that it implies.
    chains: Vec<(Vec<&'static str>, &'static str)>,
    range_of_s: Tree,
    frames: String,
}

impl Axioms {
    fn random(random: &mut Rng) -> Self {
        let mut axioms = Self::default();
        for _ in 0..random.usize(3..7) {
            let mut sides = [(); 2].map(|()| tree(random, 1, &NAMES, &ROLES, Atom::Some));
            sides.iter_mut().for_each(|side| side.truncate(2));
            let [mut lower, upper] = sides;
            if random.u8(..4) > 0 {
                lower = parse(random.choice(NAMES).unwrap());
            }
            let is_definition = random.u8(..4) == 0;
            let word = if is_definition { "EquivalentTo" } else { "SubClassOf" };
            axioms.frames +=
                &format!("Class: {} {word}: {}\n", text(&lower).replace("Thing", "owl:Thing"), text(&upper));
            if is_definition {
                axioms.inclusions.push((upper.clone(), lower.clone()));
            }
            axioms.inclusions.push((lower, upper));
        }
        let choices = [
            ("r Characteristics: Transitive", vec!["r", "r"]),
            ("s SubPropertyOf: r", vec!["s"]),
            ("r SubPropertyChain: r o s", vec!["r", "s"]),
        ];
        for (frame, steps) in choices.into_iter().filter(|_| random.u8(..3) == 0) {
            axioms.frames += &format!("ObjectProperty: {frame}\n");
            axioms.chains.push((steps, "r"));
        }
        if random.u8(..3) == 0 {
            axioms.frames += "ObjectProperty: s Range: D ObjectProperty: r Domain: E\n";
            axioms.range_of_s = parse("D");
            axioms.inclusions.push((parse("r some Thing"), parse("E")));
        }
        axioms
    }

    fn entail(&self, lower: &Tree, upper: &Tree) -> bool {
        let mut graph = Graph { nodes: vec![lower.clone()], ..Graph::default() };
        loop {
            let before = graph.size();
            for node in 0..graph.nodes.len() {
                graph.give(node, &graph.nodes[node].clone(), self);
                for (lower, upper) in &self.inclusions {
                    if graph.has(node, lower) {
                        graph.give(node, upper, self);
                    }
                }
                for (steps, implied) in &self.chains {
                    let ends = steps.iter().fold(vec![node], |starts, step| {
                        starts.iter().flat_map(|&start| graph.next(start, step)).collect()
                    });
                    graph.edges.extend(ends.into_iter().map(|end| (node, implied.to_string(), end)));
                }
            }
            if graph.size() == before {
                return graph.has(0, upper);
            }
        }
    }
}

#[derive(Default)]
struct Graph {
    nodes: Vec<Tree>,
    labels: BTreeSet<(usize, String)>,
    edges: BTreeSet<(usize, String, usize)>,
}

impl Graph {
    fn size(&self) -> usize {
        self.nodes.len() + self.labels.len() + self.edges.len()
    }

    fn next(&self, node: usize, role: &str) -> Vec<usize> {
        self.edges.iter().filter(|edge| edge.0 == node && edge.1 == role).map(|edge| edge.2).collect()
    }

    fn has(&self, node: usize, tree: &Tree) -> bool {
        tree.iter().all(|atom| match atom {
            Atom::Name(name) => self.labels.contains(&(node, name.clone())),
            Atom::Some(role, filler) => self.next(node, role).into_iter().any(|next| self.has(next, filler)),
            other => panic!("{other:?} is not EL"),
        })
    }

    fn give(&mut self, node: usize, tree: &Tree, axioms: &Axioms) {
        for atom in tree {
            match atom {
                Atom::Name(name) => _ = self.labels.insert((node, name.clone())),
                Atom::Some(role, filler) => {
                    let filler = [&filler[..], if role == "s" { &axioms.range_of_s } else { &[] }].concat();
                    if !self.nodes.contains(&filler) {
                        self.nodes.push(filler.clone());
                    }
                    self.edges.insert((
                        node,
                        role.clone(),
                        self.nodes.iter().position(|known| *known == filler).unwrap(),
                    ));
                }
                other => panic!("{other:?} is not EL"),
            }
        }
    }
}

fn ontology(frames: &str) -> Ontology {
    let names = "ObjectProperty: r ObjectProperty: s Class: A Class: B Class: C Class: D Class: E";
    let ontology = Ontology::parse(&format!("Prefix: : <urn:t#> Ontology: {names}\n{frames}")).unwrap();
    assert_eq!(ontology.warnings(), Vec::<String>::new(), "{frames}");
    ontology
}

fn verdict(goal: &str, ontology: &Ontology) -> Verdict {
    Problem::parse_with(&format!("goal: {goal}"), ontology).unwrap().solve(Limits::default())
}

#[test]
fn ground_goals_are_decided_under_an_el_ontology() {
    let mut verdicts = Vec::new();
    for random in &mut seeds(300) {
        let axioms = Axioms::random(random);
        let (lower, mut upper) =
            (tree(random, 2, &NAMES, &ROLES, Atom::Some), tree(random, 1, &NAMES, &ROLES, Atom::Some));
        upper.truncate(1);
        let (ontology, follows) = (ontology(&axioms.frames), axioms.entail(&lower, &upper));
        for (relation, expected) in [("SubClassOf", follows), ("NotSubClassOf", !follows)] {
            let goal = format!("{} {relation} {}", text(&lower), text(&upper));
            let verdict = verdict(&goal, &ontology);
            let is_right = if expected {
                matches!(verdict, Verdict::Unifiable(_))
            } else {
                matches!(verdict, Verdict::NotUnifiable(_))
            };
            assert!(is_right, "{}{goal}\n{verdict:?}", axioms.frames);
        }
        verdicts.push(follows);
    }
    both_verdicts_occur(&verdicts);
}

#[test]
fn unifiers_and_refutations_hold_under_an_el_ontology() {
    let pool = crate::listing::trees(2, &NAMES, Atom::Some);
    let mut verdicts = Vec::new();
    for random in &mut seeds(200) {
        let mut axioms = Axioms::random(random);
        if random.u8(..4) == 0 {
            axioms = Axioms {
                frames: "Class: A EquivalentTo: B and r some C Class: C SubClassOf: D\n".into(),
                ..Axioms::default()
            };
            let inclusions = [("A", "B and r some C"), ("B and r some C", "A"), ("C", "D")];
            axioms.inclusions = inclusions.map(|(lower, upper)| (parse(lower), parse(upper))).into();
        }
        let [left, right] =
            [&NAMES[..], &[&NAMES[..], &["?X"; 5]].concat()].map(|leaves| tree(random, 1, leaves, &ROLES, Atom::Some));
        let is_equation = random.bool();
        let solves = |value: &Tree| {
            let right = substitute(&right, &[("?X".into(), value.clone())].into());
            axioms.entail(&right, &left) && (!is_equation || axioms.entail(&left, &right))
        };
        let goal =
            format!("{} {} {}", text(&right), if is_equation { "EquivalentTo" } else { "SubClassOf" }, text(&left));
        match verdict(&goal, &ontology(&axioms.frames)) {
            Verdict::Unifiable(found) => {
                assert!(solves(&parse(found.get("?X").unwrap_or("Thing"))), "{}{goal}\n{found:?}", axioms.frames);
                verdicts.push(true);
            }
            Verdict::NotUnifiable(_) => {
                assert_eq!(pool.iter().find(|value| solves(value)), None, "{}{goal}", axioms.frames);
                verdicts.push(false);
            }
            Verdict::Unknown(reason) => assert!(!reason.is_limit() && !reason.is_fault(), "{}{goal}", axioms.frames),
        }
    }
    both_verdicts_occur(&verdicts);
}

#[test]
fn match_lists_just_the_classes_that_fit_with_true_bindings() {
    let mut verdicts = Vec::new();
    for random in &mut seeds(200) {
        let axioms = Axioms::random(random);
        let pattern = parse(
            random
                .choice(["r some ?X", "s some ?X", "A and r some ?X", "r some (s some ?X)", "r some (B and ?X)"])
                .unwrap(),
        );
        let under = |value: &Tree| substitute(&pattern, &[("?X".into(), value.clone())].into());
        let bound = if random.bool() { Tree::new() } else { tree(random, 1, &NAMES, &ROLES, Atom::Some)[..1].to_vec() };
        let mut query = Pattern::new(&text(&pattern));
        if !bound.is_empty() {
            query = query.with_condition(&format!("?X SubClassOf {}", text(&bound)));
        }
        let matches = query.find_in(&ontology(&axioms.frames), Limits::default()).unwrap();
        let context = format!("{}{query:?}\n{matches:?}", axioms.frames);
        for found in matches.iter() {
            let value = parse(found.get("?X").unwrap());
            assert!(axioms.entail(&parse(found.label()), &under(&value)) && axioms.entail(&value, &bound), "{context}");
        }
        for class in NAMES {
            let fits = axioms.entail(&parse(class), &under(&bound));
            let is_undecided = matches.undecided().contains(&format!("urn:t#{class}"));
            assert!(is_undecided || matches.iter().any(|found| found.label() == class) == fits, "{class}\n{context}");
            verdicts.extend((!is_undecided).then_some(fits));
        }
    }
    assert!(verdicts.len() > seeds(200).len() * NAMES.len() * 9 / 10);
    both_verdicts_occur(&verdicts);
}

/// Each goal follows in OWL from an axiom that the saturation does not use in full, or at all.
#[test]
fn no_kind_of_axiom_leads_to_a_wrong_no() {
    let cases = [
        ("Class: A SubClassOf: B or C Class: B SubClassOf: D Class: C SubClassOf: D", "A SubClassOf D"),
        ("Class: A DisjointUnionOf: B, C", "A and (not B) SubClassOf C"),
        ("Class: A SubClassOf: r some B, r only C", "A SubClassOf r some (B and C)"),
        ("Class: A SubClassOf: r some B, r some C, r max 1", "A SubClassOf r some (B and C)"),
        ("Class: A SubClassOf: r some B, r some C Class: B DisjointWith: C", "A SubClassOf r min 2"),
        ("Class: A EquivalentTo: not B Class: C EquivalentTo: not A", "C SubClassOf B"),
        ("ObjectProperty: r Characteristics: Functional", "(r some B) and (r some C) SubClassOf r some (B and C)"),
        ("ObjectProperty: r Characteristics: InverseFunctional", "Thing SubClassOf inverse r max 1"),
        ("ObjectProperty: r Characteristics: Symmetric", "A and (r some B) SubClassOf r some (r some A)"),
        ("ObjectProperty: r Characteristics: Irreflexive", "r Self SubClassOf A"),
        ("ObjectProperty: r Characteristics: Asymmetric", "r Self SubClassOf A"),
        ("ObjectProperty: r Characteristics: Reflexive", "r only A SubClassOf A"),
        ("ObjectProperty: r Characteristics: Transitive", "r only A SubClassOf r only (r only A)"),
        ("ObjectProperty: r DisjointWith: s", "(r Self) and (s Self) SubClassOf A"),
        ("ObjectProperty: r InverseOf: s", "r some (s only A) SubClassOf A"),
        ("ObjectProperty: r Range: A", "B SubClassOf r only A"),
        ("ObjectProperty: r SubPropertyOf: owl:bottomObjectProperty", "r some A SubClassOf B"),
        ("Class: A SubClassOf: owl:topObjectProperty only B", "A SubClassOf B"),
        ("Class: A EquivalentTo: {a} Individual: a Types: B", "A SubClassOf B"),
        ("Class: A SubClassOf: r value a Individual: a SameAs: b Individual: b", "A SubClassOf r value b"),
        ("Individual: a Types: r only B, not A Facts: r b Individual: b Types: not B", "C SubClassOf D"),
        (
            "DataProperty: p Class: A SubClassOf: p some xsd:int Class: B EquivalentTo: p some xsd:integer",
            "A SubClassOf B",
        ),
        ("DataProperty: p Range: xsd:integer Class: A SubClassOf: p some xsd:string", "A SubClassOf B"),
        (
            "Class: A HasKey: r Individual: a Types: A, B Facts: r c Individual: b Types: A, not B Facts: r c Individual: c",
            "C SubClassOf D",
        ),
    ];
    for (frames, goal) in cases {
        let ontology = ontology(frames);
        assert!(!matches!(verdict(goal, &ontology), Verdict::NotUnifiable(_)), "{frames}");
        assert!(
            !matches!(verdict(&goal.replace("SubClassOf", "NotSubClassOf"), &ontology), Verdict::Unifiable(_)),
            "{frames}"
        );
    }
}

#[test]
fn a_value_may_come_from_any_axiom_that_leads_to_the_goal() {
    let cases = [
        ("Class: A EquivalentTo: B and r some C EquivalentTo: D and s some E", "D and (s some ?X) SubClassOf A", "E"),
        ("Class: A EquivalentTo: B and r some C EquivalentTo: D and s some E", "A EquivalentTo D and (s some ?X)", "E"),
        ("Class: A SubClassOf: B", "A StrictSubClassOf ?X\ngoal: ?X NotEquivalentTo Thing", "B"),
        ("Class: A SubClassOf: r value a Individual: a Types: C", "A SubClassOf r some ?X", "C"),
        ("Class: r some B SubClassOf: C Class: C SubClassOf: A", "r some ?X SubClassOf A", "B"),
        (
            "Class: A SubClassOf: B Class: B SubClassOf: s some C ObjectProperty: s SubPropertyOf: r",
            "A SubClassOf r some ?X",
            "C",
        ),
    ];
    for (frames, goal, value) in cases {
        assert!(
            matches!(verdict(goal, &ontology(frames)), Verdict::Unifiable(found) if found.get("?X") == Some(value)),
            "{goal}"
        );
    }
}

#[test]
fn a_binding_keeps_every_shared_restriction_or_says_that_it_does_not() {
    let wide: Vec<String> = (0..40).map(|number| format!("p{number} some C")).collect();
    let frames = format!("Class: A SubClassOf: {0} Class: B SubClassOf: {0}", wide.join(", "));
    let only_match = |subject: &str, pattern: &str| {
        let ontology = ontology(&format!("{frames} Class: E SubClassOf: {subject}"));
        Pattern::new(pattern).find_in(&ontology, Limits::default()).unwrap().iter().next().unwrap().clone()
    };
    let direct = only_match("r some A, s some B", "(r some ?X) and (s some ?X)");
    assert_eq!((direct.get("?X").unwrap().matches(" some ").count(), direct.is_least()), (40, true));
    assert!(!only_match("r some (r some A), s some (r some B)", "(r some ?X) and (s some ?X)").is_least());
}
