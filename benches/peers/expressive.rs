//! Real ontologies beyond EL, beside HermiT and Konclude.

use std::fs;
use std::path::Path;
use std::process::Command;
use std::time::Instant;

use crate::{audit, last_report, scratch};

/// The seconds of a whole process, or `None` if it gave no answer in time.
fn seconds(command: &[&str], most_seconds: u32, has_answered: impl Fn(bool, &str) -> bool) -> Option<f64> {
    let start = Instant::now();
    let output = Command::new("timeout").arg(most_seconds.to_string()).args(command).output().unwrap();
    let text = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
    has_answered(output.status.success(), &text).then(|| start.elapsed().as_secs_f64())
}

/// The case's inputs as one file. Their paths start at the folder above that of the `list`.
///
/// `None` if the OWL API cannot read them in time.
fn joined(case: &serde_json::Value, list: &Path, jar: &str, most_seconds: u32) -> Option<String> {
    let (file, extra) = (scratch(&format!("{}.ofn", case["name"].as_str().unwrap())), scratch("extra.ofn"));
    if Path::new(&file).exists() {
        return Some(file);
    }
    let mut java = Command::new("timeout");
    java.args([&most_seconds.to_string(), "java", "-cp", jar])
        .arg(Path::new(env!("CARGO_MANIFEST_DIR")).join("benches/peers/Join.java"))
        .arg(&file);
    let root = list.parent().unwrap().join("..");
    java.args(case["inputs"].as_array().unwrap().iter().map(|input| root.join(input.as_str().unwrap())));
    if let Some(text) = case["ontology"].as_str().filter(|text| !text.is_empty()) {
        fs::write(&extra, text).unwrap();
        java.arg(&extra);
    }
    java.output().unwrap().status.success().then_some(file)
}

/// Each line of the `list` has a `name`, `inputs`, and perhaps the text of a further `ontology`.
pub fn compare(data: &Path, list: &Path, most_seconds: u32) {
    println!("| Ontology | owltwin | Complete | ROBOT with HermiT | Konclude |\n|---|---:|---|---:|---:|");
    let jar = data.join("robot.jar").display().to_string();
    // Per peer: on how many it answered, its seconds, and ours on the same.
    let mut totals = [("ROBOT with HermiT", 0, 0.0, 0.0), ("Konclude", 0, 0.0, 0.0)];
    for line in fs::read_to_string(list).unwrap().lines() {
        let case: serde_json::Value = serde_json::from_str(line).unwrap();
        let name = case["name"].as_str().unwrap();
        let Some(input) = joined(&case, list, &jar, most_seconds) else {
            println!("| {name} | not joined | | | |");
            continue;
        };
        let own = audit(&input, &[], 1).seconds;
        let hermit = ["java", "-jar", &jar, "reason", "-r", "hermit", "-i", &input];
        let konclude = ["Konclude", "classification", "-w", "2", "-i", &input, "-o", &scratch("classified.xml")];
        // ROBOT ends with an error where the answer is that something is unsatisfiable.
        let is_answer =
            |is_success, text: &str| is_success || text.contains("unsatisfiable") || text.contains("is inconsistent");
        let peers = [seconds(&hermit, most_seconds, is_answer), seconds(&konclude, most_seconds, is_answer)];
        for (total, peer) in totals.iter_mut().zip(peers) {
            if let Some(peer) = peer {
                *total = (total.0, total.1 + 1, total.2 + peer, total.3 + own);
            }
        }
        let [hermit, konclude] = peers.map(|peer| peer.map_or("no answer".into(), |seconds| format!("{seconds:.2} s")));
        let complete = &last_report()["summary"]["complete"];
        println!("| {name} | {own:.2} s | {complete} | {hermit} | {konclude} |");
    }
    for (peer, count, theirs, ours) in totals {
        println!(
            "\n{peer} answers {count} in {theirs:.1} s. owltwin takes {ours:.1} s on those: {:.1}×.",
            theirs / ours
        );
    }
}
