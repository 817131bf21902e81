//! Decides a problem with its negative goals, or lists its solutions.

use super::exclusion::inverses_matter;
use super::listing::{self, Listing, Wanted};
use super::substitution::constant_roles;
use super::{Doubt, Goal, Logic, Obstacle, Outcome, Question, Substitution, unify};
use crate::concept::{Concept, Reasoner, Role, sorted};

impl Question {
    /// Lets values use the classes and properties of these expressions, the classes above those, and, if there is an
    /// inverse, each property in both directions.
    pub fn add_names(&mut self, reasoner: &Reasoner<'_>, sides: &[Concept]) {
        let (store, tbox) = (&reasoner.store, reasoner.tbox);
        let parts = store.subconcepts(sides.iter().copied());
        let names = parts.iter().filter_map(|part| part.as_name());
        self.names = sorted(tbox.classes.ancestors(names.chain(self.names.iter().copied())));
        let has_inverse = parts.iter().any(|&part| store.node(part).role().is_some_and(Role::is_inverse));
        let roles = constant_roles(store, sides.iter().copied()).into_iter();
        let roles = roles.flat_map(|role| [role, role.inverted_if(has_inverse)]).map(|role| tbox.canonical_role(role));
        self.roles = sorted(roles.chain(self.roles.iter().copied()));
    }

    /// Decides the problem. A solution has a ground value for each variable.
    pub fn decide(&self, reasoner: &mut Reasoner<'_>) -> Outcome {
        if let Some(exclusion) = self.exclusions.iter().find(|exclusion| exclusion.contradicts(reasoner, &self.goals)) {
            return Outcome::Unsolvable(Obstacle { source: exclusion.source, constant: None });
        }
        let outcome = match unify::solve(reasoner, self) {
            Outcome::Solved(found) => {
                let found = self.completed(found);
                if self.exclusions.iter().all(|exclusion| exclusion.is_met(reasoner, &found)) {
                    Outcome::Solved(found)
                } else {
                    self.search_further(reasoner)
                }
            }
            Outcome::TooLarge if !self.exclusions.is_empty() => Outcome::Unknown(Doubt::NegativeGoals),
            Outcome::Unknown(Doubt::NegativeGoals | Doubt::MixedConstructors) if !self.exclusions.is_empty() => {
                self.search_further(reasoner)
            }
            outcome => outcome,
        };
        match outcome {
            Outcome::Unsolvable(_) | Outcome::Unknown(Doubt::NegativeGoals) if self.has_inverses(reasoner) => {
                Outcome::Unknown(Doubt::Inverses)
            }
            outcome => outcome,
        }
        .unless_exhausted(reasoner)
    }

    /// The `most` smallest solutions over the problem's own names.
    pub fn list(&self, reasoner: &mut Reasoner<'_>, most: usize) -> Listing {
        let mut listing = listing::list(reasoner, self, Wanted::Smallest(most));
        if self.has_inverses(reasoner) {
            listing.is_complete = false;
            listing.is_smallest = false;
        }
        listing
    }

    fn search_further(&self, reasoner: &mut Reasoner<'_>) -> Outcome {
        let mut listing = listing::list(reasoner, self, Wanted::Any);
        match listing.unifiers.pop() {
            Some(found) => Outcome::Solved(found),
            None if listing.is_complete => Outcome::Unsolvable(listing.obstacle),
            None if self.logic == Logic::Mixed => Outcome::Unknown(Doubt::MixedConstructors),
            None => Outcome::Unknown(Doubt::NegativeGoals),
        }
    }

    fn has_inverses(&self, reasoner: &Reasoner<'_>) -> bool {
        let negative = self.exclusions.iter().flat_map(|exclusion| [exclusion.lower, exclusion.upper]);
        inverses_matter(&reasoner.store, &Goal::sides(&self.goals).chain(negative).collect::<Vec<_>>())
    }

    /// A variable that no positive goal has in its normal form may be anything, and `Nothing` is ALN's least.
    pub fn completed(&self, mut found: Substitution) -> Substitution {
        for &name in &self.variables.classes {
            if found.value(name).is_none() {
                found.set(name, if self.logic == Logic::Aln { Concept::BOTTOM } else { Concept::TOP });
            }
        }
        for &name in &self.variables.roles {
            if found.roles.iter().all(|entry| entry.0 != name) {
                found.roles.push((name, Role::named(self.spare.roles[0])));
            }
        }
        found.roles.sort_unstable();
        found
    }
}
