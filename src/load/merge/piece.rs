//! A draft, with the way from its names and expressions to the terminology's.

use crate::concept::{Concept, NameId, Node, Parts, Role, Store, mix};
use crate::load::draft::{Draft, text_hash};

pub(super) struct Piece<'d> {
    pub draft: &'d Draft,
    pub source: usize,
    pub names: Vec<NameId>,
    /// Per stored expression, a hash of its content.
    prints: Vec<u64>,
    built: Vec<Option<Concept>>,
}

impl<'d> Piece<'d> {
    pub fn new(source: usize, draft: &'d Draft) -> Self {
        Self { draft, source, names: Vec::new(), prints: Vec::new(), built: Vec::new() }
    }

    pub fn role(&self, own: Role) -> Role {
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
            Node::Name(name) => Node::Name(self.name(name)),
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
    pub fn fingerprint(&mut self) {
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
        self.built = vec![None; self.prints.len()];
    }

    pub fn build(&mut self, store: &mut Store<'_>, concept: Concept) -> Concept {
        if !concept.is_complex() {
            return store.make(self.node(concept));
        }
        if let Some(known) = self.built[concept.place()] {
            return known;
        }
        let node = self.node(concept);
        let mut children: Parts =
            node.filler().into_iter().chain(self.draft.store.operands(concept).iter().copied()).collect();
        children.sort_unstable_by_key(|&child| self.print(child));
        children.iter_mut().for_each(|child| *child = self.build(store, *child));
        let built =
            if node == Node::OneOf { store.list(node, children) } else { store.rebuild(concept, node, &children) };
        self.built[concept.place()] = Some(built);
        built
    }
}
