//! Replaces defined names by their definitions, with shared structure.

use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;

use super::Terminology;
use crate::concept::{Budget, Concept, Map, NameId, Numbered, Parts, Reasoner, Rewrite, Role, Set, Store, TBox};

/// A name whose unfolding is wider or deeper than this stays a name inside other definitions.
const MOST_CONJUNCTS: usize = 64;
const DEEPEST: usize = 200;
const LARGEST_REFOLDED: u32 = 1_000;

/// What each defined name stands for, in normal form.
#[derive(Default)]
pub(crate) struct Meanings {
    /// The designated names. They are variables in an *open* expression, and keep their meaning in a *closed* one.
    pub variables: Set<NameId>,
    closed: Map<NameId, Concept>,
    /// Only for the names whose unfolding holds a variable.
    open: Map<NameId, Concept>,
    /// The definitions of the names that lie on a cycle, each under its last conjunct.
    cyclic: Map<Concept, Vec<(Concept, NameId)>>,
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

    /// A cyclic name is never unfolded, so where its definition is spelled out, the name is put in its place.
    pub fn refolded(&self, reasoner: &mut Reasoner<'_>, concept: Concept) -> Concept {
        if self.cyclic.is_empty() || !concept.is_complex() || reasoner.store.size(concept) > LARGEST_REFOLDED {
            return concept;
        }
        let name_for = |store: &mut Store<'_>, concept: Concept| {
            let mut atoms = store.conjuncts(concept);
            let mut waiting = atoms.iter().filter_map(|atom| self.cyclic.get(atom)).flatten();
            let &(definition, name) =
                waiting.find(|entry| store.atoms(&entry.0).iter().all(|atom| atoms.contains(atom)))?;
            atoms.retain(|atom| !store.atoms(&definition).contains(atom));
            Some(store.and(atoms.into_iter().chain([Concept::name(name)])))
        };
        name_for(&mut reasoner.store, concept).unwrap_or_else(|| {
            let children: Parts =
                reasoner.store.children(concept).iter().map(|&child| self.refolded(reasoner, child)).collect();
            let rebuilt = reasoner.store.rebuild(concept, reasoner.store.node(concept), &children);
            name_for(&mut reasoner.store, rebuilt).unwrap_or(rebuilt)
        })
    }

    pub fn open(&self, reasoner: &mut Reasoner<'_>, written: Concept) -> Concept {
        reasoner.rewrite(written, &mut Unfold { meanings: self, open: true })
    }
}

impl Unfolding {
    /// Unfolds each name after the names that its definition uses. Of several definitions, the first is used.
    pub fn new(terminology: &Terminology, tbox: TBox, variables: Set<NameId>) -> Self {
        let (mut defined, mut definitions) = (Numbered::default(), Vec::new());
        for (name, &definition) in terminology.equivalents.iter().filter(|entry| entry.1.as_name().is_none()) {
            definitions.extend(defined.insert(tbox.classes.representative(name)).then_some(definition));
        }
        let mut graph = DiGraph::<(), ()>::with_capacity(defined.len(), defined.len());
        defined.iter().for_each(|_| _ = graph.add_node(()));
        for (&definition, user) in definitions.iter().zip(0u32..) {
            terminology.store.for_each_name(definition, &mut |name| {
                if let Some(used) = defined.get_index_of(&tbox.classes.representative(name)) {
                    graph.add_edge(user.into(), (used as u32).into(), ());
                }
            });
        }
        let mut reasoner = Reasoner::new(terminology.store.clone(), &tbox, Budget::steps(u64::MAX));
        let (mut meanings, mut cyclic, mut stand_ins) =
            (Meanings { variables, ..Meanings::default() }, 0, Map::default());
        let mut oversized = 0;
        for cycle in kosaraju_scc(&graph) {
            if cycle.len() > 1 || graph.contains_edge(cycle[0], cycle[0]) {
                cyclic += cycle.len();
                for member in cycle {
                    let closed = meanings.closed(&mut reasoner, definitions[member.index()]);
                    let last = reasoner.store.atoms(&closed).last().filter(|_| closed.is_complex());
                    last.into_iter().for_each(|&last| {
                        meanings.cyclic.entry(last).or_default().push((closed, defined[member.index()]))
                    });
                }
                continue;
            }
            let (name, definition) = (defined[cycle[0].index()], definitions[cycle[0].index()]);
            let closed = meanings.closed(&mut reasoner, definition);
            if reasoner.store.atoms(&closed).len() > MOST_CONJUNCTS || reasoner.store.depth(closed) > DEEPEST {
                // Two names with one unfolding get one stand-in, so what is built on them still comes out equal.
                meanings.closed.insert(name, *stand_ins.entry(closed).or_insert(Concept::name(name)));
                oversized += 1;
                continue;
            }
            meanings.closed.insert(name, closed);
            if !meanings.variables.is_empty() {
                let open = meanings.open(&mut reasoner, definition);
                meanings.open.extend((open != closed).then_some((name, open)));
            }
        }
        let store = reasoner.store.into_layer();
        Self { store, tbox, meanings, cyclic, oversized }
    }

    /// Lets reasoning use the restrictions that names inherit from their axioms.
    pub fn with_told_restrictions(mut self, terminology: &Terminology) -> Self {
        let mut reasoner = Reasoner::new(self.store, &self.tbox, Budget::steps(u64::MAX));
        let mut told = Vec::new();
        for (name, concept) in terminology.equivalents.iter().chain(terminology.superclasses.iter()) {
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
