//! One ontology in several syntaxes, and our readers against horned-owl's.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use horned_owl::io::{ParserConfiguration, obo as horned_obo, ofn, omn, owx, rdf as horned_rdf};
use horned_owl::model::{Build, RcStr};
use horned_owl::ontology::set::SetOntology;
use oxrdfxml::RdfXmlParser;

use super::dump::{dump, dump_bytes};
use super::{fixture, listing};
use crate::concept::with_stack;
use crate::load::documents::Document;
use crate::load::draft::Draft;
use crate::load::{Documents, Options, Vocabulary, folder, from_horned, read, read_text};
use crate::syntax;
use crate::terminology::{Source, Syntax};
use crate::text_file;

/// horned-owl's readers panic on some input.
fn guarded<T, E>(read: impl FnOnce() -> Result<T, E>) -> Result<T, ()> {
    std::panic::catch_unwind(std::panic::AssertUnwindSafe(read)).map_err(drop)?.map_err(drop)
}

/// `None` where horned-owl does not read the whole text.
fn through_horned(text: &str) -> Option<String> {
    let build = Build::new_rc();
    let (configuration, mut bytes) = (ParserConfiguration::new(&build), text.as_bytes());
    let rdf = |format| {
        let mut configuration: horned_owl::io::RDFParserConfiguration<_, _> = ParserConfiguration::new(&build).into();
        configuration.format = Some(format);
        let read = guarded(|| horned_rdf::reader::read(&mut text.as_bytes(), configuration));
        let (ontology, rest): (horned_rdf::reader::ConcreteRcRDFOntology, _) = read.ok()?;
        rest.is_complete().then(|| ontology.into())
    };
    let ontology: SetOntology<RcStr> = match syntax::detect(text).ok()? {
        Syntax::Functional => guarded(|| ofn::reader::read(&mut bytes, configuration)).ok()?.0,
        Syntax::Manchester => guarded(|| omn::reader::read(&mut bytes, configuration)).ok()?.0,
        Syntax::OwlXml => guarded(|| owx::reader::read(&mut bytes, configuration)).ok()?.0,
        Syntax::Obo => guarded(|| horned_obo::reader::read(&mut bytes, configuration)).ok()?.0,
        Syntax::RdfXml => rdf(oxrdfio::RdfFormat::RdfXml)?,
        Syntax::Turtle => rdf(oxrdfio::RdfFormat::Turtle)?,
        _ => return None,
    };
    Some(dump(from_horned("file", ontology.iter(), &Vocabulary::default())))
}

fn text_of(path: &str) -> String {
    fs::read_to_string(fixture(path)).unwrap()
}

#[test]
fn every_kind_of_axiom_is_read_alike_in_every_syntax() {
    let files = listing("syntaxes-axioms");
    assert_eq!(files.len(), 5);
    let expected = fixture("syntaxes-axioms.expected");
    if std::env::var_os("OWLTWIN_BLESS").is_some() {
        fs::write(&expected, dump_bytes(text_of("syntaxes-axioms/works.ofn").as_bytes())).unwrap();
    }
    for file in files {
        assert_eq!(dump_bytes(&fs::read(&file).unwrap()), fs::read_to_string(&expected).unwrap(), "{}", file.display());
    }
}

#[test]
fn the_same_triples_are_read_alike_in_every_syntax_of_rdf() {
    let text = text_of("syntaxes-axioms/works.owl");
    let graph = oxrdf::NamedNode::new_unchecked("https://example.org/graph");
    let triples: Vec<_> = RdfXmlParser::new().for_slice(&text).map(Result::unwrap).collect();
    let json_ld = oxrdfio::RdfFormat::JsonLd { profile: Default::default() };
    for format in [oxrdfio::RdfFormat::NQuads, oxrdfio::RdfFormat::TriG, json_ld] {
        let mut writer = oxrdfio::RdfSerializer::from_format(format).for_writer(Vec::new());
        triples.iter().for_each(|triple| writer.serialize_quad(triple.as_ref().in_graph(&graph)).unwrap());
        assert_eq!(dump_bytes(&writer.finish().unwrap()), dump_bytes(text.as_bytes()), "{format}");
    }
}

#[test]
fn our_readers_agree_with_horned_owl() {
    let prefixes =
        "Prefix(rdfs:=<http://www.w3.org/2000/01/rdf-schema#>) Prefix(xsd:=<http://www.w3.org/2001/XMLSchema#>)";
    // horned-owl reads every OBO relationship as `some`.
    let obo = text_of("syntaxes/garden.obo").split_inclusive('\n').filter(|line| !line.contains('{')).collect();
    let works = format!("{prefixes}{}", text_of("syntaxes-axioms/works.ofn"));
    let gardens = ["ofn", "omn", "owl", "owx"].map(|ending| text_of(&format!("syntaxes/garden.{ending}")));
    for text in [obo, works, text_of("syntaxes-axioms/works.owx")].into_iter().chain(gardens) {
        assert_eq!(dump_bytes(text.as_bytes()), through_horned(&text).unwrap());
    }
}

/// Each line of a dump with the entity that it is about.
fn statements(dump: &str) -> BTreeSet<String> {
    let mut entity = "";
    let whole = |line| {
        let line: &str = line;
        if line.starts_with(' ') {
            return format!("{entity}{line}");
        }
        entity = line.rsplit(' ').next().unwrap_or(line);
        line.to_owned()
    };
    dump.lines().map(whole).collect()
}

fn differences(file: &Path) -> Option<Vec<String>> {
    let mut text = text_file::read(file).unwrap();
    if syntax::detect(&text) == Ok(Syntax::Obo) {
        // horned-owl reads every relationship as `some`, and deprecates even an `alt_id` that has a stanza.
        let ids: BTreeSet<&str> = text.lines().filter_map(|line| line.strip_prefix("id: ")).collect();
        let qualifiers = regex::Regex::new(r"\{[^{}]*(all_only|all_some|ardinality)[^{}]*\}").unwrap();
        let lines = text.lines().filter(|line| !line.strip_prefix("alt_id: ").is_some_and(|id| ids.contains(id)));
        text = lines.map(|line| format!("{}\n", qualifiers.replace(line, ""))).collect();
    }
    let expected = statements(&through_horned(&text)?);
    let found = statements(&dump(read_text("file", text)));
    let missing = expected.difference(&found).map(|line| format!("- {line}"));
    Some(missing.chain(found.difference(&expected).map(|line| format!("+ {line}"))).collect())
}

#[test]
#[ignore = "needs a corpus: set OWLTWIN_CORPUS to a folder"]
fn our_readers_agree_with_horned_owl_on_a_corpus() {
    let corpus = PathBuf::from(std::env::var_os("OWLTWIN_CORPUS").unwrap());
    let (mut compared, mut different) = (0, 0);
    for file in folder::expand(&[corpus], &mut Default::default()).unwrap() {
        let Some(lines) = with_stack(|| differences(&file)) else { continue };
        compared += 1;
        if !lines.is_empty() {
            different += 1;
            println!("{}: {} differences", file.display(), lines.len());
            lines.iter().step_by(lines.len().div_ceil(8)).for_each(|line| println!("    {line}"));
        }
    }
    println!("{compared} files compared");
    assert!(compared > 0 && different == 0, "{different} files differ");
}

#[test]
fn the_cuts_between_pieces_make_no_difference() {
    let vocabulary = Vocabulary::default();
    let in_pieces = |text: &str, count| {
        let read = syntax::read_in_pieces(text, "a:", count, &|| Draft::new(&vocabulary, "file"));
        dump(read.map(|(_, drafts)| Documents::of(Document::new(Source::default(), drafts))))
    };
    // A string and an axiom that span lines offer cuts that are wrong.
    let traps =
        "AnnotationAssertion(rdfs:label :Site \"a\nSubClassOf(:A :B)\nB\") SubClassOf(:Site\nObjectOneOf(:p1))\n";
    let works = text_of("syntaxes-axioms/works.ofn").replace("HasKey", &format!("{}HasKey", traps.repeat(5)));
    let garden = text_of("syntaxes/garden.obo");
    let split = format!(
        "{}\n[Term]\nid: T:1\nintersection_of: T:3\n",
        garden.replacen("[Term]", "[Term]\nid: T:1\nintersection_of: T:2\n[Term]", 1)
    );
    assert!(in_pieces(&works, 1).contains("Label a SubClassOf(:A :B) B"));
    for text in [&works, &garden, &split] {
        (2..40).for_each(|count| assert_eq!(in_pieces(text, count), in_pieces(text, 1)));
    }
}

#[test]
fn each_name_has_the_line_at_which_it_is_edited() {
    let pump = "https://example.org/t#Pump";
    let cases = [
        ("syntaxes-axioms/works.ofn", pump, "AnnotationAssertion(rdfs:label :Pump"),
        (
            "syntaxes-axioms/works.ofn",
            "https://example.org/t#Part",
            "Declaration(Class(:Pump)) Declaration(Class(:Part",
        ),
        ("syntaxes-axioms/works.omn", pump, "Class: <https://example.org/t#Pump>"),
        ("syntaxes-axioms/works.ttl", pump, ":Pump rdf:type owl:Class"),
        ("syntaxes-axioms/works.owl", pump, "<owl:Class rdf:about=\"https://example.org/t#Pump\">"),
        ("syntaxes-axioms/works.owx", pump, "<SubClassOf>"),
        ("syntaxes/garden.obo", "http://purl.obolibrary.org/obo/GARDEN_3", "id: GARDEN:3"),
        ("loading/obo-graphs.json", "http://purl.obolibrary.org/obo/T_2", "{\"id\": \"T:2\""),
        ("loading/json-ld.jsonld", pump, "{\"@id\": \"t:Pump\", \"@type\""),
        ("loading/subject-on-its-own-line.ttl", pump, ":Pump"),
    ];
    for (file, iri, start) in cases {
        let terminology = read(&[fixture(file)], &Options::default()).unwrap().into_terminology();
        let line = terminology.line(terminology.names.find(iri).unwrap()).unwrap();
        let text = text_of(file);
        let line = text.lines().nth(line - 1).unwrap();
        assert!(line.trim_start().starts_with(start), "{file}: {line}");
    }
}

#[test]
fn a_home_does_not_depend_on_the_order_of_the_inputs() {
    let mut files = listing("syntaxes-axioms");
    let homes = |files: &[PathBuf]| {
        let terminology = read(files, &Options::default()).unwrap().into_terminology();
        let home = |name| (terminology.home(name).name.clone(), terminology.line(name));
        terminology.names.ids().map(home).collect::<Vec<_>>()
    };
    let forwards = homes(&files);
    files.reverse();
    assert_eq!(homes(&files), forwards);
}

#[test]
fn an_equivalence_of_unnamed_classes_does_not_depend_on_their_order() {
    let [r, s, t] = ["r", "s", "t"].map(|property| format!("ObjectHasSelf(<a:{property}>)"));
    let dumped = |axioms: String| dump_bytes(format!("Ontology({axioms})").as_bytes());
    let expected = dumped(format!("EquivalentClasses({r} {s} {t})"));
    assert_eq!(expected.matches(" < ").count(), 4);
    assert_eq!(dumped(format!("EquivalentClasses({t} {r} {s})")), expected);
    assert_eq!(dumped(format!("EquivalentClasses({s} {t}) EquivalentClasses({r} {t})")), expected);
}
