//! Sets decisions against the ontology as it is now.

use super::follow::successors;
use super::{Decision, Decisions, Equivalence, Ruling, Sort};
use crate::error::Result;
use crate::load::Documents;
use crate::terminology::Kind;

/// What a name is. Nothing for an IRI that no file mentions.
type Kinds<'k> = &'k dyn Fn(&str) -> Option<Kind>;

#[derive(Default)]
pub(crate) struct Settled {
    /// A warning for each decision about a name that is gone.
    pub stale: Vec<String>,
    /// A warning for each accepted row that is now about the successor of one of its names.
    pub followed: Vec<String>,
    /// How many accepted rows have been carried out.
    pub merged: usize,
}

fn first_gone(equivalence: &Equivalence, kinds: Kinds<'_>) -> Option<String> {
    equivalence.iris().into_iter().find(|iri| kinds(iri).is_none_or(|kind| kind.is(Kind::DEPRECATED)))
}

/// Whether a side is obsolete, and was not split into several names of which the other is none.
fn is_carried_out(equivalence: &Equivalence, documents: &Documents) -> bool {
    let is_obsolete = |iri: &str| documents.kind(iri).is_some_and(|kind| kind.is(Kind::DEPRECATED));
    let Some((one, other)) = equivalence.renaming() else { return is_obsolete(equivalence.name()) };
    let [ones, others] = [one, other].map(|name| successors(documents, name));
    (is_obsolete(one) || is_obsolete(other))
        && (ones.is_empty() || others.is_empty() || ones.iter().any(|name| others.contains(name)))
}

/// The sorts that a name may be taken for. No axiom equates annotation properties, so they are mapped like concepts.
fn sorts(kind: Kind) -> Vec<Sort> {
    let all = [
        (Sort::Class, Kind::CLASS),
        (Sort::ObjectProperty, Kind::OBJECT_PROPERTY),
        (Sort::DataProperty, Kind::DATA_PROPERTY),
        (Sort::Concept, Kind::SKOS_CONCEPT | Kind::ANNOTATION_PROPERTY | Kind::RDF_PROPERTY),
        (Sort::Individual, Kind::INDIVIDUAL),
    ];
    all.into_iter().filter(|&(_, of)| kind.is(of)).map(|(sort, _)| sort).collect()
}

/// A row does not say which axiom its pair needs, or only roughly. Its `entity` cell chooses for a punned name.
fn choose_sort(decision: &mut Decision, kinds: Kinds<'_>) -> Result<()> {
    let Some((one, other)) = decision.iris().filter(|_| decision.is_pair) else { return Ok(()) };
    let [one, other] = [one, other].map(|iri| sorts(kinds(iri).unwrap_or_default()));
    // A class need not be declared, so only a property is sure not to be a pun for the other's sort.
    let is_property =
        |sorts: &[Sort]| sorts.iter().any(|sort| matches!(sort, Sort::ObjectProperty | Sort::DataProperty));
    let mut common: Vec<Sort> = one.iter().copied().filter(|sort| other.contains(sort)).collect();
    if one.is_empty() || other.is_empty() {
        common = [one, other].concat();
    } else if common.is_empty() && decision.is_accepted() && (is_property(&one) || is_property(&other)) {
        return Err(decision.error("the two cannot be the same, being different kinds of entity"));
    }
    if let Some(subject) = &mut decision.subject {
        let is_meant =
            |sort: &&Sort| **sort == subject.sort || (**sort, subject.sort) == (Sort::Concept, Sort::Individual);
        subject.sort = common.iter().find(is_meant).or(common.first()).copied().unwrap_or(subject.sort);
    }
    Ok(())
}

impl Decisions {
    /// Takes out each decision about a name that is obsolete or gone, and gives the rest the sort of their names.
    pub fn settle(&mut self, documents: &Documents) -> Result<Settled> {
        let (kinds, followed): (Kinds<'_>, _) = (&|iri| documents.kind(iri), self.follow(documents));
        let (mut stale, mut merged) = (Vec::new(), 0);
        self.by_id.retain(|_, decision| {
            // A merge that has been carried out in part leaves the rest of the decision standing.
            decision.replacements.retain(|replacement| first_gone(replacement, kinds).is_none());
            let Some(gone) = decision.subject.as_ref().and_then(|subject| first_gone(subject, kinds)) else {
                return true;
            };
            let is_done = decision.subject.take().is_some_and(|subject| is_carried_out(&subject, documents));
            match decision.ruling {
                Some(Ruling::Accept) if is_done => merged += 1,
                Some(Ruling::Accept | Ruling::Reject) => stale.push((decision.file.clone(), decision.row, gone)),
                Some(Ruling::Fix) | None => {}
            }
            decision.is_accepted() && !decision.replacements.is_empty()
        });
        self.by_id.values_mut().try_for_each(|decision| choose_sort(decision, kinds))?;
        stale.sort();
        let warning =
            |(file, row, iri)| format!("{file}: row {row}: stale decision: <{iri}> no longer exists or is deprecated");
        Ok(Settled { stale: stale.into_iter().map(warning).collect(), followed, merged })
    }

    /// Withdraws each `fix` whose pair is no longer as the reviewer saw it, and warns of those that cannot tell.
    pub fn lapse_fixes(&mut self, fingerprint: &dyn Fn(&str, &str) -> Option<String>) -> Vec<String> {
        let mut warnings = Vec::new();
        for decision in self.by_id.values_mut().filter(|decision| decision.ruling == Some(Ruling::Fix)) {
            let now = decision.iris().and_then(|(one, other)| fingerprint(one, other));
            if decision.fingerprints.is_empty() {
                let cause = "the row has no fingerprint cell, so the pair stays hidden even after it is fixed";
                warnings.push(decision.error(cause).to_string());
            } else if now.is_none_or(|now| !decision.fingerprints.contains(&now)) {
                decision.ruling = None;
            }
        }
        warnings
    }
}
