use rayon::prelude::*;

use super::scope::{FullNames, Scope};
use super::{Limits, Ontology};
use crate::concept::parse::{self, Relation, SyntaxError};
use crate::concept::{Concept, Map, NameId, Naming, Reasoner, Role, Set, functional, manchester, with_stack};
use crate::error::Error;
use crate::reason::{Unfolding, flat_tbox};
use crate::solve::{Goal, Logic, Substitution, least_matchers};
use crate::terminology::{Kind, Terminology};

/// A binding with more names and restrictions than this leaves its class undecided.
const LARGEST_BINDING: usize = 20_000;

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
pub struct Pattern {
    text: String,
    conditions: Vec<String>,
    equivalent: bool,
}

/// The classes that fit a [`Pattern`].
#[derive(Clone, Debug)]
pub struct Matches {
    pub(crate) variables: Vec<String>,
    matches: Vec<Match>,
    undecided: Vec<String>,
}

/// One class with least bindings. With `some` in the pattern, a class may have several, none below another.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Match {
    label: String,
    class: String,
    curie: String,
    /// Each variable with its value in Manchester and in functional syntax.
    pub(crate) bindings: Vec<[String; 3]>,
}

impl Matches {
    /// The matches, sorted by label.
    pub fn iter(&self) -> impl Iterator<Item = &Match> {
        self.matches.iter()
    }

    /// The IRIs of the classes on which a limit was reached or a strict condition stayed open. They may have matches that are not listed.
    pub fn undecided(&self) -> &[String] {
        &self.undecided
    }
}

impl Match {
    /// The class's IRI.
    pub fn class(&self) -> &str {
        &self.class
    }

    /// The class's IRI in short form, such as `GO:0008150`.
    pub fn curie(&self) -> &str {
        &self.curie
    }

    /// The class's label, or its local name.
    pub fn label(&self) -> &str {
        &self.label
    }

    /// The binding of a variable such as `?X`, in Manchester syntax with labels.
    pub fn get(&self, variable: &str) -> Option<&str> {
        self.bindings.iter().find(|binding| binding[0] == variable).map(|binding| binding[1].as_str())
    }
}

impl Pattern {
    /// A pattern in Manchester syntax. A class fits if it lies below the pattern under some bindings.
    pub fn new(text: &str) -> Self {
        Self { text: text.into(), conditions: Vec::new(), equivalent: false }
    }

    /// Adds a side condition, such as `?X SubClassOf Liquid` or `?X StrictSubClassOf Liquid`.
    #[must_use]
    pub fn with_condition(mut self, condition: &str) -> Self {
        self.conditions.push(condition.into());
        self
    }

    /// Asks that the class's definition or description be equivalent to the pattern.
    #[must_use]
    pub fn equivalent(self) -> Self {
        Self { equivalent: true, ..self }
    }

    /// Matches each live class, with the restrictions that it inherits.
    ///
    /// # Errors
    ///
    /// The pattern or a condition is malformed, or uses a name that is not in the ontology.
    pub fn find_in(&self, ontology: &Ontology, limits: Limits) -> Result<Matches, Error> {
        let matcher = with_stack(|| Matcher::new(self, ontology))?;
        let classes: Vec<NameId> = ontology.0.live_classes().collect();
        let batch = |classes: &[NameId]| {
            with_stack(|| classes.iter().map(|&class| matcher.matches(class, limits)).collect::<Vec<_>>())
        };
        let mut found = Matches {
            variables: matcher.variables.iter().map(|entry| entry.0.clone()).collect(),
            matches: Vec::new(),
            undecided: Vec::new(),
        };
        for ((matches, whole), &class) in
            classes.par_chunks(256).flat_map_iter(batch).collect::<Vec<_>>().into_iter().zip(&classes)
        {
            found.matches.extend(matches);
            found.undecided.extend((!whole).then(|| ontology.0.iri(class).to_owned()));
        }
        found.matches.sort();
        found.matches.dedup();
        Ok(found)
    }
}

struct Matcher<'m> {
    terminology: &'m Terminology,
    unfolding: Unfolding,
    scope: Scope,
    variables: Vec<(String, NameId)>,
    pattern: Concept,
    conditions: Vec<Goal>,
    relation: Relation,
    /// The class that each unfolded definition defines.
    defined_by: Map<Concept, NameId>,
}

impl<'m> Matcher<'m> {
    fn new(pattern: &Pattern, ontology: &'m Ontology) -> Result<Self, Error> {
        let terminology = &*ontology.0;
        let tbox = flat_tbox(terminology, &terminology.roles, &[]);
        let mut unfolding = Unfolding::new(terminology, tbox, Set::default()).with_told_restrictions(terminology);
        let (mut scope, store) = (Scope::new(Some(ontology)), &mut unfolding.store);
        let located = |place: &'static str, text: &str, error: SyntaxError| {
            Error::new(error.message).at(text, error.offset).in_file(place)
        };
        let written = parse::expression(&pattern.text, store, &mut scope)
            .map_err(|error| located("pattern", &pattern.text, error))?;
        let mut variables: Vec<_> =
            scope.variables.iter().map(|entry| (scope.written(entry.0).into_owned(), entry.0)).collect();
        variables.sort();
        let (mut conditions, mut uses) = (Vec::new(), store.uses(written));
        for text in &pattern.conditions {
            let condition =
                parse::statement(text, store, &mut scope).map_err(|error| located("condition", text, error))?;
            uses = uses | store.uses(condition.0) | store.uses(condition.2);
            if let Some(stray) = condition
                .0
                .as_variable()
                .filter(|name| variables.iter().all(|known| known.1 != *name) && conditions.is_empty())
            {
                return Err(Error::new(format!("{} is not in the pattern", scope.written(stray))).in_file("condition"));
            }
            conditions.extend(Goal::from_statement(condition, 0));
        }
        if !Logic::Mixed.admits(uses) {
            return Err(Error::new("a pattern cannot hold a property path").in_file("pattern"));
        }
        let mut defined_by = Map::default();
        for class in terminology.live_classes().filter(|&class| pattern.equivalent && terminology.is_defined(class)) {
            defined_by.entry(unfolding.meanings.of(&unfolding.tbox, class, false)).or_insert(class);
        }
        let relation = if pattern.equivalent { Relation::EquivalentTo } else { Relation::SubClassOf };
        Ok(Self { terminology, unfolding, scope, variables, pattern: written, conditions, relation, defined_by })
    }

    /// What a class is matched by. Its own name is left out, or that would be every least binding.
    fn subjects(&self, reasoner: &mut Reasoner<'_>, class: NameId) -> Vec<Concept> {
        let terminology = self.terminology;
        let superclasses = terminology.superclasses.get(class).iter().copied();
        match self.relation {
            Relation::EquivalentTo if terminology.is_defined(class) => terminology.definitions(class).collect(),
            Relation::EquivalentTo if terminology.is(class, Kind::PARTLY_DEFINED | Kind::PARTLY_DESCRIBED) => {
                Vec::new()
            }
            Relation::EquivalentTo => vec![reasoner.store.and(superclasses)],
            _ => vec![reasoner.store.and(superclasses.chain(terminology.equivalents.get(class).iter().copied()))],
        }
    }

    /// The matches, and whether they are all.
    fn matches(&self, class: NameId, limits: Limits) -> (Vec<Match>, bool) {
        let (reasoner, meanings) = (&mut self.unfolding.reasoner(limits.start()), &self.unfolding.meanings);
        let mut tried: Vec<Vec<(Concept, Concept)>> = Vec::new();
        let mut whole = true;
        // Bindings read best as they were written, so definitions are unfolded only where that is needed.
        for (unfold_pattern, unfold_class) in [(false, false), (true, false), (true, true)] {
            let read = |reasoner: &mut Reasoner<'_>, side, unfold| {
                if unfold { meanings.closed(reasoner, side) } else { reasoner.normal(side) }
            };
            for subject in self.subjects(reasoner, class) {
                let (subject, pattern) =
                    (read(reasoner, subject, unfold_class), read(reasoner, self.pattern, unfold_pattern));
                let mut goals = Goal::from_statement((reasoner.reduce(subject), self.relation, pattern), 0);
                for goal in &self.conditions {
                    goals.push(Goal {
                        lower: read(reasoner, goal.lower, unfold_class),
                        upper: read(reasoner, goal.upper, unfold_pattern),
                        ..*goal
                    });
                }
                let sides = goals.iter().map(|goal| (goal.lower, goal.upper)).collect();
                if tried.contains(&sides) || (unfold_class && self.relation == Relation::SubClassOf) {
                    continue;
                }
                tried.push(sides);
                let (mut found, is_whole) = least_matchers(reasoner, &goals);
                whole &= is_whole;
                found.retain(|matcher| self.is_strict_unfolded(reasoner, matcher));
                // A role variable that met no property stands in a part that says nothing.
                let is_bound = |entry: &(NameId, Role)| self.terminology.is(entry.1.name(), Kind::PROPERTY);
                found.retain(|matcher| {
                    matcher.roles.iter().all(is_bound) && matcher.apply(reasoner, pattern) != Concept::TOP
                });
                if !found.is_empty() {
                    let oversized =
                        found.extract_if(.., |matcher| matcher.size(&reasoner.store) > LARGEST_BINDING).count();
                    let matches = found.iter().map(|matcher| self.describe(reasoner, class, matcher)).collect();
                    return (matches, whole && oversized == 0 && !reasoner.exhausted());
                }
            }
        }
        (Vec::new(), whole && !reasoner.exhausted())
    }

    /// A name and its definition are not strictly apart.
    fn is_strict_unfolded(&self, reasoner: &mut Reasoner<'_>, matcher: &Substitution) -> bool {
        self.conditions.iter().filter(|goal| goal.strict).all(|goal| {
            let [lower, upper] = [goal.lower, goal.upper].map(|side| matcher.apply(reasoner, side));
            let lower = self.unfolding.meanings.closed(reasoner, lower);
            !reasoner.subsumed(upper, lower) && !reasoner.exhausted()
        })
    }

    fn describe(&self, reasoner: &mut Reasoner<'_>, class: NameId, matcher: &Substitution) -> Match {
        let (store, iris) = (&mut reasoner.store, FullNames(&self.scope));
        let mut binding = |(variable, name): &(String, NameId)| match matcher
            .roles
            .iter()
            .find(|entry| entry.0 == *name)
        {
            Some(&(_, role)) => {
                [variable.clone(), manchester::role_text(&self.scope, role).into(), functional::role_text(&iris, role)]
            }
            None => {
                let name_for = |part| {
                    self.defined_by
                        .get(&part)
                        .filter(|&&defined| defined != class)
                        .map(|&defined| Concept::name(defined))
                };
                let value = store.replace(matcher.value(*name).unwrap_or(Concept::TOP), &mut |_, part| name_for(part));
                [variable.clone(), manchester::text(store, &self.scope, value), functional::text(store, &iris, value)]
            }
        };
        let bindings = self.variables.iter().map(&mut binding).collect();
        Match {
            label: self.terminology.label(class).into(),
            class: self.terminology.iri(class).into(),
            curie: self.terminology.short_name(self.terminology.iri(class)),
            bindings,
        }
    }
}
