//! Tells the assertions among the triples from the annotations, by the declarations of all files.

use crate::concept::{Map, Role, Set};
use crate::load::draft::Draft;
use crate::terminology::{Kind, iri};

pub(super) fn settle(drafts: &mut [&mut Draft]) {
    let mut kinds: Map<String, Kind> = Map::default();
    for draft in drafts.iter() {
        let properties: Set<_> = draft.facts.iter().map(|fact| fact.property).collect();
        kinds.extend(properties.into_iter().map(|property| (draft.names.text(property).into(), Kind::NONE)));
    }
    if kinds.is_empty() {
        return;
    }
    let mut restricted: Set<String> = Set::default();
    for draft in drafts.iter() {
        for (iri, kind) in &mut kinds {
            *kind = *kind | draft.names.find(iri).map(|name| draft.kind(name)).unwrap_or_default();
        }
        let roles: Set<Role> = draft.store.stored().filter_map(|concept| draft.store.node(concept).role()).collect();
        restricted.extend(roles.into_iter().map(|role| draft.names.text(role.name()).into()));
    }
    for (iri, kind) in &mut kinds {
        if !kind.is(Kind::PROPERTY | Kind::ANNOTATION_PROPERTY) && restricted.contains(iri) {
            *kind = Kind::PROPERTY;
        }
    }
    drafts.iter_mut().for_each(|draft| add_assertions(draft, &kinds));
}

fn add_assertions(draft: &mut Draft, kinds: &Map<String, Kind>) {
    for fact in std::mem::take(&mut draft.facts) {
        let is_data = iri::is_literal(draft.objects.text(fact.object));
        let kind = kinds[draft.names.text(fact.property)];
        if kind.is(if is_data { Kind::DATA_PROPERTY } else { Kind::OBJECT_PROPERTY })
            && (!kind.is(Kind::ANNOTATION_PROPERTY) || draft.kind(fact.subject).is(Kind::INDIVIDUAL))
        {
            draft.assert(fact);
        }
    }
    draft.objects = Default::default();
}
