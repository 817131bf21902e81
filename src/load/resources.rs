//! Texts that are given as resources, as in the old mapping from OBO to OWL and in SKOS-XL.

use super::draft::{Draft, Reference};
use crate::concept::Map;
use crate::terminology::{Kind, Tag, TextKind};

/// Gives each reference the labels of its resource, from any draft of the same file.
pub(super) fn resolve(drafts: &mut [Draft]) {
    let references: Vec<Vec<Reference>> =
        drafts.iter_mut().map(|draft| std::mem::take(&mut draft.references)).collect();
    let named = references.iter().flatten().filter(|reference| !reference.is_anonymous);
    let mut labels: Map<&str, Vec<(String, Tag)>> = named.map(|named| (named.resource.as_str(), Vec::new())).collect();
    let mut anonymous: Map<String, Vec<(String, Tag)>> = Map::default();
    for draft in drafts.iter_mut() {
        for (resource, texts) in std::mem::take(&mut draft.anonymous_labels) {
            anonymous.entry(resource).or_default().extend(texts);
        }
        if labels.is_empty() {
            continue;
        }
        for (name, note) in draft.notes.iter().filter(|note| note.1.kind == TextKind::Label) {
            if let Some(texts) = labels.get_mut(draft.names.text(*name)) {
                texts.push((note.text(&draft.buffer).into(), note.tag));
            }
        }
    }
    for (draft, references) in drafts.iter_mut().zip(&references) {
        for Reference { subject, kind, rank, resource, is_anonymous } in references {
            let texts = if *is_anonymous { anonymous.get(resource) } else { labels.get(resource.as_str()) };
            for (text, tag) in texts.into_iter().flatten() {
                draft.note_in(*subject, *kind, text, *rank, *tag);
            }
            if !is_anonymous {
                let name = draft.name(resource);
                draft.mark(name, Kind::TEXT);
            }
        }
    }
}
