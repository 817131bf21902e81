//! The samples and their reports.

use std::fs;

use crate::sandbox::{Sandbox, findings, has, project};

/// `OWLTWIN_BLESS=1 cargo test` writes them anew.
#[test]
fn committed_reports_are_current() {
    let sandbox = Sandbox::new();
    sandbox.ok("audit plant --out-dir new/plant -o new/plant/report.txt");
    sandbox.ok("audit plant -o new/plant/summary.md");
    sandbox.ok("audit family.ofn --variable Woman --out-dir new/family -o new/family/report.txt");
    for file in ["catalogue.omn", "workshop.obo"] {
        sandbox.write(&format!("bicycles/{file}"), fs::read(project("ontologies/bicycles").join(file)).unwrap());
    }
    sandbox.ok("audit bicycles --out-dir new/bicycles -o new/bicycles/report.txt");
    for sample in ["bicycles", "family", "plant"] {
        for file in fs::read_dir(sandbox.path("new").join(sample)).unwrap().map(Result::unwrap) {
            let committed = project("reports").join(sample).join(file.file_name());
            if std::env::var_os("OWLTWIN_BLESS").is_some() {
                fs::create_dir_all(committed.parent().unwrap()).unwrap();
                fs::copy(file.path(), &committed).unwrap();
            }
            assert!(
                fs::read(file.path()).unwrap() == fs::read(&committed).unwrap(),
                "{} is out of date",
                committed.display()
            );
        }
    }
}

#[test]
fn woman_pairs_the_daughters_and_not_the_near_miss() {
    let report = Sandbox::new().json("audit family.ofn --variable Woman");
    assert_eq!(findings(&report), ["DaughtersOnly / MotherOfDaughters: expansion; Woman := Female and Human"]);
}

#[test]
fn the_plant_has_every_kind_of_finding_above_its_near_misses() {
    let report = Sandbox::new().json("audit plant");
    let all = findings(&report);
    for kind in ["equivalent", "same-description", "renaming", "expansion", "lexical"] {
        assert!(all[..12].iter().any(|finding| finding.contains(&format!(": {kind}"))), "{kind}");
    }
    assert!(all[..12].iter().all(|finding| !finding.contains("inlet") && !finding.contains("type 1")));
    assert!(!has(&report, "transfer tank / solvent tank") && !has(&report, "dosing vessel / caustic soda tank"));
    assert!(!has(&report, "water pump / water pump"));
}

#[test]
fn six_syntaxes_give_the_same_findings() {
    let sandbox = Sandbox::new();
    let report = |ending: &str| {
        let ontology = fs::read(project(&format!("tests/syntaxes/garden.{ending}"))).unwrap();
        sandbox.write("found.csv", sandbox.pipe("audit - --format csv", &ontology).out);
        // Lines and prefixes belong to a file.
        let table = sandbox.table("found.csv");
        let is_compared = |place: usize| !["place_", "curie_"].iter().any(|start| table[0][place].starts_with(start));
        let cells = table.iter().flat_map(|row| row.iter().enumerate().filter(|cell| is_compared(cell.0)));
        cells.map(|cell| cell.1.as_str()).collect::<Vec<_>>().join(",")
    };
    assert!(report("ofn").contains("same-description") && report("ofn").contains("renaming"));
    for ending in ["owl", "ttl", "owx", "omn", "obo"] {
        assert_eq!(report(ending), report("ofn"), "{ending}");
    }
}

/// The files in `tests/stored` were written by a release, and are never edited.
#[test]
fn files_of_format_1_still_open() {
    let sandbox = Sandbox::new();
    for file in fs::read_dir(project("tests/stored/1")).unwrap().map(Result::unwrap) {
        sandbox.write(file.file_name().to_str().unwrap(), fs::read(file.path()).unwrap());
    }
    let report = sandbox.json("audit");
    assert!(
        has(&report, "lye pump / caustic soda pump: equivalent")
            && !has(&report, "jacketed mixing tank / batch reactor")
    );
    assert!(!has(&report, "motor pump / electric pump") && !has(&report, "safety valve / relief valve"));
    assert!(report["findings"].as_array().unwrap().iter().any(|finding| finding["status"] == "known"));
}

#[test]
fn files_of_format_2_still_open() {
    let sandbox = Sandbox::new();
    for file in fs::read_dir(project("tests/stored/2")).unwrap().map(Result::unwrap) {
        sandbox.write(file.file_name().to_str().unwrap(), fs::read(file.path()).unwrap());
    }
    let pairs = |list: &serde_json::Value| -> Vec<String> {
        let pair = |pair: &serde_json::Value| format!("{} / {}", pair["label_a"], pair["label_b"]).replace('"', "");
        list.as_array().unwrap().iter().map(pair).collect()
    };
    let report = sandbox.json("audit");
    assert_eq!(pairs(&report["pending"]), ["lye pump / caustic soda pump", "silo / Silo"]);
    assert_eq!(report["pending"][1]["keep"], "http://purl.obolibrary.org/obo/T_21");
    assert_eq!(pairs(&report["needs_fix"]), ["fan / turbine", "kiln / oven"]);
    assert!(has(&report, "hopper / hopper") && has(&report, "feed pump / supply pump: equivalent"));
    // The fingerprints of today are those of the stored snapshot.
    let cards = report["entities"].as_object().unwrap().values();
    assert!(report["summary"]["new_findings"] == 0 && cards.into_iter().all(|card| card["changed"] != true));
    sandbox.write("terms.obo", sandbox.read("terms.obo").replace("name: oven", "name: kiln"));
    assert_eq!(sandbox.run("audit").status, 1);
}
