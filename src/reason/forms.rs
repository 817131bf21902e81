//! The expressions by which classes are compared, reduced so that equivalent ones are equal.

use rayon::prelude::*;

use super::background::Background;
use super::unfolding::{Meanings, Unfolding};
use crate::concept::{Budget, Caps, Concept, Lists, Map, NameId, Pair, Reasoner, Set, Store};
use crate::terminology::{Kind, Terminology};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Basis {
    Definition,
    Description,
    /// The two classes are equivalent, though not by their definitions alone. No form has this basis.
    Axioms,
}

/// One reading of one definition or description.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Form {
    pub basis: Basis,
    pub written: Concept,
    /// Reduced, with defined names left as they are.
    pub folded: Concept,
    /// Unfolded and reduced.
    pub closed: Concept,
    /// The same, with the designated names as variables.
    pub open: Concept,
}

pub(crate) struct Forms {
    pub unfolding: Unfolding,
    pub of: Lists<Form>,
    /// The definitions of unsatisfiable classes, which are only compared for equality.
    pub of_unsatisfiable: Lists<Form>,
    /// How many expressions were too costly to reduce in full.
    pub unreduced: usize,
}

const STEPS_PER_EXPRESSION: u64 = 2_000_000;
/// Each batch has a cache of its own. The size is fixed, so results do not depend on the number of threads.
const BATCH: usize = 4096;

impl Forms {
    pub fn new(terminology: &Terminology, background: &Background, variables: Set<NameId>, caps: &Caps) -> Self {
        let mut unfolding = background.unfolding(terminology, variables);
        let mut compared = Vec::new();
        for class in terminology.live_classes() {
            compared.extend(terminology.definitions(class).map(|written| (class, Basis::Definition, written)));
            let is_whole = !terminology.is(class, Kind::PARTLY_DESCRIBED | Kind::PARTLY_DEFINED);
            if terminology.is_described(class) && is_whole && !background.is_unsatisfiable(class) {
                compared.push((
                    class,
                    Basis::Description,
                    unfolding.store.and(terminology.superclasses.get(class).iter().copied()),
                ));
            }
        }
        let batches: Vec<_> = compared.par_chunks(BATCH).map(|batch| reduce_all(&unfolding, batch, caps)).collect();
        let (mut all, mut unreduced) = (Vec::with_capacity(compared.len()), 0);
        for (layer, forms, gave_up) in batches {
            let mut adopted = Map::default();
            let mut adopt = |concept| unfolding.store.adopt(&layer, concept, &mut adopted);
            let moved = |(class, form): (NameId, Form)| {
                (class, Form { folded: adopt(form.folded), closed: adopt(form.closed), open: adopt(form.open), ..form })
            };
            all.extend(forms.into_iter().map(moved));
            unreduced += gave_up;
        }
        let of_unsatisfiable = Lists::from_sorted(all.extract_if(.., |form| background.is_unsatisfiable(form.0)));
        Self { unfolding, of: Lists::from_sorted(all), of_unsatisfiable, unreduced }
    }

    /// The definitions of two unsatisfiable classes, if they say the same. Those two stay twins once they are mended.
    pub fn restatement(&self, Pair(one, other): Pair) -> Option<[&Form; 2]> {
        let others = self.of_unsatisfiable.get(other);
        self.of_unsatisfiable.get(one).iter().find_map(|first| {
            let says_the_same =
                |second: &&Form| first.wordings().any(|one| second.wordings().any(|other| one == other));
            others.iter().find(says_the_same).map(|second| [first, second])
        })
    }
}

fn reduce_all(
    unfolding: &Unfolding,
    batch: &[(NameId, Basis, Concept)],
    caps: &Caps,
) -> (Store<'static>, Vec<(NameId, Form)>, usize) {
    let mut reasoner = unfolding.reasoner(Budget::steps(0));
    let (mut forms, mut gave_up) = (Vec::with_capacity(batch.len()), 0);
    for &(class, basis, written) in batch {
        reasoner.renew(Budget::steps(STEPS_PER_EXPRESSION));
        forms.extend(Form::readings(&mut reasoner, &unfolding.meanings, basis, written).map(|form| (class, form)));
        gave_up += usize::from(reasoner.exhausted());
        caps.add_noted(&reasoner.budget);
    }
    (reasoner.store.into_layer(), forms, gave_up)
}

impl Form {
    /// Its ground expressions, but for `Nothing`, to which any contradiction reduces.
    pub fn wordings(&self) -> impl Iterator<Item = Concept> + use<> {
        [self.written, self.folded, self.closed].into_iter().filter(|&wording| wording != Concept::BOTTOM)
    }

    /// The expression unfolded as it stands and, where they differ from that, two more readings: unfolded after its
    /// redundant parts are gone, and [refolded](Meanings::refolded).
    ///
    /// The second finds `A and B` equal to `A` where the defined `A` is told to be a `B`. Unfolding alone forgets that.
    pub fn readings(
        reasoner: &mut Reasoner<'_>,
        meanings: &Meanings,
        basis: Basis,
        written: Concept,
    ) -> impl Iterator<Item = Self> + use<> {
        let normal = reasoner.normal(written);
        let folded = reasoner.reduce(normal);
        let mut read = |expression| {
            let unfolded = meanings.closed(reasoner, expression);
            let closed = if unfolded == normal { folded } else { reasoner.reduce(unfolded) };
            let open = if meanings.variables.is_empty() { unfolded } else { meanings.open(reasoner, expression) };
            let open = if reasoner.store.is_ground(open) { closed } else { reasoner.reduce(open) };
            Self { basis, written, folded, closed, open }
        };
        let plain = read(written);
        let trimmed = (folded != normal).then(|| read(folded)).filter(|trimmed| *trimmed != plain);
        let [closed, open] = [plain.closed, plain.open].map(|form| meanings.refolded(reasoner, form));
        let refolded = (closed != plain.closed).then(|| Self {
            closed: reasoner.reduce(closed),
            open: reasoner.reduce(open),
            ..plain
        });
        [plain].into_iter().chain(trimmed).chain(refolded)
    }
}
