//! The shape of the JSON. Writers leave out what is empty, or give it as `null`.

use std::borrow::Cow;
use std::collections::BTreeMap;

use serde::Deserialize;
use serde::de::IgnoredAny;

pub(super) type List<T> = Option<Vec<T>>;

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
    #[serde(flatten)]
    pub other: BTreeMap<String, IgnoredAny>,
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
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Restriction<'t> {
    #[serde(borrow)]
    pub property_id: Option<Text<'t>>,
    pub filler_id: Option<Text<'t>>,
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
