//! Puts defined names back into a value, where unfolding took them out.

use super::Tester;
use crate::concept::{Concept, NameId, Parts};
use crate::reason::Form;

impl Tester<'_> {
    /// The result is equivalent to `value` in the ontology, and mentions no replaced name.
    pub(super) fn fold(&mut self, value: Concept, forms: [&Form; 2], replaced: &[NameId]) -> Concept {
        if !value.is_complex() {
            return value;
        }
        let (context, pair) = (self.context, self.pair);
        let usable = |name: &NameId| !pair.has(*name) && !replaced.contains(name);
        // The names that the two authors used, each with what it unfolds to, the largest first.
        let mut used: Vec<(NameId, Concept)> = Vec::new();
        for form in forms {
            context.store().for_each_name(form.written, &mut |name| {
                used.extend(
                    context
                        .forms
                        .of
                        .get(name)
                        .iter()
                        .filter(|_| context.terminology.is_defined(name) && usable(&name))
                        .map(|form| (name, form.closed)),
                );
            });
        }
        used.sort_by_key(|&(name, closed)| (std::cmp::Reverse(context.store().size(closed)), name));
        used.dedup();
        let mut value = value;
        // A replacement is not searched further, so each round reaches the fillers beside it.
        loop {
            let before = value;
            value = self.reasoner.store.replace(value, &mut |store, part| {
                if !part.is_complex() {
                    return Some(part);
                }
                let exact = used.iter().find(|used| used.1 == part).map(|used| used.0).or(context
                    .defined_by
                    .get(&part)
                    .copied()
                    .filter(usable));
                exact.map(Concept::name).or_else(|| {
                    let atoms = store.conjuncts(part);
                    let within = |closed: &Concept| {
                        closed.is_complex() && store.atoms(closed).iter().all(|atom| atoms.contains(atom))
                    };
                    let &(name, closed) = used.iter().find(|used| within(&used.1))?;
                    let rest: Parts =
                        atoms.iter().copied().filter(|atom| !store.atoms(&closed).contains(atom)).collect();
                    Some(store.and(rest.into_iter().chain([Concept::name(name)])))
                })
            });
            if value == before {
                return value;
            }
        }
    }
}
