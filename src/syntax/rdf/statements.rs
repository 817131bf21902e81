//! The statements in a graph, by the mapping from RDF to OWL 2. It needs no declarations, and takes OWL 1's forms too.

use super::expressions::{Expressions, Fault};
use super::graph::{Graph, Node, Triple, TripleId};
use super::predicates::Predicate;
use crate::concept::{Map, NameId};
use crate::error::Result;
use crate::syntax::{Form, Head, Identity, Link, Remark, Sink, Span, Statement, Term, too_deep};

/// The triples that make a statement, apart from those of its blank nodes.
#[derive(Clone, Debug, Default)]
pub(in crate::syntax) struct Origin {
    /// `None` for an axiom that stands only as its `owl:Axiom`.
    pub root: Option<TripleId>,
    /// The `owl:Axiom` nodes that annotate it.
    pub reifiers: Vec<NameId>,
}

/// By the span of each statement. It is empty unless the sink wants details.
pub(super) type Origins = Map<Span, Origin>;

/// What the `owl:Axiom` nodes say of one axiom.
struct Reified {
    statement: Statement,
    nodes: Vec<NameId>,
}

struct Mapping<'m> {
    graph: &'m Graph,
    expressions: Expressions<'m>,
    sink: &'m mut dyn Sink,
    /// By graph and axiom.
    reified: Map<(u32, Identity), Reified>,
    origins: Origins,
}

pub(super) fn read(graph: &Graph, sink: &mut dyn Sink) -> Result<Origins> {
    let (reified, origins) = Default::default();
    let mut mapping = Mapping { graph, expressions: Expressions::new(graph), sink, reified, origins };
    graph.resources.ids().try_for_each(|node| mapping.reifier(node))?;
    let mut is_used = vec![false; graph.resources.len()];
    for node in graph.triples.iter().filter_map(|triple| triple.object.resource()) {
        is_used[node.index()] = true;
    }
    for subject in graph.resources.ids() {
        let is_structure = graph.is_structure(subject);
        for &id in graph.by_subject.get(subject) {
            if !is_structure || graph.triple(id).predicate < Predicate::InverseOf {
                mapping.root(id)?;
            }
        }
        if is_structure && !is_used[subject.index()] {
            mapping.loose(subject);
        }
    }
    let mut unasserted: Vec<Reified> = std::mem::take(&mut mapping.reified).into_values().collect();
    unasserted.sort_by_key(|reified| reified.nodes[0]);
    for Reified { statement, nodes } in unasserted {
        mapping.emit(&statement, Origin { root: None, reifiers: nodes });
    }
    Ok(mapping.origins)
}

impl Mapping<'_> {
    fn emit(&mut self, statement: &Statement, origin: Origin) {
        self.sink.statement(statement);
        if self.sink.wants_details() {
            self.origins.insert(statement.form.span, origin);
        }
    }

    fn located(&self, form: Form, id: TripleId) -> Statement {
        let triple = self.graph.triple(id);
        Statement { form: form.at(self.graph.site(id).value), line: triple.line, graph: triple.graph }
    }

    /// The annotations on a blank node that stands for an axiom.
    fn annotations(&self, node: NameId) -> Vec<Form> {
        let (graph, is_wanted) = (self.graph, self.sink.wants_details() && self.graph.is_blank(node));
        let annotation = |triple: &Triple| {
            Form::new(Head::Annotation, vec![graph.term(Node::Resource(triple.property)), graph.term(triple.object)])
        };
        graph.about(node).filter(|triple| is_wanted && triple.predicate == Predicate::Note).map(annotation).collect()
    }

    /// Notes the axiom that the node annotates, if it does.
    fn reifier(&mut self, node: NameId) -> Result<()> {
        const PARTS: [Predicate; 3] =
            [Predicate::AnnotatedSource, Predicate::AnnotatedProperty, Predicate::AnnotatedTarget];
        let graph = self.graph;
        let Some(&id) = graph.by_subject.get(node).iter().find(|&&id| PARTS.contains(&graph.triple(id).predicate))
        else {
            return Ok(());
        };
        let [Some(Node::Resource(subject)), Some(Node::Resource(property)), Some(object)] =
            PARTS.map(|part| graph.single(node, part))
        else {
            self.sink.remark(Remark::LooseExpression);
            self.names_only(id, None, &[node]);
            return Ok(());
        };
        let predicate = Predicate::of(graph.resources.text(property), graph.iri(object));
        let triple = Triple { subject, property, predicate, object, ..*graph.triple(id) };
        // The annotation of an annotation is of no statement.
        if predicate == Predicate::Note && graph.is_structure(subject) {
            return Ok(());
        }
        let Some(form) = self.checked(&triple)? else {
            self.names_only(id, None, &[node]);
            return Ok(());
        };
        let (statement, annotations) = (self.located(form, id), self.annotations(node));
        if !self.sink.wants_details() {
            self.sink.statement(&statement);
            return Ok(());
        }
        let key = (triple.graph, statement.form.identity());
        let reified = self.reified.entry(key).or_insert(Reified { statement, nodes: Vec::new() });
        reified.statement.form.annotations.extend(annotations);
        reified.nodes.push(node);
        Ok(())
    }

    fn root(&mut self, id: TripleId) -> Result<()> {
        let triple = self.graph.triple(id);
        let Some(mut form) = self.checked(triple)? else {
            // The parts of an `owl:Axiom` that has an IRI go with the axiom.
            if !(Predicate::AnnotatedSource..=Predicate::AnnotatedTarget).contains(&triple.predicate) {
                let nodes: Vec<NameId> = [triple.subject].into_iter().chain(triple.object.resource()).collect();
                self.names_only(id, Some(triple), &nodes);
            }
            return Ok(());
        };
        let mut origin = Origin { root: Some(id), reifiers: Vec::new() };
        if !self.reified.is_empty()
            && let Some(reified) = self.reified.remove(&(triple.graph, form.identity()))
        {
            form.annotations.extend(reified.statement.form.annotations);
            origin.reifiers = reified.nodes;
        }
        self.emit(&self.located(form, id), origin);
        Ok(())
    }

    /// Counts an expression that no triple leads to, and that is the subject of no axiom.
    fn loose(&mut self, node: NameId) {
        let graph = self.graph;
        let is_reifier = |predicate| (Predicate::AnnotatedSource..=Predicate::AnnotatedTarget).contains(&predicate);
        if graph.has(node, |predicate| predicate < Predicate::InverseOf || is_reifier(predicate)) {
            return;
        }
        if graph.has(node, |predicate| predicate > Predicate::Rest) {
            self.sink.remark(Remark::LooseExpression);
        }
        self.names_only(graph.by_subject.get(node)[0], None, &[node]);
    }

    /// For an edit, the names in triples that make no statement, so that they are renamed all the same.
    fn names_only(&mut self, id: TripleId, root: Option<&Triple>, nodes: &[NameId]) {
        if self.sink.wants_details() {
            let ends = root.map_or([Node::Resource(self.graph.triple(id).subject); 2], |root| {
                [Node::Resource(root.subject), root.object]
            });
            let parts = ends.map(|node| self.graph.term(node)).into_iter().chain(self.names_below(nodes)).collect();
            self.emit(
                &self.located(Form::new(Head::Other, parts), id),
                Origin { root: Some(id), reifiers: Vec::new() },
            );
        }
    }

    fn names_below(&self, nodes: &[NameId]) -> Vec<Term> {
        let triples = self.graph.structure(nodes.iter().copied()).into_iter();
        triples.filter_map(|id| self.graph.iri(self.graph.triple(id).object)).map(Term::name).collect()
    }

    /// The statement that starts at a triple. One that is malformed is reported.
    fn checked(&mut self, triple: &Triple) -> Result<Option<Form>> {
        self.expressions.begin_statement();
        let cause = match self.statement(triple) {
            Ok(form) => return Ok(form),
            Err(Fault::TooDeep) => return Err(too_deep()),
            Err(Fault::Malformed(cause)) => cause.into(),
        };
        let link = match triple.predicate {
            Predicate::SubClassOf => Some(Link::SubClassOf),
            Predicate::EquivalentClass | Predicate::DisjointUnionOf => Some(Link::EquivalentTo),
            other => other.is_constructor().then_some(Link::EquivalentTo),
        };
        let other = self.graph.iri(triple.object).filter(|_| triple.predicate == Predicate::EquivalentClass);
        let about = self.graph.iri(Node::Resource(triple.subject)).or(other).zip(link);
        self.sink.remark(Remark::Unreadable { line: triple.line, about, cause });
        Ok(None)
    }

    fn statement(&mut self, triple: &Triple) -> Result<Option<Form>, Fault> {
        let (graph, subject, object) = (self.graph, Node::Resource(triple.subject), triple.object);
        let (of, is_named) = (&mut self.expressions, !graph.is_blank(triple.subject));
        let (head, parts) = match triple.predicate {
            Predicate::Note => (
                Head::Assertion,
                [Node::Resource(triple.property), subject, object].map(|node| graph.term(node)).into(),
            ),
            Predicate::Declares(kind) if is_named => (Head::Declaration(kind), vec![graph.term(subject)]),
            Predicate::Imports => match graph.term(object) {
                Term::Literal(literal) => (Head::Import, vec![Term::name(literal.text)]),
                other => (Head::Import, vec![other]),
            },
            Predicate::SubClassOf => (Head::SubClassOf, vec![of.class(subject)?, of.class(object)?]),
            Predicate::EquivalentClass => (Head::EquivalentClasses, vec![of.class(subject)?, of.class(object)?]),
            Predicate::DisjointWith => (Head::DisjointClasses, vec![of.class(subject)?, of.class(object)?]),
            Predicate::DisjointUnionOf => {
                (Head::DisjointUnion, [vec![of.class(subject)?], of.list(object, Expressions::class)?].concat())
            }
            Predicate::HasKey => {
                (Head::HasKey, [vec![of.class(subject)?], of.list(object, Expressions::property)?].concat())
            }
            Predicate::Type => (Head::ClassAssertion, vec![of.class(object)?, graph.term(subject)]),
            Predicate::SameAs => (Head::SameIndividual, vec![graph.term(subject), of.individual(object)?]),
            Predicate::DifferentFrom => (Head::DifferentIndividuals, vec![graph.term(subject), of.individual(object)?]),
            Predicate::Members | Predicate::NegativeAssertion => return self.of_node(triple).map(Some),
            Predicate::Rule => {
                let starts: Vec<NameId> = graph.about(triple.subject).filter_map(|own| own.object.resource()).collect();
                (Head::Rule, self.names_below(&starts))
            }
            // OWL 1 puts a constructor on the class itself.
            constructor if constructor.is_constructor() && is_named => {
                (Head::EquivalentClasses, vec![graph.term(subject), of.construct(triple)?])
            }
            _ => return self.of_property(triple),
        };
        Ok(Some(Form::new(head, parts)))
    }

    /// The axioms that have a node of their own.
    fn of_node(&mut self, triple: &Triple) -> Result<Form, Fault> {
        let (graph, of) = (self.graph, &mut self.expressions);
        let is = |kind| graph.has(triple.subject, |predicate| predicate == kind);
        let (head, parts) = if triple.predicate == Predicate::NegativeAssertion {
            let part =
                |part| graph.single(triple.subject, part).ok_or(Fault::Malformed("a negative assertion lacks a part"));
            let [property, subject, value] =
                [Predicate::AssertionProperty, Predicate::SourceIndividual, Predicate::Target];
            let (property, subject) = (of.property(part(property)?)?, of.individual(part(subject)?)?);
            (Head::NegativeAssertion, vec![property, subject, graph.term(part(value)?)])
        } else if is(Predicate::AllDisjointClasses) {
            (Head::DisjointClasses, of.list(triple.object, Expressions::class)?)
        } else if is(Predicate::AllDisjointProperties) {
            (Head::DisjointProperties, of.list(triple.object, Expressions::property)?)
        } else if is(Predicate::AllDifferent) {
            (Head::DifferentIndividuals, of.list(triple.object, Expressions::individual)?)
        } else {
            return Err(Fault::Malformed("a list of members has no type that says what they are"));
        };
        Ok(Form { annotations: self.annotations(triple.subject), ..Form::new(head, parts) })
    }

    fn of_property(&mut self, triple: &Triple) -> Result<Option<Form>, Fault> {
        let head = match triple.predicate {
            Predicate::SubPropertyOf | Predicate::Chain => Head::SubPropertyOf,
            Predicate::EquivalentProperty => Head::EquivalentProperties,
            Predicate::PropertyDisjointWith => Head::DisjointProperties,
            Predicate::InverseOf => Head::InverseProperties,
            Predicate::Characteristic(characteristic) => Head::Characteristic(characteristic),
            Predicate::Domain => Head::Domain,
            Predicate::Range => Head::Range,
            _ => return Ok(None),
        };
        let of = &mut self.expressions;
        let property = of.property(Node::Resource(triple.subject))?;
        let parts = match triple.predicate {
            Predicate::Characteristic(_) => vec![property],
            Predicate::Domain | Predicate::Range => vec![property, of.class(triple.object)?],
            Predicate::Chain => match of.list(triple.object, Expressions::property)? {
                steps if steps.is_empty() => return Err(Fault::Malformed("a property chain is empty")),
                steps => vec![Term::of(Head::Chain, steps), property],
            },
            _ => vec![property, of.property(triple.object)?],
        };
        Ok(Some(Form::new(head, parts)))
    }
}
