//! The audit: variables, candidate pairs, parallel pair tests, evidence and ranking.

mod alternatives;
mod breakage;
mod candidates;
mod card;
mod checks;
mod context;
mod describe;
mod entailed;
mod entity;
mod explain;
mod family;
mod finding;
mod fingerprint;
mod identifiers;
mod kin;
mod novelty;
mod order;
mod outcome;
mod pair;
mod rank;
#[cfg(test)]
mod ranking_tests;
mod search;
mod select;
mod settings;
mod slots;
mod snapshot;
mod summary;
#[cfg(test)]
mod tests;
mod variables;

pub(crate) use self::card::{Card, Cards, cards};
use self::context::Context;
pub(crate) use self::explain::{ClassExplanation, Explanation, PairVerdict, Standing, explain, explain_class};
pub use self::finding::{Check, Entity, FindingBasis, FindingKind, Status};
pub(crate) use self::finding::{
    Family, Finding, Renaming, Replacement, Unsatisfiable, WORTH_A_LOOK, pair_id, replacement_id,
};
pub(crate) use self::fingerprint::{Assumed, Fingerprints, of_pair as pair_fingerprint};
pub(crate) use self::outcome::{Baseline, KnownPair, Report, Summary};
#[cfg(feature = "fit")]
pub use self::rank::fit::fit_weights;
use self::search::Search;
pub(crate) use self::settings::{DEFAULT_PAIR_BUDGET, Judged, Observer, Selection, Settings};
pub(crate) use self::snapshot::Snapshot;
pub(crate) use self::variables::Designation;
use crate::concept::{NameId, Set};
use crate::error::{Error, Result};
use crate::terminology::{Kind, Terminology};

pub(crate) fn audit(terminology: &Terminology, settings: &Settings, observer: &dyn Observer) -> Result<Report> {
    let mut focus = Set::default();
    for path in &settings.focus {
        let sources = variables::sources_at(terminology, path)?;
        focus.extend(sources.iter().flat_map(|source| &source.describes).copied());
        focus.extend(terminology.names.ids().filter(|&name| variables::introduces(terminology, &sources, name)));
    }
    let wanted = |class: NameId| settings.focus.is_empty() || focus.contains(&class);
    let context = Context::new(terminology, &settings.designation, observer)?;
    let mut search = Search::run(&context, settings, &wanted, observer);
    Error::if_cancelled(observer.is_cancelled())?;
    alternatives::replace_rejected(&context, settings, &mut search.candidates);
    let live = |kind| terminology.kinds.iter().filter(|own| own.is(kind) && !own.is(Kind::DEPRECATED)).count();
    let unsatisfiable = entailed::unsatisfiable(&context, &wanted);
    context.caps.add("saturation", usize::from(!context.background.is_whole()));
    let mut report = Report {
        summary: Summary {
            designated_variables: context.designated.then_some(context.forms.unfolding.meanings.variables.len()),
            properties: live(Kind::PROPERTY),
            individuals: live(Kind::INDIVIDUAL),
            unsatisfiable_classes: unsatisfiable.len(),
            inconsistent: context.background.is_inconsistent(),
            tested_pairs: search.tested,
            undecided_pairs: search.undecided.len(),
            crowded_classes: search.crowded,
            ..summary::coverage(terminology, &context.forms)
        },
        undecided: search.undecided.iter().take(1000).map(|&pair| describe::known_pair(terminology, pair)).collect(),
        unsatisfiable,
        unread: terminology.gaps.unread.clone(),
        ..Report::default()
    };
    select::fill(&mut report, &context, settings, &search, &wanted);
    report.summary.capped = context.caps.counts();
    Error::if_cancelled(observer.is_cancelled()).map(|()| report)
}
