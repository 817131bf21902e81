//! The signals in the proof that two classes unify.

use smallvec::SmallVec;

use super::places::disjointness;
use super::signal::{About, Reasons, Signal};
use super::tallies::Tallies;
use super::wording::{agreeing_share, among_others};
use crate::audit::context::Context;
use crate::audit::outcome::finding::FindingKind;
use crate::audit::pair::{Entry, Proof, Value};
use crate::concept::{NameId, Pair, Store};
use crate::lexicon::{Contrast, Variation};
use crate::reason::Basis;

/// Stands for the number of classes with a pattern, where the two differ in more than one slot.
const USUAL_CROWD: u32 = 6;

pub(super) struct Logic<'l, 't> {
    pub context: &'t Context<'t>,
    pub tallies: &'l Tallies,
    pub pair: Pair,
    pub proof: &'l Proof,
}

impl<'t> Logic<'_, 't> {
    /// `store` lies over the context's, and takes the values of the substitution.
    pub fn collect(&self, store: &mut Store<'_>, reasons: &mut Reasons<'t>) {
        let (slots, proof) = (&self.context.slots, self.proof);
        match &proof.entries[..] {
            [] if proof.kind == FindingKind::Equivalent => return reasons.note(Signal::Equivalent, About::Nothing),
            [] => reasons.measure(Signal::SameDescription, slots.crowd(self.pair, true).unwrap_or(2) as f32),
            [entry] => {
                let crowd = slots.crowd(self.pair, false);
                let about = if crowd.is_some() { About::Nothing } else { About::Name(entry.0) };
                reasons.add(Signal::OneReplacement, crowd.unwrap_or(USUAL_CROWD) as f32, about);
                self.in_favour(store, entry, reasons);
            }
            entries => reasons.measure(Signal::SeveralReplacements, entries.len() as f32),
        }
        reasons.measure(Signal::CommonParts, proof.shared as f32);
        if proof.basis == Basis::Definition {
            reasons.note(Signal::BothDefined, About::Nothing);
        }
        for entry in &proof.entries {
            self.against(store, entry, reasons);
        }
    }

    /// What speaks for the only entry. Of several, each would have to be right.
    fn in_favour(&self, store: &mut Store<'_>, (name, value): &Entry, reasons: &mut Reasons<'t>) {
        let (context, lexicon, name) = (self.context, &self.context.lexicon, *name);
        let places = self.proof.written.map(|side| {
            let mut count = 0u32;
            store.for_each_name(side, &mut |own| count += u32::from(own == name));
            count
        });
        if places[0].abs_diff(places[1]) > 1 {
            reasons.add(Signal::ReplacedRepeatedly, places[0].abs_diff(places[1]) as f32, About::Name(name));
        }
        let Some(other) = value.as_name() else {
            if let Value::Class(detached) = value {
                let expression = store.attach(detached);
                reasons.add(Signal::SpelledOut, lexicon.spells_out(store, name, expression), About::Name(name));
            }
            return;
        };
        if self.is_contrast(name, other) {
            return;
        }
        let usage = self.tallies.of_renaming(context, Pair::new(name, other));
        if lexicon.agreements(context.terminology, name, other).are_firm() && !usage.is_deliberate() {
            reasons.note(Signal::ReplacedShare, About::Names(name, other));
        } else {
            reasons.add(Signal::ReplacedSimilar, lexicon.similarity(name, other), About::Names(name, other));
        }
        let others = among_others(context, self.pair, usage);
        if others.pairs > 0 {
            reasons.add(Signal::RecurringReplacement, others.pairs as f32, About::Usage(others));
        }
        if others.agreeing > 0 {
            reasons.add(Signal::VouchedReplacement, agreeing_share(others), About::Usage(others));
        }
    }

    fn is_contrast(&self, one: NameId, other: NameId) -> bool {
        let lexicon = &self.context.lexicon;
        let difference = lexicon.difference(one, other);
        let is_reversal = || {
            let best = lexicon.agreements(self.context.terminology, one, other).best_name;
            best.is_some_and(|best| best.variation >= Variation::Particle)
        };
        lexicon.contrast(&difference).is_some_and(|contrast| contrast != Contrast::Letter)
            || (difference.len() == 0 && is_reversal())
    }

    fn against(&self, store: &mut Store<'_>, (name, value): &Entry, reasons: &mut Reasons<'t>) {
        let (context, name) = (self.context, *name);
        let hierarchy = if matches!(value, Value::Class(_)) { &context.tbox().classes } else { &context.tbox().roles };
        let mut relatives: SmallVec<[NameId; 4]> = value.as_name().into_iter().collect();
        if let (Value::Class(detached), None) = (value, value.as_name()) {
            let expression = store.attach(detached);
            relatives.extend(store.atoms(&expression).iter().filter_map(|atom| atom.as_name()));
        }
        if let Some(other) = value.as_name().filter(|&other| self.is_contrast(name, other)) {
            reasons.note(Signal::ReplacedContrast, About::Names(name, other));
        }
        // An expression may well narrow the name's own superclass. It may not lie below the name.
        let is_kin = |&&other: &&NameId| {
            hierarchy.is_below(other, name) || (value.as_name().is_some() && hierarchy.is_below(name, other))
        };
        if let Some(&other) = relatives.iter().find(is_kin) {
            reasons.note(Signal::ReplacedAncestor, About::Names(name, other));
        } else if let Some(&other) = relatives.iter().find(|&&other| disjointness(context, name, other).is_some()) {
            reasons.note(Signal::ReplacedDisjoint, About::Names(name, other));
        } else if let Some(other) = value.as_name()
            && context.kin.common_parent(Pair::new(name, other)).is_some()
        {
            reasons.note(Signal::ReplacedSiblings, About::Names(name, other));
        }
    }
}
