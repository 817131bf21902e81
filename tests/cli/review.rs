//! Decisions as spreadsheets save them.

use crate::sandbox::{Sandbox, has, saved};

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
        &["row 4: it rejects what follows from accepting row 2 of d.csv and row 3"],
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
