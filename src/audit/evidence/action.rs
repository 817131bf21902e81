//! What a curator would do about a pair.

use super::signal::{Reasons, Signal};
use crate::audit::context::Context;
use crate::audit::outcome::finding::Action;
use crate::concept::Pair;
use crate::terminology::Origin;

/// Labels that are less alike than this are no members of one series.
const SERIES: f32 = 0.3;

impl Reasons<'_> {
    fn have_any(&self, signals: &[Signal]) -> bool {
        self.0.iter().any(|reason| signals.contains(&reason.signal))
    }

    /// Whether what they speak for is that the two mean the same, and not that a text or an axiom of one is wrong.
    pub fn say_same(&self) -> bool {
        use Signal::*;
        let is_slip = self.have_any(&[
            CopiedDefinition,
            CopiedSynonym,
            CopiedLabel,
            LoneSynonym,
            InheritedDefinition,
            NeverDescribed,
        ]);
        let is_kept_apart = self.have_any(&[
            Disjoint,
            DifferentIdentifiers,
            DifferentCodes,
            DifferentScopes,
            HabitualLabel,
            Specialises,
        ]) || self.have_any(&[Opposites, Series, ReversedLabel, ReferToEachOther, PluralOfKin]);
        let is_related =
            self.have_any(&[ParentAndChild, Ancestor, RefersTo]) && !self.have_any(&[SameLabel, StereoChild]);
        !is_slip && !is_kept_apart && !is_related && !self.show_a_pasted_definition()
    }

    /// One text definition under two labels of one series, of which nothing says that they mean the same.
    fn show_a_pasted_definition(&self) -> bool {
        use Signal::*;
        let are_of_a_series = self.0.iter().any(|reason| reason.signal == SimilarLabels && reason.value >= SERIES);
        let is_implied = self
            .0
            .iter()
            .any(|reason| matches!(reason.signal, ImpliedByRelatives | ImpliedByTexts) && reason.value > 0.99);
        let share_a_name = self.have_any(&[LabelIsSynonym, SharedSynonym, LabelIsRelated, SameTranslation]);
        let is_crowded = self.0.iter().any(|reason| reason.signal == SameDefinition && reason.value > 2.0);
        self.has(SameDefinition)
            && are_of_a_series
            && (is_crowded || !is_implied)
            && !share_a_name
            && !self.have_any(&[Interchanged, Respelled])
    }
}

pub(in crate::audit) fn action(context: &Context<'_>, pair: Pair, reasons: &Reasons<'_>) -> Action {
    let are_same = if reasons.has(Signal::Equivalent) {
        are_meant_to_be_equivalent(context, pair, reasons)
    } else {
        reasons.say_same()
    };
    match [pair.0, pair.1].map(|name| context.origins[name.index()] == Origin::Own) {
        _ if !are_same => Action::Mend,
        _ if reasons.has(Signal::LabelOfAnother) => Action::Mend,
        [true, true] if reasons.has(Signal::Homonyms) && context.vocabularies.are_one(pair.0, pair.1) => Action::Mend,
        [one, other] if one != other => Action::Reuse,
        _ => Action::Merge,
    }
}

/// Otherwise a definition is too weak: one is asserted below the other, their labels are in contrast, or it fits many.
fn are_meant_to_be_equivalent(context: &Context<'_>, pair: Pair, reasons: &Reasons<'_>) -> bool {
    let (background, Pair(one, other)) = (&context.background, pair);
    reasons.have_a_shared_text()
        || !(background.is_told_below(one, other)
            || background.is_told_below(other, one)
            || reasons.have_any(&[Signal::Opposites, Signal::Series])
            || context.slots.crowd(pair, true).is_some_and(|crowd| crowd > 2))
}
