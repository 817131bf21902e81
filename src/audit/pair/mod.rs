//! The test of one pair of classes.

mod align;
pub(super) mod alternatives;
pub(super) mod batch;
mod candidate;
mod designated;
mod fold;
mod proposed;

use smallvec::SmallVec;

pub(super) use self::candidate::Candidate;
use crate::audit::context::Context;
use crate::audit::outcome::finding::FindingKind;
use crate::concept::{Budget, Concept, Detached, NameId, Pair, Reasoner, Role};
use crate::reason::{Basis, Form};
use crate::solve::Substitution;
use crate::terminology::Kind;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Value {
    Class(Detached),
    Property(Role),
}

/// A replaced name with its value.
pub(super) type Entry = (NameId, Value);

impl Value {
    pub fn as_name(&self) -> Option<NameId> {
        match self {
            Self::Class(Detached::Shared(concept)) => concept.as_name(),
            Self::Property(role) if !role.is_inverse() => Some(role.name()),
            _ => None,
        }
    }
}

/// The entry that replaces one of two classes or properties by the other.
pub(super) fn renaming(context: &Context<'_>, Pair(one, other): Pair) -> Entry {
    let is_first = match [one, other].map(|name| context.may_replace(name)) {
        [first, second] if first != second => first,
        _ => context.yields_to(one, other),
    };
    let (name, value) = if is_first { (one, other) } else { (other, one) };
    match context.terminology.is(name, Kind::CLASS) {
        true => (name, Value::Class(Detached::Shared(Concept::name(value)))),
        false => (name, Value::Property(Role::named(value))),
    }
}

/// A verified claim: under the entries, the two written expressions are equivalent.
#[derive(Clone, Debug)]
pub(super) struct Proof {
    pub kind: FindingKind,
    pub basis: Basis,
    pub written: [Concept; 2],
    pub entries: SmallVec<[Entry; 1]>,
    /// How many names and restrictions the values have.
    pub size: u32,
    /// How many the two expressions have in common before anything is replaced.
    pub shared: u32,
}

pub(super) enum Verdict {
    Twins(Proof),
    Distinct,
    Undecided,
}

/// A value larger than this cannot be reviewed, and leaves its pair undecided.
const LARGEST_VALUE: u32 = 2_000;

pub(super) struct Tester<'c> {
    context: &'c Context<'c>,
    pub reasoner: Reasoner<'c>,
    steps: u64,
    /// Whether to call the solver on every pair for which no alignment proposes variables.
    thorough: bool,
    /// Whether to heed what the user said may be replaced, and may not.
    directed: bool,
    /// While this is there, each proof goes into it and counts as a failure, so that the search goes on.
    collected: Option<Vec<Proof>>,
    pair: Pair,
    undecided: bool,
}

impl<'c> Tester<'c> {
    pub fn new(context: &'c Context<'c>, steps: u64, thorough: bool) -> Self {
        let reasoner = context.forms.unfolding.reasoner(Budget::steps(steps));
        Self {
            context,
            reasoner,
            steps,
            thorough,
            directed: true,
            collected: None,
            pair: Pair(NameId(0), NameId(0)),
            undecided: false,
        }
    }

    /// A tester that proposes its own variables, whatever the user has designated or made constant.
    pub fn proposing(context: &'c Context<'c>, steps: u64, thorough: bool) -> Self {
        Self { directed: false, ..Self::new(context, steps, thorough) }
    }

    /// Every proof of the pair that the budget reaches, the plainest first. None has an entry to spare.
    pub fn every_proof(&mut self, pair: Pair) -> Vec<Proof> {
        self.collected = Some(Vec::new());
        self.test(pair);
        let mut all = self.collected.take().unwrap_or_default();
        all.sort_by_key(|proof| (proof.entries.len(), self.preference(proof)));
        let mut kept: Vec<Proof> = Vec::new();
        for proof in all {
            if !kept.iter().any(|known| known.entries.iter().all(|entry| proof.entries.contains(entry))) {
                kept.push(proof);
            }
        }
        kept
    }

    /// The result depends on the pair alone, and never on what this tester did before.
    pub fn test(&mut self, pair: Pair) -> Verdict {
        let (firsts, seconds) = (self.context.forms.of.get(pair.0), self.context.forms.of.get(pair.1));
        let readings = || firsts.iter().flat_map(|first| seconds.iter().map(move |second| [first, second]));
        if self.context.told_equivalent(pair.0, pair.1) {
            return Verdict::Distinct;
        }
        self.reasoner.reset(Budget::steps(self.steps));
        (self.pair, self.undecided) = (pair, false);
        let equal = readings().find(|[first, second]| first.closed == second.closed || first.folded == second.folded);
        let equal = equal.or_else(|| self.context.forms.restatement(pair));
        let by_definitions = equal.is_some_and(|forms| forms.iter().all(|form| form.basis == Basis::Definition));
        if !by_definitions && self.context.background.are_equivalent(pair.0, pair.1) {
            let (kind, written) = (FindingKind::Equivalent, [pair.0, pair.1].map(Concept::name));
            return Verdict::Twins(Proof {
                kind,
                basis: Basis::Axioms,
                written,
                entries: SmallVec::new(),
                size: 0,
                shared: 0,
            });
        }
        if let Some(forms) = equal {
            return self.proof(forms, &Substitution::default()).map_or(Verdict::Distinct, Verdict::Twins);
        }
        let mut best: Option<Proof> = None;
        for forms in readings() {
            let found = if self.directed && self.context.designated {
                self.with_designated(forms)
            } else {
                self.with_proposed(forms)
            };
            let rank = |proof: &Proof| (proof.kind, proof.entries.len(), proof.size);
            best = best.into_iter().chain(found).min_by_key(rank);
            if self.reasoner.exhausted() {
                break;
            }
        }
        self.context.caps.add_noted(&self.reasoner.budget);
        match best {
            Some(proof) => Verdict::Twins(proof),
            None if self.undecided || self.reasoner.exhausted() => Verdict::Undecided,
            None => Verdict::Distinct,
        }
    }

    /// Words a verified substitution, unless it is cyclic, trivial or too large.
    fn proof(&mut self, forms: [&Form; 2], substitution: &Substitution) -> Option<Proof> {
        let replaced =
            substitution.classes.iter().map(|entry| entry.0).chain(substitution.roles.iter().map(|entry| entry.0));
        let replaced: SmallVec<[NameId; 4]> = replaced.collect();
        let mut entries: SmallVec<[Entry; 1]> =
            substitution.roles.iter().map(|&(name, role)| (name, Value::Property(role))).collect();
        if substitution.roles.iter().any(|entry| replaced.contains(&entry.1.name())) {
            return None;
        }
        let mut size = entries.len() as u32;
        for &(name, value) in &substitution.classes {
            if self.is_trivial(value) {
                return None;
            }
            if self.mentions(value, &replaced) {
                // Saturation may have put the name there, and the value may have a wording without it.
                self.undecided |= self.reasoner.tbox.conjunctive().iter().any(|axiom| replaced.contains(&axiom.head));
                return None;
            }
            let value = self.fold(value, forms, &replaced);
            if self.is_trivial(value) {
                return None;
            }
            size = size.saturating_add(self.reasoner.store.size(value));
            if size > LARGEST_VALUE {
                self.undecided = true;
                return None;
            }
            entries.push((name, Value::Class(self.reasoner.store.detach(value))));
        }
        entries.sort_by_key(|entry| entry.0);
        let basis = forms[0].basis.max(forms[1].basis);
        let kind = match (entries.is_empty(), basis) {
            (true, Basis::Definition | Basis::Axioms) => FindingKind::Equivalent,
            (true, Basis::Description) => FindingKind::SameDescription,
            _ if entries.iter().all(|entry| entry.1.as_name().is_some()) => FindingKind::Renaming,
            _ => FindingKind::Expansion,
        };
        let shared = self.common_size(forms[0].closed, forms[1].closed, 0).max(self.common_size(
            forms[0].folded,
            forms[1].folded,
            0,
        ));
        let proof = Proof { kind, basis, written: forms.map(|form| form.written), entries, size, shared };
        match &mut self.collected {
            Some(collected) => {
                collected.push(proof);
                None
            }
            None => Some(proof),
        }
    }

    /// Whether the value is `Thing` or `Nothing` under another name.
    fn is_trivial(&self, value: Concept) -> bool {
        let (background, atoms) = (&self.context.background, self.reasoner.store.atoms(&value));
        atoms.iter().all(|atom| atom.as_name().is_some_and(|name| background.is_everything(name)))
            || atoms.iter().any(|atom| atom.as_name().is_some_and(|name| background.is_unsatisfiable(name)))
    }

    fn mentions(&self, value: Concept, names: &[NameId]) -> bool {
        let store = &self.reasoner.store;
        let is_one = |part: Concept| {
            part.as_name().or(store.node(part).role().map(Role::name)).is_some_and(|name| names.contains(&name))
        };
        if value.is_complex() { store.subconcepts([value]).into_iter().any(is_one) } else { is_one(value) }
    }

    /// Roughly how many names and restrictions two expressions have in the same places.
    fn common_size(&self, one: Concept, other: Concept, depth: usize) -> u32 {
        let store = &self.reasoner.store;
        let others = store.atoms(&other);
        let in_common = |&atom: &Concept| {
            if others.binary_search(&atom).is_ok() {
                return store.size(atom).min(1000);
            }
            let node = store.node(atom);
            let alike =
                others.iter().map(|&other| store.node(other)).filter(|other| other.constructor() == node.constructor());
            let inside = |other: crate::concept::Node| {
                let fillers = node.filler().zip(other.filler()).filter(|_| depth < 2);
                u32::from(node.role().is_some() && other.role() == node.role())
                    + fillers.map_or(0, |(one, other)| self.common_size(one, other, depth + 1))
            };
            if atom.is_complex() { alike.map(inside).max().unwrap_or(0) } else { 0 }
        };
        store.atoms(&one).iter().map(in_common).fold(0, u32::saturating_add)
    }
}
