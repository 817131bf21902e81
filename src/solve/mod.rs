//! Goals in, verdict and substitution out.
//!
//! Every solver works on normal forms. [`Question::decide`] picks one by the logic and the shape of the goals.

mod decide;
mod exclusion;
mod lcs;
mod least;
mod listing;
mod matchers;
mod minimise;
mod proper;
mod relaxed;
mod roles;
mod search;
mod shortcuts;
mod substitution;
mod unify;

pub(crate) use exclusion::Exclusion;
pub(crate) use lcs::NESTED_INHERITANCE;
pub(crate) use listing::Listing;
pub(crate) use matchers::least_matchers;
pub(crate) use minimise::SHORTENING;
pub(crate) use proper::each_proper_unifier;
pub(crate) use proper::{proper_unifier, unifiable_at_all};
pub(crate) use relaxed::may_be_equivalent;
pub(crate) use substitution::{Substitution, Variables};

use crate::concept::parse::Relation;
use crate::concept::{Concept, Limit, NameId, Reasoner, Role, Uses};

/// A problem in normal form.
#[derive(Clone)]
pub(crate) struct Question {
    pub logic: Logic,
    pub goals: Vec<Goal>,
    /// Each strict goal has its negative part here too.
    pub exclusions: Vec<Exclusion>,
    /// All that were written, even if normal form has removed them. The same holds for the names and roles.
    pub variables: Variables,
    pub names: Vec<NameId>,
    pub roles: Vec<Role>,
    pub spare: SpareNames,
}

/// Names that occur nowhere in the problem, for the rare solution that needs some. Neither list is empty.
#[derive(Clone)]
pub(crate) struct SpareNames {
    pub classes: Vec<NameId>,
    pub roles: Vec<NameId>,
}

/// `lower ⊑ upper`, or `lower ⊏ upper` where it is strict.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Goal {
    pub lower: Concept,
    pub upper: Concept,
    pub strict: bool,
    /// The number of the statement that it comes from.
    pub source: usize,
}

impl Goal {
    /// The positive part of a statement.
    pub fn from_statement((left, relation, right): (Concept, Relation, Concept), source: usize) -> Vec<Self> {
        let goal = Self { lower: left, upper: right, strict: false, source };
        match relation {
            Relation::SubClassOf => vec![goal],
            Relation::StrictSubClassOf => vec![Self { strict: true, ..goal }],
            Relation::EquivalentTo => vec![goal, Self { lower: right, upper: left, ..goal }],
            Relation::NotSubClassOf | Relation::NotEquivalentTo => Vec::new(),
        }
    }

    pub fn new(lower: Concept, upper: Concept) -> Self {
        Self { lower, upper, strict: false, source: 0 }
    }

    pub fn equation(left: Concept, right: Concept) -> [Self; 2] {
        [Self::new(left, right), Self::new(right, left)]
    }

    pub fn sides(goals: &[Self]) -> impl Iterator<Item = Concept> {
        goals.iter().flat_map(|goal| [goal.lower, goal.upper])
    }

    pub fn uses(reasoner: &Reasoner<'_>, goals: &[Self]) -> Uses {
        Self::sides(goals).fold(Uses::NONE, |uses, side| uses | reasoner.store.uses(side))
    }
}

/// The constructors that goals and substitutions may use.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Logic {
    Fl0,
    El,
    FlReg,
    Aln,
    /// Anything else. The search is sound there, and proves no "no".
    Mixed,
}

impl Logic {
    pub fn admits(self, uses: Uses) -> bool {
        match self {
            Self::Fl0 => uses.within(Uses::FL0),
            Self::El => uses.within(Uses::EL),
            Self::FlReg => uses.within(Uses::FLREG),
            Self::Aln => uses.within(Uses::ALN),
            Self::Mixed => !uses.any(Uses::PATH),
        }
    }

    pub fn smallest(uses: Uses) -> Option<Self> {
        [Self::Fl0, Self::El, Self::FlReg, Self::Aln, Self::Mixed].into_iter().find(|logic| logic.admits(uses))
    }
}

/// Why goals have no solution.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Obstacle {
    /// The statement that cannot be met together with the others.
    pub source: usize,
    pub constant: Option<NameId>,
}

/// Why a solver proved nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Doubt {
    Limit(Limit),
    AlnUnification,
    /// Strict goals are among them.
    NegativeGoals,
    MixedConstructors,
    Inverses,
    /// A name has a meaning that OWL fixes, as a datatype or `owl:topObjectProperty` has.
    BuiltInNames,
    /// Axioms that bear on the goals are beyond the solver.
    OtherAxioms,
    /// A solver's answer failed verification, which is a fault in the solver.
    Fault,
}

#[derive(Clone, Debug)]
pub(crate) enum Outcome {
    /// The substitution has been verified.
    Solved(Substitution),
    /// There is a solution, but the one that was found cannot be written out.
    TooLarge,
    Unsolvable(Obstacle),
    Unknown(Doubt),
}

impl Outcome {
    /// A spent budget makes subsumption tests fail, so only a verified solution survives it.
    pub fn unless_exhausted(self, reasoner: &Reasoner<'_>) -> Self {
        match (&self, reasoner.budget.reached()) {
            (Self::Solved(_), _) | (_, None) => self,
            (_, Some(limit)) => Self::Unknown(Doubt::Limit(limit)),
        }
    }
}
