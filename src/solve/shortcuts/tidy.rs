//! Writes the language of an automaton as a short property path.

use std::collections::BTreeMap;

use super::automaton::Automaton;
use crate::concept::{Map, Path, PathNode, Reasoner, Store};

const MOST_STATES: usize = 2_000;
const LONGEST_PATH: usize = 100_000;

/// The path for the mirror image of a deterministic automaton's language, unless it is too long to write.
///
/// A language may have a much smaller automaton in one reading direction, so both are tried.
pub(super) fn path(reasoner: &mut Reasoner<'_>, mirrored: &Automaton) -> Option<Path> {
    let forwards = mirrored.reversed().determinised(reasoner, MOST_STATES);
    let backwards = forwards.as_ref().and_then(|forwards| forwards.reversed().determinised(reasoner, MOST_STATES));
    let mut automata: Vec<Automaton> = forwards.into_iter().collect();
    automata.push(backwards.as_ref().unwrap_or(mirrored).reversed());
    let fewest = automata.iter().map(|automaton| automaton.states).min()?;
    automata.retain(|automaton| automaton.states <= (2 * fewest + 2).min(MOST_STATES));
    let mut lengths = Map::default();
    let paths: Vec<Path> =
        automata.iter().filter_map(|automaton| eliminate(reasoner, automaton, &mut lengths)).collect();
    paths.into_iter().min_by_key(|&path| length(&reasoner.store, path, &mut lengths))
}

/// State elimination, taking first the state whose removal adds least text.
fn eliminate(reasoner: &mut Reasoner<'_>, automaton: &Automaton, lengths: &mut Map<Path, usize>) -> Option<Path> {
    let (start, end) = (automaton.states, automaton.states + 1);
    let identity = reasoner.store.path(PathNode::Identity);
    let mut edges: BTreeMap<(usize, usize), Path> = BTreeMap::new();
    edges.extend(automaton.starts.iter().map(|&state| ((start, state), identity)));
    edges.extend(automaton.accepting.iter().map(|&state| ((state, end), identity)));
    let add = |store: &mut Store<'_>, edges: &mut BTreeMap<(usize, usize), Path>, ends, path| {
        let both = edges.get(&ends).map_or(path, |&known| either(store, &[known, path]));
        edges.insert(ends, both);
        both
    };
    for &(from, role, to) in &automaton.edges {
        let step = reasoner.store.step(role);
        add(&mut reasoner.store, &mut edges, (from, to), step);
    }
    let mut left: Vec<usize> = (0..automaton.states).collect();
    while !left.is_empty() {
        // Per state: how many edges come in and go out, and how long they are together.
        let mut traffic = vec![[0usize; 4]; end + 1];
        for (&(from, to), &path) in edges.iter().filter(|(ends, _)| ends.0 != ends.1) {
            let length = length(&reasoner.store, path, lengths);
            (traffic[to][0], traffic[to][1]) = (traffic[to][0] + 1, traffic[to][1] + length);
            (traffic[from][2], traffic[from][3]) = (traffic[from][2] + 1, traffic[from][3] + length);
        }
        let cost = |[ins, in_length, outs, out_length]: [usize; 4]| in_length * outs + out_length * ins + ins * outs;
        let state = left.swap_remove((0..left.len()).rev().min_by_key(|&place| cost(traffic[left[place]]))?);
        let around = edges.remove(&(state, state)).map_or(identity, |path| repeat(&mut reasoner.store, path));
        let touching: Vec<_> = edges.extract_if(.., |ends, _| ends.0 == state || ends.1 == state).collect();
        for &((from, _), before) in touching.iter().filter(|edge| edge.0.1 == state) {
            for &((_, to), after) in touching.iter().filter(|edge| edge.0.0 == state) {
                let through = then(&mut reasoner.store, &[before, around, after]);
                let both = add(&mut reasoner.store, &mut edges, (from, to), through);
                let length = length(&reasoner.store, both, lengths);
                reasoner.budget.hold(256);
                if length > LONGEST_PATH || !reasoner.spend(8) {
                    return None;
                }
            }
        }
        reasoner.spend(edges.len() / 4);
    }
    Some(edges.get(&(start, end)).copied().unwrap_or_else(|| reasoner.store.path(PathNode::Never)))
}

fn length(store: &Store<'_>, path: Path, known: &mut Map<Path, usize>) -> usize {
    if let Some(&length) = known.get(&path) {
        return length;
    }
    let length = match store.path_node(path) {
        PathNode::Never | PathNode::Identity => 1,
        PathNode::Step(_) => 2,
        PathNode::Star(inner) => 1 + length(store, inner, known),
        PathNode::Sequence(first, rest) | PathNode::Choice(first, rest) => {
            length(store, first, known) + length(store, rest, known)
        }
    };
    known.insert(path, length);
    length
}

/// `(p*|q)* = (p|q)*`
fn repeat(store: &mut Store<'_>, path: Path) -> Path {
    let bare = |option: Path| if let PathNode::Star(inner) = store.path_node(option) { inner } else { option };
    let options: Vec<Path> = store.options(path).into_iter().map(bare).collect();
    let choice = store.choice(&options);
    store.star(choice)
}

/// `p*/p* = p*`, and `p*/p` is written `p/p*`, which prints as `p+`.
fn then(store: &mut Store<'_>, parts: &[Path]) -> Path {
    let mut steps: Vec<Path> = parts.iter().flat_map(|&part| store.steps(part)).collect();
    for index in 1..steps.len() {
        if store.path_node(steps[index - 1]) == PathNode::Star(steps[index]) {
            steps.swap(index - 1, index);
        }
    }
    steps.dedup_by(|next, before| next == before && matches!(store.path_node(*next), PathNode::Star(_)));
    store.sequence(&steps)
}

/// A choice with common beginnings and ends factored out, and `()|p/p*` as `p*`.
fn either(store: &mut Store<'_>, parts: &[Path]) -> Path {
    let all = store.choice(parts);
    let mut options = store.options(all);
    while let Some((one, other, merged)) = mergeable(store, &options) {
        options.remove(other);
        options[one] = merged;
    }
    store.choice(&options)
}

fn mergeable(store: &mut Store<'_>, options: &[Path]) -> Option<(usize, usize, Path)> {
    let steps: Vec<Vec<Path>> = options.iter().map(|&option| store.steps(option)).collect();
    let pairs = (0..options.len()).flat_map(|other| (0..other).map(move |one| (one, other)));
    pairs.into_iter().find_map(|(one, other)| {
        let merged =
            absorbed(store, &steps[one], &steps[other]).or_else(|| absorbed(store, &steps[other], &steps[one]));
        Some((one, other, merged.or_else(|| factored(store, &steps[one], &steps[other]))?))
    })
}

/// `() | p* = p | p* = () | p/p* = p*`
fn absorbed(store: &Store<'_>, small: &[Path], large: &[Path]) -> Option<Path> {
    let (&last, before) = large.split_last()?;
    let PathNode::Star(inner) = store.path_node(last) else { return None };
    let once = store.steps(inner);
    ((small.is_empty() && (before.is_empty() || before == once)) || (before.is_empty() && small == once))
        .then_some(last)
}

fn factored(store: &mut Store<'_>, one: &[Path], other: &[Path]) -> Option<Path> {
    let front = one.iter().zip(other).take_while(|(a, b)| a == b).count();
    let back = one[front..].iter().rev().zip(other[front..].iter().rev()).take_while(|(a, b)| a == b).count();
    (front + back > 0).then(|| {
        let middles = [one, other].map(|steps| store.sequence(&steps[front..steps.len() - back]));
        let middle = either(store, &middles);
        then(store, &[&one[..front], &[middle], &one[one.len() - back..]].concat())
    })
}
