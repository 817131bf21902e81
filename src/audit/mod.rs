//! The audit: variables, candidate pairs, parallel pair tests, evidence and ranking.

mod candidates;
mod context;
mod evidence;
mod explain;
mod order;
mod outcome;
mod pair;
mod renamings;
mod search;
mod settings;
#[cfg(test)]
mod tests;

use self::candidates::entailed;
use self::context::Context;
use self::context::variables;
pub(crate) use self::context::variables::Designation;
#[cfg(feature = "fit")]
pub use self::evidence::fit::fit_weights;
pub(crate) use self::explain::{ClassExplanation, Explanation, PairVerdict, Standing, explain, explain_class};
use self::order::select;
pub(crate) use self::outcome::card::{Card, Cards, cards};
pub use self::outcome::finding::{Action, Check, Entity, FindingBasis, FindingKind, Status};
pub(crate) use self::outcome::finding::{
    FIRST_SCREEN, Family, Finding, Renaming, Replacement, Unsatisfiable, WORTH_A_LOOK, pair_id, replacement_id,
};
pub(crate) use self::outcome::fingerprint::{Assumed, Fingerprints, of_pair as pair_fingerprint};
pub(crate) use self::outcome::report::{Baseline, KnownPair, Report, Summary};
pub(crate) use self::outcome::snapshot::Snapshot;
use self::outcome::{describe, summary};
use self::pair::alternatives;
use self::search::Search;
pub(crate) use self::settings::{DEFAULT_PAIR_BUDGET, Judged, Observer, Selection, Settings};
use crate::concept::{NameId, Set};
use crate::error::{Error, Result};
use crate::terminology::{Kind, Terminology};

pub(crate) fn audit(terminology: &Terminology, settings: &Settings, observer: &dyn Observer) -> Result<Report> {
    settings.check()?;
    let mut focus = Set::default();
    for path in &settings.focus {
        let sources = variables::sources_at(terminology, path)?;
        focus.extend(sources.iter().flat_map(|source| &source.describes).copied());
        focus.extend(terminology.names.ids().filter(|&name| variables::introduces(terminology, &sources, name)));
    }
    let wanted = |class: NameId| settings.focus.is_empty() || focus.contains(&class);
    let context = Context::new(terminology, settings, observer)?;
    let mut search = Search::run(&context, settings, &wanted, observer);
    Error::if_cancelled(observer.is_cancelled())?;
    alternatives::replace_rejected(&context, settings, &mut search.candidates);
    let live = |kind| terminology.kinds.iter().filter(|own| own.is(kind) && !own.is(Kind::DEPRECATED)).count();
    let unsatisfiable = entailed::unsatisfiable(&context, &wanted);
    context.caps.add("saturation", usize::from(!context.background.is_whole()));
    let mut report = Report {
        summary: Summary {
            designated_variables: context.designated.then_some(context.forms.unfolding.meanings.variables.len()),
            properties: live(Kind::PROPERTY | Kind::RDF_PROPERTY),
            individuals: live(Kind::INDIVIDUAL),
            unsatisfiable_classes: unsatisfiable.len(),
            inconsistent: context.background.is_inconsistent(),
            unpaired_classes: context.background.unpaired_count(terminology),
            complete: context.background.not_reasoned().is_empty(),
            not_reasoned: context.background.not_reasoned().clone(),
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
