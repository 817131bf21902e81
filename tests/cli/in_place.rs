//! `merge --in-place` under kills, rivals and limits. Where strace cannot run, the tests that need it try nothing.
#![cfg(unix)]

use std::collections::BTreeMap;
use std::fs;
use std::os::unix::fs::{MetadataExt, PermissionsExt};
use std::process::{Command, Output};

use crate::sandbox::{Sandbox, term};

const MERGE: &str = "merge src --pair T:1 T:2 --in-place";
const FILES: [&str; 3] = ["src/a.obo", "src/b.obo", "src/more/c.obo"];

/// The merge moves a definition from the first file to the second, and changes a use in another folder.
fn modules() -> Sandbox {
    let sandbox = Sandbox::new();
    let terms = [term(2, "top", "def: \"The highest point.\" []"), term(1, "summit", ""), term(3, "horn", "is_a: T:2")];
    FILES.iter().zip(terms).for_each(|(name, term)| sandbox.write(name, format!("ontology: t\n\n{term}")));
    sandbox
}

/// Hidden files too.
fn contents(sandbox: &Sandbox) -> BTreeMap<String, String> {
    let entries = ["src", "src/more"].into_iter().flat_map(|folder| fs::read_dir(sandbox.path(folder)).unwrap());
    let files = entries.map(|entry| entry.unwrap().path()).filter(|path| path.is_file());
    files.map(|path| (path.file_name().unwrap().display().to_string(), fs::read_to_string(path).unwrap())).collect()
}

fn under(sandbox: &Sandbox, wrapper: &[&str], line: &str) -> Option<Output> {
    let mut command = Command::new(wrapper[0]);
    command.args(&wrapper[1..]).arg(env!("CARGO_BIN_EXE_owltwin")).args(line.split(' '));
    command.current_dir(sandbox.path("")).output().ok()
}

/// Runs the merge with a fault at the nth use of a system call.
fn with_fault(sandbox: &Sandbox, calls: &str, fault: &str, nth: usize) -> Output {
    let inject = format!("inject={calls}:{fault}:when={nth}");
    under(sandbox, &["strace", "-f", "-o", "/dev/null", "-e", &inject], &format!("{MERGE} --jobs 1 -q")).unwrap()
}

fn has_strace() -> bool {
    under(&Sandbox::new(), &["strace", "-o", "/dev/null"], "--version").is_some_and(|ran| ran.status.success())
}

const RENAMES: &str = "?rename,?renameat,?renameat2";

#[test]
fn a_kill_at_any_step_is_finished_or_undone_or_refused() {
    if !has_strace() {
        return;
    }
    let (before, whole) = (contents(&modules()), modules());
    whole.ok(MERGE);
    let (after, mut outcomes) = (contents(&whole), Vec::new());
    for calls in [RENAMES, "?unlink,?unlinkat", "?link,?linkat", "write", "fsync"] {
        for nth in 1.. {
            let sandbox = modules();
            if with_fault(&sandbox, calls, "signal=KILL", nth).status.success() {
                assert!(nth > 1, "{calls}");
                break;
            }
            let mut left = contents(&sandbox);
            left.retain(|name, _| !name.starts_with('.'));
            if left != before && left != after {
                for file in FILES {
                    sandbox.fails(&format!("audit {file}"), &["interrupted", "refuses", "--in-place"]);
                }
            }
            let again = sandbox.run(MERGE);
            assert!(again.status == 0 && contents(&sandbox) == after, "{calls} {nth}: {again:?}");
            outcomes.extend(["undone", "finished"].into_iter().filter(|word| again.err.contains(word)));
        }
    }
    assert!(outcomes.contains(&"undone") && outcomes.contains(&"finished"));
}

#[test]
fn a_kill_during_the_undoing_is_undone_too() {
    for nth in (1..=2).filter(|_| has_strace()) {
        let sandbox = modules();
        assert!(!with_fault(&sandbox, RENAMES, "signal=KILL", 3).status.success());
        assert!(!with_fault(&sandbox, RENAMES, "signal=KILL", nth).status.success());
        assert!(sandbox.run("merge src/more/c.obo --pair T:3 T:3 --in-place").err.contains("undone"));
        assert_eq!(contents(&sandbox), contents(&modules()));
    }
}

#[test]
fn a_failed_step_changes_nothing() {
    for (calls, nth) in [(RENAMES, 1), (RENAMES, 3), ("write", 1), ("write", 4)].into_iter().filter(|_| has_strace()) {
        let sandbox = modules();
        assert_eq!(with_fault(&sandbox, calls, "error=ENOSPC", nth).status.code(), Some(2), "{calls} {nth}");
        assert_eq!(contents(&sandbox), contents(&modules()), "{calls} {nth}");
    }
}

#[test]
fn an_edit_after_the_kill_is_never_undone() {
    if !has_strace() {
        return;
    }
    for (edited, is_replaced) in [(FILES[0], true), (FILES[2], false)] {
        let sandbox = modules();
        with_fault(&sandbox, RENAMES, "signal=KILL", 2);
        sandbox.write(edited, sandbox.read(edited) + &term(9, "cairn", ""));
        if is_replaced {
            sandbox.fails(MERGE, &["cannot be undone", "a.obo was edited", ".owltwin-0.old"]);
        } else {
            sandbox.ok(MERGE);
        }
        assert!(sandbox.read(edited).contains("cairn"));
        assert!(contents(&sandbox).values().any(|text| text.contains("The highest point.")));
    }
}

#[test]
fn merges_at_once_all_take_effect() {
    let sandbox = Sandbox::new();
    sandbox.write("src/t.obo", (0..12).map(|id| term(id, &format!("t{id}"), "")).collect::<String>());
    let start = |pair: usize| {
        let input = ["src", "src/t.obo", "src/t.obo family.ofn"][pair % 3];
        sandbox.command(&format!("merge {input} --pair T:{} T:{} --in-place", 2 * pair, 2 * pair + 1)).spawn().unwrap()
    };
    for merge in (0..6).map(start).collect::<Vec<_>>() {
        let output = merge.wait_with_output().unwrap();
        assert!(output.status.success(), "{output:?}");
    }
    assert_eq!(sandbox.read("src/t.obo").matches("is_obsolete").count(), 6);
}

#[test]
fn more_files_and_folders_than_handles() {
    let sandbox = modules();
    (10..130).for_each(|id| sandbox.write(&format!("src/{id}/t.obo"), term(id, &format!("t{id}"), "is_a: T:2")));
    let ran =
        under(&sandbox, &["sh", "-c", "ulimit -n 48 && exec \"$@\"", "sh"], &format!("{MERGE} --jobs 2")).unwrap();
    assert!(ran.status.success(), "{ran:?}");
    assert!((10..130).all(|id| sandbox.read(&format!("src/{id}/t.obo")).contains("is_a: T:1")));
}

#[test]
fn owner_and_mode_stay_and_a_hard_link_is_announced() {
    let sandbox = modules();
    let path = sandbox.path(FILES[0]);
    // Only root may do this. For anyone else, the owner to keep is their own.
    let _ = std::os::unix::fs::chown(&path, Some(1234), Some(2345));
    fs::set_permissions(&path, fs::Permissions::from_mode(0o640)).unwrap();
    fs::hard_link(sandbox.path(FILES[1]), sandbox.path("linked.obo")).unwrap();
    let attributes = || fs::metadata(&path).map(|file| (file.uid(), file.gid(), file.mode())).unwrap();
    let before = attributes();
    let ran = sandbox.run(MERGE);
    assert!(ran.err.contains("b.obo: it had a hard link") && ran.err.matches("hard link").count() == 1, "{ran:?}");
    assert!(attributes() == before && sandbox.read(FILES[0]).contains("is_obsolete"));
}

#[test]
fn a_read_only_file_is_not_replaced() {
    let sandbox = modules();
    sandbox.write("report.csv", "");
    for name in [FILES[2], "report.csv"] {
        fs::set_permissions(sandbox.path(name), fs::Permissions::from_mode(0o444)).unwrap();
    }
    sandbox.fails(MERGE, &["c.obo", "read-only"]);
    assert_eq!(contents(&sandbox), contents(&modules()));
    sandbox.fails("audit src -o report.csv", &["report.csv", "read-only"]);
}
