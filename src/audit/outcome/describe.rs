//! Puts a ranked pair into words.

use crate::audit::context::Context;
use crate::audit::context::entity::entity_of;
use crate::audit::outcome::finding::{
    Action, Finding, FindingBasis, FindingKind, Replacement, Side, Status, pair_id, replacement_id,
};
use crate::audit::outcome::report::KnownPair;
use crate::audit::pair::{Candidate, Entry, Proof, Value};
use crate::concept::{Concept, NameId, Naming, Pair, Role, Store, functional, manchester};
use crate::reason::Basis;
use crate::terminology::{Iris, Kind, Labels, Terminology};

pub(in crate::audit) fn replacement(
    terminology: &Terminology,
    store: &mut Store<'_>,
    labels: &Labels<'_>,
    (name, value): &Entry,
) -> Replacement {
    let (iris, is_data) = (Iris(terminology), terminology.is(*name, Kind::DATA_PROPERTY));
    let (entity, axiom, value, text) = match value {
        Value::Class(detached) => {
            let value = store.attach(detached);
            ("class", "Classes", functional::text(store, &iris, value), manchester::text(store, labels, value))
        }
        Value::Property(role) => {
            let axiom = if is_data { "DataProperties" } else { "ObjectProperties" };
            ("property", axiom, functional::role_text(&iris, *role), manchester::role_text(labels, *role).into())
        }
    };
    let full = iris.written(*name);
    let (id, axiom) = (replacement_id(&full, &value), format!("Equivalent{axiom}({full} {value})"));
    let (label, written) = (terminology.label(*name).into(), labels.written(*name).into());
    Replacement { id, name: terminology.iri(*name).into(), label, entity, value, text, written, axiom }
}

pub(in crate::audit) fn known_pair(terminology: &Terminology, pair: Pair) -> KnownPair {
    let [class_a, class_b] = [pair.0, pair.1].map(|class| terminology.iri(class).to_owned());
    let [label_a, label_b] = [pair.0, pair.1].map(|class| terminology.label(class).to_owned());
    KnownPair { id: pair_id(&class_a, &class_b), class_a, class_b, label_a, label_b }
}

/// What to show of a class that was not compared: its first definition, or else all its superclasses.
pub(in crate::audit) fn shown(terminology: &Terminology, store: &mut Store<'_>, class: NameId) -> Concept {
    terminology
        .definitions(class)
        .next()
        .unwrap_or_else(|| store.and(terminology.superclasses.get(class).iter().copied()))
}

/// `proof` is what the finding claims.
pub(in crate::audit) fn finding(
    context: &Context<'_>,
    candidate: &Candidate,
    proof: Option<&Proof>,
    action: Action,
    evidence: Vec<String>,
    score: f64,
) -> Finding {
    let (terminology, pair, store) = (context.terminology, candidate.pair, &mut Store::over(context.store()));
    let written = proof
        .filter(|proof| proof.basis != Basis::Axioms)
        .map_or_else(|| [pair.0, pair.1].map(|class| shown(terminology, store, class)), |proof| proof.written);
    let entries = proof.map_or(&[][..], |proof| &proof.entries);
    let (mut concepts, mut roles) = (written.to_vec(), Vec::new());
    for (name, value) in entries {
        match value {
            Value::Class(detached) => concepts.extend([Concept::name(*name), store.attach(detached)]),
            Value::Property(role) => roles.extend([Role::named(*name), *role]),
        }
    }
    let labels = Labels::distinct(terminology, store, &concepts, &roles);
    let substitution: Vec<Replacement> =
        entries.iter().map(|entry| replacement(terminology, store, &labels, entry)).collect();
    let KnownPair { id, class_a, class_b, label_a, label_b } = known_pair(terminology, pair);
    let [expression_a, expression_b] = written.map(|side| functional::text(store, &Iris(terminology), side));
    let [definition_a, definition_b] = written.map(|side| manchester::text(store, &labels, side));
    let kind = proof.map_or(FindingKind::Lexical, |proof| proof.kind);
    Finding {
        id,
        score: (score * 1e4).round() / 1e4,
        action,
        kind,
        basis: proof.map_or(FindingBasis::None, |proof| match proof.basis {
            Basis::Definition => FindingBasis::Definition,
            Basis::Description => FindingBasis::Description,
            Basis::Axioms => FindingBasis::Axioms,
        }),
        status: Status::New,
        entity: entity_of(terminology, pair),
        checks: candidate.checks.iter().collect(),
        empties: Vec::new(),
        evidence,
        sides: [pair.0, pair.1].map(|class| Side {
            curie: terminology.short_name(terminology.iri(class)),
            is_defined: terminology.is_defined(class),
        }),
        class_a,
        class_b,
        label_a,
        label_b,
        expression_a,
        expression_b,
        definition_a,
        definition_b,
        substitution,
    }
}
