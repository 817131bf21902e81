//! The concepts of a thesaurus and their hierarchy.

use crate::concept::{Lists, NameId, Set};
use crate::terminology::{Kind, Terminology, iri};

pub(super) fn find_concepts(terminology: &mut Terminology) {
    let skos = |local: &str| terminology.names.find(&format!("{}{local}", iri::SKOS));
    let [broader, narrower, top_of, has_top] = ["broader", "narrower", "topConceptOf", "hasTopConcept"].map(skos);
    let mut concepts = skos("Concept").map_or(Vec::new(), |class| instances(terminology, class));
    let mut edges = Vec::new();
    // Classes are given these properties too, and remain classes.
    let may_be_concept = |name: &NameId| !terminology.is(*name, Kind::CLASS | Kind::PROPERTY);
    for (subject, value) in terminology.values.of.iter() {
        let property = Some(value.property);
        if property == top_of {
            concepts.extend(Some(subject).filter(may_be_concept));
        } else if [broader, narrower, has_top].contains(&property)
            && let Some(other) = terminology.names.find(value.text(&terminology.values.buffer))
        {
            concepts.extend(Some(other).filter(may_be_concept));
            if property != has_top {
                concepts.extend(Some(subject).filter(may_be_concept));
                edges.push(if property == broader { (subject, other) } else { (other, subject) });
            }
        }
    }
    for name in concepts {
        terminology.kinds[name.index()] = terminology.kinds[name.index()] | Kind::INDIVIDUAL | Kind::SKOS_CONCEPT;
    }
    terminology.broader = Lists::new(edges);
}

/// The individuals that are told to be in the class or in one told to be below it.
fn instances(terminology: &Terminology, class: NameId) -> Vec<NameId> {
    let edges = terminology.superclasses.iter().filter_map(|(lower, upper)| Some((upper.as_name()?, lower)));
    let children = Lists::new(edges.collect());
    let (mut below, mut open) = (Set::from_iter([class]), vec![class]);
    while let Some(class) = open.pop() {
        open.extend(children.get(class).iter().filter(|&&child| below.insert(child)));
    }
    let told = terminology.assertions.iter().filter(|(_, class)| class.as_name().is_some_and(|c| below.contains(&c)));
    told.map(|assertion| assertion.0).collect()
}
