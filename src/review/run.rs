//! An audit under decisions and a baseline, and the gate's verdict on it.

use serde::Serialize;

use super::decisions::Decisions;
use super::gate::{self, Condition, Failure};
use super::loading::Loaded;
use super::owed::{self, Owed};
use crate::audit::{self, Baseline, Check, Entity, Fingerprints, Observer, Report, Selection, Settings, WORTH_A_LOOK};
use crate::error::Result;

pub(crate) const DEFAULT_LIMIT: usize = 1000;

/// What the user asks for.
#[derive(Clone, Debug, Default)]
pub(crate) struct Request {
    /// How to compare. What it says of limits, decisions and the baseline is replaced.
    pub settings: Settings,
    /// 0 for all. Nothing for [`DEFAULT_LIMIT`], which gives way to equivalences and to new findings that matter.
    pub limit: Option<usize>,
    pub min_score: Option<f64>,
    /// If any, only and all the findings that meet one of them.
    pub select: Vec<Check>,
    /// If any, only the findings about these.
    pub entities: Vec<Entity>,
    pub fail_on: Vec<Condition>,
    pub baseline: Option<Baseline>,
}

/// Its fields are those of the JSON report.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct Review {
    #[serde(flatten)]
    pub report: Report,
    pub pending: Vec<Owed>,
    pub needs_fix: Vec<Owed>,
    /// The run passes if there is none.
    pub failures: Vec<Failure>,
}

pub(crate) fn audit(
    loaded: &Loaded,
    decisions: &Decisions,
    request: Request,
    observer: &dyn Observer,
) -> Result<Review> {
    let (terminology, fail_on) = (&loaded.terminology, &request.fail_on);
    let check = |condition: &Condition| if let Condition::Check(check) = condition { Some(*check) } else { None };
    let settings = Settings {
        limit: Some(request.limit.unwrap_or(DEFAULT_LIMIT)).filter(|&limit| limit > 0),
        min_score: request.min_score.unwrap_or(0.0),
        selection: Selection {
            always: fail_on.iter().filter_map(check).collect(),
            always_new: fail_on.contains(&Condition::New),
            limit_gives_way: request.limit.is_none(),
            matters_from: if request.select.is_empty() { request.min_score.unwrap_or(WORTH_A_LOOK) } else { 0.0 },
            renamings_from: request.min_score.unwrap_or(if request.limit == Some(0) { 0.0 } else { WORTH_A_LOOK }),
            only: request.select,
            entities: request.entities,
        },
        hidden: decisions.hidden(),
        judged: decisions.judged(),
        assumed: loaded.assumed.clone(),
        baseline: request.baseline,
        ..request.settings
    };
    let (pending, needs_fix) = (owed::pending(terminology, decisions), owed::to_fix(terminology, decisions));
    let mut report = audit::audit(terminology, &settings, observer)?;
    if !pending.is_empty() || !needs_fix.is_empty() {
        let sides = pending.iter().chain(&needs_fix).flat_map(|owed| [&*owed.pair.class_a, &*owed.pair.class_b]);
        for (iri, card) in audit::cards(terminology, &Fingerprints::new(terminology, &loaded.assumed), sides) {
            report.entities.entry(iri).or_insert(card);
        }
    }
    report.summary.stale_decisions = loaded.stale;
    report.summary.merged_pairs = loaded.merged;
    report.summary.pending_pairs = pending.len();
    let failures = gate::judge(&report, &pending, fail_on);
    Ok(Review { report, pending, needs_fix, failures })
}
