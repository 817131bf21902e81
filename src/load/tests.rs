use std::fmt::Write as _;
use std::fs;
use std::io::Write as _;

use horned_owl::io::{ParserConfiguration, obo as horned_obo, rdf as horned_rdf};
use horned_owl::model::{Build, RcStr};
use horned_owl::ontology::set::SetOntology;

use super::*;
use crate::concept::{MAX_NESTING, functional as functional_text, with_stack};
use crate::terminology::Iris;

fn fixture(path: &str) -> PathBuf {
    Path::new("tests").join(path)
}

fn listing(folder: &str) -> Vec<PathBuf> {
    crate::concept::sorted(fs::read_dir(fixture(folder)).unwrap().map(|entry| entry.unwrap().path()))
}

/// All that a terminology says, one statement per line, with the tests' namespace left out.
fn dump(loaded: Result<Documents>) -> String {
    let terminology = match loaded {
        Ok(documents) => documents.into_terminology(),
        Err(error) => return format!("error: {error}\n"),
    };
    let (mut out, iri) = (String::new(), |name| terminology.iri(name));
    let text = |concept| functional_text::text(&terminology.store, &Iris(&terminology), concept);
    for name in terminology.names.ids().filter(|&name| terminology.is(name, Kind::CLASS)) {
        let flags =
            [(Kind::DEPRECATED, " deprecated"), (Kind::PARTLY_DEFINED | Kind::PARTLY_DESCRIBED, " partly read")];
        let flags: String = flags.iter().filter(|flag| terminology.is(name, flag.0)).map(|flag| flag.1).collect();
        writeln!(out, "class {}{flags}", iri(name)).unwrap();
        terminology.texts.all(name).for_each(|(kind, text)| writeln!(out, "  {kind:?} {text}").unwrap());
        terminology.equivalents.get(name).iter().for_each(|&other| writeln!(out, "  = {}", text(other)).unwrap());
        terminology.superclasses.get(name).iter().for_each(|&upper| writeln!(out, "  < {}", text(upper)).unwrap());
        terminology.disjoint.get(name).iter().for_each(|group| writeln!(out, "  in disjoint group {group}").unwrap());
    }
    terminology.general.iter().for_each(|&(lower, upper)| writeln!(out, "{} < {}", text(lower), text(upper)).unwrap());
    terminology
        .roles
        .below
        .iter()
        .for_each(|&(lower, upper)| writeln!(out, "property {} < {}", iri(lower), iri(upper)).unwrap());
    terminology.roles.transitive.iter().for_each(|&name| writeln!(out, "transitive {}", iri(name)).unwrap());
    terminology.gaps.messages(usize::MAX).iter().for_each(|message| writeln!(out, "warning: {message}").unwrap());
    out.replace("https://example.org/t#", "")
        .replace(crate::terminology::iri::OBO, "obo:")
        .replace(crate::terminology::iri::XSD, "xsd:")
}

fn dump_bytes(bytes: &[u8]) -> String {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("file"), bytes).unwrap();
    dump(read(&[folder.path().join("file")], &Options::default())).replace(&format!("{}/", folder.path().display()), "")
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
fn our_obo_and_rdf_readers_agree_with_horned_owl() {
    let through_horned =
        |ontology: SetOntology<RcStr>| dump(from_horned("file", ontology.iter(), &Vocabulary::default()));
    let build = Build::new_rc();
    let rdf = fs::read(fixture("syntaxes/garden.owl")).unwrap();
    let (ontology, _) = horned_rdf::reader::read(&mut &rdf[..], ParserConfiguration::new(&build).into()).unwrap();
    let ontology: horned_rdf::reader::ConcreteRcRDFOntology = ontology;
    assert_eq!(dump_bytes(&rdf), through_horned(ontology.into()));
    // horned-owl reads every relationship as `some`.
    let obo = fs::read_to_string(fixture("syntaxes/garden.obo")).unwrap();
    let obo: String = obo.split_inclusive('\n').filter(|line| !line.contains('{')).collect();
    assert_eq!(
        dump_bytes(obo.as_bytes()),
        through_horned(horned_obo::reader::read(&mut obo.as_bytes(), ParserConfiguration::new(&build)).unwrap().0)
    );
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
