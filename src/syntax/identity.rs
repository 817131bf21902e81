//! What a statement says, whatever its syntax, its spelling and the order of its operands.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

use super::{Form, Head, Term};
use crate::concept::{mix, sorted, text_hash};

/// A hash that two terms share if they say the same.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Identity(pub u64);

impl Head {
    /// The place from which the parts are a set, if they are.
    pub fn set_start(self) -> Option<usize> {
        match self {
            Self::And | Self::Or | Self::OneOf | Self::InverseProperties => Some(0),
            Self::EquivalentClasses | Self::EquivalentProperties | Self::SameIndividual => Some(0),
            Self::DisjointClasses | Self::DisjointProperties | Self::DifferentIndividuals => Some(0),
            Self::DisjointUnion | Self::HasKey => Some(1),
            _ => None,
        }
    }
}

impl Term {
    pub fn identity(&self) -> Identity {
        Identity(match self {
            Self::Iri(name) => mix(1, text_hash(&name.text)),
            Self::Anonymous(name) => mix(2, text_hash(&name.text)),
            Self::Literal(literal) => mix(3, text_hash(&literal.canonical())),
            Self::Number(number, _) => mix(4, (*number).into()),
            Self::Form(form) => return form.identity(),
        })
    }
}

impl Form {
    /// Its annotations do not count.
    pub fn identity(&self) -> Identity {
        let mut parts = Vec::new();
        self.collect_parts(&mut parts);
        if let Some(start) = self.head.set_start().filter(|&start| start < parts.len()) {
            let set = sorted(parts.split_off(start));
            parts.extend(set);
        }
        match (self.head, &parts[..]) {
            (Head::And | Head::Or, &[only]) => only,
            _ => Identity(parts.iter().fold(FxBuildHasher.hash_one(self.head), |hash, part| mix(hash, part.0))),
        }
    }

    /// Syntaxes differ in whether they nest an intersection in another, and in where they write `Thing`.
    fn collect_parts(&self, identities: &mut Vec<Identity>) {
        for part in &self.parts {
            match part {
                Term::Form(inner) if inner.head == self.head && matches!(self.head, Head::And | Head::Or) => {
                    inner.collect_parts(identities);
                }
                _ if part.is_thing() && matches!(self.head, Head::And | Head::Min | Head::Max | Head::Exactly) => {}
                _ => identities.push(part.identity()),
            }
        }
    }

    /// A copy in which all anonymous individuals are one, since their labels may depend on where they stand.
    pub fn without_labels(&self) -> Self {
        let part = |part: &Term| match part {
            Term::Form(form) => Term::Form(form.without_labels()),
            Term::Anonymous(_) => Term::anonymous(""),
            leaf => leaf.clone(),
        };
        let annotations = self.annotations.iter().map(Self::without_labels).collect();
        Self { annotations, ..Self::new(self.head, self.parts.iter().map(part).collect()) }
    }
}
