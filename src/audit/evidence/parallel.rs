//! The signals for a pair from two vocabularies that describe one field, and so have many twins.
//!
//! There a name is expected to have one twin, and to stand among the twins of its neighbours.

use smallvec::SmallVec;

use super::signal::{About, Reasons, Signal};
use super::support::Twins;
use crate::audit::context::Context;
use crate::concept::{NameId, Pair};

/// The relatives this many steps above a name are its neighbours.
const NEAR: usize = 2;
/// Their twins are sought this many steps above the other name, and among this many names at most.
const FAR: usize = 12;
const MOST_ABOVE: usize = 64;

type Above = SmallVec<[NameId; 32]>;

/// The parents and fillers of a name, theirs, and so on, nearest first.
fn above(context: &Context<'_>, name: NameId, steps: usize) -> Above {
    let (mut found, mut done) = (Above::from_slice(&[name]), 0);
    for _ in 0..steps {
        for place in std::mem::replace(&mut done, found.len())..done {
            for &relative in context.kin.relatives.get(found[place]) {
                if found.len() == MOST_ABOVE {
                    context.caps.add("twins-around", 1);
                    return found;
                }
                found.extend(Some(relative).filter(|relative| !found.contains(relative)));
            }
        }
    }
    found
}

/// Of the neighbours that have a twin in the other vocabulary, the share whose twin lies above the other name.
fn agreement(context: &Context<'_>, twins: &Twins, Pair(one, other): Pair) -> Option<f32> {
    let (mut agreeing, mut all) = (0, 0);
    for (name, partner) in [(one, other), (other, one)] {
        let far = above(context, partner, FAR);
        for &neighbour in &above(context, name, NEAR)[1..] {
            if let Some((twin, _)) = twins.beside(context, neighbour, partner) {
                all += 1;
                agreeing += usize::from(far[1..].contains(&twin));
            }
        }
    }
    (all > 0).then(|| agreeing as f32 / all as f32)
}

pub(super) fn collect(context: &Context<'_>, twins: &Twins, pair: Pair, reasons: &mut Reasons<'_>) {
    if let Some(share) = agreement(context, twins, pair) {
        reasons.measure(Signal::TwinsAround, share);
    }
    if reasons.has(Signal::HasOtherTwin) {
        return;
    }
    // Within one vocabulary these tell two terms apart. Between two, they are how each team writes.
    if reasons.has(Signal::Mark) || reasons.has(Signal::Letter) {
        reasons.note(Signal::MarkOfOneTeam, About::Nothing);
    }
    if let Some(recurring) = reasons.0.iter().find(|reason| reason.signal == Signal::RecurringDifference) {
        reasons.add(Signal::WordsOfOneTeam, recurring.value, recurring.about);
    }
}
