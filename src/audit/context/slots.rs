//! Groups of classes whose forms are the same but for one slot: a name, a filler or a property.

use rayon::prelude::*;
use smallvec::SmallVec;

use crate::concept::{Caps, Concept, Lists, NameId, Node, Pair, Role, Store, every_pair, mix, sorted};
use crate::lexicon::Lexicon;
use crate::reason::{Form, Forms};

const BATCH: usize = 4096;
const DEEPEST: usize = 2;
/// A form with more slots than this gives only those of its own conjuncts.
const MOST_SLOTS: usize = 64;
/// Where many classes have each of two fillers of a slot, at most this many pairs are made of them, or else none.
const LARGEST_BLOCK: usize = 36;
/// All pairs are taken from the smallest groups, until there are this many and one more for every two forms.
const PAIRS_FROM_SMALL_GROUPS: usize = 20_000;
const LARGEST_SMALL_GROUP: usize = 40;

/// The hash of a form with one slot left open, what fills the slot, and the class.
type Filled = (u64, Concept, NameId);

pub(in crate::audit) struct Slots {
    /// Sorted, and only from groups of two or more.
    filled: Vec<Filled>,
    /// Per class, the groups that it is in, by their first place in `filled` and their size.
    groups: Lists<(u32, u32)>,
    /// The same per name that fills a slot.
    by_filler: Lists<(u32, u32)>,
    forms: usize,
}

/// Stands in the slot where the whole form is the key.
const WHOLE: Concept = Concept::TOP;

impl Slots {
    pub fn new(forms: &Forms, caps: &Caps) -> Self {
        let all: Vec<_> = forms.of.iter().collect();
        let slots_of = |batch: &[(NameId, &Form)]| {
            let mut found = Vec::new();
            for &(class, form) in batch {
                let mut slots = Collector { store: &forms.unfolding.store, class, found: &mut found, caps };
                slots.collect(form.folded);
                if form.closed != form.folded {
                    slots.collect(form.closed);
                }
            }
            found
        };
        let mut filled = with_repeated_keys(all.par_chunks(BATCH).map(slots_of).collect());
        filled.par_sort_unstable();
        filled.dedup();
        let varied =
            |group: &&[Filled]| group.len() > 1 && (group[0].1 == WHOLE || group[0].1 != group[group.len() - 1].1);
        let filled: Vec<Filled> = filled.chunk_by(|a, b| a.0 == b.0).filter(varied).flatten().copied().collect();
        let (mut members, mut fillers) = (Vec::with_capacity(filled.len()), Vec::new());
        for group in filled.chunk_by(|a, b| a.0 == b.0) {
            let start = members.len() as u32;
            members.extend(group.iter().map(|member| (member.2, (start, group.len() as u32))));
            fillers.extend(group.iter().filter_map(|member| Some((member.1.as_name()?, (start, group.len() as u32)))));
        }
        members.par_sort_unstable();
        Self { filled, groups: Lists::from_sorted(members), by_filler: Lists::new(fillers), forms: all.len() }
    }

    fn all_groups(&self) -> impl Iterator<Item = &[Filled]> {
        self.filled.chunk_by(|a, b| a.0 == b.0).filter(|group| group[0].1 != WHOLE)
    }

    fn group(&self, (start, size): (u32, u32)) -> &[Filled] {
        &self.filled[start as usize..(start + size) as usize]
    }

    /// The groups that both classes are in: by their whole form, or else by a slot.
    fn common_groups(&self, pair: Pair, whole: bool) -> impl Iterator<Item = &[Filled]> {
        let others = self.groups.get(pair.1);
        let shared = self.groups.get(pair.0).iter().filter(|group| others.binary_search(group).is_ok());
        shared.map(|&group| self.group(group)).filter(move |group| (group[0].1 == WHOLE) == whole)
    }

    /// How many classes have the form of both, or with `whole` false, how many fill the slot in which they differ.
    pub fn crowd(&self, pair: Pair, whole: bool) -> Option<u32> {
        self.common_groups(pair, whole).map(|group| group.len() as u32).max()
    }

    /// The first of the classes that have the form of both.
    pub fn first_with_form(&self, pair: Pair) -> Option<NameId> {
        self.common_groups(pair, true).map(|group| group[0].2).min()
    }

    /// The two names in which the forms of the pair differ.
    pub fn renaming(&self, pair: Pair) -> Option<Pair> {
        self.common_groups(pair, false).find_map(|group| {
            let filler = |class: NameId| group.iter().find(|member| member.2 == class)?.1.as_name();
            Some(Pair::new(filler(pair.0)?, filler(pair.1)?)).filter(|names| names.0 != names.1)
        })
    }

    /// The pairs of classes whose forms differ in just these two names.
    pub fn differing_by(&self, names: Pair, caps: &Caps) -> Vec<Pair> {
        let [ones, others] = [names.0, names.1].map(|name| self.by_filler.get(name));
        let (few, many) = if ones.len() <= others.len() { (ones, others) } else { (others, ones) };
        let mut pairs = Vec::new();
        for &group in few.iter().filter(|group| many.binary_search(group).is_ok()) {
            let group = self.group(group);
            link(filled_with(group, names.0), filled_with(group, names.1), caps, &mut pairs);
        }
        sorted(pairs)
    }

    pub fn within_small_groups(&self, caps: &Caps) -> Vec<Pair> {
        let mut pairs_by_size = [0; LARGEST_SMALL_GROUP + 1];
        for size in self.all_groups().map(<[_]>::len).filter(|&size| size <= LARGEST_SMALL_GROUP) {
            pairs_by_size[size] += size * (size - 1) / 2;
        }
        let fits =
            |&size: &usize| pairs_by_size[..=size].iter().sum::<usize>() <= PAIRS_FROM_SMALL_GROUPS + self.forms / 2;
        let largest = (2..=LARGEST_SMALL_GROUP).take_while(fits).last().unwrap_or(2);
        caps.add("large-patterns", self.all_groups().filter(|group| group.len() > largest).count());
        let mut pairs = Vec::new();
        for group in self.all_groups().filter(|group| group.len() <= largest) {
            let classes: SmallVec<[NameId; 8]> = group.iter().map(|member| member.2).collect();
            pairs.extend(every_pair(&classes));
        }
        pairs
    }

    /// In groups of any size, the classes whose fillers are parent and child, or a name and an expression that
    /// spells it out.
    pub fn with_related_fillers(&self, forms: &Forms, lexicon: &Lexicon, caps: &Caps) -> Vec<Pair> {
        let (tbox, groups) = (&forms.unfolding.tbox, self.all_groups().collect::<Vec<_>>());
        let pairs_in = |group: &&[Filled]| {
            let mut pairs = Vec::new();
            for same in group.chunk_by(|a, b| a.1 == b.1) {
                let mut add = |related: &NameId| link(same, filled_with(group, *related), caps, &mut pairs);
                match same[0].1.as_name() {
                    Some(name) => tbox.classes.parents(name).iter().chain(tbox.roles.parents(name)).for_each(add),
                    None if group[0].1.as_name().is_some() => {
                        lexicon.spelled_by(&forms.unfolding.store, same[0].1).iter().for_each(&mut add)
                    }
                    None => {}
                }
            }
            pairs
        };
        groups.par_iter().flat_map_iter(pairs_in).collect()
    }
}

/// All entries whose key another has too, and a few more. Most keys stand alone, and this spares sorting those.
fn with_repeated_keys(mut batches: Vec<Vec<Filled>>) -> Vec<Filled> {
    let words = (batches.iter().map(Vec::len).sum::<usize>() / 8).next_power_of_two();
    let place = |key: u64| ((key >> 32) as usize & (words - 1), 1u32 << (key >> 16 & 31));
    // Per word, the bits that were met once and those that were met again.
    let mut met = vec![(0u32, 0u32); words];
    for (word, bit) in batches.iter().flatten().map(|entry| place(entry.0)) {
        let (once, again) = met[word];
        met[word] = (once | bit, again | (once & bit));
    }
    let is_repeated = |entry: &Filled| {
        let (word, bit) = place(entry.0);
        met[word].1 & bit != 0
    };
    batches.par_iter_mut().for_each(|batch| batch.retain(is_repeated));
    batches.concat()
}

fn filled_with(group: &[Filled], name: NameId) -> &[Filled] {
    let rest = &group[group.partition_point(|member| member.1 < Concept::name(name))..];
    &rest[..rest.partition_point(|member| member.1 == Concept::name(name))]
}

fn link(ones: &[Filled], others: &[Filled], caps: &Caps, pairs: &mut Vec<Pair>) {
    if ones.len() * others.len() > LARGEST_BLOCK {
        return caps.add("large-patterns", 1);
    }
    for one in ones {
        pairs.extend(others.iter().filter(|other| other.2 != one.2).map(|other| Pair::new(one.2, other.2)));
    }
}

struct Collector<'s> {
    store: &'s Store<'s>,
    class: NameId,
    found: &'s mut Vec<Filled>,
    caps: &'s Caps,
}

impl Collector<'_> {
    fn add(&mut self, key: u64, filler: Concept) {
        self.found.push((key, filler, self.class));
    }

    fn collect(&mut self, form: Concept) {
        self.add(mix(1, form.bits()), WHOLE);
        if !form.is_complex() {
            return;
        }
        let start = self.found.len();
        if !self.slots(form, 0, 0, start + MOST_SLOTS) {
            self.caps.add("large-definitions", 1);
            self.found.truncate(start);
            self.outer_slots(form);
        } else if self.store.size(form) as usize <= MOST_SLOTS {
            let mut names: SmallVec<[NameId; 16]> = SmallVec::new();
            self.store.for_each_name(form, &mut |name| names.push(name));
            names.sort_unstable();
            for repeated in names.chunk_by(|a, b| a == b).filter(|same| same.len() > 1) {
                self.add(self.without(form, repeated[0]), Concept::name(repeated[0]));
            }
        }
    }

    /// The keys are those that [`Self::slots`] gives to the same places.
    fn outer_slots(&mut self, form: Concept) {
        let parts = self.store.atoms(&form);
        let total = parts.iter().fold(0u64, |sum, part| sum.wrapping_add(mix(2, part.bits())));
        for &part in parts.iter().filter(|part| !part.is_complex()) {
            self.add(mix(0, total.wrapping_sub(mix(2, part.bits()))), part);
        }
    }

    /// Whether all of them fit within `most`.
    fn slots(&mut self, concept: Concept, outside: u64, depth: usize, most: usize) -> bool {
        let store = self.store;
        let parts = if store.node(concept) == Node::Or { store.operands(concept) } else { store.atoms(&concept) };
        let total = parts.iter().fold(0u64, |sum, part| sum.wrapping_add(mix(2, part.bits())));
        for &part in parts {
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
                if !self.slots(filler, inside, depth + 1, most) {
                    return false;
                }
            }
        }
        self.found.len() <= most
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
