//! Lays two expressions side by side, and proposes as variables the names at which they differ.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;

use crate::audit::context::Context;
use crate::concept::{Concept, NameId, Node, Pair, Parts, Reasoner, Role};
use crate::solve::Substitution;
use crate::terminology::Kind;

/// With more entries than this, nearly any two definitions can be made equal.
const MOST_ENTRIES: usize = 2;

pub(super) struct Aligner<'r, 'c> {
    pub context: &'c Context<'c>,
    pub reasoner: &'r mut Reasoner<'c>,
    pub pair: Pair,
    /// Whether the user's constants are kept.
    pub directed: bool,
    /// Where a name is wanted for two values, the first stands, and verifying it fails.
    pub proposal: Substitution,
    /// The fillers that have been aligned, or could not be. Unfolded expressions share their parts.
    pub settled: IndexMap<[Concept; 2], bool, FxBuildHasher>,
    /// Whether parts of the first side competed for those of the second, so that the sides may not be alike in this.
    pub had_choice: bool,
}

pub(super) fn replaceable(context: &Context<'_>, pair: Pair, directed: bool, name: NameId, kind: Kind) -> bool {
    context.terminology.is(name, kind) && !pair.has(name) && !(directed && context.constants.contains(&name))
}

impl Aligner<'_, '_> {
    pub fn align(&mut self, one: Concept, other: Concept) -> bool {
        if one == other {
            return true;
        }
        if let Some(&known) = self.settled.get(&[one, other]) {
            return known;
        }
        let aligned = self.lists(Node::And, self.reasoner.store.conjuncts(one), self.reasoner.store.conjuncts(other));
        self.settled.insert([one, other], aligned);
        aligned
    }

    fn lists(&mut self, list: Node, ones: Parts, others: Parts) -> bool {
        let only_in = |own: &Parts, opposite: &Parts| -> Parts {
            own.iter().copied().filter(|part| opposite.binary_search(part).is_err()).collect()
        };
        let (mut left, mut right) = (only_in(&ones, &others), only_in(&others, &ones));
        if left.is_empty()
            || right.is_empty()
            || !self.reasoner.spend(left.len() * right.len() / 4)
            || !self.reasoner.descend()
        {
            return false;
        }
        self.had_choice |= left.len() + right.len() > 2;
        for index in (0..left.len()).rev() {
            let candidates = right
                .iter()
                .enumerate()
                .filter_map(|(place, &other)| Some((self.resemblance(left[index], other)?, place)));
            let mut candidates: SmallVec<[_; 8]> = candidates.collect();
            candidates.sort_unstable_by_key(|&(resemblance, place)| (std::cmp::Reverse(resemblance), place));
            if let Some(&(_, place)) =
                candidates.iter().find(|candidate| self.attempt(list, left[index], right[candidate.1]))
            {
                left.remove(index);
                right.remove(place);
            }
        }
        match (&left[..], &right[..]) {
            ([], []) => true,
            ([], _) | (_, []) => false,
            _ => {
                let [left, right] = [left, right].map(|parts| self.reasoner.store.list(list, parts));
                self.propose(left, right)
                    || (list == Node::Or
                        && left.is_complex()
                        && right.is_complex()
                        && self.reasoner.store.node(left) != Node::Or
                        && self.align(left, right))
            }
        }
    }

    /// How alike two restrictions are, if they have the same constructor and either property or filler.
    fn resemblance(&self, one: Concept, other: Concept) -> Option<usize> {
        let store = &self.reasoner.store;
        let (first, second) = (store.node(one), store.node(other));
        if !one.is_complex() || first.constructor() != second.constructor() || first == Node::OneOf {
            return None;
        }
        let [firsts, seconds] = [(one, first), (other, second)]
            .map(|(whole, node)| node.filler().map_or_else(|| store.children(whole), |filler| store.conjuncts(filler)));
        let common = firsts.iter().filter(|part| seconds.binary_search(part).is_ok()).count();
        let same_inside = first.map_role(|role| second.role().unwrap_or(role)) == second;
        if first.role() == second.role() {
            Some(2 + 2 * common)
        } else {
            let named_alike = first
                .role()
                .zip(second.role())
                .is_some_and(|(one, other)| self.context.lexicon.share_a_name(one.name(), other.name()));
            (same_inside || common > 0 || named_alike).then_some(usize::from(named_alike))
        }
    }

    /// Aligns two parts with the same constructor, and takes back what it proposed if that fails.
    fn attempt(&mut self, list: Node, one: Concept, other: Concept) -> bool {
        let (before, settled) = (self.proposal.clone(), self.settled.len());
        let (first, second) = (self.reasoner.store.node(one), self.reasoner.store.node(other));
        let aligned = first.role().zip(second.role()).is_none_or(|(one, other)| self.propose_role(one, other))
            && match (first, second) {
                (Node::Value(_, one), Node::Value(_, other)) => one == other,
                (Node::Or, _) => {
                    self.lists(Node::Or, self.reasoner.store.children(one), self.reasoner.store.children(other))
                }
                (Node::And, _) => list == Node::Or && self.align(one, other),
                _ => first.filler().zip(second.filler()).is_none_or(|(one, other)| self.align(one, other)),
            };
        if !aligned {
            self.proposal = before;
            self.settled.extract_if(settled.., |_, aligned| *aligned).for_each(drop);
        }
        aligned
    }

    /// Picks which of two differing parts is the variable: a name, and of two names the less established.
    fn choose(&self, one: Option<NameId>, other: Option<NameId>, kind: Kind) -> Option<NameId> {
        let [one, other] = [one, other]
            .map(|name| name.filter(|&name| replaceable(self.context, self.pair, self.directed, name, kind)));
        let is_proposed = |name: &NameId| {
            self.proposal.value(*name).is_some() || self.proposal.roles.iter().any(|entry| entry.0 == *name)
        };
        let has_room = self.proposal.classes.len() + self.proposal.roles.len() < MOST_ENTRIES;
        let fresh = one
            .zip(other)
            .map(|(one, other)| if self.context.yields_to(one, other) { one } else { other })
            .or(one)
            .or(other);
        one.filter(is_proposed).or(other.filter(is_proposed)).or(fresh.filter(|_| has_room))
    }

    fn propose(&mut self, one: Concept, other: Concept) -> bool {
        let Some(name) = self.choose(one.as_name(), other.as_name(), Kind::CLASS) else { return false };
        let value = if one.as_name() == Some(name) { other } else { one };
        if self.proposal.value(name).is_none() {
            self.proposal.set(name, value);
        }
        !matches!(value, Concept::TOP | Concept::BOTTOM)
    }

    fn propose_role(&mut self, one: Role, other: Role) -> bool {
        let tbox = self.reasoner.tbox;
        if one == other || one.is_inverse() != other.is_inverse() || tbox.is_data(one) != tbox.is_data(other) {
            return one == other;
        }
        let Some(name) = self.choose(Some(one.name()), Some(other.name()), Kind::PROPERTY) else { return false };
        let entry = (name, Role::named(if one.name() == name { other.name() } else { one.name() }));
        if self.proposal.roles.iter().all(|known| known.0 != name) {
            self.proposal.roles.push(entry);
        }
        self.proposal.roles.contains(&entry)
    }
}
