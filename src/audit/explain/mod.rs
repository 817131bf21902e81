//! Why two classes are twins, or where they differ.

mod axioms;
mod emptiness;

use serde::Serialize;

use self::emptiness::why_empty;
pub(crate) use self::emptiness::{ClassExplanation, Standing, explain_class};
use crate::audit::context::Context;
use crate::audit::context::entity::sort_of;
use crate::audit::evidence::breakage::{accepting, substituting};
use crate::audit::order::ranking::Ranking;
use crate::audit::outcome::describe;
use crate::audit::outcome::finding::{Finding, Replacement};
use crate::audit::pair::alternatives;
use crate::audit::pair::{Candidate, Proof, Tester, Verdict};
use crate::audit::search::Search;
use crate::audit::settings::Settings;
use crate::concept::{Budget, Concept, NameId, Pair, Reasoner, Store, manchester};
use crate::error::{Error, Result};
use crate::reason::{Basis, Effects, Entailment};
use crate::terminology::{Kind, Labels, Terminology};

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum PairVerdict {
    Twins,
    ToldEquivalent,
    Distinct,
    Undecided,
    NotCompared,
}

#[derive(Serialize)]
pub(crate) struct Explanation {
    pub verdict: PairVerdict,
    /// Whether an audit with these settings and no limit would report the pair, if it tested it.
    pub reportable: bool,
    pub finding: Finding,
    /// The ontology's axioms that the proof needs.
    pub axioms: Vec<String>,
    /// The conjuncts of each class that the other does not imply.
    pub only_a: Vec<String>,
    pub only_b: Vec<String>,
    /// Other substitutions that make the two equivalent, the plainest first.
    pub alternatives: Vec<Vec<Replacement>>,
    /// Why each of the two is unsatisfiable, if it is.
    pub unsatisfiable: Vec<ClassExplanation>,
    /// One thing that accepting the finding would break, with the axioms that show it.
    pub breaks: Option<ClassExplanation>,
    pub notes: Vec<String>,
}

/// One pair may take this many times the steps that it gets in an audit.
const PATIENCE: u64 = 50;
/// How many other substitutions are listed. A note counts the rest.
const MOST_ALTERNATIVES: usize = 10;

pub(crate) fn explain(terminology: &Terminology, settings: &Settings, classes: [&str; 2]) -> Result<Explanation> {
    // A class is what is most often meant, and then the error suggests classes.
    let find = |text: &str| {
        let other = |error| terminology.find_one(text, Some(Kind::PROPERTY | Kind::INDIVIDUAL)).or(Err(error));
        terminology
            .find_one(text, Some(Kind::CLASS))
            .or_else(other)
            .or_else(|error| terminology.find_one(text, None).or(Err(error)))
            .map_err(|cause| Error::option(format!("pair: {cause}")))
    };
    let pair = Pair::new(find(classes[0])?, find(classes[1])?);
    if pair.0 == pair.1 {
        return Err(Error::option("pair: both names mean the same class"));
    }
    let sorts = [pair.0, pair.1].map(|name| sort_of(terminology, name));
    if sorts.iter().all(Option::is_some) && sorts[0] != sorts[1] {
        return Err(Error::option("pair: the two are not of one sort, such as two classes or two object properties"));
    }
    let context = Context::new(terminology, settings, &())?;
    // The evidence for one pair depends on the others that share its substitution.
    let mut search = Search::run(&context, settings, &|_| true, &());
    let candidates = &mut search.candidates;
    let place = candidates.binary_search_by_key(&pair, |candidate| candidate.pair).unwrap_or_else(|place| {
        candidates.insert(place, Candidate::new(&context, pair, None));
        place
    });
    if let Some(pooled) = candidates[place].pooled.take() {
        candidates[place].proof = Some(*pooled);
    }
    let steps = settings.pair_budget.saturating_mul(PATIENCE);
    let empty: Vec<NameId> = [pair.0, pair.1].into_iter().filter(|&class| context.background.is_empty(class)).collect();
    let mut verdict = PairVerdict::Twins;
    if candidates[place].proof.is_none() {
        let lacks_a_form = [pair.0, pair.1].iter().any(|&class| context.forms.of.get(class).is_empty());
        match Tester::new(&context, steps, true).test(pair) {
            Verdict::Twins(proof) => candidates[place] = Candidate::new(&context, pair, Some(proof)),
            Verdict::Undecided => verdict = PairVerdict::Undecided,
            Verdict::Distinct if context.told_equivalent(pair.0, pair.1) => verdict = PairVerdict::ToldEquivalent,
            Verdict::Distinct if lacks_a_form => verdict = PairVerdict::NotCompared,
            Verdict::Distinct => verdict = PairVerdict::Distinct,
        }
    }
    let (ranking, candidate) = (Ranking::new(&context, settings, &search), &search.candidates[place]);
    let is_told = verdict == PairVerdict::ToldEquivalent;
    let [only_a, only_b] = if is_told { Default::default() } else { differences(&context, candidate) };
    let live = sorts.iter().all(Option::is_some);
    let entailment = Entailment::new(terminology, &[], settings.effort);
    let mut explanation = Explanation {
        verdict,
        reportable: live && !is_told && context.may_be_paired(pair) && ranking.is_finding(candidate),
        finding: ranking.finding(candidate),
        axioms: Vec::new(),
        only_a,
        only_b,
        alternatives: Vec::new(),
        unsatisfiable: empty
            .iter()
            .map(|&class| why_empty(&entailment, terminology, context.store(), Some(class), &[]))
            .collect(),
        breaks: None,
        notes: [pair.0, pair.1]
            .into_iter()
            .filter(|_| verdict != PairVerdict::Twins)
            .filter_map(|class| why_not_compared(&context, class))
            .collect(),
    };
    if let Some(proof) = &candidate.proof {
        match axioms::needed(&entailment, terminology, context.store(), proof) {
            Some(needed) => explanation.axioms = needed,
            None => explanation
                .notes
                .push("The claim was verified, but the axioms that it needs could not be traced".into()),
        }
        explanation.add_alternatives(&context, pair, proof, steps);
    }
    if empty.is_empty() && !is_told {
        explanation.add_breakage(&context, &entailment, candidate);
    }
    Ok(explanation)
}

impl Explanation {
    fn add_alternatives(&mut self, context: &Context<'_>, pair: Pair, proof: &Proof, steps: u64) {
        if proof.entries.is_empty() {
            return;
        }
        let ((mut others, is_whole), own) =
            (alternatives::all(context, pair, steps), alternatives::ids(context, proof));
        others.retain(|other| alternatives::ids(context, other) != own);
        if others.len() > MOST_ALTERNATIVES {
            self.notes.push(format!("{} further substitutions are not listed", others.len() - MOST_ALTERNATIVES));
        }
        if !is_whole {
            self.notes.push("The search for other substitutions used up its budget".into());
        }
        let (terminology, store) = (context.terminology, &mut Store::over(context.store()));
        for other in others.iter().take(MOST_ALTERNATIVES) {
            let change = substituting(store, &other.entries);
            let labels =
                Labels::distinct(terminology, store, change.classes.as_flattened(), change.properties.as_flattened());
            self.alternatives.push(
                other.entries.iter().map(|entry| describe::replacement(terminology, store, &labels, entry)).collect(),
            );
        }
    }

    /// Unlike an audit, this follows the consequences to their end.
    fn add_breakage(&mut self, context: &Context<'_>, entailment: &Entailment<'_>, candidate: &Candidate) {
        let (terminology, store) = (context.terminology, &mut Store::over(context.store()));
        let change = accepting(context, store, candidate.pair, candidate.proof.as_ref());
        let Some(effect) =
            Effects::new(terminology, &context.background, true).of(store, std::slice::from_ref(&change)).pop()
        else {
            return;
        };
        self.finding.empties = effect.emptied.iter().map(|&class| terminology.iri(class).into()).collect();
        let first = effect.emptied.iter().copied().min_by_key(|&class| !candidate.pair.has(class));
        if first.is_some() || effect.makes_inconsistent {
            self.breaks = Some(why_empty(entailment, terminology, store, first, &change.axioms()));
        }
    }
}

fn why_not_compared(context: &Context<'_>, class: NameId) -> Option<String> {
    let terminology = context.terminology;
    let cause = match class {
        _ if !context.forms.of.get(class).is_empty() => return None,
        _ if context.background.is_unsatisfiable(class) => "is unsatisfiable",
        _ if terminology.is(class, Kind::DEPRECATED) => "is deprecated",
        _ if !terminology.is(class, Kind::CLASS) => "is no class",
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
    let compared = candidate.proof.as_ref().filter(|proof| proof.basis != Basis::Axioms);
    let written = compared.map_or_else(|| [pair.0, pair.1].map(shown), |proof| proof.written);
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
