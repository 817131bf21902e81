//! Decides what each name is, from the declarations of all files together and from its use.

use crate::concept::{Concept, NameId, Node, Role, Store};
use crate::terminology::{Kind, Terminology, iri};

pub(super) fn infer(terminology: &mut Terminology) {
    let Terminology { names, kinds, store, roles, .. } = terminology;
    for name in names.ids() {
        let (kind, text) = (&mut kinds[name.index()], names.text(name));
        if iri::is_datatype(text) || iri::is_literal(text) {
            *kind = kind.without(Kind::CLASS) | Kind::DATATYPE;
        } else if matches!(text.strip_prefix(iri::OWL), Some("Thing" | "Nothing"))
            || text.strip_prefix(iri::RDFS) == Some("Literal")
        {
            *kind = kind.without(Kind::CLASS);
        } else if kind.is(Kind::OBJECT_PROPERTY) {
            // Where files disagree, the use decides below.
            *kind = kind.without(Kind::DATA_PROPERTY);
        }
    }
    let mut is_range: Vec<bool> = Vec::new();
    for concept in store.stored() {
        let range = |part: Concept| match part.as_name() {
            Some(name) => kinds[name.index()].is(Kind::DATATYPE) && !kinds[name.index()].is(Kind::CLASS),
            None => part.is_complex() && is_range[part.place()],
        };
        let node = store.node(concept);
        let value = if let Node::Value(_, value) = node { Some(Concept::name(value)) } else { node.filler() };
        let holds_data = value.iter().chain(store.operands(concept)).any(|&part| range(part));
        is_range.push(holds_data && node.role().is_none());
        if let Some(role) = node.role().filter(|_| holds_data) {
            kinds[role.name().index()] =
                kinds[role.name().index()].without(Kind::OBJECT_PROPERTY) | Kind::DATA_PROPERTY;
        }
    }
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for (from, to) in roles.below.iter().flat_map(|&(lower, upper)| [(lower, upper), (upper, lower)]) {
            if kinds[from.index()].is(Kind::DATA_PROPERTY) && !kinds[to.index()].is(Kind::PROPERTY) {
                kinds[to.index()] = kinds[to.index()] | Kind::DATA_PROPERTY;
                changed = true;
            }
        }
    }
    mark_used(terminology);
    let Terminology { names, kinds, roles, .. } = terminology;
    // RDF gives annotation properties the same axioms, and files may disagree on a property's kind.
    let kind = |name: NameId| {
        Some(kinds[name.index()].is(Kind::DATA_PROPERTY)).filter(|_| kinds[name.index()].is(Kind::PROPERTY))
    };
    roles.below.retain(|&(lower, upper)| kind(lower).zip(kind(upper)).is_none_or(|(lower, upper)| lower == upper));
    roles.data = names.ids().filter(|name| kinds[name.index()].is(Kind::DATA_PROPERTY)).collect();
}

fn mark_used(terminology: &mut Terminology) {
    let Terminology { kinds, store, equivalents, superclasses, general, disjoint, .. } = terminology;
    let mut seen = vec![false; store.stored().count()];
    let named = equivalents.iter().chain(superclasses.iter()).map(|(name, &concept)| (Concept::name(name), concept));
    for (left, right) in named.chain(general.iter().copied()) {
        mark_classes(store, left, kinds, &mut seen);
        mark_classes(store, right, kinds, &mut seen);
    }
    disjoint.iter().for_each(|(name, _)| mark_classes(store, Concept::name(name), kinds, &mut seen));
}

fn mark_classes(store: &Store<'_>, concept: Concept, kinds: &mut [Kind], seen: &mut [bool]) {
    if let Some(name) = concept.as_name().filter(|name| !kinds[name.index()].is(Kind::DATATYPE)) {
        kinds[name.index()] = kinds[name.index()] | Kind::CLASS;
    }
    if !concept.is_complex() || std::mem::replace(&mut seen[concept.place()], true) {
        return;
    }
    if let Some(property) = store.node(concept).role().map(Role::name) {
        if kinds[property.index()].is(Kind::DATA_PROPERTY) {
            return;
        }
        kinds[property.index()] = kinds[property.index()] | Kind::OBJECT_PROPERTY;
    }
    store.children(concept).into_iter().for_each(|child| mark_classes(store, child, kinds, seen));
}
