//! A class and its only child, such as fucose and L-fucose, which many terminologies take for one.

use super::Clue;
use crate::audit::context::entity::are_of_one_sort;
use crate::audit::context::kin::Kin;
use crate::concept::Pair;
use crate::terminology::Terminology;

const PREFIXES: [&str; 14] =
    ["l-", "d-", "dl-", "(r)-", "(s)-", "(rs)-", "(e)-", "(z)-", "(+)-", "(-)-", "(−)-", "(±)-", "cis-", "trans-"];

/// The prefix may stand before any word: "L-fucose transport", "transport of L-fucose".
fn adds_a_prefix(child: &str, parent: &str) -> bool {
    let is_same = |&(own, other): &(&str, &str)| own.eq_ignore_ascii_case(other);
    let mut differing = child.split(' ').zip(parent.split(' ')).filter(|words| !is_same(words));
    let is_prefixed = |(own, other): (&str, &str)| {
        let (own, other) = (own.to_lowercase(), other.to_lowercase());
        own.strip_suffix(&other).is_some_and(|prefix| PREFIXES.contains(&prefix))
    };
    child.contains('-')
        && child.split(' ').count() == parent.split(' ').count()
        && differing.next().is_some_and(is_prefixed)
        && differing.next().is_none()
}

pub(super) fn find(terminology: &Terminology, kin: &Kin) -> Vec<(Pair, Clue)> {
    let only_children = kin.parents.iter().filter(|&(child, &parent)| {
        kin.has_one_child(parent)
            && are_of_one_sort(terminology, Pair::new(child, parent))
            && adds_a_prefix(terminology.label(child), terminology.label(parent))
    });
    only_children.map(|(child, &parent)| (Pair::new(child, parent), Clue::StereoChild(child))).collect()
}
