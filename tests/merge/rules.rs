//! The rules of a merge, each on the smallest file that shows it.

use crate::{OBO, terms, with_file};

/// The messages and the merged text.
fn merged(name: &str, text: &str, options: &str) -> (String, String) {
    let ran = with_file(name, text).run(&format!("merge {name} {options} -o -"));
    assert_eq!(ran.status, 0, "{ran:?}");
    (ran.err, ran.out)
}

fn first_stanza(bodies: &[&str]) -> (String, String) {
    let (told, text) = merged("t.obo", &terms(bodies), "--pair T:1 T:2");
    (told, text.split("\n\n").nth(1).unwrap().replace("[Term]\nid: T:1\nname: t1\n", ""))
}

fn functional(axioms: &str) -> String {
    format!("Prefix(:=<{OBO}>)\nOntology(\nDeclaration(Class(:T_1))\nDeclaration(Class(:T_2))\n{axioms}\n)\n")
}

#[test]
fn what_both_terms_say_is_written_once_with_the_sources_of_both() {
    let body =
        |own| format!("def: \"Same.\" [B:{own}]\nsynonym: \"van\" EXACT [B:{own}]\nis_a: T:3 {{source=\"S:{own}\"}}\n");
    let expected = "def: \"Same.\" [B:1, B:2]\nsynonym: \"t2\" EXACT []\nsynonym: \"van\" EXACT [B:1, B:2]\n\
                    is_a: T:3 {source=\"S:1\", source=\"S:2\"}";
    assert_eq!(first_stanza(&[&body(1), &body(2), ""]), ("merged: T:2 (t2) into T:1 (t1)\n".into(), expected.into()));
}

#[test]
fn a_synonym_has_one_scope_and_is_never_the_label() {
    let own = "synonym: \"t2\" RELATED [B:1]\nsynonym: \"van\" BROAD []\n";
    let (told, stanza) = first_stanza(&[own, "synonym: \"t1\" EXACT [B:2]\nsynonym: \"van\" EXACT [B:3]\n"]);
    assert_eq!(stanza, "synonym: \"t2\" EXACT [B:1]\nsynonym: \"van\" BROAD [B:3]");
    assert!(told.contains("dropped with its sources: \"t1\" from \"B:2\""), "{told}");
}

#[test]
fn a_label_that_merely_starts_with_obsolete_reaches_the_survivor() {
    let (_, text) = merged("t.obo", &terms(&["", ""]).replace("t2", "obsolete kit"), "--pair T:1 T:2");
    assert!(text.contains("synonym: \"obsolete kit\" EXACT") && text.contains("name: obsolete kit\n"), "{text}");
}

#[test]
fn a_survivor_gets_no_redundant_parent() {
    assert!(first_stanza(&["is_a: T:4\n", "is_a: T:3\n", "is_a: T:4\n", ""]).1.ends_with("[]\nis_a: T:3"));
    assert!(first_stanza(&["is_a: T:3\n", "is_a: T:4\n", "is_a: T:4\n", ""]).1.ends_with("[]\nis_a: T:3"));
    assert!(first_stanza(&["is_a: T:3\nis_a: T:4\n", "", "is_a: T:4\n", ""]).1.ends_with("is_a: T:3\nis_a: T:4"));
}

#[test]
fn a_creator_stays_behind_however_it_is_written() {
    let body = "property_value: dc:date \"2020\" xsd:string\nrelationship: dc-creator P:1\ncreated_by: someone\n";
    for typedef in ["", "\n[Typedef]\nid: dc-creator\nxref: http://purl.org/dc/terms/creator\nis_metadata_tag: true\n"]
    {
        assert_eq!(first_stanza(&["", &format!("{body}{typedef}")]).1, "synonym: \"t2\" EXACT []");
    }
}

#[test]
fn obo_gets_one_comment_and_one_inverse_however_they_are_spelt() {
    let (told, stanza) = first_stanza(&["comment: One.\n", "property_value: rdfs:comment \"Two.\" xsd:string\n"]);
    assert!(told.contains("keeps its comment") && !stanza.contains("Two"), "{told}{stanza}");
    let typedefs = "ontology: t\n\n[Term]\nid: T:9\nname: t9\n\n[Typedef]\nid: T:1\nname: r\ninverse_of: T:3\n\n\
                    [Typedef]\nid: T:2\nname: s\ninverse_of: T:4\n";
    let (told, text) = merged("t.obo", typedefs, "--pair T:1 T:2");
    assert!(told.contains("keeps its own value") && !text.contains("T:4"), "{told}{text}");
}

#[test]
fn the_reason_is_given_only_where_other_obsolete_terms_have_it() {
    let reason = "property_value: IAO:0000231 IAO:0000227\n";
    for (other, count) in [("alt_id: T:9\n".to_owned(), 0), (format!("{reason}is_obsolete: true\n"), 2)] {
        assert_eq!(merged("t.obo", &terms(&["", "", &other]), "--pair t1 t2").1.matches(reason).count(), count);
    }
}

#[test]
fn a_reference_in_a_string_is_followed_and_the_editors_label_is_marked() {
    let axioms = format!(
        "AnnotationAssertion(:IAO_0000111 :T_2 \"old\")\nAnnotationAssertion(:IAO_0100001 :T_3 \"T:2\")\n\
         AnnotationAssertion(oboInOwl:consider :T_3 \"{OBO}T_2\"^^xsd:anyURI)\nAnnotationAssertion(oboInOwl:consider :T_1 \"T:2\")"
    );
    let (told, text) = merged("t.ofn", &functional(&axioms), "--pair T:1 T:2");
    for part in [":T_2 \"obsolete old\"", ":T_3 \"T:1\"", "obo/T_2\"^^", "obo/T_1\"^^"] {
        assert!(text.contains(part), "{text}");
    }
    assert!(told.contains("to itself") && !text.contains("consider :T_1"), "{told}{text}");
}

#[test]
fn a_term_of_another_ontology_is_given_nothing() {
    let text = terms(&["def: \"Ours.\" []\nrelationship: r T:2\n", "is_a: T:1\n"]) + "\n[Term]\nid: U:1\nname: u1\n";
    let (told, text) = merged("t.obo", &text, "--pair u1 t1");
    assert!(
        told.contains("not given this: def: \"Ours.\"") && told.contains("not given this: relationship: r"),
        "{told}"
    );
    assert!(text.ends_with("is_a: U:1\n\n[Term]\nid: U:1\nname: u1\n") && !text.contains("relationship"), "{text}");
}

#[test]
fn the_configuration_overrides_a_files_vocabulary() {
    let sandbox = with_file("t.ofn", functional("AnnotationAssertion(rdfs:label :T_2 \"old\")"));
    let usual = sandbox.ok("merge t.ofn --pair T:1 T:2");
    assert!(usual.contains("terms/isReplacedBy> :T_2 :T_1") && usual.contains("#altLabel> :T_1 \"old\""), "{usual}");
    assert!(!usual.contains("IAO_") && !usual.contains("oboInOwl") && !usual.contains("obsolete"), "{usual}");
    let keys =
        "replaced-by-property = \"rdfs:seeAlso\"\nmerged-label-property = \"T:9\"\nobsolete-prefix = \"former \"\n";
    sandbox.write("owltwin.toml", keys);
    sandbox.ok("merge t.ofn --pair T:1 T:2 --in-place");
    let text = sandbox.read("t.ofn");
    assert!(
        ["#seeAlso> :T_2 :T_1", "(:T_9 :T_1 \"old\"", "\"former old\""].iter().all(|part| text.contains(part)),
        "{text}"
    );
    assert_eq!(sandbox.ok("merge t.ofn --pair T:1 T:2"), "");
}

#[test]
fn json_is_refused_with_a_command_that_works() {
    let label = |id: u8| format!(r#"{{"@id": "{OBO}T_{id}", "@type": "owl:Class", "rdfs:label": "t{id}"}}"#);
    let node = |id: u8| format!(r#"{{"id": "T:{id}", "type": "CLASS", "lbl": "t{id}"}}"#);
    let graphs = format!(r#"{{"graphs": [{{"nodes": [{}, {}]}}]}}"#, node(1), node(2));
    for text in [format!("[{}, {}]", label(1), label(2)), graphs] {
        let sandbox = with_file("t.json", text);
        let ran = sandbox.run("merge t.json --pair t1 t2");
        assert!(ran.status == 2 && ran.err.contains("merge does not edit"), "{ran:?}");
        let update = sandbox.ok(ran.err.split('`').nth(1).unwrap().strip_prefix("owltwin ").unwrap());
        assert!(
            update.contains(&format!("<{OBO}T_1> <http://www.w3.org/2004/02/skos/core#altLabel> \"t2\"")),
            "{update}"
        );
        sandbox.write("d.csv", crate::sheet(&[["T_1", "T_2", "accept", "", ""]]));
        let screen = sandbox.ok("audit t.json --decisions d.csv");
        assert!(screen.contains("owltwin export") && !screen.contains("owltwin merge"), "{screen}");
    }
}

#[test]
fn the_update_says_that_it_does_not_reach_named_graphs() {
    let text = format!("<a:g> {{ <{OBO}T_1> a owl:Class . <{OBO}T_2> a owl:Class }}");
    let ran = with_file("t.trig", text).run("export t.trig --pair T:1 T:2 --format sparql");
    assert!(ran.status == 0 && ran.err.contains("does not reach its named graphs"), "{ran:?}");
}
