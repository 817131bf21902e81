//! Accepted decisions, in the forms that other tools apply.

use std::collections::BTreeMap;
use std::fmt::Write;

use petgraph::unionfind::UnionFind;

use super::sssom::{self, Curies, Mapping};
use crate::concept::{NameId, Numbered, Set};
use crate::review::decisions::{Decision, Decisions, Equivalence};
use crate::terminology::{Kind, Terminology, iri};

/// Each name to retire, with the one that takes its place. Chains end in one survivor.
///
/// It is the reviewer's choice, then the name that no accepted renaming replaces, then an imported one, then the most used, then the first.
fn merges(terminology: &Terminology, decisions: &Decisions) -> BTreeMap<NameId, NameId> {
    let (mut names, mut links, mut replaced) = (Numbered::<NameId>::default(), Vec::new(), Set::default());
    for (equivalence, decision) in decisions.accepted() {
        let found =
            equivalence.renaming().and_then(|(old, new)| terminology.names.find(old).zip(terminology.names.find(new)));
        if let Some((old, new)) = found {
            links.push((names.insert_full(old).0, names.insert_full(new).0));
            replaced.extend((!decision.is_pair || decision.subject.as_ref() != Some(equivalence)).then_some(old));
        }
    }
    let mut groups = UnionFind::new(names.len());
    links.into_iter().for_each(|(old, new)| _ = groups.union(old, new));
    let uses = terminology.count_uses();
    let given_up: Set<NameId> = decisions.given_up().filter_map(|iri| terminology.names.find(iri)).collect();
    let kept: Set<NameId> = decisions.kept().filter_map(|iri| terminology.names.find(iri)).collect();
    let claim = |name: NameId| {
        (
            (given_up.contains(&name), !kept.contains(&name), replaced.contains(&name)),
            !terminology.home(name).imported,
            std::cmp::Reverse(uses[name.index()]),
            name,
        )
    };
    let members = crate::concept::sorted(groups.into_labeling().into_iter().zip(names.iter().map(|&name| claim(name))));
    members
        .chunk_by(|a, b| a.0 == b.0)
        .flat_map(|group| group[1..].iter().map(|member| (member.1.3, group[0].1.3)))
        .collect()
}

/// The accepted replacements by an expression, which only the OWL export can hold.
pub(crate) fn expansions(decisions: &Decisions) -> usize {
    decisions.accepted().iter().filter(|accepted| accepted.0.renaming().is_none()).count()
}

pub(crate) fn robot_rename(terminology: &Terminology, decisions: &Decisions, tabs: bool) -> String {
    let mut writer = csv::WriterBuilder::new().delimiter(if tabs { b'\t' } else { b',' }).from_writer(Vec::new());
    let rows =
        merges(terminology, decisions).into_iter().map(|(old, new)| [terminology.iri(old), terminology.iri(new)]);
    // Writing to memory cannot fail.
    [["Old IRI", "New IRI"]].into_iter().chain(rows).for_each(|row| _ = writer.write_record(row));
    String::from_utf8(writer.into_inner().unwrap_or_default()).unwrap_or_default()
}

/// The commands, and what their prefixes stand for, which KGCL has no way to say.
///
/// They use CURIEs, because kgcl-schema loses a subject that is an IRI outside the namespaces it knows.
pub(crate) fn kgcl(terminology: &Terminology, decisions: &Decisions) -> (String, Vec<String>) {
    let (mut curies, mut prefixes) = (Curies::new(terminology), Vec::new());
    let mut id = |name: NameId| {
        let (full, curie) = (terminology.iri(name), curies.curie(terminology.iri(name)));
        let prefix = curie.split(':').next().filter(|_| iri::obo_id(full).is_none());
        prefixes.extend(prefix.map(|prefix| format!("{prefix}: <{}>", iri::namespace(full))));
        curie
    };
    let commands = merges(terminology, decisions)
        .into_iter()
        .map(|(old, new)| format!("obsolete {} with replacement {}\n", id(old), id(new)))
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
        accepted.iter().flat_map(|accepted| accepted.0.iris()).filter_map(|iri| terminology.names.find(&iri)),
    ) {
        let kinds =
            [(Kind::CLASS, "Class"), (Kind::OBJECT_PROPERTY, "ObjectProperty"), (Kind::DATA_PROPERTY, "DataProperty")];
        for (_, entity) in kinds.iter().filter(|kind| terminology.is(name, kind.0)) {
            let _ = writeln!(out, "Declaration({entity}({}))", iri::bracketed(terminology.iri(name)));
        }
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
