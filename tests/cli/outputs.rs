//! What other programs ask of our output: GitHub, the parsers of SSSOM and KGCL, and terminals.

use crate::sandbox::{Sandbox, term, word};

fn twins(pairs: usize) -> String {
    (0..2 * pairs).map(|id| term(id, &word(id / 2), "")).collect()
}

#[test]
fn every_sarif_result_has_a_place_an_identity_and_a_described_rule() {
    let sandbox = Sandbox::new();
    let text = "Prefix(:=<urn:t#>) Ontology(SubClassOf(:A owl:Nothing) ClassAssertion(:A :i))";
    sandbox.write("t.ofn", text);
    let triplets = (0..3).map(|id| term(id, "pump", "")).collect::<String>();
    for (input, piped, uri) in [("t.ofn", "", "t.ofn"), ("-", &triplets, "standard%20input"), ("plant", "", "plant/")] {
        let log = sandbox.pipe(&format!("audit {input} --format sarif"), piped.as_bytes()).out;
        let run = &serde_json::from_str::<serde_json::Value>(&log).unwrap()["runs"][0];
        let (results, rules) = (run["results"].as_array().unwrap(), run["tool"]["driver"]["rules"].as_array().unwrap());
        let mut identities = std::collections::BTreeSet::new();
        for result in results {
            let place = &result["locations"][0]["physicalLocation"];
            assert!(place["artifactLocation"]["uri"].as_str().unwrap().starts_with(uri), "{result}");
            assert!(place["region"]["startLine"].as_u64().unwrap() >= 1);
            let rule = rules.iter().find(|rule| rule["id"] == result["ruleId"]).unwrap();
            assert!(rule["fullDescription"]["text"].is_string() && rule["help"]["text"].is_string());
            identities.insert(result["partialFingerprints"]["primaryLocationLineHash"].as_str().unwrap());
        }
        assert!(!results.is_empty() && identities.len() == results.len());
    }
}

#[test]
fn sarif_stops_at_githubs_limit_and_says_so() {
    let sandbox = Sandbox::new();
    let empty: String = (0..25_003).map(|id| format!("SubClassOf(:C{id} owl:Nothing)\n")).collect();
    sandbox.write("t.ofn", format!("Prefix(:=<urn:t#>) Ontology({empty})"));
    let log = sandbox.ok("audit t.ofn --format sarif --select equivalent");
    assert!(log.matches("\"ruleId\"").count() == 25_000 && log.contains("3 more results are left out"));
}

#[test]
fn github_gets_ten_annotations_of_a_level_and_the_log_every_failure() {
    let sandbox = Sandbox::new();
    sandbox.write("t.obo", twins(13) + &term(98, "##[error]", "") + &term(99, "##[error]", ""));
    let failed = sandbox.run("audit t.obo --format github --fail-on same-label").out;
    assert_eq!(["::error ", "Also failed: t.obo:", "##["].map(|part| failed.matches(part).count()), [10, 4, 0]);
    assert!(failed.contains("4 more failures are only in the log"));
    let warned = sandbox.ok("audit t.obo --format github");
    assert!(warned.matches("::warning ").count() == 10 && warned.contains("more are not annotated"));
}

#[test]
fn curies_suit_their_parsers_and_expand_to_their_iris() {
    let sandbox = Sandbox::new();
    let names = [("o#Größe", "o#Äpfel"), ("t/5/", "t/6/")];
    let class = |name: &str, label: usize| {
        format!(
            "Declaration(Class(<http://e.org/{name}>)) AnnotationAssertion(rdfs:label <http://e.org/{name}> \"={}\")",
            word(label)
        )
    };
    let axioms: String = names.iter().zip(0..).map(|((one, other), id)| class(one, id) + &class(other, id)).collect();
    sandbox.write("t.ofn", format!("Ontology({axioms})"));
    let mappings = sandbox.ok("audit t.ofn --format sssom");
    for part in ["o:Gr%C3%B6%C3%9Fe\t'=", "eorg:o#%C3%84pfel\t'=", "\"eorg\": \"http://e.org/\"", "t:5/\t"] {
        assert!(mappings.contains(part), "{part}: {mappings}");
    }
    let ran = sandbox.run("export t.ofn --pair http://e.org/t/5/ http://e.org/t/6/ --format kgcl");
    assert_eq!([&*ran.out, &ran.err], ["obsolete t:6/ with replacement t:5/\n", "prefix: t: <http://e.org/t/>\n"]);
}

#[test]
fn no_control_or_direction_character_gets_into_text_for_people() {
    let sandbox = Sandbox::new();
    let odd = ['\u{1B}', '\u{7}', '\u{9B}', '\u{202E}', '\u{2066}', '\u{200F}'];
    let label = format!("pump{}[2Jx", String::from_iter(odd));
    let more = format!("def: \"{label}\" []\nsynonym: \"{label}y\" EXACT []\nxref: W:{label}\nrelationship: moves T:1");
    sandbox.write("t.obo", format!("import: urn:{label}\n\n{}{}", term(1, &label, &more), term(2, &label, &more)));
    let lines = [
        "audit t.obo --verbose --fail-on any",
        "audit t.obo --format markdown",
        "audit t.obo --format github",
        "audit t.obo --format sarif",
        "audit t.obo --format sssom",
        "audit t.obo --format json",
        "explain t.obo --pair T:1 T:2",
        "explain t.obo --class T:1",
        "match \"moves some ?X\" t.obo",
        "merge t.obo --pair T:1 T:2 -o m.obo",
    ];
    for line in lines {
        let ran = sandbox.run(line);
        assert!(ran.status < 2 && !(ran.out + &ran.err).contains(odd), "{line}");
    }
    assert!(sandbox.json("audit t.obo")["findings"][0]["label_a"].as_str().unwrap().contains("\u{9B}\u{202E}"));
}

#[test]
fn a_transitive_property_is_followed_through_loops() {
    let sandbox = Sandbox::new();
    let part = |id: usize, of: &[usize]| {
        term(id, &format!("t{id}"), &of.iter().map(|of| format!("relationship: part_of T:{of}\n")).collect::<String>())
    };
    let terms = [part(1, &[1, 2]), part(2, &[3]), part(3, &[2, 4]), part(4, &[5]), part(5, &[])].concat();
    sandbox.write("t.obo", terms + "[Typedef]\nid: part_of\nis_transitive: true\n");
    let found = sandbox.json("match \"part_of some ?X\" t.obo");
    let count = |label: &str| found["matches"].as_array().unwrap().iter().filter(|row| row["label"] == label).count();
    assert_eq!(["t1", "t2", "t3", "t4", "t5"].map(count), [5, 4, 4, 1, 0]);
}
