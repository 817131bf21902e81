//! What a retired term says of itself, and the declarations that new statements need.

use super::{Part, Rules, State};
use crate::concept::{Set, sorted};
use crate::syntax::{Form, Head, Literal, Sort, Term};
use crate::terminology::{Kind, Syntax, iri};

impl Rules<'_> {
    pub(super) fn mark_retired(&mut self) {
        for merge in self.plan.merges() {
            let Some(part) = self.home(merge.retired) else { continue };
            let (customs, kind) = (&self.files[part.file].customs, self.plan.kind(merge.retired));
            let deprecation = match (customs.deprecates_by_type, kind.is(Kind::CLASS)) {
                (true, is_class) if is_class || kind.is(Kind::PROPERTY | Kind::RDF_PROPERTY) => {
                    let kind = if is_class { Kind::CLASS | Kind::DEPRECATED } else { Kind::DEPRECATED };
                    Form::new(Head::Declaration(kind), vec![Term::name(merge.retired)])
                }
                _ => Form::about(merge.retired, iri::DEPRECATED, Term::Literal(Literal::typed("true", "boolean"))),
            };
            let link = Form::about(merge.retired, &customs.replaced_by, Term::name(merge.survivor));
            let reason = Form::about(merge.retired, iri::OBSOLESCENCE_REASON, Term::name(iri::TERMS_MERGED));
            for mark in [deprecation, link].into_iter().chain(customs.gives_reason.then_some(reason)) {
                self.add(part, mark);
            }
        }
    }

    /// Declares what is new to a file that declares such names. OBO has stanzas instead.
    pub(super) fn declare(&mut self) {
        let (plan, mut wanted, mut used) = (self.plan, Vec::<(Part, Kind, String)>::new(), Set::default());
        for (_, item) in self.standing().filter(|(_, item)| item.state != State::Unchanged && !self.is_obo(item.part)) {
            let (file, form) = (&self.files[item.part.file], &item.form);
            let contents = &file.document.contents;
            let declares_properties = match file.source.syntax {
                Syntax::Manchester => true,
                Syntax::Functional | Syntax::OwlXml => {
                    contents.declares(Kind::CLASS | Kind::PROPERTY | Kind::INDIVIDUAL)
                }
                _ => contents.declares(Kind::ANNOTATION_PROPERTY),
            };
            let own = (form.head == Head::Assertion && form.sort == Sort::Annotation).then_some(form);
            for property in own.into_iter().chain(&form.annotations).filter_map(|own| own.parts.first()?.iri()) {
                let is_built_in = [iri::OWL, iri::RDFS].iter().any(|namespace| property.starts_with(namespace));
                if declares_properties
                    && !is_built_in
                    && !contents.mentions(property)
                    && !plan.kind(property).is(Kind::PROPERTY)
                {
                    wanted.push((item.part, Kind::ANNOTATION_PROPERTY, property.into()));
                }
            }
            // The link to a survivor in another file needs no declaration of it.
            form.for_each_leaf(&mut |leaf| {
                used.extend(
                    leaf.iri()
                        .filter(|&name| {
                            own.is_none() || form.subject() == Some(name) || file.source.syntax == Syntax::Manchester
                        })
                        .map(|name| (item.part, name)),
                )
            });
        }
        for (_, item) in self.standing() {
            if let (Head::Declaration(kind), Some(merge)) =
                (item.form.head, item.form.subject().and_then(|name| plan.merge_of(name)))
                && kind != Kind::NONE
                && !kind.is(Kind::DEPRECATED)
                && used.contains(&(item.part, merge.survivor))
                && !self.files[item.part.file].document.contents.declared(merge.survivor).is(kind)
            {
                wanted.push((item.part, kind, merge.survivor.into()));
            }
        }
        for (part, kind, name) in sorted(wanted) {
            self.add(part, Form::new(Head::Declaration(kind), vec![Term::name(name)]));
        }
    }
}
