//! The `some` restrictions that follow by property axioms, written out so that the structural matcher sees them.

use std::collections::hash_map::Entry;

use crate::concept::{Concept, Map, NameId, Node, Numbered, Parts, Reasoner, Role, Set, TBox, sorted};
use crate::terminology::{Chain, Terminology};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Start {
    from: Concept,
    role: Role,
}

/// It remembers expressions, so it serves one reasoner.
pub(in crate::query) struct Links<'t> {
    assertions: &'t [(NameId, Concept)],
    /// With `t o t SubPropertyOf t` for a transitive `t`, and no steps for a reflexive one.
    chains: Vec<Chain>,
    ranges: Vec<(Role, Concept)>,
    fillers: Map<Start, Numbered<Concept>>,
    /// The fillers that the property's own transitivity did not give. Going on from the others too would find no more,
    /// and take cubic time on a chain.
    first_links: Map<Start, Vec<Concept>>,
    settled: Set<Start>,
    /// Of the round at hand.
    visited: Set<Start>,
    has_grown: bool,
}

impl<'t> Links<'t> {
    pub fn new(terminology: &'t Terminology, tbox: &TBox) -> Self {
        let mut chains = terminology.chains.clone();
        for (names, steps) in [(&terminology.roles.transitive, 2), (&terminology.reflexive, 0)] {
            chains.extend(
                names
                    .iter()
                    .map(|&name| Role::named(name))
                    .map(|role| Chain { steps: vec![role; steps], implies: role }),
            );
        }
        let canonical = |chain: &Chain, mirrored: bool| {
            let role = |role: &Role| tbox.canonical_role(role.inverted_if(mirrored));
            let mut steps: Vec<Role> = chain.steps.iter().map(role).collect();
            if mirrored {
                steps.reverse();
            }
            Chain { steps, implies: role(&chain.implies) }
        };
        let of_inverses = terminology.domains.iter().map(|&(role, class)| (role.inverted_if(true), class));
        let ranges = terminology.ranges.iter().copied().chain(of_inverses);
        Self {
            assertions: &terminology.assertions,
            chains: sorted(chains.iter().flat_map(|chain| [canonical(chain, false), canonical(chain, true)])),
            ranges: ranges.map(|(role, class)| (tbox.canonical_role(role), class)).collect(),
            fillers: Map::default(),
            first_links: Map::default(),
            settled: Set::default(),
            visited: Set::default(),
            has_grown: false,
        }
    }

    /// What `concept` implies of the properties that `pattern` asks for with `some`, as deep as the pattern goes.
    pub fn restrictions(&mut self, reasoner: &mut Reasoner<'_>, concept: Concept, pattern: Concept) -> Concept {
        let mut atoms = Parts::new();
        for asked in reasoner.store.conjuncts(pattern) {
            let Node::Some(role, inside) = reasoner.store.node(asked) else { continue };
            let roles = if role.is_variable() { self.roles_of(reasoner, concept) } else { vec![role] };
            let mut found: Vec<(Concept, Role)> = Vec::new();
            for role in roles {
                let fillers = self.settled_fillers(reasoner, Start { from: concept, role });
                found.extend(fillers.into_iter().map(|filler| (filler, role)));
            }
            found.sort_unstable();
            for same_filler in found.chunk_by(|one, other| one.0 == other.0) {
                if !reasoner.descend() {
                    return Concept::TOP;
                }
                let further = self.restrictions(reasoner, same_filler[0].0, inside);
                let filler = reasoner.conjoin([same_filler[0].0, further]);
                for &(_, role) in same_filler {
                    if !same_filler.iter().any(|other| other.1 != role && reasoner.tbox.is_subrole(other.1, role)) {
                        atoms.push(reasoner.restrict(Node::Some(role, filler)));
                    }
                }
            }
        }
        reasoner.conjoin(atoms)
    }

    /// The properties that a role variable may find here.
    fn roles_of(&self, reasoner: &mut Reasoner<'_>, concept: Concept) -> Vec<Role> {
        let atoms = reasoner.own_and_inherited(concept, Node::HasSelf(Role::variable(NameId(0))));
        let own = atoms.iter().filter_map(|&atom| reasoner.store.node(atom).role());
        sorted(own.chain(self.chains.iter().map(|chain| chain.implies).filter(|role| !role.is_inverse())))
    }

    fn settled_fillers(&mut self, reasoner: &mut Reasoner<'_>, start: Start) -> Vec<Concept> {
        loop {
            self.visited.clear();
            self.has_grown = false;
            let fillers = self.visit(reasoner, start);
            if reasoner.exhausted() {
                return fillers;
            }
            if !self.has_grown {
                self.settled.extend(self.visited.drain());
                return fillers;
            }
        }
    }

    /// ```text
    /// C ⊑ ∃s.D    s ⊑ r        C →r₁ … →rₙ D    r₁ ∘ … ∘ rₙ ⊑ s ⊑ r
    /// ──────────────────       ────────────────────────────────────
    /// C →r D ⊓ range(s)                 C →r D ⊓ range(s)
    /// ```
    fn visit(&mut self, reasoner: &mut Reasoner<'_>, start: Start) -> Vec<Concept> {
        if !self.settled.contains(&start) && self.visited.insert(start) && reasoner.descend() {
            let tbox = reasoner.tbox;
            if let Entry::Vacant(entry) = self.fillers.entry(start) {
                entry.insert(Numbered::default());
                for atom in reasoner.own_and_inherited(start.from, Node::Some(start.role, Concept::TOP)) {
                    match reasoner.store.node(atom) {
                        node if node.role().is_none_or(|role| !tbox.is_subrole(role, start.role)) => {}
                        Node::Some(role, filler) | Node::Min(_, role, filler) => {
                            self.add(reasoner, start, role, &[filler], false)
                        }
                        Node::Value(role, individual) => {
                            let class = self.class_of(reasoner, individual);
                            self.add(reasoner, start, role, &[class], false);
                        }
                        _ => {}
                    }
                }
            }
            for place in 0..self.chains.len() {
                let Chain { steps, implies } = self.chains[place].clone();
                if !tbox.is_subrole(implies, start.role) {
                    continue;
                }
                let (is_transitivity, mut ends) = (steps == [implies; 2], vec![start.from]);
                for (step, role) in steps.into_iter().enumerate() {
                    ends = sorted(ends.into_iter().flat_map(|from| self.visit(reasoner, Start { from, role })));
                    if is_transitivity && step == 0 {
                        ends = self.first_links.get(&Start { from: start.from, role }).cloned().unwrap_or_default();
                    }
                }
                self.add(reasoner, start, implies, &ends, is_transitivity && implies == start.role);
            }
        }
        let fillers: Vec<Concept> = self.fillers.get(&start).into_iter().flatten().copied().collect();
        reasoner.spend(fillers.len() / 8);
        fillers
    }

    /// The named classes that an individual is asserted to be in.
    fn class_of(&self, reasoner: &mut Reasoner<'_>, individual: NameId) -> Concept {
        reasoner.spend(self.assertions.len() / 64);
        let asserted =
            self.assertions.iter().filter(|assertion| assertion.0 == individual).map(|assertion| assertion.1);
        let names = reasoner.store.and(asserted.filter(|class| class.as_name().is_some()));
        reasoner.normal(names)
    }

    fn add(&mut self, reasoner: &mut Reasoner<'_>, start: Start, role: Role, fillers: &[Concept], is_onward: bool) {
        if fillers.is_empty() {
            return;
        }
        let tbox = reasoner.tbox;
        let ranges = self.ranges.iter().filter(|range| tbox.is_subrole(role, range.0));
        let range = reasoner.store.and(ranges.map(|range| range.1));
        let range = reasoner.normal(range);
        for &filler in fillers {
            let mut atoms = reasoner.store.conjuncts(range);
            atoms.retain(|atom| !reasoner.subsumed(filler, *atom));
            let whole = reasoner.conjoin(atoms.into_iter().chain([filler]));
            if self.fillers.entry(start).or_default().insert(whole) {
                reasoner.budget.hold(16);
                self.has_grown = true;
                self.first_links.entry(start).or_default().extend((!is_onward).then_some(whole));
            }
        }
    }
}
