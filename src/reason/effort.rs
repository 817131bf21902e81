//! How far reasoning goes, and what it says of the rest.

use std::collections::BTreeMap;

/// How far to reason.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Logic {
    /// The saturation alone, which covers what ELK does
    El,
    /// All of OWL 2 DL
    #[default]
    Dl,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Effort {
    pub logic: Logic,
    /// What the tableau may spend on one ontology. Steps end at the same point on every machine.
    pub steps: u64,
}

impl Effort {
    pub const STEPS: u64 = 60_000_000;
    pub const SATURATION: Self = Self { logic: Logic::El, steps: 0 };
    /// A module with more axioms gets more steps in proportion.
    const AXIOMS: u64 = 60_000;

    pub(super) fn steps_for(self, axioms: usize) -> u64 {
        self.steps.max((self.steps / Self::AXIOMS).saturating_mul(axioms as u64))
    }
}

impl Default for Effort {
    fn default() -> Self {
        Self { logic: Logic::Dl, steps: Self::STEPS }
    }
}

/// Why a result may lack equivalent or unsatisfiable classes: counts, each under a plural that a curator can read.
pub(crate) type NotReasoned = BTreeMap<&'static str, usize>;

pub(super) const UNDECIDED: &str = "undecided classes";
pub(super) const UNREAD: &str = "statements that were not read";
pub(super) const MISSING_IMPORTS: &str = "imports that were not found";

/// The counts as a part of a sentence, without those of the inputs' own gaps. `None` if there are no others.
pub(crate) fn left_out(not_reasoned: &NotReasoned) -> Option<String> {
    let own = not_reasoned.iter().filter(|entry| ![UNREAD, MISSING_IMPORTS].contains(entry.0));
    let counts: Vec<String> = own.map(|(what, count)| format!("{what} ({count})")).collect();
    (!counts.is_empty()).then(|| format!("reasoning left out {}", counts.join("; ")))
}
