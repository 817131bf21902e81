//! A live term with the label of a retired one. Someone may have made again what was merged away.

use super::Clue;
use crate::audit::context::entity::are_of_one_sort;
use crate::concept::{Map, NameId, Pair};
use crate::terminology::{Kind, Terminology};

/// The words that curators put before the label of a retired term.
const MARKS: [&str; 2] = ["obsolete", "deprecated"];

fn without_mark(label: &str) -> String {
    let label = label.to_lowercase();
    let unmarked = MARKS.iter().find_map(|mark| label.strip_prefix(mark)?.strip_prefix([' ', '_', ':', '.']));
    unmarked.unwrap_or(&label).trim().to_owned()
}

pub(super) fn find(terminology: &Terminology) -> Vec<(Pair, Clue)> {
    let mut retired: Map<String, Vec<(NameId, NameId)>> = Map::default();
    for name in terminology.names.ids().filter(|&name| terminology.is(name, Kind::DEPRECATED)) {
        if let Some((label, replacement)) = terminology.texts.label(name).zip(terminology.live_replacement(name)) {
            retired.entry(without_mark(label)).or_default().push((name, replacement));
        }
    }
    let mut found = Vec::new();
    for name in terminology.names.ids().filter(|_| !retired.is_empty()) {
        let namesakes = terminology.texts.label(name).and_then(|label| retired.get(&label.to_lowercase()));
        let clues = namesakes.into_iter().flatten().map(|&(old, new)| (Pair::new(name, new), Clue::RetiredLabel(old)));
        found.extend(clues.filter(|clue| are_of_one_sort(terminology, clue.0)));
    }
    found
}
