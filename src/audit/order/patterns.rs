//! Joins equivalences into families: those of one group of classes, and those of one pattern.

use petgraph::unionfind::UnionFind;

use super::family::{Question, Topic, text_hash};
use crate::audit::context::Context;
use crate::concept::{Concept, Map, NameId, Node, Numbered, Pair, mix, sorted};

/// Fewer groups of one pattern stay items of their own.
const FEWEST_GROUPS: usize = 3;

/// What makes the two classes of a pair equivalent, where it may do so for other pairs too.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Pattern {
    /// Their definitions differ in these two names, and that makes no difference.
    Names(Pair),
    /// All members of a class lie in its only child.
    OnlyChild,
    /// Both list the same individuals.
    Enumeration,
}

impl Pattern {
    fn of(context: &Context<'_>, pair: Pair) -> Option<Self> {
        let (terminology, kin, store) = (context.terminology, &context.kin, context.store());
        let parts = [pair.0, pair.1].map(|class| store.subconcepts(terminology.definitions(class)));
        let only_in = |side: usize| -> Vec<NameId> {
            parts[side]
                .iter()
                .filter(|part| !parts[1 - side].contains(part))
                .filter_map(|part| part.as_name())
                .collect()
        };
        let is_only_child = |child, parent| kin.has_one_child(parent) && kin.parents.get(child).contains(&parent);
        let enumerates = |parts: &Vec<Concept>| parts.iter().any(|&part| store.node(part) == Node::OneOf);
        match (&only_in(0)[..], &only_in(1)[..]) {
            _ if parts.iter().all(enumerates) => Some(Self::Enumeration),
            (&[one], &[other]) => Some(Self::Names(Pair::new(one, other))),
            _ => (is_only_child(pair.0, pair.1) || is_only_child(pair.1, pair.0)).then_some(Self::OnlyChild),
        }
    }

    fn key(self, context: &Context<'_>) -> u64 {
        let of_name = |name| text_hash(context.terminology.iri(name));
        match self {
            Self::Names(Pair(one, other)) => mix(6, of_name(one).wrapping_add(of_name(other))),
            Self::OnlyChild => 6,
            Self::Enumeration => 7,
        }
    }

    pub fn text(self, context: &Context<'_>) -> String {
        match self {
            Self::Names(names) => {
                let [one, other] = [names.0, names.1].map(|name| context.terminology.label(name));
                format!("equivalent although one is defined by \"{one}\" and the other by \"{other}\"")
            }
            Self::OnlyChild => "a class that is equivalent to its only child".into(),
            Self::Enumeration => "classes that list the same individuals".into(),
        }
    }
}

pub(super) fn join_equivalents(context: &Context<'_>, asked: &mut [(Pair, Question<'_>)]) {
    let pairs: Vec<Pair> =
        asked.iter().filter(|entry| entry.1.topic == Topic::Equivalence).map(|entry| entry.0).collect();
    let classes: Numbered<NameId> = sorted(pairs.iter().flat_map(|pair| [pair.0, pair.1])).into_iter().collect();
    let (number, mut groups) = (|class| classes.get_index_of(&class).unwrap_or(0), UnionFind::new(classes.len()));
    for pair in &pairs {
        groups.union(number(pair.0), number(pair.1));
    }
    let mut firsts = Map::default();
    for &class in &classes {
        firsts.entry(groups.find_mut(number(class))).or_insert(class);
    }
    let first_of = |pair: Pair| firsts[&groups.find(number(pair.0))];
    // A group has the pattern of its first pair that has one.
    let mut patterns: Map<NameId, Pattern> = Map::default();
    for pair in sorted(pairs) {
        if !patterns.contains_key(&first_of(pair)) {
            patterns.extend(Pattern::of(context, pair).map(|pattern| (first_of(pair), pattern)));
        }
    }
    let mut counts: Map<Pattern, usize> = Map::default();
    patterns.values().for_each(|&pattern| *counts.entry(pattern).or_default() += 1);
    for (pair, question) in asked.iter_mut().filter(|entry| entry.1.topic == Topic::Equivalence) {
        let first = first_of(*pair);
        *question = match patterns.get(&first).filter(|&pattern| counts[pattern] >= FEWEST_GROUPS) {
            Some(&pattern) => Question::new(pattern.key(context), Topic::Pattern(pattern)),
            None => Question::new(mix(4, text_hash(context.terminology.iri(first))), Topic::Equivalence),
        };
    }
}
