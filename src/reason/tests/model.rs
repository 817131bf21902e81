//! The textbook way, with nothing indexed or shared: build a model, and repair it until it satisfies every axiom.

use std::collections::BTreeSet;

use crate::concept::{Concept, NameId, Node, Role, Store};
use crate::reason::Axiom;

/// One element per class, per individual, and per existential restriction that needed a witness.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Element {
    Class(NameId),
    Anything,
    Individual(NameId),
    Witness(Role, Concept),
    /// An individual as the value of a property, whose range it has there.
    Value(Role, NameId),
}

pub(super) struct Model<'m> {
    store: &'m Store<'m>,
    elements: BTreeSet<Element>,
    /// The names that an element has, and the complements that it must satisfy.
    members: BTreeSet<(Element, Concept)>,
    edges: BTreeSet<(Element, Role, Element)>,
    /// An edge from an element to itself may only say that it has a successor like itself. These are true loops.
    loops: BTreeSet<(Element, Role)>,
}

impl<'m> Model<'m> {
    pub fn new(store: &'m Store<'m>, axioms: &[Axiom<'_>], classes: &[NameId]) -> Self {
        let (elements, members, edges, loops) = Default::default();
        let mut model = Self { store, elements, members, edges, loops };
        model.elements.insert(Element::Anything);
        for &class in classes {
            model.make(Element::Class(class), Concept::name(class));
        }
        let size = |model: &Self| model.elements.len() + model.members.len() + model.edges.len() + model.loops.len();
        loop {
            let before = size(&model);
            for element in model.elements.clone() {
                axioms.iter().for_each(|&axiom| model.repair(element, axiom));
                let contradicted = |&(own, concept): &(Element, Concept)| {
                    own == element && matches!(store.node(concept), Node::Not(inner) if model.has(element, inner))
                };
                let leads_to_nothing =
                    |edge: &(Element, Role, Element)| edge.0 == element && model.has(edge.2, Concept::BOTTOM);
                if model.members.iter().any(contradicted) || model.edges.iter().any(leads_to_nothing) {
                    model.make(element, Concept::BOTTOM);
                }
            }
            if size(&model) == before {
                return model;
            }
        }
    }

    pub fn is_inconsistent(&self) -> bool {
        let must_exist = |element: &&Element| matches!(element, Element::Anything | Element::Individual(_));
        self.elements.iter().filter(must_exist).any(|&element| self.has(element, Concept::BOTTOM))
    }

    fn successors(&self, element: Element, role: Role) -> Vec<Element> {
        self.edges.iter().filter(|edge| (edge.0, edge.1) == (element, role)).map(|edge| edge.2).collect()
    }

    fn is(element: Element, individual: NameId) -> bool {
        matches!(element, Element::Individual(own) | Element::Value(_, own) if own == individual)
    }

    pub fn has(&self, element: Element, concept: Concept) -> bool {
        match self.store.node(concept) {
            Node::Top => true,
            Node::And => self.store.operands(concept).iter().all(|&part| self.has(element, part)),
            Node::Or => self.store.operands(concept).iter().any(|&part| self.has(element, part)),
            Node::Some(role, filler) => self.successors(element, role).iter().any(|&next| self.has(next, filler)),
            Node::Value(role, individual) => {
                self.successors(element, role).iter().any(|&next| Self::is(next, individual))
            }
            Node::HasSelf(role) => self.loops.contains(&(element, role)),
            _ => self.members.contains(&(element, concept)),
        }
    }

    fn make(&mut self, element: Element, concept: Concept) {
        self.elements.insert(element);
        match self.store.node(concept) {
            Node::And => self.store.operands(concept).iter().for_each(|&part| self.make(element, part)),
            Node::Some(role, filler) => {
                self.edges.insert((element, role, Element::Witness(role, filler)));
                self.make(Element::Witness(role, filler), filler);
            }
            Node::Value(role, individual) => {
                self.edges.insert((element, role, Element::Value(role, individual)));
                self.elements.insert(Element::Value(role, individual));
            }
            Node::HasSelf(role) => self.make_loop(element, role),
            _ => _ = self.members.insert((element, concept)),
        }
    }

    fn make_loop(&mut self, element: Element, role: Role) {
        self.loops.insert((element, role));
        self.edges.insert((element, role, element));
    }

    fn follow(&mut self, element: Element, steps: &[Role], implies: Role) {
        let step = |reached: Vec<Element>, &role: &Role| {
            reached.iter().flat_map(|&from| self.successors(from, role)).collect()
        };
        for end in steps.iter().fold(vec![element], step) {
            self.edges.insert((element, implies, end));
        }
        if steps.iter().all(|&role| self.loops.contains(&(element, role))) {
            self.make_loop(element, implies);
        }
    }

    fn repair(&mut self, element: Element, axiom: Axiom<'_>) {
        match axiom {
            Axiom::Subclass(lower, upper) if self.has(element, lower) => self.make(element, upper),
            Axiom::Equivalent(name, other) => {
                self.repair(element, Axiom::Subclass(Concept::name(name), other));
                self.repair(element, Axiom::Subclass(other, Concept::name(name)));
            }
            Axiom::Disjoint(group) if group.iter().filter(|&&member| self.has(element, member)).count() > 1 => {
                self.make(element, Concept::BOTTOM)
            }
            Axiom::Subproperty(lower, upper) => self.follow(element, &[lower], upper),
            Axiom::Transitive(name) => self.follow(element, &[Role::named(name); 2], Role::named(name)),
            Axiom::Chain(chain) => self.follow(element, &chain.steps, chain.implies),
            Axiom::Reflexive(name) => self.make_loop(element, Role::named(name)),
            Axiom::Domain(role, class) if !self.successors(element, role).is_empty() => self.make(element, class),
            Axiom::Range(role, class) => self.successors(element, role).iter().for_each(|&next| self.make(next, class)),
            Axiom::Assertion(individual, class) => {
                self.elements.insert(Element::Individual(individual));
                if Self::is(element, individual) {
                    self.make(element, class);
                }
            }
            _ => {}
        }
    }
}
