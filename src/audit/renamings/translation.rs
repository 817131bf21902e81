//! An expression in other names.

use crate::concept::{Concept, NameId, Reasoner, Rewrite, Role, Store, sorted};

/// Replaces the classes and properties for which it gives another, and opens `variables`.
struct Translation<'t> {
    other_name: &'t dyn Fn(NameId) -> Option<NameId>,
    variables: &'t [NameId],
}

impl Rewrite for Translation<'_> {
    fn leaf(&mut self, reasoner: &mut Reasoner<'_>, leaf: Concept) -> Concept {
        match leaf.as_name() {
            Some(name) if self.variables.contains(&name) => Concept::variable(name),
            Some(name) => Concept::name(reasoner.tbox.classes.representative((self.other_name)(name).unwrap_or(name))),
            None => leaf,
        }
    }

    fn role(&self, role: Role) -> Role {
        (self.other_name)(role.name()).map_or(role, |other| Role::named(other).inverted_if(role.is_inverse()))
    }
}

pub(super) fn translated(
    reasoner: &mut Reasoner<'_>,
    concept: Concept,
    other_name: &dyn Fn(NameId) -> Option<NameId>,
    variables: &[NameId],
) -> Concept {
    reasoner.rewrite(concept, &mut Translation { other_name, variables })
}

/// The classes and properties of an expression, sorted.
pub(super) fn signature(store: &Store<'_>, concept: Concept) -> Vec<NameId> {
    let name = |part: Concept| part.as_name().or(store.node(part).role().map(Role::name));
    sorted(store.subconcepts([concept]).into_iter().filter_map(name))
}
