//! The order of the report. Unifiability alone is no evidence, so each pair is scored by what else speaks for it.

mod evidence;
mod signals;
mod weights;

pub(super) use self::evidence::sentence;
pub(super) use self::signals::Judge;
pub(super) use self::weights::{chance, score};
use super::checks::Checks;
use super::context::Context;
use super::finding::{Check, FindingKind};
use super::pair::{Entry, Proof, Value};
use crate::concept::{Map, NameId, Pair, Store};
use crate::lexicon::{Agreement, Strength, Variation};

/// A tested pair that may become a finding.
pub(super) struct Candidate {
    pub pair: Pair,
    pub proof: Option<Proof>,
    /// Whether the two classes share a name or a text definition.
    pub agrees: bool,
    /// What their labels differ in, where that is little.
    pub difference: Option<u64>,
    facts: Checks,
}

impl Candidate {
    pub fn new(context: &Context<'_>, pair: Pair, proof: Option<Proof>) -> Self {
        let agrees = context.lexicon.agreements(context.terminology, pair.0, pair.1).iter().any(is_firm);
        // Accepting a finding accepts its substitution, so a pair that stands on its names is not given a wild one.
        let proof = proof.filter(|proof| context.designated || !agrees || !is_far_fetched(context, proof));
        Self {
            pair,
            proof,
            agrees,
            difference: context.lexicon.difference(pair.0, pair.1).key(),
            facts: context.facts.checks(pair),
        }
    }

    pub fn checks(&self) -> Checks {
        match &self.proof {
            Some(proof) if proof.kind == FindingKind::Equivalent => self.facts.with(Check::Equivalent),
            _ => self.facts,
        }
    }

    pub fn entries(&self) -> &[Entry] {
        self.proof.as_ref().map_or(&[], |proof| &proof.entries)
    }
}

/// Whether a name is replaced by something that it plainly is not, or several are with nothing to speak for them.
fn is_far_fetched(context: &Context<'_>, proof: &Proof) -> bool {
    let (classes, store) = (&context.tbox().classes, &mut Store::over(context.store()));
    let mut narrows = |(name, value): &Entry| match value {
        Value::Class(value) => {
            let value = store.attach(value);
            let is_direct = |lower| value.as_name().is_some() && classes.parents(lower).contains(name);
            store
                .atoms(&value)
                .iter()
                .filter_map(|atom| atom.as_name())
                .any(|lower| classes.is_below(lower, *name) && !is_direct(lower))
        }
        Value::Property(_) => false,
    };
    let alike = |(name, value): &Entry| {
        value.as_name().is_some_and(|value| {
            context.lexicon.share_a_name(*name, value) || context.lexicon.similarity(*name, value) > 0.6
        })
    };
    proof.entries.iter().any(&mut narrows) || (proof.entries.len() > 1 && !proof.entries.iter().any(alike))
}

/// Whether the shared text says that the two are the same, and does not merely link them.
pub(super) fn is_firm(agreement: &Agreement<'_>) -> bool {
    let names = agreement.strength <= Strength::Synonyms
        && agreement.variation != Variation::Reversal
        && !agreement.is_abbreviation();
    (names && (agreement.holders <= 3 || agreement.strength == Strength::Labels))
        || (agreement.strength == Strength::Definition && agreement.holders == 2)
}

/// How many pairs have something in common, and how many of them agree in their texts.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Tally {
    pub pairs: u32,
    pub agreeing: u32,
}

/// Evidence flows between the pairs that one replacement explains, and between those with one difference in words.
#[derive(Default)]
pub(super) struct Groups<'c> {
    by_entry: Map<&'c Entry, Tally>,
    by_difference: Map<u64, Tally>,
}

impl<'c> Groups<'c> {
    pub fn new(candidates: &'c [Candidate]) -> Self {
        let mut groups = Self::default();
        for candidate in candidates {
            let count = |tally: &mut Tally, vouches: bool| {
                *tally = Tally { pairs: tally.pairs + 1, agreeing: tally.agreeing + u32::from(vouches) }
            };
            // With two entries, a pair says nothing for or against either.
            if let [entry] = candidate.entries() {
                count(groups.by_entry.entry(entry).or_default(), candidate.agrees);
            }
            candidate
                .difference
                .into_iter()
                .for_each(|key| count(groups.by_difference.entry(key).or_default(), candidate.agrees));
        }
        groups
    }
}

/// The renamings that some pair vouches for, each as the pair of its two names.
pub(super) fn vouched_renamings(candidates: &[Candidate]) -> Vec<Pair> {
    let renaming = |candidate: &Candidate| match candidate.entries() {
        [(name, value)] if candidate.agrees => value.as_name().map(|value| Pair::new(*name, value)),
        _ => None,
    };
    candidates.iter().filter_map(renaming).collect()
}

/// How alike two names are that are not the same.
#[derive(Clone, Copy, Debug)]
pub(super) enum Likeness {
    /// They differ in the spelling or form of a word.
    Respelled,
    /// One has all the words of the other. The number is the weighted share of words in common.
    Extended(f32),
    /// Each has words of its own, as siblings do.
    Overlapping(f32),
}

/// One reason for or against a pair.
#[derive(Clone, Copy, Debug)]
pub(super) enum Signal<'t> {
    Equivalent,
    /// With how many classes have the description, and how many parts it has.
    SameDescription {
        classes: u32,
        parts: u32,
    },
    /// With how many classes fill the slot, where it is a single one.
    Unifiable {
        entries: usize,
        slot: Option<u32>,
        shared: u32,
    },
    Primitive,
    Shared(Agreement<'t>),
    SimilarLabels(Likeness),
    /// How many classes have both wordings among their own names.
    Interchanged(u32),
    /// The first mentions the second in a restriction.
    RefersTo(NameId, NameId),
    /// One of the two belongs to another ontology, and nothing here describes it.
    OnlyMentioned(NameId),
    SameParent(NameId),
    NoCommonAncestor,
    Contrast,
    /// The other pairs whose labels differ in the same words.
    RecurringDifference(Tally),
    Disjoint(NameId, NameId),
    /// The first is told to lie below the second.
    Subclass(NameId, NameId),
    BothImported,
    // The rest are about the entry with this number.
    ReplacedShare(usize, Agreement<'t>),
    ReplacedSimilar(usize, Likeness),
    ReplacedSiblings(usize),
    /// It makes the two agree in this many places at once.
    ReplacedRepeatedly(usize, u32),
    ReplacedContrast(usize),
    ReplacedDisjoint(usize),
    ReplacedAncestor {
        entry: usize,
        direct: bool,
    },
    ReplacedUndescribed(usize),
    /// The other pairs that it explains.
    Explains(usize, Tally),
}

impl Signal<'_> {
    fn is_about_the_proof(&self) -> bool {
        use Signal::*;
        !matches!(
            self,
            Shared(_)
                | SimilarLabels(_)
                | Interchanged(_)
                | RefersTo(..)
                | OnlyMentioned(_)
                | SameParent(_)
                | NoCommonAncestor
                | Contrast
                | RecurringDifference(_)
                | Disjoint(..)
                | Subclass(..)
                | BothImported
        )
    }
}
