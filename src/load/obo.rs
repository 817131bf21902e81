//! What only a whole OBO file shows: the terms that were merged away, and signs that the file was cut off.

use super::draft::Draft;
use crate::concept::{NameId, sorted};
use crate::error::line_at;
use crate::syntax::{Anchor, Form, Sink, Term};
use crate::terminology::{Axiom, Kind, iri};

pub(super) fn finish(text: &str, drafts: &mut [Draft]) {
    retire_alternatives(drafts);
    let suspicion = suspicion(text, drafts);
    drafts[0].warnings.extend(suspicion.map(|sign| format!("{sign}; it may be cut off")));
}

/// An `alt_id` without a stanza of its own is a term that was merged into its owner.
fn retire_alternatives(drafts: &mut [Draft]) {
    let has_stanza = |draft: &Draft, iri: &str| {
        draft.names.find(iri).is_some_and(|name| draft.entries[name.index()].anchor == Anchor::Frame)
    };
    for piece in 0..drafts.len() {
        for alternative in std::mem::take(&mut drafts[piece].alternative_ids) {
            let [id, owner] = [alternative.id, alternative.owner].map(|name| drafts[piece].names.text(name).to_owned());
            if drafts.iter().any(|draft| has_stanza(draft, &id)) {
                continue;
            }
            let draft = &mut drafts[piece];
            let kinds = [Kind::CLASS, Kind::OBJECT_PROPERTY, Kind::ANNOTATION_PROPERTY];
            let kind = kinds.into_iter().find(|&kind| draft.kind(alternative.owner).is(kind));
            draft.mark(alternative.id, kind.unwrap_or(Kind::INDIVIDUAL) | Kind::DEPRECATED);
            for (property, value) in [(iri::REPLACED_BY, &*owner), (iri::OBSOLESCENCE_REASON, iri::TERMS_MERGED)] {
                draft.statement(&Form::about(&id, property, Term::name(value)).on_line(alternative.line));
            }
        }
    }
}

/// The format has no end mark, so no sign is proof.
fn suspicion(text: &str, drafts: &[Draft]) -> Option<String> {
    let imports = drafts.iter().any(|draft| !draft.imports.is_empty());
    if !imports && drafts.iter().all(|draft| draft.entries.is_empty()) {
        return Some("the file has a header and no term".into());
    }
    if !text.ends_with('\n') {
        let last = line_at(text, text.len());
        if drafts.iter().flat_map(|draft| &draft.unread).any(|unread| unread.line as usize == last) {
            return Some(format!("the file seems to break off in line {last}"));
        }
    }
    let dangling = if imports { 0 } else { dangling_parents(drafts) };
    (dangling > 0).then(|| format!("{dangling} of its own terms are used as parents and have no stanza"))
}

/// How many parents lack a stanza although they are in the namespace of the middle term. A cut-off file has many.
fn dangling_parents(drafts: &[Draft]) -> usize {
    let mut terms: Vec<(u32, &str)> = Vec::new();
    for draft in drafts {
        let entries = draft.entries.iter().zip(draft.names.ids());
        let own = entries.filter(|(entry, _)| entry.anchor == Anchor::Frame && entry.kind.is(Kind::CLASS));
        terms.extend(own.map(|(entry, name)| (entry.line, draft.names.text(name))));
    }
    if terms.is_empty() {
        return 0;
    }
    let count = terms.len();
    let own = iri::namespace(terms.select_nth_unstable_by_key(count / 2, |term| term.0).1.1);
    let is_class = |draft: &Draft, name: NameId| draft.kind(name).is(Kind::CLASS);
    let mut dangling = Vec::new();
    for draft in drafts {
        let parents = draft.axioms.iter().filter_map(|stated| match stated.axiom {
            Axiom::SubClass(_, upper) => upper.as_name(),
            _ => None,
        });
        let parents = sorted(parents.filter(|&name| !is_class(draft, name)));
        dangling.extend(parents.into_iter().map(|name| draft.names.text(name)).filter(|&parent| {
            !drafts.iter().any(|other| other.names.find(parent).is_some_and(|name| is_class(other, name)))
                && iri::namespace(parent) == own
        }));
    }
    let dangling = sorted(dangling).len();
    // A few are a module's links to the rest of its ontology.
    if dangling > 2 + count / 100 { dangling } else { 0 }
}
