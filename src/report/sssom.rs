//! Mappings in SSSOM's tab-separated form.

use std::collections::BTreeMap;
use std::fmt::Write;

use super::{json, overview};
use crate::audit::{Entity, FindingKind, Report, pair_id};
use crate::terminology::{Terminology, iri};

pub(super) struct Mapping<'m> {
    pub iris: [&'m str; 2],
    pub predicate: &'static str,
    pub negated: bool,
    pub justification: &'static str,
    pub confidence: Option<f64>,
    pub comment: String,
}

/// Gives every namespace a prefix of its own.
pub(super) struct Curies<'t> {
    terminology: &'t Terminology,
    namespaces: BTreeMap<String, String>,
}

impl<'t> Curies<'t> {
    pub fn new(terminology: &'t Terminology) -> Self {
        let built_in = [("semapv", "https://w3id.org/semapv/vocab/"), ("sssom", "https://w3id.org/sssom/")];
        let standard =
            iri::STANDARD_PREFIXES.into_iter().filter(|known| ["owl", "rdf", "rdfs", "skos"].contains(&known.0));
        Self {
            terminology,
            namespaces: standard.chain(built_in).map(|(prefix, namespace)| (prefix.into(), namespace.into())).collect(),
        }
    }

    pub fn curie(&mut self, full: &str) -> String {
        let namespace = iri::namespace(full.trim_end_matches(['/', '#', ':']));
        let prefix =
            self.namespaces.iter().find(|known| known.1 == namespace).map(|known| known.0.clone()).unwrap_or_else(
                || {
                    let short = self.terminology.short_name(full);
                    let mut stem: String = short
                        .split(':')
                        .next()
                        .unwrap_or("")
                        .chars()
                        .filter(|&letter| letter.is_ascii_alphanumeric() || letter == '_')
                        .collect();
                    if !stem.starts_with(|first: char| first.is_ascii_alphabetic()) {
                        stem.insert_str(0, "ns");
                    }
                    let numbered = (2..).map(|number| format!("{stem}{number}"));
                    let prefix = [stem.clone()]
                        .into_iter()
                        .chain(numbered)
                        .find(|prefix| !self.namespaces.contains_key(prefix))
                        .unwrap_or_default();
                    self.namespaces.insert(prefix.clone(), namespace.into());
                    prefix
                },
            );
        format!("{prefix}:{}", full[namespace.len()..].replace(' ', "%20"))
    }
}

pub(super) fn write(terminology: &Terminology, mappings: &[Mapping<'_>]) -> String {
    let (mut curies, mut rows) = (Curies::new(terminology), String::new());
    let cell = |text: &str| {
        let text = super::text::safe(text);
        if text.contains('"') { format!("\"{}\"", text.replace('"', "\"\"")) } else { text }
    };
    for mapping in mappings {
        let [subject, object] = mapping.iris.map(|iri| {
            let label = terminology.names.find(iri).map_or("", |name| terminology.label(name));
            format!("{}\t{}", cell(&curies.curie(iri)), cell(label))
        });
        let (modifier, confidence) = (
            if mapping.negated { "Not" } else { "" },
            mapping.confidence.map_or(String::new(), |score| score.to_string()),
        );
        let _ = writeln!(
            rows,
            "{subject}\t{}\t{modifier}\t{object}\tsemapv:{}\t{confidence}\t{}",
            mapping.predicate,
            mapping.justification,
            cell(&mapping.comment)
        );
    }
    let mut out = String::from("# curie_map:\n");
    curies
        .namespaces
        .iter()
        .for_each(|(prefix, namespace)| _ = writeln!(out, "#   {}: {}", json::line(prefix), json::line(namespace)));
    let _ = writeln!(out, "# mapping_set_id: https://w3id.org/sssom/mappings/owltwin-{}", &pair_id(&rows, "")[1..]);
    out += "# license: https://w3id.org/sssom/license/unspecified\n# mapping_tool: owltwin\n";
    out + "subject_id\tsubject_label\tpredicate_id\tpredicate_modifier\tobject_id\tobject_label\tmapping_justification\tconfidence\tcomment\n"
        + &rows
}

/// Only what the ontology entails as it stands is given as an equivalence.
pub(crate) fn findings(terminology: &Terminology, report: &Report) -> String {
    let mappings = report.findings.iter().map(|finding| {
        let (predicate, justification) = match finding.kind {
            FindingKind::Equivalent => match finding.entity {
                Entity::Class => ("owl:equivalentClass", "LogicalReasoning"),
                Entity::Property => ("owl:equivalentProperty", "LogicalReasoning"),
                Entity::Individual => ("owl:sameAs", "LogicalReasoning"),
            },
            FindingKind::Lexical => ("skos:closeMatch", "LexicalMatching"),
            _ => ("skos:closeMatch", "StructuralMatching"),
        };
        let condition = if finding.substitution.is_empty() {
            String::new()
        } else {
            format!(" if {}", overview::substitution(finding))
        };
        let mut comment = format!("{}{condition}", finding.kind.word());
        if !finding.empties.is_empty() {
            comment += &format!("; it would make {} unsatisfiable", overview::counted(finding.empties.len(), "class"));
        }
        Mapping {
            iris: [&finding.class_a, &finding.class_b],
            predicate,
            negated: false,
            justification,
            confidence: Some(finding.score),
            comment,
        }
    });
    write(terminology, &mappings.collect::<Vec<_>>())
}
