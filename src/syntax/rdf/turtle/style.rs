//! How a Turtle file is laid out, whichever program wrote it.

use super::layout::File;
use crate::concept::{Id, Map, NameId};
use crate::syntax::Span;
use crate::syntax::lists::{Item, List, Separators, without_comments};
use crate::syntax::rdf::graph::{BlockId, Node};
use crate::syntax::rdf::printer::TYPE;
use crate::syntax::splice::{indent_at, line_before, space_before};
use crate::terminology::iri;

/// So many statements with several properties decide whether the file aligns them.
const SAMPLES: usize = 50;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Brackets {
    /// What is inside lines up after the opening bracket, as the OWL API writes it.
    Aligned,
    OnOwnLines,
    Tight,
}

pub(super) struct Style<'s> {
    text: &'s str,
    file: &'s File,
    pub prefixes: &'s [(String, String)],
    spellings: Map<NameId, Span>,
    pub type_key: &'s str,
    pub has_bare_booleans: bool,
    pub only_ascii: bool,
    /// Whether each statement is one triple, as in N-Triples.
    pub is_flat: bool,
    /// What no label of the file starts with.
    pub free_label: String,
    pub brackets: Brackets,
    /// The indent of a statement's further lines.
    pub unit: String,
    after_subject: String,
    between_keys: String,
    between_values: Option<String>,
    /// From the last object to the end of a statement.
    pub tail: String,
    pub between_statements: String,
}

fn column(text: &str, at: usize) -> usize {
    line_before(text, at).chars().count()
}

/// The gap with another indent, if it has a line break.
fn with_indent(gap: &str, indent: &str) -> String {
    match gap.rfind('\n') {
        Some(at) => format!("{}\n{indent}{}", &gap[..at], gap[at..].trim_start()),
        None => gap.into(),
    }
}

impl<'s> Style<'s> {
    pub fn of(text: &'s str, file: &'s File) -> Self {
        let (graph, written) = (&file.written.graph, &file.written);
        let named = (0..graph.blocks.len())
            .map(BlockId::at)
            .filter(|&id| written.is_outermost(id) && !graph.is_blank(graph.block(id).subject));
        let lists = named.clone().map(|id| (graph.block(id), file.items(id)));
        let samples: Vec<_> = lists
            .clone()
            .filter(|(_, items)| items.windows(2).any(|two| two[0].key != two[1].key))
            .take(SAMPLES)
            .collect();
        let second_key = |items: &[Item]| (1..items.len()).find(|&item| items[item].key != items[0].key).unwrap_or(0);
        let is_aligned = |items: &[Item]| {
            let (first, second) = (items[0].key.start(), items[second_key(items)].key.start());
            line_before(text, first) != indent_at(text, first)
                && text[first..second].contains('\n')
                && column(text, first) == column(text, second)
        };
        let brackets = match samples.iter().filter(|(_, items)| is_aligned(items)).count() {
            aligned if 2 * aligned > samples.len() => Brackets::Aligned,
            _ if text.contains("[\n") => Brackets::OnOwnLines,
            _ => Brackets::Tight,
        };
        let sample = samples.first().map(|(block, items)| (block, List { text, start: block.head.end(), items }));
        let gap = |of: &dyn Fn(&List<'_>, Span) -> String, usual: &str| {
            sample.as_ref().map_or(usual.into(), |(block, list)| without_comments(&of(list, block.span)))
        };
        let between_values = lists.clone().find_map(|(block, items)| {
            let list = List { text, start: block.head.end(), items: &items };
            (0..items.len()).find(|&item| list.shares_key(item)).map(|item| without_comments(list.gap_before(item)))
        });
        let between_keys = gap(&|list, _| list.gap_before(second_key(list.items)).into(), " ;\n    ");
        let second = named.clone().nth(1).map_or(0, |id| graph.block(id).span.start());
        let is_flat =
            samples.is_empty() && between_values.is_none() && (file.prefixes.is_empty() || !text.contains('['));
        let has_empty_line =
            !is_flat && text[..second.saturating_sub(space_before(text, second).len())].ends_with(['\n', '#']);
        let last_line = between_keys.rsplit_once('\n').map(|(_, line)| line);
        let key_of_type = graph
            .ids()
            .find(|&id| graph.resources.text(graph.triple(id).property) == TYPE)
            .map(|id| &text[graph.site(id).key.range()]);
        Self {
            text,
            file,
            prefixes: &file.prefixes,
            spellings: spellings(file),
            type_key: key_of_type.unwrap_or(if is_flat {
                "<http://www.w3.org/1999/02/22-rdf-syntax-ns#type>"
            } else {
                "a"
            }),
            has_bare_booleans: !file.prefixes.is_empty()
                && !text.contains("\"true\"^^")
                && brackets != Brackets::Aligned,
            only_ascii: text.is_ascii() && (text.contains("\\u") || file.prefixes.is_empty()),
            is_flat,
            free_label: (1..)
                .map(|count| format!("_:{}", "m".repeat(count)))
                .find(|label| !text.contains(label))
                .unwrap_or_default(),
            brackets,
            unit: last_line.map_or("    ", |line| line.split(';').next().unwrap_or(line)).into(),
            after_subject: gap(&|list, _| list.gap_before(0).into(), " "),
            between_keys,
            between_values,
            tail: Some(gap(
                &|list, span| list.text[list.items[list.items.len() - 1].value.end()..span.end()].into(),
                " .",
            ))
            .filter(|tail| tail.ends_with('.'))
            .unwrap_or(" .".into()),
            between_statements: if has_empty_line || brackets == Brackets::Aligned { "\n\n" } else { "\n" }.into(),
        }
    }

    pub fn spelling(&self, full: &str) -> Option<&'s str> {
        Some(&self.text[self.spellings.get(&self.file.written.graph.resources.find(full)?)?.range()])
    }

    pub fn may_declare(&self, prefix: &str) -> bool {
        !self.prefixes.is_empty() && !self.text.contains(&format!("{prefix}:"))
    }

    /// The separators for a statement whose first key stands in this column. Those that it has itself hold.
    pub fn with_separators<T>(
        &self,
        list: &List<'_>,
        indent: &str,
        column: usize,
        work: impl FnOnce(&Separators<'_>) -> T,
    ) -> T {
        let own = |shares_key| {
            (1..list.items.len())
                .find(|&item| list.shares_key(item) == shares_key)
                .map(|item| without_comments(list.gap_before(item)))
        };
        let is_aligned = self.brackets == Brackets::Aligned;
        let key_indent = if is_aligned { " ".repeat(column) } else { format!("{indent}{}", self.unit) };
        let between_keys = own(false).unwrap_or_else(|| with_indent(&self.between_keys, &key_indent));
        let between_values = own(true).or_else(|| self.between_values.clone());
        let between_values = |key: &str| {
            let aligned = |gap: String| with_indent(&gap, &" ".repeat(column + key.chars().count() + 1));
            between_values.clone().map(|gap| if is_aligned { aligned(gap) } else { gap })
        };
        let after_head = if list.items.is_empty() {
            with_indent(&self.after_subject, &key_indent)
        } else {
            without_comments(list.gap_before(0))
        };
        work(&Separators { after_head, after_key: " ".into(), between_keys, between_values: &between_values })
    }
}

/// Per IRI, where the file first writes it.
fn spellings(file: &File) -> Map<NameId, Span> {
    let (graph, mut spellings) = (&file.written.graph, Map::default());
    let heads = graph.blocks.iter().map(|block| (block.subject, block.head));
    let keys = graph.ids().map(|id| (graph.triple(id).property, graph.site(id).key));
    let objects = graph.ids().filter_map(|id| Some((graph.triple(id).object.resource()?, graph.site(id).object)));
    for (name, span) in heads.chain(keys).chain(objects) {
        let is_plain =
            graph.iri(Node::Resource(name)).is_some_and(|own| own != TYPE && own.strip_prefix(iri::RDF) != Some("nil"));
        if is_plain && !span.is_empty() {
            spellings.entry(name).or_insert(span);
        }
    }
    spellings
}
