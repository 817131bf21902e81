//! Accepted decisions, in the forms that other tools apply.

use std::fmt::Write;

use super::sssom::{self, Curies, Mapping};
use crate::edit::Plan;
use crate::review::decisions::{Decision, Decisions, Equivalence, Sort};
use crate::terminology::{Kind, Terminology, iri};

/// The accepted replacements by an expression, which only the OWL and SPARQL exports can hold.
pub(crate) fn expansions(decisions: &Decisions) -> usize {
    decisions.accepted().iter().filter(|accepted| accepted.0.renaming().is_none()).count()
}

pub(crate) fn robot_rename(plan: &Plan<'_>, tabs: bool) -> String {
    let mut writer = csv::WriterBuilder::new().delimiter(if tabs { b'\t' } else { b',' }).from_writer(Vec::new());
    let rows = plan.merges().map(|merge| [merge.retired, merge.survivor]);
    // Writing to memory cannot fail.
    [["Old IRI", "New IRI"]].into_iter().chain(rows).for_each(|row| _ = writer.write_record(row));
    String::from_utf8(writer.into_inner().unwrap_or_default()).unwrap_or_default()
}

/// The commands, and what their prefixes stand for, which KGCL has no way to say.
///
/// They use CURIEs, because kgcl-schema loses a subject that is an IRI outside the namespaces it knows.
pub(crate) fn kgcl(terminology: &Terminology, plan: &Plan<'_>) -> (String, Vec<String>) {
    let (mut curies, mut prefixes) = (Curies::new(terminology), Vec::new());
    let mut id = |full: &str| {
        let curie = curies.curie(full);
        let prefix = curie.split(':').next().filter(|_| iri::obo_id(full).is_none());
        prefixes.extend(prefix.map(|prefix| format!("{prefix}: <{}>", curies.namespace(prefix))));
        curie
    };
    let commands = plan
        .merges()
        .map(|merge| format!("obsolete {} with replacement {}\n", id(merge.retired), id(merge.survivor)))
        .collect();
    (commands, crate::concept::sorted(prefixes))
}

pub(crate) fn owl(terminology: &Terminology, decisions: &Decisions) -> String {
    let accepted = decisions.accepted();
    let own = terminology.sources.iter().find_map(|source| source.ontology_iris.first());
    let ontology = own
        .map_or("urn:owltwin:accepted".into(), |own| format!("{}/owltwin-accepted", own.trim_end_matches(['/', '#'])));
    let mut out = format!("Prefix(owl:=<{}>)\n\nOntology({}\n", iri::OWL, iri::bracketed(&ontology));
    for name in crate::concept::sorted(
        accepted.iter().flat_map(|accepted| accepted.0.iris()).filter_map(|iri| terminology.find_written(&iri)),
    ) {
        let kinds = [
            (Kind::CLASS, "Class"),
            (Kind::OBJECT_PROPERTY, "ObjectProperty"),
            (Kind::DATA_PROPERTY, "DataProperty"),
            (Kind::INDIVIDUAL, "NamedIndividual"),
        ];
        for (_, entity) in kinds.iter().filter(|kind| terminology.is(name, kind.0)) {
            let _ = writeln!(out, "Declaration({entity}({}))", iri::bracketed(terminology.iri(name)));
        }
    }
    if accepted.iter().any(|accepted| accepted.0.sort == Sort::Concept) {
        out += "Declaration(AnnotationProperty(<http://www.w3.org/2004/02/skos/core#exactMatch>))\n";
    }
    accepted.iter().for_each(|accepted| _ = writeln!(out, "{}", accepted.0));
    out + ")\n"
}

/// Rejected pairs and renamings are given too, negated.
pub(crate) fn sssom(terminology: &Terminology, decisions: &Decisions) -> String {
    let rejected = decisions.decided().filter(|decision| decision.keeps_apart());
    let all = decisions
        .accepted()
        .into_iter()
        .chain(rejected.filter_map(|decision| Some((decision.subject.as_ref()?, decision))));
    sssom::write(terminology, &all.filter_map(mapping).collect::<Vec<_>>())
}

fn mapping<'d>((equivalence, decision): (&'d Equivalence, &'d Decision)) -> Option<Mapping<'d>> {
    Some(Mapping {
        iris: equivalence.renaming()?.into(),
        predicate: equivalence.sort.predicate(),
        negated: decision.keeps_apart(),
        justification: match decision {
            _ if decision.is_accepted() => "ManualMappingCuration",
            _ if decision.is_lexical => "LexicalMatching",
            _ => "StructuralMatching",
        },
        confidence: None,
        comment: decision.comment.clone(),
    })
}
