//! The audit through the library, as another program uses it.

use std::process::Command;

use owltwin::{Audit, ErrorKind, Status};

#[test]
fn the_library_gives_the_report_of_the_command() {
    let command =
        Command::new(env!("CARGO_BIN_EXE_owltwin")).args(["audit", "ontologies/plant", "--format", "json"]).output();
    let report = Audit::new().with_threads(3).run_files(["ontologies/plant"]).unwrap();
    assert_eq!(report.to_json(), String::from_utf8(command.unwrap().stdout).unwrap());
    let mut places: Vec<usize> = report.families.iter().flat_map(|family| family.findings.clone()).collect();
    places.sort_unstable();
    assert!(report.findings.len() > 5 && places.into_iter().eq(0..report.findings.len()));
    assert!(report.findings.iter().all(|finding| finding.a.line.is_some() && finding.a.file.ends_with(".omn")));
}

#[test]
fn a_report_is_the_baseline_of_the_next_and_decisions_hide_pairs() {
    let (folder, audit) = (tempfile::tempdir().unwrap(), Audit::new());
    let [baseline, decisions] = ["before.json", "decisions.csv"].map(|name| folder.path().join(name));
    let before = audit.run_files(["ontologies/plant"]).unwrap();
    let first = &before.findings[0];
    std::fs::write(&baseline, before.to_json()).unwrap();
    std::fs::write(&decisions, format!("class_a,class_b,decision\n{},{},reject\n", first.a.iri, first.b.iri)).unwrap();
    let after = audit.with_baseline(baseline).with_decisions(decisions).run_files(["ontologies/plant"]).unwrap();
    assert_eq!(after.summary.hidden_by_decisions, 1);
    assert!(after.findings.iter().all(|finding| finding.status == Status::Known && finding.id != first.id));
}

#[test]
fn errors_have_kinds() {
    let error = |audit: Audit<'_>, file: &str| audit.run_files([file]).unwrap_err();
    let missing = error(Audit::new(), "ontologies/missing.owl");
    assert_eq!((missing.kind(), missing.file()), (ErrorKind::NotFound, Some("ontologies/missing.owl")));
    assert_eq!(error(Audit::new(), "tests/loading/cut-off-turtle.ttl").kind(), ErrorKind::Malformed);
    for audit in [
        Audit::new().with_variable("Nobody"),
        Audit::new().with_variable_pattern("("),
        Audit::new().with_min_score(2.0),
    ] {
        assert_eq!(error(audit, "ontologies/family.ofn").kind(), ErrorKind::InvalidOption);
    }
}
