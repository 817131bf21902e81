//! An accepted expansion as the lines of a stanza.

use super::clause::of_names;
use super::document::Document;
use crate::edit::functional::{Form, Term};
use crate::edit::plan::Plan;

/// The operands of a definition. Nothing where OBO has no way to say it.
pub(super) fn lines(plan: &Plan<'_>, document: &Document<'_>, value: &Form) -> Option<Vec<String>> {
    let conjunct = |part: &Term| match part {
        Term::Name(name) => Some(of_names(plan, document, "intersection_of", &[&name.iri])),
        Term::Form(form) => restriction(plan, document, form),
        _ => None,
    };
    match value.head.as_str() {
        "ObjectIntersectionOf" => value.parts.iter().map(conjunct).collect(),
        "ObjectUnionOf" => {
            value.parts.iter().map(|part| Some(of_names(plan, document, "union_of", &[part.iri()?]))).collect()
        }
        _ => Some(vec![restriction(plan, document, value)?]),
    }
}

fn restriction(plan: &Plan<'_>, document: &Document<'_>, form: &Form) -> Option<String> {
    let (qualifier, property, filler) = match (form.head.as_str(), &form.parts[..]) {
        ("ObjectSomeValuesFrom", [property, filler]) => (String::new(), property, filler),
        ("ObjectAllValuesFrom", [property, filler]) => (" {all_only=\"true\"}".into(), property, filler),
        ("ObjectExactCardinality", [count, property, filler]) => {
            (format!(" {{cardinality=\"{count}\"}}"), property, filler)
        }
        ("ObjectMinCardinality", [count, property, filler]) => {
            (format!(" {{minCardinality=\"{count}\"}}"), property, filler)
        }
        ("ObjectMaxCardinality", [count, property, filler]) => {
            (format!(" {{maxCardinality=\"{count}\"}}"), property, filler)
        }
        _ => return None,
    };
    let mut line = of_names(plan, document, "intersection_of", &[property.iri()?, filler.iri()?]);
    line.insert_str(line.find(" ! ").unwrap_or(line.len()), &qualifier);
    Some(line)
}
