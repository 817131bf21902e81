//! The axioms of the table that the terminology's lists leave out.

use super::axiom::Axiom;
use super::effort::{MISSING_IMPORTS, NotReasoned, UNREAD};
use crate::concept::{NameId, Role};
use crate::load::unused;
use crate::terminology::{Axiom as Stated, Characteristic, Kind, Terminology, iri};

/// `None` for an axiom that the lists have, or that reasoning cannot use.
fn further<'t>(terminology: &Terminology, stated: &'t Stated) -> Option<Axiom<'t>> {
    let is_data = |role: Role| terminology.is(role.name(), Kind::DATA_PROPERTY);
    let is_literal = |name: NameId| iri::is_literal(terminology.iri(name));
    // Whether something has a model does not change when its anonymous individuals get names.
    let is_anonymous = |name: &NameId| iri::is_anonymous(terminology.iri(*name));
    Some(match *stated {
        Stated::Characteristic(Characteristic::Functional, role) => Axiom::Functional(role),
        Stated::Characteristic(Characteristic::InverseFunctional, role) => Axiom::Functional(role.inverted_if(true)),
        Stated::Characteristic(Characteristic::Irreflexive, role) => Axiom::Irreflexive(role.name()),
        Stated::Characteristic(Characteristic::Asymmetric, role) => Axiom::Asymmetric(role.name()),
        Stated::DisjointProperties(ref group) => Axiom::DisjointProperties(group),
        Stated::Range(role, range) if is_data(role) => Axiom::DataRange(role, range),
        Stated::DatatypeDefinition(name, range) => Axiom::Datatype(name, range),
        Stated::Assertion(role, one, other) if is_literal(other) || [one, other].iter().any(is_anonymous) => {
            Axiom::Related(role, one, other)
        }
        Stated::NegativeAssertion(role, one, other) => Axiom::Unrelated(role, one, other),
        Stated::ClassAssertion(individual, class) if is_anonymous(&individual) => Axiom::Assertion(individual, class),
        Stated::DifferentIndividuals(ref group) if group.iter().any(is_anonymous) => Axiom::Different(group),
        _ => return None,
    })
}

pub(super) fn further_axioms(terminology: &Terminology) -> impl Iterator<Item = Axiom<'_>> {
    terminology.statements.axioms().filter_map(|(_, stated)| further(terminology, stated))
}

/// What the inputs hold or ask for, and [`Axiom::all`] lacks.
pub(super) fn unknown_parts(terminology: &Terminology) -> NotReasoned {
    let (gaps, store, mut counts) = (&terminology.gaps, &terminology.store, NotReasoned::new());
    // Keys and rules speak of named individuals alone.
    let has_individuals = std::cell::LazyCell::new(|| {
        terminology.kinds.iter().any(|kind| kind.is(Kind::INDIVIDUAL))
            || store.stored().any(|concept| super::module::names_an_individual(terminology, store, concept))
    });
    let has_anonymous = |stated: &Stated| {
        let mut found = false;
        for concept in stated.parts().0 {
            super::module::each_name(store, concept, &mut |name| found |= iri::is_anonymous(terminology.iri(name)));
        }
        found
    };
    let may_have_anonymous = gaps.unused.contains_key(unused::ANONYMOUS_INDIVIDUALS);
    for (_, stated) in terminology.statements.axioms() {
        let what = match stated {
            Stated::HasKey(..) if *has_individuals => "keys",
            Stated::Rule(_) if *has_individuals => "rules",
            Stated::BeyondOwl(_) => "axioms of relations that OWL cannot state",
            Stated::HasKey(..) => continue,
            _ if may_have_anonymous && has_anonymous(stated) && further(terminology, stated).is_none() => {
                unused::ANONYMOUS_INDIVIDUALS
            }
            _ => continue,
        };
        *counts.entry(what).or_default() += 1;
    }
    let unknown = gaps.unused.get(unused::UNKNOWN_PARTS).copied().unwrap_or(0);
    counts.extend([
        (unused::UNKNOWN_PARTS, unknown),
        (UNREAD, gaps.unread.len()),
        (MISSING_IMPORTS, gaps.missing_imports.len()),
    ]);
    counts.retain(|_, count| *count > 0);
    counts
}
