//! Sets of data values, closed under intersection and complement.
//!
//! Each value has a code in one of a few disjoint spaces, so that every facet is an interval of codes. In a dense
//! space, some codes stand for all the values that lie between two that can be written.

/// Decimals are counted in these parts of one.
pub(super) const UNIT: i128 = 1_000_000_000_000_000_000;
/// The codes of one instant: its 1,681 time zones, and then the gap up to the next millisecond.
pub(super) const PER_INSTANT: i128 = 2048;
const ZONES: i128 = 1681;
/// The codes of the texts of one length. There are far more such texts than a class can ask for.
pub(super) const PER_LENGTH: i128 = 1 << 64;
/// The count of a set that nothing can use up.
const MANY: u64 = u64::MAX;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) enum Space {
    /// The code is the number.
    Integer,
    /// The other decimals. The code is twice the number of [`UNIT`]s, and an odd one is a gap.
    Fraction,
    /// The rationals that are no decimals. They all lie in the gaps.
    Ratio,
    Irrational,
    /// In their order, with `-0` before `0`. The last code is `NaN`.
    Float,
    Double,
    Boolean,
    /// By length, and then by a number of their own. The empty text has the last code of length 0.
    Text,
    Iri,
    /// Texts with a language. The empty one has many codes, since there are many languages.
    Tagged,
    Zoned,
    /// Times without a zone, by twice their milliseconds.
    Local,
    Hex,
    Base64,
    Xml,
    /// What no datatype of OWL 2 holds.
    Other,
}

impl Space {
    const ALL: [Self; 16] = {
        use Space::*;
        [
            Integer, Fraction, Ratio, Irrational, Float, Double, Boolean, Text, Iri, Tagged, Zoned, Local, Hex, Base64,
            Xml, Other,
        ]
    };

    /// Its first code, and the one after its last.
    fn bounds(self) -> [i128; 2] {
        let floating = |infinity: u64| [-i128::from(infinity) - 1, i128::from(infinity) + 2];
        match self {
            Self::Float => floating(f32::INFINITY.to_bits().into()),
            Self::Double => floating(f64::INFINITY.to_bits()),
            Self::Boolean => [0, 2],
            Self::Text | Self::Iri => [PER_LENGTH - 1, i128::MAX],
            Self::Tagged => [0, i128::MAX],
            _ => [i128::MIN, i128::MAX],
        }
    }

    /// How many values have the codes from `start` up to `end`, which is greater.
    fn count(self, start: i128, end: i128) -> u64 {
        let width = u64::try_from(end.abs_diff(start)).unwrap_or(MANY);
        match self {
            Self::Fraction | Self::Ratio | Self::Irrational | Self::Local if width > 1 || start % 2 != 0 => MANY,
            Self::Fraction => u64::from(start % (2 * UNIT) != 0),
            Self::Ratio | Self::Irrational => 0,
            Self::Zoned if width.saturating_add(start.rem_euclid(PER_INSTANT) as u64) > ZONES as u64 => MANY,
            _ => width,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(in crate::reason) struct Value {
    pub(super) space: Space,
    pub(super) code: i128,
}

/// The codes from `start` up to `end`, which is not one of them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Interval {
    space: Space,
    start: i128,
    end: i128,
}

/// Sorted intervals that do not overlap, each with some value.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(in crate::reason) struct Values(Vec<Interval>);

impl Values {
    pub fn all() -> Self {
        Self::spaces(&Space::ALL)
    }

    pub(super) fn spaces(spaces: &[Space]) -> Self {
        Self::between(spaces.iter().map(|&space| (space, i128::MIN..i128::MAX)))
    }

    /// Takes the spaces in their order, each at most once.
    pub(super) fn between(ranges: impl IntoIterator<Item = (Space, std::ops::Range<i128>)>) -> Self {
        let mut values = Self::default();
        for (space, range) in ranges {
            let [first, beyond] = space.bounds();
            values.push(space, range.start.max(first), range.end.min(beyond));
        }
        values
    }

    pub(super) fn one(value: Value) -> Self {
        Self::between([(value.space, value.code..value.code + 1)])
    }

    fn push(&mut self, space: Space, start: i128, end: i128) {
        if start < end && space.count(start, end) > 0 {
            self.0.push(Interval { space, start, end });
        }
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// It saturates.
    pub fn count(&self) -> u64 {
        self.0.iter().fold(0, |sum, part| sum.saturating_add(part.space.count(part.start, part.end)))
    }

    /// The members of a set whose [count](Self::count) is small.
    pub fn members(&self) -> impl Iterator<Item = Value> {
        self.0.iter().flat_map(|part| (part.start..part.end).map(|code| Value { space: part.space, code }))
    }

    pub fn intersection(&self, other: &Self) -> Self {
        let (mut common, mut mine, mut theirs) = (Self::default(), &self.0[..], &other.0[..]);
        while let (Some(one), Some(other)) = (mine.first(), theirs.first()) {
            if one.space == other.space {
                common.push(one.space, one.start.max(other.start), one.end.min(other.end));
            }
            if (one.space, one.end) < (other.space, other.end) {
                mine = &mine[1..];
            } else {
                theirs = &theirs[1..];
            }
        }
        common
    }

    pub fn complement(&self) -> Self {
        let (mut rest, mut parts) = (Self::default(), self.0.iter().peekable());
        for space in Space::ALL {
            let [mut start, end] = space.bounds();
            while let Some(part) = parts.next_if(|part| part.space == space) {
                rest.push(space, start, part.start);
                start = part.end;
            }
            rest.push(space, start, end);
        }
        rest
    }
}
