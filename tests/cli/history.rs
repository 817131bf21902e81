//! Rows that replace each other, as the review page writes them and as reviewers then edit them.

use crate::sandbox::{OBO, Sandbox, has, project, term};

/// What a folder of files comes to, each with a name, a decision and a history for one pair. `None` if they clash.
fn outcome(files: &[[&str; 3]]) -> Option<&'static str> {
    let sandbox = Sandbox::new();
    sandbox.write("t.obo", term(1, "pump", "") + &term(2, "pump", ""));
    let mut outcomes = Vec::new();
    for names in [files.to_vec(), files.iter().rev().copied().collect()] {
        let mut line = String::from("audit t.obo --format json");
        for [name, decision, history] in names {
            sandbox.write(name, format!("class_a,class_b,decision,history\n{OBO}T_1,{OBO}T_2,{decision},{history}\n"));
            line += &format!(" --decisions {name}");
        }
        let report: Option<serde_json::Value> = serde_json::from_str(&sandbox.run(&line).out).ok();
        outcomes.push(report.map(
            |report| match ["pending_pairs", "findings"].map(|count| report["summary"][count] == 1) {
                [true, _] => "accepted",
                [_, true] => "open",
                _ => "rejected",
            },
        ));
    }
    assert_eq!(outcomes[0], outcomes[1], "the order of the files counts");
    outcomes[0]
}

#[test]
fn a_row_replaces_the_states_that_its_reviewer_saw() {
    let (sheet, first) = (["0001-findings.csv", "reject", ""], ["a.csv", "accept", "findings:reject: x:accept:"]);
    assert_eq!(outcome(&[sheet, first]), Some("accepted"));
    assert_eq!(outcome(&[sheet, first, ["b.csv", "", "findings:reject: x:accept: y:open:"]]), Some("open"));
    assert_eq!(outcome(&[sheet, first, ["b.csv", "reject", "findings:reject: x:accept: y:reject:"]]), Some("rejected"));
}

#[test]
fn decisions_that_were_made_side_by_side_clash_until_a_row_has_seen_both() {
    let (ann, bob) = (["ann.csv", "accept", "x:accept:"], ["bob.csv", "reject", "y:open: z:reject:"]);
    assert_eq!(outcome(&[ann, bob]), None);
    assert_eq!(outcome(&[ann, ["sheet.csv", "reject", "a note of my own"]]), None);
    assert_eq!(outcome(&[ann, bob, ["both.csv", "accept", "x:accept: y:open: z:reject: w:accept:"]]), Some("accepted"));
}

#[test]
fn an_edit_by_hand_replaces_every_copy_of_the_row() {
    let copy = ["copy.csv", "accept", "x:accept:"];
    assert_eq!(outcome(&[copy, ["edited.csv", "reject", "x:accept:"]]), Some("rejected"));
    assert_eq!(outcome(&[copy, ["edited.csv", "", "x:accept:"]]), Some("open"));
    assert_eq!(outcome(&[["sheet.csv", "reject", ""], ["copy.csv", "accept", "sheet:accept:"]]), Some("rejected"));
    let back = ["later.csv", "accept", "x:accept: x:reject:"];
    assert_eq!(outcome(&[["edited.csv", "reject", "x:accept:"], back]), Some("accepted"));
}

/// The second download withdraws one decision of the first, and changes another.
#[test]
fn downloads_of_format_3_still_open() {
    let sandbox = Sandbox::new();
    for file in ["2/terms.obo", "3/first.csv", "3/second.csv"] {
        sandbox.write(&file[2..], std::fs::read(project("tests/stored").join(file)).unwrap());
    }
    let report = sandbox.json("audit terms.obo --decisions second.csv --decisions first.csv");
    let pending = report["pending"].as_array().unwrap();
    assert!(pending.len() == 1 && pending[0]["keep"] == format!("{OBO}T_21") && pending[0]["comment"] == "agreed");
    assert!(report["needs_fix"][0]["label_a"] == "kiln" && has(&report, "hopper / hopper"));
    assert!(!sandbox.run("merge terms.obo --decisions second.csv").err.contains("edited"));
}
