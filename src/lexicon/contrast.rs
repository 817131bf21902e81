//! Words that set two labels apart on purpose.

use super::roots::root;
use super::spelling::are_one_noun;
use super::words::{is_function_word, plain, plain_words};
use crate::concept::{Map, sorted};
use std::sync::LazyLock;

/// Each row lists words that exclude each other.
const OPPOSITES: [&str; 37] = [
    "left right",
    "positive negative",
    "increased decreased reduced absent abolished normal abnormal",
    "high low medium",
    "higher lower upper middle",
    "large small enlarged",
    "long short",
    "thick thin",
    "inner outer",
    "internal external",
    "anterior posterior",
    "dorsal ventral",
    "medial lateral",
    "proximal distal",
    "superior inferior",
    "apical basal",
    "male female",
    "early late delayed premature",
    "acute chronic",
    "major minor",
    "maximum minimum",
    "max min",
    "input output",
    "import export",
    "inlet outlet",
    "open closed",
    "start end stop",
    "hot cold",
    "wet dry",
    "north south east west",
    "horizontal vertical",
    "before after",
    "on off",
    "pre post",
    "up down",
    "primary secondary tertiary",
    "manual automatic",
];
const NEGATIONS: [&str; 6] = ["non", "not", "no", "without", "anti", "except"];
const NEGATING_PREFIXES: [&str; 10] = ["non", "un", "in", "im", "ir", "a", "an", "de", "dis", "anti"];
const OPPOSED_PREFIXES: [(&str, &str); 12] = [
    ("hyper", "hypo"),
    ("endo", "exo"),
    ("intra", "extra"),
    ("intra", "inter"),
    ("pre", "post"),
    ("macro", "micro"),
    ("in", "out"),
    ("in", "ex"),
    ("up", "down"),
    ("over", "under"),
    ("sub", "super"),
    ("homo", "hetero"),
];
const COUNTERS: [&str; 9] = ["alpha", "beta", "gamma", "delta", "epsilon", "kappa", "omega", "cis", "tran"];

/// A numeral, a single letter or a sign: what tells apart the members of a series.
pub(super) fn is_counter(stem: &str) -> bool {
    static ROOTS: LazyLock<[String; 9]> = LazyLock::new(|| COUNTERS.map(root));
    stem.chars().nth(1).is_none()
        || stem.starts_with(|first: char| first.is_ascii_digit())
        || ROOTS.iter().any(|counter| counter == stem)
}

/// What a root may set a label apart by.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Traits {
    pub is_counter: bool,
    pub is_negation: bool,
    /// Its row of [`OPPOSITES`].
    row: Option<u8>,
    /// Its last two bytes, or zeros where it is short.
    ending: [u8; 2],
}

impl Traits {
    pub fn of(stem: &str) -> Self {
        static ROWS: LazyLock<Map<String, u8>> = LazyLock::new(|| {
            let rows = OPPOSITES.iter().zip(0..);
            rows.flat_map(|(words, row)| words.split(' ').map(move |word| (root(&plain(word)), row))).collect()
        });
        let ending = stem.as_bytes().last_chunk().filter(|_| stem.len() > 3).copied().unwrap_or_default();
        Self {
            is_counter: is_counter(stem),
            is_negation: NEGATIONS.contains(&stem),
            row: ROWS.get(stem).copied(),
            ending,
        }
    }

    /// Whether the two may be one word with different prefixes.
    pub fn end_alike(self, other: Self) -> bool {
        self.ending == other.ending
    }

    pub fn oppose(self, other: Self) -> bool {
        self.row.is_some() && self.row == other.row
    }
}

/// For each of two texts, how many of its words the other lacks.
pub(crate) fn words_of_each_alone(one: &str, other: &str) -> [usize; 2] {
    let roots = [one, other]
        .map(|text| sorted(plain_words(text).iter().filter(|word| !is_function_word(word)).map(|word| root(word))));
    [0, 1].map(|side| roots[side].iter().filter(|root| !roots[1 - side].contains(root)).count())
}

/// Whether two texts differ in just one pair of opposites.
pub(crate) fn are_opposites(one: &str, other: &str) -> bool {
    let [ones, others] = [one, other].map(plain_words);
    let differing: Vec<[Traits; 2]> = (ones.iter().zip(&others))
        .filter(|words| words.0 != words.1)
        .map(|(one, other)| [one, other].map(|word| Traits::of(&root(word))))
        .collect();
    ones.len() == others.len() && matches!(differing[..], [[one, other]] if one.oppose(other))
}

/// Whether two roots differ by a negating prefix, or by two opposed ones.
pub(super) fn are_opposed_by_prefix(one: &str, other: &str) -> bool {
    let by_prefix = |one: &str, other: &str| {
        (other.len() > 3 && one.strip_suffix(other).is_some_and(|prefix| NEGATING_PREFIXES.contains(&prefix)))
            || OPPOSED_PREFIXES.iter().any(|(own, opposite)| {
                one.strip_prefix(own).is_some_and(|rest| other.strip_prefix(opposite) == Some(rest))
            })
    };
    by_prefix(one, other) || by_prefix(other, one)
}

/// Whether two roots start alike and are one inserted letter, or two exchanged letters, apart.
///
/// One changed letter is not enough: ethane is not ethene, nor the ilium the ileum.
pub(super) fn are_akin(one: &str, other: &str) -> bool {
    let (short, long) = if one.len() <= other.len() { (one, other) } else { (other, one) };
    let common = short.bytes().zip(long.bytes()).take_while(|(a, b)| a == b).count();
    let is_exchange = match (&short.as_bytes()[common..], &long.as_bytes()[common..]) {
        ([a, b, rest @ ..], [c, d, others @ ..]) => a == d && b == c && rest == others,
        _ => false,
    };
    let is_insertion = long.as_bytes().get(common + 1..) == Some(&short.as_bytes()[common..]);
    short.len() >= 5 && common >= 2 && (is_insertion || is_exchange)
}

/// Whether one label is something *of* the other, as in `activation of growth` and `growth`.
pub(crate) fn is_aspect_of(one: &str, other: &str) -> bool {
    let ends_in = |long: &str, short: &str| long.strip_suffix(short).is_some_and(|start| start.ends_with(" of "));
    ends_in(one, other) || ends_in(other, one)
}

/// How two texts with the same stems differ.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Variation {
    /// In case, punctuation, plurals or spelling at most.
    Spelling,
    /// In word order or word forms.
    Wording,
    /// In the ending of the main word, as in `heat` and `heating`, or `butane` and `butanal`.
    Derivation,
    /// One has a particle that the other lacks, as in `sign` and `sign in`.
    Particle,
    /// The same words take each other's places, as in `A to B` and `B to A`.
    Reversal,
}

/// Words whose neighbours cannot change sides without a change of meaning.
const DIRECTED: [&str; 9] = ["to", "from", "by", "into", "via", "on", "per", "for", "with"];

pub(super) fn variation(one: &str, other: &str) -> Variation {
    if one.eq_ignore_ascii_case(other) {
        return Variation::Spelling;
    }
    let words = [one, other].map(plain_words);
    let word_by_word =
        words[0].len() == words[1].len() && words[0].iter().zip(&words[1]).all(|(a, b)| are_one_noun(a, b));
    if word_by_word || words[0].concat() == words[1].concat() {
        return Variation::Spelling;
    }
    if is_serial_number(&words[0], &words[1]) || is_serial_number(&words[1], &words[0]) {
        return Variation::Derivation;
    }
    let those = |test: fn(&str) -> bool| {
        words.each_ref().map(|words| words.iter().filter(|word| test(word)).map(|word| root(word)).collect::<Vec<_>>())
    };
    let (stems, counters) = (those(|word| !is_function_word(word)), those(is_counter));
    if stems[0] == stems[1] {
        return in_one_order(&words);
    }
    // `molar 3` is the `third molar`.
    let others = those(|word| !is_counter(word) && !is_function_word(word));
    let is_at_an_end = |stems: &Vec<String>| [stems.first(), stems.last()].contains(&counters[0].first());
    if counters[0].len() == 1 && others[0] == others[1] && stems.iter().all(is_at_an_end) {
        return Variation::Wording;
    }
    let links = those(|word| is_function_word(word) || DIRECTED.contains(&word));
    let objects =
        stems.each_ref().map(|stems| sorted(stems.windows(2).filter(|pair| DIRECTED.contains(&pair[0].as_str()))));
    // `cell of liver` and `cell, liver` are `liver cell`. With neither mark, the order carries the meaning.
    let inverted = links[0] != links[1] || one.contains(',') != other.contains(',');
    let moved: Vec<usize> =
        (0..stems[0].len().min(stems[1].len())).filter(|&place| stems[0][place] != stems[1][place]).collect();
    let exchanged =
        matches!(moved[..], [first, second] if second > first + 1 || (one.contains('-') && other.contains('-')));
    let [first, last] = [moved.first(), moved.last()].map(|place| place.map(|&place| Traits::of(&stems[0][place])));
    let exchanged = exchanged || first.zip(last).is_some_and(|(first, last)| first.oppose(last));
    let frame_is_fixed = !links[0].is_empty() || counters[0].len() > 1 || sorted(&stems[0]).len() < stems[0].len();
    let reversed = !inverted && (exchanged || frame_is_fixed || stems[0].last() != stems[1].last());
    if reversed || objects[0] != objects[1] || counters[0] != counters[1] {
        Variation::Reversal
    } else {
        Variation::Wording
    }
}

/// A "page number" is no "page count". Either is a quantity before "of".
fn is_serial_number(one: &[String], other: &[String]) -> bool {
    one.last().is_some_and(|last| last == "number") && other.iter().any(|word| word == "count")
}

/// How two texts differ that have the same roots in the same order.
fn in_one_order(words: &[Vec<String>; 2]) -> Variation {
    let count = |particles: &[&str]| {
        words.each_ref().map(|words| words.iter().filter(|word| particles.contains(&word.as_str())).count())
    };
    let (ins, links) = (count(&["in"]), count(&["in", "of"]));
    let ends_in_link = words.each_ref().map(|words| words.last().is_some_and(|last| is_function_word(last)));
    if (ins[0] != ins[1] && links[0] != links[1]) || ends_in_link[0] != ends_in_link[1] {
        return Variation::Particle;
    }
    let [ones, others] =
        words.each_ref().map(|words| words.iter().filter(|word| !is_function_word(word)).collect::<Vec<_>>());
    let main_word_differs = ones.last().zip(others.last()).is_some_and(|(a, b)| !are_one_noun(a, b));
    // Ferric is not ferrous, nor a coated thing a coating one.
    let are_rival_adjectives = |(a, b): (&&String, &&String)| {
        [("ic", "ous"), ("ed", "ing"), ("al", "an")]
            .iter()
            .any(|(own, rival)| (a.ends_with(own) && b.ends_with(rival)) || (b.ends_with(own) && a.ends_with(rival)))
    };
    if main_word_differs || ones.iter().zip(&others).any(are_rival_adjectives) {
        Variation::Derivation
    } else {
        Variation::Wording
    }
}
