//! All that the pair tests and the ranking read, prepared once.

pub(super) mod checks;
pub(super) mod clues;
pub(super) mod entity;
pub(super) mod habits;
pub(super) mod identifiers;
pub(super) mod kin;
mod mappings;
pub(super) mod slots;
mod stated;
pub(super) mod variables;
mod vocabularies;

use self::checks::Facts;
use self::clues::Clues;
use self::entity::entries;
use self::habits::{Habits, Texts};
use self::identifiers::Identifiers;
use self::kin::Kin;
use self::slots::Slots;
use self::vocabularies::Vocabularies;
use crate::audit::settings::{Observer, Settings};
use crate::concept::{Caps, Concept, Map, NameId, Pair, Set, Store, TBox};
use crate::error::{Error, Result};
use crate::lexicon::{Lexicon, Neighbours, Usages};
use crate::reason::{Background, Basis, Forms};
use crate::terminology::{Origin, Terminology};

/// With at most this many forms, every pair is tested.
const SMALL: usize = 300;

pub(super) struct Context<'t> {
    pub terminology: &'t Terminology,
    pub background: Background,
    pub forms: Forms,
    pub lexicon: Lexicon,
    pub neighbours: Neighbours,
    pub usages: Usages,
    pub kin: Kin,
    pub identifiers: Identifiers<'t>,
    /// The pairs that share a text, but for spelling, word forms and word order.
    pub agreeing: Vec<Pair>,
    /// The pairs of which one has a mapping to the other, or a cross-reference that means one. Sorted.
    pub mapped: Vec<Pair>,
    pub habits: Habits,
    pub clues: Clues,
    /// See [`stated::groups`].
    stated: Vec<u32>,
    pub facts: Facts,
    pub slots: Slots,
    /// Whether the user designated the variables.
    pub designated: bool,
    /// Whether there are so few forms that every pair gets the thorough test.
    pub is_small: bool,
    pub constants: Set<NameId>,
    /// Per name, how often axioms mention it.
    pub uses: Vec<u32>,
    pub origins: Vec<Origin>,
    pub vocabularies: Vocabularies,
    /// The first class that each closed form defines.
    pub defined_by: Map<Concept, NameId>,
    pub caps: Caps,
}

impl<'t> Context<'t> {
    pub fn new(terminology: &'t Terminology, settings: &Settings, observer: &dyn Observer) -> Result<Self> {
        let resolved = settings.designation.resolve(terminology)?;
        let (caps, designated) = (Caps::default(), resolved.variables.is_some());
        // The logic has long steps for one thread only, and the work on words is placed where it fills them.
        let of_words = || {
            let origins = terminology.origins();
            let lexicon = Lexicon::new(terminology, &entries(terminology, &origins));
            (Usages::new(&lexicon, &caps), lexicon, origins)
        };
        let (background, (usages, lexicon, origins)) =
            rayon::join(|| Background::within(terminology, settings.effort, observer), of_words);
        observer.stage("definitions", None);
        let (forms, (neighbours, uses)) = rayon::join(
            || Forms::new(terminology, &background, resolved.variables.unwrap_or_default(), &caps),
            || (Neighbours::new(&lexicon, &caps), terminology.count_uses()),
        );
        Error::if_cancelled(observer.is_cancelled())?;
        observer.stage("candidates", None);
        let mut defined_by = Map::default();
        for (class, form) in forms.of.iter().filter(|form| form.1.basis == Basis::Definition) {
            defined_by.entry(form.closed).or_insert(class);
        }
        let is_small = forms.of.iter().nth(SMALL).is_none();
        let of_kin = || {
            let kin = Kin::new(terminology, &forms.unfolding.tbox.classes, &lexicon);
            let identifiers = Identifiers::new(terminology, &kin, &lexicon, &caps);
            (Facts::new(terminology, &identifiers), identifiers, kin)
        };
        let of_others =
            || (Slots::new(&forms, &caps), lexicon.agreeing_pairs(terminology, &caps), Vocabularies::new(terminology));
        let ((facts, identifiers, kin), (slots, agreeing, vocabularies)) = rayon::join(of_kin, of_others);
        let texts =
            Texts { terminology, lexicon: &lexicon, kin: &kin, identifiers: &identifiers, vocabularies: &vocabularies };
        let (habits, clues) = rayon::join(|| Habits::new(&texts, &agreeing), || Clues::new(terminology, &kin));
        let mapped = mappings::mapped(&identifiers.pointers, &kin, &lexicon, &vocabularies);
        Ok(Self {
            terminology,
            background,
            forms,
            lexicon,
            neighbours,
            usages,
            kin,
            agreeing,
            mapped,
            habits,
            clues,
            stated: stated::groups(terminology),
            facts,
            identifiers,
            slots,
            designated,
            is_small,
            constants: resolved.constants,
            uses,
            origins,
            vocabularies,
            defined_by,
            caps,
        })
    }

    pub fn store(&self) -> &Store<'static> {
        &self.forms.unfolding.store
    }

    pub fn tbox(&self) -> &TBox {
        &self.forms.unfolding.tbox
    }

    /// Whether axioms between names already say that the two are the same.
    pub fn told_equivalent(&self, one: NameId, other: NameId) -> bool {
        self.background.are_told_equivalent(one, other) || self.stated[one.index()] == self.stated[other.index()]
    }

    /// Unsatisfiable classes are all equivalent, so only one definition that two of them share is worth a finding.
    pub fn may_be_paired(&self, pair: Pair) -> bool {
        let is_empty = |class| self.background.is_unsatisfiable(class);
        (!is_empty(pair.0) && !is_empty(pair.1)) || self.forms.restatement(pair).is_some()
    }

    /// Of two names for one thing, whether the first is the one to give up: the user's own, that of the smaller
    /// vocabulary, the less used, the later.
    pub fn yields_to(&self, one: NameId, other: NameId) -> bool {
        let standing = |name: NameId| {
            let vocabulary = (self.vocabularies.size(name), self.vocabularies.number(name));
            (self.origins[name.index()] == Origin::Imported, vocabulary, self.uses[name.index()])
        };
        (standing(one), other) < (standing(other), one)
    }

    /// Whether the user's choice of variables and constants lets the name be replaced.
    pub fn may_replace(&self, name: NameId) -> bool {
        let is_variable = !self.designated || self.forms.unfolding.meanings.variables.contains(&name);
        is_variable && !self.constants.contains(&name)
    }

    /// Whether some reading of the class has the name in it, as written or unfolded.
    pub fn is_defined_through(&self, class: NameId, name: NameId) -> bool {
        let definitions = self.forms.of.get(class).iter().filter(|form| form.basis == Basis::Definition);
        let parts = self.store().subconcepts(definitions.flat_map(|form| [form.written, form.closed]));
        parts.contains(&Concept::name(name))
    }
}
