//! The sheet of suggested renamings, and which findings carry a substitution.

use std::fs;

use serde_json::Value;

use crate::sandbox::{Sandbox, findings, has, project, term, word};

fn bicycles() -> Sandbox {
    let sandbox = Sandbox::new();
    for file in ["catalogue.omn", "workshop.obo"] {
        sandbox.write(&format!("bicycles/{file}"), fs::read(project("ontologies/bicycles").join(file)).unwrap());
    }
    sandbox
}

/// The rows of the sheet, as `name := value`.
fn rows(report: &Value) -> Vec<String> {
    let all = report["renamings"].as_array().unwrap().iter().filter(|row| row["in_sheet"] == true);
    all.map(|row| format!("{} := {}", row["label"].as_str().unwrap(), row["text"].as_str().unwrap())).collect()
}

fn has_row(report: &Value, one: &str, other: &str) -> bool {
    rows(report).iter().any(|row| [format!("{one} := {other}"), format!("{other} := {one}")].contains(row))
}

#[test]
fn twins_ask_for_renamings_that_no_label_shows() {
    let report = bicycles().json("audit bicycles --min-score 0.25");
    assert!(has_row(&report, "Transmission", "drivetrain") && has_row(&report, "SteeringControls", "cockpit"));
    assert!(rows(&report).contains(&"wheel bearing := Bearing and (componentOf some Wheel)".into()));
    assert!(!has_row(&report, "Transmission", "cockpit"));
    assert!(has(&report, "drivetrain / Transmission"), "{:#?}", findings(&report));
}

#[test]
fn a_row_has_all_that_is_needed_to_decide_it() {
    let sandbox = bicycles();
    sandbox.ok("audit bicycles --out-dir report");
    let table = sandbox.table("report/renamings.csv");
    let row = table.iter().find(|row| row[5..7].contains(&"drivetrain".into())).unwrap();
    let cells = |start: &str| -> String {
        let columns = table[0].iter().zip(row).filter(|(column, _)| column.starts_with(start));
        columns.map(|(_, cell)| cell.as_str()).collect::<Vec<_>>().join(" | ")
    };
    assert!(cells("curie_").contains("SHOP:0000010") && cells("curie_").contains(":Transmission"));
    assert!(cells("text_definition_").contains("rider's effort") && cells("text_definition_").contains("Gears"));
    assert!(cells("place_").contains("workshop.obo:") && cells("place_").contains("catalogue.omn:"));
    assert!(cells("examples").contains("chainring / ChainRing") && cells("evidence").contains("likely twins"));
    let scores: Vec<f64> = table[1..].iter().map(|row| row[1].parse().unwrap()).collect();
    assert!(scores.is_sorted_by(|a, b| a >= b) && scores.iter().all(|&score| score >= 0.25));
    assert!(rows(&sandbox.json("audit bicycles --limit 0")).len() > scores.len());
}

#[test]
fn a_decided_renaming_leaves_the_sheet_and_the_others_stay() {
    for decision in ["accept", "reject"] {
        let sandbox = bicycles();
        sandbox.ok("audit bicycles --out-dir report");
        let id = sandbox.table("report/renamings.csv").into_iter().find(|row| row[5..7].contains(&"drivetrain".into()));
        sandbox.decide("report/renamings.csv", &id.unwrap()[0], decision);
        let report = sandbox.json("audit bicycles --decisions report --min-score 0.25");
        assert!(!has_row(&report, "Transmission", "drivetrain") && !has(&report, "drivetrain / Transmission"));
        assert!(has_row(&report, "SteeringControls", "cockpit"), "{decision}");
    }
}

#[test]
fn a_renaming_names_the_classes_that_it_would_empty() {
    let sandbox = Sandbox::new();
    sandbox.ontology(
        "a.omn",
        "Class: Wet DisjointWith: Dry Class: Slurry SubClassOf: Mixture, Dry Class: Solution SubClassOf: Wet \
         Class: A EquivalentTo: Tank and (holds some Solution) Class: B EquivalentTo: Tank and (holds some Mixture)",
    );
    let report = sandbox.json("audit a.omn --variable Mixture");
    assert_eq!(rows(&report), ["Mixture := Solution"]);
    assert_eq!(report["renamings"][0]["empties"], serde_json::json!(["https://example.org/t#Slurry"]));
}

#[test]
fn one_label_under_two_parents_asks_for_nothing_else() {
    let sandbox = Sandbox::new();
    let tally = |id, parent| term(id, "crate tally", &format!("is_a: T:{parent}\nrelationship: about T:3"));
    let terms = [term(1, "scalar", ""), term(2, "list", ""), term(3, "crate", ""), tally(100, 1), tally(200, 2)];
    sandbox.write("a.obo", terms.concat());
    let report = sandbox.json("audit a.obo");
    assert_eq!(findings(&report)[0], "crate tally / crate tally: lexical");
    assert!(rows(&report).is_empty());
}

#[test]
fn no_name_is_replaced_by_its_own_kin_or_by_what_it_defines() {
    let sandbox = Sandbox::new();
    for kin in
        ["Class: Y SubClassOf: X", "Class: X SubClassOf: Z Class: Z SubClassOf: Y", "Class: Y EquivalentTo: s some X"]
    {
        sandbox.ontology(
            "a.omn",
            &format!("Class: A EquivalentTo: G and (r some X) Class: B EquivalentTo: G and (r some Y) {kin}"),
        );
        let report = sandbox.json("audit a.omn --limit 0");
        assert!(!has_row(&report, "X", "Y") && !has(&report, "A / B: renaming"), "{kin}: {:?}", findings(&report));
    }
    let votes = |number| {
        format!(
            "Class: P{number}a Annotations: rdfs:label \"{0}\" SubClassOf: r some X Class: P{number}b Annotations: rdfs:label \"{0}\" SubClassOf: r some Y ",
            word(number)
        )
    };
    sandbox.ontology("a.omn", &((0..8).map(votes).collect::<String>() + "Class: Y EquivalentTo: s some X"));
    assert!(!has_row(&sandbox.json("audit a.omn --limit 0"), "X", "Y"));
    let same_label = "Class: Y Annotations: rdfs:label \"X\" SubClassOf: X";
    sandbox.ontology(
        "a.omn",
        &format!("Class: A EquivalentTo: G and (r some X) Class: B EquivalentTo: G and (r some Y) {same_label}"),
    );
    assert!(has(&sandbox.json("audit a.omn"), "A / B: renaming"));
}

#[test]
fn designated_variables_get_their_answer() {
    let sandbox = Sandbox::new();
    sandbox.ontology(
        "a.omn",
        "Class: Array EquivalentTo: Rack and (holds only (Sensor and (measures only Heat))) \
         Class: Bank EquivalentTo: Rack and (holds only Probe) Class: Crate Class: Crates",
    );
    let text = sandbox.ok("audit a.omn --variable Probe");
    assert!(text.find("Probe := Sensor and").unwrap() < text.find("Crates").unwrap(), "{text}");
    let report = sandbox.json("audit a.omn --variable Probe --select unifies");
    assert_eq!(findings(&report), ["Array / Bank: expansion; Probe := Sensor and (measures only Heat)"]);
    assert_eq!(sandbox.run("audit a.omn --variable Probe --fail-on unifies --min-score 0.9").status, 1);
    assert_eq!(sandbox.run("audit a.omn --variable Crate --fail-on unifies").status, 0);
    sandbox.fails("audit a.omn --fail-on unifies", &["--variable"]);
}
