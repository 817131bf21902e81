//! Merges that are not done, or are done with a warning.

use crate::{sheet, terms, with_file};

/// Merging `T:2` into `T:1` is refused with all these parts, unless it is forced or named.
#[track_caller]
fn is_refused(bodies: &[&str], parts: &[&str]) {
    let (old, sandbox) = (terms(bodies), with_file("d.csv", sheet(&[["T_1", "T_2", "accept", "a", ""]])));
    for (options, status) in [("--decisions d.csv", 1), ("--decisions d.csv --force", 0), ("--pair t1 t2", 0)] {
        sandbox.write("t.obo", &old);
        let ran = sandbox.run(&format!("merge t.obo --in-place {options}"));
        assert!(ran.status == status && parts.iter().all(|part| ran.err.contains(part)), "{options}: {ran:?}");
        assert_eq!(sandbox.read("t.obo") == old, status == 1);
    }
}

#[test]
fn an_unsatisfiable_class_is_named_with_the_axioms_behind_it() {
    let parts = ["T:1 (t1) becomes unsatisfiable", "t1 SubClassOf t4", "t3 DisjointWith t4"];
    is_refused(&["is_a: T:3\n", "is_a: T:4\n", "disjoint_from: T:4\n", ""], &parts);
}

#[test]
fn two_disjoint_classes_are_not_merged() {
    is_refused(&["disjoint_from: T:2\n", ""], &["T:1 (t1) and T:2 (t2) are declared disjoint"]);
}

#[test]
fn a_class_between_the_two_would_become_equivalent() {
    is_refused(&["", "is_a: T:3\n", "is_a: T:1\n"], &["T:1 (t1) and T:3 (t3) become equivalent", "t3 SubClassOf t1"]);
}

#[test]
fn a_stanza_without_its_heading_is_not_taken_for_part_of_another() {
    let sandbox = with_file("t.obo", terms(&["", "\nid: T:9\nname: lake\n"]));
    let ran = sandbox.run("merge t.obo --pair t1 t2");
    let error = ran.err.lines().last().unwrap();
    assert!(ran.status == 2 && ran.out.is_empty(), "{ran:?}");
    assert!(error.starts_with("error: t.obo:") && error.contains("[Term] is missing before this id"), "{ran:?}");
}

#[test]
fn a_link_between_the_two_is_reported_by_the_update_as_by_the_edit() {
    let sandbox = with_file("t.obo", terms(&["", "relationship: part_of T:1\n"]));
    for command in ["merge", "export --format sparql"] {
        let ran = sandbox.run(&format!("{command} t.obo --pair t1 t2"));
        assert!(ran.status == 0 && ran.err.contains("would link T:1 (t1) to itself"), "{ran:?}");
    }
}

const TWINS: [&str; 5] =
    ["", "", "intersection_of: T:5\nintersection_of: r T:1\n", "intersection_of: T:5\nintersection_of: r T:2\n", ""];

#[test]
fn definitions_that_become_the_same_must_be_merged_too() {
    is_refused(&TWINS, &["T:3 (t3) and T:4 (t4) become equivalent"]);
    let sandbox = with_file("t.obo", terms(&TWINS));
    sandbox.write("d.csv", sheet(&[["T_3", "T_4", "accept", "", "EquivalentClasses(<T_2> <T_1>)"]]));
    let ran = sandbox.run("merge t.obo --decisions d.csv");
    assert!(
        ran.status == 0 && ran.err == "merged: T:2 (t2) into T:1 (t1)\nmerged: T:4 (t4) into T:3 (t3)\n",
        "{ran:?}"
    );
}

#[test]
fn a_named_pair_excuses_only_what_it_brings_about() {
    let sandbox = with_file("t.obo", terms(&[&TWINS[..], &["", ""]].concat()));
    sandbox.write("safe.csv", sheet(&[["T_6", "T_7", "accept", "", ""]]));
    sandbox.write("risky.csv", sheet(&[["T_1", "T_2", "accept", "", ""]]));
    assert_eq!(sandbox.run("merge t.obo --pair t1 t2 --decisions safe.csv").status, 0);
    assert_eq!(sandbox.run("merge t.obo --pair t6 t7 --decisions risky.csv").status, 1);
}

#[test]
fn faults_that_were_there_before_are_no_objection() {
    let bodies = ["", "is_a: T:3\n", "is_a: T:2\n", "is_a: T:5\ndisjoint_from: T:5\n", ""];
    let sandbox = with_file("t.obo", terms(&bodies));
    sandbox.write("d.csv", sheet(&[["T_1", "T_2", "accept", "a", ""]]));
    assert!(sandbox.ok("merge t.obo --decisions d.csv").contains("+replaced_by: T:1"));
}

#[test]
fn pairs_that_make_no_sense_are_errors() {
    let others = "\n[Term]\nid: U:1\nname: foreign\n\n[Typedef]\nid: r\n";
    let sandbox = with_file("t.obo", terms(&["", "", "", "is_obsolete: true\n"]) + others);
    for (pairs, part) in [
        ("t1 t1", "both are T:1"),
        ("t1 t9", "is called \"t9\""),
        ("t1 r", "different kinds"),
        ("t1 foreign", "never retired"),
        ("t4 t1", "cannot be the survivor"),
        ("t1 t4", "obsolete already"),
        ("t1 t2 --pair t2 t1", "circle"),
        ("t1 t2 --pair t3 t2", "keep both"),
    ] {
        sandbox.fails(&format!("merge t.obo --pair {pairs}"), &[part]);
    }
    sandbox.fails("merge t.obo", &["--decisions", "--pair"]);
}
