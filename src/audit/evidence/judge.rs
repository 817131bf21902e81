//! Collects the reasons for and against one pair, or one replacement.

use super::logic::Logic;
use super::places;
use super::signal::{About, Reasons, Signal};
use super::support::Supports;
use super::tallies::Tallies;
use super::weights::FITTED;
use super::wording::Wording;
use crate::audit::context::Context;
use crate::audit::outcome::finding::WORTH_A_LOOK;
use crate::audit::pair::{Candidate, Entry, Proof, Tester, Value, Verdict};
use crate::audit::settings::DEFAULT_PAIR_BUDGET;
use crate::concept::{Map, NameId, Pair, Store};

/// A replacement whose two names share a name or text definition is believable from this chance on.
const LEAST_WITH_A_SHARED_TEXT: f64 = 0.05;

/// One thread's.
pub(in crate::audit) struct Judge<'j> {
    context: &'j Context<'j>,
    tallies: &'j Tallies,
    supports: &'j Supports,
    /// Whether pairs of two imported classes rank below all others.
    imports_last: bool,
    /// It takes the values of a substitution.
    store: Store<'j>,
    /// Where the user has said what may be replaced, the test that the audit would have made by itself.
    tester: Option<Tester<'j>>,
    beliefs: Map<Entry, bool>,
}

impl<'j> Judge<'j> {
    pub fn new(context: &'j Context<'j>, tallies: &'j Tallies, supports: &'j Supports, imports_last: bool) -> Self {
        let is_directed = context.designated || !context.constants.is_empty();
        let tester = is_directed.then(|| Tester::proposing(context, DEFAULT_PAIR_BUDGET, context.is_small));
        let (store, beliefs) = (Store::over(context.store()), Map::default());
        Self { context, tallies, supports, imports_last, store, tester, beliefs }
    }

    /// All but the reasons that the pair's own test gives.
    pub fn without_proof(&self, pair: Pair) -> Reasons<'j> {
        let (context, mut reasons) = (self.context, Reasons::default());
        let (difference, nesting) = (context.lexicon.difference(pair.0, pair.1), places::nesting(context, pair));
        let usage = self.tallies.of_difference(context, &difference);
        Wording { context, pair, difference: &difference, usage, is_nested: nesting.is_some() }.collect(&mut reasons);
        places::collect(context, &self.supports.twins, pair, nesting, &mut reasons);
        self.supports.collect(context, pair, nesting.is_some(), &mut reasons);
        if self.imports_last {
            places::origins(context, pair, &mut reasons);
        }
        reasons
    }

    /// Adds to the reasons [without a proof](Self::without_proof).
    pub fn add_proof(&mut self, candidate: &Candidate, reasons: &mut Reasons<'j>) {
        let (context, pair) = (self.context, candidate.pair);
        let retested: Option<Proof>;
        let proof = match (&mut self.tester, &candidate.proof) {
            (Some(tester), proof) if proof.as_ref().is_none_or(|proof| !proof.entries.is_empty()) => {
                retested = if let Verdict::Twins(proof) = tester.test(pair) { Some(proof) } else { None };
                &retested
            }
            (_, proof) => proof,
        };
        // A renaming and the finding for its two names have one score. A congruence says all that the test does.
        let is_pooled = reasons.has(Signal::AskedFor) || self.supports.congruent.contains_key(&pair);
        let counts = |proof: &&Proof| proof.entries.is_empty() || !is_pooled;
        if let Some(proof) = proof.as_ref().filter(counts) {
            self.store.clear();
            Logic { context, tallies: self.tallies, pair, proof }.collect(&mut self.store, reasons);
        }
    }

    pub fn reasons(&mut self, candidate: &Candidate) -> Reasons<'j> {
        let mut reasons = self.without_proof(candidate.pair);
        self.add_proof(candidate, &mut reasons);
        reasons
    }

    pub fn of_entry(&mut self, entry: &Entry) -> Reasons<'j> {
        let (name, mut reasons) = (entry.0, Reasons::default());
        if let Some(value) = entry.1.as_name() {
            return self.without_proof(Pair::new(name, value));
        }
        if let Value::Class(detached) = &entry.1 {
            let (lexicon, value, mut has_its_twin) = (&self.context.lexicon, self.store.attach(detached), false);
            // A jaw is not "part of some jaw", although that has all its words.
            self.store.for_each_name(value, &mut |other| has_its_twin |= lexicon.share_a_name(name, other));
            reasons.add(
                Signal::SpellsItsValue,
                if has_its_twin { 0.0 } else { lexicon.spells_out(&self.store, name, value) },
                About::Name(name),
            );
        }
        self.supports.collect_for_expansion(entry, &mut reasons);
        if self.imports_last {
            places::origins(self.context, Pair(name, name), &mut reasons);
        }
        reasons
    }

    /// Whether the value is the name's own ancestor or descendant, or either is defined through the other.
    pub fn is_circular(&mut self, (name, value): &Entry) -> bool {
        let (context, name) = (self.context, *name);
        if let Some(other) = value.as_name() {
            return places::nesting(context, Pair::new(name, other)).is_some()
                || context.is_defined_through(other, name)
                || context.is_defined_through(name, other);
        }
        let Value::Class(detached) = value else { return false };
        let (value, mut mentioned) = (self.store.attach(detached), Vec::<NameId>::new());
        self.store.for_each_name(value, &mut |other| mentioned.push(other));
        // An expression may well narrow the name's own superclass. It may not lie below the name.
        let mut conjuncts = self.store.atoms(&value).iter().filter_map(|atom| atom.as_name());
        conjuncts.any(|lower| context.tbox().classes.is_below(lower, name))
            || mentioned.into_iter().any(|other| context.is_defined_through(other, name))
    }

    /// Whether it may be suggested at all. A circular one needs evidence that the two are one.
    pub fn allows(&mut self, entry: &Entry) -> bool {
        !self.is_circular(entry) || self.believes(entry)
    }

    /// Whether the replacement is believable in itself, whoever owns its names.
    pub fn believes(&mut self, entry: &Entry) -> bool {
        if let Some(&known) = self.beliefs.get(entry) {
            return known;
        }
        let mut reasons = self.of_entry(entry);
        reasons.0.retain(|reason| reason.signal != Signal::OnlyMentioned);
        let least = if reasons.have_a_shared_text() { LEAST_WITH_A_SHARED_TEXT } else { WORTH_A_LOOK };
        let is_believed = reasons.say_same()
            && FITTED.chance(&reasons) >= least
            && (reasons.have_a_shared_text() || !self.is_circular(entry));
        self.beliefs.insert(entry.clone(), is_believed);
        is_believed
    }
}
