//! The classes whose axioms are the same once likely twins are taken as equal, in however many names they differ.

use rayon::prelude::*;

use super::translation::{signature, translated};
use crate::audit::context::Context;
use crate::audit::evidence::{Congruence, Supports, Twins};
use crate::concept::{Budget, Concept, Map, NameId, Pair, Set, every_pair, sorted};
use crate::reason::{Basis, Form};

const STEPS_PER_FORM: u64 = 20_000;
/// Of more classes with one definition, none is paired here. A description counts only where just two have it.
const LARGEST_GROUP: usize = 6;

/// The one name that stands for this one and its twins.
fn standing_name(context: &Context<'_>, twins: &Twins, name: NameId) -> Option<NameId> {
    let better = twins.of(name).iter().map(|twin| twin.0).find(|&twin| context.yields_to(name, twin))?;
    Some(standing_name(context, twins, better).unwrap_or(better))
}

/// Those that differ in one name alone are left to the pair test.
pub(super) fn find(context: &Context<'_>, supports: &mut Supports) {
    let (twins, store) = (&supports.twins, context.store());
    let has_twin = |name: NameId| !twins.of(name).is_empty();
    let is_untouched = store.mark_plain(|name| !has_twin(name), |role| !has_twin(role.name()));
    let touched =
        context.forms.of.iter().filter(|form| form.1.folded.is_complex() && !is_untouched[form.1.folded.place()]);
    let touched: Vec<(NameId, &Form)> = touched.collect();
    let with_two_twins = |form: &(NameId, &Form)| {
        signature(store, form.1.folded).into_iter().filter(|&name| has_twin(name)).nth(1).is_some()
    };
    let touched: Vec<(NameId, &Form)> = touched.into_par_iter().filter(with_two_twins).collect();
    let mut reasoner = context.forms.unfolding.reasoner(Budget::steps(0));
    let mut keyed: Vec<(Concept, NameId, &Form)> = Vec::new();
    for (class, form) in touched {
        reasoner.renew(Budget::steps(STEPS_PER_FORM));
        let key = translated(&mut reasoner, form.folded, &|name| standing_name(context, twins, name), &[]);
        context.caps.add("renaming-steps", usize::from(reasoner.exhausted()));
        keyed.push((key, class, form));
    }
    keyed.sort_by_key(|&(key, class, _)| (key, class));
    keyed.dedup_by_key(|&mut (key, class, _)| (key, class));
    let mut found = Map::default();
    for group in keyed.chunk_by(|a, b| a.0 == b.0).filter(|group| group.len() > 1) {
        let forms: Map<NameId, &Form> = group.iter().map(|member| (member.1, member.2)).collect();
        let defined = group.iter().filter(|member| group.len() == 2 || member.2.basis == Basis::Definition);
        let classes: Vec<NameId> = defined.map(|member| member.1).collect();
        if classes.len() > LARGEST_GROUP {
            context.caps.add("large-patterns", 1);
            continue;
        }
        for pair in every_pair(&classes).filter(|pair| !context.told_equivalent(pair.0, pair.1)) {
            found.extend(congruence(context, twins, pair, [forms[&pair.0], forms[&pair.1]]).map(|one| (pair, one)));
        }
    }
    supports.congruent = found;
}

fn congruence(context: &Context<'_>, twins: &Twins, pair: Pair, forms: [&Form; 2]) -> Option<Congruence> {
    let [ones, others] = forms.map(|form| signature(context.store(), form.folded));
    let others: Set<NameId> = others.into_iter().collect();
    let renaming = |name: NameId| {
        let twin = twins.of(name).iter().find(|twin| others.contains(&twin.0))?;
        Some(Pair::new(name, twin.0))
    };
    let renamings = sorted(ones.into_iter().filter(|name| !others.contains(name)).filter_map(renaming));
    let chance = renamings.iter().filter_map(|names| twins.chance(names.0, names.1)).product();
    let both_defined = forms.iter().all(|form| form.basis == Basis::Definition);
    (renamings.len() > 1 && !renamings.contains(&pair)).then_some(Congruence { renamings, chance, both_defined })
}
