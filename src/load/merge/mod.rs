//! Joins drafts into one terminology, in an order that depends on their content alone.

mod axioms;
mod homes;
mod kinds;
mod names;
mod piece;
mod skos;
mod texts;
mod triples;

use self::piece::Piece;
use super::draft::{Draft, Skipped};
use crate::concept::{sorted, with_stack};
use crate::terminology::{Gaps, Source, Terminology, Unread};

/// Takes each draft with the number of its source, in the order of the sources.
pub(super) fn merge(mut sources: Vec<Source>, mut drafts: Vec<(usize, Draft)>, gaps: Gaps) -> Terminology {
    triples::settle(&mut drafts.iter_mut().map(|(_, draft)| draft).collect::<Vec<_>>());
    let mut terminology = Terminology { gaps, ..Default::default() };
    let mut pieces: Vec<Piece<'_>> = drafts.iter().map(|(source, draft)| Piece::new(*source, draft)).collect();
    names::number(&mut pieces, &mut terminology);
    remarks(&pieces, &sources, &mut terminology);
    for piece in &pieces {
        let edges = piece.draft.annotation_parents.iter();
        terminology.annotation_parents.extend(edges.map(|&(lower, upper)| (piece.name(lower), piece.name(upper))));
    }
    let (named, count) = (pieces.iter().map(Piece::with_names_only).collect::<Vec<_>>(), terminology.names.len());
    let (((texts, values), homes), ()) = rayon::join(
        || (rayon::join(|| texts::texts(&named), || texts::values(&named)), homes::find(&named, &mut sources, count)),
        || {
            with_stack(|| axioms::join(&mut pieces, &mut terminology));
            with_stack(|| kinds::infer(&mut terminology));
        },
    );
    (terminology.texts, terminology.values, terminology.sources) = (texts, values, sources);
    (terminology.homes, terminology.lines) = (homes.sources, homes.lines);
    skos::find_concepts(&mut terminology);
    terminology
}

/// Prefixes, and all that was not read or is not used.
fn remarks(pieces: &[Piece<'_>], sources: &[Source], terminology: &mut Terminology) {
    let Terminology { gaps, prefixes, .. } = terminology;
    for piece in pieces {
        let (draft, file) = (piece.draft, &sources[piece.source].name);
        gaps.warnings.extend(draft.warnings.iter().map(|warning| format!("{file}: {warning}")));
        gaps.unread.extend(draft.unread.iter().map(|unread| Unread {
            file: file.clone(),
            line: unread.line,
            class: unread.class.map(|class| draft.names.text(class).into()),
            cause: unread.cause.clone(),
        }));
    }
    gaps.unread.sort();
    let restricted = pieces.iter().flat_map(|piece| piece.draft.restricted.iter().map(|&name| piece.name(name)));
    gaps.restricted_properties = sorted(restricted);
    *prefixes = sorted(pieces.iter().flat_map(|piece| piece.draft.prefixes.iter().cloned()));
    let mut skipped: Vec<Skipped> = pieces.iter().flat_map(|piece| &piece.draft.skipped).copied().collect();
    skipped.sort_unstable();
    skipped.dedup_by(|a, b| a == b && a.identity.is_some());
    for axiom in skipped {
        *gaps.unused.entry(axiom.kind).or_default() += 1;
    }
}
