//! The numbers that stand for class expressions and properties, and the constructors.

use std::ops::BitOr;

use super::{NameId, Path};

/// A class expression. Names and variables are held in the number itself, and sort before all else.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Concept(pub(super) u32);

pub(super) const VARIABLE: u32 = 1 << 30;
pub(super) const NODE: u32 = 1 << 31;
pub(super) const FIRST_STORED: u32 = NODE + 2;

impl Concept {
    pub const TOP: Self = Self(NODE);
    pub const BOTTOM: Self = Self(NODE + 1);

    pub fn name(name: NameId) -> Self {
        Self(name.0)
    }

    pub fn variable(name: NameId) -> Self {
        Self(name.0 | VARIABLE)
    }

    pub fn as_name(self) -> Option<NameId> {
        (self.0 < VARIABLE).then_some(NameId(self.0))
    }

    pub fn as_variable(self) -> Option<NameId> {
        (VARIABLE..NODE).contains(&self.0).then_some(NameId(self.0 & !VARIABLE))
    }

    /// Whether this is anything but a name, a variable, `Thing` or `Nothing`.
    pub fn is_complex(self) -> bool {
        self.0 >= FIRST_STORED
    }

    /// The place of a complex expression in [`super::Store::stored`].
    pub fn place(self) -> usize {
        (self.0 - FIRST_STORED) as usize
    }

    pub fn bits(self) -> u64 {
        self.0.into()
    }
}

/// A property or its inverse, constant or variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Role(u32);

impl Role {
    pub fn named(name: NameId) -> Self {
        Self(name.0 << 2)
    }

    pub fn variable(name: NameId) -> Self {
        Self(name.0 << 2 | 2)
    }

    pub fn name(self) -> NameId {
        NameId(self.0 >> 2)
    }

    pub fn is_inverse(self) -> bool {
        self.0 & 1 != 0
    }

    pub fn is_variable(self) -> bool {
        self.0 & 2 != 0
    }

    pub fn inverted_if(self, invert: bool) -> Self {
        Self(self.0 ^ u32::from(invert))
    }

    pub fn bits(self) -> u64 {
        self.0.into()
    }
}

/// The outermost constructor of an expression. The operands of a list come from [`super::Store::operands`].
///
/// Data ranges use the same constructors, with datatypes and literals as names.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Node {
    Top,
    Bottom,
    Name(NameId),
    Variable(NameId),
    And,
    Or,
    /// Its operands are individuals or literals, which no substitution touches.
    OneOf,
    Not(Concept),
    Some(Role, Concept),
    Only(Role, Concept),
    Min(u32, Role, Concept),
    Max(u32, Role, Concept),
    Exactly(u32, Role, Concept),
    Value(Role, NameId),
    HasSelf(Role),
    /// `only` along a regular property path.
    Along(Path, Concept),
}

impl Node {
    pub fn role(self) -> Option<Role> {
        match self {
            Self::Some(role, _) | Self::Only(role, _) | Self::Value(role, _) | Self::HasSelf(role) => Some(role),
            Self::Min(_, role, _) | Self::Max(_, role, _) | Self::Exactly(_, role, _) => Some(role),
            _ => None,
        }
    }

    pub fn filler(self) -> Option<Concept> {
        match self {
            Self::Not(filler) | Self::Some(_, filler) | Self::Only(_, filler) | Self::Along(_, filler) => Some(filler),
            Self::Min(_, _, filler) | Self::Max(_, _, filler) | Self::Exactly(_, _, filler) => Some(filler),
            _ => None,
        }
    }

    pub fn with_filler(self, filler: Concept) -> Self {
        match self {
            Self::Not(_) => Self::Not(filler),
            Self::Some(role, _) => Self::Some(role, filler),
            Self::Only(role, _) => Self::Only(role, filler),
            Self::Along(path, _) => Self::Along(path, filler),
            Self::Min(count, role, _) => Self::Min(count, role, filler),
            Self::Max(count, role, _) => Self::Max(count, role, filler),
            Self::Exactly(count, role, _) => Self::Exactly(count, role, filler),
            other => other,
        }
    }

    pub fn map_role(self, change: impl FnOnce(Role) -> Role) -> Self {
        match self {
            Self::Some(role, filler) => Self::Some(change(role), filler),
            Self::Only(role, filler) => Self::Only(change(role), filler),
            Self::Min(count, role, filler) => Self::Min(count, change(role), filler),
            Self::Max(count, role, filler) => Self::Max(count, change(role), filler),
            Self::Exactly(count, role, filler) => Self::Exactly(count, change(role), filler),
            Self::Value(role, value) => Self::Value(change(role), value),
            Self::HasSelf(role) => Self::HasSelf(change(role)),
            other => other,
        }
    }

    /// A number for the constructor and its cardinality, whatever its property and operands.
    pub fn constructor(self) -> u64 {
        match self {
            Self::Top => 0,
            Self::Bottom => 1,
            Self::Name(_) => 2,
            Self::Variable(_) => 3,
            Self::And => 4,
            Self::Or => 5,
            Self::OneOf => 6,
            Self::Not(_) => 7,
            Self::Some(..) => 8,
            Self::Only(..) => 9,
            Self::Value(..) => 10,
            Self::HasSelf(_) => 11,
            Self::Along(..) => 12,
            Self::Min(count, ..) => 13 | u64::from(count) << 4,
            Self::Max(count, ..) => 14 | u64::from(count) << 4,
            Self::Exactly(count, ..) => 15 | u64::from(count) << 4,
        }
    }

    pub(super) fn uses(self) -> Uses {
        let own = match self {
            Self::Top | Self::Name(_) | Self::And => Uses::NONE,
            Self::Variable(_) => Uses::CLASS_VARIABLE,
            Self::Only(..) => Uses::ONLY,
            Self::Along(..) => Uses::PATH,
            Self::Some(_, Concept::TOP) => Uses::SOME_THING,
            Self::Some(..) => Uses::SOME,
            Self::Bottom => Uses::NOTHING,
            Self::Not(inner) if inner.as_name().is_some() => Uses::NEGATED_NAME,
            Self::Min(.., filler) | Self::Max(.., filler) | Self::Exactly(.., filler) => {
                if filler == Concept::TOP {
                    Uses::NUMBER
                } else {
                    Uses::QUALIFIED
                }
            }
            Self::Not(_) | Self::Or | Self::OneOf | Self::Value(..) | Self::HasSelf(_) => Uses::OPAQUE,
        };
        if self.role().is_some_and(Role::is_variable) { own | Uses::ROLE_VARIABLE } else { own }
    }
}

/// The kinds of constructor that occur anywhere in an expression.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Uses(u16);

impl Uses {
    pub const NONE: Self = Self(0);
    pub const CLASS_VARIABLE: Self = Self(1);
    pub const ROLE_VARIABLE: Self = Self(1 << 1);
    pub const ONLY: Self = Self(1 << 2);
    pub const SOME: Self = Self(1 << 3);
    /// `r some Thing`, which both EL and ALN can say.
    pub const SOME_THING: Self = Self(1 << 4);
    pub const NOTHING: Self = Self(1 << 5);
    pub const NEGATED_NAME: Self = Self(1 << 6);
    pub const NUMBER: Self = Self(1 << 7);
    pub const QUALIFIED: Self = Self(1 << 8);
    pub const OPAQUE: Self = Self(1 << 9);
    pub const PATH: Self = Self(1 << 10);

    pub const VARIABLES: Self = Self(Self::CLASS_VARIABLE.0 | Self::ROLE_VARIABLE.0);
    pub const FL0: Self = Self(Self::VARIABLES.0 | Self::ONLY.0);
    pub const FLREG: Self = Self(Self::FL0.0 | Self::PATH.0);
    pub const EL: Self = Self(Self::VARIABLES.0 | Self::SOME.0 | Self::SOME_THING.0);
    pub const ALN: Self =
        Self(Self::FL0.0 | Self::SOME_THING.0 | Self::NOTHING.0 | Self::NEGATED_NAME.0 | Self::NUMBER.0);

    pub fn any(self, of: Self) -> bool {
        self.0 & of.0 != 0
    }

    pub fn within(self, allowed: Self) -> bool {
        self.0 & !allowed.0 == 0
    }
}

impl BitOr for Uses {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}
