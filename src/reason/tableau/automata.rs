//! For each role, an automaton that accepts the paths of edges which imply it.
//!
//! The construction is that of Horrocks, Kutz and Sattler, "The Even More Irresistible SROIQ". For the role `R`, with
//! the first state `i` and the last state `f`:
//!
//! ```text
//!   S ⊑ R            i ─S→ f
//!   R ∘ R ⊑ R        f ─ε→ i
//!   R ∘ w ⊑ R        f ─w→ f
//!   w ∘ R ⊑ R        i ─w→ i
//!   w ⊑ R            i ─w→ f
//! ```
//!
//! Each step along another role is a copy of that role's automaton. The result is made deterministic and minimal, so
//! that a node has one term for each `only` that passes through it.

use std::rc::Rc;

use super::role_box::RoleBox;
use crate::concept::{Id, Lists, Map, Numbered, Set, sorted};
use crate::reason::roles::RoleId;

/// A role whose automaton would be larger is followed along single edges only.
const MOST_STATES: usize = 4_000;

#[derive(Clone, Debug, Default)]
pub(super) struct State {
    /// Sorted by the edge's role. A state is counted from its automaton's first.
    pub moves: Vec<(RoleId, u32)>,
    pub accepts: bool,
}

/// It starts in its first state, which does not accept.
pub(super) type Automaton = Rc<[State]>;

pub(super) struct Automata<'a> {
    roles: &'a RoleBox,
    /// Per role, those below it that an edge may have.
    edges_below: Lists<RoleId, RoleId>,
    built: Map<RoleId, Automaton>,
    open: Vec<RoleId>,
    /// The roles whose automaton misses paths, since their chains are not regular or are too many.
    pub cut_short: Set<RoleId>,
}

/// An automaton with empty moves and with choices.
#[derive(Default)]
struct Draft {
    moves: Vec<Vec<(RoleId, usize)>>,
    empty_moves: Vec<Vec<usize>>,
}

const FIRST: usize = 0;
const LAST: usize = 1;

impl<'a> Automata<'a> {
    pub fn new(roles: &'a RoleBox, edge_roles: &[RoleId]) -> Self {
        let pairs = edge_roles.iter().flat_map(|&edge| roles.above(edge).iter().map(move |&upper| (upper, edge)));
        let (built, open, cut_short) = Default::default();
        Self { roles, edges_below: Lists::new(pairs.collect()), built, open, cut_short }
    }

    pub fn of(&mut self, role: RoleId) -> Automaton {
        if let Some(known) = self.built.get(&role) {
            return known.clone();
        }
        if self.open.contains(&role) {
            self.cut_short.insert(role);
            return self.single_edge(role);
        }
        self.open.push(role);
        let automaton = if self.roles.is_composite(role) {
            stacker::maybe_grow(1 << 20, 8 << 20, || self.composite(role))
        } else {
            self.single_edge(role)
        };
        self.open.pop();
        self.built.insert(role, automaton.clone());
        automaton
    }

    fn single_edge(&self, role: RoleId) -> Automaton {
        let moves = self.edges_below.get(role).iter().map(|&edge| (edge, LAST as u32)).collect();
        Rc::new([State { moves, accepts: false }, State { moves: Vec::new(), accepts: true }])
    }

    fn composite(&mut self, role: RoleId) -> Automaton {
        let (roles, mut draft) = (self.roles, Draft::default());
        let [first, last] = [draft.state(), draft.state()];
        draft.copy(&self.single_edge(role), first, last);
        let lower = roles.compositions().iter().map(|composition| composition.implies);
        for lower in sorted(lower.filter(|&lower| lower != role && roles.is_below(lower, role))) {
            draft.copy(&self.of(lower), first, last);
        }
        for composition in roles.compositions().iter().filter(|composition| composition.implies == role) {
            let (from, steps, to) = match &composition.steps[..] {
                steps if steps == [role; 2] => (last, &[][..], first),
                [own, rest @ ..] if *own == role => (last, rest, last),
                [rest @ .., own] if *own == role => (first, rest, first),
                steps => (first, steps, last),
            };
            let mut at = from;
            for &step in steps {
                let next = draft.state();
                draft.copy(&self.of(step), at, next);
                at = next;
            }
            draft.empty_moves[at].push(to);
        }
        draft.deterministic().map(|states| minimal(&states)).unwrap_or_else(|| {
            self.cut_short.insert(role);
            self.single_edge(role)
        })
    }
}

impl Draft {
    fn state(&mut self) -> usize {
        self.moves.push(Vec::new());
        self.empty_moves.push(Vec::new());
        self.moves.len() - 1
    }

    fn copy(&mut self, automaton: &[State], from: usize, to: usize) {
        let offset = self.moves.len();
        for state in automaton {
            self.moves.push(state.moves.iter().map(|&(edge, next)| (edge, offset + next as usize)).collect());
            self.empty_moves.push(if state.accepts { vec![to] } else { Vec::new() });
        }
        self.empty_moves[from].push(offset);
    }

    /// Leaves out the states that only lead on, so that fewer sets differ.
    fn closure(&self, states: impl Iterator<Item = usize>) -> Vec<usize> {
        let (mut found, mut next): (Numbered<usize>, _) = (states.collect(), 0);
        while let Some(&state) = found.get_index(next) {
            found.extend(&self.empty_moves[state]);
            next += 1;
        }
        sorted(found.into_iter().filter(|&state| state == LAST || !self.moves[state].is_empty()))
    }

    /// The subset construction.
    fn deterministic(&self) -> Option<Vec<State>> {
        let (mut subsets, mut states) = (Numbered::from_iter([self.closure([FIRST].into_iter())]), Vec::new());
        let mut known: Map<Vec<usize>, u32> = Map::default();
        while let Some(subset) = subsets.get_index(states.len()) {
            let accepts = subset.contains(&LAST);
            let all = sorted(subset.iter().flat_map(|&state| &self.moves[state]).copied());
            let moves = all.chunk_by(|a, b| a.0 == b.0).map(|alike| {
                let targets = || alike.iter().map(|step| step.1);
                let number = || subsets.insert_full(self.closure(targets())).0 as u32;
                (alike[0].0, *known.entry(targets().collect()).or_insert_with(number))
            });
            states.push(State { moves: moves.collect(), accepts });
            if subsets.len() > MOST_STATES {
                return None;
            }
        }
        Some(states)
    }
}

/// Drops the moves that lead to no accepting state, and joins the states that accept the same paths (Moore).
fn minimal(states: &[State]) -> Automaton {
    let mut is_useful: Vec<bool> = states.iter().map(|state| state.accepts).collect();
    let leads_on = |place: usize, is_useful: &[bool]| states[place].moves.iter().any(|step| is_useful[step.1 as usize]);
    let mut has_grown = true;
    while std::mem::take(&mut has_grown) {
        for place in (0..states.len()).rev() {
            if !is_useful[place] && leads_on(place, &is_useful) {
                (is_useful[place], has_grown) = (true, true);
            }
        }
    }
    let (mut blocks, mut count) = (vec![0u32; states.len()], 0);
    loop {
        let mut behaviours = Numbered::default();
        let behaviour = |state: &State| {
            let useful = state.moves.iter().filter(|step| is_useful[step.1 as usize]);
            let moves: Vec<(RoleId, u32)> = useful.map(|&(edge, next)| (edge, blocks[next as usize])).collect();
            behaviours.insert_full((state.accepts, moves)).0 as u32
        };
        let finer: Vec<u32> = states.iter().map(behaviour).collect();
        // Blocks are numbered by their first members, so the same blocks have the same numbers.
        if behaviours.len() == count {
            return behaviours.into_iter().map(|(accepts, moves)| State { moves, accepts }).collect();
        }
        (blocks, count) = (finer, behaviours.len());
    }
}

impl State {
    pub fn is_dead_end(&self) -> bool {
        self.moves.is_empty()
    }

    pub fn after(&self, edge: RoleId) -> Option<usize> {
        let place = self.moves.binary_search_by_key(&edge.index(), |step| step.0.index()).ok()?;
        Some(self.moves[place].1 as usize)
    }
}
