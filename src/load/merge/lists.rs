//! Fills the terminology's lists of axioms from its table, and counts what they leave out.

use petgraph::unionfind::UnionFind;

use crate::concept::{Concept, Lists, Map, NameId, Node, Numbered, Role, sorted};
use crate::load::draft::unused;
use crate::terminology::{Axiom, Chain, Characteristic, Kind, Place, Terminology, Unread, iri};

struct Indexer<'t> {
    terminology: &'t mut Terminology,
    /// Per stored expression, whether it holds an anonymous individual. It is empty where there is none.
    anonymous: Vec<bool>,
    equivalents: Vec<(NameId, Concept)>,
    superclasses: Vec<(NameId, Concept)>,
    /// Equivalences between expressions that have no name among them.
    unnamed: Vec<(Concept, Concept)>,
}

/// `prints` are [those of the unnamed operands](super::axioms::Axioms::prints) of equivalences.
pub(super) fn fill(terminology: &mut Terminology, prints: &Map<Concept, u64>) {
    let statements = std::mem::take(&mut terminology.statements);
    let (anonymous, (equivalents, superclasses, unnamed)) = (mark_anonymous(terminology), Default::default());
    let mut indexer = Indexer { terminology, anonymous, equivalents, superclasses, unnamed };
    for (id, axiom) in statements.axioms() {
        if !indexer.anonymous.is_empty() && axiom.parts().0.into_iter().any(|part| indexer.is_anonymous(part)) {
            indexer.without_anonymous(axiom, statements.places(id)[0]);
        } else {
            indexer.add(axiom);
        }
    }
    indexer.regroup_unnamed(prints);
    indexer.finish();
    for axiom in statements.axioms_about_annotations() {
        let parents = &mut terminology.annotation_parents;
        match axiom {
            Axiom::SubProperty(lower, upper) => parents.push((lower.name(), upper.name())),
            Axiom::EquivalentProperties(all) => {
                parents.extend(
                    all.windows(2).flat_map(|two| [(two[0].name(), two[1].name()), (two[1].name(), two[0].name())]),
                );
            }
            _ => {}
        }
    }
    tidy(&mut terminology.annotation_parents);
    terminology.statements = statements;
}

fn tidy<T: Ord>(list: &mut Vec<T>) {
    list.sort_unstable();
    list.dedup();
}

fn mark_anonymous(terminology: &Terminology) -> Vec<bool> {
    let (store, is_anonymous) = (&terminology.store, |name: NameId| iri::is_anonymous(terminology.iri(name)));
    if !terminology.names.ids().any(is_anonymous) {
        return Vec::new();
    }
    let mut marks = Vec::with_capacity(store.complex_count() + 1);
    for concept in store.stored() {
        let node = store.node(concept);
        let inner = if let Node::Value(_, value) = node { Some(Concept::name(value)) } else { node.filler() };
        let is_marked =
            |part: &Concept| part.as_name().map_or_else(|| part.is_complex() && marks[part.place()], is_anonymous);
        let mark = inner.iter().chain(store.operands(concept)).any(is_marked);
        marks.push(mark);
    }
    marks.push(false);
    marks
}

impl Indexer<'_> {
    fn is_anonymous(&self, concept: Concept) -> bool {
        let is_name = concept.as_name().is_some_and(|name| iri::is_anonymous(self.terminology.iri(name)));
        is_name || (concept.is_complex() && self.anonymous[concept.place()])
    }

    fn count(&mut self, kind: &'static str) {
        *self.terminology.gaps.unused.entry(kind).or_default() += 1;
    }

    fn mark(&mut self, name: NameId, kind: Kind) {
        self.terminology.kinds[name.index()] = self.terminology.kinds[name.index()] | kind;
    }

    fn is_named(&self, class: Concept, namespace: &str, local: &str) -> bool {
        class.as_name().and_then(|name| self.terminology.iri(name).strip_prefix(namespace)) == Some(local)
    }

    /// No other file or report can name an anonymous individual, so the lists have none. A class that lacks an axiom
    /// for that reason is not compared as though it were whole.
    fn without_anonymous(&mut self, axiom: &Axiom, place: Place) {
        let named: Vec<Concept> = axiom.parts().0.into_iter().filter(|&part| !self.is_anonymous(part)).collect();
        let names = || named.iter().filter_map(|part| part.as_name());
        let (class, partly) = match axiom {
            Axiom::SubClass(class, _) => (class.as_name(), Kind::PARTLY_DESCRIBED),
            Axiom::DisjointUnion(class, _) => (class.as_name(), Kind::PARTLY_DEFINED),
            Axiom::EquivalentClasses(_) => {
                self.equivalent(&named);
                (names().next(), Kind::PARTLY_DEFINED)
            }
            Axiom::ClassAssertion(_, Concept::TOP) => return,
            other => {
                match other {
                    Axiom::SameIndividuals(_) => self.add(&Axiom::SameIndividuals(names().collect())),
                    Axiom::DifferentIndividuals(_) => self.add(&Axiom::DifferentIndividuals(names().collect())),
                    _ => {}
                }
                return self.count(unused::ANONYMOUS_INDIVIDUALS);
            }
        };
        class.into_iter().for_each(|class| self.mark(class, Kind::CLASS | partly));
        let unread = Unread {
            file: self.terminology.sources[place.source as usize].name.clone(),
            line: (place.line > 0).then_some(place.line as usize),
            class: class.map(|class| self.terminology.iri(class).into()),
            cause: "the expression names an anonymous individual".into(),
        };
        self.terminology.gaps.unread.push(unread);
    }

    fn add(&mut self, axiom: &Axiom) {
        match *axiom {
            Axiom::SubClass(lower, upper) => self.subclass(lower, upper),
            Axiom::EquivalentClasses(ref all) => self.equivalent(all),
            Axiom::DisjointClasses(ref all) => match all[..] {
                [Concept::TOP, Concept::TOP] => self.subclass(Concept::TOP, Concept::BOTTOM),
                [one, other] if one == other => self.terminology.disjoint_groups.push(sorted([one, Concept::TOP])),
                _ => self.terminology.disjoint_groups.push(all.to_vec()),
            },
            Axiom::DisjointUnion(class, ref all) => {
                self.terminology.disjoint_groups.push(sorted(all.iter().copied()));
                let union = self.terminology.store.list(Node::Or, all.iter().copied());
                self.equivalent(&[class, union]);
            }
            Axiom::DatatypeDefinition(name, _) => {
                self.mark(name, Kind::DATATYPE);
                self.count(unused::KEYS_AND_RULES);
            }
            Axiom::HasKey(..) | Axiom::Rule(_) => self.count(unused::KEYS_AND_RULES),
            // `owl:Datatype` is a slip for `rdfs:Datatype`, of which the OWL API makes a class.
            Axiom::ClassAssertion(_, class) if class == Concept::TOP || self.is_named(class, iri::OWL, "Datatype") => {}
            Axiom::ClassAssertion(member, class) => self.terminology.assertions.push((member, class)),
            Axiom::Assertion(role, subject, object) if !iri::is_literal(self.terminology.iri(object)) => {
                let class = self.terminology.store.make(Node::Value(role, object));
                self.terminology.assertions.push((subject, class));
            }
            Axiom::Assertion(..) | Axiom::NegativeAssertion(..) => self.count(unused::INDIVIDUALS),
            Axiom::SameIndividuals(ref all) => {
                for (one, other) in self.neighbours(all, |name| name).into_iter().flat_map(|(a, b)| [(a, b), (b, a)]) {
                    let only = self.terminology.store.list(Node::OneOf, [Concept::name(other)]);
                    self.terminology.assertions.push((one, only));
                }
            }
            Axiom::DifferentIndividuals(ref all) => self.terminology.different.push(sorted(all.iter().copied())),
            _ => self.property_axiom(axiom),
        }
    }

    /// Each of the items with the next, in the order of their IRIs.
    fn neighbours<T: Copy + PartialEq>(&self, items: &[T], name: impl Fn(T) -> NameId) -> Vec<(T, T)> {
        let mut items = items.to_vec();
        items.sort_by_key(|&item| self.terminology.iri(name(item)));
        items.dedup();
        items.windows(2).map(|two| (two[0], two[1])).collect()
    }

    fn subclass(&mut self, lower: Concept, upper: Concept) {
        match lower.as_name() {
            None => self.terminology.general.push((lower, upper)),
            Some(_) if self.is_named(upper, iri::OBSOLETE_CLASS, "") => {}
            Some(name) if self.terminology.is(name, Kind::DATATYPE) && !self.terminology.is(name, Kind::CLASS) => {
                self.count(unused::KEYS_AND_RULES);
            }
            Some(name) if lower == upper || upper == Concept::TOP => self.mark(name, Kind::CLASS),
            Some(name) => self.superclasses.push((name, upper)),
        }
    }

    /// Each name among the operands gets each of the other expressions as a definition.
    fn equivalent(&mut self, operands: &[Concept]) {
        let names = operands.iter().filter_map(|operand| operand.as_name());
        let Some(first) = names.clone().min_by_key(|&name| self.terminology.iri(name)) else {
            return self.unnamed.extend(operands.windows(2).map(|two| (two[0], two[1])));
        };
        for name in names {
            if name != first {
                self.equivalents.extend([(first, Concept::name(name)), (name, Concept::name(first))]);
            }
            self.equivalents.extend(operands.iter().filter(|one| one.as_name().is_none()).map(|&one| (name, one)));
        }
    }

    fn property_axiom(&mut self, axiom: &Axiom) {
        let is_top = |name: &str| matches!(name.strip_prefix(iri::OWL), Some("topObjectProperty" | "topDataProperty"));
        let terminology = &mut *self.terminology;
        match *axiom {
            Axiom::SubProperty(_, upper) if is_top(terminology.iri(upper.name())) => {}
            Axiom::SubProperty(lower, upper) => {
                if lower.is_inverse() == upper.is_inverse() {
                    terminology.roles.below.push((lower.name(), upper.name()));
                } else {
                    let step = Role::named(lower.name()).inverted_if(true);
                    terminology.chains.push(Chain { steps: vec![step], implies: Role::named(upper.name()) });
                }
            }
            Axiom::Chain(ref steps, implies) => terminology.chains.push(Chain { steps: steps.to_vec(), implies }),
            Axiom::EquivalentProperties(ref all) => {
                self.neighbours(all, Role::name).into_iter().for_each(|(one, other)| self.same_property(one, other));
            }
            Axiom::InverseProperties(one, other) => self.same_property(one, other.inverted_if(true)),
            Axiom::Domain(role, class) | Axiom::Range(role, class) => {
                let is_domain = matches!(axiom, Axiom::Domain(..)) != role.is_inverse();
                let list = if is_domain { &mut terminology.domains } else { &mut terminology.ranges };
                list.push((Role::named(role.name()), class));
            }
            Axiom::Characteristic(Characteristic::Transitive, role) => terminology.roles.transitive.push(role.name()),
            Axiom::Characteristic(Characteristic::Symmetric, role) => self.same_property(role, role.inverted_if(true)),
            Axiom::Characteristic(Characteristic::Reflexive, role) => terminology.reflexive.push(role.name()),
            _ => self.count(unused::OTHER_PROPERTY_AXIOMS),
        }
    }

    fn same_property(&mut self, one: Role, other: Role) {
        let (roles, names) = (&mut self.terminology.roles, (one.name(), other.name()));
        if one.is_inverse() == other.is_inverse() {
            roles.below.extend([names, (names.1, names.0)]);
        } else {
            roles.inverses.push((names.0.min(names.1), names.0.max(names.1)));
        }
    }

    /// Gives equivalences between unnamed expressions one form, since RDF writes an n-ary one as a chain in any order.
    ///
    /// A name that is defined by one of a group is defined by all. A group without a name becomes a star around
    /// the member with the least hash, on which stored fingerprints depend.
    fn regroup_unnamed(&mut self, prints: &Map<Concept, u64>) {
        let members: Numbered<Concept> =
            sorted(self.unnamed.iter().flat_map(|&(one, other)| [one, other])).into_iter().collect();
        let mut joined = UnionFind::<usize>::new(members.len());
        for (one, other) in
            self.unnamed.iter().filter_map(|(one, other)| members.get_index_of(one).zip(members.get_index_of(other)))
        {
            joined.union(one, other);
        }
        let mut groups: Map<usize, (Vec<NameId>, Vec<Concept>)> = Map::default();
        for (place, &member) in members.iter().enumerate() {
            groups.entry(joined.find_mut(place)).or_default().1.push(member);
        }
        for (name, definition) in self.equivalents.iter().filter(|_| !members.is_empty()) {
            if let Some(place) = members.get_index_of(definition) {
                groups.entry(joined.find_mut(place)).or_default().0.push(*name);
            }
        }
        for (names, mut members) in groups.into_values() {
            members.sort_by_key(|member| prints.get(member));
            if names.is_empty() {
                self.terminology
                    .general
                    .extend(members[1..].iter().flat_map(|&other| [(members[0], other), (other, members[0])]));
            }
            for name in sorted(names) {
                self.equivalents.extend(members.iter().map(|&member| (name, member)));
            }
        }
    }

    fn finish(self) {
        let terminology = self.terminology;
        (terminology.equivalents, terminology.superclasses) =
            (Lists::new(self.equivalents), Lists::new(self.superclasses));
        let Terminology { general, disjoint_groups, roles, chains, reflexive, different, .. } = terminology;
        different.retain(|group| group.len() > 1);
        tidy(general);
        [&mut roles.below, &mut roles.inverses].into_iter().for_each(tidy);
        [&mut roles.transitive, reflexive].into_iter().for_each(tidy);
        [&mut terminology.domains, &mut terminology.ranges].into_iter().for_each(tidy);
        tidy(disjoint_groups);
        tidy(chains);
        tidy(different);
        tidy(&mut terminology.assertions);
        let named = |group: &Vec<Concept>| group.iter().filter_map(|operand| operand.as_name()).collect::<Vec<_>>();
        let numbered = sorted(disjoint_groups.iter().map(named)).into_iter().zip(0..);
        terminology.disjoint = Lists::new(
            numbered.flat_map(|(group, number)| group.into_iter().map(move |name| (name, number))).collect(),
        );
        disjoint_groups.retain(|group| group.len() > 1);
    }
}
