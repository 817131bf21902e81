//! Which links are worth making, and which must be composed.
//!
//! Composing the links of a transitive `t` gives each class a link to everything that it reaches, which is quadratic
//! on a long `part_of` chain. Mostly it is enough to hand each `∃t.C` on along the links.

use crate::concept::{Id, Lists};
use crate::reason::roles::{Composition, RoleId, Roles};

pub(super) struct Chains {
    /// Per role of a link, the roles of the links that may follow it, each with the role of the two together. Sorted.
    continuations: Lists<(RoleId, RoleId), RoleId>,
    /// Per role, whether its links may follow another.
    follows: Vec<bool>,
    /// The transitive roles whose links are not composed.
    pub handed_on: Vec<RoleId>,
}

impl Chains {
    /// `asked` marks the roles of the existentials on left sides, and `linked` those on right sides.
    pub fn new(roles: &Roles, asked: &[bool], linked: &[bool]) -> Self {
        let mut compositions = useful(roles, asked);
        let (composed, handed_on): (Vec<RoleId>, Vec<RoleId>) =
            roles.transitive.iter().partition(|&&role| compositions.iter().any(|one| needs_closure(roles, one, role)));
        compositions.extend(composed.iter().map(|&role| Composition { first: role, second: role, implies: role }));

        let mut linked = linked.to_vec();
        compositions.iter().for_each(|composition| linked[composition.implies.index()] = true);
        let links = roles.ids().filter(|role| linked[role.index()]);
        let below: Lists<RoleId, RoleId> =
            Lists::grouped(links.flat_map(|role| roles.above(role).iter().map(move |&upper| (upper, role))));
        let (mut continuations, mut follows) = (Vec::new(), vec![false; roles.len()]);
        for composition in &compositions {
            for &first in below.get(composition.first) {
                for &second in below.get(composition.second) {
                    continuations.push((first, (second, composition.implies)));
                    follows[second.index()] = true;
                }
            }
        }
        Self { continuations: Lists::new(continuations), follows, handed_on }
    }

    #[inline]
    pub fn leads(&self, role: RoleId) -> bool {
        !self.continuations.get(role).is_empty()
    }

    #[inline]
    pub fn follows(&self, role: RoleId) -> bool {
        self.follows[role.index()]
    }

    /// The roles that a link of `first` and then one of `second` imply.
    #[inline]
    pub fn compose(&self, first: RoleId, second: RoleId) -> impl Iterator<Item = RoleId> {
        let all = self.continuations.get(first);
        let from = &all[all.partition_point(|entry| entry.0 < second)..];
        from.iter().take_while(move |entry| entry.0 == second).map(|entry| entry.1)
    }
}

/// The compositions whose result some left side asks for, directly or as a step of another.
fn useful(roles: &Roles, asked: &[bool]) -> Vec<Composition> {
    let (mut wanted, mut waiting, mut found) = (asked.to_vec(), roles.compositions.clone(), Vec::new());
    loop {
        let more: Vec<Composition> =
            waiting.extract_if(.., |one| roles.is_below_marked(one.implies, &wanted)).collect();
        if more.is_empty() {
            return found;
        }
        for composition in more {
            wanted[composition.first.index()] = true;
            wanted[composition.second.index()] = true;
            found.push(composition);
        }
    }
}

/// Whether a step of the composition needs two links of the transitive role as one.
///
/// It does not where the composition takes them one at a time, as `regulates ∘ part_of ⊑ regulates` does.
fn needs_closure(roles: &Roles, composition: &Composition, transitive: RoleId) -> bool {
    let Composition { first, second, implies } = *composition;
    (roles.is_below(transitive, first) && !roles.is_below(implies, second))
        || (roles.is_below(transitive, second) && !roles.is_below(implies, first))
}
