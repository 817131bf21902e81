//! The labels, synonyms, text definitions and other annotations of retired terms.

use super::{Loss, Rules, State};
use crate::concept::Map;
use crate::edit::annotations::{ALTERNATIVE_LABEL, Fate, SKOS_XL, skos_name};
use crate::edit::plan::Merge;
use crate::edit::rename::rename;
use crate::syntax::{Form, Head, Literal, Sort, Term};
use crate::terminology::{Kind, TextKind, iri};

/// A label, text definition or comment that a survivor has, or has been given.
pub(super) struct Held {
    /// `None` for one in a file that is not edited.
    item: Option<usize>,
    property: String,
    text: Literal,
    /// The term whose it was.
    donor: String,
}

/// By survivor and kind.
pub(super) type Texts = Map<(String, Fate), Vec<Held>>;

pub(super) fn is_literal_form(property: &str) -> bool {
    property.strip_prefix(SKOS_XL) == Some("literalForm")
}

/// A text without a language may be in any.
fn share_a_language(one: &Literal, other: &Literal) -> bool {
    one.language.as_ref().zip(other.language.as_ref()).is_none_or(|(one, other)| one.eq_ignore_ascii_case(other))
}

/// The text with its spacing evened.
fn words(literal: &Literal) -> String {
    literal.text.split_whitespace().collect::<Vec<_>>().join(" ")
}

fn is_same(one: &Literal, other: &Literal) -> bool {
    share_a_language(one, other) && words(one) == words(other)
}

impl Rules<'_> {
    /// The text of an annotation, which may be that of a SKOS-XL label.
    fn text_of(&self, form: &Form) -> Option<Literal> {
        let (_, _, value) = form.as_assertion()?;
        value.literal().or_else(|| self.literal_forms.get(&value.identity())).cloned()
    }

    pub(super) fn survivors_texts(&self) -> Texts {
        let (plan, mut all) = (self.plan, Texts::default());
        for (item, own) in self.standing() {
            let Some((property, subject, _)) = own.form.as_assertion().filter(|own| plan.survives(own.1)) else {
                continue;
            };
            if let fate @ (Fate::Label | Fate::TextDefinition | Fate::Comment) = plan.fate(property) {
                let text = self.text_of(&own.form).unwrap_or_default();
                all.entry((subject.into(), fate)).or_default().push(Held {
                    item: Some(item),
                    property: property.into(),
                    text,
                    donor: subject.into(),
                });
            }
        }
        for survivor in plan.merges().map(|merge| merge.survivor) {
            for (fate, kind) in [(Fate::Label, TextKind::Label), (Fate::TextDefinition, TextKind::Definition)] {
                let held = |text| Held {
                    item: None,
                    property: String::new(),
                    text: Literal::new(text, None, None),
                    donor: survivor.into(),
                };
                all.entry((survivor.into(), fate)).or_insert_with(|| plan.texts(survivor, kind).map(held).collect());
            }
        }
        all
    }

    pub(super) fn annotation_of_retired(&mut self, item: usize, merge: &Merge<'_>, texts: &mut Texts) {
        let (plan, mut given) = (self.plan, self.items[item].form.clone());
        let Some(property) = given.parts[0].iri().map(|property| plan.renamed(property).to_owned()) else { return };
        rename(plan, &mut given, None);
        let (fate, document) =
            (plan.fate(&property), &self.files[self.destination(self.items[item].part, &given).file].document);
        match fate {
            Fate::Stays if property == iri::DEPRECATED => return self.drop_item(item),
            Fate::Label | Fate::EditorsLabel => {
                if fate == Fate::Label && !merge.is_foreign {
                    self.give_label(item, merge, texts);
                }
                self.mark_label(item);
            }
            Fate::Stays => {}
            _ if document.is_fixed(&given) => {}
            _ if self.drop_if_link_to_itself(item) => return,
            Fate::Shared if merge.is_foreign => {}
            _ if merge.is_foreign => self.report(Loss::Foreign, item, merge.survivor),
            Fate::Shared => _ = self.add(self.destination(self.items[item].part, &given), given),
            Fate::TextDefinition | Fate::Comment => {
                return self.give_single(item, given, merge, texts.entry((merge.survivor.into(), fate)).or_default());
            }
            Fate::Synonym | Fate::Moves => return self.hand_over(item, given),
        }
        self.leave(item);
    }

    fn mark_label(&mut self, item: usize) {
        let item = &mut self.items[item];
        if let Some(Term::Literal(Literal { text, .. })) = item.form.parts.last_mut() {
            let prefix = self.files[item.part.file].customs.prefix_for(text);
            text.insert_str(0, prefix);
            item.state = if prefix.is_empty() { item.state } else { State::Changed };
        }
    }

    /// The label becomes a synonym. In SKOS it is the preferred label where the survivor has none in its language.
    fn give_label(&mut self, item: usize, merge: &Merge<'_>, texts: &mut Texts) {
        let (from, label) = (self.items[item].part, &self.items[item].form);
        let (Some((property, _, value)), text) = (label.as_assertion(), self.text_of(label)) else { return };
        // An anonymous label has no name by which a second concept could share it.
        let (property, value) = match (value, &text) {
            (Term::Anonymous(_), Some(text)) => (property.replace(SKOS_XL, iri::SKOS), Term::Literal(text.clone())),
            (Term::Anonymous(_), None) => return,
            _ => (property.to_owned(), value.clone()),
        };
        let (labels, text) = (texts.entry((merge.survivor.into(), Fate::Label)).or_default(), text.unwrap_or_default());
        let is_preferred = skos_name(&property) == Some("prefLabel");
        let preferred = || labels.iter().filter(|own| skos_name(&own.property) == Some("prefLabel"));
        let has_room = is_preferred
            && (labels.is_empty() || preferred().next().is_some())
            && !preferred().any(|own| share_a_language(&own.text, &text));
        let synonym = |file: usize| match () {
            () if has_room => property.clone(),
            () if property.starts_with(SKOS_XL) => format!("{SKOS_XL}altLabel"),
            () if self.plan.terminology.conventions.merged_label_property.is_none()
                && (is_preferred || self.plan.kind(merge.retired).is(Kind::SKOS_CONCEPT)) =>
            {
                ALTERNATIVE_LABEL.into()
            }
            () => self.files[file].customs.synonym.clone(),
        };
        let about = |file: usize| {
            let property = synonym(file);
            // SKOS-XL's properties are those of objects, and a file may say so.
            let sort = if self.plan.is_object_property(&property) {
                Sort::Object
            } else if self.plan.kind(&property).is(Kind::DATA_PROPERTY) {
                Sort::Data
            } else {
                Sort::Annotation
            };
            Form::about(merge.survivor, &property, value.clone()).with_sort(sort)
        };
        let home = self.home(merge.survivor).unwrap_or(from);
        let part = if home.file == from.file { from } else { self.destination(from, &about(home.file)) };
        let form = about(part.file);
        let added = self.add(part, form);
        if has_room {
            labels.push(Held { item: Some(added), property, text, donor: merge.retired.into() });
        } else {
            self.items[added].state = State::FromLabel;
        }
    }

    /// A survivor has one text definition and one comment in each language, or all those that one term had.
    fn give_single(&mut self, item: usize, given: Form, merge: &Merge<'_>, held: &mut Vec<Held>) {
        let (text, property) =
            (self.text_of(&given).unwrap_or_default(), given.parts[0].iri().unwrap_or("").to_owned());
        let part = self.destination(self.items[item].part, &given);
        let allows_several = !self.is_obo(part) && property != iri::DEFINITION;
        let competes =
            |own: &&Held| share_a_language(&own.text, &text) && !(allows_several && own.donor == merge.retired);
        if let Some(same) = held.iter().find(|own| !text.text.is_empty() && is_same(&own.text, &text)) {
            same.item.into_iter().for_each(|same| self.pool(same, &given.annotations));
        } else if held.iter().any(|own| competes(&own)) {
            self.report(
                if property == iri::COMMENT { Loss::Comment } else { Loss::TextDefinition },
                item,
                merge.survivor,
            );
        } else {
            held.push(Held { item: Some(item), property, text, donor: merge.retired.into() });
            return self.hand_over(item, given);
        }
        self.leave(item);
    }

    /// A name stands once among a survivor's labels and synonyms. Those that it had twice before are left alone.
    pub(super) fn tidy_synonyms(&mut self) {
        let mut by_text: Map<(String, String), Vec<_>> = Map::default();
        for (item, own) in self.standing() {
            let Some((property, subject, _)) = own.form.as_assertion().filter(|own| self.plan.survives(own.1)) else {
                continue;
            };
            let fate = if own.state == State::FromLabel { Fate::Synonym } else { self.plan.fate(property) };
            if let Some(text) = self.text_of(&own.form).filter(|_| matches!(fate, Fate::Label | Fate::Synonym)) {
                by_text.entry((subject.into(), words(&text))).or_default().push((item, fate, text));
            }
        }
        for ((survivor, name), mut all) in by_text {
            let is_new =
                |rules: &Self, item: usize| matches!(rules.items[item].state, State::Received | State::FromLabel);
            all.sort_by_key(|&(item, fate, _)| (fate != Fate::Label, is_new(self, item), item));
            let is_label_elsewhere =
                all[0].1 != Fate::Label && self.home(&survivor).is_none() && self.plan.label(&survivor) == Some(&name);
            let mut kept: Vec<(usize, Fate, Literal)> = Vec::new();
            for (item, fate, text) in all {
                let is_xl = |item: usize| self.items[item].form.parts[2].literal().is_none();
                // A plain label may repeat a SKOS-XL label of its own kind.
                let is_rival = |&&(other, own_fate, ref own): &&(usize, Fate, Literal)| {
                    share_a_language(own, &text)
                        && (is_new(self, item) || is_new(self, other))
                        && (own_fate == Fate::Label
                            || is_xl(other) == is_xl(item)
                            || !self.are_of_one_kind(item, other))
                };
                match kept.iter().find(is_rival).map(|own| (own.0, own.1)).filter(|_| fate == Fate::Synonym) {
                    None if !(is_label_elsewhere && is_new(self, item)) => kept.push((item, fate, text)),
                    Some((holder, Fate::Synonym)) => self.join_synonyms(holder, item),
                    _ => {
                        if !self.items[item].form.annotations.is_empty() {
                            self.report(Loss::SourcesOfSynonym, item, &survivor);
                        }
                        self.drop_item(item);
                    }
                }
            }
        }
    }

    fn are_of_one_kind(&self, one: usize, other: usize) -> bool {
        let kind = |item: usize| self.items[item].form.parts[0].iri().map(iri::local_name);
        kind(one) == kind(other)
    }

    /// The holder keeps its scope, unless the other was a label, which is exact, or the holder is hidden.
    fn join_synonyms(&mut self, holder: usize, other: usize) {
        let property = |item: usize| self.items[item].form.parts[0].iri().unwrap_or("");
        let is_exact = self.plan.terminology.text_kinds.get(property(holder)) == Some(&TextKind::ExactSynonym);
        let exact = match (skos_name(property(holder)), skos_name(property(other))) {
            (Some("hiddenLabel"), Some("altLabel")) => Some(property(holder).replace("hiddenLabel", "altLabel")),
            _ if self.items[other].state != State::FromLabel
                || is_exact
                || self.items[holder].state == State::FromLabel =>
            {
                None
            }
            _ => Some(property(other).to_owned()).filter(|own| !own.starts_with(SKOS_XL)),
        };
        if let Some(exact) = exact {
            self.items[holder].form.parts[0] = Term::name(exact);
            self.touch(holder);
        }
        self.pool(holder, &self.items[other].form.annotations.clone());
        self.drop_item(other);
    }
}

/// Whether the statement says that its subject is a SKOS concept, as a deprecated one still is.
pub(super) fn is_concept_type(form: &Form) -> bool {
    form.head == Head::ClassAssertion && form.parts[0].iri() == Some(iri::CONCEPT)
}
