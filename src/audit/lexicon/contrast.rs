//! Words that set two labels apart on purpose.

use super::words::{is_function_word, plain_words, stem};
use std::sync::LazyLock;

/// Each row lists words that exclude each other.
const OPPOSITES: [&str; 34] = [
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
    "first second third fourth fifth",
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
const COUNTERS: [&str; 20] = [
    "ii", "iii", "iv", "vi", "vii", "viii", "ix", "xi", "xii", "alpha", "beta", "gamma", "delta", "epsilon", "kappa",
    "one", "two", "three", "cis", "tran",
];

/// A numeral, a single letter or a sign: what tells apart the members of a series.
pub(super) fn is_counter(stem: &str) -> bool {
    stem.chars().nth(1).is_none() || stem.starts_with(|first: char| first.is_ascii_digit()) || COUNTERS.contains(&stem)
}

pub(super) fn is_negation(stem: &str) -> bool {
    NEGATIONS.contains(&stem)
}

pub(super) fn are_opposed(one: &str, other: &str) -> bool {
    static ROWS: LazyLock<crate::concept::Map<String, usize>> = LazyLock::new(|| {
        OPPOSITES
            .iter()
            .enumerate()
            .flat_map(|(row, words)| words.split(' ').map(move |word| (stem(word), row)))
            .collect()
    });
    let by_prefix = |one: &str, other: &str| {
        (other.len() > 3 && one.strip_suffix(other).is_some_and(|prefix| NEGATING_PREFIXES.contains(&prefix)))
            || OPPOSED_PREFIXES.iter().any(|(own, opposite)| {
                one.strip_prefix(own).is_some_and(|rest| other.strip_prefix(opposite) == Some(rest))
            })
    };
    ROWS.get(one).is_some_and(|row| ROWS.get(other) == Some(row)) || by_prefix(one, other) || by_prefix(other, one)
}

/// Whether two stems start alike and are one inserted letter apart, or differ in their endings alone.
///
/// One changed letter is not enough: ethane is not ethene, nor the ilium the ileum.
pub(super) fn are_akin(one: &str, other: &str) -> bool {
    const ENDINGS: [&str; 14] = ["", "a", "al", "ar", "e", "i", "ia", "ial", "ic", "is", "le", "ous", "ular", "um"];
    let (short, long) = if one.len() <= other.len() { (one, other) } else { (other, one) };
    let common = short.floor_char_boundary(short.bytes().zip(long.bytes()).take_while(|(a, b)| a == b).count());
    let inserted = short.len() >= 5 && common >= 2 && common < short.len() && long.get(common + 1..) == Some(&short[common..]);
    inserted || (common >= 5 && [short, long].iter().all(|word| ENDINGS.contains(&&word[common..]) || &word[common..] == "us"))
}

/// How two texts with the same stems differ.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::audit) enum Variation {
    /// In case, punctuation, plurals or spelling at most.
    Spelling,
    /// In word order or word forms.
    Wording,
    /// The same words take each other's places, as in `A to B` and `B to A`.
    Reversal,
}

pub(super) fn variation(one: &str, other: &str) -> Variation {
    let (one, other) = (plain_words(one), plain_words(other));
    if one.concat() == other.concat() {
        return Variation::Spelling;
    }
    let stems = |words: &[String]| {
        words.iter().filter(|word| !is_function_word(word)).map(|word| stem(word)).collect::<Vec<_>>()
    };
    let is_link = |word: &&String| {
        is_function_word(word)
            || ["to", "from", "by", "into", "via", "on", "per", "for", "with", "ratio"].contains(&word.as_str())
    };
    let links = |words: &[String]| words.iter().filter(is_link).cloned().collect::<Vec<_>>();
    let counters = |words: &[String]| words.iter().filter(|word| is_counter(word)).cloned().collect::<Vec<_>>();
    let repeats = |words: &[String]| crate::concept::sorted(words).len() < words.len();
    let reordered = stems(&one) != stems(&other);
    let same_frame =
        links(&one) == links(&other) && (!links(&one).is_empty() || repeats(&one) || counters(&one).len() > 1);
    let moved: Vec<usize> = (0..one.len().min(other.len())).filter(|&place| one[place] != other[place]).collect();
    let exchanged = one.len() == other.len() && matches!(moved[..], [first, second] if second > first + 1);
    if reordered && (same_frame || exchanged || counters(&one) != counters(&other)) {
        Variation::Reversal
    } else {
        Variation::Wording
    }
}
