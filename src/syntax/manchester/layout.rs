//! Changes the items of Manchester frames, and leaves the rest of the text alone.

use std::collections::BTreeMap;

use super::printer::Printer;
use super::reader::{FRAMES, Frame, read_frames};
use crate::concept::{Map, Set};
use crate::error::Result;
use crate::syntax::document::{Change, Contents, Edit, Gatherer, Layout, Wanted, cannot_write};
use crate::syntax::lists::{List, NewItem, Separators, without_comments};
use crate::syntax::splice::{Splices, changed_leaves, indent_at, line_before, reindented};
use crate::syntax::{Form, Head, Identity, Sort, Span, Statement, Term};
use crate::terminology::Kind;

/// As the OWL API writes them. Any other comes last.
const CLAUSES: [&str; 5] = ["Annotations:", "EquivalentTo:", "SubClassOf:", "SubPropertyOf:", "Types:"];
/// The values of these make one statement together.
const ONE_FOR_EACH: [&str; 3] = ["DisjointUnionOf:", "HasKey:", "SubPropertyChain:"];

pub(in crate::syntax) struct File {
    frames: Vec<Frame>,
    /// By the span of each item, its frame and its place there.
    items: Map<Span, (usize, usize)>,
    /// Per subject and kind, the frame with the most items.
    main_frames: Map<(Identity, Kind), usize>,
}

pub(in crate::syntax) fn open(text: &str, base: &str, is_wanted: Wanted<'_>) -> Result<(Contents, File)> {
    let mut gatherer = Gatherer::new(is_wanted);
    let frames = read_frames(text, base, &mut gatherer)?;
    let (mut items, mut main_frames) = (Map::default(), Map::default());
    for (number, frame) in frames.iter().enumerate() {
        items.extend(frame.items.iter().enumerate().map(|(place, item)| (item.value, (number, place))));
        if let Some(subject) = &frame.subject {
            let main = main_frames.entry((subject.identity(), frame.kind)).or_insert(number);
            if frames[*main].items.len() < frame.items.len() {
                *main = number;
            }
        }
    }
    Ok((gatherer.contents, File { frames, items, main_frames }))
}

/// The keyword and the text of an item.
type Addition = (String, String);

#[derive(Default)]
struct FrameChanges {
    removed: Set<usize>,
    added: Vec<Addition>,
}

struct Editor<'e> {
    file: &'e File,
    edit: &'e Edit<'e>,
    printer: Printer<'e>,
    splices: Splices,
    frames: BTreeMap<usize, FrameChanges>,
    /// By kind and subject as it is written.
    new_frames: BTreeMap<(Kind, String), Vec<Addition>>,
    /// The file's first frame that has each kind of gap stands in for those that lack it.
    after_head: String,
    after_key: String,
    between_keys: String,
    between_values: String,
}

impl File {
    fn list<'l>(&'l self, text: &'l str, frame: usize) -> List<'l> {
        List { text, start: self.frames[frame].head.end(), items: &self.frames[frame].items }
    }
}

impl Layout for File {
    fn splices(&self, edit: &Edit<'_>) -> Result<Splices> {
        let sample = |gap: for<'l> fn(&List<'l>, usize) -> Option<&'l str>| {
            let lists = (0..self.frames.len()).filter(|&frame| self.frames[frame].subject.is_some());
            let mut lists = lists.map(|frame| self.list(edit.text, frame));
            lists.find_map(|list| (0..list.items.len()).find_map(|item| gap(&list, item))).map(without_comments)
        };
        let after_head = sample(|list, item| Some(list.gap_before(item))).unwrap_or("\n    ".into());
        let after_key = sample(|list, item| Some(list.gap_after_key(item))).unwrap_or(" ".into());
        let between_keys = sample(|list, item| (item > 0 && !list.shares_key(item)).then(|| list.gap_before(item)));
        let between_values = sample(|list, item| list.shares_key(item).then(|| list.gap_before(item)));
        let mut editor = Editor {
            file: self,
            edit,
            printer: Printer { text: edit.text, contents: edit.contents },
            splices: Splices::default(),
            frames: BTreeMap::new(),
            new_frames: BTreeMap::new(),
            between_keys: between_keys.unwrap_or_else(|| after_head.clone()),
            between_values: between_values.unwrap_or_else(|| {
                format!(",{}", after_key.trim_start_matches(|own| own == ' ' && after_key.contains('\n')))
            }),
            after_head,
            after_key,
        };
        for change in edit.changes {
            match change {
                Change::Remove(old) => editor.remove(edit.contents.statements[*old].form.span),
                Change::Replace(old, new) => editor.replace(&edit.contents.statements[*old].form, new)?,
                Change::Add(statement) => editor.add(&statement.form, None)?,
            }
        }
        Ok(editor.finish())
    }

    fn quote(&self, text: &str, Statement { form, .. }: &Statement) -> String {
        let keyword = self.items.get(&form.span).map_or("", |&(frame, item)| self.list(text, frame).key(item));
        format!("{keyword} {}", &text[form.span.range()])
    }
}

impl Editor<'_> {
    /// What stands before an item on a line of its own.
    fn item_gap(&self) -> &str {
        self.after_key.rfind('\n').map_or(" ", |at| &self.after_key[at..])
    }

    fn remove(&mut self, span: Span) {
        match self.file.items.get(&span) {
            Some(&(frame, item)) => _ = self.frames.entry(frame).or_default().removed.insert(item),
            None => self.splices.remove_with_lines(self.edit.text, span),
        }
    }

    fn replace(&mut self, old: &Form, new: &Form) -> Result<()> {
        let (text, place) = (self.edit.text, self.file.items.get(&old.span).copied());
        let subject = |form: &Form| form.parts.get(form.subject_place()).map(Term::identity);
        let frame = place.map(|(frame, _)| &self.file.frames[frame]);
        let moves = frame.is_some_and(|frame| frame.subject.is_some()) && subject(old) != subject(new);
        let kind = frame.map(|frame| frame.kind);
        let written = match (changed_leaves(old, new), place) {
            (Some(leaves), _) => {
                for (leaf, new) in leaves.into_iter().filter(|(leaf, _)| old.span.contains(leaf.span())) {
                    self.splices.replace(leaf.span().range(), self.printer.term(new));
                }
                let Some((frame, item)) = place.filter(|_| moves) else { return Ok(()) };
                let item_text = self.splices.take(text, old.span);
                let (old_indent, new_indent) =
                    (indent_at(text, old.span.start()), self.item_gap().trim_start_matches('\n'));
                let is_plain = !item_text.contains('"') && line_before(text, old.span.start()) == old_indent;
                let item_text = if is_plain { reindented(&item_text, old_indent, new_indent) } else { item_text };
                (self.file.list(text, frame).key(item), item_text)
            }
            (None, Some((frame, item))) => {
                match self.printer.item(new, self.item_gap()).ok_or_else(|| cannot_write(new))? {
                    (keyword, item_text) if !moves && keyword == self.file.list(text, frame).key(item) => {
                        self.splices.replace(old.span.range(), item_text);
                        return Ok(());
                    }
                    other => other,
                }
            }
            (None, None) => {
                let Some(list) = self.printer.list(new, " ") else {
                    self.remove(old.span);
                    return self.add(new, None);
                };
                self.splices.replace(old.span.range(), list);
                return Ok(());
            }
        };
        self.remove(old.span);
        self.additions_of(new, kind)?.push((written.0.into(), written.1));
        Ok(())
    }

    fn add(&mut self, form: &Form, kind: Option<Kind>) -> Result<()> {
        if let Head::Declaration(kind) = form.head {
            return self.additions_of(form, Some(kind)).map(drop);
        }
        let (keyword, item) = self.printer.item(form, self.item_gap()).ok_or_else(|| cannot_write(form))?;
        self.additions_of(form, kind)?.push((keyword.into(), item));
        Ok(())
    }

    /// The new items of the frame that is to hold a statement. `kind` is that of the frame in which it stood.
    fn additions_of(&mut self, form: &Form, kind: Option<Kind>) -> Result<&mut Vec<Addition>> {
        let subject = form.parts.get(form.subject_place()).ok_or_else(|| cannot_write(form))?;
        let frame_of = |kind| self.file.main_frames.get(&(subject.identity(), kind)).copied();
        let known = subject.iri().map_or(Kind::NONE, |iri| self.edit.entities.kind(iri));
        let kinds = FRAMES.map(|frame| frame.1);
        let kind = kind.unwrap_or_else(|| match (form.head, form.sort) {
            (Head::SubClassOf | Head::EquivalentClasses, _) => Kind::CLASS,
            (Head::Assertion, Sort::Object | Sort::Data) => Kind::INDIVIDUAL,
            _ => (kinds.into_iter().find(|&kind| frame_of(kind).is_some()))
                .or_else(|| kinds.into_iter().find(|&kind| known.is(kind)))
                .unwrap_or(Kind::CLASS),
        });
        Ok(match frame_of(kind) {
            Some(frame) => &mut self.frames.entry(frame).or_default().added,
            None => self.new_frames.entry((kind, self.printer.term(subject))).or_default(),
        })
    }

    fn relay(&self, list: &List<'_>, changes: FrameChanges, splices: &mut Splices) {
        let rank = |keyword: &str| CLAUSES.iter().position(|known| *known == keyword).unwrap_or(CLAUSES.len());
        let first_word = |item: &str| item.split_whitespace().next().unwrap_or("").to_owned();
        let is_removed: Vec<bool> = (0..list.items.len()).map(|item| changes.removed.contains(&item)).collect();
        let (mut last_alike, mut last_of_clause) = (Map::default(), Map::default());
        for item in (0..list.items.len()).filter(|&item| !is_removed[item]) {
            last_alike.insert((list.key(item), first_word(&list.text[list.items[item].value.range()])), item);
            last_of_clause.insert(list.key(item), item);
        }
        let placed = |(key, value): Addition| {
            let earlier =
                || last_of_clause.iter().filter(|(own, _)| rank(own) <= rank(&key)).map(|(_, &item)| item).max();
            let alike = last_alike.get(&(&*key, first_word(&value))).filter(|_| key == CLAUSES[0]);
            NewItem { after: alike.or(last_of_clause.get(&*key)).copied().or_else(earlier), key, value }
        };
        let mut added: Vec<NewItem> = changes.added.into_iter().map(placed).collect();
        added.sort_by_key(|new| {
            (new.after, new.after.is_none_or(|item| list.key(item) != new.key), rank(&new.key), new.key.clone())
        });
        let separators = Separators {
            after_head: if list.items.is_empty() {
                self.after_head.clone()
            } else {
                without_comments(list.gap_before(0))
            },
            after_key: self.after_key.clone(),
            between_keys: self.between_keys.clone(),
            between_values: &|key| (!ONE_FOR_EACH.contains(&key)).then(|| self.between_values.clone()),
        };
        list.relay(&is_removed, &added, &separators, splices);
    }

    fn finish(mut self) -> Splices {
        let (text, frames, mut splices) = (self.edit.text, &self.file.frames, std::mem::take(&mut self.splices));
        let end_of = |frame: &Frame| frame.items.last().map_or(frame.head.end(), |item| item.value.end());
        for (number, changes) in std::mem::take(&mut self.frames) {
            let frame = &frames[number];
            let is_general = frame.subject.as_ref().is_some_and(|subject| subject.form().is_some());
            if is_general && changes.added.is_empty() && changes.removed.len() == frame.items.len() {
                splices.remove_with_lines(text, Span::new(frame.head.start(), end_of(frame)));
            } else {
                self.relay(&self.file.list(text, number), changes, &mut splices);
            }
        }
        let of_entities = || frames.iter().filter(|frame| frame.subject.is_some());
        let gap = of_entities()
            .zip(of_entities().skip(1))
            .map(|(one, next)| &text[end_of(one)..next.head.start()])
            .find(|gap| gap.trim().is_empty());
        for ((kind, subject), added) in std::mem::take(&mut self.new_frames) {
            let mut items = Splices::default();
            self.relay(
                &List { text: "", start: 0, items: &[] },
                FrameChanges { added, ..Default::default() },
                &mut items,
            );
            let keyword = FRAMES.iter().find(|frame| kind.is(frame.1)).unwrap_or(&FRAMES[0]).0;
            let like = || of_entities().filter(|frame| frame.kind == kind);
            let written = |frame: &&Frame| frame.subject.as_ref().map_or("", |own| &text[own.span().range()]);
            let before = like().rfind(|frame| written(frame) < &*subject).or_else(|| like().next_back());
            let end = before.or_else(|| of_entities().next_back()).map_or(text.trim_end().len(), end_of);
            // A comment at the end of the line stays with it.
            let rest = text[end..].split('\n').next().filter(|rest| rest.trim_start().starts_with('#')).unwrap_or("");
            splices.insert(
                end + rest.len(),
                &format!("{}{keyword} {subject}{}", gap.unwrap_or("\n\n"), items.apply("", 0..0)),
            );
        }
        splices
    }
}
