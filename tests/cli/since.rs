//! Baselines from git. Where git is not installed, these tests have nothing to try.

use std::path::Path;
use std::process::Command;

use crate::sandbox::{Sandbox, project, term};

fn git(sandbox: &Sandbox, words: &str) {
    let mut command = Command::new("git");
    command.args(["-c", "user.name=test", "-c", "user.email=test@example.org", "-c", "commit.gpgsign=false"]);
    // Inside a hook, these would lead to the project's own repository.
    command.env_remove("GIT_DIR").env_remove("GIT_WORK_TREE").env_remove("GIT_INDEX_FILE");
    let output = command.args(words.split(' ')).current_dir(sandbox.path("")).output().unwrap();
    assert!(output.status.success(), "git {words}: {output:?}");
}

fn commit(sandbox: &Sandbox) {
    git(sandbox, "add --all");
    git(sandbox, "commit --message change");
}

fn repository() -> Option<Sandbox> {
    Command::new("git").arg("--version").output().ok()?;
    let sandbox = Sandbox::new();
    git(&sandbox, "init");
    Some(sandbox)
}

fn old_twins() -> String {
    term(1, "valve", "") + &term(2, "valve", "") + &term(3, "pump", "")
}

#[test]
fn a_folder_is_compared_with_its_files_at_the_revision() {
    let Some(sandbox) = repository() else { return };
    sandbox.write("src/old name.obo", old_twins());
    commit(&sandbox);
    git(&sandbox, "mv src moved");
    sandbox.ok("audit moved --since HEAD --fail-on new");
    sandbox.write("fresh/t.obo", old_twins());
    assert!(sandbox.run("audit fresh --since HEAD").err.contains("no input exists at HEAD"));
    git(&sandbox, "mv moved src");
    std::fs::rename(sandbox.path("src/old name.obo"), sandbox.path("src/renamed.obo")).unwrap();
    sandbox.ok("audit src --since HEAD --fail-on new");
    sandbox.write("src/added.obo", term(4, "pump", ""));
    let ran = sandbox.run("audit src --since HEAD --fail-on new -o report.json");
    assert!(
        ran.status == 1 && ran.out.contains("src/added.obo:2: pump (T:4)") && !ran.out.contains("valve"),
        "{ran:?}"
    );
}

#[test]
fn imports_are_taken_from_the_revision_too() {
    let Some(sandbox) = repository() else { return };
    sandbox.write("src/root.obo", "ontology: t\nimport: https://example.org/part\n");
    for location in ["../far/module.obo".into(), sandbox.path("").canonicalize().unwrap().join("far/module.obo")] {
        let entry = format!("<uri name='https://example.org/part' uri='{}'/>", location.display());
        sandbox.write("src/catalog-v001.xml", format!("<catalog>{entry}</catalog>"));
        sandbox.write("far/module.obo", old_twins());
        commit(&sandbox);
        sandbox.ok("audit src/root.obo --since HEAD --fail-on new --strict");
        sandbox.write("far/module.obo", old_twins() + &term(4, "pump", ""));
        assert_eq!(sandbox.run("audit src/root.obo --since HEAD --fail-on new").status, 1);
    }
}

fn status(sandbox: &Sandbox, words: &str) -> i32 {
    let ran = sandbox.run(&format!("audit {words} --fail-on new"));
    assert!(ran.status < 2, "{words}: {ran:?}");
    ran.status
}

#[test]
fn a_moved_file_is_compared_with_its_old_self() {
    let Some(sandbox) = repository() else { return };
    sandbox.write("a/root.obo", format!("ontology: t\nimport: https://example.org/part\n\n{}", old_twins()));
    sandbox.write("a/catalog-v001.xml", "<catalog><uri name='https://example.org/part' uri='../far/one'/></catalog>");
    sandbox.write("far/one", term(7, "silo", "") + &term(8, "silo", ""));
    commit(&sandbox);
    for words in ["mv a b", "mv b/root.obo b/edit.obo", "mv far/one far/two"] {
        git(&sandbox, words);
    }
    sandbox.write("b/catalog-v001.xml", sandbox.read("b/catalog-v001.xml").replace("one", "two"));
    assert_eq!([status(&sandbox, "b/edit.obo --since HEAD"), status(&sandbox, "b --since HEAD")], [0, 0]);
    sandbox.write("b/edit.obo", sandbox.read("b/edit.obo") + &term(4, "pump", ""));
    commit(&sandbox);
    let ran = sandbox.run("audit b/edit.obo --since HEAD~1 --fail-on new -o report.json");
    assert!(ran.out.contains("pump") && !ran.out.contains("valve") && !ran.out.contains("silo"), "{ran:?}");
}

#[cfg(unix)]
#[test]
fn a_link_is_followed_to_where_it_pointed_at_the_revision() {
    let Some(sandbox) = repository() else { return };
    sandbox.write("v1/t.obo", term(1, "valve", ""));
    sandbox.write("v2/t.obo", old_twins());
    sandbox.write("root.obo", "ontology: r\nimport: https://example.org/part\n");
    sandbox.write("catalog-v001.xml", "<catalog><uri name='https://example.org/part' uri='current/t.obo'/></catalog>");
    sandbox.write("src/README", "");
    let point = |version: &str| {
        let absolute = sandbox.path(version).canonicalize().unwrap().join("t.obo").display().to_string();
        for (name, target) in [("t.obo", absolute), ("current", version.into()), ("src/v", format!("../{version}"))] {
            let _ = std::fs::remove_file(sandbox.path(name));
            std::os::unix::fs::symlink(target, sandbox.path(name)).unwrap();
        }
    };
    let statuses = || {
        let inputs = ["t.obo", "current", "current/t.obo", "src", "root.obo"];
        inputs.map(|input| status(&sandbox, &format!("{input} --since HEAD")))
    };
    point("v1");
    commit(&sandbox);
    point("v2");
    assert_eq!(statuses(), [1; 5]);
    commit(&sandbox);
    assert_eq!(statuses(), [0; 5]);
}

#[test]
fn a_clean_tree_passes_with_further_catalogs_and_ignored_files() {
    let Some(sandbox) = repository() else { return };
    sandbox.write(".gitignore", "*.built.obo\nmirror/\n");
    sandbox.write("src/root.obo", "ontology: t\nimport: https://example.org/part\n");
    sandbox.write("src/catalog-v001.xml", "<catalog><nextCatalog catalog='../conf/next.xml'/></catalog>");
    sandbox.write("conf/next.xml", "<catalog><nextCatalog catalog='../mirror/last.xml'/></catalog>");
    sandbox.write("mirror/last.xml", "<catalog><uri name='https://example.org/part' uri='../far/m.obo'/></catalog>");
    sandbox.write("far/m.obo", old_twins());
    sandbox.write("src/more.built.obo", term(7, "silo", "") + &term(8, "silo", ""));
    commit(&sandbox);
    let ran = sandbox.run("audit src --since HEAD --fail-on new --strict");
    assert!(ran.status == 0 && ran.err.contains("more.built.obo is ignored by git"), "{ran:?}");
    assert_eq!(status(&sandbox, "src/more.built.obo --since HEAD"), 1);
    sandbox.write("far/m.obo", old_twins() + &term(4, "pump", ""));
    assert_eq!(status(&sandbox, "src --since HEAD"), 1);
}

#[test]
fn three_dots_mean_the_fork_and_a_shallow_clone_is_told_to_fetch() {
    let Some(sandbox) = repository() else { return };
    sandbox.write("t.obo", old_twins());
    commit(&sandbox);
    git(&sandbox, "branch work");
    git(&sandbox, "checkout -b trunk");
    sandbox.write("t.obo", term(1, "valve", ""));
    commit(&sandbox);
    git(&sandbox, "checkout work");
    sandbox.write("notes.txt", "");
    commit(&sandbox);
    let revisions = ["trunk...HEAD", "trunk...", "trunk..HEAD", "trunk"];
    assert_eq!(revisions.map(|revision| status(&sandbox, &format!("t.obo --since {revision}"))), [0, 0, 1, 1]);
    git(&sandbox, "clone --no-local --depth 1 --no-single-branch . shallow");
    for revision in ["origin/trunk...HEAD", "HEAD~1", &"5a".repeat(20)] {
        sandbox.fails(&format!("audit shallow/t.obo --since {revision}"), &["fetch"]);
    }
}

#[test]
fn what_git_cannot_give_is_an_error() {
    let Some(sandbox) = repository() else { return };
    sandbox.write("t.ofn", "Ontology(");
    commit(&sandbox);
    sandbox.write("t.ofn", sandbox.read("family.ofn"));
    sandbox.fails("audit t.ofn --since HEAD", &["--since HEAD: t.ofn:"]);
    sandbox.fails("audit t.ofn --since=--help", &["does not know this revision"]);
    sandbox.fails("audit t.ofn --since absent", &["--since absent", "fetch"]);
    assert!(
        sandbox
            .pipe("audit - --since HEAD", sandbox.read("t.ofn").as_bytes())
            .err
            .contains("standard input has no earlier")
    );
}

#[cfg(unix)]
#[test]
fn the_workflow_of_the_manual_runs_beside_a_configuration() {
    let manual = std::fs::read_to_string(project("docs/review.md")).unwrap();
    let commands: Vec<&str> = manual
        .lines()
        .filter_map(|line| line.trim().strip_prefix("- run: "))
        .filter(|run| run.starts_with("owltwin"))
        .collect();
    assert!(!commands.is_empty());
    let nightly =
        "input = 'src'\nout-dir = 'report'\nbaseline = 'report/findings.json'\nfail-on = 'any'\noutput = 'all.csv'";
    for configuration in ["", nightly] {
        let Some(sandbox) = repository() else { return };
        let job = || {
            let folder = Path::new(env!("CARGO_BIN_EXE_owltwin")).parent().unwrap();
            let mut shell = Command::new("sh");
            shell.args(["-e", "-c", &commands.join("\n")]).current_dir(sandbox.path(""));
            shell.env("PATH", format!("{}:{}", folder.display(), std::env::var("PATH").unwrap()));
            let output =
                shell.env("GITHUB_BASE_REF", "main").env("GITHUB_WORKSPACE", sandbox.path("")).output().unwrap();
            (output.status.code().unwrap(), String::from_utf8(output.stdout).unwrap())
        };
        sandbox.write("owltwin.toml", configuration);
        sandbox.write("src/t.obo", old_twins());
        commit(&sandbox);
        git(&sandbox, "update-ref refs/remotes/origin/main HEAD");
        sandbox.write("src/t.obo", old_twins() + &term(4, "ladder", ""));
        commit(&sandbox);
        assert_eq!(job().0, 0);
        sandbox.write("src/t.obo", old_twins() + &term(4, "pump", ""));
        commit(&sandbox);
        let (status, log) = job();
        assert!(status == 1 && log.starts_with("::error file=src/t.obo,line=17,"), "{log}");
        assert!(sandbox.read("report/report.html").contains("Failed: --fail-on new"));
    }
}
