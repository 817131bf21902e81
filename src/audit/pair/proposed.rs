//! The pair test where the audit proposes the variables.

use super::align::{Aligner, replaceable};
use super::{Entry, Proof, Tester, Value};
use crate::concept::{Budget, Concept, NameId, Pair, Reasoner, Rewrite, Role, sorted};
use crate::reason::Form;
use crate::solve::{Substitution, may_be_equivalent};
use crate::terminology::Kind;

/// Replaces names, not variables.
struct Replace<'s>(&'s Substitution);

impl Rewrite for Replace<'_> {
    fn leaf(&mut self, _: &mut Reasoner<'_>, leaf: Concept) -> Concept {
        leaf.as_name().and_then(|name| self.0.value(name)).unwrap_or(leaf)
    }

    fn role(&self, role: Role) -> Role {
        self.0
            .roles
            .iter()
            .find(|entry| entry.0 == role.name())
            .map_or(role, |entry| entry.1.inverted_if(role.is_inverse()))
    }
}

impl Tester<'_> {
    /// Compares as written and as unfolded. Unfolding leads to the root of a difference, and so wins a tie.
    pub(super) fn with_proposed(&mut self, forms: [&Form; 2]) -> Option<Proof> {
        let (folded, closed) = (forms.map(|form| form.folded), forms.map(|form| form.closed));
        let mut best = self.aligned(forms, folded);
        if folded != closed {
            let unfolded = self.aligned(forms, closed);
            let named_alike = |proof: &Proof| {
                proof.entries.iter().all(|(name, value)| {
                    value.as_name().is_some_and(|value| self.context.lexicon.share_a_name(*name, value))
                })
            };
            best = unfolded
                .into_iter()
                .chain(best)
                .min_by_key(|proof| (proof.entries.len(), !named_alike(proof), proof.kind, proof.size));
        }
        if best.as_ref().is_none_or(|proof| proof.entries.len() > 1)
            && (self.thorough || self.context.lexicon.share_a_name(self.pair.0, self.pair.1))
        {
            best = self.guessed(forms, closed).or(best);
        }
        if best.is_some() && self.reasoner.equivalent(closed[0], closed[1]) {
            return self.proof(forms, &Substitution::default());
        }
        best
    }

    /// The proof from some of the offered entries, however many it takes.
    pub fn test_under(&mut self, pair: Pair, offered: &[Entry]) -> Option<Proof> {
        self.reasoner.reset(Budget::steps(self.steps));
        self.pair = pair;
        let context = self.context;
        let is_usable = |entry: &&Entry| replaceable(context, pair, true, entry.0, Kind::CLASS | Kind::PROPERTY);
        let mut offered: Vec<&Entry> = offered.iter().filter(is_usable).collect();
        offered.sort_by_key(|entry| (entry.0, entry.1.as_name().is_none()));
        offered.dedup_by_key(|entry| entry.0);
        let (firsts, seconds) = (context.forms.of.get(pair.0), context.forms.of.get(pair.1));
        for forms in firsts.iter().flat_map(|first| seconds.iter().map(move |second| [first, second])) {
            let mut suffice = |entries: &[&Entry]| {
                let substitution = self.substitution(entries);
                self.holds(forms.map(|form| form.folded), &substitution)
                    || self.holds(forms.map(|form| form.closed), &substitution)
            };
            if !suffice(&offered) {
                continue;
            }
            let mut needed = offered.clone();
            for entry in &offered {
                let fewer: Vec<&Entry> = needed.iter().copied().filter(|other| other.0 != entry.0).collect();
                if suffice(&fewer) {
                    needed = fewer;
                }
            }
            // With the steps spent, an entry may be to spare.
            let substitution = self.substitution(&needed);
            return self.proof(forms, &substitution).filter(|_| !self.reasoner.exhausted());
        }
        None
    }

    fn substitution(&mut self, entries: &[&Entry]) -> Substitution {
        let mut substitution = Substitution::default();
        for (name, value) in entries {
            match value {
                Value::Class(detached) => substitution.set(*name, self.reasoner.store.attach(detached)),
                Value::Property(role) => substitution.roles.push((*name, *role)),
            }
        }
        substitution
    }

    fn holds(&mut self, sides: [Concept; 2], substitution: &Substitution) -> bool {
        let [left, right] = sides.map(|side| self.reasoner.rewrite(side, &mut Replace(substitution)));
        self.reasoner.equivalent(left, right)
    }

    /// Aligning is greedy, so where it had a choice it starts from each side. Then it matters not which class is first.
    fn aligned(&mut self, forms: [&Form; 2], sides: [Concept; 2]) -> Option<Proof> {
        let (proposal, had_choice) = self.propose(sides);
        let reverse = if had_choice { self.propose([sides[1], sides[0]]).0 } else { None };
        let reverse = reverse.filter(|reverse| Some(reverse) != proposal.as_ref());
        let proofs = [proposal, reverse].map(|proposal| self.verified(forms, sides, proposal?));
        proofs.into_iter().flatten().min_by_key(|proof| (proof.entries.len(), self.preference(proof)))
    }

    /// With whether the aligner had a choice.
    fn propose(&mut self, sides: [Concept; 2]) -> (Option<Substitution>, bool) {
        let mut aligner = Aligner {
            context: self.context,
            reasoner: &mut self.reasoner,
            pair: self.pair,
            directed: self.directed,
            proposal: Substitution::default(),
            settled: Default::default(),
            had_choice: false,
        };
        (aligner.align(sides[0], sides[1]).then_some(aligner.proposal), aligner.had_choice)
    }

    fn verified(&mut self, forms: [&Form; 2], sides: [Concept; 2], proposal: Substitution) -> Option<Proof> {
        let classes = proposal.classes.iter().map(|&entry| Substitution { classes: vec![entry], roles: Vec::new() });
        let singles =
            classes.chain(proposal.roles.iter().map(|&entry| Substitution { classes: Vec::new(), roles: vec![entry] }));
        let several = proposal.classes.len() + proposal.roles.len() > 1;
        for substitution in singles.filter(|_| several).chain([proposal.clone()]) {
            if self.holds(sides, &substitution) {
                let proof = self.proof(forms, &substitution);
                if self.collected.is_none() {
                    return proof;
                }
            }
        }
        // The variable is right, but its value must suit each of its places.
        proposal.classes.iter().find_map(|entry| self.solved_for(forms, sides, entry.0))
    }

    fn solved_for(&mut self, forms: [&Form; 2], sides: [Concept; 2], name: NameId) -> Option<Proof> {
        let opening = Substitution::constant(&[name], Concept::variable(name));
        let [left, right] = sides.map(|side| self.reasoner.rewrite(side, &mut Replace(&opening)));
        may_be_equivalent(&mut self.reasoner, left, right).then(|| self.unify(forms, [left, right]))?
    }

    /// Tries each name that only one side has.
    fn guessed(&mut self, forms: [&Form; 2], sides: [Concept; 2]) -> Option<Proof> {
        let [ones, others] =
            sides.map(|side| sorted(self.reasoner.store.subconcepts([side]).into_iter().filter_map(Concept::as_name)));
        let in_both = |name: &&NameId| ones.binary_search(name).is_ok() && others.binary_search(name).is_ok();
        let lone = ones
            .iter()
            .chain(&others)
            .filter(|name| !in_both(name) && replaceable(self.context, self.pair, self.directed, **name, Kind::CLASS));
        let lone: Vec<NameId> = lone.copied().collect();
        let mut proofs = Vec::new();
        for name in lone {
            if !self.reasoner.exhausted() {
                proofs.extend(self.solved_for(forms, sides, name));
            }
        }
        proofs.into_iter().min_by_key(|proof| self.preference(proof))
    }
}
