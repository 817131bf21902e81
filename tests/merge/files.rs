//! Bytes, diffs and several files.

use std::fs;
use std::io::Write;
use std::process::Command;

use crate::sandbox::Sandbox;
use crate::{PAIR, landforms, terms, with_file};

/// A way to save text.
type Form<'f> = &'f dyn Fn(&str) -> Vec<u8>;

fn git(sandbox: &Sandbox, folder: &str, words: &[&str]) {
    let mut command = Command::new("git");
    let output =
        command.args(["-c", "core.autocrlf=false"]).args(words).current_dir(sandbox.path(folder)).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
}

/// Runs the merge in one folder, and applies its diff in another.
fn apply(sandbox: &Sandbox, line: &str, merged_in: &str, applied_in: &str) {
    let output = sandbox.command(line).current_dir(sandbox.path(merged_in)).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    sandbox.write("merge.patch", output.stdout);
    git(sandbox, applied_in, &["apply", sandbox.path("merge.patch").to_str().unwrap()]);
}

fn merged(text: &str) -> String {
    with_file("t.obo", text).ok(&format!("merge t.obo {PAIR} -o -"))
}

#[test]
fn encoding_and_line_ends_stay_as_they_were() {
    let old = landforms().replace("mountain top", "sommet élevé").replace("A heap", "Ä heap");
    let utf16 = |text: &str| text.encode_utf16().collect::<Vec<_>>().into_iter();
    let forms: [Form<'_>; 9] = [
        &|text| text.replace('\n', "\r\n").into(),
        &|text| text.replace('\n', "\r").into(),
        &|text| format!("\u{FEFF}{text}").into(),
        &|text| text.trim_end().into(),
        &|text| format!("{}\u{1A}", text.replace('\n', "\r\n")).into(),
        &|text| text.replacen('\n', "\r\n", 2).into(),
        &|text| text.chars().map(|letter| u8::try_from(letter).unwrap()).collect(),
        &|text| utf16(&format!("\u{FEFF}{}", text.replace('\n', "\r\n"))).flat_map(u16::to_le_bytes).collect(),
        &|text| utf16(text).flat_map(u16::to_be_bytes).collect(),
    ];
    let new = merged(&old);
    assert!(new.contains("synonym: \"sommet élevé\" EXACT []"));
    for (number, form) in forms.iter().enumerate() {
        let sandbox = with_file("t.obo", form(&old));
        sandbox.ok(&format!("merge t.obo {PAIR} -o m.obo"));
        assert!(fs::read(sandbox.path("m.obo")).unwrap() == form(&new), "form {number}");
        apply(&sandbox, &format!("merge t.obo {PAIR}"), "", "");
        assert!(fs::read(sandbox.path("t.obo")).unwrap() == form(&new), "the diff of form {number}");
    }
}

#[test]
fn a_last_line_without_its_end_can_be_changed() {
    let sandbox = with_file("t.obo", terms(&["", "xref: X:1"]));
    apply(&sandbox, "merge t.obo --pair t1 t2", "", "");
    assert!(sandbox.read("t.obo").ends_with("is_obsolete: true\nreplaced_by: T:1"));
}

#[test]
fn the_diff_applies_from_the_root_and_from_a_subfolder() {
    for (merged_in, input) in [("", "src/my terms/t.obo"), ("src/my terms", "t.obo"), ("plant", "../src")] {
        for applied_in in ["", "src", "src/my terms"] {
            let sandbox = with_file("src/my terms/t.obo", landforms());
            git(&sandbox, "", &["init"]);
            apply(&sandbox, &format!("merge \"{input}\" {PAIR}"), merged_in, applied_in);
            assert_eq!(sandbox.read("src/my terms/t.obo"), merged(&landforms()), "{merged_in}, {applied_in}");
        }
    }
}

fn modules() -> Sandbox {
    let sandbox = with_file("src/core.obo", terms(&["", "is_a: T:1\n"]));
    let extra = "[Term]\nid: T:3\nname: t3\nxref: X:1\nis_a: T:1\nis_a: T:4\n\n[Term]\nid: T:4\nname: t4\n";
    sandbox.write("src/extra.obo", format!("ontology: t/extra\n\n{extra}"));
    sandbox.write("src/uses.ofn", format!("Prefix(:=<{}>)\nOntology(\nSubClassOf(:T_5 :T_3)\n)\n", crate::OBO));
    sandbox
}

#[test]
fn a_merge_spans_the_files_of_a_folder_and_gives_no_module_a_new_dependency() {
    let sandbox = modules();
    sandbox.fails("merge src --pair t2 t3 -o m.obo", &["-o takes one file", "core.obo", "--in-place"]);
    apply(&sandbox, "merge src --pair t2 t3", "", "");
    assert_eq!(sandbox.read("src/core.obo"), terms(&["", "synonym: \"t3\" EXACT []\nxref: X:1\nis_a: T:1\n"]));
    assert!(
        sandbox
            .read("src/extra.obo")
            .contains("[Term]\nid: T:2 ! t2\nis_a: T:4\n\n[Term]\nid: T:3\nname: obsolete t3\n")
    );
    assert!(sandbox.read("src/uses.ofn").contains("SubClassOf(:T_5 :T_2)"));
    assert_eq!(sandbox.ok("merge src --pair t2 t3"), "");
}

#[test]
fn one_file_that_cannot_be_edited_leaves_all_as_they_were() {
    let sandbox = modules();
    let before = ["src/core.obo", "src/extra.obo", "src/uses.ofn"].map(|name| (name, sandbox.read(name)));
    sandbox.write(
        "src/z.jsonld",
        format!(r#"{{"@id": "{0}T_6", "@type": "owl:Class", "rdfs:subClassOf": {{"@id": "{0}T_3"}}}}"#, crate::OBO),
    );
    sandbox.fails("merge src --pair t2 t3 --in-place", &["z.jsonld", "T:3", "--format sparql"]);
    assert!(before.iter().all(|(name, text)| sandbox.read(name) == *text));
    sandbox.ok("merge src --pair t1 t4 --in-place");
}

#[test]
fn a_letter_that_the_file_cannot_hold_is_an_error() {
    let sandbox = with_file("a.obo", b"[Term]\nid: T:1\nname: caf\xE9\n");
    sandbox.write("b.obo", "[Term]\nid: T:2\nname: καφές\n");
    sandbox.fails("merge a.obo b.obo --pair T:1 T:2 --in-place", &["a.obo", "Windows-1252", "UTF-8"]);
    assert!(!sandbox.read("b.obo").contains("obsolete"));
}

#[test]
fn an_import_is_never_edited() {
    let sandbox = with_file("edit.obo", terms(&["", ""]).replace("ontology: t\n", "ontology: t\nimport: other.obo\n"));
    let import = "ontology: u\n\n[Term]\nid: U:1\nname: u1\nis_a: T:2\n";
    sandbox.write("other.obo", import);
    let ran = sandbox.run("merge edit.obo --pair t1 t2 --in-place");
    assert!(
        ran.status == 0 && ran.err.contains("other.obo: this import is not edited, and still mentions T:2"),
        "{ran:?}"
    );
    assert_eq!(sandbox.read("other.obo"), import);
}

#[test]
fn what_cannot_be_edited_is_named_with_the_way_out() {
    let sandbox = with_file("t.obo", landforms());
    let mut zipped = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    zipped.write_all(landforms().as_bytes()).unwrap();
    sandbox.write("t.obo.gz", zipped.finish().unwrap());
    sandbox.fails(&format!("merge t.obo.gz {PAIR} --in-place"), &["t.obo.gz", "gunzip --keep"]);
    sandbox.fails(&format!("merge t.obo {PAIR} -o t.obo"), &["t.obo", "--in-place"]);
    let ran = sandbox.pipe(&format!("merge - {PAIR}"), landforms().as_bytes());
    assert!(ran.status == 2 && ran.err.contains("only a file can be edited"), "{ran:?}");
}
