//! The normal form: class expressions made of `and`, `min` and negation, in which equal ones have one number.
//!
//! `C or D` is `not (not C and not D)`, `r only C` is `not (r min 1 (not C))`, and `r max n C` is `not (r min n+1 C)`.

use std::ops::Not;

use smallvec::SmallVec;

use crate::concept::{Id, NameId, Numbered, id};
use crate::reason::datatypes::Values;
use crate::reason::roles::RoleId;

/// A [`Shape`], or with the lowest bit set its complement.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct Formula(u32);

id! {
    /// A set of data values, by its place among [`Formulas::values`].
    ValuesId
}

pub(super) type Conjuncts = SmallVec<[Formula; 4]>;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Shape {
    Top,
    Class(NameId),
    /// A class that the ontology does not name.
    Fresh(u32),
    Individual(NameId),
    Loop(RoleId),
    Values(ValuesId),
    /// A datatype or a literal whose values are not known.
    Opaque(NameId),
    And(Conjuncts),
    AtLeast(u64, RoleId, Formula),
}

impl Formula {
    pub const TOP: Self = Self(0);
    pub const BOTTOM: Self = Self(1);

    pub fn is_negated(self) -> bool {
        self.0 & 1 == 1
    }

    /// Its place in a table that has complements too.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl Not for Formula {
    type Output = Self;

    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}

pub(super) struct Formulas {
    shapes: Numbered<Shape>,
    pub values: Numbered<Values>,
}

impl Formulas {
    pub fn new() -> Self {
        Self { shapes: Numbered::from_iter([Shape::Top]), values: Numbered::default() }
    }

    /// With the complements.
    pub fn len(&self) -> usize {
        2 * self.shapes.len()
    }

    /// That of the formula or of its complement.
    pub fn shape(&self, formula: Formula) -> &Shape {
        &self.shapes[formula.index() / 2]
    }

    pub fn make(&mut self, shape: Shape) -> Formula {
        Formula(2 * self.shapes.insert_full(shape).0 as u32)
    }

    pub fn fresh(&mut self) -> Formula {
        self.make(Shape::Fresh(self.shapes.len() as u32))
    }

    pub fn of_values(&mut self, values: Values) -> Formula {
        if values.is_empty() {
            Formula::BOTTOM
        } else if values.complement().is_empty() {
            Formula::TOP
        } else {
            let id = ValuesId::at(self.values.insert_full(values).0);
            self.make(Shape::Values(id))
        }
    }

    pub fn as_values(&self, formula: Formula) -> Option<Values> {
        let Shape::Values(id) = self.shape(formula) else { return None };
        let values = &self.values[id.index()];
        Some(if formula.is_negated() { values.complement() } else { values.clone() })
    }

    /// None for `Thing`, and the formula itself unless it is a conjunction.
    pub fn conjuncts(&self, formula: Formula) -> Conjuncts {
        match self.shape(formula) {
            Shape::And(parts) if !formula.is_negated() => parts.clone(),
            _ if formula == Formula::TOP => Conjuncts::new(),
            _ => Conjuncts::from_slice(&[formula]),
        }
    }

    pub fn and(&mut self, parts: impl IntoIterator<Item = Formula>) -> Formula {
        let mut flat: Conjuncts = parts.into_iter().flat_map(|part| self.conjuncts(part)).collect();
        let sets = flat.iter().filter_map(|&part| self.as_values(part));
        if let Some(common) = sets.reduce(|one, other| one.intersection(&other)) {
            flat.retain(|part| !matches!(self.shape(*part), Shape::Values(_)));
            flat.extend(Some(self.of_values(common)).filter(|&common| common != Formula::TOP));
        }
        flat.sort_unstable();
        flat.dedup();
        match flat[..] {
            [] => Formula::TOP,
            [only] => only,
            _ if flat[0] == Formula::BOTTOM || flat.windows(2).any(|pair| pair[0] == !pair[1]) => Formula::BOTTOM,
            _ => self.make(Shape::And(flat)),
        }
    }

    pub fn or(&mut self, parts: impl IntoIterator<Item = Formula>) -> Formula {
        !self.and(parts.into_iter().map(Not::not))
    }

    pub fn at_least(&mut self, count: u64, role: RoleId, filler: Formula) -> Formula {
        if count == 0 {
            Formula::TOP
        } else if filler == Formula::BOTTOM || self.as_values(filler).is_some_and(|values| values.count() < count) {
            Formula::BOTTOM
        } else {
            self.make(Shape::AtLeast(count, role, filler))
        }
    }

    pub fn only(&mut self, role: RoleId, filler: Formula) -> Formula {
        !self.at_least(1, role, !filler)
    }
}
