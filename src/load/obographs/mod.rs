//! OBO Graphs JSON.

mod model;

use std::borrow::Cow;

use self::model::{DomainAndRange, Edge, Graph, LogicalDefinition, Meta, PropertyValue, Text};
use super::draft::{Draft, Link, Object, Place, unused};
use super::lines::Lines;
use super::vocabulary::{COMMENT, DEFINITION, LABEL, Vocabulary};
use crate::concept::{Concept, NameId, Node, Parts, Role};
use crate::error::{Error, Result, excerpt};
use crate::terminology::{Kind, iri};

struct Reader<'r> {
    text: &'r str,
    lines: Lines<'r>,
    vocabulary: &'r Vocabulary,
    draft: Draft,
}

pub(super) fn read(text: &str, vocabulary: &Vocabulary) -> Result<Vec<Draft>> {
    let (document, unknown_keys) = model::parse(text).map_err(|error| {
        let cause = error.to_string();
        let cause = excerpt(cause.split(" at line ").next().unwrap_or(&cause));
        let hint = if error.is_eof() { "; the file may be cut off" } else { "" };
        Error::new(format!("malformed OBO Graphs JSON: {cause}{hint}")).at_line(error.line())
    })?;
    let mut reader = Reader { text, lines: Lines::new(text), vocabulary, draft: Draft::default() };
    // The kinds of all nodes must be known, since they tell what an edge means.
    for node in document.graphs.iter().flat_map(|graph| graph.nodes.iter().flatten()) {
        reader.node(node);
    }
    reader.draft.line = 0;
    document.graphs.iter().for_each(|graph| reader.axioms(graph));
    if reader.draft.entries.is_empty() {
        return Err(Error::new("the file holds no nodes and no edges"));
    }
    for _ in 0..unknown_keys {
        reader.draft.skip(unused::UNKNOWN_PARTS);
    }
    Ok(vec![reader.draft])
}

/// An id may be an IRI, or a CURIE as in OBO.
fn full_iri(id: &str) -> Cow<'_, str> {
    match id.split_once(':') {
        Some((prefix, local)) if !local.starts_with("//") && !matches!(prefix, "urn" | "file" | "mailto" | "tag") => {
            iri::expand(&[], id).unwrap_or_else(|| format!("{}{prefix}_{local}", iri::OBO)).into()
        }
        _ => id.into(),
    }
}

impl Reader<'_> {
    fn name(&mut self, id: &Text<'_>) -> NameId {
        self.draft.name(&full_iri(&id.0))
    }

    fn class(&mut self, id: &Text<'_>) -> Concept {
        let name = self.name(id);
        self.draft.concept(name)
    }

    fn role(&mut self, id: &Text<'_>) -> Role {
        Role::named(self.name(id))
    }

    fn node(&mut self, node: &model::Node<'_>) {
        if let Cow::Borrowed(id) = node.id.0 {
            self.draft.line = self.lines.at(id.as_ptr().addr() - self.text.as_ptr().addr());
        }
        let kind = match [&node.kind, &node.property_type].map(|word| word.as_ref().map(|word| &*word.0)) {
            [Some("CLASS"), _] => Kind::CLASS,
            [Some("INDIVIDUAL"), _] => Kind::INDIVIDUAL,
            [_, Some("OBJECT")] => Kind::OBJECT_PROPERTY,
            [_, Some("DATA")] => Kind::DATA_PROPERTY,
            [_, Some("ANNOTATION")] => Kind::ANNOTATION_PROPERTY,
            [None | Some("PROPERTY"), None] => Kind::default(),
            [_, Some(word)] | [Some(word), None] => {
                let line = self.draft.known_line();
                self.draft.cannot_read(line, None, format!("`{}` is no type of node", excerpt(word)));
                Kind::default()
            }
        };
        let name = self.name(&node.id);
        self.draft.mark(name, kind);
        self.draft.place(name, Place::Frame);
        node.lbl.iter().for_each(|label| self.annotate(name, LABEL, label));
        node.meta.iter().for_each(|meta| self.meta(name, meta));
    }

    fn annotate(&mut self, name: NameId, property: &str, text: &Text<'_>) {
        self.draft.annotate(self.vocabulary, name, property, Object::Literal(&text.0, None));
    }

    /// `usual` is the local name of the property, for a value that names none.
    fn property_values(&mut self, name: NameId, values: &model::List<PropertyValue<'_>>, usual: &str) {
        for PropertyValue { pred, val } in values.iter().flatten() {
            let property = match pred.as_ref().map_or(usual, |pred| &pred.0) {
                id if id.contains(':') => full_iri(id),
                local => format!("{}{local}", iri::OBO_IN_OWL).into(),
            };
            val.iter().for_each(|text| self.annotate(name, &property, text));
        }
    }

    fn meta(&mut self, name: NameId, meta: &Meta<'_>) {
        meta.definition.iter().flat_map(|value| &value.val).for_each(|text| self.annotate(name, DEFINITION, text));
        meta.comments.iter().flatten().for_each(|text| self.annotate(name, COMMENT, text));
        for subset in meta.subsets.iter().flatten() {
            self.annotate(name, &format!("{}inSubset", iri::OBO_IN_OWL), subset);
        }
        self.property_values(name, &meta.synonyms, "hasRelatedSynonym");
        self.property_values(name, &meta.xrefs, "hasDbXref");
        self.property_values(name, &meta.basic_property_values, "value");
        if meta.deprecated == Some(true) {
            self.draft.mark(name, Kind::DEPRECATED);
        }
    }

    fn axioms(&mut self, graph: &Graph<'_>) {
        let iris = graph.id.iter().chain(graph.meta.iter().flat_map(|meta| &meta.version));
        self.draft.ontology_iris.extend(iris.filter(|iri| !iri.0.is_empty()).map(|iri| iri.0.to_string()));
        graph.edges.iter().flatten().for_each(|edge| self.edge(edge));
        for set in graph.equivalent_nodes_sets.iter().flatten() {
            let classes: Parts = set.node_ids.iter().flatten().map(|id| self.class(id)).collect();
            self.draft.equivalent(&classes);
        }
        graph.logical_definition_axioms.iter().flatten().for_each(|axiom| self.definition(axiom));
        graph.domain_range_axioms.iter().flatten().for_each(|axiom| self.domain_and_range(axiom));
        for axiom in graph.property_chain_axioms.iter().flatten() {
            let steps: Vec<Role> = axiom.chain_predicate_ids.iter().flatten().map(|id| self.role(id)).collect();
            let implies = self.role(&axiom.predicate_id);
            if steps.is_empty() {
                self.draft.cannot_read(None, None, "a property chain is empty".into());
            } else {
                self.draft.chain(steps, implies);
            }
        }
    }

    fn edge(&mut self, edge: &Edge<'_>) {
        let (subject, object) = (self.name(&edge.sub), self.name(&edge.obj));
        let predicate = full_iri(&edge.pred.0);
        let built_in = [iri::RDF, iri::RDFS, iri::OWL].iter().find_map(|namespace| predicate.strip_prefix(namespace));
        let draft = &mut self.draft;
        match built_in.unwrap_or(&predicate) {
            "is_a" | "subClassOf" => draft.subclass(draft.concept(subject), draft.concept(object)),
            "subPropertyOf" => draft.subproperty(Role::named(subject), Role::named(object)),
            "inverseOf" => draft.equivalent_properties(Role::named(subject), Role::named(object).inverted_if(true)),
            "type" => draft.instance(Some(subject), Some(draft.concept(object))),
            _ => {
                let (role, kind) = (Role::named(draft.name(&predicate)), draft.kind(subject));
                let target = full_iri(&edge.obj.0);
                if draft.kind(role.name()) == Kind::ANNOTATION_PROPERTY || built_in.is_some() {
                    draft.annotate(self.vocabulary, subject, &predicate, Object::Iri(&target));
                } else if kind.is(Kind::INDIVIDUAL) && !kind.is(Kind::CLASS) {
                    draft.fact(self.vocabulary, Some(subject), role, Object::Iri(&target));
                } else {
                    let restriction = draft.store.make(Node::Some(role, draft.concept(object)));
                    draft.subclass(draft.concept(subject), restriction);
                }
            }
        }
    }

    fn definition(&mut self, axiom: &LogicalDefinition<'_>) {
        let name = self.name(&axiom.defined_class_id);
        let mut parts: Parts = axiom.genus_ids.iter().flatten().map(|id| self.class(id)).collect();
        let mut whole = axiom.rest.has_only_notes();
        for restriction in axiom.restrictions.iter().flatten() {
            let understood = restriction.as_ref().filter(|some| some.rest.has_only_notes());
            match understood.and_then(|some| some.property_id.as_ref().zip(some.filler_id.as_ref())) {
                Some((property, filler)) => {
                    let node = Node::Some(self.role(property), self.class(filler));
                    parts.push(self.draft.store.make(node));
                }
                None => whole = false,
            }
        }
        // One part alone is what remains of an intersection.
        if whole && parts.len() > 1 {
            let definition = self.draft.store.and(parts);
            self.draft.equivalent(&[self.draft.concept(name), definition]);
        } else {
            self.draft.cannot_read(
                self.draft.line_of(name),
                Some((name, Link::EquivalentTo)),
                "a part of the logical definition is missing or unknown".into(),
            );
        }
    }

    fn domain_and_range(&mut self, axiom: &DomainAndRange<'_>) {
        let role = self.role(&axiom.predicate_id);
        for id in axiom.domain_class_ids.iter().flatten() {
            let class = self.class(id);
            self.draft.domain(role, Some(class));
        }
        for id in axiom.range_class_ids.iter().flatten() {
            let class = self.class(id);
            self.draft.range(role, Some(class));
        }
        for edge in axiom.all_values_from_edges.iter().flatten() {
            let (class, node) = (self.class(&edge.sub), Node::Only(self.role(&edge.pred), self.class(&edge.obj)));
            let restriction = self.draft.store.make(node);
            self.draft.subclass(class, restriction);
        }
    }
}
