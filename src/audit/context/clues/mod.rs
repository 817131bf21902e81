//! Pairs that no comparison of two names' own texts brings out.

mod misspelt;
mod retired;
mod stereo;

use super::kin::Kin;
use crate::concept::{Map, NameId, Pair, sorted};
use crate::terminology::Terminology;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::audit) enum Clue {
    /// One has the label of this retired term, and the other is its replacement.
    RetiredLabel(NameId),
    /// This one is used and never described, and spelt almost like the other.
    NeverDescribed(NameId),
    /// This one is the other's only child, and its label adds no more than a stereo prefix.
    StereoChild(NameId),
}

pub(in crate::audit) struct Clues(Map<Pair, Clue>);

/// In lower case, with letters and digits alone.
fn squeezed(text: &str) -> String {
    text.chars().filter(|letter| letter.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

impl Clues {
    pub fn new(terminology: &Terminology, kin: &Kin) -> Self {
        let all = [stereo::find(terminology, kin), retired::find(terminology), misspelt::find(terminology)];
        Self(all.into_iter().flatten().collect())
    }

    pub fn of(&self, pair: Pair) -> Option<Clue> {
        self.0.get(&pair).copied()
    }

    pub fn pairs(&self) -> Vec<Pair> {
        sorted(self.0.keys().copied())
    }
}
