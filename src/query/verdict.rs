use std::fmt;

use crate::concept::Limit;
use crate::solve::Doubt;

/// The answer to a [`Problem`](crate::Problem).
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// There is a solution.
    Unifiable(Unifier),
    /// There is none. The text names the goal, and the constant where there is one, that cannot be met.
    NotUnifiable(String),
    /// Nothing was proved.
    Unknown(Reason),
}

/// A ground value for each variable, verified by substituting it into the goals.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Unifier {
    pub(super) values: Option<Vec<(String, String)>>,
    pub(super) is_rough: bool,
}

impl Unifier {
    /// The value of a variable such as `?X`, in Manchester syntax.
    pub fn get(&self, variable: &str) -> Option<&str> {
        self.iter().find(|entry| entry.0 == variable).map(|entry| entry.1)
    }

    /// Each variable with its value, sorted by variable.
    pub fn iter(&self) -> impl Iterator<Item = (&str, &str)> {
        self.values.iter().flatten().map(|(variable, value)| (variable.as_str(), value.as_str()))
    }

    /// Whether a cap kept the values from being as short, or as specific, as owltwin otherwise makes them.
    pub fn is_rough(&self) -> bool {
        self.is_rough
    }

    /// Whether the solution that was found is too large to write out. It then has no values here.
    pub fn is_too_large(&self) -> bool {
        self.values.is_none()
    }
}

/// Solutions of a [`Problem`](crate::Problem), smallest first and no two equivalent.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Unifiers {
    pub(super) verdict: Verdict,
    pub(super) listed: Vec<Unifier>,
    pub(super) is_complete: bool,
    pub(super) are_smallest: bool,
}

impl Unifiers {
    pub(crate) fn into_verdict(self) -> Verdict {
        self.verdict
    }

    /// Whether there is a solution at all.
    pub fn verdict(&self) -> &Verdict {
        &self.verdict
    }

    /// The solutions, by the number of names and restrictions in their values.
    pub fn iter(&self) -> impl Iterator<Item = &Unifier> {
        self.listed.iter()
    }

    /// Whether it is proved that each solution over the problem's names is equivalent to a listed one.
    pub fn is_complete(&self) -> bool {
        self.is_complete
    }

    /// Whether it is proved that no solution over the problem's names that is left out is smaller than a listed one.
    pub fn are_smallest(&self) -> bool {
        self.are_smallest
    }
}

/// Why a problem was left open. It displays as a sentence.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Reason(pub(super) Doubt);

impl Reason {
    /// Whether a limit ended the work, so that more time or memory may help.
    pub fn is_limit(self) -> bool {
        matches!(self.0, Doubt::Limit(_))
    }

    /// Whether a solver gave an answer that failed verification. That is a fault in owltwin, and not in the problem.
    pub fn is_fault(self) -> bool {
        self.0 == Doubt::Fault
    }
}

impl fmt::Display for Reason {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let open = match self.0 {
            Doubt::Limit(limit) => return Limit::fmt(&limit, out),
            Doubt::Fault => {
                return out
                    .write_str("a solver's answer failed verification; this is a fault in owltwin, please report it");
            }
            Doubt::AlnUnification => "ALN with variables on both sides",
            Doubt::NegativeGoals => "strict or negative goals like these",
            Doubt::MixedConstructors => "this mixture of constructors",
            Doubt::Inverses => "goals with inverse properties",
            Doubt::BuiltInNames => "goals with datatypes or other names whose meaning OWL fixes",
            Doubt::OtherAxioms => "these goals under all of the ontology's axioms",
        };
        write!(out, "owltwin has no decision procedure for {open}, and a search found no solution that it could verify")
    }
}
