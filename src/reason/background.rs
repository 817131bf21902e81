//! The one background of `audit`, `explain`, `match` and `unify --ontology`: what the saturation derived.

use std::sync::OnceLock;

use petgraph::unionfind::UnionFind;

use super::axiom::Axiom;
use super::effort::{Effort, Logic, NotReasoned, UNDECIDED};
use super::flat::{flat_axioms, told_edges};
use super::further::unknown_parts;
use super::remainder::Remainder;
use super::saturation::{Questions, Saturation};
use super::settled::Settled;
use super::unfolding::Unfolding;
use crate::concept::{
    Components, Concept, FlatAxiom, Hierarchy, Lists, NameId, Numbered, Observer, Set, Store, TBox, sorted,
};
use crate::terminology::{Kind, Terminology};

pub(crate) struct Background {
    pub(super) saturation: Saturation,
    /// Each class with those directly above it.
    edges: Vec<(NameId, NameId)>,
    /// Per name, the first of those that are equivalent to it, and of those that axioms between names say are.
    pub(super) equivalent: Vec<NameId>,
    told_equivalent: Vec<u32>,
    /// The classes that the saturation finds unsatisfiable, sorted.
    empty: Vec<NameId>,
    /// What the tableau has added, where the saturation was not enough.
    pub(super) settled: Option<Settled>,
    /// What stands in for that, once a change leads beyond the saturation.
    pub(super) blank: OnceLock<Settled>,
    pub(super) effort: Effort,
    /// What is asserted between equivalent classes.
    told_within: Hierarchy,
    more: Vec<FlatAxiom>,
    not_reasoned: NotReasoned,
}

pub(super) fn classes(terminology: &Terminology) -> Vec<NameId> {
    let names = (0..terminology.kinds.len() as u32).map(NameId);
    names.filter(|&name| terminology.is(name, Kind::CLASS)).collect()
}

/// The flat axioms, with their left sides made in the store.
pub(super) fn as_axioms(store: &mut Store<'_>, flat: &[FlatAxiom]) -> Vec<Axiom<'static>> {
    let mut body = |axiom: &FlatAxiom| store.and(axiom.body.iter().map(|&name| Concept::name(name)));
    flat.iter().map(|axiom| Axiom::Subclass(body(axiom), Concept::name(axiom.head))).collect()
}

/// The general axioms that give restrictions to the classes below their left sides.
fn restricting(terminology: &Terminology) -> impl Iterator<Item = (Concept, Concept)> {
    let restricts = |upper: &Concept| terminology.store.atoms(upper).iter().any(|atom| atom.is_complex());
    terminology.general.iter().copied().filter(move |(_, upper)| restricts(upper))
}

fn told_within(terminology: &Terminology, equivalent: &[NameId]) -> Hierarchy {
    let mut within: Vec<(NameId, NameId)> = told_edges(terminology).collect();
    within.retain(|(lower, upper)| equivalent[lower.index()] == equivalent[upper.index()]);
    Hierarchy::new(&within)
}

impl Background {
    /// The saturation alone.
    pub fn new(terminology: &Terminology, observer: &dyn Observer) -> Self {
        Self::with_axioms(terminology, &[], observer)
    }

    /// Reasons as far as the effort allows, and counts what that leaves.
    pub fn within(terminology: &Terminology, effort: Effort, observer: &dyn Observer) -> Self {
        let (mut background, remainder) =
            rayon::join(|| Self::new(terminology, observer), || Remainder::of(terminology));
        background.effort = effort;
        match remainder {
            Some(remainder) if effort.logic == Logic::El => background.not_reasoned = remainder.constructs(),
            Some(remainder) => {
                let settled = Settled::new(remainder, &background, observer);
                background.add(settled, terminology);
            }
            None => {}
        }
        background.not_reasoned.extend(unknown_parts(terminology));
        if !background.is_whole() {
            background.not_reasoned.insert(UNDECIDED, terminology.live_classes().count());
        }
        // Everything follows from a contradiction, so there is nothing more to find.
        if background.is_inconsistent() {
            background.not_reasoned.clear();
        }
        background
    }

    fn add(&mut self, settled: Settled, terminology: &Terminology) {
        if !settled.equivalent.is_empty() {
            let known = self.equivalent.iter().enumerate().map(|(place, &first)| [NameId(place as u32), first]);
            let found = settled.equivalent.iter().flat_map(|group| group.iter().map(|&class| [class, group[0]]));
            let edges: Vec<_> = known.chain(found).flat_map(|[one, other]| [(one, other), (other, one)]).collect();
            self.equivalent = Components::new(self.equivalent.len(), &edges).representatives;
            self.told_within = told_within(terminology, &self.equivalent);
        }
        self.not_reasoned.clone_from(&settled.not_reasoned);
        self.settled = Some(settled);
    }

    /// How many classes a limit has left undecided.
    pub fn undecided(&self) -> usize {
        self.not_reasoned.get(UNDECIDED).copied().unwrap_or(0)
    }

    /// Empty if every equivalence and every unsatisfiable class is known.
    pub fn not_reasoned(&self) -> &NotReasoned {
        &self.not_reasoned
    }

    /// How many live classes are kept out of pairs as [unsatisfiable](Self::is_unsatisfiable).
    pub fn unpaired_count(&self, terminology: &Terminology) -> usize {
        self.empty.iter().filter(|&&class| terminology.is_live_class(class)).count()
    }

    /// `more` holds beside the terminology's axioms.
    pub fn with_axioms(terminology: &Terminology, more: &[FlatAxiom], observer: &dyn Observer) -> Self {
        let (mut store, mut axioms) = (Store::over(&terminology.store), Axiom::all(terminology));
        axioms.extend(as_axioms(&mut store, more));
        let watched: Vec<Concept> = restricting(terminology).map(|axiom| axiom.0).collect();
        let mut classes = classes(terminology);
        let questions = Questions { classes: &classes, watched: &watched, ..Questions::default() };
        let saturation = Saturation::new(&store, &axioms, questions, observer);
        drop(axioms);

        observer.stage("taxonomy", None);
        let mut edges = saturation.direct_edges();
        // An unsatisfiable class lies below everything, which is of no use. It stays where it was put.
        classes.retain(|&class| saturation.can_clash() && saturation.is_unsatisfiable(Concept::name(class)));
        let empty = classes;
        if !empty.is_empty() || !saturation.is_whole {
            edges.extend(
                told_edges(terminology).filter(|edge| !saturation.is_whole || empty.binary_search(&edge.0).is_ok()),
            );
        }
        let count = terminology.kinds.len();
        let mut told = UnionFind::new(count);
        for (name, other) in terminology.equivalents.iter() {
            other.as_name().into_iter().for_each(|other| _ = told.union(name.0, other.0));
        }
        let equivalent = Components::new(count, &edges).representatives;
        let told_within = told_within(terminology, &equivalent);
        Self {
            saturation,
            edges,
            equivalent,
            told_equivalent: told.into_labeling(),
            empty,
            told_within,
            more: more.to_vec(),
            not_reasoned: NotReasoned::new(),
            settled: None,
            blank: OnceLock::new(),
            effort: Effort::SATURATION,
        }
    }

    /// The definitions and the TBox for structural reasoning. The hierarchy is the derived one, and a class has the
    /// restrictions of every general axiom that applies to it.
    pub fn unfolding(&self, terminology: &Terminology, variables: Set<NameId>) -> Unfolding {
        let mut axioms = flat_axioms(terminology);
        // The saturation has seen those with one name on the left.
        axioms.retain(|axiom| axiom.body.len() > 1 || !self.is_whole());
        axioms.extend_from_slice(&self.more);
        let tbox = TBox::new(self.edges.clone(), &axioms, &terminology.roles);
        let applied = |(lower, upper)| self.saturation.highest_below(lower).map(move |class| (class, upper));
        let derived: Vec<(NameId, Concept)> = restricting(terminology).flat_map(applied).collect();
        Unfolding::new(terminology, tbox, variables).with_restrictions(terminology, &derived)
    }

    /// False where a limit ended the saturation, which may then have missed equivalent and unsatisfiable classes.
    pub fn is_whole(&self) -> bool {
        self.saturation.is_whole
    }

    pub fn is_inconsistent(&self) -> bool {
        self.saturation.is_inconsistent() || self.settled.as_ref().is_some_and(|settled| settled.is_inconsistent)
    }

    /// Whether the class is unsatisfiable, by any reasoning.
    pub fn is_empty(&self, class: NameId) -> bool {
        self.is_unsatisfiable(class)
            || self.settled.as_ref().is_some_and(|settled| settled.empty.binary_search(&class).is_ok())
    }

    /// The classes that are [empty](Self::is_empty), sorted.
    pub(super) fn all_empty(&self) -> Vec<NameId> {
        sorted(self.empty.iter().chain(self.settled.iter().flat_map(|settled| &settled.empty)).copied())
    }

    /// Whether the saturation finds the class unsatisfiable. It then has no place in the hierarchy, and is in no pair.
    pub fn is_unsatisfiable(&self, class: NameId) -> bool {
        self.empty.binary_search(&class).is_ok()
    }

    /// Whether the class is equivalent to `Thing`.
    pub fn is_everything(&self, class: NameId) -> bool {
        self.saturation.is_below(Concept::TOP, Concept::name(class))
    }

    /// Whether two satisfiable classes are equivalent.
    pub fn are_equivalent(&self, one: NameId, other: NameId) -> bool {
        self.equivalent[one.index()] == self.equivalent[other.index()] && !self.is_unsatisfiable(one)
    }

    /// Whether `EquivalentTo` axioms between names say so. A cycle of `SubClassOf` axioms does not count.
    pub fn are_told_equivalent(&self, one: NameId, other: NameId) -> bool {
        self.told_equivalent[one.index()] == self.told_equivalent[other.index()]
    }

    /// Of two equivalent classes, whether the first is asserted to lie below the second.
    pub fn is_told_below(&self, lower: NameId, upper: NameId) -> bool {
        self.told_within.is_below(lower, upper)
    }

    /// The groups of equivalent live classes that no axioms between their names hold together.
    ///
    /// Of the names that such axioms do link, a group has the first alone.
    pub fn equivalences(&self, terminology: &Terminology) -> Vec<Vec<NameId>> {
        self.groups(terminology, true)
    }

    /// The groups of equivalent live classes, whatever makes them so.
    pub fn all_equivalences(&self, terminology: &Terminology) -> Vec<Vec<NameId>> {
        self.groups(terminology, false)
    }

    /// Gives the classes that the saturation puts at or below a class.
    pub fn subclasses(&self) -> impl Fn(NameId) -> Numbered<NameId> {
        let children = Lists::grouped(self.edges.iter().map(|&(lower, upper)| (upper, lower)));
        move |class| {
            let (mut found, mut next) = (Numbered::from_iter([class]), 0);
            while let Some(&upper) = found.get_index(next) {
                found.extend(children.get(upper));
                next += 1;
            }
            found
        }
    }

    fn groups(&self, terminology: &Terminology, told_count_once: bool) -> Vec<Vec<NameId>> {
        let mut is_shared = vec![false; self.equivalent.len()];
        for (place, first) in self.equivalent.iter().enumerate() {
            is_shared[first.index()] |= first.index() != place;
        }
        let key = |class: NameId| (self.equivalent[class.index()], self.told_equivalent[class.index()], class);
        let satisfiable = terminology.live_classes().filter(|&class| !self.is_unsatisfiable(class));
        let mut members = sorted(satisfiable.map(key).filter(|member| is_shared[member.0.index()]));
        if told_count_once {
            members.dedup_by_key(|&mut (first, told, _)| (first, told));
        }
        let groups = members.chunk_by(|a, b| a.0 == b.0).filter(|group| group.len() > 1);
        groups.map(|group| sorted(group.iter().map(|member| member.2))).collect()
    }
}
