//! Reads a pattern with its conditions, and words the classes that fit it.

use std::sync::Arc;

use super::Limits;
use super::matcher::{self, Query};
use super::scope::{FullNames, Scope};
use crate::concept::parse::{self, SyntaxError};
use crate::concept::{Concept, Map, NameId, Naming, Reasoner, Set, Store, functional, manchester, sorted};
use crate::error::Error;
use crate::reason::{Background, Effort};
use crate::solve::{Exclusion, Goal, Logic, Substitution, Variables};
use crate::terminology::Terminology;

#[derive(Clone, Debug)]
pub(crate) struct Pattern {
    pub text: String,
    pub conditions: Vec<String>,
    pub equivalent: bool,
    pub effort: Effort,
}

/// The classes that fit a [`Pattern`](crate::Pattern).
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
    pub(crate) bindings: Vec<Binding>,
    is_least: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Binding {
    pub variable: String,
    /// In Manchester syntax, with labels.
    pub text: String,
    /// In functional syntax, with IRIs.
    pub value: String,
}

impl Matches {
    /// The matches, sorted by label.
    pub fn iter(&self) -> impl Iterator<Item = &Match> {
        self.matches.iter()
    }

    /// The IRIs of the classes on which a limit was reached or a condition stayed open. They may have matches
    /// that are not listed.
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
        self.bindings.iter().find(|binding| binding.variable == variable).map(|binding| binding.text.as_str())
    }

    /// False where the class fits with these bindings, but is known to have axioms that may allow more specific ones.
    pub fn is_least(&self) -> bool {
        self.is_least
    }
}

impl Pattern {
    pub fn matches(&self, ontology: &Arc<Terminology>, limits: Limits) -> Result<Matches, Error> {
        let terminology = &**ontology;
        // A fault in the pattern should not wait for the saturation.
        self.read(&mut Store::default(), &mut Scope::new(Some(ontology)))?;
        let mut unfolding = Background::new(terminology, &()).unfolding(terminology, Set::default());
        let mut scope = Scope::new(Some(ontology));
        let query = self.read(&mut unfolding.store, &mut scope)?;
        let Variables { classes, roles } = Variables::of(&unfolding.store, [query.pattern]);
        let variables = sorted(classes.into_iter().chain(roles).map(|name| (scope.written(name).into_owned(), name)));
        let mut defined_by = Map::default();
        for class in terminology.live_classes().filter(|&class| self.equivalent && terminology.is_defined(class)) {
            defined_by.entry(unfolding.meanings.of(&unfolding.tbox, class, false)).or_insert(class);
        }
        let wording = Wording { terminology, scope, variables, defined_by };
        let fits = matcher::fits(terminology, &unfolding, &query, limits, &|reasoner, class, bindings, is_least| {
            wording.describe(reasoner, class, bindings, is_least)
        });
        let undecided =
            fits.iter().filter(|fit| !fit.is_whole).map(|fit| terminology.iri(fit.class).to_owned()).collect();
        let mut matches = sorted(fits.into_iter().flat_map(|fit| fit.rows));
        matches.dedup_by(|next, before| next.class == before.class && next.bindings == before.bindings);
        Ok(Matches { variables: wording.variables.into_iter().map(|entry| entry.0).collect(), matches, undecided })
    }

    fn read(&self, store: &mut Store<'_>, scope: &mut Scope) -> Result<Query, Error> {
        let located = |place: &'static str, text: &str, error: SyntaxError| {
            Error::new(error.message).at(text, error.offset).in_file(place)
        };
        let pattern =
            parse::expression(&self.text, store, scope).map_err(|error| located("pattern", &self.text, error))?;
        let mut query = Query {
            pattern,
            conditions: Vec::new(),
            exclusions: Vec::new(),
            is_equivalence: self.equivalent,
            effort: self.effort,
        };
        let (own, mut uses) = (scope.variables.len(), store.uses(pattern));
        let mut read =
            |text: &String| parse::statement(text, store, scope).map_err(|error| located("condition", text, error));
        let conditions = self.conditions.iter().map(&mut read).collect::<Result<Vec<_>, _>>()?;
        for (place, &condition) in conditions.iter().enumerate() {
            uses = uses | store.uses(condition.0) | store.uses(condition.2);
            // A later condition may be about a variable that another brings in.
            let others = conditions.iter().enumerate().filter(|other| place > 0 && other.0 != place);
            let brought_in = Variables::of(store, others.flat_map(|(_, other)| [other.0, other.2])).classes;
            let is_stray = |name: &NameId| {
                !brought_in.contains(name) && scope.variables[..own].iter().all(|known| known.0 != *name)
            };
            if let Some(stray) = condition.0.as_variable().filter(is_stray) {
                return Err(Error::new(format!("{} is not in the pattern", scope.written(stray))).in_file("condition"));
            }
            query.conditions.extend(Goal::from_statement(condition, 0));
            query.exclusions.extend(Exclusion::from_statement(condition, 0));
        }
        let bound =
            Variables::of(store, query.conditions.iter().flat_map(|goal| [goal.lower, goal.upper]).chain([pattern]));
        let is_unbound = |name: &NameId| !bound.classes.contains(name) && !bound.roles.contains(name);
        if let Some(stray) = scope.variables.iter().map(|entry| entry.0).find(is_unbound) {
            return Err(Error::new(format!("{} is not in the pattern", scope.written(stray))).in_file("condition"));
        }
        if !Logic::Mixed.admits(uses) {
            return Err(Error::new("a pattern cannot hold a property path").in_file("pattern"));
        }
        Ok(query)
    }
}

struct Wording<'w> {
    terminology: &'w Terminology,
    scope: Scope,
    /// Those of the pattern, sorted.
    variables: Vec<(String, NameId)>,
    /// The class that each unfolded definition defines.
    defined_by: Map<Concept, NameId>,
}

impl Wording<'_> {
    fn describe(&self, reasoner: &mut Reasoner<'_>, class: NameId, matcher: &Substitution, is_least: bool) -> Match {
        let (store, iris) = (&mut reasoner.store, FullNames(&self.scope));
        let name_for =
            |part| self.defined_by.get(&part).filter(|&&other| other != class).map(|&other| Concept::name(other));
        let mut bindings = Vec::new();
        for (variable, name) in &self.variables {
            let (text, value) = if let Some(&(_, role)) = matcher.roles.iter().find(|entry| entry.0 == *name) {
                (manchester::role_text(&self.scope, role).into(), functional::role_text(&iris, role))
            } else {
                let value = store.replace(matcher.value(*name).unwrap_or(Concept::TOP), &mut |_, part| name_for(part));
                (manchester::text(store, &self.scope, value), functional::text(store, &iris, value))
            };
            bindings.push(Binding { variable: variable.clone(), text, value });
        }
        let (label, iri) = (self.terminology.label(class), self.terminology.iri(class));
        Match { label: label.into(), class: iri.into(), curie: self.terminology.short_name(iri), bindings, is_least }
    }
}
