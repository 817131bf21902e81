//! What the index knows of a form: the names at each position, and the positions where anything may stand.
//!
//! A position is a path of restrictions, each reduced to its kind and the family of its property. If `G` may lie
//! below `F`, then each name of `F` has a name below it at the same position of `G`, unless `G` is wild there.
//! So where neither of two equivalent forms is wild, their lowest names are the same.

use smallvec::SmallVec;

use crate::concept::{Concept, NameId, Node, Reasoner, Role, mix};

const DEEPEST: usize = 3;
/// A form with more parts within that depth is wild everywhere.
const MOST_PARTS: usize = 400;

/// The positions from the root down, each with the filter bit of the restriction that leads to it.
pub(super) type Way = SmallVec<[(u64, u64); DEEPEST + 1]>;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Wild {
    /// A variable or `Nothing`: anything may stand here and below.
    Here,
    /// A role variable: anything may stand below.
    Below,
    /// Restrictions with these filter bits may be inherited here.
    Inherited(u64),
}

#[derive(Default)]
pub(super) struct Features {
    pub names: Vec<(Way, NameId)>,
    pub wild: Vec<(u64, Wild)>,
    /// Twice the depth of the highest variable, and one more for a role variable.
    pub tameness: usize,
    parts: usize,
}

pub(super) const ROOT: u64 = 0;

impl Features {
    pub fn of(reasoner: &Reasoner<'_>, form: Concept) -> Self {
        let mut features = Self { tameness: usize::MAX, ..Self::default() };
        features.walk(reasoner, form, &mut Way::from_slice(&[(ROOT, 0)]));
        if features.parts > MOST_PARTS {
            features.wild = vec![(ROOT, Wild::Here)];
            features.tameness = 0;
        }
        features.wild.sort_unstable();
        features.wild.dedup();
        features
    }

    fn walk(&mut self, reasoner: &Reasoner<'_>, concept: Concept, way: &mut Way) {
        let (tbox, depth) = (reasoner.tbox, way.len() - 1);
        let here = way[depth].0;
        let names = reasoner.saturated_names(concept);
        let inherited = names.iter().fold(0, |bits, &name| bits | tbox.inherited_bits(name));
        self.wild.extend((inherited != 0).then_some((here, Wild::Inherited(inherited))));
        self.names.extend(names.iter().map(|&name| (way.clone(), tbox.classes.representative(name))));
        for &atom in reasoner.store.atoms(&concept) {
            self.parts += 1;
            let node = reasoner.store.node(atom);
            let (kind, role, filler) = match node {
                _ if self.parts > MOST_PARTS => return,
                Node::Variable(_) | Node::Bottom => {
                    self.mark(here, Wild::Here, 2 * depth);
                    continue;
                }
                _ if node.role().is_some_and(Role::is_variable) => {
                    self.mark(here, Wild::Below, 2 * depth + 1);
                    continue;
                }
                _ if depth == DEEPEST => continue,
                Node::Some(role, filler) | Node::Min(_, role, filler) => (1, role, filler),
                Node::Value(role, value) => (2, role, Concept::name(value)),
                // The fillers of related or transitive properties combine into more than their names.
                Node::Only(role, filler) if tbox.stands_alone(role) => (3, role, filler),
                _ => continue,
            };
            way.push((mix(mix(here, kind), tbox.family(role).into()), tbox.filter_bit(node)));
            self.walk(reasoner, filler, way);
            way.pop();
        }
    }

    fn mark(&mut self, position: u64, wild: Wild, tameness: usize) {
        self.wild.push((position, wild));
        self.tameness = self.tameness.min(tameness);
    }

    pub fn is_wild_along(&self, way: &Way) -> bool {
        self.wild.iter().any(|&(position, wild)| {
            way.iter().position(|step| step.0 == position).is_some_and(|depth| covers(wild, way, depth))
        })
    }
}

/// Whether what is wild at this depth of the way makes its end wild.
pub(super) fn covers(wild: Wild, way: &Way, depth: usize) -> bool {
    match wild {
        Wild::Here => true,
        Wild::Below => depth + 1 < way.len(),
        Wild::Inherited(bits) => way.get(depth + 1).is_some_and(|next| next.1 & bits != 0),
    }
}
