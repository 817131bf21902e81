//! The least common subsumer of two ground normal forms.
//!
//! It is exact in ALN and in EL, modulo a flat TBox. For any mixture it is a common subsumer. In ALN it is
//! the intersection of the two sides' languages in Baader, Küsters, Borgida and McGuinness (Theorem 34).

use crate::concept::{Concept, Map, NameId, Node, Parts, Reasoner, Role, sorted};

/// The cap that is noted where two fillers inherit restrictions that their common subsumer leaves out.
///
/// Following them would multiply out each class's whole neighbourhood, and through a cycle no result would be least.
pub(crate) const NESTED_INHERITANCE: &str = "nested-inheritance";

#[derive(Default)]
pub(super) struct Lcs {
    /// For the top, and for nested places.
    known: [Map<(Concept, Concept), Concept>; 2],
    is_nested: bool,
}

impl Lcs {
    pub fn of(&mut self, reasoner: &mut Reasoner<'_>, one: Concept, other: Concept) -> Concept {
        if reasoner.subsumed(one, other) {
            return other;
        }
        if reasoner.subsumed(other, one) {
            return one;
        }
        let level = usize::from(self.is_nested);
        if let Some(&known) = self.known[level].get(&(one, other)) {
            return known;
        }
        if !reasoner.descend() {
            return Concept::TOP;
        }
        // Transitive properties lead back to the same question.
        self.known[level].insert((one, other), Concept::TOP);
        reasoner.budget.hold(16);
        let key = (one, other);
        let mut atoms = common_names(reasoner, one, other);
        let is_top = !std::mem::replace(&mut self.is_nested, true);
        let [one, other] = [one, other].map(|side| if is_top { with_inherited(reasoner, side) } else { side });
        for (side, opposite) in [(one, other), (other, one)] {
            let own = reasoner.store.conjuncts(side);
            atoms.extend(own.into_iter().filter(|&atom| atom.is_complex() && reasoner.subsumed(opposite, atom)));
        }
        atoms.extend(common_negations(reasoner, one, other));
        atoms.extend(self.value_restrictions(reasoner, one, other));
        atoms.extend(self.existentials(reasoner, one, other));
        let common = reasoner.conjoin(atoms);
        let common = reasoner.reduce(common);
        if !is_top && !reasoner.budget.noted().contains(&NESTED_INHERITANCE) && share_more(reasoner, key, common) {
            reasoner.budget.note(NESTED_INHERITANCE);
        }
        self.is_nested = !is_top;
        self.known[level].insert(key, common);
        common
    }

    /// `lcs(∀r.C, ∀r.D) = ∀r.lcs(C, D)`
    fn value_restrictions(&mut self, reasoner: &mut Reasoner<'_>, one: Concept, other: Concept) -> Parts {
        let atoms = reasoner.store.atoms(&one).iter().chain(reasoner.store.atoms(&other));
        let nodes = atoms.map(|&atom| reasoner.store.node(atom)).filter(|node| matches!(node, Node::Only(..)));
        let roles = sorted(nodes.filter_map(Node::role));
        let restrict = |role| {
            let [first, second] = [one, other].map(|side| quotient(reasoner, side, role));
            let common = self.of(reasoner, first, second);
            reasoner.only(role, common)
        };
        roles.into_iter().map(restrict).collect()
    }

    /// `∃r.lcs(C, D)` for each `∃r.C` of one side and `∃r.D` of the other.
    fn existentials(&mut self, reasoner: &mut Reasoner<'_>, one: Concept, other: Concept) -> Parts {
        let [firsts, seconds] = [one, other].map(|side| {
            let edges = reasoner.store.atoms(&side).iter().filter_map(|&atom| match reasoner.store.node(atom) {
                Node::Some(role, filler) | Node::Min(_, role, filler) => Some((role, filler)),
                _ => None,
            });
            edges.collect::<Vec<_>>()
        });
        let (tbox, mut common) = (reasoner.tbox, Parts::new());
        for &(role, first) in &firsts {
            let above = tbox.roles.ancestors([role.name()]);
            for &(second_role, second) in &seconds {
                let shared =
                    |name: &NameId| tbox.is_subrole(second_role, Role::named(*name).inverted_if(role.is_inverse()));
                for name in tbox.roles.lowest(above.iter().copied().filter(shared)) {
                    let filler = self.of(reasoner, first, second);
                    common
                        .push(reasoner.restrict(Node::Some(Role::named(name).inverted_if(role.is_inverse()), filler)));
                }
            }
            if !reasoner.spend(seconds.len()) {
                break;
            }
        }
        common
    }
}

fn inherited(reasoner: &mut Reasoner<'_>, concept: Concept) -> Parts {
    let any_restriction = Node::HasSelf(Role::variable(NameId(0)));
    reasoner.inherited(concept, any_restriction).into_iter().collect()
}

fn with_inherited(reasoner: &mut Reasoner<'_>, concept: Concept) -> Concept {
    let inherited = inherited(reasoner, concept);
    reasoner.conjoin(inherited.into_iter().chain([concept]))
}

/// Whether one side inherits a restriction that `common` lacks, on a property of which the other says more too.
fn share_more(reasoner: &mut Reasoner<'_>, (one, other): (Concept, Concept), common: Concept) -> bool {
    let tbox = reasoner.tbox;
    [(one, other), (other, one)].into_iter().any(|(side, opposite)| {
        let (own, mut others) = (inherited(reasoner, side), inherited(reasoner, opposite));
        others.extend(reasoner.store.conjuncts(opposite));
        let mut families = |atoms: Parts| -> Vec<u32> {
            let lacking: Vec<Concept> = atoms.into_iter().filter(|&atom| !reasoner.subsumed(common, atom)).collect();
            lacking
                .into_iter()
                .filter_map(|atom| reasoner.store.node(atom).role())
                .map(|role| tbox.family(role))
                .collect()
        };
        let own = families(own);
        !own.is_empty() && families(others).iter().any(|family| own.contains(family))
    })
}

/// The least `D` with `concept ⊑ ∀role.D`.
pub(super) fn quotient(reasoner: &mut Reasoner<'_>, concept: Concept, role: Role) -> Concept {
    let fillers = reasoner.fillers_for(concept, role);
    reasoner.conjoin(fillers)
}

fn common_names(reasoner: &mut Reasoner<'_>, one: Concept, other: Concept) -> Parts {
    let (classes, others) = (&reasoner.tbox.classes, reasoner.saturated_names(other));
    let mut shared = classes.ancestors(reasoner.saturated_names(one));
    reasoner.spend(shared.len() / 4);
    shared.retain(|&name| others.iter().any(|&have| classes.is_below(have, name)));
    classes.lowest(shared).into_iter().map(Concept::name).collect()
}

/// Through the TBox, both sides may exclude a name that neither mentions.
fn common_negations(reasoner: &mut Reasoner<'_>, one: Concept, other: Concept) -> Parts {
    let store = &reasoner.store;
    let negates = |side: Concept| store.atoms(&side).iter().any(|&atom| matches!(store.node(atom), Node::Not(_)));
    if !negates(one) || !negates(other) {
        return Parts::new();
    }
    let tbox = reasoner.tbox;
    let names = tbox.classes.downwards().iter().chain(tbox.conjunctive().iter().flat_map(|axiom| &axiom.body));
    let mut excluded: Vec<NameId> = Vec::new();
    for &name in names {
        if !reasoner.spend(1) {
            break;
        }
        if !excluded.iter().any(|&wider| tbox.classes.is_below(name, wider))
            && [one, other].iter().all(|&side| reasoner.negation_clashes(side, Some(name)))
        {
            excluded.push(name);
        }
    }
    excluded.into_iter().map(|name| reasoner.store.make(Node::Not(Concept::name(name)))).collect()
}
