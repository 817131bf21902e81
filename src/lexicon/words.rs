//! Labels as words, so that case, accents, hyphens, camel case, plurals and spelling make no difference.

use rust_stemmers::{Algorithm, Stemmer};
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

/// Calls `visit` with each word as it is written. A sign counts as a word: `(+)-camphor` is not `(-)-camphor`.
pub(super) fn split<'t>(text: &'t str, mut visit: impl FnMut(&'t str)) {
    #[derive(Clone, Copy, PartialEq)]
    enum Class {
        Lower,
        Upper,
        Digit,
        Other,
    }
    let classify = |letter: char| match letter {
        'a'..='z' => Class::Lower,
        'A'..='Z' => Class::Upper,
        '0'..='9' => Class::Digit,
        _ if letter.is_ascii() => Class::Other,
        _ if letter.is_uppercase() => Class::Upper,
        _ if letter.is_alphanumeric() || is_combining_mark(letter) => Class::Lower,
        _ => Class::Other,
    };
    let (mut start, mut before, bytes) = (0, Class::Other, text.as_bytes());
    for (at, letter) in text.char_indices() {
        let class = classify(letter);
        let continues = match (before, class) {
            (Class::Lower | Class::Upper, Class::Lower) | (Class::Digit, Class::Digit) => true,
            // The last capital of `XMLFile` starts a word, and that of `RNAs` does not.
            (Class::Upper, Class::Upper) => {
                !bytes.get(at + 1..at + 3).is_some_and(|next| next.iter().all(u8::is_ascii_lowercase))
            }
            _ => false,
        };
        if !continues {
            if before != Class::Other {
                visit(&text[start..at]);
            }
            start = at;
            let ends = |next: Option<&u8>| next.is_none_or(|next| !next.is_ascii_alphanumeric());
            if matches!(letter, '+' | '<' | '>' | '%' | '*')
                || (letter == '-' && matches!(bytes.get(at + 1), None | Some(b')')))
                || (letter == '\'' && ends(bytes.get(at + 1)))
            {
                visit(&text[at..=at]);
            }
        }
        before = class;
    }
    if before != Class::Other {
        visit(&text[start..]);
    }
}

/// Whether a local name is an accession number, such as `GO_0008150` or a UUID, and so says nothing.
pub(crate) fn is_accession(local_name: &str) -> bool {
    let digits = local_name.bytes().filter(u8::is_ascii_digit).count();
    digits >= 4 && digits * 3 > local_name.len()
}

/// A capital `A` may be a name, as in vitamin A.
pub(super) fn is_function_word(word: &str) -> bool {
    ["of", "the", "in", "an"].iter().any(|known| word.eq_ignore_ascii_case(known))
}

/// Lower case, without accents, singular, and in American spelling.
pub(super) fn plain(word: &str) -> String {
    let mut word = if word.is_ascii() {
        word.to_ascii_lowercase()
    } else {
        word.nfkd().filter(|&letter| !is_combining_mark(letter)).flat_map(char::to_lowercase).collect()
    };
    if word.len() <= 3 {
        return word;
    }
    const PLURALS: [(&str, &str); 10] = [
        ("ies", "y"),
        ("sses", "ss"),
        ("ches", "ch"),
        ("shes", "sh"),
        ("xes", "x"),
        ("ss", "ss"),
        ("us", "us"),
        ("is", "is"),
        ("ae", "a"),
        ("s", ""),
    ];
    const SPELLINGS: [(&str, &str); 6] =
        [("isation", "ization"), ("ised", "ized"), ("ising", "izing"), ("tre", "ter"), ("bre", "ber"), ("ogue", "og")];
    for endings in [&PLURALS[..], &SPELLINGS] {
        if let Some((ending, replacement)) = endings.iter().find(|ending| word.ends_with(ending.0)) {
            word.replace_range(word.len() - ending.len().., replacement);
        }
    }
    if word.len() > 5 {
        for (british, american) in [("our", "or"), ("ae", "e"), ("oe", "e"), ("sulph", "sulf")] {
            if word.contains(british) {
                word = word.replace(british, american);
            }
        }
    }
    word
}

/// The stem, which joins a noun with its adjective. Who acts stays apart from the act: a reviewer is no review.
pub(super) fn stem(word: &str) -> String {
    let word = plain(word);
    let keeps_ending = ["er", "or", "ee", "ant", "ent", "able", "ity", "ive", "ist", "ate", "ite", "ide", "ine", "ase"]
        .iter()
        .any(|ending| word.ends_with(ending));
    if keeps_ending || word.len() <= 4 { word } else { Stemmer::create(Algorithm::English).stem(&word).into_owned() }
}

/// The words of a text in their order, function words included.
pub(super) fn plain_words(text: &str) -> Vec<String> {
    let mut words = Vec::new();
    split(text, |word| words.push(plain(word)));
    words
}
