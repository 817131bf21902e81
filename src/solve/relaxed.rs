//! A quick test that every unifiable pair passes: each occurrence of a variable may be anything.
//!
//! It does not look for substitutions that make a part of the left side contradictory.

use crate::concept::{Concept, Map, Node, Premise, Reasoner, Role, TBox, Uses};

pub(crate) fn may_be_equivalent(reasoner: &mut Reasoner<'_>, left: Concept, right: Concept) -> bool {
    let mut relaxed = Relaxed::default();
    relaxed.below(reasoner, left, right) && relaxed.below(reasoner, right, left)
}

#[derive(Default)]
pub(super) struct Relaxed {
    known: Map<(Concept, Concept), bool>,
}

fn may_be_subrole(tbox: &TBox, lower: Role, upper: Role) -> bool {
    lower.is_variable() || upper.is_variable() || tbox.is_subrole(lower, upper)
}

impl Relaxed {
    pub fn below(&mut self, reasoner: &mut Reasoner<'_>, left: Concept, right: Concept) -> bool {
        if reasoner.store.is_ground(left) && reasoner.store.is_ground(right) {
            return reasoner.subsumed(left, right);
        }
        let open = |atom: &Concept| atom.as_variable().is_some() || *atom == Concept::BOTTOM;
        if left == right || right.as_variable().is_some() || reasoner.store.atoms(&left).iter().any(open) {
            return true;
        }
        // A question that is met again while it is open counts as "maybe".
        let remember = reasoner.store.depth(right) > 2 || !reasoner.store.uses(right).within(Uses::EL | Uses::ONLY);
        if remember {
            if let Some(&known) = self.known.get(&(left, right)) {
                return known;
            }
            self.known.insert((left, right), true);
        }
        let possible =
            reasoner.descend() && reasoner.store.conjuncts(right).iter().all(|&need| self.meets(reasoner, left, need));
        if remember && !possible {
            self.known.insert((left, right), false);
        }
        possible
    }

    fn meets(&mut self, reasoner: &mut Reasoner<'_>, left: Concept, need: Concept) -> bool {
        if reasoner.store.atoms(&left).binary_search(&need).is_ok() {
            return true;
        }
        match reasoner.store.node(need) {
            Node::Variable(_) => true,
            Node::Name(_) | Node::Bottom | Node::OneOf => reasoner.subsumed(left, need),
            Node::Not(_) if reasoner.subsumed(left, need) => true,
            node @ Node::Only(role, filler) => {
                let mut fillers = reasoner.fillers_for(left, role);
                for have in reasoner.own_and_inherited(left, node) {
                    if let Node::Only(upper, known) = reasoner.store.node(have)
                        && (upper.is_variable() || role.is_variable())
                    {
                        fillers.push(known);
                    }
                }
                let all = reasoner.conjoin(fillers);
                self.below(reasoner, all, filler)
            }
            node => {
                let own = reasoner.store.conjuncts(left);
                reasoner.spend(own.len() / 4)
                    && (own.iter().any(|&have| self.implies(reasoner, have, need))
                        || reasoner.inherited(left, node).iter().any(|&have| self.implies(reasoner, have, need)))
            }
        }
    }

    fn implies(&mut self, reasoner: &mut Reasoner<'_>, have: Concept, need: Concept) -> bool {
        reasoner.rule(have, need).is_some_and(|rule| {
            rule.subrole.is_none_or(|(lower, upper)| may_be_subrole(reasoner.tbox, lower, upper))
                && self.premise(reasoner, rule.premise)
        })
    }

    pub fn premise(&mut self, reasoner: &mut Reasoner<'_>, premise: Premise) -> bool {
        match premise {
            Premise::None => true,
            Premise::Below(lower, upper) => self.below(reasoner, lower, upper),
            Premise::Disjuncts(lower, upper) => {
                let uppers = reasoner.store.children(upper);
                reasoner.store.children(lower).iter().all(|&low| {
                    uppers.binary_search(&low).is_ok()
                        || (reasoner.spend(uppers.len() / 4) && uppers.iter().any(|&up| self.below(reasoner, low, up)))
                })
            }
        }
    }
}
