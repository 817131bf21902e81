//! Values that identify what a name stands for, such as registry numbers, and mappings between two names.
//!
//! No property is known in advance. A source is an identifier where its values are nearly unique in this ontology.

use std::hash::BuildHasher;

use rayon::prelude::*;
use rustc_hash::FxBuildHasher;

use super::entity::{Sort, are_of_one_sort, sort_of};
use super::kin::Kin;
use super::mappings::Pointer;
use crate::concept::{Caps, Lists, Map, NameId, Pair, every_pair, mix, sorted};
use crate::lexicon::{Lexicon, is_code};
use crate::terminology::{Terminology, TextKind, iri};

/// With fewer holders, unique values may be chance.
const LEAST_HOLDERS: usize = 8;
/// At most this share of an identifier's values, and one more, are repeats.
const MOST_REPEATS: f32 = 0.04;
/// A source that fewer of the names have must show that it does not merely name topics.
const WIDE_COVERAGE: f32 = 0.4;
/// A name has about one value of an identifier.
const MOST_VALUES_EACH: f32 = 1.25;
/// A cross-reference that more names have is a category.
const MOST_HOLDERS: usize = 4;
/// The local names of the properties that map a name to one that means the same.
const MAPPINGS: [&str; 2] = ["exactMatch", "closeMatch"];

/// The last words of the names of properties that give each term a code.
const CODE_WORDS: [&str; 6] = ["notation", "code", "symbol", "id", "identifier", "number"];
/// Values of up to this many bytes on average are symbols, which unrelated things may share.
const LONGEST_SYMBOL: usize = 5;
/// A code that this share of the names have and that only repeats their IRIs is a serial number.
const SERIAL_COVERAGE: f32 = 0.9;

/// One value of one name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Code<'t> {
    /// A hash of the property, or of the prefix of a cross-reference.
    source: u64,
    value: u64,
    name: NameId,
    text: &'t str,
    holds: Holds,
}

/// What the property of a value says that it holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Holds {
    CrossReference,
    Code,
    /// A code that the name's IRI ends in.
    OwnCode,
    Anything,
}

#[derive(Clone, Copy, Debug)]
struct Source {
    /// The share of all names that have it.
    coverage: f32,
    is_identifier: bool,
    /// Whether two names ever have one value. A serial number never recurs, not even for duplicates.
    recurs: bool,
    /// Whether someone gave each of its holders a code of its own.
    is_catalogue: bool,
}

pub(in crate::audit) struct Identifiers<'t> {
    /// Per name, its cross-references and its values of identifiers, each with how many names have it.
    codes: Lists<(Code<'t>, u32)>,
    sources: Map<u64, Source>,
    /// The cross-references to names that are loaded.
    pub(super) pointers: Vec<Pointer>,
    /// The pairs that share a cross-reference.
    pub linked: Vec<Pair>,
}

/// How the values of two names compare in the sources that both have.
#[derive(Default)]
pub(in crate::audit) struct Comparison<'t> {
    /// By the identifier that the most names have.
    pub identity: Option<Identity<'t>>,
    /// The share of all names that have that identifier.
    pub coverage: f32,
    /// The rarest value of any other source that both have, and how many names have it.
    pub shared: Option<(&'t str, u32)>,
    /// Their values in another source, where they have none in common.
    pub conflicting: Option<[&'t str; 2]>,
    /// Their codes in a catalogue in which no two names share one.
    pub codes: Option<[&'t str; 2]>,
}

impl Comparison<'_> {
    pub fn tells_apart(&self) -> bool {
        self.codes.is_some() || matches!(self.identity, Some(Identity::Different(_)))
    }
}

pub(in crate::audit) enum Identity<'t> {
    Same(&'t str),
    Different([&'t str; 2]),
}

fn hash(text: &str) -> u64 {
    FxBuildHasher.hash_one(text)
}

/// Prose, dates and measurements are often unique too.
fn may_identify(value: &str, is_code: bool) -> bool {
    let is_date = matches!(value.as_bytes(), [b'1' | b'2', _, _, _, b'-', _, _, b'-', _, _, ..]);
    let is_quantity = value.parse::<f64>().is_ok() && (value.len() < 4 || value.contains('.'));
    let is_flag = matches!(value, "true" | "false");
    !is_date && !is_flag && (is_code || !is_quantity) && !value.contains(' ')
}

fn read<'t>(terminology: &'t Terminology, names: &[NameId]) -> (Vec<Code<'t>>, Vec<Pointer>) {
    let (mut codes, mut pointers, mut coded) = (Vec::new(), Vec::new(), Map::default());
    for &name in names {
        let mut add = |source: u64, text: &'t str, holds: Holds, is_match: bool| {
            // A cross-reference to a name of another ontology still identifies, whether or not that is loaded.
            let target = terminology.resolve(text).filter(|&to| are_of_one_sort(terminology, Pair::new(name, to)));
            if holds == Holds::CrossReference {
                pointers.extend(target.map(|to| Pointer { from: name, to, is_match }));
            }
            if holds == Holds::CrossReference || target.is_none() {
                codes.push(Code { source, value: hash(text), name, text, holds });
            }
        };
        let prefix = |text: &'t str| {
            if text.contains("://") { iri::namespace(text) } else { text.split(':').next().unwrap_or("") }
        };
        for (kind, text) in terminology.texts.all(name) {
            match (kind, text.split_once('=')) {
                (TextKind::CrossReference, _) => add(hash(prefix(text)), text, Holds::CrossReference, false),
                (TextKind::ExactSynonym | TextKind::RelatedSynonym, Some((key, _)))
                    if is_code(text) && key.len() > 2 && key.bytes().all(|byte| byte.is_ascii_alphabetic()) =>
                {
                    add(hash(key), text, Holds::Anything, false);
                }
                _ => {}
            }
        }
        for (property, text) in terminology.values(name) {
            let is_code = *coded.entry(property).or_insert_with(|| holds_codes(terminology, property));
            let source = hash(terminology.iri(property));
            match (is_code, repeats_iri(terminology.iri(name), text)) {
                _ if !may_identify(text, is_code) => {}
                _ if MAPPINGS.contains(&iri::local_name(terminology.iri(property))) => {
                    add(hash(prefix(text)), text, Holds::CrossReference, true);
                }
                (true, true) => add(source, text, Holds::OwnCode, false),
                (true, false) => add(source, text, Holds::Code, false),
                (false, false) => add(source, text, Holds::Anything, false),
                (false, true) => {}
            }
        }
    }
    (codes, pointers)
}

fn holds_codes(terminology: &Terminology, property: NameId) -> bool {
    terminology.last_word(property).is_some_and(|word| CODE_WORDS.contains(&word.as_str()))
}

/// Whether the value is only the name's own id again.
fn repeats_iri(own: &str, value: &str) -> bool {
    value.ends_with(iri::obo_id(own).map_or_else(|| iri::local_name(own), |id| id.1))
}

impl<'t> Identifiers<'t> {
    pub fn new(terminology: &'t Terminology, kin: &Kin, lexicon: &Lexicon, caps: &Caps) -> Self {
        let names: Vec<NameId> = terminology
            .names
            .ids()
            .filter(|&name| sort_of(terminology, name).is_some_and(|sort| sort != Sort::AnnotationProperty))
            .collect();
        let (all, pointers): (Vec<_>, Vec<_>) = names.par_chunks(2048).map(|names| read(terminology, names)).unzip();
        let mut all = all.concat();
        all.par_sort_unstable_by_key(|code| (code.source, code.value, code.name));
        all.dedup_by_key(|code| (code.source, code.value, code.name));
        let (mut codes, mut sources, mut linked) = (Vec::new(), Map::default(), Vec::new());
        for stated in all.chunk_by(|a, b| a.source == b.source) {
            let source = Source::of(stated, terminology, names.len(), kin, lexicon);
            if !source.is_identifier && !source.is_catalogue && stated[0].holds != Holds::CrossReference {
                continue;
            }
            sources.insert(stated[0].source, source);
            for same in stated.chunk_by(|a, b| a.value == b.value) {
                codes.extend(same.iter().map(|&code| (code.name, (code, same.len() as u32))));
                if same.len() > MOST_HOLDERS {
                    caps.add("common-texts", usize::from(!source.is_identifier));
                } else if same.len() > 1 {
                    linked.extend(every_pair(&same.iter().map(|code| code.name).collect::<Vec<_>>()));
                }
            }
        }
        codes.par_sort_by_key(|entry| entry.0);
        Self { codes: Lists::from_sorted(codes), sources, pointers: pointers.concat(), linked }
    }

    /// Each name that has an identifier's value in common with another, and a hash of the two.
    pub fn shared_values(&self) -> impl Iterator<Item = (NameId, u64)> {
        let shared =
            self.codes.iter().filter(|(_, (code, holders))| *holders > 1 && self.sources[&code.source].is_identifier);
        shared.map(|(name, (code, _))| (name, mix(code.source, code.value)))
    }

    pub fn compare(&self, pair: Pair) -> Comparison<'t> {
        let (mut comparison, others) = (Comparison::default(), self.codes.get(pair.1));
        for ones in self.codes.get(pair.0).chunk_by(|a, b| a.0.source == b.0.source) {
            let id = ones[0].0.source;
            let others = &others[others.partition_point(|other| other.0.source < id)..];
            let others = &others[..others.partition_point(|other| other.0.source == id)];
            let Some(first) = others.first() else { continue };
            let in_both =
                ones.iter().filter(|one| others.binary_search_by_key(&one.0.value, |other| other.0.value).is_ok());
            let (rarest, source) = (in_both.min_by_key(|one| one.1), self.sources[&id]);
            let values = [ones[0].0.text, first.0.text];
            match rarest {
                _ if source.is_identifier && source.recurs && rarest.is_none_or(|shared| shared.1 <= 3) => {
                    if source.coverage > comparison.coverage {
                        comparison.coverage = source.coverage;
                        let same = rarest.map(|(code, _)| Identity::Same(code.text));
                        comparison.identity = Some(same.unwrap_or(Identity::Different(values)));
                    }
                }
                Some(&(code, holders)) if comparison.shared.is_none_or(|known| holders < known.1) => {
                    comparison.shared = Some((code.text, holders));
                }
                Some(_) => {}
                None if source.is_catalogue => comparison.codes = Some(values),
                None => comparison.conflicting = Some(values),
            }
        }
        comparison
    }
}

/// How many names have the sort and the namespace of this one.
fn peers(terminology: &Terminology, name: NameId) -> usize {
    let about = |name: NameId| (sort_of(terminology, name), iri::namespace(terminology.iri(name)));
    let own = about(name);
    terminology.names.ids().filter(|&other| about(other) == own).count()
}

impl Source {
    /// Takes all its values, sorted.
    fn of(stated: &[Code<'_>], terminology: &Terminology, names: usize, kin: &Kin, lexicon: &Lexicon) -> Self {
        let holders = sorted(stated.iter().map(|code| code.name)).len();
        let (mut repeats, mut among_kin, mut among_strangers) = (0, 0, 0);
        for same in stated.chunk_by(|a, b| a.value == b.value).filter(|same| same.len() > 1) {
            let has_value = |name: &NameId| same.binary_search_by_key(name, |code| code.name).is_ok();
            let are_strangers = |two: &&[Code<'_>]| lexicon.similarity(two[0].name, two[1].name) < 0.4;
            repeats += same.len() - 1;
            among_strangers += same.windows(2).take(MOST_HOLDERS).filter(are_strangers).count();
            among_kin += same.iter().filter(|code| kin.parents.get(code.name).iter().any(has_value)).count();
        }
        let coverage = holders as f32 / names as f32;
        // An article on a topic is cited by a class and by its child.
        let names_topics = coverage < WIDE_COVERAGE && among_kin > 1 && among_kin * 5 > repeats;
        let is_symbol = stated.iter().map(|code| code.text.len()).sum::<usize>() <= LONGEST_SYMBOL * stated.len();
        let is_shared_by_chance = is_symbol && among_strangers > 1 && among_strangers * 2 > repeats;
        let repeats_iris = stated.iter().filter(|code| code.holds == Holds::OwnCode).count() * 2 > stated.len();
        let is_catalogue = matches!(stated[0].holds, Holds::Code | Holds::OwnCode)
            && repeats == 0
            && stated.len() == holders
            && !(repeats_iris && holders as f32 >= SERIAL_COVERAGE * peers(terminology, stated[0].name) as f32);
        let is_identifier = holders >= LEAST_HOLDERS
            && !repeats_iris
            && !is_shared_by_chance
            && repeats as f32 <= 1.0 + MOST_REPEATS * stated.len() as f32
            && stated.len() as f32 <= MOST_VALUES_EACH * holders as f32
            && !names_topics;
        Self { coverage, is_identifier, recurs: repeats > 0, is_catalogue }
    }
}
