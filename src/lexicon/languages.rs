//! Names in any language, compared without their word forms and without the spellings that stand for one letter.

use rust_stemmers::{Algorithm, Stemmer};
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use super::contrast::Variation;
use super::words;
use crate::concept::mix;
use crate::terminology::Language;

fn algorithm(language: Language) -> Option<Algorithm> {
    Some(match language.tag()? {
        "ar" => Algorithm::Arabic,
        "da" => Algorithm::Danish,
        "de" => Algorithm::German,
        "el" => Algorithm::Greek,
        "es" => Algorithm::Spanish,
        "fi" => Algorithm::Finnish,
        "fr" => Algorithm::French,
        "hu" => Algorithm::Hungarian,
        "it" => Algorithm::Italian,
        "nl" => Algorithm::Dutch,
        "no" => Algorithm::Norwegian,
        "pt" => Algorithm::Portuguese,
        "ro" => Algorithm::Romanian,
        "ru" => Algorithm::Russian,
        "sv" => Algorithm::Swedish,
        "ta" => Algorithm::Tamil,
        "tr" => Algorithm::Turkish,
        _ => return None,
    })
}

/// What people type for the letters that their keyboard lacks, each with the spelling that is compared.
fn spellings(language: Language) -> &'static [(&'static str, &'static str)] {
    match language.tag() {
        Some("de") => &[("ae", "ä"), ("oe", "ö"), ("ue", "ü"), ("ß", "ss")],
        Some("da" | "no") => &[("ae", "æ"), ("oe", "ø"), ("aa", "å")],
        Some("sv" | "fi") => &[("ae", "ä"), ("oe", "ö")],
        Some("fr") => &[("œ", "oe"), ("æ", "ae")],
        Some("ru") => &[("ё", "е")],
        _ => &[],
    }
}

/// Accents go from Latin and Greek letters alone. In other scripts a mark makes another letter.
fn without_accents(word: &str) -> String {
    let (mut plain, mut has_accents) = (String::new(), false);
    for letter in word.nfkd() {
        if !is_combining_mark(letter) {
            has_accents = letter < '\u{400}';
        } else if has_accents {
            continue;
        }
        plain.push(letter);
    }
    plain
}

fn spelled_words(language: Language, text: &str) -> Vec<String> {
    if language == Language::ENGLISH {
        return words::plain_words(text);
    }
    let mut found = Vec::new();
    words::split(&text.nfc().collect::<String>(), |word| {
        let respell = |word: String, (typed, letter): &(&str, &str)| word.replace(typed, letter);
        found.push(spellings(language).iter().fold(word.to_lowercase(), respell));
    });
    found
}

/// The hashes of a name with each word stemmed, and with its words joined to a compound. `None` if it has no word.
pub(super) fn hashes(language: Language, text: &str) -> Option<[u64; 2]> {
    let (words, stemmer) = (spelled_words(language, text), algorithm(language).map(Stemmer::create));
    let stem = |word: &str| without_accents(&stemmer.as_ref().map_or(word.into(), |stemmer| stemmer.stem(word)));
    let hash = |stems: String| stems.bytes().fold(language.number().into(), |hash, byte| mix(hash, byte.into()));
    (!words.is_empty()).then(|| [hash(words.iter().map(|word| stem(word)).collect()), hash(stem(&words.concat()))])
}

/// How two names with a hash in common differ.
pub(super) fn variation(language: Language, one: &str, other: &str) -> Variation {
    let [ones, others] = [one, other].map(|text| -> Vec<String> {
        spelled_words(language, text).iter().map(|word| without_accents(word)).collect()
    });
    if ones.concat() == others.concat() {
        Variation::Spelling
    } else if is_inflection(&ones.concat(), &others.concat())
        || (ones.len() == others.len() && ones.iter().zip(&others).all(|(one, other)| is_inflection(one, other)))
    {
        Variation::Wording
    } else {
        Variation::Derivation
    }
}

/// A stemmer also takes off the endings that make another noun. Those of number and case are shorter.
fn is_inflection(one: &str, other: &str) -> bool {
    let common = one.chars().zip(other.chars()).take_while(|(a, b)| a == b).count();
    let [ones, others] = [one, other].map(|word| word.chars().count() - common);
    ones.min(others) <= 1 && ones.max(others) <= 3
}

#[cfg(test)]
mod tests {
    use super::*;

    fn compared(tag: &str, one: &str, other: &str) -> Option<Variation> {
        let language = Language::of(tag);
        let [ones, others] = [one, other].map(|text| hashes(language, text).unwrap());
        ones.iter().any(|hash| others.contains(hash)).then(|| variation(language, one, other))
    }

    #[test]
    fn word_forms_and_typed_letters_make_no_difference() {
        assert_eq!(compared("de", "Größe", "Groesse"), Some(Variation::Spelling));
        assert_eq!(compared("de-AT", "Förder-Band", "Förderband"), Some(Variation::Spelling));
        assert_eq!(compared("de", "Schraube", "Schrauben"), Some(Variation::Wording));
        assert_eq!(compared("da", "Målestok", "Maalestok"), Some(Variation::Spelling));
        assert_eq!(compared("fr", "pompe centrifuge", "Pompes centrifuges"), Some(Variation::Wording));
        assert_eq!(compared("ru", "насос", "насосы"), Some(Variation::Wording));
        assert_eq!(compared("pl", "Pompa", "pompa"), Some(Variation::Spelling));
    }

    #[test]
    fn other_words_stay_apart() {
        assert_eq!(compared("de", "Leiter", "Leitung"), None);
        assert_eq!(variation(Language::of("fr"), "chargeur", "chargement"), Variation::Derivation);
        assert_eq!(compared("de", "Pumpe 1", "Pumpe 2"), None);
        assert_eq!(compared("ja", "かき", "かぎ"), None);
        assert_ne!(hashes(Language::of("de"), "Gift"), hashes(Language::of("sv"), "Gift"));
    }
}
