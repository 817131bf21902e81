//! From a review to a merge.

use crate::sandbox::findings;
use crate::{OBO, landforms, sheet, terms, with_file};

#[test]
fn the_sample_goes_from_audit_to_decision_to_merge_to_a_clean_audit() {
    let sandbox = with_file("landforms.obo", landforms());
    assert_eq!(sandbox.run("audit landforms.obo --out-dir report --fail-on any").status, 1);
    sandbox.decide("report/findings.csv", "mountain top", "accept");
    assert_eq!(sandbox.run("audit landforms.obo --out-dir report --fail-on pending").status, 1);
    let diff = sandbox.ok("merge landforms.obo --decisions report");
    assert!(diff.contains("-is_a: LAND:0005 ! mountain top\n+is_a: LAND:0003 ! summit\n"), "{diff}");
    sandbox.ok("merge landforms.obo --decisions report --in-place");
    let ran = sandbox.run("audit landforms.obo --out-dir report --fail-on any --fail-on pending --strict");
    assert!(ran.status == 0 && !ran.err.contains("stale"), "{ran:?}");
    assert!(findings(&sandbox.json("audit landforms.obo")).is_empty());
    assert_eq!(sandbox.ok("merge landforms.obo --decisions report"), "");
}

/// What `merge` says for these rows, which is also what the exports must do.
fn merges(ontology: &str, rows: &[[&str; 5]]) -> String {
    let sandbox = with_file("t.obo", ontology);
    sandbox.write("d.csv", sheet(rows));
    let ran = sandbox.run("merge t.obo --decisions d.csv");
    let commands = sandbox.ok("export t.obo --decisions d.csv --format kgcl");
    assert_eq!(ran.out.matches("+is_obsolete").count(), commands.lines().count(), "{ran:?}");
    assert!(
        commands.lines().all(|line| ran.out.contains(&format!("+replaced_by: {}", line.rsplit(' ').next().unwrap())))
    );
    ran.err
}

#[test]
fn the_survivor_is_the_reviewers_choice_and_else_the_most_used() {
    let ontology = terms(&["", "", "is_a: T:2\n"]);
    assert_eq!(merges(&ontology, &[["T_1", "T_2", "accept", "", ""]]), "merged: T:1 (t1) into T:2 (t2)\n");
    assert_eq!(merges(&ontology, &[["T_1", "T_2", "accept", "a", ""]]), "merged: T:2 (t2) into T:1 (t1)\n");
    let chain = [["T_1", "T_2", "accept", "b", ""], ["T_2", "T_3", "accept", "b", ""]];
    assert_eq!(merges(&ontology, &chain), "merged: T:1 (t1) into T:3 (t3)\nmerged: T:2 (t2) into T:3 (t3)\n");
}

#[test]
fn a_term_of_another_ontology_is_never_retired() {
    let ontology = terms(&["", "is_a: T:1\n"]) + "\n[Term]\nid: U:1\nname: u1\n\n[Term]\nid: U:2\nname: u2\n";
    let renaming = ["T_1", "U_1", "accept", "", "EquivalentClasses(<U_1> <T_1>)"];
    assert_eq!(merges(&ontology, &[renaming]), "merged: T:1 (t1) into U:1 (u1)\n");
    for row in [["T_1", "U_1", "accept", "a", ""], ["U_1", "U_2", "accept", "", ""]] {
        let told = merges(&ontology, &[row]);
        assert!(told.contains("is never retired") && !told.contains("merged:"), "{told}");
    }
}

#[test]
fn a_pair_can_be_accepted_without_its_substitution() {
    let told =
        merges(&terms(&["", "", "", ""]), &[["T_1", "T_2", "accept-pair", "", "EquivalentClasses(<T_3> <T_4>)"]]);
    assert_eq!(told, "merged: T:2 (t2) into T:1 (t1)\n");
}

#[test]
fn an_accepted_expansion_adds_its_definition() {
    let sandbox = with_file("t.obo", terms(&["", "", "", ""]) + "\n[Typedef]\nid: T:9\nname: has\n");
    let merged_with = |value: &str| {
        sandbox.write("d.csv", sheet(&[["T_1", "T_2", "accept", "a", &format!("EquivalentClasses(<T_3> {value})")]]));
        let ran = sandbox.run("merge t.obo --decisions d.csv -o -");
        ran.err + &ran.out
    };
    let text = merged_with("ObjectIntersectionOf(ObjectSomeValuesFrom(<T_9> <T_2>) <T_4>)");
    assert!(text.contains("name: t3\nintersection_of: T:4 ! t4\nintersection_of: T:9 T:1 ! has t1\n"), "{text}");
    let text = merged_with("ObjectSomeValuesFrom(<T_9> <T_4>)");
    assert!(text.contains("name: t3\nintersection_of: owl:Thing\nintersection_of: T:9 T:4 ! has t4\n"), "{text}");
    let text = merged_with("ObjectComplementOf(<T_4>)");
    assert!(text.contains("d.csv: row 2: the definition of T:3 (t3) is not added, since OBO cannot say it"), "{text}");

    sandbox.write(
        "d.csv",
        sheet(&[["T_1", "T_2", "accept", "a", "EquivalentObjectProperties(<T_9> ObjectInverseOf(<T_8>))"]]),
    );
    sandbox.write("t.obo", sandbox.read("t.obo") + "\n[Typedef]\nid: T:8\nname: of\n");
    assert!(sandbox.ok("merge t.obo --decisions d.csv").contains("+inverse_of: T:8 ! of\n"));

    sandbox.ok("audit family.ofn --variable Woman --out-dir report");
    sandbox.decide("report/findings.csv", "DaughtersOnly", "accept");
    sandbox.ok("merge family.ofn --decisions report --in-place");
    assert!(sandbox.read("family.ofn").contains("\nEquivalentClasses(:Woman ObjectIntersectionOf(:Female :Human))\n"));
    assert_eq!(sandbox.ok("merge family.ofn --decisions report"), "");
}

#[test]
fn the_configuration_names_inputs_and_decisions_but_a_named_pair_stands_alone() {
    let sandbox = with_file("t.obo", terms(&["", "", "", ""]));
    sandbox.write("d.csv", sheet(&[["T_1", "T_2", "accept", "", ""]]));
    sandbox.write("owltwin.toml", "input = \"t.obo\"\ndecisions = \"d.csv\"\n");
    assert_eq!(sandbox.run("merge").err, "merged: T:2 (t2) into T:1 (t1)\n");
    assert_eq!(sandbox.run("merge --pair t3 t4").err, "merged: T:4 (t4) into T:3 (t3)\n");
}

#[test]
fn each_kind_of_entity_is_exported_with_its_own_axiom() {
    let declared = |kind: &str, ids: [u8; 2]| ids.map(|id| format!(":T_{id} a {kind} .\n")).concat();
    let kinds = [("owl:ObjectProperty", [1, 2]), ("owl:NamedIndividual", [3, 4]), ("skos:Concept", [5, 6])];
    let prefixes =
        "@prefix owl: <http://www.w3.org/2002/07/owl#> .\n@prefix skos: <http://www.w3.org/2004/02/skos/core#> .";
    let triples = kinds.map(|(kind, ids)| declared(kind, ids)).concat();
    let sandbox =
        with_file("t.ttl", format!("@prefix : <{OBO}> .\n{prefixes}\n<{OBO}t.owl> a owl:Ontology .\n{triples}"));
    sandbox.write(
        "d.csv",
        sheet(&[["T_1", "T_2"], ["T_3", "T_4"], ["T_5", "T_6"]].map(|[a, b]| [a, b, "accept", "a", ""])),
    );
    let export =
        |format: &str| sandbox.ok(&format!("export t.ttl --decisions d.csv --format {format}")).replace(OBO, "");
    let owl = export("owl");
    for axiom in [
        "EquivalentObjectProperties(<T_1> <T_2>)",
        "SameIndividual(<T_3> <T_4>)",
        "#exactMatch> <T_5> <T_6>)",
        "NamedIndividual(<T_3>)",
    ] {
        assert!(owl.contains(axiom), "{owl}");
    }
    let update = export("sparql");
    for link in
        ["<T_2> <http://purl.org/dc/terms/isReplacedBy> <T_1>", "<T_6> <http://purl.org/dc/terms/isReplacedBy> <T_5>"]
    {
        assert!(update.contains(link), "{update}");
    }
}
