//! What a curator reads.

use serde_json::json;

use crate::sandbox::{OBO, Sandbox, term, word};

fn many_twins() -> String {
    let definition = |id: usize| (0..40).map(|place| word(1000 + 40 * id + place)).collect::<Vec<_>>().join(" ");
    (0..120).map(|id| term(id, &word(id / 2), &format!("def: \"{}\" []", definition(id)))).collect()
}

fn titles(text: &str) -> Vec<&str> {
    text.lines().filter(|line| line.starts_with(['0', '1']) && line.contains(" / ")).collect()
}

#[test]
fn the_text_report_is_short_and_ends_with_a_command_that_works() {
    let sandbox = Sandbox::new();
    sandbox.write("my terms.obo", many_twins());
    let text = sandbox.ok("audit \"my terms.obo\"");
    assert!(titles(&text).len() == 20 && text.lines().all(|line| line.chars().count() <= 160), "{text}");
    assert!(text.contains("60 pairs worth a look") && !text.contains("FL0"));
    let commands: Vec<&str> = text.lines().filter_map(|line| line.strip_prefix("  owltwin ")).collect();
    assert!(commands.len() == 2 && text.trim_end().ends_with(commands[1]));
    commands.iter().for_each(|command| _ = sandbox.ok(&command.replace('\'', "\"")));
    assert_eq!(titles(&sandbox.ok("audit \"my terms.obo\" --limit 45")).len(), 45);
    assert!(sandbox.ok("audit \"my terms.obo\" --verbose").contains("FL0"));
}

#[test]
fn what_is_new_stands_first() {
    let sandbox = Sandbox::new();
    sandbox.write("t.obo", many_twins());
    sandbox.ok("audit t.obo -o before.json");
    sandbox.write("t.obo", many_twins() + &term(200, "pump", "") + &term(201, "pump", "is_a: T:200"));
    let text = sandbox.ok("audit t.obo --baseline before.json");
    assert!(titles(&text)[0].contains("pump (T:200) / pump (T:201)") && titles(&text)[0].ends_with("new"), "{text}");
}

#[test]
fn a_clean_report_says_what_it_left_undecided() {
    let sandbox = Sandbox::new();
    sandbox.write("t.obo", term(1, "pump", "") + &term(2, "ladder", ""));
    assert_eq!(sandbox.ok("audit t.obo"), "No pair worth a look, among 2 classes.\n");
    let wide = |name: &str, count| {
        (0..count).map(|number| format!("(r some {name}{number})")).collect::<Vec<_>>().join(" and ")
    };
    sandbox.ontology(
        "hard.omn",
        &format!("Class: A EquivalentTo: {} Class: B EquivalentTo: {}", wide("X", 12), wide("C", 13)),
    );
    let hurried = sandbox.ok("audit hard.omn --variable-pattern #X --pair-budget 100");
    assert!(
        hurried.lines().any(|line| line.starts_with("Not checked in full:") && line.contains("1 pair undecided")),
        "{hurried}"
    );
}

fn described() -> Sandbox {
    let sandbox = Sandbox::new();
    let more = "def: \"It moves fluids.\" []\nsynonym: \"mover\" EXACT []\nsynonym: \"engine\" BROAD []\nxref: W:12\nis_a: T:9";
    let users = term(3, "ladder", "is_a: T:1") + &term(4, "kiln", "relationship: has_part T:1");
    sandbox.write("t.obo", term(1, "pump", more) + &term(2, "Pump", "") + &users + &term(9, "machine", ""));
    sandbox
}

#[test]
fn both_sides_are_described_in_json_and_csv() {
    let sandbox = described();
    let mut card = sandbox.json("audit t.obo")["entities"][format!("{OBO}T_1")].take();
    card.as_object_mut().unwrap().remove("fingerprint");
    let expected = json!({
        "label": "pump", "curie": "T:1", "file": "t.obo", "line": 2, "link": format!("{OBO}T_1"),
        "text_definition": "It moves fluids.", "synonyms": ["mover"], "other_synonyms": ["engine"], "cross_references": ["W:12"],
        "parents": [{"iri": format!("{OBO}T_9"), "label": "machine"}], "children": 1, "uses": 2, "imported": false, "changed": null,
    });
    assert_eq!(card, expected);
    sandbox.ok("audit t.obo -o found.csv");
    let table = sandbox.table("found.csv");
    assert_eq!(table[0][13..16], ["axioms", "decision", "comment"]);
    assert_eq!(table[1][17..25], ["T:1", "T:2", "It moves fluids.", "", "t.obo:2", "t.obo:11", "class", "same-label"]);
}

#[test]
fn explain_takes_an_exact_synonym_and_shows_both_sides() {
    let sandbox = described();
    let text = sandbox.ok("explain t.obo --pair mover T:2");
    let rows: Vec<String> = text.lines().map(|line| line.split_whitespace().collect::<Vec<_>>().join(" ")).collect();
    for row in ["definition It moves fluids. none", "xrefs W:12 none", "parents machine none", "place t.obo:2 t.obo:11"]
    {
        assert!(rows.iter().any(|own| own == row), "{row}: {text}");
    }
    assert_eq!(sandbox.json("explain t.obo --pair mover T:2")["entities"][format!("{OBO}T_2")]["line"], 11);
    sandbox.fails("explain t.obo --pair engine T:2", &["is called \"engine\""]);
}
