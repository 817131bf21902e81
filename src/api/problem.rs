use std::fmt;
use std::path::Path;

use super::{Limits, Ontology, Unifiers, Verdict};
use crate::error::Error;
use crate::{query, text_file};

/// Goals to solve, with the axioms that hold meanwhile.
///
/// A problem is written as `owltwin unify` reads it: `goal:` lines in Manchester syntax, in which a name that starts
/// with `?` is a variable, and optional `axiom:` and `logic:` lines.
///
/// Where one side of each goal has no variables, the answer is the least matcher:
///
/// ```
/// use owltwin::{Limits, Problem, Verdict};
///
/// let problem = Problem::parse(
///     "logic: aln
///      axiom: Cat SubClassOf Pet
///      axiom: Dog SubClassOf Pet
///      goal: (keeps only Cat) and (walks only Dog) and (walks max 2) SubClassOf (keeps only ?X) and (walks only ?X)",
/// )?;
/// let Verdict::Unifiable(matcher) = problem.solve(Limits::default()) else { panic!("it has a matcher") };
/// assert_eq!(matcher.get("?X"), Some("Pet"));
/// # Ok::<(), owltwin::Error>(())
/// ```
///
/// The logic bounds the values too. These goals need an infinite conjunction, which a property path can write:
///
/// ```
/// # use owltwin::{Limits, Problem, Verdict};
/// let goals = "goal: ?X SubClassOf Pure and (madeOf only ?X)";
/// let solve = |logic| Problem::parse(&format!("logic: {logic}\n{goals}")).map(|p| p.solve(Limits::default()));
/// assert!(matches!(solve("fl0")?, Verdict::NotUnifiable(_)));
/// assert!(matches!(solve("flreg")?, Verdict::Unifiable(least) if least.get("?X") == Some("madeOf* only Pure")));
/// # Ok::<(), owltwin::Error>(())
/// ```
pub struct Problem(query::Problem);

impl Problem {
    /// Reads a problem. It may also be an ontology in which each class whose IRI ends in `_var` is a variable, and
    /// each `SubClassOf` and `EquivalentClasses` axiom is a goal.
    ///
    /// ```
    /// let error = owltwin::Problem::parse("goal: A and EquivalentTo ?X").unwrap_err();
    /// assert_eq!((error.line(), error.column()), (Some(1), Some(13)));
    /// ```
    ///
    /// # Errors
    ///
    /// The text is malformed, or a goal lies outside the given logic.
    pub fn parse(text: &str) -> Result<Self, Error> {
        query::Problem::new(text, "problem", None).map(Self)
    }

    /// Reads a problem whose names are those of an ontology, and whose goals are to follow from its axioms.
    ///
    /// ```
    /// # use owltwin::{Limits, Ontology, Problem, Verdict};
    /// let ontology = Ontology::parse(
    ///     "Prefix: : <urn:clinic#> Ontology:
    ///      Class: HeadInjury EquivalentTo: Injury and (site some Head)",
    /// )?;
    /// let problem = Problem::parse_with("goal: HeadInjury EquivalentTo Injury and (site some ?Part)", &ontology)?;
    /// assert!(matches!(problem.solve(Limits::default()), Verdict::Unifiable(found) if found.get("?Part") == Some("Head")));
    /// # Ok::<(), owltwin::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`Self::parse`], and where a name is not in the ontology.
    pub fn parse_with(text: &str, ontology: &Ontology) -> Result<Self, Error> {
        query::Problem::new(text, "problem", Some(&ontology.0)).map(Self)
    }

    pub(crate) fn read(path: &Path, ontology: Option<&Ontology>) -> Result<Self, Error> {
        let name = text_file::display_name(path);
        let problem = query::Problem::new(&text_file::read(path)?, &name, ontology.map(|ontology| &ontology.0));
        problem.map(Self).map_err(|error| error.in_file(name))
    }

    /// Decides the problem within the limits.
    pub fn solve(&self, limits: Limits) -> Verdict {
        self.0.answer(None, limits).into_verdict()
    }

    /// Decides the problem, and lists up to `most` of its solutions, all within the limits.
    ///
    /// ```
    /// use owltwin::{Limits, Problem};
    ///
    /// let problem = Problem::parse(
    ///     "goal: Red and Round SubClassOf ?X
    ///      goal: ?X NotEquivalentTo Thing",
    /// )?;
    /// let unifiers = problem.unifiers(10, Limits::default());
    /// let values: Vec<_> = unifiers.iter().filter_map(|unifier| unifier.get("?X")).collect();
    /// assert_eq!(values, ["Red", "Round", "Red and Round"]);
    /// assert!(unifiers.is_complete());
    /// # Ok::<(), owltwin::Error>(())
    /// ```
    pub fn unifiers(&self, most: usize, limits: Limits) -> Unifiers {
        self.0.answer(Some(most), limits)
    }
}

impl fmt::Debug for Problem {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(out)
    }
}
