//! Whether a finding is new: the ontology has changed, since the baseline, in a way that bears on it.

use super::ranking::Ranked;
use crate::audit::outcome::finding::{Check, pair_id};
use crate::audit::outcome::fingerprint::Fingerprints;
use crate::audit::outcome::report::Baseline;
use crate::audit::outcome::snapshot::{Groups, Snapshot, is_live};
use crate::concept::{Concept, Lists, Map, NameId, Node, Pair, Set};
use crate::reason::Basis;
use crate::terminology::Terminology;

/// A change that lifts the score of a known pair by this much makes it new.
const TELLING_RISE: f64 = 0.2;
/// Without a snapshot: how far a score must lie above a baseline's last, for the pair not to have slid in.
const CLEAR_OF_THE_LIMIT: f64 = 0.1;

pub(in crate::audit) struct Novelty<'n> {
    terminology: &'n Terminology,
    prints: &'n Fingerprints,
    baseline: &'n Baseline,
    listed: Set<&'n str>,
    /// By IRI, the labels that the listed findings had.
    labels: Map<&'n str, &'n str>,
    groups: Groups,
    /// The score of the baseline's last finding, if it left weaker ones out.
    cut_at: Option<f64>,
    has_more_classes: bool,
    properties_above: Lists<NameId>,
}

impl<'n> Novelty<'n> {
    pub fn new(
        terminology: &'n Terminology,
        prints: &'n Fingerprints,
        baseline: &'n Baseline,
        limit: Option<usize>,
    ) -> Self {
        let is_cut = baseline.is_cut.unwrap_or(limit.is_some_and(|limit| baseline.pairs.len() >= limit));
        let sides =
            baseline.pairs.iter().flat_map(|pair| [(&*pair.class_a, &*pair.label_a), (&*pair.class_b, &*pair.label_b)]);
        Self {
            terminology,
            prints,
            baseline,
            listed: baseline.pairs.iter().map(|pair| pair.id.as_str()).collect(),
            labels: sides.filter(|(_, label)| !label.is_empty()).collect(),
            groups: baseline.snapshot.as_ref().map(Snapshot::groups).unwrap_or_default(),
            cut_at: baseline.last_score.filter(|_| is_cut),
            has_more_classes: baseline.classes.is_some_and(|before| terminology.live_classes().count() > before),
            properties_above: Lists::new(terminology.roles.below.clone()),
        }
    }

    /// Whether the name was added or edited. Nothing where the baseline cannot tell.
    pub fn has_changed(&self, name: NameId) -> Option<bool> {
        self.baseline.snapshot.as_ref().map(|snapshot| !snapshot.has_entity(self.prints, name))
    }

    pub fn is_new(&self, entry: &Ranked<'_>) -> bool {
        match &self.baseline.snapshot {
            Some(snapshot) => self.is_new_since(snapshot, entry),
            None => self.seems_new(entry),
        }
    }

    /// Takes the IRI of an unsatisfiable class. An accepted decision can make it one too, which is no change.
    pub fn is_newly_unsatisfiable(&self, iri: &str) -> bool {
        let has_other_axioms =
            self.baseline.snapshot.as_ref().is_some_and(|before| !before.has_all_axioms(self.prints));
        has_other_axioms && !self.baseline.unsatisfiable.contains(iri)
    }

    /// Whether a change may have ended the pair's being a finding. Scores also drift, and learn from decisions.
    pub fn may_be_resolved(&self, pair: Pair) -> bool {
        self.baseline.snapshot.as_ref().is_none_or(|snapshot| {
            self.is_edited(snapshot, pair)
                || self.rests_on_a_change(snapshot, pair)
                || (self.was_equivalent(pair) && !snapshot.has_all_axioms(self.prints))
        })
    }

    fn is_new_since(&self, snapshot: &Snapshot, entry: &Ranked<'_>) -> bool {
        let (prints, pair) = (self.prints, entry.candidate.pair);
        if entry.checks.contains(Check::Equivalent) {
            // An axiom anywhere can make two classes equivalent. So can an accepted decision, which is no change.
            let follows_from_decisions = || self.rests_on(pair, &|name| prints.is_assumed_of(name));
            return !self.was_equivalent(pair)
                && !snapshot.has_all_axioms(prints)
                && (!follows_from_decisions() || self.rests_on_a_change(snapshot, pair));
        }
        let is_stronger = snapshot.score(prints, pair).is_none_or(|before| entry.score - before >= TELLING_RISE);
        if self.is_edited(snapshot, pair) {
            return is_stronger || entry.checks.iter().any(|check| snapshot.lacked(prints, pair, check));
        }
        is_stronger && entry.candidate.proof.is_some() && self.rests_on_a_change(snapshot, pair)
    }

    fn is_edited(&self, snapshot: &Snapshot, pair: Pair) -> bool {
        !snapshot.has_entity(self.prints, pair.0) || !snapshot.has_entity(self.prints, pair.1)
    }

    fn was_equivalent(&self, pair: Pair) -> bool {
        let [one, other] = [pair.0, pair.1].map(|name| self.groups.of(self.prints, name));
        one.is_some() && one == other
    }

    fn rests_on_a_change(&self, snapshot: &Snapshot, pair: Pair) -> bool {
        let has_other_axioms = |name| is_live(self.terminology, name) && !snapshot.has_axioms_of(self.prints, name);
        !snapshot.has_all_axioms(self.prints) && self.rests_on(pair, &has_other_axioms)
    }

    /// Whether `fits` holds of one of the two, or of a name that their axioms lead to.
    fn rests_on(&self, pair: Pair, fits: &dyn Fn(NameId) -> bool) -> bool {
        let (terminology, store) = (self.terminology, &self.terminology.store);
        let mut open = vec![Concept::name(pair.0), Concept::name(pair.1)];
        let mut seen: Set<Concept> = Set::default();
        while let Some(concept) = open.pop() {
            if !seen.insert(concept) {
                continue;
            }
            match store.node(concept) {
                Node::Name(name) if fits(name) => return true,
                Node::Name(name) => {
                    open.extend(terminology.equivalents.get(name).iter().chain(terminology.superclasses.get(name)));
                    open.extend(self.properties_above.get(name).iter().map(|&above| Concept::name(above)));
                }
                node => {
                    open.extend(node.role().map(|role| Concept::name(role.name())));
                    open.extend(store.children(concept));
                }
            }
        }
        false
    }

    /// Without a snapshot, a pair is new if the baseline would have listed it and did not.
    fn seems_new(&self, entry: &Ranked<'_>) -> bool {
        let (terminology, pair) = (self.terminology, entry.candidate.pair);
        if self.listed.contains(&*pair_id(terminology.iri(pair.0), terminology.iri(pair.1))) {
            return false;
        }
        // Every release has put these at the top. Others may be findings only because the audit has learnt more.
        let by_definitions = entry.candidate.proof.as_ref().is_some_and(|proof| proof.basis != Basis::Axioms);
        let is_plain = terminology.is_live_class(pair.0)
            && (entry.checks.contains(Check::SameLabel)
                || (entry.checks.contains(Check::Equivalent) && by_definitions));
        let may_have_changed = |name| match self.labels.get(terminology.iri(name)) {
            _ if self.baseline.classes.is_none() => true,
            Some(&label) => label != terminology.label(name),
            None => self.has_more_classes,
        };
        let margin = if is_plain { 0.0 } else { CLEAR_OF_THE_LIMIT };
        // Reports round their scores, and a pair that ties with the last one may have been left out.
        let is_above_the_cut = self.cut_at.is_none_or(|last| entry.score > last + margin + 1e-4);
        is_above_the_cut && (is_plain || may_have_changed(pair.0) || may_have_changed(pair.1))
    }
}
