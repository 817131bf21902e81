//! Numbers the names of all drafts in the order of their IRIs.

use rayon::prelude::*;

use super::piece::Piece;
use crate::concept::{NameId, Set, sorted};
use crate::load::draft::Draft;
use crate::terminology::{Kind, Terminology, iri};

/// Sorts by namespace and then by local name, which a number can mostly stand for.
pub(super) fn number(pieces: &mut [Piece<'_>], terminology: &mut Terminology) {
    const PACKED: usize = 11;
    let drafts: Vec<&Draft> = pieces.iter().map(|piece| piece.draft).collect();
    let per_draft = drafts
        .par_iter()
        .map(|draft| draft.names.ids().map(|name| iri::namespace(draft.names.text(name))).collect::<Set<_>>());
    let namespaces = sorted(per_draft.collect::<Vec<_>>().into_iter().flatten());
    let keys = |(piece, draft): (usize, &&Draft)| {
        let mut rank = 0;
        let key = |name: NameId| {
            let text = draft.names.text(name);
            let (namespace, local) = text.split_at(iri::namespace(text).len());
            if namespaces[rank] != namespace {
                rank = namespaces.partition_point(|&other| other < namespace);
            }
            let (mut key, length) = ([0; 16], local.len().min(PACKED));
            key[..4].copy_from_slice(&(rank as u32).to_be_bytes());
            key[4..4 + length].copy_from_slice(&local.as_bytes()[..length]);
            key[15] = local.len().min(PACKED + 1) as u8;
            (u128::from_be_bytes(key), piece as u32, name)
        };
        draft.names.ids().map(key).collect::<Vec<_>>()
    };
    let mut all: Vec<(u128, u32, NameId)> = drafts.par_iter().enumerate().flat_map_iter(keys).collect();
    let text = |entry: &(u128, u32, NameId)| drafts[entry.1 as usize].names.text(entry.2);
    let order = |a: &(u128, u32, NameId), b: &(u128, u32, NameId)| {
        if a.0 == b.0 && a.0 as u8 > PACKED as u8 { text(a).cmp(text(b)) } else { a.0.cmp(&b.0) }
    };
    all.par_sort_unstable_by(order);
    pieces.iter_mut().for_each(|piece| piece.names = vec![NameId(0); piece.draft.names.len()]);
    terminology.names.reserve(all.chunk_by(|a, b| a.0 == b.0).count());
    for same in all.chunk_by(|a, b| order(a, b).is_eq()) {
        let name = terminology.names.intern(text(&same[0]));
        let mut kind = Kind::default();
        for &(_, piece, own) in same {
            pieces[piece as usize].names[own.index()] = name;
            kind = kind | drafts[piece as usize].kind(own);
        }
        terminology.kinds.push(kind);
    }
}
