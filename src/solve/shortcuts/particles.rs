//! Unfolds the table's records into a finite unifier, taking only the particles that the start clauses lead to.
//!
//! A record's children are lifted under their roles, as in the proof of Morawska's Lemma 6 (claim 5).

use super::constants::{Bits, add_all, has};
use super::flatten::Names;
use super::table::{Seed, Shortcut, Table};
use crate::concept::{Concept, Map, Numbered, Parts, Reasoner};

/// A unifier with longer words, or with more steps in all its particles, is not written out.
const LONGEST_WORD: usize = 2_000;
const MOST_STEPS: usize = 1_000_000;

/// A role word, as a node of the tree in which the child of `w` along `r` is `r·w`.
struct Word {
    parent: Option<(usize, usize)>,
    length: usize,
    /// Words with the same records have the same shortcut, by its number.
    shortcut: usize,
}

struct Unfolding<'t> {
    table: &'t Table<'t>,
    words: Vec<Word>,
    children: Map<(usize, usize), usize>,
    record_sets: Numbered<Vec<usize>>,
    shortcuts: Vec<Shortcut>,
    /// What has been taken from the shortcuts so far, by word and variable, closed upwards.
    taken: Map<(usize, usize), Bits>,
    /// Each `(word, variable, constant)` that was taken, in order.
    particles: Vec<(usize, usize, usize)>,
}

/// Adds each variable's particles to `values`, or fails where they are too many.
pub(super) fn collect(
    reasoner: &mut Reasoner<'_>,
    table: &Table<'_>,
    seeds: &[Seed],
    values: &mut [Parts],
) -> Option<()> {
    let (flat, constants) = (table.flat, table.constants);
    let (children, record_sets, taken) = Default::default();
    let mut tree =
        Unfolding { table, words: vec![], children, record_sets, shortcuts: vec![], taken, particles: vec![] };
    tree.add_word(None, vec![table.root_record()]);
    let mut done = 0;
    for start in &flat.starts {
        if let Some(constant) = constants.number(start.constant) {
            tree.support(0, &start.left, constant);
            tree.follow(reasoner, &mut done)?;
        }
    }
    for seed in seeds {
        if !tree.particles.iter().any(|particle| particle.1 == seed.variable) {
            let word = seed.roles.iter().fold(0, |word, &role| tree.child(word, role));
            let available = constants.members(tree.available(word, seed.variable));
            let lowest = available.max_by_key(|&number| constants.members(constants.above(number)).count())?;
            tree.take(word, seed.variable, lowest);
            tree.follow(reasoner, &mut done)?;
        }
    }
    tree.particles.retain(|particle| particle.1 < values.len());
    if tree.particles.iter().map(|particle| tree.words[particle.0].length).sum::<usize>() > MOST_STEPS {
        return None;
    }
    let mut written: Map<(usize, usize), Concept> = Map::default();
    for &(word, variable, constant) in &tree.particles {
        values[variable].push(tree.write(reasoner, word, constant, &mut written));
    }
    Some(())
}

impl Unfolding<'_> {
    fn add_word(&mut self, parent: Option<(usize, usize)>, records: Vec<usize>) -> usize {
        let mut all: Numbered<usize> = records.into_iter().collect();
        let mut next = 0;
        while let Some(&record) = all.get_index(next) {
            all.extend(self.table.records[record].parts.iter().filter(|part| part.0.is_none()).map(|part| part.1));
            next += 1;
        }
        let (shortcut, new) = self.record_sets.insert_full(all.into_iter().collect());
        if new {
            self.shortcuts.push(self.table.union(&self.record_sets[shortcut]));
        }
        let length = parent.map_or(0, |(parent, _)| self.words[parent].length + 1);
        self.words.push(Word { parent, length, shortcut });
        self.words.len() - 1
    }

    fn child(&mut self, word: usize, role: usize) -> usize {
        if let Some(&known) = self.children.get(&(word, role)) {
            return known;
        }
        let parts =
            self.record_sets[self.words[word].shortcut].iter().flat_map(|&record| &self.table.records[record].parts);
        let child =
            self.add_word(Some((word, role)), parts.filter(|part| part.0 == Some(role)).map(|part| part.1).collect());
        self.children.insert((word, role), child);
        child
    }

    fn available(&self, word: usize, variable: usize) -> &[u64] {
        &self.shortcuts[self.words[word].shortcut][self.table.span(variable)]
    }

    fn take(&mut self, word: usize, variable: usize, constant: usize) {
        let constants = self.table.constants;
        let taken = self.taken.entry((word, variable)).or_insert_with(|| constants.none());
        if !has(taken, constant) {
            add_all(taken, constants.above(constant));
            self.particles.push((word, variable, constant));
        }
    }

    /// Takes what the particles from `done` on need: their twins under decomposition, and their clauses' left sides.
    fn follow(&mut self, reasoner: &mut Reasoner<'_>, done: &mut usize) -> Option<()> {
        let flat = self.table.flat;
        while let Some(&(word, variable, constant)) = self.particles.get(*done) {
            *done += 1;
            reasoner.budget.hold(160);
            if self.words[word].length > LONGEST_WORD
                || *done > MOST_STEPS
                || !reasoner.make_room(self.words[word].length)
            {
                return None;
            }
            if let Some((origin, role)) = flat.origins[variable] {
                let child = self.child(word, role);
                self.take(child, origin, constant);
            }
            if let Some((parent, role)) = self.words[word].parent
                && let Some(&decomposition) = flat.decomposed.get(&(variable, role))
            {
                self.take(parent, decomposition, constant);
            }
            let clauses = &flat.clauses[flat.clauses.partition_point(|clause| clause.right < variable)..];
            for clause in clauses.iter().take_while(|clause| clause.right == variable) {
                if word == 0 || !clause.root_only {
                    self.support(word, &clause.left, constant);
                }
            }
        }
        Some(())
    }

    /// Takes as little as makes `left` imply the constant at this word.
    fn support(&mut self, word: usize, left: &Names, constant: usize) {
        let constants = self.table.constants;
        let mut have = if word == 0 { constants.closure(&left.constants) } else { constants.none() };
        left.variables.iter().filter_map(|&v| self.taken.get(&(word, v))).for_each(|taken| add_all(&mut have, taken));
        let suffices = |more: &[(usize, usize)]| {
            let mut all = have.clone();
            more.iter().for_each(|&(_, number)| add_all(&mut all, constants.above(number)));
            constants.saturate(&mut all);
            has(&all, constant)
        };
        if suffices(&[]) {
            return;
        }
        if let Some(&holder) = left.variables.iter().find(|&&variable| has(self.available(word, variable), constant)) {
            return self.take(word, holder, constant);
        }
        let offers =
            |&variable: &usize| constants.members(self.available(word, variable)).map(move |number| (variable, number));
        let mut needed: Vec<(usize, usize)> = left.variables.iter().flat_map(offers).collect();
        for index in (0..needed.len()).rev() {
            let offer = needed.remove(index);
            if !suffices(&needed) {
                needed.insert(index, offer);
            }
        }
        needed.into_iter().for_each(|(variable, number)| self.take(word, variable, number));
    }

    fn write(
        &self,
        reasoner: &mut Reasoner<'_>,
        word: usize,
        constant: usize,
        written: &mut Map<(usize, usize), Concept>,
    ) -> Concept {
        let Some((parent, role)) = self.words[word].parent else {
            return Concept::name(self.table.constants.names[constant]);
        };
        if let Some(&known) = written.get(&(word, constant)) {
            return known;
        }
        let filler = self.write(reasoner, parent, constant, written);
        let particle = reasoner.only(self.table.flat.roles[role], filler);
        written.insert((word, constant), particle);
        particle
    }
}
