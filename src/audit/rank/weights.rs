//! What each signal is worth. The weights are log-odds, set by judgement and not fitted.

use super::{Likeness, Signal, Tally, is_firm};
use crate::lexicon::{Agreement, Strength, Variation};

/// The log-odds of a pair for which nothing speaks.
const PRIOR: f64 = -4.0;
/// Pairs of two imported classes score below this, and all others from it upwards.
const IMPORTED_CEILING: f64 = 0.01;

/// From 0 to 1.
pub(in crate::audit) fn score(signals: &[Signal<'_>]) -> f64 {
    let chance = chance(signals);
    if signals.iter().any(|signal| matches!(signal, Signal::BothImported)) {
        chance * 0.9 * IMPORTED_CEILING
    } else {
        IMPORTED_CEILING + chance * (1.0 - IMPORTED_CEILING)
    }
}

/// The score, whether or not the classes are imported.
pub(in crate::audit) fn chance(signals: &[Signal<'_>]) -> f64 {
    let any = |test: fn(&Signal<'_>) -> bool| signals.iter().any(test);
    let entries = signals
        .iter()
        .find_map(|signal| if let Signal::Unifiable { entries, .. } = signal { Some(*entries) } else { None });
    // That a difference recurs speaks against a pair only while nothing says that both sides of it mean the same.
    let vouched = any(|signal| match signal {
        Signal::Explains(_, others) => vouching(*others) > 2.0,
        Signal::ReplacedShare(_, agreement) => is_firm(agreement),
        _ => false,
    });
    let (mut of_logic, mut of_classes) = (0.0, 0.0);
    for signal in signals {
        let weight = weight(signal, entries.unwrap_or(1) as f64);
        let excused = vouched
            && matches!(signal, Signal::RecurringDifference(_) | Signal::Explains(..) | Signal::ReplacedSiblings(_));
        *(if signal.is_about_the_proof() { &mut of_logic } else { &mut of_classes }) +=
            if excused { weight.max(0.0) } else { weight };
    }
    // Two classes with one name deserve a look, however odd the substitution that makes them equal.
    if any(|signal| matches!(signal, Signal::Shared(agreement) if is_firm(agreement))) {
        of_logic = of_logic.max(0.0);
    }
    1.0 / (1.0 + (-(PRIOR + of_logic + of_classes)).exp())
}

fn likeness(likeness: Likeness) -> f64 {
    match likeness {
        Likeness::Respelled => 3.0,
        Likeness::Extended(share) => 0.6 + 3.5 * (f64::from(share) - 0.4),
        Likeness::Overlapping(share) => 1.5 * (f64::from(share) - 0.4),
    }
}

fn shared_text(agreement: &Agreement<'_>) -> f64 {
    let full = match agreement.strength {
        Strength::Labels => 6.0,
        Strength::LabelAndSynonym => 4.8,
        Strength::Synonyms => 3.6,
        Strength::Related => 1.4,
        Strength::Qualified => 2.0,
        Strength::Scoped => 0.0,
        Strength::Definition => 3.6,
        Strength::CrossReference => 1.2,
    };
    let form = match agreement.variation {
        _ if agreement.is_abbreviation() => 0.3,
        Variation::Spelling => 1.0,
        Variation::Wording => 0.8,
        Variation::Reversal => return if agreement.strength == Strength::Labels { -2.0 } else { 0.0 },
    };
    // A text that many classes share is a category or boilerplate.
    let rarity =
        f64::from(agreement.holders - 1).powf(if agreement.strength == Strength::Labels { -0.15 } else { -0.6 });
    full * form * rarity
}

/// Agreement among the other pairs of a group vouches for this one. A large group with none is a pattern.
fn vouching(others: Tally) -> f64 {
    let (pairs, agreeing) = (f64::from(others.pairs), f64::from(others.agreeing));
    let rate = agreeing / (pairs + 2.0);
    if rate < 0.04 { -0.25 * (1.0 + pairs).ln().min(4.0) } else { (12.0 * rate).min(1.3 * agreeing).min(4.0) }
}

/// What speaks for one entry is shared out among all, since each must be right.
fn weight(signal: &Signal<'_>, entries: f64) -> f64 {
    let shared_out = |weight: f64| if weight > 0.0 { weight / entries } else { weight };
    match *signal {
        Signal::Equivalent => 8.2,
        Signal::SameDescription { classes, parts } => {
            1.2 + 0.5 * f64::from(parts.clamp(1, 12)).ln() - 1.1 * f64::from(classes - 1).ln().min(2.5)
        }
        Signal::Unifiable { entries, slot, shared } => {
            let rarity = slot.map_or(0.0, |classes| 0.5 - 0.2 * f64::from(classes - 1).ln().min(5.0));
            0.6 + rarity + 0.4 * f64::from(shared.min(8) + 1).ln()
                - 1.2 * (entries - 1) as f64
                - if shared == 0 { 1.0 } else { 0.0 }
        }
        Signal::Primitive => -0.6,
        Signal::Shared(ref agreement) => shared_text(agreement),
        Signal::SimilarLabels(alike) => likeness(alike),
        Signal::Interchanged(classes) => 0.8 + 0.5 * f64::from(classes).ln().min(3.0),
        Signal::RefersTo(..) => -2.0,
        Signal::SameParent(_) => 0.5,
        Signal::NoCommonAncestor => -1.0,
        Signal::OnlyMentioned(_) => -3.0,
        Signal::ReplacedSiblings(_) => -0.5,
        Signal::ReplacedRepeatedly(..) => shared_out(0.7),
        Signal::Contrast => -4.0,
        Signal::RecurringDifference(others) => 0.5 * vouching(others).max(0.0) + 2.7 * vouching(others).min(0.0),
        Signal::Disjoint(..) => -3.0,
        Signal::Subclass(..) => -0.5,
        Signal::BothImported => 0.0,
        Signal::ReplacedShare(_, ref agreement) => shared_out(0.6 * shared_text(agreement)),
        Signal::ReplacedSimilar(_, Likeness::Extended(0.99..)) => shared_out(3.0),
        Signal::ReplacedSimilar(_, alike) => shared_out(0.4 * likeness(alike)),
        Signal::ReplacedContrast(_) => -2.0,
        Signal::ReplacedDisjoint(_) => -1.5,
        Signal::ReplacedAncestor { direct, .. } => {
            if direct {
                -0.1
            } else {
                -0.6
            }
        }
        Signal::ReplacedUndescribed(_) => shared_out(0.3),
        Signal::Explains(_, others) => shared_out(vouching(others)),
    }
}
