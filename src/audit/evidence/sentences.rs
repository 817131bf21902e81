//! Each reason as a sentence for a curator.

use super::signal::{About, Reason, Reasons, Signal};
use super::weights::FITTED;
use crate::audit::context::Context;
use crate::audit::context::habits::Nuance;
use crate::audit::outcome::finding::Check;
use crate::audit::pair::Entry;
use crate::concept::{NameId, Pair};
use crate::lexicon::{Usage, Variation};

/// A reason that is worth less, for or against, is not printed unless it is a warning or a shared text.
const LEAST_WORTH: f32 = 0.25;

/// The strongest reason for the pair comes first, and the strongest against it last.
///
/// `replaces` says whether the finding has the substitution that some reasons are about.
pub(in crate::audit) fn sentences(
    context: &Context<'_>,
    pair: Pair,
    reasons: &Reasons<'_>,
    replaces: bool,
) -> Vec<String> {
    use Signal::*;
    let fault = reasons.fault();
    let mut weighed: Vec<(f32, &Reason<'_>)> = reasons.0.iter().map(|one| (FITTED.part(fault, one), one)).collect();
    let is_equivalent = reasons.has(Equivalent);
    weighed.retain(|(worth, reason)| match (reason.signal, reason.about) {
        // The finding names the classes itself.
        (Breaks, _) => false,
        (ParentAndChild | Ancestor | Asserted | Specialises, _) => !is_equivalent,
        (ReplacedDisjoint | ReplacedAncestor, _) => replaces,
        (Disjoint | BothImported | AskedFor | LabelOfAnother, _) => true,
        (SameDescription | OneReplacement | SeveralReplacements | SameIdentifier, _) | (_, About::Shared(_)) => true,
        _ => worth.abs() >= LEAST_WORTH,
    });
    // A fact tells a curator more than a measure that is worth as much.
    let is_measure = |reason: &Reason<'_>| matches!(reason.about, About::Nothing) && reason.value != 0.0;
    let rank =
        |&(worth, reason): &(f32, &Reason<'_>)| if is_measure(reason) && worth > 0.0 { worth / 3.0 } else { worth };
    weighed.sort_by(|a, b| rank(b).total_cmp(&rank(a)));
    let writer = Writer { context, pair };
    weighed.iter().map(|&(worth, reason)| writer.sentence(reason, worth > 0.0)).collect()
}

pub(in crate::audit) fn sentences_of_entry(
    context: &Context<'_>,
    (name, value): &Entry,
    reasons: &Reasons<'_>,
) -> Vec<String> {
    sentences(context, Pair::new(*name, value.as_name().unwrap_or(*name)), reasons, false)
}

fn count(number: u32, one: &str, many: &str) -> String {
    format!("{number} {}", if number == 1 { one } else { many })
}

fn quoted(text: &str) -> String {
    let start = &text[..text.floor_char_boundary(80)];
    format!("\"{start}{}\"", if start.len() < text.len() { "…" } else { "" })
}

struct Writer<'w> {
    context: &'w Context<'w>,
    pair: Pair,
}

impl Writer<'_> {
    fn label(&self, name: NameId) -> String {
        quoted(self.context.terminology.label(name))
    }

    fn differing(&self) -> String {
        let (lexicon, Pair(one, other)) = (&self.context.lexicon, self.pair);
        let labels = [one, other].map(|name| self.context.terminology.label(name));
        let mut words = lexicon.differing_words(&lexicon.difference(one, other), labels);
        words.sort();
        let sides = words.iter().filter(|words| !words.is_empty()).map(|words| quoted(words));
        sides.collect::<Vec<_>>().join(" against ")
    }

    fn meets(&self, check: Check) -> bool {
        self.context.facts.checks(self.pair).contains(check)
    }

    /// What the reason names, in quotes.
    fn subjects(&self, about: About<'_>) -> [String; 2] {
        match about {
            About::Nothing | About::Usage(_) | About::Nuance(_) => Default::default(),
            About::Name(name) => [self.label(name), String::new()],
            About::Names(one, other) | About::Goals { first: Pair(one, other), .. } => {
                [self.label(one), self.label(other)]
            }
            About::Text(text) => [quoted(text), String::new()],
            About::Texts(texts) => texts.map(quoted),
            About::Shared(shared) => [quoted(shared.text), String::new()],
        }
    }

    #[rustfmt::skip]
    fn sentence(&self, reason: &Reason<'_>, is_for: bool) -> String {
        use Signal::*;
        let ([one, other], number) = (self.subjects(reason.about), reason.value as u32);
        let percent = format!("{:.0}%", (reason.value * 100.0).floor());
        let usage = if let About::Usage(usage) = reason.about { usage } else { Usage::default() };
        let variation = if let About::Shared(shared) = reason.about { shared.variation } else { Variation::Spelling };
        let but_for = |check| if self.meets(check) { "" } else { ", but for spelling, word forms or word order" };
        let others = || count(usage.pairs, "other pair", "other pairs");
        let agreeing = || format!("{} a name or text definition", count(usage.agreeing, "shares", "share"));
        let also = || if number > 2 { format!(" (as {})", count(number - 2, "other does", "others do")) } else { String::new() };
        let goals = if let About::Goals { count, .. } = reason.about { format!("{count} pairs of") } else { String::new() };
        let either = |yes: &'static str, no: &'static str| if is_for { yes } else { no };
        match reason.signal {
            Equivalent => "The ontology makes them equivalent, and no axiom between the two names says so".into(),
            CopiedDefinition => "Probably a copying error: the labels are in contrast, yet the text definition is the same".into(),
            CopiedSynonym | LoneSynonym => format!("Probably a copying error: the labels differ on purpose, by {}, yet both have the name {one}", self.differing()),
            SameLabel if self.meets(Check::SameLabel) => "They have the same label".into(),
            SameLabel => "The labels differ only in punctuation, spelling or number".into(),
            PluralOfKin => "One label is the plural of the other, as for a group and its typical member".into(),
            RewordedLabel => "The labels differ only in word order or word forms".into(),
            DerivedLabel => "The labels differ only in the ending of a word, which may change its meaning".into(),
            ReversedLabel if variation == Variation::Particle => "The labels differ by a particle, which looks deliberate".into(),
            ReversedLabel => "The labels have their words in each other's places, which looks deliberate".into(),
            SameTranslation => format!("Both have the label {one} in another language"),
            LabelIsSynonym => format!("{one} is the label of one and an exact synonym of the other{}", but_for(Check::LabelIsSynonym)),
            SharedSynonym => format!("They share the synonym {one}{}", but_for(Check::SharedSynonym)),
            LabelIsRelated => format!("The label of one is a related synonym of the other: {one}"),
            SharedRelated => format!("They share {one}, as a related synonym"),
            Qualified => "Their names differ only by a qualifier in brackets".into(),
            Scoped => format!("They share {one}, but as a broad or narrow synonym"),
            Abbreviation => format!("They share the abbreviation {one}"),
            CommonName => format!("{} that name too", count(number - 2, "other has", "others have")),
            SeveralNames => format!("They share {number} names"),
            SameDefinition if self.meets(Check::SameTextDefinition) => format!("They have the same text definition{}", also()),
            SameDefinition => format!("Their text definitions differ only in punctuation{}", also()),
            InheritedDefinition => "One repeats the text definition of the class above it, so it is that class or needs its own".into(),
            HabitualLabel => format!("This ontology {}, in {number} pairs", match reason.about {
                About::Nuance(Nuance::Case) => "tells terms apart by case",
                About::Nuance(Nuance::Punctuation) => "tells terms apart by punctuation",
                About::Nuance(Nuance::Number) => "tells terms apart by a plural or a spelling",
                _ => "gives one label to different terms",
            }),
            Homonyms => "They have other parents and unlike text definitions, so one name may be meant for two things".into(),
            LabelOfAnother => format!("The label does not fit the IRI of {one}, and may have been pasted"),
            CopiedLabel => "Probably a copying error: their IRIs are in contrast, yet the label is the same".into(),
            RetiredLabel => format!("One has the label of the retired term {one}, which the other replaces"),
            NeverDescribed => format!("{one} is used and never described, and its IRI is almost that of the other"),
            StereoChild => format!("{one} is the only child of {other}, and its label adds only a stereo prefix"),
            SimilarLabels => format!("The labels are {percent} alike, rare words counting more"),
            SimilarNames => format!("A synonym of one is {percent} like the label of the other"),
            SimilarDefinitions => format!("The text definitions are {}{percent} alike", either("", "only ")),
            StandsOut => either("Their names are more like each other than like others", "Other names are about as like them, as in a series").into(),
            DefinitionStandsOut => "Their text definitions are more like each other than like others".into(),
            Rival => "A third name is more like one of them".into(),
            Respelled => format!("The labels differ only in the spelling of a word: {}", self.differing()),
            AddedWords => format!("One label {} {}", either("only adds", "adds"), self.differing()),
            ExchangedWords => format!("The labels differ in {} words: {}", either("common", "telling"), self.differing()),
            ImpliedByRelatives => format!("The difference {} is {}implied by a parent or restriction", self.differing(), partly(reason)),
            ImpliedByTexts => format!("The difference {} is {}implied by a synonym or text definition", self.differing(), partly(reason)),
            Opposites | Series | Mark | Letter | Aspect => format!("The labels differ by {}, which looks deliberate", self.differing()),
            Interchanged | InterchangedAddition => format!("The difference {} stands between the label and an exact synonym of {}", self.differing(), count(usage.interchanged, "class", "classes")),
            RecurringDifference => format!("The difference {} recurs in {}", self.differing(), others()),
            VouchedDifference => format!("Of {} with the difference {}, {}", others(), self.differing(), agreeing()),
            SameIdentifier => format!("They have the same identifier, {one}"),
            DifferentIdentifiers => format!("They have different identifiers, {one} and {other}"),
            DifferentCodes => format!("Each has a code of its own, {one} and {other}"),
            Mapping => "One has a mapping or cross-reference to the other".into(),
            SharedCrossReference => format!("They share the cross-reference {one}{}", also()),
            ConflictingCrossReferences => format!("They point to different entries of one source, {one} and {other}"),
            NeighbouringNumbers => "Their ids are close together, so one author probably made both".into(),
            SameParent => format!("Both are directly under {one}"),
            ParentAndChild => format!("Warning: {one} is directly under {other}, so it would be merged with its own parent"),
            Ancestor => format!("Warning: {one} is a subclass of {other}, so it would be merged with its own ancestor"),
            RefersTo => format!("{one} is described in terms of {other}, so they are probably meant to differ"),
            Asserted => "Whoever linked the two knew both, and meant two things".into(),
            Specialises => "One is built on the other and named after it, which is usually by design".into(),
            OnlyChild => format!("{other} has no other child"),
            ReferToEachOther => "Each is described in terms of the other, so they are meant to differ".into(),
            DifferentScopes => "They have different domains or types, so the name may be meant for two things".into(),
            Apart => "They have no common ancestor".into(),
            Disjoint if matches!(reason.about, About::Names(a, b) if Pair::new(a, b) == self.pair) => "Warning: they are declared disjoint, so merging them would make both unsatisfiable".into(),
            Disjoint => format!("Warning: they lie under the disjoint classes {one} and {other}, so merging them would make both unsatisfiable"),
            Breaks => "Accepting it would break the ontology".into(),
            SimilarRelatives if reason.value == 0.0 => "They have no parent or filler in common".into(),
            SimilarDependants if reason.value == 0.0 => "Each has classes of its own under it or described by it".into(),
            SimilarRelatives => format!("{percent} of their parents and fillers are the same or have one name"),
            SimilarDependants => format!("{percent} of the classes under them or described by them are the same or have one name"),
            OnlyMentioned => format!("{one} belongs to another ontology"),
            BothImported => "Both are imported".into(),
            AskedFor => match reason.about {
                About::Goals { count: 2.., .. } => format!("The axioms of {goals} likely twins agree better if these are one, such as {one} / {other}"),
                _ => format!("The axioms of the likely twins {one} / {other} agree better if these are one"),
            },
            AskedByShare => format!("It has {}{percent} of the votes of the likely twins that use these names", either("", "only ")),
            Outbid => format!("As many likely twins or more ask for another replacement of {one}"),
            HasOtherTwin => format!("{one} has a likelier twin, {other}"),
            AskedWithin => "Both are in one vocabulary, whose authors probably meant two things".into(),
            DefinedAlike => format!("Their definitions are the same but for likely twins, such as {one} / {other}"),
            DescribedAlike => format!("Their axioms are the same but for likely twins, such as {one} / {other}, and no other class has them"),
            TwinsAround => format!("{}{percent} of the parents and fillers that have a twin have it above the other", either("", "Only ")),
            MarkOfOneTeam => format!("Only one of the two vocabularies writes {} here, and neither has another twin", self.differing()),
            WordsOfOneTeam => format!("The difference {} recurs in {}, and neither has another twin", self.differing(), others()),
            SpellsItsValue => format!("The words of {one} are {}{percent} those of its replacement", either("", "only ")),
            SameDescription if number <= 2 => "The descriptions are the same, and no other class has one like them; a primitive class may still mean something else".into(),
            SameDescription => format!("The descriptions are the same, as for {}; a primitive class may still mean something else", count(number - 2, "other class", "other classes")),
            OneReplacement if !one.is_empty() => format!("Their axioms differ in what one of them calls {one}"),
            OneReplacement if number == 2 => "They differ in one place, and no other class has their pattern".into(),
            OneReplacement => format!("They differ in one place, in a pattern that {number} classes have"),
            SeveralReplacements => format!("Their axioms differ in {number} names"),
            CommonParts => format!("Their axioms have {} in common", count(number, "name or restriction", "names and restrictions")),
            BothDefined => "Both are defined classes".into(),
            ReplacedShare => format!("{one} and {other} share a name or text definition"),
            ReplacedSimilar => format!("{one} and {other} are {percent} alike"),
            SpelledOut => format!("The words of {one} are {percent} those of its replacement"),
            ReplacedRepeatedly => format!("One value for {one} fits in {number} places at once"),
            ReplacedContrast => format!("{one} and {other} look like a deliberate contrast"),
            ReplacedSiblings => format!("{one} and {other} are siblings"),
            ReplacedAncestor => format!("Warning: one of {one} and {other} lies below the other, so the replacement would merge a name with its own ancestor"),
            ReplacedDisjoint => format!("Warning: {one} and {other} are disjoint, so the replacement would make them unsatisfiable"),
            RecurringReplacement => format!("That difference in their axioms recurs in {}", others()),
            VouchedReplacement => format!("Of {} with that difference in their axioms, {}", others(), agreeing()),
        }
    }
}

fn partly(reason: &Reason<'_>) -> &'static str {
    if reason.value < 0.999 { "partly " } else { "" }
}
