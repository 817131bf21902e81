//! Refutes a ground subsumption by building a finite model of the whole ontology in which it fails.
//!
//! Each round looks for the axioms that the model breaks, and mends them by adding members and links. The model counts
//! only when a round finds nothing broken, so a poor repair can lose a refutation, and never makes a wrong one. Within
//! EL the repairs give the canonical model, which refutes all that does not follow.

use std::collections::BTreeSet;

use crate::concept::{Concept, FlatAxiom, Map, NameId, Node, Reasoner, Role, Set, sorted};
use crate::load::unused;
use crate::reason::Axiom;
use crate::solve::Goal;
use crate::terminology::{Kind, Terminology, iri};

type Element = usize;
type Elements = BTreeSet<Element>;
type Pairs = BTreeSet<(Element, Element)>;

/// An axiom cannot be mended, or the budget is spent.
struct Stuck;

/// What an element was made for. Each is made once, so the model stays finite.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Purpose {
    Root,
    Individual(NameId),
    Successor { role: Role, filler: Concept, copy: u32 },
}

struct Model<'m, 'a> {
    reasoner: &'m mut Reasoner<'a>,
    terminology: &'m Terminology,
    elements: Map<Purpose, Element>,
    classes: Map<NameId, Elements>,
    properties: Map<NameId, Pairs>,
    /// The members of the expressions that this round has looked at. They may be out of date if it changed the model.
    known: Map<Concept, Elements>,
    has_changed: bool,
    is_broken: bool,
}

/// Whether some model has a member of the goal's left side that is none of its right side.
pub(super) fn exists(reasoner: &mut Reasoner<'_>, terminology: &Terminology, more: &[FlatAxiom], goal: Goal) -> bool {
    if !is_known_in_full(terminology) {
        return false;
    }
    let mut axioms = Axiom::all(terminology);
    for axiom in more {
        let body = reasoner.store.and(axiom.body.iter().map(|&name| Concept::name(name)));
        axioms.push(Axiom::Subclass(body, Concept::name(axiom.head)));
    }
    let (elements, classes, properties, known) = Default::default();
    let mut model =
        Model { reasoner, terminology, elements, classes, properties, known, has_changed: false, is_broken: false };
    model.refutes(&axioms, goal).unwrap_or(false)
}

/// Whether each axiom that the terminology lacks says nothing, or only what [`Model::obeys_skipped_axioms`] tests.
pub(super) fn is_known_in_full(terminology: &Terminology) -> bool {
    let gaps = &terminology.gaps;
    let harmless = [unused::DATA_RANGES, unused::LOOSE_EXPRESSIONS, unused::OTHER_PROPERTY_AXIOMS];
    gaps.unread.is_empty() && gaps.missing_imports.is_empty() && gaps.unused.keys().all(|kind| harmless.contains(kind))
}

impl Model<'_, '_> {
    fn refutes(&mut self, axioms: &[Axiom<'_>], goal: Goal) -> Result<bool, Stuck> {
        let root = self.element(Purpose::Root);
        let counterexample = self.reasoner.store.make(Node::Not(goal.upper));
        let counterexample = self.reasoner.store.and([goal.lower, counterexample]);
        loop {
            self.known.clear();
            (self.has_changed, self.is_broken) = (false, false);
            self.require(&[root].into(), counterexample)?;
            for &axiom in axioms {
                self.mend(axiom)?;
            }
            if !self.has_changed {
                return Ok(!self.is_broken && self.obeys_skipped_axioms());
            }
        }
    }

    /// Whether each restricted property is functional both ways, asymmetric, and disjoint from the others.
    fn obeys_skipped_axioms(&self) -> bool {
        let mut linked = Set::default();
        self.terminology.gaps.restricted_properties.iter().filter_map(|name| self.properties.get(name)).all(|pairs| {
            let (mut starts, mut ends) = (Set::default(), Set::default());
            pairs.iter().all(|&(from, to)| {
                from != to && starts.insert(from) && ends.insert(to) && linked.insert((from.min(to), from.max(to)))
            })
        })
    }

    fn mend(&mut self, axiom: Axiom<'_>) -> Result<(), Stuck> {
        match axiom {
            Axiom::Subclass(lower, upper) => self.include(lower, upper)?,
            Axiom::Equivalent(name, definition) => {
                self.include(Concept::name(name), definition)?;
                self.include(definition, Concept::name(name))?;
            }
            Axiom::Disjoint(group) => {
                let mut taken = Elements::new();
                for &class in group {
                    self.is_broken |= !self.members(class)?.into_iter().all(|member| taken.insert(member));
                }
            }
            Axiom::Subproperty(lower, upper) => self.compose(&[lower], upper)?,
            Axiom::Inverse(one, other) => {
                let (one, other) = (Role::named(one), Role::named(other).inverted_if(true));
                self.compose(&[one], other)?;
                self.compose(&[other], one)?;
            }
            Axiom::Transitive(name) => self.compose(&[Role::named(name); 2], Role::named(name))?,
            Axiom::Reflexive(name) => {
                for element in self.everything() {
                    self.link(Role::named(name), element, element)?;
                }
            }
            Axiom::Chain(chain) => self.compose(&chain.steps, chain.implies)?,
            Axiom::Domain(role, class) => {
                self.require(&self.pairs(role)?.iter().map(|pair| pair.0).collect(), class)?
            }
            Axiom::Range(role, class) => self.require(&self.pairs(role)?.iter().map(|pair| pair.1).collect(), class)?,
            Axiom::Assertion(individual, class) => {
                let element = self.element(Purpose::Individual(individual));
                self.require(&[element].into(), class)?;
            }
            Axiom::Different(group) => {
                let elements = sorted(group.iter().map(|&individual| self.element(Purpose::Individual(individual))));
                self.is_broken |= elements.len() < group.len();
            }
        }
        Ok(())
    }

    fn include(&mut self, lower: Concept, upper: Concept) -> Result<(), Stuck> {
        let members = self.members(lower)?;
        self.require(&members, upper)
    }

    fn require(&mut self, elements: &Elements, concept: Concept) -> Result<(), Stuck> {
        if elements.is_empty() {
            return Ok(());
        }
        for &element in elements.difference(&self.members(concept)?) {
            self.is_broken = true;
            self.put_in(element, concept)?;
        }
        Ok(())
    }

    /// Does what adding can do to make the element a member.
    fn put_in(&mut self, element: Element, concept: Concept) -> Result<(), Stuck> {
        match self.reasoner.store.node(concept) {
            Node::Name(name) => self.has_changed |= self.classes.entry(name).or_default().insert(element),
            Node::And => {
                for operand in self.reasoner.store.children(concept) {
                    self.require(&[element].into(), operand)?;
                }
            }
            Node::Or => self.put_in(element, self.reasoner.store.operands(concept)[0])?,
            Node::Some(role, filler) => self.add_successors(element, role, filler, 1)?,
            Node::Min(count, role, filler) | Node::Exactly(count, role, filler) => {
                self.add_successors(element, role, filler, count)?;
            }
            Node::Only(role, filler) => {
                let pairs = self.pairs(role)?;
                self.require(&pairs.range((element, 0)..(element + 1, 0)).map(|pair| pair.1).collect(), filler)?;
            }
            Node::Value(role, individual) => {
                let target = self.element(Purpose::Individual(individual));
                self.link(role, element, target)?;
            }
            Node::HasSelf(role) => self.link(role, element, element)?,
            Node::Not(inner) => self.take_out(element, inner)?,
            _ => {}
        }
        Ok(())
    }

    /// Does what adding can do to make the element no member. That helps only where more links break an upper bound.
    fn take_out(&mut self, element: Element, concept: Concept) -> Result<(), Stuck> {
        match self.reasoner.store.node(concept) {
            Node::Not(inner) => self.put_in(element, inner),
            Node::Only(role, filler) => {
                let outside = self.reasoner.store.make(Node::Not(filler));
                self.add_successors(element, role, outside, 1)
            }
            Node::Max(count, role, filler) | Node::Exactly(count, role, filler) => {
                self.add_successors(element, role, filler, count.saturating_add(1))
            }
            Node::And => {
                let store = &self.reasoner.store;
                let can_break =
                    |part: &&Concept| matches!(store.node(**part), Node::Not(_) | Node::Only(..) | Node::Max(..));
                let operand = store.operands(concept).iter().find(can_break).copied();
                operand.map_or(Ok(()), |operand| self.take_out(element, operand))
            }
            _ => Ok(()),
        }
    }

    fn add_successors(&mut self, element: Element, role: Role, filler: Concept, count: u32) -> Result<(), Stuck> {
        for copy in 0..count {
            let successor = self.element(Purpose::Successor { role, filler, copy });
            self.link(role, element, successor)?;
            self.require(&[successor].into(), filler)?;
        }
        Ok(())
    }

    fn element(&mut self, purpose: Purpose) -> Element {
        let next = self.elements.len();
        let element = *self.elements.entry(purpose).or_insert(next);
        self.has_changed |= element == next;
        element
    }

    fn everything(&self) -> Elements {
        (0..self.elements.len()).collect()
    }

    fn is_named(&self, role: Role, local: &str) -> bool {
        self.terminology.is(role.name(), Kind::PROPERTY)
            && self.terminology.iri(role.name()).strip_prefix(iri::OWL) == Some(local)
    }

    /// The model has no data values, whose meaning OWL fixes.
    fn link(&mut self, role: Role, from: Element, to: Element) -> Result<(), Stuck> {
        let is_forbidden =
            self.terminology.is(role.name(), Kind::DATA_PROPERTY) || self.is_named(role, "bottomObjectProperty");
        if is_forbidden || !self.reasoner.spend(1) {
            return Err(Stuck);
        }
        let pair = if role.is_inverse() { (to, from) } else { (from, to) };
        if self.properties.entry(role.name()).or_default().insert(pair) {
            self.reasoner.budget.hold(32);
            self.has_changed = true;
        }
        Ok(())
    }

    fn pairs(&self, role: Role) -> Result<Pairs, Stuck> {
        if self.is_named(role, "topObjectProperty") || self.is_named(role, "topDataProperty") {
            return Err(Stuck);
        }
        let pairs = self.properties.get(&role.name()).into_iter().flatten();
        Ok(pairs.map(|&(from, to)| if role.is_inverse() { (to, from) } else { (from, to) }).collect())
    }

    fn compose(&mut self, steps: &[Role], implies: Role) -> Result<(), Stuck> {
        let Some((&first, rest)) = steps.split_first() else { return Err(Stuck) };
        let mut paths = self.pairs(first)?;
        for &step in rest {
            let next = self.pairs(step)?;
            let mut longer = Pairs::new();
            for (from, middle) in paths {
                longer.extend(next.range((middle, 0)..(middle + 1, 0)).map(|pair| (from, pair.1)));
                if !self.reasoner.spend(1) {
                    return Err(Stuck);
                }
            }
            paths = longer;
        }
        paths.into_iter().try_for_each(|(from, to)| self.link(implies, from, to))
    }

    /// The semantics of OWL, constructor by constructor.
    fn members(&mut self, concept: Concept) -> Result<Elements, Stuck> {
        if !self.reasoner.descend() {
            return Err(Stuck);
        }
        if let Some(known) = self.known.get(&concept) {
            return Ok(known.clone());
        }
        let members = match self.reasoner.store.node(concept) {
            Node::Name(name) => return Ok(self.classes.get(&name).cloned().unwrap_or_default()),
            Node::Top => return Ok(self.everything()),
            Node::Bottom => Elements::new(),
            Node::And | Node::Or => self.members_of_list(concept)?,
            Node::OneOf => {
                let individuals = sorted(self.reasoner.store.operands(concept).iter().filter_map(|one| one.as_name()));
                individuals.into_iter().map(|individual| self.element(Purpose::Individual(individual))).collect()
            }
            Node::Not(inner) => &self.everything() - &self.members(inner)?,
            Node::Some(role, filler) => self.counted(role, filler, 1, u32::MAX)?,
            Node::Min(count, role, filler) => self.counted(role, filler, count, u32::MAX)?,
            Node::Max(count, role, filler) => self.counted(role, filler, 0, count)?,
            Node::Exactly(count, role, filler) => self.counted(role, filler, count, count)?,
            Node::Only(role, filler) => {
                let outside = self.reasoner.store.make(Node::Not(filler));
                self.counted(role, outside, 0, 0)?
            }
            Node::Value(role, individual) => {
                let pairs = self.pairs(role)?;
                let target = (!pairs.is_empty()).then(|| self.element(Purpose::Individual(individual)));
                pairs.iter().filter(|pair| Some(pair.1) == target).map(|pair| pair.0).collect()
            }
            Node::HasSelf(role) => {
                self.pairs(role)?.iter().filter(|pair| pair.0 == pair.1).map(|pair| pair.0).collect()
            }
            Node::Variable(_) | Node::Along(..) => return Err(Stuck),
        };
        if !members.is_empty() {
            self.known.insert(concept, members.clone());
        }
        Ok(members)
    }

    fn members_of_list(&mut self, list: Concept) -> Result<Elements, Stuck> {
        let is_conjunction = self.reasoner.store.node(list) == Node::And;
        let operands = self.reasoner.store.children(list);
        let mut members = self.members(operands[0])?;
        for &operand in &operands[1..] {
            if !is_conjunction {
                members.extend(self.members(operand)?);
            } else if !members.is_empty() {
                members = &members & &self.members(operand)?;
            }
        }
        Ok(members)
    }

    /// The elements that have from `least` to `most` successors in the filler.
    fn counted(&mut self, role: Role, filler: Concept, least: u32, most: u32) -> Result<Elements, Stuck> {
        let mut counts: Map<Element, u32> = Map::default();
        // A data range is not looked at, since a data property has no links.
        let has_links = self.properties.contains_key(&role.name());
        let targets = if has_links { self.members(filler)? } else { Elements::new() };
        if !has_links || !targets.is_empty() || self.is_named(role, "topObjectProperty") {
            for (from, _) in self.pairs(role)?.into_iter().filter(|pair| targets.contains(&pair.1)) {
                *counts.entry(from).or_default() += 1;
            }
        }
        let mut members = if least == 0 { self.everything() } else { counts.keys().copied().collect() };
        members.retain(|element| (least..=most).contains(counts.get(element).unwrap_or(&0)));
        Ok(members)
    }
}
