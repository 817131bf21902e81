//! The signals in the texts and identifiers of a pair.

use super::signal::{About, Reasons, Signal};
use crate::audit::context::Context;
use crate::audit::context::clues::Clue;
use crate::audit::context::identifiers::Identity;
use crate::concept::{NameId, Pair};
use crate::lexicon::{
    Agreement, Agreements, Contrast, Difference, Strength, Usage, Variation, are_opposites, is_accession, is_aspect_of,
    words_of_each_alone,
};
use crate::terminology::iri;

/// The usage of a difference without the pair at hand, and without agreements that look like slips.
pub(super) fn among_others(context: &Context<'_>, pair: Pair, usage: Usage) -> Usage {
    let own = u32::from(context.lexicon.share_a_rare_text(pair.0, pair.1));
    let agreeing = if usage.is_deliberate() && usage.agreeing <= 2 { 0 } else { usage.agreeing.saturating_sub(own) };
    Usage { pairs: usage.pairs.saturating_sub(1), agreeing, ..usage }
}

/// The share of the pairs that agree, marked down where those are few: one or two may be slips.
pub(super) fn agreeing_share(others: Usage) -> f32 {
    let agreeing = others.agreeing as f32;
    agreeing / (others.pairs + 3) as f32 * agreeing / (agreeing + 4.0)
}

pub(super) struct Wording<'w, 't> {
    pub context: &'t Context<'t>,
    pub pair: Pair,
    pub difference: &'w Difference,
    pub usage: Usage,
    /// Whether one of the two lies below the other.
    pub is_nested: bool,
}

impl<'t> Wording<'_, 't> {
    pub fn collect(&self, reasons: &mut Reasons<'t>) {
        let (lexicon, Pair(one, other)) = (&self.context.lexicon, self.pair);
        let agreements = lexicon.agreements(self.context.terminology, one, other);
        let contrast = lexicon.contrast(self.difference);
        self.identifiers(reasons);
        self.clue(reasons);
        let shares_nothing = agreements.best_name.is_none() && agreements.definition.is_none();
        if shares_nothing && matches!(contrast, Some(Contrast::Opposites | Contrast::Series)) {
            // However alike the rest of their texts is, that is what a contrast looks like.
            let signal = if contrast == Some(Contrast::Series) { Signal::Series } else { Signal::Opposites };
            return reasons.note(signal, About::Nothing);
        }
        self.shared_name(&agreements, contrast, reasons);
        match agreements.definition {
            Some(shared) => self.shared_definition(shared, contrast, reasons),
            None => self.similar_definitions(reasons),
        }
        if self.difference.len() > 0 {
            self.similar_names(&agreements, reasons);
            self.differing_words(&agreements, contrast, reasons);
        }
    }

    fn clue(&self, reasons: &mut Reasons<'t>) {
        match self.context.clues.of(self.pair) {
            Some(Clue::RetiredLabel(name)) => reasons.note(Signal::RetiredLabel, About::Name(name)),
            Some(Clue::NeverDescribed(name)) => reasons.note(Signal::NeverDescribed, About::Name(name)),
            Some(Clue::StereoChild(name)) => {
                reasons.note(Signal::StereoChild, About::Names(name, self.pair.other(name)))
            }
            None => {}
        }
    }

    fn shared_name(&self, agreements: &Agreements<'t>, contrast: Option<Contrast>, reasons: &mut Reasons<'t>) {
        let Some(shared) = agreements.best_name else { return };
        let is_lone = agreements.names == 1 && shared.is_firm();
        let signal = match (shared.strength, shared.variation) {
            (Strength::Labels, Variation::Spelling) if self.are_kin() && self.one_is_plural() => Signal::PluralOfKin,
            (Strength::Labels, Variation::Spelling) if self.iris_are_in_contrast() => Signal::CopiedLabel,
            (Strength::Labels, Variation::Spelling) => Signal::SameLabel,
            (Strength::Labels, Variation::Wording) => Signal::RewordedLabel,
            (Strength::Labels, Variation::Derivation) => Signal::DerivedLabel,
            (Strength::Labels, _) => Signal::ReversedLabel,
            _ if shared.is_abbreviation() => Signal::Abbreviation,
            _ if is_lone && contrast == Some(Contrast::Opposites) => Signal::CopiedSynonym,
            _ if is_lone && (contrast == Some(Contrast::Series) || self.usage.is_deliberate()) => Signal::LoneSynonym,
            (Strength::Translations, _) => Signal::SameTranslation,
            (Strength::LabelAndSynonym, _) => Signal::LabelIsSynonym,
            (Strength::Synonyms, _) => Signal::SharedSynonym,
            (Strength::LabelAndRelated, _) => Signal::LabelIsRelated,
            (Strength::Related, _) => Signal::SharedRelated,
            (Strength::Qualified, _) => Signal::Qualified,
            (Strength::Scoped | Strength::Definition, _) => Signal::Scoped,
        };
        reasons.note(signal, About::Shared(shared));
        if let Some(name) = (signal == Signal::SameLabel).then(|| self.wrongly_labelled()).flatten() {
            reasons.note(Signal::LabelOfAnother, About::Text(iri::local_name(self.context.terminology.iri(name))));
        }
        if let Some((nuance, pairs)) = self.context.habits.of(self.pair) {
            reasons.add(Signal::HabitualLabel, pairs as f32, About::Nuance(nuance));
        }
        if shared.holders > 2 {
            reasons.measure(Signal::CommonName, shared.holders as f32);
        }
        if agreements.names > 1 {
            reasons.measure(Signal::SeveralNames, agreements.names as f32);
        }
    }

    /// The one whose IRI has other words than the label, where the IRI of the other has just those.
    fn wrongly_labelled(&self) -> Option<NameId> {
        let (terminology, Pair(one, other)) = (self.context.terminology, self.pair);
        let spelled = |name: NameId| {
            let local = iri::local_name(terminology.iri(name));
            (!is_accession(local)).then(|| words_of_each_alone(local, terminology.label(name)))
        };
        match [spelled(one)?, spelled(other)?] {
            _ if !self.context.vocabularies.are_one(one, other) => None,
            [[0, 0], differing] if !differing.contains(&0) => Some(other),
            [differing, [0, 0]] if !differing.contains(&0) => Some(one),
            _ => None,
        }
    }

    fn iris_are_in_contrast(&self) -> bool {
        let [one, other] = [self.pair.0, self.pair.1].map(|name| iri::local_name(self.context.terminology.iri(name)));
        !is_accession(one) && are_opposites(one, other)
    }

    fn are_kin(&self) -> bool {
        self.is_nested
            || self.context.kin.refers(self.pair.0, self.pair.1)
            || self.context.kin.refers(self.pair.1, self.pair.0)
    }

    fn one_is_plural(&self) -> bool {
        let [one, other] = [self.pair.0, self.pair.1].map(|name| self.context.terminology.label(name).ends_with('s'));
        one != other
    }

    fn shared_definition(&self, shared: Agreement<'t>, contrast: Option<Contrast>, reasons: &mut Reasons<'t>) {
        let is_contrast = contrast == Some(Contrast::Opposites)
            || (contrast == Some(Contrast::Series) && shared.holders == 2)
            || reasons.has(Signal::ReversedLabel);
        let signal = if is_contrast && shared.holders <= 3 {
            Signal::CopiedDefinition
        } else if self.is_nested && self.difference.len() > 0 && shared.holders == 2 {
            Signal::InheritedDefinition
        } else {
            Signal::SameDefinition
        };
        reasons.add(signal, shared.holders as f32, About::Shared(shared));
    }

    fn similar_definitions(&self, reasons: &mut Reasons<'t>) {
        let (neighbours, Pair(one, other)) = (&self.context.neighbours, self.pair);
        let Some(similarity) = self.context.lexicon.definition_similarity(one, other) else { return };
        reasons.measure(Signal::SimilarDefinitions, similarity);
        let lead = similarity - (neighbours.definition_density(one) + neighbours.definition_density(other)) / 2.0;
        if lead > 0.0 {
            reasons.measure(Signal::DefinitionStandsOut, lead);
        }
    }

    fn similar_names(&self, agreements: &Agreements<'t>, reasons: &mut Reasons<'t>) {
        let (lexicon, neighbours, Pair(one, other)) = (&self.context.lexicon, &self.context.neighbours, self.pair);
        if lexicon.is_respelling(self.difference) {
            reasons.note(Signal::Respelled, About::Nothing);
        }
        let (labels, names) = (lexicon.label_similarity(one, other), lexicon.synonym_similarity(one, other));
        let names = names.max(labels);
        reasons.measure(Signal::SimilarLabels, labels);
        if agreements.best_name.is_none() && names > labels {
            reasons.measure(Signal::SimilarNames, names);
        }
        reasons.measure(Signal::StandsOut, names - (neighbours.density(one) + neighbours.density(other)) / 2.0);
        let rival = neighbours.rival(one, other).max(neighbours.rival(other, one));
        if rival > names {
            reasons.measure(Signal::Rival, rival - names);
        }
    }

    fn differing_words(&self, agreements: &Agreements<'t>, contrast: Option<Contrast>, reasons: &mut Reasons<'t>) {
        let (context, lexicon, names) = (self.context, &self.context.lexicon, [self.pair.0, self.pair.1]);
        let [lesser, greater] = lexicon.rarities(self.difference);
        if self.difference.is_addition() {
            reasons.measure(Signal::AddedWords, greater);
        } else {
            reasons.measure(Signal::ExchangedWords, lesser);
        }
        let labels = names.map(|name| context.terminology.label(name));
        let signal = match contrast {
            Some(Contrast::Opposites) => Some(Signal::Opposites),
            Some(Contrast::Series) => Some(Signal::Series),
            Some(Contrast::Mark) => Some(Signal::Mark),
            Some(Contrast::Letter) => Some(Signal::Letter),
            None => is_aspect_of(labels[0], labels[1]).then_some(Signal::Aspect),
        };
        if let Some(signal) = signal {
            reasons.note(signal, About::Nothing);
        }
        let implied = lexicon.implied(self.difference, names, names.map(|name| context.kin.relatives.get(name)));
        for (signal, share) in [Signal::ImpliedByRelatives, Signal::ImpliedByTexts].into_iter().zip(implied) {
            if share > 0.0 {
                reasons.measure(signal, share);
            }
        }
        let mut others = among_others(context, self.pair, self.usage);
        if agreements.best_name.is_some_and(|shared| shared.strength == Strength::LabelAndSynonym) {
            others.interchanged = others.interchanged.saturating_sub(1);
        }
        if others.interchanged > 0 {
            let share = others.interchanged as f32 / (others.interchanged + others.pairs + 2) as f32;
            let narrows = self.is_nested && self.difference.is_addition();
            let signal = if narrows { Signal::InterchangedAddition } else { Signal::Interchanged };
            reasons.add(signal, share, About::Usage(others));
        }
        if others.pairs > 0 {
            reasons.add(Signal::RecurringDifference, others.pairs as f32, About::Usage(others));
        }
        if others.agreeing > 0 && contrast != Some(Contrast::Opposites) {
            reasons.add(Signal::VouchedDifference, agreeing_share(others), About::Usage(others));
        }
    }

    fn identifiers(&self, reasons: &mut Reasons<'t>) {
        let identifiers = &self.context.identifiers;
        let comparison = identifiers.compare(self.pair);
        let coverage = comparison.coverage;
        match comparison.identity {
            Some(Identity::Same(value)) => reasons.add(Signal::SameIdentifier, coverage, About::Text(value)),
            Some(Identity::Different(values)) => {
                reasons.add(Signal::DifferentIdentifiers, coverage, About::Texts(values));
            }
            None => {}
        }
        if let Some((value, holders)) = comparison.shared {
            reasons.add(Signal::SharedCrossReference, holders as f32, About::Text(value));
        }
        if let Some(values) = comparison.conflicting {
            reasons.note(Signal::ConflictingCrossReferences, About::Texts(values));
        }
        if let Some(values) = comparison.codes {
            reasons.note(Signal::DifferentCodes, About::Texts(values));
        }
        if self.context.mapped.binary_search(&self.pair).is_ok() {
            reasons.note(Signal::Mapping, About::Nothing);
        }
    }
}
