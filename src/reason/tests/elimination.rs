//! Beside Pratt's elimination of types, for unions, inverse and transitive properties.
//!
//! A *type* says of each class and each `some` whether an individual has it. Of all types that obey the axioms, those
//! are dropped that have a `some` which no remaining type can satisfy. What stays are the individuals of all models.

use super::expressive::{Expressive, Level};
use super::verdicts::Verdicts;
use super::{load, seeds};
use crate::concept::{Concept, NameId, Node, Numbered, Role, Set, Store};
use crate::reason::background::classes;
use crate::reason::{Axiom, Effort};
use crate::terminology::{Kind, Terminology};

/// An ontology with more classes and `some` restrictions is passed over.
const MOST_ATOMS: usize = 12;

struct Types<'t> {
    store: Store<'t>,
    /// The names and the `some` restrictions. A type has a bit for each.
    atoms: Numbered<Concept>,
    below: Set<(Role, Role)>,
    transitive: Vec<Role>,
}

impl Types<'_> {
    /// Without `only`.
    fn rewritten(&mut self, concept: Concept) -> Concept {
        let node = self.store.node(concept);
        let children: Vec<Concept> = self.store.children(concept).iter().map(|&child| self.rewritten(child)).collect();
        match node {
            Node::Some(role, _) => self.some(role, children[0]),
            Node::Only(role, _) => {
                let other = self.store.make(Node::Not(children[0]));
                let some = self.some(role, other);
                self.store.make(Node::Not(some))
            }
            _ => self.store.rebuild(concept, node, &children),
        }
    }

    fn some(&mut self, role: Role, filler: Concept) -> Concept {
        for &lower in self.transitive.iter().filter(|&&lower| self.below.contains(&(lower, role))) {
            self.atoms.insert(self.store.make(Node::Some(lower, filler)));
        }
        let some = self.store.make(Node::Some(role, filler));
        self.atoms.insert(some);
        some
    }

    fn has(&self, bits: u32, concept: Concept) -> bool {
        let mut operands = self.store.operands(concept).iter();
        match self.store.node(concept) {
            Node::Top => true,
            Node::Bottom => false,
            Node::And => operands.all(|&part| self.has(bits, part)),
            Node::Or => operands.any(|&part| self.has(bits, part)),
            Node::Not(inner) => !self.has(bits, inner),
            _ => bits >> self.atoms.get_index_of(&concept).unwrap() & 1 == 1,
        }
    }

    fn restrictions(&self) -> impl Iterator<Item = (usize, Role, Concept)> {
        self.atoms.iter().enumerate().filter_map(|(place, &atom)| match self.store.node(atom) {
            Node::Some(role, filler) => Some((place, role, filler)),
            _ => None,
        })
    }

    /// The atoms that an individual has if it links to one of this type.
    fn given_by(&self, bits: u32, edge: Role) -> u32 {
        let is_below = |lower, upper| self.below.contains(&(lower, upper));
        let given = self.restrictions().filter(|&(_, role, filler)| {
            let leads_on = |(place, via, other): (usize, Role, Concept)| {
                other == filler
                    && self.transitive.contains(&via)
                    && is_below(edge, via)
                    && is_below(via, role)
                    && bits >> place & 1 == 1
            };
            (is_below(edge, role) && self.has(bits, filler)) || self.restrictions().any(leads_on)
        });
        given.map(|restriction| 1 << restriction.0).sum()
    }
}

fn order_of_roles(roles: &[Role], axioms: &[Axiom<'_>]) -> Set<(Role, Role)> {
    let mut below: Set<(Role, Role)> = roles.iter().map(|&role| (role, role)).collect();
    for axiom in axioms {
        match *axiom {
            Axiom::Subproperty(lower, upper) => below.extend([(lower, upper)]),
            Axiom::Chain(chain) => below.extend([(chain.steps[0], chain.implies)]),
            Axiom::Inverse(one, other) => {
                let (one, other) = (Role::named(one), Role::named(other).inverted_if(true));
                below.extend([(one, other), (other, one)]);
            }
            _ => {}
        }
    }
    below.extend(below.clone().iter().map(|pair| (pair.0.inverted_if(true), pair.1.inverted_if(true))));
    for &via in roles {
        let pairs = roles.iter().flat_map(|&lower| roles.iter().map(move |&upper| (lower, upper)));
        below.extend(
            pairs
                .filter(|&(lower, upper)| below.contains(&(lower, via)) && below.contains(&(via, upper)))
                .collect::<Vec<_>>(),
        );
    }
    below
}

fn by_elimination(terminology: &Terminology) -> Option<Verdicts> {
    let (axioms, all) = (Axiom::all(terminology), classes(terminology));
    let both_ways = |name| [Role::named(name), Role::named(name).inverted_if(true)];
    let roles: Vec<Role> = terminology
        .names
        .ids()
        .filter(|&name| terminology.is(name, Kind::OBJECT_PROPERTY))
        .flat_map(both_ways)
        .collect();
    let mut types = Types {
        store: Store::over(&terminology.store),
        atoms: all.iter().map(|&class| Concept::name(class)).collect(),
        below: order_of_roles(&roles, &axioms),
        transitive: terminology.roles.transitive.iter().copied().flat_map(both_ways).collect(),
    };
    let mut inclusions = Vec::new();
    for axiom in axioms {
        let mut make = |node| types.store.make(node);
        let sides = match axiom {
            Axiom::Subclass(lower, upper) => vec![[lower, upper]],
            Axiom::Equivalent(name, other) => vec![[Concept::name(name), other], [other, Concept::name(name)]],
            Axiom::Disjoint(&[one, other]) => vec![[one, make(Node::Not(other))]],
            Axiom::Domain(role, class) => vec![[make(Node::Some(role, Concept::TOP)), class]],
            Axiom::Range(role, class) => vec![[Concept::TOP, make(Node::Only(role, class))]],
            _ => Vec::new(),
        };
        inclusions.extend(sides.into_iter().map(|sides| sides.map(|side| types.rewritten(side))));
    }
    if types.atoms.len() > MOST_ATOMS {
        return None;
    }

    let obeys =
        |&bits: &u32| inclusions.iter().all(|&[lower, upper]| !types.has(bits, lower) || types.has(bits, upper));
    let with_given = |bits| (bits, roles.iter().map(|&role| types.given_by(bits, role)).collect());
    let mut left: Vec<(u32, Vec<u32>)> = (0..1 << types.atoms.len()).filter(obeys).map(with_given).collect();
    loop {
        let before = left.clone();
        left.retain(|(own, gives)| {
            types.restrictions().filter(|restriction| own >> restriction.0 & 1 == 1).all(|(_, role, filler)| {
                // A role and its inverse stand side by side.
                let edge = roles.iter().position(|&known| known == role).unwrap();
                before.iter().any(|(other, given)| {
                    given[edge] & !own == 0 && gives[edge ^ 1] & !other == 0 && types.has(*other, filler)
                })
            })
        });
        if left.len() == before.len() {
            break;
        }
    }
    let kind =
        |bits| all.iter().copied().filter(|&class| types.has(bits, Concept::name(class))).collect::<Vec<NameId>>();
    Some(Verdicts::of_kinds(terminology, &left.iter().map(|entry| kind(entry.0)).collect()))
}

#[test]
fn the_tableau_agrees_with_the_elimination_of_types() {
    let (mut compared, mut with_news) = (0, 0);
    for seed in seeds(600) {
        let level = if seed % 4 == 0 { Level::Unions } else { Level::Inverses };
        let mut generator =
            Expressive { classes: 3 + seed as usize % 2, simple_properties: 1, ..Expressive::new(seed, level) };
        let axioms = generator.axioms(4 + seed as usize % 7);
        let terminology = load(&generator.document(&axioms));
        let Some(truth) = by_elimination(&terminology) else { continue };
        let (quick, is_complete) = Verdicts::ours(&terminology, Effort::SATURATION);
        assert!(quick.follow_from(&truth) && (quick == truth || !is_complete), "seed {seed}\n{}", axioms.join("\n"));
        (compared, with_news) = (compared + 1, with_news + usize::from(quick != truth));
        assert_eq!(
            Verdicts::ours(&terminology, Effort::default()),
            (truth, true),
            "seed {seed}\n{}",
            axioms.join("\n")
        );
    }
    assert!(compared > 300 && with_news > 60, "{compared} {with_news}");
}
