//! What the saturation finds without any pair test: equivalent classes, and unsatisfiable ones.

use crate::audit::context::Context;
use crate::audit::outcome::finding::Unsatisfiable;
use crate::concept::{NameId, Pair, every_pair, sorted};

/// A larger group of equivalent classes is reported as a chain, which says the same in fewer rows.
const LARGEST_WHOLE_GROUP: usize = 12;
/// The same where the report has no limit.
const LARGEST_WHOLE_GROUP_OF_ALL: usize = 500;

/// Pairs that link every group of equivalent classes that has a wanted one.
pub(in crate::audit) fn pairs(context: &Context<'_>, exhaustive: bool, wanted: &dyn Fn(NameId) -> bool) -> Vec<Pair> {
    let largest = if exhaustive { LARGEST_WHOLE_GROUP_OF_ALL } else { LARGEST_WHOLE_GROUP };
    let mut pairs = Vec::new();
    for group in context.background.equivalences(context.terminology).into_iter().chain(restatements(context)) {
        let Some(&first_wanted) = group.iter().find(|&&class| wanted(class)) else { continue };
        if group.len() <= largest {
            pairs.extend(every_pair(&group).filter(|pair| wanted(pair.0) || wanted(pair.1)));
            continue;
        }
        for link in group.windows(2) {
            if wanted(link[0]) || wanted(link[1]) {
                pairs.push(Pair::new(link[0], link[1]));
            } else {
                pairs.extend(link.iter().map(|&class| Pair::new(first_wanted, class)));
            }
        }
    }
    pairs
}

/// The groups of unsatisfiable classes that have one definition. No others among such classes are paired.
fn restatements(context: &Context<'_>) -> Vec<Vec<NameId>> {
    let forms = context.forms.of_unsatisfiable.iter();
    let worded = sorted(forms.flat_map(|(class, form)| form.wordings().map(move |wording| (wording, class))));
    let groups = worded.chunk_by(|a, b| a.0 == b.0).filter(|group| group.len() > 1);
    groups.map(|group| group.iter().map(|member| member.1).collect()).collect()
}

/// Why an equivalence is probably a fault of the axioms, where one of the two is asserted to lie below the other.
pub(in crate::audit) fn fault(context: &Context<'_>, Pair(one, other): Pair) -> Option<String> {
    let (terminology, background) = (context.terminology, &context.background);
    let (lower, upper) = match [(one, other), (other, one)].map(|(lower, upper)| background.is_told_below(lower, upper))
    {
        [true, true] => {
            return Some(
                "Each is asserted to be a subclass of the other, so one of those axioms is probably wrong".into(),
            );
        }
        [true, false] => (one, other),
        [false, true] => (other, one),
        [false, false] => return None,
    };
    let [low, up] = [lower, upper].map(|class| terminology.label(class));
    Some(if terminology.is_defined(lower) {
        format!(
            "The definition of \"{low}\" is probably too weak: it is asserted below \"{up}\", yet all of that class meets it"
        )
    } else {
        format!(
            "\"{low}\" is asserted below \"{up}\", yet other axioms put it above too; one of those is probably too weak"
        )
    })
}

/// Root causes first. With a focus, the wanted ones and their causes.
pub(in crate::audit) fn unsatisfiable(context: &Context<'_>, wanted: &dyn Fn(NameId) -> bool) -> Vec<Unsatisfiable> {
    let terminology = context.terminology;
    let mut all = context.background.unsatisfiable(terminology);
    let causes = all.iter().filter(|empty| wanted(empty.class)).flat_map(|empty| empty.because_of.iter().copied());
    let causes = sorted(causes);
    all.retain(|empty| wanted(empty.class) || causes.binary_search(&empty.class).is_ok());
    let iri = |class: &NameId| terminology.iri(*class).to_owned();
    all.iter()
        .map(|empty| Unsatisfiable {
            class: iri(&empty.class),
            label: terminology.label(empty.class).into(),
            because_of: empty.because_of.iter().map(iri).collect(),
            is_new: false,
        })
        .collect()
}
