//! Each input in `cases/` lies beside its diff and messages. Its first line is a comment with the arguments, or in
//! XML an instruction.

use std::fs;

use crate::sandbox::project;
use crate::with_file;

/// `OWLTWIN_BLESS=1 cargo test` writes the expected files anew.
#[test]
fn each_case_gives_its_diff_and_a_second_run_changes_nothing() {
    let mut count = 0;
    for path in fs::read_dir(project("tests/merge/cases")).unwrap().map(|entry| entry.unwrap().path()) {
        let name = path.file_name().unwrap().to_str().unwrap();
        if name.ends_with(".expected") {
            continue;
        }
        let text = fs::read_to_string(&path).unwrap();
        let first = text.lines().next().unwrap().trim_end_matches("?>");
        let (sandbox, command) =
            (with_file(name, &text), format!("merge {name} {}", &first[first.find("--").unwrap()..]));
        let (ran, expected) = (sandbox.run(&command), path.with_file_name(format!("{name}.expected")));
        assert_eq!(ran.status, 0, "{ran:?}");
        let told = ran.err + &ran.out;
        if std::env::var_os("OWLTWIN_BLESS").is_some() {
            fs::write(&expected, &told).unwrap();
        }
        assert_eq!(told, fs::read_to_string(expected).unwrap(), "{name}");
        assert_eq!(sandbox.read(name), text);
        sandbox.ok(&format!("{command} --in-place"));
        assert_ne!(sandbox.read(name), text);
        assert_eq!(sandbox.ok(&format!("{command} --strict")), "", "{name}");
        count += 1;
    }
    assert!(count > 0);
}
