//! The tree automaton of Baader and Narendran, written plainly, for goals over `r` and `s` of depth two at most.
//!
//! It reads the tree in which the child of the word `w` along `r` is `r·w`, and guesses at each word the constants
//! that each variable has there. A state remembers the last guesses, which is all that the goals can refer to.

use std::collections::{BTreeMap, BTreeSet};

use crate::plain::{Axioms, Tree, languages, saturate};

const DEPTH: usize = 2;

/// The newest letters of the word, the guesses at it and at its suffixes, and whether that is the whole word.
type State = (String, Vec<usize>, bool);

pub struct Automaton {
    /// Each guess gives every variable a saturated set of constants. The first gives them none.
    guesses: Vec<BTreeMap<String, BTreeSet<String>>>,
    /// Per side of each goal, its particles: a word, and a constant or variable.
    goals: Vec<[Vec<(String, String)>; 2]>,
    axioms: Axioms,
}

impl Automaton {
    pub fn new(goals: &[(Tree, Tree)], axioms: &Axioms, constants: &[&str], variables: &[&str]) -> Self {
        let subset = |bits: usize| {
            constants
                .iter()
                .enumerate()
                .filter(|(place, _)| bits >> place & 1 == 1)
                .map(|(_, name)| name.to_string())
                .collect()
        };
        let sets: BTreeSet<BTreeSet<String>> =
            (0..1 << constants.len()).map(|bits| saturate(subset(bits), axioms)).collect();
        let mut guesses = vec![BTreeMap::new()];
        for variable in variables {
            let extended = |guess: &BTreeMap<_, _>, set: &BTreeSet<String>| {
                guess.clone().into_iter().chain([(variable.to_string(), set.clone())]).collect()
            };
            guesses = guesses.iter().flat_map(|guess| sets.iter().map(move |set| extended(guess, set))).collect();
        }
        let particles = |side: &Tree| {
            let mut found = BTreeMap::new();
            languages(side, "", &mut found);
            found
                .into_iter()
                .flat_map(|(name, words)| {
                    words.into_iter().map(move |word| (word.replace(['(', ')'], ""), name.clone()))
                })
                .collect()
        };
        Self {
            guesses,
            goals: goals.iter().map(|(lower, upper)| [particles(lower), particles(upper)]).collect(),
            axioms: axioms.clone(),
        }
    }

    fn meets_goals(&self, (word, guesses, is_whole): &State) -> bool {
        let constants = |side: &Vec<(String, String)>| {
            let mut found = BTreeSet::new();
            for (prefix, name) in side.iter().filter(|particle| word.starts_with(&particle.0)) {
                match self.guesses[guesses[prefix.len()]].get(name) {
                    Some(value) => found.extend(value.iter().cloned()),
                    None => found.extend((*is_whole && prefix == word).then(|| name.clone())),
                }
            }
            found
        };
        self.goals.iter().all(|[lower, upper]| constants(upper).is_subset(&saturate(constants(lower), &self.axioms)))
    }

    /// Whether there is a finite solution, and whether there is any.
    pub fn accepts(&self) -> (bool, bool) {
        let roots: Vec<State> = (0..self.guesses.len())
            .map(|guess| (String::new(), vec![guess], true))
            .filter(|root| self.meets_goals(root))
            .collect();
        let (mut open, mut children, mut checked) = (roots.clone(), BTreeMap::new(), BTreeMap::new());
        while let Some(state) = open.pop() {
            if children.contains_key(&state) {
                continue;
            }
            let along = ['r', 's'].map(|role| {
                let word: String = [role].into_iter().chain(state.0.chars()).take(DEPTH).collect();
                let child = |guess| {
                    (
                        word.clone(),
                        [guess].into_iter().chain(state.1.iter().copied()).take(DEPTH + 1).collect(),
                        state.2 && state.0.len() < DEPTH,
                    )
                };
                let meets = |child: &State| *checked.entry(child.clone()).or_insert_with(|| self.meets_goals(child));
                (0..self.guesses.len()).map(child).filter(meets).collect::<Vec<State>>()
            });
            open.extend(along.iter().flatten().cloned());
            children.insert(state, along);
        }
        let step = |good: &BTreeSet<&State>| -> BTreeSet<&State> {
            let is_leaf = |state: &State| !state.2 && state.1.iter().all(|&guess| guess == 0);
            let goes_on =
                |along: &[Vec<State>; 2]| along.iter().all(|options| options.iter().any(|child| good.contains(child)));
            children.iter().filter(|(state, along)| is_leaf(state) || goes_on(along)).map(|entry| entry.0).collect()
        };
        // The least fixpoint accepts finite trees, and the greatest is the looping automaton.
        let accepts = [BTreeSet::new(), children.keys().collect()].map(|mut good| {
            while let Some(next) = Some(step(&good)).filter(|next| *next != good) {
                good = next;
            }
            roots.iter().any(|root| good.contains(root))
        });
        accepts.into()
    }
}
