//! The equivalence axioms in a reviewed file's `axioms` column.

use std::fmt;

use crate::audit::replacement_id;
use crate::error::excerpt;
use crate::terminology::iri;

/// What the two sides of an equivalence are, which decides the axiom that states it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Sort {
    Class,
    ObjectProperty,
    DataProperty,
    Individual,
    /// A SKOS concept.
    Concept,
}

impl Sort {
    /// From an `entity` cell. The ontology has the last word.
    pub(super) fn of_word(word: &str) -> Self {
        match word {
            "property" => Self::ObjectProperty,
            "individual" => Self::Individual,
            _ => Self::Class,
        }
    }

    fn axiom(self) -> &'static str {
        match self {
            Self::Class => "EquivalentClasses",
            Self::ObjectProperty => "EquivalentObjectProperties",
            Self::DataProperty => "EquivalentDataProperties",
            Self::Individual => "SameIndividual",
            Self::Concept => "AnnotationAssertion",
        }
    }

    /// The SSSOM predicate which says that two of this sort are the same.
    pub fn predicate(self) -> &'static str {
        match self {
            Self::Class => "owl:equivalentClass",
            Self::ObjectProperty | Self::DataProperty => "owl:equivalentProperty",
            Self::Individual => "owl:sameAs",
            Self::Concept => "skos:exactMatch",
        }
    }
}

/// That a name is the same as a value. It is displayed as an axiom in functional syntax, with full IRIs.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Equivalence {
    pub sort: Sort,
    name: String,
    value: String,
}

/// Each IRI, literal and bracket of functional syntax, with its offset.
fn pieces(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let mut at = 0;
    std::iter::from_fn(move || {
        let start = at + text[at..].find(['<', '"', '(', ')'])?;
        let mut escaped = false;
        let closes_quote = |byte: u8| {
            !std::mem::replace(&mut escaped, false)
                && (byte == b'"' || {
                    escaped = byte == b'\\';
                    false
                })
        };
        let inside = match text.as_bytes()[start] {
            b'<' => text[start + 1..].find('>')? + 1,
            b'"' => text[start + 1..].bytes().position(closes_quote)? + 1,
            _ => 0,
        };
        at = start + inside + 1;
        Some((start, &text[start..at]))
    })
}

fn unbracketed(text: &str) -> Option<&str> {
    text.strip_prefix('<')?.strip_suffix('>')
}

impl Equivalence {
    pub fn of_names(one: &str, other: &str, sort: Sort) -> Self {
        Self::of_replacement(one, &iri::bracketed(other), sort)
    }

    pub fn of_replacement(name: &str, value: &str, sort: Sort) -> Self {
        Self { sort, name: iri::bracketed(name), value: value.into() }
    }

    pub fn split(cell: &str) -> Result<Vec<Self>, String> {
        let damaged = || format!("the axioms cell is damaged: {}", excerpt(cell));
        let (mut all, mut start, mut depth) = (Vec::new(), 0, 0);
        for (at, piece) in pieces(cell) {
            depth += i64::from(piece == "(") - i64::from(piece == ")");
            if depth == 0 && piece == ")" {
                let (kind, operands) = cell[start..at].trim().split_once('(').ok_or_else(damaged)?;
                let replaceable = [Sort::Class, Sort::ObjectProperty, Sort::DataProperty];
                let sort = replaceable.into_iter().find(|sort| sort.axiom() == kind).ok_or_else(damaged)?;
                let (name, value) = operands
                    .split_once(' ')
                    .filter(|operands| unbracketed(operands.0).is_some())
                    .ok_or_else(damaged)?;
                all.push(Self { sort, name: name.into(), value: value.trim().into() });
                start = at + 1;
            }
        }
        if cell[start..].trim().is_empty() { Ok(all) } else { Err(damaged()) }
    }

    pub fn id(&self) -> String {
        replacement_id(&self.name, &self.value)
    }

    /// The replaced IRI.
    pub fn name(&self) -> &str {
        unbracketed(&self.name).unwrap_or(&self.name)
    }

    /// The replaced IRI and the one that replaces it, where the value is a name.
    pub fn renaming(&self) -> Option<(&str, &str)> {
        unbracketed(&self.name).zip(unbracketed(&self.value))
    }

    /// The IRIs that the ontology must have for the axiom to be about it.
    pub fn iris(&self) -> Vec<String> {
        let all = [self.name.as_str(), &self.value]
            .into_iter()
            .flat_map(|text| pieces(text).filter(move |piece| !text[..piece.0].ends_with("^^")));
        let own =
            |iri: &&str| ![iri::OWL, iri::XSD, iri::RDF, iri::RDFS].iter().any(|standard| iri.starts_with(standard));
        all.filter_map(|piece| unbracketed(piece.1)).filter(own).map(String::from).collect()
    }
}

impl fmt::Display for Equivalence {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let property =
            if self.sort == Sort::Concept { "<http://www.w3.org/2004/02/skos/core#exactMatch> " } else { "" };
        write!(out, "{}({property}{} {})", self.sort.axiom(), self.name, self.value)
    }
}
