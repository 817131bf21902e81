//! Loads an ontology together with the decisions that still bear on it.

use std::path::PathBuf;

use super::decisions::{Changed, Decisions, Ruling};
use crate::audit::{Assumed, Fingerprints, pair_fingerprint};
use crate::error::{Error, Result};
use crate::load::{self, Documents};
use crate::terminology::Terminology;

pub(crate) struct Loaded {
    pub terminology: Terminology,
    /// A warning for each decision that has no effect, or not the one that was meant.
    pub warnings: Vec<String>,
    /// The accepted rows of which a term has been edited since.
    pub changed: Vec<Changed>,
    /// How many decisions were taken out because a name of theirs is gone.
    pub stale: usize,
    /// How many accepted pairs have an obsolete side.
    pub merged: usize,
    pub assumed: Assumed,
}

impl Loaded {
    /// Fails on a missing import, a suspect file, or a statement that could not be read.
    pub fn check_whole(&self) -> Result<()> {
        let gaps = &self.terminology.gaps;
        let problems = gaps.missing_imports.len() + gaps.unread.len() + gaps.warnings.len();
        match gaps.messages(1).first() {
            Some(first) => Err(Error::new(format!("{first} (--strict; {problems} in all)"))),
            None => Ok(()),
        }
    }
}

/// Takes out of `decisions` those that are carried out, stale or lapsed. With `assume`, what the rest accept is added
/// as axioms.
pub(crate) fn load(
    inputs: &[PathBuf],
    options: &load::Options,
    decisions: &mut Decisions,
    assume: bool,
) -> Result<Loaded> {
    with_decisions(load::read(inputs, options)?, decisions, assume)
}

/// [`load`] for documents that have been read already.
pub(crate) fn with_decisions(mut documents: Documents, decisions: &mut Decisions, assume: bool) -> Result<Loaded> {
    let settled = decisions.settle(&documents)?;
    let assumed = if assume { assume_accepted(&mut documents, decisions)? } else { Assumed::default() };
    let terminology = documents.into_terminology();
    let (stale, mut warnings) =
        (settled.stale.len(), [decisions.warnings.clone(), settled.stale, settled.followed].concat());
    let mut changed = Vec::new();
    if decisions.decided().any(|decision| decision.ruling != Some(Ruling::Reject)) {
        let prints = Fingerprints::new(&terminology, &assumed);
        let state = |iri: &str| Some(prints.text(terminology.find_written(iri)?));
        warnings.extend(decisions.lapse_fixes(&|one, other| Some(pair_fingerprint(&state(one)?, &state(other)?))));
        changed = decisions.changed(&terminology, &prints);
    }
    decisions.check_chains(&terminology)?;
    Ok(Loaded { terminology, warnings, changed, stale, merged: settled.merged, assumed })
}

fn assume_accepted(documents: &mut Documents, decisions: &Decisions) -> Result<Assumed> {
    let accepted = decisions.accepted();
    if accepted.is_empty() {
        return Ok(Assumed::default());
    }
    let axioms: String = accepted.iter().map(|(equivalence, _)| format!("{equivalence}\n")).collect();
    documents.assume("decisions", &axioms).map_err(|error| match accepted.get(error.line().unwrap_or(1) - 1) {
        Some((_, decision)) => decision.error("the axioms cell is damaged"),
        None => error,
    })?;
    Ok(Assumed::new(&load::read_text("decisions", format!("Ontology({axioms})"))?.into_terminology()))
}
