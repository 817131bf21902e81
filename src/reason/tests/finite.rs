//! Beside a search through every interpretation of at most two individuals.
//!
//! Each ontology says that there are no more, so the search is complete.

use super::expressive::{Expressive, Level};
use super::verdicts::Verdicts;
use super::{load, seeds};
use crate::concept::{Concept, NameId, Node, Role, Set};
use crate::reason::background::classes;
use crate::reason::{Axiom, Effort};
use crate::terminology::{Kind, Terminology};

/// An ontology with more unknowns is passed over.
const MOST_BITS: u32 = 17;

/// All is read from one number: a bit for an individual, two for a class and four for a property.
struct World<'w> {
    terminology: &'w Terminology,
    offsets: &'w [u32],
    size: u32,
    bits: u32,
}

impl World<'_> {
    fn bit(&self, name: NameId, place: u32) -> bool {
        self.bits >> (self.offsets[name.index()] + place) & 1 == 1
    }

    fn individual(&self, name: NameId) -> u32 {
        u32::from(self.bit(name, 0)) % self.size
    }

    fn links(&self, role: Role, from: u32, to: u32) -> bool {
        self.bit(role.name(), if role.is_inverse() { 2 * to + from } else { 2 * from + to })
    }

    fn leads(&self, steps: &[Role], from: u32, to: u32) -> bool {
        let Some((&first, rest)) = steps.split_first() else { return from == to };
        (0..self.size).any(|next| self.links(first, from, next) && self.leads(rest, next, to))
    }

    fn has(&self, concept: Concept, one: u32) -> bool {
        let store = &self.terminology.store;
        let count = |role, filler| {
            (0..self.size).filter(|&to| self.links(role, one, to) && self.has(filler, to)).count() as u32
        };
        let mut operands = store.operands(concept).iter();
        match store.node(concept) {
            Node::Top => true,
            Node::Bottom => false,
            Node::Name(name) => self.bit(name, one),
            Node::And => operands.all(|&part| self.has(part, one)),
            Node::Or => operands.any(|&part| self.has(part, one)),
            Node::OneOf => operands.any(|member| self.individual(member.as_name().unwrap()) == one),
            Node::Not(inner) => !self.has(inner, one),
            Node::Some(role, filler) => count(role, filler) > 0,
            Node::Only(role, filler) => count(role, filler) == count(role, Concept::TOP),
            Node::Min(least, role, filler) => count(role, filler) >= least,
            Node::Max(most, role, filler) => count(role, filler) <= most,
            Node::Exactly(number, role, filler) => count(role, filler) == number,
            Node::Value(role, value) => self.links(role, one, self.individual(value)),
            Node::HasSelf(role) => self.links(role, one, one),
            Node::Variable(_) | Node::Along(..) => unreachable!(),
        }
    }

    /// Whether the axiom holds as far as these two go.
    fn obeys(&self, axiom: Axiom<'_>, x: u32, y: u32) -> bool {
        let named = |name, from, to| self.links(Role::named(name), from, to);
        match axiom {
            Axiom::Subclass(lower, upper) => !self.has(lower, x) || self.has(upper, x),
            Axiom::Equivalent(name, definition) => self.bit(name, x) == self.has(definition, x),
            Axiom::Disjoint(group) => group.iter().filter(|&&member| self.has(member, x)).count() < 2,
            Axiom::Subproperty(lower, upper) => !self.links(lower, x, y) || self.links(upper, x, y),
            Axiom::Inverse(one, other) => named(one, x, y) == named(other, y, x),
            Axiom::Transitive(name) => !self.leads(&[Role::named(name); 2], x, y) || named(name, x, y),
            Axiom::Chain(chain) => !self.leads(&chain.steps, x, y) || self.links(chain.implies, x, y),
            Axiom::Reflexive(name) => named(name, x, x),
            Axiom::Irreflexive(name) => !named(name, x, x),
            Axiom::Asymmetric(name) => !named(name, x, y) || !named(name, y, x),
            Axiom::Functional(role) => (0..self.size).filter(|&to| self.links(role, x, to)).count() < 2,
            Axiom::DisjointProperties(group) => group.iter().filter(|&&role| self.links(role, x, y)).count() < 2,
            Axiom::Domain(role, class) => !self.links(role, x, y) || self.has(class, x),
            Axiom::Range(role, class) => !self.links(role, x, y) || self.has(class, y),
            Axiom::Assertion(individual, class) => self.has(class, self.individual(individual)),
            Axiom::Related(role, one, other) => self.links(role, self.individual(one), self.individual(other)),
            Axiom::Unrelated(role, one, other) => !self.links(role, self.individual(one), self.individual(other)),
            Axiom::Different(group) => group.iter().filter(|&&member| self.individual(member) == x).count() < 2,
            Axiom::DataRange(..) | Axiom::Datatype(..) => unreachable!(),
        }
    }
}

fn by_search(terminology: &Terminology) -> Option<Verdicts> {
    let (mut offsets, mut total) = (Vec::new(), 0);
    for name in terminology.names.ids() {
        offsets.push(total);
        total += match terminology.label(name).as_bytes() {
            [b'i', _] => 1,
            _ if terminology.is(name, Kind::CLASS) => 2,
            _ if terminology.is(name, Kind::OBJECT_PROPERTY) => 4,
            _ => 0,
        };
    }
    if total > MOST_BITS {
        return None;
    }
    let (axioms, all) = (Axiom::all(terminology), classes(terminology));
    // The classes of each individual of each model.
    let mut kinds: Set<Vec<NameId>> = Set::default();
    for (size, bits) in (1..=2).flat_map(|size| (0..1 << total).map(move |bits| (size, bits))) {
        let world = World { terminology, offsets: &offsets, size, bits };
        if axioms.iter().all(|&axiom| (0..size).all(|x| (0..size).all(|y| world.obeys(axiom, x, y)))) {
            kinds.extend((0..size).map(|one| all.iter().copied().filter(|&class| world.bit(class, one)).collect()));
        }
    }
    Some(Verdicts::of_kinds(terminology, &kinds))
}

#[test]
fn the_tableau_agrees_with_a_search_of_all_small_models() {
    let (mut compared, mut with_news) = (0, 0);
    for seed in seeds(240) {
        let level = if seed % 3 == 0 { Level::Nominals } else { Level::Chains };
        let mut generator = Expressive { classes: 3, simple_properties: 1, ..Expressive::new(seed, level) };
        let mut axioms = generator.axioms(3 + seed as usize % 5);
        axioms.push("SubClassOf(owl:Thing ObjectOneOf(:i0 :i1))".into());
        let terminology = load(&generator.document(&axioms));
        let Some(truth) = by_search(&terminology) else { continue };
        with_news += usize::from(Verdicts::ours(&terminology, Effort::SATURATION).0 != truth);
        assert_eq!(
            Verdicts::ours(&terminology, Effort::default()),
            (truth, true),
            "seed {seed}\n{}",
            axioms.join("\n")
        );
        compared += 1;
    }
    assert!(compared > 150 && with_news > 25, "{compared} {with_news}");
}
