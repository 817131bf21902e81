//! What stands where in the report, and why.

use std::collections::BTreeSet;

use regex::Regex;

use crate::audit::*;
use crate::concept::with_stack;
use crate::terminology::iri::local_name;

fn manchester(frames: &str) -> String {
    format!("Prefix: : <urn:test#> Ontology: {frames}")
}

fn run_with(text: &str, settings: Settings) -> Report {
    let terminology = crate::load::read_text("test", text.into()).unwrap().into_terminology();
    with_stack(|| audit(&terminology, &Settings { pair_budget: DEFAULT_PAIR_BUDGET, ..settings }, &())).unwrap()
}

fn run(text: &str) -> Report {
    run_with(text, Settings::default())
}

fn names(finding: &Finding) -> [&str; 2] {
    [local_name(&finding.class_a), local_name(&finding.class_b)]
}

fn find<'r>(report: &'r Report, pair: [&str; 2]) -> &'r Finding {
    report.findings.iter().find(|finding| names(finding) == pair).unwrap_or_else(|| panic!("{pair:?} is missing"))
}

/// A word of its own for each number.
fn word(number: usize) -> String {
    let letter = |digit: usize| char::from(b"bcdfghjklmnpqrtv"[digit % 16]);
    format!("{}o{}u{}t", letter(number), letter(number / 16), letter(number))
}

fn score_of_labels(one: &str, other: &str) -> f64 {
    let class = |name, label| format!("Class: {name} Annotations: rdfs:label \"{label}\"");
    let report = run(&manchester(&format!("{} {}", class("A", one), class("B", other))));
    report.findings.first().map_or(0.0, |finding| finding.score)
}

#[test]
fn labels_agree_across_spelling_and_word_order() {
    let same = [
        ("liver cell", "cells of the liver"),
        ("HeatExchanger", "heat-exchanger"),
        ("Repair%20%26%20Upkeep", "repair & upkeep"),
        ("tumour oedema", "tumor edema"),
        ("Müller cell", "muller cell"),
        ("body fibres", "body fiber"),
        ("renal artery", "kidney artery"),
        ("3rd rib", "rib 3"),
        ("type II cell", "type 2 cell"),
        ("cell, stromal", "stromal cell"),
        ("grey mould", "gray mold"),
        ("faeces analyser", "feces analyzer"),
        ("labelled tyres", "labeled tire"),
        ("headaches", "headache"),
        ("tomatoes", "tomato"),
        ("calories", "calorie"),
        ("camera lenses", "camera lens"),
        ("lunch menus", "lunch menu"),
        ("FEED PUMPS", "feed pump"),
        ("number of wagons", "wagon count"),
        ("number of loaded wagons", "count of loaded wagons"),
    ];
    for (one, other) in same {
        assert!(score_of_labels(one, other) > 0.5, "{one} / {other}");
    }
}

#[test]
fn deliberate_contrasts_score_low() {
    let apart = [
        ("left kidney cortex", "right kidney cortex"),
        ("type 1 diabetes", "type 2 diabetes"),
        ("tap water", "water tap"),
        ("increased heart rate", "decreased heart rate"),
        ("organ", "organism"),
        ("size ≤ 5 mm", "size ≥ 5 mm"),
        ("-20 degree storage", "20 degree storage"),
        ("SignEvent", "SignInEvent"),
        ("Zone%E4%B8%AD", "Zone%E6%96%87"),
        ("factor TFIIA", "factor TFIIE"),
        ("nest left right motif", "nest right left motif"),
        ("(+)-camphor", "(-)-camphor"),
        ("Golgi to endosome transport", "endosome to Golgi transport"),
        ("toxic plant seed", "non-toxic plant seed"),
        ("epithelial-mesenchymal signal", "mesenchymal-epithelial signal"),
        ("ethane oxidase", "ethene oxidase"),
        ("HTTP link", "HTTPS link"),
        ("IMAP port", "IMAPS port"),
        ("CD4- T cell", "CD4 T cell"),
        ("page number", "page count"),
        ("activation of polar cell growth", "polar cell growth"),
    ];
    for (one, other) in apart {
        assert!(score_of_labels(one, other) < 0.1, "{one} / {other}");
    }
}

#[test]
fn agreeing_pairs_vouch_for_the_others_of_their_substitution() {
    let score = |agreeing: usize| {
        let class = |name: &str, quality: &str, word: &str, number: u8| {
            let part = format!("organ{}", char::from(b'a' + number).to_string().repeat(3));
            format!(
                "Class: {name}{number} Annotations: rdfs:label \"{part} {word}\" EquivalentTo: {quality} and has some {part} "
            )
        };
        let pair = |number: u8| {
            class("M", "Mass", "mass", number)
                + &class("W", "Weight", if usize::from(number) < agreeing { "mass" } else { "weight" }, number)
        };
        let report = run(&manchester(&(0..9).map(pair).collect::<String>()));
        report
            .findings
            .iter()
            .find(|finding| finding.class_a.ends_with("M8") && finding.class_b.ends_with("W8"))
            .unwrap()
            .score
    };
    assert!(score(0) < 0.1 && score(6) > 0.5, "{} {}", score(0), score(6));
}

#[test]
fn word_forms_of_one_name_come_first() {
    let report = run(include_str!("../../../tests/ranking/word-forms.obo"));
    let first: BTreeSet<_> = report.findings[..5].iter().map(names).collect();
    let expected = [["EX_4", "EX_5"], ["EX_6", "EX_7"], ["EX_8", "EX_9"], ["EX_10", "EX_11"], ["EX_12", "EX_13"]];
    assert_eq!(first, expected.into());
    for finding in &report.findings {
        let is_same = finding.label_a.replace(' ', "") == finding.label_b.replace(' ', "");
        assert_eq!(finding.checks.contains(&Check::SameLabel), is_same, "{finding:?}");
        assert_eq!(finding.evidence.iter().any(|line| line.contains("same label")), is_same, "{finding:?}");
    }
}

#[test]
fn an_identifier_is_found_from_the_data_and_speaks_both_ways() {
    let report = run(include_str!("../../../tests/ranking/different-identifiers.obo"));
    assert_eq!(names(&report.findings[0]), ["EX_4", "EX_5"]);
    assert_eq!(report.findings[0].checks, [Check::SameIdentifier]);
    assert!(find(&report, ["EX_2", "EX_3"]).score < 0.05);
}

#[test]
fn a_date_is_no_identifier() {
    let term = |number: usize| {
        format!(
            "[Term]\nid: EX:{number}\nname: {}\nproperty_value: seen \"2020-01-{:02}\" xsd:string\n\n",
            word(number),
            number.max(2)
        )
    };
    let report = run(&format!("format-version: 1.2\n\n{}", (1..28).map(term).collect::<String>()));
    assert!(report.findings.is_empty(), "{:?}", report.findings);
}

#[test]
fn a_mapping_pairs_two_classes_with_nothing_else_in_common() {
    assert!(find(&run(include_str!("../../../tests/ranking/cross-mapping.ttl")), ["T1", "T7"]).score >= WORTH_A_LOOK);
}

#[test]
fn properties_and_concepts_are_findings() {
    let first = |text| run(text).findings.remove(0);
    let property = first(include_str!("../../../tests/ranking/duplicate-property.ttl"));
    assert_eq!((names(&property), property.entity), (["hasTimetable"; 2], Entity::Property));
    let concept = first(include_str!("../../../tests/ranking/skos-concepts.ttl"));
    assert_eq!((names(&concept), concept.entity), (["c2", "c3"], Entity::Individual));
    assert!(run(&manchester("Class: A Annotations: rdfs:label \"cut\" ObjectProperty: cut")).findings.is_empty());
}

#[test]
fn a_copied_definition_is_reported_as_such_and_vouches_for_nothing() {
    let report = run(include_str!("../../../tests/ranking/copied-text-definition.obo"));
    let likely: Vec<&Finding> = report.findings.iter().filter(|finding| finding.score >= WORTH_A_LOOK).collect();
    assert_eq!(likely.iter().map(|finding| names(finding)).collect::<Vec<_>>(), [["EX_0000003", "EX_0000004"]]);
    assert!(likely[0].evidence[0].starts_with("Probably a copying error"));
    assert_eq!(report.families[0].findings, [likely[0].id.clone()]);
}

#[test]
fn an_inherited_definition_ranks_below_a_shared_label() {
    let report = run(include_str!("../../../tests/ranking/inherited-text-definition.ttl"));
    assert_eq!(names(&report.findings[0]), ["HeatPump", "Heat_Pump"]);
}

/// Pairs `A0` and `B0`, `A1` and `B1` and so on, which differ as `Coating` and `Lining` do. `more` goes into `B0`.
fn series(count: usize, more: &str) -> String {
    let pair = |number: usize| {
        let (part, more) = (word(number), if number == 0 { more } else { "" });
        format!(
            "Class: A{number} Annotations: rdfs:label \"{part} coating\" EquivalentTo: Coating and of some P{number} \
             Class: B{number} Annotations: rdfs:label \"{part} lining\"{more} EquivalentTo: Lining and of some P{number} "
        )
    };
    manchester(&(0..count).map(pair).collect::<String>())
}

#[test]
fn one_miscopied_synonym_does_not_lift_its_family() {
    let slipped = run(&series(12, &format!(", skos:altLabel \"{} coating\"", word(0))));
    assert!(find(&slipped, ["A0", "B0"]).evidence.iter().any(|line| line.starts_with("Probably a copying error")));
    let [with, without] = [&slipped, &run(&series(12, ""))].map(|report| find(report, ["A5", "B5"]).score);
    assert!(with < 2.0 * without && with < WORTH_A_LOOK, "{with} {without}");
}

#[test]
fn a_decision_moves_its_family_and_no_other() {
    let text = series(6, "");
    let after = |accepted| {
        let iris = ["urn:test#A0".into(), "urn:test#B0".into()];
        run_with(&text, Settings { judged: vec![Judged { iris, accepted }], ..Settings::default() })
    };
    let reports = [after(false), run(&text), after(true)];
    let scores = reports.each_ref().map(|report| find(report, ["A3", "B3"]).score);
    assert!(scores[0] < scores[1] && scores[1] < WORTH_A_LOOK && scores[2] >= WORTH_A_LOOK, "{scores:?}");
    let others = reports.each_ref().map(|report| find(report, ["A1", "A2"]).score);
    assert_eq!(others, [others[1]; 3]);
    let families = reports.each_ref().map(|report| {
        let id = &find(report, ["A3", "B3"]).id;
        let family = report.families.iter().find(|family| family.findings.contains(id)).unwrap();
        (family.id.clone(), family.text.to_lowercase(), family.findings.len())
    });
    // An acceptance brings in the pair of the two names themselves.
    let expected = [6, 6, 7].map(|size| (families[0].0.clone(), "\"coating\" against \"lining\"".into(), size));
    assert_eq!(families, expected);
}

#[test]
fn no_option_moves_a_score() {
    let text = series(8, &format!(", skos:altLabel \"{} coating\"", word(0)));
    let plain = run(&text);
    let patterns = vec![Regex::new("Lining").unwrap()];
    let variants = [
        Settings { designation: Designation { patterns, ..Designation::default() }, ..Settings::default() },
        Settings {
            designation: Designation { constants: vec!["Lining".into()], ..Designation::default() },
            ..Settings::default()
        },
        Settings { limit: Some(8), ..Settings::default() },
        Settings { all_pairs: true, ..Settings::default() },
    ];
    for settings in variants {
        let report = run_with(&text, settings);
        assert!(report.findings.len() >= 8);
        for finding in &report.findings {
            assert_eq!(finding.score, find(&plain, names(finding)).score, "{finding:?}");
        }
    }
}

#[test]
fn exchanging_two_iris_changes_no_score() {
    let text = include_str!("../../../tests/ranking/word-forms.obo");
    let scores = |text: &str| {
        let entry = |finding: Finding| (BTreeSet::from([finding.label_a, finding.label_b]), finding.score.to_bits());
        run(text).findings.into_iter().map(entry).collect::<BTreeSet<_>>()
    };
    let exchanged = text.replace("EX:4\n", "EX:x\n").replace("EX:5\n", "EX:4\n").replace("EX:x\n", "EX:5\n");
    assert_eq!(scores(text), scores(&exchanged));
}

#[test]
fn every_class_of_a_group_with_one_synonym_is_in_one_family() {
    for size in [9, 40] {
        let class = |number| {
            format!("Class: K{number} Annotations: rdfs:label \"{}\", skos:altLabel \"impeller\" ", word(number))
        };
        let report = run(&manchester(&(0..size).map(class).collect::<String>()));
        let sharing = report.findings.iter().filter(|finding| finding.checks == [Check::SharedSynonym]);
        assert_eq!(sharing.flat_map(names).collect::<BTreeSet<_>>().len(), size);
        assert_eq!(report.families.len(), 1);
        assert_eq!(report.summary.capped.contains_key("chained-groups"), size == 40);
    }
}
