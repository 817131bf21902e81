//! Signs that a file was cut off. The format has no end mark, so none of them is proof.

use crate::concept::{NameId, sorted};
use crate::error::line_at;
use crate::load::draft::{Draft, Place};
use crate::terminology::{Kind, iri};

pub(super) fn has_stanza(draft: &Draft, iri: &str) -> bool {
    draft.names.find(iri).is_some_and(|name| draft.entries[name.index()].place == Place::Frame)
}

pub(super) fn suspicion(text: &str, drafts: &[Draft]) -> Option<String> {
    let imports = drafts.iter().any(|draft| !draft.imports.is_empty());
    if !imports && drafts.iter().all(|draft| draft.entries.is_empty()) {
        return Some("the file has a header and no term".into());
    }
    if !text.ends_with('\n') {
        let last = line_at(text, text.len());
        if drafts.iter().flat_map(|draft| &draft.unread).any(|unread| unread.line == Some(last)) {
            return Some(format!("the file seems to break off in line {last}"));
        }
    }
    let dangling = if imports { 0 } else { dangling_parents(drafts) };
    (dangling > 0).then(|| format!("{dangling} of its own terms are used as parents and have no stanza"))
}

/// Whether the text ends in a logical clause whose last id occurs before only as the beginning of another.
pub(super) fn ends_inside_an_id(text: &str) -> bool {
    let (before, line) = text.rsplit_once('\n').unwrap_or(("", text));
    let id = line.rsplit(' ').next().unwrap_or(line);
    let is_clause = ["is_a:", "relationship:", "intersection_of:", "union_of:"].iter().any(|tag| line.starts_with(tag));
    let mut earlier = before.split_ascii_whitespace().filter(|word| word.starts_with(id)).peekable();
    is_clause
        && !line.contains(['!', '{'])
        && !id.is_empty()
        && earlier.peek().is_some()
        && earlier.all(|word| word != id)
}

/// How many parents lack a stanza although they are in the namespace of the middle term. A cut-off file has many.
fn dangling_parents(drafts: &[Draft]) -> usize {
    let mut terms: Vec<(u32, &str)> = Vec::new();
    for draft in drafts {
        let entries = draft.entries.iter().zip(draft.names.ids());
        let own = entries.filter(|(entry, _)| entry.place == Place::Frame && entry.kind.is(Kind::CLASS));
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
        let parents = draft.axioms.iter().filter_map(|axiom| axiom.2.as_name());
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
