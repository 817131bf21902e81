//! A tested pair that may become a finding.

use super::{Entry, Proof};
use crate::audit::context::Context;
use crate::audit::context::checks::Checks;
use crate::audit::outcome::finding::{Check, FindingKind};
use crate::concept::Pair;

pub(in crate::audit) struct Candidate {
    pub pair: Pair,
    /// It is evidence in any case. Whether the finding claims it, the ranking decides.
    pub proof: Option<Proof>,
    /// A proof from believable renamings, where the pair's own test gave none such.
    pub pooled: Option<Box<Proof>>,
    /// The key of what their labels differ in, where that is little.
    pub difference: Option<u64>,
    pub checks: Checks,
}

impl Candidate {
    pub fn new(context: &Context<'_>, pair: Pair, proof: Option<Proof>) -> Self {
        let difference = context.lexicon.key(&context.lexicon.difference(pair.0, pair.1));
        let mut checks = context.facts.checks(pair);
        if let Some(proof) = &proof {
            let is_equivalent = proof.kind == FindingKind::Equivalent;
            if is_equivalent {
                checks = checks.with(Check::Equivalent);
            }
            let is_open = |class| context.forms.of.get(class).iter().any(|form| form.open != form.closed);
            if context.designated && (is_equivalent || !proof.entries.is_empty() || is_open(pair.0)) {
                checks = checks.with(Check::Unifies);
            }
        }
        Self { pair, proof, pooled: None, difference, checks }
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
