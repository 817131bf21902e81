//! The values that a literal, a datatype or a facet stands for.

use std::ops::Range;

use super::values::{PER_INSTANT, PER_LENGTH, Space, UNIT, Value, Values};
use crate::concept::Numbered;
use crate::terminology::iri;

const NUMBERS: [Space; 4] = [Space::Integer, Space::Fraction, Space::Ratio, Space::Irrational];
/// No zone is further from UTC, in minutes.
const FURTHEST_ZONE: i128 = 14 * 60;
const MINUTE: i128 = 60_000;

pub(in crate::reason) struct Meaning {
    /// All of its values are among these.
    pub values: Values,
    /// Whether it has every one of them.
    pub is_exact: bool,
}

/// Numbers the texts, so that equal ones have one code.
#[derive(Default)]
pub(in crate::reason) struct Datatypes {
    texts: Numbered<String>,
}

/// The side of its bound on which a facet lets values lie.
#[derive(Clone, Copy)]
struct Facet {
    is_lower_bound: bool,
    is_inclusive: bool,
}

impl Facet {
    /// `equal` has the codes that are equal to the bound, or that cannot be compared with it.
    fn codes(self, equal: Range<i128>) -> Range<i128> {
        match (self.is_lower_bound, self.is_inclusive) {
            (true, true) => equal.start..i128::MAX,
            (true, false) => equal.end..i128::MAX,
            (false, true) => i128::MIN..equal.end,
            (false, false) => i128::MIN..equal.start,
        }
    }
}

impl Datatypes {
    /// Takes the text of a name. What is not known has any values, and is not exact.
    pub fn meaning(&mut self, text: &str) -> Meaning {
        if iri::is_literal(text) {
            return match self.value(text) {
                Some(value) => Meaning { values: Values::one(value), is_exact: true },
                None => Meaning { values: Values::all(), is_exact: false },
            };
        }
        let Some(parts) = iri::facet_parts(text) else { return datatype(text) };
        let mut meaning = datatype(parts[0]);
        let is_known = meaning.is_exact;
        for pair in parts[1..].chunks_exact(2) {
            // A facet that does not fit its datatype is a slip, and says nothing.
            let fits = |values: &Values| !values.intersection(&datatype(parts[0]).values).is_empty();
            match self.facet(pair[0], pair[1]).filter(|facet| is_known && fits(&facet.1)) {
                Some((values, _)) => meaning.values = meaning.values.intersection(&values),
                None => meaning.is_exact = false,
            }
        }
        meaning
    }

    /// `None` for a literal that is malformed, too long to hold, or of a datatype whose values are not known.
    fn value(&mut self, literal: &str) -> Option<Value> {
        let (lexical, rest) = literal.strip_prefix('"')?.rsplit_once('"')?;
        let Some(datatype_iri) = rest.strip_prefix("^^<").and_then(|rest| rest.strip_suffix('>')) else {
            return Some(self.text(Space::Tagged, lexical, rest));
        };
        let trimmed = lexical.trim();
        let value = match datatype_iri.strip_prefix(iri::XSD)? {
            "string" => self.text(Space::Text, lexical, ""),
            "anyURI" => self.text(Space::Iri, trimmed, ""),
            "boolean" => Value {
                space: Space::Boolean,
                code: ["false", "true", "0", "1"].iter().position(|&word| word == trimmed)? as i128 % 2,
            },
            "float" => floating(Space::Float, trimmed)?,
            "double" => floating(Space::Double, trimmed)?,
            "dateTime" | "dateTimeStamp" => time(trimmed)?,
            name if name == "decimal" || integers(name).is_some() => number(trimmed)?,
            _ => return None,
        };
        (!Values::one(value).intersection(&datatype(datatype_iri).values).is_empty()).then_some(value)
    }

    fn text(&mut self, space: Space, escaped: &str, language: &str) -> Value {
        let (mut length, mut characters) = (0, escaped.chars());
        while let Some(character) = characters.next() {
            if character == '\\' && characters.next() == Some('u') {
                characters.nth(3);
            }
            length += 1;
        }
        if length == 0 && space != Space::Tagged {
            return Value { space, code: PER_LENGTH - 1 };
        }
        let number = self.texts.insert_full(format!("{escaped}\"{language}")).0;
        Value { space, code: length * PER_LENGTH + number as i128 }
    }

    /// The values that meet the facet, and all that it speaks of.
    fn facet(&mut self, facet: &str, bound: &str) -> Option<(Values, Values)> {
        let (name, Value { space, code }) = (facet.strip_prefix(iri::XSD)?, self.value(bound)?);
        if name.ends_with("ength") {
            let length = i128::from(u32::try_from(code).ok().filter(|_| space == Space::Integer)?);
            let codes = match name {
                "length" => length * PER_LENGTH..(length + 1) * PER_LENGTH,
                "minLength" => length * PER_LENGTH..i128::MAX,
                "maxLength" => 0..(length + 1) * PER_LENGTH,
                _ => return None,
            };
            let spaces = [Space::Text, Space::Iri, Space::Tagged];
            return Some((Values::between(spaces.map(|space| (space, codes.clone()))), Values::spaces(&spaces)));
        }
        let place =
            ["minInclusive", "minExclusive", "maxInclusive", "maxExclusive"].iter().position(|&own| own == name)?;
        let facet = Facet { is_lower_bound: place < 2, is_inclusive: place % 2 == 0 };
        let ranges = match space {
            Space::Integer => numbers_meeting(facet, code * UNIT),
            Space::Fraction => numbers_meeting(facet, code / 2),
            Space::Float | Space::Double => {
                let not_a_number = floating(space, "NaN")?.code;
                let codes = facet.codes(if matches!(code, -1 | 0) { -1..1 } else { code..code + 1 });
                vec![(space, if code == not_a_number { 0..0 } else { codes.start..codes.end.min(not_a_number) })]
            }
            Space::Zoned => times_meeting(facet, code.div_euclid(PER_INSTANT), true),
            Space::Local => times_meeting(facet, code / 2, false),
            _ => return None,
        };
        let spaces: Vec<Space> = ranges.iter().map(|range| range.0).collect();
        Some((Values::between(ranges), Values::spaces(&spaces)))
    }
}

fn numbers_meeting(facet: Facet, units: i128) -> Vec<(Space, Range<i128>)> {
    let floor = units.div_euclid(UNIT);
    let equal = if units % UNIT == 0 { floor..floor + 1 } else { floor + 1..floor + 1 };
    let dense = NUMBERS[1..].iter().map(|&space| (space, facet.codes(2 * units..2 * units + 1)));
    [(Space::Integer, facet.codes(equal))].into_iter().chain(dense).collect()
}

/// A time with a zone and one without are in order only if they are so in every zone.
fn times_meeting(facet: Facet, milliseconds: i128, has_zone: bool) -> Vec<(Space, Range<i128>)> {
    let codes = |is_alike: bool, per_instant: i128, of_instant: i128| {
        let doubt = if is_alike { 0 } else { FURTHEST_ZONE * MINUTE };
        let facet = Facet { is_inclusive: facet.is_inclusive && is_alike, ..facet };
        facet.codes((milliseconds - doubt) * per_instant..(milliseconds + doubt) * per_instant + of_instant)
    };
    vec![(Space::Zoned, codes(has_zone, PER_INSTANT, 2 * FURTHEST_ZONE + 1)), (Space::Local, codes(!has_zone, 2, 1))]
}

fn datatype(datatype_iri: &str) -> Meaning {
    let exactly = |spaces: &[Space]| Meaning { values: Values::spaces(spaces), is_exact: true };
    let local = |namespace| datatype_iri.strip_prefix(namespace).unwrap_or_default();
    if let Some(range) = integers(local(iri::XSD)) {
        return Meaning { values: Values::between([(Space::Integer, range)]), is_exact: true };
    }
    match (local(iri::XSD), local(iri::OWL), local(iri::RDF)) {
        ("decimal", ..) => exactly(&NUMBERS[..2]),
        (_, "rational", _) => exactly(&NUMBERS[..3]),
        (_, "real", _) => exactly(&NUMBERS),
        ("float", ..) => exactly(&[Space::Float]),
        ("double", ..) => exactly(&[Space::Double]),
        ("boolean", ..) => exactly(&[Space::Boolean]),
        ("string", ..) => exactly(&[Space::Text]),
        ("anyURI", ..) => exactly(&[Space::Iri]),
        (.., "PlainLiteral") => exactly(&[Space::Text, Space::Tagged]),
        (.., "langString") => exactly(&[Space::Tagged]),
        ("dateTime", ..) => exactly(&[Space::Zoned, Space::Local]),
        ("dateTimeStamp", ..) => exactly(&[Space::Zoned]),
        ("hexBinary", ..) => exactly(&[Space::Hex]),
        ("base64Binary", ..) => exactly(&[Space::Base64]),
        (.., "XMLLiteral") => exactly(&[Space::Xml]),
        ("normalizedString" | "token" | "language" | "Name" | "NCName" | "NMTOKEN", ..) => {
            Meaning { values: Values::spaces(&[Space::Text]), is_exact: false }
        }
        _ => Meaning { values: Values::all(), is_exact: false },
    }
}

fn integers(local_name: &str) -> Option<Range<i128>> {
    let (signed, unsigned) = (|bits: u32| -(1 << (bits - 1))..1 << (bits - 1), |bits: u32| 0..1 << bits);
    Some(match local_name {
        "integer" => i128::MIN..i128::MAX,
        "nonNegativeInteger" => 0..i128::MAX,
        "positiveInteger" => 1..i128::MAX,
        "nonPositiveInteger" => i128::MIN..1,
        "negativeInteger" => i128::MIN..0,
        "long" => signed(64),
        "int" => signed(32),
        "short" => signed(16),
        "byte" => signed(8),
        "unsignedLong" => unsigned(64),
        "unsignedInt" => unsigned(32),
        "unsignedShort" => unsigned(16),
        "unsignedByte" => unsigned(8),
        _ => return None,
    })
}

fn digits(text: &str) -> Option<i128> {
    text.bytes().try_fold(0i128, |sum, byte| sum.checked_mul(10)?.checked_add(char::from(byte).to_digit(10)?.into()))
}

/// Digits with an optional point, in parts of which `10^places` make one.
fn fixed_point(text: &str, places: u32) -> Option<i128> {
    let (whole, fraction) = text.split_once('.').unwrap_or((text, ""));
    if whole.is_empty() && fraction.is_empty() {
        return None;
    }
    let fraction = fraction.trim_end_matches('0');
    let spare = places.checked_sub(u32::try_from(fraction.len()).ok()?)?;
    digits(whole)?.checked_mul(10i128.pow(places))?.checked_add(digits(fraction)? * 10i128.pow(spare))
}

fn number(text: &str) -> Option<Value> {
    let size = fixed_point(text.strip_prefix(['+', '-']).unwrap_or(text), UNIT.ilog10());
    let size = size.filter(|&size| size < i128::MAX / 4)?;
    let units = if text.starts_with('-') { -size } else { size };
    Some(match units % UNIT {
        0 => Value { space: Space::Integer, code: units / UNIT },
        _ => Value { space: Space::Fraction, code: 2 * units },
    })
}

fn floating(space: Space, text: &str) -> Option<Value> {
    if text == "NaN" {
        return Some(Value { space, code: floating(space, "INF")?.code + 1 });
    }
    let size = text.strip_prefix(['+', '-']).unwrap_or(text);
    if size != "INF" && !size.starts_with(|first: char| first.is_ascii_digit() || first == '.') {
        return None;
    }
    let bits: i128 = match space {
        Space::Float => size.parse::<f32>().ok()?.to_bits().into(),
        _ => size.parse::<f64>().ok()?.to_bits().into(),
    };
    Some(Value { space, code: if text.starts_with('-') { -bits - 1 } else { bits } })
}

/// A time in the years 1 to 9999, to the millisecond.
fn time(text: &str) -> Option<Value> {
    let field = |start: usize, end: usize, after: &str, allowed: Range<i128>| {
        digits(text.get(start..end)?).filter(|number| allowed.contains(number) && text[end..].starts_with(after))
    };
    let (year, month) = (field(0, 4, "-", 1..10_000)?, field(5, 7, "-", 1..13)?);
    let is_leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
    let lengths = [31, 28 + i128::from(is_leap), 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];
    let day = field(8, 10, "T", 1..lengths[month as usize - 1] + 1)?;
    let before = year - 1;
    let days = 365 * before + before / 4 - before / 100
        + before / 400
        + lengths[..month as usize - 1].iter().sum::<i128>()
        + day;
    let minutes = (days * 24 + field(11, 13, ":", 0..24)?) * 60 + field(14, 16, ":", 0..60)?;
    let zone_start = 17 + text[17..].find(['Z', '+', '-']).unwrap_or(text.len() - 17);
    let milliseconds = minutes * MINUTE + fixed_point(&text[17..zone_start], 3).filter(|&part| part < MINUTE)?;
    let offset = match &text[zone_start..] {
        "" => return Some(Value { space: Space::Local, code: 2 * milliseconds }),
        "Z" => 0,
        zone if zone.len() == 6 && !zone.starts_with('Z') => {
            let size = field(zone_start + 1, zone_start + 3, ":", 0..15)? * 60
                + field(zone_start + 4, zone_start + 6, "", 0..60)?;
            if zone.starts_with('-') { -size } else { size }
        }
        _ => return None,
    };
    let code = (milliseconds - offset * MINUTE) * PER_INSTANT + FURTHEST_ZONE + offset;
    (offset.abs() <= FURTHEST_ZONE).then_some(Value { space: Space::Zoned, code })
}
