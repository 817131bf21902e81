//! An axiom with the merged names made one, and what that leaves of it.

use super::order::{form_key, key, says_different, set_start};
use super::term::{Form, Term};
use crate::edit::annotations::SKOS;
use crate::edit::plan::Plan;

/// What renaming did to an axiom.
#[derive(Clone, Copy, Default)]
pub(in crate::edit) struct Renamed {
    pub is_changed: bool,
    /// Two operands that it said to be different have become one.
    pub lost_difference: bool,
}

/// Renames the parts, but for the one at `spared`. Operands that fall together are given once.
pub(in crate::edit) fn rename(plan: &Plan<'_>, form: &mut Form, spared: Option<usize>) -> Renamed {
    if !form.any_name(|name| plan.merge_of(name).is_some()) {
        return Renamed::default();
    }
    let set = set_start(form);
    let was_sorted = set.is_some_and(|start| form.parts[start..].is_sorted_by_key(key));
    let mut renamed = Renamed::default();
    for (place, part) in form.parts.iter_mut().enumerate() {
        if Some(place) != spared {
            renamed.is_changed |= rename_term(plan, part);
        }
    }
    let Some(start) = set else { return renamed };
    if was_sorted {
        form.parts[start..].sort_by_cached_key(key);
    }
    let keys: Vec<_> = form.parts.iter().map(key).collect();
    for place in (start..keys.len()).rev().filter(|&place| keys[start..place].contains(&keys[place])) {
        form.remove(place);
        renamed.lost_difference = says_different(&form.head);
    }
    if form.head == "DisjointUnion" && form.arguments().len() == 2 {
        form.head = "EquivalentClasses".into();
    }
    renamed
}

fn rename_term(plan: &Plan<'_>, term: &mut Term) -> bool {
    match term {
        Term::Name(name) => {
            let Some(merge) = plan.merge_of(&name.iri) else { return false };
            *term = Term::name(merge.survivor);
            true
        }
        Term::Form(form) => {
            let is_changed = rename(plan, form, None).is_changed;
            if let ("ObjectIntersectionOf" | "ObjectUnionOf", [only]) = (form.head.as_str(), &form.parts[..])
                && is_changed
            {
                *term = only.clone();
            }
            is_changed
        }
        Term::Literal(_) | Term::Word(_) => false,
    }
}

pub(super) fn is_trivial(axiom: &Form) -> bool {
    match axiom.arguments() {
        [lower, upper] if axiom.head.starts_with("Sub") => key(lower) == key(upper),
        [_] => set_start(axiom).is_some(),
        _ => false,
    }
}

/// The two ends of an axiom that links one name to another: by `some`, by an annotation, or by a SKOS relation.
pub(super) fn link(axiom: &Form) -> Option<[&str; 2]> {
    match (axiom.head.as_str(), axiom.arguments()) {
        ("SubClassOf", [from, upper]) => Some([from.iri()?, upper.form("ObjectSomeValuesFrom")?.parts.last()?.iri()?]),
        ("AnnotationAssertion", [_, from, to]) => Some([from.iri()?, to.iri()?]),
        ("ObjectPropertyAssertion", [property, from, to]) if property.iri()?.starts_with(SKOS) => {
            Some([from.iri()?, to.iri()?])
        }
        _ => None,
    }
}

/// The name and the expression of a logical definition.
pub(in crate::edit) fn definition(axiom: &Form) -> Option<(&str, &Form)> {
    match (axiom.head.as_str(), axiom.arguments()) {
        ("EquivalentClasses", [Term::Name(name), Term::Form(value)] | [Term::Form(value), Term::Name(name)]) => {
            Some((&name.iri, value))
        }
        _ => None,
    }
}

/// For `A EquivalentTo A and X and Y`, the two axioms that say the same: `A SubClassOf X` and `A SubClassOf Y`.
pub(super) fn without_circle(axiom: &Form) -> Option<Vec<Form>> {
    let (name, value) = definition(axiom)?;
    if value.head != "ObjectIntersectionOf" || !value.parts.iter().any(|part| part.iri() == Some(name)) {
        return None;
    }
    let below =
        |upper: &Term| Form::new("SubClassOf", [axiom.annotations(), &[Term::name(name), upper.clone()]].concat());
    Some(value.parts.iter().filter(|part| part.iri() != Some(name)).map(below).collect())
}

/// Its annotations, in a form that compares.
pub(super) fn notes(axiom: &Form) -> Vec<String> {
    let note = |term: &Term| term.form("Annotation").map(|note| format!("{:?}{:?}", form_key(note), notes(note)));
    crate::concept::sorted(axiom.annotations().iter().filter_map(note))
}
