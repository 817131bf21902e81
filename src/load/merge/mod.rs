//! Joins drafts into one terminology, in an order that depends on their content alone.

mod axioms;
mod facts;
mod homes;
mod kinds;
mod lists;
mod names;
mod piece;
mod skos;
mod texts;

use self::piece::Piece;
use self::texts::{Joined, Share};
use super::draft::Draft;
use crate::concept::{sorted, with_stack};
use crate::terminology::{Gaps, Source, Terminology, Unread};

/// Takes each draft with the number of its source, in the order of the sources.
pub(super) fn merge(sources: Vec<Source>, mut drafts: Vec<(usize, Draft)>, gaps: Gaps) -> Terminology {
    facts::settle(&mut drafts.iter_mut().map(|(_, draft)| draft).collect::<Vec<_>>());
    let mut terminology = Terminology { gaps, sources, ..Default::default() };
    let mut pieces: Vec<Piece<'_>> = drafts.iter().map(|(source, draft)| Piece::new(*source, draft)).collect();
    names::number(&mut pieces, &mut terminology);
    kinds::built_in(&mut terminology);
    remarks(&pieces, &mut terminology);
    let homes = homes::find(&pieces, &mut terminology.sources, terminology.names.len());
    (terminology.homes, terminology.lines) = (homes.sources, homes.lines);

    let numbers: Vec<_> = pieces.into_iter().map(|piece| piece.names).collect();
    let shares = drafts.iter_mut().zip(&numbers).map(|((source, draft), names)| Share::take(*source, draft, names));
    let shares: Vec<Share> = shares.collect();
    let (names, mut store) = (&terminology.names, Default::default());
    let (Joined { mut statements, texts, values }, axioms) = rayon::join(
        || texts::join(shares, names),
        || {
            let piece = |((source, draft), names)| Piece::new(source, draft).with_names(names);
            let mut pieces: Vec<_> =
                drafts.iter().map(|(source, draft)| (*source, draft)).zip(numbers).map(piece).collect();
            with_stack(|| axioms::join(&mut pieces, &terminology, &mut store))
        },
    );
    drop(drafts);
    statements.set_axioms(axioms.stated);
    (terminology.store, terminology.statements, terminology.texts, terminology.values) =
        (store, statements, texts, values);
    lists::fill(&mut terminology, &axioms.prints);
    with_stack(|| kinds::infer(&mut terminology));
    skos::find_concepts(&mut terminology);
    terminology.gaps.unread.sort();
    terminology
}

/// Prefixes, and all that was not read.
fn remarks(pieces: &[Piece<'_>], terminology: &mut Terminology) {
    let Terminology { gaps, prefixes, sources, .. } = terminology;
    for piece in pieces {
        let (draft, file) = (piece.draft, &sources[piece.source].name);
        gaps.warnings.extend(draft.warnings.iter().map(|warning| format!("{file}: {warning}")));
        gaps.unread.extend(draft.unread.iter().map(|unread| Unread {
            file: file.clone(),
            line: (unread.line > 0).then_some(unread.line as usize),
            class: unread.class.map(|class| draft.names.text(class).into()),
            cause: unread.cause.clone(),
        }));
        for &kind in &draft.skipped {
            *gaps.unused.entry(kind).or_default() += 1;
        }
    }
    *prefixes = sorted(pieces.iter().flat_map(|piece| piece.draft.prefixes.iter().cloned()));
}
