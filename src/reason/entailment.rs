//! Questions about any ground expressions, and minimal proofs of the answers.
//!
//! Each question gets a saturation of its own, of the axioms that can bear on it. So the main one keeps no premises.

use super::axiom::Axiom;
use super::background::{as_axioms, classes};
use super::module::Modules;
use super::saturation::{Questions, Saturation};
use crate::concept::{Concept, FlatAxiom, NameId, Store, sorted};
use crate::terminology::Terminology;

#[derive(Clone, Copy, Debug)]
pub(crate) enum Claim {
    Subsumed(Concept, Concept),
    Equivalent(Concept, Concept),
    Unsatisfiable(Concept),
    Inconsistent,
}

impl Claim {
    fn expressions(self) -> Vec<Concept> {
        match self {
            Self::Subsumed(one, other) | Self::Equivalent(one, other) => vec![one, other],
            Self::Unsatisfiable(concept) => vec![concept],
            Self::Inconsistent => Vec::new(),
        }
    }

    /// Nothing where a limit ended the saturation first.
    pub fn follows_from(self, store: &Store<'_>, axioms: &[Axiom<'_>]) -> Option<bool> {
        let questions = Questions { expressions: &self.expressions(), ..Questions::default() };
        let saturation = Saturation::new(store, axioms, questions, &());
        let follows = match self {
            Self::Subsumed(lower, upper) => saturation.is_below(lower, upper),
            Self::Equivalent(one, other) => saturation.is_below(one, other) && saturation.is_below(other, one),
            Self::Unsatisfiable(concept) => saturation.is_unsatisfiable(concept),
            Self::Inconsistent => saturation.is_inconsistent(),
        };
        (follows || saturation.is_whole).then_some(follows)
    }
}

/// Every store that its functions take must start with the terminology's expressions, under the same numbers.
pub(crate) struct Entailment<'e> {
    terminology: &'e Terminology,
    modules: Modules<'e>,
    more: &'e [FlatAxiom],
}

impl<'e> Entailment<'e> {
    /// `more` holds beside the terminology's axioms.
    pub fn new(terminology: &'e Terminology, more: &'e [FlatAxiom]) -> Self {
        Self { terminology, modules: Modules::new(&terminology.store, Axiom::all(terminology)), more }
    }

    /// A "yes" is always true, and a "no" is for what ELK covers. Nothing where a limit was reached.
    pub fn holds(&self, store: &Store<'_>, claim: Claim) -> Option<bool> {
        let mut store = Store::over(store);
        let mut axioms = as_axioms(&mut store, self.more);
        axioms.extend(self.relevant(&store, claim, &axioms));
        claim.follows_from(&store, &axioms)
    }

    /// The satisfiable classes below an expression, by one saturation of everything. Nothing at a limit.
    pub fn classes_below(&self, store: &Store<'_>, upper: Concept) -> Option<Vec<NameId>> {
        let (mut store, mut classes) = (Store::over(store), classes(self.terminology));
        let axioms = [&self.modules.axioms[..], &as_axioms(&mut store, self.more)].concat();
        let questions = Questions { classes: &classes, watched: &[upper], ..Questions::default() };
        let saturation = Saturation::new(&store, &axioms, questions, &());
        classes.retain(|&class| {
            saturation.is_below(Concept::name(class), upper) && !saturation.is_unsatisfiable(Concept::name(class))
        });
        saturation.is_whole.then_some(classes)
    }

    /// Per pair, whether the first expression lies below the second, by one saturation for all. Nothing at a limit.
    pub fn which_hold(&self, store: &Store<'_>, subsumptions: &[[Concept; 2]]) -> Option<Vec<bool>> {
        let mut store = Store::over(store);
        let mut axioms = as_axioms(&mut store, self.more);
        let expressions = sorted(subsumptions.iter().flatten().copied());
        axioms.extend(self.modules.around(&store, &expressions, &axioms));
        let questions = Questions { expressions: &expressions, ..Questions::default() };
        let saturation = Saturation::new(&store, &axioms, questions, &());
        saturation
            .is_whole
            .then(|| subsumptions.iter().map(|&[lower, upper]| saturation.is_below(lower, upper)).collect())
    }

    /// The terminology's axioms that can bear on the claim, beside those `given`.
    pub fn relevant(&self, store: &Store<'_>, claim: Claim, given: &[Axiom<'_>]) -> Vec<Axiom<'e>> {
        let mut concepts = claim.expressions();
        if matches!(claim, Claim::Inconsistent) {
            concepts.extend(self.terminology.assertions.iter().map(|assertion| Concept::name(assertion.0)));
        }
        self.modules.around(store, &concepts, given)
    }

    /// Axioms from which, with those `given`, the saturation derives the claim, and of which it can spare none.
    pub fn proof(&self, store: &Store<'_>, claim: Claim, given: &[Axiom<'_>]) -> Option<Vec<Axiom<'e>>> {
        let proves = |axioms: &[Axiom<'e>]| claim.follows_from(store, &[axioms, given].concat()) == Some(true);
        minimal(&self.relevant(store, claim, given), proves)
    }
}

/// A part of the items that is enough and has none to spare, with earlier items preferred. Nothing if all are not enough.
pub(crate) fn minimal<T: Copy>(items: &[T], mut is_enough: impl FnMut(&[T]) -> bool) -> Option<Vec<T>> {
    /// The candidates that are needed beside `kept`, which alone is not enough (Junker's QuickXplain).
    fn halve<T: Copy>(kept: &[T], candidates: &[T], is_enough: &mut impl FnMut(&[T]) -> bool) -> Vec<T> {
        if candidates.len() <= 1 {
            return candidates.to_vec();
        }
        let (near, far) = candidates.split_at(candidates.len() / 2);
        let with_near = [kept, near].concat();
        let from_far = if is_enough(&with_near) { Vec::new() } else { halve(&with_near, far, is_enough) };
        let with_far = [kept, &from_far].concat();
        let from_near =
            if !from_far.is_empty() && is_enough(&with_far) { Vec::new() } else { halve(&with_far, near, is_enough) };
        [from_near, from_far].concat()
    }
    if is_enough(&[]) {
        return Some(Vec::new());
    }
    is_enough(items).then(|| halve(&[], items, &mut is_enough))
}
