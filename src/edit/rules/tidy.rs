//! Takes out what the merge has made a repeat, a second value or a breach of SKOS.

use super::{Item, Loss, Part, Rules, State};
use crate::concept::{Map, Set};
use crate::syntax::{Form, Head, Identity, Term};
use crate::terminology::iri;

pub(super) fn is_related(property: &str) -> bool {
    property.strip_prefix(iri::SKOS) == Some("related")
}

impl Item {
    fn is_received(&self) -> bool {
        matches!(self.state, State::Received | State::FromLabel)
    }
}

/// All that lies above a name, by a function that gives what lies directly above one.
fn ancestors<'n>(start: &'n str, above: impl Fn(&'n str) -> Vec<&'n str>) -> Set<&'n str> {
    let (mut found, mut open) = (Set::default(), vec![start]);
    while let Some(name) = open.pop() {
        open.extend(above(name).into_iter().filter(|&upper| found.insert(upper)));
    }
    found
}

impl Rules<'_> {
    pub(super) fn tidy(&mut self) {
        self.tidy_synonyms();
        self.pool_repeats();
        self.keep_single_values();
        self.drop_redundant_parents();
        self.keep_thesaurus_valid();
    }

    pub(super) fn touch(&mut self, item: usize) {
        if self.items[item].state == State::Unchanged {
            self.items[item].state = State::Changed;
        }
    }

    /// Gives a statement those of the annotations that it lacks.
    pub(super) fn pool(&mut self, item: usize, annotations: &[Form]) {
        let own = &mut self.items[item].form.annotations;
        let (count, mut known): (_, Set<Identity>) = (own.len(), own.iter().map(Form::identity).collect());
        own.extend(annotations.iter().filter(|new| known.insert(new.identity())).map(Form::without_spans));
        if own.len() > count {
            self.touch(item);
        }
    }

    /// Of statements that have become the same, one stays and has the annotations of all. Old repeats are left alone.
    fn pool_repeats(&mut self) {
        let mut order: Vec<usize> =
            self.standing().filter(|(_, own)| own.form.head < Head::Rule).map(|(item, _)| item).collect();
        order.sort_by_key(|&item| {
            (
                self.items[item].state != State::Unchanged,
                self.items[item].is_received(),
                self.items[item].origin.is_none(),
            )
        });
        let mut holders: Map<(Part, Identity), usize> = Map::default();
        for item in order {
            let holder = *holders.entry((self.items[item].part, self.items[item].form.identity())).or_insert(item);
            if holder != item && self.items[item].state != State::Unchanged {
                self.pool(holder, &self.items[item].form.annotations.clone());
                self.drop_item(item);
            }
        }
    }

    /// OBO allows a relation one domain, one range and one inverse, in whichever files they stand.
    fn keep_single_values(&mut self) {
        let is_single = |own: &Item| matches!(own.form.head, Head::Domain | Head::Range | Head::InverseProperties);
        let mut order: Vec<usize> = self.standing().filter(|(_, own)| is_single(own)).map(|(item, _)| item).collect();
        order.sort_by_key(|&item| self.items[item].is_received());
        let mut taken: Map<(Head, String), Identity> = Map::default();
        for item in order {
            let (own, identity) = (&self.items[item], self.items[item].form.identity());
            let Some(subject) = own.form.subject().map(String::from) else { continue };
            let is_obo = self.is_obo(own.part) || self.home(&subject).is_some_and(|home| self.is_obo(home));
            if *taken.entry((own.form.head, subject.clone())).or_insert(identity) != identity
                && own.is_received()
                && is_obo
            {
                self.report(Loss::SecondValue, item, &subject);
                self.drop_item(item);
            }
        }
    }

    /// A survivor is not left with a parent and a parent of that, unless it had both or the axiom has annotations.
    fn drop_redundant_parents(&mut self) {
        let plan = self.plan;
        let mut parents: std::collections::BTreeMap<(String, Part), Vec<(usize, String)>> = Default::default();
        for (item, own) in self.standing().filter(|(_, own)| own.form.head == Head::SubClassOf) {
            if let [Term::Iri(lower), Term::Iri(upper)] = &own.form.parts[..]
                && plan.survives(&lower.text)
            {
                parents.entry((lower.text.clone(), own.part)).or_default().push((item, upper.text.clone()));
            }
        }
        let mut dropped: Set<(&str, &str)> = Set::default();
        for ((survivor, _), all) in parents.iter().filter(|(_, all)| all.len() > 1) {
            for (lower_item, lower) in all {
                if self.items[*lower_item].state == State::Dropped {
                    continue;
                }
                // A way through the survivor itself would lean on the axiom that is to go.
                let above = |name| {
                    plan.parents(name).filter(|&upper| upper != survivor && !dropped.contains(&(name, upper))).collect()
                };
                let ancestors = ancestors(lower, above);
                for (item, upper) in all.iter().filter(|(_, upper)| upper != lower) {
                    let own = &self.items[*item];
                    let is_implied = ancestors.contains(&**upper) || own.form.parts[1].is_thing();
                    if is_implied
                        && own.form.annotations.is_empty()
                        && (own.is_received() || self.items[*lower_item].is_received())
                    {
                        self.drop_item(*item);
                        dropped.insert((survivor, upper));
                    }
                }
            }
        }
    }

    /// Related concepts must not lie below each other, and a top concept must not lie below any.
    fn keep_thesaurus_valid(&mut self) {
        let plan = self.plan;
        let are_in_line = |one: &str, other: &str, is_merged: bool| {
            [(one, other), (other, one)]
                .iter()
                .any(|&(lower, upper)| ancestors(lower, |name| plan.broader(name, is_merged)).contains(upper))
        };
        let breach = |(item, own): (usize, &Item)| {
            let (property, subject, value) = own.form.as_assertion()?;
            let (other, is_changed) = (value.iri()?, own.state != State::Unchanged);
            let lies_below =
                |concept: &str| is_changed && !plan.broader(concept, false).is_empty() && plan.survives(concept);
            let concept = match property.strip_prefix(iri::SKOS)? {
                "related"
                    if are_in_line(subject, other, true) && (is_changed || !are_in_line(subject, other, false)) =>
                {
                    subject
                }
                "topConceptOf" if lies_below(subject) => subject,
                "hasTopConcept" if lies_below(other) => other,
                _ => return None,
            };
            Some((item, concept.to_owned()))
        };
        for (item, concept) in self.standing().filter_map(breach).collect::<Vec<_>>() {
            self.report(Loss::Hierarchy, item, &concept);
            self.drop_item(item);
        }
    }
}
