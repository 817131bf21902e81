//! A tested pair that may become a finding.

use super::{Entry, Proof, Value};
use crate::audit::context::Context;
use crate::audit::context::checks::Checks;
use crate::audit::outcome::finding::{Check, FindingKind};
use crate::concept::{Pair, Store};

pub(in crate::audit) struct Candidate {
    pub pair: Pair,
    pub proof: Option<Proof>,
    /// The key of what their labels differ in, where that is little.
    pub difference: Option<u64>,
    facts: Checks,
}

impl Candidate {
    pub fn new(context: &Context<'_>, pair: Pair, proof: Option<Proof>) -> Self {
        let proof = proof.filter(|proof| context.designated || is_worth_proposing(context, pair, proof));
        let difference = context.lexicon.key(&context.lexicon.difference(pair.0, pair.1));
        Self { pair, proof, difference, facts: context.facts.checks(pair) }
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

    /// The two names, where the substitution replaces one name by another and does nothing else.
    pub fn renaming(&self) -> Option<Pair> {
        match self.entries() {
            [(name, value)] => value.as_name().map(|value| Pair::new(*name, value)),
            _ => None,
        }
    }
}

/// Accepting a finding accepts its substitution, so a pair that stands on its names is not given a wild one.
pub(in crate::audit) fn is_worth_proposing(context: &Context<'_>, pair: Pair, proof: &Proof) -> bool {
    !context.lexicon.share_a_rare_text(pair.0, pair.1) || !is_far_fetched(context, proof)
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
            context.lexicon.share_a_name(*name, value) || context.lexicon.similarity(*name, value) > 0.75
        })
    };
    proof.entries.iter().any(&mut narrows) || (proof.entries.len() > 1 && !proof.entries.iter().any(alike))
}
