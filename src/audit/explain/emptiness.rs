//! Why a class can have no member, or an ontology no model.

use serde::Serialize;

use super::axioms::lines;
use crate::concept::{Concept, NameId, Store};
use crate::error::{Error, Result};
use crate::reason::{Answer, Axiom, Background, Claim, Effort, Entailment};
use crate::terminology::{Kind, Terminology, iri};

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Standing {
    Unsatisfiable,
    /// The whole ontology has no model.
    Inconsistent,
    NoContradiction,
    Undecided,
}

#[derive(Serialize)]
pub(crate) struct ClassExplanation {
    pub verdict: Standing,
    /// False if the verdict leaves room for a contradiction that the reasoning does not cover.
    pub complete: bool,
    pub class: String,
    pub label: String,
    /// The labels of the root causes, where it is not one itself.
    pub because_of: Vec<String>,
    /// The ontology's axioms that the proof needs.
    pub axioms: Vec<String>,
}

/// `Thing` stands for the ontology as a whole.
pub(crate) fn explain_class(terminology: &Terminology, text: &str, effort: Effort) -> Result<ClassExplanation> {
    let class = match terminology.find_one(text, Some(Kind::CLASS)) {
        Ok(class) => Some(class),
        Err(_) if ["Thing", "owl:Thing"].contains(&text) => None,
        Err(cause) => return Err(Error::option(format!("class: {cause}"))),
    };
    let (background, entailment) =
        (Background::within(terminology, effort, &()), Entailment::new(terminology, &[], effort));
    let store = &terminology.store;
    let mut explanation = match class.filter(|&class| background.is_empty(class) || !background.is_inconsistent()) {
        Some(class) => why_empty(&entailment, terminology, store, Some(class), &[]),
        None => why_empty(&entailment, terminology, store, None, &[]),
    };
    if let Some(own) = background.unsatisfiable(terminology).iter().find(|empty| Some(empty.class) == class) {
        explanation.because_of = own.because_of.iter().map(|&cause| terminology.label(cause).into()).collect();
    }
    Ok(explanation)
}

/// Without a class, why the ontology is inconsistent. The axioms that are `given` hold too, and are not listed.
pub(super) fn why_empty(
    entailment: &Entailment<'_>,
    terminology: &Terminology,
    store: &Store<'_>,
    class: Option<NameId>,
    given: &[Axiom<'_>],
) -> ClassExplanation {
    let claim = class.map_or(Claim::Inconsistent, |class| Claim::Unsatisfiable(Concept::name(class)));
    let proof = entailment.proof(store, claim, given);
    let mut complete = proof.is_some();
    let verdict = match (&proof, class) {
        (Some(_), Some(_)) => Standing::Unsatisfiable,
        (Some(_), None) => Standing::Inconsistent,
        (None, _) if !given.is_empty() => Standing::Undecided,
        (None, _) => match entailment.holds(store, claim) {
            answer @ (Answer::No | Answer::NotShown) => {
                complete = answer == Answer::No;
                Standing::NoContradiction
            }
            Answer::Yes | Answer::Undecided => Standing::Undecided,
        },
    };
    ClassExplanation {
        verdict,
        complete,
        class: class.map_or(format!("{}Thing", iri::OWL), |class| terminology.iri(class).into()),
        label: class.map_or("Thing", |class| terminology.label(class)).into(),
        because_of: Vec::new(),
        axioms: lines(terminology, store, &proof.unwrap_or_default()),
    }
}
