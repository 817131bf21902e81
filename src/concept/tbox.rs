//! The background axioms that reasoning uses: the flat TBox, the property hierarchy and told restrictions.

use std::sync::OnceLock;

use petgraph::unionfind::UnionFind;
use rayon::prelude::*;
use smallvec::SmallVec;

use super::{Concept, Hierarchy, Lists, Map, NameId, Node, Role, Set, Store, sorted};

/// `A and B and … SubClassOf C`, over names.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct FlatAxiom {
    pub body: Vec<NameId>,
    pub head: NameId,
}

/// What an ontology says of its properties.
#[derive(Clone, Debug, Default)]
pub(crate) struct RoleAxioms {
    pub below: Vec<(NameId, NameId)>,
    pub inverses: Vec<(NameId, NameId)>,
    pub transitive: Vec<NameId>,
    pub data: Vec<NameId>,
}

/// After a walk over this many ancestors, it may be quicker to start from the filler. The result is the same.
const LONG_WALK: usize = 128;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Told {
    atom: Concept,
    filter_bit: u64,
    offers: u64,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct TBox {
    pub classes: Hierarchy,
    /// The axioms with two or more names on the left.
    conjunctive: Vec<FlatAxiom>,
    by_body: Lists<u32>,
    below_a_body: Vec<bool>,
    pub roles: Hierarchy,
    inverses: Map<NameId, NameId>,
    transitive: Vec<NameId>,
    data: Set<NameId>,
    /// Properties that the hierarchy connects in either direction share a number.
    families: Vec<u32>,
    told: Lists<Told>,
    /// Per name in the filler of a told `some` or `min`, the class and the restriction.
    by_filler: OnceLock<Lists<(NameId, Concept)>>,
    /// Per class, the [`Self::filter_bit`] of every restriction at or above it.
    inherits: Vec<u64>,
    /// Per expression of the ontology, whether it is known to be in normal form.
    normal: Vec<bool>,
    /// For the same expressions, their [`Self::signatures`].
    known_signatures: Vec<(u64, u64)>,
}

/// Whether a list without repeats lacks a name. Once the list is long, `seen` follows it.
fn is_new(list: &[NameId], seen: &mut Set<NameId>, name: NameId) -> bool {
    if list.len() <= 64 {
        return !list.contains(&name);
    }
    seen.extend(&list[seen.len().min(list.len())..]);
    !seen.contains(&name)
}

impl TBox {
    pub fn new(mut edges: Vec<(NameId, NameId)>, axioms: &[FlatAxiom], roles: &RoleAxioms) -> Self {
        edges.extend(axioms.iter().filter(|axiom| axiom.body.len() == 1).map(|axiom| (axiom.body[0], axiom.head)));
        let mut tbox = Self { classes: Hierarchy::new(&edges), roles: Hierarchy::new(&roles.below), ..Self::default() };
        tbox.add_conjunctive(axioms);
        tbox.add_roles(roles);
        tbox
    }

    fn add_conjunctive(&mut self, axioms: &[FlatAxiom]) {
        let classes = &self.classes;
        self.conjunctive = sorted(axioms.iter().filter(|axiom| axiom.body.len() > 1).map(|axiom| FlatAxiom {
            body: sorted(axiom.body.iter().map(|&name| classes.representative(name))),
            head: classes.representative(axiom.head),
        }));
        // An axiom waits at one name of its body, the one that fewest others share.
        let mut shared: Map<NameId, u32> = Map::default();
        self.conjunctive.iter().flat_map(|axiom| &axiom.body).for_each(|&name| *shared.entry(name).or_default() += 1);
        let rarest = |axiom: &FlatAxiom| axiom.body.iter().copied().min_by_key(|name| shared[name]);
        self.by_body =
            Lists::new(self.conjunctive.iter().zip(0..).filter_map(|(a, i)| Some((rarest(a)?, i))).collect());
        if !self.conjunctive.is_empty() {
            self.below_a_body = self.spread_down(self.by_body.iter().map(|(name, _)| (name, true)));
        }
    }

    fn add_roles(&mut self, roles: &RoleAxioms) {
        for &(one, other) in &roles.inverses {
            let (one, other) = (self.roles.representative(one), self.roles.representative(other));
            self.inverses.entry(one).or_insert(other);
            self.inverses.entry(other).or_insert(one);
        }
        self.transitive = sorted(roles.transitive.iter().map(|&name| self.roles.representative(name)));
        self.data = roles.data.iter().copied().collect();
        let count = roles.below.iter().map(|edge| edge.0.max(edge.1).index() + 1).max().unwrap_or(0);
        let mut families = UnionFind::new(count);
        for (lower, upper) in &roles.below {
            families.union(lower.0, upper.0);
        }
        self.families = families.into_labeling();
    }

    /// Gives each class the union of the marks at and above it.
    fn spread_down<T>(&self, marks: impl Iterator<Item = (NameId, T)>) -> Vec<T>
    where
        T: Copy + Default + std::ops::BitOrAssign,
    {
        let mut spread = vec![T::default(); self.classes.downwards().iter().max().map_or(0, |last| last.index() + 1)];
        for (name, mark) in marks {
            spread.resize(spread.len().max(name.index() + 1), T::default());
            spread[name.index()] |= mark;
        }
        for &name in self.classes.downwards() {
            for parent in self.classes.parents(name) {
                let inherited = spread[parent.index()];
                spread[name.index()] |= inherited;
            }
        }
        spread
    }

    /// Notes the expressions of the store that are in normal form at a glance, so that nothing need walk them again.
    ///
    /// Every store that is used with this TBox must then start with them.
    pub fn mark_normal(&mut self, store: &Store<'_>) {
        let is_canonical = |role| self.canonical_role(role) == role;
        self.normal = store.mark_plain(|name| self.classes.representative(name) == name, is_canonical);
    }

    #[inline]
    pub fn is_normal(&self, concept: Concept) -> bool {
        self.normal.get(concept.place()) == Some(&true)
    }

    /// Records restrictions in normal form that classes are told to satisfy.
    pub fn set_told(&mut self, store: &Store<'_>, mut told: Vec<(NameId, Concept)>) {
        told.iter_mut().for_each(|entry| entry.0 = self.classes.representative(entry.0));
        self.inherits = self.spread_down(told.iter().map(|&(name, atom)| (name, self.filter_bit(store.node(atom)))));
        self.known_signatures = Vec::with_capacity(self.normal.len());
        for concept in store.stored().take(self.normal.len()) {
            let signatures = self.signatures(store, concept);
            self.known_signatures.push(signatures);
        }
        let entry = |&(name, atom): &(NameId, Concept)| {
            (name, Told { atom, filter_bit: self.filter_bit(store.node(atom)), offers: self.signatures(store, atom).1 })
        };
        self.told = Lists::new(told.par_iter().map(entry).collect());
    }

    /// One restriction can imply another only if they have the same bit.
    pub fn filter_bit(&self, node: Node) -> u64 {
        node.role().map_or(1 << 63, |role| 1 << (self.family(role) % 63))
    }

    /// The [`Self::filter_bit`] of every told restriction at or above the name.
    pub fn inherited_bits(&self, name: NameId) -> u64 {
        self.inherits.get(self.classes.representative(name).index()).copied().unwrap_or(0)
    }

    /// The signatures of the names that an expression needs and that it offers, under `and`, `some` and `min`.
    ///
    /// One expression lies below another only if it offers all that the other needs.
    pub fn signatures(&self, store: &Store<'_>, concept: Concept) -> (u64, u64) {
        if concept.is_complex()
            && let Some(&known) = self.known_signatures.get(concept.place())
        {
            return known;
        }
        match store.node(concept) {
            Node::Name(name) => {
                let brings_more = self.inherited_bits(name) != 0
                    || self.below_a_body.get(self.classes.representative(name).index()) == Some(&true);
                (self.classes.signature(name), if brings_more { u64::MAX } else { self.classes.signature(name) })
            }
            _ if store.size(concept) > 64 || concept == Concept::BOTTOM => (0, u64::MAX),
            Node::Some(_, filler) | Node::Min(_, _, filler) => self.signatures(store, filler),
            Node::And => store
                .operands(concept)
                .iter()
                .map(|&atom| self.signatures(store, atom))
                .fold((0, 0), |all, more| (all.0 | more.0, all.1 | more.1)),
            _ => (0, 0),
        }
    }

    pub fn has_told(&self) -> bool {
        !self.told.is_empty()
    }

    /// The told restrictions at or above these names that may bear on `need`, and how many classes were looked at.
    pub fn inherited(&self, store: &Store<'_>, names: &[NameId], need: Node) -> (SmallVec<[Concept; 16]>, usize) {
        let any_role = need.role().is_some_and(Role::is_variable);
        let bit = if any_role { u64::MAX } else { self.filter_bit(need) };
        let passes = |name: &NameId| self.inherits.get(name.index()).is_some_and(|bits| bits & bit != 0);
        let mut open: SmallVec<[NameId; 64]> =
            names.iter().map(|&name| self.classes.representative(name)).filter(passes).collect();
        let needs = match need {
            Node::Some(_, filler) | Node::Min(_, _, filler) if !open.is_empty() => self.signatures(store, filler).0,
            _ => 0,
        };
        let (mut found, mut next, mut chain) = (SmallVec::new(), 0, open.len() == 1);
        let mut seen = Set::default();
        while let Some(&name) = open.get(next) {
            if next == LONG_WALK
                && let Some(found) = self.inherited_by_filler(store, names, need)
            {
                return (found, 2 * LONG_WALK);
            }
            found.extend(
                self.told
                    .get(name)
                    .iter()
                    .filter(|told| told.filter_bit & bit != 0 && needs & !told.offers == 0)
                    .map(|told| told.atom),
            );
            next += 1;
            for &parent in self.classes.parents_of_representative(name).iter().filter(|parent| passes(parent)) {
                // Along a single chain nothing can have been seen before.
                chain &= open.len() == next;
                if chain || is_new(&open, &mut seen, parent) {
                    open.push(parent);
                }
            }
        }
        (found, open.len())
    }

    /// A `some` is implied only by one whose filler lies below its own. Nothing where many do.
    fn inherited_by_filler(&self, store: &Store<'_>, names: &[NameId], need: Node) -> Option<SmallVec<[Concept; 16]>> {
        let (Node::Some(_, filler) | Node::Min(_, _, filler)) = need else { return None };
        let by_filler = self.by_filler.get_or_init(|| {
            let mut entries = Vec::new();
            for (class, told) in self.told.iter() {
                if let Node::Some(_, filler) | Node::Min(_, _, filler) = store.node(told.atom) {
                    let mut own = store.atoms(&filler).iter().map_while(|atom| atom.as_name()).collect();
                    self.saturate(&mut own);
                    entries.extend(own.iter().map(|&name| (self.classes.representative(name), (class, told.atom))));
                }
            }
            Lists::new(entries)
        });
        let mut below = vec![self.classes.representative(store.atoms(&filler).first()?.as_name()?)];
        let (mut found, mut looks) = (SmallVec::new(), 0);
        while let Some(name) = below.pop() {
            looks += self.classes.children(name).len() + by_filler.get(name).len();
            if looks > LONG_WALK {
                return None;
            }
            below.extend(self.classes.children(name));
            let is_inherited = |class: NameId| names.iter().any(|&own| self.classes.is_below(own, class));
            found.extend(by_filler.get(name).iter().filter(|entry| is_inherited(entry.0)).map(|entry| entry.1));
        }
        Some(found)
    }

    pub fn conjunctive(&self) -> &[FlatAxiom] {
        &self.conjunctive
    }

    /// Adds the right side of every conjunctive axiom that applies.
    ///
    /// The saturation of the names is then everything at or above one of them.
    pub fn saturate(&self, names: &mut SmallVec<[NameId; 8]>) {
        let (mut waiting, mut done) = (Vec::new(), 0);
        while !self.conjunctive.is_empty() && done < names.len() {
            waiting.extend(self.waiting_above(&names[done..]));
            done = names.len();
            waiting.retain(|axiom| {
                let holds = |name: &NameId| {
                    names.contains(name) || names.iter().any(|&have| self.classes.is_below(have, *name))
                };
                let applies = axiom.body.iter().all(holds);
                if applies && !holds(&axiom.head) {
                    names.push(axiom.head);
                }
                !applies
            });
        }
    }

    /// The conjunctive axioms that might apply to these names: all that do, and some that do not.
    pub fn waiting_above(&self, names: &[NameId]) -> Vec<&FlatAxiom> {
        let leads_to_one = |name: NameId| self.below_a_body.get(name.index()) == Some(&true);
        let above = self.classes.ancestors_through(names.iter().copied(), leads_to_one);
        above.iter().flat_map(|&name| self.by_body.get(name)).map(|&i| &self.conjunctive[i as usize]).collect()
    }

    /// One way to write all properties that are told to be the same.
    pub fn canonical_role(&self, role: Role) -> Role {
        if role.is_variable() {
            return role;
        }
        let name = self.roles.representative(role.name());
        match self.inverses.get(&name) {
            Some(&inverse) if role.is_inverse() => Role::named(inverse),
            _ => Role::named(name).inverted_if(role.is_inverse()),
        }
    }

    #[inline]
    pub fn is_subrole(&self, lower: Role, upper: Role) -> bool {
        lower == upper
            || (lower.is_inverse() == upper.is_inverse()
                && !lower.is_variable()
                && !upper.is_variable()
                && self.roles.is_below(lower.name(), upper.name()))
    }

    /// The transitive properties from `lower` up to `upper`.
    pub fn transitive_between(&self, lower: Role, upper: Role) -> impl Iterator<Item = Role> {
        let roles = self.transitive.iter().map(move |&name| Role::named(name).inverted_if(lower.is_inverse()));
        roles.filter(move |&role| self.is_subrole(lower, role) && self.is_subrole(role, upper))
    }

    pub fn family(&self, role: Role) -> u32 {
        self.families.get(role.name().index()).copied().unwrap_or(role.name().0)
    }

    pub fn family_has_transitive(&self, role: Role) -> bool {
        self.transitive.iter().any(|&name| self.family(Role::named(name)) == self.family(role))
    }

    /// Whether the property is in no hierarchy and is not transitive.
    pub fn stands_alone(&self, role: Role) -> bool {
        let name = role.name();
        self.roles.parents(name).is_empty() && self.roles.children(name).is_empty() && !self.family_has_transitive(role)
    }

    pub fn is_data(&self, role: Role) -> bool {
        self.data.contains(&role.name())
    }
}
