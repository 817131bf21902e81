//! From OBO ids to IRIs, by the OBO to OWL mapping.

use super::line::{Value, free_text, tag_and_value, unescaped};
use crate::concept::Map;
use crate::terminology::iri::{self, OBO};

#[derive(Clone, Default)]
pub(super) struct Typedef {
    pub name: String,
    /// The prefixed id that an unprefixed one is short for.
    full_id: Option<String>,
    pub is_annotation: bool,
    pub is_class_level: bool,
}

/// What must be known of the whole file before its first term is read.
#[derive(Default)]
pub(super) struct Ids {
    pub ontology: Option<String>,
    /// Each logical definition is the filler of a restriction on it.
    pub view_relation: Option<String>,
    /// The namespace of each stanza that names none.
    pub default_namespace: Option<String>,
    pub idspaces: Vec<(String, String)>,
    pub typedefs: Map<String, Typedef>,
}

fn is_url(id: &str) -> bool {
    id.split_once(':').is_some_and(|(scheme, rest)| rest.starts_with("//") || scheme == "urn")
}

pub(in crate::syntax) fn ontology_iris(id: &str) -> Vec<String> {
    if is_url(id) {
        vec![id.into()]
    } else {
        vec![format!("{OBO}{}.owl", id.trim_end_matches(".obo")), format!("{OBO}{}.obo", id.trim_end_matches(".obo"))]
    }
}

fn stanza(text: &str) -> impl Iterator<Item = (&str, &str)> {
    text.lines().map(str::trim).take_while(|line| !line.starts_with('[')).filter_map(tag_and_value)
}

fn first_word(value: &str) -> &str {
    Value::new(value).and_then(|value| value.main.split_whitespace().next()).unwrap_or("")
}

impl Ids {
    pub fn new(text: &str) -> Self {
        let mut ids = Self::default();
        for (tag, value) in stanza(text) {
            match (tag, &value.split_whitespace().take(2).collect::<Vec<_>>()[..]) {
                ("ontology", [_, ..]) => ids.ontology = Some(first_word(value).into()),
                ("logical-definition-view-relation", [_, ..]) => ids.view_relation = Some(first_word(value).into()),
                ("default-namespace", [_, ..]) => ids.default_namespace = Some(unescaped(free_text(value).0).into()),
                ("idspace", [prefix, namespace, ..]) => ids.idspaces.push(((*prefix).into(), (*namespace).into())),
                _ => {}
            }
        }
        for start in memchr::memmem::find_iter(text.as_bytes(), "[Typedef]") {
            if text[..start].trim_end_matches([' ', '\t']).bytes().next_back().is_some_and(|byte| byte != b'\n') {
                continue;
            }
            let (mut id, mut typedef, mut references) = ("", Typedef::default(), Vec::new());
            for (tag, value) in stanza(&text[start + "[Typedef]".len()..]) {
                match tag {
                    "id" => id = first_word(value),
                    "name" => typedef.name = unescaped(free_text(value).0).into(),
                    "xref" | "xref_analog" => references.push(first_word(value)),
                    "is_metadata_tag" => typedef.is_annotation = first_word(value) == "true",
                    "is_class_level" => typedef.is_class_level = first_word(value) == "true",
                    _ => {}
                }
            }
            references.retain(|reference| reference.contains(':') && !id.contains(':'));
            let preferred = references
                .iter()
                .min_by_key(|reference| (!reference.starts_with("BFO:"), !reference.starts_with("RO:")));
            typedef.full_id = preferred.map(|&reference| reference.into());
            if let Some(full_id) = &typedef.full_id {
                ids.typedefs.entry(full_id.clone()).or_insert_with(|| typedef.clone());
            }
            ids.typedefs.insert(id.into(), typedef);
        }
        ids
    }

    pub fn is_annotation(&self, relation: &str) -> bool {
        self.typedefs.get(relation).is_some_and(|typedef| typedef.is_annotation)
    }

    pub fn iri(&self, id: &str) -> String {
        let id = unescaped(id);
        let shorthand = (!id.contains(':')).then(|| self.typedefs.get(&*id)?.full_id.as_deref()).flatten();
        let id = shorthand.unwrap_or(&id);
        let Some((prefix, local)) = id.split_once(':') else {
            return match self.ontology.as_deref().unwrap_or("TEMP") {
                url if is_url(url) => [url, "#", id].concat(),
                ontology => [OBO, ontology, "#", id].concat(),
            };
        };
        let declared = self.idspaces.iter().map(|(prefix, namespace)| (prefix.as_str(), namespace.as_str()));
        match declared.chain(iri::STANDARD_PREFIXES).find(|known| known.0 == prefix) {
            Some((_, namespace)) => [namespace, local].concat(),
            None if is_url(id) => id.into(),
            None => [OBO, prefix, if local.contains('_') { "#_" } else { "_" }, local].concat(),
        }
    }
}
