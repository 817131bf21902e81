//! Every signal that a score is made of, with what is assumed of it before any fitting.

use smallvec::SmallVec;

use crate::audit::context::habits::Nuance;
use crate::concept::{NameId, Pair};
use crate::lexicon::{Agreement, Usage};

/// What the fit may do with a signal's curve.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(not(feature = "fit"), allow(dead_code))]
pub(in crate::audit) enum Trend {
    /// It is never negative, and never falls.
    For,
    /// It is never positive, and never rises.
    Against,
    Rising,
    Falling,
    /// Curators' merges do not show what it is worth, so it stays as assumed.
    Set,
}

/// A signal is worth log-odds that depend on its value, along straight lines between some points.
pub(in crate::audit) struct Shape {
    pub name: &'static str,
    #[cfg_attr(not(feature = "fit"), allow(dead_code))]
    pub trend: Trend,
    /// Each a value with its assumed worth. A signal without a value has one point.
    pub points: &'static [(f32, f32)],
}

macro_rules! signals {
    ($($(#[$doc:meta])* $name:ident: $trend:ident $points:expr,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(in crate::audit) enum Signal {
            $($(#[$doc])* $name,)*
        }

        /// In the order of [`Signal`].
        pub(in crate::audit) const SHAPES: &[Shape] =
            &[$(Shape { name: stringify!($name), trend: Trend::$trend, points: &$points },)*];
    };
}

signals! {
    // What is wrong. Each of these stands alone.
    Equivalent: Set [(0.0, 11.0)],
    CopiedDefinition: Set [(0.0, 5.3)],
    CopiedSynonym: Set [(0.0, 4.4)],
    /// One label on two names whose IRIs are in contrast.
    CopiedLabel: Set [(0.0, 5.3)],

    // Shared texts.
    SameLabel: For [(0.0, 7.0)],
    /// A class and its child, one named in the plural: a convention for a group and its typical member.
    PluralOfKin: Set [(0.0, 2.5)],
    RewordedLabel: For [(0.0, 6.0)],
    DerivedLabel: Rising [(0.0, 2.0)],
    ReversedLabel: Set [(0.0, -1.0)],
    SameTranslation: Set [(0.0, 4.8)],
    LabelIsSynonym: For [(0.0, 3.5)],
    SharedSynonym: For [(0.0, 2.5)],
    /// The one synonym that the members of a systematic series share.
    LoneSynonym: For [(0.0, 2.0)],
    LabelIsRelated: For [(0.0, 2.0)],
    SharedRelated: For [(0.0, 1.0)],
    Qualified: For [(0.0, 1.5)],
    Scoped: Rising [(0.0, 0.5)],
    Abbreviation: For [(0.0, 0.7)],
    /// The value is how many names have the shared one.
    CommonName: Against [(3.0, -0.5), (5.0, -1.2), (12.0, -2.5)],
    SeveralNames: For [(2.0, 0.5), (5.0, 1.0)],
    /// The value is how many names have it.
    SameDefinition: Falling [(2.0, 4.0), (3.0, 2.0), (8.0, 0.0)],
    InheritedDefinition: For [(0.0, 2.0)],

    /// The ontology often gives two things such labels. The value is how often.
    HabitualLabel: Set [(0.0, -5.0)],
    /// One name in two branches, under text definitions that have next to nothing in common.
    Homonyms: Set [(0.0, -1.6)],

    /// The label that they share spells the IRI of one, and not that of the other. It tells only what to do.
    LabelOfAnother: Set [(0.0, 0.0)],

    // Clues.
    RetiredLabel: Set [(0.0, 5.5)],
    NeverDescribed: Set [(0.0, 5.0)],
    StereoChild: Set [(0.0, 4.0)],

    // Similar texts.
    SimilarLabels: For [(0.3, 0.0), (0.6, 0.3), (0.8, 0.6), (0.95, 1.0)],
    SimilarNames: For [(0.5, 0.0), (0.8, 0.3), (1.0, 0.8)],
    SimilarDefinitions: Rising [(0.1, -0.3), (0.4, 0.0), (0.7, 0.3), (0.9, 0.6), (1.0, 1.0)],
    StandsOut: Rising [(-0.2, -0.5), (0.0, 0.0), (0.15, 0.4), (0.4, 1.0)],
    DefinitionStandsOut: For [(0.0, 0.0), (0.2, 0.3), (0.5, 0.6)],
    /// The value is by how much a third name is nearer to one of the two.
    Rival: Against [(0.0, 0.0), (0.1, -0.3), (0.4, -0.8)],
    Respelled: For [(0.0, 3.5)],
    /// The value is the rarity of the added words.
    AddedWords: Falling [(0.2, 0.5), (0.5, 0.0), (1.0, -0.3), (2.0, -0.6)],
    /// The value is the rarity of the words on the side where that is less.
    ExchangedWords: Falling [(0.2, 0.0), (0.5, -0.3), (1.0, -0.6), (2.0, -0.6)],
    ImpliedByRelatives: For [(0.0, 0.0), (0.6, 0.3), (1.0, 1.2)],
    ImpliedByTexts: For [(0.0, 0.0), (0.6, 0.3), (1.0, 0.8)],

    // How the differing words are used.
    Opposites: Set [(0.0, -3.5)],
    Series: Against [(0.0, -3.0)],
    Mark: Against [(0.0, -2.0)],
    Letter: Against [(0.0, -0.5)],
    Aspect: Against [(0.0, -2.0)],
    /// The value is the share of the difference's uses that lie within one class.
    Interchanged: For [(0.0, 0.0), (0.2, 0.7), (0.5, 1.5), (0.9, 2.5)],
    /// The same where one only adds words and lies below the other: a word that may be dropped can still narrow.
    InterchangedAddition: For [(0.0, 0.0), (0.2, 0.3), (0.5, 0.6), (0.9, 1.0)],
    /// The value is the number of other pairs.
    RecurringDifference: Against [(1.0, -0.2), (4.0, -0.6), (16.0, -1.0), (100.0, -1.5)],
    /// The value is the share of the other pairs that agree.
    VouchedDifference: For [(0.0, 0.0), (0.15, 1.0), (0.35, 2.5)],

    // Identifiers.
    /// The value of this and the next is the share of all names that have the identifier.
    SameIdentifier: Set [(0.1, 3.0), (0.5, 5.5)],
    DifferentIdentifiers: Set [(0.1, -1.5), (0.5, -4.5)],
    DifferentCodes: Set [(0.0, -2.0)],
    Mapping: Set [(0.0, 5.5)],
    SharedCrossReference: Falling [(2.0, 1.2), (4.0, 0.3), (10.0, 0.0)],
    ConflictingCrossReferences: Against [(0.0, -0.8)],
    /// The value is the gap between the two numbers.
    NeighbouringNumbers: Rising [(1.0, -0.7), (4.0, -0.4), (30.0, 0.0)],

    // The places of the two.
    SameParent: Rising [(0.0, 0.2)],
    ParentAndChild: Rising [(0.0, -0.3)],
    OnlyChild: For [(0.0, 0.5)],
    Ancestor: Against [(0.0, -0.5)],
    /// Someone has set one below the other or described it by the other, and nothing says that they are one all the same.
    Asserted: Set [(0.0, -1.2)],
    /// The same for two with like names, of which one is a property or is another ontology's.
    Specialises: Set [(0.0, -3.0)],
    RefersTo: Against [(0.0, -1.5)],
    ReferToEachOther: Set [(0.0, -6.0)],
    /// Two properties have different domains, or two individuals different types.
    DifferentScopes: Set [(0.0, -6.0)],
    Apart: Against [(0.0, -1.0)],
    Disjoint: Set [(0.0, -2.5)],
    /// Accepting it would make some class unsatisfiable, though the two are not known to be disjoint.
    Breaks: Set [(0.0, -1.0)],
    SimilarRelatives: Rising [(0.0, -0.2), (0.4, 0.0), (1.0, 0.3)],
    SimilarDependants: Rising [(0.0, -0.3), (0.2, 0.3), (0.7, 0.8)],
    OnlyMentioned: Set [(0.0, -3.5)],
    BothImported: Set [(0.0, 0.0)],

    // What the axioms of likely twins ask for.
    /// The value is the votes.
    AskedFor: Set [(0.15, 0.0), (0.9, 1.5), (2.0, 2.8), (3.5, 4.0), (8.0, 5.2)],
    /// The value is the share of the votes that it could have had.
    AskedByShare: Set [(0.1, -0.8), (0.5, 0.0), (1.0, 0.8)],
    /// The value is the rival's votes over its own.
    Outbid: Set [(1.0, -0.5), (2.0, -1.5)],
    /// The value is the chance of the other twin.
    HasOtherTwin: Set [(0.25, -1.5), (0.9, -4.0)],
    /// One author made both names, and so probably meant two things. The value is the votes.
    AskedWithin: Set [(0.15, 0.0), (0.9, -1.0), (2.0, -1.5), (3.5, -0.5)],
    /// The value of this and the next is the chance that all the twins in which they differ are twins.
    DefinedAlike: Set [(0.05, 1.0), (0.3, 3.5), (0.8, 5.5)],
    DescribedAlike: Set [(0.05, 0.3), (0.8, 1.2)],
    /// The value is the share of their neighbours' twins that lie above the other.
    TwinsAround: Set [(0.0, -1.0), (1.0, 0.9)],
    MarkOfOneTeam: Set [(0.0, 2.0)],
    /// The value is the number of other pairs with the difference.
    WordsOfOneTeam: Set [(1.0, 0.3), (7.0, 0.9)],
    /// For a replacement by an expression: how far the words of the name are those of the expression.
    SpellsItsValue: Set [(0.0, -1.5), (0.6, 0.0), (0.8, 3.0), (1.0, 4.6)],

    // The pair test.
    /// The value is how many classes have the description.
    SameDescription: Falling [(2.0, 1.0), (4.0, 0.0), (12.0, -0.7)],
    /// The value is how many classes have the pattern.
    OneReplacement: Falling [(2.0, 0.7), (6.0, 0.2), (50.0, 0.0)],
    SeveralReplacements: Rising [(0.0, -0.3)],
    /// The value is how many names and restrictions the two have in common.
    CommonParts: Rising [(0.0, -0.5), (2.0, 0.0), (8.0, 0.5)],
    BothDefined: For [(0.0, 0.4)],
    ReplacedShare: For [(0.0, 2.5)],
    ReplacedSimilar: For [(0.5, 0.0), (0.9, 0.7)],
    SpelledOut: Set [(0.6, 0.0), (0.8, 2.5), (1.0, 3.5)],
    ReplacedRepeatedly: Set [(0.0, 0.7)],
    ReplacedContrast: Against [(0.0, -1.5)],
    ReplacedSiblings: Against [(0.0, -0.4)],
    ReplacedAncestor: Against [(0.0, -0.3)],
    ReplacedDisjoint: Against [(0.0, -1.5)],
    /// The value is the number of other pairs.
    RecurringReplacement: Against [(1.0, -0.1), (8.0, -0.4), (64.0, -0.8)],
    /// The value is the share of the other pairs that agree.
    VouchedReplacement: For [(0.0, 0.0), (0.15, 1.5), (0.35, 4.0)],
}

/// What the sentence for a signal names.
#[derive(Clone, Copy, Debug)]
pub(in crate::audit) enum About<'t> {
    Nothing,
    Name(NameId),
    Names(NameId, NameId),
    Text(&'t str),
    Texts([&'t str; 2]),
    Shared(Agreement<'t>),
    /// Without the pair at hand.
    Usage(Usage),
    Nuance(Nuance),
    /// The likely twins that ask for a replacement.
    Goals {
        first: Pair,
        count: u32,
    },
}

/// One signal of one pair.
#[derive(Clone, Copy, Debug)]
pub(in crate::audit) struct Reason<'t> {
    pub signal: Signal,
    pub value: f32,
    pub about: About<'t>,
}

#[derive(Debug, Default)]
pub(in crate::audit) struct Reasons<'t>(pub SmallVec<[Reason<'t>; 24]>);

impl<'t> Reasons<'t> {
    pub fn add(&mut self, signal: Signal, value: f32, about: About<'t>) {
        self.0.push(Reason { signal, value, about });
    }

    pub fn note(&mut self, signal: Signal, about: About<'t>) {
        self.add(signal, 0.0, about);
    }

    pub fn measure(&mut self, signal: Signal, value: f32) {
        self.add(signal, value, About::Nothing);
    }

    pub fn has(&self, signal: Signal) -> bool {
        self.0.iter().any(|reason| reason.signal == signal)
    }

    /// Whether a name or text definition that both have says that they are the same.
    pub fn have_a_shared_text(&self) -> bool {
        self.0.iter().any(|reason| matches!(reason.about, About::Shared(shared) if shared.is_firm()))
    }

    /// The signal that says what is wrong, and so decides the score alone.
    pub fn fault(&self) -> Option<&Reason<'t>> {
        let is_fault = |reason: &&Reason<'_>| {
            matches!(
                reason.signal,
                Signal::Equivalent | Signal::CopiedDefinition | Signal::CopiedSynonym | Signal::CopiedLabel
            )
        };
        self.0.iter().filter(is_fault).min_by_key(|reason| reason.signal as u8)
    }
}
