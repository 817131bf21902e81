//! Collects the signals for one pair.

use smallvec::SmallVec;

use super::{Candidate, Groups, Signal, Tally};
use crate::audit::FindingKind;
use crate::audit::context::Context;
use crate::audit::lexicon::{Strength, Variation};
use crate::audit::pair::{Entry, Pair, Proof, Value};
use crate::concept::{NameId, Store};
use crate::terminology::{Basis, Kind};

pub(in crate::audit) type Signals<'t> = SmallVec<[Signal<'t>; 8]>;

pub(in crate::audit) struct Judge<'j> {
    pub context: &'j Context<'j>,
    pub groups: &'j Groups<'j>,
    /// Whether pairs of two imported classes rank below all others.
    pub imports_last: bool,
}

/// How many of a class's nearest ancestors are searched for a disjointness.
const DISJOINT_WITHIN: usize = 32;

impl<'j> Judge<'j> {
    /// `store` lies over the context's, and takes the values of the substitution.
    pub fn signals(&self, store: &mut Store<'_>, candidate: &Candidate) -> Signals<'j> {
        let mut signals = Signals::new();
        if let Some(proof) = &candidate.proof {
            self.logic(candidate.pair, proof, &mut signals);
        }
        self.wording(candidate, &mut signals);
        for (number, entry) in candidate.entries().iter().enumerate() {
            self.replacement(store, number, entry, &mut signals);
            let others =
                self.others(self.groups.by_entry.get(entry), candidate.agrees && candidate.entries().len() == 1);
            signals.extend(others.map(|others| Signal::Explains(number, others)));
        }
        let (Pair(one, other), classes) = (candidate.pair, &self.context.tbox().classes);
        signals.extend(self.disjointness(one, other).map(|(one, other)| Signal::Disjoint(one, other)));
        signals.extend(
            [(one, other), (other, one)]
                .into_iter()
                .find(|&(low, up)| classes.is_below(low, up))
                .map(|(low, up)| Signal::Subclass(low, up)),
        );
        let imported = |class| self.context.terminology.home(class).imported;
        signals.extend((self.imports_last && imported(one) && imported(other)).then_some(Signal::BothImported));
        signals
    }

    /// A group without the pair at hand, if anything is left of it.
    fn others(&self, tally: Option<&Tally>, counted_as_agreeing: bool) -> Option<Tally> {
        let tally = tally.filter(|tally| tally.pairs > 1)?;
        Some(Tally { pairs: tally.pairs - 1, agreeing: tally.agreeing.saturating_sub(counted_as_agreeing.into()) })
    }

    fn logic(&self, pair: Pair, proof: &Proof, signals: &mut Signals<'j>) {
        let slots = &self.context.slots;
        signals.push(match proof.kind {
            FindingKind::Equivalent => Signal::Equivalent,
            FindingKind::SameDescription => {
                Signal::SameDescription { classes: slots.crowd(pair, true).unwrap_or(2), parts: proof.shared }
            }
            _ => {
                Signal::Unifiable { entries: proof.entries.len(), slot: slots.crowd(pair, false), shared: proof.shared }
            }
        });
        signals.extend((proof.basis == Basis::Description && !proof.entries.is_empty()).then_some(Signal::Primitive));
    }

    fn wording(&self, candidate: &Candidate, signals: &mut Signals<'j>) {
        let (lexicon, Pair(one, other)) = (&self.context.lexicon, candidate.pair);
        let agreements = lexicon.agreements(self.context.terminology, one, other);
        signals.extend(agreements.iter().map(|&agreement| Signal::Shared(agreement)));
        let difference = lexicon.difference(one, other);
        if lexicon.is_contrast(&difference) {
            return signals.push(Signal::Contrast);
        }
        if agreements.first().is_none_or(|best| best.strength > Strength::Synonyms || best.is_abbreviation()) {
            signals.extend(
                Some(lexicon.similarity(one, other)).filter(|&similarity| similarity >= 0.4).map(Signal::SimilarLabels),
            );
        }
        let others =
            self.others(candidate.difference.and_then(|key| self.groups.by_difference.get(&key)), candidate.agrees);
        signals.extend(others.map(Signal::RecurringDifference));
    }

    fn replacement(&self, store: &mut Store<'_>, number: usize, (name, value): &Entry, signals: &mut Signals<'j>) {
        let (context, lexicon, name) = (self.context, &self.context.lexicon, *name);
        let terminology = context.terminology;
        let hierarchy = if matches!(value, Value::Class(_)) { &context.tbox().classes } else { &context.tbox().roles };
        let mut relatives: SmallVec<[NameId; 4]> = value.as_name().into_iter().collect();
        match (value, value.as_name()) {
            (_, Some(other)) => {
                let best = lexicon
                    .agreements(terminology, name, other)
                    .into_iter()
                    .find(|best| best.strength != Strength::Scoped && best.variation != Variation::Reversal);
                signals.extend(match best {
                    _ if lexicon.is_contrast(&lexicon.difference(name, other)) => {
                        Some(Signal::ReplacedContrast(number))
                    }
                    Some(best) => Some(Signal::ReplacedShare(number, best)),
                    None => Some(lexicon.similarity(name, other))
                        .filter(|&share| share >= 0.4)
                        .map(|share| Signal::ReplacedSimilar(number, share)),
                });
            }
            (Value::Class(detached), None) => {
                let expression = store.attach(detached);
                relatives.extend(store.atoms(&expression).iter().filter_map(|atom| atom.as_name()).take(4));
                signals.extend(
                    Some(lexicon.spells_out(store, name, expression))
                        .filter(|&share| share >= 0.4)
                        .map(|share| Signal::ReplacedSimilar(number, share)),
                );
            }
            (Value::Property(_), None) => {}
        }
        // An expression may well narrow the name's own superclass. It may not lie below the name.
        let is_kin = |&&other: &&NameId| {
            hierarchy.is_below(other, name) || (value.as_name().is_some() && hierarchy.is_below(name, other))
        };
        if let Some(&other) = relatives.iter().find(is_kin) {
            let direct = hierarchy.parents(name).contains(&other) || hierarchy.parents(other).contains(&name);
            signals.push(Signal::ReplacedAncestor { entry: number, direct });
        } else if relatives.iter().any(|&other| self.disjointness(name, other).is_some()) {
            signals.push(Signal::ReplacedDisjoint(number));
        }
        let bare = terminology.is(name, Kind::CLASS)
            && terminology.superclasses.get(name).is_empty()
            && terminology.equivalents.get(name).is_empty();
        signals.extend(
            (bare
                && terminology.texts.all(name).all(|text| text.0 != crate::terminology::TextKind::Hint)
                && terminology.home(name).describes.binary_search(&name).is_ok())
            .then_some(Signal::ReplacedUndescribed(number)),
        );
    }

    /// Two classes at or above these that are declared disjoint.
    fn disjointness(&self, one: NameId, other: NameId) -> Option<(NameId, NameId)> {
        let (disjoint, classes) = (&self.context.terminology.disjoint, &self.context.tbox().classes);
        if disjoint.is_empty() {
            return None;
        }
        let declared = |class: NameId, opposite: NameId| {
            let mut above: SmallVec<[NameId; DISJOINT_WITHIN]> = SmallVec::from_slice(&[class]);
            let mut next = 0;
            while let Some(&name) = above.get(next) {
                for &parent in classes.parents(name) {
                    if above.len() < DISJOINT_WITHIN && !above.contains(&parent) && !classes.is_below(opposite, parent)
                    {
                        above.push(parent);
                    }
                }
                next += 1;
            }
            above.retain(|name| !disjoint.get(*name).is_empty());
            above
        };
        let ones = declared(one, other);
        let others = if ones.is_empty() { return None } else { declared(other, one) };
        let clash = |a: NameId, b: NameId| {
            a != b && disjoint.get(a).iter().any(|group| disjoint.get(b).binary_search(group).is_ok())
        };
        ones.iter().find_map(|&a| others.iter().find(|&&b| clash(a, b)).map(|&b| (a, b)))
    }
}
