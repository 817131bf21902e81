//! Class expressions as a graph in which equal expressions are one node.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;
use smallvec::{SmallVec, smallvec};

use super::expression::{FIRST_STORED, NODE, VARIABLE};
use super::{Concept, Map, NameId, Node, Numbered, PathNode, Role, Set, Uses, spread};

pub(crate) type Parts = SmallVec<[Concept; 8]>;

#[derive(Clone, Copy, Debug)]
struct Entry {
    node: Node,
    start: u32,
    len: u32,
    size: u32,
    depth: u16,
    uses: Uses,
}

/// A table of expressions. A store may lie on top of a shared one, so that each thread can make its own.
#[derive(Clone, Debug)]
pub(crate) struct Store<'a> {
    base: Option<&'a Store<'a>>,
    first: u32,
    entries: Vec<Entry>,
    operands: Vec<Concept>,
    table: HashTable<(u32, u32)>,
    pub(super) paths: Numbered<PathNode>,
}

/// An expression taken out of its store, to be put into another over the same base.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Detached {
    Shared(Concept),
    Built(Box<(Node, Vec<Detached>)>),
}

impl Default for Store<'_> {
    fn default() -> Self {
        let (entries, operands, table) = (Vec::new(), Vec::new(), HashTable::new());
        Self { base: None, first: FIRST_STORED, entries, operands, table, paths: Numbered::default() }
    }
}

impl<'a> Store<'a> {
    pub fn over(base: &'a Store<'a>) -> Self {
        Self {
            base: Some(base),
            first: base.first + base.entries.len() as u32,
            paths: base.paths.clone(),
            ..Self::default()
        }
    }

    /// Makes room for so many more expressions.
    pub fn reserve(&mut self, count: usize) {
        self.entries.reserve(count);
        self.table.reserve(count, |known| spread(known.1));
    }

    /// Forgets everything but the base.
    pub fn clear(&mut self) {
        self.entries.clear();
        self.operands.clear();
        if self.table.capacity() > 1024 {
            self.table = HashTable::new();
        }
        self.table.clear();
        self.paths.truncate(self.base.map_or(0, |base| base.paths.len()));
    }

    /// Every complex expression, each after its parts.
    pub fn stored(&self) -> impl Iterator<Item = Concept> + use<> {
        (FIRST_STORED..self.first + self.entries.len() as u32).map(Concept)
    }

    /// How many complex expressions there are, with those of the base.
    pub fn complex_count(&self) -> usize {
        (self.first - FIRST_STORED) as usize + self.entries.len()
    }

    pub fn bytes(&self) -> usize {
        self.entries.capacity() * size_of::<Entry>() + self.operands.capacity() * 4 + self.table.capacity() * 9
    }

    #[inline]
    fn locate(&self, concept: Concept) -> (&Self, &Entry) {
        let mut layer = self;
        while let (true, Some(base)) = (concept.0 < layer.first, layer.base) {
            layer = base;
        }
        (layer, &layer.entries[(concept.0 - layer.first) as usize])
    }

    #[inline]
    pub fn node(&self, concept: Concept) -> Node {
        match concept {
            Concept(name) if name < VARIABLE => Node::Name(NameId(name)),
            Concept(name) if name < NODE => Node::Variable(NameId(name & !VARIABLE)),
            Concept::TOP => Node::Top,
            Concept::BOTTOM => Node::Bottom,
            _ => self.locate(concept).1.node,
        }
    }

    /// The sorted operands of `and`, `or` or an enumeration, and nothing for any other expression.
    #[inline]
    pub fn operands(&self, concept: Concept) -> &[Concept] {
        if !concept.is_complex() {
            return &[];
        }
        let (layer, entry) = self.locate(concept);
        &layer.operands[entry.start as usize..][..entry.len as usize]
    }

    /// The conjuncts of an expression: none for `Thing`, and itself unless it is a conjunction.
    #[inline]
    pub fn atoms<'s>(&'s self, concept: &'s Concept) -> &'s [Concept] {
        match self.node(*concept) {
            Node::Top => &[],
            Node::And => self.operands(*concept),
            _ => std::slice::from_ref(concept),
        }
    }

    /// [`Self::atoms`] as a copy, for callers that go on to change the store.
    #[inline]
    pub fn conjuncts(&self, concept: Concept) -> Parts {
        Parts::from_slice(self.atoms(&concept))
    }

    /// The class expressions directly inside this one.
    pub fn children(&self, concept: Concept) -> Parts {
        match self.node(concept) {
            Node::And | Node::Or => Parts::from_slice(self.operands(concept)),
            node => node.filler().into_iter().collect(),
        }
    }

    #[inline]
    pub fn uses(&self, concept: Concept) -> Uses {
        if concept.is_complex() { self.locate(concept).1.uses } else { self.node(concept).uses() }
    }

    pub fn is_ground(&self, concept: Concept) -> bool {
        !self.uses(concept).any(Uses::VARIABLES)
    }

    /// The number of names and restrictions when the expression is written out. It saturates.
    pub fn size(&self, concept: Concept) -> u32 {
        if concept.is_complex() { self.locate(concept).1.size } else { 1 }
    }

    /// How deeply restrictions are nested.
    pub fn depth(&self, concept: Concept) -> usize {
        if concept.is_complex() { self.locate(concept).1.depth.into() } else { 0 }
    }

    /// Per stored expression, whether it is made of `and` and `some` alone, over names and properties that pass.
    pub fn mark_plain(&self, name_passes: impl Fn(NameId) -> bool, role_passes: impl Fn(Role) -> bool) -> Vec<bool> {
        let mut marks: Vec<bool> = Vec::with_capacity(self.complex_count());
        for concept in self.stored() {
            let passes = |part: Concept| match part.as_name() {
                Some(name) => name_passes(name),
                None => part == Concept::TOP || (part.is_complex() && marks[part.place()]),
            };
            let is_plain = match self.node(concept) {
                Node::And => self.operands(concept).iter().all(|&part| passes(part)),
                Node::Some(role, filler) => !role.is_variable() && role_passes(role) && passes(filler),
                _ => false,
            };
            marks.push(is_plain);
        }
        marks
    }

    /// Every distinct subexpression, parents before their children.
    pub fn subconcepts(&self, roots: impl IntoIterator<Item = Concept>) -> Vec<Concept> {
        let mut seen = Set::default();
        let mut found: Vec<Concept> = roots.into_iter().filter(|&root| seen.insert(root)).collect();
        let mut next = 0;
        while let Some(&concept) = found.get(next) {
            found.extend(self.children(concept).into_iter().filter(|&child| seen.insert(child)));
            next += 1;
        }
        found
    }

    /// Visits each occurrence of a class name. The expression must be of a size that can be written out.
    pub fn for_each_name(&self, concept: Concept, visit: &mut impl FnMut(NameId)) {
        match self.node(concept) {
            Node::Name(name) => visit(name),
            Node::And | Node::Or => self.operands(concept).iter().for_each(|&part| self.for_each_name(part, visit)),
            node => node.filler().into_iter().for_each(|filler| self.for_each_name(filler, visit)),
        }
    }

    /// The expression with this constructor, which must not be a list.
    pub fn make(&mut self, node: Node) -> Concept {
        match node {
            Node::Top => Concept::TOP,
            Node::Bottom => Concept::BOTTOM,
            Node::Name(name) => Concept::name(name),
            Node::Variable(name) => Concept::variable(name),
            _ => self.intern(node, &[]),
        }
    }

    pub fn and(&mut self, parts: impl IntoIterator<Item = Concept>) -> Concept {
        self.list(Node::And, parts)
    }

    /// `and`, `or` or an enumeration, flattened, sorted and without repeats.
    pub fn list(&mut self, node: Node, parts: impl IntoIterator<Item = Concept>) -> Concept {
        let neutral = if node == Node::And { Concept::TOP } else { Concept::BOTTOM };
        let mut flat = Parts::new();
        for part in parts {
            if part.is_complex() && self.node(part) == node {
                flat.extend_from_slice(self.operands(part));
            } else if part != neutral {
                flat.push(part);
            }
        }
        flat.sort_unstable();
        flat.dedup();
        match flat[..] {
            [] => neutral,
            [only] if node != Node::OneOf => only,
            _ => self.intern(node, &flat),
        }
    }

    /// An expression like `original`, with this constructor and these children.
    pub fn rebuild(&mut self, original: Concept, node: Node, children: &[Concept]) -> Concept {
        match node {
            Node::And | Node::Or => self.list(node, children.iter().copied()),
            Node::OneOf => original,
            _ => self.make(children.first().map_or(node, |&filler| node.with_filler(filler))),
        }
    }

    /// Replaces whole subexpressions for which `change` has an answer, and nothing else.
    pub fn replace(
        &mut self,
        concept: Concept,
        change: &mut impl FnMut(&mut Self, Concept) -> Option<Concept>,
    ) -> Concept {
        fn walk<'a>(
            store: &mut Store<'a>,
            concept: Concept,
            change: &mut impl FnMut(&mut Store<'a>, Concept) -> Option<Concept>,
            done: &mut Map<Concept, Concept>,
        ) -> Concept {
            if let Some(&known) = done.get(&concept) {
                return known;
            }
            let changed = change(store, concept).unwrap_or_else(|| {
                let children: Parts = store.children(concept).iter().map(|&c| walk(store, c, change, done)).collect();
                store.rebuild(concept, store.node(concept), &children)
            });
            done.insert(concept, changed);
            changed
        }
        walk(self, concept, change, &mut Map::default())
    }

    fn find(&self, hash: u32, node: Node, operands: &[Concept], newest: u32) -> Option<Concept> {
        // A layer cannot hold an expression whose parts were made above it.
        let below = self.base.filter(|_| newest < self.first).and_then(|base| base.find(hash, node, operands, newest));
        below.or_else(|| {
            let same = |&(index, known): &(u32, u32)| {
                known == hash && {
                    let entry = &self.entries[index as usize];
                    entry.node == node && self.operands[entry.start as usize..][..entry.len as usize] == *operands
                }
            };
            self.table.find(spread(hash), same).map(|found| Concept(self.first + found.0))
        })
    }

    fn intern(&mut self, node: Node, operands: &[Concept]) -> Concept {
        let hash = (FxBuildHasher.hash_one((node, operands)) >> 16) as u32;
        let children: Parts = node.filler().map_or_else(|| Parts::from_slice(operands), |filler| smallvec![filler]);
        if let Some(known) = self.find(hash, node, operands, children.last().map_or(0, |child| child.0)) {
            return known;
        }
        let own = u16::from(node != Node::And);
        let (start, len) = (self.operands.len() as u32, operands.len() as u32);
        let mut entry = Entry { node, start, len, size: own.into(), depth: own, uses: node.uses() };
        for child in children {
            entry.size = entry.size.saturating_add(self.size(child));
            entry.depth = entry.depth.max((self.depth(child) as u16).saturating_add(own));
            entry.uses = entry.uses | self.uses(child);
        }
        let index = self.entries.len() as u32;
        self.operands.extend_from_slice(operands);
        self.entries.push(entry);
        self.table.insert_unique(spread(hash), (index, hash), |known| spread(known.1));
        Concept(self.first + index)
    }

    /// Copies an expression out as a tree, so it must be of a size that can be written out.
    pub fn detach(&self, concept: Concept) -> Detached {
        if concept.0 < self.first {
            return Detached::Shared(concept);
        }
        let node = self.node(concept);
        let children = node.filler().into_iter().chain(self.operands(concept).iter().copied());
        Detached::Built(Box::new((node.with_filler(Concept::TOP), children.map(|child| self.detach(child)).collect())))
    }

    /// Lets go of the base, if there is one. Only [`Self::adopt`] may then read the result.
    pub fn into_layer(self) -> Store<'static> {
        let Self { first, entries, operands, table, paths, .. } = self;
        Store { base: None, first, entries, operands, table, paths }
    }

    /// Copies an expression from a layer that was made over this store, keeping shared parts shared.
    pub fn adopt(&mut self, layer: &Store<'_>, concept: Concept, adopted: &mut Map<Concept, Concept>) -> Concept {
        if concept.0 < layer.first {
            return concept;
        }
        if let Some(&known) = adopted.get(&concept) {
            return known;
        }
        let node = layer.node(concept);
        let children: Parts = layer.children(concept).iter().map(|&child| self.adopt(layer, child, adopted)).collect();
        let copy = self.rebuild(concept, node, &children);
        adopted.insert(concept, copy);
        copy
    }

    pub fn attach(&mut self, detached: &Detached) -> Concept {
        match detached {
            Detached::Shared(concept) => *concept,
            Detached::Built(built) => {
                let children: Parts = built.1.iter().map(|child| self.attach(child)).collect();
                match built.0 {
                    Node::OneOf => self.list(Node::OneOf, children),
                    node => self.rebuild(Concept::TOP, node, &children),
                }
            }
        }
    }
}
