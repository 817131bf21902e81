//! Turns axioms into inclusions between formulas.

use super::formula::{Formula, Formulas, Shape};
use super::role_box::RoleBox;
use crate::concept::{Concept, Map, NameId, Node, Role, Set, Store};
use crate::reason::axiom::Axiom;
use crate::reason::coverage::built_in_properties;
use crate::reason::datatypes::{Datatypes, Meaning};
use crate::reason::effort::NotReasoned;
use crate::reason::roles::RoleId;
use crate::terminology::{Kind, Terminology, iri};

/// A larger group of disjoint classes is told apart by the bits of a number, which takes fewer rules than its pairs.
const LARGEST_GROUP_IN_PAIRS: usize = 8;

const OPAQUE: &str = "datatypes, facets or literals whose values are not known";
const MIXED: &str = "axioms that mix data and object properties";
const TOP: &str = "uses of the top property";

#[derive(Clone, Copy)]
pub(super) struct Inclusion {
    pub lower: Formula,
    pub upper: Formula,
}

pub(super) struct Translation<'t> {
    terminology: &'t Terminology,
    store: &'t Store<'t>,
    pub formulas: Formulas,
    pub roles: RoleBox,
    pub inclusions: Vec<Inclusion>,
    /// Groups of individuals that are all different.
    pub different: Vec<Vec<Formula>>,
    /// What was weakened or left out. All that follows from the rest is true.
    pub not_reasoned: NotReasoned,
    datatypes: Datatypes,
    definitions: Map<NameId, Concept>,
    classes: Map<Concept, Formula>,
    ranges: Map<Concept, Formula>,
    top_properties: Vec<NameId>,
}

fn pairs<T: Copy>(items: &[T]) -> impl Iterator<Item = [T; 2]> {
    items.iter().enumerate().flat_map(|(place, &one)| items[place + 1..].iter().map(move |&other| [one, other]))
}

fn is_data(terminology: &Terminology, role: Role) -> bool {
    terminology.is(role.name(), Kind::DATA_PROPERTY)
}

/// Whether it uses each property as what it is. OWL 2 gives the other axioms no meaning.
fn is_well_sorted(terminology: &Terminology, store: &Store<'_>, axiom: Axiom<'_>) -> bool {
    let (concepts, outer) = axiom.parts();
    let data = outer.iter().filter(|&&role| is_data(terminology, role)).count();
    let needs_objects = matches!(
        axiom,
        Axiom::Inverse(..)
            | Axiom::Transitive(_)
            | Axiom::Reflexive(_)
            | Axiom::Chain(_)
            | Axiom::Irreflexive(_)
            | Axiom::Asymmetric(_)
    );
    let inner = store.subconcepts(concepts).into_iter().map(|part| store.node(part));
    let is_clear = |role: Role, needs_objects: bool| {
        !is_data(terminology, role)
            || !(needs_objects || role.is_inverse() || terminology.is(role.name(), Kind::OBJECT_PROPERTY))
    };
    let has_fitting_value = match axiom {
        Axiom::Related(_, _, value) | Axiom::Unrelated(_, _, value) => {
            iri::is_literal(terminology.iri(value)) == (data > 0)
        }
        _ => true,
    };
    (data == 0 || data == outer.len())
        && has_fitting_value
        && outer.iter().all(|&role| is_clear(role, needs_objects))
        && inner.into_iter().all(|node| node.role().is_none_or(|role| is_clear(role, matches!(node, Node::HasSelf(_)))))
}

impl<'t> Translation<'t> {
    pub fn new(terminology: &'t Terminology, store: &'t Store<'t>, axioms: &[Axiom<'_>]) -> Self {
        let mut kept = axioms.to_vec();
        if terminology.kinds.iter().any(|kind| kind.is(Kind::DATA_PROPERTY)) {
            kept.retain(|&axiom| is_well_sorted(terminology, store, axiom));
        }
        let definition = |axiom: &Axiom<'_>| match *axiom {
            Axiom::Datatype(name, range) => Some((name, range)),
            _ => None,
        };
        let mut translation = Self {
            terminology,
            store,
            formulas: Formulas::new(),
            roles: RoleBox::new(&kept),
            inclusions: Vec::new(),
            different: Vec::new(),
            not_reasoned: Some((MIXED, axioms.len() - kept.len())).filter(|count| count.1 > 0).into_iter().collect(),
            datatypes: Datatypes::default(),
            definitions: Map::default(),
            classes: Map::default(),
            ranges: Map::default(),
            top_properties: built_in_properties(terminology, "top"),
        };
        for (name, range) in kept.iter().filter_map(definition) {
            if iri::is_datatype(terminology.iri(name)) || translation.definitions.insert(name, range).is_some() {
                translation.leave(OPAQUE);
            }
        }
        kept.iter().for_each(|&axiom| translation.add(axiom));
        for name in built_in_properties(terminology, "bottom") {
            let linked = translation.linked(Role::named(name));
            translation.include(linked, Formula::BOTTOM);
        }
        translation
    }

    fn leave(&mut self, what: &'static str) {
        *self.not_reasoned.entry(what).or_default() += 1;
    }

    fn include(&mut self, lower: Formula, upper: Formula) {
        self.inclusions.push(Inclusion { lower, upper });
    }

    fn role(&mut self, role: Role) -> RoleId {
        if self.top_properties.contains(&role.name()) {
            self.leave(TOP);
        }
        self.roles.number(role, is_data(self.terminology, role))
    }

    fn linked(&mut self, role: Role) -> Formula {
        let role = self.role(role);
        self.formulas.at_least(1, role, Formula::TOP)
    }

    fn individual(&mut self, name: NameId) -> Formula {
        self.formulas.make(Shape::Individual(name))
    }

    fn add(&mut self, axiom: Axiom<'_>) {
        let (lower, upper) = match axiom {
            Axiom::Subclass(lower, upper) => (self.class(lower), self.class(upper)),
            Axiom::Equivalent(name, definition) => {
                let (name, definition) = (self.class(Concept::name(name)), self.class(definition));
                self.include(definition, name);
                (name, definition)
            }
            Axiom::Disjoint(group) => return self.disjoint(group),
            Axiom::Domain(role, class) => (self.linked(role), self.class(class)),
            Axiom::Range(role, class) => (self.linked(role.inverted_if(true)), self.class(class)),
            Axiom::DataRange(role, range) => (Formula::TOP, self.restriction(Node::Only(role, range))),
            Axiom::Functional(role) => (Formula::TOP, self.restriction(Node::Max(1, role, Concept::TOP))),
            Axiom::Reflexive(name) => (Formula::TOP, self.restriction(Node::HasSelf(Role::named(name)))),
            Axiom::Irreflexive(name) => (self.restriction(Node::HasSelf(Role::named(name))), Formula::BOTTOM),
            Axiom::Assertion(individual, class) => (self.individual(individual), self.class(class)),
            Axiom::Related(role, one, other) => (self.individual(one), self.restriction(Node::Value(role, other))),
            Axiom::Unrelated(role, one, other) => (self.individual(one), !self.restriction(Node::Value(role, other))),
            Axiom::Different(group) => {
                let members = group.iter().map(|&member| self.individual(member)).collect();
                return self.different.push(members);
            }
            Axiom::Datatype(..) => return,
            Axiom::Subproperty(..)
            | Axiom::Inverse(..)
            | Axiom::Transitive(_)
            | Axiom::Chain(_)
            | Axiom::Asymmetric(_)
            | Axiom::DisjointProperties(_) => return self.add_to_role_box(axiom),
        };
        self.include(lower, upper);
    }

    fn add_to_role_box(&mut self, axiom: Axiom<'_>) {
        let roles: Vec<RoleId> = axiom.parts().1.into_iter().map(|role| self.role(role)).collect();
        match (axiom, &roles[..]) {
            (Axiom::Transitive(_), &[role]) => self.roles.add_composition(vec![role; 2], role),
            (Axiom::Chain(_), [steps @ .., implies]) if steps.len() > 1 => {
                self.roles.add_composition(steps.to_vec(), *implies)
            }
            (Axiom::Asymmetric(_), &[role]) => self.roles.add_disjoint(role, self.roles.inverse(role)),
            (Axiom::DisjointProperties(_), _) => {
                pairs(&roles).for_each(|[one, other]| self.roles.add_disjoint(one, other));
            }
            _ => {}
        }
    }

    fn disjoint(&mut self, group: &[Concept]) {
        let members: Vec<Formula> = group.iter().map(|&member| self.class(member)).collect();
        if members.len() <= LARGEST_GROUP_IN_PAIRS {
            return pairs(&members).for_each(|[one, other]| self.include(one, !other));
        }
        for bit in 0..=(members.len() - 1).ilog2() {
            let is_set = self.formulas.fresh();
            for (number, &member) in members.iter().enumerate() {
                self.include(member, if number >> bit & 1 == 1 { is_set } else { !is_set });
            }
        }
    }

    pub fn class(&mut self, concept: Concept) -> Formula {
        if let Some(&known) = self.classes.get(&concept) {
            return known;
        }
        let formula = match self.store.node(concept) {
            Node::Name(name) | Node::Variable(name) => return self.formulas.make(Shape::Class(name)),
            _ => self.expression(concept, Self::class, Self::individual),
        };
        self.classes.insert(concept, formula);
        formula
    }

    fn data_range(&mut self, concept: Concept) -> Formula {
        if let Some(&known) = self.ranges.get(&concept) {
            return known;
        }
        let formula = match concept.as_name() {
            Some(name) => self.named_range(name),
            None if self.store.node(concept).role().is_some() => {
                self.leave(MIXED);
                self.formulas.make(Shape::Opaque(NameId(u32::MAX - self.ranges.len() as u32)))
            }
            None => self.expression(concept, Self::data_range, |this, literal| this.data_range(Concept::name(literal))),
        };
        self.ranges.insert(concept, formula);
        formula
    }

    /// A definition is taken out while it is read, so that one on a cycle ends at an opaque name.
    fn named_range(&mut self, name: NameId) -> Formula {
        if let Some(definition) = self.definitions.remove(&name) {
            return stacker::maybe_grow(2 << 20, 16 << 20, || self.data_range(definition));
        }
        let text = if name.index() < self.terminology.names.len() { self.terminology.iri(name) } else { "" };
        let Meaning { values, is_exact } = self.datatypes.meaning(text);
        let values = self.formulas.of_values(values);
        if is_exact {
            return values;
        }
        self.leave(OPAQUE);
        let opaque = self.formulas.make(Shape::Opaque(name));
        self.formulas.and([values, opaque])
    }

    /// What classes and data ranges have in common.
    fn expression(
        &mut self,
        concept: Concept,
        part: fn(&mut Self, Concept) -> Formula,
        member: fn(&mut Self, NameId) -> Formula,
    ) -> Formula {
        let (node, operands) = (self.store.node(concept), self.store.operands(concept).iter());
        let parts: Vec<Formula> = match node {
            Node::Top => return Formula::TOP,
            Node::Bottom => return Formula::BOTTOM,
            Node::Not(inner) => return !part(self, inner),
            Node::And | Node::Or => operands.map(|&operand| part(self, operand)).collect(),
            Node::OneOf => operands.filter_map(|operand| operand.as_name()).map(|name| member(self, name)).collect(),
            _ => return self.restriction(node),
        };
        if node == Node::And { self.formulas.and(parts) } else { self.formulas.or(parts) }
    }

    fn restriction(&mut self, node: Node) -> Formula {
        let Some(property) = node.role() else {
            self.leave("property paths");
            return self.formulas.fresh();
        };
        let (role, is_data) = (self.role(property), is_data(self.terminology, property));
        let filler = match (node, node.filler()) {
            (_, Some(filler)) if is_data => self.data_range(filler),
            (_, Some(filler)) => self.class(filler),
            (Node::Value(_, literal), _) if is_data => self.data_range(Concept::name(literal)),
            (Node::Value(_, individual), _) => self.individual(individual),
            _ => return self.formulas.make(Shape::Loop(role)),
        };
        let formulas = &mut self.formulas;
        match node {
            Node::Only(..) => formulas.only(role, filler),
            Node::Min(count, ..) => formulas.at_least(count.into(), role, filler),
            Node::Max(count, ..) => !formulas.at_least(u64::from(count) + 1, role, filler),
            Node::Exactly(count, ..) => {
                let [enough, more] = [0, 1].map(|extra| formulas.at_least(u64::from(count) + extra, role, filler));
                formulas.and([enough, !more])
            }
            _ => formulas.at_least(1, role, filler),
        }
    }

    /// The roles that an edge of the graph may have, in either direction, if these formulas are asked for too.
    pub fn edge_roles(&self, asked: &[Formula]) -> Vec<RoleId> {
        let mut open: Vec<Formula> = self.inclusions.iter().flat_map(|axiom| [!axiom.lower, axiom.upper]).collect();
        open.extend(asked.iter().flat_map(|&formula| [formula, !formula]));
        let (mut is_seen, mut roles) = (vec![false; self.formulas.len()], Set::default());
        while let Some(formula) = open.pop() {
            if std::mem::replace(&mut is_seen[formula.index()], true) {
                continue;
            }
            match (self.formulas.shape(formula), formula.is_negated()) {
                (Shape::And(parts), false) => open.extend(parts),
                (Shape::And(parts), true) => open.extend(parts.iter().map(|&part| !part)),
                (&Shape::AtLeast(1, _, filler), true) => open.push(!filler),
                (&Shape::AtLeast(_, _, filler), true) => open.extend([filler, !filler]),
                (&Shape::AtLeast(_, role, filler), false) => {
                    roles.extend([role, self.roles.inverse(role)]);
                    open.push(filler);
                }
                (&Shape::Loop(role), false) => roles.extend([role, self.roles.inverse(role)]),
                _ => {}
            }
        }
        crate::concept::sorted(roles)
    }
}
