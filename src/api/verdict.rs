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

    /// Whether the solution that was found is too large to write out. It then has no values here.
    pub fn is_too_large(&self) -> bool {
        self.values.is_none()
    }
}

/// Why a problem was left open. It displays as a sentence.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Reason(pub(super) Doubt);

impl Reason {
    /// Whether a limit ended the work. If not, no decision procedure is known for such a problem.
    pub fn is_limit(self) -> bool {
        matches!(self.0, Doubt::Limit(_))
    }
}

impl fmt::Display for Reason {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let open = match self.0 {
            Doubt::Limit(limit) => return Limit::fmt(&limit, out),
            Doubt::AlnUnification => "ALN with variables on both sides",
            Doubt::StrictWithVariables => "strict goals like these",
            Doubt::MixedConstructors => "this mixture of constructors",
        };
        write!(out, "no decision procedure is known for {open}, and a search found no solution")
    }
}
