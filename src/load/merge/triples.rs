//! Tells the assertions among the triples from the annotations, by the declarations of all files.

use crate::concept::{Concept, Map, Node, Role, Set};
use crate::load::draft::{Draft, Form, Skipped, text_hash, unused};
use crate::terminology::Kind;

pub(super) fn settle(drafts: &mut [&mut Draft]) {
    let mut kinds: Map<String, Kind> = Map::default();
    for draft in drafts.iter() {
        let open = draft.values.iter().filter(|stated| stated.form != Form::Annotation);
        let properties: Set<_> =
            open.map(|stated| stated.value.property).chain(draft.anonymous_triples.keys().copied()).collect();
        kinds.extend(properties.into_iter().map(|property| (draft.names.text(property).into(), Kind::default())));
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
    draft.line = 0;
    for (property, count) in std::mem::take(&mut draft.anonymous_triples) {
        let kind = kinds[draft.names.text(property)];
        if kind.is(Kind::PROPERTY) && !kind.is(Kind::ANNOTATION_PROPERTY) {
            (0..count).for_each(|_| draft.skip(unused::ANONYMOUS_INDIVIDUALS));
        }
    }
    for place in 0..draft.values.len() {
        let stated = draft.values[place];
        let needed = match stated.form {
            Form::Annotation => continue,
            Form::MaybeObjectAssertion => Kind::OBJECT_PROPERTY,
            Form::MaybeDataAssertion => Kind::DATA_PROPERTY,
        };
        let (subject, property) = (stated.subject, stated.value.property);
        let kind = kinds[draft.names.text(property)];
        if !kind.is(needed) || (kind.is(Kind::ANNOTATION_PROPERTY) && !draft.kind(subject).is(Kind::INDIVIDUAL)) {
            continue;
        }
        let text = stated.value.text(&draft.buffer).to_owned();
        if needed == Kind::DATA_PROPERTY {
            let identity = text_hash(&[draft.names.text(subject), draft.names.text(property), &text].join(" "));
            draft.skipped.push(Skipped { kind: unused::INDIVIDUALS, identity: Some(identity) });
            draft.mark(subject, Kind::INDIVIDUAL);
        } else {
            let other = draft.name(&text);
            let class: Concept = draft.store.make(Node::Value(Role::named(property), other));
            draft.instance(Some(subject), Some(class));
        }
    }
}
