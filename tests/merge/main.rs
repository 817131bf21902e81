//! Tests of `owltwin merge`, as a curator runs it.

mod cases;
mod decisions;
mod files;
mod refusals;
mod rules;
#[allow(dead_code, reason = "the tests of the other commands use the rest")]
#[path = "../cli/sandbox.rs"]
mod sandbox;

use sandbox::{Sandbox, project};

const OBO: &str = "http://purl.obolibrary.org/obo/";
/// Merges `mountain top` into `summit`.
const PAIR: &str = "--pair LAND:0003 LAND:0005";

fn landforms() -> String {
    std::fs::read_to_string(project("ontologies/landforms.obo")).unwrap().replace("\r\n", "\n")
}

/// An OBO file of the terms `T:1`, `T:2`, … with the names `t1`, `t2`, … and these further lines.
fn terms(bodies: &[&str]) -> String {
    let stanza = |(body, id)| format!("\n[Term]\nid: T:{id}\nname: t{id}\n{body}");
    format!("ontology: t\n{}", bodies.iter().zip(1..).map(stanza).collect::<String>())
}

/// A sheet from rows of two local names, a decision, the side to keep and axioms.
fn sheet(rows: &[[&str; 5]]) -> String {
    let row = |[a, b, decision, keep, axioms]: &[&str; 5]| {
        format!("{OBO}{a},{OBO}{b},{decision},{keep},{}\n", axioms.replace('<', &format!("<{OBO}")))
    };
    format!("class_a,class_b,decision,keep,axioms\n{}", rows.iter().map(row).collect::<String>())
}

fn with_file(name: &str, content: impl AsRef<[u8]>) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write(name, content);
    sandbox
}
