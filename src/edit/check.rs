//! Reasons over the merged ontology, and says what follows from it that did not before.

use std::collections::BTreeMap;

use super::plan::Plan;
use super::survivors::described;
use crate::concept::{Concept, NameId, Numbered, sorted};
use crate::reason::{Background, Claim, Effort, Entailment, left_out};
use crate::terminology::{Labels, Terminology};

/// The objections after these are named without their axioms.
const MOST_PROOFS: usize = 10;
/// How many of the classes that lose one parent are named. The nearest come first.
const MOST_NAMED: usize = 20;

/// A reason not to merge.
pub(crate) struct Objection {
    pub text: String,
    /// The axioms of the merged ontology from which it follows.
    pub because: Vec<String>,
    /// Whether it stops a merge that only decisions ask for. If not, it is a warning.
    pub binds: bool,
}

struct Found {
    text: String,
    claim: Option<Claim>,
}

pub(super) fn objections(plan: &Plan<'_>, merged: &Terminology, effort: Effort) -> Vec<Objection> {
    let reason = |terminology| Background::within(terminology, effort, &());
    let (before, after) = rayon::join(|| reason(plan.terminology), || reason(merged));
    let mut found: Vec<Found> = told_apart(plan).into_iter().map(|text| Found { text, claim: None }).collect();
    if !before.is_whole() || !after.is_whole() || after.undecided() > before.undecided() {
        found.push(Found { text: "reasoning reached a limit, so the result is not fully checked".into(), claim: None });
    }
    if after.is_inconsistent() && !before.is_inconsistent() {
        found.push(Found { text: "the ontology becomes inconsistent".into(), claim: Some(Claim::Inconsistent) });
    } else if before.is_inconsistent() {
        found.push(Found {
            text: "the ontology is inconsistent already, so the result cannot be checked".into(),
            claim: None,
        });
    } else {
        found.extend(unsatisfiable(plan, merged, &before, &after));
        found.extend(equivalent(plan, merged, &before, &after));
    }
    let entailment = found.iter().any(|found| found.claim.is_some()).then(|| Entailment::new(merged, &[], effort));
    let explained = |(place, Found { text, claim })| {
        let proof = claim
            .filter(|_| place < MOST_PROOFS)
            .and_then(|claim| entailment.as_ref()?.proof(&merged.store, claim, &[]));
        let because = proof.into_iter().flatten().map(|axiom| axiom.text(&merged.store, &Labels::plain(merged)));
        Objection { text, because: because.collect(), binds: true }
    };
    let unchecked = left_out(after.not_reasoned()).map(|left| format!("not checked in full: {left}"));
    let warnings = lost_parents(plan, merged, &before, &after).into_iter().chain(unchecked);
    let warnings = warnings.map(|text| Objection { text, because: Vec::new(), binds: false });
    found.into_iter().enumerate().map(explained).chain(warnings).collect()
}

/// Each survivor with the names that it had before: those that are retired into it, and its own.
fn forebears<'p>(plan: &'p Plan<'_>) -> BTreeMap<&'p str, Vec<NameId>> {
    let (old, mut all) = (|iri| plan.terminology.names.find(iri), BTreeMap::new());
    for merge in plan.merges() {
        all.entry(merge.survivor).or_insert_with(|| Vec::from_iter(old(merge.survivor))).extend(old(merge.retired));
    }
    all
}

/// A class may have lain below a merged one only by a definition that the merge drops.
fn lost_parents(plan: &Plan<'_>, merged: &Terminology, before: &Background, after: &Background) -> Vec<String> {
    let (were_below, are_below) = (before.subclasses(), after.subclasses());
    let mut texts = Vec::new();
    for (survivor, forebears) in forebears(plan) {
        let Some(survivor) = merged.names.find(survivor).filter(|&name| merged.is_live_class(name)) else { continue };
        let (still_below, formerly) = (are_below(survivor), forebears.into_iter().flat_map(&were_below));
        let formerly = formerly.filter_map(|class| merged.names.find(plan.renamed(plan.terminology.iri(class))));
        let lost = formerly
            .filter(|&class| merged.is_live_class(class) && !after.is_empty(class) && !still_below.contains(&class));
        let lost: Numbered<NameId> = lost.collect();
        let named: Vec<String> = lost.iter().take(MOST_NAMED).map(|&class| described(merged, class)).collect();
        let (named, survivor) = (named.join(", "), described(merged, survivor));
        texts.extend(match lost.len() {
            0 => None,
            1 => Some(format!("{named} is no longer inferred to lie below {survivor}")),
            2..=MOST_NAMED => Some(format!("{named} are no longer inferred to lie below {survivor}")),
            count => {
                Some(format!("{named} and {} more are no longer inferred to lie below {survivor}", count - MOST_NAMED))
            }
        });
    }
    texts
}

/// The merged names that an axiom says are different. The edit drops it, so the reasoner would not see the clash.
pub(super) fn told_apart(plan: &Plan<'_>) -> Vec<String> {
    let terminology = plan.terminology;
    let names = |group: &Vec<Concept>| group.iter().filter_map(|operand| operand.as_name()).collect::<Vec<_>>();
    let disjoint = terminology
        .disjoint_groups
        .iter()
        .map(|group| (names(group), "disjoint, so the merged class would be unsatisfiable"));
    let different =
        terminology.different.iter().map(|group| (group.clone(), "different, so the ontology would be inconsistent"));
    let mut texts = Vec::new();
    for (group, consequence) in disjoint.chain(different) {
        let members = sorted(group.into_iter().map(|name| (plan.renamed(terminology.iri(name)), name)));
        for pair in members.windows(2).filter(|pair| pair[0].0 == pair[1].0) {
            let [one, other] = [pair[0].1, pair[1].1].map(|name| described(terminology, name));
            texts.push(format!("{one} and {other} are declared {consequence}"));
        }
    }
    sorted(texts)
}

/// Survivors come first, since the others mostly follow from them.
fn unsatisfiable(plan: &Plan<'_>, merged: &Terminology, before: &Background, after: &Background) -> Vec<Found> {
    let was_so = |class| plan.terminology.names.find(merged.iri(class)).is_some_and(|old| before.is_empty(old));
    let mut classes: Vec<NameId> =
        merged.live_classes().filter(|&class| after.is_empty(class) && !was_so(class)).collect();
    classes.sort_by_key(|&class| !plan.concerns(merged.iri(class)));
    let found = |class| Found {
        text: format!("{} becomes unsatisfiable", described(merged, class)),
        claim: Some(Claim::Unsatisfiable(Concept::name(class))),
    };
    classes.into_iter().map(found).collect()
}

fn equivalent(plan: &Plan<'_>, merged: &Terminology, before: &Background, after: &Background) -> Vec<Found> {
    let of_survivors = forebears(plan);
    let forebears = |class: NameId| {
        let iri = merged.iri(class);
        of_survivors.get(plan.renamed(iri)).into_iter().flatten().copied().chain(plan.terminology.names.find(iri))
    };
    // Two names that an axiom joins may have been unsatisfiable, and so in no group.
    let was_so = |one, other| before.are_equivalent(one, other) || before.are_told_equivalent(one, other);
    let were_so = |one, other| forebears(one).any(|one| forebears(other).any(|other| was_so(one, other)));
    let mut found = Vec::new();
    // A definition whose operands are merged may collapse to one name, which states an equivalence that is new.
    for group in after.all_equivalences(merged).into_iter().filter(|group| !after.is_empty(group[0])) {
        for (place, &class) in group.iter().enumerate().skip(1) {
            if !group[..place].iter().any(|&earlier| were_so(earlier, class)) {
                found.push(Found {
                    text: format!("{} and {} become equivalent", described(merged, group[0]), described(merged, class)),
                    claim: Some(Claim::Equivalent(Concept::name(group[0]), Concept::name(class))),
                });
            }
        }
    }
    found
}
