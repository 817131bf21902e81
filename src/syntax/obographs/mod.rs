//! OBO Graphs JSON.

mod model;

use std::borrow::Cow;

use self::model::{DomainAndRange, Edge, Graph, LogicalDefinition, Meta, PropertyValue, Text};
use super::lines::Lines;
use super::{Anchor, Form, Head, Link, Literal, Remark, Sink, Sort, Span, Term};
use crate::concept::Map;
use crate::error::{Error, Result, excerpt};
use crate::terminology::{Kind, iri};

/// What the file's node says of a name.
#[derive(Clone, Copy, Default)]
struct Described {
    kind: Kind,
    line: u32,
}

struct Reader<'r> {
    text: &'r str,
    lines: Lines<'r>,
    sink: &'r mut dyn Sink,
    /// Of the node that is being read, or 0.
    line: u32,
    nodes: Map<String, Described>,
    is_empty: bool,
}

pub(super) fn read(text: &str, sink: &mut dyn Sink) -> Result<()> {
    let (document, unknown_keys) = model::parse(text).map_err(|error| {
        let cause = error.to_string();
        let cause = excerpt(cause.split(" at line ").next().unwrap_or(&cause));
        let hint = if error.is_eof() { "; the file may be cut off" } else { "" };
        Error::new(format!("malformed OBO Graphs JSON: {cause}{hint}")).at_line(error.line())
    })?;
    let mut reader = Reader { text, lines: Lines::new(text), sink, line: 0, nodes: Map::default(), is_empty: true };
    // The kinds of all nodes must be known, since they tell what an edge means.
    for node in document.graphs.iter().flat_map(|graph| graph.nodes.iter().flatten()) {
        reader.node(node);
    }
    reader.line = 0;
    document.graphs.iter().for_each(|graph| reader.axioms(graph));
    if reader.is_empty {
        return Err(Error::new("the file holds no nodes and no edges"));
    }
    (0..unknown_keys).for_each(|_| sink.remark(Remark::UnknownPart));
    Ok(())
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

fn name(id: &Text<'_>) -> Term {
    Term::name(full_iri(&id.0))
}

fn names(ids: &model::List<Text<'_>>) -> Vec<Term> {
    ids.iter().flatten().map(name).collect()
}

impl Reader<'_> {
    fn emit(&mut self, form: Form) {
        self.is_empty = false;
        self.sink.statement(&form.on_line(self.line));
    }

    fn axiom(&mut self, head: Head, parts: Vec<Term>) {
        self.emit(Form::new(head, parts));
    }

    fn described(&self, iri: &str) -> Described {
        self.nodes.get(iri).copied().unwrap_or_default()
    }

    fn node(&mut self, node: &model::Node<'_>) {
        if let Cow::Borrowed(id) = node.id.0 {
            self.line = self.lines.at(Span::of(id, self.text).start());
        }
        let kind = match [&node.kind, &node.property_type].map(|word| word.as_ref().map(|word| &*word.0)) {
            [Some("CLASS"), _] => Kind::CLASS,
            [Some("INDIVIDUAL"), _] => Kind::INDIVIDUAL,
            [_, Some("OBJECT")] => Kind::OBJECT_PROPERTY,
            [_, Some("DATA")] => Kind::DATA_PROPERTY,
            [_, Some("ANNOTATION")] => Kind::ANNOTATION_PROPERTY,
            [None | Some("PROPERTY"), None] => Kind::NONE,
            [_, Some(word)] | [Some(word), None] => {
                let cause = format!("`{}` is no type of node", excerpt(word));
                self.sink.remark(Remark::Unreadable { line: self.line, about: None, cause });
                Kind::NONE
            }
        };
        let iri = &full_iri(&node.id.0);
        let known = self.nodes.entry(iri.to_string()).or_insert(Described { kind, line: self.line });
        known.kind = known.kind | kind;
        self.sink.remark(Remark::Anchor { iri, anchor: Anchor::Frame, line: self.line });
        self.axiom(Head::Declaration(kind), vec![name(&node.id)]);
        node.lbl.iter().for_each(|label| self.annotate(iri, iri::LABEL, label));
        node.meta.iter().for_each(|meta| self.meta(iri, meta));
    }

    fn annotate(&mut self, subject: &str, property: &str, text: &Text<'_>) {
        self.emit(Form::about(subject, property, Term::text(&*text.0)));
    }

    /// `usual` is the local name of the property, for a value that names none.
    fn property_values(&mut self, subject: &str, values: &model::List<PropertyValue<'_>>, usual: &str) {
        for PropertyValue { pred, val } in values.iter().flatten() {
            let property = match pred.as_ref().map_or(usual, |pred| &pred.0) {
                id if id.contains(':') => full_iri(id),
                local => format!("{}{local}", iri::OBO_IN_OWL).into(),
            };
            val.iter().for_each(|text| self.annotate(subject, &property, text));
        }
    }

    fn meta(&mut self, subject: &str, meta: &Meta<'_>) {
        for text in meta.definition.iter().flat_map(|value| &value.val) {
            self.annotate(subject, iri::DEFINITION, text);
        }
        meta.comments.iter().flatten().for_each(|text| self.annotate(subject, iri::COMMENT, text));
        for subset in meta.subsets.iter().flatten() {
            self.annotate(subject, &format!("{}inSubset", iri::OBO_IN_OWL), subset);
        }
        self.property_values(subject, &meta.synonyms, "hasRelatedSynonym");
        self.property_values(subject, &meta.xrefs, "hasDbXref");
        self.property_values(subject, &meta.basic_property_values, "value");
        if meta.deprecated == Some(true) {
            self.emit(Form::about(subject, iri::DEPRECATED, Term::Literal(Literal::typed("true", "boolean"))));
        }
    }

    fn axioms(&mut self, graph: &Graph<'_>) {
        let iris = graph.id.iter().chain(graph.meta.iter().flat_map(|meta| &meta.version));
        iris.filter(|iri| !iri.0.is_empty()).for_each(|iri| self.sink.remark(Remark::OntologyIri(&iri.0)));
        graph.edges.iter().flatten().for_each(|edge| self.edge(edge));
        for set in graph.equivalent_nodes_sets.iter().flatten() {
            self.axiom(Head::EquivalentClasses, names(&set.node_ids));
        }
        graph.logical_definition_axioms.iter().flatten().for_each(|axiom| self.definition(axiom));
        graph.domain_range_axioms.iter().flatten().for_each(|axiom| self.domain_and_range(axiom));
        for axiom in graph.property_chain_axioms.iter().flatten() {
            let steps = names(&axiom.chain_predicate_ids);
            if steps.is_empty() {
                self.sink.remark(Remark::Unreadable {
                    line: 0,
                    about: None,
                    cause: "a property chain is empty".into(),
                });
            } else {
                self.axiom(Head::SubPropertyOf, vec![Term::of(Head::Chain, steps), name(&axiom.predicate_id)]);
            }
        }
    }

    fn edge(&mut self, edge: &Edge<'_>) {
        let (subject, predicate, object) = (name(&edge.sub), full_iri(&edge.pred.0), name(&edge.obj));
        let built_in = [iri::RDF, iri::RDFS, iri::OWL].iter().find_map(|namespace| predicate.strip_prefix(namespace));
        let kind = self.described(&full_iri(&edge.sub.0)).kind;
        let assertion =
            |sort| Form::new(Head::Assertion, vec![name(&edge.pred), name(&edge.sub), name(&edge.obj)]).with_sort(sort);
        match built_in.unwrap_or(&predicate) {
            "is_a" | "subClassOf" => self.axiom(Head::SubClassOf, vec![subject, object]),
            "subPropertyOf" => self.axiom(Head::SubPropertyOf, vec![subject, object]),
            "inverseOf" => self.axiom(Head::InverseProperties, vec![subject, object]),
            "type" => self.axiom(Head::ClassAssertion, vec![object, subject]),
            _ if self.described(&predicate).kind == Kind::ANNOTATION_PROPERTY || built_in.is_some() => {
                self.emit(assertion(Sort::Annotation));
            }
            _ if kind.is(Kind::INDIVIDUAL) && !kind.is(Kind::CLASS) => self.emit(assertion(Sort::Object)),
            _ => self.axiom(Head::SubClassOf, vec![subject, Term::of(Head::Some, vec![name(&edge.pred), object])]),
        }
    }

    fn definition(&mut self, axiom: &LogicalDefinition<'_>) {
        let (mut parts, mut whole) = (names(&axiom.genus_ids), axiom.rest.has_only_notes());
        for restriction in axiom.restrictions.iter().flatten() {
            let understood = restriction.as_ref().filter(|some| some.rest.has_only_notes());
            match understood.and_then(|some| some.property_id.as_ref().zip(some.filler_id.as_ref())) {
                Some((property, filler)) => parts.push(Term::of(Head::Some, vec![name(property), name(filler)])),
                None => whole = false,
            }
        }
        // One part alone is what remains of an intersection.
        if whole && parts.len() > 1 {
            self.axiom(Head::EquivalentClasses, vec![name(&axiom.defined_class_id), Term::of(Head::And, parts)]);
        } else {
            let class = full_iri(&axiom.defined_class_id.0);
            self.sink.remark(Remark::Unreadable {
                line: self.described(&class).line,
                about: Some((&class, Link::EquivalentTo)),
                cause: "a part of the logical definition is missing or unknown".into(),
            });
        }
    }

    fn domain_and_range(&mut self, axiom: &DomainAndRange<'_>) {
        for (head, classes) in [(Head::Domain, &axiom.domain_class_ids), (Head::Range, &axiom.range_class_ids)] {
            names(classes).into_iter().for_each(|class| self.axiom(head, vec![name(&axiom.predicate_id), class]));
        }
        for edge in axiom.all_values_from_edges.iter().flatten() {
            let restriction = Term::of(Head::Only, vec![name(&edge.pred), name(&edge.obj)]);
            self.axiom(Head::SubClassOf, vec![name(&edge.sub), restriction]);
        }
    }
}
