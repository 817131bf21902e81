//! Brings an ontology's definitions into goals, for solvers that know a flat TBox only.

use crate::concept::{Concept, Map, NameId, Node, Parts, Reasoner, Rewrite, Set, sorted};
use crate::reason::Meanings;
use crate::solve::Logic;
use crate::terminology::Terminology;

/// Replaces each defined name by its definition, where the logic can express that.
pub(in crate::query) struct Definitions<'m> {
    meanings: &'m Meanings,
    logic: Option<Logic>,
    /// On the left of a subsumption, a name stays, and brings the definitions of all the names above it.
    keep_names: bool,
    known: Map<NameId, Concept>,
    completed: Map<Concept, Concept>,
}

impl<'m> Definitions<'m> {
    pub fn new(meanings: &'m Meanings, logic: Option<Logic>, keep_names: bool) -> Self {
        Self { meanings, logic, keep_names, known: Map::default(), completed: Map::default() }
    }

    /// The defined names of which more is said than their definitions.
    pub fn recognised(terminology: &Terminology, meanings: &Meanings, reasoner: &Reasoner<'_>) -> Vec<NameId> {
        let tbox = reasoner.tbox;
        let in_axioms: Set<NameId> = tbox.conjunctive().iter().flat_map(|axiom| axiom.body.iter().copied()).collect();
        let said_more_of = |&name: &NameId| {
            let meaning = meanings.of(tbox, name, false);
            let is_further = |&parent: &NameId| !reasoner.store.atoms(&meaning).contains(&Concept::name(parent));
            meaning != Concept::name(name)
                && (tbox.classes.parents(name).iter().any(is_further) || in_axioms.contains(&name))
        };
        sorted(terminology.live_classes().map(|class| tbox.classes.representative(class)).filter(said_more_of))
    }

    fn admits(&self, reasoner: &Reasoner<'_>, concept: Concept) -> bool {
        self.logic.is_none_or(|logic| logic.admits(reasoner.store.uses(concept)))
    }

    /// An expression as one side of a goal. `recognised` are the defined names to add wherever their definitions hold.
    pub fn side(&mut self, reasoner: &mut Reasoner<'_>, concept: Concept, recognised: &[NameId]) -> Concept {
        let unfolded = reasoner.rewrite(concept, self);
        if self.keep_names && !self.meanings.is_empty() {
            self.complete(reasoner, unfolded, recognised)
        } else {
            unfolded
        }
    }

    fn complete(&mut self, reasoner: &mut Reasoner<'_>, concept: Concept, recognised: &[NameId]) -> Concept {
        if let Some(&known) = self.completed.get(&concept) {
            return known;
        }
        self.completed.insert(concept, concept);
        let mut atoms = reasoner.store.conjuncts(concept);
        for atom in &mut atoms {
            if let node @ (Node::Some(_, filler) | Node::Only(_, filler)) = reasoner.store.node(*atom)
                && reasoner.descend()
            {
                let filler = self.complete(reasoner, filler, recognised);
                *atom = reasoner.restrict(node.with_filler(filler));
            }
        }
        let mut whole = reasoner.conjoin(atoms);
        loop {
            let mut names = reasoner.saturated_names(whole);
            names.extend(
                recognised
                    .iter()
                    .copied()
                    .filter(|&name| reasoner.subsumed(whole, self.meanings.of(reasoner.tbox, name, false))),
            );
            names.retain(|name| !reasoner.store.atoms(&whole).contains(&Concept::name(*name)));
            if names.is_empty() || whole == Concept::BOTTOM || !reasoner.spend(recognised.len()) {
                self.completed.insert(concept, whole);
                return whole;
            }
            let brought: Parts = names.into_iter().map(|name| self.leaf(reasoner, Concept::name(name))).collect();
            whole = reasoner.conjoin(brought.into_iter().chain([whole]));
        }
    }
}

impl Rewrite for Definitions<'_> {
    fn leaf(&mut self, reasoner: &mut Reasoner<'_>, leaf: Concept) -> Concept {
        let tbox = reasoner.tbox;
        let Some(name) = leaf.as_name().map(|name| tbox.classes.representative(name)) else { return leaf };
        if !self.keep_names {
            return Some(self.meanings.of(tbox, name, false))
                .filter(|&meaning| self.admits(reasoner, meaning))
                .unwrap_or(Concept::name(name));
        }
        if let Some(&known) = self.known.get(&name) {
            return known;
        }
        self.known.insert(name, Concept::name(name));
        let mut atoms = Parts::from_slice(&[Concept::name(name)]);
        for above in tbox.classes.ancestors([name]) {
            for atom in reasoner.store.conjuncts(self.meanings.of(tbox, above, false)) {
                if atom.as_name().is_none() && self.admits(reasoner, atom) && reasoner.descend() {
                    atoms.push(reasoner.rewrite(atom, self));
                }
            }
        }
        let all = reasoner.conjoin(atoms);
        self.known.insert(name, all);
        all
    }
}
