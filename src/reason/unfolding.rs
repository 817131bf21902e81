//! Replaces defined names by their definitions, with shared structure.

use crate::concept::{Budget, Components, Concept, Id, Map, NameId, Parts, Reasoner, Rewrite, Role, Set, Store, TBox};
use crate::terminology::Terminology;

/// A name whose unfolding is wider or deeper than this stays a name inside other definitions.
const MOST_CONJUNCTS: usize = 64;
const DEEPEST: usize = 200;
/// Spelled-out definitions are looked for in expressions up to this size, and this many are tried at one place.
const LARGEST_REFOLDED: u32 = 1_000;
const MOST_RECOGNISED: usize = 512;

/// What each defined name stands for, in normal form.
#[derive(Default)]
pub(crate) struct Meanings {
    /// The designated names. They are variables in an *open* expression, and keep their meaning in a *closed* one.
    pub variables: Set<NameId>,
    closed: Map<NameId, Concept>,
    /// Only for the names whose unfolding holds a variable.
    open: Map<NameId, Concept>,
    /// The definitions of the names that say more than their unfolding, each under its last conjunct: those on a
    /// cycle, and those with a further superclass.
    recognisable: Map<Concept, Vec<(Concept, NameId)>>,
    /// Per expression of the ontology, whether it is in normal form and has no name to unfold or to open.
    untouched: Vec<bool>,
}

pub(crate) struct Unfolding {
    /// Starts with the terminology's own expressions, under the same numbers.
    pub store: Store<'static>,
    pub tbox: TBox,
    pub meanings: Meanings,
    /// How many names are defined through themselves, and so stay names.
    pub cyclic: usize,
    /// How many names are too large to unfold.
    pub oversized: usize,
}

struct Unfold<'m> {
    meanings: &'m Meanings,
    open: bool,
}

impl Rewrite for Unfold<'_> {
    fn keeps(&self, _: &Store<'_>, concept: Concept) -> bool {
        self.meanings.untouched.get(concept.place()) == Some(&true)
    }

    fn leaf(&mut self, reasoner: &mut Reasoner<'_>, leaf: Concept) -> Concept {
        match leaf.as_name() {
            Some(name) if self.open && self.meanings.variables.contains(&name) => Concept::variable(name),
            Some(name) => self.meanings.of(reasoner.tbox, name, self.open),
            None => leaf,
        }
    }

    fn role(&self, role: Role) -> Role {
        let designated = self.open && self.meanings.variables.contains(&role.name());
        if designated { Role::variable(role.name()).inverted_if(role.is_inverse()) } else { role }
    }
}

impl Meanings {
    pub fn is_empty(&self) -> bool {
        self.closed.is_empty()
    }

    /// The unfolding of a name, or the name where it is not unfolded.
    pub fn of(&self, tbox: &TBox, name: NameId, open: bool) -> Concept {
        let name = tbox.classes.representative(name);
        let opened = if open { self.open.get(&name) } else { None };
        opened.or_else(|| self.closed.get(&name)).copied().unwrap_or(Concept::name(name))
    }

    pub fn closed(&self, reasoner: &mut Reasoner<'_>, written: Concept) -> Concept {
        reasoner.rewrite(written, &mut Unfold { meanings: self, open: false })
    }

    /// Uses what is known of a name wherever its definition is spelled out.
    ///
    /// A cyclic name is never unfolded, so it is put in its definition's place. Of any other, the superclasses go.
    pub fn refolded(&self, reasoner: &mut Reasoner<'_>, concept: Concept) -> Concept {
        if self.recognisable.is_empty() || !concept.is_complex() {
            return concept;
        }
        if reasoner.store.size(concept) > LARGEST_REFOLDED {
            reasoner.budget.note("refolding");
            return concept;
        }
        self.recognise(reasoner, concept).unwrap_or_else(|| {
            let old = reasoner.store.children(concept);
            let children: Parts = old.iter().map(|&child| self.refolded(reasoner, child)).collect();
            if children == old {
                return concept;
            }
            let rebuilt = reasoner.store.rebuild(concept, reasoner.store.node(concept), &children);
            self.recognise(reasoner, rebuilt).unwrap_or(rebuilt)
        })
    }

    fn recognise(&self, reasoner: &mut Reasoner<'_>, concept: Concept) -> Option<Concept> {
        let (classes, atoms) = (&reasoner.tbox.classes, reasoner.store.conjuncts(concept));
        let is_below = |lower: Concept, upper: Concept| {
            lower.as_name().zip(upper.as_name()).map_or(lower == upper, |(lower, upper)| classes.is_below(lower, upper))
        };
        let waiting = atoms.iter().filter_map(|atom| self.recognisable.get(atom));
        if waiting.clone().map(Vec::len).sum::<usize>() > MOST_RECOGNISED {
            reasoner.budget.note("refolding");
        }
        waiting.flatten().take(MOST_RECOGNISED).find_map(|&(definition, name)| {
            let (parts, named) = (reasoner.store.conjuncts(definition), Concept::name(name));
            if !parts.iter().all(|&part| atoms.iter().any(|&atom| is_below(atom, part))) {
                return None;
            }
            let rest = atoms.iter().copied().filter(|&atom| !parts.contains(&atom) && !is_below(named, atom));
            if !self.closed.contains_key(&name) {
                return Some(reasoner.store.and(rest.chain([named])));
            }
            let superclass = |atom: &Concept| !parts.contains(atom) && is_below(named, *atom);
            atoms.iter().any(superclass).then(|| reasoner.store.and(rest.chain(parts.iter().copied())))
        })
    }

    pub fn open(&self, reasoner: &mut Reasoner<'_>, written: Concept) -> Concept {
        reasoner.rewrite(written, &mut Unfold { meanings: self, open: true })
    }

    /// The normal form with the designated names as variables, and no name unfolded.
    pub fn opened_as_written(&self, reasoner: &mut Reasoner<'_>, written: Concept) -> Concept {
        Self { variables: self.variables.clone(), ..Self::default() }.open(reasoner, written)
    }
}

impl Unfolding {
    /// Unfolds each name after the names that its definition uses. Of several definitions, the first is used.
    pub(super) fn new(terminology: &Terminology, mut tbox: TBox, variables: Set<NameId>) -> Self {
        tbox.mark_normal(&terminology.store);
        let mut definitions: Vec<Option<Concept>> = vec![None; terminology.kinds.len()];
        for (name, &definition) in terminology.equivalents.iter().filter(|entry| entry.1.as_name().is_none()) {
            definitions[tbox.classes.representative(name).index()].get_or_insert(definition);
        }
        let defined = |name: NameId| definitions[name.index()].map(|definition| (name, definition));
        let mut uses = Vec::new();
        for (user, definition) in (0..definitions.len()).map(NameId::at).filter_map(defined) {
            terminology.store.for_each_name(definition, &mut |name| {
                uses.extend(defined(tbox.classes.representative(name)).map(|used| (user, used.0)));
            });
        }
        let own_users: Set<NameId> = uses.iter().filter(|(user, used)| user == used).map(|edge| edge.0).collect();
        let untouched = terminology.store.mark_plain(
            |name| tbox.classes.representative(name) == name && defined(name).is_none() && !variables.contains(&name),
            |role| tbox.canonical_role(role) == role && !variables.contains(&role.name()),
        );
        let mut reasoner = Reasoner::new(terminology.store.clone(), &tbox, Budget::steps(u64::MAX));
        let (mut meanings, mut cyclic, mut stand_ins) =
            (Meanings { variables, untouched, ..Meanings::default() }, 0, Map::default());
        let mut oversized = 0;
        for cycle in Components::new(definitions.len(), &uses).groups() {
            let Some((name, definition)) = defined(cycle[0]) else { continue };
            if cycle.len() > 1 || own_users.contains(&name) {
                cyclic += cycle.len();
                for (member, definition) in cycle.iter().copied().filter_map(defined) {
                    let closed = meanings.closed(&mut reasoner, definition);
                    if let Some(&last) = reasoner.store.atoms(&closed).last().filter(|_| closed.is_complex()) {
                        meanings.recognisable.entry(last).or_default().push((closed, member));
                    }
                }
                continue;
            }
            let closed = meanings.closed(&mut reasoner, definition);
            if reasoner.store.atoms(&closed).len() > MOST_CONJUNCTS || reasoner.store.depth(closed) > DEEPEST {
                // Two names with one unfolding get one stand-in, so what is built on them still comes out equal.
                meanings.closed.insert(name, *stand_ins.entry(closed).or_insert(Concept::name(name)));
                oversized += 1;
                continue;
            }
            meanings.closed.insert(name, closed);
            let atoms = reasoner.store.atoms(&closed);
            let is_implied = |parent: &NameId| {
                terminology
                    .store
                    .atoms(&definition)
                    .iter()
                    .filter_map(|atom| atom.as_name())
                    .any(|own| tbox.classes.is_below(own, *parent))
            };
            if let Some(&last) =
                atoms.last().filter(|last| last.is_complex() && !tbox.classes.parents(name).iter().all(is_implied))
            {
                meanings.recognisable.entry(last).or_default().push((closed, name));
            }
            if !meanings.variables.is_empty() {
                let open = meanings.open(&mut reasoner, definition);
                meanings.open.extend((open != closed).then_some((name, open)));
            }
        }
        let store = reasoner.store.into_layer();
        Self { store, tbox, meanings, cyclic, oversized }
    }

    /// Lets reasoning use the restrictions that names inherit from their axioms.
    ///
    /// `derived` has the classes to which general axioms apply, each with their right sides.
    pub(super) fn with_restrictions(mut self, terminology: &Terminology, derived: &[(NameId, Concept)]) -> Self {
        let mut reasoner = Reasoner::new(self.store, &self.tbox, Budget::steps(u64::MAX));
        let mut told = Vec::new();
        let stated = terminology.equivalents.iter().chain(terminology.superclasses.iter());
        for (name, concept) in stated.chain(derived.iter().map(|(name, concept)| (*name, concept))) {
            for &atom in terminology.store.atoms(concept).iter().filter(|atom| atom.is_complex()) {
                let normal = reasoner.normal(atom);
                told.extend(
                    reasoner.store.atoms(&normal).iter().filter(|atom| atom.is_complex()).map(|&atom| (name, atom)),
                );
            }
        }
        self.store = reasoner.store.into_layer();
        self.tbox.set_told(&self.store, told);
        self
    }

    /// A reasoner of its own for one thread.
    pub fn reasoner(&self, budget: Budget) -> Reasoner<'_> {
        Reasoner::new(Store::over(&self.store), &self.tbox, budget)
    }
}
