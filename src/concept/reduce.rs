//! Removes the parts of a normal form that the rest implies.
//!
//! In FL0, ALN and EL the result is canonical: equivalent expressions reduce to the same node.

use super::{Concept, Map, NameId, Node, Parts, Reasoner, Role, Set};

/// Above this many restrictions, only those with related fillers are compared.
const WIDE: usize = 80;

impl Reasoner<'_> {
    pub fn reduce(&mut self, concept: Concept) -> Concept {
        if !concept.is_complex() && (self.tbox.conjunctive().is_empty() || concept.as_name().is_none()) {
            return concept;
        }
        let node = self.store.node(concept);
        if node.filler().is_some_and(|filler| !filler.is_complex()) && self.tbox.conjunctive().is_empty() {
            return concept;
        }
        if let Some(&known) = self.reductions.get(&concept) {
            return known;
        }
        if !self.descend() {
            return concept;
        }
        let reduced = match node {
            Node::And | Node::Name(_) => self.reduce_conjunction(concept),
            Node::Or => self.reduce_union(concept),
            Node::Not(inner) if !inner.is_complex() => concept,
            Node::Only(role, filler) if self.tbox.transitive_between(role, role).next().is_some() => {
                let filler = self.reduce(filler);
                let needed = self.without(self.store.conjuncts(filler), |reasoner, rest, atom| {
                    let (have, need) = (reasoner.only(role, rest), reasoner.only(role, atom));
                    atom.is_complex() && reasoner.subsumed(have, need)
                });
                self.only(role, needed)
            }
            node => node.filler().map_or(concept, |filler| {
                let reduced = self.reduce(filler);
                if reduced == filler { concept } else { self.store.make(node.with_filler(reduced)) }
            }),
        };
        if !self.exhausted() {
            self.reductions.insert(concept, reduced);
        }
        reduced
    }

    /// The conjunction of the atoms, less each one that `spare` finds needless beside the rest.
    pub fn without(&mut self, mut atoms: Parts, mut spare: impl FnMut(&mut Self, Concept, Concept) -> bool) -> Concept {
        for index in (0..atoms.len()).rev() {
            if !self.spend(atoms.len()) {
                break;
            }
            let atom = atoms.remove(index);
            let rest = self.store.and(atoms.iter().copied());
            if !spare(self, rest, atom) {
                atoms.insert(index, atom);
            }
        }
        self.store.and(atoms)
    }

    fn reduce_conjunction(&mut self, concept: Concept) -> Concept {
        let names = self.tbox.classes.lowest(self.saturated_names(concept));
        let mut atoms: Parts = names.into_iter().map(Concept::name).collect();
        let named = self.store.and(atoms.iter().copied());
        let mut others = self.store.conjuncts(concept);
        others.retain(|atom| atom.as_name().is_none());
        for atom in &mut others {
            *atom = self.reduce(*atom);
        }
        self.keep_strongest(&mut others);
        for index in 0..others.len() {
            others[index] = match self.store.node(others[index]) {
                Node::Only(..) => self.trim_value_restriction(named, &others, index),
                Node::Not(_) if !self.tbox.conjunctive().is_empty() => {
                    let rest = others.iter().copied().filter(|&other| other != others[index]);
                    let rest = self.store.and(rest.chain([named]));
                    if self.subsumed(rest, others[index]) { Concept::TOP } else { others[index] }
                }
                _ if self.tbox.has_told() && self.subsumed(named, others[index]) => Concept::TOP,
                Node::Some(role, filler) if self.tbox.family_has_transitive(role) && others.len() <= WIDE => {
                    let rest = others.iter().copied().filter(|&other| other != others[index]).collect();
                    if self.reaches(rest, role, filler) { Concept::TOP } else { others[index] }
                }
                _ => others[index],
            };
        }
        atoms.extend(others);
        if self.store.atoms(&concept) == &atoms[..] { concept } else { self.store.and(atoms) }
    }

    /// Whether one of the atoms implies `∃role.goal` by `∃t.∃t.C ⊑ ∃t.C`, for a transitive `t` below the role.
    fn reaches(&mut self, atoms: Parts, role: Role, goal: Concept) -> bool {
        let (tbox, mut seen) = (self.tbox, Set::default());
        let mut open: Vec<(Concept, Role)> = atoms.into_iter().map(|atom| (atom, role)).collect();
        while let Some((have, role)) = open.pop().filter(|_| self.spend(1)) {
            let (Node::Some(own, filler) | Node::Min(_, own, filler)) = self.store.node(have) else { continue };
            for transitive in tbox.transitive_between(own, role).filter(|&step| seen.insert((step, filler))) {
                if self.subsumed(filler, goal) {
                    return true;
                }
                let further = self.own_and_inherited(filler, Node::Some(transitive, Concept::TOP));
                open.extend(further.into_iter().map(|next| (next, transitive)));
            }
        }
        false
    }

    /// Drops from the filler of an `only` what is inherited, or said of a wider property.
    fn trim_value_restriction(&mut self, named: Concept, others: &[Concept], index: usize) -> Concept {
        let Node::Only(role, filler) = self.store.node(others[index]) else { return others[index] };
        let mut known = self.fillers_for(named, role);
        for &other in others.iter().filter(|&&other| other != others[index]) {
            known.extend(self.fillers_for(other, role));
        }
        if known.is_empty() {
            return others[index];
        }
        let mut atoms = self.store.conjuncts(filler);
        atoms.retain(|atom| !known.iter().any(|&have| self.subsumed(have, *atom)));
        if atoms.len() == self.store.atoms(&filler).len() {
            return others[index];
        }
        let filler = self.store.and(atoms);
        self.only(role, filler)
    }

    /// Drops each atom that one other atom implies.
    pub fn keep_strongest(&mut self, atoms: &mut Parts) {
        if atoms.len() < 2 {
            return;
        }
        atoms.sort_unstable();
        atoms.dedup();
        if atoms.len() > WIDE {
            self.budget.note("wide-expressions");
        }
        let providers = (atoms.len() > WIDE).then(|| self.providers(atoms));
        let signatures: smallvec::SmallVec<[(u64, u64); 16]> =
            atoms.iter().map(|&atom| self.tbox.signatures(&self.store, atom)).collect();
        let everyone: smallvec::SmallVec<[usize; 16]> = (0..atoms.len()).collect();
        for index in 0..atoms.len() {
            let need = atoms[index];
            let rivals = match providers.as_ref().and_then(|providers| Some((providers, self.key_name(need)?))) {
                Some((providers, key)) => providers.get(&key).map_or(&[][..], Vec::as_slice),
                None => &everyone,
            };
            let tbox = self.tbox;
            let family = |reasoner: &Self, atom| reasoner.store.node(atom).role().map(|role| tbox.family(role));
            let needed_family = family(self, need);
            let implied = self.spend(rivals.len() / 4)
                && rivals.iter().any(|&rival| {
                    let have = atoms[rival];
                    rival != index
                        && signatures[index].0 & !signatures[rival].1 == 0
                        && (have.as_name().is_some() || family(self, have) == needed_family)
                        && self.subsumed(have, need)
                });
            if implied {
                atoms[index] = Concept::TOP;
            }
        }
        atoms.retain(|atom| *atom != Concept::TOP);
    }

    /// A name that an atom requires of something, so that whatever implies the atom has a name below it.
    fn key_name(&self, concept: Concept) -> Option<NameId> {
        match self.store.node(concept) {
            Node::Name(name) | Node::Value(_, name) => Some(self.tbox.classes.representative(name)),
            Node::Some(_, filler) | Node::Min(_, _, filler) => self.key_name(filler),
            Node::And => self.store.operands(concept).first().and_then(|&atom| self.key_name(atom)),
            _ => None,
        }
    }

    fn providers(&mut self, atoms: &[Concept]) -> Map<NameId, Vec<usize>> {
        let mut providers: Map<NameId, Vec<usize>> = Map::default();
        for (index, &atom) in atoms.iter().enumerate() {
            let mut names = Vec::new();
            for part in self.store.subconcepts([atom]) {
                names.extend(self.saturated_names(part));
                if let Node::Value(_, individual) = self.store.node(part) {
                    names.push(individual);
                }
            }
            let provided = self.tbox.classes.ancestors(names);
            if !self.spend(provided.len()) {
                break;
            }
            provided.into_iter().for_each(|name| providers.entry(name).or_default().push(index));
        }
        providers
    }

    fn reduce_union(&mut self, union: Concept) -> Concept {
        let mut operands: Parts = self.store.children(union).iter().map(|&operand| self.reduce(operand)).collect();
        if operands.len() > WIDE {
            self.budget.note("wide-expressions");
        } else {
            for index in 0..operands.len() {
                let covered = (0..operands.len()).any(|i| i != index && self.subsumed(operands[index], operands[i]));
                if covered {
                    operands[index] = Concept::BOTTOM;
                }
            }
        }
        // A union stays a union, so that reducing never changes which atoms a conjunction has.
        let reduced = self.store.list(Node::Or, operands);
        if self.store.node(reduced) == Node::Or { reduced } else { union }
    }
}
