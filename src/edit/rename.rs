//! A statement with the merged names made one, and what that leaves of it.

use super::annotations::expanded;
use super::plan::Plan;
use crate::concept::Set;
use crate::syntax::{Form, Head, Literal, Sort, Term};
use crate::terminology::iri;

/// What renaming did to a statement.
#[derive(Clone, Copy, Default)]
pub(super) struct Renamed {
    pub is_changed: bool,
    /// Two operands that it said to be different have become one.
    pub lost_difference: bool,
}

/// Renames the parts, but for the one at `spared`. Operands that fall together are given once.
pub(super) fn rename(plan: &Plan<'_>, form: &mut Form, spared: Option<usize>) -> Renamed {
    let mut renamed = Renamed::default();
    if let Some(survivor) = referenced(plan, form).and_then(|name| plan.merge_of(&name)).map(|merge| merge.survivor)
        && let Some(Term::Literal(Literal { text, .. })) = form.parts.last_mut()
    {
        *text = written_like(plan, survivor, text);
        renamed.is_changed = true;
    }
    for annotation in &mut form.annotations {
        renamed.is_changed |= rename(plan, annotation, None).is_changed;
    }
    for (_, part) in form.parts.iter_mut().enumerate().filter(|(place, _)| Some(*place) != spared) {
        renamed.is_changed |= rename_term(plan, part);
    }
    // A property that is its own inverse is symmetric, which is not trivial.
    let set = form.head.set_start().filter(|_| renamed.is_changed && form.head != Head::InverseProperties);
    if let Some(start) = set {
        let (count, mut seen, mut places) = (form.parts.len(), Set::default(), 0..);
        form.parts.retain(|part| places.next() < Some(start) || seen.insert(part.identity()));
        renamed.lost_difference = form.parts.len() < count && says_different(form.head);
    }
    if form.head == Head::DisjointUnion && form.parts.len() == 2 {
        form.head = Head::EquivalentClasses;
    }
    renamed
}

fn rename_term(plan: &Plan<'_>, term: &mut Term) -> bool {
    match term {
        Term::Iri(name) => plan.merge_of(&name.text).map(|merge| name.text = merge.survivor.into()).is_some(),
        Term::Form(form) => {
            let is_changed = rename(plan, form, None).is_changed;
            if let (Head::And | Head::Or, [only], true) = (form.head, &form.parts[..], is_changed) {
                *term = only.clone();
            }
            is_changed
        }
        Term::Anonymous(_) | Term::Literal(_) | Term::Number(..) => false,
    }
}

fn says_different(head: Head) -> bool {
    matches!(head, Head::DisjointClasses | Head::DisjointUnion | Head::DisjointProperties | Head::DifferentIndividuals)
}

/// The term that an annotation names in a string, as the one to use or to consider in place of its subject.
pub(super) fn referenced(plan: &Plan<'_>, form: &Form) -> Option<String> {
    let (property, _, value) = form.as_assertion()?;
    let text = &value.literal()?.text;
    let is_reference = text.contains(':') && !text.trim().contains(' ') && plan.is_link(property);
    is_reference.then(|| expanded(plan.terminology, text))
}

/// The IRI as a CURIE if the model is one and it can be, and else in full.
fn written_like(plan: &Plan<'_>, full: &str, model: &str) -> String {
    let short = plan.terminology.short_name(full);
    if !model.contains("//") && expanded(plan.terminology, &short) == full { short } else { full.into() }
}

pub(super) fn is_trivial(axiom: &Form) -> bool {
    match (axiom.head, &axiom.parts[..]) {
        (Head::SubClassOf | Head::SubPropertyOf, [lower, upper]) => lower.identity() == upper.identity(),
        (head, [_]) => head.set_start() == Some(0),
        _ => false,
    }
}

/// The two ends of a statement that links one name to another: by `some`, by an annotation, or by a SKOS relation.
pub(super) fn link(plan: &Plan<'_>, form: &Form) -> Option<[String; 2]> {
    match (form.head, &form.parts[..]) {
        (Head::SubClassOf, [from, upper]) => {
            Some([from.iri()?, upper.parts_of(Head::Some)?.last()?.iri()?].map(String::from))
        }
        (Head::Assertion, [property, from, to]) => {
            let is_fact =
                form.sort == Sort::Object || (form.sort == Sort::Unknown && plan.is_object_property(property.iri()?));
            let to = to.iri().map(String::from).or_else(|| referenced(plan, form))?;
            (!is_fact || property.iri()?.starts_with(iri::SKOS)).then_some([from.iri()?.into(), to])
        }
        _ => None,
    }
}

/// The name and the expression of a logical definition.
pub(super) fn definition(axiom: &Form) -> Option<(&str, &Form)> {
    match (axiom.head, &axiom.parts[..]) {
        (Head::EquivalentClasses, [Term::Iri(name), Term::Form(value)] | [Term::Form(value), Term::Iri(name)]) => {
            Some((&name.text, value))
        }
        _ => None,
    }
}

/// For `A EquivalentTo A and X and Y`, the two axioms that say the same: `A SubClassOf X` and `A SubClassOf Y`.
pub(super) fn without_circle(axiom: &Form) -> Option<Vec<Form>> {
    let (name, value) = definition(axiom)?;
    if value.head != Head::And || !value.parts.iter().any(|part| part.iri() == Some(name)) {
        return None;
    }
    let below = |upper: &Term| Form {
        annotations: axiom.annotations.clone(),
        ..Form::new(Head::SubClassOf, vec![Term::name(name), upper.clone()])
    };
    Some(value.parts.iter().filter(|part| part.iri() != Some(name) && !part.is_thing()).map(below).collect())
}
