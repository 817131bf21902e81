//! The file and line at which each name is edited.

use super::piece::Piece;
use crate::concept::NameId;
use crate::load::draft::Place;
use crate::terminology::{Kind, Source, TextKind};

const MENTIONED: u8 = 1;
const DECLARED: u8 = 2;
const DESCRIBED: u8 = 4;
const LABELLED: u8 = 8;

/// What one file says of one name.
#[derive(Clone, Copy, Default)]
struct Share {
    marks: u8,
    statements: u16,
    place: Option<Place>,
    line: u32,
}

/// Per name, the number of its source and its line there.
pub(super) struct Homes {
    pub sources: Vec<u32>,
    pub lines: Vec<u32>,
}

/// A name's home is the file that labels it, gives it axioms and declares it, or does most of that.
///
/// Of two equal files, an imported one was there first. Next comes the one that says more, and then the first by name.
pub(super) fn find(pieces: &[Piece<'_>], sources: &mut [Source], count: usize) -> Homes {
    let (mut best, mut shares) = (vec![(0, false, 0); count], vec![Share::default(); count]);
    let mut homes = Homes { sources: vec![0; count], lines: vec![0; count] };
    let mut files: Vec<&[Piece<'_>]> = pieces.chunk_by(|a, b| a.source == b.source).collect();
    files.retain(|file| !sources[file[0].source].assumed);
    files.sort_by_key(|file| &sources[file[0].source].name);
    for file in files {
        file.iter().for_each(|piece| add_shares(piece, &mut shares));
        let source = &mut sources[file[0].source];
        for &name in file.iter().flat_map(|piece| &piece.names) {
            let share = std::mem::take(&mut shares[name.index()]);
            if share.marks >= DESCRIBED {
                source.describes.push(name);
            }
            let weight = (share.marks, source.imported, share.statements);
            if share.marks > 0 && weight > best[name.index()] {
                best[name.index()] = weight;
                homes.sources[name.index()] = file[0].source as u32;
                homes.lines[name.index()] = share.line;
            }
        }
        source.describes.sort_unstable();
    }
    homes
}

fn add_shares(piece: &Piece<'_>, shares: &mut [Share]) {
    let draft = piece.draft;
    for (entry, name) in draft.entries.iter().zip(&piece.names) {
        let share = &mut shares[name.index()];
        share.marks |= if entry.kind == Kind::default() || entry.place == Place::Mention {
            MENTIONED
        } else {
            MENTIONED | DECLARED
        };
        if Some(entry.place) > share.place || share.line == 0 {
            (share.place, share.line) = (Some(entry.place), entry.line);
        }
    }
    let mut add = |name: NameId, mark: u8| {
        let share = &mut shares[piece.name(name).index()];
        share.marks |= mark;
        share.statements = share.statements.saturating_add(1);
    };
    let classes = draft.axioms.iter().filter_map(|axiom| axiom.0.as_name());
    let properties = draft.domains.iter().chain(&draft.ranges).map(|axiom| axiom.0.name());
    let properties = properties.chain(draft.roles.below.iter().map(|edge| edge.0));
    let individuals = draft.assertions.iter().map(|assertion| assertion.0);
    classes.chain(properties).chain(individuals).for_each(|name| add(name, DESCRIBED));
    for (name, note) in draft.notes.iter().filter(|note| note.1.kind != TextKind::Hint) {
        add(*name, if note.kind == TextKind::Label { LABELLED } else { 0 });
    }
}
