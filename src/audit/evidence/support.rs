//! What the axioms of likely twins say of other names. The stage of renamings fills it in.

use smallvec::SmallVec;

use super::parallel;
use super::signal::{About, Reasons, Signal};
use crate::audit::context::Context;
use crate::audit::pair::Entry;
use crate::concept::{Map, NameId, Pair};

/// Two vocabularies describe one field if they have this many twins, and one for so many names.
const FEWEST_PARALLEL: u32 = 4;
const PARALLEL_ONE_IN: u32 = 25;

/// What speaks for one replacement in the axioms of the pairs that ask for it.
#[derive(Clone, Debug, Default)]
pub(in crate::audit) struct Support {
    /// The likely twins that ask for it, those that ask most plainly first.
    pub goals: Vec<Pair>,
    /// Each gives up to one vote, and less where it is in doubt itself or leaves a choice.
    pub votes: f32,
    /// The votes, over those that the more used of its names could have had.
    pub share: f32,
    /// The most votes that another replacement of one of its names has, and that name.
    pub rival: Option<(f32, NameId)>,
}

/// Per name, its likely twins with their chances.
#[derive(Default)]
pub(in crate::audit) struct Twins {
    by_name: Map<NameId, SmallVec<[(NameId, f32); 1]>>,
    /// How many there are between two vocabularies.
    counts: Map<[u32; 2], u32>,
}

fn vocabularies(context: &Context<'_>, pair: Pair) -> [u32; 2] {
    let [one, other] = [pair.0, pair.1].map(|name| context.vocabularies.number(name));
    [one.min(other), one.max(other)]
}

impl Twins {
    pub fn of(&self, name: NameId) -> &[(NameId, f32)] {
        self.by_name.get(&name).map_or(&[], |twins| twins)
    }

    pub fn chance(&self, one: NameId, other: NameId) -> Option<f32> {
        self.of(one).iter().find(|twin| twin.0 == other).map(|twin| twin.1)
    }

    /// The twin of `name` that the author of `neighbour` made.
    pub fn beside(&self, context: &Context<'_>, name: NameId, neighbour: NameId) -> Option<(NameId, f32)> {
        self.of(name).iter().copied().find(|twin| context.vocabularies.are_one(twin.0, neighbour))
    }

    /// Whether the two are of different vocabularies, and a good part of the larger has twins in the smaller.
    pub fn are_parallel(&self, context: &Context<'_>, pair: Pair) -> bool {
        let (key, sizes) = (vocabularies(context, pair), [pair.0, pair.1].map(|name| context.vocabularies.size(name)));
        let is_many = |&count: &u32| count >= FEWEST_PARALLEL && count * PARALLEL_ONE_IN >= sizes[0].max(sizes[1]);
        key[0] != key[1] && self.counts.get(&key).is_some_and(is_many)
    }

    pub fn add(&mut self, context: &Context<'_>, pair: Pair, chance: f32) {
        *self.counts.entry(vocabularies(context, pair)).or_default() += 1;
        self.by_name.entry(pair.0).or_default().push((pair.1, chance));
        self.by_name.entry(pair.1).or_default().push((pair.0, chance));
    }
}

/// Two classes whose axioms are the same once likely twins are taken as equal.
#[derive(Clone, Debug)]
pub(in crate::audit) struct Congruence {
    /// The twins in which they differ.
    pub renamings: Vec<Pair>,
    /// That of all those together.
    pub chance: f32,
    pub both_defined: bool,
}

#[derive(Default)]
pub(in crate::audit) struct Supports {
    pub twins: Twins,
    pub renamings: Map<Pair, Support>,
    pub expansions: Map<Entry, Support>,
    pub congruent: Map<Pair, Congruence>,
}

impl Support {
    fn collect(&self, reasons: &mut Reasons<'_>) {
        let example = About::Goals { first: self.goals[0], count: self.goals.len() as u32 };
        // Votes that a rival has too do not decide between the two.
        let lead = self.votes - self.rival.map_or(0.0, |rival| rival.0);
        reasons.add(Signal::AskedFor, self.votes.min(1.0 + lead.max(0.0)), example);
        reasons.measure(Signal::AskedByShare, self.share);
        if let Some((votes, name)) = self.rival.filter(|rival| rival.0 >= self.votes) {
            reasons.add(Signal::Outbid, votes / self.votes, About::Name(name));
        }
    }
}

impl Supports {
    pub(super) fn collect_for_expansion(&self, entry: &Entry, reasons: &mut Reasons<'_>) {
        if let Some(support) = self.expansions.get(entry) {
            support.collect(reasons);
            if let Some(&(twin, chance)) = self.twins.of(entry.0).first() {
                reasons.add(Signal::HasOtherTwin, chance, About::Names(entry.0, twin));
            }
        }
    }

    /// Votes do not count for a name and its own ancestor: a child's axioms may name either.
    pub(super) fn collect(&self, context: &Context<'_>, pair: Pair, is_nested: bool, reasons: &mut Reasons<'_>) {
        let (support, is_parallel) =
            (self.renamings.get(&pair).filter(|_| !is_nested), self.twins.are_parallel(context, pair));
        if let Some(support) = support {
            support.collect(reasons);
            if context.vocabularies.are_one(pair.0, pair.1) {
                reasons.add(Signal::AskedWithin, support.votes, About::Nothing);
            }
        }
        // A shared text is worth a look even where another twin is likelier: one side may have the term twice.
        if (support.is_some() || is_parallel) && !reasons.have_a_shared_text() {
            let taken = [(pair.0, pair.1), (pair.1, pair.0)].into_iter().filter_map(|(name, other)| {
                let (twin, chance) = self.twins.beside(context, name, other).filter(|twin| twin.0 != other)?;
                Some((chance, About::Names(name, twin)))
            });
            if let Some((chance, about)) = taken.max_by(|a, b| a.0.total_cmp(&b.0)) {
                reasons.add(Signal::HasOtherTwin, chance, about);
            }
        }
        if is_parallel {
            parallel::collect(context, &self.twins, pair, reasons);
        }
        if let Some(congruence) = self.congruent.get(&pair) {
            let signal = if congruence.both_defined { Signal::DefinedAlike } else { Signal::DescribedAlike };
            let Pair(one, other) = congruence.renamings[0];
            reasons.add(signal, congruence.chance, About::Names(one, other));
        }
    }
}
