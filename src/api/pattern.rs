use super::{Limits, Matches, Ontology};
use crate::concept::with_stack;
use crate::error::Error;
use crate::query;
use crate::reason::Effort;

/// A class expression with variables, to be matched against each class of an ontology.
///
/// ```
/// use owltwin::{Limits, Ontology, Pattern};
///
/// let ontology = Ontology::parse(
///     "Prefix: : <urn:plant#> Ontology:
///      Class: Water SubClassOf: Liquid
///      Class: WaterPump EquivalentTo: Pump and (moves some Water)
///      Class: Blower EquivalentTo: Pump and (moves some Air)",
/// )?;
/// let pattern = Pattern::new("Pump and (moves some ?What)").with_condition("?What SubClassOf Liquid");
/// let matches = pattern.find_in(&ontology, Limits::default())?;
/// let found: Vec<_> = matches.iter().map(|found| (found.label(), found.get("?What"))).collect();
/// assert_eq!(found, [("WaterPump", Some("Water"))]);
/// # Ok::<(), owltwin::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Pattern(query::Pattern);

impl Pattern {
    /// A pattern in Manchester syntax. A class fits if it lies below the pattern under some bindings.
    pub fn new(text: &str) -> Self {
        Self(query::Pattern { text: text.into(), conditions: Vec::new(), equivalent: false, effort: Effort::default() })
    }

    pub(crate) fn within(self, effort: Effort) -> Self {
        Self(query::Pattern { effort, ..self.0 })
    }

    /// Adds a side condition, such as `?X SubClassOf Liquid` or `?X NotEquivalentTo Water`.
    #[must_use]
    pub fn with_condition(mut self, condition: &str) -> Self {
        self.0.conditions.push(condition.into());
        self
    }

    /// Asks that the class's definition or description be equivalent to the pattern.
    #[must_use]
    pub fn equivalent(self) -> Self {
        Self(query::Pattern { equivalent: true, ..self.0 })
    }

    /// Matches each live class, with the restrictions that it inherits.
    ///
    /// # Errors
    ///
    /// The pattern or a condition is malformed, or uses a name that is not in the ontology.
    pub fn find_in(&self, ontology: &Ontology, limits: Limits) -> Result<Matches, Error> {
        with_stack(|| self.0.matches(&ontology.0, limits))
    }
}
