//! Structural subsumption between normal forms, modulo the background axioms.
//!
//! It is complete for FL0, FLreg, ALN and EL modulo a flat TBox, and sound for every mixture. A variable is
//! treated as a name about which nothing is known.

use smallvec::SmallVec;

use super::{Concept, Node, Reasoner, Role, Uses};

/// What must hold of the insides of two atoms for one to imply the other.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Premise {
    None,
    Below(Concept, Concept),
    /// Each operand of the first union lies below an operand of the second.
    Disjuncts(Concept, Concept),
}

/// The inference from one atom to another, with the two properties that must lie one below the other.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Rule {
    pub subrole: Option<(Role, Role)>,
    pub premise: Premise,
}

impl Reasoner<'_> {
    /// ```text
    /// r ⊑ s, C ⊑ D, n ≥ m     s ⊑ r, C ⊑ D     s ⊑ r, D ⊑ C, n ≤ m        s ⊑ r           D ⊑ C
    /// ───────────────────     ────────────     ───────────────────     ────────────      ───────
    ///   ≥n r.C ⊑ ≥m s.D       ∀r.C ⊑ ∀s.D        ≤n r.C ⊑ ≤m s.D       ∀r.⊥ ⊑ ≤m s.D     ¬C ⊑ ¬D
    /// ```
    #[inline]
    pub fn rule(&self, have: Concept, need: Concept) -> Option<Rule> {
        use Node::{HasSelf, Max, Min, Not, Only, Or, Some as Exists, Value};
        let (subrole, premise) = match (self.store.node(have), self.store.node(need)) {
            (Exists(r, c) | Min(_, r, c), Exists(s, d)) => (Some((r, s)), Premise::Below(c, d)),
            (Min(n, r, c), Min(m, s, d)) if n >= m => (Some((r, s)), Premise::Below(c, d)),
            (Only(r, c), Only(s, d)) => (Some((s, r)), Premise::Below(c, d)),
            (Max(n, r, c), Max(m, s, d)) if n <= m => (Some((s, r)), Premise::Below(d, c)),
            (Only(r, Concept::BOTTOM), Max(_, s, _)) => (Some((s, r)), Premise::None),
            (Value(r, a), Value(s, b)) if a == b => (Some((r, s)), Premise::None),
            (Value(r, _), Exists(s, Concept::TOP)) | (HasSelf(r), HasSelf(s)) => (Some((r, s)), Premise::None),
            (Not(c), Not(d)) => (None, Premise::Below(d, c)),
            (Or, Or) => (None, Premise::Disjuncts(have, need)),
            _ => return None,
        };
        Some(Rule { subrole, premise })
    }

    pub fn equivalent(&mut self, left: Concept, right: Concept) -> bool {
        self.subsumed(left, right) && self.subsumed(right, left)
    }

    /// Whether `left ⊑ right`. It answers no once the budget is spent.
    pub fn subsumed(&mut self, left: Concept, right: Concept) -> bool {
        if left == right || right == Concept::TOP || left == Concept::BOTTOM {
            return true;
        }
        if (self.store.uses(left) | self.store.uses(right)).any(Uses::PATH) {
            return self.subsumed_along_paths(left, right);
        }
        if let Some(need) = right.as_name() {
            let classes = &self.tbox.classes;
            let mut names = self.store.atoms(&left).iter().map_while(|atom| atom.as_name());
            return names.any(|name| classes.is_below(name, need))
                || (!self.tbox.conjunctive().is_empty()
                    && self.saturated_names(left).iter().any(|&name| classes.is_below(name, need)));
        }
        // Only a rule that swaps sides can lead back to the same question; the early "no" ends such a circle.
        let remember = self.store.depth(right) > 3
            || self.store.uses(right).any(Uses::QUALIFIED | Uses::OPAQUE | Uses::NEGATED_NAME);
        if remember {
            if let Some(&known) = self.subsumptions.get(&(left, right)) {
                return known;
            }
            self.subsumptions.insert((left, right), false);
        }
        let holds = self.descend() && self.store.conjuncts(right).iter().all(|&need| self.meets(left, need));
        if remember && self.exhausted() {
            self.subsumptions.remove(&(left, right));
        } else if remember && holds {
            self.subsumptions.insert((left, right), true);
        }
        holds
    }

    fn meets(&mut self, left: Concept, need: Concept) -> bool {
        if self.store.atoms(&left).binary_search(&need).is_ok() {
            return true;
        }
        match self.store.node(need) {
            Node::Name(_) => self.subsumed(left, need),
            Node::Variable(_) | Node::Bottom | Node::OneOf => false,
            Node::Only(role, filler) => {
                let fillers = self.fillers_for(left, role);
                let atoms = self.store.conjuncts(filler);
                fillers.iter().any(|&have| self.subsumed(have, filler))
                    || (fillers.len() > 1
                        && atoms.iter().all(|&atom| fillers.iter().any(|&have| self.subsumed(have, atom))))
            }
            Node::Not(inner) if inner.as_name().is_some() && self.negation_clashes(left, inner.as_name()) => true,
            node => {
                let (own, uses) = (self.store.conjuncts(left), self.store.uses(need));
                // What is inherited has no variables.
                let may_be_inherited = !(uses.within(Uses::EL) && uses.any(Uses::VARIABLES));
                self.spend(own.len() / 4)
                    && (own.iter().any(|&have| self.implies(have, need))
                        || (may_be_inherited
                            && self.inherited(left, node).iter().any(|&have| self.implies(have, need))))
            }
        }
    }

    /// Whether one restriction implies another by a [`Rule`].
    fn implies(&mut self, have: Concept, need: Concept) -> bool {
        let Some(rule) = self.rule(have, need) else { return have == need };
        rule.subrole.is_none_or(|(lower, upper)| self.tbox.is_subrole(lower, upper))
            && match rule.premise {
                Premise::None => true,
                Premise::Below(lower, upper) => self.subsumed(lower, upper),
                Premise::Disjuncts(lower, upper) => {
                    let uppers = self.store.children(upper);
                    self.store.children(lower).iter().all(|&low| {
                        uppers.binary_search(&low).is_ok()
                            || (self.spend(uppers.len() / 4) && uppers.iter().any(|&up| self.subsumed(low, up)))
                    })
                }
            }
    }

    /// The told restrictions of the conjunction's names that may bear on `need`.
    pub fn inherited(&mut self, left: Concept, need: Node) -> SmallVec<[Concept; 16]> {
        if !self.tbox.has_told() {
            return SmallVec::new();
        }
        let (inherited, classes) = self.tbox.inherited(&self.store, &self.saturated_names(left), need);
        self.spend(inherited.len() / 4 + classes / 32);
        inherited
    }

    /// The conjuncts of `left`, followed by what it inherits that may bear on `need`.
    pub fn own_and_inherited(&mut self, left: Concept, need: Node) -> SmallVec<[Concept; 16]> {
        let mut atoms = SmallVec::from_slice(self.store.atoms(&left));
        atoms.extend(self.inherited(left, need));
        atoms
    }

    /// What each `only` of `left` says of the values of `role`.
    ///
    /// With a transitive `t` and `r ⊑ t ⊑ s`, `∀s.C` gives `∀r.(C ⊓ ∀t.C)`: the first step of `t⁺`.
    pub fn fillers_for(&mut self, left: Concept, role: Role) -> SmallVec<[Concept; 4]> {
        let (tbox, mut fillers) = (self.tbox, SmallVec::new());
        for have in self.own_and_inherited(left, Node::Only(role, Concept::TOP)) {
            if let Node::Only(upper, filler) = self.store.node(have)
                && tbox.is_subrole(role, upper)
            {
                let mut all = filler;
                for transitive in tbox.transitive_between(role, upper) {
                    let further = self.only(transitive, filler);
                    all = self.conjoin([all, further]);
                }
                fillers.push(all);
            }
        }
        fillers
    }
}
