//! Groups of classes whose forms are the same but for one slot: a name, a filler or a property.

use rayon::prelude::*;
use smallvec::SmallVec;

use crate::concept::{Concept, Lists, NameId, Node, Pair, Role, Store, every_pair, mix};
use crate::lexicon::Lexicon;
use crate::reason::Forms;

const DEEPEST: usize = 2;
/// A form gives at most this many slots.
const MOST_SLOTS: usize = 24;
/// All pairs are taken from the smallest groups, until there are this many and one more for every two forms.
const PAIRS_FROM_SMALL_GROUPS: usize = 20_000;
const LARGEST_SMALL_GROUP: usize = 40;

/// The hash of a form with one slot left open, what fills the slot, and the class.
type Filled = (u64, Concept, NameId);

pub(super) struct Slots {
    /// Sorted, and only from groups of two or more.
    filled: Vec<Filled>,
    /// Per class, the groups that it is in, by their first place in `filled` and their size.
    groups: Lists<(u32, u32)>,
    forms: usize,
}

/// Stands in the slot where the whole form is the key.
const WHOLE: Concept = Concept::TOP;

impl Slots {
    pub fn new(forms: &Forms) -> Self {
        let all: Vec<_> = forms.of.iter().collect();
        let slots_of = |&(class, form): &(NameId, &crate::reason::Form)| {
            let mut slots = Collector { store: &forms.unfolding.store, class, found: SmallVec::new(), most: 0 };
            slots.collect(form.folded);
            if form.closed != form.folded {
                slots.collect(form.closed);
            }
            slots.found
        };
        let mut filled: Vec<Filled> = all.par_iter().flat_map_iter(slots_of).collect();
        filled.par_sort_unstable();
        filled.dedup();
        let varied =
            |group: &&[Filled]| group.len() > 1 && (group[0].1 == WHOLE || group[0].1 != group[group.len() - 1].1);
        let filled: Vec<Filled> = filled.chunk_by(|a, b| a.0 == b.0).filter(varied).flatten().copied().collect();
        let mut members = Vec::with_capacity(filled.len());
        for group in filled.chunk_by(|a, b| a.0 == b.0) {
            let start = members.len() as u32;
            members.extend(group.iter().map(|member| (member.2, (start, group.len() as u32))));
        }
        members.par_sort_unstable();
        Self { filled, groups: Lists::from_sorted(members), forms: all.len() }
    }

    fn all_groups(&self) -> impl Iterator<Item = &[Filled]> {
        self.filled.chunk_by(|a, b| a.0 == b.0).filter(|group| group[0].1 != WHOLE)
    }

    /// How many classes have the form of both, or with `whole` false, how many fill the slot in which they differ.
    pub fn crowd(&self, pair: Pair, whole: bool) -> Option<u32> {
        let others = self.groups.get(pair.1);
        let shared = self.groups.get(pair.0).iter().filter(|group| others.binary_search(group).is_ok());
        shared.filter(|group| (self.filled[group.0 as usize].1 == WHOLE) == whole).map(|group| group.1).max()
    }

    pub fn within_small_groups(&self) -> Vec<Pair> {
        let mut pairs_by_size = [0; LARGEST_SMALL_GROUP + 1];
        for size in self.all_groups().map(<[_]>::len).filter(|&size| size <= LARGEST_SMALL_GROUP) {
            pairs_by_size[size] += size * (size - 1) / 2;
        }
        let fits =
            |&size: &usize| pairs_by_size[..=size].iter().sum::<usize>() <= PAIRS_FROM_SMALL_GROUPS + self.forms / 2;
        let largest = (2..=LARGEST_SMALL_GROUP).take_while(fits).last().unwrap_or(2);
        let mut pairs = Vec::new();
        for group in self.all_groups().filter(|group| group.len() <= largest) {
            let classes: SmallVec<[NameId; 8]> = group.iter().map(|member| member.2).collect();
            pairs.extend(every_pair(&classes));
        }
        pairs
    }

    /// In groups of any size, the classes whose fillers are partners. With `widely`, also those whose fillers are
    /// parent and child, or a name and an expression that spells it out.
    pub fn with_related_fillers(
        &self,
        forms: &Forms,
        lexicon: &Lexicon,
        partners: &Lists<NameId>,
        widely: bool,
    ) -> Vec<Pair> {
        let (tbox, groups) = (&forms.unfolding.tbox, self.all_groups().collect::<Vec<_>>());
        let pairs_in = |group: &&[Filled]| {
            let mut pairs = Vec::new();
            // Classes with the same filler have the same form, so a few can stand for all.
            for same in group.chunk_by(|a, b| a.1 == b.1) {
                let mut link = |related: &NameId| {
                    let wanted = Concept::name(*related);
                    let others = group[group.partition_point(|member| member.1 < wanted)..]
                        .iter()
                        .take_while(|member| member.1 == wanted);
                    others
                        .take(3)
                        .for_each(|other| pairs.extend(same.iter().take(3).map(|own| Pair::new(own.2, other.2))));
                };
                match same[0].1.as_name() {
                    Some(name) if widely => partners
                        .get(name)
                        .iter()
                        .chain(tbox.classes.parents(name))
                        .chain(tbox.roles.parents(name))
                        .for_each(link),
                    Some(name) => partners.get(name).iter().for_each(link),
                    None if widely && group[0].1.as_name().is_some() => {
                        lexicon.spelled_by(&forms.unfolding.store, same[0].1).iter().for_each(&mut link)
                    }
                    None => {}
                }
            }
            pairs
        };
        groups.par_iter().flat_map_iter(pairs_in).collect()
    }
}

struct Collector<'s> {
    store: &'s Store<'s>,
    class: NameId,
    found: SmallVec<[Filled; 16]>,
    most: usize,
}

impl Collector<'_> {
    fn add(&mut self, key: u64, filler: Concept) {
        self.found.extend((self.found.len() < self.most).then_some((key, filler, self.class)));
    }

    fn collect(&mut self, form: Concept) {
        self.most = self.found.len() + MOST_SLOTS;
        self.add(mix(1, form.bits()), WHOLE);
        if !form.is_complex() {
            return;
        }
        self.slots(form, 0, 0);
        if self.store.size(form) <= 24 {
            let mut names: SmallVec<[NameId; 16]> = SmallVec::new();
            self.store.for_each_name(form, &mut |name| names.push(name));
            names.sort_unstable();
            for repeated in names.chunk_by(|a, b| a == b).filter(|same| same.len() > 1) {
                self.add(self.without(form, repeated[0]), Concept::name(repeated[0]));
            }
        }
    }

    fn slots(&mut self, concept: Concept, outside: u64, depth: usize) {
        let store = self.store;
        let parts = if store.node(concept) == Node::Or { store.operands(concept) } else { store.atoms(&concept) };
        let total = parts.iter().fold(0u64, |sum, part| sum.wrapping_add(mix(2, part.bits())));
        for &part in parts.iter().take(MOST_SLOTS) {
            let (rest, node) = (mix(outside, total.wrapping_sub(mix(2, part.bits()))), store.node(part));
            if !part.is_complex() {
                self.add(rest, part);
                continue;
            }
            let kind = mix(rest, node.constructor());
            if let Some(role) = node.role().filter(|_| depth == 0) {
                let inside = if let Node::Value(_, value) = node {
                    Concept::name(value)
                } else {
                    node.filler().unwrap_or(WHOLE)
                };
                self.add(mix(mix(kind, 3), inside.bits()), Concept::name(role.name()));
            }
            if let Some(filler) = node.filler().filter(|_| depth <= DEEPEST) {
                let inside = mix(kind, node.role().map_or(0, Role::bits));
                if filler.is_complex() {
                    self.add(mix(inside, 0), filler);
                }
                self.slots(filler, inside, depth + 1);
            }
        }
    }

    /// A hash of the expression with every occurrence of the name left open.
    fn without(&self, concept: Concept, name: NameId) -> u64 {
        let node = self.store.node(concept);
        let own = match node {
            Node::Name(own) if own == name => 4,
            Node::And | Node::Or => node.constructor(),
            _ if node.filler().is_none() => concept.bits() << 8,
            _ => mix(node.constructor(), node.role().map_or(0, Role::bits)),
        };
        mix(
            own,
            self.store.children(concept).iter().fold(0, |sum: u64, &child| sum.wrapping_add(self.without(child, name))),
        )
    }
}
