//! Which axioms the saturation does not use in full, and for which construct.

use super::axiom::Axiom;
use super::roles::{RoleId, Roles};
use crate::concept::{Concept, NameId, Node, Role, Set, Store, sorted};
use crate::terminology::{Chain, Kind, Terminology, iri};

const ONLY: &str = "`only` restrictions";
const NUMBERS: &str = "number restrictions";
const UNIONS: &str = "unions";
const COMPLEMENTS: &str = "complements";
const INDIVIDUALS: &str = "axioms that name an individual as a value";
const SELF: &str = "`Self` restrictions and reflexive properties";
const FUNCTIONAL: &str = "functional properties";
const EXCLUSIONS: &str = "irreflexive, asymmetric and disjoint properties";
const DATA: &str = "data ranges and values";
const INVERSES: &str = "uses of inverse properties";
const CHAIN_RANGES: &str = "ranges at the end of a chain";
const BUILT_IN: &str = "uses of the top or bottom property";
const PATHS: &str = "property paths";

/// An axiom that the saturation does not use in full.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Beyond {
    /// Its place among the axioms.
    pub axiom: usize,
    pub construct: &'static str,
}

#[derive(Clone, Copy, PartialEq)]
enum Side {
    Left,
    Right,
}

struct Survey<'s> {
    terminology: &'s Terminology,
    store: &'s Store<'s>,
    built_in: Vec<NameId>,
    /// The place of the axiom in hand.
    axiom: usize,
    found: Vec<Beyond>,
    /// The property of each `some` on a right side, with its axiom.
    links: Vec<(Role, usize)>,
    /// The properties of the `some` on left sides.
    read: Set<Role>,
    /// Those of domains, and inverted those of ranges. The saturation applies these at both ends of a link.
    noticed: Set<Role>,
}

/// The `top` or the `bottom` properties, as far as the terminology names them.
pub(super) fn built_in_properties(terminology: &Terminology, level: &str) -> Vec<NameId> {
    let find = |sort| terminology.names.find(&format!("{}{level}{sort}Property", iri::OWL));
    ["Object", "Data"].into_iter().filter_map(find).collect()
}

/// Where this is empty, the saturation of the axioms is complete.
pub(super) fn beyond_saturation(terminology: &Terminology, store: &Store<'_>, axioms: &[Axiom<'_>]) -> Vec<Beyond> {
    let built_in = ["top", "bottom"].map(|level| built_in_properties(terminology, level)).concat();
    let (found, links, read, noticed) = Default::default();
    let mut survey = Survey { terminology, store, built_in, axiom: 0, found, links, read, noticed };
    for (place, &axiom) in axioms.iter().enumerate() {
        survey.axiom = place;
        survey.axiom(axiom);
    }
    survey.directions(axioms);
    sorted(survey.found)
}

/// Whether further axioms in EL can make the direction of a link matter, or the range at the end of a chain.
pub(super) fn has_directions(terminology: &Terminology) -> bool {
    let Terminology { store, roles, chains, ranges, .. } = terminology;
    let mut of_chains = chains.iter().flat_map(|chain| chain.steps.iter().chain([&chain.implies]));
    !roles.inverses.is_empty()
        || (!chains.is_empty() && !ranges.is_empty())
        || of_chains.any(|role| role.is_inverse())
        || store.stored().any(|concept| store.node(concept).role().is_some_and(Role::is_inverse))
}

impl Survey<'_> {
    fn note(&mut self, construct: &'static str) {
        self.found.push(Beyond { axiom: self.axiom, construct });
    }

    fn axiom(&mut self, axiom: Axiom<'_>) {
        if !self.built_in.is_empty() && axiom.parts().1.iter().any(|role| self.built_in.contains(&role.name())) {
            self.note(BUILT_IN);
        }
        match axiom {
            Axiom::Subclass(lower, upper) => {
                self.expression(lower, Side::Left);
                self.expression(upper, Side::Right);
            }
            Axiom::Equivalent(_, definition) => {
                self.expression(definition, Side::Left);
                self.expression(definition, Side::Right);
            }
            Axiom::Disjoint(group) => group.iter().for_each(|&member| self.expression(member, Side::Left)),
            Axiom::Domain(role, class) | Axiom::Range(role, class) => {
                self.noticed.insert(role.inverted_if(matches!(axiom, Axiom::Range(..))));
                self.expression(class, Side::Right);
            }
            Axiom::Assertion(_, class) => self.expression(class, Side::Right),
            Axiom::Reflexive(_) => self.note(SELF),
            Axiom::Functional(_) => self.note(FUNCTIONAL),
            Axiom::Irreflexive(_) | Axiom::Asymmetric(_) | Axiom::DisjointProperties(_) => self.note(EXCLUSIONS),
            Axiom::DataRange(..) | Axiom::Datatype(..) | Axiom::Related(..) => self.note(DATA),
            Axiom::Unrelated(..) => self.note(INDIVIDUALS),
            Axiom::Subproperty(..)
            | Axiom::Inverse(..)
            | Axiom::Transitive(_)
            | Axiom::Chain(_)
            | Axiom::Different(_) => {}
        }
    }

    fn expression(&mut self, concept: Concept, side: Side) {
        if !concept.is_complex() {
            return;
        }
        let (store, node) = (self.store, self.store.node(concept));
        if let Some(role) = node.role() {
            if self.built_in.contains(&role.name()) {
                self.note(BUILT_IN);
            }
            if self.terminology.is(role.name(), Kind::DATA_PROPERTY) && node.filler() != Some(Concept::TOP) {
                return self.note(DATA);
            }
        }
        match node {
            Node::Or if side == Side::Right => self.note(UNIONS),
            Node::Not(inner) if side == Side::Right => return self.expression(inner, Side::Left),
            Node::Not(_) => self.note(COMPLEMENTS),
            Node::Some(role, _) | Node::Min(1, role, _) if side == Side::Right => self.links.push((role, self.axiom)),
            Node::Some(role, _) | Node::Min(1, role, _) => _ = self.read.insert(role),
            Node::Only(..) => self.note(ONLY),
            Node::Min(..) | Node::Max(..) | Node::Exactly(..) => self.note(NUMBERS),
            Node::OneOf | Node::Value(..) => self.note(INDIVIDUALS),
            Node::HasSelf(_) => self.note(SELF),
            Node::Along(..) => self.note(PATHS),
            _ => {}
        }
        for &part in node.filler().iter().chain(store.operands(concept)) {
            self.expression(part, side);
        }
    }

    /// The saturation follows a link only in the direction in which it is written, and gives it the ranges of that
    /// property alone. This notes the links and chains for which that is not enough.
    fn directions(&mut self, axioms: &[Axiom<'_>]) {
        let chains = axioms.iter().enumerate().filter_map(|(place, axiom)| match axiom {
            Axiom::Chain(chain) if chain.steps.len() > 1 => Some((place, *chain)),
            _ => None,
        });
        let chains: Vec<(usize, &Chain)> = chains.collect();
        let mut order = Order(Roles::new(axioms));
        let (mut read, noticed) = (order.numbers(self.read.drain()), order.numbers(self.noticed.drain()));

        // A chain whose result anything looks at reads each of its steps.
        let mut waiting = chains.clone();
        while let Some(next) = waiting.iter().position(|&(_, chain)| {
            let both_ways = [chain.implies, chain.implies.inverted_if(true)];
            both_ways.into_iter().any(|role| order.is_below_any(role, &read) || order.is_below_any(role, &noticed))
        }) {
            read.extend(order.numbers(waiting.swap_remove(next).1.steps.iter().copied()));
        }

        self.links.extend(chains.iter().map(|&(place, chain)| (chain.implies, place)));
        let mut backwards = sorted(self.links.iter().map(|link| link.0).collect::<Set<Role>>());
        backwards.retain(|role| order.is_below_any(role.inverted_if(true), &read));
        let links = self.links.iter().filter(|link| backwards.contains(&link.0));
        self.found.extend(links.map(|&(_, axiom)| Beyond { axiom, construct: INVERSES }));

        for (axiom, chain) in chains {
            let ends = [Some(&chain.implies), chain.steps.last()]
                .map(|role| role.map_or_else(Vec::new, |role| order.above(role.inverted_if(true)).to_vec()));
            if ends[0].iter().any(|role| noticed.contains(role) && !ends[1].contains(role)) {
                self.found.push(Beyond { axiom, construct: CHAIN_RANGES });
            }
        }
    }
}

struct Order(Roles);

impl Order {
    fn numbers(&mut self, roles: impl Iterator<Item = Role>) -> Set<RoleId> {
        roles.map(|role| self.0.number(role)).collect()
    }

    fn above(&mut self, role: Role) -> &[RoleId] {
        let number = self.0.number(role);
        self.0.above(number)
    }

    fn is_below_any(&mut self, role: Role, uppers: &Set<RoleId>) -> bool {
        self.above(role).iter().any(|upper| uppers.contains(upper))
    }
}
