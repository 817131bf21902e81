//! The root of a word, which a noun has in common with its adjective and its Latin or Greek plural.

use std::sync::LazyLock;

use rust_stemmers::{Algorithm, Stemmer};

use crate::concept::Map;

/// English adjectives that no ending leads from to their noun, each before that noun.
const ADJECTIVES: &str = "\
    annual year, aquatic water, aqueous water, aural ear, basal base, bovine cattle, buccal cheek, canine dog, \
    cardiac heart, caudal tail, cellular cell, central center, colonic colon, corneal cornea, costal rib, \
    cranial cranium, cutaneous skin, dental tooth, equine horse, feline cat, femoral femur, fetal fetus, \
    fibrous fiber, foliar leaf, gaseous gas, gastric stomach, glandular gland, hepatic liver, ileal ileum, \
    iliac ilium, ionic ion, labial lip, lingual tongue, lunar moon, marine sea, murine mouse, nasal nose, \
    nervous nerve, ocular eye, oral mouth, osseous bone, palpebral eyelid, pancreatic pancreas, penile penis, \
    pulmonary lung, renal kidney, solar sun, spatial space, splenic spleen, synaptic synapse, testicular testis, \
    thermal heat, urban city, uterine uterus, venous vein, viral virus";

/// The "number of wagons" is the "wagon count".
const QUANTITY: (&str, &str) = ("count", "number");

/// Who acts stays apart from the act, since a reviewer is no review, and a sulfate from a sulfite.
const KEPT: [&str; 16] =
    ["er", "or", "ee", "ant", "ent", "able", "ity", "ive", "ist", "ism", "ate", "ite", "ide", "ase", "ose", "one"];
/// The first that fits is replaced.
const ENDINGS: [(&str, &str); 21] = [
    ("mata", "m"),
    ("matic", "m"),
    ("men", "min"),
    ("nx", "ng"),
    ("ex", "ic"),
    ("ix", "ic"),
    ("ax", "ac"),
    ("ary", ""),
    ("ous", ""),
    ("ian", ""),
    ("al", ""),
    ("ar", ""),
    ("ic", ""),
    ("um", ""),
    ("us", ""),
    ("is", ""),
    ("on", ""),
    ("a", ""),
    ("e", ""),
    ("i", ""),
    ("y", ""),
];
const SHORTEST_ROOT: usize = 4;

/// Takes a [plain](super::words::plain) word.
pub(super) fn root(word: &str) -> String {
    static NOUNS: LazyLock<Map<&str, &str>> =
        LazyLock::new(|| ADJECTIVES.split(", ").filter_map(|entry| entry.split_once(' ')).chain([QUANTITY]).collect());
    let mut root = NOUNS.get(word).copied().unwrap_or(word).to_owned();
    while root.len() > SHORTEST_ROOT && !KEPT.iter().any(|ending| root.ends_with(ending)) {
        if ["ing", "ed", "tion", "sion"].iter().any(|ending| root.ends_with(ending)) {
            root = Stemmer::create(Algorithm::English).stem(&root).into_owned();
            break;
        }
        let fits = |(ending, replacement): &&(&str, &str)| {
            root.ends_with(ending) && root.len() - ending.len() + replacement.len() >= SHORTEST_ROOT
        };
        let Some((ending, replacement)) = ENDINGS.iter().find(fits) else { break };
        root.replace_range(root.len() - ending.len().., replacement);
    }
    // A ventricle is ventricular.
    if root.len() > SHORTEST_ROOT && root.ends_with("ul") {
        root.remove(root.len() - 2);
    }
    root
}

#[cfg(test)]
mod tests {
    use super::super::words::plain;
    use super::*;

    fn have_one_root(pair: &str) -> bool {
        let (one, other) = pair.split_once(' ').unwrap();
        root(&plain(one)) == root(&plain(other))
    }

    #[test]
    fn a_noun_has_the_root_of_its_adjective_and_its_plural() {
        let same = "tibia tibial, ganglion ganglia, nucleus nuclei, cortex cortical, cortex cortices, larynx laryngeal, \
            muscle muscular, abdomen abdominal, stoma stomata, artery arterial, kidneys renal, bacterium bacteria, \
            testis testes, third III, colour color";
        for pair in same.split(", ") {
            assert!(have_one_root(pair), "{pair}");
        }
    }

    #[test]
    fn different_words_keep_different_roots() {
        let apart = "mourning morning, sulfate sulfite, organ organism, review reviewer, ilium ileum, optic otic";
        for pair in apart.split(", ") {
            assert!(!have_one_root(pair), "{pair}");
        }
    }
}
