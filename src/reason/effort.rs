//! How far reasoning goes, and what it says of the rest.

use std::collections::BTreeMap;

/// How far to reason.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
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
    pub const STEPS: u64 = 200_000_000;
    pub const SATURATION: Self = Self { logic: Logic::El, steps: 0 };
}

impl Default for Effort {
    fn default() -> Self {
        Self { logic: Logic::Dl, steps: Self::STEPS }
    }
}

/// Why a result may lack equivalent or unsatisfiable classes: counts, each under a plural that a curator can read.
pub(crate) type NotReasoned = BTreeMap<&'static str, usize>;

/// The counts as a part of a sentence.
pub(crate) fn left_out(not_reasoned: &NotReasoned) -> String {
    let counts: Vec<String> = not_reasoned.iter().map(|(what, count)| format!("{what} ({count})")).collect();
    format!("reasoning left out {}", counts.join(", "))
}
