//! Why two classes are twins, or where they differ.

mod axioms;

use serde::Serialize;

use super::context::Context;
use super::describe;
use super::finding::Finding;
use super::order::Ranking;
use super::pair::{Tester, Verdict};
use super::rank::Candidate;
use super::search::Search;
use super::settings::Settings;
use crate::concept::{Budget, Concept, NameId, Pair, Reasoner, manchester};
use crate::error::{Error, Result};
use crate::terminology::{Kind, Labels, Terminology};

#[derive(Serialize)]
pub(crate) struct Explanation {
    /// `twins`, `told-equivalent`, `distinct`, `undecided` or `not-compared`.
    pub verdict: &'static str,
    /// Whether an audit with these settings and no limit would report the pair, if it tested it.
    pub reportable: bool,
    pub finding: Finding,
    /// The ontology's axioms that the proof needs.
    pub axioms: Vec<String>,
    /// The conjuncts of each class that the other does not imply.
    pub only_a: Vec<String>,
    pub only_b: Vec<String>,
    pub notes: Vec<String>,
}

/// One pair may take this many times the steps that it gets in an audit.
const PATIENCE: u64 = 50;

pub(crate) fn explain(terminology: &Terminology, settings: &Settings, classes: [&str; 2]) -> Result<Explanation> {
    let [one, other] = classes.map(|text| {
        terminology.find_one(text, Some(Kind::CLASS)).map_err(|cause| Error::new(format!("pair: {cause}")))
    });
    let pair = Pair::new(one?, other?);
    if pair.0 == pair.1 {
        return Err(Error::new("pair: both names mean the same class"));
    }
    let context = Context::new(terminology, &settings.designation, &())?;
    // The evidence for one pair depends on the others that share its substitution.
    let mut candidates = Search::run(&context, settings, &|_| true, &()).candidates;
    let place = candidates.binary_search_by_key(&pair, |candidate| candidate.pair).unwrap_or_else(|place| {
        candidates.insert(place, Candidate::new(&context, pair, None));
        place
    });
    let mut verdict = "twins";
    if candidates[place].proof.is_none() {
        match Tester::new(&context, settings.pair_budget.saturating_mul(PATIENCE), true).test(pair) {
            Verdict::Twins(proof) => candidates[place].proof = Some(proof),
            Verdict::Undecided => verdict = "undecided",
            Verdict::Distinct if context.told_equivalent(pair.0, pair.1) => verdict = "told-equivalent",
            Verdict::Distinct if [pair.0, pair.1].iter().any(|&class| context.forms.of.get(class).is_empty()) => {
                verdict = "not-compared"
            }
            Verdict::Distinct => verdict = "distinct",
        }
    }
    let (ranking, candidate) = (Ranking::new(&context, settings, &candidates), &candidates[place]);
    let [only_a, only_b] =
        if verdict == "told-equivalent" { Default::default() } else { differences(&context, candidate) };
    let live = terminology.is_live_class(pair.0) && terminology.is_live_class(pair.1);
    Ok(Explanation {
        verdict,
        reportable: live && verdict != "told-equivalent" && ranking.is_finding(candidate),
        finding: ranking.finding(candidate),
        axioms: candidate
            .proof
            .as_ref()
            .map_or(Vec::new(), |proof| axioms::needed(terminology, context.store(), proof)),
        only_a,
        only_b,
        notes: [pair.0, pair.1].into_iter().filter_map(|class| why_not_compared(&context, class)).collect(),
    })
}

fn why_not_compared(context: &Context<'_>, class: NameId) -> Option<String> {
    let terminology = context.terminology;
    let cause = match class {
        _ if !context.forms.of.get(class).is_empty() => return None,
        _ if terminology.is(class, Kind::DEPRECATED) => "is deprecated",
        _ if terminology.is(class, Kind::PARTLY_DEFINED | Kind::PARTLY_DESCRIBED) => {
            "has an axiom that could not be read"
        }
        _ => "has no definition and no restriction",
    };
    Some(format!("{} {cause}, so it is not compared by logic", manchester::quoted(terminology.label(class))))
}

fn differences(context: &Context<'_>, candidate: &Candidate) -> [Vec<String>; 2] {
    let (terminology, unfolding, pair) = (context.terminology, &context.forms.unfolding, candidate.pair);
    let reasoner = &mut unfolding.reasoner(Budget::steps(20_000_000));
    let shown = |class| describe::shown(terminology, &mut reasoner.store, class);
    let written = candidate.proof.as_ref().map_or_else(|| [pair.0, pair.1].map(shown), |proof| proof.written);
    let labels = Labels::distinct(terminology, &reasoner.store, &written, &[]);
    let implies = |reasoner: &mut Reasoner<'_>, whole: Concept, part: Concept| {
        let (folded, closed) = (
            [whole, part].map(|side| reasoner.normal(side)),
            [whole, part].map(|side| unfolding.meanings.closed(reasoner, side)),
        );
        reasoner.subsumed(folded[0], folded[1]) || reasoner.subsumed(closed[0], closed[1])
    };
    [0, 1].map(|side| {
        let mut parts = reasoner.store.conjuncts(written[side]);
        parts.retain(|part| !implies(reasoner, written[1 - side], *part));
        parts.iter().map(|&part| manchester::text(&reasoner.store, &labels, part)).collect()
    })
}
