//! Regular property paths, and subsumption in FLreg by partial derivatives.

use std::collections::BTreeMap;

use super::{Concept, Node, Parts, Reasoner, Role, Set, Store};

/// A regular expression over properties, interned in a [`Store`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Path(u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum PathNode {
    Never,
    Identity,
    Step(Role),
    /// Its first part is never a sequence.
    Sequence(Path, Path),
    /// Its first part is never a choice.
    Choice(Path, Path),
    Star(Path),
}

impl Store<'_> {
    pub fn path_node(&self, path: Path) -> PathNode {
        self.paths[path.0 as usize]
    }

    pub fn path(&mut self, node: PathNode) -> Path {
        Path(self.paths.insert_full(node).0 as u32)
    }

    pub fn step(&mut self, role: Role) -> Path {
        self.path(PathNode::Step(role))
    }

    /// `role+`
    pub fn repeated(&mut self, role: Role) -> Path {
        let step = self.step(role);
        let star = self.star(step);
        self.sequence(&[step, star])
    }

    /// The steps of a sequence: none for the identity, and itself for any other path.
    pub fn steps(&self, mut path: Path) -> Vec<Path> {
        let mut steps = Vec::new();
        while let PathNode::Sequence(first, rest) = self.path_node(path) {
            steps.push(first);
            path = rest;
        }
        steps.extend((self.path_node(path) != PathNode::Identity).then_some(path));
        steps
    }

    /// The options of a choice: none for the empty path, and itself for any other.
    pub fn options(&self, mut path: Path) -> Vec<Path> {
        let mut options = Vec::new();
        while let PathNode::Choice(first, rest) = self.path_node(path) {
            options.push(first);
            path = rest;
        }
        options.extend((self.path_node(path) != PathNode::Never).then_some(path));
        options
    }

    pub fn sequence(&mut self, parts: &[Path]) -> Path {
        let steps: Vec<Path> = parts.iter().flat_map(|&part| self.steps(part)).collect();
        if let Some(&never) = steps.iter().find(|&&step| self.path_node(step) == PathNode::Never) {
            return never;
        }
        let joined = steps.into_iter().rev().reduce(|rest, first| self.path(PathNode::Sequence(first, rest)));
        joined.unwrap_or_else(|| self.path(PathNode::Identity))
    }

    pub fn choice(&mut self, parts: &[Path]) -> Path {
        let options = super::sorted(parts.iter().flat_map(|&part| self.options(part)));
        let joined = options.into_iter().rev().reduce(|rest, first| self.path(PathNode::Choice(first, rest)));
        joined.unwrap_or_else(|| self.path(PathNode::Never))
    }

    pub fn star(&mut self, path: Path) -> Path {
        let mut options = self.options(path);
        options.retain(|&option| self.path_node(option) != PathNode::Identity);
        let path = self.choice(&options);
        match self.path_node(path) {
            PathNode::Never => self.path(PathNode::Identity),
            PathNode::Star(_) => path,
            _ => self.path(PathNode::Star(path)),
        }
    }

    /// `path only filler`, which is an ordinary `only` where the path is one property.
    pub fn along(&mut self, path: Path, filler: Concept) -> Concept {
        match self.path_node(path) {
            PathNode::Step(role) => self.make(Node::Only(role, filler)),
            _ => self.make(Node::Along(path, filler)),
        }
    }

    /// The properties that a path mentions.
    pub fn path_roles(&self, path: Path) -> Vec<Role> {
        let (mut open, mut seen, mut roles) = (vec![path], Set::default(), Vec::new());
        while let Some(path) = open.pop() {
            match self.path_node(path) {
                _ if !seen.insert(path) => {}
                PathNode::Step(role) => roles.push(role),
                PathNode::Sequence(first, rest) | PathNode::Choice(first, rest) => open.extend([first, rest]),
                PathNode::Star(inner) => open.push(inner),
                PathNode::Never | PathNode::Identity => {}
            }
        }
        roles
    }

    /// What an expression says here (its names and variables), and what it says one step further per property.
    ///
    /// ```text
    /// ∀(p/q).C ≡ ∀p.∀q.C      ∀(p|q).C ≡ ∀p.C ⊓ ∀q.C      ∀p*.C ≡ C ⊓ ∀p.∀p*.C
    /// ```
    ///
    /// Repeating this reaches only finitely many atoms: they are Antimirov's partial derivatives.
    pub fn expand(&mut self, concept: Concept) -> (Parts, BTreeMap<Role, Parts>) {
        let (mut here, mut below) = (Parts::new(), BTreeMap::<Role, Parts>::new());
        let (mut open, mut seen) = (vec![concept], Set::default());
        while let Some(concept) = open.pop() {
            match self.node(concept) {
                _ if !seen.insert(concept) => {}
                Node::Top | Node::And => open.extend(self.children(concept)),
                Node::Only(role, filler) => below.entry(role).or_default().push(filler),
                Node::Along(path, filler) => match self.path_node(path) {
                    PathNode::Never => {}
                    PathNode::Identity => open.push(filler),
                    PathNode::Step(role) => below.entry(role).or_default().push(filler),
                    PathNode::Sequence(first, rest) => {
                        let further = self.along(rest, filler);
                        open.push(self.along(first, further));
                    }
                    PathNode::Choice(one, other) => open.extend([one, other].map(|path| self.along(path, filler))),
                    PathNode::Star(inner) => open.extend([filler, self.along(inner, concept)]),
                },
                _ => here.push(concept),
            }
        }
        (here, below)
    }
}

impl Reasoner<'_> {
    /// Walks both sides in step, and fails at a word where the right side has a name that the left lacks.
    pub(super) fn subsumed_along_paths(&mut self, left: Concept, right: Concept) -> bool {
        let mut open = vec![(left, right)];
        let mut seen: Set<(Concept, Concept)> = open.iter().copied().collect();
        while let Some((left, right)) = open.pop() {
            let ((have, mut have_below), (need, need_below)) = (self.store.expand(left), self.store.expand(right));
            let have = self.store.and(have);
            self.budget.hold(32);
            if !self.spend(8) || !need.iter().all(|&atom| self.subsumed(have, atom)) {
                return false;
            }
            for (role, needs) in need_below {
                let have = self.store.and(have_below.remove(&role).unwrap_or_default());
                for need in needs.iter().flat_map(|need| self.store.conjuncts(*need)) {
                    if self.store.atoms(&have).binary_search(&need).is_err() && seen.insert((have, need)) {
                        open.push((have, need));
                    }
                }
            }
        }
        true
    }
}
