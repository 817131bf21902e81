//! The contexts, each under one that it is told to lie below.
//!
//! A context stands for any individual that satisfies one fact. All that holds in its *base* holds in it too, so it
//! keeps only what it adds. That makes a taxonomy ten thousand levels deep cost no more than a flat one.

use super::facts::Fact;
use super::rules::{Part, Rule, Rules};
use crate::concept::{Components, Id, Lists, Set, id};

id! {
    /// Contexts are numbered in a depth-first walk, so those under one follow it directly.
    ContextId
}

impl ContextId {
    /// That of `⊤`, which is its own base.
    pub(super) const ROOT: Self = Self(0);
    /// As the target of a link, the individual that has the link.
    pub(super) const ITSELF: Self = Self(u32::MAX);
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Context {
    pub fact: Fact,
    pub base: ContextId,
    pub depth: u32,
    /// The number after the last context under it.
    pub end: u32,
    /// As far as the axioms show, it reads only contexts of a lower level, or on a cycle with it.
    pub level: u32,
    /// Whether a link may lead to it or to a context under it.
    pub is_target: bool,
}

pub(super) struct Forest {
    pub contexts: Vec<Context>,
    of_fact: Vec<Option<ContextId>>,
}

#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Need {
    None,
    /// It has a context, and is no base.
    Leaf,
    Class,
}

impl Forest {
    /// Each class, individual and target of a link gets a context. Only those of classes are bases.
    ///
    /// `chosen` has facts with a class above each, to be taken as its base in place of a told one.
    pub fn new(rules: &Rules, classes: &[Fact], individuals: &[Fact], chosen: &[(Fact, Fact)]) -> Self {
        let (mut needs, mut is_target) = (vec![Need::None; rules.facts], vec![false; rules.facts]);
        let (mut implied, mut read) = (Vec::new(), Vec::new());
        for (fact, rule) in rules.on_found.iter() {
            if let Rule::Implies(upper) = *rule {
                implied.push((fact, upper));
            }
        }
        for (fact, part) in rules.on_told.iter() {
            match *part {
                Part::Fact(part) => implied.push((fact, part)),
                Part::Link(role, filler) => {
                    (needs[filler.index()], is_target[filler.index()]) = (Need::Leaf, true);
                    if rules.reads[role.index()] || rules.chains.follows(role) {
                        read.push((fact, filler));
                    }
                }
                Part::Loop(_) => {}
            }
        }
        if rules.can_clash {
            individuals.iter().for_each(|fact| needs[fact.index()] = Need::Leaf);
        }
        classes.iter().chain([&Fact::TOP]).for_each(|fact| needs[fact.index()] = Need::Class);
        let for_levels = [&implied, chosen].concat();
        let has_choice: Set<Fact> = chosen.iter().map(|entry| entry.0).collect();
        implied.retain(|edge| !has_choice.contains(&edge.0));
        implied.extend_from_slice(chosen);
        let (bases, levels) = rayon::join(|| bases(&needs, &implied), || levels(rules.facts, &for_levels, &read));

        let under =
            (1..rules.facts).filter(|&fact| needs[fact] != Need::None).map(|fact| (bases[fact], Fact::at(fact)));
        let children: Lists<Fact, Fact> = Lists::grouped(under);
        let mut forest = Self { contexts: Vec::new(), of_fact: vec![None; rules.facts] };
        let mut open = vec![(Fact::TOP, ContextId::ROOT, 0)];
        while let Some((fact, base, depth)) = open.pop() {
            let id = ContextId::at(forest.contexts.len());
            let (level, is_target) = (levels[fact.index()], is_target[fact.index()]);
            forest.contexts.push(Context { fact, base, depth, end: id.0 + 1, level, is_target });
            forest.of_fact[fact.index()] = Some(id);
            open.extend(children.get(fact).iter().map(|&child| (child, id, depth + 1)));
        }
        for place in (1..forest.contexts.len()).rev() {
            let child = forest.contexts[place];
            let base = &mut forest.contexts[child.base.index()];
            base.end = base.end.max(child.end);
            base.is_target |= child.is_target;
        }
        forest
    }

    pub fn len(&self) -> usize {
        self.contexts.len()
    }

    #[inline]
    pub fn get(&self, id: ContextId) -> &Context {
        &self.contexts[id.index()]
    }

    /// The context of a fact that has one. Any other gets that of `⊤`.
    #[inline]
    pub fn of(&self, fact: Fact) -> ContextId {
        self.of_fact[fact.index()].unwrap_or(ContextId::ROOT)
    }

    /// The context, its base, and so on up to the root.
    #[inline]
    pub fn upwards(&self, id: ContextId) -> impl Iterator<Item = ContextId> {
        std::iter::successors(Some(id), |&id| (id != ContextId::ROOT).then(|| self.get(id).base))
    }

    /// These contexts and all under them, each once.
    pub fn subtrees(&self, mut tops: Vec<ContextId>) -> impl Iterator<Item = ContextId> {
        tops.sort_unstable();
        let mut done = 0;
        tops.into_iter().flat_map(move |top| {
            let range = done.max(top.0)..self.get(top).end;
            done = done.max(range.end);
            range.map(ContextId)
        })
    }

    pub fn is_at_or_under(&self, id: ContextId, base: ContextId) -> bool {
        (base.0..self.get(base).end).contains(&id.0)
    }
}

/// Per fact, the deepest class that it is told to lie below. On a cycle, one class is the base of all the others.
fn bases(needs: &[Need], implied: &[(Fact, Fact)]) -> Vec<Fact> {
    let (components, uppers) = (Components::new(needs.len(), implied), Lists::grouped(implied.iter().copied()));
    let mut bases = vec![Fact::TOP; needs.len()];
    // Per fact, the deepest class at or above it, after that class's depth.
    let mut deepest = vec![(0u32, Fact::TOP); needs.len()];
    for group in components.groups() {
        let above = group.iter().flat_map(|&fact| uppers.get(fact)).map(|upper| deepest[upper.index()]);
        let (depth, base) = above.max().unwrap_or((0, Fact::TOP));
        let first = group.iter().find(|&&fact| needs[fact.index()] == Need::Class && fact != Fact::TOP);
        let within = first.map_or((depth, base), |&first| (depth + 1, first));
        for &fact in group {
            bases[fact.index()] = if fact == within.1 { base } else { within.1 };
            deepest[fact.index()] = within;
        }
    }
    bases
}

/// Per fact, the length of the longest series of links that it is told to have. A cycle counts as one place.
fn levels(count: usize, implied: &[(Fact, Fact)], read: &[(Fact, Fact)]) -> Vec<u32> {
    let components = Components::new(count, &[implied, read].concat());
    let steps = implied.iter().map(|&(from, to)| (from, (to, 0))).chain(read.iter().map(|&(from, to)| (from, (to, 1))));
    let steps: Lists<(Fact, u32), Fact> = Lists::grouped(steps);
    let mut levels = vec![0; count];
    for group in components.groups() {
        let reached = group.iter().flat_map(|&fact| steps.get(fact)).map(|&(to, step)| levels[to.index()] + step);
        let level = reached.max().unwrap_or(0);
        group.iter().for_each(|fact| levels[fact.index()] = level);
    }
    levels
}
