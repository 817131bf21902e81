//! The shape of the JSON. Writers leave out what is empty, or give it as `null`.

use std::borrow::Cow;
use std::collections::BTreeMap;

use serde::Deserialize;
use serde::de::IgnoredAny;
use serde_ignored::Path;

pub(super) type List<T> = Option<Vec<T>>;

/// Keys of the format that say nothing of a name's meaning: titles, and notes on an axiom or on a text.
const NOTES: [&str; 7] = ["@context", "lbl", "meta", "representativeNodeId", "synonymType", "valType", "xrefs"];

/// The document, and how many of its keys are not the format's.
pub(super) fn parse(text: &str) -> serde_json::Result<(Document<'_>, usize)> {
    let mut json = serde_json::Deserializer::from_str(text);
    let mut unknown_keys = 0;
    let document = serde_ignored::deserialize(&mut json, |path| {
        if !matches!(&path, Path::Map { key, .. } if NOTES.contains(&key.as_str())) {
            unknown_keys += 1;
        }
    })?;
    json.end()?;
    Ok((document, unknown_keys))
}

/// The keys that remain of an object which must be understood whole.
#[derive(Deserialize)]
pub(super) struct Rest(BTreeMap<String, IgnoredAny>);

impl Rest {
    pub fn has_only_notes(&self) -> bool {
        self.0.keys().all(|key| NOTES.contains(&key.as_str()))
    }
}

/// A string that lies in the file's text where it has no escapes, and so knows its place.
#[derive(Deserialize)]
pub(super) struct Text<'t>(#[serde(borrow)] pub Cow<'t, str>);

#[derive(Deserialize)]
pub(super) struct Document<'t> {
    #[serde(borrow)]
    pub graphs: Vec<Graph<'t>>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Graph<'t> {
    #[serde(borrow)]
    pub id: Option<Text<'t>>,
    pub meta: Option<Meta<'t>>,
    pub nodes: List<Node<'t>>,
    pub edges: List<Edge<'t>>,
    pub equivalent_nodes_sets: List<EquivalentNodes<'t>>,
    pub logical_definition_axioms: List<LogicalDefinition<'t>>,
    pub domain_range_axioms: List<DomainAndRange<'t>>,
    pub property_chain_axioms: List<PropertyChain<'t>>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Node<'t> {
    #[serde(borrow)]
    pub id: Text<'t>,
    #[serde(alias = "label")]
    pub lbl: Option<Text<'t>>,
    #[serde(rename = "type")]
    pub kind: Option<Text<'t>>,
    pub property_type: Option<Text<'t>>,
    pub meta: Option<Meta<'t>>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Meta<'t> {
    #[serde(borrow)]
    pub definition: Option<PropertyValue<'t>>,
    pub comments: List<Text<'t>>,
    pub subsets: List<Text<'t>>,
    pub synonyms: List<PropertyValue<'t>>,
    pub xrefs: List<PropertyValue<'t>>,
    pub basic_property_values: List<PropertyValue<'t>>,
    pub version: Option<Text<'t>>,
    pub deprecated: Option<bool>,
}

#[derive(Deserialize)]
pub(super) struct PropertyValue<'t> {
    #[serde(borrow)]
    pub pred: Option<Text<'t>>,
    pub val: Option<Text<'t>>,
}

#[derive(Deserialize)]
pub(super) struct Edge<'t> {
    #[serde(borrow, alias = "subj")]
    pub sub: Text<'t>,
    pub pred: Text<'t>,
    pub obj: Text<'t>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct EquivalentNodes<'t> {
    #[serde(borrow)]
    pub node_ids: List<Text<'t>>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct LogicalDefinition<'t> {
    #[serde(borrow)]
    pub defined_class_id: Text<'t>,
    pub genus_ids: List<Text<'t>>,
    /// A restriction that the format cannot say is `null`, or lacks a part.
    pub restrictions: List<Option<Restriction<'t>>>,
    #[serde(flatten)]
    pub rest: Rest,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Restriction<'t> {
    #[serde(borrow)]
    pub property_id: Option<Text<'t>>,
    pub filler_id: Option<Text<'t>>,
    #[serde(flatten)]
    pub rest: Rest,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct DomainAndRange<'t> {
    #[serde(borrow)]
    pub predicate_id: Text<'t>,
    pub domain_class_ids: List<Text<'t>>,
    pub range_class_ids: List<Text<'t>>,
    pub all_values_from_edges: List<Edge<'t>>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct PropertyChain<'t> {
    #[serde(borrow)]
    pub predicate_id: Text<'t>,
    pub chain_predicate_ids: List<Text<'t>>,
}
