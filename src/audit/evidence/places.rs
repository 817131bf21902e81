//! The signals in where the two names of a pair stand.

use smallvec::SmallVec;

use super::signal::{About, Reasons, Signal};
use super::support::Twins;
use crate::audit::context::Context;
use crate::concept::{NameId, Pair};
use crate::terminology::{Kind, Origin};

/// How many of a class's nearest ancestors are searched for a disjointness.
const DISJOINT_WITHIN: usize = 64;
/// Text definitions that are less alike than this are about different things, as a rule.
const UNRELATED: f32 = 0.15;
/// Accession numbers that are further apart say nothing.
const WIDEST_GAP: u64 = 30;

/// The lower and the upper of the two, if one lies below the other.
pub(super) fn nesting(context: &Context<'_>, Pair(one, other): Pair) -> Option<(NameId, NameId)> {
    let is_below = |&(lower, upper): &(NameId, NameId)| {
        context.kin.parents.get(lower).contains(&upper) || context.tbox().classes.is_below(lower, upper)
    };
    [(one, other), (other, one)].into_iter().find(is_below)
}

pub(super) fn collect(
    context: &Context<'_>,
    twins: &Twins,
    pair: Pair,
    nesting: Option<(NameId, NameId)>,
    reasons: &mut Reasons<'_>,
) {
    let (kin, Pair(one, other)) = (&context.kin, pair);
    let refers = |&(name, filler): &(NameId, NameId)| kin.refers(name, filler);
    if let Some((lower, upper)) = nesting {
        let is_direct = kin.parents.get(lower).contains(&upper);
        reasons.note(if is_direct { Signal::ParentAndChild } else { Signal::Ancestor }, About::Names(lower, upper));
        if is_direct && kin.has_one_child(upper) {
            reasons.note(Signal::OnlyChild, About::Names(lower, upper));
        }
    } else if refers(&(one, other)) && refers(&(other, one)) {
        reasons.note(Signal::ReferToEachOther, About::Nothing);
    } else if let Some((name, filler)) = [(one, other), (other, one)].into_iter().find(refers) {
        reasons.note(Signal::RefersTo, About::Names(name, filler));
    } else if let Some(parent) = kin.common_parent(pair) {
        reasons.note(Signal::SameParent, About::Name(parent));
    } else if kin.differ_in_scope(pair, |a, b| twins.chance(a, b).is_some() || context.lexicon.share_a_name(a, b)) {
        reasons.note(Signal::DifferentScopes, About::Nothing);
    } else if kin.are_apart(pair) {
        reasons.note(Signal::Apart, About::Nothing);
    }
    asserted_link(context, pair, reasons);
    if let Some((one, other)) = disjointness(context, one, other) {
        reasons.note(Signal::Disjoint, About::Names(one, other));
    }
    if let Some(likeness) = kin.likeness_above(pair) {
        reasons.measure(Signal::SimilarRelatives, likeness);
    }
    homonyms(reasons);
    if let Some(likeness) = kin.likeness_below(pair) {
        reasons.measure(Signal::SimilarDependants, likeness);
    }
    let [first, second] = [one, other].map(|name| accession(context.terminology.iri(name)));
    if let Some((first, second)) = first.zip(second)
        && first.0 == second.0
        && first.1.abs_diff(second.1) < WIDEST_GAP
    {
        reasons.measure(Signal::NeighbouringNumbers, first.1.abs_diff(second.1) as f32);
    }
}

/// Whoever linked the two knew both. A text that they share all the same is a slip, and stays worth a look.
fn asserted_link(context: &Context<'_>, pair: Pair, reasons: &mut Reasons<'_>) {
    use Signal::*;
    let is_nested = reasons.has(ParentAndChild) || reasons.has(Ancestor);
    let are_named_alike = reasons.has(SameLabel) || reasons.has(RewordedLabel);
    if !(is_nested || (reasons.has(RefersTo) && are_named_alike)) || reasons.has(StereoChild) {
        return;
    }
    let is_borrowed = context.terminology.is(pair.0, Kind::PROPERTY | Kind::RDF_PROPERTY | Kind::ANNOTATION_PROPERTY)
        || context.origins[pair.0.index()] != context.origins[pair.1.index()];
    if are_named_alike && is_borrowed {
        reasons.note(Specialises, About::Nothing);
    } else if are_named_alike || !reasons.have_a_shared_text() {
        reasons.note(Asserted, About::Nothing);
    }
}

fn homonyms(reasons: &mut Reasons<'_>) {
    use Signal::*;
    let are_unlike = reasons.0.iter().any(|reason| reason.signal == SimilarDefinitions && reason.value < UNRELATED);
    let stand_apart = reasons.0.iter().all(|reason| match reason.signal {
        SimilarRelatives => reason.value == 0.0,
        signal => ![SameParent, ParentAndChild, Ancestor, Mapping, SameIdentifier, SeveralNames, HabitualLabel]
            .contains(&signal),
    });
    if are_unlike && reasons.has(SimilarRelatives) && stand_apart && reasons.have_a_shared_text() {
        reasons.note(Homonyms, About::Nothing);
    }
}

/// An IRI that ends in a number of several digits, as its start and that number.
fn accession(iri: &str) -> Option<(&str, u64)> {
    let digits = iri.bytes().rev().take_while(u8::is_ascii_digit).count();
    let (start, number) = iri.split_at(iri.len() - digits);
    Some((start, number.parse().ok().filter(|_| digits >= 4)?))
}

pub(super) fn origins(context: &Context<'_>, pair: Pair, reasons: &mut Reasons<'_>) {
    match [pair.0, pair.1].map(|name| context.origins[name.index()]) {
        [Origin::Own, Origin::Mentioned] => reasons.note(Signal::OnlyMentioned, About::Name(pair.1)),
        [Origin::Mentioned, Origin::Own] => reasons.note(Signal::OnlyMentioned, About::Name(pair.0)),
        origins if !origins.contains(&Origin::Own) => reasons.note(Signal::BothImported, About::Nothing),
        _ => {}
    }
}

/// Two classes at or above these that are declared disjoint.
pub(super) fn disjointness(context: &Context<'_>, one: NameId, other: NameId) -> Option<(NameId, NameId)> {
    let (disjoint, classes) = (&context.terminology.disjoint, &context.tbox().classes);
    if !context.kin.may_be_disjoint(one, other) {
        return None;
    }
    let declared = |class: NameId, opposite: NameId| {
        let mut above: SmallVec<[NameId; 32]> = SmallVec::from_slice(&[class]);
        let mut next = 0;
        while let Some(&name) = above.get(next) {
            if next == DISJOINT_WITHIN {
                context.caps.add("disjointness-warnings", 1);
                break;
            }
            for &parent in classes.parents(name) {
                if !above.contains(&parent) && !classes.is_below(opposite, parent) {
                    above.push(parent);
                }
            }
            next += 1;
        }
        above.retain(|name| !disjoint.get(*name).is_empty());
        above
    };
    let ones = declared(one, other);
    if ones.is_empty() {
        return None;
    }
    let others = declared(other, one);
    let clash = |a: NameId, b: NameId| {
        a != b && disjoint.get(a).iter().any(|group| disjoint.get(b).binary_search(group).is_ok())
    };
    ones.iter().find_map(|&a| others.iter().find(|&&b| clash(a, b)).map(|&b| (a, b)))
}
