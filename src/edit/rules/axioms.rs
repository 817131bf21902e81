//! The axioms that use retired names, and the definitions that reviewers have accepted.

use super::texts::is_concept_type;
use super::{Loss, Part, Rules, State};
use crate::concept::Set;
use crate::edit::annotations::{CONSIDER, is_of_the_entry};
use crate::edit::plan::Merge;
use crate::edit::rename::{definition, is_trivial, link, rename, without_circle};
use crate::error::{Error, Result};
use crate::syntax::{Form, Head, Identity, Term, functional};

fn is_suggestion_in_a_string(form: &Form) -> bool {
    form.as_assertion().is_some_and(|(property, _, value)| property == CONSIDER && value.literal().is_some())
}

impl<'r> Rules<'r> {
    /// The logical definitions that survivors keep or are sure to get.
    pub(super) fn kept_definitions(&self) -> Set<Identity> {
        let is_kept = |form: &&Form| {
            definition(form).is_some_and(|(name, _)| !self.plan.merge_of(name).is_some_and(|own| own.loses_definition))
        };
        let renamed = |form: &Form| {
            let mut form = form.clone();
            rename(self.plan, &mut form, None);
            form.identity()
        };
        self.standing().map(|(_, item)| &item.form).filter(is_kept).map(renamed).collect()
    }

    /// The merge of the retired term that the statement is about. One between equals is about none of them as long as
    /// it names a term that stays our own.
    fn merge_of_subject(&self, form: &Form) -> Option<&'r Merge<'r>> {
        let merge = self.plan.merge_of(form.subject()?)?;
        let is_own = |part: &Term| part.iri().is_some_and(|name| self.plan.is_own(self.plan.renamed(name)));
        (!merge.is_foreign || form.head.set_start() != Some(0) || !form.parts.iter().any(is_own)).then_some(merge)
    }

    pub(super) fn drop_if_link_to_itself(&mut self, item: usize) -> bool {
        let plan = self.plan;
        let ends = link(plan, &self.items[item].form)
            .filter(|[from, to]| from != to && plan.renamed(from) == plan.renamed(to));
        if let Some([from, _]) = &ends {
            self.report(Loss::LinkToItself, item, plan.renamed(from));
            self.drop_item(item);
        }
        ends.is_some()
    }

    /// Takes any statement but a declaration or an annotation of a retired term.
    pub(super) fn axiom(&mut self, item: usize, definitions: &Set<Identity>) {
        let (plan, old) = (self.plan, &self.items[item].form);
        let (merge, mut new, is_definition) = (self.merge_of_subject(old), old.clone(), definition(old).is_some());
        let relation = old.parts.last().and_then(|upper| upper.parts_of(Head::Some)?.first()?.iri());
        match merge {
            Some(merge) if old.head == Head::Other => return self.report(Loss::Unread, item, merge.survivor),
            // A creator is no less one for being written as a relationship.
            Some(_)
                if is_concept_type(old) || (old.head == Head::SubClassOf && relation.is_some_and(is_of_the_entry)) =>
            {
                return self.leave(item);
            }
            _ => {}
        }
        let renamed = rename(plan, &mut new, None);
        if !renamed.is_changed || self.drop_if_link_to_itself(item) {
            return;
        }
        // A suggestion in a string is a curator's own text, and no chain, so the survivor is suggested beside it.
        if is_suggestion_in_a_string(&self.items[item].form) && merge.is_none() {
            self.add(self.items[item].part, new);
            return;
        }
        if renamed.lost_difference {
            let mut seen = Set::default();
            let twice = self.items[item]
                .form
                .parts
                .iter()
                .filter_map(Term::iri)
                .map(|name| plan.renamed(name))
                .find(|name| !seen.insert(*name));
            let twice = twice.unwrap_or("a class").to_owned();
            self.report(Loss::Disjointness, item, &twice);
        }
        if is_trivial(&new) {
            return self.drop_item(item);
        }
        match (merge, without_circle(&new)) {
            (Some(merge), _) if merge.is_foreign => {
                if !plan.is_told(&new) {
                    self.report(Loss::Foreign, item, merge.survivor);
                }
                self.drop_item(item);
            }
            (_, Some(parents)) => {
                self.drop_item(item);
                for parent in parents {
                    let added = self.add(self.destination(self.items[item].part, &parent), parent);
                    self.items[added].form.sort = new.sort;
                }
            }
            (Some(merge), None)
                if is_definition && merge.loses_definition && !definitions.contains(&new.identity()) =>
            {
                self.report(Loss::Definition, item, merge.survivor);
                self.drop_item(item);
            }
            (Some(_), None) => self.hand_over(item, new),
            (None, None) => (self.items[item].form, self.items[item].state) = (new, State::Changed),
        }
    }

    pub(super) fn add_expansions(&mut self) -> Result<()> {
        let plan = self.plan;
        for expansion in &plan.expansions {
            let damaged = |_| Error::new(format!("{}: the axioms cell is damaged", expansion.place));
            let mut axiom = functional::axiom(&expansion.axiom.to_string()).map_err(damaged)?.without_spans();
            rename(plan, &mut axiom, None);
            if let (Head::EquivalentProperties, [name, Term::Form(inverse)]) = (axiom.head, &axiom.parts[..]) {
                axiom = Form::new(Head::InverseProperties, [std::slice::from_ref(name), &inverse.parts].concat())
                    .with_sort(axiom.sort);
            }
            let part = self.home(expansion.defined).unwrap_or(Part { file: 0, graph: 0 });
            for form in without_circle(&axiom).unwrap_or(vec![axiom]).into_iter().filter(|form| !is_trivial(form)) {
                let is_other_definition = |own: &Form| {
                    definition(own).is_some_and(|own| own.0 == expansion.defined) && own.identity() != form.identity()
                };
                let cause = match () {
                    () if !self.files[part.file].document.can_say(&form) => "OBO cannot say it",
                    () if self.is_obo(part)
                        && definition(&form).is_some()
                        && self.standing().any(|(_, own)| is_other_definition(&own.form)) =>
                    {
                        "the term has or gets another, and OBO allows no second"
                    }
                    () => {
                        self.add(part, form);
                        continue;
                    }
                };
                let (place, name, axiom) = (&expansion.place, plan.described(expansion.defined), &expansion.axiom);
                self.losses
                    .push((None, format!("{place}: the definition of {name} is not added, since {cause}: {axiom}")));
            }
        }
        Ok(())
    }
}
