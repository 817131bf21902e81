//! Changes to a text, and what every syntax needs to lay them out.

use std::collections::BTreeMap;
use std::ops::Range;

use super::{Form, Span, Term};

/// Texts to put in place of ranges. Insertions at one offset keep their order, and come before a replacement there.
#[derive(Default)]
pub(super) struct Splices(BTreeMap<(usize, usize), String>);

impl Splices {
    /// Of two replacements of one range, the later holds.
    pub fn replace(&mut self, range: Range<usize>, text: impl Into<String>) {
        if range.is_empty() {
            self.insert(range.start, &text.into());
        } else {
            self.0.insert((range.start, range.end), text.into());
        }
    }

    pub fn insert(&mut self, at: usize, text: &str) {
        self.0.entry((at, at)).or_default().push_str(text);
    }

    /// The text of a span with the splices inside it applied. Those are taken out.
    pub fn take(&mut self, text: &str, span: Span) -> String {
        let inside =
            self.0.range((span.start(), span.start() + 1)..).map(|(&key, _)| key).take_while(|key| key.0 < span.end());
        let keys: Vec<_> = inside.filter(|key| key.1 <= span.end()).collect();
        let taken = Self(keys.into_iter().filter_map(|key| self.0.remove_entry(&key)).collect());
        taken.apply(text, span.range())
    }

    /// The text that a span is replaced with, or else its own.
    pub fn peek(&self, text: &str, span: Span) -> String {
        self.0.get(&(span.start(), span.end())).map_or(&text[span.range()], String::as_str).into()
    }

    /// Whether the whole span is replaced.
    pub fn covers(&self, span: Span) -> bool {
        self.0.range(..=(span.start(), usize::MAX)).next_back().is_some_and(|(range, _)| range.1 >= span.end())
    }

    /// Inserts a text, unless what is inserted there has it already.
    pub fn end_with(&mut self, at: usize, text: &str) {
        let inserted = self.0.entry((at, at)).or_default();
        if !inserted.ends_with(text) {
            inserted.push_str(text);
        }
    }

    /// Takes out a span, and the line break and indent before it if it has its lines to itself.
    pub fn remove_with_lines(&mut self, text: &str, span: Span) {
        self.take(text, span);
        let (before, after) = (text[..span.start()].trim_end(), text[span.end()..].trim_start_matches([' ', '\t']));
        let line_end = text[before.len()..span.start()].find('\n').map(|length| before.len() + length);
        match line_end {
            _ if !after.is_empty() && !after.starts_with('\n') => {
                self.replace(span.start()..text.len() - after.len(), "")
            }
            _ if before.is_empty() => self.replace(span.start()..(text.len() - after.len() + 1).min(text.len()), ""),
            _ => self.replace(line_end.unwrap_or(before.len())..span.end(), ""),
        }
    }

    pub fn apply(&self, text: &str, range: Range<usize>) -> String {
        let (mut out, mut done) = (String::with_capacity(range.len()), range.start);
        for (&(start, end), new) in &self.0 {
            out.push_str(&text[done..start.max(done)]);
            out.push_str(new);
            done = end.max(done);
        }
        out + &text[done.min(range.end)..range.end]
    }
}

/// The names and literals of one form that differ in another, with those, if the two have the same shape.
pub(super) fn changed_leaves<'f>(old: &'f Form, new: &'f Form) -> Option<Vec<(&'f Term, &'f Term)>> {
    let mut pairs = Vec::new();
    pair_annotations(old, new, &mut pairs).and_then(|()| pair_parts(old, new, &mut pairs))?;
    pairs.retain(|(old, new)| old.identity() != new.identity());
    Some(pairs)
}

pub(super) fn pair_annotations<'f>(old: &'f Form, new: &'f Form, pairs: &mut Vec<(&'f Term, &'f Term)>) -> Option<()> {
    (old.annotations.len() == new.annotations.len()).then_some(())?;
    (old.annotations.iter().zip(&new.annotations))
        .try_for_each(|(old, new)| pair_annotations(old, new, pairs).and_then(|()| pair_parts(old, new, pairs)))
}

/// Adds each leaf of the parts with the one in its place, if the parts have the same shape.
pub(super) fn pair_parts<'f>(old: &'f Form, new: &'f Form, pairs: &mut Vec<(&'f Term, &'f Term)>) -> Option<()> {
    (old.head == new.head && old.parts.len() == new.parts.len()).then_some(())?;
    old.parts.iter().zip(&new.parts).try_for_each(|pair| match pair {
        (Term::Form(old), Term::Form(new)) => pair_parts(old, new, pairs),
        (old, new) => (std::mem::discriminant(old) == std::mem::discriminant(new)).then(|| pairs.push(pair)),
    })
}

/// How far back the start of a line is looked for, so that a file on one line takes no quadratic time.
const LONGEST_LINE: usize = 1000;

/// What stands before the offset in its line.
pub(super) fn line_before(text: &str, at: usize) -> &str {
    let near = &text[text.ceil_char_boundary(at.saturating_sub(LONGEST_LINE))..at];
    near.rsplit('\n').next().unwrap_or(near)
}

/// The white space that the line of the offset starts with.
pub(super) fn indent_at(text: &str, at: usize) -> &str {
    let line = line_before(text, at);
    &line[..line.len() - line.trim_start().len()]
}

/// The white space before the offset, from the last line break on if it has one.
pub(super) fn space_before(text: &str, at: usize) -> &str {
    let space = &text[text[..at].trim_end().len()..at];
    &space[space.rfind('\n').unwrap_or(0)..]
}

/// The text with one indent in place of another at the start of each further line.
pub(super) fn reindented(text: &str, old: &str, new: &str) -> String {
    text.replace(&format!("\n{old}"), &format!("\n{new}"))
}

/// Finds where a new item goes among old ones, which need not be in order.
pub(super) struct Positions<K> {
    /// Per item, the least key from there on.
    least_from: Vec<K>,
}

impl<K: Ord + Clone> Positions<K> {
    pub fn new(mut keys: Vec<K>) -> Self {
        for place in (1..keys.len()).rev() {
            if keys[place] < keys[place - 1] {
                keys[place - 1] = keys[place].clone();
            }
        }
        Self { least_from: keys }
    }

    /// The last item that does not sort after the key.
    pub fn last_up_to(&self, key: &K) -> Option<usize> {
        self.least_from.partition_point(|least| least <= key).checked_sub(1)
    }
}
