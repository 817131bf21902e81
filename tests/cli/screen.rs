//! The first screen: what to do about each finding, and the conventions that are learnt from the file.

use serde_json::Value;

use crate::sandbox::{Sandbox, findings, term, word};

const PREFIXES: &str = "@prefix : <https://example.org/t#> . @prefix other: <https://elsewhere.example/o#> .
    @prefix owl: <http://www.w3.org/2002/07/owl#> . @prefix rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#> .
    @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> . @prefix skos: <http://www.w3.org/2004/02/skos/core#> .
    @prefix dct: <http://purl.org/dc/terms/> .\n";

/// Each finding that is worth a look, as `action: label / label`.
fn likely(report: &Value) -> Vec<String> {
    let text = |finding: &Value, field: &str| finding[field].as_str().unwrap().to_owned();
    let all =
        report["findings"].as_array().unwrap().iter().filter(|finding| finding["score"].as_f64().unwrap() >= 0.25);
    all.map(|one| format!("{}: {} / {}", text(one, "action"), text(one, "label_a"), text(one, "label_b"))).collect()
}

fn of_turtle(triples: &str, options: &str) -> Vec<String> {
    let sandbox = Sandbox::new();
    sandbox.write("a.ttl", format!("{PREFIXES}{triples}"));
    likely(&sandbox.json(&format!("audit a.ttl {options}")))
}

fn obo(stanzas: &[String]) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("a.obo", format!("format-version: 1.2\nontology: t\n\n{}", stanzas.concat()));
    sandbox
}

fn foreign(id: usize, name: &str) -> String {
    term(id, name, "").replace("id: T:", "id: QQ:")
}

#[test]
fn the_screen_is_grouped_by_what_to_do() {
    let sandbox = obo(&[
        term(1, "kiln", ""),
        foreign(1, "kiln"),
        term(100, "left rail", "def: \"The rail on the side of the driver.\" []"),
        term(200, "right rail", "def: \"The rail on the side of the driver.\" []"),
        term(300, "hopper", ""),
        term(400, "hoppers", ""),
    ]);
    let mut found = likely(&sandbox.json("audit a.obo"));
    found.sort();
    assert_eq!(found, ["mend: left rail / right rail", "merge: hopper / hoppers", "reuse: kiln / kiln"]);
    let text = sandbox.ok("audit a.obo");
    let places =
        ["To merge", "hopper", "To mend", "left rail", "To reuse", "kiln"].map(|part| text.find(part).unwrap());
    assert!(places.is_sorted(), "{text}");
}

#[test]
fn many_matches_with_another_ontology_leave_room_for_your_own_duplicates() {
    let mut stanzas: Vec<String> =
        (1..40).flat_map(|id| [term(100 * id, &word(id), ""), foreign(id, &word(id))]).collect();
    stanzas.extend([
        term(7, "hopper", "synonym: \"chute\" EXACT []"),
        term(77, "chute", "synonym: \"hopper\" EXACT []\nxref: T:7"),
    ]);
    let text = obo(&stanzas).ok("audit a.obo");
    assert!(text.find("hopper").unwrap() < text.find("To reuse").unwrap(), "{text}");
}

#[test]
fn equivalences_of_one_pattern_are_one_item() {
    let sandbox = Sandbox::new();
    let pair = |part: String| {
        format!(
            "Class: Lack{part} EquivalentTo: Missing and (of some {part}) Class: No{part} EquivalentTo: Absent and (of some {part}) SubClassOf: Lack{part} Class: Lack{part} SubClassOf: Absent "
        )
    };
    sandbox.ontology("a.omn", &(0..4).map(word).map(pair).collect::<String>());
    let report = sandbox.json("audit a.omn --select equivalent");
    assert_eq!((report["findings"].as_array().unwrap().len(), report["families"].as_array().unwrap().len()), (4, 1));
}

#[test]
fn a_cross_reference_to_what_a_term_is_built_on_is_no_mapping() {
    let about = |id: usize| {
        [term(100 * id, &format!("{} content", word(id)), &format!("xref: QQ:{id}")), foreign(id, &word(id))]
    };
    assert!(likely(&obo(&(1..7).flat_map(about).collect::<Vec<_>>()).json("audit a.obo")).is_empty());
    let below = [term(1, "drawer width", "xref: QQ:1\nis_a: QQ:1"), foreign(1, "width")];
    assert!(likely(&obo(&below).json("audit a.obo")).is_empty());
    let same = [term(1, "oven", "xref: QQ:1"), foreign(1, "kiln")];
    assert_eq!(likely(&obo(&same).json("audit a.obo")), ["reuse: kiln / oven"]);
}

#[test]
fn a_habit_of_the_ontology_is_no_duplicate() {
    let codes = |count: usize| -> String {
        let pair = |word: String| format!(":{word} a :Tag . :{word}s a :Tag . ");
        (0..count).map(|number| word(number) + "k").map(pair).collect()
    };
    assert_eq!((of_turtle(&codes(2), "").len(), of_turtle(&codes(6), "").len()), (2, 0));
    let entries = |code: &str| -> String {
        let class = |number: usize| {
            format!(
                ":c{number} a owl:Class ; rdfs:label \"{}\" {} . ",
                word(number / 2),
                code.replace('N', &number.to_string())
            )
        };
        (0..12).map(class).collect()
    };
    assert_eq!((of_turtle(&entries(""), "").len(), of_turtle(&entries("; skos:notation \"N.x\""), "").len()), (6, 0));
}

#[test]
fn text_definitions_are_found_under_the_ontologys_own_properties() {
    let with = |property: &str| {
        let class = |name| format!(":{name} a owl:Class ; {property} \"A blade that keeps a liquid in motion.\" . ");
        class("Agitator") + &class("Stirrer") + ":gloss a owl:AnnotationProperty ; rdfs:subPropertyOf skos:definition ."
    };
    let pairs = |property: &str, options: &str| {
        let sandbox = Sandbox::new();
        sandbox.write("a.ttl", PREFIXES.to_owned() + &with(property));
        findings(&sandbox.json(&format!("audit a.ttl --select same-text-definition {options}")))
    };
    for property in [":gloss", "dct:description", ":naturalLanguageDefinition"] {
        assert_eq!(pairs(property, ""), ["Agitator / Stirrer: lexical"], "{property}");
    }
    assert!(pairs(":remark", "").is_empty() && pairs(":latexDefinition", "").is_empty());
    assert_eq!(pairs(":remark", "--definition-property remark").len(), 1);
}

#[test]
fn unread_prose_is_pointed_out() {
    let sandbox = Sandbox::new();
    let class = |number| {
        format!(":{} a owl:Class ; rdfs:comment \"A part that is called {}.\" . ", word(number), word(number + 50))
    };
    sandbox.write("a.ttl", PREFIXES.to_owned() + &(0..6).map(class).collect::<String>());
    assert!(sandbox.run("audit a.ttl").err.contains("--definition-property rdfs:comment"));
    assert_eq!(sandbox.run("audit a.ttl --definition-property rdfs:comment").err, "");
    assert!(sandbox.run("audit a.ttl --definition-property nonesuch").err.contains("nonesuch"));
}

#[test]
fn an_edit_in_another_language_is_new() {
    let sandbox = Sandbox::new();
    let text = format!(
        "{PREFIXES}:A a owl:Class ; rdfs:label \"agitator\"@en, \"Rührwerk\"@de . :B a owl:Class ; rdfs:label \"mixer\"@en, \"Mischer\"@de ."
    );
    sandbox.write("a.ttl", &text);
    sandbox.ok("audit a.ttl -o before.json");
    sandbox.write("a.ttl", text.replace("Mischer", "Ruehrwerke"));
    assert_eq!(sandbox.run("audit a.ttl --baseline before.json --fail-on new --min-score 0.25").status, 1);
}

#[test]
fn terms_under_an_old_prefix_can_be_claimed() {
    let sandbox = obo(&[term(1, "crate", ""), foreign(100, "kiln"), foreign(200, "kiln")]);
    assert!(sandbox.ok("audit a.obo").contains("--own QQ"));
    assert_eq!(likely(&sandbox.json("audit a.obo --own QQ")), ["merge: kiln / kiln"]);
}

#[test]
fn what_is_stated_is_not_reported() {
    for (kind, link) in [(":Unit", "owl:sameAs"), ("owl:ObjectProperty", "owl:equivalentProperty")] {
        let two = format!(":a a {kind} ; rdfs:label \"gauge\" . :b a {kind} ; rdfs:label \"gauge\" . :c a {kind} .");
        assert_eq!(of_turtle(&two, "").len(), 1);
        assert!(of_turtle(&format!("{two} :a {link} :c . :b {link} :c ."), "").is_empty(), "{link}");
    }
}

#[test]
fn properties_of_every_kind_are_paired_and_can_be_selected() {
    for kind in ["owl:AnnotationProperty", "rdf:Property"] {
        let triples = format!(
            ":Kiln a owl:Class . :Kilns a owl:Class . :p a {kind} ; rdfs:label \"note\" . :q a {kind} ; rdfs:label \"note\" ."
        );
        assert_eq!(of_turtle(&triples, "--entity property"), ["merge: note / note"], "{kind}");
        assert_eq!(of_turtle(&triples, "--entity class"), ["merge: Kiln / Kilns"]);
    }
    let borrowed = ":Kiln a owl:Class ; rdfs:label \"kiln\" . dct:title a owl:AnnotationProperty ; rdfs:label \"title\" . \
                    other:title a owl:AnnotationProperty ; rdfs:label \"title\" .";
    assert!(of_turtle(borrowed, "--fail-on same-label").is_empty());
}

#[test]
fn a_misspelt_use_is_to_be_mended() {
    let described = ":FeedPump a owl:Class ; rdfs:label \"P1\" . :Gauge a owl:Class ; ";
    for slip in ["Feed_Pump", "FeedPmup", "FeeedPump"] {
        assert_eq!(of_turtle(&format!("{described} rdfs:subClassOf :{slip} ."), "").len(), 1, "{slip}");
        assert!(of_turtle(&format!("{described} other:on :{slip} ."), "")[0].starts_with("mend"), "{slip}");
    }
    assert!(of_turtle(&format!("{described} other:on :FeedPump2 ."), "").is_empty());
}

#[test]
fn a_retired_label_and_a_stereo_prefix_are_clues() {
    let retired =
        |id, name: &str, by| term(id, &format!("obsolete {name}"), &format!("is_obsolete: true\nreplaced_by: T:{by}"));
    let stanzas = [term(1, "crate", ""), retired(2, "case", 1), retired(3, "tea chest", 2), term(500, "tea chest", "")];
    assert_eq!(likely(&obo(&stanzas).json("audit a.obo")), ["merge: crate / tea chest"]);
    let mut sugars = vec![term(1, "fucose uptake", ""), term(100, "L-fucose uptake", "is_a: T:1")];
    assert_eq!(likely(&obo(&sugars).json("audit a.obo")), ["merge: fucose uptake / L-fucose uptake"]);
    sugars.push(term(200, "D-fucose uptake", "is_a: T:1"));
    assert!(likely(&obo(&sugars).json("audit a.obo")).is_empty());
}

#[test]
fn a_pasted_label_is_to_be_mended() {
    let two = |one: &str, other: &str| {
        let class = |name| format!(":{name} a owl:Class ; rdfs:label \"audio format\" . ");
        of_turtle(&(class(one) + &class(other)), "")
    };
    assert_eq!(two("AudioFormat", "VideoFormat"), ["mend: audio format / audio format"]);
    assert_eq!(two("FormatMax", "FormatMin"), ["mend: audio format / audio format"]);
    assert_eq!(two("AudioFormat", "FormatOfAudio"), ["merge: audio format / audio format"]);
}

#[test]
fn inverses_and_properties_of_other_domains_are_no_twins() {
    let two =
        ":Work a owl:Class . :Season a owl:Class . :exampleOfWork a rdf:Property . :workExample a rdf:Property . ";
    assert_eq!(of_turtle(two, "").len(), 1);
    for link in [
        ":workExample other:inverseOf :exampleOfWork .",
        ":workExample other:domainIncludes :Work . :exampleOfWork other:domainIncludes :Season .",
    ] {
        assert!(of_turtle(&format!("{two}{link}"), "").is_empty(), "{link}");
    }
}

#[test]
fn one_label_for_two_things_is_no_merge() {
    let with = |parent: &str, definition: &str| {
        of_turtle(
            &format!(
                ":Bird a owl:Class . :Machine a owl:Class .
                :c1 a owl:Class ; rdfs:label \"crane\" ; rdfs:subClassOf :Bird ;
                    skos:definition \"A tall wader with long legs.\" .
                :c2 a owl:Class ; rdfs:label \"crane\" ; rdfs:subClassOf {parent} ; skos:definition \"{definition}\" ."
            ),
            "",
        )
    };
    assert_eq!(with(":Bird", "A wader that has long legs."), ["merge: crane / crane"]);
    assert!(!with(":Machine", "Equipment for hoisting heavy loads.").contains(&"merge: crane / crane".to_owned()));
}
