//! The pair test where the user has designated the variables.
//!
//! A variable that a substitution does not mention keeps its meaning. So sets of variables are tried from small to
//! large, with all others unfolded as constants, and the first set that works has no entry to spare.

use std::ops::ControlFlow;

use super::{Proof, Tester};
use crate::audit::outcome::finding::FindingKind;
use crate::concept::{Concept, NameId, Numbered, Reasoner, Rewrite, Role, Store};
use crate::reason::{Form, Meanings};
use crate::solve::{
    Outcome, Substitution, Variables, each_proper_unifier, may_be_equivalent, proper_unifier, unifiable_at_all,
};

/// After this many sets, the variables are given up one by one instead.
const MOST_SETS: usize = 300;

/// Gives each variable outside `free` its meaning back.
struct Close<'c> {
    meanings: &'c Meanings,
    free: &'c [NameId],
}

impl Rewrite for Close<'_> {
    fn leaf(&mut self, reasoner: &mut Reasoner<'_>, leaf: Concept) -> Concept {
        match leaf.as_variable().filter(|name| !self.free.contains(name)) {
            Some(name) if reasoner.descend() => reasoner.rewrite(self.meanings.of(reasoner.tbox, name, true), self),
            Some(name) => Concept::name(name),
            None => leaf,
        }
    }

    fn role(&self, role: Role) -> Role {
        if self.free.contains(&role.name()) { role } else { Role::named(role.name()).inverted_if(role.is_inverse()) }
    }

    fn keeps(&self, store: &Store<'_>, concept: Concept) -> bool {
        store.is_ground(concept)
    }
}

impl Tester<'_> {
    pub(super) fn with_designated(&mut self, forms: [&Form; 2]) -> Option<Proof> {
        let [left, right] = forms.map(|form| form.open);
        let ground = self.reasoner.store.is_ground(left) && self.reasoner.store.is_ground(right);
        if ground || !may_be_equivalent(&mut self.reasoner, left, right) {
            return None;
        }
        if self.reasoner.equivalent(forms[0].closed, forms[1].closed) {
            return self.proof(forms, &Substitution::default());
        }
        let all = self.variables_within([left, right]);
        let (needed, optional): (Vec<NameId>, Vec<NameId>) = all.iter().partition(|&&name| {
            let others: Vec<NameId> = all.iter().copied().filter(|&other| other != name).collect();
            others.is_empty() || self.opened(forms, &others).is_none()
        });
        let mut tried = 0;
        for size in usize::from(needed.is_empty())..=optional.len() {
            let mut best: Option<Proof> = None;
            let mut chosen: Vec<usize> = (0..size).collect();
            loop {
                let free: Vec<NameId> =
                    needed.iter().copied().chain(chosen.iter().map(|&index| optional[index])).collect();
                best = best.into_iter().chain(self.replacing(forms, &free)).min_by_key(|proof| self.preference(proof));
                tried += 1;
                if tried > MOST_SETS || self.reasoner.exhausted() || !next_subset(&mut chosen, optional.len()) {
                    break;
                }
            }
            if best.is_some() || self.reasoner.exhausted() {
                return best;
            }
            if tried > MOST_SETS {
                return self.narrowed_from_all(forms, all, &optional);
            }
            if size < optional.len()
                && tried <= optional.len().max(1)
                && !unifiable_at_all(&mut self.reasoner, left, right)
            {
                return None;
            }
        }
        None
    }

    /// Renamings first, then small values, then the replacing of little-used names.
    pub(super) fn preference(&self, proof: &Proof) -> (FindingKind, u32, u64) {
        let established = |name: NameId| u64::from(self.context.uses[name.index()]) << 32 | u64::from(!name.0);
        (
            proof.kind,
            proof.size,
            proof.entries.iter().fold(0, |sum: u64, entry| sum.saturating_add(established(entry.0))),
        )
    }

    /// The variables of the forms and of those variables' own definitions, but not the two classes.
    fn variables_within(&mut self, forms: [Concept; 2]) -> Vec<NameId> {
        let (meanings, store) = (&self.context.forms.unfolding.meanings, &self.reasoner.store);
        let listed = |variables: Variables| variables.classes.into_iter().chain(variables.roles);
        let mut all: Numbered<NameId> = listed(Variables::of(store, forms)).collect();
        let mut next = 0;
        while let Some(&name) = all.get_index(next) {
            all.extend(listed(Variables::of(store, [meanings.of(self.reasoner.tbox, name, true)])));
            next += 1;
        }
        self.reasoner.spend(all.len() * all.len());
        all.into_iter().filter(|&name| !self.pair.has(name)).collect()
    }

    /// The forms with only these variables, if they may be equivalent then.
    fn opened(&mut self, forms: [&Form; 2], free: &[NameId]) -> Option<[Concept; 2]> {
        let mut close = Close { meanings: &self.context.forms.unfolding.meanings, free };
        let [left, right] = forms.map(|form| self.reasoner.rewrite(form.open, &mut close));
        may_be_equivalent(&mut self.reasoner, left, right).then_some([left, right])
    }

    fn replacing(&mut self, forms: [&Form; 2], free: &[NameId]) -> Option<Proof> {
        let sides = self.opened(forms, free)?;
        self.unify(forms, sides)
    }

    pub(super) fn unify(&mut self, forms: [&Form; 2], [left, right]: [Concept; 2]) -> Option<Proof> {
        if self.collected.is_some() {
            let mut all = Vec::new();
            each_proper_unifier(&mut self.reasoner, left, right, &mut |_, found| {
                all.push(found.clone());
                ControlFlow::Continue(())
            });
            all.iter().for_each(|found| _ = self.proof(forms, found));
            return None;
        }
        match proper_unifier(&mut self.reasoner, left, right) {
            Outcome::Solved(substitution) => self.proof(forms, &substitution),
            Outcome::Unsolvable(_) => None,
            Outcome::TooLarge | Outcome::Unknown(_) => {
                self.undecided = true;
                None
            }
        }
    }

    /// Starts from all variables, and closes each one that a solution can do without.
    fn narrowed_from_all(&mut self, forms: [&Form; 2], mut free: Vec<NameId>, optional: &[NameId]) -> Option<Proof> {
        let mut best = self.replacing(forms, &free);
        for name in optional {
            let fewer: Vec<NameId> = free.iter().copied().filter(|other| other != name).collect();
            if let Some(proof) = self.replacing(forms, &fewer) {
                (best, free) = (Some(proof), fewer);
            }
        }
        self.undecided |= best.is_none();
        best.filter(|_| !self.reasoner.exhausted())
    }
}

/// Steps to the next subset of `0..count` of the same size, in lexicographic order.
fn next_subset(chosen: &mut [usize], count: usize) -> bool {
    let size = chosen.len();
    let Some(place) = (0..size).rev().find(|&place| chosen[place] < count - size + place) else { return false };
    let start = chosen[place] + 1;
    chosen[place..].iter_mut().zip(start..).for_each(|(slot, value)| *slot = value);
    true
}
