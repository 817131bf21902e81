//! The queue of candidates, and what is known of the search so far.

use std::collections::BTreeMap;

use super::Wanted;
use super::found::Found;
use crate::concept::{Concept, NameId, Parts, Reasoner, Role, Set};
use crate::solve::{Exclusion, Goal, Logic, Obstacle, Question, Substitution};

/// Where the search may not end, or only looks for smaller solutions, it stops this many of the reasoner's steps after
/// the list last grew. The result then claims neither completeness nor a "no".
const PATIENCE: u64 = 2_000_000;
/// What setting up a solver for one candidate costs.
const STEPS_PER_TRY: usize = 64;

/// The problem under one assignment of its role variables.
pub(super) struct Case {
    pub number: usize,
    pub assignment: Vec<(NameId, Role)>,
    /// None is strict.
    pub goals: Vec<Goal>,
    pub exclusions: Vec<Exclusion>,
    /// The properties that a value may use.
    pub roles: Vec<Role>,
}

/// What the solutions that an FL0 candidate stands for must say besides its values.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Demand {
    /// `side ⊑ particle`
    Particle { side: Concept, particle: Concept },
    /// `side ⊑ ∀word.Y` for some `Y` other than `Thing`.
    Beyond { side: Concept, word: Vec<Role> },
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Candidate {
    pub case: usize,
    pub values: Substitution,
    pub demand: Option<Demand>,
}

impl Candidate {
    pub fn new(case: &Case, values: Substitution) -> Self {
        Self { case: case.number, values, demand: None }
    }
}

pub(super) struct Frontier<'q> {
    pub question: &'q Question,
    pub wanted: Wanted,
    pub found: Found,
    pub obstacle: Obstacle,
    /// Whether a solution may have been passed over.
    pub has_gaps: bool,
    cases: &'q [Case],
    /// By size, and then by arrival.
    queue: BTreeMap<(usize, usize), Candidate>,
    seen: Set<Candidate>,
    offered: Set<Substitution>,
    /// Whether some negative goal has variables on both sides.
    is_two_sided: bool,
    /// The steps that had been spent when the list last grew.
    last_growth: u64,
    has_given_up: bool,
}

impl<'q> Frontier<'q> {
    pub fn new(reasoner: &Reasoner<'_>, question: &'q Question, cases: &'q [Case], wanted: Wanted) -> Self {
        let most = if let Wanted::Smallest(most) = wanted { most } else { 1 };
        let source = question.exclusions.first().map_or(0, |exclusion| exclusion.source);
        let mut exclusions = cases.iter().flat_map(|case| &case.exclusions);
        Self {
            question,
            wanted,
            found: Found::new(most, matches!(question.logic, Logic::El | Logic::Fl0)),
            obstacle: Obstacle { source, constant: None },
            has_gaps: false,
            cases,
            queue: BTreeMap::new(),
            seen: Set::default(),
            offered: Set::default(),
            is_two_sided: exclusions.any(|exclusion| !exclusion.has_ground_side(&reasoner.store)),
            last_growth: reasoner.budget.spent(),
            has_given_up: false,
        }
    }

    pub fn variables(&self) -> &'q [NameId] {
        &self.question.variables.classes
    }

    pub fn goes_on(&self, reasoner: &Reasoner<'_>) -> bool {
        let has_enough = self.wanted == Wanted::Any && self.found.count() > 0;
        !(has_enough || self.has_given_up || reasoner.exhausted())
    }

    pub fn was_exhaustive(&self, reasoner: &Reasoner<'_>) -> bool {
        self.goes_on(reasoner) && !self.has_gaps
    }

    /// Accounts for work on a substitution, and says whether the search goes on.
    pub fn spend(&mut self, reasoner: &mut Reasoner<'_>, values: &Substitution) -> bool {
        let must_end = self.question.exclusions.is_empty() || (self.question.logic == Logic::El && !self.is_two_sided);
        if self.found.has_more() || !must_end {
            self.has_given_up |= reasoner.budget.spent() - self.last_growth > PATIENCE;
        }
        reasoner.spend(STEPS_PER_TRY + values.size(&reasoner.store)) && self.goes_on(reasoner)
    }

    /// The names that a move from these values may bring in. Unused spare names are all alike, so one will do.
    pub fn names(&self, reasoner: &Reasoner<'_>, values: &Substitution) -> Vec<NameId> {
        let mut names = self.question.names.clone();
        if self.wanted == Wanted::Any {
            names.extend(self.question.spare.classes.iter().take(self.spares_in_use(reasoner, values) + 1));
        }
        names
    }

    fn spares_in_use(&self, reasoner: &Reasoner<'_>, values: &Substitution) -> usize {
        let parts = reasoner.store.subconcepts(values.classes.iter().map(|entry| entry.1));
        let last = self.question.spare.classes.iter().rposition(|&name| parts.contains(&Concept::name(name)));
        last.map_or(0, |place| place + 1)
    }

    /// Takes a reduced substitution into the list if it is a solution.
    ///
    /// Mapping all new names to one keeps a negative goal with a ground side. It may break one without, so such a
    /// problem gets no "no" once a spare name has been of use.
    pub fn offer(&mut self, reasoner: &mut Reasoner<'_>, values: &Substitution, case: usize) {
        let case = &self.cases[case];
        if !self.offered.insert(values.clone()) || !values.solves(reasoner, &case.goals) {
            return;
        }
        self.has_gaps |= self.is_two_sided && self.spares_in_use(reasoner, values) > 0;
        if case.exclusions.iter().all(|exclusion| exclusion.is_met(reasoner, values)) {
            let (count, had_more) = (self.found.count(), self.found.has_more());
            self.found.add(reasoner, values.clone());
            if self.found.count() > count && !had_more {
                self.last_growth = reasoner.budget.spent();
            }
        } else if !case.exclusions.iter().any(|exclusion| exclusion.is_violated(reasoner, values)) {
            self.has_gaps = true;
        }
    }

    /// Offers and queues a candidate with reduced values, unless it has been seen.
    pub fn push(&mut self, reasoner: &mut Reasoner<'_>, candidate: Candidate) {
        if !self.seen.insert(candidate.clone()) {
            return;
        }
        reasoner.budget.hold(3 * (size_of::<Candidate>() + size_of_val(&candidate.values.classes[..])));
        self.offer(reasoner, &candidate.values, candidate.case);
        let size = candidate.values.size(&reasoner.store) + extra_depth(reasoner, &candidate);
        self.queue.insert((size, self.seen.len()), candidate);
    }

    /// The smallest candidate that may still lead to a change in the list.
    pub fn pop(&mut self, reasoner: &mut Reasoner<'_>) -> Option<Candidate> {
        while let Some(((size, _), candidate)) = self.queue.pop_first() {
            let floor = match self.question.logic {
                Logic::El | Logic::Fl0 => floor(reasoner, &candidate),
                // A guess: a move upwards seldom saves more than one name.
                Logic::Aln | Logic::FlReg | Logic::Mixed => size.saturating_sub(1),
            };
            if floor < self.found.cutoff() {
                return self.spend(reasoner, &candidate.values).then_some(candidate);
            }
        }
        None
    }

    /// The subsumptions that a solution below `values`, other than `values`, must break: at least one of them.
    ///
    /// Each has a ground left side. If `σ(C) ⊑ σ(D)` violates `C ⋢ D` and `γ` lies below `σ`, then `γ(C) ⊑ σ(C)`, so
    /// `γ` meets the goal only if `σ(C) ⋢ γ(D)`. If `σ` is a solution, `γ` differs from it where `σ(X) ⋢ γ(X)`.
    pub fn must_break(&mut self, reasoner: &mut Reasoner<'_>, case: &Case, values: &Substitution) -> Vec<Goal> {
        let violated: Vec<&Exclusion> =
            case.exclusions.iter().filter(|exclusion| exclusion.is_violated(reasoner, values)).collect();
        let store = &reasoner.store;
        let open_sides = |exclusion: &&Exclusion| {
            let movable = exclusion.denied().iter().filter(|goal| !store.is_ground(goal.upper)).count();
            (!exclusion.has_ground_side(store), movable)
        };
        let Some(exclusion) = violated.into_iter().min_by_key(open_sides) else {
            return values.classes.iter().map(|&(name, value)| Goal::new(value, Concept::variable(name))).collect();
        };
        self.obstacle.source = exclusion.source;
        let mut denied = exclusion.denied();
        denied.retain(|goal| !store.is_ground(goal.upper));
        denied.iter().map(|goal| Goal::new(values.apply(reasoner, goal.lower), goal.upper)).collect()
    }
}

/// A size that no solution below the candidate falls short of, in EL and FL0.
fn floor(reasoner: &mut Reasoner<'_>, candidate: &Candidate) -> usize {
    let Substitution { classes, roles } = &candidate.values;
    let values: usize = classes.iter().map(|entry| least_size(reasoner, entry.1)).sum();
    values + roles.len() + extra_depth(reasoner, candidate)
}

/// By how much some value must be deeper than all of the candidate's.
fn extra_depth(reasoner: &Reasoner<'_>, candidate: &Candidate) -> usize {
    let Some(Demand::Beyond { side, word }) = &candidate.demand else { return 0 };
    word.len().saturating_sub(reasoner.store.depth(*side) + deepest(reasoner, &candidate.values))
}

fn deepest(reasoner: &Reasoner<'_>, values: &Substitution) -> usize {
    values.classes.iter().map(|entry| reasoner.store.depth(entry.1)).max().unwrap_or(0)
}

/// Whatever lies below an expression has each of its role words, and there each name that no axiom derives.
fn least_size(reasoner: &mut Reasoner<'_>, concept: Concept) -> usize {
    let tbox = reasoner.tbox;
    let (mut has_name, mut underived) = (false, 0);
    let mut fillers: BTreeMap<Role, Parts> = BTreeMap::new();
    for &atom in reasoner.store.atoms(&concept) {
        let node = reasoner.store.node(atom);
        if let Some((role, filler)) = node.role().zip(node.filler()) {
            fillers.entry(role).or_default().push(filler);
        } else if let Some(name) = atom.as_name() {
            has_name = true;
            let is_head = tbox.conjunctive().iter().any(|axiom| axiom.head == name);
            underived += usize::from(!is_head && tbox.classes.children(name).is_empty());
        }
    }
    let mut size = underived.max(usize::from(has_name));
    for same_role in fillers.into_values() {
        let merged = reasoner.store.and(same_role);
        if reasoner.descend() {
            size += 1 + least_size(reasoner, merged);
        }
    }
    size.max(1)
}
