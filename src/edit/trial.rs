//! A merge that is carried out in memory, and the rule for refusing it. `merge` and the exports that merge share it.

use std::path::PathBuf;

use super::check::{self, Objection};
use super::{Edits, NamedPair, Plan, edit_files, examine};
use crate::error::Result;
use crate::load;
use crate::reason::Effort;
use crate::review::decisions::{Changed, Decisions, Equivalence};
use crate::terminology::Terminology;

/// An ontology, and all that is needed to read it again as a merge leaves it.
pub(crate) struct Subject<'s> {
    pub terminology: &'s Terminology,
    pub inputs: &'s [PathBuf],
    pub options: &'s load::Options,
    pub effort: Effort,
    /// Whether the edited files are wanted. If not, a merge that cannot be written into them is still checked.
    pub needs_edits: bool,
}

pub(crate) struct Trial<'t> {
    pub plan: Plan<'t>,
    pub edits: Edits,
    /// Those that bind stop the merge.
    pub objections: Vec<Objection>,
}

impl<'t> Trial<'t> {
    /// An objection binds only if decisions bring it about. What the named pairs do alone is the user's own order.
    pub fn new(
        subject: &Subject<'t>,
        decisions: &Decisions,
        changed: &[Changed],
        pairs: &[NamedPair],
        force: bool,
    ) -> Result<Self> {
        let mut trial = Self::carried_out(subject, decisions, pairs)?;
        if !force && trial.is_refused() && !pairs.is_empty() && !decisions.accepted().is_empty() {
            let ordered = Self::carried_out(subject, &Decisions::default(), pairs)?.objections;
            for objection in &mut trial.objections {
                objection.binds &= !ordered.iter().any(|own| own.text == objection.text);
            }
        }
        trial.objections.splice(..0, changed.iter().map(Objection::from));
        let may_bind = !force && !decisions.accepted().is_empty();
        trial.objections.iter_mut().for_each(|objection| objection.binds &= may_bind);
        Ok(trial)
    }

    pub fn is_refused(&self) -> bool {
        self.objections.iter().any(|objection| objection.binds)
    }

    fn carried_out(subject: &Subject<'t>, decisions: &Decisions, pairs: &[NamedPair]) -> Result<Self> {
        let plan = Plan::new(subject.terminology, decisions, pairs)?;
        let edited = edit_files(&plan).and_then(|edits| {
            let objections = if plan.is_empty() {
                Vec::new()
            } else {
                examine(&plan, &edits, subject.inputs, subject.options, subject.effort)?
            };
            Ok((edits, objections))
        });
        let (edits, objections) = match edited {
            Err(_) if !subject.needs_edits => (Edits::default(), as_axioms(&plan, subject)?),
            edited => edited?,
        };
        Ok(Self { plan, edits, objections })
    }
}

/// Checks the ontology with an equivalence for each merge. A second definition, which the merge drops, then still counts.
fn as_axioms(plan: &Plan<'_>, subject: &Subject<'_>) -> Result<Vec<Objection>> {
    if plan.is_empty() {
        return Ok(Vec::new());
    }
    let merges =
        plan.merges().filter_map(|merge| Some(Equivalence::of_names(merge.retired, merge.survivor, merge.sort?)));
    let axioms = merges.chain(plan.expansions.iter().map(|expansion| expansion.axiom.clone()));
    let mut documents = load::read(subject.inputs, subject.options)?;
    documents.assume("decisions", &axioms.map(|axiom| format!("{axiom}\n")).collect::<String>())?;
    Ok(check::objections(plan, &documents.into_terminology(), subject.effort))
}

impl From<&Changed> for Objection {
    fn from(changed: &Changed) -> Self {
        Self { text: changed.text.clone(), because: Vec::new(), binds: changed.is_grave }
    }
}
