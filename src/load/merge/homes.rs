//! The file and line at which each name is edited.

use super::piece::Piece;
use crate::concept::{Concept, NameId, Names};
use crate::load::vocabulary::Meaning;
use crate::syntax::Anchor;
use crate::terminology::{Axiom, Kind, Source, TextKind, iri};

const MENTIONED: u8 = 1;
const DECLARED: u8 = 2;
const DESCRIBED: u8 = 4;
const LABELLED: u8 = 8;

/// What one file says of one name.
#[derive(Clone, Copy, Default)]
struct Share {
    marks: u8,
    statements: u16,
    anchor: Option<Anchor>,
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
        share.marks |= if entry.kind == Kind::default() || entry.anchor == Anchor::Mention {
            MENTIONED
        } else {
            MENTIONED | DECLARED
        };
        if Some(entry.anchor) > share.anchor || share.line == 0 {
            (share.anchor, share.line) = (Some(entry.anchor), entry.line);
        }
    }
    let mut add = |name: NameId, mark: u8| {
        if iri::is_anonymous(draft.names.text(name)) {
            return;
        }
        let share = &mut shares[piece.name(name).index()];
        share.marks |= mark;
        share.statements = share.statements.saturating_add(1);
    };
    for stated in draft.axioms.iter().filter(|stated| !stated.is_about_annotations) {
        for_each_described(&stated.axiom, &draft.names, |name| add(name, DESCRIBED));
    }
    for (name, annotation) in draft.annotations.iter().filter(|(_, annotation)| annotation.len > 0) {
        match draft.properties[annotation.property.index()].meaning {
            Meaning::Text(TextKind::Label, _) => add(*name, LABELLED),
            Meaning::Text(..) | Meaning::ExactMatch => add(*name, 0),
            _ => {}
        }
    }
}

/// The names that an axiom is about, as opposed to those that it only uses.
fn for_each_described(axiom: &Axiom, names: &Names, mut visit: impl FnMut(NameId)) {
    match *axiom {
        Axiom::SubClass(_, upper) if upper.as_name().is_some_and(|name| names.text(name) == iri::OBSOLETE_CLASS) => {}
        Axiom::SubClass(class, _) | Axiom::DisjointUnion(class, _) => class.as_name().into_iter().for_each(visit),
        Axiom::EquivalentClasses(ref all) => {
            let named = all.iter().filter_map(|one| one.as_name());
            if all.iter().all(|one| one.as_name().is_some()) {
                named.min_by_key(|&name| names.text(name)).into_iter().for_each(visit);
            } else {
                named.for_each(visit);
            }
        }
        Axiom::SubProperty(role, _) | Axiom::Domain(role, _) | Axiom::Range(role, _) => visit(role.name()),
        Axiom::EquivalentProperties(ref all) => all.iter().for_each(|role| visit(role.name())),
        Axiom::ClassAssertion(member, class) if class != Concept::TOP => visit(member),
        Axiom::Assertion(_, subject, object) if !iri::is_literal(names.text(object)) => visit(subject),
        Axiom::SameIndividuals(ref all) => all.iter().copied().for_each(visit),
        _ => {}
    }
}
