//! One random ontology in every syntax, as other programs write it, must come out of a merge the same in all.

use std::collections::BTreeSet;

use fastrand::Rng;
use horned_owl::io::{ParserConfiguration, ofn, omn, owx, rdf};
use horned_owl::model::Build;
use horned_owl::ontology::component_mapped::RcComponentMappedOntology;
use oxrdfio::{RdfFormat, RdfParser, RdfSerializer};

use super::random::{random_merges, random_statements, seed_count, write};
use crate::edit::files::edit_texts;
use crate::edit::{NamedPair, Plan, merge_text};
use crate::load;
use crate::review::decisions::Decisions;
use crate::syntax::{self, Form, Head, Statement, Term, functional};
use crate::terminology::iri;

/// The same triples in another syntax, in a named graph where that has them.
fn converted(triples: &[u8], format: RdfFormat) -> Vec<u8> {
    let serializer = RdfSerializer::from_format(format).with_prefix("obo", iri::OBO).unwrap();
    let mut writer = serializer.with_prefix("owl", iri::OWL).unwrap().for_writer(Vec::new());
    for mut quad in RdfParser::from_format(RdfFormat::RdfXml).for_slice(triples).map(Result::unwrap) {
        if format.supports_datasets() {
            quad.graph_name = oxrdf::NamedNode::new_unchecked("https://example.org/graph").into();
        }
        writer.serialize_quad(&quad).unwrap();
    }
    writer.finish().unwrap()
}

/// A text in functional syntax, and the same in each syntax but OBO.
fn in_every_syntax(text: String) -> Vec<String> {
    let (ontology, prefixes): (RcComponentMappedOntology, _) =
        ofn::reader::read(&mut text.as_bytes(), ParserConfiguration::new(&Build::new_rc())).unwrap();
    let triples = rdf::writer::write(Vec::new(), &ontology, Some(&prefixes)).unwrap();
    let formats = [RdfFormat::Turtle, RdfFormat::TriG, RdfFormat::NTriples, RdfFormat::NQuads, RdfFormat::RdfXml];
    let mut all = Vec::from(formats.map(|format| converted(&triples, format)));
    all.push(owx::writer::write(Vec::new(), &ontology, Some(&prefixes)).unwrap());
    // What has no frame to stand in is written in functional syntax, which no reader takes.
    let manchester = omn::writer::write(Vec::new(), &ontology, Some(&prefixes)).unwrap();
    all.extend(Some(manchester).filter(|bytes| !String::from_utf8_lossy(bytes).contains("SubClassOf(")));
    [text].into_iter().chain(all.into_iter().chain([triples]).map(|bytes| String::from_utf8(bytes).unwrap())).collect()
}

fn random_texts(rng: &mut Rng) -> Vec<String> {
    let statements = random_statements(rng, 1);
    let [functional, obo] =
        ["t.ofn", "t.obo"].map(|name| write(rng, &statements, 0, name, &mut vec![String::new(); statements.len()]));
    [in_every_syntax(functional), vec![obo]].concat()
}

/// With its sets sorted, and without the `Thing` that OBO needs in a definition of one part.
fn canonical(form: &Form) -> String {
    let part = |part: &Term| match part {
        Term::Form(form) => canonical(form),
        leaf => functional::text(&Form::new(Head::Other, vec![leaf.clone()])),
    };
    let mut parts: Vec<String> =
        form.parts.iter().filter(|own| form.head != Head::And || !own.is_thing()).map(part).collect();
    if let Some(start) = form.head.set_start() {
        parts[start..].sort();
    }
    if form.head == Head::And && parts.len() == 1 { parts.concat() } else { format!("{:?}{parts:?}", form.head) }
}

/// Each statement, and each annotation of one.
fn statements(text: &str) -> BTreeSet<String> {
    let all = syntax::read(text, "file:///t", &Vec::<Statement>::new).unwrap().1.concat();
    let forms = all
        .iter()
        .map(|statement| &statement.form)
        .filter(|form| !matches!(form.head, Head::Declaration(_) | Head::Other));
    let texts = |form: &Form| {
        let notes = form.annotations.iter().map(|note| format!("{} {}", canonical(form), canonical(note)));
        notes.chain([canonical(form)]).collect::<Vec<_>>()
    };
    forms.flat_map(texts).collect()
}

#[test]
fn one_ontology_in_each_syntax_gives_the_same_statements_when_merged() {
    let (seeds, mut compared) = (seed_count(40), 0);
    for seed in 0..seeds {
        let (rng, mut results) = (&mut Rng::with_seed(seed), Vec::new());
        let texts = random_texts(rng);
        let choice = rng.u64(..);
        for text in &texts {
            let terminology = load::read_text("t", text.clone()).unwrap().into_terminology();
            let pairs: Vec<NamedPair> = random_merges(&mut Rng::with_seed(choice), &terminology).1;
            let plan = Plan::new(&terminology, &Decisions::default(), &pairs).unwrap();
            let edited = edit_texts(&plan, &[(&terminology.sources[0], text)]);
            let (new, losses) =
                edited.unwrap_or_else(|error| panic!("seed {seed}: {error}\n{:?}\n{text}", plan.summary()));
            // Only OBO allows a relation no second domain. A writer may also leave out what it cannot write.
            if !losses.iter().any(|loss| loss.contains("its own value")) && statements(text) == statements(&texts[0]) {
                results.push((text, new.concat()));
            }
        }
        for (text, new) in &results {
            assert_ne!(statements(new), statements(text));
            let (found, expected) = (statements(new), statements(&results[0].1));
            let differences: Vec<&String> = found.symmetric_difference(&expected).collect();
            assert!(differences.is_empty(), "seed {seed}: {differences:#?}\n{text}\n{new}");
        }
        compared += results.len() as u64;
    }
    assert!(compared > 7 * seeds, "only {compared} of {} texts were compared", 10 * seeds);
}

#[test]
fn damaged_text_is_merged_or_refused_without_a_panic() {
    const SPLINTERS: [&str; 20] =
        ["", "\n", "\\\n", "\\", "\"", "{", "}", "!", "#", "(", ")", "é", " ", "^", ":", ";", ",", "[", "<", "/"];
    let (seeds, mut merged) = (seed_count(60), 0);
    for seed in 0..seeds {
        let rng = &mut Rng::with_seed(seed);
        for mut text in random_texts(rng) {
            for _ in 0..rng.usize(1..3) {
                let at = text.floor_char_boundary(rng.usize(..text.len()));
                let end = text.floor_char_boundary(at + rng.usize(..3));
                text.replace_range(at..end, rng.choice(SPLINTERS).unwrap());
            }
            merged += u64::from(merge_text(&text, &[(rng.usize(..99), rng.usize(..99))]).is_ok_and(|new| new != text));
        }
    }
    assert!(merged > seeds, "only {merged} were merged");
}
