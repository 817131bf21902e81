//! The audit: variables, candidate pairs, parallel pair tests, evidence and ranking.

mod candidates;
mod checks;
mod context;
mod describe;
mod entity;
mod explain;
mod finding;
mod identifiers;
mod order;
mod outcome;
mod pair;
mod rank;
mod search;
mod select;
mod settings;
mod slots;
mod summary;
#[cfg(test)]
mod tests;
mod variables;

use self::context::Context;
pub(crate) use self::explain::{Explanation, explain};
pub(crate) use self::finding::{Finding, FindingKind, Renaming, Side, Status, pair_id, replacement_id};
pub(crate) use self::outcome::{KnownPair, Report, Summary};
use self::search::Search;
pub(crate) use self::settings::{DEFAULT_PAIR_BUDGET, Judged, Observer, Settings};
pub(crate) use self::variables::Designation;
use crate::concept::{NameId, Set};
use crate::error::Result;
use crate::terminology::Terminology;

pub(crate) fn audit(terminology: &Terminology, settings: &Settings, observer: &dyn Observer) -> Result<Report> {
    let mut focus = Set::default();
    for path in &settings.focus {
        let sources = variables::sources_at(terminology, path)?;
        focus.extend(sources.iter().flat_map(|source| &source.describes).copied());
        focus.extend(terminology.live_classes().filter(|&class| variables::introduces(terminology, &sources, class)));
    }
    let wanted = |class: NameId| settings.focus.is_empty() || focus.contains(&class);
    let context = Context::new(terminology, &settings.designation, observer)?;
    let search = Search::run(&context, settings, &wanted, observer);
    let mut report = Report {
        summary: Summary {
            designated_variables: context.designated.then_some(context.forms.unfolding.meanings.variables.len()),
            tested_pairs: search.tested,
            undecided_pairs: search.undecided.len(),
            capped: context.caps.counts(),
            crowded_classes: search.crowded,
            ..summary::coverage(terminology, &context.forms)
        },
        undecided: search.undecided.iter().take(1000).map(|&pair| describe::known_pair(terminology, pair)).collect(),
        unread: terminology.gaps.unread.clone(),
        ..Report::default()
    };
    select::fill(&mut report, &context, settings, &search, &wanted);
    Ok(report)
}
