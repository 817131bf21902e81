mod agreement;
mod dump;

use std::fs;
use std::io::{Cursor, Write as _};
use std::path::{Path, PathBuf};

use self::dump::{dump, dump_bytes};
use super::{Options, Vocabulary, read, read_text};
use crate::concept::{MAX_NESTING, with_stack};

fn fixture(path: &str) -> PathBuf {
    Path::new("tests").join(path)
}

fn listing(folder: &str) -> Vec<PathBuf> {
    crate::concept::sorted(fs::read_dir(fixture(folder)).unwrap().map(|entry| entry.unwrap().path()))
}

/// A case is a file or folder in `tests/loading`, beside an `.expected` file. Of a folder, `main.*` is the input if there is one.
#[test]
fn each_file_from_the_wild_is_read_as_expected() {
    let cases: Vec<PathBuf> = listing("loading")
        .into_iter()
        .filter(|path| path.extension().is_none_or(|ending| ending != "expected"))
        .collect();
    assert!(cases.len() > 20);
    for case in cases {
        let main = fs::read_dir(&case)
            .into_iter()
            .flatten()
            .map(|entry| entry.unwrap().path())
            .find(|file| file.file_stem().unwrap() == "main");
        let found = dump(read(&[main.unwrap_or(case.clone())], &Options::default())).replace("tests/loading/", "");
        if std::env::var_os("OWLTWIN_BLESS").is_some() {
            fs::write(case.with_extension("expected"), &found).unwrap();
        }
        assert_eq!(found, fs::read_to_string(case.with_extension("expected")).unwrap(), "{}", case.display());
    }
}

#[test]
fn syntax_encoding_and_line_ends_make_no_difference() {
    let expected = dump_bytes(&fs::read(fixture("syntaxes/garden.ofn")).unwrap());
    assert!(expected.contains("café") && expected.contains("ObjectAllValuesFrom"));
    assert_eq!(listing("syntaxes").len(), 6);
    for file in listing("syntaxes") {
        let text = fs::read_to_string(&file).unwrap();
        let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect::<Vec<u8>>();
        let mut zipped = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
        zipped.write_all(text.as_bytes()).unwrap();
        let variants = [
            text.clone().into_bytes(),
            format!("\u{FEFF}{text}").into_bytes(),
            text.replace('\n', "\r\n").into_bytes(),
            text.replace('\n', "\r").into_bytes(),
            text.trim_end().into(),
            format!("\n\n{}", text.replace('\n', " \t\n")).into_bytes(),
            utf16(&format!("\u{FEFF}{text}"), u16::to_le_bytes),
            utf16(&format!("\u{FEFF}{text}"), u16::to_be_bytes),
            utf16(&text, u16::to_le_bytes),
            encoding_rs::WINDOWS_1252.encode(&text).0.into_owned(),
            zipped.finish().unwrap(),
        ];
        for (number, bytes) in variants.iter().enumerate() {
            assert_eq!(dump_bytes(bytes), expected, "{} in variant {number}", file.display());
        }
    }
}

#[test]
fn a_file_with_an_end_mark_is_refused_wherever_it_is_cut() {
    for name in ["garden.owl", "garden.owx", "garden.ofn"] {
        let text = fs::read_to_string(fixture("syntaxes").join(name)).unwrap();
        let end = text.rfind(if name.ends_with("ofn") { ")" } else { "</" }).unwrap();
        for cut in (0..=end).rev().step_by(37) {
            assert!(read_text(name, text[..text.floor_char_boundary(cut)].into()).is_err(), "{name} cut at {cut}");
        }
    }
}

#[test]
fn nesting_loads_up_to_the_limit_and_is_refused_far_beyond_it() {
    let namespaces = "xmlns='http://www.w3.org/2002/07/owl#' xmlns:r='http://www.w3.org/1999/02/22-rdf-syntax-ns#'";
    let (owl_xml, rdf_xml) = (
        format!("<Ontology {namespaces}><SubClassOf><Class IRI='a:A'/>"),
        format!("<r:RDF {namespaces}><Class r:about='a:A'><equivalentClass>"),
    );
    let syntaxes = [
        ["Ontology(SubClassOf(<a:A> ", "ObjectSomeValuesFrom(<a:r> ", "<a:B>", ")", "))"],
        ["Ontology: Class: <a:A> SubClassOf: ", "<a:r> some (", "<a:B>", ")", ""],
        ["Ontology: Class: <a:A> SubClassOf: ", "<a:r> some ", "<a:B>", "", ""],
        ["@prefix : <a:> . :A rdfs:subClassOf ", "[ owl:onProperty :r ; owl:someValuesFrom ", ":B", "]", " ."],
        [
            &owl_xml,
            "<ObjectSomeValuesFrom><ObjectProperty IRI='a:r'/>",
            "<Class IRI='a:B'/>",
            "</ObjectSomeValuesFrom>",
            "</SubClassOf></Ontology>",
        ],
        [
            &rdf_xml,
            "<Class><complementOf>",
            "<Class r:about='a:B'/>",
            "</complementOf></Class>",
            "</equivalentClass></Class></r:RDF>",
        ],
    ];
    for [start, open, leaf, close, end] in syntaxes {
        let nested = |depth| {
            with_stack(|| {
                dump_bytes(format!("{start}{}{leaf}{}{end}", open.repeat(depth), close.repeat(depth)).as_bytes())
            })
        };
        assert_eq!(nested(MAX_NESTING).matches("Object").count(), MAX_NESTING, "{start}");
        assert!(nested(30_000).contains("nested more than 500 deep"), "{start}");
    }
}

#[test]
fn a_long_rdf_list_is_read_whole() {
    let members: String = (0..20_000).map(|number| format!(":C{number} ")).collect();
    let dumped =
        dump_bytes(format!("@prefix : <a:> . :A owl:equivalentClass [ owl:unionOf ({members}) ] .").as_bytes());
    assert_eq!(dumped.matches("<a:C").count(), 20_000);
}

#[test]
fn a_gzip_bomb_is_refused() {
    let mut zipped = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::best());
    zipped.write_all(&vec![b' '; 1 << 20]).unwrap();
    let dumped = dump_bytes(&zipped.finish().unwrap().repeat(100));
    assert!(dumped.starts_with("error: file: cannot unzip it: it holds more than the limit of 64 MB"), "{dumped}");
}

fn zip_of(members: &[(&str, &[u8])]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in members {
        archive.start_file(*name, zip::write::SimpleFileOptions::default()).unwrap();
        archive.write_all(bytes).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

#[test]
fn a_zip_archive_stands_for_the_ontologies_in_it() {
    let members: [(&str, &[u8]); 4] = [
        ("a.ofn", b"Ontology(<a:a> Import(<a:b>) SubClassOf(<a:A> <a:B>))"),
        ("deep/terms", b"Ontology(<a:b> SubClassOf(<a:B> <a:C>))"),
        ("LICENSE", b"Use it freely."),
        ("__MACOSX/a.ofn", b"\0\x05"),
    ];
    assert_eq!(dump_bytes(&zip_of(&members)), "class a:A\n  < <a:B>\nclass a:B\n  < <a:C>\nclass a:C\n");
    assert_eq!(dump_bytes(&zip_of(&members[2..])), "error: file: the zip archive holds no ontology\n");
    assert!(dump_bytes(&zip_of(&[("a.ofn", b"Ontology(")])).starts_with("error: file/a.ofn:1:"));
    let whole = zip_of(&members);
    assert!(dump_bytes(&whole[..whole.len() - 30]).starts_with("error: file: cannot unzip it"));
}

#[test]
fn the_members_of_a_zip_archive_share_one_limit() {
    let spaces = vec![b' '; 33 << 20];
    let dumped = dump_bytes(&zip_of(&[("a.owl", &spaces), ("b.owl", &spaces)]));
    assert!(dumped.starts_with("error: file: cannot unzip it: it holds more than the limit of 64 MB"), "{dumped}");
}

#[test]
fn an_xz_file_that_is_cut_off_or_grows_too_much_is_refused() {
    let packed = fs::read(fixture("loading/packed.xz")).unwrap();
    assert!(dump_bytes(&packed[..packed.len() - 20]).starts_with("error: file: cannot unzip it"));
    assert!(dump_bytes(&packed.repeat(100)).contains("more than the limit of 64 MB"));
}

#[test]
fn labels_follow_the_preferred_language_and_property() {
    let label = |languages: &[&str], properties: &[&str]| {
        let strings = |texts: &[&str]| texts.iter().map(|&text| text.into()).collect::<Vec<String>>();
        let vocabulary = Vocabulary::new(&strings(languages), &strings(properties), &[]).unwrap();
        let terminology = read(&[fixture("loading/languages.ttl")], &Options { vocabulary, ..Options::default() })
            .unwrap()
            .into_terminology();
        terminology.label(terminology.live_classes().next().unwrap()).to_owned()
    };
    assert_eq!(
        [label(&[], &[]), label(&["de"], &[]), label(&["sv", "fr"], &[]), label(&[], &["dc:title"])],
        ["pump", "Pumpe", "pompe", "a pump"]
    );
}
