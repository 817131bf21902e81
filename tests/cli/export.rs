//! Accepted decisions in the formats of other tools.

use crate::sandbox::{Sandbox, has};

const PROCESS: &str = "https://example.org/plant/process#";
const MAINTENANCE: &str = "https://example.org/plant/maintenance#";

fn reviewed() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.ok("audit plant --out-dir out");
    for (cell, decision) in [("mixing tank", "accept"), ("flammables store", "accept"), ("safety valve", "reject")] {
        sandbox.decide("out/findings.csv", cell, decision);
    }
    sandbox
}

#[test]
fn renamings_go_from_the_less_used_name_and_expansions_are_announced() {
    let sandbox = reviewed();
    let ran = sandbox.run("export plant --decisions out --format robot-rename");
    assert!(
        ran.out.starts_with("Old IRI,New IRI\n")
            && ran.out.contains(&format!("{MAINTENANCE}MixingTank,{PROCESS}StirredVessel\n"))
    );
    assert!(ran.out.lines().count() == 4 && ran.err.contains("1 left out"), "{ran:?}");
    let commands = sandbox.ok("export plant --decisions out --format kgcl");
    assert!(commands.contains("obsolete maintenance:Mixer with replacement process:Agitator\n"));
}

#[test]
fn a_chain_of_merges_ends_in_one_survivor() {
    let sandbox = Sandbox::new();
    sandbox.write("t.obo", (1..=3).map(|id| format!("[Term]\nid: T:{id}\nname: same\n")).collect::<String>());
    let row = |a, b| format!("http://purl.obolibrary.org/obo/T_{a},http://purl.obolibrary.org/obo/T_{b},accept\n");
    sandbox.write("d.csv", format!("class_a,class_b,decision\n{}{}", row(1, 2), row(2, 3)));
    assert_eq!(
        sandbox.ok("export t.obo --decisions d.csv --format kgcl"),
        "obsolete T:2 with replacement T:1\nobsolete T:3 with replacement T:1\n"
    );
}

#[test]
fn the_owl_export_settles_the_accepted_pairs() {
    let sandbox = reviewed();
    sandbox.ok("export plant --decisions out/findings.csv --format owl -o accepted.ofn");
    let report = sandbox.json("audit plant accepted.ofn --strict");
    assert!(
        !has(&report, "flammables store / solvent tank")
            && !has(&report, "stirrer / agitator")
            && has(&report, "safety valve")
    );
}

#[test]
fn sssom_negates_a_rejected_pair() {
    let mappings = reviewed().ok("export plant --decisions out --format sssom");
    assert!(mappings.contains(&format!("#   \"process\": \"{PROCESS}\"\n")));
    assert!(mappings.contains("maintenance:SafetyValve\tsafety valve\towl:equivalentClass\tNot\tprocess:ReliefValve\trelief valve\tsemapv:LexicalMatching"));
}
