//! Numbers the expressions that an individual may be found to satisfy.
//!
//! Names on a told cycle are one fact, and a defined name is the fact of its definition. So a thousand classes with
//! one definition cost no more than one class, and neither do the definitions that use them.

use smallvec::SmallVec;

use crate::concept::{Components, Concept, Id, NameId, Node, Numbered, Role, Store, id};
use crate::reason::axiom::Axiom;
use crate::reason::roles::{RoleId, Roles};

id! {
    /// An expression, by its place among the [`Facts`].
    Fact
}

impl Fact {
    pub(super) const TOP: Self = Self(0);
    pub(super) const BOTTOM: Self = Self(1);
}

pub(super) type Operands = SmallVec<[Fact; 4]>;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Shape {
    /// A name, or anything else that is equal to itself alone. The number is that of the fact.
    Atom(u32),
    Individual(NameId),
    And(Operands),
    Or(Operands),
    Not(Fact),
    Some(RoleId, Fact),
    HasSelf(RoleId),
    /// The fact is the `some` that it implies.
    Min(u32, Fact),
    Max(u32, Fact),
    Only(RoleId, Fact),
}

#[derive(Clone, Copy)]
enum Entry {
    Unknown,
    /// Its definition is being numbered.
    Open,
    Known(Fact),
}

pub(super) struct Facts<'f> {
    store: &'f Store<'f>,
    pub roles: Roles,
    shapes: Numbered<Shape>,
    representatives: Vec<NameId>,
    /// Per representative, its first definition.
    definitions: Vec<Option<Concept>>,
    names: Vec<Entry>,
    expressions: Vec<Option<Fact>>,
}

impl<'f> Facts<'f> {
    pub fn new(store: &'f Store<'f>, axioms: &[Axiom<'_>]) -> Self {
        let mut edges = Vec::new();
        for axiom in axioms {
            match *axiom {
                Axiom::Subclass(lower, upper) => edges.extend(lower.as_name().zip(upper.as_name())),
                Axiom::Equivalent(name, other) => {
                    edges.extend(other.as_name().into_iter().flat_map(|other| [(name, other), (other, name)]))
                }
                _ => {}
            }
        }
        let defined =
            axioms.iter().filter_map(|axiom| if let Axiom::Equivalent(name, _) = axiom { Some(*name) } else { None });
        let last = edges.iter().map(|edge| edge.0.max(edge.1)).chain(defined).max();
        let names = last.map_or(0, |last| last.index() + 1);
        let representatives = Components::new(names, &edges).representatives;
        let mut definitions = vec![None; names];
        for axiom in axioms {
            if let Axiom::Equivalent(name, definition) = *axiom
                && definition.as_name().is_none()
            {
                definitions[representatives[name.index()].index()].get_or_insert(definition);
            }
        }
        let expressions = vec![None; store.complex_count()];
        let mut facts = Self {
            store,
            roles: Roles::new(axioms),
            shapes: Numbered::with_capacity_and_hasher(2 * axioms.len(), Default::default()),
            representatives,
            definitions,
            names: vec![Entry::Unknown; names],
            expressions,
        };
        let constants = [facts.atom(), facts.atom()];
        debug_assert_eq!(constants, [Fact::TOP, Fact::BOTTOM]);
        facts
    }

    pub fn len(&self) -> usize {
        self.shapes.len()
    }

    pub fn shape(&self, fact: Fact) -> &Shape {
        &self.shapes[fact.index()]
    }

    pub fn make(&mut self, shape: Shape) -> Fact {
        Fact::at(self.shapes.insert_full(shape).0)
    }

    pub fn atom(&mut self) -> Fact {
        self.make(Shape::Atom(self.len() as u32))
    }

    pub fn and(&mut self, operands: impl IntoIterator<Item = Fact>) -> Fact {
        self.list(operands, Fact::TOP, Shape::And)
    }

    fn list(&mut self, operands: impl IntoIterator<Item = Fact>, neutral: Fact, shape: fn(Operands) -> Shape) -> Fact {
        let mut operands: Operands = operands.into_iter().filter(|&operand| operand != neutral).collect();
        operands.sort_unstable();
        operands.dedup();
        match operands[..] {
            [] => neutral,
            [only] => only,
            _ => self.make(shape(operands)),
        }
    }

    pub fn some(&mut self, role: Role, filler: Fact) -> Fact {
        let role = self.roles.number(role);
        self.make(Shape::Some(role, filler))
    }

    pub fn has_self(&mut self, role: Role) -> Fact {
        let role = self.roles.number(role);
        self.make(Shape::HasSelf(role))
    }

    /// A name that is met inside its own definition becomes an atom, which its axiom then ties to the definition.
    pub fn of_name(&mut self, name: NameId) -> Fact {
        let place = self.representatives.get(name.index()).unwrap_or(&name).index();
        if self.names.len() <= place {
            self.names.resize(place + 1, Entry::Unknown);
        }
        let fact = match (self.names[place], self.definitions.get(place).copied().flatten()) {
            (Entry::Known(fact), _) => return fact,
            (Entry::Open, _) | (_, None) => self.atom(),
            (Entry::Unknown, Some(definition)) => {
                self.names[place] = Entry::Open;
                // Definitions may build on each other to any depth.
                let defined = stacker::maybe_grow(2 << 20, 16 << 20, || self.of(definition));
                if let Entry::Known(atom) = self.names[place] { atom } else { defined }
            }
        };
        self.names[place] = Entry::Known(fact);
        fact
    }

    pub fn of(&mut self, concept: Concept) -> Fact {
        if concept.is_complex()
            && let Some(known) = self.expressions[concept.place()]
        {
            return known;
        }
        let store = self.store;
        let fact = match store.node(concept) {
            Node::Top => return Fact::TOP,
            Node::Bottom => return Fact::BOTTOM,
            Node::Name(name) | Node::Variable(name) => return self.of_name(name),
            Node::And => {
                let operands = self.of_each(store.operands(concept));
                self.and(operands)
            }
            Node::Or => {
                let operands = self.of_each(store.operands(concept));
                self.list(operands, Fact::BOTTOM, Shape::Or)
            }
            Node::OneOf => {
                let members = store.operands(concept).iter().filter_map(|member| member.as_name());
                let members: Operands = members.map(|member| self.make(Shape::Individual(member))).collect();
                self.list(members, Fact::BOTTOM, Shape::Or)
            }
            Node::Not(inner) => {
                let inner = self.of(inner);
                self.make(Shape::Not(inner))
            }
            Node::Value(role, value) => {
                let value = self.make(Shape::Individual(value));
                self.some(role, value)
            }
            Node::HasSelf(role) => self.has_self(role),
            Node::Some(role, filler) => self.counted(role, filler, 1, None),
            Node::Min(count, role, filler) => self.counted(role, filler, count, None),
            Node::Max(count, role, filler) => self.counted(role, filler, 0, Some(count)),
            Node::Exactly(count, role, filler) => self.counted(role, filler, count, Some(count)),
            Node::Only(role, Concept::BOTTOM) => self.counted(role, Concept::TOP, 0, Some(0)),
            Node::Only(role, filler) => {
                let (role, parts) = (self.roles.number(role), self.of_each(store.atoms(&filler)));
                let each: Operands = parts.iter().map(|&part| self.make(Shape::Only(role, part))).collect();
                self.and(each)
            }
            Node::Along(..) => self.atom(),
        };
        self.expressions[concept.place()] = Some(fact);
        fact
    }

    fn of_each(&mut self, concepts: &[Concept]) -> Operands {
        concepts.iter().map(|&concept| self.of(concept)).collect()
    }

    fn counted(&mut self, role: Role, filler: Concept, least: u32, most: Option<u32>) -> Fact {
        let filler = self.of(filler);
        let some = self.some(role, filler);
        let lower = match least {
            0 => Fact::TOP,
            1 => some,
            _ => self.make(Shape::Min(least, some)),
        };
        let upper = match most {
            None => return lower,
            Some(0) => self.make(Shape::Not(some)),
            Some(most) => self.make(Shape::Max(most, some)),
        };
        self.and([lower, upper])
    }
}
