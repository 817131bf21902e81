//! What reasoning adds to the audit, to `explain` and to `merge`.

#[path = "../../src/reason/tests/random.rs"]
mod random;

use fastrand::Rng;
use serde_json::Value;

use self::random::{Fragment, Generator};
use crate::sandbox::{Sandbox, findings, has, project};

/// A sandbox with one of the files of `tests/reasoning`.
fn with(file: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write(file, std::fs::read(project("tests/reasoning").join(file)).unwrap());
    sandbox
}

fn audit(file: &str) -> Value {
    with(file).json(&format!("audit {file}"))
}

fn texts(list: &Value) -> Vec<&str> {
    list.as_array().unwrap().iter().map(|text| text.as_str().unwrap()).collect()
}

#[test]
fn every_entailed_equivalence_is_a_finding() {
    let cases = [
        ("cycle-through-union.omn", "Anion / NegativeParticle"),
        ("domain.omn", "ReliefValve / SafetyValve"),
        ("flat-definition.omn", "P / Q"),
        ("operands-1.ofn", "P / Q"),
        ("operands-2.ofn", "P / Q"),
        ("subclass-cycle.omn", "Boiler / SteamRaiser"),
    ];
    for (file, pair) in cases {
        let report = with(file).json(&format!("audit {file} --pair-budget 0"));
        assert!(has(&report, &format!("{pair}: equivalent")), "{file}: {:?}", findings(&report));
    }
}

#[test]
fn a_definition_that_is_too_weak_is_named_and_proved() {
    let sandbox = with("child-more-general.ofn");
    let first = &sandbox.json("audit child-more-general.ofn")["findings"][0];
    assert_eq!((&first["kind"], &first["basis"]), (&"equivalent".into(), &"axioms".into()));
    assert!(texts(&first["evidence"])[0].starts_with("The definition of \"SpiderBloom\" is probably too weak"));
    let explained = sandbox.json("explain child-more-general.ofn --pair LongPetal SpiderBloom");
    let starts: Vec<&str> =
        texts(&explained["axioms"]).iter().map(|line| line.split(" some").next().unwrap()).collect();
    let expected = [
        "LongPetal EquivalentTo hasPart",
        "Petal SubClassOf FloralOrgan",
        "SpiderBloom EquivalentTo hasPart",
        "SpiderBloom SubClassOf LongPetal",
    ];
    assert_eq!(starts, expected);
}

#[test]
fn a_thousand_equivalent_classes_are_one_family() {
    let sandbox = Sandbox::new();
    sandbox.ontology(
        "cycle.omn",
        &(0..1200).map(|n| format!("Class: C{n} SubClassOf: C{}\n", (n + 1) % 1200)).collect::<String>(),
    );
    let report = sandbox.json("audit cycle.omn");
    assert_eq!(report["summary"]["findings_by_kind"]["equivalent"], 1199);
    assert_eq!(report["families"].as_array().unwrap().len(), 1);
    assert!(sandbox.ok("audit cycle.omn").lines().count() < 40);
}

#[test]
fn unsatisfiable_classes_are_listed_causes_first_and_never_paired() {
    let sandbox = with("unsatisfiable.omn");
    let report = sandbox.json("audit unsatisfiable.omn");
    let labels: Vec<&Value> = report["unsatisfiable"].as_array().unwrap().iter().map(|empty| &empty["label"]).collect();
    assert_eq!(labels, ["Slush", "SlushPump"]);
    assert!(findings(&report).iter().all(|finding| !finding.contains("Slush")));
    assert_eq!(sandbox.run("audit unsatisfiable.omn --fail-on unsatisfiable").status, 1);
    let explained = sandbox.json("explain unsatisfiable.omn --class SlushPump");
    assert_eq!((texts(&explained["because_of"]), texts(&explained["axioms"]).len()), (vec!["Slush"], 4));
    assert_eq!(sandbox.json("explain unsatisfiable.omn --class Pump")["verdict"], "no-contradiction");
}

#[test]
fn unsatisfiable_classes_with_one_definition_are_the_twins_that_they_are_once_mended() {
    let classes = "Class: Pump SubClassOf: Machine  Class: Slush SubClassOf: Liquid, Solid
        Class: A EquivalentTo: Pump and (moves some Slush)  Class: B EquivalentTo: Machine and Pump and (moves some Slush)
        Class: C EquivalentTo: Pump and (heats some Slush)  Class: D EquivalentTo: Pump and Liquid and Solid
        Class: E EquivalentTo: Liquid and Solid and (heats some Pump)";
    let sandbox = Sandbox::new();
    sandbox.ontology("mended.omn", classes);
    sandbox.ontology("broken.omn", &format!("{classes} Class: Liquid DisjointWith: Solid"));
    let [mended, broken] =
        ["mended", "broken"].map(|name| sandbox.json(&format!("audit {name}.omn --select equivalent")));
    assert_eq!((findings(&broken).len(), broken["unsatisfiable"].as_array().unwrap().len()), (1, 6));
    assert_eq!(findings(&broken), findings(&mended));
    assert_eq!(sandbox.json("explain broken.omn --pair A B")["reportable"], true);
    assert_eq!(sandbox.json("explain broken.omn --pair A C")["reportable"], false);
}

#[test]
fn an_inconsistent_ontology_is_said_to_be_so() {
    let sandbox = Sandbox::new();
    sandbox.ontology(
        "clash.omn",
        "Class: Liquid DisjointWith: Solid Class: Ice SubClassOf: Solid Individual: cube Types: Ice, Liquid",
    );
    assert_eq!(sandbox.json("audit clash.omn")["summary"]["inconsistent"], true);
    let ran = sandbox.run("audit clash.omn --fail-on unsatisfiable");
    assert!(ran.status == 1 && ran.out.contains("inconsistent"), "{ran:?}");
    let explained = sandbox.json("explain clash.omn --class Thing");
    assert_eq!((&explained["verdict"], texts(&explained["axioms"]).len()), (&"inconsistent".into(), 4));
}

#[test]
fn a_finding_says_what_it_would_break_and_ranks_lower_for_it() {
    let sandbox = with("empties.omn");
    let of_the_pair = |report: Value| {
        report["findings"].as_array().unwrap().iter().find(|finding| finding["label_a"] == "mixture").unwrap().clone()
    };
    let breaking = of_the_pair(sandbox.json("audit empties.omn"));
    assert_eq!(texts(&breaking["empties"]), ["https://example.org/t#Slurry"]);
    assert_eq!(texts(&sandbox.json("explain empties.omn --pair Solution Mixture")["breaks"]["axioms"]).len(), 4);
    sandbox.write("harmless.omn", sandbox.read("empties.omn").replace("DisjointWith: Lumpy", ""));
    assert!(of_the_pair(sandbox.json("audit harmless.omn"))["score"].as_f64() > breaking["score"].as_f64());
}

#[test]
fn nothing_is_replaced_by_another_name_for_thing() {
    assert!(findings(&audit("value-is-thing.omn")).iter().all(|finding| !finding.contains("X := Entity")));
}

#[test]
fn a_proof_has_no_axiom_to_spare() {
    let explained = with("spare-axiom.omn").json("explain spare-axiom.omn --pair A B");
    assert!(explained["verdict"] == "twins" && texts(&explained["axioms"]).len() <= 1, "{explained}");
    assert_eq!(texts(&explained["notes"]), [""; 0]);
}

#[test]
fn it_matters_not_which_class_has_which_name() {
    let [one, other] = ["swapped-1.omn", "swapped-2.omn"].map(|file| findings(&audit(file)));
    assert!(one == other && one[0].starts_with("A / B: expansion"), "{one:?} {other:?}");
}

#[test]
fn a_rejected_substitution_gives_way_to_another() {
    let sandbox = Sandbox::new();
    sandbox.ontology(
        "two.omn",
        "Class: A EquivalentTo: G and (r some X) and (r some Y) Class: B EquivalentTo: G and (r some C) and (r some D)",
    );
    let options = "two.omn --variable X --variable Y";
    let explained = sandbox.json(&format!("explain {options} --pair A B"));
    assert_eq!(explained["alternatives"].as_array().unwrap().len(), 1, "{explained}");
    let first = findings(&sandbox.json(&format!("audit {options} --out-dir report")));
    sandbox.decide("report/renamings.csv", "X", "reject");
    let second = findings(&sandbox.json(&format!("audit {options} --out-dir report")));
    let mut both = [first, second].concat();
    both.sort();
    assert_eq!(both, ["A / B: renaming; X := C; Y := D", "A / B: renaming; X := D; Y := C"]);
    sandbox.decide("report/renamings.csv", "X", "reject");
    assert_eq!(findings(&sandbox.json(&format!("audit {options} --out-dir report"))), [""; 0]);
}

/// Puts the operands of each unordered list in a random order. The text starts with one axiom or expression.
fn shuffled<'t>(text: &'t str, random: &mut Rng) -> (String, &'t str) {
    let (word, rest) = text.split_at(text.find(['(', ' ', ')']).unwrap_or(text.len()));
    let Some(mut rest) = rest.strip_prefix('(') else { return (word.into(), rest) };
    let mut operands = Vec::new();
    while !rest.starts_with(')') {
        let (operand, after) = shuffled(rest.trim_start(), random);
        operands.push(operand);
        rest = after;
    }
    if ["EquivalentClasses", "DisjointClasses", "ObjectIntersectionOf", "ObjectUnionOf"].contains(&word) {
        random.shuffle(&mut operands);
    }
    (format!("{word}({})", operands.join(" ")), &rest[1..])
}

#[test]
fn shuffling_axioms_operands_and_files_changes_no_finding() {
    let (sandbox, mut compared) = (Sandbox::new(), 0);
    for seed in 0..40 {
        let fragment = if seed % 2 == 0 { Fragment::Whole } else { Fragment::Plain };
        let mut generator = Generator { random: Rng::with_seed(seed), fragment, classes: 24 };
        let mut axioms = generator.axioms(30);
        let operands: Vec<String> = (0..3).map(|_| generator.expression(2, false)).collect();
        axioms.push(format!("EquivalentClasses({})", operands.join(" ")));
        let reports = [1, 3].map(|files| {
            axioms = axioms.iter().map(|axiom| shuffled(axiom, &mut generator.random).0).collect();
            generator.random.shuffle(&mut axioms);
            let mut names = Vec::new();
            for (number, part) in axioms.chunks(axioms.len().div_ceil(files)).enumerate() {
                names.push(format!("part{number}.ofn"));
                sandbox.write(&names[number], generator.document(part));
            }
            generator.random.shuffle(&mut names);
            let report = sandbox.json(&format!("audit {} --jobs {files}", names.join(" ")));
            ["findings", "families", "unsatisfiable"].map(|list| report[list].clone())
        });
        assert!(reports[0] == reports[1], "seed {seed}\n{}", axioms.join("\n"));
        compared += reports[0][0].as_array().unwrap().len();
    }
    assert!(compared > 150, "{compared}");
}

#[test]
fn equivalences_beyond_el_are_findings_with_a_proof() {
    let cases = [
        ("cases.ofn", "Child", "Minor", "DisjointWith"),
        ("closure.omn", "OnePortTank", "SingleFlangeVessel", ""),
        ("data-ranges.ofn", "Adult", "GrownUp", ""),
        ("functional.ofn", "IndoorPump", "QuietElectricPump", "Functional: hasMotor"),
        ("inverse.ofn", "Automobile", "MotorCar", "hasPart InverseOf partOf"),
        ("same-number.ofn", "Fifteen", "Teenager", "Teenager SubClassOf age value"),
        ("union-with-own-part.ofn", "Locomotive", "Traction", "Shunter SubClassOf Locomotive"),
    ];
    for (file, one, other, needed) in cases {
        let sandbox = with(&format!("dl/{file}"));
        let report = sandbox.json(&format!("audit dl/{file} --pair-budget 0 --fail-on incomplete"));
        assert!(has(&report, &format!("{one} / {other}: equivalent")), "{file}: {:?}", findings(&report));
        let explained = sandbox.json(&format!("explain dl/{file} --pair {one} {other}"));
        assert!(texts(&explained["axioms"]).iter().any(|axiom| axiom.contains(needed)), "{file}: {explained}");
    }
}

#[test]
fn contradictions_beyond_el_fail_the_gate_and_el_says_that_it_left_them() {
    let cases = [
        ("asymmetric-both-ways.ofn", "Thing", 3),
        ("functional-min-two.ofn", "MiddleWagon", 2),
        ("max-against-different.ofn", "Thing", 7),
        ("min-above-max.ofn", "Tricycle", 3),
        ("nominals.ofn", "WhiteMerlot", 5),
        ("only-against-assertion.ofn", "Thing", 5),
        ("only-meets-some.ofn", "VeganButcher", 4),
    ];
    for (file, class, proof) in cases {
        let sandbox = with(&format!("dl/{file}"));
        assert_eq!(sandbox.run(&format!("audit dl/{file} --fail-on unsatisfiable")).status, 1, "{file}");
        assert_eq!(
            texts(&sandbox.json(&format!("explain dl/{file} --class {class}"))["axioms"]).len(),
            proof,
            "{file}"
        );
        let quick = sandbox.run(&format!("audit dl/{file} --logic el --fail-on incomplete"));
        assert!(quick.status == 1 && quick.out.contains("Not checked in full: reasoning left out"), "{file}");
    }
}

#[test]
fn what_the_budget_leaves_is_counted_as_undecided() {
    let sandbox = with("dl/only-meets-some.ofn");
    sandbox.write("owltwin.toml", "logic-budget = 0");
    let summary = &sandbox.json("audit dl/only-meets-some.ofn")["summary"];
    assert_eq!((&summary["complete"], &summary["not_reasoned"]["undecided classes"]), (&false.into(), &2.into()));
    assert_eq!(sandbox.json("explain dl/only-meets-some.ofn --class VeganButcher")["verdict"], "undecided");
    let summary = &sandbox.json("audit dl/only-meets-some.ofn --logic-budget 10000")["summary"];
    assert_eq!((&summary["complete"], &summary["unsatisfiable_classes"]), (&true.into(), &1.into()));
}

#[test]
fn a_broken_ontology_still_has_its_duplicates_listed() {
    let sandbox = Sandbox::new();
    let classes = "ObjectProperty: wheel
        Class: Cycle SubClassOf: wheel max 2
        Class: Trike SubClassOf: Cycle, wheel min 3 Annotations: rdfs:label \"trike\"
        Class: Tricycle Annotations: rdfs:label \"trike\"
        Class: Bike EquivalentTo: Cycle and wheel min 2
        Class: Bicycle EquivalentTo: Cycle and wheel exactly 2";
    for (more, is_inconsistent) in [("", false), ("Individual: mine Types: Trike", true)] {
        sandbox.ontology("cycles.omn", &format!("{classes}\n{more}"));
        let report = sandbox.json("audit cycles.omn");
        assert_eq!(
            (&report["summary"]["inconsistent"], &report["unsatisfiable"][0]["label"]),
            (&is_inconsistent.into(), &"trike".into())
        );
        assert!(has(&report, "Bicycle / Bike: equivalent") && has(&report, "trike / trike"), "{:?}", findings(&report));
    }
}

#[test]
fn the_audit_merge_match_and_unify_agree_beyond_el() {
    let sandbox = with("dl/merge-empties.ofn");
    let report = sandbox.json("audit dl/merge-empties.ofn");
    let salads = report["findings"].as_array().unwrap().iter().find(|finding| finding["label_b"] == "Salads").unwrap();
    assert_eq!(texts(&salads["empties"]), ["http://example.org/case#BaconSalad"]);
    let merged = sandbox.run("merge dl/merge-empties.ofn --pair Salad Salads").err;
    assert!(merged.contains("BaconSalad becomes unsatisfiable") && merged.contains("contains only Plant"), "{merged}");
    let merged = sandbox.run("merge dl/merge-empties.ofn --pair Salad Salads --logic el").err;
    assert!(merged.contains("not checked in full: reasoning left out `only` restrictions"), "{merged}");

    sandbox.ontology("cases.omn", "ObjectProperty: r Class: A SubClassOf: r some B, r only C Class: B Class: C Class: D EquivalentTo: r some (B and C)");
    let matched = sandbox.command("match").args(["r some (B and C)", "cases.omn", "--format", "csv"]).output().unwrap();
    assert!(String::from_utf8(matched.stdout).unwrap().contains("t#A"));
    for (goal, verdict) in [("A SubClassOf D", ": unifiable"), ("D SubClassOf A", ": not unifiable")] {
        sandbox.write("goal.txt", format!("goal: {goal}"));
        assert!(sandbox.ok("unify goal.txt --ontology cases.omn").contains(verdict), "{goal}");
    }
}

#[test]
fn a_merge_names_a_definition_that_collapses_and_a_class_that_loses_a_parent() {
    let told = with("collapse.obo").run("merge collapse.obo --pair T:2 T:3").err;
    assert!(told.contains("(pump) and T:4 (gadget) become equivalent"), "{told}");
    let told = with("lost-parent.obo").run("merge lost-parent.obo --pair ZZ:0000010 ZZ:0000020").err;
    assert!(told.contains("(idle test) is no longer inferred to lie below ZZ:0000010"), "{told}");
}
