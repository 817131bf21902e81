//! Labels as words, so that case, accents, hyphens, camel case, plurals and spelling make no difference.

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use super::spelling;

/// The ways to write 1, 2, 3 and so on.
const NUMBERS: [&[&str]; 12] = [
    &["one", "first", "i"],
    &["two", "second", "ii"],
    &["three", "third", "iii"],
    &["four", "fourth", "iv"],
    &["five", "fifth"],
    &["six", "sixth", "vi"],
    &["seven", "seventh", "vii"],
    &["eight", "eighth", "viii"],
    &["nine", "ninth", "ix"],
    &["ten", "tenth"],
    &["eleven", "eleventh", "xi"],
    &["twelve", "twelfth", "xii"],
];
const GREEK: [(&str, &str); 7] =
    [("α", "alpha"), ("β", "beta"), ("γ", "gamma"), ("δ", "delta"), ("ε", "epsilon"), ("κ", "kappa"), ("ω", "omega")];

/// Calls `visit` with each word as it is written. A sign counts as a word: `(+)-camphor` is not `(-)-camphor`.
fn split_all<'t>(text: &'t str, mut visit: impl FnMut(&'t str)) {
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
            if class == Class::Other && is_sign(letter, &bytes[..at], &bytes[at + letter.len_utf8()..]) {
                visit(&text[at..at + letter.len_utf8()]);
            }
        }
        before = class;
    }
    if before != Class::Other {
        visit(&text[start..]);
    }
}

/// The stretches of a local name between its escaped spaces and punctuation. A text with a space is no local name.
fn between_escapes(text: &str) -> impl Iterator<Item = &str> {
    let is_escape = move |at: &usize| {
        let byte = text.get(at + 1..at + 3).and_then(|code| u8::from_str_radix(code, 16).ok());
        byte.is_some_and(|byte| b" \"&(),/:;[]".contains(&byte)) && !text.contains(' ')
    };
    let mut start = 0;
    memchr::memchr_iter(b'%', text.as_bytes()).filter(is_escape).chain([text.len()]).map(move |end| {
        let stretch = &text[start..end];
        start = end + 3;
        stretch
    })
}

/// [`split_all`], without escapes such as `%20`, and the letters that make `3rd` an ordinal or `Peyer's` a possessive.
pub(super) fn split<'t>(text: &'t str, mut visit: impl FnMut(&'t str)) {
    let mut unless_ending = |word: &'t str| {
        let before = || &text[..word.as_ptr().addr() - text.as_ptr().addr()];
        let is_ending = match word {
            "st" | "nd" | "rd" | "th" => before().ends_with(|last: char| last.is_ascii_digit()),
            "s" => before().ends_with(['\'', '’']),
            _ => false,
        };
        if !is_ending {
            visit(word);
        }
    };
    between_escapes(text).for_each(|stretch| split_all(stretch, &mut unless_ending));
}

/// A dash is a minus where it joins no two words, and an apostrophe is a prime at the end of a word.
fn is_sign(letter: char, before: &[u8], after: &[u8]) -> bool {
    match letter {
        '+' | '<' | '>' | '=' | '%' | '*' | '#' | '$' | '~' => true,
        '-' | '–' => {
            let starts_a_number =
                matches!(before.last(), None | Some(b' ' | b'(')) && after.first().is_some_and(u8::is_ascii_digit);
            starts_a_number || ends_a_code(before, after) || matches!(after.first(), None | Some(b')'))
        }
        '\'' => after.first().is_none_or(|next| !next.is_ascii_alphanumeric()),
        '±' | '°' | '×' | '£' | '¥' | '€' | '‰' | '′' | '″' | '⁺' | '⁻' | '♀' | '♂' => true,
        // Arrows and mathematical operators.
        _ => ('\u{2190}'..='\u{22ff}').contains(&letter),
    }
}

/// As in "CD4- T cell". The hyphen of "B- and T-cell" waits for its word.
fn ends_a_code(before: &[u8], after: &[u8]) -> bool {
    let code = before.rsplit(|byte| !byte.is_ascii_alphanumeric()).next().unwrap_or_default();
    let is_code = code.iter().any(u8::is_ascii_digit)
        || code.iter().filter(|byte| byte.is_ascii_uppercase()).count() * 2 >= code.len().max(1);
    let waits = [" and ", " or ", " to "].iter().any(|link| after.starts_with(link.as_bytes()));
    is_code && matches!(after.first(), Some(b' ' | b',' | b'/')) && !waits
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

/// Lower case, without accents, singular, and in American spelling. Ordinals and Roman numerals become digits.
pub(super) fn plain(written: &str) -> String {
    let word = if written.is_ascii() {
        written.to_ascii_lowercase()
    } else if written.starts_with(char::is_alphanumeric) {
        written.nfkd().filter(|&letter| !is_combining_mark(letter)).flat_map(char::to_lowercase).collect()
    } else {
        written.replace(['−', '–', '⁻'], "-").replace('⁺', "+").replace('′', "'")
    };
    if let Some(row) = NUMBERS.iter().position(|row| row.contains(&word.as_str())) {
        return (row + 1).to_string();
    }
    if let Some(name) = GREEK.iter().find(|letter| letter.0 == word) {
        return name.1.into();
    }
    spelling::american(spelling::singular(word))
}

/// The words of a text in their order, function words included.
pub(super) fn plain_words(text: &str) -> Vec<String> {
    let mut words = Vec::new();
    split(text, |word| words.push(plain(word)));
    words
}
