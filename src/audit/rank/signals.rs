//! Collects the signals for one pair.

use smallvec::SmallVec;

use super::{Candidate, Groups, Likeness, Signal, Tally};
use crate::audit::context::Context;
use crate::audit::finding::FindingKind;
use crate::audit::pair::{Entry, Proof, Value};
use crate::concept::{NameId, Pair, Store};
use crate::lexicon::{Difference, Strength, Variation, is_aspect_of};
use crate::reason::Basis;
use crate::terminology::{Kind, Origin};

pub(in crate::audit) type Signals<'t> = SmallVec<[Signal<'t>; 8]>;

pub(in crate::audit) struct Judge<'j> {
    pub context: &'j Context<'j>,
    pub groups: &'j Groups<'j>,
    /// Whether pairs of two imported classes rank below all others.
    pub imports_last: bool,
}

/// How many of a class's nearest ancestors are searched for a disjointness.
const DISJOINT_WITHIN: usize = 32;
/// A class with more ancestors than this is taken to share one with any other.
const RELATED_WITHIN: usize = 200;
/// Names with a smaller share of their words in common are not alike.
const LEAST_LIKENESS: f32 = 0.4;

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
            let mut places = [0, 0];
            for (&side, count) in candidate.proof.iter().flat_map(|proof| &proof.written).zip(&mut places) {
                store.for_each_name(side, &mut |name| *count += u32::from(name == entry.0));
            }
            signals.extend(
                Some(places[0].abs_diff(places[1]))
                    .filter(|&places| places > 1)
                    .map(|places| Signal::ReplacedRepeatedly(number, places)),
            );
            let group = self.groups.by_entry.get(entry);
            let others =
                if candidate.entries().len() == 1 { self.others(group, candidate.agrees) } else { group.copied() };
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
        signals.extend((candidate.agrees && candidate.proof.is_none()).then(|| self.kinship(one, other)).flatten());
        let refers = [(one, other), (other, one)].into_iter().find(|&(class, filler)| self.refers_to(class, filler));
        signals.extend(refers.map(|(class, filler)| Signal::RefersTo(class, filler)));
        let origins = [one, other].map(|class| self.context.origins[class.index()]);
        match origins {
            _ if !self.imports_last => {}
            [Origin::Own, Origin::Mentioned] => signals.push(Signal::OnlyMentioned(other)),
            [Origin::Mentioned, Origin::Own] => signals.push(Signal::OnlyMentioned(one)),
            _ => signals.extend((!origins.contains(&Origin::Own)).then_some(Signal::BothImported)),
        }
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
        let labels = [one, other].map(|class| self.context.terminology.label(class));
        if lexicon.is_contrast(&difference) || is_aspect_of(labels[0], labels[1]) {
            return signals.push(Signal::Contrast);
        }
        if agreements.first().is_none_or(|best| best.strength > Strength::Synonyms || best.is_abbreviation()) {
            signals.extend(self.likeness(one, other, &difference).map(Signal::SimilarLabels));
            // A word that one class may drop still narrows a subclass.
            let classes = &self.context.tbox().classes;
            let narrows = classes.is_below(one, other)
                || classes.is_below(other, one)
                || candidate.entries().iter().any(|(name, value)| {
                    value
                        .as_name()
                        .is_some_and(|value| classes.is_below(*name, value) || classes.is_below(value, *name))
                });
            let least = if !difference.is_addition() {
                1
            } else if narrows {
                u32::MAX
            } else {
                2
            };
            signals.extend(
                Some(lexicon.interchanges(&difference)).filter(|&classes| classes >= least).map(Signal::Interchanged),
            );
        }
        let others =
            self.others(candidate.difference.and_then(|key| self.groups.by_difference.get(&key)), candidate.agrees);
        signals.extend(others.map(Signal::RecurringDifference));
    }

    fn likeness(&self, one: NameId, other: NameId, difference: &Difference) -> Option<Likeness> {
        let lexicon = &self.context.lexicon;
        if lexicon.is_respelling(difference) {
            return Some(Likeness::Respelled);
        }
        let share = Some(lexicon.similarity(one, other)).filter(|&share| share >= LEAST_LIKENESS)?;
        Some(if difference.is_addition() && difference.len() > 0 {
            Likeness::Extended(share)
        } else {
            Likeness::Overlapping(share)
        })
    }

    /// Two classes with one name are more often homonyms when they lie far apart.
    fn kinship(&self, one: NameId, other: NameId) -> Option<Signal<'j>> {
        let classes = &self.context.tbox().classes;
        let (ones, others) = (classes.parents(one), classes.parents(other));
        if let Some(&parent) = ones.iter().find(|parent| others.contains(parent)) {
            return Some(Signal::SameParent(parent));
        }
        let mut looks = 0..RELATED_WITHIN;
        let above = classes.ancestors_through([one], |_| looks.next().is_some());
        let apart = !ones.is_empty()
            && !others.is_empty()
            && !looks.is_empty()
            && !above.iter().any(|&upper| classes.is_below(other, upper));
        apart.then_some(Signal::NoCommonAncestor)
    }

    fn refers_to(&self, class: NameId, other: NameId) -> bool {
        let (terminology, mut found) = (self.context.terminology, false);
        for axiom in terminology.equivalents.get(class).iter().chain(terminology.superclasses.get(class)).take(32) {
            let restrictions =
                terminology.store.atoms(axiom).iter().filter(|&&atom| terminology.store.node(atom).role().is_some());
            restrictions
                .take(32)
                .for_each(|&atom| terminology.store.for_each_name(atom, &mut |name| found |= name == other));
        }
        found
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
                    .find(|best| best.strength != Strength::Scoped);
                let difference = lexicon.difference(name, other);
                signals.extend(match best {
                    _ if lexicon.is_contrast(&difference) => Some(Signal::ReplacedContrast(number)),
                    Some(best) if best.variation == Variation::Reversal => Some(Signal::ReplacedContrast(number)),
                    Some(best) => Some(Signal::ReplacedShare(number, best)),
                    None => self
                        .likeness(name, other, &difference)
                        .map(|likeness| Signal::ReplacedSimilar(number, likeness)),
                });
            }
            (Value::Class(detached), None) => {
                let expression = store.attach(detached);
                relatives.extend(store.atoms(&expression).iter().filter_map(|atom| atom.as_name()).take(4));
                signals.extend(
                    Some(lexicon.spells_out(store, name, expression))
                        .filter(|&share| share >= LEAST_LIKENESS)
                        .map(|share| Signal::ReplacedSimilar(number, Likeness::Extended(share))),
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
        } else if value
            .as_name()
            .is_some_and(|other| hierarchy.parents(name).iter().any(|parent| hierarchy.parents(other).contains(parent)))
        {
            signals.push(Signal::ReplacedSiblings(number));
        }
        let bare = terminology.is(name, Kind::CLASS)
            && terminology.superclasses.get(name).is_empty()
            && terminology.equivalents.get(name).is_empty();
        signals.extend(
            (bare && context.origins[name.index()] == Origin::Own).then_some(Signal::ReplacedUndescribed(number)),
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
