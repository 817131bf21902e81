//! Changes the elements of RDF/XML, and leaves the rest of the text alone.

use std::collections::BTreeMap;

use super::printer::Printer;
use super::reader;
use crate::concept::{Id, Map, Set, sorted};
use crate::error::{Error, Result};
use crate::syntax::document::{Contents, Edit, Gatherer, Layout, Wanted};
use crate::syntax::rdf::changes::{Additions, Subject, TripleChanges, Value, Written};
use crate::syntax::rdf::graph::{Block, BlockId, Graph, TripleId};
use crate::syntax::rdf::printer::{Object, TYPE};
use crate::syntax::splice::{Splices, indent_at, reindented, space_before};
use crate::syntax::xml::Elements;
use crate::syntax::{Span, Term};

pub(in crate::syntax) struct File {
    pub(super) written: Written,
    /// Those of the root, each with its prefix.
    pub(super) namespaces: Vec<(String, String)>,
    pub(super) entities: Vec<(String, String)>,
    /// Whether the root gives its texts a language.
    pub(super) has_language: bool,
    root_tag: Span,
}

pub(in crate::syntax) fn open(text: &str, base: &str, is_wanted: Wanted<'_>) -> Result<(Contents, File)> {
    let (mut elements, mut gatherer) = (Elements::new(text)?, Gatherer::new(is_wanted));
    let (graph, origins) = reader::read(&mut elements, base, &mut gatherer)?;
    let file = File {
        written: Written::new(graph, origins),
        namespaces: gatherer.contents.prefixes.clone(),
        entities: elements.entities.values(),
        has_language: elements.root.attribute("xml:lang").is_some_and(|language| !language.value.is_empty()),
        root_tag: Span::new(elements.root.span.start(), elements.root.content.start()),
    };
    Ok((gatherer.contents, file))
}

/// How a triple is written.
#[derive(PartialEq)]
enum Shape {
    Element,
    Attribute,
    /// It is the type that gives its subject's element its name.
    Tag,
}

/// What takes text out of its place. The shorter span comes first, so that what is nested is settled before.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Removal {
    /// The description of a name inside another's triple, which gets an element of its own under the root.
    Hoist(BlockId),
    Triple(TripleId),
}

struct Editor<'e> {
    text: &'e str,
    written: &'e Written,
    graph: &'e Graph,
    changes: &'e TripleChanges,
    printer: Printer<'e>,
    splices: Splices,
    /// The elements of the triples that are removed or move.
    cut: Map<TripleId, String>,
    /// Each with the child of the root that it is to follow.
    new_elements: Vec<(BlockId, String)>,
}

fn unnamable(iri: &str) -> Error {
    Error::new(format!("RDF/XML cannot write <{iri}> as the name of an element"))
}

impl Layout for File {
    fn splices(&self, edit: &Edit<'_>) -> Result<Splices> {
        let (text, written, changes) = (edit.text, &self.written, &self.written.changes(edit)?);
        let (printer, (splices, cut, new_elements)) = (Printer::new(text, self), Default::default());
        let mut editor = Editor { text, written, graph: &written.graph, changes, printer, splices, cut, new_elements };
        let hoisted = editor.to_hoist();
        editor.patch(&hoisted)?;
        let triples = changes
            .removed
            .iter()
            .chain(&changes.dropped_items)
            .map(|&id| (written.graph.site(id).value, Removal::Triple(id)));
        let removals =
            triples.chain(hoisted.keys().map(|&block| (written.graph.block(block).span, Removal::Hoist(block))));
        for (_, removal) in sorted(removals.map(|(span, removal)| (span.range().len(), removal))) {
            match removal {
                Removal::Hoist(block) => editor.hoist(block, &hoisted[&block]),
                Removal::Triple(id) => editor.remove(id),
            }
        }
        editor.remove_empty_blocks();
        changes.additions.iter().try_for_each(|(subject, additions)| editor.add(subject, additions))?;
        Ok(editor.finish(self.root_tag))
    }
}

impl<'e> Editor<'e> {
    fn block_of(&self, id: TripleId) -> Option<&'e Block> {
        self.graph.site(id).block.map(|block| self.graph.block(block))
    }

    fn shape(&self, id: TripleId) -> Shape {
        let site = self.graph.site(id);
        match self.block_of(id) {
            Some(_) if site.key == site.value => Shape::Tag,
            Some(block) if block.head.contains(site.value) => Shape::Attribute,
            _ => Shape::Element,
        }
    }

    /// The nested descriptions that would go or change with the triple that leads to them, each with the name to leave.
    fn to_hoist(&self) -> BTreeMap<BlockId, Term> {
        let (graph, changes) = (self.graph, self.changes);
        let moving: Set<TripleId> = changes
            .additions
            .values()
            .flat_map(|own| &own.properties)
            .filter_map(|(_, value)| if let Value::Cut(id) = value { Some(*id) } else { None })
            .collect();
        let is_nested = |id: &TripleId| {
            let site = graph.site(*id);
            graph.triple(*id).object.resource().is_some()
                && self.shape(*id) == Shape::Element
                && !site.object.is_empty()
        };
        let concerned = changes
            .removed
            .iter()
            .filter(|id| !moving.contains(id))
            .chain(&changes.dropped_items)
            .chain(changes.new_objects.keys());
        let mut hoisted = BTreeMap::new();
        for id in concerned.copied().filter(is_nested) {
            let (site, object) = (graph.site(id), graph.triple(id).object);
            let blocks = object.resource().map_or(&[][..], |name| self.written.blocks_of.get(name));
            let Some(&block) = blocks
                .iter()
                .find(|&&block| graph.block(block).head.contains(site.object) && !self.written.is_outermost(block))
            else {
                continue;
            };
            let is_declared_elsewhere = blocks.iter().any(|&other| {
                other != block
                    && self.written.is_outermost(other)
                    && self
                        .written
                        .in_block
                        .get(other)
                        .iter()
                        .any(|&own| graph.resources.text(graph.triple(own).property) == TYPE)
            });
            let mut staying = self
                .written
                .in_block
                .get(block)
                .iter()
                .filter(|own| graph.iri(object).is_some() || !changes.removed.contains(own));
            if staying.any(|&own| self.shape(own) != Shape::Tag || !is_declared_elsewhere) {
                hoisted.insert(block, changes.new_objects.get(&id).cloned().unwrap_or_else(|| graph.term(object)));
            }
        }
        hoisted
    }

    fn rename_element(&mut self, element: Span, name: Span, new: &str) {
        self.splices.replace(name.range(), new);
        let (old, whole) = (&self.text[name.range()], &self.text[element.range()]);
        if let Some(at) = whole.rfind("</").filter(|&at| !whole.ends_with("/>") && whole[at + 2..].starts_with(old)) {
            self.splices.replace(element.start() + at + 2..element.start() + at + 2 + old.len(), new);
        }
    }

    fn patch(&mut self, hoisted: &BTreeMap<BlockId, Term>) -> Result<()> {
        let (graph, text) = (self.graph, self.text);
        let hoisted: BTreeMap<usize, Span> =
            hoisted.keys().map(|&block| graph.block(block).head).map(|head| (head.start(), head)).collect();
        for (&id, property) in &self.changes.new_properties {
            let (site, is_element) = (graph.site(id), self.shape(id) == Shape::Element);
            let name = self.printer.name(property, is_element).ok_or_else(|| unnamable(property))?;
            if is_element {
                self.rename_element(site.value, site.key, &name)
            } else {
                self.splices.replace(site.key.range(), name)
            }
        }
        for (&id, object) in &self.changes.new_objects {
            let (site, escapes) = (graph.site(id), self.printer.escapes);
            let old = &text[site.object.range()];
            let in_quotes =
                || site.object.start() + old.find(['"', '\'']).map_or(0, |quote| quote + 1)..site.object.end() - 1;
            match (self.shape(id), object, self.block_of(id)) {
                _ if hoisted
                    .range(..site.object.start())
                    .next_back()
                    .is_some_and(|(_, head)| head.contains(site.object))
                    && self.shape(id) == Shape::Element => {}
                (Shape::Tag, Term::Iri(class), Some(block)) => {
                    let name = self.printer.name(&class.text, true).ok_or_else(|| unnamable(&class.text))?;
                    self.rename_element(block.span, site.key, &name);
                }
                (Shape::Attribute, Term::Literal(literal), _) => {
                    self.splices.replace(in_quotes(), escapes.value(&literal.text))
                }
                (Shape::Attribute, other, _) => {
                    self.splices.replace(in_quotes(), escapes.value(other.iri().unwrap_or("")))
                }
                (_, Term::Literal(literal), _) => {
                    self.splices.replace(site.object.range(), escapes.text(&literal.text))
                }
                (_, other, _) => {
                    let local = if old.split('=').next().is_some_and(|name| name.trim_end().ends_with("resource")) {
                        "resource"
                    } else {
                        "about"
                    };
                    self.splices.replace(site.object.range(), self.printer.attribute(local, other));
                }
            }
        }
        Ok(())
    }

    /// The element as it would stand with another indent. White space in a text must stay as it is.
    fn shifted(&self, element: String, from: Span, indent: &str) -> String {
        let holds_text = element.contains("Literal")
            || element.contains("CDATA")
            || element.split('\n').skip(1).any(|line| !line.trim_start().starts_with('<'));
        let ends_in_text = element.split('\n').rev().skip(1).any(|line| !line.trim_end().ends_with('>'));
        if holds_text || ends_in_text {
            element
        } else {
            reindented(&element, indent_at(self.text, from.start()), indent)
        }
    }

    fn hoist(&mut self, id: BlockId, name: &Term) {
        let block = self.graph.block(id);
        let element = self.splices.take(self.text, block.span);
        let indent = indent_at(self.text, self.graph.block(block.outermost).span.start());
        self.new_elements.push((block.outermost, self.shifted(element, block.span, indent)));
        self.splices
            .replace(block.span.range(), self.printer.item(&Object::Leaf(name.clone()), "").unwrap_or_default());
    }

    fn remove(&mut self, id: TripleId) {
        let site = self.graph.site(id);
        match (self.shape(id), self.block_of(id)) {
            _ if site.value.is_empty() => {}
            (Shape::Tag, Some(block)) => self.rename_element(block.span, site.key, &self.printer.rdf("Description")),
            (Shape::Attribute, _) => {
                self.splices.take(self.text, site.value);
                self.splices.replace(self.text[..site.value.start()].trim_end().len()..site.value.end(), "");
            }
            _ => {
                self.cut.insert(id, self.splices.take(self.text, site.value));
                self.splices.remove_with_lines(self.text, site.value);
            }
        }
    }

    fn remove_empty_blocks(&mut self) {
        let (written, changes) = (self.written, self.changes);
        let growing: Set<BlockId> =
            changes.additions.keys().filter_map(|subject| written.main_block(subject)).collect();
        for block in sorted(changes.removed.iter().filter_map(|&id| self.graph.site(id).block)) {
            if written.is_outermost(block)
                && !growing.contains(&block)
                && written.in_block.get(block).iter().all(|id| changes.removed.contains(id))
            {
                self.splices.remove_with_lines(self.text, self.graph.block(block).span);
            }
        }
    }

    fn property(&self, property: &str, value: &Value, indent: &str) -> Result<String> {
        let printed =
            |object: &Object| self.printer.property(property, object, indent).ok_or_else(|| unnamable(property));
        let id = match value {
            Value::New(object) => return printed(object),
            Value::Cut(id) => *id,
        };
        // A name or a text that owes something to the elements around it is written anew.
        let (object, is_scoped) =
            (self.graph.triple(id).object, self.block_of(id).is_some_and(|block| block.has_own_scope));
        match self.cut.get(&id).filter(|_| !is_scoped || self.graph.blank(object).is_some()) {
            Some(element) => Ok(self.shifted(element.clone(), self.graph.site(id).value, indent)),
            None => printed(&Object::Leaf(
                self.changes.new_objects.get(&id).cloned().unwrap_or_else(|| self.graph.term(object)),
            )),
        }
    }

    fn add(&mut self, subject: &Subject, additions: &Additions) -> Result<()> {
        let neighbour =
            self.written.neighbour(subject, additions).ok_or_else(|| Error::new("it has no element to add to"))?;
        let indent = indent_at(self.text, self.graph.block(neighbour).span.start());
        if let Some(block) = self.written.main_block(subject) {
            self.add_to(block, &additions.properties)?;
        } else if !additions.properties.is_empty() {
            let inner = format!("{indent}{}", self.printer.unit.unwrap_or(""));
            let class = additions.properties.iter().enumerate().find_map(|(place, own)| match own {
                (property, Value::New(Object::Leaf(Term::Iri(class)))) if property == TYPE => {
                    Some((place, self.printer.name(&class.text, true)?))
                }
                _ => None,
            });
            let others = additions
                .properties
                .iter()
                .enumerate()
                .filter(|(place, _)| class.as_ref().is_none_or(|class| class.0 != *place));
            let children = others
                .map(|(_, (property, value))| self.property(property, value, &inner))
                .collect::<Result<Vec<_>>>()?;
            let about = self.printer.attribute(
                "about",
                &subject.name.strip_prefix("_:").map_or_else(|| Term::name(&subject.name), Term::anonymous),
            );
            let name = class.map_or_else(|| self.printer.rdf("Description"), |class| class.1);
            self.new_elements.push((neighbour, self.printer.element(&name, &format!(" {about}"), &children, indent)));
        }
        for node in &additions.nodes {
            self.new_elements
                .push((neighbour, self.printer.node(node, indent).ok_or_else(|| unnamable(&subject.name))?));
        }
        for span in additions.blocks.iter().map(|&block| self.graph.block(block).span) {
            self.new_elements.push((neighbour, self.splices.take(self.text, span)));
            self.splices.remove_with_lines(self.text, span);
        }
        Ok(())
    }

    fn add_to(&mut self, id: BlockId, properties: &[(String, Value)]) -> Result<()> {
        let (text, block) = (self.text, self.graph.block(id));
        let children =
            || self.written.in_block.get(id).iter().copied().filter(|&own| self.shape(own) == Shape::Element);
        let kept: Vec<TripleId> = children().filter(|own| !self.changes.removed.contains(own)).collect();
        let (usual, last) = self.printer.gaps(indent_at(text, block.span.start()));
        let gap = children().next().map_or(&*usual, |first| space_before(text, self.graph.site(first).value.start()));
        let positions =
            self.written.positions(text, &kept, properties.iter().map(|(property, _)| (&**property, property.clone())));
        let mut elements = Vec::new();
        for (property, value) in properties {
            let end = positions[&**property].map_or(block.head.end(), |after| self.graph.site(kept[after]).value.end());
            let is_note = !property.starts_with("http://www.w3.org/") || property.ends_with("#deprecated");
            elements.push((
                end,
                is_note,
                property,
                format!("{gap}{}", self.property(property, value, gap.trim_start_matches('\n'))?),
            ));
        }
        elements.sort_by(|a, b| (a.0, a.1, a.2).cmp(&(b.0, b.1, b.2)));
        if block.head == block.span && !elements.is_empty() {
            let tag = &text[block.head.range()];
            let own = self
                .written
                .in_block
                .get(id)
                .iter()
                .find(|&&own| self.shape(own) == Shape::Tag)
                .map(|&own| self.graph.site(own).key);
            let name = own.map_or_else(
                || tag[1..].split([' ', '\t', '\n', '/']).next().unwrap_or("").into(),
                |name| self.splices.peek(text, name),
            );
            let body: String = elements.into_iter().map(|element| element.3).collect();
            self.splices.replace(
                block.head.start() + tag[..tag.len() - 2].trim_end().len()..block.head.end(),
                format!(">{body}{last}</{name}>"),
            );
        } else {
            elements.into_iter().for_each(|(end, .., element)| self.splices.insert(end, &element));
        }
        Ok(())
    }

    fn finish(mut self, root_tag: Span) -> Splices {
        for (neighbour, element) in &self.new_elements {
            let span = self.graph.blocks[neighbour.index()].span;
            self.splices.insert(span.end(), &format!("{}{element}", space_before(self.text, span.start())));
        }
        // Each goes before the root's last namespace, so that no line of a root on several lines changes.
        let last = self.text[root_tag.range()].rfind("xmlns").map_or(root_tag.end() - 1, |at| root_tag.start() + at);
        let gap = space_before(self.text, last);
        for (prefix, namespace) in self.printer.new_namespaces.take() {
            self.splices.insert(
                last - gap.len(),
                &format!("{gap}xmlns:{prefix}=\"{}\"", self.printer.escapes.value(&namespace)),
            );
        }
        self.splices
    }
}
