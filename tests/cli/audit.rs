//! Variables, configuration and output of `audit`.

#[path = "../../benches/generate/clinical.rs"]
mod clinical;
#[path = "../../benches/generate/shapes.rs"]
mod shapes;

use std::io::Read;

use crate::sandbox::{Sandbox, findings, has};

const LYE: &str = "lye pump / caustic soda pump: renaming; lye := 'caustic soda'";

#[test]
fn variables_are_designated_in_every_way() {
    let sandbox = Sandbox::new();
    let options = [
        "--variable lye",
        "--variable Lye",
        "--variable maintenance:Lye",
        "--variable https://example.org/plant/maintenance#Lye",
        "--variable-pattern maintenance#L",
        "--variable-file plant/maintenance.omn",
        "--variable-under liquid --constant Caustic",
    ];
    for option in options {
        assert!(has(&sandbox.json(&format!("audit plant {option}")), LYE), "{option}");
    }
    for option in ["--variable-file plant/maintenance.omn --constant lye", "--constant lye --constant Caustic"] {
        assert!(
            !has(&sandbox.json(&format!("audit plant {option}")), "lye pump / caustic soda pump: renaming"),
            "{option}"
        );
    }
}

#[test]
fn configuration_is_read_from_the_working_folder_and_flags_win() {
    let sandbox = Sandbox::new();
    let text = "\u{FEFF}input = 'plant'\r\nvariables = ['lye']\r\nlimit = 2\r\n";
    sandbox.write("owltwin.toml", text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<u8>>());
    assert_eq!(findings(&sandbox.json("audit")).len(), 2);
    assert!(has(&sandbox.json("audit --limit 0"), LYE));
    sandbox.write("elsewhere/other.toml", "input = '../family.ofn'");
    assert_eq!(sandbox.json("audit --config elsewhere/other.toml")["summary"]["classes"], 6);
}

#[test]
fn planted_equivalences_are_found_whatever_the_number_of_jobs() {
    let sandbox = Sandbox::new();
    for style in [clinical::Style::Existential, clinical::Style::Universal] {
        let generated = clinical::generate(9000, style, 7);
        sandbox.write("large.ofn", generated.text);
        for options in ["", &format!("--variable-pattern {}", clinical::ONE_PERCENT)] {
            let [one, three] =
                [1, 3].map(|jobs| sandbox.ok(&format!("audit large.ofn --format csv --jobs {jobs} {options}")));
            assert!(one == three);
            for (a, b) in &generated.planted {
                assert!(
                    one.lines().any(|row| [",equivalent,", &format!("{a},"), &format!("{b},")]
                        .iter()
                        .all(|part| row.contains(part))),
                    "{a} {b}"
                );
            }
        }
    }
}

#[test]
fn awkward_shapes_take_few_pair_tests() {
    let sandbox = Sandbox::new();
    for (name, size, write) in shapes::SHAPES {
        sandbox.write("shape.ofn", write(size.min(1000)));
        for options in ["", "--variable-pattern #V"] {
            let report = sandbox.json(&format!("audit shape.ofn {options}"));
            assert!(report["summary"]["tested_pairs"].as_u64().unwrap() < 100_000, "{name}");
            assert!(!name.contains("conjuncts") || has(&report, "C0 / C1: renaming"), "{name} {options}");
            let twins = || {
                sandbox.json(&format!("explain shape.ofn --pair A59 B59 {options}"))["finding"]["kind"] == "renaming"
            };
            assert!(!name.contains("doubling") || twins(), "{name} {options}");
        }
    }
}

#[test]
fn focus_keeps_the_pairs_with_a_class_of_one_file() {
    let report = Sandbox::new().json("audit plant/process.omn --focus plant/maintenance.omn");
    assert!(has(&report, "lye pump / caustic soda pump") && !has(&report, "acid pump / water pump"));
}

#[test]
fn pairs_of_two_imported_classes_come_last() {
    let sandbox = Sandbox::new();
    let is_own = |options: &str| {
        let report = sandbox.json(&format!("audit plant/maintenance.omn {options}"));
        report["findings"]
            .as_array()
            .unwrap()
            .iter()
            .map(|finding| finding["class_a"].as_str().unwrap().contains("maintenance"))
            .collect::<Vec<_>>()
    };
    assert!(is_own("").is_sorted_by(|a, b| a >= b) && is_own("").contains(&false));
    assert!(!is_own("--rank-imported").is_sorted_by(|a, b| a >= b));
    assert_eq!(sandbox.json("audit plant/maintenance.omn --no-imports")["summary"]["files"], 1);
}

#[test]
fn a_missing_import_warns_once_and_fails_under_strict() {
    let sandbox = Sandbox::new();
    sandbox.ontology("one.omn", "Import: <https://example.org/absent> Class: A");
    sandbox.ontology("two.omn", "Import: <https://example.org/absent> Class: B");
    let ran = sandbox.run("audit one.omn two.omn");
    assert_eq!(ran.err, "warning: one.omn: the import <https://example.org/absent> was not found\n");
    assert!(ran.out.contains("1 import not found"));
    sandbox.fails("audit one.omn --strict", &["one.omn", "https://example.org/absent"]);
    sandbox
        .write("maps/catalog.xml", "<catalog><uri name='https://example.org/absent' uri='../family.ofn'/></catalog>");
    assert_eq!(sandbox.json("audit one.omn --strict --catalog maps/catalog.xml")["summary"]["files"], 2);
}

#[test]
fn a_partly_read_class_is_listed_and_not_compared() {
    let sandbox = Sandbox::new();
    let term = |id, more| format!("[Term]\nid: T:{id}\nis_a: T:9\nrelationship: part_of T:8\n{more}\n");
    sandbox.write("t.obo", term(1, "") + &term(2, "relationship: part_of T:7 {cardinality=\"x\"}"));
    let report = sandbox.json("audit t.obo");
    assert!(findings(&report).is_empty() && report["summary"]["partly_read_classes"] == 1);
    assert!(sandbox.run("audit t.obo --list-unread").err.contains("t.obo:10: a statement about"));
}

#[test]
fn labels_stay_text_in_every_format() {
    let sandbox = Sandbox::new();
    let label = "Annotations: rdfs:label \"=SUM(1) </script><b>|é\u{1b}[31m\"";
    sandbox.ontology("t.omn", &format!("Class: A {label} Class: B {label}"));
    sandbox.ok("audit t.omn --out-dir out");
    assert!(sandbox.read("out/findings.csv").starts_with("\u{FEFF}id,"));
    assert!(sandbox.table("out/findings.csv")[1][6].starts_with("'=SUM(1)"));
    sandbox.ok("audit t.omn -o out/report.html");
    assert!(!sandbox.read("out/report.html").contains("<b>"));
    assert!(sandbox.ok("audit t.omn --format markdown").contains("&lt;/script&gt;&lt;b&gt;\\|é"));
    assert!(!sandbox.ok("audit t.omn").contains('\u{1b}'));
}

#[test]
fn colour_honours_the_environment() {
    let sandbox = Sandbox::new();
    let coloured = |variables: &[&str]| {
        sandbox
            .command("audit family.ofn")
            .envs(variables.iter().map(|name| (name, "1")))
            .output()
            .unwrap()
            .stdout
            .contains(&0x1b)
    };
    assert_eq!(
        [coloured(&[]), coloured(&["CLICOLOR_FORCE"]), coloured(&["CLICOLOR_FORCE", "NO_COLOR"])],
        [false, true, false]
    );
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let sandbox = Sandbox::new();
    sandbox.write("shape.ofn", shapes::SHAPES[1].2(1000));
    let mut child = sandbox.command("audit shape.ofn --format json").spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 10]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty());
}

#[test]
fn help_has_examples_and_shells_have_completions() {
    let sandbox = Sandbox::new();
    for command in ["", "audit", "explain", "match", "unify", "export"] {
        assert!(sandbox.ok(&format!("{command} --help")).contains("Examples:\n  owltwin"), "{command}");
    }
    assert!(sandbox.ok("completions bash").contains("--variable-pattern"));
}
