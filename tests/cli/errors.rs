//! Bad input gives one clear message and exit status 2.

use crate::sandbox::Sandbox;

#[test]
fn a_bad_ontology_is_named_with_its_cause() {
    let sandbox = Sandbox::new();
    sandbox.fails("audit absent.owl", &["absent.owl", "No such file"]);
    sandbox.write("cut.ofn", &sandbox.read("family.ofn")[..400]);
    sandbox.fails("audit family.ofn cut.ofn", &["cut.ofn:13:", "cut off"]);
    sandbox.write("notes/README", "nothing here");
    sandbox.fails("audit notes", &["notes", "no ontology"]);
    sandbox.write("plant/download.owl", "<html><body>Sign in</body></html>");
    sandbox.fails("audit plant", &["download.owl", "HTML page"]);
    sandbox.write("broken.owl.gz", [0x1f, 0x8b, 8, 0, 0]);
    sandbox.fails("audit broken.owl.gz", &["broken.owl.gz", "cannot unzip"]);
    sandbox.fails("audit", &["no input"]);
}

#[test]
fn a_bad_configuration_is_named_with_its_line() {
    let sandbox = Sandbox::new();
    let cases = [
        ("limit = 5\nvarible = 'Woman'", "owltwin.toml:2:1: unknown key \"varible\"; did you mean variable?"),
        ("limit = 'many'", "limit: expected a number"),
        ("limit = -1", "limit: expected a whole number"),
        ("fail-on = 'sometimes'", "expected one of none, new, equivalent, any"),
        ("variable-pattern = '('", "is no regular expression"),
        ("limit = ", "owltwin.toml:1:"),
    ];
    for (text, message) in cases {
        sandbox.write("owltwin.toml", text);
        sandbox.fails("audit family.ofn", &["owltwin.toml", message]);
    }
    sandbox.fails("audit family.ofn --config absent.toml", &["absent.toml"]);
}

#[test]
fn a_name_that_matches_nothing_gets_near_matches() {
    let sandbox = Sandbox::new();
    sandbox.fails("audit family.ofn --variable Womna", &["\"Womna\"", "did you mean Woman?"]);
    sandbox.fails("audit family.ofn --constant human", &["did you mean Human"]);
    sandbox.fails("audit family.ofn --variable-pattern ^zzz", &["matches the IRI of no class"]);
    sandbox.fails("explain plant --pair pump vessle", &["did you mean"]);
}

#[test]
fn an_input_is_never_overwritten() {
    let sandbox = Sandbox::new();
    let before = sandbox.read("family.ofn");
    sandbox.fails("audit family.ofn -o ./family.ofn", &["family.ofn", "is an input"]);
    sandbox.fails("match Human family.ofn -o family.ofn", &["is an input"]);
    assert_eq!(sandbox.read("family.ofn"), before);
    sandbox.fails("audit family.ofn -o absent/report.csv", &["absent/report.csv", "folder does not exist"]);
}

#[test]
fn a_syntax_error_points_at_line_and_column() {
    let sandbox = Sandbox::new();
    sandbox.write("p.unif", "# first\ngoal: A and (r only ?X EquivalentTo B\n");
    sandbox.fails("unify p.unif", &["p.unif:2:24: expected `)`"]);
    sandbox.fails("unify --goal \"A and SubClassOf B\"", &["--goal:1:7: expected a class expression"]);
    sandbox.fails("unify --logic fl0 --goal \"r some A SubClassOf ?X\"", &["constructor that fl0 lacks"]);
    sandbox.fails("match \"child only Womn\" family.ofn", &["pattern:1:12:", "did you mean Woman"]);
}

#[test]
fn text_is_not_written_under_the_name_of_a_workbook() {
    let sandbox = Sandbox::new();
    for command in ["audit family.ofn", "match Human family.ofn"] {
        sandbox.fails(&format!("{command} -o x.XLSX"), &["x.XLSX", "write a .csv file"]);
    }
    assert!(!sandbox.path("x.XLSX").exists());
}

#[cfg(target_os = "linux")]
#[test]
fn a_run_that_cannot_start_its_threads_says_so() {
    let sandbox = Sandbox::new();
    // The first leaves no room for the main thread's stack, and the second none for so many workers.
    for (kilobytes, jobs) in [(60_000, 1), (4_000_000, 1000)] {
        let script = format!("ulimit -v {kilobytes}; exec \"$0\" audit family.ofn --jobs {jobs}");
        let mut shell = std::process::Command::new("sh");
        let output =
            shell.args(["-c", &script, env!("CARGO_BIN_EXE_owltwin")]).current_dir(sandbox.path("")).output().unwrap();
        let message = String::from_utf8_lossy(&output.stderr);
        assert!(
            output.status.code() == Some(2) && message.starts_with("error: cannot start the threads"),
            "{output:?}"
        );
    }
}
