//! Which names can lead to which, for all names at once.
//!
//! A name leads to those of every axiom that it may bring into a [module](super::module). Of the names that an axiom
//! needs together, only the rarest is taken to bring it in. So a name reaches its whole module, and often a little more.

use smallvec::{SmallVec, smallvec};

use super::axiom::Axiom;
use super::coverage::built_in_properties;
use super::module::{each_name, each_name_of};
use crate::concept::{Concept, Id, Lists, NameId, Node, id};
use crate::terminology::{Kind, Terminology};

id! {
    /// A name, or after all names an axiom, or last the vertex that every name leads to.
    Vertex
}

/// An expression is empty unless a module has one of these. `None` if it may have members in any case.
type Needs = Option<SmallVec<[NameId; 2]>>;

pub(super) struct Reach {
    names: usize,
    axioms: usize,
    /// Per vertex, those that lead to it.
    sources: Lists<Vertex, Vertex>,
}

struct Rarity<'r> {
    terminology: &'r Terminology,
    uses: Vec<u32>,
}

impl Rarity<'_> {
    fn rarest(&self, choices: impl IntoIterator<Item = Needs>) -> Needs {
        let uses = |names: &SmallVec<_>| names.iter().map(|name: &NameId| self.uses[name.index()]).sum::<u32>();
        choices.into_iter().flatten().min_by_key(uses)
    }

    fn any(&self, concepts: impl IntoIterator<Item = Concept>) -> Needs {
        let each: Option<Vec<_>> = concepts.into_iter().map(|concept| self.of(concept)).collect();
        Some(each?.into_iter().flatten().collect())
    }

    fn of(&self, concept: Concept) -> Needs {
        let operands = self.terminology.store.operands(concept).iter().copied();
        match self.terminology.store.node(concept) {
            Node::Bottom => Some(SmallVec::new()),
            Node::Name(name) => Some(smallvec![name]),
            Node::And => self.rarest(operands.map(|part| self.of(part))),
            Node::Or | Node::OneOf => self.any(operands),
            Node::Some(role, filler) | Node::Min(1.., role, filler) | Node::Exactly(1.., role, filler) => {
                let is_data = self.terminology.is(role.name(), Kind::DATA_PROPERTY);
                self.rarest([Some(smallvec![role.name()]), self.of(filler).filter(|_| !is_data)])
            }
            Node::Value(role, _) | Node::HasSelf(role) => Some(smallvec![role.name()]),
            _ => None,
        }
    }

    fn of_axiom(&self, axiom: Axiom<'_>) -> Needs {
        match axiom {
            Axiom::Subclass(lower, _) => self.of(lower),
            Axiom::Equivalent(name, definition) => self.any([Concept::name(name), definition]),
            Axiom::Disjoint(&[one, other]) => self.rarest([self.of(one), self.of(other)]),
            Axiom::Disjoint(group) => self.any(group.iter().copied()),
            Axiom::Different(group) => Some(group.into()),
            Axiom::Inverse(one, other) => Some(smallvec![one, other]),
            Axiom::Transitive(name)
            | Axiom::Irreflexive(name)
            | Axiom::Asymmetric(name)
            | Axiom::Assertion(name, _)
            | Axiom::Datatype(name, _)
            | Axiom::Related(_, name, _)
            | Axiom::Unrelated(_, name, _) => Some(smallvec![name]),
            Axiom::DisjointProperties(group) => Some(group.iter().map(|role| role.name()).collect()),
            Axiom::Reflexive(_) => None,
            Axiom::Chain(chain) => self.rarest(chain.steps.iter().map(|step| Some(smallvec![step.name()]))),
            Axiom::Subproperty(role, _)
            | Axiom::Domain(role, _)
            | Axiom::Range(role, _)
            | Axiom::DataRange(role, _)
            | Axiom::Functional(role) => Some(smallvec![role.name()]),
        }
    }
}

impl Reach {
    pub fn new(terminology: &Terminology, axioms: &[Axiom<'_>]) -> Self {
        let (store, names) = (&terminology.store, terminology.kinds.len());
        let mut rarity = Rarity { terminology, uses: vec![0; names] };
        for axiom in axioms {
            let (concepts, roles) = axiom.parts();
            let mut count = |name: NameId| rarity.uses[name.index()] += 1;
            concepts.iter().for_each(|&concept| each_name(store, concept, &mut count));
            roles.iter().for_each(|role| count(role.name()));
        }
        let (mut edges, always) = (Vec::new(), Vertex::at(names + axioms.len()));
        for (place, &axiom) in axioms.iter().enumerate() {
            let vertex = Vertex::at(names + place);
            match rarity.of_axiom(axiom) {
                Some(needs) => edges.extend(needs.iter().map(|name| (vertex, Vertex::at(name.index())))),
                None => edges.push((vertex, always)),
            }
            each_name_of(store, axiom, false, &mut |name| edges.push((Vertex::at(name.index()), vertex)));
        }
        edges.extend(built_in_properties(terminology, "top").iter().map(|name| (Vertex::at(name.index()), always)));
        Self { names, axioms: axioms.len(), sources: Lists::grouped(edges.iter().copied()) }
    }

    /// The names whose module may have one of these names or axioms, sorted. `None` if every module may.
    pub fn leading_to(&self, names: &[NameId], axioms: impl Iterator<Item = usize>) -> Option<Vec<NameId>> {
        let always = Vertex::at(self.names + self.axioms);
        let places = names.iter().map(|name| name.index()).chain(axioms.map(|place| self.names + place));
        let (mut open, mut is_seen): (Vec<Vertex>, _) = (places.map(Vertex::at).collect(), vec![false; always.index()]);
        let mut found = Vec::new();
        while let Some(vertex) = open.pop() {
            if vertex == always {
                return None;
            }
            if !std::mem::replace(&mut is_seen[vertex.index()], true) {
                found.extend((vertex.index() < self.names).then(|| NameId::at(vertex.index())));
                open.extend(self.sources.get(vertex));
            }
        }
        found.sort_unstable();
        Some(found)
    }
}
