//! The axioms in a graph, by the mapping from RDF to OWL 2. It needs no declarations, and takes OWL 1's forms too.

use super::expressions::{Expressions, Fault};
use super::graph::{CHARACTERISTICS, Graph, Predicate, Term};
use crate::concept::{Concept, NameId, Role};
use crate::error::Result;
use crate::load::draft::{Draft, Link, too_deep, unused};
use crate::terminology::iri;

pub(super) fn read(graph: &Graph, draft: &mut Draft) -> Result<()> {
    let mut expressions = Expressions::new(graph, draft);
    let named = graph.named.iter().map(|(name, edge)| (Term::Named(name), edge));
    let mut defined = None;
    for (subject, &(predicate, object)) in
        named.chain(graph.blank.iter().map(|(number, edge)| (Term::Blank(number), edge)))
    {
        // OWL 1 puts a constructor on the class itself.
        let constructs = matches!(subject, Term::Named(_)) && predicate >= Predicate::IntersectionOf;
        if constructs && defined.replace(subject) == Some(subject) {
            continue;
        }
        let outcome = if constructs {
            own_definitions(&mut expressions, subject)
        } else {
            axiom(&mut expressions, subject, predicate, object)
        };
        let link = match predicate {
            Predicate::SubClassOf => Some(Link::SubClassOf),
            Predicate::EquivalentClass | Predicate::DisjointUnionOf => Some(Link::EquivalentTo),
            _ => constructs.then_some(Link::EquivalentTo),
        };
        let class = subject.name().or(object.name().filter(|_| predicate == Predicate::EquivalentClass));
        let draft = &mut *expressions.draft;
        match (outcome, link) {
            (Ok(()), _) => {}
            (Err(Fault::TooDeep), _) => return Err(too_deep()),
            (Err(Fault::Anonymous), Some(link)) => draft.names_an_anonymous(class.map(Concept::name), link),
            (Err(Fault::Anonymous), None) => draft.skip(unused::ANONYMOUS_INDIVIDUALS),
            (Err(Fault::Malformed(cause)), _) => {
                let line = class.and_then(|class| draft.line_of(class));
                draft.cannot_read(line, class.zip(link), cause.into());
            }
        }
    }
    count_loose_expressions(graph, draft);
    Ok(())
}

/// Those that no triple leads to, and that are the subject of no axiom.
fn count_loose_expressions(graph: &Graph, draft: &mut Draft) {
    let count = graph.blank.iter().last().map_or(0, |(number, _)| number.index() + 1);
    let mut used = vec![false; count];
    for (_, &(_, object)) in graph.named.iter().chain(graph.blank.iter()) {
        if let Term::Blank(number) = object
            && number.index() < count
        {
            used[number.index()] = true;
        }
    }
    for number in (0..count as u32).map(NameId).filter(|number| !used[number.index()]) {
        let edges = graph.blank.get(number);
        if edges.iter().all(|edge| edge.0 >= Predicate::First) && edges.iter().any(|edge| edge.0 > Predicate::Rest) {
            draft.skip(unused::LOOSE_EXPRESSIONS);
        }
    }
}

fn own_definitions(expressions: &mut Expressions<'_>, class: Term) -> Result<(), Fault> {
    let name = expressions.concept(class)?;
    for definition in expressions.constructed(class)? {
        expressions.draft.equivalent(&[name, definition]);
    }
    Ok(())
}

fn axiom(expressions: &mut Expressions<'_>, subject: Term, predicate: Predicate, object: Term) -> Result<(), Fault> {
    match predicate {
        Predicate::SubClassOf | Predicate::EquivalentClass | Predicate::DisjointWith => {
            let pair = [expressions.concept(subject)?, expressions.concept(object)?];
            match predicate {
                Predicate::SubClassOf => expressions.draft.subclass(pair[0], pair[1]),
                Predicate::EquivalentClass => expressions.draft.equivalent(&pair),
                _ => expressions.draft.disjoint(&pair),
            }
        }
        Predicate::DisjointUnionOf => {
            let (class, operands) = (expressions.concept(subject)?, expressions.concepts(object)?);
            expressions.draft.disjoint_union(class, operands);
        }
        Predicate::Members => members(expressions, subject, object)?,
        Predicate::HasKey => {
            let names = expressions.roles(object)?.into_iter().map(Role::name);
            let names: Vec<NameId> = names.chain(subject.name()).collect();
            expressions.draft.skip_once(unused::KEYS_AND_RULES, "HasKey", &names);
        }
        Predicate::Type => {
            let (individual, class) = (expressions.individual(subject)?, expressions.concept_if_named(object)?);
            expressions.draft.instance(individual, class);
        }
        Predicate::SameAs | Predicate::DifferentFrom => {
            let pair = [expressions.individual(subject)?, expressions.individual(object)?];
            if predicate == Predicate::SameAs {
                expressions.draft.same(&pair)
            } else {
                expressions.draft.different(&pair)
            }
        }
        _ => property_axiom(expressions, subject, predicate, object)?,
    }
    Ok(())
}

fn members(expressions: &mut Expressions<'_>, subject: Term, list: Term) -> Result<(), Fault> {
    let is = |kind| expressions.graph.single(subject, kind).is_some();
    if is(Predicate::AllDisjointClasses) {
        let operands = expressions.concepts(list)?;
        expressions.draft.disjoint(&operands);
    } else if is(Predicate::AllDisjointProperties) {
        let names: Vec<NameId> = expressions.roles(list)?.into_iter().map(Role::name).collect();
        expressions.draft.disjoint_properties(&names);
    } else if is(Predicate::AllDifferent) {
        let individuals = expressions.items(list)?.into_iter().map(|item| expressions.individual(item));
        let individuals: Vec<_> = individuals.collect::<Result<_, _>>()?;
        expressions.draft.different(&individuals);
    } else {
        return Err(Fault::Malformed("a list of members has no type that says what they are"));
    }
    Ok(())
}

fn property_axiom(
    expressions: &mut Expressions<'_>,
    subject: Term,
    predicate: Predicate,
    object: Term,
) -> Result<(), Fault> {
    // On a blank node, `inverseOf` makes an expression and is no axiom.
    if predicate < Predicate::SubPropertyOf
        || predicate > Predicate::Range
        || (predicate == Predicate::InverseOf && subject.name().is_none())
    {
        return Ok(());
    }
    let role = expressions.role(subject)?;
    match predicate {
        Predicate::Characteristic(place) => _ = expressions.draft.characteristic(CHARACTERISTICS[place as usize], role),
        Predicate::Chain => {
            let steps = expressions.roles(object)?;
            if steps.is_empty() {
                return Err(Fault::Malformed("a property chain is empty"));
            }
            expressions.draft.chain(steps, role);
        }
        Predicate::Range if is_any_literal(expressions.draft, object) => expressions.draft.data_range(role),
        Predicate::Domain | Predicate::Range => {
            let class = expressions.concept_if_named(object)?;
            if predicate == Predicate::Domain {
                expressions.draft.domain(role, class)
            } else {
                expressions.draft.range(role, class)
            }
        }
        _ => {
            let (other, draft) = (expressions.role(object)?, &mut *expressions.draft);
            match predicate {
                Predicate::SubPropertyOf => draft.subproperty(role, other),
                Predicate::PropertyDisjointWith => draft.disjoint_properties(&[role.name(), other.name()]),
                _ => draft.equivalent_properties(role, other.inverted_if(predicate == Predicate::InverseOf)),
            }
        }
    }
    Ok(())
}

fn is_any_literal(draft: &Draft, term: Term) -> bool {
    term.name().is_some_and(|name| draft.names.text(name).strip_prefix(iri::RDFS) == Some("Literal"))
}
