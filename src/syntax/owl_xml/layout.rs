//! Puts changed and new axioms beside those of their kind and subject, and leaves the rest of the text alone.

use std::collections::BTreeMap;
use std::mem::discriminant;

use super::printer::Printer;
use super::reader::Reader;
use crate::error::Result;
use crate::syntax::document::{Change, Contents, Edit, Gatherer, Layout, Wanted, cannot_write};
use crate::syntax::splice::{Splices, changed_leaves, indent_at, space_before};
use crate::syntax::{Form, Head, Span};

pub(in crate::syntax) struct File {
    /// What the name of the root has before `Ontology`.
    prefix: String,
}

pub(in crate::syntax) fn open(text: &str, base: &str, is_wanted: Wanted<'_>) -> Result<(Contents, File)> {
    let (mut reader, mut gatherer) = (Reader::new(text, base)?, Gatherer::new(is_wanted));
    reader.read(&mut gatherer)?;
    Ok((gatherer.contents, File { prefix: reader.elements.root.name.trim_end_matches("Ontology").into() }))
}

impl Layout for File {
    fn splices(&self, edit: &Edit<'_>) -> Result<Splices> {
        let (text, contents) = (edit.text, edit.contents);
        let (printer, mut splices) = (Printer::new(edit, &self.prefix), Splices::default());
        // The OWL API sorts the axioms by their kind, and then by their subject.
        let subject = |name: Option<_>| name.map_or("", |name| contents.names.text(name));
        let last: BTreeMap<(Head, &str), Span> =
            contents.outlines.iter().map(|own| ((own.head, subject(own.subject)), own.span)).collect();
        let neighbour = |form: &Form| {
            let key = (form.head, form.subject().unwrap_or(""));
            let near = [last.range(..=key).next_back(), last.range(key..).next()].into_iter().flatten();
            let alike = near
                .filter(|own| discriminant(&own.0.0) == discriminant(&form.head))
                .min_by_key(|own| own.0.0 != form.head);
            alike.map(|own| *own.1).or(contents.outlines.last().map(|own| own.span)).ok_or_else(|| cannot_write(form))
        };
        let mut insertions = Vec::new();
        for change in edit.changes {
            match change {
                Change::Remove(old) => splices.remove_with_lines(text, contents.statements[*old].form.span),
                Change::Add(statement) => {
                    let neighbour = neighbour(&statement.form)?;
                    insertions.push((neighbour, printer.form(&statement.form, indent_at(text, neighbour.start()))));
                }
                Change::Replace(old, new) => {
                    let old = &contents.statements[*old].form;
                    match changed_leaves(old, new) {
                        Some(leaves) => leaves
                            .into_iter()
                            .for_each(|(old, new)| splices.replace(old.span().range(), printer.leaf_for(old, new))),
                        None => splices.replace(old.span.range(), printer.form(new, indent_at(text, old.span.start()))),
                    }
                    if new.subject() != old.subject() && last.contains_key(&(new.head, new.subject().unwrap_or("-"))) {
                        insertions.push((neighbour(new)?, splices.take(text, old.span)));
                        splices.remove_with_lines(text, old.span);
                    }
                }
            }
        }
        for (neighbour, element) in insertions {
            splices.insert(neighbour.end(), &format!("{}{element}", space_before(text, neighbour.start())));
        }
        Ok(splices)
    }
}
