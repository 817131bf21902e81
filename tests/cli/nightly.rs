//! Baselines, exit statuses and the output folder.

use crate::sandbox::{Sandbox, findings, has};

const NIGHTLY: &str = "audit plant --out-dir out --baseline out/findings.json --fail-on new";

fn stored(sandbox: &Sandbox) -> serde_json::Value {
    serde_json::from_str(&sandbox.read("out/findings.json")).unwrap()
}

#[test]
fn three_nights_of_report_review_and_a_new_duplicate() {
    let sandbox = Sandbox::new();
    assert_eq!(sandbox.run(NIGHTLY).status, 1);
    assert!(has(&stored(&sandbox), "lye pump / caustic soda pump: renaming"));

    sandbox.decide("out/findings.csv", "safety valve", "reject");
    sandbox.decide("out/renamings.csv", "lye", "accept");
    let second = sandbox.run(NIGHTLY);
    assert_eq!(second.status, 0, "{second:?}");
    assert!(
        has(&stored(&sandbox), "lye pump / caustic soda pump: equivalent")
            && !has(&stored(&sandbox), "safety valve / relief valve")
    );

    let addition = "Class: Pump7 EquivalentTo: process:ElectricPump and process:Equipment and (process:drivenBy some process:Equipment)";
    sandbox.write(
        "plant/maintenance.omn",
        sandbox.read("plant/maintenance.omn").replace("Class: SteamCondenser", "Individual: i Class: Cooler")
            + addition,
    );
    assert_eq!(sandbox.run(NIGHTLY).status, 1);
    let third = stored(&sandbox);
    let status_of = |start: &str| {
        &third["findings"][findings(&third).iter().position(|finding| finding.starts_with(start)).unwrap()]["status"]
    };
    assert_eq!([status_of("Pump7 / electric pump: equivalent"), status_of("lye pump / caustic")], ["new", "known"]);
    assert!(third["resolved"].as_array().unwrap().iter().any(|pair| pair["label_a"] == "steam condenser"));
    assert!(!has(&third, "safety valve / relief valve"));
    assert_eq!(sandbox.run(NIGHTLY).status, 0);
}

#[test]
fn a_pair_that_moved_across_the_limit_or_out_of_focus_is_not_resolved() {
    let sandbox = Sandbox::new();
    for baseline in ["before.json", "before.csv"] {
        sandbox.ok(&format!("audit plant -o {baseline}"));
        for options in ["--limit 2", "--min-score 0.9", "--focus plant/maintenance.omn"] {
            let summary = &sandbox.json(&format!("audit plant --baseline {baseline} {options}"))["summary"];
            assert!(summary["resolved_findings"] == 0 && summary["new_findings"] == 0, "{options}: {summary}");
        }
    }
    sandbox.fails("audit plant --baseline absent.json", &["absent.json"]);
    sandbox.write("future.json", "{\"format_version\": 99}");
    sandbox.fails("audit plant --baseline future.json", &["future.json", "newer owltwin"]);
}

#[test]
fn fail_on_sets_the_status_and_still_reports() {
    let sandbox = Sandbox::new();
    let status = |input: &str, when: &str| sandbox.run(&format!("audit {input} --fail-on {when}"));
    assert_eq!(["none", "equivalent", "any"].map(|when| status("family.ofn", when).status), [0, 0, 1]);
    assert!(status("plant", "equivalent").status == 1 && status("plant", "equivalent").out.contains("batch reactor"));
}

#[test]
fn a_failed_run_leaves_last_nights_files_whole() {
    let sandbox = Sandbox::new();
    sandbox.ok("audit plant --out-dir out");
    let contents = || {
        ["findings.csv", "renamings.csv", "findings.json", "report.html"]
            .map(|name| sandbox.read(&format!("out/{name}")))
    };
    let before = contents();
    sandbox.fails("audit family.ofn --out-dir out -o absent/summary.md", &["absent/summary.md"]);
    assert!(contents() == before && std::fs::read_dir(sandbox.path("out")).unwrap().count() == 4);
}

#[test]
fn what_a_killed_run_left_is_swept_and_what_is_being_written_is_not() {
    let sandbox = Sandbox::new();
    let [left, left_by_the_first_release, in_use, own] =
        ["a1B2c3.tmp", "Zx81Qa", "d4E5f6.tmp", "config"].map(|ending| format!("out/.owltwin-{ending}"));
    [&left, &left_by_the_first_release, &in_use, &own].iter().for_each(|name| sandbox.write(name, "{"));
    let writer = std::fs::File::open(sandbox.path(&in_use)).unwrap();
    writer.lock().unwrap();
    sandbox.ok("audit family.ofn --out-dir out");
    assert_eq!(
        [left, left_by_the_first_release, in_use, own].map(|name| sandbox.path(&name).exists()),
        [false, false, true, true]
    );
}
