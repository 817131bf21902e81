//! Each ontology of a corpus must give the same audit in every syntax that ROBOT writes.
//!
//! ```sh
//! OWLTWIN_CORPUS=folder ROBOT_JAR=robot.jar cargo test --test syntaxes_corpus -- --ignored --nocapture
//! ```
//!
//! The corpus has a folder for each ontology. `OWLTWIN` may name the binary. ROBOT's files are kept between runs.

use std::collections::{BTreeMap, BTreeSet};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use regex::bytes::Regex;
use serde_json::Value;

const ENDINGS: [&str; 8] = ["owl", "xml", "rdf", "owx", "ofn", "omn", "ttl", "obo"];
const COUNTS: [&str; 6] =
    ["classes", "defined_classes", "deprecated_classes", "partly_read_classes", "unread_statements", "unused_axioms"];

/// Counts that the conversion changes. RDF cannot tell an annotation from an assertion where a property is used for
/// both, and ROBOT leaves expressions behind in it.
const CHANGED: [&str; 2] = ["assertions about individuals", "RDF expressions that are part of no axiom"];

/// Pairs of ROBOT's files that say the same. Manchester syntax and OBO lose some axioms, so each is compared with
/// what ROBOT itself reads back from it.
const SAME: [[&str; 2]; 5] = [
    ["all.ofn", "all.owx"],
    ["all.ofn", "all.owl"],
    ["all.ofn", "all.ttl"],
    ["from-omn.ofn", "all.omn"],
    ["from-obo.ofn", "all.obo"],
];

fn variable(name: &str) -> PathBuf {
    env::var_os(name).unwrap_or_else(|| panic!("set {name}")).into()
}

fn listing(folder: &Path) -> Vec<PathBuf> {
    let entries: BTreeSet<PathBuf> = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    entries.into_iter().collect()
}

fn ontologies_below(path: &Path) -> Vec<PathBuf> {
    if path.is_dir() {
        return listing(path).iter().flat_map(|entry| ontologies_below(entry)).collect();
    }
    let is_ontology = path.extension().is_some_and(|ending| ENDINGS.iter().any(|known| ending == *known));
    if is_ontology && !path.ends_with("catalog-v001.xml") { vec![path.to_owned()] } else { Vec::new() }
}

/// ROBOT would fetch an import from the network. In RDF it becomes a harmless annotation.
fn without_imports(text: &[u8]) -> Vec<u8> {
    let statement = Regex::new(r"(?m)^\s*(Import\(.*\)|Import:.*|import:.*)|<Import>[^<]*</Import>").unwrap();
    let predicate = Regex::new(r"([:#])imports\b").unwrap();
    predicate.replace_all(&statement.replace_all(text, b""), b"${1}priorVersion").into_owned()
}

/// Merges the files and writes them in every syntax, in one run of ROBOT. Gives the folder of its files.
fn convert(name: &str, files: &[PathBuf]) -> PathBuf {
    let texts: Vec<Vec<u8>> = files.iter().map(|file| without_imports(&fs::read(file).unwrap())).collect();
    let mut steps = vec!["merge".to_owned()];
    let mut inputs = Vec::new();
    for (number, file) in files.iter().enumerate() {
        inputs.push(format!("input-{number}.{}", file.extension().unwrap().display()));
        steps.extend(["--input".into(), inputs[number].clone()]);
    }
    let mut add = |words: &str| steps.extend(words.split(' ').map(String::from));
    for ending in ["ofn", "owx", "owl", "ttl", "omn", "json", "obo"] {
        add(&format!("convert --check false --output all.{ending}"));
    }
    for ending in ["obo", "omn"] {
        // The empty template puts an empty ontology in the chain, and so the merge holds that file alone.
        add(&format!("template --template empty.tsv merge --input all.{ending} convert --output from-{ending}.ofn"));
    }
    let mut hasher = DefaultHasher::new();
    (&texts, &steps, fs::metadata(variable("ROBOT_JAR")).unwrap().len()).hash(&mut hasher);
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("converted/{name}-{:x}", hasher.finish()));
    if !folder.join("robot.log").exists() {
        fs::create_dir_all(&folder).unwrap();
        inputs.iter().zip(&texts).for_each(|(input, text)| fs::write(folder.join(input), text).unwrap());
        fs::write(folder.join("empty.tsv"), "ID\nID\n").unwrap();
        let mut robot = Command::new("java");
        robot.args(["-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-Dfile.encoding=UTF-8", "-jar"]);
        let output = robot.arg(variable("ROBOT_JAR").canonicalize().unwrap()).args(steps).current_dir(&folder).output();
        let output = output.expect("Java is installed");
        // Where the ontology's id is a URL, ROBOT reads an id without a prefix as another IRI than it wrote.
        if let Ok(text) = fs::read_to_string(folder.join("from-obo.ofn")) {
            fs::write(folder.join("from-obo.ofn"), text.replace("<http://purl.obolibrary.org/obo/http", "<http"))
                .unwrap();
        }
        fs::write(folder.join("robot.log"), [output.stdout, output.stderr].concat()).unwrap();
    }
    restore_ontology_iri(&folder);
    folder
}

/// ROBOT's second reading of the Manchester file has no ontology IRI, which says whose terms are imported.
fn restore_ontology_iri(folder: &Path) {
    let [Ok(named), Ok(unnamed)] = ["all.ofn", "from-omn.ofn"].map(|file| fs::read_to_string(folder.join(file))) else {
        return;
    };
    let header = named.lines().find(|line| line.starts_with("Ontology(")).unwrap();
    fs::write(folder.join("from-omn.ofn"), unnamed.replacen("\nOntology(\n", &format!("\n{header}\n"), 1)).unwrap();
}

/// Why ROBOT's reading or writing of this file changes what the ontology says.
fn why_changed(file: &Path, had_imports: bool) -> Option<&'static str> {
    let text = String::from_utf8_lossy(&fs::read(file).unwrap()).into_owned();
    let values = |tag| text.lines().filter_map(move |line| line.strip_prefix(tag)).collect::<BTreeSet<_>>();
    if had_imports
        && file.extension().is_some_and(|ending| ["owl", "rdf", "xml", "ttl"].iter().any(|rdf| ending == *rdf))
    {
        Some("without the declarations of its imports, ROBOT guesses the kinds of properties in RDF")
    } else if !values("id: ").is_disjoint(&values("alt_id: ")) {
        Some("ROBOT deprecates an alt_id that has a stanza of its own")
    } else {
        None
    }
}

/// The findings and the counts of an audit, one to a line.
fn audit(input: &Path) -> BTreeSet<String> {
    let binary = env::var_os("OWLTWIN").unwrap_or_else(|| env!("CARGO_BIN_EXE_owltwin").into());
    let output =
        Command::new(binary).arg("audit").arg(input).args(["--format", "json", "--limit", "0"]).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let mut report: Value = serde_json::from_slice(&output.stdout).unwrap();
    report["summary"]["unused_axioms"].as_object_mut().unwrap().retain(|kind, _| !CHANGED.contains(&kind.as_str()));
    let line = |finding: &Value| ["class_a", "class_b", "kind"].map(|key| finding[key].to_string()).join(" ");
    let findings = report["findings"].as_array().unwrap().iter().map(line);
    findings.chain(COUNTS.map(|key| format!("{key}: {}", report["summary"][key]))).collect()
}

#[test]
#[ignore = "needs Java, ROBOT and a corpus"]
fn every_syntax_gives_the_same_audit() {
    let (mut faults, mut compared) = (Vec::new(), 0);
    for ontology in listing(&variable("OWLTWIN_CORPUS")).iter().filter(|entry| entry.is_dir()) {
        let name = ontology.file_name().unwrap().to_str().unwrap();
        let files = ontologies_below(ontology);
        let folder = convert(name, &files);
        assert!(folder.join("all.ttl").exists(), "ROBOT did not convert {name}: see {}", folder.display());
        // Of several files, ROBOT reads each without the declarations of the others.
        let original = format!("input-0.{}", files[0].extension().unwrap().display());
        let original = (files.len() == 1).then_some(["all.ofn", &original]);
        let had_imports = files.iter().map(|file| fs::read(file).unwrap()).any(|text| without_imports(&text) != text);
        let mut audits = BTreeMap::new();
        for pair in SAME.into_iter().chain(original) {
            if !pair.iter().all(|file| folder.join(file).exists()) {
                println!("{name}: ROBOT did not write both {pair:?}");
                continue;
            }
            if let Some(reason) = why_changed(&folder.join(pair[1]), had_imports) {
                println!("{name}: {} is not compared: {reason}", pair[1]);
                continue;
            }
            let [expected, found] =
                pair.map(|file| audits.entry(file).or_insert_with(|| audit(&folder.join(file))).clone());
            compared += 1;
            let different: Vec<&String> = expected.symmetric_difference(&found).collect();
            if !different.is_empty() {
                println!(
                    "{name} {pair:?}: {} of {} differ: {:?}",
                    different.len(),
                    expected.len(),
                    &different[..different.len().min(3)]
                );
                faults.push(name.to_owned());
            }
        }
    }
    println!("{compared} pairs of files compared");
    assert!(compared > 0 && faults.is_empty(), "{}", faults.join("\n"));
}
