//! Mappings in SSSOM's tab-separated form.

use std::collections::BTreeMap;
use std::fmt::Write;

use percent_encoding::{AsciiSet, CONTROLS, utf8_percent_encode};

use super::{json, overview};
use crate::audit::{Entity, FindingKind, Report, pair_id};
use crate::review::spreadsheet::guarded;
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

    /// The local part starts with an ASCII letter, a digit or `_`, since SSSOM's parser drops a row with any other.
    pub fn curie(&mut self, full: &str) -> String {
        let mut namespace = iri::namespace(full.trim_end_matches(['/', '#', ':']));
        let starts_well = |local: &str| local.starts_with(|first: char| first.is_ascii_alphanumeric() || first == '_');
        while !namespace.is_empty() && !starts_well(&full[namespace.len()..]) {
            namespace = iri::namespace(&namespace[..namespace.len() - 1]);
        }
        format!("{}:{}", self.prefix(namespace), full[namespace.len()..].replace(' ', "%20"))
    }

    /// What the prefix of a CURIE that was given out stands for.
    pub fn namespace(&self, prefix: &str) -> &str {
        self.namespaces.get(prefix).map_or("", String::as_str)
    }

    fn prefix(&mut self, namespace: &str) -> String {
        if let Some((prefix, _)) = self.namespaces.iter().find(|(_, known)| *known == namespace) {
            return prefix.clone();
        }
        let short = self.terminology.short_name(&format!("{namespace}0"));
        let letters = short.chars().take_while(|&letter| letter != ':');
        let mut stem: String = letters.filter(|&letter| letter.is_ascii_alphanumeric() || letter == '_').collect();
        if !stem.starts_with(|first: char| first.is_ascii_alphabetic()) {
            stem.insert_str(0, "ns");
        }
        let mut choices = [stem.clone()].into_iter().chain((2..).map(|number| format!("{stem}{number}")));
        let prefix = choices.find(|prefix| !self.namespaces.contains_key(prefix)).unwrap_or_default();
        self.namespaces.insert(prefix.clone(), namespace.into());
        prefix
    }
}

/// SSSOM takes only the characters of a URI, with one `#` at most, and `%` only before two digits.
fn as_uri(text: &str) -> String {
    const NOT_IN_URI: &AsciiSet = &CONTROLS
        .add(b' ')
        .add(b'"')
        .add(b'<')
        .add(b'>')
        .add(b'[')
        .add(b'\\')
        .add(b']')
        .add(b'^')
        .add(b'`')
        .add(b'{')
        .add(b'|')
        .add(b'}');
    let mut uri = String::new();
    for (at, letter) in text.char_indices() {
        let is_escape =
            || text.get(at + 1..at + 3).is_some_and(|digits| digits.bytes().all(|byte| byte.is_ascii_hexdigit()));
        match letter {
            '%' if !is_escape() => uri += "%25",
            '#' if uri.contains('#') => uri += "%23",
            _ => uri.extend(utf8_percent_encode(letter.encode_utf8(&mut [0; 4]), NOT_IN_URI)),
        }
    }
    uri
}

pub(super) fn write(terminology: &Terminology, mappings: &[Mapping<'_>]) -> String {
    let (mut curies, mut rows) = (Curies::new(terminology), String::new());
    let cell = |text: &str| {
        let text = guarded(super::text::safe(text));
        if text.contains('"') { format!("\"{}\"", text.replace('"', "\"\"")) } else { text }
    };
    for mapping in mappings {
        let [subject, object] = mapping.iris.map(|iri| {
            let label = terminology.names.find(iri).map_or("", |name| terminology.label(name));
            format!("{}\t{}", as_uri(&curies.curie(iri)), cell(label))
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
    curies.namespaces.iter().for_each(|(prefix, namespace)| {
        _ = writeln!(out, "#   {}: {}", json::line(prefix), json::line(&as_uri(namespace)))
    });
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
