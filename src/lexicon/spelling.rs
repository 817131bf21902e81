//! English plurals and British spellings. Each function takes a word in lower case.

use std::sync::LazyLock;

use crate::concept::Map;

const IRREGULAR_PLURALS: &str = "teeth tooth, feet foot, geese goose, mice mouse, lice louse, men man, women woman, \
    children child, people person, oxen ox, leaves leaf, halves half, calves calf, knives knife, wives wife, \
    lives life, loaves loaf, shelves shelf, thieves thief, wolves wolf, hooves hoof, scarves scarf, sheaves sheaf, \
    wharves wharf, genera genus, corpora corpus, gases gas, buses bus, quizzes quiz";

/// The first that fits is replaced. A singular gets the ending that its plural gets, so niche and niches are "nich".
const PLURALS: [(&str, &str); 20] = [
    ("ies", "y"),
    ("ie", "y"),
    ("sses", "ss"),
    ("sse", "ss"),
    ("ches", "ch"),
    ("che", "ch"),
    ("shes", "sh"),
    ("xes", "x"),
    ("xe", "x"),
    ("zzes", "zz"),
    ("tzes", "tz"),
    ("oes", "o"),
    ("oe", "o"),
    ("aus", "au"),
    ("eaux", "eau"),
    ("ss", "ss"),
    ("us", "us"),
    ("is", "is"),
    ("ae", "a"),
    ("s", ""),
];

/// The British spellings that follow no rule, as the start of a word.
const BRITISH_STARTS: &str = "grey gray, tyre tire, mould mold, moult molt, smould smold, plough plow, draught draft, \
    aluminium aluminum, cheque check, kerb curb, storey story, sceptic skeptic, pyjama pajama, manoeuvr maneuver, \
    jewellery jewelry, aeroplane airplane, aerofoil airfoil, mollusc mollusk, moustach mustach, artefact artifact, \
    ageing aging, judgement judgment, acknowledgement acknowledgment, leuco leuko, defenc defens, offenc offens, \
    licenc licens, pretenc pretens, practis practic, enrolm enrollm, fulfilm fulfillm, instalm installm, \
    skilful skillful, speciality specialty, yoghurt yogurt, liquorice licorice, odour odor, \
    haem hem, caec cec, faec fec, foet fet";

/// The first that fits is replaced, in a word with some letters before it.
const BRITISH_ENDINGS: [(&str, &str); 20] = [
    ("isation", "ization"),
    ("isational", "izational"),
    ("isable", "izable"),
    ("ising", "izing"),
    ("ised", "ized"),
    ("iser", "izer"),
    ("ise", "ize"),
    ("ysing", "yzing"),
    ("ysed", "yzed"),
    ("yser", "yzer"),
    ("yse", "yze"),
    ("tred", "tered"),
    ("tre", "ter"),
    ("bre", "ber"),
    ("chre", "cher"),
    ("ogue", "og"),
    ("amme", "am"),
    ("elling", "eling"),
    ("elled", "eled"),
    ("eller", "eler"),
];
/// What may follow the "our" of colour.
const AFTER_OUR: [&str; 12] = ["", "al", "ed", "ing", "ite", "able", "hood", "less", "ful", "ant", "er", "y"];

fn entries(list: &'static str) -> impl Iterator<Item = (&'static str, &'static str)> {
    list.split(", ").filter_map(|entry| entry.split_once(' '))
}

pub(super) fn singular(mut word: String) -> String {
    static IRREGULAR: LazyLock<Map<&str, &str>> = LazyLock::new(|| entries(IRREGULAR_PLURALS).collect());
    if let Some(&singular) = IRREGULAR.get(word.as_str()) {
        return singular.into();
    }
    // A word without a vowel is an abbreviation, as https is.
    let is_word = word.len() > 3 && word.contains(['a', 'e', 'i', 'o', 'u', 'y']);
    if let Some((ending, replacement)) = PLURALS.iter().find(|ending| is_word && word.ends_with(ending.0)) {
        let start = word.len() - ending.len();
        // Toes and pies are no "to" and "py".
        if start + replacement.len() > 2 || *ending == "xes" {
            word.replace_range(start.., replacement);
        } else if word.ends_with('s') {
            word.pop();
        }
    }
    word
}

/// Takes a singular.
pub(super) fn american(mut word: String) -> String {
    static STARTS: LazyLock<Vec<(&str, &str)>> = LazyLock::new(|| entries(BRITISH_STARTS).collect());
    if let Some((british, american)) = STARTS.iter().find(|start| word.starts_with(start.0)) {
        word.replace_range(..british.len(), american);
    }
    let fits = |ending: &&(&str, &str)| word.len() >= ending.0.len() + 2 && word.ends_with(ending.0);
    if let Some((british, american)) = BRITISH_ENDINGS.iter().find(fits) {
        word.replace_range(word.len() - british.len().., american);
    }
    if word.len() > 5 {
        if let Some((start, end)) = word.rsplit_once("our")
            && start.len() > 2
            && AFTER_OUR.contains(&end)
        {
            word = format!("{start}or{end}");
        }
        for (british, american) in
            [("ae", "e"), ("oe", "e"), ("sulph", "sulf"), ("fibre", "fiber"), ("centre", "center")]
        {
            if word.contains(british) {
                word = word.replace(british, american);
            }
        }
    }
    word
}

/// Whether two [singular] words with one root are one noun, the one with a plural that no rule undoes.
pub(super) fn are_one_noun(one: &str, other: &str) -> bool {
    const ENDINGS: [(&str, &str); 12] = [
        ("us", "i"),
        ("um", "a"),
        ("on", "a"),
        ("is", "e"),
        ("ex", "ice"),
        ("ix", "ice"),
        ("nx", "nge"),
        ("ma", "mata"),
        ("men", "mina"),
        ("us", "use"),
        ("", "s"),
        ("", "se"),
    ];
    let is_plural = |singular: &str, plural: &str| {
        ENDINGS.iter().any(|(own, opposite)| {
            singular.strip_suffix(own).is_some_and(|start| plural.strip_suffix(opposite) == Some(start))
        })
    };
    one == other || is_plural(one, other) || is_plural(other, one)
}
