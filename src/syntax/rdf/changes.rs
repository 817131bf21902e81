//! From changes to statements to changes to triples, for every syntax of RDF alike.
//!
//! A statement that keeps its shape keeps its text: its names are replaced where they stand, and if it gets another
//! subject it is cut out and put there. Any other is removed and written anew.

use std::collections::BTreeMap;

use super::graph::{BlockId, Graph, Node, TripleId};
use super::predicates::Predicate;
use super::printer::{Object, Properties, TYPE, Triples, reifier, triples};
use super::statements::{Origin, Origins};
use crate::concept::{Id, Lists, Map, NameId, Set};
use crate::error::Result;
use crate::syntax::document::{Change, Edit, cannot_write};
use crate::syntax::splice::{pair_annotations, pair_parts};
use crate::syntax::{Form, Identity, Statement, Term};

/// The subject of new triples, in one of the file's graphs. A blank node has `_:` before its label.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Subject {
    pub name: String,
    pub graph: u32,
}

pub(super) enum Value {
    /// The object of this triple, as it is written.
    Cut(TripleId),
    New(Object),
}

/// What is to be written with a subject or right after it.
#[derive(Default)]
pub(super) struct Additions {
    pub properties: Vec<(String, Value)>,
    /// The `owl:Axiom` blocks that move here.
    pub blocks: Vec<BlockId>,
    /// Blank nodes that nothing leads to.
    pub nodes: Vec<Properties>,
    /// A block near which to write if the subject has none.
    pub near: Option<BlockId>,
}

#[derive(Default)]
pub(super) struct TripleChanges {
    /// Those that are cut are among them.
    pub removed: Set<TripleId>,
    pub new_objects: BTreeMap<TripleId, Term>,
    pub new_properties: BTreeMap<TripleId, String>,
    /// The `rdf:first` triples of the items that go from lists in short form.
    pub dropped_items: Set<TripleId>,
    pub additions: BTreeMap<Subject, Additions>,
}

/// The triples of a file, with what is needed to find their places.
pub(super) struct Written {
    pub graph: Graph,
    origins: Origins,
    /// In the order of the text.
    pub in_block: Lists<TripleId, BlockId>,
    pub blocks_of: Lists<BlockId>,
}

struct Translator<'t> {
    written: &'t Written,
    graph: &'t Graph,
    edit: &'t Edit<'t>,
    changes: TripleChanges,
    /// The triples that go for good, in the order in which they were found.
    gone: Vec<TripleId>,
}

impl Written {
    pub fn new(graph: Graph, origins: Origins) -> Self {
        let mut placed: Vec<(BlockId, TripleId)> =
            graph.ids().filter_map(|id| Some((graph.site(id).block?, id))).collect();
        placed.sort_by_key(|&(block, id)| (block, graph.site(id).value));
        let blocks_of =
            Lists::grouped(graph.blocks.iter().enumerate().map(|(place, block)| (block.subject, BlockId::at(place))));
        Self { in_block: Lists::from_sorted(placed), blocks_of, graph, origins }
    }

    pub fn root(&self, statement: &Statement) -> Option<TripleId> {
        self.origins.get(&statement.form.span)?.root
    }

    pub fn is_outermost(&self, block: BlockId) -> bool {
        self.graph.block(block).outermost == block
    }

    /// The block that takes the new triples of a subject: its largest that stands on its own.
    pub fn main_block(&self, subject: &Subject) -> Option<BlockId> {
        let blocks = self.blocks_of.get(self.graph.resources.find(&subject.name)?).iter().copied();
        let fits = |&id: &BlockId| {
            let block = self.graph.block(id);
            self.is_outermost(id) && block.graph == subject.graph && !block.has_own_scope && !block.head.is_empty()
        };
        blocks.filter(fits).max_by_key(|&block| self.in_block.get(block).len())
    }

    /// The outermost block after which a subject's new text is to stand.
    pub fn neighbour(&self, subject: &Subject, additions: &Additions) -> Option<BlockId> {
        let in_graph = |block: &BlockId| self.graph.block(*block).graph == subject.graph;
        let own = self
            .graph
            .resources
            .find(&subject.name)
            .and_then(|name| self.blocks_of.get(name).iter().copied().rfind(in_graph));
        let last = || (0..self.graph.blocks.len()).map(BlockId::at).rfind(in_graph);
        self.main_block(subject).or(additions.near).or(own).or_else(last).map(|block| self.graph.block(block).outermost)
    }

    /// Per property of the additions, the one of the block's staying triples that it is to follow.
    ///
    /// That is the last with the same property. Else axioms go with axioms and annotations with annotations, in the
    /// order of their properties if they have one.
    pub fn positions<'a>(
        &self,
        text: &str,
        kept: &[TripleId],
        keys: impl Iterator<Item = (&'a str, String)>,
    ) -> Map<&'a str, Option<usize>> {
        let graph = &self.graph;
        let property = |place: usize| graph.resources.text(graph.triple(kept[place]).property);
        let key = |place: usize| &text[graph.site(kept[place]).key.range()];
        let position = |new: &str, new_key: &str| {
            let is_note = Predicate::of(new, None) == Predicate::Note;
            let alike = || {
                (0..kept.len()).filter(|&place| {
                    property(place) != TYPE && (graph.triple(kept[place]).predicate == Predicate::Note) == is_note
                })
            };
            let before_alike = || alike().next().and_then(|first| first.checked_sub(1));
            match (0..kept.len()).rfind(|&place| property(place) == new) {
                Some(same) => Some(same),
                None if new == TYPE => None,
                None if alike().next().is_none() && is_note => kept.len().checked_sub(1),
                None if alike().next().is_none() => (0..kept.len()).rfind(|&place| property(place) == TYPE),
                None if alike().map(property).is_sorted() && is_note => {
                    alike().rfind(|&place| property(place) < new).or_else(before_alike)
                }
                None if alike().map(key).is_sorted() => {
                    alike().rfind(|&place| key(place) < new_key).or_else(before_alike)
                }
                None => alike().next_back(),
            }
        };
        let mut positions = Map::default();
        for (new, new_key) in keys {
            positions.entry(new).or_insert_with(|| position(new, &new_key));
        }
        positions
    }

    pub fn changes(&self, edit: &Edit<'_>) -> Result<TripleChanges> {
        let mut translator =
            Translator { written: self, graph: &self.graph, edit, changes: TripleChanges::default(), gone: Vec::new() };
        for change in edit.changes {
            let old = |place: &usize| {
                let statement = &edit.contents.statements[*place];
                self.origins
                    .get(&statement.form.span)
                    .map(|origin| (statement, origin))
                    .ok_or_else(|| cannot_write(&statement.form))
            };
            match change {
                Change::Remove(place) => translator.remove(old(place)?.1),
                Change::Replace(place, new) => {
                    old(place).and_then(|(statement, origin)| translator.replace(statement, origin, new))?
                }
                Change::Add(statement) => translator.add(&statement.form, statement.graph, None)?,
            }
        }
        translator.sweep();
        Ok(translator.changes)
    }
}

/// Each changed leaf by the identity of the old one. `None` if one leaf is to become two things.
fn substitution<'f>(pairs: &[(&'f Term, &'f Term)]) -> Option<Map<Identity, &'f Term>> {
    let mut all: Map<Identity, &Term> = Map::default();
    for &(old, new) in pairs {
        (all.entry(old.identity()).or_insert(new).identity() == new.identity()).then_some(())?;
    }
    all.retain(|old, new| *old != new.identity());
    Some(all)
}

impl Translator<'_> {
    fn drop_triple(&mut self, id: TripleId) {
        if self.changes.removed.insert(id) {
            self.gone.push(id);
        }
    }

    fn remove(&mut self, origin: &Origin) {
        origin.root.into_iter().for_each(|root| self.drop_triple(root));
        self.remove_reifiers(origin);
    }

    /// The annotations of one that has an IRI are statements of their own.
    fn remove_reifiers(&mut self, origin: &Origin) {
        let graph = self.graph;
        for &node in &origin.reifiers {
            let own = graph
                .by_subject
                .get(node)
                .iter()
                .filter(|&&id| graph.is_blank(node) || graph.triple(id).predicate != Predicate::Note);
            own.for_each(|&id| self.drop_triple(id));
        }
    }

    /// Removes the expressions and lists that only removed triples led to.
    fn sweep(&mut self) {
        let (graph, mut uses) = (self.graph, vec![0u32; self.graph.resources.len()]);
        for triple in &graph.triples {
            triple.object.resource().into_iter().for_each(|node| uses[node.index()] += 1);
            uses[triple.subject.index()] += u32::from(triple.predicate < Predicate::InverseOf);
        }
        while let Some(triple) = self.gone.pop().map(|id| graph.triple(id)) {
            for node in triple
                .object
                .resource()
                .into_iter()
                .chain((triple.predicate < Predicate::InverseOf).then_some(triple.subject))
            {
                uses[node.index()] -= 1;
                if uses[node.index()] == 0 && graph.is_structure(node) {
                    graph.by_subject.get(node).iter().for_each(|&id| self.drop_triple(id));
                }
            }
        }
    }

    fn additions(&mut self, subject: Option<&Term>, graph: u32, near: Option<BlockId>) -> &mut Additions {
        let name = match subject {
            Some(Term::Iri(name)) => name.text.clone(),
            Some(Term::Anonymous(label)) => format!("_:{}", label.text),
            // It has no subject, and goes where the statement stood.
            _ => format!("{near:?}"),
        };
        let additions = self.changes.additions.entry(Subject { name, graph }).or_default();
        additions.near = additions.near.or(near);
        additions
    }

    fn add(&mut self, form: &Form, graph: u32, near: Option<BlockId>) -> Result<()> {
        // A blank node without a label can be named nowhere else.
        let is_unlabelled = |leaf: &Term| matches!(leaf, Term::Anonymous(label) if label.text.starts_with('-'));
        match triples(form).filter(|_| !form.any_leaf(is_unlabelled)).ok_or_else(|| cannot_write(form))? {
            Triples::One(Object::Leaf(subject), property, object) => {
                self.additions(Some(&subject), graph, near).properties.push((property, Value::New(object)));
            }
            Triples::One(Object::Node(mut node), property, object) => {
                node.push((property, object));
                self.additions(None, graph, near).nodes.push(node);
            }
            Triples::Node(node) => self.additions(None, graph, near).nodes.push(node),
            Triples::One(Object::List(_), ..) => return Err(cannot_write(form)),
        }
        self.add_reifier(form, graph, near);
        Ok(())
    }

    fn add_reifier(&mut self, form: &Form, graph: u32, near: Option<BlockId>) {
        if let Some(node) = reifier(form) {
            self.additions(form.parts.get(form.subject_place()), graph, near).nodes.push(node);
        }
    }

    /// The root, and the triples of the blank nodes at its two ends.
    fn own_triples(&self, root: TripleId) -> Vec<TripleId> {
        let triple = self.graph.triple(root);
        let mut ends = Vec::from_iter([triple.subject].into_iter().chain(triple.object.resource()));
        if triple.predicate == Predicate::Rule {
            ends.extend(self.graph.about(triple.subject).filter_map(|own| own.object.resource()));
        }
        [vec![root], self.graph.structure(ends)].concat()
    }

    fn reifier_triples(&self, origin: &Origin) -> Vec<TripleId> {
        let named = origin
            .reifiers
            .iter()
            .filter(|&&node| !self.graph.is_blank(node))
            .flat_map(|&node| self.graph.by_subject.get(node));
        let named = named
            .filter(|&&id| self.graph.triple(id).predicate != Predicate::Note)
            .flat_map(|&id| self.own_triples(id));
        named.chain(self.graph.structure(origin.reifiers.iter().copied())).collect()
    }

    fn replace(&mut self, statement: &Statement, origin: &Origin, new: &Form) -> Result<()> {
        let (graph, old) = (self.graph, &statement.form);
        let near = origin.root.and_then(|root| graph.site(root).block);
        let own = origin.root.map_or(Vec::new(), |root| self.own_triples(root));
        let (renamed, mut pairs, mut repeats) = (self.renamed(old), Vec::new(), Vec::new());
        if pair_parts(old, new, &mut pairs).is_none() {
            pairs.clear();
            // Operands that have become one are taken out of their list, which may be long.
            repeats = self.repeated_items(&[own.clone(), self.reifier_triples(origin)].concat()).unwrap_or_default();
            if !repeats.is_empty() && renamed.identity() == new.identity() {
                pair_parts(old, &renamed, &mut pairs);
            }
        }
        let of_parts = substitution(&pairs).filter(|_| !pairs.is_empty());
        let of_all = pair_annotations(old, new, &mut pairs).and_then(|()| substitution(&pairs));
        let has_own_node = origin.reifiers.is_empty() && matches!(triples(old), None | Some(Triples::Node(_)));
        let Some(of_parts) = of_parts.filter(|_| of_all.is_some() || (origin.root.is_some() && !has_own_node)) else {
            self.remove(origin);
            return self.add(new, statement.graph, near);
        };
        self.patch(&own, of_all.as_ref().unwrap_or(&of_parts));
        self.changes.dropped_items.extend(repeats);
        let moved_to = origin
            .root
            .and_then(|root| of_parts.get(&graph.term(Node::Resource(graph.triple(root).subject)).identity()));
        if let Some((root, &subject)) = origin.root.zip(moved_to) {
            let property = self
                .changes
                .new_properties
                .get(&root)
                .map_or(graph.resources.text(graph.triple(root).property), String::as_str)
                .to_owned();
            self.changes.removed.insert(root);
            self.additions(Some(subject), statement.graph, near).properties.push((property, Value::Cut(root)));
        }
        let Some(of_all) = of_all else {
            self.remove_reifiers(origin);
            self.add_reifier(new, statement.graph, near);
            return Ok(());
        };
        self.patch(&self.reifier_triples(origin), &of_all);
        if let Some(&subject) = moved_to {
            let blocks = origin
                .reifiers
                .iter()
                .filter(|&&node| graph.is_blank(node))
                .flat_map(|&node| self.written.blocks_of.get(node));
            let blocks: Vec<BlockId> = blocks.copied().filter(|&block| self.written.is_outermost(block)).collect();
            self.additions(Some(subject), statement.graph, near).blocks.extend(blocks);
        }
        Ok(())
    }

    fn renamed(&self, form: &Form) -> Form {
        let part = |part: &Term| match part {
            Term::Iri(name) => Term::name(self.edit.entities.renamed(&name.text)),
            Term::Form(inner) => Term::Form(self.renamed(inner)),
            other => other.clone(),
        };
        Form::new(form.head, form.parts.iter().map(part).collect())
    }

    /// The items of sets that renaming makes repeats. `None` if one is in a list in long form, or leaves a single item.
    fn repeated_items(&self, triples: &[TripleId]) -> Option<Vec<TripleId>> {
        use Predicate::{
            AnnotatedTarget, DisjointUnionOf, First, HasKey, IntersectionOf, Members, OneOf, Rest, UnionOf,
        };
        let (graph, mut repeats) = (self.graph, Vec::new());
        for triple in triples.iter().map(|&id| graph.triple(id)) {
            let is_set = matches!(
                triple.predicate,
                IntersectionOf | UnionOf | OneOf | Members | DisjointUnionOf | HasKey | AnnotatedTarget
            );
            let cells = std::iter::successors(triple.object.resource().filter(|_| is_set), |&cell| {
                graph.single(cell, Rest)?.resource()
            });
            let first = |cell: NameId| {
                graph.by_subject.get(cell).iter().copied().find(|&id| graph.triple(id).predicate == First)
            };
            let (items, mut seen): (Vec<TripleId>, _) =
                (cells.take(triples.len()).map_while(first).collect(), Set::default());
            let is_repeat = |id: &TripleId| {
                graph.iri(graph.triple(*id).object).is_some_and(|name| !seen.insert(self.edit.entities.renamed(name)))
            };
            let own: Vec<TripleId> = items.iter().copied().filter(is_repeat).collect();
            (own.is_empty() || (items.len() > own.len() + 1 && graph.site(own[0]).block.is_none())).then_some(())?;
            repeats.extend(own);
        }
        Some(repeats)
    }

    fn patch(&mut self, triples: &[TripleId], substitution: &Map<Identity, &Term>) {
        for &id in triples {
            let (triple, new) =
                (self.graph.triple(id), |node| substitution.get(&self.graph.term(node).identity()).copied());
            self.changes.new_objects.extend(new(triple.object).map(|object| (id, object.clone())));
            self.changes
                .new_properties
                .extend(new(Node::Resource(triple.property)).and_then(Term::iri).map(|name| (id, name.into())));
        }
    }
}
