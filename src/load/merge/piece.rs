//! A draft, with the way from its names and expressions to the terminology's.

use smallvec::SmallVec;

use crate::concept::{Concept, Id, Lists, NameId, Node, Parts, Role, Store, id, mix, text_hash};
use crate::load::draft::Draft;

id!(
    /// The place of an expression in its draft's store.
    Stored
);

pub(super) struct Piece<'d> {
    pub draft: &'d Draft,
    pub source: usize,
    pub names: Vec<NameId>,
    /// Per stored expression, a hash of its content.
    prints: Vec<u64>,
    /// Per stored expression, its [`Self::node`].
    nodes: Vec<Node>,
    /// Per stored expression, its children, renumbered and in the order of their hashes.
    children: Lists<Concept, Stored>,
    built: Vec<Option<Concept>>,
}

impl<'d> Piece<'d> {
    pub fn new(source: usize, draft: &'d Draft) -> Self {
        let (names, prints, nodes, children, built) = Default::default();
        Self { draft, source, names, prints, nodes, children, built }
    }

    pub fn with_names(self, names: Vec<NameId>) -> Self {
        Self { names, ..self }
    }

    fn role(&self, own: Role) -> Role {
        Role::named(self.name(own.name())).inverted_if(own.is_inverse())
    }

    pub fn name(&self, own: NameId) -> NameId {
        self.names[own.index()]
    }

    /// The constructor with its property and individual renumbered.
    fn node(&self, concept: Concept) -> Node {
        let node = self.draft.store.node(concept).map_role(|role| self.role(role));
        match node {
            Node::Value(role, value) => Node::Value(role, self.name(value)),
            other => other,
        }
    }

    /// Names come before all else, in their order.
    pub fn print(&self, concept: Concept) -> u64 {
        match concept.as_name() {
            Some(name) => self.name(name).0.into(),
            None if concept.is_complex() => self.prints[concept.place()],
            None => concept.bits(),
        }
    }

    /// The hash is of IRIs, not of their numbers, so that one more name somewhere changes no order.
    fn fingerprint(&mut self) {
        let (store, names) = (&self.draft.store, &self.draft.names);
        let hash = |name: NameId| text_hash(names.text(name));
        let hashes: Vec<u64> =
            if store.stored().next().is_some() { names.ids().map(hash).collect() } else { Vec::new() };
        for concept in store.stored() {
            let node = store.node(concept);
            let value = if let Node::Value(_, value) = node { hashes[value.index()] } else { 0 };
            let print = |child: Concept| child.as_name().map_or_else(|| self.print(child), |name| hashes[name.index()]);
            let role = node.role().map_or(0, |role| hashes[role.name().index()] ^ u64::from(role.is_inverse()));
            let children = node.filler().into_iter().chain(store.operands(concept).iter().copied());
            let inside = children.fold(value, |sum: u64, child| sum.wrapping_add(mix(1, print(child))));
            self.prints.push(mix(mix(node.constructor(), role), inside) | 1 << 63);
        }
    }

    /// Does the part of [`Self::build`] that needs no other piece, and so can run in parallel.
    pub fn prepare(&mut self) {
        self.fingerprint();
        let store = &self.draft.store;
        self.nodes = store.stored().map(|concept| self.node(concept)).collect();
        self.children = Lists::from_sorted(store.stored().flat_map(|concept| {
            let children = store.node(concept).filler().into_iter().chain(store.operands(concept).iter().copied());
            let mut children: SmallVec<[(u64, Concept); 8]> =
                children.map(|child| (self.print(child), self.renumbered(child))).collect();
            children.sort_unstable_by_key(|child| child.0);
            children.into_iter().map(move |(_, child)| (Stored::at(concept.place()), child))
        }));
        self.built = vec![None; self.nodes.len()];
    }

    /// A name by its number in the terminology, and any other expression as it is.
    fn renumbered(&self, concept: Concept) -> Concept {
        concept.as_name().map_or(concept, |name| Concept::name(self.name(name)))
    }

    pub fn build(&mut self, store: &mut Store<'_>, concept: Concept) -> Concept {
        self.build_renumbered(store, self.renumbered(concept))
    }

    fn build_renumbered(&mut self, store: &mut Store<'_>, concept: Concept) -> Concept {
        if !concept.is_complex() {
            return concept;
        }
        if let Some(known) = self.built[concept.place()] {
            return known;
        }
        let node = self.nodes[concept.place()];
        let mut children = Parts::from_slice(self.children.get(Stored::at(concept.place())));
        children.iter_mut().for_each(|child| *child = self.build_renumbered(store, *child));
        let built =
            if node == Node::OneOf { store.list(node, children) } else { store.rebuild(concept, node, &children) };
        self.built[concept.place()] = Some(built);
        built
    }
}
