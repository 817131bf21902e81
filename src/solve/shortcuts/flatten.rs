//! Turns goals into clauses over bare names, with no guessing.
//!
//! The decomposition variable `X^r` at the word `w` is `X` at `r·w`. A restriction along a path becomes a variable
//! with its defining equation.
//!
//! The rules are those of Morawska's Figure 1, which keep the solutions (Lemma 3), but for the guess in rule 3 (claim 1).

use smallvec::SmallVec;

use crate::concept::{Concept, Map, NameId, Node, Reasoner, Role, sorted};
use crate::solve::Goal;
use crate::solve::substitution::constant_roles;

/// A conjunction of constants, which count at the empty word only, and of variables by number.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Names {
    pub constants: SmallVec<[NameId; 4]>,
    pub variables: SmallVec<[usize; 4]>,
}

/// `left ⊑ right`, at every word or at the empty word alone.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Clause {
    pub right: usize,
    pub root_only: bool,
    pub left: Names,
}

/// `left ⊑ constant`, at the empty word.
pub(super) struct Start {
    pub left: Names,
    pub constant: NameId,
    pub source: usize,
}

/// The problem's own variables have the first numbers.
pub(super) struct Flat {
    pub roles: Vec<Role>,
    pub constants: Vec<NameId>,
    /// Sorted by their right sides.
    pub clauses: Vec<Clause>,
    pub starts: Vec<Start>,
    /// Per role `r`, each `(X, X^r)`.
    pub decompositions: Vec<Vec<(usize, usize)>>,
    /// Per variable, the `(X, r)` of which it is the decomposition.
    pub origins: Vec<Option<(usize, usize)>>,
    pub decomposed: Map<(usize, usize), usize>,
    numbers: Map<Concept, usize>,
    undefined: Vec<Concept>,
}

#[derive(Default)]
struct Term {
    names: Names,
    restrictions: SmallVec<[(usize, Concept); 4]>,
}

impl Flat {
    pub fn new(reasoner: &mut Reasoner<'_>, goals: &[Goal], variables: &[NameId]) -> Self {
        let roles = constant_roles(&reasoner.store, Goal::sides(goals));
        let mut flat = Self {
            decompositions: vec![Vec::new(); roles.len()],
            roles,
            constants: sorted(reasoner.store.subconcepts(Goal::sides(goals)).into_iter().filter_map(Concept::as_name)),
            clauses: Vec::new(),
            starts: Vec::new(),
            origins: vec![None; variables.len()],
            decomposed: Map::default(),
            numbers: variables.iter().map(|&name| Concept::variable(name)).zip(0..).collect(),
            undefined: Vec::new(),
        };
        for goal in goals {
            let mut left = Term::default();
            flat.extend(reasoner, &mut left, goal.lower);
            flat.split(reasoner, &left, goal.upper, goal.source);
        }
        while let Some(restriction) = flat.undefined.pop().filter(|_| reasoner.spend(1)) {
            flat.define(reasoner, restriction);
        }
        flat.clauses = sorted(std::mem::take(&mut flat.clauses));
        flat
    }

    pub fn variable_count(&self) -> usize {
        self.origins.len()
    }

    fn role_number(&self, role: Role) -> usize {
        self.roles.partition_point(|&other| other < role)
    }

    fn variable(&mut self, concept: Concept) -> usize {
        *self.numbers.entry(concept).or_insert_with(|| {
            self.undefined.push(concept);
            self.origins.push(None);
            self.origins.len() - 1
        })
    }

    /// `V ≡ (what V says here) ⊓ ∀r.(what it says after r) ⊓ …`, which has exactly one solution.
    fn define(&mut self, reasoner: &mut Reasoner<'_>, restriction: Concept) {
        let (mut atoms, below) = reasoner.store.expand(restriction);
        for (role, fillers) in below {
            atoms.extend(fillers.into_iter().map(|filler| reasoner.store.make(Node::Only(role, filler))));
        }
        let meaning = reasoner.store.and(atoms);
        for (lower, upper) in [(meaning, restriction), (restriction, meaning)] {
            let mut left = Term::default();
            self.extend(reasoner, &mut left, lower);
            self.split(reasoner, &left, upper, 0);
        }
    }

    fn extend(&mut self, reasoner: &Reasoner<'_>, term: &mut Term, concept: Concept) {
        for &atom in reasoner.store.atoms(&concept) {
            match reasoner.store.node(atom) {
                Node::Name(name) => term.names.constants.push(name),
                Node::Only(role, filler) => term.restrictions.push((self.role_number(role), filler)),
                _ => term.names.variables.push(self.variable(atom)),
            }
        }
    }

    fn decomposition(&mut self, variable: usize, role: usize) -> usize {
        *self.decomposed.entry((variable, role)).or_insert_with(|| {
            self.decompositions[role].push((variable, self.origins.len()));
            self.origins.push(Some((variable, role)));
            self.origins.len() - 1
        })
    }

    /// The paper's `P⁻ʳ`: `∀r.Q` gives `Q`, a variable `X` gives `X^r`, and the rest goes.
    fn quotient(&mut self, reasoner: &Reasoner<'_>, term: &Term, role: usize) -> Term {
        let mut quotient = Term::default();
        quotient
            .names
            .variables
            .extend(term.names.variables.iter().map(|&variable| self.decomposition(variable, role)));
        for restriction in term.restrictions.iter().filter(|restriction| restriction.0 == role) {
            self.extend(reasoner, &mut quotient, restriction.1);
        }
        quotient
    }

    /// ```text
    /// C ⊑ ∀r.P                     C ⊑ A
    /// ──────── rule 1     ───────────────────────── rule 2
    /// C⁻ʳ ⊑ P             names(C) ⊑ A, at the root
    /// ```
    fn split(&mut self, reasoner: &mut Reasoner<'_>, left: &Term, right: Concept, source: usize) {
        for atom in reasoner.store.conjuncts(right) {
            reasoner.budget.hold(size_of::<Start>());
            if !reasoner.descend() {
                return;
            }
            match reasoner.store.node(atom) {
                Node::Name(constant) if left.names.constants.contains(&constant) => {}
                Node::Name(constant) => self.starts.push(Start { left: left.names.clone(), constant, source }),
                Node::Only(role, filler) => {
                    let quotient = self.quotient(reasoner, left, self.role_number(role));
                    self.split(reasoner, &quotient, filler, source);
                }
                _ => {
                    let right = self.variable(atom);
                    self.below_variable(reasoner, left, right);
                }
            }
        }
    }

    /// ```text
    ///          C ⊑ X, with a restriction in C
    /// ──────────────────────────────────────────────── rule 3
    /// names(C) ⊑ X at the root;  C⁻ʳ ⊑ X^r for each r
    /// ```
    ///
    /// The clause at the root stands for the paper's guess of the constants in `X`.
    fn below_variable(&mut self, reasoner: &mut Reasoner<'_>, left: &Term, right: usize) {
        reasoner.budget.hold(2 * size_of::<Clause>());
        if left.names.variables.contains(&right) || !reasoner.descend() {
            return;
        }
        let root_only = !left.restrictions.is_empty();
        self.clauses.push(Clause { right, root_only, left: left.names.clone() });
        if !root_only {
            return;
        }
        for role in 0..self.roles.len() {
            let (quotient, decomposition) = (self.quotient(reasoner, left, role), self.decomposition(right, role));
            self.below_variable(reasoner, &quotient, decomposition);
        }
    }
}
