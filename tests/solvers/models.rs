//! Subsumption by the semantics alone: a tableau for ALCN modulo flat axioms, on trees with negation.
//!
//! It knows nothing of normal forms or of structural subsumption.

use crate::plain::{Atom, Axioms, Tree};

/// An atom that must hold, or must not.
#[derive(Clone)]
enum Claim<'t> {
    Holds(&'t Atom),
    Fails(&'t Atom),
    /// Some atom of the conjunction fails.
    OneFails(&'t [Atom]),
}

pub fn entailed(left: &Tree, right: &Tree, axioms: &Axioms) -> bool {
    !has_model(left.iter().map(Claim::Holds).chain([Claim::OneFails(right)]).collect(), axioms)
}

fn has_model(mut claims: Vec<Claim<'_>>, axioms: &Axioms) -> bool {
    if let Some(place) = claims.iter().position(|claim| matches!(claim, Claim::OneFails(_))) {
        let Claim::OneFails(atoms) = claims.swap_remove(place) else { unreachable!() };
        return atoms.iter().any(|atom| has_model([&claims[..], &[Claim::Fails(atom)]].concat(), axioms));
    }
    has_labels(&claims, axioms) && ["r", "s", "t"].iter().all(|role| has_successors(&claims, role, axioms))
}

/// Tries each set of names for this element.
fn has_labels(claims: &[Claim<'_>], axioms: &Axioms) -> bool {
    (0..8).any(|bits: usize| {
        let is_in =
            |name: &str| ["A", "B", "C"].iter().position(|own| *own == name).is_some_and(|bit| bits >> bit & 1 == 1);
        axioms.iter().all(|(body, head)| is_in(head) || !body.iter().all(|name| is_in(name)))
            && claims.iter().all(|claim| match claim {
                Claim::Holds(Atom::Name(name)) | Claim::Fails(Atom::Not(name)) => is_in(name),
                Claim::Fails(Atom::Name(name)) | Claim::Holds(Atom::Not(name)) => !is_in(name),
                _ => true,
            })
    })
}

/// At most one claim asks for a successor of its own in ALN, and EL has no upper bounds, so none need be merged.
fn has_successors(claims: &[Claim<'_>], role: &str, axioms: &Axioms) -> bool {
    let (mut least, mut most, mut of_all, mut of_one) = (0, u32::MAX, Vec::new(), Vec::new());
    for claim in claims {
        match claim {
            Claim::Holds(Atom::Min(own, count)) if own == role => least = least.max(*count),
            Claim::Holds(Atom::Max(own, count)) if own == role => most = most.min(*count),
            Claim::Fails(Atom::Min(own, 0)) if own == role => return false,
            Claim::Fails(Atom::Min(own, count)) if own == role => most = most.min(count - 1),
            Claim::Fails(Atom::Max(own, count)) if own == role => least = least.max(count + 1),
            Claim::Holds(Atom::Only(own, filler)) if own == role => of_all.extend(filler.iter().map(Claim::Holds)),
            Claim::Fails(Atom::Some(own, filler)) if own == role => of_all.push(Claim::OneFails(filler)),
            Claim::Holds(Atom::Some(own, filler)) if own == role => {
                of_one.push(filler.iter().map(Claim::Holds).collect())
            }
            Claim::Fails(Atom::Only(own, filler)) if own == role => of_one.push(vec![Claim::OneFails(filler)]),
            _ => {}
        }
    }
    if least > 0 && of_one.is_empty() {
        of_one.push(Vec::new());
    }
    least.max(of_one.len() as u32) <= most && of_one.iter().all(|own| has_model([&of_all[..], own].concat(), axioms))
}
