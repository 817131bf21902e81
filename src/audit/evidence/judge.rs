//! Collects the reasons for and against one pair.

use super::logic::Logic;
use super::places;
use super::signal::Reasons;
use super::tallies::Tallies;
use super::wording::Wording;
use crate::audit::context::Context;
use crate::audit::pair::{Candidate, Proof, Tester, Verdict, is_worth_proposing};
use crate::audit::settings::DEFAULT_PAIR_BUDGET;
use crate::concept::Store;

/// One thread's.
pub(in crate::audit) struct Judge<'j> {
    context: &'j Context<'j>,
    tallies: &'j Tallies,
    /// Whether pairs of two imported classes rank below all others.
    imports_last: bool,
    /// It takes the values of a substitution.
    store: Store<'j>,
    /// Where the user has said what may be replaced, the test that the audit would have made by itself.
    tester: Option<Tester<'j>>,
}

impl<'j> Judge<'j> {
    pub fn new(context: &'j Context<'j>, tallies: &'j Tallies, imports_last: bool) -> Self {
        let is_directed = context.designated || !context.constants.is_empty();
        let tester = is_directed.then(|| Tester::proposing(context, DEFAULT_PAIR_BUDGET, context.is_small));
        Self { context, tallies, imports_last, store: Store::over(context.store()), tester }
    }

    pub fn reasons(&mut self, candidate: &Candidate) -> Reasons<'j> {
        let (context, pair, mut reasons) = (self.context, candidate.pair, Reasons::default());
        let (difference, nesting) = (context.lexicon.difference(pair.0, pair.1), places::nesting(context, pair));
        let usage = self.tallies.of_difference(context, &difference);
        Wording { context, pair, difference: &difference, usage, is_nested: nesting.is_some() }.collect(&mut reasons);
        places::collect(context, pair, nesting, &mut reasons);
        let retested: Option<Proof>;
        let proof = match (&mut self.tester, &candidate.proof) {
            (Some(tester), proof) if proof.as_ref().is_none_or(|proof| !proof.entries.is_empty()) => {
                retested = match tester.test(pair) {
                    Verdict::Twins(proof) if is_worth_proposing(context, pair, &proof) => Some(proof),
                    _ => None,
                };
                &retested
            }
            (_, proof) => proof,
        };
        if let Some(proof) = proof {
            self.store.clear();
            Logic { context, tallies: self.tallies, pair, proof }.collect(&mut self.store, &mut reasons);
        }
        if self.imports_last {
            places::origins(context, pair, &mut reasons);
        }
        reasons
    }
}
