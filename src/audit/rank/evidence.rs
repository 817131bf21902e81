//! Each signal as a sentence for a curator.

use super::{Likeness, Signal, Tally};
use crate::audit::context::Context;
use crate::audit::finding::Replacement;
use crate::concept::{NameId, Pair};
use crate::lexicon::{Agreement, Strength, Variation};

fn count(number: u32, one: &str, many: &str) -> String {
    format!("{number} {}", if number == 1 { one } else { many })
}

fn shortened(text: &str) -> String {
    let start = &text[..text.floor_char_boundary(80)];
    format!("\"{start}{}\"", if start.len() < text.len() { "…" } else { "" })
}

/// Finishes a sentence whose subject is two names.
fn sharing(agreement: &Agreement<'_>) -> String {
    let text = shortened(agreement.text);
    let what = match (agreement.strength, agreement.variation) {
        (_, Variation::Reversal) => {
            return format!("use the words of {text} in each other's places, which suggests a deliberate contrast");
        }
        (Strength::Labels, Variation::Spelling) => "have the same label".into(),
        (Strength::Labels, Variation::Wording) => "have the same label but for word order or word forms".into(),
        (Strength::LabelAndSynonym, _) => {
            format!("share the name {text}, as the label of one and a synonym of the other")
        }
        (Strength::Synonyms, _) => format!("share the synonym {text}"),
        (Strength::Related, _) => format!("share {text}, as a related synonym"),
        (Strength::Qualified, _) => "have the same name but for a qualifier in brackets".into(),
        (Strength::Scoped, _) => format!("share {text}, but as a broad or narrow synonym"),
        (Strength::Definition, _) => "have the same text definition".into(),
        (Strength::CrossReference, _) => format!("share the cross-reference {text}"),
    };
    if agreement.holders > 2 {
        format!("{what} (as {})", count(agreement.holders - 2, "other does", "others do"))
    } else {
        what
    }
}

fn alike(likeness: Likeness) -> String {
    match likeness {
        Likeness::Respelled => "differ only in the spelling or form of one word".into(),
        Likeness::Extended(share) | Likeness::Overlapping(share) => {
            format!("have {:.0}% of their words in common, rare words counting more", share * 100.0)
        }
    }
}

fn agreeing(others: Tally) -> String {
    match (others.agreeing, others.pairs) {
        (0, 1) => "which shares no name".into(),
        (0, _) => "of which none shares a name".into(),
        (1, 1) => "which shares a name or text definition".into(),
        (agreeing, _) => format!("of which {} a name or text definition", count(agreeing, "shares", "share")),
    }
}

pub(in crate::audit) fn sentence(
    context: &Context<'_>,
    pair: Pair,
    entries: &[Replacement],
    signal: &Signal<'_>,
) -> String {
    let label = |name: NameId| context.terminology.label(name);
    let both = |entry: usize| format!("{} and {}", entries[entry].written, bracketed(&entries[entry]));
    let differing = || {
        let words = context
            .lexicon
            .differing_words(&context.lexicon.difference(pair.0, pair.1), [label(pair.0), label(pair.1)]);
        words
            .iter()
            .filter(|words| !words.is_empty())
            .map(|words| shortened(words))
            .collect::<Vec<_>>()
            .join(" against ")
    };
    match *signal {
        Signal::Equivalent => "The definitions are equivalent, and no axiom between the two names says so".into(),
        Signal::SameDescription { classes: ..=2, .. } => {
            "The descriptions are the same, and no other class has one like them; a primitive class may still mean something else"
                .into()
        }
        Signal::SameDescription { classes, .. } => format!(
            "The descriptions are the same, as for {}; a primitive class may still mean something else",
            count(classes - 2, "other class", "other classes")
        ),
        Signal::Unifiable { entries: 1, slot: Some(2), .. } => {
            "They differ in one place, and no other class has their pattern".into()
        }
        Signal::Unifiable { entries: 1, slot: Some(classes), .. } => {
            format!("They differ in one place, in a pattern that {classes} classes have")
        }
        Signal::Unifiable { shared: 0, .. } => "They have nothing in common but what is replaced".into(),
        Signal::Unifiable { entries: 1, .. } => "One replacement makes them equivalent".into(),
        Signal::Unifiable { entries, .. } => {
            format!("{entries} replacements make them equivalent")
        }
        Signal::Primitive => {
            "A primitive class is compared by its description, which may leave out what sets it apart".into()
        }
        Signal::Shared(ref agreement) => format!("The classes {}", sharing(agreement)),
        Signal::SimilarLabels(likeness) => format!("Their names {}", alike(likeness)),
        Signal::Interchanged(classes) => format!("The difference {} stands between the label and an exact synonym of {}", differing(), count(classes, "class", "classes")),
        Signal::RefersTo(class, filler) => format!("{} is described in terms of {}, so they are probably meant to differ", shortened(label(class)), shortened(label(filler))),
        Signal::OnlyMentioned(class) => format!("{} belongs to another ontology", context.terminology.short_name(context.terminology.iri(class))),
        Signal::ReplacedRepeatedly(entry, places) => format!("One value for {} fits in {places} places at once", entries[entry].written),
        Signal::ReplacedSiblings(entry) => format!("{} are siblings", both(entry)),
        Signal::SameParent(parent) => format!("Both are directly under {}", shortened(label(parent))),
        Signal::NoCommonAncestor => "They have no common ancestor, so the name may have two meanings".into(),
        Signal::Contrast => format!("The labels differ by {}, which looks deliberate", differing()),
        Signal::RecurringDifference(others) => format!(
            "The difference {} recurs in {}, {}",
            differing(),
            count(others.pairs, "other pair", "other pairs"),
            agreeing(others)
        ),
        Signal::Disjoint(one, other) if Pair::new(one, other) == pair => {
            "Warning: they are declared disjoint, so merging them would make both unsatisfiable".into()
        }
        Signal::Disjoint(one, other) => format!(
            "Warning: they lie under the disjoint classes {} and {}, so merging them would make both unsatisfiable",
            shortened(label(one)),
            shortened(label(other))
        ),
        Signal::Subclass(lower, upper) => format!(
            "Warning: {} is a subclass of {}, so a class would be merged with its own ancestor",
            shortened(label(lower)),
            shortened(label(upper))
        ),
        Signal::BothImported => "Both classes are imported".into(),
        Signal::ReplacedShare(entry, ref agreement) => format!("{} {}", both(entry), sharing(agreement)),
        Signal::ReplacedSimilar(entry, likeness) => format!("{} {}", both(entry), alike(likeness)),
        Signal::ReplacedContrast(entry) => format!("{} look like a deliberate contrast", both(entry)),
        Signal::ReplacedDisjoint(entry) => {
            format!("Warning: {} are disjoint, so the replacement would make them unsatisfiable", both(entry))
        }
        Signal::ReplacedAncestor { entry, direct } => {
            format!(
                "Warning: {} are {}, so the replacement would merge a name with its own ancestor",
                both(entry),
                if direct { "parent and child" } else { "ancestor and descendant" }
            )
        }
        Signal::ReplacedUndescribed(entry) => format!("{} has no axioms of its own", entries[entry].written),
        Signal::Explains(entry, others) => format!(
            "Replacing {} also explains {}, {}",
            entries[entry].written,
            count(others.pairs, "other pair", "other pairs"),
            agreeing(others)
        ),
    }
}

fn bracketed(entry: &Replacement) -> String {
    if entry.value.starts_with('<') { entry.text.clone() } else { format!("({})", entry.text) }
}
