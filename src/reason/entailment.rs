//! Questions about any ground expressions, and minimal proofs of the answers.
//!
//! Each question gets a saturation of its own, of the axioms that can bear on it, and a tableau if that is not enough.
//! So the reasoning of an audit keeps no premises.

use super::axiom::Axiom;
use super::background::{as_axioms, classes};
use super::coverage::beyond_saturation;
use super::effort::{Effort, Logic};
use super::further::unknown_parts;
use super::module::Modules;
use super::saturation::{Questions, Saturation};
use super::settle::Settling;
use super::tableau::{Compiled, Lessons, Outcome, Start, compile};
use crate::concept::{Concept, FlatAxiom, NameId, Store, Uses, sorted, with_stack};
use crate::terminology::Terminology;

/// A proof takes many questions, so each of them gets this part of the steps.
const QUESTIONS_PER_PROOF: u64 = 10;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Answer {
    Yes,
    No,
    /// Nothing proves it, but the axioms have something that the reasoning does not cover.
    NotShown,
    /// A limit was reached.
    Undecided,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Claim {
    Subsumed(Concept, Concept),
    Equivalent(Concept, Concept),
    Unsatisfiable(Concept),
    Inconsistent,
}

impl Claim {
    /// It holds if in each of these the first lies below the second.
    fn subsumptions(self) -> Vec<[Concept; 2]> {
        match self {
            Self::Subsumed(lower, upper) => vec![[lower, upper]],
            Self::Equivalent(one, other) => vec![[one, other], [other, one]],
            Self::Unsatisfiable(concept) => vec![[concept, Concept::BOTTOM]],
            Self::Inconsistent => vec![[Concept::TOP, Concept::BOTTOM]],
        }
    }
}

/// The satisfiable classes below an expression.
pub(crate) struct Below {
    pub classes: Vec<NameId>,
    /// Those of which a limit has left it open.
    pub undecided: Vec<NameId>,
}

/// Every store that its functions take must start with the terminology's expressions, under the same numbers.
pub(crate) struct Entailment<'e> {
    terminology: &'e Terminology,
    modules: Modules<'e>,
    more: &'e [FlatAxiom],
    effort: Effort,
    is_known_in_full: bool,
}

impl<'e> Entailment<'e> {
    /// `more` holds beside the terminology's axioms.
    pub fn new(terminology: &'e Terminology, more: &'e [FlatAxiom], effort: Effort) -> Self {
        let modules = Modules::new(terminology, Axiom::all(terminology));
        Self { terminology, modules, more, effort, is_known_in_full: unknown_parts(terminology).is_empty() }
    }

    /// Whether every axiom of the inputs is one that reasoning has.
    pub fn is_known_in_full(&self) -> bool {
        self.is_known_in_full
    }

    /// A "no" takes the ontology to be consistent, unless that is the question.
    pub fn holds(&self, store: &Store<'_>, claim: Claim) -> Answer {
        let mut store = Store::over(store);
        let mut axioms = as_axioms(&mut store, self.more);
        axioms.extend(self.relevant(&store, claim, &axioms));
        match self.follows_from(&store, claim, &axioms, self.effort) {
            Answer::No if !self.is_known_in_full => Answer::NotShown,
            answer => answer,
        }
    }

    /// Whether these axioms alone prove the claim, within the steps for one question of a proof.
    pub fn is_proved_by(&self, store: &Store<'_>, claim: Claim, axioms: &[Axiom<'_>]) -> bool {
        let effort = Effort { steps: self.effort.steps / QUESTIONS_PER_PROOF, ..self.effort };
        self.follows_from(store, claim, axioms, effort) == Answer::Yes
    }

    fn follows_from(&self, store: &Store<'_>, claim: Claim, axioms: &[Axiom<'_>], effort: Effort) -> Answer {
        let answers = self.answers(store, axioms, &claim.subsumptions(), effort);
        let worst =
            [Answer::No, Answer::NotShown, Answer::Undecided].into_iter().find(|answer| answers.contains(answer));
        worst.unwrap_or(Answer::Yes)
    }

    pub fn classes_below(&self, store: &Store<'_>, upper: Concept) -> Below {
        let (mut store, classes) = (Store::over(store), classes(self.terminology));
        let axioms = [&self.modules.axioms[..], &as_axioms(&mut store, self.more)].concat();
        let asked =
            |classes: &[NameId], upper| classes.iter().map(|&class| [Concept::name(class), upper]).collect::<Vec<_>>();
        let answers = self.answers(&store, &axioms, &asked(&classes, upper), self.effort);
        let with =
            |wanted| classes.iter().zip(&answers).filter(|entry| *entry.1 == wanted).map(|entry| *entry.0).collect();
        let (mut classes, undecided): (Vec<NameId>, _) = (with(Answer::Yes), with(Answer::Undecided));
        let mut is_empty = self.which_hold(&store, &asked(&classes, Concept::BOTTOM)).into_iter();
        classes.retain(|_| is_empty.next() != Some(Answer::Yes));
        Below { classes, undecided }
    }

    /// Per pair, whether the first expression lies below the second.
    pub fn which_hold(&self, store: &Store<'_>, subsumptions: &[[Concept; 2]]) -> Vec<Answer> {
        let mut store = Store::over(store);
        let mut axioms = as_axioms(&mut store, self.more);
        axioms.extend(self.modules.around(&store, subsumptions.as_flattened(), &axioms));
        self.answers(&store, &axioms, subsumptions, self.effort)
    }

    /// By one saturation for all, and one tableau for those that it leaves.
    fn answers(
        &self,
        store: &Store<'_>,
        axioms: &[Axiom<'_>],
        subsumptions: &[[Concept; 2]],
        effort: Effort,
    ) -> Vec<Answer> {
        let expressions = sorted(subsumptions.iter().flatten().copied().filter(|&side| side != Concept::BOTTOM));
        let questions = Questions { expressions: &expressions, ..Questions::default() };
        let saturation = Saturation::new(store, axioms, questions, &());
        let is_shown = |&[lower, upper]: &[Concept; 2]| {
            lower == Concept::BOTTOM
                || saturation.is_below(lower, upper)
                || saturation.is_unsatisfiable(lower)
                || (lower == Concept::TOP && saturation.is_inconsistent())
        };
        let open: Vec<[Concept; 2]> = subsumptions.iter().copied().filter(|pair| !is_shown(pair)).collect();
        // The lower side is taken apart as a right side is, and the upper one is looked for as a left side is.
        let asked = open.iter().map(|&[lower, upper]| Axiom::Subclass(upper, lower));
        let has_path = expressions.iter().any(|&side| store.uses(side).any(Uses::PATH));
        let rest = if open.is_empty() || !saturation.is_whole {
            vec![Answer::Undecided; open.len()]
        } else if beyond_saturation(self.terminology, store, &axioms.iter().copied().chain(asked).collect::<Vec<_>>())
            .is_empty()
        {
            vec![Answer::No; open.len()]
        } else if effort.logic == Logic::El || has_path {
            vec![Answer::NotShown; open.len()]
        } else {
            with_stack(|| self.by_tableau(store, axioms, &open, effort.steps))
        };
        let mut rest = rest.into_iter();
        subsumptions.iter().filter_map(|pair| if is_shown(pair) { Some(Answer::Yes) } else { rest.next() }).collect()
    }

    fn by_tableau(
        &self,
        store: &Store<'_>,
        axioms: &[Axiom<'_>],
        subsumptions: &[[Concept; 2]],
        steps: u64,
    ) -> Vec<Answer> {
        let Compiled { rules, asked, not_reasoned } =
            compile(self.terminology, store, axioms, subsumptions.as_flattened());
        let (lessons, mut spent) = (Lessons::default(), 0);
        let start = match Start::new(&rules, &[], &lessons, steps / 2, &mut spent) {
            Outcome::Satisfiable((start, _)) => Some(start),
            Outcome::Unsatisfiable => return vec![Answer::Yes; subsumptions.len()],
            Outcome::Undecided => None,
        };
        let question = |sides: &[[_; 2]]| [sides[0][0], sides[1][1]];
        let questions: Vec<_> = asked.chunks(2).map(question).collect();
        let steps_left = steps.saturating_sub(spent);
        let mut settling = Settling { rules: &rules, start: start.as_ref(), lessons, steps_left, observer: &() };
        let answer = |outcome| match outcome {
            Outcome::Unsatisfiable => Answer::Yes,
            Outcome::Satisfiable(_) if start.is_some() && not_reasoned.is_empty() => Answer::No,
            Outcome::Satisfiable(_) if start.is_some() => Answer::NotShown,
            _ => Answer::Undecided,
        };
        settling.test_each(&questions).into_iter().map(answer).collect()
    }

    /// The terminology's axioms that can bear on the claim, beside those `given`.
    pub fn relevant(&self, store: &Store<'_>, claim: Claim, given: &[Axiom<'_>]) -> Vec<Axiom<'e>> {
        let concepts = match claim {
            Claim::Inconsistent => self.modules.individuals().to_vec(),
            _ => claim.subsumptions()[0].to_vec(),
        };
        self.modules.around(store, &concepts, given)
    }

    /// Axioms from which, with those `given`, the claim follows, and of which it can spare none.
    pub fn proof(&self, store: &Store<'_>, claim: Claim, given: &[Axiom<'_>]) -> Option<Vec<Axiom<'e>>> {
        let proves = |axioms: &[Axiom<'e>], effort| {
            self.follows_from(store, claim, &[axioms, given].concat(), effort) == Answer::Yes
        };
        let relevant = self.relevant(store, claim, given);
        // A proof by the saturation is quicker to find, and to read.
        let enough = minimal(&relevant, |axioms| proves(axioms, Effort::SATURATION)).or_else(|| {
            // Where the assertions contradict each other they prove anything, and so explain nothing.
            let of_classes: Vec<Axiom<'e>> = relevant.iter().copied().filter(|axiom| !axiom.is_assertion()).collect();
            [of_classes, relevant].into_iter().find(|axioms| proves(axioms, self.effort))
        })?;
        Some(minimal(&enough, |axioms| self.is_proved_by(store, claim, &[axioms, given].concat())).unwrap_or(enough))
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
