//! Decides, axiom by axiom, what a merge changes.

use super::document::Document;
use super::layout::Layout;
use super::order::{Key, form_key, owner};
use super::parser;
use super::rename::{definition, is_trivial, link, notes, rename, without_circle};
use super::term::{Form, Literal, Name, Term};
use crate::concept::Set;
use crate::edit::annotations::{self, Fate, OBSOLETE, is_marked_obsolete};
use crate::edit::plan::{Merge, Plan, entity_word};
use crate::edit::text::{Comments, Loss, Said, Text, redundant};
use crate::error::Result;
use crate::terminology::iri;

/// An axiom of one of the files.
#[derive(Clone, Copy)]
struct Place {
    file: usize,
    slot: usize,
}

/// An axiom that mentions a merged name, as it is after the merge.
struct Statement {
    file: usize,
    /// The slot of this file whose axiom it was.
    slot: Option<usize>,
    axiom: Form,
    is_new: bool,
}

struct Editor<'e> {
    plan: &'e Plan<'e>,
    texts: &'e [Text<'e>],
    documents: &'e [Document<'e>],
    /// The place to name in messages, where the text lies in one line of another file.
    embedded_at: Option<&'e str>,
    statements: Vec<Statement>,
    removed: Vec<Place>,
    /// The logical definitions that survivors keep.
    definitions: Vec<Key>,
    comments: Comments,
    losses: &'e mut Vec<String>,
}

/// The new text of each file.
pub(in crate::edit) fn edit(plan: &Plan<'_>, texts: &[Text<'_>], losses: &mut Vec<String>) -> Result<Vec<String>> {
    edit_all(plan, texts, None, losses)
}

/// For the `owl-axioms` of an OBO header. Its terms are marked as obsolete in their stanzas.
pub(in crate::edit) fn edit_embedded(
    plan: &Plan<'_>,
    text: &str,
    place: &str,
    losses: &mut Vec<String>,
) -> Result<String> {
    let texts = [Text { file: place, text, expansions: Vec::new() }];
    Ok(edit_all(plan, &texts, Some(place), losses)?.concat())
}

fn edit_all(
    plan: &Plan<'_>,
    texts: &[Text<'_>],
    embedded_at: Option<&str>,
    losses: &mut Vec<String>,
) -> Result<Vec<String>> {
    let read = |text| {
        let &Text { file, text, .. } = text;
        Document::read(text, |iri| plan.concerns(iri)).map_err(|error| error.in_file(file))
    };
    let documents = &texts.iter().map(read).collect::<Result<Vec<_>>>()?;
    let (statements, removed, definitions, comments) = Default::default();
    let mut editor = Editor { plan, texts, documents, embedded_at, statements, removed, definitions, comments, losses };
    let mut axioms = Vec::new();
    for (file, document) in documents.iter().enumerate() {
        axioms.extend(document.of_interest.iter().map(|&slot| (Place { file, slot }, document.axiom(slot))));
    }
    editor.survey(&axioms);
    for (place, axiom) in axioms {
        editor.axiom(place, axiom);
    }
    if embedded_at.is_none() {
        editor.mark_retired();
        editor.add_expansions()?;
        editor.declare();
    }
    Ok(editor.finish())
}

fn annotation(property: &str, subject: &str, value: Term) -> Form {
    Form::new("AnnotationAssertion", vec![Term::name(property), Term::name(subject), value])
}

/// The property, the subject and the value.
fn as_annotation(axiom: &Form) -> Option<(&str, &str, &Term)> {
    match (axiom.head.as_str(), axiom.arguments()) {
        ("AnnotationAssertion", [property, subject, value]) => Some((property.iri()?, subject.iri()?, value)),
        _ => None,
    }
}

fn text_of(value: &Term) -> String {
    if let Term::Literal(literal) = value { literal.text() } else { value.to_string() }
}

impl Editor<'_> {
    /// Notes what the survivors end with, before anything is held against that.
    fn survey(&mut self, axioms: &[(Place, Form)]) {
        let plan = self.plan;
        let mut comments = Vec::new();
        for (_, axiom) in axioms {
            if let Some((annotations::COMMENT, subject, value)) = as_annotation(axiom) {
                comments.push((subject, text_of(value)));
            }
            if definition(axiom).is_some_and(|(name, _)| !plan.merge_of(name).is_some_and(|own| own.loses_definition)) {
                let mut kept = axiom.clone();
                rename(plan, &mut kept, None);
                self.definitions.push(form_key(&kept));
            }
        }
        self.comments = Comments::new(plan, comments);
    }

    fn axiom(&mut self, place: Place, axiom: Form) {
        let retired = owner(&axiom).and_then(|owner| self.plan.merge_of(owner));
        let is_type = axiom.head == "ClassAssertion" && axiom.any_name(|name| name == annotations::CONCEPT);
        if axiom.head == "Declaration" || is_type {
            self.keep(place, axiom, false);
        } else if let Some(merge) = retired.filter(|_| as_annotation(&axiom).is_some()) {
            self.annotation_of_retired(place, axiom, merge);
        } else if axiom.any_name(|name| self.plan.merge_of(name).is_some()) {
            self.rewrite(place, axiom);
        } else {
            self.keep(place, axiom, false);
        }
    }

    fn annotation_of_retired(&mut self, place: Place, mut axiom: Form, merge: &Merge<'_>) {
        let Some((property, _, value)) = as_annotation(&axiom) else { return };
        let (plan, text) = (self.plan, text_of(value));
        let mut is_changed = false;
        match (plan.fate(property), value) {
            (Fate::Label, Term::Literal(label)) if !is_marked_obsolete(&text) => {
                if !plan.has_label(merge.survivor, &text) {
                    let synonym = annotation(merge.synonym_property(property), merge.survivor, value.clone());
                    self.add(self.destination(place.file, &synonym), synonym);
                }
                let label = Literal { written: format!("{OBSOLETE}{}", label.written), ..label.clone() };
                axiom.parts.pop();
                axiom.parts.push(Term::Literal(label));
                is_changed = true;
            }
            (Fate::TextDefinition, _) if merge.keeps_text_definition => {
                if !plan.ends_with_text_definition(merge.survivor, &text) {
                    self.report(Loss::TextDefinition, place, merge.survivor);
                }
            }
            (Fate::Comment, _) if self.comments.stay(merge) => {
                if !self.comments.has(merge.survivor, &text) {
                    self.report(Loss::Comment, place, merge.survivor);
                }
            }
            (Fate::Stays, _) if property == annotations::DEPRECATED => return self.removed.push(place),
            (Fate::Label | Fate::Stays, _) => {}
            _ if annotations::SYNONYMS.contains(&property)
                && axiom.annotations().is_empty()
                && plan.has_label(merge.survivor, &text) =>
            {
                return self.removed.push(place);
            }
            _ => return self.rewrite(place, axiom),
        }
        let subject = axiom.first_argument() + 1;
        is_changed |= rename(plan, &mut axiom, Some(subject)).is_changed;
        self.keep(place, axiom, is_changed);
    }

    /// Makes the names one, and keeps what then remains to be said.
    fn rewrite(&mut self, place: Place, old: Form) {
        let (plan, mut axiom) = (self.plan, old.clone());
        let renamed = rename(plan, &mut axiom, None);
        if renamed.lost_difference {
            let names = || old.arguments().iter().filter_map(Term::iri).map(|name| plan.renamed(name));
            let twice = names().find(|name| names().filter(|other| other == name).count() > 1);
            self.report(Loss::Disjointness, place, twice.unwrap_or("a class"));
        }
        if is_trivial(&axiom) {
            return self.removed.push(place);
        }
        if let Some([from, to]) = link(&old).filter(|[from, to]| from != to && plan.renamed(from) == plan.renamed(to)) {
            self.report(Loss::LinkToItself, place, plan.renamed(from.min(to)));
            return self.removed.push(place);
        }
        if let Some(parts) = without_circle(&axiom) {
            self.removed.push(place);
            return parts.into_iter().for_each(|part| self.add(self.destination(place.file, &part), part));
        }
        let defined = definition(&old).and_then(|(name, _)| plan.merge_of(name));
        if let Some(merge) = defined.filter(|merge| merge.loses_definition)
            && !self.definitions.contains(&form_key(&axiom))
        {
            self.report(Loss::Definition, place, merge.survivor);
            return self.removed.push(place);
        }
        let has_moved = owner(&old).is_some_and(|owner| plan.merge_of(owner).is_some());
        let file = if has_moved { self.destination(place.file, &axiom) } else { place.file };
        if file == place.file {
            self.keep(place, axiom, true);
        } else {
            self.removed.push(place);
            self.add(file, axiom);
        }
    }

    /// The file of the survivor, if that knows all that the axiom speaks of. Else a module would gain a dependency.
    fn destination(&self, file: usize, axiom: &Form) -> usize {
        let is_text = as_annotation(axiom).is_some_and(|(_, _, value)| value.iri().is_none());
        let home = owner(axiom).and_then(|owner| self.home(owner));
        home.filter(|&home| is_text || !axiom.any_name(|name| !self.documents[home].mentions(name))).unwrap_or(file)
    }

    fn home(&self, iri: &str) -> Option<usize> {
        self.texts.iter().position(|text| Some(text.file) == self.plan.home(iri))
    }

    fn keep(&mut self, place: Place, mut axiom: Form, is_new: bool) {
        axiom.change_names(&mut |name| {
            if name.written.is_empty() {
                name.written = self.documents[place.file].spelling(&name.iri);
            }
        });
        self.statements.push(Statement { file: place.file, slot: Some(place.slot), axiom, is_new });
    }

    fn add(&mut self, file: usize, mut axiom: Form) {
        axiom.change_names(&mut |name| name.written = self.documents[file].spelling(&name.iri));
        self.statements.push(Statement { file, slot: None, axiom, is_new: true });
    }

    fn report(&mut self, loss: Loss, Place { file, slot }: Place, survivor: &str) {
        let document = &self.documents[file];
        let own = format!("{}:{}", self.texts[file].file, document.slots[slot].line);
        self.losses.push(loss.message(self.plan, self.embedded_at.unwrap_or(&own), survivor, document.written(slot)));
    }

    fn mark_retired(&mut self) {
        for merge in self.plan.merges() {
            let Some(file) = self.home(merge.retired) else { continue };
            let datatype = Some(Name { iri: format!("{}boolean", iri::XSD), written: String::new() });
            let yes = Term::Literal(Literal { written: "true".into(), language: None, datatype });
            self.add(file, annotation(annotations::DEPRECATED, merge.retired, yes));
            for (property, value) in merge.marks() {
                self.add(file, annotation(property, merge.retired, Term::name(value)));
            }
        }
    }

    fn add_expansions(&mut self) -> Result<()> {
        for (file, text) in self.texts.iter().enumerate() {
            for expansion in text.expansions.iter().map(|&place| &self.plan.expansions[place]) {
                let mut axiom = parser::axiom(&expansion.axiom.to_string())?;
                rename(self.plan, &mut axiom, None);
                if !is_trivial(&axiom) {
                    without_circle(&axiom).unwrap_or(vec![axiom]).into_iter().for_each(|part| self.add(file, part));
                }
            }
        }
        Ok(())
    }

    /// Declares what is new to a file that declares its names.
    fn declare(&mut self) {
        let mut wanted = Set::default();
        for statement in self.statements.iter().filter(|statement| statement.slot.is_none()) {
            if let Some((property, ..)) = as_annotation(&statement.axiom)
                && ![iri::OWL, iri::RDFS].iter().any(|built_in| property.starts_with(built_in))
            {
                wanted.insert((statement.file, "AnnotationProperty", property.to_owned()));
            }
        }
        for (file, document) in self.documents.iter().enumerate() {
            for merge in self.plan.merges().filter(|merge| document.declared.contains(merge.retired)) {
                wanted.insert((file, entity_word(merge.sort), merge.survivor.to_owned()));
            }
        }
        for (file, kind, name) in crate::concept::sorted(wanted) {
            let declared = &self.documents[file].declared;
            if !declared.is_empty() && !declared.contains(&name) {
                self.add(file, Form::new("Declaration", vec![Term::Form(Form::new(kind, vec![Term::name(&name)]))]));
            }
        }
    }

    fn finish(self) -> Vec<String> {
        let said = |Statement { file, axiom, is_new, .. }: &Statement| Said {
            core: (*file, form_key(axiom)),
            notes: notes(axiom),
            is_new: *is_new,
        };
        let redundant = redundant(&self.statements.iter().map(said).collect::<Vec<_>>());
        let mut layouts: Vec<Layout<'_>> = self.documents.iter().map(Layout::new).collect();
        for place in &self.removed {
            layouts[place.file].remove(place.slot);
        }
        for (statement, is_redundant) in self.statements.iter().zip(redundant) {
            let layout = &mut layouts[statement.file];
            match (statement.slot, is_redundant) {
                (Some(slot), true) => layout.remove(slot),
                (Some(slot), false) if statement.is_new => layout.replace(slot, &statement.axiom),
                (None, false) => layout.add(&statement.axiom),
                _ => {}
            }
        }
        layouts.into_iter().map(|layout| layout.finish(self.plan)).collect()
    }
}
