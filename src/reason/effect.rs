//! What further equivalences would do to an ontology.

use rayon::prelude::*;

use super::axiom::Axiom;
use super::background::{Background, classes};
use super::saturation::{Questions, Saturation, Trial};
use crate::concept::{Concept, NameId, Numbered, Role, Store, sorted};
use crate::terminology::Terminology;

/// Every change gets this many steps at first, which is enough for nearly all.
const FIRST_STEPS: u64 = 4_000;
/// Those that need more share these, in their order. One of them may take a quarter.
const SHARED_STEPS: u64 = 24_000_000;
/// Making the rules for one axiom takes about as long as this many steps.
const STEPS_PER_AXIOM: u64 = 40;
/// How many of the costly changes are tried at once. It is fixed, so that no result depends on the threads.
const AT_ONCE: usize = 8;

/// The equivalences that accepting one finding asserts.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Change {
    pub classes: Vec<[Concept; 2]>,
    pub properties: Vec<[Role; 2]>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Effect {
    /// The live classes that become unsatisfiable.
    pub emptied: Vec<NameId>,
    pub makes_inconsistent: bool,
    /// Whether the steps ran out, so that there may be more.
    pub is_cut_short: bool,
}

/// Tries changes within one allowance of steps.
pub(crate) struct Effects<'e> {
    terminology: &'e Terminology,
    background: &'e Background,
    steps_left: u64,
}

impl<'e> Effects<'e> {
    /// With `unlimited`, every change is followed to its end.
    pub fn new(terminology: &'e Terminology, background: &'e Background, unlimited: bool) -> Self {
        Self { terminology, background, steps_left: if unlimited { u64::MAX } else { SHARED_STEPS } }
    }

    /// Whether any change can make a class unsatisfiable.
    pub fn are_possible(&self) -> bool {
        self.background.saturation.can_clash()
    }

    /// The effect of each change on its own. The store starts with the terminology's expressions.
    pub fn of(&mut self, store: &Store<'_>, changes: &[Change]) -> Vec<Effect> {
        let distinct: Numbered<&Change> = changes.iter().collect();
        let sides = distinct
            .iter()
            .filter(|change| change.properties.is_empty())
            .flat_map(|change| change.classes.as_flattened());
        let expressions = sorted(sides.copied().filter(|side| side.is_complex()));
        // The rules of the main saturation do not recognise the expressions that names are replaced by.
        let wider = (!expressions.is_empty()).then(|| self.saturate(store, Vec::new(), &expressions));
        let saturation = wider.as_ref().unwrap_or(&self.background.saturation);

        let all: Vec<&Change> = distinct.iter().copied().collect();
        let mut trials: Vec<Trial<'_>> =
            (0..rayon::current_num_threads().min(AT_ONCE)).map(|_| Trial::new(saturation)).collect();
        let mut effects: Vec<Effect> =
            self.each(&mut trials, store, &all, FIRST_STEPS).into_iter().map(|tried| tried.0).collect();
        let costly: Vec<usize> = (0..all.len()).filter(|&place| effects[place].is_cut_short).collect();
        for places in costly.chunks(AT_ONCE) {
            if self.steps_left < 4 * FIRST_STEPS {
                break;
            }
            let batch: Vec<&Change> = places.iter().map(|&place| all[place]).collect();
            for (&place, (effect, steps)) in
                places.iter().zip(self.each(&mut trials, store, &batch, self.steps_left / 4))
            {
                self.steps_left = self.steps_left.saturating_sub(steps);
                if !effect.is_cut_short || effect.emptied.len() >= effects[place].emptied.len() {
                    effects[place] = effect;
                }
            }
        }
        changes.iter().filter_map(|change| distinct.get_index_of(change)).map(|place| effects[place].clone()).collect()
    }

    /// Each effect with the steps that it took.
    fn each(&self, trials: &mut [Trial<'_>], store: &Store<'_>, changes: &[&Change], steps: u64) -> Vec<(Effect, u64)> {
        let count = trials.len();
        let share = |(first, trial): (usize, &mut Trial<'_>)| {
            let places = (first..changes.len()).step_by(count);
            places.map(|place| (place, self.one(trial, store, changes[place], steps))).collect::<Vec<_>>()
        };
        let mut all: Vec<_> = trials.par_iter_mut().enumerate().flat_map_iter(share).collect();
        all.sort_by_key(|entry| entry.0);
        all.into_iter().map(|entry| entry.1).collect()
    }

    fn one(&self, trial: &mut Trial<'_>, store: &Store<'_>, change: &Change, steps: u64) -> (Effect, u64) {
        if change.properties.is_empty() {
            let is_whole = trial.assume(&change.classes, steps);
            let effect = self.effect(trial.emptied(), trial.is_inconsistent(), is_whole);
            return (effect, if is_whole { trial.steps() } else { steps });
        }
        // Two properties as one change the rules themselves, so that takes a whole new saturation.
        let cost = self.background.saturation.steps + STEPS_PER_AXIOM * self.terminology.kinds.len() as u64;
        if cost > steps {
            return (Effect { is_cut_short: true, ..Effect::default() }, 0);
        }
        let saturation = self.saturate(store, change.axioms(), &[]);
        let mut emptied = classes(self.terminology);
        emptied.retain(|&class| saturation.is_unsatisfiable(Concept::name(class)));
        (self.effect(emptied, saturation.is_inconsistent(), saturation.is_whole), saturation.steps.max(cost))
    }

    fn effect(&self, mut emptied: Vec<NameId>, is_inconsistent: bool, is_whole: bool) -> Effect {
        emptied.retain(|&class| self.terminology.is_live_class(class) && !self.background.is_unsatisfiable(class));
        let makes_inconsistent = is_inconsistent && !self.background.is_inconsistent();
        Effect { emptied, makes_inconsistent, is_cut_short: !is_whole }
    }

    fn saturate(&self, store: &Store<'_>, mut axioms: Vec<Axiom<'e>>, expressions: &[Concept]) -> Saturation {
        axioms.extend(Axiom::all(self.terminology));
        let questions = Questions { classes: &classes(self.terminology), expressions, ..Questions::default() };
        Saturation::new(store, &axioms, questions, &())
    }
}

impl Change {
    pub fn axioms(&self) -> Vec<Axiom<'static>> {
        let classes =
            self.classes.iter().flat_map(|&[one, other]| [Axiom::Subclass(one, other), Axiom::Subclass(other, one)]);
        let properties = self
            .properties
            .iter()
            .flat_map(|&[one, other]| [Axiom::Subproperty(one, other), Axiom::Subproperty(other, one)]);
        classes.chain(properties).collect()
    }
}
