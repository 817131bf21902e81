//! What the axioms say of properties.

use crate::concept::{Id, Lists, Role, sorted};
use crate::reason::axiom::Axiom;
use crate::reason::roles::{RoleId, Roles};

/// `steps[0] ∘ steps[1] ∘ … ⊑ implies`, with at least two steps.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Composition {
    pub implies: RoleId,
    pub steps: Vec<RoleId>,
}

/// It holds the mirror image of each axiom too.
pub(super) struct RoleBox {
    order: Roles,
    inverses: Vec<RoleId>,
    is_data: Vec<bool>,
    /// Sorted. Transitivity is among them.
    compositions: Vec<Composition>,
    disjoint_pairs: Vec<(RoleId, RoleId)>,
    /// Per role, those that are disjoint from it or from one above it.
    excluded: Lists<RoleId, RoleId>,
    is_composite: Vec<bool>,
}

impl RoleBox {
    pub fn new(axioms: &[Axiom<'_>]) -> Self {
        let (inverses, is_data, compositions, disjoint_pairs, excluded, is_composite) = Default::default();
        Self { order: Roles::new(axioms), inverses, is_data, compositions, disjoint_pairs, excluded, is_composite }
    }

    pub fn number(&mut self, role: Role, is_data: bool) -> RoleId {
        let [own, inverse] = [role, role.inverted_if(true)].map(|role| self.order.number(role));
        self.inverses.resize(self.order.len(), own);
        self.is_data.resize(self.order.len(), false);
        (self.inverses[own.index()], self.inverses[inverse.index()]) = (inverse, own);
        self.is_data[own.index()] = is_data && !role.is_inverse();
        own
    }

    pub fn add_composition(&mut self, steps: Vec<RoleId>, implies: RoleId) {
        let mirrored = steps.iter().rev().map(|&step| self.inverse(step)).collect();
        self.compositions.push(Composition { implies: self.inverse(implies), steps: mirrored });
        self.compositions.push(Composition { implies, steps });
    }

    pub fn add_disjoint(&mut self, one: RoleId, other: RoleId) {
        for (one, other) in [(one, other), (self.inverse(one), self.inverse(other))] {
            self.disjoint_pairs.extend([(one, other), (other, one)]);
        }
    }

    /// To be called once every role has its number.
    pub fn finish(&mut self) {
        self.compositions = sorted(std::mem::take(&mut self.compositions));
        self.is_composite = vec![false; self.len()];
        for composition in &self.compositions {
            for upper in self.order.above(composition.implies) {
                self.is_composite[upper.index()] = true;
            }
        }
        let told: Lists<RoleId, RoleId> = Lists::new(self.disjoint_pairs.clone());
        let inherited = |role| self.order.above(role).iter().flat_map(|&upper| told.get(upper));
        self.excluded =
            Lists::new(self.ids().flat_map(|role| inherited(role).map(move |&other| (role, other))).collect());
    }

    pub fn len(&self) -> usize {
        self.order.len()
    }

    pub fn ids(&self) -> impl Iterator<Item = RoleId> + use<> {
        self.order.ids()
    }

    #[inline]
    pub fn inverse(&self, role: RoleId) -> RoleId {
        self.inverses[role.index()]
    }

    #[inline]
    pub fn is_data(&self, role: RoleId) -> bool {
        self.is_data[role.index()]
    }

    #[inline]
    pub fn is_below(&self, lower: RoleId, upper: RoleId) -> bool {
        lower == upper || self.order.is_below(lower, upper)
    }

    pub fn above(&self, role: RoleId) -> &[RoleId] {
        self.order.above(role)
    }

    /// Whether a chain or transitivity can give a link of this role. OWL 2 DL lets nothing count such links.
    pub fn is_composite(&self, role: RoleId) -> bool {
        self.is_composite[role.index()]
    }

    pub fn compositions(&self) -> &[Composition] {
        &self.compositions
    }

    /// The roles that an axiom calls disjoint from some role.
    pub fn in_disjoint_pairs(&self) -> impl Iterator<Item = RoleId> {
        self.disjoint_pairs.iter().map(|pair| pair.0)
    }

    pub fn has_exclusions(&self, role: RoleId) -> bool {
        !self.excluded.get(role).is_empty()
    }

    pub fn are_disjoint(&self, one: RoleId, other: RoleId) -> bool {
        self.excluded.get(one).iter().any(|&excluded| self.is_below(other, excluded))
    }
}
