//! What is new, what fails the gate, and how that is told.

use serde_json::Value;

use crate::sandbox::{OBO, Sandbox, findings, has, sheet, term, word};

const NEW: &str = "audit t.obo --baseline before.json --fail-on new";

/// So many pairs of twins, with the ids from 0.
fn twins(pairs: usize) -> Vec<String> {
    (0..2 * pairs).map(|id| term(id, &word(id / 2), "is_a: T:9000")).collect()
}

fn with_baseline(terms: &[String], options: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("t.obo", terms.concat());
    sandbox.ok(&format!("audit t.obo -o before.json {options}"));
    sandbox
}

/// The baseline as the first release wrote it.
fn drop_snapshot(sandbox: &Sandbox) {
    let mut report: Value = serde_json::from_str(&sandbox.read("before.json")).unwrap();
    report.as_object_mut().unwrap().remove("snapshot").unwrap();
    sandbox.write("before.json", format!("{report:#}"));
}

fn new_pairs(report: &Value) -> Vec<String> {
    let statuses = report["findings"].as_array().unwrap().iter().map(|finding| &finding["status"]);
    findings(report).into_iter().zip(statuses).filter(|(_, status)| *status == "new").map(|(pair, _)| pair).collect()
}

#[test]
fn pairs_that_slide_across_the_limit_are_not_new() {
    for has_snapshot in [true, false] {
        let mut terms = twins(30);
        let sandbox = with_baseline(&terms, "--limit 10");
        if !has_snapshot {
            drop_snapshot(&sandbox);
        }
        let rejected: Vec<_> = (0..15).map(|pair| (2 * pair, 2 * pair + 1, "reject")).collect();
        sandbox.write("d.csv", sheet(&rejected));
        assert_eq!(sandbox.json(&format!("{NEW} --limit 10 --decisions d.csv"))["summary"]["new_findings"], 0);
        (0..15).for_each(|pair| terms[2 * pair] = term(2 * pair, "obsolete", "is_obsolete: true"));
        sandbox.write("t.obo", terms.concat());
        let summary = &sandbox.json(NEW)["summary"];
        assert!(summary["new_findings"] == 0 && summary["resolved_findings"] == 10, "{summary}");
    }
}

#[test]
fn an_edit_that_leaves_an_unlisted_pair_as_it_was_is_quiet() {
    let sandbox = with_baseline(&twins(30), "--limit 3");
    let edited: String =
        (0..60).map(|id| term(id, &word(id / 2), &format!("is_a: T:9000\ncomment: {}", word(100 + id)))).collect();
    sandbox.write("t.obo", edited.replace("comment: ", "synonym: \"").replace("\n\n", "\" RELATED []\n\n"));
    let report = sandbox.json(NEW);
    assert!(new_pairs(&report).is_empty() && report["entities"][format!("{OBO}T_7")]["changed"] == true);
}

#[test]
fn a_new_twin_fails_a_full_report_and_a_harmless_class_does_not() {
    let terms = twins(30);
    let sandbox = with_baseline(&terms, "--limit 5");
    let harmless = term(100, &word(100), "is_a: T:9000\nrelationship: part_of T:4");
    sandbox.write("t.obo", terms.concat() + &harmless);
    sandbox.ok(&format!("{NEW} --limit 5"));
    // It scores below all the others, being its twin's child.
    sandbox.write("t.obo", terms.concat() + &harmless + &term(101, &word(100).to_uppercase(), "is_a: T:100"));
    for options in ["", "--out-dir out", "--out-dir out --quiet", "-o report.csv"] {
        let ran = sandbox.run(&format!("{NEW} --limit 5 {options}"));
        let named =
            format!("t.obo:308: {} (T:101) / {} (T:100, t.obo:302): same label", word(100).to_uppercase(), word(100));
        assert!(ran.status == 1 && ran.out.contains(&named), "{options}: {ran:?}");
    }
}

#[test]
fn a_weak_new_finding_fails_unless_the_least_score_leaves_it_out() {
    let pump = |name: &str| format!("Class: {name}Pump EquivalentTo: Pump and (moves some {name})\n");
    let sandbox = Sandbox::new();
    sandbox.ontology("t.omn", &pump("Water"));
    sandbox.ok("audit t.omn -o before.json");
    sandbox.ontology("t.omn", &(pump("Water") + &pump("Oil")));
    let gate = "audit t.omn --baseline before.json --fail-on new";
    let ran = sandbox.run(gate);
    assert!(ran.status == 1 && ran.out.contains("OilPump"), "{ran:?}");
    sandbox.ok(&format!("{gate} --min-score 0.25"));
}

#[test]
fn a_twin_cannot_hide_by_being_unsatisfiable() {
    let mut terms = twins(3);
    terms.push(term(100, "solid", "disjoint_from: T:101") + &term(101, "gas", ""));
    terms.push(term(102, "fog", "is_a: T:100\nis_a: T:101"));
    let sandbox = with_baseline(&terms, "");
    sandbox.write("t.obo", terms.concat() + &term(103, "kettle", "is_a: T:100"));
    assert!(sandbox.ok(NEW).contains("1 unsatisfiable class left out of the search"));
    sandbox.write("t.obo", terms.concat() + &term(103, "gas", "is_a: T:100\nis_a: T:101"));
    let ran = sandbox.run(&format!("{NEW} --out-dir out"));
    assert!(ran.status == 1 && ran.out.contains("gas (T:103) is unsatisfiable") && !ran.out.contains("fog"), "{ran:?}");
}

#[test]
fn a_baseline_without_a_snapshot_still_catches_a_twin() {
    let terms = twins(5);
    let sandbox = with_baseline(&terms, "");
    drop_snapshot(&sandbox);
    sandbox.ok("audit t.obo -o before.csv");
    sandbox.write("t.obo", terms.concat() + &term(100, "pump", "") + &term(101, "pumps", ""));
    for baseline in ["before.json", "before.csv"] {
        let ran = sandbox.run(&format!("audit t.obo --baseline {baseline} --fail-on new"));
        assert!(ran.status == 1 && ran.out.contains("1 new") && ran.err.contains("has no snapshot"), "{ran:?}");
    }
}

#[test]
fn a_known_pair_is_new_again_when_an_edit_makes_it_a_duplicate() {
    let ontology = |name: &str| {
        let described = |id, name, whole| term(id, name, &format!("is_a: T:9\nrelationship: part_of T:{whole}"));
        described(1, "inlet valve", 7) + &described(2, name, 8)
    };
    let sandbox = with_baseline(&[ontology("outlet valve")], "");
    assert!(has(&sandbox.json(NEW), "inlet valve / outlet valve"));
    sandbox.write("t.obo", ontology("Inlet valve"));
    assert_eq!(sandbox.run(NEW).status, 1);
}

#[test]
fn an_equivalence_is_new_when_an_axiom_elsewhere_causes_it_and_not_when_a_decision_does() {
    let defined = |id, whole| term(id, &word(id), &format!("intersection_of: T:9\nintersection_of: part_of T:{whole}"));
    let ontology = |more: &str| defined(1, 7) + &defined(2, 8) + &term(7, "tank", more) + &term(8, "drum", "is_a: T:7");
    let sandbox = with_baseline(&[ontology("")], "");
    let equivalence = format!("{} / {}: equivalent", word(1), word(2));
    sandbox.write("d.csv", sheet(&[(7, 8, "accept")]));
    sandbox.write("t.obo", ontology("") + &term(20, "ladder", "is_a: T:21"));
    let decided = sandbox.json(&format!("{NEW} --decisions d.csv"));
    assert!(has(&decided, &equivalence));
    let state = |report: &Value| report["entities"][format!("{OBO}T_7")]["fingerprint"].as_str().unwrap().to_owned();
    assert_eq!(state(&decided), state(&sandbox.json("explain t.obo --pair tank drum")));
    sandbox.write("t.obo", ontology("equivalent_to: T:8"));
    assert_eq!(new_pairs(&sandbox.json("audit t.obo --baseline before.json")), [equivalence]);
}

#[test]
fn checks_are_complete_whatever_the_limit_the_score_and_the_size_of_a_group() {
    let sandbox = Sandbox::new();
    for size in [2, 9, 40] {
        let group: String = (100..100 + size).map(|id| term(id, &word(id), "synonym: \"impeller\" EXACT []")).collect();
        sandbox.write("t.obo", twins(3).concat() + &group);
        let selected = sandbox.json("audit t.obo --select shared-synonym --min-score 1");
        assert_eq!(selected["entities"].as_object().unwrap().len(), size);
        for options in ["--select shared-synonym", "--fail-on shared-synonym --limit 1 --min-score 1 -o x.json"] {
            let ran = sandbox.run(&format!("audit t.obo {options}"));
            assert!((100..100 + size).all(|id| ran.out.contains(&format!("(T:{id}"))), "{options}: {ran:?}");
            assert_eq!(ran.status, i32::from(options.contains("fail-on")));
        }
    }
    assert_eq!(sandbox.run("audit t.obo --fail-on equivalent --fail-on same-text-definition").status, 0);
}

#[test]
fn an_equivalence_is_reported_beyond_the_default_limit() {
    let sandbox = Sandbox::new();
    let defined = |id| format!("[Term]\nid: U:{id}\nintersection_of: U:9\nintersection_of: part_of U:8\n\n");
    sandbox.write("t.obo", format!("ontology: t\n\n{}{}{}", twins(1010).concat(), defined(1), defined(2)));
    let report = sandbox.json("audit t.obo");
    assert!(
        findings(&report).contains(&"U_1 / U_2: equivalent".into()) && report["summary"]["findings_beyond_limit"] != 0
    );
    assert_eq!(findings(&sandbox.json("audit t.obo --limit 2")).len(), 2);
    assert_eq!(sandbox.run("audit t.obo --limit 2 --min-score 1 --fail-on equivalent").status, 1);
}

#[test]
fn the_command_line_replaces_the_conditions_of_the_configuration() {
    let sandbox = Sandbox::new();
    sandbox.write("t.obo", twins(1).concat());
    sandbox.write("owltwin.toml", "input = 't.obo'\nfail-on = ['pending', 'same-label']");
    assert_eq!(
        ["", "--fail-on none", "--fail-on pending"].map(|options| sandbox.run(&format!("audit {options}")).status),
        [1, 0, 0]
    );
}

#[test]
fn an_accepted_pair_is_pending_until_one_side_is_obsolete() {
    let sandbox = Sandbox::new();
    let gate = "audit t.obo --decisions d.csv --fail-on pending";
    sandbox.write("d.csv", sheet(&[(1, 2, "accept")]));
    sandbox.write("t.obo", term(1, "pump", "") + &term(2, "pump", ""));
    let owed = sandbox.run(gate);
    assert!(
        owed.status == 1 && owed.out.contains("t.obo:7: pump (T:2) / pump (T:1, t.obo:2): accepted in row 2 of d.csv"),
        "{owed:?}"
    );
    assert!(owed.out.contains("owltwin merge t.obo --decisions d.csv"));
    for merged in [term(1, "pump", "") + &term(2, "obsolete pump", "is_obsolete: true"), term(1, "pump", "alt_id: T:2")]
    {
        sandbox.write("t.obo", merged);
        let done = sandbox.run(gate);
        assert!(done.status == 0 && done.err.is_empty() && done.out.contains("1 pair merged"), "{done:?}");
    }
}

#[test]
fn modules_are_the_users_own_and_other_ontologies_are_not() {
    let sandbox = Sandbox::new();
    let file = |name: &str, ontology: &str, namespace: &str, frames: &str| {
        sandbox.write(name, format!("Prefix: : <{namespace}>\nOntology: <{ontology}>\n{frames}\n"));
    };
    let twins =
        |label: &str| ["A", "B"].map(|name| format!("Class: {name} Annotations: rdfs:label \"{label}\"\n")).concat();
    file("silos.omn", "https://example.org/silos", "https://example.org/silos#", &twins("silo"));
    file("extract.omn", "https://example.org/imports/extract", "https://example.com/upper#", &twins("process"));
    let imports = "Import: <https://example.org/silos> Import: <https://example.org/imports/extract>";
    file("root.omn", "https://example.org/all", "https://example.org/all#", imports);
    file("other.omn", "https://example.net/mine", "https://example.net/mine#", &format!("{imports} {}", twins("mine")));
    let own = |input: &str| {
        let report = sandbox.json(&format!("audit {input}"));
        let cards = report["entities"].as_object().unwrap().values().filter(|card| card["imported"] == false);
        cards.map(|card| card["label"].as_str().unwrap().to_owned()).collect::<Vec<_>>()
    };
    assert_eq!([own("root.omn"), own("other.omn")], [["silo", "silo"], ["mine", "mine"]]);
    assert!(sandbox.ok("audit root.omn").contains("both sides are imported: 1 pair. --rank-imported"));
    assert!(!sandbox.ok("audit root.omn --rank-imported").contains("both sides are imported"));

    sandbox.write("odk/t-edit.obo", format!("ontology: t\n\n{}", term(1, "acid", "")));
    sandbox.write(
        "odk/imports/u_import.obo",
        format!("ontology: t/imports/u_import\n\n{}", term(1, "Acid", "").replace("T:", "U:")),
    );
    assert_eq!(own("odk"), ["acid"]);
}

#[test]
fn annotations_and_sarif_point_at_the_changed_side() {
    let sandbox = Sandbox::new();
    let label = "100% [pure], fine";
    sandbox.write("src/a, b.obo", twins(1).concat() + &term(8, label, ""));
    sandbox.ok("audit src -o before.json");
    sandbox.write("src/a, b.obo", term(9, label, "") + &twins(1).concat() + &term(8, label, ""));
    let gate = "audit . --baseline ../before.json --fail-on new --format";
    let from_below = |format: &str| {
        let mut command = sandbox.command(&format!("{gate} {format}"));
        let output =
            command.current_dir(sandbox.path("src")).env("GITHUB_WORKSPACE", sandbox.path("")).output().unwrap();
        assert_eq!(output.status.code(), Some(1));
        String::from_utf8(output.stdout).unwrap()
    };
    let annotations = from_below("github");
    let lines: Vec<&str> = annotations.lines().collect();
    assert!(lines[0].starts_with("::error file=src/a%2C b.obo,line=2,title=owltwin (same-label)::"), "{annotations}");
    assert!(lines[0].contains("100%25 [pure], fine (T:9)") && lines.len() == 2 && lines[1].starts_with("::notice "));

    let log: Value = serde_json::from_str(&from_below("sarif")).unwrap();
    let results = log["runs"][0]["results"].as_array().unwrap();
    let failing = results.iter().find(|result| result["level"] == "error").unwrap();
    let place = &failing["locations"][0]["physicalLocation"];
    assert!(place["artifactLocation"]["uri"] == "src/a%2C%20b.obo" && place["region"]["startLine"] == 2, "{failing}");
    assert!(
        failing["baselineState"] == "new"
            && failing["relatedLocations"][0]["physicalLocation"]["region"]["startLine"] == 17
    );
    let rules = log["runs"][0]["tool"]["driver"]["rules"].as_array().unwrap();
    assert!(results.len() == 2 && results.iter().all(|result| rules.iter().any(|rule| rule["id"] == result["ruleId"])));
}

#[test]
fn a_damaged_snapshot_is_an_error() {
    let sandbox = with_baseline(&twins(1), "");
    sandbox.write("before.json", sandbox.read("before.json").replace("\"axioms\": \"", "\"axioms\": \"?"));
    sandbox.fails(NEW, &["before.json", "snapshot is damaged"]);
}

#[test]
fn unsatisfiable_classes_are_named_in_every_format_and_fail_when_asked() {
    let sandbox = Sandbox::new();
    let frames = "Class: Ice DisjointWith: Steam\nClass: Fog SubClassOf: Ice, Steam\nClass: Mist SubClassOf: Fog";
    sandbox.ontology("t.omn", frames);
    for format in ["text", "markdown", "html", "github", "sarif"] {
        let out = sandbox.ok(&format!("audit t.omn --format {format}"));
        assert!(out.contains("Mist (t:Mist) is unsatisfiable because of Fog"), "{format}: {out}");
    }
    let ran = sandbox.run("audit t.omn --fail-on unsatisfiable -o x.json");
    assert!(ran.status == 1 && ran.out.contains("t.omn:4: Fog (t:Fog) is unsatisfiable"), "{ran:?}");

    sandbox.ontology("t.omn", &format!("{frames}\nIndividual: cloud Types: Fog"));
    for when in ["unsatisfiable", "equivalent"] {
        let ran = sandbox.run(&format!("audit t.omn --fail-on {when}"));
        assert!(ran.status == 1 && ran.out.contains("is inconsistent") && ran.out.contains("--class Thing"), "{ran:?}");
    }
}
