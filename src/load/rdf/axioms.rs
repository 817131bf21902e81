//! The axioms in a graph, by the mapping from RDF to OWL 2. It needs no declarations, and takes OWL 1's forms too.

use super::expressions::{Expressions, Fault};
use super::{Graph, Predicate, Term};
use crate::concept::{Concept, Node};
use crate::error::Result;
use crate::load::draft::{Draft, Link, too_deep};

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
        match outcome {
            Ok(()) => {}
            Err(Fault::TooDeep) => return Err(too_deep()),
            Err(Fault::Malformed(cause)) => {
                let link = match predicate {
                    Predicate::SubClassOf => Some(Link::SubClassOf),
                    Predicate::EquivalentClass | Predicate::DisjointUnionOf => Some(Link::EquivalentTo),
                    _ => constructs.then_some(Link::EquivalentTo),
                };
                let candidates =
                    [subject].into_iter().chain((predicate == Predicate::EquivalentClass).then_some(object));
                let class =
                    candidates.filter_map(|term| if let Term::Named(name) = term { Some(name) } else { None }).next();
                expressions.draft.cannot_read(None, class.zip(link), cause.into());
            }
        }
    }
    Ok(())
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
            expressions.draft.disjoint(&operands);
            let union: Concept = expressions.draft.store.list(Node::Or, operands);
            expressions.draft.equivalent(&[class, union]);
        }
        Predicate::Members if expressions.graph.single(subject, Predicate::AllDisjointClasses).is_some() => {
            let operands = expressions.concepts(object)?;
            expressions.draft.disjoint(&operands);
        }
        Predicate::SubPropertyOf | Predicate::EquivalentProperty => {
            let (one, other) = (expressions.role(subject)?, expressions.role(object)?);
            if predicate == Predicate::SubPropertyOf {
                expressions.draft.subproperty(one, other)
            } else {
                expressions.draft.equivalent_properties(one, other)
            }
        }
        Predicate::InverseOf if matches!(subject, Term::Named(_)) => {
            let (one, other) = (expressions.role(subject)?, expressions.role(object)?);
            expressions.draft.equivalent_properties(one, other.inverted_if(true));
        }
        Predicate::Transitive => {
            let name = expressions.role(subject)?.name();
            expressions.draft.roles.transitive.push(name);
        }
        _ => {}
    }
    Ok(())
}
