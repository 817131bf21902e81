//! Decides, line by line, what a merge changes.

use super::changes::{Changes, Clause, Place};
use super::clause::{Synonym, meaning, renamed};
use super::definitions::{Definitions, is_operand};
use super::document::{Document, Stanza};
use super::line::{Line, escaped, tag_of, unescaped};
use crate::edit::annotations::{Fate, OBSOLETE, is_marked_obsolete};
use crate::edit::functional;
use crate::edit::plan::{Merge, Plan};
use crate::edit::text::{Comments, Loss, Text};
use crate::error::{Error, Result};

/// They speak of the entry, not of what it means.
const STAYING: [&str; 10] = [
    "id",
    "is_anonymous",
    "namespace",
    "builtin",
    "created_by",
    "creation_date",
    "replaced_by",
    "consider",
    "is_metadata_tag",
    "is_class_level",
];

struct Editor<'e> {
    changes: Changes<'e>,
    comments: Comments,
}

/// The new text of each file.
pub(in crate::edit) fn edit(plan: &Plan<'_>, texts: &[Text<'_>], losses: &mut Vec<String>) -> Result<Vec<String>> {
    let ended: Vec<String> =
        texts.iter().map(|Text { text, .. }| format!("{}\n", text.strip_suffix('\n').unwrap_or(text))).collect();
    let documents = &ended.iter().map(|text| Document::read(text)).collect::<Vec<_>>();
    for (document, text) in documents.iter().zip(texts) {
        if let Some(line) = document.headless_line() {
            let cause = "a heading such as [Term] is missing before this id; add it, and merge again";
            return Err(Error::new(cause).in_file(format!("{}:{line}", text.file)));
        }
    }
    let mut editor =
        Editor { changes: Changes::new(plan, texts, documents, losses), comments: comments(plan, documents) };
    let (operands, others): (Vec<_>, Vec<_>) = editor.concerned()?.into_iter().partition(is_operand);
    others.into_iter().for_each(|clause| editor.clause(clause));
    editor.mark_retired();
    let mut definitions = Definitions::settle(&mut editor.changes, operands);
    for (file, text) in texts.iter().enumerate() {
        text.expansions.iter().try_for_each(|&place| definitions.expand(file, &plan.expansions[place]))?;
    }
    let mut edited = editor.changes.finish();
    for (new, _) in edited.iter_mut().zip(texts).filter(|(_, old)| !old.text.ends_with('\n')) {
        new.pop();
    }
    Ok(edited)
}

fn comments(plan: &Plan<'_>, documents: &[Document<'_>]) -> Comments {
    let stanzas = documents.iter().flat_map(|document| &document.stanzas).filter(|stanza| plan.concerns(&stanza.iri));
    let all = stanzas.flat_map(|stanza| stanza.lines("comment").map(|line| (&*stanza.iri, unescaped(line.value()))));
    Comments::new(plan, all.collect())
}

impl Editor<'_> {
    /// Every line of each stanza that mentions a merged name, with the retired names in its value replaced.
    fn concerned(&mut self) -> Result<Vec<Clause>> {
        let (plan, mut all) = (self.changes.plan, Vec::new());
        for (file, document) in self.changes.documents.iter().enumerate() {
            let mentions = |stanza: &Stanza<'_>| {
                stanza.rows.iter().map(|row| Line::new(row.text)).any(|line| {
                    let mut ids = line.ids().into_iter().chain(line.ids_in_qualifiers());
                    ids.any(|id| plan.concerns(&document.iri(&line.text[id])))
                })
            };
            for (place, stanza) in document.stanzas.iter().enumerate() {
                if place > 0 && !plan.concerns(&stanza.iri) && !mentions(stanza) {
                    continue;
                }
                for (row, old) in stanza.rows.iter().enumerate().filter(|(_, row)| !tag_of(row.text).is_empty()) {
                    let (origin, line) = (Place { file, stanza: place, row }, Line::new(old.text));
                    let new = match line.tag {
                        "owl-axioms" if place == 0 => self.embedded_axioms(origin, old.text)?,
                        _ => renamed(plan, document, &line),
                    };
                    let (is_changed, text) = (new.is_some(), new.unwrap_or_else(|| old.text.into()));
                    all.push(Clause { file, subject: stanza.iri.clone(), text, origin: Some(origin), is_changed });
                }
            }
        }
        Ok(all)
    }

    fn embedded_axioms(&mut self, origin: Place, line: &str) -> Result<Option<String>> {
        let old = unescaped(line.split_once(':').map_or("", |(_, value)| value.trim_start()));
        let new =
            functional::edit_embedded(self.changes.plan, &old, &self.changes.position(origin), self.changes.losses)?;
        let escaped = escaped(&new).replace('{', "\\{").replace('}', "\\}").replace('!', "\\!");
        Ok((new != old).then(|| format!("owl-axioms: {escaped}")))
    }

    fn clause(&mut self, clause: Clause) {
        let Some(merge) = self.changes.plan.merge_of(&clause.subject) else { return self.changes.settle(clause) };
        let (plan, document, line) = (self.changes.plan, &self.changes.documents[clause.file], Line::new(&clause.text));
        let text = unescaped(line.quoted().map_or(line.value(), |(text, _)| text));
        let fate = match line.tag {
            "name" => return self.relabel(&clause, merge),
            "id" => return self.follow_label(&clause, merge),
            "is_obsolete" => return self.changes.discard(&clause),
            "def" => Fate::TextDefinition,
            "comment" => Fate::Comment,
            // The cross-reference of a relation with a bare id may be what gives it its IRI.
            "xref"
                if self.is_shorthand(clause.file, merge.retired) || self.is_shorthand(clause.file, merge.survivor) =>
            {
                Fate::Stays
            }
            "property_value" => plan.fate(&document.iri(line.value().split_whitespace().next().unwrap_or(""))),
            tag if STAYING.contains(&tag) => Fate::Stays,
            _ => Fate::Moves,
        };
        match fate {
            Fate::TextDefinition if merge.keeps_text_definition => {
                if !plan.ends_with_text_definition(merge.survivor, &text) {
                    self.changes.report(Loss::TextDefinition, &[&clause]);
                }
            }
            Fate::Comment if line.tag == "comment" && self.comments.stay(merge) => {
                if !self.comments.has(merge.survivor, &unescaped(line.value())) {
                    self.changes.report(Loss::Comment, &[&clause]);
                }
            }
            Fate::Label | Fate::Stays => {}
            _ if Synonym::of(&line).is_some()
                && meaning(document, &line).notes.is_empty()
                && plan.has_label(merge.survivor, &text) =>
            {
                return self.changes.discard(&clause);
            }
            _ => return self.changes.settle(clause),
        }
        self.changes.clauses.push(clause);
    }

    fn is_shorthand(&self, file: usize, iri: &str) -> bool {
        let document = &self.changes.documents[self.changes.home(iri).unwrap_or(file)];
        let stanza = document.stanza_of.get(iri).map(|&stanza| &document.stanzas[stanza]);
        stanza.is_some_and(|stanza| stanza.kind == "Typedef" && !stanza.id.contains(':'))
    }

    fn relabel(&mut self, clause: &Clause, merge: &Merge<'_>) {
        let (line, mut new) = (Line::new(&clause.text), clause.clone());
        let label = unescaped(&line.value().replace("\\\n", ""));
        if !is_marked_obsolete(&label) {
            new.text.insert_str(line.value.start, OBSOLETE);
            new.is_changed = true;
            if !self.changes.plan.has_label(merge.survivor, &label) {
                let file = self.changes.home(merge.survivor).unwrap_or(clause.file);
                self.changes.add(file, merge.survivor, format!("synonym: \"{}\" EXACT []", escaped(&label)));
            }
        }
        self.changes.clauses.push(new);
    }

    /// For `id: X:1 ! label`.
    fn follow_label(&mut self, clause: &Clause, merge: &Merge<'_>) {
        let (line, mut new) = (Line::new(&clause.text), clause.clone());
        let comment =
            line.comment.filter(|range| self.changes.plan.label(merge.retired) == Some(&line.text[range.clone()]));
        if let Some(range) = comment.filter(|range| !is_marked_obsolete(&line.text[range.clone()])) {
            new.text.insert_str(range.start, OBSOLETE);
            new.is_changed = true;
        }
        self.changes.clauses.push(new);
    }

    fn mark_retired(&mut self) {
        for merge in self.changes.plan.merges() {
            let Some(file) = self.changes.home(merge.retired) else { continue };
            self.changes.add(file, merge.retired, "property_value: IAO:0000231 IAO:0000227".into());
            self.changes.add(file, merge.retired, "is_obsolete: true".into());
            self.changes.add(
                file,
                merge.retired,
                format!("replaced_by: {}", self.changes.documents[file].id(merge.survivor)),
            );
        }
    }
}
