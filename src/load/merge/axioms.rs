//! Joins the drafts' axioms into the table. Expressions are built in the order of their hashes.

use petgraph::unionfind::UnionFind;
use rayon::prelude::*;

use super::piece::Piece;
use crate::concept::{Concept, Map, NameId, Numbered, Role, Store};
use crate::terminology::{Axiom, Kind, Place, Stated, Terminology, Translation, iri};

/// An expression of one of the pieces, with what decides when it is built.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Part {
    /// The definitions and descriptions of classes come first, each class's together.
    is_of_no_class: bool,
    prints: (u64, u64),
    is_right: bool,
    piece: u32,
    concept: Concept,
}

struct Building<'b, 'd> {
    piece: &'b mut Piece<'d>,
    store: &'b mut Store<'static>,
}

impl Translation for Building<'_, '_> {
    fn concept(&mut self, concept: Concept) -> Concept {
        self.piece.build(self.store, concept)
    }

    fn name(&mut self, name: NameId) -> NameId {
        self.piece.name(name)
    }
}

pub(super) struct Axioms {
    /// Each occurrence, sorted.
    pub stated: Vec<Stated>,
    /// The hashes of the operands of equivalences in which no name is one.
    pub prints: Map<Concept, u64>,
}

/// Of the terminology it needs the names and what they are declared to be.
pub(super) fn join(pieces: &mut [Piece<'_>], terminology: &Terminology, store: &mut Store<'static>) -> Axioms {
    pieces.par_iter_mut().for_each(Piece::prepare);
    store.reserve(pieces.iter().map(|piece| piece.draft.store.complex_count()).sum());
    let mut parts: Vec<Part> =
        pieces.iter().zip(0..).flat_map(|(piece, number)| complex_parts(piece, number)).collect();
    parts.extend(definitions(pieces));
    parts.par_sort_unstable();
    for part in parts {
        pieces[part.piece as usize].build(store, part.concept);
    }
    let mut all = Vec::with_capacity(pieces.iter().map(|piece| piece.draft.axioms.len()).sum());
    let mut prints = Map::default();
    for piece in pieces {
        for stated in &piece.draft.axioms {
            if let Axiom::EquivalentClasses(all) = &stated.axiom
                && all.iter().all(|one| one.as_name().is_none())
            {
                prints.extend(all.iter().map(|&one| (piece.build(store, one), piece.print(one))));
            }
            let place = Place { source: piece.source as u32, ..stated.place };
            let axiom = stated.axiom.translated(&mut Building { piece, store });
            let axiom = datatype_definition(&axiom, terminology).unwrap_or(axiom);
            let is_about_annotations = stated.is_about_annotations || has_annotation_property(&axiom, terminology);
            all.push(Stated { is_about_annotations, axiom, place });
        }
    }
    all.par_sort_unstable();
    all.dedup();
    Axioms { stated: all, prints }
}

fn complex_parts(piece: &Piece<'_>, number: u32) -> Vec<Part> {
    let mut parts = Vec::new();
    let mut add = |is_of_no_class, left: Concept, right: Concept| {
        for (is_right, concept) in [(false, left), (true, right)].into_iter().filter(|side| side.1.is_complex()) {
            let prints = (piece.print(left), piece.print(right));
            parts.push(Part { is_of_no_class, prints, is_right, piece: number, concept });
        }
    };
    for stated in &piece.draft.axioms {
        match &stated.axiom {
            &Axiom::SubClass(lower, upper) => add(false, lower, upper),
            Axiom::EquivalentClasses(_) => {}
            other => other.parts().0.into_iter().for_each(|one| add(true, Concept::TOP, one)),
        }
    }
    parts
}

/// The operands of equivalences. RDF writes a long one as a chain, so each goes with the first name that it is linked to.
fn definitions(pieces: &[Piece<'_>]) -> Vec<Part> {
    let (mut parts, mut prints, mut joined) = (Vec::new(), Numbered::default(), UnionFind::<usize>::new_empty());
    for (piece, number) in pieces.iter().zip(0..) {
        for stated in &piece.draft.axioms {
            let Axiom::EquivalentClasses(all) = &stated.axiom else { continue };
            let (first, mut last) = (all.iter().map(|&one| piece.print(one)).min().unwrap_or(0), None);
            for &concept in all.iter().filter(|one| one.is_complex()) {
                let print = piece.print(concept);
                let (place, is_new) = prints.insert_full(print);
                let place = if is_new { joined.new_set() } else { place };
                joined.union(last.replace(place).unwrap_or(place), place);
                parts.push((
                    place,
                    Part { is_of_no_class: false, prints: (first, print), is_right: true, piece: number, concept },
                ));
            }
        }
    }
    let mut firsts = vec![u64::MAX; prints.len()];
    for (place, part) in &mut parts {
        *place = joined.find_mut(*place);
        firsts[*place] = firsts[*place].min(part.prints.0);
    }
    parts.into_iter().map(|(group, part)| Part { prints: (firsts[group], part.prints.1), ..part }).collect()
}

/// RDF writes the definition of a datatype as it writes that of a class.
fn datatype_definition(axiom: &Axiom, terminology: &Terminology) -> Option<Axiom> {
    let Axiom::EquivalentClasses(all) = axiom else { return None };
    let &[one, other] = &all[..] else { return None };
    let is_built_in = |side: Concept| side.as_name().is_some_and(|name| iri::is_datatype(terminology.iri(name)));
    // Of two names the built-in or faceted one may stand first, and it is the other that is defined.
    let (defined, range) = if is_built_in(one) && other.as_name().is_some() { (other, one) } else { (one, other) };
    let name = defined.as_name()?;
    let is_datatype = terminology.is(name, Kind::DATATYPE) && !terminology.is(name, Kind::CLASS);
    (is_datatype || is_built_in(range)).then_some(Axiom::DatatypeDefinition(name, range))
}

/// RDF writes the axioms of annotation properties as it writes those of others.
fn has_annotation_property(axiom: &Axiom, terminology: &Terminology) -> bool {
    let is_one = |role: &Role| {
        terminology.is(role.name(), Kind::ANNOTATION_PROPERTY) && !terminology.is(role.name(), Kind::PROPERTY)
    };
    match axiom {
        Axiom::SubProperty(lower, upper) => is_one(lower) || is_one(upper),
        Axiom::EquivalentProperties(all) => all.iter().any(is_one),
        Axiom::Domain(role, _) | Axiom::Range(role, _) => is_one(role),
        _ => false,
    }
}
