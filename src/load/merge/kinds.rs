//! Decides what each name is, from the declarations of all files together and from its use.

use crate::concept::{Concept, Lists, NameId, Node, Role, Store, sorted};
use crate::load::draft::unused;
use crate::terminology::{Kind, Terminology, iri};

pub(super) fn infer(terminology: &mut Terminology) {
    find_data_properties(terminology);
    spread(terminology, Kind::DATA_PROPERTY);
    drop_data_ranges(terminology);
    mark_used(terminology);
    spread(terminology, Kind::OBJECT_PROPERTY);
    let Terminology { names, kinds, roles, domains, ranges, .. } = terminology;
    // Files may disagree on a property's kind.
    let is_data = |name: NameId| kinds[name.index()].is(Kind::DATA_PROPERTY);
    roles.below.retain(|&(lower, upper)| is_data(lower) == is_data(upper));
    roles.data = names.ids().filter(|&name| is_data(name)).collect();
    domains.retain(|axiom| axiom.1 != Concept::TOP);
    ranges.retain(|axiom| axiom.1 != Concept::TOP);
}

fn add(kinds: &mut [Kind], name: NameId, kind: Kind) {
    kinds[name.index()] = kinds[name.index()] | kind;
}

/// Gives the standard names their kinds.
pub(super) fn built_in(terminology: &mut Terminology) {
    let Terminology { names, kinds, .. } = terminology;
    for (name, kind) in names.ids().zip(kinds) {
        let text = names.text(name);
        let (owl, rdfs) = (text.strip_prefix(iri::OWL), text.strip_prefix(iri::RDFS));
        if iri::is_datatype(text) || iri::is_literal(text) || rdfs == Some("Literal") {
            *kind = kind.without(Kind::CLASS) | Kind::DATATYPE;
        } else if matches!(owl, Some("Thing" | "Nothing" | "Datatype")) {
            *kind = kind.without(Kind::CLASS);
        } else if matches!(rdfs, Some("label" | "comment" | "seeAlso" | "isDefinedBy"))
            || matches!(owl, Some("deprecated" | "versionInfo"))
        {
            *kind = *kind | Kind::ANNOTATION_PROPERTY;
        } else if kind.is(Kind::OBJECT_PROPERTY) {
            // Where files disagree, the use decides later.
            *kind = kind.without(Kind::DATA_PROPERTY);
        }
    }
}

/// Those that some restriction or range gives a datatype or a literal.
fn find_data_properties(terminology: &mut Terminology) {
    let Terminology { kinds, store, ranges, .. } = terminology;
    let mut is_range: Vec<bool> = Vec::new();
    let holds_data = |part: Concept, is_range: &[bool]| match part.as_name() {
        Some(name) => kinds[name.index()].is(Kind::DATATYPE) && !kinds[name.index()].is(Kind::CLASS),
        None => part.is_complex() && is_range[part.place()],
    };
    let mut found: Vec<Role> = Vec::new();
    for concept in store.stored() {
        let node = store.node(concept);
        let value = if let Node::Value(_, value) = node { Some(Concept::name(value)) } else { node.filler() };
        let is_data = value.iter().chain(store.operands(concept)).any(|&part| holds_data(part, &is_range));
        is_range.push(is_data && node.role().is_none());
        found.extend(node.role().filter(|_| is_data));
    }
    found.extend(ranges.iter().filter(|axiom| holds_data(axiom.1, &is_range)).map(|axiom| axiom.0));
    let takes_literals = |role: &Role| kinds[role.name().index()].is(Kind::TAKES_LITERALS);
    found.extend(ranges.iter().map(|axiom| axiom.0).filter(takes_literals));
    for name in found.into_iter().map(Role::name) {
        kinds[name.index()] = kinds[name.index()].without(Kind::OBJECT_PROPERTY) | Kind::DATA_PROPERTY;
    }
}

/// Gives the kind to each undeclared property that the hierarchy connects with one that has it.
fn spread(terminology: &mut Terminology, kind: Kind) {
    let Terminology { kinds, roles, .. } = terminology;
    let edges: Vec<_> = roles.below.iter().flat_map(|&(lower, upper)| [(lower, upper), (upper, lower)]).collect();
    let mut open = sorted(edges.iter().map(|edge| edge.0).filter(|name| kinds[name.index()].is(kind)));
    let neighbours = Lists::new(edges);
    while let Some(name) = open.pop() {
        for &other in neighbours.get(name) {
            if !kinds[other.index()].is(Kind::PROPERTY) {
                add(kinds, other, kind);
                open.push(other);
            }
        }
    }
}

fn drop_data_ranges(terminology: &mut Terminology) {
    let Terminology { kinds, ranges, gaps, .. } = terminology;
    let of_data = ranges.extract_if(.., |axiom| kinds[axiom.0.name().index()].is(Kind::DATA_PROPERTY));
    for _ in sorted(of_data.map(|axiom| axiom.0)) {
        *gaps.unused.entry(unused::DATA_RANGES).or_default() += 1;
    }
}

fn mark_used(terminology: &mut Terminology) {
    let Terminology { kinds, store, equivalents, superclasses, general, disjoint, disjoint_groups, .. } = terminology;
    let Terminology { roles, chains, reflexive, domains, ranges, assertions, .. } = terminology;
    let mut seen = vec![false; store.stored().count()];
    let mut mark = |concept: Concept| mark_classes(store, concept, kinds, &mut seen);
    for (name, &concept) in equivalents.iter().chain(superclasses.iter()) {
        mark(Concept::name(name));
        mark(concept);
    }
    general.iter().flat_map(|&(left, right)| [left, right]).for_each(&mut mark);
    disjoint.iter().for_each(|(name, _)| mark(Concept::name(name)));
    disjoint_groups.iter().flatten().for_each(|&operand| mark(operand));
    domains.iter().chain(ranges.iter()).for_each(|axiom| mark(axiom.1));
    assertions.iter().for_each(|assertion| mark(assertion.1));

    let in_chains = chains.iter().flat_map(|chain| chain.steps.iter().chain([&chain.implies]));
    let properties = (in_chains.chain(domains.iter().chain(ranges.iter()).map(|axiom| &axiom.0)))
        .map(|role| role.name())
        .chain(roles.inverses.iter().flat_map(|&(one, other)| [one, other]))
        .chain(roles.transitive.iter().chain(reflexive.iter()).copied());
    for name in properties {
        if !kinds[name.index()].is(Kind::DATA_PROPERTY) {
            add(kinds, name, Kind::OBJECT_PROPERTY);
        }
    }
    for kind in kinds.iter_mut().filter(|kind| kind.is(Kind::TEXT)) {
        *kind = kind.without(Kind::INDIVIDUAL);
    }
}

fn mark_classes(store: &Store<'_>, concept: Concept, kinds: &mut [Kind], seen: &mut [bool]) {
    if let Some(name) = concept.as_name().filter(|name| !kinds[name.index()].is(Kind::DATATYPE)) {
        add(kinds, name, Kind::CLASS);
    }
    if !concept.is_complex() || std::mem::replace(&mut seen[concept.place()], true) {
        return;
    }
    let node = store.node(concept);
    if let Some(property) = node.role().map(Role::name) {
        if kinds[property.index()].is(Kind::DATA_PROPERTY) {
            return;
        }
        add(kinds, property, Kind::OBJECT_PROPERTY);
    }
    match node {
        Node::Value(_, individual) => add(kinds, individual, Kind::INDIVIDUAL),
        Node::OneOf => {
            for member in store.operands(concept).iter().filter_map(|member| member.as_name()) {
                if !kinds[member.index()].is(Kind::DATATYPE) {
                    add(kinds, member, Kind::INDIVIDUAL);
                }
            }
        }
        _ => store.children(concept).into_iter().for_each(|child| mark_classes(store, child, kinds, seen)),
    }
}
