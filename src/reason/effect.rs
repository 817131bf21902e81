//! What further equivalences would do to an ontology.

use std::sync::OnceLock;

use indexmap::IndexMap;
use rayon::prelude::*;

use super::axiom::Axiom;
use super::background::{Background, classes};
use super::coverage::{beyond_saturation, has_directions};
use super::effort::Logic;
use super::retest::Retests;
use super::saturation::{Camps, Questions, Saturation, Trial};
use super::settled::Settled;
use crate::concept::{Caps, Concept, Map, NameId, Numbered, Role, Store, sorted};
use crate::terminology::Terminology;

/// Every change gets this many steps at first, which is enough for nearly all.
const FIRST_STEPS: u64 = 4_000;
/// Those that need more share these, in their order. One of them may take a quarter.
const SHARED_STEPS: u64 = 24_000_000;
/// Making the rules takes about as long as this many steps for each name.
const STEPS_PER_NAME: u64 = 40;
/// How many of the costly changes are tried at once. It is fixed, so that no result depends on the threads.
const AT_ONCE: usize = 8;
/// Beyond the saturation, all changes share this part of the steps that the ontology itself may take.
const PARTS_OF_THE_BUDGET: u64 = 6;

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
    /// The same for the tableau alone, whose steps seldom reach beyond the first findings of a large ontology.
    pub is_cut_short_beyond_el: bool,
}

impl Effect {
    pub fn count_caps(effects: &[Self], caps: &Caps) {
        caps.add("consequences", effects.iter().filter(|effect| effect.is_cut_short).count());
        caps.add("consequences-beyond-el", effects.iter().filter(|effect| effect.is_cut_short_beyond_el).count());
    }

    pub fn breaks(&self) -> bool {
        self.makes_inconsistent || !self.emptied.is_empty()
    }
}

/// Tries changes within one allowance of steps.
pub(crate) struct Effects<'e> {
    terminology: &'e Terminology,
    background: &'e Background,
    camps: Option<Camps<'e>>,
    /// Made when the first change is tried, with these steps.
    retests: Option<Retests<'e>>,
    steps_to_retest: u64,
    has_directions: OnceLock<bool>,
    steps_left: u64,
}

impl<'e> Effects<'e> {
    /// With `unlimited`, every change is followed to its end.
    pub fn new(terminology: &'e Terminology, background: &'e Background, unlimited: bool) -> Self {
        let camps = if background.saturation.can_clash() { Camps::new(&background.saturation) } else { None };
        let steps_to_retest = background.effort.steps / if unlimited { 1 } else { PARTS_OF_THE_BUDGET };
        Self {
            terminology,
            background,
            camps,
            retests: None,
            has_directions: OnceLock::new(),
            steps_to_retest,
            steps_left: if unlimited { u64::MAX } else { SHARED_STEPS },
        }
    }

    /// Whether any change can make a class unsatisfiable.
    pub fn are_possible(&self) -> bool {
        self.background.saturation.can_clash() || self.background.settled.is_some()
    }

    /// The effect of each change on its own. The store starts with the terminology's expressions.
    pub fn of(&mut self, store: &Store<'_>, changes: &[Change]) -> Vec<Effect> {
        let mut effects = if self.background.saturation.can_clash() {
            self.by_saturation(store, changes)
        } else {
            vec![Effect::default(); changes.len()]
        };
        let (terminology, background) = (self.terminology, self.background);
        let is_open = |&(change, effect): &(&Change, &Effect)| {
            !effect.makes_inconsistent && (background.settled.is_some() || self.may_lead_beyond(store, change))
        };
        let open: Numbered<&Change> = changes.iter().zip(&effects).filter(is_open).map(|tried| tried.0).collect();
        if open.is_empty() || background.effort.logic == Logic::El || background.is_inconsistent() {
            return effects;
        }
        let settled =
            background.settled.as_ref().unwrap_or_else(|| background.blank.get_or_init(|| Settled::blank(terminology)));
        let retests =
            self.retests.get_or_insert_with(|| Retests::new(terminology, background, settled, self.steps_to_retest));
        let further = retests.of(store, &Vec::from_iter(open.iter().copied()));
        for (change, effect) in changes.iter().zip(&mut effects) {
            let Some(more) = open.get_index_of(&change).map(|place| &further[place]) else { continue };
            effect.emptied =
                sorted(more.emptied.iter().filter(|&&class| self.counts(class)).chain(&effect.emptied).copied());
            effect.makes_inconsistent |= more.makes_inconsistent;
            effect.is_cut_short_beyond_el = more.is_cut_short;
        }
        effects
    }

    /// Whether an ontology that the saturation settles alone may cease to be one. Merged classes cannot do that.
    fn may_lead_beyond(&self, store: &Store<'_>, change: &Change) -> bool {
        let has_expression = change.classes.as_flattened().iter().any(|side| side.is_complex());
        (has_expression || !change.properties.is_empty())
            && (*self.has_directions.get_or_init(|| has_directions(self.terminology))
                || change.properties.as_flattened().iter().any(|role| role.is_inverse())
                || !beyond_saturation(self.terminology, store, &change.axioms()).is_empty())
    }

    fn by_saturation(&mut self, store: &Store<'_>, changes: &[Change]) -> Vec<Effect> {
        let is_harmless = |change: &Change| {
            let agree =
                |camps: &Camps<'_>| change.classes.iter().all(|&[class, value]| camps.agree(store, class, value));
            self.camps.as_ref().is_some_and(agree)
        };
        let mut by_properties: IndexMap<&[[Role; 2]], Numbered<&Change>> =
            IndexMap::from([(&[][..], Numbered::default())]);
        for change in changes.iter().filter(|change| !is_harmless(change)) {
            by_properties.entry(&change.properties).or_default().insert(change);
        }
        let mut effects: Map<&Change, Effect> = Map::default();
        for (properties, alike) in by_properties.into_iter().filter(|group| !group.1.is_empty()) {
            let alike: Vec<&Change> = alike.into_iter().collect();
            effects.extend(alike.iter().copied().zip(self.under(store, properties, &alike)));
        }
        changes.iter().map(|change| effects.get(change).cloned().unwrap_or_default()).collect()
    }

    /// The effects of changes that all merge these properties.
    fn under(&mut self, store: &Store<'_>, properties: &[[Role; 2]], changes: &[&Change]) -> Vec<Effect> {
        let sides = changes.iter().flat_map(|change| change.classes.as_flattened());
        let expressions = sorted(sides.copied().filter(|side| side.is_complex()));
        if properties.is_empty() && expressions.is_empty() {
            return self.tried_on(&self.background.saturation, changes);
        }
        // Merged properties change the rules, and so does an expression that must be recognised.
        let cost = self.background.saturation.steps + STEPS_PER_NAME * self.terminology.kinds.len() as u64;
        if !properties.is_empty() && cost > self.steps_left {
            return vec![Effect { is_cut_short: true, ..Effect::default() }; changes.len()];
        }
        let merged = Change { classes: Vec::new(), properties: properties.to_vec() };
        let (axioms, classes) = ([merged.axioms(), Axiom::all(self.terminology)].concat(), classes(self.terminology));
        let questions = Questions { classes: &classes, expressions: &expressions, ..Questions::default() };
        let saturation = Saturation::new(store, &axioms, questions, &());
        if !properties.is_empty() {
            self.steps_left = self.steps_left.saturating_sub(cost.max(saturation.steps));
        }
        let is_emptied = |&class: &NameId| saturation.is_unsatisfiable(Concept::name(class)) && self.counts(class);
        let by_properties: Vec<NameId> = classes.iter().copied().filter(is_emptied).collect();
        let mut effects = self.tried_on(&saturation, changes);
        for effect in &mut effects {
            effect.emptied = sorted(effect.emptied.iter().chain(&by_properties).copied());
            effect.is_cut_short |= !saturation.is_whole;
        }
        effects
    }

    fn tried_on(&mut self, saturation: &Saturation, changes: &[&Change]) -> Vec<Effect> {
        let threads = rayon::current_num_threads().min(AT_ONCE).min(changes.len());
        let mut trials: Vec<Trial<'_>> = (0..threads).map(|_| Trial::new(saturation)).collect();
        let mut effects: Vec<Effect> =
            self.each(&mut trials, changes, FIRST_STEPS).into_iter().map(|tried| tried.0).collect();
        let costly: Vec<usize> = (0..changes.len()).filter(|&place| effects[place].is_cut_short).collect();
        for places in costly.chunks(AT_ONCE) {
            if self.steps_left < 4 * FIRST_STEPS {
                break;
            }
            let batch: Vec<&Change> = places.iter().map(|&place| changes[place]).collect();
            for (&place, (effect, steps)) in places.iter().zip(self.each(&mut trials, &batch, self.steps_left / 4)) {
                self.steps_left = self.steps_left.saturating_sub(steps);
                effects[place] = effect;
            }
        }
        effects
    }

    /// Each effect with the steps that it took.
    fn each(&self, trials: &mut [Trial<'_>], changes: &[&Change], steps: u64) -> Vec<(Effect, u64)> {
        let count = trials.len();
        let share = |(first, trial): (usize, &mut Trial<'_>)| {
            let places = (first..changes.len()).step_by(count);
            places.map(|place| (place, self.one(trial, changes[place], steps))).collect::<Vec<_>>()
        };
        let mut all: Vec<_> = trials.par_iter_mut().enumerate().flat_map_iter(share).collect();
        all.sort_by_key(|entry| entry.0);
        all.into_iter().map(|entry| entry.1).collect()
    }

    fn one(&self, trial: &mut Trial<'_>, change: &Change, steps: u64) -> (Effect, u64) {
        let is_whole = trial.assume(&change.classes, steps);
        let mut emptied = trial.emptied();
        emptied.retain(|&class| self.counts(class));
        let makes_inconsistent = trial.is_inconsistent() && !self.background.is_inconsistent();
        (
            Effect { emptied, makes_inconsistent, is_cut_short: !is_whole, ..Effect::default() },
            if is_whole { trial.steps() } else { steps },
        )
    }

    /// Whether it is news that the class is unsatisfiable.
    fn counts(&self, class: NameId) -> bool {
        self.terminology.is_live_class(class) && !self.background.is_empty(class)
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
