//! Pairs that turn on one question, and what reviewers' answers to it teach.

use super::patterns::Pattern;
use crate::audit::context::Context;
use crate::audit::evidence::{About, Reasons, Signal, Tallies};
use crate::audit::outcome::finding::{Action, Check, Finding, pair_id, stable_id};
use crate::audit::pair::{Candidate, Value};
use crate::concept::{NameId, Pair, mix};
use crate::lexicon::Strength;

/// A pair's own score counts as much as this many decisions about its family.
const WEIGHT_OF_THE_SCORE: f64 = 1.0;
/// More names than this with one text are a family, whatever else their pairs have in common.
const LARGEST_PLAIN_GROUP: u32 = 8;

/// What the pairs of a family have in common.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Topic<'t> {
    Nothing,
    /// They are all equivalent.
    Equivalence,
    /// They are pairs of equivalent classes, for one reason.
    Pattern(Pattern),
    /// They differ in the words that the labels of these two differ in.
    Words(Pair),
    /// The same, and each seems to have a text that was copied from its partner.
    Slip(Pair),
    /// Their axioms differ in these two names.
    Names(Pair),
    /// The first replacement of the substitution.
    Replacement,
    Text {
        check: Check,
        holders: u32,
    },
    Wording(&'t str),
    Description,
    Plurals,
    CopiedLabels,
}

#[derive(Clone, Copy, Debug)]
pub(in crate::audit) struct Question<'t> {
    /// The same for all pairs of a family and, unless it can have only one, in every run.
    pub key: u64,
    pub(super) topic: Topic<'t>,
}

pub(super) fn text_hash(text: &str) -> u64 {
    text.bytes().fold(5, |hash, byte| mix(hash, byte.into()))
}

impl<'t> Question<'t> {
    pub(super) fn new(key: u64, topic: Topic<'t>) -> Self {
        Self { key, topic }
    }

    /// `renaming` is the pair of names in which the axioms of the two differ.
    pub fn of(
        context: &Context<'_>,
        tallies: &Tallies,
        candidate: &Candidate,
        renaming: Option<Pair>,
        reasons: &Reasons<'t>,
    ) -> Self {
        let (lexicon, pair) = (&context.lexicon, candidate.pair);
        let of_name = |name: NameId| text_hash(context.terminology.iri(name));
        let of_names = |names: Pair| of_name(names.0).wrapping_add(of_name(names.1));
        let alone = Self::new(mix(pair.0.0.into(), pair.1.0.into()), Topic::Nothing);
        if reasons.has(Signal::Equivalent) {
            return Self { topic: Topic::Equivalence, ..alone };
        }
        if let Some(met) =
            context.facts.met(pair).filter(|met| met.holders > LARGEST_PLAIN_GROUP).min_by_key(|met| met.check)
            && (met.check == Check::SameLabel || !lexicon.share_a_rare_text(pair.0, pair.1))
        {
            return Self::new(met.group, Topic::Text { check: met.check, holders: met.holders });
        }
        let shared_definition = reasons.0.iter().find_map(|reason| match reason.about {
            About::Shared(shared) if shared.strength == Strength::Definition && shared.holders > 2 => Some(shared),
            _ => None,
        });
        if let Some(shared) = shared_definition.filter(|_| !lexicon.share_a_name(pair.0, pair.1)) {
            return Self::new(shared.group, Topic::Wording(shared.text));
        }
        if [Signal::CopiedDefinition, Signal::CopiedSynonym, Signal::LoneSynonym].iter().any(|&slip| reasons.has(slip))
        {
            return candidate.difference.map_or(alone, |key| Self::new(mix(2, key), Topic::Slip(pair)));
        }
        if reasons.has(Signal::CopiedLabel) {
            return Self::new(8, Topic::CopiedLabels);
        }
        if reasons.has(Signal::PluralOfKin) {
            return Self::new(5, Topic::Plurals);
        }
        let with_words = candidate.difference.map_or(0, |key| tallies.pairs_with(context, key, pair));
        let by_words = candidate.difference.map(|key| Self::new(key, Topic::Words(pair)));
        if let Some(names) = renaming {
            let question = match lexicon.key(&lexicon.difference(names.0, names.1)) {
                Some(key) => Self::new(key, Topic::Words(names)),
                None => Self::new(of_names(names), Topic::Names(names)),
            };
            let explained = tallies.of_renaming(context, names).pairs as usize;
            if explained > with_words.max(1) || (by_words.is_none() && !reasons.has(Signal::CommonName)) {
                return question;
            }
        }
        let by_text = || {
            reasons.0.iter().find_map(|reason| match reason.about {
                About::Shared(shared) if shared.holders > 2 => {
                    Some(Self::new(shared.group, Topic::Wording(shared.text)))
                }
                _ => None,
            })
        };
        let by_axioms = || match (&candidate.proof, candidate.entries()) {
            (Some(_), [(name, Value::Class(_))]) => Some(Self::new(of_name(*name), Topic::Replacement)),
            (Some(_), []) => {
                let first = context.slots.first_with_form(pair)?;
                Some(Self::new(mix(3, of_name(first)), Topic::Description))
            }
            _ => None,
        };
        by_words.filter(|_| with_words > 1).or_else(by_text).or_else(by_axioms).or(by_words).unwrap_or(alone)
    }

    /// The findings of a family have one action, but for a group of equivalent classes.
    pub fn with_action(self, action: Action) -> Self {
        match (self.topic, action) {
            (Topic::Equivalence | Topic::Pattern(_), _) | (_, Action::Merge) => self,
            _ => Self { key: mix(self.key, action as u64), ..self },
        }
    }

    pub fn id(&self, first: &Finding) -> String {
        match self.topic {
            Topic::Nothing => pair_id(&first.class_a, &first.class_b),
            _ => stable_id('f', &self.key.to_string(), ""),
        }
    }

    /// For a family of several findings, of which this is the question of the first.
    pub fn text(&self, context: &Context<'_>, first: &Finding) -> String {
        let words = |names: Pair| {
            let labels = [names.0, names.1].map(|name| context.terminology.label(name));
            let mut sides = context.lexicon.differing_words(&context.lexicon.difference(names.0, names.1), labels);
            sides.sort();
            match sides {
                [none, added] if none.is_empty() => format!("with and without \"{added}\""),
                [one, other] => format!("\"{one}\" against \"{other}\""),
            }
        };
        match (self.topic, first.substitution.first()) {
            (Topic::Equivalence, _) => format!("classes that are equivalent to \"{}\"", first.label_a),
            (Topic::Pattern(pattern), _) => pattern.text(context),
            (Topic::Words(names), _) => words(names),
            (Topic::Slip(names), _) => format!("texts copied across {}", words(names)),
            (Topic::Names(names), None) => {
                let [one, other] = [names.0, names.1].map(|name| context.terminology.label(name));
                format!("axioms with \"{one}\" against \"{other}\"")
            }
            (Topic::Names(_) | Topic::Replacement, Some(entry)) => format!("{} := {}", entry.written, entry.text),
            (Topic::Text { check, holders }, _) => format!("{holders} with one text ({})", check.word()),
            (Topic::Wording(text), _) => format!("all with the text \"{}\"", &text[..text.floor_char_boundary(60)]),
            (Topic::CopiedLabels, _) => "one label on two terms whose IRIs are opposites".into(),
            (Topic::Plurals, _) => "a parent and a child, one of them named in the plural".into(),
            (Topic::Description, _) => format!("classes with the description of \"{}\"", first.label_a),
            (Topic::Nothing | Topic::Replacement, _) => format!("{} / {}", first.label_a, first.label_b),
        }
    }
}

/// What reviewers said of the pairs of one family.
#[derive(Clone, Copy, Debug, Default)]
pub(in crate::audit) struct Lesson {
    pub accepted: u32,
    pub decided: u32,
}

impl Lesson {
    /// The chance of one more pair of the family.
    pub fn apply(self, chance: f64) -> f64 {
        (f64::from(self.accepted) + WEIGHT_OF_THE_SCORE * chance) / (f64::from(self.decided) + WEIGHT_OF_THE_SCORE)
    }

    pub fn sentence(self) -> String {
        match (self.accepted, self.decided) {
            (0, 1) => "A reviewer rejected another pair of this family".into(),
            (1, 1) => "A reviewer accepted another pair of this family".into(),
            (accepted, decided) => format!("Reviewers accepted {accepted} of {decided} other pairs of this family"),
        }
    }
}
