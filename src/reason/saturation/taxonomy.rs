//! The direct superclasses of each class, read off a saturation.

use std::cmp::Reverse;

use rayon::prelude::*;

use super::Saturation;
use super::forest::ContextId;
use crate::concept::{Id, NameId};

impl Saturation {
    /// Each satisfiable class with each class directly above it. Equivalent classes lie on a cycle of these.
    pub fn direct_edges(&self) -> Vec<(NameId, NameId)> {
        let share = self.forest.len().div_ceil(4 * rayon::current_num_threads()).max(1024);
        let batch = |first: usize| {
            let (mut edges, mut covered) = (Vec::new(), vec![None; self.rules.facts]);
            for id in (first..self.forest.len().min(first + share)).map(ContextId::at) {
                self.add_edges(id, &mut covered, &mut edges);
            }
            edges
        };
        (0..self.forest.len()).into_par_iter().step_by(share).flat_map_iter(batch).collect()
    }

    /// The first class that is the context's fact. For the root, any class that is equivalent to `Thing` will do.
    fn name_of(&self, id: ContextId) -> Option<NameId> {
        let everything = || self.known.state(id).listed.iter().find_map(|&fact| self.classes.get(fact).first());
        if id == ContextId::ROOT { everything() } else { self.classes_of(id).first() }.copied()
    }

    /// `covered` has, per fact, the last context for which it lay above a direct superclass.
    fn add_edges(&self, id: ContextId, covered: &mut [Option<ContextId>], edges: &mut Vec<(NameId, NameId)>) {
        let (forest, state) = (&self.forest, self.known.state(id));
        let Some(class) = self.name_of(id).filter(|_| !state.totals.is_empty) else { return };
        let (own, base) = (forest.get(id).fact, forest.get(id).base);
        let mut same = |other: NameId| edges.extend([(class, other), (other, class)]);
        self.classes_of(id).iter().filter(|&&other| other != class).for_each(|&other| same(other));
        let is_worked_out = state.totals.all > 0;
        if is_worked_out && id != ContextId::ROOT && !state.listed.contains(&own) {
            // Its base has it already.
            return self.name_of(base).into_iter().for_each(same);
        }

        let size = |context: ContextId| self.known.state(context).totals.listed;
        let mut above: Vec<(u32, ContextId)> = Vec::new();
        for &fact in state.listed.iter().filter(|&&fact| fact != own) {
            let (Some(&other), context) = (self.classes.get(fact).first(), forest.of(fact)) else { continue };
            if id == ContextId::ROOT || (size(context) >= size(id) && self.holds(context, own)) {
                same(other);
            } else {
                above.push((size(context), context));
            }
        }
        // A class has more above it than any of its superclasses has, so the direct ones come first.
        above.sort_unstable_by_key(|&(size, context)| (Reverse(size), context));
        for (_, context) in above {
            if covered[forest.get(context).fact.index()] == Some(id) {
                continue;
            }
            edges.extend(self.name_of(context).map(|upper| (class, upper)));
            for holder in forest.upwards(context) {
                covered[forest.get(holder).fact.index()] = Some(id);
                if forest.is_at_or_under(id, holder) {
                    break;
                }
                self.known.state(holder).listed.iter().for_each(|fact| covered[fact.index()] = Some(id));
            }
        }
        if id != ContextId::ROOT && covered[forest.get(base).fact.index()] != Some(id) {
            edges.extend(self.name_of(base).map(|upper| (class, upper)));
        }
    }
}
