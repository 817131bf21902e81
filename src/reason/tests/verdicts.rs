//! What a reasoner says of an ontology, in a form that can be compared.

use std::collections::BTreeSet;

use crate::concept::{NameId, Set};
use crate::reason::background::classes;
use crate::reason::{Background, Effort};
use crate::terminology::Terminology;

/// An inconsistent ontology has no other verdict.
#[derive(Debug, Default, PartialEq)]
pub(super) struct Verdicts {
    pub is_inconsistent: bool,
    pub empty: BTreeSet<String>,
    /// Of satisfiable classes.
    pub equivalent: BTreeSet<[String; 2]>,
}

impl Verdicts {
    pub fn by(
        terminology: &Terminology,
        is_inconsistent: bool,
        is_empty: impl Fn(NameId) -> bool,
        are_equivalent: impl Fn(NameId, NameId) -> bool,
    ) -> Self {
        if is_inconsistent {
            return Self { is_inconsistent, ..Self::default() };
        }
        let label = |class| terminology.label(class).to_owned();
        let (empty, others): (Vec<NameId>, Vec<NameId>) =
            classes(terminology).into_iter().partition(|&class| is_empty(class));
        let pairs = crate::concept::every_pair(&others).filter(|pair| are_equivalent(pair.0, pair.1));
        Self {
            is_inconsistent,
            empty: empty.into_iter().map(label).collect(),
            equivalent: pairs.map(|pair| [label(pair.0), label(pair.1)]).collect(),
        }
    }

    /// Takes the classes of each individual that some model has.
    pub fn of_kinds(terminology: &Terminology, kinds: &Set<Vec<NameId>>) -> Self {
        Self::by(
            terminology,
            kinds.is_empty(),
            |class| kinds.iter().all(|kind| !kind.contains(&class)),
            |one, other| kinds.iter().all(|kind| kind.contains(&one) == kind.contains(&other)),
        )
    }

    /// With whether we call them complete.
    pub fn ours(terminology: &Terminology, effort: Effort) -> (Self, bool) {
        let background = Background::within(terminology, effort, &());
        let (is_empty, are_equivalent) =
            (|class| background.is_empty(class), |one, other| background.are_equivalent(one, other));
        (
            Self::by(terminology, background.is_inconsistent(), is_empty, are_equivalent),
            background.not_reasoned().is_empty(),
        )
    }

    /// Whether each of these follows from the others.
    pub fn follow_from(&self, truth: &Self) -> bool {
        let holds = |pair: &[String; 2]| {
            truth.equivalent.contains(pair) || pair.iter().all(|class| truth.empty.contains(class))
        };
        truth.is_inconsistent
            || (!self.is_inconsistent && self.empty.is_subset(&truth.empty) && self.equivalent.iter().all(holds))
    }
}
