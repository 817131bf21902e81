//! The lines that a merge keeps, moves, adds and drops, until they are laid out.

use std::cell::OnceCell;

use super::clause::{Synonym, meaning};
use super::document::Document;
use super::layout::Layout;
use super::line::{Line, tag_of};
use crate::concept::Set;
use crate::edit::plan::Plan;
use crate::edit::text::{Loss, Said, Text, redundant};

/// A row of one of the files.
#[derive(Clone, Copy)]
pub(super) struct Place {
    pub file: usize,
    pub stanza: usize,
    pub row: usize,
}

/// A line of a stanza that the merge concerns.
#[derive(Clone)]
pub(super) struct Clause {
    pub file: usize,
    /// The IRI of the term that it is about.
    pub subject: String,
    pub text: String,
    /// Where it stood, if it is not new.
    pub origin: Option<Place>,
    pub is_changed: bool,
}

pub(super) struct Changes<'e> {
    pub plan: &'e Plan<'e>,
    texts: &'e [Text<'e>],
    pub documents: &'e [Document<'e>],
    vocabularies: Vec<OnceCell<Set<&'e str>>>,
    pub clauses: Vec<Clause>,
    removed: Vec<Place>,
    pub losses: &'e mut Vec<String>,
}

/// The format allows one line with this tag in a stanza.
fn is_single(tag: &str) -> bool {
    matches!(tag, "domain" | "range") || (tag.starts_with("is_") && tag != "is_a")
}

impl<'e> Changes<'e> {
    pub fn new(
        plan: &'e Plan<'e>,
        texts: &'e [Text<'e>],
        documents: &'e [Document<'e>],
        losses: &'e mut Vec<String>,
    ) -> Self {
        let vocabularies = vec![OnceCell::new(); texts.len()];
        Self { plan, texts, documents, vocabularies, clauses: Vec::new(), removed: Vec::new(), losses }
    }

    /// Hands a line of a retired term to its survivor, and drops a line that has come to say nothing.
    pub fn settle(&mut self, clause: Clause) {
        let (plan, document, line) = (self.plan, &self.documents[clause.file], Line::new(&clause.text));
        let subject = plan.renamed(&clause.subject);
        if !clause.is_changed && subject == clause.subject {
            return self.clauses.push(clause);
        }
        let target = |line: &Line<'_>| line.ids().last().map(|id| document.iri(&line.text[id.clone()]));
        // The operand of a definition is no link, and a term that was linked to itself before stays so.
        let old = clause.origin.map(|origin| Line::new(self.row(origin)));
        let was_link = old.is_some_and(|old| old.tag == line.tag && target(&old).as_ref() != Some(&clause.subject));
        if target(&line).as_deref() == Some(subject) && !line.value().contains('^') {
            let is_plain = !line.qualifiers.iter().any(|qualifier| qualifier.is_logical());
            let loss = match line.tag {
                "is_a" => return self.discard(&clause),
                "equivalent_to" if !line.is_general() => return self.discard(&clause),
                "disjoint_from" if !line.is_general() => Some(Loss::Disjointness),
                "relationship" | "property_value" if is_plain && was_link && line.ids().len() == 2 => {
                    Some(Loss::LinkToItself)
                }
                _ => None,
            };
            if let Some(loss) = loss {
                self.report(loss, &[&clause]);
                return self.discard(&clause);
            }
        }
        self.hand_over(vec![clause]);
    }

    /// The lines go to the survivor's file if that knows all that they speak of. Else a module would gain a dependency.
    pub fn hand_over(&mut self, clauses: Vec<Clause>) {
        let merge = clauses.first().and_then(|first| self.plan.merge_of(&first.subject));
        let Some(merge) = merge else { return self.clauses.extend(clauses) };
        let home = self.home(merge.survivor).filter(|&home| clauses.iter().all(|clause| self.knows(home, clause)));
        for clause in clauses {
            self.clauses.push(Clause {
                file: home.unwrap_or(clause.file),
                subject: merge.survivor.into(),
                is_changed: true,
                ..clause
            });
        }
    }

    pub fn home(&self, iri: &str) -> Option<usize> {
        self.texts.iter().position(|text| Some(text.file) == self.plan.home(iri))
    }

    pub fn add(&mut self, file: usize, subject: &str, text: String) {
        self.clauses.push(Clause { file, subject: subject.into(), text, origin: None, is_changed: true });
    }

    pub fn discard(&mut self, clause: &Clause) {
        self.removed.extend(clause.origin);
    }

    pub fn position(&self, place: Place) -> String {
        let row = &self.documents[place.file].stanzas[place.stanza].rows[place.row];
        format!("{}:{}", self.texts[place.file].file, row.number)
    }

    /// Quotes the lines as the file has them.
    pub fn report(&mut self, loss: Loss, clauses: &[&Clause]) {
        let Some(first) = clauses.first() else { return };
        let lines: Vec<&str> =
            clauses.iter().map(|clause| clause.origin.map_or(&*clause.text, |own| self.row(own))).collect();
        let place = first.origin.map_or_else(|| self.texts[first.file].file.into(), |origin| self.position(origin));
        self.losses.push(loss.message(self.plan, &place, self.plan.renamed(&first.subject), &lines.join("; ")));
    }

    pub fn finish(mut self) -> Vec<String> {
        let mut clauses = std::mem::take(&mut self.clauses);
        // What a stanza had comes before what it is given.
        clauses.sort_by_key(|clause| self.place_kept(clause).is_none());
        let redundant = redundant(&clauses.iter().map(|clause| self.said(clause)).collect::<Vec<_>>());
        let (mut layouts, mut taken): (Vec<_>, _) = (self.documents.iter().map(Layout::new).collect(), Set::default());
        for (clause, mut is_dropped) in clauses.iter().zip(redundant) {
            let (tag, place) = (tag_of(&clause.text), self.place_kept(clause));
            if !is_dropped && is_single(tag) && !taken.insert((clause.file, &clause.subject, tag)) && place.is_none() {
                self.report(Loss::SecondValue, &[clause]);
                is_dropped = true;
            }
            match place {
                _ if is_dropped => self.discard(clause),
                Some(Place { file, stanza, row }) if clause.is_changed => {
                    layouts[file].replace(stanza, row, Some(clause.text.clone()));
                }
                Some(_) => {}
                None => {
                    self.discard(clause);
                    layouts[clause.file].add(&clause.subject, clause.text.clone());
                }
            }
        }
        for place in &self.removed {
            layouts[place.file].replace(place.stanza, place.row, None);
        }
        layouts.into_iter().map(|layout| layout.finish(self.plan)).collect()
    }

    fn knows(&self, file: usize, clause: &Clause) -> bool {
        if file == clause.file {
            return true;
        }
        let (there, here, line) = (&self.documents[file], &self.documents[clause.file], Line::new(&clause.text));
        let vocabulary = self.vocabularies[file].get_or_init(|| there.vocabulary());
        let declared =
            if line.tag == "subset" { Some(line.value()) } else { Synonym::of(&line).and_then(|own| own.kind) };
        let mut ids = line.ids().into_iter().chain(line.ids_in_qualifiers()).map(|id| &line.text[id]);
        ids.all(|id| vocabulary.contains(id) && there.iri(id) == here.iri(id))
            && declared.is_none_or(|word| vocabulary.contains(word))
    }

    fn row(&self, place: Place) -> &'e str {
        self.documents[place.file].stanzas[place.stanza].rows[place.row].text
    }

    fn said(&self, clause: &Clause) -> Said<(usize, String, Vec<String>)> {
        let meaning = meaning(&self.documents[clause.file], &Line::new(&clause.text));
        let mut words = [vec![clause.subject.clone()], meaning.words].concat();
        if words.len() == 2 && matches!(&*meaning.tag, "equivalent_to" | "disjoint_from" | "inverse_of") {
            words.sort();
        }
        Said { core: (clause.file, meaning.tag, words), notes: meaning.notes, is_new: clause.is_changed }
    }

    /// The row of a line that keeps its stanza and its tag.
    fn place_kept(&self, clause: &Clause) -> Option<Place> {
        clause.origin.filter(|&origin| {
            self.documents[origin.file].stanzas[origin.stanza].iri == clause.subject
                && tag_of(self.row(origin)) == tag_of(&clause.text)
        })
    }
}
