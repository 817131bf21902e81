//! `explain`, `match` and `unify`.

use serde_json::json;

use crate::sandbox::Sandbox;

#[test]
fn explain_lists_just_the_axioms_that_a_proof_needs() {
    let explained = Sandbox::new().json("explain plant --pair \"batch reactor\" JacketedMixingTank");
    assert_eq!(
        explained["axioms"],
        json!([
            "'stirred vessel' EquivalentTo vessel and ('has internal' some agitator)",
            "vessel SubClassOf equipment"
        ])
    );
}

#[test]
fn explain_shows_where_a_pair_outside_the_report_differs() {
    let sandbox = Sandbox::new();
    let explained = sandbox.json("explain plant --pair \"dosing vessel\" \"lye store\"");
    assert_eq!(
        [&explained["verdict"], &explained["only_a"], &explained["only_b"]],
        [&json!("distinct"), &json!(["holds some lye"]), &json!(["holds only lye"])]
    );
    assert!(sandbox.ok("explain plant --pair pump vessel").contains("pump has no definition and no restriction"));
}

#[test]
fn match_gives_least_bindings_under_side_conditions() {
    let sandbox = Sandbox::new();
    let rows = |arguments: &str| {
        let all = sandbox.ok(&format!("match {arguments} --format csv"));
        all.lines().skip(1).map(|row| row.split_once(',').unwrap().1.to_owned()).collect::<Vec<_>>()
    };
    assert_eq!(
        rows("\"?X and (child only ?X)\" family.ofn --equivalent"),
        ["DaughtersOnly,Female and Human", "MotherOfDaughters,Woman"]
    );
    assert_eq!(rows("\"?X and (child only ?X)\" family.ofn")[2], "MotherOfHumans,Human");
    assert_eq!(
        rows("\"pump and (moves some ?X)\" plant --where \"?X SubClassOf 'caustic soda'\""),
        ["caustic soda pump,'caustic soda'"]
    );
    assert!(rows("\"moves some ?X\" plant --where \"?X StrictSubClassOf water\"").is_empty());
    let mistyped = "match \"moves some ?X\" plant --where \"?X SubClassOf liquid\" --where \"?x SubClassOf water\"";
    sandbox.fails(mistyped, &["?x is not in the pattern"]);
    sandbox.ontology("t.omn", "Class: P SubClassOf: r only (A or B or C)");
    assert_eq!(rows("\"r only (?X or A)\" t.omn"), ["P,B or C"]);
    assert_eq!(rows("\"?Y and (?p only ?X) and (?q only Thing)\" t.omn").len(), 1);
    // The first is inherited, and through a subproperty.
    assert_eq!(rows("\"'has part' some ?X\" plant")[..2], ["batch reactor,'cooling jacket'", "batch reactor,agitator"]);
    assert_eq!(rows("\"?p some 'electric motor'\" plant"), ["electric pump,'driven by'", "motor pump,'powered by'"]);
    assert_eq!(
        rows("\"'stirred vessel' and ('has part' some 'cooling jacket')\" plant"),
        ["batch reactor", "jacketed mixing tank"]
    );
}

#[test]
fn unify_takes_files_standard_input_and_inline_goals() {
    let sandbox = Sandbox::new();
    let goal = "?X and (r only ?X) EquivalentTo A and (r only A)";
    sandbox.write("p.unif", format!("\u{FEFF}goal: {goal}\r\n"));
    assert_eq!(
        sandbox.json("unify p.unif"),
        json!({"problem": "p.unif", "verdict": "unifiable", "substitution": {"?X": "A"}})
    );
    assert_eq!(sandbox.pipe("unify", format!("goal: {goal}").as_bytes()).out, "-: unifiable\n  ?X := A\n");
    assert!(
        sandbox
            .ok("unify --goal \"r only ?X EquivalentTo B\"")
            .contains("not unifiable\n  the constant B in the goal cannot be met")
    );
    assert_eq!(sandbox.json("unify --axiom \"A SubClassOf B\" --goal \"A SubClassOf B\"")["verdict"], "unifiable");
}

#[test]
fn an_owl_file_in_filos_convention_is_a_problem() {
    let sandbox = Sandbox::new();
    sandbox.write("p.txt", "Prefix(:=<urn:p#>) Ontology(EquivalentClasses(ObjectAllValuesFrom(:r :X_var) :Y_var ObjectAllValuesFrom(:r :A)))");
    assert_eq!(sandbox.json("unify p.txt")["substitution"], json!({"?X_var": "A", "?Y_var": "r only A"}));
}

#[test]
fn an_ontology_supplies_definitions_and_the_flat_tbox() {
    let sandbox = Sandbox::new();
    let solve = |goal: &str| sandbox.json(&format!("unify --ontology plant --goal \"{goal}\""));
    assert_eq!(solve("'acid pump' EquivalentTo pump and (moves some ?X)")["substitution"]["?X"], "acid");
    assert_eq!(solve("'acid pump' SubClassOf equipment and (moves some liquid)")["verdict"], "unifiable");
    assert_eq!(solve("'batch reactor' SubClassOf 'stirred vessel'")["verdict"], "unifiable");
    assert_eq!(solve("'acid pump' SubClassOf 'water pump'")["verdict"], "not-unifiable");
}

#[test]
fn a_defined_name_and_its_definition_are_interchangeable() {
    let sandbox = Sandbox::new();
    let frames = "Class: D EquivalentTo: A and r some B SubClassOf: C Class: P SubClassOf: D Class: E and F SubClassOf: D
        Class: D2 EquivalentTo: A and E and r some B Class: K EquivalentTo: s only D and t only D2 Class: L SubClassOf: s some D";
    sandbox.ontology("t.omn", frames);
    let cases = [
        ("E and F SubClassOf D", "unifiable"),
        ("A and (r some B) SubClassOf C", "unifiable"),
        ("P StrictSubClassOf D", "unifiable"),
        ("P and (r some B) StrictSubClassOf P", "not-unifiable"),
    ];
    for (goal, verdict) in cases {
        assert_eq!(sandbox.json(&format!("unify --ontology t.omn --goal \"{goal}\""))["verdict"], verdict, "{goal}");
    }
    assert_eq!(
        sandbox.json("match \"s some ?X\" t.omn --where \"?X StrictSubClassOf A and (r some B)\"")["matches"],
        json!([])
    );
    assert_eq!(
        sandbox.json("match \"(s only ?X) and (t only ?X)\" t.omn")["matches"][0]["bindings"]["?X"]["text"],
        "D"
    );
}

#[test]
fn unify_lists_unifiers_and_says_whether_they_are_all() {
    let sandbox = Sandbox::new();
    let goal = "--goal \"(r some A) and (r some B) EquivalentTo (r some ?X) and (r some ?Y)\"";
    let both = sandbox.json(&format!("unify {goal} --unifiers 2"));
    assert_eq!((both["unifiers"].as_array().unwrap().len(), &both["complete"]), (2, &json!(true)));
    assert!(sandbox.ok(&format!("unify {goal} --unifiers 1")).contains("The list is not complete"));
    let other = sandbox.json(&format!("unify {goal} --goal \"?X NotEquivalentTo A\" --unifiers 5"));
    assert_eq!(other["unifiers"], json!([{"?X": "B", "?Y": "A"}]));
    assert_eq!(sandbox.json(&format!("unify {goal}")).get("unifiers"), None);
}

#[test]
fn match_names_each_class_by_its_id_and_takes_negative_conditions() {
    let sandbox = Sandbox::new();
    let term = |id, name, more| format!("[Term]\nid: EX:{id}\nname: {name}\n{more}\n");
    let terms = [
        term(1, "arm", ""),
        term(2, "hand", "relationship: part_of EX:1"),
        term(3, "thumb", "relationship: part_of EX:2"),
    ];
    sandbox.write("t.obo", format!("ontology: ex\n{}[Typedef]\nid: part_of\nis_transitive: true\n", terms.concat()));
    assert_eq!(
        sandbox.ok("match \"part_of some ?X\" t.obo --where \"?X NotEquivalentTo hand\""),
        "hand (EX:2)\n  ?X := arm\nthumb (EX:3)\n  ?X := arm\n2 classes fit the pattern.\n"
    );
}
