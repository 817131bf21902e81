//! Nothing is merged that a reviewer did not agree to.

use crate::sandbox::{OBO, Sandbox, sheet, term};

const MERGING: [&str; 4] = ["merge", "export --format sparql", "export --format kgcl", "export --format robot-rename"];

fn statuses(sandbox: &Sandbox, rest: &str) -> [i32; 4] {
    MERGING.map(|command| sandbox.run(&format!("{command} {rest}")).status)
}

#[test]
fn every_export_that_merges_is_refused_as_the_merge_is() {
    let sandbox = Sandbox::new();
    let obo = term(1, "pump", "is_a: T:3") + &term(2, "pump", "is_a: T:4") + &term(3, "machine", "disjoint_from: T:4");
    let manchester = "Class: T_1 SubClassOf: T_3 Class: T_2 SubClassOf: T_4 Class: T_3 DisjointWith: T_4 Class: T_4";
    sandbox.write("t.obo", &obo);
    sandbox.write("t.omn", format!("Prefix: : <{OBO}>\nOntology:\n{manchester}\n"));
    sandbox.write("d.csv", sheet(&[(1, 2, "accept")]));
    assert_eq!(statuses(&sandbox, "t.obo --decisions d.csv"), [1; 4]);
    assert_eq!(statuses(&sandbox, "t.obo --decisions d.csv --force"), [0; 4]);
    assert_eq!(statuses(&sandbox, "t.obo --pair T:1 T:2"), [0; 4]);
    for (input, piped) in [("t.omn", ""), ("-", &obo)] {
        let export = format!("export {input} --decisions d.csv --format sparql -o m.ru");
        let ran = sandbox.pipe(&export, piped.as_bytes());
        assert!(
            ran.status == 1 && ran.err.contains("becomes unsatisfiable") && !sandbox.path("m.ru").exists(),
            "{ran:?}"
        );
    }
    sandbox.write("t.omn", sandbox.read("t.omn").replace("DisjointWith", "SubClassOf"));
    assert!(sandbox.ok("export t.omn --decisions d.csv --format kgcl").starts_with("obsolete T:"));
}

#[test]
fn a_rewritten_term_is_an_objection_and_a_lesser_edit_a_warning() {
    let sandbox = Sandbox::new();
    let defined = "def: \"It moves lye.\" []\nintersection_of: T:5\nintersection_of: moves T:6";
    let others = term(3, "fan", "is_a: T:5")
        + &term(4, "Fan", "is_a: T:5")
        + &term(5, "Joe's machine", "")
        + &term(6, "lye", "");
    let old = term(1, "lye pump", defined) + &others + &term(7, "shoe", "") + &term(2, "Lye Pump", defined);
    sandbox.write("t.obo", &old);
    sandbox.ok("audit t.obo -o d.csv");
    ["Lye Pump", "Fan"].iter().for_each(|label| sandbox.decide("d.csv", label, "accept"));
    let merge_after = |from: &str, to: &str| {
        sandbox.write("t.obo", old.replacen(from, to, 1));
        sandbox.run("merge t.obo --decisions d.csv")
    };
    let grave = [
        (
            "name: lye pump",
            "name: court shoe",
            "T:1 (court shoe) has been edited since this row was accepted: its label",
        ),
        ("It moves lye.", "It is worn.", "text definition was \"It moves lye.\""),
        ("name: fan", "name: fan\ndef: \"An admirer.\" []", "had no text definition"),
        ("moves T:6", "moves T:7", "its logic was"),
        ("fan\nis_a: T:5", "fan\nis_a: T:7", "its logic was"),
    ];
    for (from, to, cause) in grave {
        let ran = merge_after(from, to);
        assert!(ran.status == 1 && ran.out.is_empty() && ran.err.contains(cause), "{to}: {ran:?}");
    }
    assert_eq!(statuses(&sandbox, "t.obo --decisions d.csv"), [1; 4]);
    assert_eq!(statuses(&sandbox, "t.obo --decisions d.csv --force"), [0; 4]);
    assert!(sandbox.run("audit t.obo --decisions d.csv").err.contains("T:3 (fan) has been edited"));
    for (from, to) in [("name: lye pump", "name: lye  pump\nxref: W:1"), ("name: fan", "name: fan\nis_a: T:7")] {
        let ran = merge_after(from, to);
        assert!(ran.status == 0 && ran.err.matches("has been edited").count() == 1, "{to}: {ran:?}");
    }
    sandbox.type_into("d.csv", "Fan", "label_a", "the reviewer's note");
    assert!(!merge_after("name: lye\n", "name: caustic\n").err.contains("edited"));
}

#[test]
fn a_rewritten_name_of_a_substitution_is_an_objection_too() {
    let sandbox = Sandbox::new();
    let pump = |id, name, moved| term(id, name, &format!("intersection_of: T:5\nintersection_of: moves T:{moved}"));
    let old = pump(1, "lye pump", 3) + &pump(2, "caustic soda pump", 4) + &term(3, "lye", "") + &term(5, "pump", "");
    let old = old + &term(4, "caustic soda", "synonym: \"lye\" EXACT []");
    sandbox.write("t.obo", &old);
    sandbox.ok("audit t.obo --out-dir out");
    sandbox.decide("out/findings.csv", "lye pump", "accept");
    assert!(!sandbox.run("merge t.obo --decisions out").err.contains("edited"));
    sandbox.write("t.obo", old.replace("name: lye\n", "name: milk\n"));
    let ran = sandbox.run("merge t.obo --decisions out");
    assert!(ran.status == 1 && ran.err.contains("T:3 (milk) has been edited"), "{ran:?}");

    let defined =
        |text: &str| sandbox.write("t.obo", old.replace("name: lye\n", &format!("name: lye\ndef: \"{text}\" []\n")));
    defined("A strong base.");
    sandbox.ok("audit t.obo --out-dir second --limit 0");
    sandbox.decide("second/renamings.csv", "A strong base.", "accept");
    assert!(!sandbox.run("merge t.obo --decisions second").err.contains("edited"));
    defined("An untruth.");
    assert!(sandbox.run("merge t.obo --decisions second").err.contains("its text definition was \"A strong base.\""));
}

#[test]
fn an_accepted_pair_follows_a_retired_side_to_its_replacement() {
    let sandbox = Sandbox::new();
    let retired = |id: usize, by: &[usize]| {
        let lines: String = by.iter().map(|by| format!("\nreplaced_by: T:{by}")).collect();
        term(id, "obsolete top", &format!("is_obsolete: true{lines}"))
    };
    let outcome = |first: &str, rest: String| {
        sandbox.write("t.obo", term(1, "summit", first) + &term(3, "peak", "") + &term(5, "horn", "") + &rest);
        let report = sandbox.json("audit t.obo --decisions d.csv");
        ["pending_pairs", "merged_pairs", "stale_decisions"].map(|count| report["summary"][count].as_u64().unwrap())
    };
    sandbox.write("d.csv", format!("class_a,class_b,decision,keep\n{OBO}T_2,{OBO}T_3,accept,a\n"));
    assert_eq!(outcome("", retired(2, &[3])), [0, 1, 0]);
    assert_eq!(outcome("", retired(2, &[4]) + &retired(4, &[2])), [0, 1, 0]);
    assert_eq!(outcome("", retired(2, &[1, 5])), [0, 0, 1]);
    assert_eq!(outcome("alt_id: T:2", String::new()), [1, 0, 0]);
    assert_eq!(outcome("", retired(2, &[4]) + &retired(4, &[1])), [1, 0, 0]);

    sandbox.write("no.csv", sheet(&[(1, 3, "reject")]));
    let ran = sandbox.run("merge t.obo --decisions d.csv --decisions no.csv");
    assert!(ran.out.is_empty() && ran.err.contains("it has no effect, since row 2 of no.csv"), "{ran:?}");
    let ran = sandbox.run("merge t.obo --decisions d.csv --in-place");
    assert!(ran.err.contains("merged: T:3 (peak) into T:1 (summit)") && ran.err.contains("takes its place"), "{ran:?}");
    sandbox.ok("audit t.obo --decisions d.csv --fail-on pending");
}
