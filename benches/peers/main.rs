//! Runs owltwin beside ROBOT, ELK, HermiT and Konclude, and prints the ratios as Markdown. See `docs/performance.md`.

#[path = "../generate/clinical.rs"]
mod clinical;
mod expressive;
mod measure;
#[path = "../generate/shapes.rs"]
mod shapes;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use clap::{Parser, ValueEnum};
use clinical::{ONE_PERCENT, Style};
use measure::{Run, median};
use petgraph::algo::has_path_connecting;
use petgraph::graphmap::UnGraphMap;

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Part {
    Robot,
    Elk,
    Konclude,
    Hermit,
    Loading,
    Scaling,
    Threads,
    Shapes,
}

#[derive(Parser)]
struct Arguments {
    /// The parts to run [default: all]
    parts: Vec<Part>,
    /// A folder with go.obo and robot.jar
    #[arg(long)]
    data: Option<PathBuf>,
    /// A file with one ontology beyond EL on each line, for the part `hermit`
    #[arg(long)]
    ontologies: Option<PathBuf>,
    /// The seconds that a peer may take for one of those
    #[arg(long, default_value_t = 60)]
    patience: u32,
    /// Only write a generated terminology with this many classes, and print its path
    #[arg(long)]
    generate: Option<usize>,
    /// Generate `only` and cardinalities
    #[arg(long)]
    universal: bool,
    #[arg(long, default_value_t = 1)]
    seed: u64,
    /// Cargo passes this
    #[arg(long, hide = true)]
    bench: bool,
}

const RUNS: usize = 3;
const DESIGNATED: [&str; 2] = ["--variable-pattern", ONE_PERCENT];

fn scratch(name: &str) -> String {
    Path::new(env!("CARGO_TARGET_TMPDIR")).join(name).display().to_string()
}

fn audit(input: &str, options: &[&str], runs: usize) -> Run {
    let command = [env!("CARGO_BIN_EXE_owltwin"), "audit", input, "--timings", "-o", &scratch("findings.json")];
    median(&[&command, options].concat(), runs)
}

fn last_report() -> serde_json::Value {
    serde_json::from_str(&fs::read_to_string(scratch("findings.json")).unwrap()).unwrap()
}

fn generated(classes: usize, style: Style, seed: u64) -> (String, Vec<(String, String)>) {
    let path = scratch(&format!("clinical-{classes}{}.ofn", if style == Style::Universal { "-universal" } else { "" }));
    let terminology = clinical::generate(classes, style, seed);
    fs::write(&path, terminology.text).unwrap();
    (path, terminology.planted)
}

fn planted_found(planted: &[(String, String)]) -> String {
    let report = last_report();
    let equivalent = report["findings"].as_array().unwrap().iter().filter(|finding| finding["kind"] == "equivalent");
    let pairs: Vec<[&str; 2]> =
        equivalent.map(|finding| ["class_a", "class_b"].map(|side| finding[side].as_str().unwrap())).collect();
    let found = planted.iter().filter(|(one, other)| pairs.contains(&[one, other]) || pairs.contains(&[other, one]));
    format!("{} of {}", found.count(), planted.len())
}

fn compare(input: &str, own: &Run, peer: &Run) -> String {
    format!(
        "| {input} | {own} | {peer} | {:.1}× | {:.1}× |",
        peer.seconds / own.seconds,
        peer.megabytes / own.megabytes
    )
}

fn robot(data: &Path) {
    println!("| Input | owltwin | ROBOT | Faster | Less memory |\n|---|---|---|---|---|");
    let [jar, obo] = ["robot.jar", "go.obo"].map(|name| data.join(name).display().to_string());
    for input in [obo.clone(), scratch("go.owl"), scratch("go.ofn")] {
        if !Path::new(&input).exists() {
            median(&["java", "-jar", &jar, "convert", "-i", &obo, "-o", &input], 1);
        }
        let peer = median(
            &["java", "-jar", &jar, "reason", "-r", "elk", "--equivalent-classes-allowed", "none", "-i", &input],
            if input == obo { RUNS } else { 1 },
        );
        println!("{}", compare(input.rsplit('/').next().unwrap(), &audit(&input, &[], RUNS), &peer));
    }
}

/// Of the equivalences that ELK's groups hold, how many the last report has. A group of n classes holds n - 1.
fn equivalences_found(groups: &[Vec<&str>]) -> String {
    let report = last_report();
    let equivalent = report["findings"].as_array().unwrap().iter().filter(|finding| finding["kind"] == "equivalent");
    let links = equivalent.map(|finding| (finding["class_a"].as_str().unwrap(), finding["class_b"].as_str().unwrap()));
    let ours = UnGraphMap::<&str, ()>::from_edges(links);
    let is_linked = |link: &&[&str]| ours.contains_node(link[0]) && has_path_connecting(&ours, link[0], link[1], None);
    let links = || groups.iter().flat_map(|group| group.windows(2));
    format!("{} of {}", links().filter(is_linked).count(), links().count())
}

fn elk(data: &Path, seed: u64) {
    println!("| Input | owltwin | Of that, reasoning | ELK's reasoning alone | Faster | ELK's equivalences found |");
    println!("|---|---|---|---|---|---|");
    let (input, _) = generated(400_000, Style::Existential, seed);
    let own = audit(&input, &[], RUNS);
    let reasoning: f64 = ["indexing", "saturation", "taxonomy"].iter().map(|stage| own.stage(stage)).sum();
    let program = Path::new(env!("CARGO_MANIFEST_DIR")).join("benches/peers/Elk.java");
    let mut java = Command::new("java");
    let output = java.args(["-Xmx16g", "-cp"]).arg(data.join("robot.jar")).arg(program).arg(&input).output().unwrap();
    assert!(output.status.success(), "ELK failed: {}", String::from_utf8_lossy(&output.stderr));
    let text = String::from_utf8(output.stdout).unwrap();
    let after = |word: &'static str| text.lines().filter_map(move |line| line.strip_prefix(word));
    let seconds: f64 = after("seconds ").next().unwrap().parse().unwrap();
    let groups: Vec<Vec<&str>> = after("group ").map(|group| group.split(' ').collect()).collect();
    let (faster, found) = (seconds / own.seconds, equivalences_found(&groups));
    println!("| 400,000 classes | {own} | {reasoning:.2} s | {seconds:.1} s | {faster:.1}× | {found} |");
}

fn loading(seed: u64) {
    let (input, _) = generated(400_000, Style::Existential, seed);
    let (megabytes, seconds) =
        (fs::metadata(&input).unwrap().len() as f64 / 1e6, audit(&input, &[], RUNS).stage("loading"));
    println!("Functional syntax: {megabytes:.0} MB in {seconds:.2} s, {:.0} MB/s", megabytes / seconds);
}

fn konclude(seed: u64) {
    println!(
        "| Input | owltwin | Konclude | Faster | Less memory | Planted equivalences found |\n|---|---|---|---|---|---|"
    );
    let (input, planted) = generated(400_000, Style::Existential, seed);
    let own = audit(&input, &[], RUNS);
    let found = planted_found(&planted);
    let peer = median(&["Konclude", "classification", "-w", "2", "-i", &input, "-o", &scratch("classified.xml")], 1);
    println!("{} {found} |", compare("400,000 classes", &own, &peer));
}

fn scaling(seed: u64) {
    println!(
        "| Terminology | Variables | 40,000 classes | 400,000 classes | Time | Memory | Planted found |\n|---|---|---|---|---|---|---|"
    );
    let configurations: [(&str, &[&str]); 2] = [("proposed", &[]), ("1% designated", &DESIGNATED)];
    for (name, style) in [("`some`", Style::Existential), ("`only`", Style::Universal)] {
        let [(small, _), (large, planted)] = [40_000, 400_000].map(|classes| generated(classes, style, seed));
        for (variables, options) in configurations {
            let logic = ["--logic", if style == Style::Universal { "el" } else { "dl" }];
            let [small, large] = [&small, &large].map(|input| audit(input, &[options, &logic].concat(), RUNS));
            let growth = format!("{:.1}× | {:.1}×", large.seconds / small.seconds, large.megabytes / small.megabytes);
            println!("| {name} | {variables} | {small} | {large} | {growth} | {} |", planted_found(&planted));
        }
    }
    let (huge, planted) = generated(2_000_000, Style::Existential, seed);
    for (variables, options) in configurations {
        println!(
            "\n2,000,000 classes, variables {variables}: {}; {} planted found",
            audit(&huge, options, 1),
            planted_found(&planted)
        );
    }
}

fn threads(seed: u64) {
    println!("| Stage | One thread | Two threads | Faster |\n|---|---|---|---|");
    let (input, _) = generated(400_000, Style::Existential, seed);
    let runs = ["1", "2"].map(|jobs| audit(&input, &["--jobs", jobs], RUNS));
    for stage in ["saturation", "pair tests", "total"] {
        let [one, two] = runs.each_ref().map(|run| run.stage(stage));
        println!("| {stage} | {one:.3} s | {two:.3} s | {:.2}× |", one / two);
    }
}

fn shapes() {
    println!(
        "| Shape | Half the size | Full size | Full size, fillers designated | Undecided |\n|---|---|---|---|---|"
    );
    for (name, size, write) in shapes::SHAPES {
        let input = scratch("shape.ofn");
        let [half, full] =
            [size / 2, size].map(|size| fs::write(&input, write(size)).map(|()| audit(&input, &[], 3)).unwrap());
        let undecided = last_report()["summary"]["undecided_pairs"].clone();
        let designated = audit(&input, &["--variable-pattern", "#V"], 3);
        println!(
            "| {size} {name} | {half} | {full} | {designated} | {undecided}, {} |",
            last_report()["summary"]["undecided_pairs"]
        );
    }
}

fn main() {
    let Arguments { parts, data, ontologies, patience, generate, universal, seed, bench } = Arguments::parse();
    if let Some(classes) = generate {
        return println!(
            "{}",
            generated(classes.max(100), if universal { Style::Universal } else { Style::Existential }, seed).0
        );
    }
    for part in Part::value_variants().iter().filter(|part| bench && (parts.is_empty() || parts.contains(part))) {
        match (part, &data) {
            (Part::Robot, Some(data)) => robot(data),
            (Part::Elk, Some(data)) => elk(data, seed),
            (Part::Robot | Part::Elk, None) => println!("Skipped: give --data, a folder with go.obo and robot.jar."),
            (Part::Hermit, _) => match data.as_ref().zip(ontologies.as_ref()) {
                Some((data, list)) => expressive::compare(data, list, patience),
                None => println!("Skipped: give --data and --ontologies."),
            },
            (Part::Loading, _) => loading(seed),
            (Part::Konclude, _) => konclude(seed),
            (Part::Scaling, _) => scaling(seed),
            (Part::Threads, _) => threads(seed),
            (Part::Shapes, _) => shapes(),
        }
        println!();
    }
}
