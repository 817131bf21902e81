//! Changes the statements of a Turtle file, and leaves the rest of the text alone.

use std::collections::BTreeMap;

use super::printer::{Printer, Spot};
use super::reader::{self, Parsed};
use super::style::{Brackets, Style};
use crate::concept::{Id, Numbered};
use crate::error::{Error, Result};
use crate::syntax::document::{Contents, Edit, Gatherer, Layout, Wanted};
use crate::syntax::lists::{Item, List, NewItem, Separators};
use crate::syntax::rdf::changes::{Additions, Subject, TripleChanges, Value, Written};
use crate::syntax::rdf::graph::{BlockId, TripleId};
use crate::syntax::rdf::printer::Object;
use crate::syntax::splice::{Splices, indent_at, line_before, reindented};
use crate::syntax::{Span, Statement, Term};
use crate::terminology::Syntax;

pub(in crate::syntax) struct File {
    pub(super) written: Written,
    pub(super) prefixes: Vec<(String, String)>,
    /// Only in N-Quads, where each line names its graph.
    graph_names: Numbered<String>,
}

pub(in crate::syntax) fn open(text: &str, base: &str, is_wanted: Wanted<'_>) -> Result<(Contents, File)> {
    let mut gatherer = Gatherer::new(is_wanted);
    let Parsed { syntax, graph, origins, graph_names, prefixes } = reader::read(text, base, &mut gatherer)?;
    let graph_names = if syntax == Syntax::NQuads { graph_names } else { Numbered::default() };
    Ok((gatherer.contents, File { written: Written::new(graph, origins), prefixes, graph_names }))
}

impl File {
    pub(super) fn items(&self, block: BlockId) -> Vec<Item> {
        let sites = self.written.in_block.get(block).iter().map(|&id| self.written.graph.site(id));
        sites.map(|site| Item { key: site.key, value: site.value }).collect()
    }
}

struct Editor<'e> {
    text: &'e str,
    file: &'e File,
    changes: &'e TripleChanges,
    printer: Printer<'e>,
    splices: Splices,
    /// The objects of the triples that move.
    cut: BTreeMap<TripleId, String>,
}

impl Layout for File {
    fn splices(&self, edit: &Edit<'_>) -> Result<Splices> {
        let (text, style, changes) = (edit.text, &Style::of(edit.text, self), &self.written.changes(edit)?);
        let mut editor = Editor {
            text,
            file: self,
            changes,
            printer: Printer::new(style),
            splices: Splices::default(),
            cut: BTreeMap::new(),
        };
        editor.patch();
        let mut blocks: BTreeMap<BlockId, &[(String, Value)]> = changes
            .removed
            .iter()
            .filter_map(|&id| self.written.graph.site(id).block)
            .map(|block| (block, &[][..]))
            .collect();
        // What is nested in a triple moves with it, so it is changed first.
        for (block, _) in
            blocks.extract_if(.., |&block, _| !self.written.is_outermost(block)).collect::<Vec<_>>().into_iter().rev()
        {
            editor.change_block(block, &[]);
        }
        editor.cut();
        let mut insertions = Vec::new();
        for (subject, additions) in &changes.additions {
            let main = self.written.main_block(subject).filter(|_| !style.is_flat);
            blocks.extend(main.map(|main| (main, &additions.properties[..])));
            let neighbour = self
                .written
                .neighbour(subject, additions)
                .ok_or_else(|| Error::new("it has no statement to add to"))?;
            insertions.push((neighbour, editor.statements(subject, additions, main.is_none(), neighbour)));
        }
        blocks.into_iter().for_each(|(block, added)| editor.change_block(block, added));
        insertions.into_iter().for_each(|(neighbour, statements)| editor.insert_after(neighbour, &statements));
        editor.declare_prefixes();
        Ok(editor.splices)
    }

    fn quote(&self, text: &str, statement: &Statement) -> String {
        let key = self.written.root(statement).map_or("", |root| &text[self.written.graph.site(root).key.range()]);
        format!("{key} {}", &text[statement.form.span.range()])
    }
}

impl Editor<'_> {
    fn patch(&mut self) {
        let graph = &self.file.written.graph;
        for (&id, object) in &self.changes.new_objects {
            self.splices.replace(graph.site(id).object.range(), self.printer.leaf(object));
        }
        for (&id, property) in &self.changes.new_properties {
            self.splices.replace(graph.site(id).key.range(), self.printer.key(property));
        }
        for &id in &self.changes.dropped_items {
            self.splices.remove_with_lines(self.text, graph.site(id).value);
        }
    }

    fn cut(&mut self) {
        for (_, value) in self.changes.additions.values().flat_map(|additions| &additions.properties) {
            if let &Value::Cut(id) = value {
                self.cut.insert(id, self.splices.take(self.text, self.file.written.graph.site(id).value));
            }
        }
    }

    fn value(&self, value: &Value, spot: Spot<'_>) -> String {
        let (id, text) = match value {
            Value::New(object) => return self.printer.object(object, spot),
            Value::Cut(id) => (*id, &self.cut[id]),
        };
        let start = self.file.written.graph.site(id).value.start();
        match self.printer.style.brackets {
            _ if text.contains("\"\"\"") || text.contains("'''") => text.clone(),
            Brackets::Aligned => {
                reindented(text, &" ".repeat(line_before(self.text, start).chars().count()), &" ".repeat(spot.column))
            }
            _ => reindented(text, indent_at(self.text, start), spot.indent),
        }
    }

    /// `kept` are the triples of the list that stay, each with its place. Its first key stands in `column`.
    fn new_items(
        &self,
        kept: &[(usize, TripleId)],
        added: &[(String, Value)],
        separators: &Separators<'_>,
        column: usize,
    ) -> Vec<NewItem> {
        let (written, ids) = (&self.file.written, kept.iter().map(|own| own.1).collect::<Vec<_>>());
        let positions = written.positions(
            self.text,
            &ids,
            added.iter().map(|(property, _)| (&**property, self.printer.key(property))),
        );
        let is_same = |after: Option<usize>, property: &str| {
            after.is_some_and(|after| {
                written.graph.resources.text(written.graph.triple(ids[after]).property) == property
            })
        };
        let mut added: Vec<_> =
            added.iter().map(|(property, value)| (positions[&**property], property, value)).collect();
        added.sort_by_key(|&(after, property, _)| {
            (
                after,
                !is_same(after, property),
                property.ends_with("#label") || !property.starts_with("http://www.w3.org/"),
                property,
            )
        });
        let mut items: Vec<NewItem> = Vec::new();
        for (after, property, value) in added {
            let key = match after.filter(|_| is_same(after, property)) {
                Some(same) => self.text[written.graph.site(ids[same]).key.range()].into(),
                None => self.printer.key(property),
            };
            let joins = is_same(after, property) || items.last().is_some_and(|last| last.key == key);
            let gap = (separators.between_values)(&key)
                .filter(|gap| joins && gap.contains('\n'))
                .unwrap_or_else(|| separators.between_keys.clone());
            let indent = gap.rsplit_once('\n').map_or("", |(_, last)| &last[..last.len() - last.trim_start().len()]);
            let value = self.value(value, Spot { indent, column: column + key.chars().count() + 1 });
            items.push(NewItem { after: after.map(|after| kept[after].0), key, value });
        }
        items
    }

    fn change_block(&mut self, id: BlockId, added: &[(String, Value)]) {
        let (written, text) = (&self.file.written, self.text);
        let (block, triples, items) = (written.graph.block(id), written.in_block.get(id), self.file.items(id));
        let is_removed: Vec<bool> = triples.iter().map(|id| self.changes.removed.contains(id)).collect();
        let kept: Vec<(usize, TripleId)> =
            triples.iter().copied().enumerate().filter(|(item, _)| !is_removed[*item]).collect();
        if kept.is_empty() && added.is_empty() {
            // `[ … ] .` is a bracket in a statement that has no triples of its own.
            let outer = written.graph.block(block.outermost);
            if written.is_outermost(id)
                || (outer.span.start() == block.span.start() && written.in_block.get(block.outermost).is_empty())
            {
                self.splices.remove_with_lines(text, outer.span);
            } else if !written.graph.is_structure(block.subject) {
                self.splices.replace(block.span.range(), "[]");
            }
            return;
        }
        // Where the subject is a bracket, the list starts after that.
        let start = if block.head.is_empty() {
            written.graph.blocks.get(id.index() + 1).map_or(0, |inner| inner.span.end())
        } else {
            block.head.end()
        };
        let list = List { text, start, items: &items };
        let column = line_before(text, items.first().map_or(start, |item| item.key.start())).chars().count();
        let mut splices = std::mem::take(&mut self.splices);
        self.printer.style.with_separators(&list, indent_at(text, block.span.start()), column, |separators| {
            list.relay(&is_removed, &self.new_items(&kept, added, separators, column), separators, &mut splices);
        });
        self.splices = splices;
    }

    /// The statements that are to follow a subject's, and with `is_new` its own too.
    fn statements(
        &mut self,
        subject: &Subject,
        additions: &Additions,
        is_new: bool,
        neighbour: BlockId,
    ) -> Vec<String> {
        let (style, graph) = (self.printer.style, &self.file.written.graph);
        let indent = indent_at(self.text, graph.block(neighbour).span.start());
        let name = self
            .printer
            .leaf(&subject.name.strip_prefix("_:").map_or_else(|| Term::name(&subject.name), Term::anonymous));
        let mut all = Vec::new();
        if style.is_flat {
            for (property, value) in &additions.properties {
                let object = match value {
                    Value::Cut(id) => self.cut[id].clone(),
                    Value::New(object) => self.printer.flat(object, &mut all),
                };
                all.push(format!("{name} {} {object}", self.printer.key(property)));
            }
            additions.nodes.iter().for_each(|node| _ = self.printer.flat_node(node, &mut all));
            let graph_name =
                (subject.graph as usize).checked_sub(1).and_then(|place| self.file.graph_names.get_index(place));
            all.iter_mut().for_each(|triple| *triple += &graph_name.map_or(" .".into(), |name| format!(" {name} .")));
        } else {
            if is_new && !additions.properties.is_empty() {
                let (list, column, mut items) = (
                    List { text: "", start: 0, items: &[] },
                    indent.len() + name.chars().count() + 1,
                    Splices::default(),
                );
                style.with_separators(&list, indent, column, |separators| {
                    list.relay(
                        &[],
                        &self.new_items(&[], &additions.properties, separators, column),
                        separators,
                        &mut items,
                    );
                });
                all.push(format!("{name}{}{}", items.apply("", 0..0), style.tail));
            }
            let spot = Spot { indent, column: indent.len() };
            all.extend(
                additions.nodes.iter().map(|node| self.printer.object(&Object::Node(node.clone()), spot) + " ."),
            );
        }
        for span in additions.blocks.iter().map(|&block| graph.block(block).span) {
            let statement = self.splices.take(self.text, span);
            all.push(if statement.ends_with('.') { statement } else { statement + " ." });
            self.splices.remove_with_lines(self.text, span);
        }
        all
    }

    fn insert_after(&mut self, neighbour: BlockId, statements: &[String]) {
        let (text, span) = (self.text, self.file.written.graph.block(neighbour).span);
        if statements.is_empty() {
            return;
        }
        // The last statement of a graph may lack its dot.
        let is_gone = self.splices.covers(span);
        if !text[..span.end()].ends_with('.') && !is_gone {
            self.splices.end_with(span.end(), " .");
        }
        let comment =
            text[span.end()..].split('\n').next().filter(|rest| rest.trim_start().starts_with('#')).unwrap_or("");
        let gap = format!("{}{}", self.printer.style.between_statements, indent_at(text, span.start()));
        statements
            .iter()
            .for_each(|statement| self.splices.insert(span.end() + comment.len(), &format!("{gap}{statement}")));
    }

    /// Each goes after the last prefix before the first statement, and is written like that.
    fn declare_prefixes(&mut self) {
        let opening = &self.text[..self.file.written.graph.blocks.first().map_or(0, |block| block.span.start())];
        let is_prefix = |line: &&str| {
            line.trim_start().trim_start_matches('@').get(..6).is_some_and(|word| word.eq_ignore_ascii_case("prefix"))
        };
        let model = opening.lines().rfind(is_prefix).filter(|line| Span::of(line, self.text).end() < opening.len());
        for (prefix, namespace) in self.printer.new_prefixes.take() {
            match model {
                Some(line) => {
                    let keyword = &line[..line.len() - line.trim_start().trim_start_matches('@').len() + 6];
                    let dot = if keyword.contains('@') { " ." } else { "" };
                    self.splices
                        .insert(Span::of(line, self.text).end(), &format!("\n{keyword} {prefix}: <{namespace}>{dot}"));
                }
                None => self.splices.insert(0, &format!("@prefix {prefix}: <{namespace}> .\n")),
            }
        }
    }
}
