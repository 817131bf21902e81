//! Joins the drafts' logical axioms. Expressions are built in the order of their hashes.

use petgraph::unionfind::UnionFind;
use rayon::prelude::*;

use super::piece::Piece;
use crate::concept::{Concept, Lists, Map, NameId, Numbered, Role, sorted};
use crate::load::draft::{Link, unused};
use crate::terminology::{Chain, Kind, Terminology, iri};

/// An expression of one of the pieces.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Part {
    print: u64,
    piece: u32,
    concept: Concept,
}

#[derive(Clone, Copy)]
struct Axiom {
    left: Part,
    link: Link,
    right: Part,
}

impl Part {
    fn new(pieces: &[Piece<'_>], piece: usize, concept: Concept) -> Self {
        Self { print: pieces[piece].print(concept), piece: piece as u32, concept }
    }

    fn build(self, pieces: &mut [Piece<'_>], terminology: &mut Terminology) -> Concept {
        pieces[self.piece as usize].build(&mut terminology.store, self.concept)
    }
}

pub(super) fn join(pieces: &mut [Piece<'_>], terminology: &mut Terminology) {
    pieces.par_iter_mut().for_each(Piece::prepare);
    terminology.store.reserve(pieces.iter().map(|piece| piece.draft.store.complex_count()).sum());
    class_axioms(pieces, terminology);
    other_axioms_with_classes(pieces, terminology);
    axioms_over_names(pieces, terminology);
}

fn class_axioms(pieces: &mut [Piece<'_>], terminology: &mut Terminology) {
    let mut axioms = Vec::with_capacity(pieces.iter().map(|piece| piece.draft.axioms.len()).sum());
    for (number, piece) in pieces.iter().enumerate() {
        let part = |concept| Part::new(pieces, number, concept);
        let told = piece.draft.axioms.iter();
        axioms.extend(told.map(|&(left, link, right)| Axiom { left: part(left), link, right: part(right) }));
    }
    regroup_equivalences(&mut axioms);
    axioms.par_sort_unstable_by_key(|axiom| (axiom.left.print, axiom.right.print));
    let (mut equivalents, mut superclasses, mut general) = (Vec::new(), Vec::new(), Vec::new());
    let mut defined_datatypes = Vec::new();
    for Axiom { left, link, right } in axioms {
        let (left, right) = (left.build(pieces, terminology), right.build(pieces, terminology));
        match (left.as_name(), link) {
            // Of two names the built-in or faceted one may stand first, and it is the other that is defined.
            (Some(name), _) if iri::is_datatype(terminology.iri(name)) => {
                defined_datatypes.push(right.as_name().unwrap_or(name));
            }
            (Some(name), _) if terminology.is(name, Kind::DATATYPE) && !terminology.is(name, Kind::CLASS) => {
                defined_datatypes.push(name);
            }
            (Some(name), _) if left == right || (link, right) == (Link::SubClassOf, Concept::TOP) => {
                terminology.kinds[name.index()] = terminology.kinds[name.index()] | Kind::CLASS;
            }
            (Some(name), Link::SubClassOf) => superclasses.push((name, right)),
            (Some(name), Link::EquivalentTo) => {
                equivalents.push((name, right));
                equivalents.extend(right.as_name().map(|other| (other, left)));
            }
            (None, Link::SubClassOf) => general.push((left, right)),
            (None, Link::EquivalentTo) => general.extend([(left, right), (right, left)]),
        }
    }
    for name in sorted(defined_datatypes) {
        terminology.kinds[name.index()] = terminology.kinds[name.index()] | Kind::DATATYPE;
        *terminology.gaps.unused.entry(unused::KEYS_AND_RULES).or_default() += 1;
    }
    (terminology.equivalents, terminology.superclasses) = (Lists::new(equivalents), Lists::new(superclasses));
    terminology.general = sorted(general);
}

/// Gives equivalences between unnamed expressions one form, since RDF writes an n-ary one as a chain in any order.
///
/// A name that is defined by one of a group is defined by all. A group without a name becomes a star.
fn regroup_equivalences(axioms: &mut Vec<Axiom>) {
    let is_unnamed = |axiom: &mut Axiom| axiom.link == Link::EquivalentTo && axiom.left.concept.as_name().is_none();
    let unnamed: Vec<Axiom> = axioms.extract_if(.., is_unnamed).collect();
    if unnamed.is_empty() {
        return;
    }
    let mut parts = sorted(unnamed.iter().flat_map(|axiom| [axiom.left, axiom.right]));
    parts.dedup_by_key(|part| part.print);
    let prints: Numbered<u64> = parts.iter().map(|part| part.print).collect();
    let mut joined = UnionFind::<usize>::new(parts.len());
    for axiom in &unnamed {
        if let (Some(left), Some(right)) =
            (prints.get_index_of(&axiom.left.print), prints.get_index_of(&axiom.right.print))
        {
            joined.union(left, right);
        }
    }
    let mut groups: Map<usize, Vec<Part>> = Map::default();
    for (place, &part) in parts.iter().enumerate() {
        groups.entry(joined.find_mut(place)).or_default().push(part);
    }
    let mut names: Map<usize, Vec<Part>> = Map::default();
    for axiom in axioms.iter().filter(|axiom| axiom.link == Link::EquivalentTo) {
        if let Some(place) = prints.get_index_of(&axiom.right.print) {
            names.entry(joined.find_mut(place)).or_default().push(axiom.left);
        }
    }
    for (group, members) in groups {
        let mut centres = sorted(names.remove(&group).unwrap_or_else(|| vec![members[0]]));
        centres.dedup_by_key(|centre| centre.print);
        for left in centres {
            let others = members.iter().filter(|member| member.print != left.print);
            axioms.extend(others.map(|&right| Axiom { left, link: Link::EquivalentTo, right }));
        }
    }
}

/// Disjointness, domains, ranges and assertions.
fn other_axioms_with_classes(pieces: &mut [Piece<'_>], terminology: &mut Terminology) {
    let mut parts = Vec::new();
    for (number, piece) in pieces.iter().enumerate() {
        let draft = piece.draft;
        let of_properties = draft.domains.iter().chain(&draft.ranges).map(|axiom| axiom.1);
        let all = draft.disjoint.iter().flatten().copied().chain(of_properties);
        let all = all.chain(draft.assertions.iter().map(|assertion| assertion.1));
        parts.extend(all.filter(|concept| concept.is_complex()).map(|concept| Part::new(pieces, number, concept)));
    }
    for part in sorted(parts) {
        part.build(pieces, terminology);
    }
    let (mut groups, mut domains, mut ranges, mut assertions) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
    let store = &mut terminology.store;
    for piece in pieces {
        let draft = piece.draft;
        groups.extend(draft.disjoint.iter().map(|group| sorted(group.iter().map(|&one| piece.build(store, one)))));
        for &(role, class) in &draft.domains {
            let axioms = if role.is_inverse() { &mut ranges } else { &mut domains };
            axioms.push((Role::named(piece.name(role.name())), piece.build(store, class)));
        }
        for &(role, class) in &draft.ranges {
            let axioms = if role.is_inverse() { &mut domains } else { &mut ranges };
            axioms.push((Role::named(piece.name(role.name())), piece.build(store, class)));
        }
        assertions.extend(draft.assertions.iter().map(|&(name, class)| (piece.name(name), piece.build(store, class))));
    }
    (terminology.domains, terminology.ranges) = (sorted(domains), sorted(ranges));
    terminology.assertions = sorted(assertions);
    terminology.disjoint_groups = sorted(groups);
    let named = |group: &Vec<Concept>| group.iter().filter_map(|operand| operand.as_name()).collect::<Vec<_>>();
    let numbered = sorted(terminology.disjoint_groups.iter().map(named)).into_iter().zip(0..);
    terminology.disjoint =
        Lists::new(numbered.flat_map(|(group, number)| group.into_iter().map(move |name| (name, number))).collect());
    terminology.disjoint_groups.retain(|group| group.len() > 1);
}

fn axioms_over_names(pieces: &[Piece<'_>], terminology: &mut Terminology) {
    fn tidy<T: Ord>(list: &mut Vec<T>) {
        list.sort_unstable();
        list.dedup();
    }
    let Terminology { roles, chains, reflexive, different, .. } = terminology;
    for piece in pieces {
        let (draft, name) = (piece.draft, |&name: &NameId| piece.name(name));
        let pair = |(one, other): &(NameId, NameId)| (name(one), name(other));
        roles.below.extend(draft.roles.below.iter().map(pair));
        let inverses = draft.roles.inverses.iter().map(pair);
        roles.inverses.extend(inverses.map(|(one, other)| (one.min(other), one.max(other))));
        roles.transitive.extend(draft.roles.transitive.iter().map(name));
        reflexive.extend(draft.reflexive.iter().map(name));
        chains.extend(draft.chains.iter().map(|chain| Chain {
            steps: chain.steps.iter().map(|&step| piece.role(step)).collect(),
            implies: piece.role(chain.implies),
        }));
        different.extend(draft.different.iter().map(|group| sorted(group.iter().map(name))));
    }
    different.retain(|group| group.len() > 1);
    tidy(&mut roles.below);
    tidy(&mut roles.inverses);
    tidy(&mut roles.transitive);
    tidy(chains);
    tidy(reflexive);
    tidy(different);
}
