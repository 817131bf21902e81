//! Lists of values under keys, as a Turtle statement and a Manchester frame have them.

use super::Span;
use super::splice::Splices;

/// The values after one key have the same span for it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Item {
    pub key: Span,
    pub value: Span,
}

pub(super) struct NewItem {
    /// The old item that it follows, which must stay. `None` puts it first.
    pub after: Option<usize>,
    pub key: String,
    pub value: String,
}

/// What stands between the parts of a list.
pub(super) struct Separators<'s> {
    pub after_head: String,
    pub after_key: String,
    pub between_keys: String,
    /// By key. `None` where each value is to have the key before it.
    pub between_values: &'s dyn Fn(&str) -> Option<String>,
}

pub(super) struct List<'l> {
    pub text: &'l str,
    /// Where the subject ends.
    pub start: usize,
    pub items: &'l [Item],
}

/// A gap without its comments, and without the lines that held nothing else.
pub(super) fn without_comments(gap: &str) -> String {
    let lines = gap.split('\n').enumerate().filter(|(place, line)| *place == 0 || !line.trim_start().starts_with('#'));
    let bare = lines.map(|(_, line)| line.split_once('#').map_or(line, |(before, _)| before.trim_end()));
    bare.collect::<Vec<_>>().join("\n")
}

impl<'l> List<'l> {
    pub fn key(&self, item: usize) -> &'l str {
        &self.text[self.items[item].key.range()]
    }

    /// Whether the item has the key of the one before it for its own.
    pub fn shares_key(&self, item: usize) -> bool {
        item > 0 && self.items[item - 1].key == self.items[item].key
    }

    /// Where an item starts, with its key if that is its own.
    fn start_of(&self, item: usize) -> usize {
        if self.shares_key(item) { self.items[item].value.start() } else { self.items[item].key.start() }
    }

    fn end_of(&self, item: Option<usize>) -> usize {
        item.map_or(self.start, |item| self.items[item].value.end())
    }

    pub fn gap_before(&self, item: usize) -> &'l str {
        &self.text[self.end_of(item.checked_sub(1))..self.start_of(item)]
    }

    /// The gap between an item's own key and its value.
    pub fn gap_after_key(&self, item: usize) -> &'l str {
        &self.text[self.items[item].key.end()..self.items[item].value.start()]
    }

    /// Changes only what lies between the items that stay. `added` is sorted by the items that its members follow.
    pub fn relay(&self, is_removed: &[bool], added: &[NewItem], separators: &Separators<'_>, splices: &mut Splices) {
        let mut last = None;
        for next in (0..self.items.len()).filter(|&item| !is_removed[item]).map(Some).chain([None]) {
            let new =
                &added[added.partition_point(|new| new.after < last)..added.partition_point(|new| new.after <= last)];
            if !new.is_empty() || next.unwrap_or(self.items.len()) > last.map_or(0, |last| last + 1) {
                self.fill_between(last, next, new, separators, splices);
            }
            last = next;
        }
    }

    fn fill_between(
        &self,
        last: Option<usize>,
        next: Option<usize>,
        new: &[NewItem],
        style: &Separators<'_>,
        splices: &mut Splices,
    ) {
        // The old gap next to an item that stays is used again where it fits, so that the item's line does not change.
        let old_gap = |item: Option<usize>, joins: bool| {
            let item = item.filter(|&item| item > 0 && item < self.items.len() && self.shares_key(item) == joins)?;
            Some(without_comments(self.gap_before(item)))
        };
        let following = last.map(|last| last + 1);
        let (mut pieces, mut previous_key) = (Vec::<(String, String)>::new(), last.map(|last| self.key(last)));
        for item in new {
            let joining = (style.between_values)(&item.key).filter(|_| previous_key == Some(&item.key));
            let own = old_gap(following.filter(|_| pieces.is_empty()), joining.is_some());
            let keyed = format!("{}{}{}", item.key, style.after_key, item.value);
            pieces.push(match (joining, previous_key) {
                (Some(gap), _) => (own.unwrap_or(gap), item.value.clone()),
                (None, Some(_)) => (own.unwrap_or_else(|| style.between_keys.clone()), keyed),
                (None, None) => (style.after_head.clone(), keyed),
            });
            previous_key = Some(&item.key);
        }
        if let Some(next) = next {
            let (key, shares_key) = (self.key(next), self.shares_key(next));
            let joins = shares_key && previous_key == Some(key);
            let gap = match previous_key {
                None => style.after_head.clone(),
                Some(_) => old_gap(Some(next), joins).unwrap_or_else(|| style.between_keys.clone()),
            };
            pieces.push((gap, if shares_key && !joins { format!("{key}{}", style.after_key) } else { String::new() }));
        }
        self.keep_comments(following.unwrap_or(0)..next.map_or(self.items.len(), |next| next + 1), &mut pieces);
        let end = next.map_or_else(|| self.end_of(self.items.len().checked_sub(1)), |next| self.start_of(next));
        splices.take(self.text, Span::new(self.end_of(last), end));
        splices.replace(
            self.end_of(last)..end,
            pieces.into_iter().flat_map(|(gap, item)| [gap, item]).collect::<String>(),
        );
    }

    /// Puts the comments of the gaps before these items into the new gaps: one at the end of the first line stays there,
    /// and the others go before the last item.
    fn keep_comments(&self, items: std::ops::Range<usize>, pieces: &mut Vec<(String, String)>) {
        let first = items.start;
        for item in items {
            let inner = if self.shares_key(item) { "" } else { self.gap_after_key(item) };
            let lines = self.gap_before(item).split('\n').enumerate().chain(inner.split('\n').map(|line| (1, line)));
            for (place, line) in lines {
                let Some(mark) = line.find('#') else { continue };
                let comment = &line[line[..mark].trim_end().len()..];
                if pieces.is_empty() {
                    pieces.push(Default::default());
                }
                let is_trailing = item == first && place == 0;
                let gap = if is_trailing { pieces.first_mut() } else { pieces.last_mut() };
                let Some((gap, _)) = gap else { continue };
                if !gap.contains('\n') {
                    gap.push('\n');
                }
                match is_trailing {
                    true => gap.insert_str(gap.find('\n').unwrap_or(0), comment),
                    false => gap.insert_str(gap.rfind('\n').unwrap_or(0), &format!("\n{comment}")),
                }
            }
        }
    }
}
