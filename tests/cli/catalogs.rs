//! Catalogs and archives: each import is the file that was meant, or the run says that it is not.

use std::io::{Cursor, Write};

use crate::sandbox::{Sandbox, term};

const ROOT: &str = "ontology: t\nimport: https://example.org/lib/part.owl\n\n[Term]\nid: T:1\nname: valve\n";

fn zipped(members: &[(&str, &str)]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, text) in members {
        let stored = zip::write::SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored);
        archive.start_file(*name, stored).unwrap();
        archive.write_all(text.as_bytes()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

/// The file in which the audit finds the twin of the root's term.
fn imported(sandbox: &Sandbox, input: &str) -> String {
    let report = sandbox.json(&format!("audit {input} --strict"));
    report["entities"]["http://purl.obolibrary.org/obo/T_2"]["file"].as_str().unwrap().replace('\\', "/")
}

#[test]
fn every_kind_of_entry_leads_to_its_file() {
    let sandbox = Sandbox::new();
    sandbox.write("src/root.obo", ROOT);
    sandbox.write("far/right", term(2, "valve", ""));
    sandbox.write("far/wrong", term(3, "valve", ""));
    sandbox.write("far/own.xml", "<catalog><uriSuffix uriSuffix='.owl' uri='right'/></catalog>");
    sandbox.write("far/other.xml", "<catalog><uriSuffix uriSuffix='.owl' uri='wrong'/></catalog>");
    let name = "name='https://example.org/lib/part.owl'";
    let entries = [
        "<uriSuffix uriSuffix='.owl' uri='../far/wrong'/><uriSuffix uriSuffix='/part.owl' uri='../far/right'/>".into(),
        format!("<group xml:base='../far/index.xml'><uri {name} uri='right'/></group>"),
        format!("<group xml:base='../far'><uri {name} xml:base='' uri='./right'/></group>"),
        "<delegateURI uriStartString='https://example.org/lib/x' catalog='../far/other.xml'/>\
         <delegateURI uriStartString='https://example.org/' catalog='../far/own.xml'/>"
            .into(),
    ];
    for entry in entries {
        sandbox.write("src/catalog-v001.xml", format!("<catalog>{entry}</catalog>"));
        assert_eq!(imported(&sandbox, "src/root.obo"), "far/right", "{entry}");
    }
    let path = sandbox.path("far/right").display().to_string().replace('\\', "/");
    for start in ["file://localhost/", "FILE:///", "file:/"] {
        let entry = format!("<uri {name} uri='{start}{}'/>", path.trim_start_matches('/'));
        sandbox.write("src/catalog-v001.xml", format!("<catalog>{entry}</catalog>"));
        assert_eq!(imported(&sandbox, "src/root.obo"), path);
    }
}

#[test]
fn a_catalog_inside_an_archive_is_heeded() {
    let sandbox = Sandbox::new();
    let members = [
        ("src/root.obo", ROOT),
        ("src/catalog-v001.xml", "<catalog><nextCatalog catalog='../next.xml'/></catalog>"),
        ("next.xml", "<catalog><uri name='https://example.org/lib/part.owl' uri='far/m.obo'/></catalog>"),
        ("far/m.obo", &term(2, "valve", "")),
    ];
    sandbox.write("all.zip", zipped(&members));
    assert_eq!(imported(&sandbox, "all.zip"), "all.zip/far/m.obo");
}

#[test]
fn a_file_that_stands_in_for_a_catalogs_target_is_named() {
    let sandbox = Sandbox::new();
    sandbox.write("src/root.obo", ROOT);
    sandbox
        .write("src/catalog-v001.xml", "<catalog><uri name='https://example.org/lib/part.owl' uri='a.owl'/></catalog>");
    assert!(sandbox.run("audit src/root.obo").err.contains("a.owl for <https://example.org/lib/part.owl>"));
    sandbox.write("src/old.ofn", "Ontology(<https://example.org/lib/part.owl>)");
    let ran = sandbox.run("audit src/root.obo");
    assert!(ran.status == 0 && ran.err.contains("old.ofn is read in its place"), "{ran:?}");
    sandbox.fails("audit src/root.obo --strict", &["a.owl", "old.ofn"]);
}

#[test]
fn a_packed_file_that_cannot_be_looked_into_is_named() {
    let whole = zipped(&[("m.obo", &term(2, "valve", ""))]);
    let files: [(&str, &[u8]); 4] =
        [("m.zip", &whole[..whole.len() - 30]), ("m.ZIP", b""), ("m.gz", b"\x1F\x8B\x08"), ("m.obo.bz2", b"BZh9")];
    for (name, bytes) in files {
        let sandbox = Sandbox::new();
        sandbox.write("src/t.obo", term(1, "valve", ""));
        sandbox.write("src/slides.zip", zipped(&[("talk.txt", "Valves")]));
        sandbox.ok("audit src --strict");
        sandbox.write(&format!("src/{name}"), bytes);
        assert!(sandbox.run("audit src").err.contains(name));
        sandbox.fails("audit src --strict", &[name, "left out"]);
    }
}
