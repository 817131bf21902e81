//! Unification in FL0 and FLreg modulo a flat TBox, by greatest shortcuts.
//!
//! A substitution gives each role word `w` a *shortcut*: for each variable, the saturated set of constants `A`
//! with `∀w.A` in its value. Solutions are closed under union, so below any bound there is one greatest shortcut,
//! and deleting finds it. That replaces the enumeration in Morawska, "Unification in FL0 modulo a flat TBox".
//!
//! `docs/shortcuts.md` has the argument. The comments in this folder refer to its numbered claims, and to that paper.

mod automaton;
mod constants;
mod flatten;
mod particles;
mod table;
mod tidy;

use std::collections::BTreeMap;

use self::automaton::Automaton;
use self::constants::Constants;
use self::flatten::Flat;
use self::table::{Fixpoint, Table};
use super::{Doubt, Goal, Outcome, Substitution};
use crate::concept::{Concept, Limit, NameId, Parts, Path, PathNode, Reasoner};

/// Decides FL0 unification. The solution still has to be verified. With `not_top`, none of those variables is `Thing`.
///
/// There is a unifier exactly if the root's shortcut meets the start clauses (Morawska, Theorem 1; claim 5).
pub(super) fn finite(
    reasoner: &mut Reasoner<'_>,
    goals: &[Goal],
    variables: &[NameId],
    not_top: Option<&[NameId]>,
) -> Outcome {
    let flat = Flat::new(reasoner, goals, variables);
    let mut empty: Vec<usize> =
        (0..variables.len()).filter(|&v| not_top.is_some_and(|n| n.contains(&variables[v]))).collect();
    let components = Constants::components(reasoner, &flat.constants);
    let mut tables = Vec::new();
    for constants in &components {
        if !empty.is_empty() || flat.starts.iter().any(|start| constants.number(start.constant).is_some()) {
            let mut table = Table::new(&flat, constants, Fixpoint::Least);
            table.settle(reasoner, empty.is_empty());
            if let Some(obstacle) = table.unmet_start() {
                return Outcome::Unsolvable(obstacle).unless_exhausted(reasoner);
            }
            tables.push(table);
        }
    }
    let mut values = vec![Parts::new(); variables.len()];
    for mut table in tables {
        let seeds = table.reach(reasoner, &mut empty);
        if particles::collect(reasoner, &table, &seeds, &mut values).is_none() {
            return Outcome::TooLarge.unless_exhausted(reasoner);
        }
    }
    if !empty.is_empty() {
        return Outcome::Unsolvable(Default::default()).unless_exhausted(reasoner);
    }
    let classes = variables.iter().zip(values).map(|(&name, parts)| (name, reasoner.conjoin(parts))).collect();
    unverified(Substitution { classes, roles: Vec::new() }.reduced(reasoner), reasoner)
}

/// Gives the least FLreg unifier over the problem's names and `extra`, still to be verified.
///
/// The greatest fixpoint is the looping tree automaton's greatest run in Baader and Küsters, "Unification in a
/// Description Logic with Transitive Closure of Roles" (Lemma 5 and Theorem 11; claim 6).
pub(super) fn regular(
    reasoner: &mut Reasoner<'_>,
    goals: &[Goal],
    variables: &[NameId],
    extra: Option<NameId>,
) -> Outcome {
    let mut flat = Flat::new(reasoner, goals, variables);
    flat.constants.extend(extra);
    let components = Constants::components(reasoner, &flat.constants);
    let mut tables = Vec::new();
    for constants in &components {
        let mut table = Table::new(&flat, constants, Fixpoint::Greatest);
        table.settle(reasoner, false);
        if let Some(obstacle) = table.unmet_start() {
            return Outcome::Unsolvable(obstacle).unless_exhausted(reasoner);
        }
        tables.push(table);
    }
    let mut values: Vec<BTreeMap<Path, Parts>> = vec![BTreeMap::new(); variables.len()];
    for mut table in tables {
        let (entries, edges) = table.graph(reasoner);
        for (variable, value) in values.iter_mut().enumerate() {
            let mut holders: BTreeMap<NameId, Vec<usize>> = BTreeMap::new();
            for (state, &entry) in entries.iter().enumerate() {
                for name in reasoner.tbox.classes.lowest(table.names_at(entry, variable)) {
                    holders.entry(name).or_default().push(state);
                }
            }
            for (name, accepting) in holders {
                let mirrored = Automaton { states: entries.len(), edges: edges.clone(), starts: vec![0], accepting };
                let Some(path) = tidy::path(reasoner, &mirrored) else {
                    return Outcome::TooLarge.unless_exhausted(reasoner);
                };
                value.entry(path).or_default().push(Concept::name(name));
            }
        }
    }
    let classes = variables.iter().zip(values).map(|(&name, value)| (name, restrictions(reasoner, value))).collect();
    unverified(Substitution { classes, roles: Vec::new() }, reasoner)
}

fn restrictions(reasoner: &mut Reasoner<'_>, names_by_path: BTreeMap<Path, Parts>) -> Concept {
    let store = &mut reasoner.store;
    let mut restrict = |(path, names): (Path, Parts)| {
        let names = store.and(names);
        if store.path_node(path) == PathNode::Identity { names } else { store.along(path, names) }
    };
    let atoms: Parts = names_by_path.into_iter().map(&mut restrict).collect();
    store.and(atoms)
}

fn unverified(found: Substitution, reasoner: &Reasoner<'_>) -> Outcome {
    let stopped = |limit: Limit| Outcome::Unknown(Doubt::Limit(limit));
    reasoner.budget.reached().map_or(Outcome::Solved(found), stopped)
}
