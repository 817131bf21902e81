//! A working folder of its own for each test.

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use serde_json::Value;

pub const OBO: &str = "http://purl.obolibrary.org/obo/";

pub struct Sandbox(tempfile::TempDir);

#[derive(Debug)]
pub struct Ran {
    pub status: i32,
    pub out: String,
    pub err: String,
}

/// Splits at spaces, except between double quotes.
fn words(line: &str) -> Vec<&str> {
    line.split('"')
        .enumerate()
        .flat_map(|(place, part)| if place % 2 == 1 { vec![part] } else { part.split_whitespace().collect() })
        .collect()
}

pub fn project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

impl Sandbox {
    /// It starts with `family.ofn` and the folder `plant`.
    pub fn new() -> Self {
        let sandbox = Self(tempfile::tempdir().unwrap());
        for file in ["family.ofn", "plant/process.omn", "plant/maintenance.omn"] {
            sandbox.write(file, fs::read(project("ontologies").join(file)).unwrap());
        }
        sandbox
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), content).unwrap();
    }

    /// Writes Manchester frames as an ontology.
    pub fn ontology(&self, name: &str, frames: &str) {
        self.write(name, format!("Prefix: : <https://example.org/t#>\nOntology:\n{frames}\n"));
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn command(&self, line: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_owltwin"));
        command.args(words(line)).current_dir(self.0.path()).env_remove("CLICOLOR_FORCE").env_remove("NO_COLOR");
        command.env_remove("GITHUB_WORKSPACE").stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    pub fn pipe(&self, line: &str, input: &[u8]) -> Ran {
        let mut child = self.command(line).spawn().unwrap();
        child.stdin.take().unwrap().write_all(input).unwrap();
        let output = child.wait_with_output().unwrap();
        let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Ran { status: output.status.code().unwrap(), out, err }
    }

    pub fn run(&self, line: &str) -> Ran {
        self.pipe(line, b"")
    }

    /// The standard output of a run that must succeed.
    pub fn ok(&self, line: &str) -> String {
        let ran = self.run(line);
        assert_eq!(ran.status, 0, "{line}: {ran:?}");
        ran.out
    }

    pub fn json(&self, line: &str) -> Value {
        serde_json::from_str(&self.ok(&format!("{line} --format json"))).unwrap()
    }

    /// Asserts exit status 2, no output, and one line of error with all these parts.
    #[track_caller]
    pub fn fails(&self, line: &str, parts: &[&str]) {
        let ran = self.run(line);
        assert!(ran.status == 2 && ran.out.is_empty() && ran.err.lines().count() == 1, "{line}: {ran:?}");
        assert!(parts.iter().all(|part| ran.err.contains(part)), "{line}: {ran:?}");
    }

    pub fn table(&self, name: &str) -> Vec<Vec<String>> {
        let mut reader = csv::ReaderBuilder::new().has_headers(false).from_path(self.path(name)).unwrap();
        reader.records().map(|record| record.unwrap().iter().map(String::from).collect()).collect()
    }

    /// Types a decision into the first row that has this cell.
    pub fn decide(&self, name: &str, cell: &str, decision: &str) {
        self.type_into(name, cell, "decision", decision);
    }

    pub fn type_into(&self, name: &str, cell: &str, column: &str, text: &str) {
        let mut table = self.table(name);
        let place = table[0].iter().position(|own| own == column).unwrap();
        table.iter_mut().find(|row| row.iter().any(|own| own == cell)).unwrap()[place] = text.into();
        self.write(name, saved(&table, b','));
    }
}

/// An OBO stanza for `T:id`, followed by an empty line. It takes five lines if `more` has one.
pub fn term(id: usize, name: &str, more: &str) -> String {
    format!("[Term]\nid: T:{id}\nname: {name}\n{more}\n\n")
}

/// A word that is like no other number's.
pub fn word(number: usize) -> String {
    let mut chance = fastrand::Rng::with_seed(number as u64);
    (0..9).map(|_| chance.lowercase()).collect()
}

/// A reviewed sheet about pairs of [`term`]s.
pub fn sheet(rows: &[(usize, usize, &str)]) -> String {
    let row = |&(a, b, decision): &(usize, usize, &str)| format!("{OBO}T_{a},{OBO}T_{b},{decision}\n");
    format!("class_a,class_b,decision\n{}", rows.iter().map(row).collect::<String>())
}

pub fn saved(table: &[Vec<String>], delimiter: u8) -> String {
    let mut writer = csv::WriterBuilder::new().delimiter(delimiter).flexible(true).from_writer(Vec::new());
    table.iter().for_each(|row| writer.write_record(row).unwrap());
    String::from_utf8(writer.into_inner().unwrap()).unwrap()
}

/// Each finding as `label / label: kind; name := value`.
pub fn findings(report: &Value) -> Vec<String> {
    let text = |value: &Value| value.as_str().unwrap().to_owned();
    let line = |finding: &Value| {
        let entries = finding["substitution"]
            .as_array()
            .unwrap()
            .iter()
            .map(|entry| format!("; {} := {}", text(&entry["label"]), text(&entry["text"])));
        format!(
            "{} / {}: {}{}",
            text(&finding["label_a"]),
            text(&finding["label_b"]),
            text(&finding["kind"]),
            entries.collect::<String>()
        )
    };
    report["findings"].as_array().unwrap().iter().map(line).collect()
}

pub fn has(report: &Value, start: &str) -> bool {
    findings(report).iter().any(|finding| finding.starts_with(start))
}
