//! What accepting a finding would break.

use crate::audit::context::Context;
use crate::audit::outcome::finding::FindingKind;
use crate::audit::pair::{Entry, Proof, Value};
use crate::concept::{Concept, Map, NameId, Pair, Role, Store};
use crate::reason::{Basis, Change, Effect, Effects};
use crate::terminology::Kind;

/// How many of the emptied classes the evidence names.
const NAMED: usize = 3;

/// The effects of the findings that have been tried. Only those that are shown need be.
pub(in crate::audit) struct Breakage<'b> {
    context: &'b Context<'b>,
    effects: Effects<'b>,
    known: Map<Pair, Effect>,
}

/// The axioms of a substitution.
pub(in crate::audit) fn substituting(store: &mut Store<'_>, entries: &[Entry]) -> Change {
    let mut change = Change::default();
    for (name, value) in entries {
        match value {
            Value::Class(detached) => change.classes.push([Concept::name(*name), store.attach(detached)]),
            Value::Property(role) => change.properties.push([Role::named(*name), *role]),
        }
    }
    change
}

/// The axioms that accepting a finding adds.
pub(in crate::audit) fn accepting(
    context: &Context<'_>,
    store: &mut Store<'_>,
    pair: Pair,
    proof: Option<&Proof>,
) -> Change {
    let mut change = substituting(store, proof.map_or(&[], |proof| &proof.entries));
    let both_are = |kind| context.terminology.is(pair.0, kind) && context.terminology.is(pair.1, kind);
    // The pairs of one substitution then have one change, where it implies them. The saturation sees that only in EL.
    let is_implied = |proof: &Proof| {
        proof.basis != Basis::Description
            && proof.written.iter().all(|&side| store.uses(side).within(crate::concept::Uses::EL))
    };
    if both_are(Kind::CLASS) && !proof.is_some_and(is_implied) {
        change.classes.push([pair.0, pair.1].map(Concept::name));
    } else if !both_are(Kind::CLASS) && both_are(Kind::PROPERTY) {
        change.properties.push([pair.0, pair.1].map(Role::named));
    }
    change
}

impl<'b> Breakage<'b> {
    /// With `unlimited`, each finding is followed to its end, however long that takes.
    pub fn new(context: &'b Context<'b>, unlimited: bool) -> Self {
        let effects = Effects::new(context.terminology, &context.background, unlimited);
        Self { context, effects, known: Map::default() }
    }

    /// Tries the findings that have not been tried, and says whether one of them breaks something.
    ///
    /// They share an allowance of steps, so the best should come first.
    pub fn check<'p>(&mut self, findings: impl IntoIterator<Item = (Pair, Option<&'p Proof>)>) -> bool {
        if !self.effects.are_possible() {
            return false;
        }
        let (mut store, mut pairs, mut changes) = (Store::over(self.context.store()), Vec::new(), Vec::new());
        for (pair, proof) in findings {
            if !self.known.contains_key(&pair) && proof.is_none_or(|proof| proof.kind != FindingKind::Equivalent) {
                pairs.push(pair);
                changes.push(accepting(self.context, &mut store, pair, proof));
            }
        }
        if pairs.is_empty() {
            return false;
        }
        let effects = self.effects.of(&store, &changes);
        Effect::count_caps(&effects, &self.context.caps);
        self.known.extend(pairs.iter().copied().zip(effects));
        pairs.iter().any(|&pair| self.breaks(pair))
    }

    /// The effects of other changes, within what is left of the allowance.
    pub fn effects_of(&mut self, store: &Store<'_>, changes: &[Change]) -> Vec<Effect> {
        if changes.is_empty() { Vec::new() } else { self.effects.of(store, changes) }
    }

    /// Whether the finding is known to make a class unsatisfiable, or the ontology inconsistent.
    pub fn breaks(&self, pair: Pair) -> bool {
        self.known.get(&pair).is_some_and(Effect::breaks)
    }

    /// The IRIs of the classes that the finding makes unsatisfiable.
    pub fn empties(&self, pair: Pair) -> Vec<String> {
        let emptied = self.known.get(&pair).map_or(&[][..], |effect| &effect.emptied);
        emptied.iter().map(|&class| self.context.terminology.iri(class).to_owned()).collect()
    }

    /// A line of evidence, if the finding breaks something or was not followed to its end.
    pub fn sentence(&self, pair: Pair) -> Option<String> {
        warning(self.context, self.known.get(&pair)?, &[pair.0, pair.1])
    }
}

/// [`Breakage::sentence`] for any effect. Of the emptied classes, those of `sides` are the most telling.
pub(in crate::audit) fn warning(context: &Context<'_>, effect: &Effect, sides: &[NameId]) -> Option<String> {
    if effect.makes_inconsistent {
        return Some("Warning: accepting it would make the ontology inconsistent".into());
    }
    if effect.emptied.is_empty() {
        let sentence = "Whether accepting it makes a class unsatisfiable was not worked out; explain does that";
        return effect.is_cut_short.then(|| sentence.into());
    }
    let mut emptied = effect.emptied.clone();
    emptied.sort_by_key(|class| !sides.contains(class));
    let labels = emptied.iter().take(NAMED).map(|&class| format!("\"{}\"", context.terminology.label(class)));
    let more = match (emptied.len().saturating_sub(NAMED), effect.is_cut_short || effect.is_cut_short_beyond_el) {
        (0, false) => String::new(),
        (0, true) => " and perhaps more".into(),
        (more, false) => format!(" and {more} more"),
        (more, true) => format!(" and at least {more} more"),
    };
    Some(format!("Warning: accepting it would make {}{more} unsatisfiable", labels.collect::<Vec<_>>().join(", ")))
}
