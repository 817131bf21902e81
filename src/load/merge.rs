//! Joins drafts into one terminology, in an order that depends on their content alone.

use rayon::prelude::*;
use smallvec::SmallVec;

use super::draft::{Draft, Link};
use super::vocabulary::UNTAGGED;
use super::{Documents, kinds};
use crate::concept::{Concept, Lists, NameId, Node, Parts, Role, Set, Store, mix, sorted};
use crate::terminology::{Kind, Note, Terminology, TextKind, Texts, Unread, iri};

/// A draft, with the way from its names and expressions to the terminology's.
struct Piece<'d> {
    draft: &'d Draft,
    source: usize,
    names: Vec<NameId>,
    /// Per stored expression, a hash of its content.
    prints: Vec<u64>,
    built: Vec<Option<Concept>>,
}

pub(super) fn merge(all: Documents) -> Terminology {
    let Documents { documents, gaps } = all;
    let mut terminology =
        Terminology { gaps, sources: documents.iter().map(|d| d.source.clone()).collect(), ..Default::default() };
    let drafts =
        documents.iter().enumerate().flat_map(|(source, document)| document.drafts.iter().map(move |d| (source, d)));
    let new_piece = |(source, draft)| Piece { draft, source, names: Vec::new(), prints: Vec::new(), built: Vec::new() };
    let mut pieces: Vec<Piece<'_>> = drafts.map(new_piece).collect();
    number_names(&mut pieces, &mut terminology);
    let texts_of: Vec<(&Draft, Vec<NameId>)> = pieces.iter().map(|piece| (piece.draft, piece.names.clone())).collect();
    let (texts, ()) = rayon::join(
        || texts(&texts_of),
        || {
            crate::concept::with_stack(|| class_axioms(&mut pieces, &mut terminology));
            other_statements(&pieces, &mut terminology);
            homes(&pieces, &mut terminology);
        },
    );
    terminology.texts = texts;
    kinds::infer(&mut terminology);
    terminology
}

/// Sorts by namespace and then by local name, which a number can mostly stand for.
fn number_names(pieces: &mut [Piece<'_>], terminology: &mut Terminology) {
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

impl Piece<'_> {
    fn name(&self, own: NameId) -> NameId {
        self.names[own.index()]
    }

    /// The constructor with its property and individual renumbered.
    fn node(&self, concept: Concept) -> Node {
        let node = self
            .draft
            .store
            .node(concept)
            .map_role(|role| Role::named(self.name(role.name())).inverted_if(role.is_inverse()));
        match node {
            Node::Value(role, value) => Node::Value(role, self.name(value)),
            Node::Name(name) => Node::Name(self.name(name)),
            other => other,
        }
    }

    /// Names come before all else, in their order.
    fn print(&self, concept: Concept) -> u64 {
        match concept.as_name() {
            Some(name) => self.name(name).0.into(),
            None if concept.is_complex() => self.prints[concept.place()],
            None => concept.bits(),
        }
    }

    /// The hash is of IRIs, not of their numbers, so that one more name somewhere changes no order.
    fn fingerprint(&mut self) {
        let (store, names) = (&self.draft.store, &self.draft.names);
        let hash = |name: NameId| {
            names
                .text(name)
                .as_bytes()
                .chunks(8)
                .fold(0, |hash, bytes| mix(hash, bytes.iter().fold(0, |word, &byte| word << 8 | u64::from(byte))))
        };
        let hashes: Vec<u64> =
            if store.stored().next().is_some() { names.ids().map(hash).collect() } else { Vec::new() };
        for concept in store.stored() {
            let node = store.node(concept);
            let value = if let Node::Value(_, value) = node { hashes[value.index()] } else { 0 };
            let print = |child: Concept| child.as_name().map_or_else(|| self.print(child), |name| hashes[name.index()]);
            let role = node.role().map_or(0, |role| hashes[role.name().index()] ^ u64::from(role.is_inverse()));
            let children = node.filler().into_iter().chain(store.operands(concept).iter().copied());
            let inside = children.fold(value, |sum: u64, child| sum.wrapping_add(mix(1, print(child))));
            self.prints.push(mix(mix(node.constructor(), role), inside) | 1 << 63);
        }
        self.built = vec![None; self.prints.len()];
    }

    fn build(&mut self, store: &mut Store<'_>, concept: Concept) -> Concept {
        if !concept.is_complex() {
            return store.make(self.node(concept));
        }
        if let Some(known) = self.built[concept.place()] {
            return known;
        }
        let node = self.node(concept);
        let mut children: Parts =
            node.filler().into_iter().chain(self.draft.store.operands(concept).iter().copied()).collect();
        children.sort_unstable_by_key(|&child| self.print(child));
        children.iter_mut().for_each(|child| *child = self.build(store, *child));
        let built =
            if node == Node::OneOf { store.list(node, children) } else { store.rebuild(concept, node, &children) };
        self.built[concept.place()] = Some(built);
        built
    }
}

fn class_axioms(pieces: &mut [Piece<'_>], terminology: &mut Terminology) {
    pieces.par_iter_mut().for_each(Piece::fingerprint);
    let mut order = Vec::with_capacity(pieces.iter().map(|piece| piece.draft.axioms.len()).sum());
    for (piece, number) in pieces.iter().zip(0u32..) {
        let keyed = |(&(left, _, right), axiom): (&(Concept, Link, Concept), u32)| {
            (piece.print(left), piece.print(right), number, axiom)
        };
        order.extend(piece.draft.axioms.iter().zip(0..).map(keyed));
    }
    order.par_sort_unstable();
    let (mut equivalents, mut superclasses, mut general) = (Vec::new(), Vec::new(), Vec::new());
    for (_, _, number, axiom) in order {
        let piece = &mut pieces[number as usize];
        let (left, link, right) = piece.draft.axioms[axiom as usize];
        let (left, right) = (piece.build(&mut terminology.store, left), piece.build(&mut terminology.store, right));
        match (left.as_name(), link) {
            (Some(name), _) if terminology.is(name, Kind::DATATYPE) && !terminology.is(name, Kind::CLASS) => {
                *terminology.gaps.unused.entry(super::draft::unused::KEYS_AND_RULES).or_default() += 1;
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
    (terminology.equivalents, terminology.superclasses) = (Lists::new(equivalents), Lists::new(superclasses));
    terminology.general = sorted(general);
}

fn other_statements(pieces: &[Piece<'_>], terminology: &mut Terminology) {
    let mut groups = Vec::new();
    for piece in pieces {
        let (draft, roles, gaps) = (piece.draft, &mut terminology.roles, &mut terminology.gaps);
        let pair = |&(one, other): &(NameId, NameId)| (piece.name(one), piece.name(other));
        roles.below.extend(draft.roles.below.iter().map(pair));
        roles
            .inverses
            .extend(draft.roles.inverses.iter().map(pair).map(|(one, other)| (one.min(other), one.max(other))));
        roles.transitive.extend(draft.roles.transitive.iter().map(|&name| piece.name(name)));
        groups.extend(draft.disjoint.iter().map(|group| sorted(group.iter().map(|&name| piece.name(name)))));
        terminology.prefixes.extend(draft.prefixes.iter().cloned());
        let file = &terminology.sources[piece.source].name;
        gaps.warnings.extend(draft.warnings.iter().map(|warning| format!("{file}: {warning}")));
        draft.unused.iter().for_each(|(kind, count)| *gaps.unused.entry(kind).or_default() += count);
        gaps.unread.extend(draft.unread.iter().map(|unread| Unread {
            file: file.clone(),
            line: unread.line,
            class: unread.class.map(|class| draft.names.text(class).into()),
            cause: unread.cause.clone(),
        }));
    }
    terminology.gaps.unread.sort();
    terminology.prefixes = sorted(std::mem::take(&mut terminology.prefixes));
    let roles = &mut terminology.roles;
    (roles.below, roles.inverses) = (sorted(roles.below.drain(..)), sorted(roles.inverses.drain(..)));
    let groups = sorted(groups).into_iter().zip(0..);
    terminology.disjoint =
        Lists::new(groups.flat_map(|(group, number)| group.into_iter().map(move |name| (name, number))).collect());
}

/// A name's home is the file that labels it, gives it axioms and declares it, or does most of that.
///
/// Of two equal files, an imported one was there first.
fn homes(pieces: &[Piece<'_>], terminology: &mut Terminology) {
    const DECLARED: u8 = 2;
    const DESCRIBED: u8 = 4;
    const LABELLED: u8 = 8;
    let count = terminology.names.len();
    let (mut best, mut here) = (vec![0u8; count], vec![0u8; count]);
    terminology.homes = vec![0; count];
    for same in pieces.chunk_by(|a, b| a.source == b.source) {
        if terminology.sources[same[0].source].assumed {
            continue;
        }
        for piece in same {
            let (draft, mut add) = (piece.draft, |name, mark| here[piece.name(name).index()] |= mark);
            draft
                .names
                .ids()
                .for_each(|name| add(name, if draft.kind(name) == Kind::default() { 1 } else { 1 | DECLARED }));
            let subjects = draft.axioms.iter().filter_map(|axiom| axiom.0.as_name());
            subjects.chain(draft.roles.below.iter().map(|edge| edge.0)).for_each(|name| add(name, DESCRIBED));
            draft.notes.iter().filter(|note| note.1.kind == TextKind::Label).for_each(|note| add(note.0, LABELLED));
        }
        let source = &mut terminology.sources[same[0].source];
        for &name in same.iter().flat_map(|piece| &piece.names) {
            let marks = std::mem::take(&mut here[name.index()]);
            source.describes.extend((marks >= DESCRIBED).then_some(name));
            let weight = 2 * marks + u8::from(source.imported);
            if marks > 0 && weight > best[name.index()] {
                (best[name.index()], terminology.homes[name.index()]) = (weight, same[0].source as u32);
            }
        }
        source.describes.sort_unstable();
    }
}

/// Keeps each name's texts in the language of its best label, and the untagged ones.
fn texts(pieces: &[(&Draft, Vec<NameId>)]) -> Texts {
    let mut all: Vec<(NameId, u32, u32)> = Vec::with_capacity(pieces.iter().map(|piece| piece.0.notes.len()).sum());
    for ((draft, names), piece) in pieces.iter().zip(0..) {
        all.extend(draft.notes.iter().zip(0..).map(|(note, number)| (names[note.0.index()], piece, number)));
    }
    all.sort_unstable();
    let mut buffer = String::with_capacity(pieces.iter().map(|piece| piece.0.buffer.len()).sum());
    let mut kept = Vec::with_capacity(all.len());
    for same in all.chunk_by(|a, b| a.0 == b.0) {
        let resolve = |&(_, piece, number): &(NameId, u32, u32)| {
            let draft = pieces[piece as usize].0;
            let note = draft.notes[number as usize].1;
            (note, note.text(&draft.buffer))
        };
        let mut notes: SmallVec<[(Note, &str); 16]> = same.iter().map(resolve).collect();
        notes.sort_unstable_by_key(|(note, text)| (note.kind, note.language, note.rank, *text));
        notes.dedup_by_key(|(note, text)| (note.kind, *text));
        let first = notes[0].0;
        let spoken = |note: &Note| {
            first.kind != TextKind::Label
                || note.language == UNTAGGED
                || note.language / 2 == first.language / 2
                || note.language < 2 && first.language == UNTAGGED
        };
        for (place, (note, text)) in notes.into_iter().enumerate() {
            if spoken(&note) && (place == 0 || note.kind != TextKind::Hint) {
                kept.push((same[0].0, Note { start: buffer.len(), ..note }));
                buffer.push_str(text);
            }
        }
    }
    Texts { buffer, notes: Lists::from_sorted(kept) }
}
