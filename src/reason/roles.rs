//! The order of the properties, and their chains cut into steps of two.

use super::axiom::Axiom;
use crate::concept::{Components, Id, Lists, Map, Role, id, sorted};

id! {
    /// A property, its inverse, or the start of a longer chain. Equivalent ones have one number.
    RoleId
}

/// `first ∘ second ⊑ implies`
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Composition {
    pub first: RoleId,
    pub second: RoleId,
    pub implies: RoleId,
}

#[derive(Default)]
pub(super) struct Roles {
    numbers: Map<Role, RoleId>,
    /// Per role, itself and all above it, sorted.
    above: Vec<Vec<RoleId>>,
    pub transitive: Vec<RoleId>,
    /// Without those that say that a property is transitive.
    pub compositions: Vec<Composition>,
}

impl Roles {
    pub fn new(axioms: &[Axiom<'_>]) -> Self {
        let mut roles = Self::default();
        let mut edges = Vec::new();
        let mut below = |roles: &mut Self, lower: Role, upper: Role| {
            for mirrored in [false, true] {
                edges.push((roles.number(lower.inverted_if(mirrored)), roles.number(upper.inverted_if(mirrored))));
            }
        };
        for axiom in axioms {
            match *axiom {
                Axiom::Subproperty(lower, upper) => below(&mut roles, lower, upper),
                Axiom::Inverse(one, other) => {
                    let (one, other) = (Role::named(one), Role::named(other).inverted_if(true));
                    below(&mut roles, one, other);
                    below(&mut roles, other, one);
                }
                Axiom::Transitive(name) => roles.add_transitive(Role::named(name)),
                Axiom::Chain(chain) => match chain.steps[..] {
                    [step] => below(&mut roles, step, chain.implies),
                    [first, second] if first == chain.implies && second == first => roles.add_transitive(first),
                    _ => roles.add_chain(&chain.steps, chain.implies),
                },
                _ => {}
            }
        }
        roles.close(&edges);
        roles
    }

    fn add_transitive(&mut self, role: Role) {
        let both = [role, role.inverted_if(true)].map(|role| self.number(role));
        self.transitive.extend(both);
    }

    fn add_chain(&mut self, steps: &[Role], implies: Role) {
        let Some((&first, rest)) = steps.split_first() else { return };
        let mut first = self.number(first);
        for (place, &step) in rest.iter().enumerate() {
            let second = self.number(step);
            let implies = if place + 1 == rest.len() { self.number(implies) } else { self.fresh() };
            self.compositions.push(Composition { first, second, implies });
            first = implies;
        }
    }

    fn close(&mut self, edges: &[(RoleId, RoleId)]) {
        let components = Components::new(self.len(), edges);
        let same = |role: RoleId| components.representatives[role.index()];
        let parents: Lists<RoleId, RoleId> = Lists::new(edges.iter().map(|&(low, up)| (same(low), same(up))).collect());
        for role in components.groups().map(|group| group[0]) {
            let inherited = parents.get(role).iter().flat_map(|parent| &self.above[parent.index()]);
            self.above[role.index()] = sorted(inherited.copied().chain([role]));
        }
        self.numbers.values_mut().for_each(|role| *role = same(*role));
        self.transitive = sorted(self.transitive.iter().map(|&role| same(role)));
        self.compositions = sorted(self.compositions.iter().map(|composition| Composition {
            first: same(composition.first),
            second: same(composition.second),
            implies: same(composition.implies),
        }));
    }

    fn fresh(&mut self) -> RoleId {
        let role = RoleId::at(self.len());
        self.above.push(vec![role]);
        role
    }

    pub fn number(&mut self, role: Role) -> RoleId {
        if let Some(&known) = self.numbers.get(&role) {
            return known;
        }
        let number = self.fresh();
        self.numbers.insert(role, number);
        number
    }

    pub fn len(&self) -> usize {
        self.above.len()
    }

    pub fn ids(&self) -> impl Iterator<Item = RoleId> + Clone + use<> {
        (0..self.len()).map(RoleId::at)
    }

    #[inline]
    pub fn above(&self, role: RoleId) -> &[RoleId] {
        &self.above[role.index()]
    }

    pub fn is_below(&self, lower: RoleId, upper: RoleId) -> bool {
        self.above(lower).binary_search(&upper).is_ok()
    }

    /// Whether the role, or one above it, has a mark.
    pub fn is_below_marked(&self, role: RoleId, marks: &[bool]) -> bool {
        self.above(role).iter().any(|upper| marks[upper.index()])
    }
}
