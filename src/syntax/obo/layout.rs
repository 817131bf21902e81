//! Puts changed and new lines where the OWL API would, and leaves the rest of the text alone.

use std::collections::BTreeMap;

use super::file::{File, tag_of};
use super::line::{Value, escaped, tag_and_value};
use super::order::{Kept, arranged};
use super::printer::Line;
use super::reader::Reader;
use super::tags::REFERENCE;
use crate::concept::{Map, Set};
use crate::error::Result;
use crate::syntax::document::{Change, Edit, Layout, cannot_write};
use crate::syntax::splice::{Splices, changed_leaves};
use crate::syntax::{Form, Head, Span, Statement, Term};
use crate::terminology::Kind;

#[derive(Default)]
struct StanzaChanges {
    /// By row: its new text, or `None` to remove it.
    rows: BTreeMap<usize, Option<String>>,
    added: Vec<String>,
}

struct Editor<'e> {
    file: &'e File<'e>,
    edit: &'e Edit<'e>,
    stanzas: BTreeMap<usize, StanzaChanges>,
    /// The lines of terms that have no stanza in this file, by IRI.
    new_stanzas: BTreeMap<String, Vec<String>>,
}

impl Layout for File<'_> {
    fn splices(&self, edit: &Edit<'_>) -> Result<Splices> {
        let mut editor = Editor { file: self, edit, stanzas: BTreeMap::new(), new_stanzas: BTreeMap::new() };
        let mut embedded: BTreeMap<usize, Vec<Change>> = BTreeMap::new();
        for change in edit.changes {
            let statement = match change {
                Change::Remove(old) | Change::Replace(old, _) => &edit.contents.statements[*old],
                Change::Add(statement) => statement,
            };
            match ((statement.graph as usize).checked_sub(1), change) {
                (Some(own), _) => embedded.entry(own).or_default().push(change.renumbered(self.embedded[own].first)),
                (None, Change::Remove(_)) => {
                    self.rows_of(&statement.form).into_iter().for_each(|row| editor.set(row, None))
                }
                (None, Change::Replace(_, new)) => editor.replace(&statement.form, new)?,
                (None, Change::Add(_)) => editor.print(&statement.form, &[])?,
            }
        }
        for (own, changes) in embedded {
            let own = &self.embedded[own];
            let splices =
                own.file.splices(&Edit { text: &own.text, contents: &own.contents, changes: &changes, ..*edit })?;
            let line = format!("owl-axioms: {}", escaped(&splices.apply(&own.text, 0..own.text.len()), "\"{}!"));
            editor.set(self.row_at(own.row.start()), Some(line));
        }
        Ok(editor.finish())
    }

    fn quote(&self, _: &str, Statement { form, graph, .. }: &Statement) -> String {
        match (*graph as usize).checked_sub(1) {
            Some(own) => self.embedded[own].text[form.span.range()].into(),
            None => self.rows_of(form).into_iter().map(|row| self.rows[row].text).collect::<Vec<_>>().join("; "),
        }
    }

    /// It can if it reads back what it writes.
    fn can_say(&self, form: &Form) -> bool {
        let Some((subject, lines)) = self.lines(form) else { return false };
        let kind = if form.head >= Head::EquivalentProperties { "Typedef" } else { "Term" };
        let text = format!(
            "[{kind}]\nid: {}\n{}",
            self.id(subject),
            lines.iter().map(|line| line.text() + "\n").collect::<String>()
        );
        let mut reader = Reader::new(&text, &self.ids, Vec::<Statement>::new());
        reader.stanzas(&text, 1);
        reader.finish_definitions();
        let notes = |form: &Form| form.annotations.iter().map(Form::identity).collect::<Set<_>>();
        reader.sink.iter().any(|read| read.form.identity() == form.identity() && notes(&read.form) == notes(form))
    }

    /// The cross-reference of a relation with a bare id may be what gives it its IRI.
    fn is_fixed(&self, form: &Form) -> bool {
        let stanza = form.as_assertion().filter(|own| own.0 == REFERENCE).and_then(|own| self.stanza_of.get(own.1));
        stanza
            .map(|&stanza| &self.stanzas[stanza])
            .is_some_and(|stanza| stanza.kind == "Typedef" && !stanza.id.contains(':'))
    }
}

impl Editor<'_> {
    fn set(&mut self, row: usize, text: Option<String>) {
        self.stanzas.entry(self.file.stanza_with(row)).or_default().rows.insert(row, text);
    }

    fn add(&mut self, subject: &str, line: String) {
        match self.file.stanza_of.get(subject) {
            Some(&stanza) => self.stanzas.entry(stanza).or_default().added.push(line),
            None => self.new_stanzas.entry(subject.into()).or_default().push(line),
        }
    }

    fn replace(&mut self, old: &Form, new: &Form) -> Result<()> {
        let (file, rows) = (self.file, self.file.rows_of(old));
        let subject = file.ids.iri(file.stanzas[file.stanza_with(file.row_at(old.span.start()))].id);
        let is_subject = |leaf: &Term| leaf.span() == Span::default() && leaf.iri() == Some(&subject);
        let leaves = changed_leaves(old, new)
            .filter(|all| all.iter().all(|(leaf, _)| is_subject(leaf) || !leaf.span().is_empty()));
        let Some(leaves) = leaves else { return self.print(new, &rows) };
        let mut by_row: Map<usize, Vec<(&Term, &Term)>> = Map::default();
        for &pair in leaves.iter().filter(|(leaf, _)| !is_subject(leaf)) {
            by_row.entry(file.row_at(pair.0.span().start())).or_default().push(pair);
        }
        let mut texts: Map<usize, String> =
            by_row.into_iter().map(|(row, leaves)| (row, self.patched(row, &leaves))).collect();
        if let Some(subject) = leaves.iter().find(|(leaf, _)| is_subject(leaf)).and_then(|(_, new)| new.iri()) {
            for row in rows {
                self.add(subject, texts.remove(&row).unwrap_or_else(|| file.rows[row].text.into()));
                self.set(row, None);
            }
        }
        texts.into_iter().for_each(|(row, text)| self.set(row, Some(text)));
        Ok(())
    }

    /// A row with other names or texts, and with the new labels in its comment.
    fn patched(&self, row: usize, leaves: &[(&Term, &Term)]) -> String {
        let (file, entities, mut splices) = (self.file, self.edit.entities, Splices::default());
        let value = tag_and_value(file.rows[row].text).and_then(|clause| Value::new(clause.1));
        let value = value.filter(|value| !value.comment.is_empty() && !value.main.is_empty());
        let mut comment = value.as_ref().map_or(String::new(), |value| value.comment.into());
        for &(old, new) in leaves {
            let (span, main) =
                (old.span(), value.as_ref().map_or(Span::default(), |value| Span::of(value.main, file.text)));
            if let (Some(old), Some(new)) = (old.literal(), new.literal()) {
                let marks = if file.text[..span.start()].ends_with('"') { "\"" } else { "!{" };
                match new.text.strip_suffix(&old.text) {
                    Some(prefix) => splices.insert(span.start(), &escaped(prefix, marks)),
                    None => splices.replace(span.range(), escaped(&new.text, marks)),
                }
            } else if let (Some(old), Some(new)) = (old.iri(), new.iri()) {
                splices.replace(span.range(), file.id(new));
                let label = entities.label(new).map_or_else(|| file.id(new), String::from);
                let is_last = span.end() == main.end();
                let last_label = || entities.label(&file.ids.iri(file.text[main.range()].rsplit(' ').next()?));
                match entities
                    .label(old)
                    .and_then(|old| Some((old, if is_last { comment.rfind(old)? } else { comment.find(old)? })))
                {
                    _ if !main.contains(span) => {}
                    Some((old, at)) if is_last || (at == 0 && last_label() != Some(&comment)) => {
                        comment.replace_range(at..at + old.len(), &label)
                    }
                    // It holds a label that the term once had.
                    None if is_last => comment = label,
                    _ => {}
                }
            }
        }
        value
            .into_iter()
            .for_each(|value| splices.replace(Span::of(value.comment, file.text).range(), comment.clone()));
        splices.apply(file.text, file.span(row).range())
    }

    fn with_comment(&self, line: &Line<'_>) -> String {
        let labels: Vec<&str> = line.names.iter().filter_map(|name| self.edit.entities.label(name)).collect();
        if labels.is_empty() { line.text() } else { format!("{} ! {}", line.text(), labels.join(" ")) }
    }

    /// Writes a statement anew in place of these rows. A line that one of them has already stays as it is.
    fn print(&mut self, form: &Form, rows: &[usize]) -> Result<()> {
        let file = self.file;
        let (subject, lines) = file.lines(form).ok_or_else(|| cannot_write(form))?;
        let code = |row: usize| file.rows[row].text.split(" !").next().unwrap_or("").trim();
        let is_here = |row: usize| file.ids.iri(file.stanzas[file.stanza_with(row)].id) == subject;
        let mut unused: Map<&str, usize> = rows.iter().rev().map(|&row| (code(row), row)).collect();
        let has_comments = rows.is_empty() || rows.iter().any(|&row| file.rows[row].text.contains(" !"));
        rows.iter().for_each(|&row| self.set(row, None));
        for line in &lines {
            let same = unused.remove(&*line.text());
            let text = match same {
                Some(row) => file.rows[row].text.into(),
                None if has_comments => self.with_comment(line),
                None => line.text(),
            };
            let only = rows
                .first()
                .copied()
                .filter(|&row| rows.len() == 1 && lines.len() == 1 && tag_of(file.rows[row].text) == line.tag);
            match same.or(only).filter(|&row| is_here(row)) {
                Some(row) => self.set(row, Some(text)),
                None => self.add(subject, text),
            }
        }
        Ok(())
    }

    /// For `id: X:1 ! label`.
    fn id_with_prefix(&self, line: &str) -> Option<String> {
        let value = Value::new(tag_and_value(line).filter(|clause| clause.0 == "id")?.1)?;
        let (iri, entities) = (self.file.ids.iri(value.main), self.edit.entities);
        let at = (entities.label(&iri) == Some(value.comment)).then(|| Span::of(value.comment, line).start())?;
        Some([&line[..at], entities.label_prefix(&iri), &line[at..]].concat())
    }

    fn finish(self) -> Splices {
        let (file, mut splices) = (self.file, Splices::default());
        let end_of = |stanza: usize| file.span(file.stanzas[stanza].rows.end.max(1) - 1).end();
        for (&number, changes) in &self.stanzas {
            let stanza = &file.stanzas[number];
            // `is_transitive: false` is no statement, and gives way to one.
            let added_tags: Set<&str> =
                changes.added.iter().map(|line| tag_of(line)).filter(|tag| tag.starts_with("is_")).collect();
            let is_denial = |line: &str| {
                tag_and_value(line).is_some_and(|(tag, value)| added_tags.contains(tag) && value.starts_with("false"))
            };
            let kept = stanza.rows.clone().filter_map(|row| match (changes.rows.get(&row), file.rows[row].text) {
                (Some(new), old) => new.clone().map(|text| Kept { is_changed: text != old, text }),
                (None, old) if is_denial(old) => None,
                (None, old) => {
                    Some(Kept { text: self.id_with_prefix(old).unwrap_or_else(|| old.into()), is_changed: false })
                }
            });
            let lines = arranged(stanza.kind, kept.collect(), changes.added.clone());
            splices.replace(file.span(stanza.rows.start).start()..end_of(number), lines.join("\n"));
        }
        let of_kind = |kind: &str| {
            (0..file.stanzas.len()).filter(|&stanza| file.stanzas[stanza].kind == kind).collect::<Vec<_>>()
        };
        let kinds = [
            (Kind::CLASS, "Term"),
            (Kind::PROPERTY | Kind::ANNOTATION_PROPERTY, "Typedef"),
            (Kind::INDIVIDUAL, "Instance"),
        ];
        let kinds = kinds.map(|(kind, word)| (kind, word, of_kind(word)));
        for (subject, added) in &self.new_stanzas {
            let (_, word, like) =
                kinds.iter().find(|own| self.edit.entities.kind(subject).is(own.0)).unwrap_or(&kinds[0]);
            let id = Line { tag: "id", value: file.id(subject), qualifiers: Vec::new(), names: vec![subject] };
            let opening = [format!("[{word}]"), self.with_comment(&id)].map(|text| Kept { text, is_changed: false });
            let text = arranged(word, opening.into(), added.clone()).join("\n");
            match like.iter().find(|&&stanza| file.stanzas[stanza].id > &*id.value) {
                Some(&next) => splices.insert(file.span(file.stanzas[next].rows.start).start(), &(text + "\n\n")),
                None => splices
                    .insert(end_of(like.last().copied().unwrap_or(file.stanzas.len() - 1)), &format!("\n\n{text}")),
            }
        }
        splices
    }
}
