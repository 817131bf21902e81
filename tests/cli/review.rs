//! Decisions as spreadsheets save them.

use crate::sandbox::{OBO, Sandbox, has, saved, sheet, term};

const PAIR: &str = "safety valve / relief valve";

fn reviewed(decision: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.ok("audit plant -o review.csv");
    sandbox.decide("review.csv", "safety valve", decision);
    sandbox
}

#[test]
fn rejected_pair_stays_hidden_however_the_sheet_was_saved() {
    let sandbox = reviewed(" REJECT");
    let mut table = sandbox.table("review.csv");
    table[1..].reverse();
    table.iter_mut().for_each(|row| row.rotate_right(3));
    table.iter_mut().for_each(|row| row.insert(2, "réviseur".into()));
    table.insert(4, vec![String::new(); 17]);
    let utf16 = |text: String| format!("\u{FEFF}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<u8>>();
    let variants = [
        format!("Review of \"the plant\", Monday\n\n{}", saved(&table, b',')).into_bytes(),
        encoding_rs::WINDOWS_1252
            .encode(&format!("sep=;\r\n{}", saved(&table, b';').replace('\n', "\r\n")))
            .0
            .into_owned(),
        utf16(saved(&table, b'\t')),
    ];
    for bytes in variants {
        sandbox.write("saved.csv", bytes);
        let report = sandbox.json("audit plant --decisions saved.csv");
        assert!(!has(&report, PAIR) && report["summary"]["hidden_by_decisions"] == 1);
    }
}

#[test]
fn an_unknown_word_or_a_contradiction_names_the_row() {
    let sandbox = reviewed("maybe");
    let row = 1 + sandbox.table("review.csv").iter().position(|row| row[6] == "safety valve").unwrap();
    sandbox.write("titled.csv", format!("A title\n{}", sandbox.read("review.csv").replacen('\n', "\n\n", 1)));
    sandbox.fails("audit plant --decisions titled.csv", &[&format!("titled.csv: row {}:", row + 2), "\"maybe\""]);
    sandbox.decide("review.csv", "safety valve", "Accept");
    sandbox.write("other.csv", sandbox.read("review.csv").replace("Accept", "reject"));
    sandbox.fails(
        "audit plant --decisions review.csv --decisions other.csv",
        &[&format!("other.csv: row {row}: it rejects what row {row} of review.csv accepts")],
    );
    sandbox.fails("audit plant --decisions family.ofn", &["family.ofn", "no header row"]);
}

#[test]
fn one_rejected_replacement_hides_all_its_pairs() {
    let sandbox = Sandbox::new();
    sandbox.ok("audit plant --out-dir out");
    sandbox.decide("out/renamings.csv", "lye", "reject");
    let report = sandbox.json("audit plant --decisions out/renamings.csv");
    assert!(!has(&report, "lye pump / caustic soda pump") && !has(&report, "lye store / caustic soda tank"));
    assert!(has(&report, "mixing tank / stirred vessel"));
}

#[test]
fn accepting_a_finding_accepts_its_substitution() {
    let sandbox = reviewed("");
    sandbox.decide("review.csv", "lye store", "accept");
    let report = sandbox.json("audit plant --decisions review.csv");
    assert!(has(&report, "lye pump / caustic soda pump: equivalent") && !has(&report, "lye store / caustic soda tank"));
}

#[test]
fn a_decision_about_a_class_that_is_gone_is_stale() {
    let sandbox = reviewed("accept");
    sandbox.write("plant/maintenance.omn", sandbox.read("plant/maintenance.omn").replace("SafetyValve", "Renamed"));
    let ran = sandbox.run("audit plant --decisions review.csv");
    assert!(
        ran.status == 0 && ran.err.contains("stale decision: <https://example.org/plant/maintenance#SafetyValve>"),
        "{ran:?}"
    );
    assert!(ran.out.contains("1 stale decision"));
}

#[test]
fn a_review_is_never_overwritten() {
    let sandbox = reviewed("reject");
    let before = sandbox.read("review.csv");
    sandbox.fails("audit plant -o review.csv", &["review.csv", "holds a review"]);
    sandbox.write("out/findings.csv", before.replace(",reject,", ",rejct,"));
    sandbox.fails("audit plant --out-dir out", &["findings.csv: row", "rejct"]);
    sandbox.write("out/findings.csv", &before);
    sandbox.type_into("out/findings.csv", "lye store", "comment", "ask Monday");
    for _ in 0..3 {
        assert!(!has(&sandbox.json("audit plant --out-dir out --decisions out/findings.csv"), PAIR));
    }
    assert!(sandbox.read("out/findings.csv").contains("ask Monday") && sandbox.read("review.csv") == before);
    assert_eq!(std::fs::read_dir(sandbox.path("out/reviewed")).unwrap().count(), 1);
}

#[test]
fn notes_in_added_or_renamed_columns_are_not_lost() {
    let sandbox = reviewed("reject");
    let before = sandbox.read("review.csv");
    sandbox.write("out/findings.csv", before.replacen("decision", "verdict", 1));
    sandbox.fails("audit plant --out-dir out", &["findings.csv", "no `decision` column"]);
    sandbox.write("out/findings.csv", before.replacen("decision", "Decision (AB)", 1));
    assert!(!has(&sandbox.json("audit plant --out-dir out"), PAIR));
    sandbox.write("second/findings.csv", before.replace(",reject,", ",,").trim_end().to_owned() + ",ask Monday\n");
    sandbox.ok("audit plant --out-dir second");
    assert!(sandbox.read("second/reviewed/0001-findings.csv").contains("ask Monday"));
}

#[test]
fn a_rejected_pair_cannot_be_merged_through_others() {
    let sandbox = Sandbox::new();
    sandbox.ontology("t.omn", "Class: A Class: B Class: C");
    let row = |a, b, decision| format!("https://example.org/t#{a},https://example.org/t#{b},{decision}\n");
    sandbox.write(
        "d.csv",
        format!(
            "class_a,class_b,decision\n{}{}{}",
            row("A", "B", "accept"),
            row("B", "C", "accept"),
            row("A", "C", "reject")
        ),
    );
    sandbox.fails(
        "export t.omn --decisions d.csv --format kgcl",
        &[r#"row 4: it rejects "A" / "C", which follows from accepting row 2 of d.csv ("A" / "B") and row 3"#],
    );
}

#[test]
fn a_substitution_outlives_the_merged_pair_that_it_came_with() {
    let sandbox = reviewed("");
    sandbox.decide("review.csv", "lye store", "accept");
    sandbox.write(
        "plant/maintenance.omn",
        sandbox.read("plant/maintenance.omn") + "Class: LyeStore Annotations: owl:deprecated true",
    );
    assert!(has(&sandbox.json("audit plant --decisions review.csv"), "lye pump / caustic soda pump: equivalent"));
}

#[test]
fn accepting_the_pair_alone_leaves_its_substitution_open() {
    let sandbox = reviewed("");
    sandbox.decide("review.csv", "lye store", "Accept pair");
    let report = sandbox.json("audit plant --decisions review.csv");
    assert!(has(&report, "lye pump / caustic soda pump: renaming") && !has(&report, "lye store / caustic soda tank"));
    assert_eq!(report["pending"].as_array().unwrap().len(), 1);
}

#[test]
fn a_pair_that_needs_a_fix_is_hidden_until_either_side_changes() {
    let sandbox = Sandbox::new();
    let write =
        |more: &str, others: &str| sandbox.write("t.obo", term(1, "pump", "") + &term(2, "pump", more) + others);
    let night = || sandbox.json("audit t.obo --out-dir out");
    write("", "");
    night();
    sandbox.decide("out/findings.csv", "T:2", "fix");
    sandbox.type_into("out/findings.csv", "T:2", "comment", "rename the second");
    write("", &term(3, "valve", "is_a: T:2"));
    for _ in 0..2 {
        let report = night();
        assert!(!has(&report, "pump / pump") && report["needs_fix"][0]["comment"] == "rename the second");
    }

    write("def: \"A shoe.\" []", "");
    let report = night();
    assert!(has(&report, "pump / pump") && report["needs_fix"][0].is_null());
    assert!(sandbox.read("out/findings.csv").contains("rename the second"));
    sandbox.decide("out/findings.csv", "T:2", "fix");
    assert!(!has(&night(), "pump / pump") && !has(&night(), "pump / pump"));

    write("def: \"A machine.\" []", "");
    assert!(has(&night(), "pump / pump"));
    sandbox.decide("out/findings.csv", "T:2", "accept");
    assert!(night()["summary"]["pending_pairs"] == 1 && night()["summary"]["pending_pairs"] == 1);
}

#[test]
fn a_fix_that_cannot_lapse_is_announced_and_one_that_contradicts_is_refused() {
    let sandbox = reviewed("fix");
    sandbox.write("other.csv", sandbox.read("review.csv").replace(",fix,", ",accept,"));
    sandbox
        .fails("audit plant --decisions review.csv --decisions other.csv", &["it accepts what row", "marks for a fix"]);
    sandbox.write("t.obo", term(1, "pump", "") + &term(2, "pump", ""));
    sandbox.write("d.csv", sheet(&[(1, 2, "fix")]));
    let ran = sandbox.run("audit t.obo --decisions d.csv --fail-on any");
    assert!(ran.status == 0 && ran.err.contains("d.csv: row 2: the row has no fingerprint"), "{ran:?}");
}

#[test]
fn the_reviewer_chooses_the_survivor() {
    let sandbox = Sandbox::new();
    sandbox.write("t.obo", term(1, "pump", "") + &term(2, "pump", ""));
    sandbox.ok("audit t.obo -o d.csv");
    sandbox.decide("d.csv", "T:2", "accept");
    let export = "export t.obo --decisions d.csv --format kgcl";
    for (keep, retired, kept) in [("B", 1, 2), ("T:2", 1, 2), ("a", 2, 1), (&format!("{OBO}T_1"), 2, 1)] {
        sandbox.type_into("d.csv", "T:2", "keep", keep);
        assert_eq!(sandbox.ok(export), format!("obsolete T:{retired} with replacement T:{kept}\n"));
        assert_eq!(sandbox.json("audit t.obo --decisions d.csv")["pending"][0]["keep"], format!("{OBO}T_{kept}"));
    }
    sandbox.write("other.csv", sandbox.read("d.csv"));
    sandbox.type_into("other.csv", "T:2", "keep", "b");
    sandbox
        .fails(&format!("{export} --decisions other.csv"), &["other.csv: row 2: it retires what row 2 of d.csv keeps"]);
    for (keep, cause) in [("pump", "both are called"), ("T:3", "neither of the two")] {
        sandbox.type_into("d.csv", "T:2", "keep", keep);
        sandbox.fails(export, &["d.csv: row 2: keep:", cause]);
    }
}

#[test]
fn each_kind_of_entity_gets_its_own_mapping() {
    let sandbox = Sandbox::new();
    let kinds = [
        ("owl:Class", "owl:equivalentClass"),
        ("owl:ObjectProperty", "owl:equivalentProperty"),
        ("owl:DatatypeProperty", "owl:equivalentProperty"),
        ("owl:NamedIndividual", "owl:sameAs"),
        ("skos:Concept", "skos:exactMatch"),
    ];
    let write = |one: &str, other: &str| {
        let prefixes =
            "@prefix owl: <http://www.w3.org/2002/07/owl#> . @prefix skos: <http://www.w3.org/2004/02/skos/core#> .";
        let label = "<http://www.w3.org/2000/01/rdf-schema#label> \"=x\"";
        sandbox.write("t.ttl", format!("{prefixes}\n<{OBO}T_1> a {one}; {label} .\n<{OBO}T_2> a {other} .\n"));
    };
    sandbox.write("d.csv", sheet(&[(1, 2, "accept")]));
    for (kind, predicate) in kinds {
        write(kind, kind);
        let mappings = sandbox.ok("export t.ttl --decisions d.csv --format sssom");
        assert!(
            mappings.contains(&format!("T:1\t'=x\t{predicate}\t\tT:2\tT_2\tsemapv:ManualMappingCuration")),
            "{mappings}"
        );
        let summary = &sandbox.json("audit t.ttl --decisions d.csv --strict")["summary"];
        assert_eq!(summary["pending_pairs"], 1);
        assert_eq!(summary["classes"], sandbox.json("audit t.ttl")["summary"]["classes"], "{kind}");
    }
    write("owl:Class", "owl:ObjectProperty");
    sandbox.fails("audit t.ttl --decisions d.csv", &["d.csv: row 2", "different kinds"]);
}
