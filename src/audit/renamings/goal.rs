//! What must be equal for the axioms of two likely twins to agree.
//!
//! The two sides are taken apart from the top. At each place the parts that agree are dropped, and what is left on one
//! side must stand for what is left on the other:
//!
//! ```text
//! Bone and (partOf some Hand)  ≡?  bone and (part_of some manus)      asks for  Hand = manus
//! Woman and (child only Woman) ≡?  Female and Human and (child only (Female and Human))
//!                                                                     asks for  Woman := Female and Human
//! ```
//!
//! A name that faces more than a name becomes a variable, and the solvers find its value for the whole goal. Where the
//! whole goal has no unifier, each place still votes.

use smallvec::SmallVec;

use super::translation::{signature, translated};
use crate::audit::context::Context;
use crate::audit::context::entity::are_of_one_sort;
use crate::audit::evidence::Twins;
use crate::audit::pair::{Entry, Value};
use crate::concept::{Budget, Concept, NameId, Node, Pair, Parts, Reasoner, Role, Set, sorted};
use crate::solve::{Outcome, may_be_equivalent, proper_unifier};
use crate::terminology::Kind;

const STEPS_PER_GOAL: u64 = 20_000;
/// A wish with less weight is one guess among too many.
const LEAST_WEIGHT: f32 = 0.15;
/// The weight of a value that fits one place, where the whole goal has no unifier.
const PARTIAL: f32 = 0.5;
/// No name stands for a larger expression that a curator would recognise.
const LARGEST_VALUE: u32 = 24;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Wish {
    Renaming(Pair),
    Expansion(Entry),
}

pub(super) struct Goal {
    pub pair: Pair,
    pub chance: f32,
    /// Each once, with a weight of up to 1.
    pub wishes: Vec<(Wish, f32)>,
    /// The names that only one side has, sorted. `None` until it is solved.
    pub lone: Option<Vec<NameId>>,
}

impl Goal {
    pub fn new(pair: Pair, chance: f32) -> Self {
        Self { pair, chance, wishes: Vec::new(), lone: None }
    }

    pub fn depends_on(&self, changed: &Set<NameId>) -> bool {
        self.lone.as_ref().is_none_or(|lone| lone.iter().any(|name| changed.contains(name)))
    }
}

/// A name that is all that is left at some place, where the other side has more.
struct Opening {
    side: usize,
    name: NameId,
    faces: Concept,
    weight: f32,
}

/// One thread's.
pub(super) struct Solver<'s> {
    context: &'s Context<'s>,
    twins: &'s Twins,
    reasoner: Reasoner<'s>,
    /// The two names of the goal, and the signatures of their axioms.
    names: [NameId; 2],
    signatures: [Vec<NameId>; 2],
    wishes: Vec<(Wish, f32)>,
    openings: Vec<Opening>,
}

impl<'s> Solver<'s> {
    pub fn new(context: &'s Context<'s>, twins: &'s Twins) -> Self {
        let reasoner = context.forms.unfolding.reasoner(Budget::steps(0));
        let (signatures, wishes, openings) = Default::default();
        Self { context, twins, reasoner, names: [NameId(0); 2], signatures, wishes, openings }
    }

    pub fn solve(&mut self, goal: &mut Goal) {
        self.reasoner.reset(Budget::steps(STEPS_PER_GOAL));
        self.names = [goal.pair.0, goal.pair.1];
        let sides = self.names.map(|name| self.description(name));
        self.signatures = sides.map(|side| signature(&self.reasoner.store, side));
        self.compare(sides, 1.0);
        self.expand(sides);
        self.context.caps.add("renaming-steps", usize::from(self.reasoner.exhausted()));
        let lone = (0..2).flat_map(|side| self.signatures[side].iter().map(move |&name| (side, name)));
        goal.lone = Some(sorted(lone.filter(|&(side, name)| self.is_lone(side, name)).map(|lone| lone.1)));
        goal.wishes = std::mem::take(&mut self.wishes);
    }

    /// All that the axioms say of a class. Of a property, its domain and range stand under `some` and `only`.
    fn description(&mut self, name: NameId) -> Concept {
        let (terminology, store) = (self.context.terminology, &mut self.reasoner.store);
        let mut parts: Parts = terminology.definitions(name).collect();
        parts.extend_from_slice(terminology.superclasses.get(name));
        if terminology.is(name, Kind::PROPERTY) {
            let role = Role::named(self.names[0]);
            let [domains, ranges] = self.context.kin.ends(name).map(|ends| store.and(ends.iter().copied()));
            parts.extend([store.make(Node::Some(role, domains)), store.make(Node::Only(role, ranges))]);
        }
        let whole = store.and(parts);
        self.reasoner.normal(whole)
    }

    fn is_lone(&self, side: usize, name: NameId) -> bool {
        self.signatures[1 - side].binary_search(&name).is_err() && !self.names.contains(&name)
    }

    /// An expression of one side in the names of the other.
    fn across(&mut self, side: usize, concept: Concept, variables: &[NameId], guesses: &[Pair]) -> Concept {
        let (context, twins, opposite) = (self.context, self.twins, &self.signatures[1 - side]);
        let partner = self.names[1 - side];
        let other_name = |name: NameId| {
            let is_opposite = |name: &NameId| opposite.binary_search(name).is_ok();
            if is_opposite(&name) {
                return None;
            }
            let guessed = guesses.iter().find(|guess| guess.has(name)).map(|guess| guess.other(name));
            let named = twins.of(name).iter().map(|twin| twin.0).find(is_opposite);
            named.or(guessed).or_else(|| Some(twins.beside(context, name, partner)?.0))
        };
        translated(&mut self.reasoner, concept, &other_name, variables)
    }

    /// Whether the other side's `whole` says what this side's `part` does, as written or unfolded.
    fn is_implied(&mut self, side: usize, part: Concept, whole: Concept) -> bool {
        let mut readings: SmallVec<[[Concept; 2]; 2]> = SmallVec::from_slice(&[[part, whole]]);
        let meanings = &self.context.forms.unfolding.meanings;
        let closed = [part, whole].map(|concept| meanings.closed(&mut self.reasoner, concept));
        readings.extend(Some(closed).filter(|closed| *closed != [part, whole]));
        readings.into_iter().any(|[part, whole]| {
            let across = self.across(side, part, &[], &[]);
            self.reasoner.subsumed(whole, part) || (across != part && self.reasoner.subsumed(whole, across))
        })
    }

    fn wish(&mut self, wish: Wish, weight: f32) {
        match self.wishes.iter_mut().find(|known| known.0 == wish) {
            Some(known) => known.1 = known.1.max(weight),
            None => self.wishes.push((wish, weight)),
        }
    }

    fn wish_equal(&mut self, [one, other]: [NameId; 2], weight: f32) {
        let names = Pair::new(one, other);
        let are_lone = self.is_lone(0, one) && self.is_lone(1, other);
        if weight >= LEAST_WEIGHT && are_lone && are_of_one_sort(self.context.terminology, names) {
            self.wish(Wish::Renaming(names), weight);
        }
    }

    /// Compares the two sides at one place.
    fn compare(&mut self, sides: [Concept; 2], weight: f32) {
        if sides[0] == sides[1] || weight < LEAST_WEIGHT || !self.reasoner.descend() {
            return;
        }
        let all = sides.map(|side| self.reasoner.store.conjuncts(side));
        let unmatched = self.match_twins(all, weight);
        let mut left = unmatched.clone();
        for side in 0..2 {
            left[side].retain(|part| !self.is_implied(side, *part, sides[1 - side]));
        }
        let rest = self.match_by_sort(left, weight);
        for side in 0..2 {
            let ([only], false) = (&rest[side][..], rest[1 - side].is_empty()) else { continue };
            // What the name's own parents imply is a part of its value too.
            let faced = unmatched[1 - side].iter().copied();
            let faced = faced.filter(|part| part.as_name().is_some() || rest[1 - side].contains(part));
            let faces = self.reasoner.store.and(faced);
            if let Some(name) = only.as_name().filter(|&name| faces.is_complex() && self.is_lone(side, name)) {
                self.openings.push(Opening { side, name, faces, weight });
            }
        }
    }

    /// Takes out the parts that are the same but for twins, which are thereby asked for.
    fn match_twins(&mut self, [ones, mut others]: [Parts; 2], weight: f32) -> [Parts; 2] {
        let mut unmatched = Parts::new();
        for one in ones {
            let across = self.across(0, one, &[], &[]);
            match others.iter().position(|&other| other == one || other == across) {
                Some(place) => {
                    let other = others.remove(place);
                    self.compare_parts([one, other], weight);
                }
                None => unmatched.push(one),
            }
        }
        [unmatched, others]
    }

    /// Sets each part against those of its sort, and returns all but the restrictions that found some.
    fn match_by_sort(&mut self, parts: [Parts; 2], weight: f32) -> [Parts; 2] {
        if !self.reasoner.spend(parts[0].len() * parts[1].len()) {
            return Default::default();
        }
        let mut rest = parts;
        // Restrictions on one property come first. Only those that are left then ask for a property to be renamed.
        for same_property in [true, false] {
            let facing = rest[0].iter().flat_map(|&one| rest[1].iter().map(move |&other| [one, other]));
            let facing: Vec<[Concept; 2]> =
                facing.filter(|&parts| self.are_of_one_sort(parts, same_property)).collect();
            for parts in &facing {
                let choices = |side: usize| facing.iter().filter(|other| other[side] == parts[side]).count();
                self.compare_parts(*parts, weight / choices(0).max(choices(1)) as f32);
            }
            for side in 0..2 {
                rest[side].retain(|part| !part.is_complex() || facing.iter().all(|parts| parts[side] != *part));
            }
        }
        rest
    }

    fn are_of_one_sort(&self, parts: [Concept; 2], same_property: bool) -> bool {
        let [one, other] = parts.map(|part| self.reasoner.store.node(part));
        one.constructor() == other.constructor()
            && match one.role().zip(other.role()) {
                None => same_property,
                Some((one, other)) if one.is_inverse() != other.is_inverse() => false,
                Some((one, other)) if same_property => {
                    one == other || self.twins.chance(one.name(), other.name()).is_some()
                }
                Some((one, other)) => self.is_lone(0, one.name()) && self.is_lone(1, other.name()),
            }
    }

    /// Compares two parts with one constructor.
    fn compare_parts(&mut self, parts: [Concept; 2], weight: f32) {
        let nodes = parts.map(|part| self.reasoner.store.node(part));
        match nodes {
            [Node::Name(one), Node::Name(other)] => self.wish_equal([one, other], weight),
            [Node::Or, Node::Or] => {
                let unmatched = self.match_twins(parts.map(|part| self.reasoner.store.children(part)), weight);
                self.match_by_sort(unmatched, weight);
            }
            [Node::And, Node::And] => self.compare(parts, weight),
            _ => self.compare_restrictions(nodes, weight),
        }
    }

    fn compare_restrictions(&mut self, [one, other]: [Node; 2], mut weight: f32) {
        let fillers = one.filler().zip(other.filler());
        if let Some((first, second)) = one.role().zip(other.role()).filter(|roles| roles.0 != roles.1) {
            let fillers_agree = fillers.is_none_or(|(one, other)| self.across(0, one, &[], &[]) == other);
            // Two restrictions that have nothing in common but their constructor may be about anything.
            if !fillers_agree && self.twins.chance(first.name(), second.name()).is_none() {
                weight *= PARTIAL * PARTIAL;
            }
            self.wish_equal([first.name(), second.name()], weight);
        }
        if let Some((one, other)) = fillers {
            self.compare([one, other], weight);
        }
    }

    /// Asks the solvers for the values of the names that face more than a name.
    fn expand(&mut self, sides: [Concept; 2]) {
        let openings = std::mem::take(&mut self.openings);
        for side in 0..2 {
            let own: Vec<&Opening> = openings.iter().filter(|opening| opening.side == side).collect();
            let variables = sorted(own.iter().map(|opening| opening.name));
            if variables.is_empty() {
                continue;
            }
            let values = self.unify(side, sides, &variables).unwrap_or_else(|| {
                own.iter().map(|opening| (opening.name, opening.faces, PARTIAL * opening.weight)).collect()
            });
            for (name, value, weight) in values {
                let mentioned = signature(&self.reasoner.store, value);
                let is_circular = mentioned.iter().any(|other| variables.contains(other) || self.names.contains(other));
                if value.is_complex() && !is_circular && self.reasoner.store.size(value) <= LARGEST_VALUE {
                    self.wish(Wish::Expansion((name, Value::Class(self.reasoner.store.detach(value)))), weight);
                }
            }
        }
    }

    /// The values of a unifier of the whole goal, with the renamings that leave no choice taken as given.
    fn unify(&mut self, side: usize, sides: [Concept; 2], variables: &[NameId]) -> Option<Vec<(NameId, Concept, f32)>> {
        let plain = |(wish, weight): &(Wish, f32)| match wish {
            Wish::Renaming(names) if *weight >= 1.0 => Some(*names),
            _ => None,
        };
        let guesses: Vec<Pair> = self.wishes.iter().filter_map(plain).collect();
        let open = self.across(side, sides[side], variables, &guesses);
        if !may_be_equivalent(&mut self.reasoner, open, sides[1 - side]) {
            return None;
        }
        let Outcome::Solved(unifier) = proper_unifier(&mut self.reasoner, open, sides[1 - side]) else { return None };
        Some(unifier.classes.into_iter().map(|(name, value)| (name, value, 1.0)).collect())
    }
}
